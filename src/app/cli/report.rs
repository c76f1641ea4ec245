//! `stillplot report`

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::choices::parsed;
use super::input::{self, InputOptions};
use super::options::DrawOptions;
use super::{Failure, Outcome, console, outputs};
use crate::Renderer;
use crate::base::error::{Error, Result};
use crate::base::warning::{Warning, Warnings};
use crate::jobs::report::{self, Envelope, Mailbox, Paper};

#[derive(Args)]
pub(super) struct Report {
    /// Specs or Plotly figures, or folders of them, in the order of the report
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// A file to write: .pdf, .html or .eml; - is stdout. May be repeated
    #[arg(short, long, value_name = "FILE", required = true)]
    output: Vec<PathBuf>,
    /// The format of stdout, and of a file whose name says none
    #[arg(long)]
    format: Option<Kind>,
    /// The title [default: made of the first output's name]
    #[arg(long)]
    title: Option<String>,
    /// A line or a paragraph under the title
    #[arg(long, value_name = "TEXT")]
    subtitle: Option<String>,
    /// The size of the PDF's pages
    #[arg(long, value_parser = parsed::<Paper>(&["a4", "letter"]), default_value = "a4")]
    paper: Paper,
    /// The mail's sender: ada@example.com, or "Ada <ada@example.com>"
    #[arg(long, value_name = "ADDRESS", value_parser = str::parse::<Mailbox>)]
    from: Option<Mailbox>,
    /// A recipient of the mail, or several between commas; may be repeated
    #[arg(long, value_name = "ADDRESS", value_parser = Mailbox::list)]
    to: Vec<Recipients>,
    /// The mail's subject [default: the title]
    #[arg(long, value_name = "TEXT")]
    subject: Option<String>,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    draw: DrawOptions,
}

/// One value of `--to`. Under its own name, clap would take the list for the values of one flag.
type Recipients = Vec<Mailbox>;

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Pdf,
    #[value(alias = "htm")]
    Html,
    Eml,
}

impl Report {
    pub(super) fn run(mut self) -> Outcome {
        self.inputs = input::files(&self.inputs)?;
        outputs::check(self.output.iter().map(PathBuf::as_path), &self.inputs.iter().collect())?;
        let kinds = self.output.iter().map(|path| self.kind_of(path)).collect::<Result<Vec<_>>>();
        let kinds = kinds.map_err(Failure::Usage)?;
        let (overrides, renderer) = (self.input.overrides()?, self.draw.renderer()?);
        let title = self.title.clone().unwrap_or_else(|| title_from(&self.output[0]));
        let mut report = self.subtitle.iter().fold(report::Report::new(title), |report, text| report.subtitle(text));
        for path in &self.inputs {
            report = report.chart_from(path, input::view(path, &overrides).map_err(|error| error.in_file(path))?);
        }
        let (report, warnings) = (report.paper(self.paper), Warnings::default());
        let mut made = Vec::new();
        for (path, kind) in self.output.iter().zip(kinds) {
            let (bytes, raised) = self.make(kind, &report, &renderer)?;
            warnings.extend(raised);
            made.push((path.clone(), bytes));
        }
        console::warnings(&warnings.into_vec());
        outputs::write(&made, &report.input_files().and(renderer.input_files()))
    }

    fn kind_of(&self, path: &Path) -> Result<Kind> {
        let named = path.extension().and_then(|extension| Kind::from_str(&extension.to_string_lossy(), true).ok());
        named.or(self.format).ok_or_else(|| {
            Error::invalid(format!("the name {} says no format of report", path.display()))
                .with_help("end it in .pdf, .html or .eml, or give --format")
        })
    }

    fn make(&self, kind: Kind, report: &report::Report, renderer: &Renderer) -> Result<(Vec<u8>, Vec<Warning>)> {
        let file = match kind {
            Kind::Pdf => report.to_pdf(renderer)?,
            Kind::Html => report.to_html(renderer)?,
            Kind::Eml => {
                let mut email = report.to_email(renderer)?;
                email.subject = self.subject.clone().unwrap_or(email.subject);
                let envelope = self.from.iter().cloned().fold(Envelope::new(), Envelope::from);
                return Ok((email.to_eml(&self.to.concat().into_iter().fold(envelope, Envelope::to)), email.warnings));
            }
        };
        Ok((file.bytes, file.warnings))
    }
}

/// "Weekly sales" for `out/weekly_sales.pdf`.
fn title_from(output: &Path) -> String {
    let stem = output.file_stem().filter(|_| output.extension().is_some()).unwrap_or("report".as_ref());
    let words = stem.to_string_lossy().replace('_', " ");
    // The hyphens of a date stay.
    let words = if words.contains(|c: char| c.is_ascii_digit()) { words } else { words.replace('-', " ") };
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
