//! Positions are those of plotly.js 4.4.

use serde_json::{Value, json};

use crate::plot::traces::shared::tile::tests::{boxes, figure, texts};
use crate::testing;

fn icicle(attributes: Value) -> Value {
    figure("icicle", attributes)
}

#[test]
fn each_level_has_a_band() {
    let tiles = boxes(icicle(json!({})));
    assert_eq!([tiles[0], tiles[6]], [[150.0, 50.0, 250.0, 230.0], [350.0, 125.0, 450.0, 170.0]]);
    let tiles = boxes(icicle(json!({"maxdepth": 3, "tiling": {"pad": 5}})));
    assert_eq!([tiles[0], tiles[4]], [[183.3, 55.0, 311.7, 227.0], [316.7, 173.0, 445.0, 227.0]]);
}

#[test]
fn it_can_grow_upwards() {
    let tiles = boxes(icicle(json!({"level": "A", "tiling": {"orientation": "v", "flip": "y", "pad": 4}})));
    assert_eq!([tiles[0], tiles[4]], [[54.0, 254.0, 446.0, 346.0], [219.0, 54.0, 314.0, 150.0]]);
}

#[test]
fn what_holds_several_roots_has_a_band_that_maxdepth_does_not_count() {
    let forest = icicle(json!({"parents": ["", "", "", "", "A", "A", "a1", "a1"], "maxdepth": 2,
        "values": [5, 0, 30, 10, 0, 20, 25, 15]}));
    assert_eq!(boxes(forest.clone())[0], [183.3, 50.0, 316.7, 221.4]);
    assert_eq!(texts(forest, false).0, ["A", "B", "C", "R", "a1", "a2"]);
}

#[test]
fn a_label_shrinks_into_its_corner() {
    let figure = icicle(json!({"textposition": "bottom left", "textinfo": "label+value", "maxdepth": 3,
        "tiling": {"pad": 5}}));
    testing::assert_text_at(&figure, &[("B", 186.3, 279.9), ("C", 186.3, 323.5)]);
}

#[test]
fn its_alt_text_and_its_csv_tell_the_tree() {
    let view = testing::view(icicle(json!({})));
    assert_eq!(view.alt_text(), "Icicle chart. The largest share is 60% (R / A) and the smallest is 10% (R / C).");
    assert_eq!(view.to_csv().lines().count(), 9);
}
