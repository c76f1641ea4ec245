//! One chart for each value of a field, from a single grouped query.

use std::sync::Arc;

use super::names;
use super::outcome::Share;
use super::shelf::{Prepared, Shelf};
use crate::error::{Error, Result};
use crate::figure::FigureView;
use crate::input::Input;
use crate::query::{Field, Results};
use crate::strategy::Entry;
use crate::warning::{Warning, WarningKind};

/// The keys whose text may hold the value.
const TEXT_KEYS: [&str; 5] = ["title", "subtitle", "caption", "description", "alt"];
const ANY_FIELD: &str = "{value}";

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
    /// `{FIELD}`
    placeholder: String,
    warnings: Vec<Warning>,
}

/// The charts of `input`, in the order of their values.
pub(super) fn split(name: &str, input: Input, field: &str, shelf: &Shelf<'_>) -> Result<Vec<Part>> {
    let Input::Spec(spec) = input else {
        return Err(Error::invalid(format!("a Plotly figure has no table, so it can't be drawn for each `{field}`"))
            .with_help("draw it in a batch of its own"));
    };
    let find = |prepared: &Prepared| prepared.fields.get(field).cloned().map_err(|error| error.with_key("each"));
    let (prepared, results) = shelf.query(spec, |prepared| prepared.chart.query_plan().for_each(&find(prepared)?))?;
    let field = find(&prepared)?;
    let parts = results.split(prepared.chart.query_plan(), &field)?;
    if parts.is_empty() {
        return Err(Error::data(format!("there are no rows, and so no value of `{}` to draw", field.name()))
            .with_help("check the table and the filter"));
    }
    let values: Vec<_> = parts.iter().map(|(value, _)| (!value.is_null()).then(|| value.to_string())).collect();
    let placeholder = format!("{{{}}}", field.name());
    let warnings = results.warnings().iter().cloned().chain(stray_placeholders(&prepared, &placeholder)).collect();
    let (whole, count) = (Arc::new(Whole { prepared, field, placeholder, warnings }), parts.len());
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
        let Whole { prepared, field, placeholder, warnings } = &*self.whole;
        let label = Entry::of_value(&self.share.value, field, &prepared.locale).label().to_owned();
        // A default title is the same for every value, so something else must say whose chart this is.
        let is_untitled = ["title", "subtitle"].iter().all(|key| prepared.spec.get(key).is_none());
        let subtitle = is_untitled.then(|| label.clone());
        let placeholder = placeholder.clone();
        let fill = move |text: &mut Option<String>| {
            *text = text.as_ref().map(|text| text.replace(ANY_FIELD, &placeholder).replace(&placeholder, &label));
        };
        let fill_alt = fill.clone();
        let chart = prepared.chart.clone().with_pre_build_callback(move |words| {
            let texts = [&mut words.title, &mut words.subtitle, &mut words.caption, &mut words.description];
            texts.into_iter().for_each(&fill);
            words.subtitle = words.subtitle.take().or_else(|| subtitle.clone());
        });
        let mut view = prepared.view(&chart, &self.results.with_warnings(warnings.iter().cloned()))?;
        fill_alt(&mut view.alt);
        Ok(view)
    }
}

/// A misspelt placeholder would be drawn as it is, on every chart.
fn stray_placeholders(prepared: &Prepared, placeholder: &str) -> Vec<Warning> {
    let stray = |key: &str| {
        let text = prepared.spec.get(key)?.as_str()?.replace(placeholder, "").replace(ANY_FIELD, "");
        let mut braced = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
        let word = braced.find(|word| !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '_'))?;
        let message = format!("`{{{word}}}` is drawn as it is; only `{placeholder}` stands for the value");
        Some(Warning::new(WarningKind::Invalid, message).with_key(key))
    };
    TEXT_KEYS.into_iter().filter_map(stray).collect()
}
