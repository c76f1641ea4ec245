//! Warns of rows that a chart adds up though they don't belong together: totals and their parts, balances and
//! payments, yen and dollars. What tells them apart is a column that the chart doesn't use.
//!
//! A look at the table's first rows finds the columns that may do so. Only for those does a further query run.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::{Arc, Mutex, PoisonError};

use polars::prelude::{Column, DataType};

use super::units::{self, Kind};
use super::{Store, Table, convert};
use crate::base::error::{Result, quoted};
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::totals::{is_balance, may_be_whole};
use crate::data::query::{
    Aggregation, Condition, Field, FieldType, Fields, Function, Query, QueryPlan, Results, Role, Rows, Test, Value,
    siblings,
};
use crate::data::reading::{ReadOptions, Want};

/// A column with more values than this has no total among them.
const MOST_LABELS: usize = 2_000;
/// The most columns that are queried for one measure.
const MOST_SUSPECTS: usize = 4;

/// The columns that are worth a query, for one measure.
#[derive(Default)]
struct Suspects {
    totals: Vec<String>,
    balances: Vec<String>,
    currencies: Vec<String>,
}

type Run<'a> = &'a dyn Fn(&QueryPlan) -> Result<Results>;

/// Which of these checks a table gets. The default runs no further query.
#[derive(Default)]
pub(super) struct Checks {
    /// How the table was read.
    pub(super) options: ReadOptions,
    /// By the name of the measure.
    suspects: Option<Mutex<HashMap<String, Arc<Suspects>>>>,
}

impl Checks {
    pub(super) fn new(options: &ReadOptions) -> Self {
        Self { options: options.clone(), suspects: Some(Mutex::default()) }
    }

    /// The same checks, for the table once it is in memory.
    pub(super) fn renewed(&self) -> Self {
        Self { options: self.options.clone(), suspects: Some(Mutex::default()) }
    }
}

impl Suspects {
    fn look_at<'a>(&mut self, name: &str, labels: impl Iterator<Item = &'a str>, amounts: &[f64]) {
        let (mut sums, mut has_balance): (HashMap<&str, f64>, _) = (HashMap::new(), false);
        for (label, amount) in labels.map(str::trim).zip(amounts) {
            if let Some(sum) = sums.get_mut(label) {
                *sum += amount;
                continue;
            }
            has_balance |= is_balance(label);
            if sums.len() <= MOST_LABELS {
                sums.insert(label, *amount);
            }
        }
        let all: f64 = amounts.iter().sum();
        // A total is half of everything. The first rows may end within a group.
        let may_be_total = |(label, sum): (&&str, &f64)| {
            let is_about = |share: f64| (sum / all - share).abs() < 0.02;
            let is_named = siblings::is_total_label(label) || (may_be_whole(label) && sum / all > 0.1);
            is_named || (sums.len() > 2 && (is_about(0.5) || (label.is_empty() && is_about(2.0 / 3.0))))
        };
        let name = || name.to_owned();
        self.totals.extend((sums.len() <= MOST_LABELS && sums.iter().any(may_be_total)).then(name));
        self.balances.extend(has_balance.then(name));
        sums.remove("");
        self.currencies.extend((sums.len() > 1 && sums.keys().all(|label| units::is_currency(label))).then(name));
    }
}

impl Table {
    /// `run` runs a further plan on the same rows.
    pub(super) fn mixtures(&self, plan: &QueryPlan, results: &Results, run: Run) -> Vec<Warning> {
        let (mut messages, mut seen) = (Vec::new(), BTreeSet::new());
        for (_, query) in plan.iter() {
            let amounts = query.aggregations().iter().filter(|it| !it.function().counts());
            for measure in amounts.flat_map(|it| query.measures(it)).filter(|it| seen.insert(it.name())) {
                let Some(suspects) = self.suspects(measure) else { continue };
                let probe = Probe { fields: self.fields(), query, measure, run };
                messages.extend(probe.mixed_units(&suspects, plan.each()));
                let is_summed = |it: &Aggregation| it.function() == Function::Sum && it.field() == Some(measure.name());
                if !self.0.checks.options.keep_footer && query.aggregations().iter().any(is_summed) {
                    messages.extend(suspects.totals.iter().take(MOST_SUSPECTS).filter_map(|it| probe.total(it)));
                    messages.extend(suspects.balances.iter().take(MOST_SUSPECTS).filter_map(|it| probe.balance(it)));
                }
            }
        }
        let drawn = if self.0.checks.options.keep_footer { Vec::new() } else { siblings::warnings(plan, results) };
        messages.into_iter().map(|message| Warning::new(WarningKind::Data, message)).chain(drawn).collect()
    }

    fn suspects(&self, measure: &Field) -> Option<Arc<Suspects>> {
        // The lock is not held during the work: a thread that waits for polars takes up other jobs meanwhile.
        let cache = self.0.checks.suspects.as_ref()?;
        let cache = || cache.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache().get(measure.name()) {
            return Some(known.clone());
        }
        let found = Arc::new(self.find_suspects(measure.source()).unwrap_or_default());
        cache().insert(measure.name().to_owned(), found.clone());
        Some(found)
    }

