//! The expected pixels are those of plotly.js 3.7.

use serde_json::{Value, json};

use super::*;
use crate::testing;

fn figure(polar: Value) -> Value {
    let trace = |r| json!({ "type": "barpolar", "r": r, "theta": [10, 50, 90, 130] });
    json!({ "data": [trace([30, 50, 20, 70]), trace([10, 20, 60, 30])], "layout": { "polar": polar, "showlegend": false } })
}

#[test]
fn a_sector_fills_its_area() {
    let (_, subplots) = testing::resolved(figure(json!({ "sector": [0, 150], "hole": 0.3 })));
    let disc = Disc::new(&subplots.polar.subplots[0], Rect::new(80.0, 100.0, 594.0, 420.0));
    assert!(disc.center.distance(Point::new(318.548, 397.726)) < 0.01, "{disc:?}");
    assert!((disc.outer - 275.452).abs() < 0.01 && (disc.inner - 82.636).abs() < 0.01, "{disc:?}");
}

#[test]
fn both_axes_have_round_ticks() {
    let scene = testing::scene(figure(json!({ "sector": [0, 150], "barmode": "overlay" })));
    let texts: Vec<String> =
        testing::labels(&scene).iter().map(|label| label.runs().map(|(_, run)| &*run.text).collect()).collect();
    assert_eq!(texts.join(" "), "0° 30° 60° 90° 120° 150° 0 10 20 30 40 50 60 70");
}

#[test]
fn radians_are_fractions_of_pi() {
    assert_eq!(
        [0.0, -180.0, 360.0, 135.0].map(|angle| crate::plot::subplots::polar::resolve::of_pi(angle).unwrap()),
        ["0", "−π", "2π", "<sup>3</sup>⁄<sub>4</sub>π"]
    );
}
