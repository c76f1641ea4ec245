//! How ticks and printed values are written.

use serde_json::{Value, json};

use super::{assert_json, bar, drawn, line};

#[test]
fn a_coarse_format_gains_the_digits_that_its_ticks_need() {
    let format = |rows| drawn(line(json!({"value_format": ".0%"})), rows).layout["yaxis"]["tickformat"].take();
    assert_json!(format(json!([[2024, 1, 0.012], [2024, 2, 0.029]])), ".1~%");
    assert_json!(format(json!([[2024, 1, 0.12], [2024, 2, 0.29]])), ".0%");
    let log = drawn(bar(json!({"value_format": "€,.0f", "value_scale": "log"})), json!([["a", 0.3], ["b", 4]]));
    assert_json!(log.layout["yaxis"]["ticktext"], ["€0.1", "€0.2", "€0.5", "€1", "€2", "€5"]);
    assert_json!(log.layout["yaxis"]["showtickprefix"], "none");
    let chosen = drawn(bar(json!({"value_format": ".0f", "value_ticks": ["0", "12.25"]})), json!([["a", 40]]));
    assert_json!(chosen.layout["yaxis"]["tickformat"], ".2~f");
}

#[test]
fn a_format_carries_any_currency_as_plain_text() {
    let with =
        |format| drawn(bar(json!({"value_format": format, "display_values": true})), json!([["a", 1234], ["b", -50]]));
    let pounds = with("£,.0f");
    assert_json!(pounds.data[0]["text"], ["£1,234", "−£50"]);
    assert_json!(pounds.layout["yaxis"]["tickprefix"], "£");
    let marked_up = with(",.0f <b>");
    assert_json!(marked_up.data[0]["text"][0], "1,234 &lt;b&gt;");
    assert_json!(marked_up.layout["yaxis"]["ticksuffix"], " &lt;b&gt;");
}

#[test]
fn crowded_values_are_abbreviated() {
    let texts = |count: usize, more: Value| {
        let values = [958_123.0, 0.4].into_iter().cycle().take(count).enumerate();
        let rows = values.map(|(index, value)| json!([format!("r{index}"), value])).collect();
        let texts = drawn(super::with(bar(json!({"display_values": true})), more), rows).data[0]["text"].take();
        json!([texts[0], texts[1]])
    };
    assert_json!(texts(4, json!({})), ["958,123", "0"]);
    assert_json!(texts(12, json!({})), ["958k", "0"]);
    assert_json!(texts(12, json!({"horizontal": true})), ["958,123", "0"]);
}

#[test]
fn values_too_large_for_any_format_have_exponents() {
    let huge = drawn(bar(json!({"value_format": ".1%", "display_values": true})), json!([["a", 2e307], ["b", 1e306]]));
    assert_json!(huge.data[0]["text"], ["2e+307", "1e+306"]);
    assert_json!(huge.layout["yaxis"]["tickformat"], null);
}
