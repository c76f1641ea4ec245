//! No output replaces a file that its job reads.

use std::fs;
use std::process::Command;

use stillplot::batch::{Batch, Job};
use stillplot::golden::Golden;
use stillplot::locale::Locale;
use stillplot::report::Report;
use stillplot::spec::Spec;
use stillplot::table::{ReadOptions, Table};
use stillplot::theme::Theme;
use stillplot::{Input, Renderer};

use crate::support::{Folder, repo};

const SALES: &str = "product,revenue\nTea,1\nTea,2\nJam,4\n";
const BAR: &str = "strategy = 'bar'\ncategory_variables = ['product']\naggregation = 'sum:revenue'\n";
const LOGO: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="20" height="10"/>"#;
const FIGURE: &str = r#"{"data": [{"type": "bar", "y": [3, 1]}]}"#;

fn project() -> Folder {
    let folder = Folder::new();
    folder
        .write("sales.csv", SALES)
        .write("parts/a.csv", SALES)
        .write("parts/b.csv", SALES)
        .write("rows.csv", "product,sum_revenue\nTea,3\n")
        .write("sales.toml", format!("{BAR}data = 'sales.csv'"))
        .write("parts.toml", format!("{BAR}data = 'parts/*.csv'"))
        .write("branded.toml", format!("{BAR}data = 'sales.csv'\ntheme = 'brand.json'\ncatalog = 'words.po'"))
        .write("brand.json", r#"{"extends": "base.json"}"#)
        .write("base.json", r#"{"extends": "light", "logo": "logo.svg"}"#)
        .write("logo.svg", LOGO)
        .write("words.po", "msgid \"Others\"\nmsgstr \"Rest\"\n")
        .write("figure.json", FIGURE)
        .write("fonts/own.ttf", fs::read(repo("fonts/OpenSans-Bold.ttf")).unwrap());
    folder
}

#[test]
fn no_command_replaces_what_it_reads() {
    let folder = project();
    for (line, input) in [
        ("render sales.toml -o", "sales.csv"),
        ("render sales.toml -o", "parts/../sales.csv"),
        ("render sales.toml --data rows.csv --result rows.csv -o", "rows.csv"),
        ("render sales.toml --result rows.csv -o", "rows.csv"),
        ("render sales.toml --result rows.csv -o", "sales.csv"),
        ("render sales.toml --data parts/a.csv -o", "parts/a.csv"),
        ("render parts.toml -o", "parts/b.csv"),
        ("bar parts/*.csv --category product --value count -o", "parts/b.csv"),
        ("render branded.toml -o", "brand.json"),
        ("render branded.toml -o", "base.json"),
        ("render branded.toml -o", "logo.svg"),
        ("render branded.toml --format svg -o", "words.po"),
        ("render figure.json --theme brand.json -o", "logo.svg"),
        ("render figure.json --catalog words.po --format svg -o", "words.po"),
        ("render figure.json --font fonts --format svg -o", "fonts/own.ttf"),
        ("render figure.json --font fonts/own.ttf --format svg -o", "fonts/own.ttf"),
        ("theme swatches brand.json -o", "logo.svg"),
        ("report figure.json sales.toml --format html -o", "sales.csv"),
        ("report branded.toml --format eml -o", "logo.svg"),
        ("golden check sales.toml --dir none --page", "sales.csv"),
        ("golden check sales.toml figure.json --dir none --page", "figure.json"),
    ] {
        let before = folder.read(input);
        let run = folder.run(&format!("{line} {input}"));
        assert!(run.code != Some(0) && folder.read(input) == before, "{line} {input}: {}", run.stderr);
        assert!(line.contains("--data rows") || run.stderr.contains("would overwrite"), "{line}: {}", run.stderr);
    }
    folder.run("render sales.toml -o new.svg -o sales.csv").exits(2, &["would overwrite the input sales.csv"]);
    assert!(!folder.path("new.svg").exists());
    folder.run("render sales.toml -o rows.csv").succeeds();
}

#[cfg(target_os = "linux")]
fn shell(folder: &Folder, script: &str) -> Option<i32> {
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_stillplot")]).current_dir(folder.path(""));
    command.output().unwrap().status.code()
}

#[cfg(target_os = "linux")]
#[test]
fn links_and_redirections_lead_to_the_same_file() {
    let folder = project();
    std::os::unix::fs::symlink("sales.csv", folder.path("soft.csv")).unwrap();
    fs::hard_link(folder.path("sales.csv"), folder.path("hard.csv")).unwrap();
    for script in [
        "$0 render sales.toml -o soft.csv",
        "$0 render sales.toml -o hard.csv",
        "$0 render sales.toml --data soft.csv -o sales.csv",
        "$0 render sales.toml --data - -o sales.csv < sales.csv",
        "$0 render - -o figure.json < figure.json",
        "$0 render sales.toml -o - --format csv >> sales.csv",
    ] {
        assert_eq!(shell(&folder, script), Some(2), "{script}");
        assert_eq!((&*folder.text("sales.csv"), &*folder.text("figure.json")), (SALES, FIGURE));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_for_a_standard_stream_writes_at_the_stream_s_place() {
    let folder = project();
    let chart = folder.run("render sales.toml -o - --format csv").succeeds().text().to_owned();
    for name in ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "/dev/stderr", "/dev/fd/3"] {
        shell(&folder, &format!("(echo a; $0 render sales.toml --format csv -o {name}; echo b) > all 2>&1 3>&1"));
        assert_eq!(folder.text("all"), format!("a\n{chart}b\n"), "{name}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_limit_on_file_size_is_an_error_and_leaves_nothing() {
    let folder = project();
    folder.write("out/figure.png", "old");
    for command in ["render figure.json -o out/figure.png", "batch figure.json --out-dir out"] {
        assert_eq!(shell(&folder, &format!("ulimit -f 2; exec $0 {command}")), Some(1), "{command}");
        assert_eq!((folder.list("out"), &*folder.text("out/figure.png")), (vec!["figure.png".to_owned()], "old"));
    }
}

#[test]
fn no_job_replaces_another_s_input() {
    let folder = project();
    let branded = r#"{"strategy": "pie", "data": "sales.csv", "category_variables": ["product"], "aggregation": "count", "theme": "brand.json"}"#;
    folder.write("logo.json", FIGURE).write("jobs.jsonl", format!("{{\"name\": \"logo\", \"data\": []}}\n{branded}\n"));
    for jobs in ["logo.json branded.toml", "branded.toml logo.json", "logo.json figure.json sales.toml jobs.jsonl"] {
        for threads in [1, 4] {
            let run = folder.run(&format!("batch {jobs} --out-dir . --format svg -j {threads}"));
            run.exits(1, &["would overwrite", "logo.svg"]);
            assert_eq!(folder.text("logo.svg"), LOGO);
        }
    }
    assert!(folder.text("branded.svg").starts_with("<svg"));
}

#[test]
fn the_library_replaces_no_input() {
    let folder = project();
    let renderer = Renderer::new();
    folder.write("table.png", SALES);
    let table = Table::open(folder.path("table.png"), &ReadOptions::default()).unwrap().load().unwrap();
    let chart = Spec::from_text(BAR).unwrap().chart(table.fields()).unwrap();
    let theme = Theme::from_file(folder.path("brand.json")).unwrap();
    let view = chart.build(&table.run(chart.query_plan()).unwrap(), &Locale::default(), &theme).unwrap();
    for input in ["table.png", "logo.svg"] {
        assert!(renderer.save(&view, folder.path(input)).unwrap_err().message().contains("would overwrite"));
    }
    assert!(Golden::new(folder.path("")).accept("table", &view).is_err());
    let report = Report::new("Sales").chart(view.clone());
    assert!(report.input_files().write_whole(folder.path("base.json"), b"").is_err());
    let job = Job::new("table", Input::Figure(Box::new(view)));
    assert_eq!(Batch::new(folder.path("")).run([job], drop).unwrap().failed, 1);
    assert_eq!((&*folder.text("table.png"), &*folder.text("logo.svg")), (SALES, LOGO));
}
