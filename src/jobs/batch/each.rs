//! One chart for each value of a field, from a single grouped query.

use std::sync::Arc;

use super::caches::{Caches, Prepared};
use super::names;
use super::outcome::Share;
use crate::base::error::{Error, Result};
use crate::data::query::{Field, Results};
use crate::figure::FigureView;
use crate::jobs::input::Input;

/// The chart of one value.
pub(super) struct Part {
    pub name: String,
    pub share: Share,
    results: Results,
    whole: Arc<Whole>,
}

/// What the charts of all the values share.
struct Whole {
    prepared: Prepared,
    field: Field,
}

/// The charts of `input`, in the order of their values.
pub(super) fn split(name: &str, input: Input, field: &str, caches: &Caches<'_>) -> Result<Vec<Part>> {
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
    let values: Vec<_> = parts.iter().map(|(value, _)| (!value.is_null()).then(|| value.to_string())).collect();
    let (whole, count) = (Arc::new(Whole { prepared, field }), parts.len());
    let part = |(index, ((value, results), ending))| Part {
        name: format!("{name}-{ending}"),
        share: Share { value, index, count },
        results,
        whole: whole.clone(),
    };
    Ok(parts.into_iter().zip(names::of_values(&values)).enumerate().map(part).collect())
}

impl Part {
    pub(super) fn view(self) -> Result<FigureView> {
        let Whole { prepared: Prepared { spec, chart, locale, theme, .. }, field } = &*self.whole;
        spec.build_for_value(chart, &self.results, (field, &self.share.value), locale, theme)
    }
}
