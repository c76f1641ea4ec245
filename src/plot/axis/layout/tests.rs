//! Expected labels and pixels are what plotly.js draws for the same figures.

use serde_json::{Value, json};

use crate::figure::AxisId;
use crate::locale::format::date;
use crate::plot::frame::Frame;
use crate::testing;

const X: AxisId = AxisId::x(1);
const Y: AxisId = AxisId::y(1);

fn frame(x: Value, axis: Value) -> Frame {
    testing::frame(json!({"data": [{"x": x, "y0": 0}], "layout": {"xaxis": axis}}))
}

/// The labels of the horizontal axis, and the pixel of the first.
fn labels(x: Value, axis: Value) -> (String, f64) {
    let frame = frame(x, axis);
    let axis_layout = frame.axis_layout(X).unwrap();
    let texts = axis_layout.ticks.iter().map(|tick| tick.words.text.as_str()).filter(|text| !text.is_empty());
    (texts.collect::<Vec<_>>().join("; "), axis_layout.labels[0].pixel)
}

#[track_caller]
fn assert_labels(x: Value, axis: Value, expected: &str, first_pixel: f64) {
    let (texts, pixel) = labels(x, axis);
    assert_eq!(texts, expected);
    assert!((pixel - first_pixel).abs() < 0.02, "the first label is at {pixel}");
}

fn moments(start: &str, count: u32, hours: f64) -> Value {
    let start = date::parse(start).unwrap();
    (0..count).map(|index| date::to_text(start + f64::from(index) * hours * date::HOUR)).collect()
}

#[test]
fn numbers_take_a_common_exponent() {
    assert_labels(json!([0, 1e7]), json!({}), "0; 2M; 4M; 6M; 8M; 10M", 110.75);
    assert_labels(json!([1e-7, 5e-7]), json!({}), "100n; 200n; 300n; 400n; 500n", 110.75);
    assert_labels(json!([1000, 9000]), json!({"separatethousands": true}), "2,000; 4,000; 6,000; 8,000", 170.56);
    let last = json!({"exponentformat": "E", "showexponent": "last"});
    assert_labels(json!([0, 5e4]), last, "0; 1; 2; 3; 4; 5E+4", 110.75);
    let first = json!({"exponentformat": "power", "showexponent": "first"});
    assert_labels(json!([-3e9, 3e9]), first, "−3×10<sup>9</sup>; −2; −1; 0; 1; 2; 3", 110.75);
}

#[test]
fn ticks_follow_the_figure() {
    let listed = json!({"tickvals": [0, 1234.5, 50000, 99999]});
    assert_labels(json!([0, 1e5]), listed, "0; 1,234.5; 50k; 99.999k", 110.75);
    let stepped = json!({"tick0": 0.13, "dtick": 0.1, "ticklabelstep": 2});
    assert_labels(json!([0, 1]), stepped, "0.13; 0.33; 0.53; 0.73; 0.93", 172.95);
    let stops = json!({"tickformatstops": [{"dtickrange": [1, 3], "value": ".2f"}], "labelalias": {"4.00": "four"}});
    assert_labels(json!([0, 10]), stops, "0.00; 2.00; four; 6.00; 8.00; 10.00", 110.75);
}

#[test]
fn log_ticks_depend_on_the_powers_spanned() {
    let log = || json!({"type": "log"});
    assert_labels(json!([2, 7]), log(), "2; 2.5; 3; 3.5; 4; 4.5; 5; 5.5; 6; 6.5; 7; 7.5", 110.75);
    assert_labels(json!([0.002, 0.3]), log(), "2; 5; 0.01; 2; 5; 0.1; 2", 110.75);
    let far = "1; 1000; 1M; 1B; 1T; 10<sup>15</sup>; 10<sup>18</sup>; 10<sup>21</sup>";
    assert_labels(json!([1, 1e20]), log(), far, 110.75);
}

#[test]
fn dates_name_their_year_or_day_once() {
    assert_labels(json!(["1850-01-01", "2020-01-01"]), json!({}), "1850; 1900; 1950; 2000", 110.75);
    let minutes = "23:58<br>Jan 1, 2020; 23:59; 00:00<br>Jan 2, 2020; 00:01; 00:02; 00:03";
    assert_labels(json!(["2020-01-01 23:58", "2020-01-02 00:03"]), json!({}), minutes, 110.75);
    let ends = "Dec 31<br>2019; Jan 31<br>2020; Feb 29; Mar 31; Apr 30; May 31; Jun 30; Jul 31; Aug 31";
    assert_labels(json!(["2020-01-01", "2020-09-01"]), json!({"dtick": "M1", "tick0": "2020-01-31"}), ends, 108.78);
}

