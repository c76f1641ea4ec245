//! `stillplot batch`

use serde_json::{Value, json};

use crate::support::Folder;

const FIGURE: &str = r#"{"data": [{"type": "bar", "y": [3, 1, 2]}]}"#;

#[test]
fn files_folders_and_lines_are_drawn_and_a_bad_job_spoils_no_other() {
    let folder = Folder::new();
    folder.write("one.plotly.json", FIGURE).write("more.jsonl", format!("{FIGURE}\n\n{FIGURE}\n"));
    folder.write("in/two.json", FIGURE).write("in/two.toml", "primary = 'red'").write("in/.hidden.json", "{");
    folder.write("in/broken.json", "{\n\"data\": ").write("in/notes.txt", "").write("in/one.yaml", FIGURE);
    let line = "batch one.plotly.json in absent.json more.jsonl - --out-dir out/charts --format png,svg";
    let words = [
        "in/broken.json:2",
        "can't read absent.json",
        "an earlier chart of this batch is named `one`\n  in/one.yaml",
        "skipped in/two.toml",
        "wrote 5 charts",
        "3 of 8 charts failed",
    ];
    folder.run_with(&line.split(' ').collect::<Vec<_>>(), FIGURE.as_bytes()).exits(1, &words);
    let names =
        ["chart-1", "more-1", "more-3", "one", "two"].map(|name| [".png", ".svg"].map(|it| name.to_owned() + it));
    assert_eq!(folder.list("out/charts"), names.concat());
    folder.run("render one.plotly.json").succeeds();
    assert_eq!(folder.read("out/charts/one.png"), folder.read("one.png"));
}

#[test]
fn json_has_a_line_for_each_chart() {
    let folder = Folder::new();
    let lines = r#"{"name": "a", "data": [{"y": [1], "opacity": 7}]}
{"data": [{"type": "heatmapgl"}]}"#;
    let run = folder.run_with(&["batch", "-", "--out-dir", "out", "--json", "-j1"], lines.as_bytes()).exits(1, &[]);
    let lines: Vec<Value> = run.text().lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!([&lines[0]["status"], &lines[0]["files"]], [&json!("drawn"), &json!(["out/a.png"])]);
    assert_eq!(lines[0]["warnings"][0]["key"], "data[0].opacity");
    assert_eq!([&lines[1]["status"], &lines[1]["line"]], [&json!("failed"), &json!(2)]);
    assert_eq!([&lines[1]["error"]["kind"], &lines[1]["error"]["key"]], ["unsupported", "data[0].type"]);
}

#[test]
fn a_repeated_warning_is_counted_and_fails_in_strict_mode() {
    let folder = Folder::new();
    folder.write("a.jsonl", "{\"data\": [{\"y\": [1], \"opacity\": 7}]}\n".repeat(5));
    let run = folder.run("batch a.jsonl --out-dir out --format svg").exits(0, &["2 repeated", "5 with warnings"]);
    assert_eq!(run.stderr.matches("warning: a.jsonl:").count(), 3);
    folder.run("batch a.jsonl --out-dir strict --strict").exits(1, &["5 of 5 charts failed"]);
    assert_eq!(folder.list("strict"), [""; 0]);
}

#[test]
fn a_wrong_call_draws_nothing() {
    let folder = Folder::new();
    folder.write("a.json", FIGURE).write("empty/notes.txt", "");
    folder.run("batch a.json --out-dir out --jobs 0").exits(2, &["--jobs"]);
    folder.run("batch a.json --out-dir out --format gif").exits(2, &["gif"]);
    folder.run("batch a.json --out-dir a.json").exits(1, &["can't make the folder a.json"]);
    folder.run("batch empty --out-dir out").exits(1, &["holds no"]);
    folder.run("batch a.json --out-dir out --each region").exits(1, &["has no table"]);
    assert_eq!(folder.list("out"), [""; 0]);
}

#[cfg(feature = "data")]
#[test]
fn a_table_on_stdin_serves_every_spec_unless_the_jobs_are_there() {
    let folder = Folder::new();
    let spec = r#"{"strategy": "pie", "data": "-", "category_variables": ["a"], "aggregation": {"function": "count"}}"#;
    folder.write("x.json", spec).write("y.json", spec);
    folder.run_with(&["batch", ".", "--out-dir", "out", "--each", "b"], b"a,b\nu,North\nv,South\n").succeeds();
    assert_eq!(folder.list("out"), ["x-North.png", "x-South.png", "y-North.png", "y-South.png"]);
    folder.run_with(&["batch", "-", "--out-dir", "out"], spec.as_bytes()).exits(1, &["standard input holds the jobs"]);
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_only_whole_files() {
    use std::io::{BufRead, BufReader, Write};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    let mut command = folder.command(&["batch", "-", "--out-dir", "out", "--json"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    // The pipe stays open, so only the signal can end the batch.
    let mut jobs = child.stdin.take().unwrap();
    jobs.write_all(format!("{FIGURE}\n").repeat(100).as_bytes()).unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    lines.next().unwrap().unwrap();
    assert!(Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    for name in folder.list("out") {
        assert!(name.ends_with(".png") && folder.read(&format!("out/{name}")).ends_with(b"IEND\xaeB`\x82"), "{name}");
    }
}
