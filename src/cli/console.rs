//! The only place that prints. Unlike `println!`, nothing here panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use crate::error::{Error, Result};
use crate::warning::Warning;

/// Writes a result to stdout.
pub(super) fn write(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
    written.map_err(|cause| Error::io("write to", Path::new("standard output"), &cause))
}

pub(super) fn print(text: impl Display) -> Result<()> {
    write(format!("{}\n", text.to_string().trim_end()).as_bytes())
}

/// Says something on stderr. Control characters from users' data must not reach the terminal.
pub(super) fn note(text: impl Display) {
    let text = text.to_string().replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
    // With stderr gone there is nobody left to tell.
    let _ = writeln!(io::stderr().lock(), "{text}");
}

pub(super) fn error(error: &Error) {
    note(format_args!("error: {error}"));
}

pub(super) fn warnings(warnings: &[Warning]) {
    for warning in warnings {
        note(format_args!("warning: {warning}"));
    }
}
