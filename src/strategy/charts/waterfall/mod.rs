//! The waterfall: changes that add up to a total, or that lead from one period's total to another's.

mod bridge;
mod draw;

use self::bridge::Bridge;
use super::others::Others;
use super::period::Period;
use super::prelude::*;
use super::shares;
use crate::base::error::{quoted, suggest};
use crate::base::limits::CHART_CATEGORIES;
use crate::base::sort::Sort;
use crate::strategy::categories::{check_count, make_distinct};
use crate::strategy::features::exclusion;
use crate::strategy::macros::{Table, table};

/// Totals that differ by less than this share of the bars' lengths differ only by rounding.
const ROUNDING: f64 = 1e-9;

table! {
    /// A bar for the running total.
    pub struct Subtotal as "a subtotal" {
        /// The category that it follows.
        after(required): String = Kind::Text,
        /// Its name. By default, "Subtotal" in the chart's language.
        label: Option<String> = Kind::Text,
    }
}

strategy! {
    /// Changes that each start where the last one ended: up to a total, or as a bridge from one period to another.
    pub struct Waterfall {
        required {
            /// The fields whose values make the steps.
            category_variables as "category": Vec<Field> = CATEGORIES,
            /// The value of each step. It must add up, as sums and counts do.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// Makes a bridge between two periods of this field, in which each step is its category's change.
            date_variable as "date": Option<Field> = Kind::Field(Role::Date),
            /// The length of the two periods.
            period: Period = Period::KIND => Period::Month,
            /// Makes a bridge between two values of this field, such as a budget and the actual figures.
            group_variable as "group": Option<Field> = CATEGORY,
            /// Where a bridge starts: a date in the period, a year, or a group. By default, the one before its end.
            start: Option<Datum> = Kind::Position,
            /// Where a bridge ends. By default, in the period that holds `as_of`, or else the last one.
            end: Option<Datum> = Kind::Position,
            /// Sorts the steps by their value.
            sort_by_value: SortOrder = SortOrder::KIND => SortOrder::None,
            /// Bars for the running total, each after a category.
            subtotals as "subtotal": Vec<Subtotal> = Subtotal::LIST,
            /// Ends with a bar for the total.
            display_total: bool = Kind::Flag => true,
            /// The name of that bar. By default, "Total" in the chart's language, or the end of a bridge.
            total_category_name: Option<String> = Kind::Text,
            /// Writes each bar's value at its end.
            display_values: bool = Kind::Flag => true,
            /// The colour of steps that rise.
            increase_color: Option<String> = Kind::Text,
            /// The colour of steps that fall.
            decrease_color: Option<String> = Kind::Text,
            /// The colour of totals.
            total_color: Option<String> = Kind::Text,
        }
        shared { others: Others, axes: CategoryAxes, range: ValueRange }
    }
}

/// One bar. The value of its entry is its change, or the total that it shows.
#[derive(Debug, Clone)]
struct Step {
    entry: Entry,
    is_total: bool,
}

impl Step {
    fn total(name: &str, value: f64) -> Self {
        Self { entry: Entry::new(name, Some(value)), is_total: true }
    }

    fn value(&self) -> f64 {
        self.entry.value.unwrap_or_default()
    }
}

impl Strategy for Waterfall {
    const NAME: &str = "waterfall";
    const TITLE: &str = "Waterfall chart";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SHARES;
    const ASSIGNERS: &[AssignerKind] = AssignerKind::FOR_VALUES;
    const FEATURES: &[Feature] = &[Feature::Guides, Feature::Facet, Feature::ValueAxis, Feature::ValueFormat];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        shares::check_adds_up(&self.aggregation, "waterfall")?;
        if self.date_variable.is_some() && self.group_variable.is_some() {
            return Err(exclusion("group_variable", "date_variable"));
        }
        let ends = [("start", &self.start), ("end", &self.end)];
        if let Some((key, _)) = ends.iter().find(|(_, end)| end.is_some() && self.bridged().is_none()) {
            let error = Error::invalid(format!("`{key}` needs `date_variable` or `group_variable`")).with_key(*key);
            return Err(error.with_help("name the field whose two values the bridge joins"));
        }
        self.check_period()?;
        self.others.check()?;
        self.range.check()?;
        check_apart([
            ("category_variables", &*self.category_variables),
            ("date_variable", self.date_variable.as_slice()),
            ("group_variable", self.group_variable.as_slice()),
        ])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let sides = self.side_fields(fields)?;
        let cap = (!self.others.folds() && sides.is_empty()).then(|| caps::categories(&self.category_variables));
        let by = self.category_variables.iter().chain(sides);
        let query = Query::new(fields, names(by), [self.aggregation.aggregation()]);
        Ok(QueryPlan::new(query.map_err(|error| error.below("aggregation"))?.with_span(self.date())).with_caps(cap))
    }

    fn default_title(&self, locale: &Locale) -> String {
        if self.bridged().is_none() {
            return self.aggregation.title(&self.category_variables, locale);
        }
        let value = naming::inline(&self.aggregation.phrase(locale), locale);
        let change = locale.format(messages::CHANGE_IN, &[("value", &value)]);
        naming::title(&change, &naming::nouns(&self.category_variables, locale), locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let bridge = self.bridge(plot)?;
        let mut steps = Vec::new();
        if let Some(bridge) = &bridge {
            steps.push(Step::total(&bridge.names[0], self.sum(&bridge.rows(0), plot)?.unwrap_or_default()));
        }
        steps.extend(self.changes(bridge.as_ref(), plot)?.into_iter().map(|entry| Step { entry, is_total: false }));
        if steps.iter().all(|step| step.is_total) {
            return Ok(plot.no_data());
        }
        self.add_subtotals(&mut steps, plot)?;
        if self.display_total {
            steps.push(self.total(&steps, bridge.as_ref(), plot)?);
        }

        let mut entries: Vec<Entry> = steps.iter().map(|step| step.entry.clone()).collect();
        make_distinct(&mut entries);
        plot.unrank_marks(&entries);
        for (step, entry) in steps.iter_mut().zip(&entries) {
            step.entry.label.clone_from(&entry.label);
        }
        self.figure(&steps, &entries, plot)
    }
}

