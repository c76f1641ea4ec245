//! `stillplot batch`

use std::collections::HashMap;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use serde_json::{Value, json};

use super::choices::parsed;
use super::input::InputOptions;
use super::options::DrawOptions;
use super::{Failure, STANDARD_STREAM, console};
use crate::base::error::{Error, quoted};
use crate::base::warning::Warning;
use crate::graphics::output::Format;
use crate::jobs::batch::{self, Jobs, Outcome, Status, Stop, Summary};

/// A warning about a table comes with every chart of it, and is printed only so often.
const MOST_REPEATS: usize = 3;
/// The distinct warnings whose repeats are counted.
const MOST_COUNTED: usize = 1000;

#[derive(Args)]
pub(super) struct Batch {
    /// Specs and Plotly figures: files, folders of them, or .jsonl files with one a line; - is JSON Lines on stdin
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The folder for the charts, each named after its input; it is made if it is missing
    #[arg(long, value_name = "DIR")]
    out_dir: PathBuf,
    /// The format of the files; may be repeated
    #[arg(long, default_value = "png", value_delimiter = ',')]
    #[arg(value_parser = parsed::<Format>(&["png", "svg", "pdf", "jpg", "webp"]))]
    format: Vec<Format>,
    /// Draw each spec once for each value of this field; {FIELD} in its title stands for the value
    #[arg(long, value_name = "FIELD")]
    each: Option<String>,
    /// The charts to draw at a time [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Write a line of JSON for each chart to stdout, with its files, warnings and error
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    draw: DrawOptions,
}

impl Batch {
    pub(super) fn run(self) -> super::Outcome {
        let start = Instant::now();
        let mut batch = batch::Batch::new(&self.out_dir)
            .formats(self.format.iter().copied())
            .renderer(self.draw.renderer()?)
            .overrides(self.input.overrides()?);
        batch = self.each.iter().fold(batch, batch::Batch::each);
        batch = self.jobs.into_iter().fold(batch, batch::Batch::threads);
        batch.jobs_on_stdin = self.inputs.iter().any(|input| input == STANDARD_STREAM);
        let run = Run { noun: "chart", out_dir: &self.out_dir, is_json: self.json, start };
        run.to_the_end(batch, self.inputs.iter().map(jobs_of).collect())
    }
}

/// A batch as the command runs it: with progress, a line for each outcome, and an end at Ctrl-C.
pub(super) struct Run<'a> {
    /// What it makes.
    pub noun: &'static str,
    pub out_dir: &'a Path,
    pub is_json: bool,
    pub start: Instant,
}

impl Run<'_> {
    pub(super) fn to_the_end(&self, batch: batch::Batch, jobs: Vec<Jobs>) -> super::Outcome {
        let stop = Stop::default();
        let mut printer = Printer::new(jobs.iter().map(count).sum(), self.noun, self.is_json);
        #[cfg(unix)]
        stop_on_signal(stop.clone(), printer.bar.clone());
        let summary = batch.until(stop.clone()).run(Jobs::joined(jobs), |outcome| {
            printer.print(&outcome);
            if printer.stdout_error.is_some() {
                stop.request();
            }
        });
        printer.bar.finish_and_clear();
        let summary = summary?;
        if printer.unprinted > 0 {
            console::note(format_args!("{} repeated warnings are not shown; --json lists all", printer.unprinted));
        }
        if let Some(error) = printer.stdout_error {
            return Err(error.into());
        }
        if stop.is_requested() {
            // The thread that took the signal is about to end the process with it.
            loop {
                std::thread::park();
            }
        }
        console::note(self.in_words(summary));
        match summary.failed {
            0 => Ok(()),
            failed => {
                Err(Failure::Job(Error::data(format!("{failed} of {} failed", self.counted(failed + summary.drawn)))))
            }
        }
    }

    fn in_words(&self, Summary { drawn, warned, skipped, .. }: Summary) -> String {
        let seconds = self.start.elapsed().as_secs_f64();
        let mut words = format!("wrote {} to {} in {seconds:.2} s", self.counted(drawn), self.out_dir.display());
        if warned > 0 {
            words += &format!(", {warned} with warnings");
        }
        if skipped > 0 {
            words += &format!("; {skipped} skipped");
        }
        words
    }

    fn counted(&self, count: usize) -> String {
        format!("{count} {}{}", self.noun, if count == 1 { "" } else { "s" })
    }
}

fn count(jobs: &Jobs) -> Option<usize> {
    let (least, most) = jobs.size_hint();
    most.filter(|most| *most == least)
}

