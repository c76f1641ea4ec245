//! Reading an INPUT, and the options that change what it says.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;

use super::{Failure, STANDARD_STREAM, console, hints};
use crate::base::error::{Error, Result};
use crate::base::input_files::InputFiles;
use crate::figure::FigureView;
use crate::jobs::batch::job::documents_in;
use crate::jobs::input::{Input, Overrides, RawInput};
use crate::jobs::report::ReportSpec;
use crate::locale::Locale;
use crate::theme::Theme;

/// As much as a file may hold.
const MOST_STDIN_BYTES: u64 = 1 << 30;

#[derive(Args)]
#[command(next_help_heading = "Look and language")]
pub(super) struct StyleOptions {
    /// light, dark, print, or a theme file
    #[arg(long, value_name = "NAME|FILE")]
    theme: Option<String>,
    /// The readers' language, such as fr or pt-BR
    #[arg(long, value_name = "TAG", value_parser = Locale::new)]
    locale: Option<Locale>,
    /// A gettext .po or .mo file that overrides the wording
    #[arg(long, value_name = "FILE")]
    catalog: Option<PathBuf>,
}

/// The options of every command that takes specs and figures.
#[derive(Args)]
pub(super) struct InputOptions {
    #[command(flatten)]
    table: super::table_options::TableOptions,
    #[command(flatten)]
    rows: super::spec_flags::RowFlags,
    #[command(flatten)]
    style: StyleOptions,
    /// Rewrite a Plotly figure until its text is legible, as every chart is
    #[arg(long, help_heading = "Look and language")]
    fit: bool,
}

impl StyleOptions {
    pub(super) fn overrides(&self) -> Result<Overrides> {
        Ok(Overrides {
            keys: Vec::new(),
            theme: self.theme.as_deref().map(Theme::load).transpose()?,
            locale: self.locale.clone(),
            catalog: self.catalog.clone(),
            fit: false,
        })
    }
}

impl InputOptions {
    pub(super) fn overrides(&self) -> Result<Overrides, Failure> {
        let keys = [self.table.keys(), self.rows.keys().map_err(Failure::Usage)?].concat();
        Ok(Overrides { keys, fit: self.fit, ..self.style.overrides()? })
    }
}

/// The inputs, with each folder's specs and figures in its place, as a batch finds them.
pub(super) fn files(inputs: &[PathBuf], with_reports: bool) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for input in inputs {
        if !input.is_dir() {
            files.push(input.clone());
            continue;
        }
        let known = files.len();
        for path in documents_in(input)?.iter().map(|name| input.join(&**name)) {
            // One that can't be parsed fails when it is drawn.
            if RawInput::read(&path).is_ok_and(|raw| !(raw.is_chart() || (with_reports && raw.is_report()))) {
                console::note(format_args!("skipped {}: neither a spec nor a Plotly figure", path.display()));
            } else {
                files.push(path);
            }
        }
        if files.len() == known {
            return Err(Error::invalid("the folder holds neither a spec nor a Plotly figure").in_file(input));
        }
    }
    Ok(files)
}

/// A spec or a Plotly figure from a file, or from stdin for `-`.
pub(super) fn read(path: &Path) -> Result<Input> {
    if hints::is_table(path) {
        let error = Error::invalid("this is a table, and neither a spec nor a Plotly figure");
        return Err(error.in_file(path).with_help(hints::table_help(path)));
    }
    if path == STANDARD_STREAM {
        Ok(Input::from_bytes(&stdin()?)?.read_from(&InputFiles::of_stdin()))
    } else {
        Input::from_file(path)
    }
}

/// A chart or a report.
pub(super) enum Given {
    Chart(Input),
    Report(Box<ReportSpec>),
}

/// As [`read`], and a report file too.
pub(super) fn read_any(path: &Path) -> Result<Given> {
    if hints::is_table(path) {
        return read(path).map(Given::Chart);
    }
    let (raw, folder, files) = match path == STANDARD_STREAM {
        true => (RawInput::from_bytes(&stdin()?, None, None)?, Path::new(""), InputFiles::of_stdin()),
        false => (RawInput::read(path)?, path.parent().unwrap_or(Path::new("")), InputFiles::default()),
    };
    // A report file whose `blocks` is missing or misspelt is told so.
    let has = |key: &str| raw.document.value.get(key).is_some();
    if raw.is_report() || (!has("strategy") && !has("layout") && ["block", "mail", "footer"].into_iter().any(has)) {
        let mut spec = ReportSpec::from_document(raw.document, folder)?;
        spec.0.input_files.add(&files);
        return Ok(Given::Report(Box::new(spec)));
    }
    Ok(Given::Chart(raw.into_input(folder)?.read_from(&files)))
}

pub(super) fn view(path: &Path, overrides: &Overrides) -> Result<FigureView> {
    read(path)?.build(overrides)
}

pub(super) fn stdin() -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = std::io::stdin().lock().take(MOST_STDIN_BYTES + 1).read_to_end(&mut bytes);
    if read.map_err(|cause| Error::io("read", Path::new("standard input"), &cause))? as u64 > MOST_STDIN_BYTES {
        return Err(Error::limit("standard input holds more than 1 GiB").with_help("save it as a file"));
    }
    Ok(bytes)
}