impl Waterfall {
    fn sum(&self, members: &[usize], plot: &Plot<'_>) -> Result<Option<f64>> {
        if members.is_empty() { Ok(None) } else { self.aggregation.combined(plot.rows()?, members, plot) }
    }

    /// What these rows add to the running total. A category that one end of a bridge lacks is 0 there.
    fn change(&self, members: &[usize], bridge: Option<&Bridge>, plot: &Plot<'_>) -> Result<Option<f64>> {
        let Some(bridge) = bridge else { return self.sum(members, plot) };
        let at = |side| {
            let own: Vec<usize> =
                members.iter().copied().filter(|row| bridge.side_of_row[*row] == Some(side)).collect();
            self.sum(&own, plot)
        };
        let (before, after) = (at(0)?, at(1)?);
        Ok(before.or(after).map(|_| difference(before.unwrap_or_default(), after.unwrap_or_default())))
    }

    /// The steps between the totals, in order.
    fn changes(&self, bridge: Option<&Bridge>, plot: &Plot<'_>) -> Result<Vec<Entry>> {
        let categories = plot.unlimited_categories(&self.category_variables)?;
        let mut groups: Vec<(Entry, Vec<usize>)> = Vec::new();
        let mut empty = Vec::new();
        for (entry, mut members) in categories.entries.iter().zip(categories.members()) {
            members.retain(|row| bridge.is_none_or(|bridge| bridge.side_of_row[*row].is_some()));
            match self.change(&members, bridge, plot)? {
                None if members.is_empty() => {}
                None => empty.push(entry.label()),
                value => groups.push((Entry { value, ..entry.clone() }, members)),
            }
        }
        if !empty.is_empty() {
            plot.warn(format!("there is no value to draw for {}", naming::mention(&empty)));
        }

        let sizes: Vec<Option<f64>> = groups.iter().map(|(entry, _)| entry.value.map(f64::abs)).collect();
        let (mut changes, mut rest) = (Vec::new(), Vec::new());
        for ((entry, members), is_kept) in groups.into_iter().zip(self.others.keeps(&sizes)) {
            if is_kept { changes.push(entry) } else { rest.extend(members) }
        }
        check_count(changes.len(), CHART_CATEGORIES, "categories", &self.category_variables)?;
        changes.sort_with(|a, b| self.sort_by_value.compare(a.value, b.value));
        if !rest.is_empty() && self.others.display_others {
            changes.push(Entry { value: self.change(&rest, bridge, plot)?, ..self.others.entry(plot) });
        }
        Ok(changes)
    }

    fn add_subtotals(&self, steps: &mut Vec<Step>, plot: &Plot<'_>) -> Result<()> {
        for (index, subtotal) in self.subtotals.iter().enumerate() {
            let is_named = |step: &Step| !step.is_total && step.entry.names().any(|name| name == subtotal.after);
            let Some(place) = steps.iter().position(is_named) else {
                let changes = steps.iter().filter(|step| !step.is_total).map(|step| step.entry.label());
                let (name, hint) = (quoted(&subtotal.after), suggest(&subtotal.after, "Steps", changes));
                let message = format!("there is no step {name}, so its subtotal is left out; {hint}");
                plot.warn_at(&format!("subtotals[{index}].after"), message);
                continue;
            };
            let name = given(subtotal.label.as_ref()).unwrap_or_else(|| plot.locale.translate(messages::SUBTOTAL));
            steps.insert(place + 1, Step::total(name, levels(&steps[..=place])[place]));
        }
        Ok(())
    }

    /// It is that of the rows, whatever the steps leave out.
    fn total(&self, steps: &[Step], bridge: Option<&Bridge>, plot: &Plot<'_>) -> Result<Step> {
        let (name, members) = match bridge {
            Some(bridge) => (bridge.names[1].as_str(), bridge.rows(1)),
            None => (plot.locale.translate(messages::TOTAL), (0..plot.rows()?.len()).collect()),
        };
        let total = self.sum(&members, plot)?.unwrap_or_default();
        let name = given(self.total_category_name.as_ref()).unwrap_or(name);
        let reached = levels(steps).last().copied().unwrap_or_default();
        if !is_same_level(total, reached, steps) {
            plot.warn(format!(
                "the steps that are shown end at {reached}, and not at {total}, the value of {}",
                quoted(name)
            ));
        }
        Ok(Step::total(name, total))
    }
}

/// Results have 12 digits, and so their difference has none beyond those of the larger.
fn difference(before: f64, after: f64) -> f64 {
    let size = before.abs().max(after.abs());
    let unit = libm::exp10(libm::log10(size).floor() - 11.0);
    denoised(if unit.is_normal() { ((after - before) / unit).round() * unit } else { after - before })
}

/// Where each bar ends.
fn levels(steps: &[Step]) -> Vec<f64> {
    let mut level = 0.0;
    let end = |step: &Step| {
        level = if step.is_total { step.value() } else { difference(-level, step.value()) };
        level
    };
    steps.iter().map(end).collect()
}

fn is_same_level(a: f64, b: f64, steps: &[Step]) -> bool {
    (a - b).abs() <= ROUNDING * steps.iter().map(|step| step.value().abs()).sum::<f64>()
}
