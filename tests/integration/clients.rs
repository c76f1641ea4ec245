//! Runs the programs in `tests/frozen/clients/`, which use the API as each release had it.
//!
//! They are never edited. If one no longer compiles or passes, the library has broken its promise: mend the library.

// Later tools may want them written otherwise.
#![allow(warnings, clippy::all)]

#[rustfmt::skip]
#[path = "../frozen/clients/batch_and_golden.rs"]
mod batch_and_golden;
#[rustfmt::skip]
#[path = "../frozen/clients/own_strategy.rs"]
mod own_strategy;
#[rustfmt::skip]
#[path = "../frozen/clients/plotly_figure.rs"]
mod plotly_figure;
#[rustfmt::skip]
#[path = "../frozen/clients/statements.rs"]
mod statements;
#[rustfmt::skip]
#[path = "../frozen/clients/weekly_mail.rs"]
mod weekly_mail;
