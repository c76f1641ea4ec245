//! Chooses fields for a first chart. It goes by the roles that a strategy declares, so it serves any strategy.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::blame;
use super::library::Library;
use crate::base::error::{Error, ErrorKind, Result};
use crate::data::query::{Aggregation, DatePart, Field, FieldType, Fields, Function, Query, QueryPlan, Role};
use crate::data::table::Table;
use crate::jobs::input::{Input, Overrides};
use crate::jobs::spec::Spec;
use crate::strategy::{Declaration, Parameter, ParameterKind, SelectorKind};

/// The first of these that a table can fill shows it best.
const OPENINGS: [&str; 3] = ["choropleth_map", "line", "bar"];

/// How many categories read well along an axis, and in a legend.
const ALONG_AN_AXIS: RangeInclusive<usize> = 3..=16;
const IN_A_LEGEND: RangeInclusive<usize> = 2..=6;

/// A series with fewer rows than this share of the largest is too patchy to open on.
const LEAST_EVEN_SHARE: f64 = 0.2;

/// With fewer dates than this, a table doesn't open on a line.
const LEAST_DATES: usize = 4;

/// The candidates that are weighed for a variable. Each costs a query.
const MOST_WEIGHED: usize = 24;

/// `given`, with a strategy if it names none, and with the variables that it lacks. Of its strategy's keys, it keeps
/// those with which it draws.
pub(super) fn complete(given: &Spec, library: &Library) -> Result<Spec> {
    let (table, strategies) = (library.table(given)?, &library.strategies);
    let fields = given.fields(table.fields()).unwrap_or_else(|_| table.fields().clone());
    let chooser = Chooser { table: &table, fields: &fields, spreads: RefCell::default() };
    let candidates: Vec<&Declaration> = match given.get("strategy").and_then(Value::as_str) {
        Some(name) => vec![strategies.get(name)?],
        None => {
            let openings = OPENINGS.iter().filter(|name| **name != "line" || chooser.has_history());
            openings.filter_map(|name| strategies.get(name).ok()).chain(strategies.iter()).collect()
        }
    };
    let first = *candidates.first().ok_or_else(|| Error::invalid("the server has no strategies"))?;
    let drawn = |given: &Spec| {
        // A count is the last resort, since it is never negative or missing.
        let attempts = candidates.iter().flat_map(|&it| [(it, usual_function(it)), (it, Function::Count)]);
        attempts
            .map(|(strategy, function)| chooser.fill(given.clone(), strategy, function))
            .find(|it| library.builds(it))
    };
    if let Some(spec) = drawn(given).or_else(|| most_of(given, first, drawn)) {
        return Ok(spec);
    }
    let spec = chooser.fill(given.clone(), first, usual_function(first));
    let Err(error) = library.view(Input::Spec(spec.clone()), Overrides::default()) else { return Ok(spec) };
    // The form is where a fault of the user's gets mended, or a chart cut down to its limits.
    let error = blame::keyed(error, &spec, |_| false);
    let key = error.key().and_then(|path| path.split(['.', '[']).next()).unwrap_or_default();
    let is_chosen_here = given.get(key).is_none() && first.describe(None).variables().any(|it| it.key() == key);
    if given.get("strategy").is_some() && is_chosen_here && error.kind() != ErrorKind::Limit {
        return Err(Error::data("the table has no fields for that chart").with_help(error.message()));
    }
    Ok(spec)
}

/// Parts of a whole must add up.
fn usual_function(strategy: &Declaration) -> Function {
    if strategy.selectors() == SelectorKind::FOR_SHARES { Function::Sum } else { Function::Average }
}

/// Starts from none of the strategy's keys, and takes each with which the chart is still `drawn`.
fn most_of(given: &Spec, strategy: &Declaration, drawn: impl Fn(&Spec) -> Option<Spec>) -> Option<Spec> {
    let keys = strategy.parameters().iter().map(Parameter::key).chain(["color_rules"]);
    // The filter may count from `as_of`.
    let keys: Vec<&str> = keys.filter(|key| *key != "as_of" && given.get(key).is_some()).collect();
    let mut kept = keys.iter().fold(given.clone(), |spec, key| spec.without(key));
    let mut best = drawn(&kept)?;
    // Twice, since a key may need a later one.
    for key in keys.iter().chain(&keys) {
        if kept.get(key).is_none() {
            let mut trial = kept.clone();
            trial.set(key, given.get(key));
            if let Some(spec) = drawn(&trial) {
                (kept, best) = (trial, spec);
            }
        }
    }
    Some(best)
}

