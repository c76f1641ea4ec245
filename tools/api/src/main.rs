//! Checks stillplot's public Rust API against `tests/frozen/api.txt`, or with `--write` rewrites that file.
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
    if write {
        fs::write(root.join(LISTING), &listing)?;
    }
    let leaks: Vec<&str> = listing.lines().filter(|line| listing::leaks(line)).collect();
    if !leaks.is_empty() {
        return Err(format!("these expose a dependency:\n{}", leaks.join("\n")).into());
    }
    let listed = fs::read_to_string(root.join(LISTING))?;
    let (before, now): (BTreeSet<&str>, BTreeSet<&str>) = (listed.lines().collect(), listing.lines().collect());
    before.difference(&now).for_each(|line| println!("- {line}"));
    now.difference(&before).for_each(|line| println!("+ {line}"));
    if before != now {
        return Err(format!("the API differs from {LISTING}. If it has only grown, run this with `-- --write`").into());
    }
    Ok(())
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
