//! Positions and colours are those of plotly.js 4.4.

use serde_json::{Value, json};

use crate::plot::traces::shared::tile::tests::{boxes, figure, fills, texts};
use crate::testing;

fn treemap(attributes: Value) -> Value {
    figure("treemap", attributes)
}

#[test]
fn children_lie_within_their_parents_padding() {
    let tiles = boxes(treemap(json!({})));
    assert_eq!(tiles[..2], [[56.0, 74.0, 287.6, 344.0], [290.6, 74.0, 444.0, 275.8]]);
    assert_eq!(tiles[6], [199.6, 122.0, 275.6, 251.0]);
    testing::assert_text_at(&treemap(json!({})), &[("R", 56.0, 53.0), ("A", 62.0, 77.0), ("B", 293.6, 77.0)]);
}

#[test]
fn each_packing_keeps_the_padding_on_its_sides() {
    let marker = json!({"pad": {"t": 20, "l": 4, "r": 8, "b": 12}});
    for (tiling, a1) in [
        (json!({"packing": "binary"}), [58.0, 90.0, 277.6, 246.3]),
        (json!({"packing": "dice"}), [58.0, 90.0, 203.4, 326.0]),
        (json!({"packing": "slice"}), [58.0, 90.0, 434.0, 174.1]),
        (json!({"packing": "slice-dice"}), [58.0, 90.0, 277.6, 246.3]),
        (json!({"packing": "dice-slice", "flip": "x"}), [184.3, 90.0, 434.0, 217.6]),
        (json!({"flip": "x+y", "pad": 10}), [217.2, 172.0, 434.0, 326.0]),
    ] {
        assert_eq!(boxes(treemap(json!({"tiling": tiling, "marker": marker})))[3], a1, "{tiling}");
    }
}

#[test]
fn colours_fade_with_depth() {
    let blues = |attributes| {
        let fills = fills(treemap(attributes));
        [fills[0], fills[3]]
    };
    let (full, once, twice) = ([31, 119, 180], [73, 145, 194], [106, 164, 205]);
    assert_eq!(blues(json!({})), [twice, once]);
    assert_eq!(blues(json!({"maxdepth": 3})), [once, full]);
    assert_eq!(blues(json!({"marker": {"depthfade": "reversed"}})), [full, once]);
    assert_eq!(blues(json!({"marker": {"depthfade": false}})), [full, full]);
}

#[test]
fn headers_and_the_path_bar_say_only_their_names() {
    let (labels, warnings) = texts(treemap(json!({"level": "a1", "textinfo": "label+percent root"})), false);
    assert_eq!(labels, ["a1", "x|25%", "y|15%", "A", "R"]);
    assert_eq!(warnings, [""; 0]);
}

#[test]
fn the_path_bar_lies_outside_the_domain() {
    let step = |bar: Value| boxes(treemap(json!({"level": "a1", "pathbar": bar}))).get(3).copied();
    assert_eq!(step(json!({})), Some([241.0, 30.0, 450.0, 48.0]));
    assert_eq!(step(json!({"side": "bottom", "edgeshape": "|", "thickness": 30})), Some([250.0, 352.0, 450.0, 382.0]));
    assert_eq!(step(json!({"visible": false})), None);
}

#[test]
fn fit_wraps_labels_and_leaves_out_those_with_no_room() {
    let labels =
        ["All", "A header that is far too long for the narrow tile that it has", "Home and garden tools", "Toys", "z"];
    let figure =
        treemap(json!({"labels": labels, "ids": ["r", "h", "g", "t", "z"], "parents": ["", "r", "r", "r", "h"],
        "values": [0, 0, 20, 65, 15], "tiling": {"packing": "dice"}}));
    let (labels, warnings) = texts(figure, true);
    assert_eq!(labels, ["All", "Toys", "Home and|garden|tools", "z"]);
    assert!(matches!(&warnings[..], [only] if only.contains("1 label on marks is left out")), "{warnings:?}");
}

#[test]
fn fit_mends_rounded_totals() {
    for kind in ["treemap", "icicle"] {
        let figure = figure(
            kind,
            json!({"labels": ["All", "a", "b", "c"], "parents": ["", "All", "All", "All"], "branchvalues": "total",
                "values": [100, 33.34, 33.34, 33.33]}),
        );
        let (labels, warnings) = texts(figure.clone(), false);
        assert!(labels.is_empty() && warnings[0].contains(&format!("the {kind} is left out")), "{warnings:?}");
        assert_eq!(texts(figure, true).0, ["All", "a", "b", "c"]);
    }
}

#[test]
fn what_is_not_drawn_is_warned_of() {
    let ids: Vec<String> = (0..1000).map(|depth| depth.to_string()).collect();
    for kind in ["treemap", "icicle"] {
        for (attributes, expected) in [
            (json!({"parents": ["", "a1", "R", "R", "A", "A", "a1", "a1"]}), "is its own ancestor"),
            (json!({"values": [0, 1, 2]}), "only the first 3 are drawn"),
            (json!({"values": vec![0; 8]}), "they add up to 0"),
            (json!({"level": "Z"}), "no sector is named `Z`"),
            (json!({"maxdepth": 0}), "no level is drawn"),
            (json!({"labels": ids[1..], "parents": ids[..999], "values": vec![1; 999]}), "only the first 256 levels"),
        ] {
            let warnings = testing::warnings(figure(kind, attributes));
            assert!(matches!(&warnings[..], [only] if only.contains(expected)), "{kind}: {warnings:?}");
        }
    }
}

#[test]
fn a_header_contrasts_with_its_colour_before_that_fades() {
    let mut figure = treemap(json!({}));
    figure["layout"]["colorway"] = json!(["#1f77b4"]);
    let scene = testing::scene(figure);
    let mut runs = testing::labels(&scene).into_iter().filter_map(|label| Some(label.runs().next()?.1));
    assert_eq!(runs.find(|run| run.text == "A").unwrap().style.color, crate::Color::WHITE);
}
