//! The expected pixels are those of plotly.js 4.4.

use serde_json::{Value, json};

use crate::graphics::scene::Scene;
use crate::{FigureView, testing};

fn figure(mut table: Value) -> Value {
    table["type"] = "table".into();
    json!({ "data": [table] })
}

fn long(rows: usize) -> Value {
    figure(json!({ "header": { "values": ["n"] }, "cells": { "values": [(0..rows).collect::<Vec<_>>()] } }))
}

fn fitted(figure: Value) -> (Scene, Vec<String>) {
    let (renderer, view) = (testing::renderer(), FigureView { fit: true, ..testing::view(figure) });
    let drawing = renderer.draw(&view).unwrap();
    let warnings = drawing.warnings().iter().map(ToString::to_string).collect();
    (drawing.scene, warnings)
}

/// The lines of each label, joined by `|`.
fn texts(scene: &Scene) -> Vec<String> {
    let line = |line: &crate::graphics::text::Line| line.runs.iter().map(|run| &*run.text).collect::<String>();
    testing::labels(scene)
        .iter()
        .map(|label| label.block.lines.iter().map(line).collect::<Vec<_>>().join("|"))
        .collect()
}

#[test]
fn only_markup_and_wrapped_text_make_a_row_higher() {
    let table = figure(json!({
        "header": { "values": ["A", "B b", "<b>C</b>"] },
        "cells": { "values": [["a", "x&amp;y"], ["one two three four five six seven eight nine ten", ""], [1.5, 2]] },
    }));
    testing::assert_text_at(
        &table,
        &[("C", 526.0, 108.0), ("one two three four five six", 276.7, 141.0), ("x&y", 159.0, 189.6)],
    );
    assert_eq!(testing::warnings(table), [""; 0]);
}

#[test]
fn columns_take_their_order_and_their_shares() {
    let table = figure(json!({
        "header": { "values": ["A", "B", "C"], "align": "left" }, "columnwidth": [1, 2], "columnorder": [2, 0, 1],
    }));
    testing::assert_text_at(&table, &[("B", 88.0, 104.0), ("C", 304.0, 104.0), ("A", 520.0, 104.0)]);
}

#[test]
fn the_last_format_of_a_list_goes_on_and_words_stay_words() {
    let cells = json!({ "values": [[2000.5, "n/a"], [5, 0.25], [6, 7]], "format": [",.1f", ["$d", ".0%"]], "suffix": ["", "!"] });
    let scene = testing::scene(figure(json!({ "cells": cells })));
    assert_eq!(texts(&scene), ["2,000.5", "n/a", "$5!", "25%!", "$6!", "700%!"]);
}

#[test]
fn rows_that_plotly_would_scroll_to_are_warned_of() {
    assert_eq!(testing::warnings(long(14)), [""; 0]);
    assert_eq!(
        testing::warnings(long(40)),
        ["data[0].cells: the table has no room for 26 of its 40 rows; enlarge the chart, or use --fit"]
    );
}

#[test]
fn fit_grows_an_unsized_canvas_to_every_row_and_leaves_a_sized_one() {
    let (scene, warnings) = fitted(long(60));
    assert_eq!((texts(&scene).len(), warnings), (61, Vec::new()));
    let mut sized = long(60);
    sized["layout"] = json!({ "height": 400 });
    let (scene, warnings) = fitted(sized);
    assert_eq!(scene.size.height, 400.0);
    assert!(warnings[0].contains(&format!("no room for {} of its 60 rows", 61 - texts(&scene).len())), "{warnings:?}");
}

#[test]
fn fit_widens_a_column_for_its_words_and_blanks_nulls() {
    let word = "Donaudampfschifffahrtsgesellschaft";
    let table = figure(json!({ "cells": { "values": [[word], [null], [1], [2], [3]] } }));
    let warnings = testing::warnings(table.clone());
    assert!(warnings[0].contains("is cut off by its cell") && warnings[1].contains("`null`"), "{warnings:?}");
    let (scene, warnings) = fitted(table);
    assert_eq!((texts(&scene), warnings), (vec![word.to_owned(), "1".into(), "2".into(), "3".into()], Vec::new()));
}

#[test]
fn text_in_the_colour_of_its_cell_is_warned_of_or_changed() {
    let table = figure(json!({ "header": { "values": ["A"], "fill": { "color": "#333" } } }));
    assert!(testing::warnings(table.clone())[0].starts_with("data[0].header.font.color: "));
    assert_eq!(fitted(table).1, [""; 0]);
}

#[test]
fn a_misshapen_table_says_what_is_wrong() {
    let warning = |table| testing::warnings(figure(table)).join("\n");
    assert!(warning(json!({ "cells": { "values": [[1, 2], [3]] } })).contains("values[1]: it has 1 values"));
    let rows = json!({ "header": { "values": ["a", "b"] }, "cells": { "values": [[1, 2], [3, 4], [5, 6]] } });
    assert!(warning(rows).contains("2 headings for 3 columns"));
    assert!(warning(json!({ "cells": { "values": [[1]], "format": ["%.2f"] } })).contains("is no number format"));
    assert!(warning(json!({ "cells": { "values": [[1]] }, "columnwidth": [0] })).contains("columnwidth"));
    let wide = testing::view(figure(json!({ "cells": { "values": vec![[1]; 1001] } })));
    assert!(testing::renderer().draw(&wide).is_err_and(|error| error.message().contains("1001 columns")));
}

#[test]
fn rows_of_no_height_stop_at_the_limit() {
    let mut table = long(60_000);
    table["data"][0]["cells"]["height"] = 0.into();
    assert!(testing::warnings(table)[0].contains("no room for 10001 of its 60000 rows"));
}