#[test]
fn period_labels_stand_in_their_periods() {
    let axis = json!({"ticklabelmode": "period", "tickformat": "Q%q\n%Y"});
    assert_labels(json!(["2020-01-01", "2021-09-01"]), axis, "Q1<br>2020; Q2; Q3; Q4; Q1<br>2021; Q2; Q3", 146.5);
}

#[test]
fn range_breaks_are_left_out() {
    let (weekends, nights) = (json!({"bounds": ["sat", "mon"]}), json!({"bounds": [17, 9], "pattern": "hour"}));
    let holidays = json!({"rangebreaks": [weekends, {"values": ["2024-01-15", "2024-02-19"]}]});
    let mondays = "Jan 16<br>2024; Jan 29; Feb 12; Feb 26; Mar 11; Mar 25";
    assert_labels(moments("2024-01-03", 90, 24.0), holidays, mondays, 150.82);
    let hours = "12:00<br>Jan 4, 2024; 09:00<br>Jan 5, 2024; 12:00";
    assert_labels(moments("2024-01-04", 40, 1.0), json!({"rangebreaks": [nights]}), hours, 195.7);
    let backwards = json!({"rangebreaks": [weekends], "autorange": "reversed"});
    assert_labels(moments("2024-01-01", 12, 24.0), backwards, "Jan 12<br>2024; Jan 10; Jan 8; Jan 4; Jan 2", 110.75);
    let both = json!({"rangebreaks": [weekends, nights]});
    assert_labels(moments("2024-01-04", 150, 1.0), both, "Jan 4<br>2024; Jan 5; Jan 8; Jan 9", 80.0);
}

#[test]
fn the_figure_bounds_an_automatic_range() {
    let range = |axis| {
        let figure = json!({"data": [{"x": [2, 5], "y": [0, 1], "mode": "lines"}], "layout": {"xaxis": axis}});
        testing::frame(figure).scale(X).unwrap().range
    };
    assert_eq!(range(json!({})), [2.0, 5.0]);
    assert_eq!(range(json!({"rangemode": "tozero", "autorange": "reversed"})), [5.0, 0.0]);
    assert_eq!(range(json!({"range": [null, 9]})), [2.0, 9.0]);
    assert_eq!(range(json!({"range": [9, null], "autorange": "min reversed"})), [9.0, 2.0]);
    assert_eq!(range(json!({"autorangeoptions": {"include": -1, "clipmax": 4}})), [-1.0, 4.0]);
    assert_eq!(range(json!({"range": [0, 10], "maxallowed": 7})), [0.0, 7.0]);
    assert_eq!(range(json!({"range": [3, 3]})), [2.0, 4.0]);
}

#[test]
fn anchored_scales_keep_their_ratio() {
    for constrain in ["range", "domain"] {
        let layout = json!({"xaxis": {"constrain": constrain}, "yaxis": {"scaleanchor": "x", "scaleratio": 2}});
        let frame = testing::frame(json!({"data": [{"x": [0, 1], "y": [0, 1]}], "layout": layout}));
        let [x, y] = [X, Y].map(|id| frame.scale(id).unwrap());
        assert!((2.0 * (x.pixel(1.0) - x.pixel(0.0)) - (y.pixel(0.0) - y.pixel(1.0))).abs() < 1e-6);
        assert_eq!(x.length < frame.paper.width(), constrain == "domain");
    }
}

#[test]
fn crowded_labels_turn_and_widen_the_margin() {
    let names = |count: u32| (0..count).map(|index| format!("a rather long name {index}")).collect::<Value>();
    let angle = |count| frame(names(count), json!({})).axis_layout(X).unwrap().angle;
    assert_eq!([angle(3), angle(10), angle(30)], [0.0, 30.0, 90.0]);
    let frame = frame(names(30), json!({"automargin": true}));
    let labels = frame.axis_layout(X).unwrap().label_bounds().unwrap();
    assert!((500.0 - labels.y1 - 12.0).abs() <= 1.0, "{labels:?}");
}

