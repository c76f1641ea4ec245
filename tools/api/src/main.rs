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

/// Has rustdoc describe the library, and returns the file. `--workspace` reuses what the other checks have built.
fn rustdoc_json(root: &Path) -> Result<PathBuf> {
    let file = env::current_exe()?.with_file_name("stillplot.json");
    // Cargo looks for HTML, which is never written, and so it documents the library afresh each time.
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(["doc", "--quiet", "--locked", "--workspace", "--no-deps", "--lib"]).current_dir(root);
    run(cargo.env("RUSTDOC", env::current_exe()?).env(AS_RUSTDOC, "1"))?;
    Ok(file)
}

/// rustdoc's JSON is unstable. Cargo must not see the variable that unlocks it, or it would rebuild the dependencies.
fn rustdoc() -> Result<()> {
    let mut arguments: Vec<_> = env::args_os().skip(1).collect();
    let Some(folder) = arguments.iter().position(|argument| argument == "-o") else {
        return run(Command::new("rustdoc").args(arguments));
    };
    arguments[folder + 1] = env::current_exe()?.with_file_name("").into();
    run(Command::new("rustdoc")
        .args(arguments)
        .args(["-Zunstable-options", "--output-format=json"])
        .env("RUSTC_BOOTSTRAP", "1"))
}

fn run(command: &mut Command) -> Result<()> {
    let is_done = command.status()?.success();
    if is_done { Ok(()) } else { Err(format!("{} failed", command.get_program().display()).into()) }
}
