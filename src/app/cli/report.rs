//! `stillplot report`

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::{ArgGroup, Args};
use serde_json::json;

use super::batch::Run;
use super::choices::parsed;
use super::input::{self, Given, InputOptions};
use super::options::DrawOptions;
use super::{Failure, Outcome, STANDARD_STREAM, console, outputs};
use crate::base::error::{Error, Result};
use crate::base::warning::Warnings;
use crate::jobs::batch::{Batch, Job, Jobs};
use crate::jobs::input::{Input, Overrides, stem};
use crate::jobs::report::{self, Mailbox, Paper, ReportFormat, ReportSpec, Sources, title_from};

#[derive(Args)]
#[command(group(ArgGroup::new("where").args(["output", "out_dir"]).required(true)))]
pub(super) struct Report {
    /// A report file; or specs, Plotly figures and folders of them, in the order of the report
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    /// A file to write: .pdf, .html or .eml; - is stdout. May be repeated
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,

    /// The folder for the reports, each named after the report file and its value; it is made if it is missing
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,

    /// The formats for --out-dir [default: pdf]; or that of stdout, and of a file whose name says none
    #[arg(long, value_delimiter = ',', value_parser = parsed::<ReportFormat>(&["pdf", "html", "eml", "htm"]))]
    format: Vec<ReportFormat>,

    /// Make a report for each value of this field; {FIELD} in a text stands for the value
    #[arg(long, value_name = "FIELD", conflicts_with = "output")]
    each: Option<String>,

    /// The reports to make at a time [default: one for each core]
    #[arg(short, long, value_name = "N", conflicts_with = "output")]
    jobs: Option<NonZero<usize>>,

    /// Write a line of JSON for each report to stdout, with its files, warnings and error
    #[arg(long, conflicts_with = "output")]
    json: bool,

    /// The title [default: the report file's, or made of the first output's name]
    #[arg(long)]
    title: Option<String>,

    /// A line or a paragraph under the title
    #[arg(long, value_name = "TEXT")]
    subtitle: Option<String>,

    /// The size of the PDF's pages [default: a4]
    #[arg(long, value_parser = parsed::<Paper>(&["a4", "letter"]))]
    paper: Option<Paper>,

    /// Which way the PDF's pages stand [default: portrait]
    #[arg(long, value_parser = ["portrait", "landscape"])]
    orientation: Option<String>,

    /// The mail's sender: ada@example.com, or "Ada <ada@example.com>"
    #[arg(long, value_name = "ADDRESS", value_parser = sender)]
    from: Option<String>,

    /// A recipient of the mail, or several between commas; may be repeated
    #[arg(long, value_name = "ADDRESS", value_parser = recipients)]
    to: Vec<String>,

    /// The mail's subject [default: the title]
    #[arg(long, value_name = "TEXT")]
    subject: Option<String>,

    #[command(flatten)]
    input: InputOptions,

    #[command(flatten)]
    draw: DrawOptions,
}

/// An address with a placeholder is checked once that is filled.
fn sender(text: &str) -> Result<String> {
    if text.contains('{') { Ok(()) } else { text.parse::<Mailbox>().map(drop) }.map(|()| text.to_owned())
}

fn recipients(text: &str) -> Result<String> {
    if text.contains('{') { Ok(()) } else { Mailbox::list(text).map(drop) }.map(|()| text.to_owned())
}

