//! The wording of one chart among those for each value of a field.

use super::Spec;
use crate::base::error::Result;
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{Field, Results, Value, only_alike};
use crate::figure::FigureView;
use crate::locale::Locale;
use crate::strategy::{Chart, Entry};
use crate::theme::Theme;

/// The keys whose text may hold the value.
const TEXT_KEYS: [&str; 5] = ["title", "subtitle", "caption", "description", "alt"];
const ANY_FIELD: &str = "value";

impl Spec {
    /// As [`Spec::build_in`], for one part of [`Results::split`]. The value stands in for `{FIELD}` and `{value}` in
    /// the spec's texts, and is the subtitle of a chart that has none, unless the title has the value.
    pub fn build_for_value(
        &self,
        chart: &Chart,
        results: &Results,
        (field, value): (&Field, &Value),
        locale: &Locale,
        theme: &Theme,
    ) -> Result<FigureView> {
        let label = Entry::of_value(value, field, locale).label().to_owned();
        let name = field.name().to_owned();
        let strays = self.stray_placeholders(&name);
        // Where the title is the same for every value, something else must say whose chart this is.
        let title = self.get("title").and_then(|title| title.as_str());
        let is_named = title.is_some_and(|title| filled(title, &name, "") != title);
        let subtitle = (!is_named).then(|| label.clone());
        let fill = move |text: &mut Option<String>| *text = text.as_ref().map(|text| filled(text, &name, &label));
        let fill_alt = fill.clone();
        let chart = chart.clone().with_pre_build_callback(move |words| {
            for text in [&mut words.title, &mut words.subtitle, &mut words.caption, &mut words.description] {
                fill(text);
            }
            words.subtitle = words.subtitle.take().or_else(|| subtitle.clone());
        });
        let mut view = self.build_in(&chart, results, locale, theme)?;
        fill_alt(&mut view.alt);
        view.warnings.extend(strays);
        Ok(view)
    }

    /// A misspelt placeholder would be drawn as it is, on every chart.
    fn stray_placeholders(&self, field: &str) -> Vec<Warning> {
        let stray = |key: &str| {
            let text = filled(self.get(key)?.as_str()?, field, "");
            let mut braced = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
            let word = braced.find(|word| !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '_'))?;
            let message = format!("`{{{word}}}` is drawn as it is; only `{{{field}}}` stands for the value");
            Some(Warning::new(WarningKind::Invalid, message).with_key(key))
        };
        TEXT_KEYS.into_iter().filter_map(stray).collect()
    }
}

/// `text` with `label` for each placeholder. That may spell the field in any way that finds it.
fn filled(text: &str, field: &str, label: &str) -> String {
    let fill = |piece: &str| match piece.strip_suffix('}').and_then(|piece| piece.rsplit_once('{')) {
        Some((before, word)) if word == ANY_FIELD || only_alike(word, [field]).is_some() => format!("{before}{label}"),
        _ => piece.to_owned(),
    };
    text.split_inclusive('}').map(fill).collect()
}
