//! The command line's own behaviour: flags, outputs, errors and exit codes.

use std::fs;

use serde_json::json;

use crate::support::{Folder, repo};

const BAR: &str = "bar sales.csv --category region --value sum:revenue";

fn sales() -> Folder {
    let folder = Folder::new();
    folder.write("sales.csv", "region,revenue,code\nNorth,10,007\nSouth,4,7\nNorth,5,7\n");
    folder
}

#[test]
fn the_readme_s_first_command_draws_the_same_bytes_every_time() {
    let readme = fs::read_to_string(repo("README.md")).unwrap();
    let line = readme.lines().find_map(|line| line.trim().strip_prefix("cargo run -- ")).unwrap();
    let folder = Folder::new();
    folder.write("examples/seattle-weather.csv", fs::read(repo("examples/seattle-weather.csv")).unwrap());
    let run = || {
        folder.run(&format!("{line} -o chart.svg -o chart.pdf --strict")).succeeds();
        ["chart.png", "chart.svg", "chart.pdf"].map(|name| folder.read(name))
    };
    let first = run();
    assert!(first[0].starts_with(b"\x89PNG") && first == run());
}

#[test]
fn flags_make_the_same_chart_as_a_spec() {
    let folder = sales();
    let spec = json!({
        "strategy": "bar", "data": "sales.csv", "category_variables": ["region"], "horizontal": true, "theme": "dark",
        "aggregation": {"function": "sum", "field": "revenue"}, "filter": {"code": ["7"], "revenue": {"min": 1}},
        "sort_by_value": "descending", "fields": {"revenue": {"unit": "USD"}}, "locale": "fr",
    });
    folder.write("spec.json", spec.to_string()).run("render spec.json -o spec.plotly.json").succeeds();
    let flags = "--horizontal --theme dark --filter code=7 --filter revenue>=1 --sort-by-value descending --locale fr";
    folder.run(&format!("{BAR} {flags} --fields revenue.unit=USD -o flags.plotly.json")).succeeds();
    assert_eq!(folder.json("flags.plotly.json"), folder.json("spec.plotly.json"));
    assert_eq!(folder.json("flags.plotly.json")["data"][0]["x"].to_string().replace(".0", ""), "[5,4]");
}

#[test]
fn with_no_output_a_png_is_named_after_the_input() {
    let folder = sales();
    folder.run(BAR).exits(0, &["wrote sales.png"]);
    assert!(folder.read("sales.png").starts_with(b"\x89PNG"));
}

#[test]
fn a_wrong_call_names_its_flag_and_leaves_the_output_alone() {
    let folder = sales();
    folder.write("a.png", "kept");
    folder.run("bar sales.csv --category region --value sum:revenu -o a.png").exits(2, &["--value", "`revenue`"]);
    folder.run(&format!("{BAR} --sort-by-value descendng -o a.png")).exits(2, &["--sort-by-value", "`descending`"]);
    folder.run(&format!("{BAR} --size 5 -o a.png")).exits(2, &["700x500"]);
    folder.run(&format!("{BAR} -o a.gif")).exits(2, &["png"]);
    folder.run("bar gone.csv --category region --value count -o a.png").exits(1, &["gone.csv"]);
    folder.run(&format!("{BAR} -o a.png -o missing/a.png")).exits(1, &["missing"]);
    assert_eq!((folder.text("a.png").as_str(), folder.list(".").len()), ("kept", 2));
}

#[test]
fn a_first_guess_is_told_the_right_call() {
    let folder = sales();
    folder.run("sales.csv").exits(2, &["stillplot bar sales.csv --category"]);
    folder.run("render sales.csv").exits(1, &["this is a table", "stillplot fields sales.csv"]);
    folder.run("scatter sales.csv").exits(2, &["stillplot marks TABLE --x"]);
    let wrong = folder.run("line sales.csv --series region").exits(2, &["--date, --value, --category"]);
    assert!(!wrong.stderr.contains("--sheet"), "{}", wrong.stderr);
    folder.run(&format!("{BAR} --sort up")).exits(2, &["did you mean `--sort-by-value`"]);
    folder.run("bar sales.csv --category Sales Region --value count").exits(2, &["`Region`", "quotes"]);
}

