//! Imports run one way, as docs/architecture.md draws them.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// What any module may use.
const GROUND: &[&str] = &[
    "error",
    "warning",
    "cancel",
    "limits",
    "uri",
    "geometry",
    "statistics",
    "color",
    "document",
    "decode",
    "input_files",
];

/// Each other module of `src/`, from the bottom up, and the modules above the ground that it may use.
const LAYERS: &[(&str, &str)] = &[
    ("atlas", ""),
    ("locale", ""),
    ("format", "locale"),
    ("text", ""),
    ("scene", "text"),
    ("output", "scene text"),
    ("artwork", "scene text"),
    ("theme", "artwork"),
    ("figure", "locale text"),
    ("summary", "atlas figure format locale text"),
    ("resolve", "atlas figure format locale scene text"),
    ("layout", "artwork atlas figure format locale resolve scene text"),
    ("fit", "artwork figure layout locale resolve scene text"),
    ("render", "figure fit layout output resolve scene text"),
    ("query", ""),
    ("sql", "query"),
    ("reading", "atlas query"),
    ("table", "query reading"),
    ("strategy", "atlas figure format locale query summary theme"),
    ("spec", "figure locale query strategy table theme"),
    ("input", "figure locale query spec strategy theme"),
    ("form", "query spec strategy"),
    ("golden", "figure output render"),
    ("report", "figure locale output render scene text"),
    ("batch", "figure input locale output query render spec strategy table theme"),
    ("serve", "figure form input locale output query render spec strategy table theme"),
];

/// These stand on everything, and nothing stands on them.
const TOP: &[&str] = &["cli", "fuzzing", "lib", "main", "testing"];

/// Files and folders that are compiled only for tests.
const TEST_ONLY: &[&str] = &["tests", "random", "reference_page"];

fn stem(path: &Path) -> String {
    path.file_stem().unwrap().to_string_lossy().into_owned()
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// Each Rust file of `src/`: its module, its path, and its code without comments or tests.
fn sources() -> Vec<(String, PathBuf, String)> {
    let top = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let (mut waiting, mut found): (Vec<_>, _) = (top.map(|path| (stem(&path), path)).collect(), Vec::new());
    while let Some((module, path)) = waiting.pop() {
        if TEST_ONLY.contains(&&*stem(&path)) {
            continue;
        } else if path.is_dir() {
            waiting.extend(entries(&path).map(|path| (module.clone(), path)));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let product = text.lines().take_while(|line| *line != "mod tests {" && *line != "#[test]");
            let code: Vec<&str> = product.filter(|line| !line.trim_start().starts_with("//")).collect();
            found.push((module, path, code.join("\n")));
        }
    }
    found
}

#[test]
fn a_module_uses_only_those_that_it_may() {
    let mut faults = BTreeSet::new();
    for (module, path, code) in sources().iter().filter(|(module, ..)| !TOP.contains(&module.as_str())) {
        let layer = LAYERS.iter().find(|(name, _)| name == module);
        assert!(layer.is_some() || GROUND.contains(&module.as_str()), "give `{module}` its place among the layers");
        let may_use = |used: &str| layer.is_some_and(|(_, below)| below.split_whitespace().any(|name| name == used));
        for rest in code.split("crate::").skip(1) {
            let used: String = rest.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
            if used != *module && !GROUND.contains(&used.as_str()) && !may_use(&used) {
                faults.insert(format!("{} uses crate::{}", path.display(), rest.lines().next().unwrap_or_default()));
            }
        }
    }
    assert!(faults.is_empty(), "name each import by its own module, and keep to the layers: {faults:#?}");
}

#[test]
fn the_layers_have_no_cycle() {
    for (place, (module, below)) in LAYERS.iter().enumerate() {
        for used in below.split_whitespace() {
            assert!(LAYERS[..place].iter().any(|(name, _)| *name == used), "`{used}` is not below `{module}`");
        }
    }
}

#[test]
fn only_tables_know_polars() {
    let knowing =
        sources().into_iter().filter(|(.., code)| code.contains("polars::") || code.contains("polars_arrow::"));
    assert_eq!(knowing.map(|(module, ..)| module).collect::<BTreeSet<_>>(), BTreeSet::from(["table".to_owned()]));
}