#[test]
fn extreme_axes_are_drawn_in_bounded_time() {
    let axes = [
        json!({"range": [-1e308, 1e308]}),
        json!({"range": [1e-320, 2e-320]}),
        json!({"range": [1e17, 1.0000000000000002e17], "minor": {"showgrid": true}}),
        json!({"dtick": 1e-300, "minor": {"dtick": 1e-300, "ticks": "inside"}, "ticklabelindex": [-2147483648, 2147483647]}),
        json!({"nticks": 4_000_000_000_u32, "tick0": 1e308, "tickangle": 1e308, "minexponent": 1e9}),
        json!({"type": "log", "range": [-1e9, 1e9], "dtick": "D1"}),
        json!({"type": "log", "dtick": "L1e300", "minor": {"ticks": "inside"}}),
        json!({"type": "date", "range": [-1e300, 1e300], "dtick": "M4000000000", "ticklabelmode": "period"}),
        json!({"type": "date", "rangebreaks": [{"bounds": ["1900-01-01", "2100-01-01"]}]}),
        json!({"type": "category", "range": [1e18, -1e18]}),
        json!({"type": "date", "ticklabelmode": "period", "ticklabelindex": [-2147483648, 2147483647]}),
        json!({"type": "multicategory"}),
        json!({"overlaying": "x", "matches": "x", "scaleanchor": "x", "anchor": "x", "domain": [1, 0]}),
        json!({"scaleanchor": "y", "scaleratio": 1e308, "constrain": "domain"}),
    ];
    for axis in axes {
        let figure = json!({"data": [{"x": [1, 2], "y": [1, 2]}], "layout": {"xaxis": axis}});
        assert!(testing::labels(&testing::scene(figure)).len() < 2100, "{axis}");
    }
}

#[test]
fn labels_move_to_minor_ticks_that_are_not_drawn() {
    assert_labels(json!([1, 5]), json!({"ticklabelindex": 2}), "1.4; 2.4; 3.4; 4.4", 158.6);
}

#[test]
fn a_moved_period_label_stands_for_one_minor_step() {
    let axis = json!({
        "ticklabelindex": -1, "ticklabelmode": "period", "dtick": "M3", "minor": {"dtick": "M1"}, "tickformat": "%b",
    });
    assert_labels(json!(["2024-01-01", "2024-12-20"]), axis, "Dec; Mar; Jun; Sep; Dec", 89.8);
}

#[test]
fn listed_ticks_in_a_break_are_left_out() {
    let axis = json!({
        "tickvals": ["2024-03-01", "2024-03-02", "2024-09-02"], "ticktext": ["Fri", "Sat", "Mon"],
        "rangebreaks": [{"bounds": ["sat", "mon"]}],
    });
    assert_eq!(labels(json!(["2024-01-01", "2024-12-20"]), axis).0, "Fri; Mon");
}

#[test]
fn an_empty_title_keeps_its_room() {
    let axis = json!({"automargin": true, "title": {"text": "", "standoff": 15}});
    let figure = json!({"data": [{"y": [1, 2]}], "layout": {"margin": {"l": 0}, "yaxis": axis}});
    testing::assert_text_at(&figure, &[("1.6", 25.1, 223.1)]);
}

#[test]
fn an_overlay_shares_the_ticks_of_a_hidden_axis_and_has_no_grid() {
    let figure = json!({
        "data": [{"y": [1, 3, 2, 5]}, {"y": [10, 300], "yaxis": "y2"}],
        "layout": {"height": 400, "yaxis": {"visible": false}, "yaxis2": {"overlaying": "y", "gridcolor": "#123456"}},
    });
    let frame = testing::frame(figure.clone());
    let texts: Vec<_> = frame.axis_layout(AxisId::y(2)).unwrap().ticks.iter().map(|tick| &tick.words.text).collect();
    assert_eq!(texts, ["10", "82", "155", "227", "300"]);
    assert!(!testing::svg(figure).contains("#123456"));
}

#[test]
fn a_grid_of_no_width_is_drawn() {
    let plot = testing::plot(json!({"data": [{"y": [1]}], "layout": {"yaxis": {"gridwidth": 0}}}));
    assert_eq!(plot.axes[Y].style.grid.as_ref().unwrap().width, 1.0);
}
