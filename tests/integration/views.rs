//! Views that Python orama saved, drawn by the command.

use serde_json::{Value, json};

use crate::support::{Folder, repo};

fn figure(view: &str, table: &str) -> Value {
    let (view, table) = (repo(&format!("tests/fixtures/views/{view}.json")), repo(&format!("examples/{table}.csv")));
    let arguments = ["render", &view, "--data", &table, "--format", "json", "-o", "-"];
    Folder::new().run_with(&arguments, b"").succeeds().json()
}

#[test]
fn saved_views_draw_with_their_table() {
    let bar = figure("bar", "tips");
    assert_eq!(bar["layout"]["title"]["text"], "Tips by day");
    assert_eq!((&bar["data"][0]["orientation"], &bar["data"][0]["x"][0]), (&json!("h"), &json!(260.4)));
    assert_eq!(figure("line", "stocks")["data"][0]["line"]["shape"], "hv");
    assert_eq!(figure("heatmap", "tips")["data"][0]["type"], "heatmap");
    assert_eq!(figure("sunburst", "tips")["data"][0]["type"], "sunburst");
}
