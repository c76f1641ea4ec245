//! Checks stillplot's public Rust API against `tests/frozen/api.txt`, or with `--write` adds what is new to it.
//!
//!     cargo run --locked --manifest-path tools/api/Cargo.toml [-- --write]

mod listing;

use std::collections::BTreeSet;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

const LISTING: &str = "tests/frozen/api.txt";

/// Set when cargo calls this program in place of rustdoc.
const AS_RUSTDOC: &str = "STILLPLOT_API_AS_RUSTDOC";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let outcome = match env::args().nth(1).as_deref() {
        _ if env::var_os(AS_RUSTDOC).is_some() => rustdoc(),
        None => check(false),
        Some("--write") => check(true),
        Some(other) => Err(format!("`{other}` is not an option; the only one is --write").into()),
    };
    outcome.inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn check(write: bool) -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let listing = listing::of(&rustdoc_json(&root)?)?;
    let leaks: Vec<&str> = listing.lines().filter(|line| listing::leaks(line)).collect();
    if !leaks.is_empty() {
        return Err(format!("these expose a dependency:\n{}", leaks.join("\n")).into());
    }
    let listed = fs::read_to_string(root.join(LISTING))?;
    let [before, now] = [&listed, &listing].map(|text| text.lines().flat_map(facts).collect::<BTreeSet<_>>());
    let lost: Vec<&str> = before.difference(&now).map(String::as_str).collect();
    if !lost.is_empty() {
        return Err(format!("these are promised in {LISTING}, and are gone:\n{}", lost.join("\n")).into());
    }
    let mut added = String::new();
    for line in listing.lines() {
        let (old, new): (Vec<_>, Vec<_>) = facts(line).into_iter().partition(|fact| before.contains(fact));
        added.extend(if old.is_empty() { vec![line.to_owned()] } else { new }.into_iter().map(|line| line + "\n"));
    }
    if write {
        fs::write(root.join(LISTING), listed + &added)?;
    } else if !added.is_empty() {
        return Err(format!("these are not in {LISTING}; run this with `-- --write` to add them:\n{added}").into());
    }
    Ok(())
}

/// What a line promises: each trait of an `impl`, and nothing of a struct's private fields.
fn facts(line: &str) -> Vec<String> {
    // The places of some separator that lie within no brackets.
    let outside = |text: &str, separator: &str| -> Vec<usize> {
        let depth = |before: &str| {
            before.matches(['<', '(']).count() + before.matches("->").count() - before.matches(['>', ')']).count()
        };
        text.match_indices(separator).map(|(at, _)| at).filter(|at| depth(&text[..*at]) == 0).collect()
    };
    let (Some(&start), Some(&end)) = (outside(line, " ").first(), outside(line, " for ").first()) else {
        let is_private = |fields: &str| line.starts_with("pub struct ") && fields.chars().all(|c| "_, )".contains(c));
        return vec![
            line.split_once('(').filter(|(_, fields)| is_private(fields)).map_or(line, |(name, _)| name).to_owned(),
        ];
    };
    let traits = &line[start + 1..end];
    let cuts = outside(traits, " + ");
    let (starts, ends) =
        ([0].into_iter().chain(cuts.iter().map(|cut| cut + 3)), cuts.iter().copied().chain([traits.len()]));
    starts.zip(ends).map(|(from, to)| format!("{} {}{}", &line[..start], &traits[from..to], &line[end..])).collect()
}

#[test]
fn a_line_promises_each_of_its_traits_and_no_private_field() {
    assert_eq!(
        facts("impl<T: A + B> C<D + E> + F for G<T>"),
        ["impl<T: A + B> C<D + E> for G<T>", "impl<T: A + B> F for G<T>"]
    );
    assert_eq!(facts("pub struct a::B(_, _)"), facts("pub struct a::B"));
    assert_ne!(facts("pub struct a::B(pub u8)"), facts("pub struct a::B"));
}

/// Has rustdoc describe the library, and returns the file.
fn rustdoc_json(root: &Path) -> Result<PathBuf> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(["rustdoc", "--quiet", "--locked", "--lib", "--", "-Zunstable-options", "--output-format=json"]);
    // `cargo run` sets these for this program. A build script under polars would take them for a change, and run again.
    for (name, _) in env::vars_os() {
        if name.to_str().is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")) {
            cargo.env_remove(name);
        }
    }
    run(cargo.current_dir(root).env("RUSTDOC", env::current_exe()?).env(AS_RUSTDOC, "1"))?;
    Ok(root.join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into())).join("doc/stillplot.json"))
}

/// rustdoc's JSON is unstable. Cargo must not see the variable that unlocks it, or it would rebuild the dependencies.
fn rustdoc() -> Result<()> {
    run(Command::new("rustdoc").args(env::args_os().skip(1)).env("RUSTC_BOOTSTRAP", "stillplot"))
}

fn run(command: &mut Command) -> Result<()> {
    let is_done = command.status()?.success();
    if is_done { Ok(()) } else { Err(format!("{} failed", command.get_program().display()).into()) }
}