fn jobs_of(input: &PathBuf) -> Jobs {
    if input == STANDARD_STREAM { Jobs::from_stdin(STANDARD_STREAM) } else { Jobs::from_path(input) }
}

/// Ends the process at Ctrl-C or a kill, as soon as no file is half written.
#[cfg(unix)]
fn stop_on_signal(stop: Stop, bar: ProgressBar) {
    use signal_hook::consts::{SIGINT, SIGTERM};

    // Without the handler a chart's file is still whole or absent, but a temporary one may stay behind.
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
    std::thread::spawn(move || {
        let signal = signals.forever().next().unwrap_or(SIGTERM);
        stop.request();
        bar.finish_and_clear();
        console::note("interrupted; the files written so far are whole");
        signal_hook::low_level::emulate_default_handler(signal).ok();
        std::process::exit(128 + signal);
    });
}

/// Shows each chart's outcome as it comes.
struct Printer {
    bar: ProgressBar,
    is_json: bool,
    repeats: HashMap<Warning, usize>,
    unprinted: usize,
    stdout_error: Option<Error>,
}

impl Printer {
    /// The bar shows only on a terminal. A stream has no `total`.
    fn new(total: Option<usize>, noun: &str, is_json: bool) -> Self {
        let template = match total {
            Some(_) => format!("{{bar:40}} {{pos}}/{{len}} {noun}s, {{eta}} left"),
            None => format!("{{spinner}} {{pos}} {noun}s"),
        };
        let style = ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(total.map(|total| total as u64), ProgressDrawTarget::stderr());
        Self { bar: bar.with_style(style), is_json, repeats: HashMap::new(), unprinted: 0, stdout_error: None }
    }

    fn print(&mut self, outcome: &Outcome) {
        if let (0, count) = outcome.place() {
            self.bar.inc_length(count as u64 - 1);
        }
        self.bar.inc(1);
        if self.is_json {
            let written = self.bar.suspend(|| console::print(as_json(outcome)));
            self.stdout_error = self.stdout_error.take().or(written.err());
            return;
        }
        match outcome.status() {
            Status::Drawn { warnings, .. } => {
                for warning in warnings {
                    if self.is_news(warning) {
                        self.bar.suspend(|| console::warnings(&[warning.about(&name(outcome))]));
                    }
                }
            }
            // The error may lie in a table, or be one of many values', and then doesn't say whose it is.
            Status::Failed(error) if outcome.value().is_some() || error.file() != Some(outcome.input()) => {
                self.bar.suspend(|| console::note(format_args!("error: {}: {error}", name(outcome))));
            }
            Status::Failed(error) => self.bar.suspend(|| console::error(error)),
            Status::Skipped => self.bar.suspend(|| {
                console::note(format_args!("skipped {}: neither a spec nor a Plotly figure", name(outcome)));
            }),
        }
    }

    fn is_news(&mut self, warning: &Warning) -> bool {
        if self.repeats.len() == MOST_COUNTED {
            self.repeats.retain(|_, repeats| *repeats > MOST_REPEATS);
            if self.repeats.len() > MOST_COUNTED / 2 {
                self.repeats.clear();
            }
        }
        let repeats = self.repeats.entry(warning.clone()).or_default();
        *repeats += 1;
        self.unprinted += usize::from(*repeats > MOST_REPEATS);
        *repeats <= MOST_REPEATS
    }
}

/// ``sales.toml for `North` ``, or `jobs.jsonl:12`.
fn name(outcome: &Outcome) -> String {
    let line = outcome.line().map(|line| format!(":{line}")).unwrap_or_default();
    let value = outcome.value().map(|value| format!(" for {}", quoted(&value.to_string()))).unwrap_or_default();
    format!("{}{line}{value}", outcome.input().display())
}

fn as_json(outcome: &Outcome) -> Value {
    let mut line = json!({"input": outcome.input().to_string_lossy()});
    outcome.line().into_iter().for_each(|number| line["line"] = json!(number));
    outcome.value().into_iter().for_each(|value| line["value"] = json!(value));
    match outcome.status() {
        Status::Drawn { files, alt_text, warnings } => {
            line["status"] = json!("drawn");
            line["files"] = files.iter().map(|file| file.to_string_lossy()).collect();
            line["alt"] = json!(alt_text);
            line["warnings"] = warnings.iter().map(Warning::to_json).collect();
        }
        Status::Failed(error) => {
            line["status"] = json!("failed");
            line["error"] = error.to_json();
            line["error"]["file"] = json!(error.file().map(|file| file.to_string_lossy()));
        }
        Status::Skipped => line["status"] = json!("skipped"),
    }
    line
}
