//! What a strategy draws with: the results, the colour rules, the language and the theme.

use std::cell::{Cell, RefCell, RefMut};
use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::categories::check_count;
use super::hints::{Hints, Targets};
use super::style::Extent;
use super::{Categories, ColorRule, Entry};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::limits::CHART_SERIES;
use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::data::query::{Condition, Field, QueryPlan, Results, Rows};
use crate::figure::readout::Readout;
use crate::figure::summary::Unranked;
use crate::figure::{DataSummary, Datum, Dimension, Figure, escape};
use crate::locale::Locale;
use crate::theme::{Style, Theme};

/// About the size of the plot on a canvas of the usual size, in pixels.
pub(super) const USUAL_PLOT: (f64, f64) = (580.0, 350.0);

/// The inputs of one figure, and the pieces that give every chart the same look.
#[derive(Debug)]
pub struct Plot<'a> {
    results: &'a Results,
    /// The results of all panels together.
    pub(super) all_results: &'a Results,
    pub(super) rules: &'a [ColorRule],
    pub(super) locale: &'a Locale,
    pub(super) theme: &'a Theme,
    pub(super) style: &'a Style,
    scratch: &'a Scratch,
    /// For one panel of several: the main rows of all of them, and the indices of its own.
    panel: Option<(&'a Rows, Vec<usize>)>,
}

/// What is gathered while one figure is made, from all its panels.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    value_format: Option<String>,
    /// The field that has a panel for each of its values.
    facet: Option<Field>,
    pub(super) as_of: Option<NaiveDate>,
    /// What the rows were filtered by.
    pub(super) conditions: Vec<Condition>,
    /// The subtitle of a chart that is given none.
    pub(super) remark: RefCell<Option<String>>,
    pub(super) data_summary: RefCell<Option<DataSummary>>,
    pub(super) readout: RefCell<Option<Readout>>,
    pub(super) unranked: RefCell<Unranked>,
    pub(super) category_colors: Option<std::sync::Arc<super::CategoryColors>>,
    warnings: Warnings,
    hints: RefCell<Hints>,
    room: Cell<Option<(f64, f64)>>,
    extents: RefCell<BTreeMap<String, Extent>>,
    /// The label of each category that has other names, by those names.
    labels: RefCell<BTreeMap<String, String>>,
}

impl Scratch {
    pub(super) fn new(results: &Results, value_format: Option<String>, facet: Option<Field>) -> Self {
        let scratch = Self { value_format, facet, ..Self::default() };
        scratch.warnings.extend(results.warnings().iter().cloned());
        scratch
    }

    pub(super) fn into_warnings(self) -> Vec<Warning> {
        self.warnings.into_vec()
    }
}

impl<'a> Plot<'a> {
    pub(super) fn new(
        results: &'a Results,
        rules: &'a [ColorRule],
        locale: &'a Locale,
        theme: &'a Theme,
        scratch: &'a Scratch,
    ) -> Result<Self> {
        Ok(Self { results, all_results: results, rules, locale, theme, style: theme.style()?, scratch, panel: None })
    }

    /// The plot of one panel, whose `results` hold these of the main `rows`.
    pub(super) fn panel(&self, results: &'a Results, rows: Vec<usize>) -> Result<Self> {
        Ok(Self { results, panel: Some((self.rows()?, rows)), ..*self })
    }

    /// Works out a value that is not shown, and so is nothing to warn of.
    pub(super) fn quietly<T>(&self, work: impl FnOnce(&Plot<'_>) -> T) -> T {
        work(&Plot { scratch: &Scratch::default(), panel: None, ..*self })
    }

    /// The results of every query.
    pub fn results(&self) -> &'a Results {
        self.results
    }

