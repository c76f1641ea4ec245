//! `--result NAME=FILE`: drawing a spec from the rows that a database returned for its plan.

use std::path::{Path, PathBuf};

use clap::Args;

use super::{STANDARD_STREAM, input};
use crate::base::decode::{Decoded, decode};
use crate::base::document::json::{self, Holds};
use crate::base::document::read_bytes;
use crate::base::error::{Error, Result, suggest};
use crate::base::input_files::InputFiles;
use crate::base::limits::TABLE_BYTES;
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{QueryPlan, Results, Rows};
use crate::figure::FigureView;
use crate::jobs::input::{Input, Overrides, fields};

#[derive(Args)]
#[command(next_help_heading = "Reading the table")]
pub(super) struct ResultFiles {
    /// The rows of one query of the plan, as CSV or JSON, in place of the table; may be repeated
    #[arg(long, value_name = "NAME=FILE")]
    result: Vec<String>,
}

impl ResultFiles {
    /// The figure of `input`, from these results if there are any.
    pub(super) fn view(&self, input: Input, overrides: &Overrides) -> Result<FigureView> {
        let spec = match input {
            _ if self.result.is_empty() => return input.build(overrides),
            Input::Spec(spec) => overrides.spec(spec),
            Input::Figure(_) => return Err(Error::invalid("a Plotly figure has no plan, so it takes no --result")),
        };
        spec.strategy()?;
        let chart = spec.chart(&fields(&spec)?)?;
        let plan = chart.query_plan();
        let mut results = Results::default().with_input_files(&spec.named_files());
        for given in &self.result {
            let (name, path) = given.split_once('=').unwrap_or((QueryPlan::MAIN, given));
            let query = plan.get(name).ok_or_else(|| {
                let help = suggest(name, "Queries", plan.iter().map(|(name, _)| name));
                Error::invalid(format!("the plan has no query `{name}`")).with_key("--result").with_help(help)
            })?;
            if results.rows(name).is_ok() {
                return Err(Error::invalid(format!("the results of `{name}` are given twice")).with_key("--result"));
            }
            let located = |error: Error| error.in_file(PathBuf::from(path));
            let (rows, guess) = rows(Path::new(path)).map_err(located)?;
            let file = if path == STANDARD_STREAM { InputFiles::of_stdin() } else { InputFiles::of(Path::new(path)) };
            results = results
                .with_input_files(&file)
                .with_warnings(guess)
                .with(name, rows.conformed(query).map_err(located)?);
        }
        if let Some((name, _)) = plan.iter().find(|(name, _)| results.rows(name).is_err()) {
            return Err(Error::invalid(format!("the plan also needs the results of the query `{name}`"))
                .with_help(format!("add --result {name}=FILE")));
        }
        overrides.chart_view(&spec, &chart, &results.with_suspected_totals(plan))
    }
}

/// The rows, and a warning if their encoding is a guess.
fn rows(path: &Path) -> Result<(Rows, Option<Warning>)> {
    let bytes = if path == STANDARD_STREAM { input::stdin() } else { read_bytes(path, TABLE_BYTES) }?;
    let Decoded { text, guess } = decode(&bytes, None)?;
    let json = json::strict(&text, Holds::Rows);
    let mut signs = json.chars().filter(|sign| !sign.is_whitespace());
    let rows = match (signs.next(), signs.next()) {
        (Some('['), Some('{' | ']')) => Rows::from_json(&text),
        (Some('{'), Some('"')) => {
            let lines = serde_json::Deserializer::from_str(&json).into_iter::<serde_json::Value>();
            Rows::from_json_value(&lines.collect::<Result<_, _>>().map_err(|cause| json::error(&json, &cause))?)
        }
        _ => Rows::from_csv(&text),
    };
    let warning = guess.map(|encoding| {
        let message = format!("{} is not in UTF-8, and is read as {encoding}; save it as UTF-8", path.display());
        Warning::new(WarningKind::Data, message)
    });
    Ok((rows?, warning))
}