impl Report {
    pub(super) fn run(mut self) -> Outcome {
        let start = Instant::now();
        self.inputs = input::files(&self.inputs, false)?;
        outputs::check(self.output.iter().map(PathBuf::as_path), &self.inputs.iter().collect())?;
        let formats = self.output.iter().map(|path| self.format_of(path)).collect::<Result<Vec<_>>>();
        let formats = formats.map_err(Failure::Usage)?;
        let (overrides, renderer) = (self.input.overrides()?, self.draw.renderer()?);
        // One input may be a report file. It is read only once, since it may be a pipe.
        let given = match &self.inputs[..] {
            [path] => Some(input::read_any(path).map_err(|error| error.in_file(path))?),
            _ => None,
        };

        if let Some(out_dir) = &self.out_dir {
            let (name, spec) = match given {
                Some(Given::Report(spec)) if self.inputs[0] == Path::new(STANDARD_STREAM) => {
                    ("report".to_owned(), *spec)
                }
                Some(Given::Report(spec)) => (stem(&self.inputs[0]), *spec),
                _ => {
                    let blocks: Vec<_> =
                        self.inputs.iter().map(|path| json!({"chart": path.to_string_lossy()})).collect();
                    ("report".to_owned(), ReportSpec::from_value(json!({"blocks": blocks}))?)
                }
            };
            let mut batch = Batch::new(out_dir).renderer(renderer).overrides(overrides);
            if !self.format.is_empty() {
                batch = batch.report_formats(self.format.iter().copied());
            }
            batch = self.each.iter().fold(batch, Batch::each);
            batch = self.jobs.into_iter().fold(batch, Batch::threads);
            let jobs = Jobs::one(Job::report(name, self.with_flags(spec)));
            return Run { noun: "report", out_dir, is_json: self.json, start }.to_the_end(batch, vec![jobs]);
        }

        let report = match given {
            Some(Given::Report(spec)) => {
                self.with_flags(*spec).results_with(None, &overrides, &Sources::default())?[0].build()?
            }
            Some(Given::Chart(only)) => self.of_charts(Some(only), &overrides)?,
            None => self.of_charts(None, &overrides)?,
        };
        let (mut made, warnings) = (Vec::new(), Warnings::default());
        for (path, format) in self.output.iter().zip(formats) {
            let file = report.render(format, &renderer)?;
            warnings.extend(file.warnings);
            made.push((path.clone(), file.bytes));
        }
        console::warnings(&warnings.into_vec());
        outputs::write(&made, &report.input_files().and(renderer.input_files()))
    }

    fn with_flags(&self, mut spec: ReportSpec) -> ReportSpec {
        let paper = self.paper.map(|paper| if paper == Paper::Letter { "letter" } else { "a4" });
        let flags = [
            ("title", json!(self.title)),
            ("subtitle", json!(self.subtitle)),
            ("paper", json!(paper)),
            ("orientation", json!(self.orientation)),
            ("mail.from", json!(self.from)),
            ("mail.to", json!(Some(&self.to).filter(|to| !to.is_empty()))),
            ("mail.subject", json!(self.subject)),
        ];
        flags.into_iter().filter(|(_, value)| !value.is_null()).for_each(|(key, value)| spec.set(key, value));
        spec
    }

    fn of_charts(&self, mut first: Option<Input>, overrides: &Overrides) -> Result<report::Report, Failure> {
        let title = self.title.clone().unwrap_or_else(|| title_from(&self.output[0]));
        let mut envelope = report::Envelope::new();
        if let Some(from) = &self.from {
            envelope = envelope.from(from.parse().map_err(Failure::Usage)?);
        }
        for list in &self.to {
            envelope = Mailbox::list(list).map_err(Failure::Usage)?.into_iter().fold(envelope, report::Envelope::to);
        }
        let mut report = self.subtitle.iter().fold(report::Report::new(title), |report, text| report.subtitle(text));
        for path in &self.inputs {
            let view = first.take().map_or_else(|| input::view(path, overrides), |input| input.build(overrides));
            report = report.chart_from(path, view.map_err(|error| error.in_file(path))?);
        }
        let report =
            report.paper(self.paper.unwrap_or_default()).landscape(self.orientation.as_deref() == Some("landscape"));
        Ok(report.addressed(envelope, self.subject.clone()))
    }

    fn format_of(&self, path: &Path) -> Result<ReportFormat> {
        let named = path.extension().and_then(|extension| extension.to_string_lossy().parse().ok());
        match (named, &self.format[..]) {
            (Some(format), _) | (None, &[format]) => Ok(format),
            _ => Err(Error::invalid(format!("the name {} says no format of report", path.display()))
                .with_help("end it in .pdf, .html or .eml, or give one --format")),
        }
    }
}
