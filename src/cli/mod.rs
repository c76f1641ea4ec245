//! The command line. Results go to stdout or files; warnings, errors and progress go to stderr.

mod console;
mod options;
mod outputs;
mod render;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::Error;

#[derive(Parser)]
#[command(name = "stillplot", version, about, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Draw a spec or a Plotly figure
    Render(render::Render),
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
    let outcome = match Cli::parse().command {
        Command::Render(command) => command.run(),
    };
    let (error, code) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Job(error)) => (error, 1),
        Err(Failure::Usage(error)) => (error, 2),
    };
    console::error(&error);
    ExitCode::from(code)
}
