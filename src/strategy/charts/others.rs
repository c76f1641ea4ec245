//! Keeps the largest series, slices or nodes, and folds the rest into "Others".

use std::collections::{BTreeMap, BTreeSet};

use super::prelude::*;
use crate::base::sort::Sort;
use crate::data::query::Value;
use crate::strategy::categories::make_distinct;

/// The name of the query that ranks series whose value can't be made from that of their points.
const RANKS: &str = "ranks";

options! {
    /// A top N.
    pub struct Others {
        /// Keeps this many of the largest series, groups, slices, tiles, nodes or steps, and folds the rest into one.
        others_top_n: Option<usize> = Kind::Integer(1),
        /// The name of what is folded. By default, "Others" in the chart's language.
        others_category_name: Option<String> = Kind::Text,
        /// Draws what is folded. Without it, the chart is a plain top N.
        display_others: bool = Kind::Flag => true,
    }
}

/// Refuses to hide "Others" where there are none.
pub(super) fn check_display(display_others: bool, folds: bool) -> Result<()> {
    if display_others || folds {
        return Ok(());
    }
    let error = Error::invalid("`display_others` needs `others_top_n`").with_key("display_others");
    Err(error.with_help("set `others_top_n` to the count to keep"))
}

impl Others {
    pub(super) fn folds(&self) -> bool {
        self.others_top_n.is_some()
    }

    pub(super) fn check(&self) -> Result<()> {
        check_display(self.display_others, self.folds())
    }

    /// For a chart whose series are the values of the option `key`.
    pub(super) fn check_series(&self, key: &str, field: Option<&Field>) -> Result<()> {
        if self.folds() && field.is_none() {
            let error = Error::invalid(format!("`others_top_n` needs `{key}`")).with_key("others_top_n");
            return Err(error.with_help("name the field whose largest values each get a series"));
        }
        self.check()
    }

    /// Whether an entry is drawn.
    pub(super) fn shows(&self, entry: &Entry) -> bool {
        self.display_others || !entry.is_others
    }

