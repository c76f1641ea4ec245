//! Golden images, from the command line and from Rust.

use stillplot::golden::{Golden, Tolerance, Verdict};
use stillplot::{FigureView, Renderer};

use crate::support::Folder;

/// A picture of one colour, 40 by 30 pixels.
fn blank(color: &str) -> String {
    let hidden = r#"{"visible": false}"#;
    format!(
        r#"{{"layout": {{"width": 40, "height": 30, "paper_bgcolor": "{color}", "plot_bgcolor": "{color}",
            "xaxis": {hidden}, "yaxis": {hidden}}}}}"#
    )
}

fn view(color: &str) -> FigureView {
    FigureView::from_plotly_json(&blank(color)).unwrap()
}

#[test]
fn check_fails_until_a_chart_is_accepted_and_never_writes_a_baseline() {
    let folder = Folder::new();
    let missing = folder.write("a.json", blank("#808080")).run("golden check a.json --dir base");
    assert!(missing.exits(1, &["golden accept"]).text().contains("there is no baseline"));
    assert_eq!(folder.list("."), ["a.json", "golden-failures.html"]);

    assert_eq!(folder.run("golden accept a.json --dir base").succeeds().text(), "1 new, 0 updated, 0 unchanged\n");
    assert_eq!(folder.run("golden check a.json --dir base").succeeds().text(), "1 passed, 0 failed\n");
    assert_eq!(folder.list("."), ["a.json", "base"], "the page of the earlier failure is gone");

    let baseline = folder.read("base/a.png");
    let changed = folder.write("a.json", blank("#808083")).run("golden check a.json --dir base");
    let finding = "1200 of 1200 pixels differ (100.00%), by up to 3 of 255, within x 0 to 39 and y 0 to 29";
    assert!(changed.exits(1, &["golden-failures.html"]).text().contains(finding));
    let page = folder.text("golden-failures.html");
    assert!(["Expected", "Actual", "Difference", finding].iter().all(|words| page.contains(words)));
    folder.run("golden check a.json --dir base --tolerance 3").succeeds();
    folder.run("golden check a.json --dir base --max-pixels 1199").exits(1, &[]);
    assert_eq!(folder.read("base/a.png"), baseline);
}

#[test]
fn stray_baselines_are_listed_and_broken_charts_fail() {
    let folder = Folder::new();
    folder.write("a.json", blank("red")).write("b.json", blank("blue")).write("more/A.json", blank("red"));
    folder.run("golden accept a.json b.json --dir base").succeeds();
    folder.run("golden check a.json --dir base").exits(0, &["no chart has the baseline", "b.png"]);
    folder.run("golden check a.json more/A.json --dir base").exits(2, &["would share the baseline"]);
    let broken = folder.write("b.json", "{").run("golden check a.json b.json --dir base");
    assert_eq!(broken.exits(1, &["b.json"]).text(), "1 passed, 1 failed\n");
}

#[test]
fn the_library_tells_each_way_to_fail() {
    let folder = Folder::new();
    let golden = Golden::new(folder.path("base"));
    let verdict = |golden: &Golden, view| golden.check("a", &view).unwrap().verdict().clone();
    assert_eq!(golden.accept("a", &view("red")).unwrap().verdict(), &Verdict::Missing);
    golden.assert("a", &view("red"));

    let mut other = view("red");
    other.alt = Some("Other words, the same pixels".to_owned());
    assert_eq!(verdict(&golden, other.clone()), Verdict::Same);
    other.figure.layout.width = Some(50.0);
    assert!(matches!(verdict(&golden, other), Verdict::Resized { expected: (40, 30), actual: (50, 30), .. }));
    assert!(matches!(verdict(&golden, view("#fe0000")), Verdict::Different(it) if it.largest == 1));
    assert_eq!(verdict(&golden.clone().tolerance(Tolerance::default().channel(1)), view("#fe0000")), Verdict::Same);
    folder.write("base/a.png", "version https://git-lfs.github.com/spec/v1");
    assert_eq!(verdict(&golden, view("red")), Verdict::Unreadable);

    assert!(golden.check("../a", &view("red")).is_err());
    assert!(golden.renderer(Renderer::new()).check("a", &view("red")).unwrap_err().message().contains("fonts"));
}

#[test]
fn the_assertion_panics_without_a_baseline() {
    // Accepting is for the project's own pictures, and would turn this test round.
    if std::env::var_os("STILLPLOT_ACCEPT").is_none() {
        let folder = Folder::new();
        let asserts = || Golden::new(folder.path("base")).assert("no-baseline", &view("red"));
        let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(asserts)).unwrap_err();
        let message = panic.downcast_ref::<String>().unwrap();
        assert!(message.contains("there is no baseline") && message.contains("no-baseline.html"), "{message}");
        assert!(folder.list(".").is_empty());
    }
}

#[test]
fn a_folder_stands_for_its_charts_here_and_in_a_report() {
    let folder = Folder::new();
    folder.write("in/a.json", blank("red")).write("in/b.json", blank("blue")).write("in/rows.json", "[]");
    let accepted = folder.run("golden accept in --dir base").exits(0, &["skipped", "rows.json"]);
    assert_eq!(accepted.text(), "2 new, 0 updated, 0 unchanged\n");
    assert_eq!(folder.run("golden check in --dir base").succeeds().text(), "2 passed, 0 failed\n");
    folder.run("report in --title T -o whole.html").succeeds();
    folder.run("report in/a.json in/b.json --title T -o listed.html").succeeds();
    assert_eq!(folder.text("whole.html"), folder.text("listed.html"));
    folder.run("report base -o none.html").exits(1, &["the folder holds no"]);
}