struct Chooser<'a> {
    table: &'a Table,
    fields: &'a Fields,
    spreads: RefCell<BTreeMap<&'a str, Spread>>,
}

/// How a field's values share the rows.
#[derive(Clone, Copy)]
struct Spread {
    values: usize,
    is_even: bool,
}

impl<'a> Chooser<'a> {
    fn fill(&self, mut spec: Spec, strategy: &Declaration, function: Function) -> Spec {
        spec.set("strategy", strategy.name());
        let mut variables: Vec<&Parameter> = strategy.describe(None).variables().collect();
        variables.extend(strategy.parameters().iter().filter(|it| it.is_required() && it.kind().table().is_some()));
        // A legend holds fewer categories than an axis, so it chooses first.
        variables.sort_by_key(|variable| (!variable.is_required(), variable.alias() != Some("group")));
        let given = variables.iter().filter_map(|variable| spec.get(variable.key()));
        let names = given.flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice));
        let mut used: Vec<&Field> = names.filter_map(|name| self.fields.find(name.as_str()?)).collect();
        for variable in variables {
            if spec.get(variable.key()).is_none()
                && let Some(value) = self.value(variable, function, &mut used)
            {
                spec.set(variable.key(), value);
            }
        }
        let periods = strategy.parameters().iter().find(|parameter| parameter.key() == "period").map(Parameter::kind);
        if spec.get("period").is_none()
            && let Some(ParameterKind::Choice(periods)) = periods
            && let Some(period) = used.iter().find_map(|field| self.period(field))
            && periods.contains(&period)
        {
            spec.set("period", period);
        }
        spec
    }

    fn value(&self, variable: &Parameter, function: Function, used: &mut Vec<&'a Field>) -> Option<Value> {
        let (kind, alias) = (variable.kind(), variable.alias().unwrap_or_default());
        if let Some(table) = kind.table() {
            let keys = table.parameters();
            let needed = keys.iter().filter(|key| key.is_required());
            let entry = needed.map(|key| Some((key.key(), self.value(key, function, used)?)));
            return Some(json!([entry.collect::<Option<Value>>()?]));
        }
        let role = kind.role().map(|role| if role == Role::CategoryOrDate { Role::Categorical } else { role })?;
        let shaped = |value: Value| if variable.repeats() { json!([value]) } else { value };
        let is_dated = used.iter().any(|field| is_date(field));
        if !variable.is_required() && !["y", "path"].contains(&alias) {
            let is_series = match kind {
                ParameterKind::Field(Role::Categorical) => ["category", "series"].contains(&alias),
                ParameterKind::Channel => alias == "color",
                _ => false,
            };
            let field =
                is_series.then(|| self.best(Role::Categorical, alias, function, &IN_A_LEGEND, used)).flatten()?;
            let Spread { values, is_even } = self.spread(field);
            let is_telling = field.kind() == FieldType::Text && IN_A_LEGEND.contains(&values) && !used.contains(&field);
            return (is_telling && (is_even || self.has_whole_series(field, used))).then(|| field.name().into());
        }
        // A line through groups needs an x with few values, if it can't have a date.
        let is_grouped_x = kind == ParameterKind::Field(Role::Plottable) && alias == "x";
        let role = match self.dates().next() {
            Some(_) if is_grouped_x => Role::Date,
            None if is_grouped_x => Role::Categorical,
            _ => role,
        };
        let mut take = |role: Role, range: &RangeInclusive<usize>| {
            let field = self.best(role, alias, function, range, used)?;
            used.push(field);
            Some(field.name())
        };
        let takes_function = !matches!(kind, ParameterKind::Field(_) | ParameterKind::Fields(_));
        Some(match alias {
            _ if kind == ParameterKind::Aggregation || (takes_function && (alias == "value" || is_dated)) => {
                shaped(match take(Role::Measure, &ALONG_AN_AXIS).filter(|_| function != Function::Count) {
                    Some(field) => json!({"function": function, "field": field}),
                    None => json!({"function": Function::Count}),
                })
            }
            "path" if variable.repeats() => {
                let mut rings = vec![take(role, &IN_A_LEGEND)?, take(role, &ALONG_AN_AXIS)?];
                rings.dedup();
                json!(rings)
            }
            "group" | "series" => shaped(take(role, &IN_A_LEGEND)?.into()),
            _ => shaped(take(role, &ALONG_AN_AXIS)?.into()),
        })
    }

    /// Among equals, the first column wins.
    fn best(
        &self,
        role: Role,
        alias: &str,
        function: Function,
        range: &RangeInclusive<usize>,
        used: &[&Field],
    ) -> Option<&'a Field> {
        let is_plain = |field: &&Field| matches!(field.part(), None | Some(DatePart::Year | DatePart::Month));
        let is_spare = |field: &Field| matches!(field.part(), Some(DatePart::Dow | DatePart::Hour));
        let has_one_measure = self.fields.candidates(Role::Measure).count() == 1;
        let candidates = self.fields.iter().filter(|field| field.can_play(role));
        candidates.filter(|field| is_plain(field) || is_spare(field)).take(MOST_WEIGHED).min_by_key(|&field| {
            let is_used = used.iter().any(|other| other.name() == field.name() || other.name() == field.source());
            let is_integer = field.kind() == FieldType::Integer;
            let (misfit, is_other_kind) = if role == Role::Categorical {
                let count = self.spread(field).values;
                let nearest = count.clamp(*range.start(), *range.end());
                let is_the_measure = has_one_measure && field.plays(Role::Measure) && !is_identifier(field);
                let misfit = match count {
                    0 | 1 => usize::MAX,
                    _ if is_the_measure || is_spare(field) => usize::MAX - 1,
                    _ => count.abs_diff(nearest),
                };
                // An x axis is best in an order, which numbers have.
                (misfit, is_integer != (alias == "x"))
            } else {
                // Whole numbers mostly count things, and so add up. Others are often rates.
                let is_quantity = field.plays(Role::Measure) && !is_identifier(field);
                (usize::from(!is_quantity), is_integer != (function == Function::Sum))
            };
            let lacks_date = !is_date(field) && ["date", "x", "start", "end"].contains(&alias);
            (field.kind() == FieldType::Empty, !field.plays(role), lacks_date, is_used, misfit, is_other_kind)
        })
    }

    /// Years count too.
    fn dates(&self) -> impl Iterator<Item = &'a Field> {
        self.fields.columns().filter(|field| field.can_play(Role::Date) && field.kind() != FieldType::Empty)
    }

    fn has_history(&self) -> bool {
        self.dates().take(MOST_WEIGHED).any(|date| self.spread(date).values >= LEAST_DATES)
    }

    /// Whether each of its values has rows at every place along the first of `used`, however few.
    fn has_whole_series(&self, series: &'a Field, used: &[&'a Field]) -> bool {
        used.first().is_some_and(|&axis| {
            let pairs = self.sizes(&[axis.name(), series.name()]).map_or(0, |sizes| sizes.len());
            pairs == self.spread(axis).values * self.spread(series).values
        })
    }

    /// The period for a date that months don't suit: it has one a year, or spans only days.
    fn period(&self, date: &Field) -> Option<&'static str> {
        let count = |part: DatePart| self.fields.find(&part.of(date.name())).map(|field| self.spread(field).values);
        match (count(DatePart::Year)?, count(DatePart::Month)?) {
            (2.., 1) => Some("year"),
            (1, 1) if date.kind() == FieldType::Timestamp && count(DatePart::Day)? <= 7 => Some("hour"),
            (1, 1 | 2) => Some("day"),
            _ => None,
        }
    }

    /// A field that can't be read has no values.
    fn spread(&self, field: &'a Field) -> Spread {
        *self.spreads.borrow_mut().entry(field.name()).or_insert_with(|| {
            let sizes = self.sizes(&[field.name()]).unwrap_or_default();
            let largest = sizes.iter().copied().fold(0.0, f64::max);
            Spread { values: sizes.len(), is_even: sizes.iter().all(|size| *size >= largest * LEAST_EVEN_SHARE) }
        })
    }

    /// The count of rows in each group.
    fn sizes(&self, names: &[&str]) -> Result<Vec<f64>> {
        let rows = Aggregation::count();
        let results = self.table.run(&QueryPlan::new(Query::new(self.fields, names, [rows.clone()])?))?;
        Ok(results.rows(QueryPlan::MAIN)?.numbers(&rows.name())?.into_iter().flatten().collect())
    }
}

fn is_date(field: &Field) -> bool {
    matches!(field.kind(), FieldType::Date | FieldType::Timestamp)
}

/// Whether its numbers name things, and so have no sum or mean.
fn is_identifier(field: &Field) -> bool {
    let name = field.name().to_lowercase();
    let last_word = name.rsplit([' ', '_']).next().unwrap_or_default();
    field.suggested_validation().is_some() || ["id", "year", "code"].contains(&last_word)
}
