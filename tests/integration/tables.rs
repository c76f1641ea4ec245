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