fn bars(april: f64, title: &str, more: &str) -> String {
    let bars = format!(r#"{{"type": "bar", "name": "East", "x": ["Mar", "Apr"], "y": [90, {april}]}}{more}"#);
    format!(r#"{{"data": [{bars}], "layout": {{"title": {{"text": "{title}"}}}}}}"#)
}

/// The lines of the first failure, before those on its pixels.
fn changes(folder: &Folder, line: &str) -> Vec<String> {
    let run = folder.run(line).exits(1, &[]);
    let finding = run.text().split_once(": ").unwrap().1;
    finding.lines().map(|line| line.trim().to_owned()).take_while(|line| !line.contains("pixels")).collect()
}

#[test]
fn a_failure_says_what_changed() {
    let (folder, check) = (Folder::new(), "golden check a.json --dir base");
    folder.write("a.json", bars(118.2, "Revenue", "")).run("golden accept a.json --dir base").succeeds();
    for look in ["--theme dark", "--size 400x260", "--scale 2"] {
        assert_eq!(changes(&folder, &format!("{check} {look}")), ["same numbers and text; only the look moved"]);
    }
    folder.write("a.json", bars(123.4, "Takings", ""));
    assert_eq!(changes(&folder, check), ["Apr: 118.2 → 123.4", "title: \"Revenue\" → \"Takings\""]);
    folder.write("a.json", bars(118.2, "Revenue", r#", {"type": "bar", "name": "West", "x": ["Mar"], "y": [5]}"#));
    assert_eq!(changes(&folder, check), ["series \"West\" added"]);
    folder.write(
        "a.json",
        bars(118.2, "Revenue", "").replace(r#""layout": {"#, r#""layout": {"yaxis": {"tickprefix": "$"}, "#),
    );
    assert!(changes(&folder, check)[0].starts_with("y axis: \"0\""));
}

#[test]
fn look_only_accepts_just_what_is_known_to_say_the_same() {
    let (folder, all) = (Folder::new(), "look.json number.json old.json --dir base");
    for name in ["look.json", "number.json", "old.json"] {
        folder.write(name, bars(118.2, "Revenue", ""));
    }
    folder.run(&format!("golden accept {all}")).succeeds();
    // As 0.1 wrote it, or an optimiser leaves it.
    folder.run("render old.json -o base/old.png --no-system-fonts").succeeds();
    folder.run(&format!("golden check {all}")).succeeds();
    folder.write("number.json", bars(123.4, "Revenue", "")).write("bad.json", "{");
    let run = folder.run(&format!("golden accept --look-only {all} --theme dark")).exits(1, &["2 of 3"]);
    assert!(run.text().ends_with("0 new, 1 updated, 0 unchanged\n") && run.text().contains("NOT ACCEPTED number: Apr"));
    folder.run(&format!("golden check bad.json {all} --theme dark --junit ci/junit.xml")).exits(1, &[]);
    let xml = folder.text("ci/junit.xml");
    for part in [
        r#"tests="4" failures="2" errors="1""#,
        r#"name="look"></testcase>"#,
        r#"name="number"><failure message="Apr: 118.2 → 123.4">"#,
        r#"name="bad"><error "#,
    ] {
        assert!(xml.contains(part), "{xml}");
    }
    folder.run(&format!("golden check {all} --junit look.json")).exits(1, &["look.json"]);
    assert_eq!(folder.text("look.json"), bars(118.2, "Revenue", ""));
}

#[cfg(all(feature = "data", feature = "pdf"))]
#[test]
fn a_report_has_a_baseline_a_page() {
    let report = |value: u32, breaks: bool| {
        format!(
            "data = [{{ k = 'a', v = 1 }}, {{ k = 'b', v = {value} }}]
             blocks = [{{ strategy = 'bar', title = 'Sales', category_variables = ['k'], aggregation = 'sum:v' }},
                       {{ page_break = {breaks} }},
                       {{ strategy = 'table', category_variables = ['k'], columns = [{{ aggregation = 'sum:v' }}] }}]"
        )
    };
    let (folder, check) = (Folder::new(), "golden check r.toml --dir base");
    folder.write("r.toml", report(2, true)).run("golden accept r.toml --dir base").succeeds();
    assert_eq!(folder.list("base"), ["r-page-1.png", "r-page-2.png"]);
    assert_eq!(folder.run(check).succeeds().stderr, "");
    assert_eq!(changes(&folder, &format!("{check} --theme dark")), ["same numbers and text; only the look moved"]);
    let run = folder.write("r.toml", report(3, true)).run(check).exits(1, &[]);
    for line in ["FAILED r-page-1: Sales: b: 2 → 3\n", "FAILED r-page-2: text: \"b | 2\" → \"b | 3\"\n"] {
        assert!(run.text().contains(line), "{}", run.text());
    }
    assert!(
        folder.write("r.toml", report(2, false)).run(check).exits(1, &[]).text().contains("no longer has the page")
    );
    folder.run("golden accept r.toml --dir base").succeeds();
    assert_eq!(folder.list("base"), ["r-page-1.png"]);
}