    fn find_suspects(&self, measure: &str) -> Option<Suspects> {
        let is_text = |field: &&Field| field.kind() == FieldType::Text && field.name() != measure;
        let names: Vec<&str> = self.fields().columns().filter(is_text).map(Field::name).collect();
        let amounts = |column: &Column| {
            let numbers = column.cast(&DataType::Float64).ok()?;
            let finite = |number: Option<f64>| number.filter(|it| it.is_finite()).unwrap_or(0.0);
            Some(numbers.f64().ok()?.iter().map(finite).collect::<Vec<_>>())
        };
        let mut suspects = Suspects::default();
        let loaded = match &self.0.store {
            _ if names.is_empty() => return None,
            Store::Loaded(loaded) => loaded,
            Store::Large(large) => large.sample(),
            Store::Frame(frame) => {
                let start = frame.first_texts(&[&[measure], &names[..]].concat()).ok()?;
                let amounts = amounts(start.first()?)?;
                for (name, labels) in names.iter().zip(&start[1..]) {
                    suspects.look_at(name, convert::texts(labels).ok()?, &amounts);
                }
                return Some(suspects);
            }
        };
        let amounts = amounts(&loaded.typed(measure, Want::Number).ok()?.0)?;
        for name in names {
            suspects.look_at(name, loaded.grid.column(name).ok()?.cells().map(|cell| cell.text), &amounts);
        }
        Some(suspects)
    }
}

/// Splits the sums of a measure in the groups of a query by one more column.
struct Probe<'a> {
    fields: &'a Fields,
    query: &'a Query,
    measure: &'a Field,
    run: Run<'a>,
}

impl Probe<'_> {
    /// `None` if the query groups by the column already, or keeps one of its values.
    fn split_by(&self, column: &str) -> Option<(&Field, Query, Rows)> {
        let (field, conditions) = (self.fields.find(column)?, self.query.conditions());
        let groups = self.query.group_fields().iter().filter(|group| group.binning().is_none());
        let is_fixed = |it: &&Condition| matches!(&it.test, Test::OneOf(values) if values.len() == 1);
        let mut used = groups.clone().chain(conditions.iter().filter(is_fixed).map(|it| &it.field));
        if used.any(|used| used.name() == field.name()) {
            return None;
        }
        let tested = conditions.iter().map(|condition| &condition.field);
        let fields = Fields::new([field, self.measure].into_iter().chain(tested).chain(groups.clone()).cloned());
        let query = Query::new(&fields, groups.chain([field]).map(Field::name), [self.sum()]).ok()?;
        let plan = QueryPlan::new(query.clone()).with_filter(self.query.filter(), &fields).ok()?;
        Some((field, query, (self.run)(&plan).ok()?.rows(QueryPlan::MAIN).ok()?.clone()))
    }

    fn sum(&self) -> Aggregation {
        Aggregation::sum(self.measure.name())
    }

    fn total(&self, column: &str) -> Option<String> {
        let (field, query, rows) = self.split_by(column)?;
        let total = siblings::describe(siblings::find(&query, &rows, field, &self.sum(), 2)?, field);
        let name = self.measure.name();
        Some(format!("{total} is the sum of the other values there, so `{name}` counts twice; filter on `{column}`"))
    }

    fn balance(&self, column: &str) -> Option<String> {
        let (.., rows) = self.split_by(column)?;
        let labels = rows.column(column).ok()?.iter().map(|label| label.as_str().unwrap_or_default());
        let (balances, others): (Vec<&str>, Vec<&str>) = labels.partition(|label| is_balance(label));
        let balance = quoted(balances.first().filter(|_| !others.is_empty())?);
        Some(format!(
            "{balance} in `{column}` is a balance, but is added to the other rows of `{}`; leave it out with a \
             filter, or set `read.keep_footer` to count it",
            self.measure.name()
        ))
    }

    /// Each value of the field `each` has a chart of its own.
    fn mixed_units(&self, suspects: &Suspects, each: Option<&Field>) -> Option<String> {
        let (field, kind) = units::column_of(self.measure, self.fields, &suspects.currencies)?;
        let (name, column) = (self.measure.name(), field.name());
        let (.., rows) = self.split_by(column)?;
        // Money is always compared. Flour in kg may stand beside milk in litres, but not on one line through time.
        let parts_rows = |it: &&Field| match kind {
            Kind::Currency => each.is_some_and(|each| each.name() == it.name()),
            Kind::Unit => it.plays(Role::Categorical) && !it.plays(Role::Date) && it.part().is_none(),
        };
        let groups = self.query.group_fields().iter().filter(parts_rows);
        let keys: Vec<&[Value]> = groups.map(|it| rows.column(it.name()).ok()).collect::<Option<_>>()?;
        let (sums, mut seen) = (rows.numbers(&self.sum().name()).ok()?, BTreeMap::new());
        for (row, unit) in rows.column(column).ok()?.iter().enumerate() {
            let Some(unit) = unit.as_str().filter(|_| sums[row].is_some_and(|sum| sum != 0.0)) else { continue };
            let first = *seen.entry(keys.iter().map(|values| &values[row]).collect::<Vec<_>>()).or_insert(unit);
            let is_known = || units::is_unit(first) || units::is_unit(unit);
            let what = match kind {
                _ if first.eq_ignore_ascii_case(unit) => continue,
                Kind::Currency if is_known() || (first.len(), unit.len()) == (3, 3) => "currencies",
                Kind::Unit if is_known() => "units",
                _ => continue,
            };
            let (first, second) = (quoted(first), quoted(unit));
            return Some(format!(
                "`{name}` mixes {what}: `{column}` has both {first} and {second}; filter or group by `{column}`, or \
                 give `{name}` a `unit` under `fields` if all are in one"
            ));
        }
        None
    }
}
