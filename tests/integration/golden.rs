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
