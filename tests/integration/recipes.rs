//! Runs the commands that the manual shows.

use std::fs;

use crate::support::{Folder, repo};

/// The words of a command line, of which some are in double quotes.
fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').enumerate();
    pieces.flat_map(|(i, piece)| if i % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }).collect()
}

/// Runs a page's commands in order beside a copy of the examples, and gives the names of all that is there then.
fn follow(page: &str) -> (Folder, Vec<String>) {
    let folder = Folder::new();
    for place in ["examples", "examples/reports"] {
        for file in fs::read_dir(repo(place)).unwrap().map(Result::unwrap).filter(|file| file.path().is_file()) {
            folder.write(&format!("{place}/{}", file.file_name().display()), fs::read(file.path()).unwrap());
        }
    }
    for line in fs::read_to_string(repo(page)).unwrap().lines().filter_map(|line| line.strip_prefix("stillplot ")) {
        // A sentence that starts with the name is no command.
        if line.contains("examples/") {
            let said = folder.run_with(&words(line), b"").succeeds().stderr;
            // Two of the example's customers have next to no orders, and are warned of.
            assert!(said.is_empty() || line.contains("--each"), "{line}: {said}");
        }
    }
    let names = folder.list(".");
    (folder, names)
}

#[test]
fn formats() {
    let (folder, names) = follow("docs/formats.md");
    assert_eq!(names, ["bar.csv", "bar.pdf", "bar.png", "bar.svg", "examples", "print.pdf", "print.png"]);
    let print = png::Decoder::new(std::io::Cursor::new(folder.read("print.png"))).read_info().unwrap();
    assert_eq!(print.info().size(), (1890, 1181), "160 x 100 mm at 300 dpi");
}

#[test]
fn reports() {
    let (folder, names) = follow("docs/reports.md");
    assert_eq!(names, ["examples", "figure.pdf", "figure.svg", "out", "review.html", "review.pdf", "weekly.pdf"]);
    assert_eq!(folder.list("out").len(), 10);
}

#[test]
fn email() {
    let (folder, names) = follow("docs/email.md");
    assert_eq!(names, ["bar.png", "examples", "review.eml", "weekly.eml"]);
    assert!(folder.read("bar.png").len() < 30_000);
}

#[test]
fn golden_images() {
    assert_eq!(follow("docs/golden-images.md").0.list("baselines"), ["bar.png", "pie.png"]);
}

#[test]
fn the_three_jobs() {
    let (folder, page) = (Folder::new(), fs::read_to_string(repo("docs/start.md")).unwrap());
    folder.write("orders.csv", fs::read(repo("examples/reports/orders.csv")).unwrap());
    for block in page.split("```").skip(1).step_by(2) {
        match block.strip_prefix("toml\n# ").and_then(|file| file.split_once('\n')) {
            Some((name, text)) => _ = folder.write(name, text),
            None => {
                for line in block.lines().filter_map(|line| line.strip_prefix("stillplot ")) {
                    folder.run_with(&words(line), b"").succeeds();
                }
            }
        }
    }
    assert!(folder.read("statements/statement-Corner-Bakery.pdf").starts_with(b"%PDF"));
    assert!(folder.read("regions.eml").starts_with(b"From: ") && folder.read("regions.png").len() < 30_000);
    assert_eq!(folder.list("baselines"), ["regions.png"]);
}
