//! The public API as lines of text, short enough to read.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use public_api::{Builder, PublicItem};

const HEADING: &str =
    "# stillplot's public Rust API, written by tools/api. Whatever is listed stays in every later release.";

/// Traits that the compiler implements, and that the listing promises nothing about.
const UNLISTED: &[&str] = &["Freeze", "RefUnwindSafe", "StructuralPartialEq", "Unpin", "UnsafeUnpin", "UnwindSafe"];

const STANDARD: &[&str] = &["alloc", "core", "std"];

/// Private modules that only group others, whose public members the crate's root re-exports.
const FOLDERS: &[&str] = &["app", "base", "data", "graphics", "jobs"];

/// The crates that the API may name: the re-exported ones, and serde for its traits.
const EXPOSED: &[&str] = &["plotters", "plotters_backend", "polars", "polars_core", "polars_lazy", "serde"];

/// A line for each item. The traits of a type share one line, and their methods are left out.
pub fn of(rustdoc_json: &Path) -> Result<String, public_api::Error> {
    let api = Builder::from_rustdoc_json(rustdoc_json).omit_blanket_impls(true).build()?;
    let is_trait_impl = |line: &str| line.starts_with("impl") && line.contains(" for ");
    let trait_impls: HashSet<_> =
        api.items().filter(|item| is_trait_impl(&item.to_string())).map(PublicItem::id).collect();
    let mut lines = vec![HEADING.to_owned()];
    let mut traits: BTreeMap<(String, String), (usize, Vec<String>)> = BTreeMap::new();
    for item in api.items() {
        let line = shortened(&item.to_string());
        if is_trait_impl(&line) {
            let (head, owner) = line.split_once(" for ").unwrap_or_default();
            let (generics, name) = split_generics(head);
            if !UNLISTED.contains(&name) && !name.starts_with('!') {
                let (_, names) = traits.entry((generics.to_owned(), owner.to_owned())).or_insert_with(|| {
                    lines.push(String::new());
                    (lines.len() - 1, Vec::new())
                });
                names.push(name.to_owned());
            }
        } else if line.starts_with("impl") {
            // A plain `impl` says nothing that its methods don't.
            lines.extend(line.starts_with("impl<").then_some(line).filter(|line| line.contains(": ")));
        } else if line.starts_with("pub type") || !item.parent_id().is_some_and(|id| trait_impls.contains(&id)) {
            lines.push(line);
        }
    }
    for ((generics, owner), (place, mut names)) in traits {
        names.sort();
        names.dedup();
        lines[place] = format!("{generics} {} for {owner}", names.join(" + "));
    }
    Ok(lines.join("\n") + "\n")
}

/// Whether a line names a crate that the API must not expose.
pub fn leaks(line: &str) -> bool {
    let mut crates = line.match_indices('@').map(|(at, _)| line[at + 1..].split("::").next().unwrap_or_default());
    crates.any(|name| !EXPOSED.contains(&name))
}

/// `impl<T: Clone> Clone` as `impl<T: Clone>` and `Clone`.
fn split_generics(head: &str) -> (&str, &str) {
    let mut depth = 0;
    let is_gap = |c: char| {
        depth += i32::from(c == '<') - i32::from(c == '>');
        c == ' ' && depth == 0
    };
    head.split_once(is_gap).unwrap_or((head, ""))
}

/// With our own paths from the crate's root, the standard library's as bare names, and any other as `@crate::Name`.
fn shortened(line: &str) -> String {
    let in_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
    let shorten = |piece: &str| {
        let path = piece.trim_end_matches(|c| !in_path(c));
        let (Some((first, rest)), Some((_, name))) = (path.split_once("::"), path.rsplit_once("::")) else {
            return piece.to_owned();
        };
        let short = match first {
            "stillplot" => without_inner_modules(rest),
            "serde_core" => format!("@serde::{name}"),
            _ if STANDARD.contains(&first) => name.to_owned(),
            _ if first.starts_with(char::is_lowercase) => format!("@{first}::{name}"),
            _ => path.to_owned(),
        };
        short + &piece[path.len()..]
    };
    line.split_inclusive(|c| !in_path(c)).map(shorten).collect()
}

/// Only the crate's top modules are public, so any below those may move without a change to the API.
fn without_inner_modules(path: &str) -> String {
    let steps: Vec<&str> = path.split("::").skip_while(|step| FOLDERS.contains(step)).collect();
    let item = steps.iter().position(|step| step.starts_with(char::is_uppercase)).unwrap_or(steps.len() - 1);
    [&steps[..item.min(1)], &steps[item..]].concat().join("::")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dependency_is_a_leak_unless_it_is_exposed() {
        let line = shortened("pub fn stillplot::a::b::C::new(core::option::Option<serde_json::value::Value>) -> Self");
        assert_eq!(line, "pub fn a::C::new(Option<@serde_json::Value>) -> Self");
        assert!(leaks(&line));
        assert!(!leaks(&shortened("pub fn stillplot::run(polars_lazy::frame::LazyFrame)")));
    }
}
