use serde_json::{Value, json};

use super::Distribution;
use crate::testing;

fn figure(kind: &str, [open, high, low, close]: [Value; 4]) -> Value {
    let x = ["2024-03-07", "2024-03-06", "2024-03-05", "2024-03-04"];
    json!({ "data": [{ "type": kind, "x": x, "open": open, "high": high, "low": low, "close": close }] })
}

fn falling_prices() -> [Value; 4] {
    [json!([12, 14, 16, 18]), json!([13, 15, 17, 19]), json!([9, 11, 13, 15]), json!([10, 12, 14, 16])]
}

#[test]
fn a_flat_candle_follows_the_last_close_and_then_the_last_candle() {
    let prices = [json!([5, 4, 4, 6]), json!([9, 9, 9, 9]), json!([1, 1, 1, 1]), json!([5, 4, 4, 6])];
    let trace = testing::marks::<Distribution>(figure("candlestick", prices)).remove(0);
    let rises: Vec<_> = trace.candles.unwrap().quotes.iter().map(|quote| quote.rises).collect();
    assert_eq!(rises, [true, false, false, true]);
}

#[test]
fn prices_bring_a_range_slider_and_half_a_period_at_each_end() {
    const DAY: f64 = 86_400_000.0;
    for kind in ["candlestick", "ohlc"] {
        let figure = figure(kind, falling_prices());
        assert_eq!(testing::plot(figure.clone()).range_sliders.len(), 1);
        let [from, to] = testing::frame(figure).axis_layouts[0].scale.range;
        assert_eq!(to - from, 4.0 * DAY, "{kind}");
    }
}

#[test]
fn missing_short_unreadable_and_swapped_columns_are_warned_of() {
    let [open, high, low, close] = falling_prices();
    let cases = [
        ([open.clone(), high.clone(), low.clone(), Value::Null], "needs `open`, `high`, `low` and `close`"),
        ([open.clone(), high.clone(), low.clone(), json!([10])], "`close` has 1"),
        ([open.clone(), high.clone(), low.clone(), json!([10, "n/a", 14, 16])], "`n/a` is not a number"),
        ([open, low, high, close], "are the two swapped?"),
    ];
    for (prices, expected) in cases {
        for kind in ["candlestick", "ohlc"] {
            let warnings = testing::warnings(figure(kind, prices.clone()));
            assert!(warnings.len() == 1 && warnings[0].contains(expected), "{warnings:?}");
        }
    }
}

#[test]
fn alt_text_follows_the_dates_and_csv_has_all_four_prices() {
    let view = testing::view(figure("candlestick", falling_prices()));
    let alt = view.alt_text();
    assert!(alt.starts_with("Candlestick chart. The price ranges from 9 (Mar 7, 2024) to 19 (Mar 4, 2024)."), "{alt}");
    assert!(alt.contains("It opens at 18 and closes at 10.") && alt.ends_with("downward."), "{alt}");
    assert!(view.to_csv().starts_with("x,open,high,low,close\n2024-03-07,12,13,9,10\n"));
}

#[test]
fn prices_within_a_range_break_still_count_for_the_range() {
    let top = |layout| {
        let mut figure = figure("candlestick", falling_prices());
        figure["layout"] = layout;
        testing::frame(figure).scale(crate::figure::AxisId::y(1)).unwrap().range[1]
    };
    assert!(top(json!({ "xaxis": { "rangebreaks": [{ "values": ["2024-03-04"] }] } })) > 19.0);
}