#[test]
fn with_no_spec_a_remedy_is_a_flag_that_works() {
    let folder = Folder::new();
    folder.write("t.csv", "month,net\nDec-23,1\nJan-24,2\nTotal,3\n");
    let line = "line t.csv --date month --value sum:net -o - --format csv";
    folder.run(line).exits(2, &["`--fields month.type=date`"]);
    let run = folder.run(&format!("{line} --fields month.type=date")).exits(0, &["`--keep-footer`"]);
    assert!(run.text().contains("2023-12-01,1") && run.text().contains("2024-01-01,2"), "{}", run.text());
    folder.run(&format!("{line} --date-order up")).exits(2, &["--date-order", "day_first"]);
}

#[test]
fn a_bound_may_be_left_out_and_a_switch_stands_alone() {
    let run = sales().run(&format!("{BAR} --filter revenue>4 --filter revenue<9.5 --patterns -o - --format json"));
    let bars = &run.succeeds().json()["data"][0];
    assert_eq!((&bars["x"], bars["y"][0].as_f64()), (&json!(["North"]), Some(5.0)));
}

#[test]
fn a_spec_s_error_has_its_file_line_and_key() {
    let folder = sales();
    folder.write("a.toml", "strategy = 'bar'\ndata = 'sales.csv'\nhorizontl = true\n");
    folder.run("render a.toml").exits(1, &["a.toml:3", "`horizontal`"]);
    folder
        .write("c.toml", "strategy = 'bar'\nvalue = 'count'\n")
        .run("render c.toml")
        .exits(1, &["it is `aggregation`"]);
    folder.write("b.json", "{\"title\": 1}").run("render b.json").exits(1, &["neither a spec nor a Plotly figure"]);
}

#[test]
fn a_figure_comes_from_stdin_and_strict_mode_refuses_warnings() {
    let (folder, figure) = (Folder::new(), br#"{"data": [{"type": "bar", "y": [1], "sparkle": 1}]}"#);
    let run = folder.run_with(&["render", "-", "-o", "-", "--format", "svg"], figure).exits(0, &["data[0].sparkle"]);
    assert!(run.text().contains("<svg"));
    assert!(folder.run_with(&["render", "-", "-o", "-", "--strict"], figure).exits(1, &["strict"]).stdout.is_empty());
}

#[test]
fn a_theme_restyles_a_plotly_figure() {
    let folder = Folder::new();
    folder.write("t.toml", "[colors]\nbackground = '#102030'\nprimary = '#ff8800'\n");
    folder.write("f.json", r#"{"data": [{"type": "bar", "y": [1]}]}"#);
    folder.run("render f.json --theme t.toml -o a.svg").succeeds();
    let svg = folder.text("a.svg");
    assert!(svg.contains("#102030") && (svg.contains("#ff8800") || svg.contains("#f80")));
}

#[test]
fn tables_strategies_and_themes_describe_themselves() {
    let folder = sales();
    assert_eq!(folder.run("fields sales.csv --json").json()["code"]["type"], "text");
    let bar = folder.run("describe bar --data sales.csv --json").json();
    assert_eq!(bar["variables"]["aggregation"]["candidate_fields"], json!(["revenue"]));
    folder.run("describe barr").exits(2, &["`bar`"]);
    assert!(folder.run("schema").json()["properties"]["strategy"]["enum"].as_array().unwrap().contains(&json!("pie")));
    assert_eq!(folder.run("theme colors light --json").json()["background"], "#ffffffff");
    assert!(folder.run("theme css dark").text().contains("--color-background"));
    folder.run("theme swatches dark -o a.svg --svg-text live --strict").succeeds();
    assert!(folder.text("a.svg").contains("categorical"));
}

#[test]
fn completions_and_manual_pages_know_the_strategies_flags() {
    let folder = Folder::new();
    assert!(folder.run("completions bash").text().contains("--others-top-n"));
    assert!(folder.run("completions bash").text().contains("none ascending descending"));
    assert!(folder.run("man golden check").text().contains("tolerance"));
    assert!(folder.run("man pie").text().contains("hole"));
}

#[test]
fn a_switch_takes_true_or_false_as_the_next_word() {
    let folder = sales();
    let figure = |switch: &str| {
        folder.run(&format!("{BAR} {switch} -o a.plotly.json")).succeeds();
        folder.json("a.plotly.json")
    };
    assert_eq!(figure("--horizontal false"), figure("--horizontal=false"));
    assert_eq!(figure("--horizontal true")["data"][0]["orientation"], "h");
    folder.run(&format!("{BAR} --horizontal no")).exits(2, &["`no` is left over", "`true` or `false`"]);
}
