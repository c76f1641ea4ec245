use serde_json::json;

use super::*;
use crate::testing;

#[test]
fn each_method_has_its_quartiles() {
    let quartiles = |method| Summary::of(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0], method).quartiles;
    assert_eq!(quartiles(QuartileMethod::Linear), [2.75, 7.25]);
    assert_eq!(quartiles(QuartileMethod::Exclusive), [2.5, 7.5]);
    assert_eq!(quartiles(QuartileMethod::Inclusive), [3.0, 7.0]);
    assert_eq!(Summary::of(&[4.0], QuartileMethod::Exclusive).quartiles, [4.0; 2]);
}

#[test]
fn whiskers_end_at_the_last_sample_within_reach() {
    let summary = Summary::of(&[-20.0, -1.0, 2.0, 3.0, 3.0, 4.0, 7.0, 7.5, 30.0], QuartileMethod::Inclusive);
    assert_eq!((summary.quartiles, summary.fences), ([2.0, 7.0], [-1.0, 7.5]));
}

#[test]
fn given_quartiles_out_of_order_are_warned_of() {
    let warnings =
        testing::warnings(json!({ "data": [{ "type": "box", "q1": [1, 5], "median": [2, 3], "q3": [3, 4] }] }));
    assert!(matches!(&warnings[..], [only] if only.starts_with("data[0].median[1]")), "{warnings:?}");
}

#[test]
fn grouped_boxes_split_their_position() {
    let trace = json!({ "type": "box", "x": ["a", "a"], "y": [1, 2] });
    let second =
        &testing::marks::<Distribution>(json!({ "data": [trace, trace], "layout": { "boxmode": "group" } }))[1];
    assert!((second.offset - 0.175).abs() < 1e-9 && (second.half_width - 0.1225).abs() < 1e-9);
}

#[test]
fn a_violin_of_one_value_is_a_line() {
    let trace = &testing::marks::<Distribution>(json!({ "data": [{ "type": "violin", "y": [3, 3] }] }))[0];
    assert_eq!(trace.violin.as_ref().unwrap().curves[0].steps, [(3.0, 1.0)]);
}

#[test]
fn a_box_of_nothing_is_warned_of() {
    let warnings = testing::warnings(json!({ "data": [{ "type": "box", "y": [null, null] }] }));
    assert!(matches!(&warnings[..], [only] if only.contains("nothing is drawn")), "{warnings:?}");
}
