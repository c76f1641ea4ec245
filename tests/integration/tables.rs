//! Tables and results on the command line.

use serde_json::json;

use crate::support::Folder;

const PIE: &str = r#"
strategy = "pie"
category_variables = ["item"]
aggregation = { function = "sum", field = "amount" }
"#;
const DECLARED: &str = r#"fields = { item.type = "text", amount.type = "float" }"#;

#[test]
fn reads_a_table_from_stdin_with_the_options_given() {
    let folder = Folder::new();
    let line = "pie - --category item --value sum:amount -o a.plotly.json --decimal comma";
    let (words, table) = (line.split(' ').collect::<Vec<_>>(), b"item;amount\na;1.500\n");
    folder.run_with(&words[..words.len() - 2], table).exits(1, &["row 2 holds `1.500`", "--decimal"]);
    folder.run_with(&words, table).succeeds();
    assert_eq!(folder.json("a.plotly.json")["data"][0]["values"][0].as_f64(), Some(1500.0));
}

#[test]
fn a_wrong_read_key_is_named_with_its_line() {
    let folder = Folder::new();
    folder.write("t.csv", "item,amount\na,1\n").write("a.toml", format!("{PIE}data = 't.csv'\nread.delimeter = ';'"));
    folder.run("render a.toml").exits(1, &["a.toml:6", "did you mean `delimiter`"]);
}

#[test]
fn declared_fields_stand_in_for_a_table() {
    let folder = Folder::new();
    folder.write("a.toml", format!("{PIE}{DECLARED}")).write("rows.csv", "item,sum_amount\n007,1.5\n7,2\n");
    let plan = folder.run("plan a.toml --sql duckdb --table sales").succeeds().json();
    assert!(plan["main"]["sql"].as_str().unwrap().contains(r#" AS "sum_amount" FROM "sales" GROUP BY "#));
    folder.run("plan a.toml --sql duckdb").exits(2, &["--table"]);

    folder.run("render a.toml --result main=rows.csv -o a.plotly.json").succeeds();
    folder.write("t.csv", "item,amount\n007,1.5\n7,2\n").run("render a.toml --data t.csv -o b.plotly.json").succeeds();
    assert_eq!(folder.json("a.plotly.json"), folder.json("b.plotly.json"));
}

#[test]
fn results_must_fit_the_plan() {
    let folder = Folder::new();
    folder.write("a.toml", format!("{PIE}{DECLARED}\nhole = 0.5\ninner_overall = 20"));
    folder
        .write("good.json", json!([{"item": "a", "sum_amount": 1}]).to_string())
        .write("bad.csv", "item,total\na,1\n");
    folder.run("render a.toml --result main=bad.csv").exits(1, &["no column `sum_amount`", "bad.csv"]);
    folder.run("render a.toml --result mian=good.json").exits(1, &["did you mean `main`"]);
    folder.run("render a.toml --result main=good.json").exits(1, &["--result overall=FILE"]);
}

#[test]
fn percentages_have_their_sign_and_are_never_multiplied() {
    let folder = Folder::new();
    folder.write("t.csv", "item,rate\na,99.9%\nb,12%\n");
    let figure = |call: &str| {
        folder.run(&format!("{call} -o a.plotly.json")).succeeds();
        folder.json("a.plotly.json")
    };
    for format in ["", "--value-format .1%", "--fields rate.format=.1%"] {
        let bars = figure(&format!("bar t.csv --category item --value max:rate --display-values {format}"));
        assert_eq!(bars["data"][0]["text"], json!(["99.9%", "12.0%"]), "{format}");
    }
    let suffix = |more: &str| {
        figure(&format!("marks t.csv --x item --y max:rate {more}"))["layout"]["yaxis"]["ticksuffix"].clone()
    };
    assert_eq!([suffix(""), suffix("--y count")], [json!("%"), json!(null)]);
}

#[test]
fn categories_can_keep_the_table_s_order() {
    let folder = Folder::new();
    folder.write("t.csv", "step,year,amount\nStart,1,5\n,1,1\nSales,1,2\nCosts,2,3\nStart,2,1\n");
    let steps = |more: &str| {
        let line = "--category step --value sum:amount --fields step.order=first_seen -o a.plotly.json";
        folder.run(&format!("bar t.csv {line} {more}")).succeeds();
        folder.json("a.plotly.json")["data"][0]["x"].clone()
    };
    assert_eq!(steps(""), json!(["Start", "Sales", "Costs", "(missing)"]));
    assert_eq!(steps("--filter year=2"), json!(["Costs", "Start"]));

    let fields = r#"fields = { item = { type = "text", order = "first_seen" }, amount.type = "float" }"#;
    folder.write("a.toml", format!("{PIE}{fields}")).write("rows.csv", "item,sum_amount\nz,1\na,2\n");
    folder.run("render a.toml --result main=rows.csv -o b.plotly.json").succeeds();
    assert_eq!(folder.json("b.plotly.json")["data"][0]["labels"], json!(["z", "a"]));
    folder.run("plan a.toml --sql duckdb --table sales").exits(1, &["fields.item.order", "list the categories"]);
}
