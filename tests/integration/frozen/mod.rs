//! What every release must still run: the files of `tests/frozen/`.

mod listings;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::service::Server;
use crate::support::{Folder, repo};

fn frozen(path: &str) -> String {
    repo(&format!("tests/frozen/{path}"))
}

fn files(folder: &str) -> Vec<PathBuf> {
    fs::read_dir(frozen(folder)).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn json(path: &str) -> Value {
    serde_json::from_slice(&fs::read(frozen(path)).unwrap()).unwrap()
}

fn may_add() -> bool {
    std::env::var_os("UPDATE_DOCS").is_some()
}

/// A heading is wording, and so may change.
fn check_numbers(input: &Path, name: &str, flags: &[&str]) {
    let folder = Folder::new();
    let call = ["render", input.to_str().unwrap(), "--strict", "--no-system-fonts", "-o", "a.png", "-o", "a.csv"];
    folder.run_with(&[&call, flags].concat(), b"").succeeds();
    let (path, plotted) = (frozen(&format!("numbers/{name}.csv")), folder.text("a.csv"));
    if may_add() && !Path::new(&path).exists() {
        fs::write(&path, &plotted).unwrap();
    }
    let rows = |csv: &str| csv.lines().skip(1).map(String::from).collect::<Vec<_>>();
    assert_eq!(rows(&plotted), rows(&fs::read_to_string(&path).expect(&path)), "{name}");
}

fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

#[test]
fn specs_figures_and_views_plot_the_same_numbers() {
    for input in files("specs").iter().chain(&files("figures")) {
        check_numbers(input, stem(input), &[]);
    }
    for view in files("views") {
        check_numbers(&view, &format!("view_{}", stem(&view)), &["--data", &frozen("tables/orders.csv")]);
    }
}

#[test]
fn every_strategy_has_a_spec() {
    let named: BTreeSet<String> = files("specs").iter().map(|spec| stem(spec).to_owned()).collect();
    for strategy in Folder::new().run("describe --json").json().as_object().unwrap().keys() {
        assert!(named.contains(strategy), "tests/frozen/specs has no {strategy}");
    }
}

#[test]
fn themes_give_the_same_colours() {
    for (theme, colors) in json("colors.json").as_object().unwrap() {
        let call = ["theme", "colors", &frozen(&format!("themes/{theme}")), "--json"];
        let found = Folder::new().run_with(&call, b"").succeeds().json();
        for (name, color) in colors.as_object().unwrap() {
            assert_eq!(&found[name], color, "{name} of {theme}");
        }
    }
}

#[test]
fn baselines_still_open() {
    let (pie, figure, baselines) = (frozen("specs/pie.yaml"), frozen("figures/figure.json"), frozen("baselines"));
    let call = ["golden", "check", &pie, &figure, "--dir", &baselines, "--size", "420x300", "--tolerance", "255"];
    assert!(Folder::new().run_with(&call, b"").succeeds().text().contains("2 passed"));
}

#[cfg(unix)]
#[test]
fn the_shell_clients_run() {
    let programs = Path::new(env!("CARGO_BIN_EXE_stillplot")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    for client in ["client.sh", "client-0.2.sh"] {
        let (folder, mut shell) = (Folder::new(), std::process::Command::new("sh"));
        let shell = shell.arg(frozen(client)).env("PATH", &path).env_remove("CI");
        let run = shell.current_dir(folder.path("")).output().unwrap();
        assert!(run.status.success(), "{client}: {}", String::from_utf8_lossy(&run.stderr));
    }
}

#[test]
fn requests_get_the_same_answers() {
    let server = Server::start(&[&frozen("tables/orders.csv"), "--theme", &frozen("themes/brand.toml")]);
    for case in json("requests.json").as_array().unwrap() {
        let text = |key: &str| case[key].as_str();
        let body = text("file").map(|file| fs::read_to_string(frozen(file)).unwrap());
        let headers = text("content_type").map(|kind| format!("Content-Type: {kind}\r\n")).unwrap_or_default();
        let reply = server.ask(text("request").unwrap(), &headers, body.as_deref().or(text("body")).unwrap_or(""));
        let answer = String::from_utf8_lossy(&reply.body);
        assert_eq!(case["status"], reply.status, "{case}: {answer}");
        assert!(reply.header("content-type").starts_with(text("type").unwrap()), "{case}: {}", reply.head);
        assert!(answer.contains(text("holds").unwrap()), "{case}: {answer}");
    }
}
