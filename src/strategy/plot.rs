//! What a strategy draws with: the results, the colour rules, the language and the theme.

use super::{Categories, ColorRule, Entry};
use crate::color::Color;
use crate::error::Result;
use crate::locale::Locale;
use crate::query::{Field, QueryPlan, Results, Rows};
use crate::theme::{Style, Theme};
use crate::warning::{Warning, WarningKind, Warnings};

/// The inputs of one figure, and the pieces that give every chart the same look.
#[derive(Debug)]
pub struct Plot<'a> {
    results: &'a Results,
    pub(super) rules: &'a [ColorRule],
    pub(super) locale: &'a Locale,
    pub(super) theme: &'a Theme,
    pub(super) style: &'a Style,
    warnings: Warnings,
}

impl<'a> Plot<'a> {
    pub(super) fn new(
        results: &'a Results,
        rules: &'a [ColorRule],
        locale: &'a Locale,
        theme: &'a Theme,
    ) -> Result<Self> {
        let warnings = Warnings::default();
        warnings.extend(results.warnings().iter().cloned());
        Ok(Self { results, rules, locale, theme, style: theme.style()?, warnings })
    }

    /// The results of every query.
    pub fn results(&self) -> &'a Results {
        self.results
    }

    /// The rows of the query `main`.
    pub fn rows(&self) -> Result<&'a Rows> {
        self.results.rows(QueryPlan::MAIN)
    }

    /// The readers' language.
    pub fn locale(&self) -> &'a Locale {
        self.locale
    }

    /// The theme.
    pub fn theme(&self) -> &'a Theme {
        self.theme
    }

    /// Says that the picture leaves something out or may mislead.
    pub fn warn(&self, message: impl Into<String>) {
        self.warnings.push(Warning::new(WarningKind::Data, message));
    }

    pub(super) fn push_warning(&self, warning: Warning) {
        self.warnings.push(warning);
    }

    /// The categories that `fields` make in the main rows, in reading order.
    pub fn categories(&self, fields: &[Field]) -> Result<Categories> {
        Categories::new(self.rows()?, fields, self.locale)
    }

    /// A colour for each entry: the theme's primary colour, painted over by the chart's rules.
    /// The mean selectors compare with `mean`.
    pub fn colors(&self, entries: &[Entry], mean: Option<f64>) -> Result<Vec<Color>> {
        Ok(self.paints(entries, mean)?.into_iter().map(|paint| paint.color).collect())
    }

    /// As [`Plot::colors`], but without rules each entry has a colour of its own.
    pub fn series_colors(&self, entries: &[Entry]) -> Result<Vec<Color>> {
        if self.rules.is_empty() { Ok(self.style.series_colors(entries.len())) } else { self.colors(entries, None) }
    }

    pub(super) fn into_warnings(self) -> Vec<Warning> {
        self.warnings.into_vec()
    }
}
