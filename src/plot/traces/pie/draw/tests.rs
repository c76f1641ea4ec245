//! Pies against the coordinates that plotly.js gives them.

use serde_json::{Value, json};

use crate::testing::{self, assert_text_at};

fn texts(pie: Value) -> Vec<String> {
    let scene = testing::scene(json!({"data": [pie], "layout": {"showlegend": false}}));
    testing::labels(&scene).iter().map(|label| label.runs().map(|(_, run)| run.text.as_str()).collect()).collect()
}

#[test]
fn outside_labels_widen_the_margins_when_asked() {
    let labels = ["Apples", "Pears", "Quinces and medlars", "Figs", "Plums", "Cherries", "Dates", "Limes"];
    let pie = json!({"type": "pie", "labels": labels, "values": [8, 7, 6, 5, 4, 3, 2, 1], "textinfo": "label",
        "textposition": "outside", "automargin": true});
    let layout = json!({"margin": {"l": 0, "r": 0, "t": 0, "b": 0}, "showlegend": false, "width": 400, "height": 300});
    assert_text_at(
        &json!({"data": [pie], "layout": layout}),
        &[("Quinces and medlars", 8.7, 156.8), ("Figs", 168.9, 245.9)],
    );
}

#[test]
fn a_template_formats_numbers_and_dates() {
    let pie = json!({"type": "pie", "values": [1234.5], "customdata": ["2024-03-01"],
        "texttemplate": "%{value:$,.2f} %{percent} %{customdata|%b %Y}"});
    assert_eq!(texts(pie), ["$1,234.50 100% Mar 2024"]);
}

#[test]
fn a_format_that_is_not_valid_is_warned_of() {
    let pie = json!({"type": "pie", "values": [2], "texttemplate": "%{value:two}"});
    assert_eq!(testing::warnings(json!({"data": [pie]})), ["data[0].texttemplate: `two` is not a number format"]);
}
