//! The command line. Results go to stdout or files; warnings, errors and progress go to stderr.

mod batch;
mod chart;
mod choices;
mod console;
mod describe;
mod golden;
mod hints;
mod input;
mod inspect;
mod manual;
mod options;
mod outputs;
mod render;
mod report;
mod results;
#[cfg(feature = "serve")]
mod serve;
mod spec_flags;
mod table_options;
mod theme;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::base::error::Error;
use crate::strategy::Strategies;

/// The file name that stands for stdin or stdout.
const STANDARD_STREAM: &str = "-";

const EXAMPLES: &str = "Examples:
  stillplot fields sales.xlsx
  stillplot bar sales.csv --category region --value sum:revenue -o chart.png
  stillplot render chart.toml -o chart.svg -o chart.pdf
  stillplot render figure.json -o figure.png";

#[derive(Parser)]
#[command(name = "stillplot", version, about, after_help = EXAMPLES)]
#[command(arg_required_else_help = true, max_term_width = 120)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Draw a spec or a Plotly figure
    Render(render::Render),
    /// Draw many specs and figures into a folder, on all cores
    Batch(batch::Batch),
    /// Put charts under a title, as a PDF, a web page or a mail
    Report(report::Report),
    /// Test that charts still look as they did
    #[command(subcommand)]
    Golden(golden::Golden),
    /// Build charts in a web page, and render over HTTP
    #[cfg(feature = "serve")]
    Serve(serve::Serve),
    /// Show the queries that a spec needs
    Plan(inspect::Plan),
    /// List a table's fields, with their types and the roles they can play
    Fields(inspect::ListFields),
    /// List the strategies, or what one of them takes
    Describe(describe::Describe),
    /// Write the JSON Schema of specs and report files, for editors
    Schema,
    /// Show a theme's colours, style sheet or swatches
    #[command(subcommand)]
    Theme(theme::ThemeCommand),
    /// Write a shell's completions
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Write the manual page
    Man {
        /// The command whose page to write, such as bar or golden check [default: the list of all]
        command: Vec<String>,
    },
}

/// Why a command stopped.
enum Failure {
    /// The call itself is wrong.
    Usage(Error),
    /// The work could not be done.
    Job(Error),
}

type Outcome = Result<(), Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Job(error)
    }
}

/// Runs the command that the process was called with.
pub fn main() -> ExitCode {
    ExitCode::from(main_with(std::env::args_os().collect()))
}

/// Runs the command in a process that Python started, and gives the exit status. `arguments` start with its name.
pub fn main_with(arguments: Vec<OsString>) -> u8 {
    // With a handler, a write past `ulimit -f` fails as any other does. Without one it kills the process.
    #[cfg(unix)]
    signal_hook::flag::register(
        signal_hook::consts::SIGXFSZ,
        std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false)),
    )
    .ok();
    let outcome = run(arguments);
    // Only Rust's own `main` does this at exit.
    std::io::stdout().flush().ok();
    let (error, code) = match outcome {
        Ok(()) => return 0,
        Err(Failure::Job(error)) => (error, 1),
        Err(Failure::Usage(error)) => (error, 2),
    };
    console::error(&error);
    code
}

fn run(arguments: Vec<OsString>) -> Outcome {
    let strategies = Strategies::default();
    let words: Vec<_> = arguments.iter().skip(1).take(2).cloned().collect();
    let is_called = |name: &str| words.iter().any(|word| word.to_string_lossy().replace('-', "_") == name);
    let first = words.first().map(|word| word.to_string_lossy().replace('-', "_")).unwrap_or_default();
    let called = strategies.get(&first).ok();
    let matches = command_line(&strategies, is_called)
        .try_get_matches_from(chart::with_switches_joined(arguments.into_iter(), called))
        .map_err(|error| Failure::Usage(hints::for_call(&error, called).unwrap_or_else(|| error.exit())))?;
    if let Some((name, matches)) = matches.subcommand()
        && let Some(strategy) = strategies.iter().find(|strategy| strategy.name() == name)
    {
        return chart::run(strategy, matches);
    }
    match Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command {
        Command::Render(command) => command.run(),
        Command::Batch(command) => command.run(),
        Command::Report(command) => command.run(),
        Command::Golden(command) => command.run(),
        #[cfg(feature = "serve")]
        Command::Serve(command) => command.run(),
        Command::Plan(command) => command.run(),
        Command::Fields(command) => command.run(),
        Command::Describe(command) => command.run(),
        Command::Schema => describe::schema(),
        Command::Theme(command) => command.run(),
        Command::Completions { shell } => manual::completions(shell, command_line(&strategies, |_| true)),
        Command::Man { command } => manual::man(&command, command_line(&strategies, |_| true)),
    }
}

/// Every command. Of the strategies, only those that `needs_flags` get theirs.
fn command_line(strategies: &Strategies, needs_flags: impl Fn(&str) -> bool) -> clap::Command {
    Cli::command().subcommands(strategies.iter().map(|strategy| {
        let command = chart::outline(strategy);
        if needs_flags(strategy.name()) { chart::with_flags(command, strategy) } else { command }
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_strategy_s_flag_clashes_with_a_shared_one() {
        command_line(&Strategies::default(), |_| true).debug_assert();
    }
}
