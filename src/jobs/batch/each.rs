//! One chart or report for each value of a field, from grouped queries that run once.

use std::sync::Arc;

use super::caches::{Caches, Prepared};
use super::job::Subject;
use super::names;
use super::outcome::Share;
use crate::base::error::{Error, Result};
use crate::data::query::{Field, Results, Value};
use crate::figure::FigureView;
use crate::jobs::input::Input;
use crate::jobs::report::ReportResults;

/// The chart or the report of one value.
pub(super) struct Part {
    pub name: String,
    pub share: Share,
    pub content: Content,
}

pub(super) enum Content {
    Chart(Box<Results>, Arc<Whole>),
    Report(ReportResults),
}

/// What the charts of all the values share.
pub(super) struct Whole {
    prepared: Prepared,
    field: Field,
}

/// In the order of their values.
pub(super) fn split(name: &str, subject: Subject, field: &str, caches: &Caches<'_>) -> Result<Vec<Part>> {
    let parts = match subject {
        Subject::Chart(input) => charts(input, field, caches)?,
        Subject::Report(spec) => {
            let part =
                |results: ReportResults| (results.value().cloned().unwrap_or(Value::Null), Content::Report(results));
            caches.report_results(&spec, Some(field))?.into_iter().map(part).collect()
        }
    };
    let values: Vec<_> = parts.iter().map(|(value, _)| (!value.is_null()).then(|| value.to_string())).collect();
    let count = parts.len();
    let part = |(index, ((value, content), ending))| Part {
        name: format!("{name}-{ending}"),
        share: Share { value, index, count },
        content,
    };
    Ok(parts.into_iter().zip(names::of_values(&values)).enumerate().map(part).collect())
}

fn charts(input: Input, field: &str, caches: &Caches<'_>) -> Result<Vec<(Value, Content)>> {
    let Input::Spec(spec) = input else {
        return Err(Error::invalid(format!("a Plotly figure has no table, so it can't be drawn for each `{field}`"))
            .with_help("draw it in a batch of its own"));
    };
    let find = |prepared: &Prepared| prepared.fields.get(field).cloned().map_err(|error| error.with_key("each"));
    let (prepared, results) = caches.query(spec, |prepared| prepared.chart.query_plan().for_each(&find(prepared)?))?;
    let field = find(&prepared)?;
    let parts = results.split(prepared.chart.query_plan(), &field)?;
    if parts.is_empty() {
        return Err(Error::data(format!("there are no rows, and so no value of `{}` to draw", field.name()))
            .with_help("check the table and the filter"));
    }
    let whole = Arc::new(Whole { prepared, field });
    Ok(parts.into_iter().map(|(value, results)| (value, Content::Chart(Box::new(results), whole.clone()))).collect())
}

impl Whole {
    pub(super) fn view(&self, results: &Results, value: &Value) -> Result<FigureView> {
        let Prepared { spec, chart, locale, theme, .. } = &self.prepared;
        spec.build_for_value(chart, results, (&self.field, value), locale, theme)
    }
}
