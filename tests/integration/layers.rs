//! Imports run one way, as docs/architecture.md draws them.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// Each part of `src/`, from the bottom up, and the parts that it may use. All may use `base`.
const LAYERS: &[(&str, &str)] = &[
    ("base", ""),
    ("atlas", ""),
    ("locale", ""),
    ("graphics::text", ""),
    ("graphics::scene", "graphics::text"),
    ("graphics::output", "graphics::scene graphics::text"),
    ("graphics::image", "graphics::scene graphics::text"),
    ("graphics::raster3d", "graphics::scene"),
    ("theme", "graphics::image"),
    ("figure", "atlas graphics::image graphics::scene graphics::text locale theme"),
    ("plot", "atlas figure graphics::image graphics::raster3d graphics::scene graphics::text locale theme"),
    ("fit", "figure graphics::image graphics::scene graphics::text locale plot"),
    ("render", "figure fit graphics plot"),
    ("data::query", ""),
    ("data::sql", "data::query"),
    ("data::reading", "atlas data::query"),
    ("data::table", "data::query data::reading"),
    ("strategy", "atlas data::query figure locale plot::resolve plot::subplots plot::traces theme"),
    ("jobs::spec", "data::query data::table figure locale strategy theme"),
    ("jobs::input", "data::query figure jobs::spec locale plot::theme strategy theme"),
    ("jobs::report", "figure graphics locale render strategy::messages theme"),
    ("jobs::report::spec", "data::query data::table figure jobs::input jobs::report jobs::spec locale strategy theme"),
    ("jobs::golden", "figure graphics::output jobs::report render"),
    ("jobs::batch", "data figure graphics::output jobs::input jobs::report jobs::spec locale render strategy theme"),
    ("app::form", "data::query jobs::spec strategy"),
    (
        "app::serve",
        "app::form data figure graphics::output jobs::input jobs::report jobs::spec locale render strategy theme",
    ),
];

/// These stand on everything, and nothing stands on them.
const TOP: &[&str] = &["app::cli", "fuzzing", "lib", "main", "testing"];

/// Within `plot`, each of these knows none of those after it.
const PLOT: &[&str] = &["plot::marks", "plot::components", "plot::subplots", "plot::traces", "plot::resolve"];

/// Files and folders that are compiled only for tests.
const TEST_ONLY: &[&str] = &["tests", "random", "reference_page", "conformance"];

struct Source {
    /// Such as `plot::traces::bar`.
    module: String,
    /// Without comments or tests.
    code: String,
}

fn sources() -> Vec<Source> {
    let (mut waiting, mut found) = (vec![(Vec::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))], Vec::new());
    while let Some((steps, path)) = waiting.pop() {
        if path.is_dir() {
            for path in fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()) {
                let name = path.file_stem().unwrap().to_string_lossy().into_owned();
                if !TEST_ONLY.contains(&&*name) {
                    waiting.push((steps.iter().cloned().chain((name != "mod").then_some(name)).collect(), path));
                }
            }
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let product = text.lines().take_while(|line| *line != "mod tests {" && *line != "#[test]");
            let code: Vec<&str> = product.filter(|line| !line.trim_start().starts_with("//")).collect();
            found.push(Source { module: steps.join("::"), code: code.join("\n") });
        }
    }
    found
}

impl Source {
    /// Each path that it names from the crate's root or from its parent, in full.
    fn imports(&self) -> Vec<String> {
        let parent = self.module.rsplit_once("::").map_or(String::new(), |(parent, _)| format!("{parent}::"));
        let mut paths = Vec::new();
        for (start, base) in [("crate::", ""), ("super::", &parent)] {
            for rest in self.code.split(start).skip(1) {
                let end = rest.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap_or(rest.len());
                let names = rest[end..].strip_prefix('{').and_then(|list| list.split('}').next()).unwrap_or("");
                paths.extend(names.split(',').map(|name| format!("{base}{}{}", &rest[..end], name.trim())));
            }
        }
        paths
    }
}

fn is_in(path: &str, module: &str) -> bool {
    path.strip_prefix(module).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
}

#[test]
fn a_module_uses_only_those_that_it_may() {
    let mut faults = BTreeSet::new();
    for source in sources().iter().filter(|source| !TOP.iter().any(|top| is_in(&source.module, top))) {
        let Some((own, below)) = LAYERS.iter().rfind(|(name, _)| is_in(&source.module, name)) else {
            let is_folder = LAYERS.iter().any(|(name, _)| is_in(name, &source.module));
            assert!(is_folder, "give `{}` its place among the layers", source.module);
            continue;
        };
        let above = PLOT.iter().skip_while(|name| !is_in(&source.module, name)).skip(1);
        for path in source.imports() {
            let is_allowed = below.split_whitespace().chain([*own, "base"]).any(|name| is_in(&path, name));
            if !is_allowed || above.clone().any(|name| is_in(&path, name)) {
                faults.insert(format!("{} uses {path}", source.module));
            }
        }
    }
    assert!(faults.is_empty(), "name each import by its own module, and keep to the layers: {faults:#?}");
}

#[test]
fn the_layers_have_no_cycle() {
    for (place, (module, below)) in LAYERS.iter().enumerate() {
        for used in below.split_whitespace() {
            let is_above = LAYERS[place..]
                .iter()
                .any(|(name, _)| (is_in(name, used) && !is_in(module, used)) || is_in(used, name));
            assert!(!is_above, "`{used}` is not below `{module}`");
        }
    }
}

#[test]
fn resolving_knows_no_canvas() {
    let of_canvas = ["Canvas", "Typesetter", "draw", "frame", "layout", "page"];
    for source in sources().iter().filter(|source| source.module.split("::").any(|step| step == "resolve")) {
        let used = source.imports().into_iter().find(|path| path.split("::").any(|step| of_canvas.contains(&step)));
        assert_eq!(used, None, "in {}", source.module);
    }
}

#[test]
fn only_tables_know_polars() {
    for Source { module, code } in sources() {
        assert!(
            is_in(&module, "data::table") || !(code.contains("polars::") || code.contains("polars_arrow::")),
            "{module}"
        );
    }
}
