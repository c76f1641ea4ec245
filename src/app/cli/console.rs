//! The only place that prints. Unlike `println!`, nothing here panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::warning::Warning;

/// Writes a result to stdout.
pub(super) fn write(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
    written.map_err(|cause| Error::io("write to", Path::new("standard output"), &cause))
}

pub(super) fn print(text: impl Display) -> Result<()> {
    write(format!("{}\n", text.to_string().trim_end()).as_bytes())
}

pub(super) fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(format_args!("{:#}", serde_json::json!(value)))
}

/// Rows of cells as lines of aligned columns.
pub(super) fn columns<const N: usize>(rows: impl Iterator<Item = [String; N]>) -> String {
    let rows: Vec<_> = rows.map(|row| row.map(|cell| cell.replace(char::is_control, "\u{fffd}"))).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    // Rust pads to no more than 65,535 characters, and nobody reads a column wider than this.
    let widths: [usize; N] = std::array::from_fn(|column| width(column).min(60));
    let line = |row: &[String; N]| {
        let cells: Vec<_> = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        cells.join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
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