    /// `field`, unless its values are folded before they are counted.
    pub(super) fn unless_folded<'a>(&self, field: Option<&'a Field>) -> Option<&'a Field> {
        field.filter(|_| !self.folds())
    }

    /// A plan of one query for `measure`, with what it takes to fold its rows.
    pub(super) fn plan<'a>(
        &self,
        fields: &Fields,
        by: impl IntoIterator<Item = &'a Field>,
        measure: &Measure,
    ) -> Result<QueryPlan> {
        if !self.folds() {
            return plan(fields, by, measure);
        }
        let query = Query::new(fields, names(by), measure.mergeable());
        query.map(QueryPlan::new).map_err(|error| error.below("aggregation"))
    }

    /// `plan`, with what it takes to rank the series of `field`.
    pub(super) fn with_ranks(
        &self,
        plan: QueryPlan,
        fields: &Fields,
        field: Option<&Field>,
        measure: &Measure,
    ) -> Result<QueryPlan> {
        if !self.folds() || measure.combines_exactly() {
            return Ok(plan);
        }
        Ok(plan.with(RANKS, Query::new(fields, names(field), measure.mergeable())?))
    }

    /// Which of some `values` are kept. Where none is above zero, as with spending, the largest are the lowest.
    pub(super) fn keeps(&self, values: &[Option<f64>]) -> Vec<bool> {
        let has_positives = values.iter().flatten().any(|value| *value > 0.0);
        let order = if has_positives { SortOrder::Descending } else { SortOrder::Ascending };
        let mut ranked: Vec<usize> = (0..values.len()).collect();
        ranked.sort_with(|a, b| order.compare(values[*a], values[*b]));
        let mut keeps = vec![false; values.len()];
        for index in ranked.into_iter().take(self.others_top_n.unwrap_or(usize::MAX)) {
            keeps[index] = true;
        }
        keeps
    }

    pub(super) fn entry(&self, plot: &Plot<'_>) -> Entry {
        let name = given(self.others_category_name.as_ref());
        Entry { is_hidden: !self.display_others, ..Entry::others(name, plot.locale) }
    }

    /// The `categories` that are kept, and then one with the rows of all the rest. Their labels are distinct.
    pub(super) fn fold(&self, categories: Categories, keeps: &[bool], plot: &Plot<'_>) -> Categories {
        let last = keeps.iter().filter(|is_kept| **is_kept).count();
        let (mut entries, mut places) = (Vec::new(), Vec::new());
        for (entry, is_kept) in categories.entries.into_iter().zip(keeps) {
            places.push(if *is_kept { entries.len() } else { last });
            entries.extend(is_kept.then_some(entry));
        }
        entries.extend((last < keeps.len()).then(|| self.entry(plot)));
        make_distinct(&mut entries);
        Categories { entries, of_row: categories.of_row.into_iter().map(|place| places[place]).collect() }
    }

    /// As [`Plot::series`], folded by the value of each over the whole chart, so that all panels have the same. It has
    /// "Others" even if they are not shown, since they are part of every total.
    pub(super) fn series(&self, field: Option<&Field>, measure: &Measure, plot: &Plot<'_>) -> Result<Categories> {
        let Some(field) = field.filter(|_| self.folds()) else { return plot.series(field) };
        let fields = std::slice::from_ref(field);
        let (kept, all_rows) = (self.largest(field, measure, plot)?, plot.all_rows()?);
        let keys: Vec<bool> = all_rows.column(field.name())?.iter().map(|key| kept.contains(key)).collect();
        let keeps = Categories::unlimited(all_rows, fields, plot.locale)?.arrange(&keys);
        let series = self.fold(plot.unlimited_categories(fields)?, &keeps, plot);
        plot.check_series(&series, fields)?;
        plot.unrank_series(&series.entries);
        // Distinct counts and formulas warn where they are put together.
        let is_estimate = !measure.combines_exactly() && !measure.is_total() && measure.formula().is_none();
        if is_estimate && self.display_others && keeps.iter().filter(|is_kept| !**is_kept).count() > 1 {
            let value = measure.describe();
            plot.warn(format!(
                "{value} of what is folded is the weighted mean of its series', and not that of its rows"
            ));
        }
        Ok(series)
    }

    fn largest<'a>(&self, field: &Field, measure: &Measure, plot: &Plot<'a>) -> Result<BTreeSet<&'a Value>> {
        let rows = plot.all_results.rows(if measure.combines_exactly() { QueryPlan::MAIN } else { RANKS })?;
        let mut members: BTreeMap<&Value, Vec<usize>> = BTreeMap::new();
        for (row, key) in rows.column(field.name())?.iter().enumerate() {
            members.entry(key).or_default().push(row);
        }
        let totals = plot.quietly(|quiet| {
            members.values().map(|members| measure.combined(rows, members, quiet)).collect::<Result<Vec<_>>>()
        });
        let keeps = self.keeps(&totals?);
        Ok(members.into_keys().zip(keeps).filter_map(|(key, is_kept)| is_kept.then_some(key)).collect())
    }
}

impl Categories {
    /// The rows of each category.
    pub(super) fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.len()];
        for (row, place) in self.of_row.iter().enumerate() {
            members[*place].push(row);
        }
        members
    }

    /// As [`Categories::grid`] with the values of `measure`, where "Others" have several rows at a place.
    pub(super) fn measured(
        &self,
        width: usize,
        place_of_row: &[Option<usize>],
        measure: &Measure,
        plot: &Plot<'_>,
    ) -> Result<Vec<Vec<Option<f64>>>> {
        let rows = plot.rows()?;
        let mut grid = self.grid(width, place_of_row.iter().copied(), &measure.values(rows)?)?;
        let Some(others) = self.entries.iter().position(|entry| entry.is_others) else { return Ok(grid) };
        let mut cells: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (row, place) in place_of_row.iter().enumerate().filter(|(row, _)| self.of_row[*row] == others) {
            if let Some(place) = place {
                cells.entry(*place).or_default().push(row);
            }
        }
        for (place, members) in cells {
            let combine = |plot: &Plot<'_>| measure.combined(rows, &members, plot);
            grid[others][place] = if self.entries[others].is_hidden { plot.quietly(combine) } else { combine(plot) }?;
        }
        Ok(grid)
    }

    /// As [`Categories::measured`], in each category of `across`.
    pub(super) fn measured_by(
        &self,
        across: &Self,
        measure: &Measure,
        plot: &Plot<'_>,
    ) -> Result<Vec<Vec<Option<f64>>>> {
        let places: Vec<Option<usize>> = across.of_row.iter().copied().map(Some).collect();
        self.measured(across.len(), &places, measure, plot)
    }
}