    /// The rows of the query `main`.
    pub fn rows(&self) -> Result<&'a Rows> {
        self.results.rows(QueryPlan::MAIN)
    }

    /// The main rows of all panels.
    pub(super) fn all_rows(&self) -> Result<&'a Rows> {
        self.panel.as_ref().map_or_else(|| self.rows(), |(all, _)| Ok(*all))
    }

    /// About the width and height of the plot or of one panel, in pixels, on a canvas of the usual size.
    pub(super) fn room(&self) -> (f64, f64) {
        self.scratch.room.get().unwrap_or(USUAL_PLOT)
    }

    pub(super) fn set_room(&self, room: (f64, f64)) {
        self.scratch.room.set(Some(room));
    }

    pub(super) fn hints(&self) -> RefMut<'a, Hints> {
        self.scratch.hints.borrow_mut()
    }

    /// Says which way the value axis runs. By default it is vertical, unless a trace is horizontal.
    pub fn set_value_direction(&self, dimension: Dimension) {
        self.hints().values = Some(dimension);
    }

    /// Keeps guides from widening an axis at its lower end, its upper end or both.
    pub fn pin(&self, dimension: Dimension, ends: [bool; 2]) {
        for (is_pinned, end) in self.hints().pinned[dimension as usize].iter_mut().zip(ends) {
            *is_pinned |= end;
        }
    }

    /// For an axis whose own numbers or dates are not those that a spec writes, such as one of percent. `reader` gives
    /// the place of a spec's value, and the number or the time that a label writes for it.
    pub fn read_places(&self, dimension: Dimension, reader: impl Fn(&Datum) -> Option<(f64, f64)> + 'static) {
        self.hints().readers[dimension as usize] = Some(Box::new(reader));
    }

    /// Has notes find `targets` in the finished `figure`, whose traces are outlines, bins or spans and so not its data.
    pub fn point_at(&self, figure: &Figure, targets: impl FnOnce() -> Targets) {
        if self.hints().has_guides && !figure.data.is_empty() {
            let targets = targets();
            self.hints().targets.push(targets);
        }
    }

    /// The field whose values each get a panel, if the chart has panels.
    pub fn facet(&self) -> Option<&'a Field> {
        self.scratch.facet.as_ref()
    }

    /// Gives the alt text and the CSV of all panels, where they can't be read from the traces. Call it in
    /// [`Strategy::finish`](super::Strategy::finish).
    pub fn set_data_summary(&self, data_summary: DataSummary) {
        self.scratch.data_summary.replace(Some(data_summary));
    }

    /// The day that the chart is made for.
    pub(super) fn as_of(&self) -> Option<NaiveDate> {
        self.scratch.as_of
    }

    pub(super) fn conditions(&self) -> &'a [Condition] {
        &self.scratch.conditions
    }

    /// Tells the readers what a mark's look means, in place of a subtitle.
    pub(super) fn remark(&self, text: String) {
        self.scratch.remark.replace(Some(text));
    }

    /// Gives the words of a key figure or a table, which fit sets in the place of its trace.
    pub(super) fn set_readout(&self, readout: Readout) {
        self.scratch.readout.replace(Some(readout));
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
        self.push_warning(Warning::new(WarningKind::Data, message));
    }

    /// As [`Plot::warn`], about the option `key`.
    pub fn warn_at(&self, key: &str, message: impl Into<String>) {
        self.push_warning(Warning::new(WarningKind::Data, message).with_key(key));
    }

    pub(super) fn push_warning(&self, warning: Warning) {
        self.scratch.warnings.push(warning);
    }

    /// The categories that `fields` make in the main rows, in reading order. A panel has those of all panels.
    pub fn categories(&self, fields: &[Field]) -> Result<Categories> {
        self.unlimited_categories(fields)?.limited(fields)
    }

    /// As [`Plot::categories`], for the series of a legend. With no field, all rows are in one series.
    pub fn series(&self, field: Option<&Field>) -> Result<Categories> {
        let fields = field.map(std::slice::from_ref).unwrap_or_default();
        let series = self.categories(fields)?;
        self.check_series(&series, fields)?;
        Ok(series)
    }

    pub(super) fn check_series(&self, series: &Categories, fields: &[Field]) -> Result<()> {
        check_count(series.len(), CHART_SERIES, "series", fields)?;
        self.remember(&series.entries);
        Ok(())
    }

    /// Keeps alt text from ranking the "Others" among these series.
    pub(super) fn unrank_series(&self, entries: &[Entry]) {
        self.scratch.unranked.borrow_mut().series.extend(others(entries));
    }

    /// As [`Plot::unrank_series`], for bars, slices or steps.
    pub(super) fn unrank_marks(&self, entries: &[Entry]) {
        self.scratch.unranked.borrow_mut().marks.extend(others(entries));
    }

    pub(super) fn unlimited_categories(&self, fields: &[Field]) -> Result<Categories> {
        let Some((all, own)) = &self.panel else { return Categories::unlimited(self.rows()?, fields, self.locale) };
        let Categories { entries, of_row } = Categories::unlimited(all, fields, self.locale)?;
        Ok(Categories { entries, of_row: own.iter().map(|row| of_row[*row]).collect() })
    }

    /// `extent`, widened to those that the other panels have given under the same name.
    pub(super) fn shared(&self, name: &str, extent: Extent) -> Extent {
        if self.panel.is_none() {
            return extent;
        }
        let mut extents = self.scratch.extents.borrow_mut();
        let all = extents.entry(name.to_owned()).or_insert(extent);
        *all = all.including(extent.low).including(extent.high);
        *all
    }

    /// The least and the greatest of `values`, and of those that the other panels give under the same `name`. Each
    /// panel is drawn twice, and the second time this is the same in all of them.
    pub fn shared_range(&self, name: &str, values: impl IntoIterator<Item = f64>) -> [f64; 2] {
        let Extent { low, high } = self.shared(name, Extent::of(values));
        [low, high]
    }

    /// Notes the other names of `entries`, so that a spec can point at July in any language.
    pub(super) fn remember(&self, entries: &[Entry]) {
        let names =
            entries.iter().flat_map(|entry| entry.aliases.iter().map(|alias| (alias.clone(), entry.label.clone())));
        self.scratch.labels.borrow_mut().extend(names);
    }

    pub(super) fn label_of(&self, other_name: &str) -> Option<String> {
        self.scratch.labels.borrow().get(other_name).cloned()
    }

    pub(super) fn value_format(&self) -> Option<&str> {
        self.scratch.value_format.as_deref()
    }

    /// Whether the first aggregation of the main query has a value anywhere.
    pub(super) fn has_values(&self, plan: &QueryPlan) -> Result<bool> {
        let rows = self.rows()?;
        Ok(match plan.get(QueryPlan::MAIN).and_then(|query| query.lead()) {
            Some(name) => rows.column(name)?.iter().any(|value| !value.is_null()),
            None => !rows.is_empty(),
        })
    }

    /// The colour that the option `key` names, if it is given.
    pub(super) fn named_color(&self, name: Option<&String>, key: &str) -> Result<Option<Color>> {
        name.map(|name| self.theme.color(name)).transpose().map_err(|error| error.with_key(key))
    }

    /// The `color` of the guide at `key`, or else that of quiet text.
    pub(super) fn guide_color(&self, name: Option<&String>, key: &str) -> Result<Color> {
        Ok(self.named_color(name, &format!("{key}.color"))?.unwrap_or(self.style.muted_text))
    }

    /// A colour for each entry: the theme's primary colour, painted over by the chart's rules.
    /// The mean selectors compare with `mean`.
    pub fn colors(&self, entries: &[Entry], mean: Option<f64>) -> Result<Vec<Color>> {
        Ok(self.paints(entries, mean)?.into_iter().map(|paint| paint.color).collect())
    }

    /// As [`Plot::colors`], but without rules each entry has a colour of its own.
    pub fn series_colors(&self, entries: &[Entry]) -> Result<Vec<Color>> {
        if !self.rules.is_empty() {
            return self.colors(entries, None);
        }
        let places = self.places_in_report(entries).unwrap_or_else(|| (0..entries.len()).collect());
        let palette = self.style.series_colors(places.iter().max().map_or(0, |last| last + 1));
        let color = |(entry, place): (&Entry, usize)| {
            if entry.is_others { Some(self.others_color()) } else { palette.get(place).copied() }
        };
        Ok(entries.iter().zip(places).filter_map(color).collect())
    }

    /// Where the entries are in the palette, if they are categories of a report, which keep one colour throughout.
    pub(super) fn places_in_report(&self, entries: &[Entry]) -> Option<Vec<usize>> {
        self.scratch.category_colors.as_ref()?.places(entries, self.all_rows().ok()?)
    }

    /// A grey that stays behind the palette's colours, and still shows as a line.
    pub(super) fn others_color(&self) -> Color {
        const FADE: f64 = 0.66;
        let [red, green, blue] = self.style.text.mix(self.backdrop(), FADE).channels().map(u16::from);
        let level = ((red + green + blue) / 3) as u8;
        Color::rgb(level, level, level)
    }
}

fn others(entries: &[Entry]) -> impl Iterator<Item = String> {
    entries.iter().filter(|entry| entry.is_others).map(|entry| escape(entry.label()))
}
