//! Chooses fields for a first chart. It goes by the roles that a strategy declares, so it serves any strategy.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde_json::{Value, json};

use crate::base::error::{Error, Result};
use crate::data::query::{Aggregation, DatePart, Field, FieldType, Fields, Function, Query, QueryPlan, Role};
use crate::data::table::Table;
use crate::jobs::spec::Spec;
use crate::strategy::{Declaration, Parameter, ParameterKind, SelectorKind, Strategies};

/// The first of these that a table can fill shows it best.
const OPENINGS: [&str; 3] = ["choropleth_map", "line", "bar"];

/// How many categories read well along an axis, and in a legend.
const ALONG_AN_AXIS: RangeInclusive<usize> = 3..=16;
const IN_A_LEGEND: RangeInclusive<usize> = 2..=6;

/// A series with fewer rows than this share of the largest is too patchy to open on.
const LEAST_EVEN_SHARE: f64 = 0.2;

/// The candidates that are weighed for a variable. Each costs a query.
const MOST_WEIGHED: usize = 24;

/// `given`, with a strategy if it names none, and with the variables that it lacks.
pub(super) fn complete(given: &Spec, table: &Table, strategies: &Strategies) -> Result<Spec> {
    let fields = given.fields(table.fields()).unwrap_or_else(|_| table.fields().clone());
    let chooser = Chooser { table, fields: &fields, spreads: RefCell::default() };
    let candidates: Vec<&Declaration> = match given.get("strategy").and_then(Value::as_str) {
        Some(name) => vec![strategies.get(name)?],
        None => OPENINGS.iter().filter_map(|name| strategies.get(name).ok()).chain(strategies.iter()).collect(),
    };
    // Parts of a whole must add up. A count is the last resort, since it is never negative or missing.
    let attempts = candidates.iter().flat_map(|&strategy| {
        let is_shares = strategy.selectors() == SelectorKind::FOR_SHARES;
        [(strategy, if is_shares { Function::Sum } else { Function::Average }), (strategy, Function::Count)]
    });
    let mut specs = attempts.map(|(strategy, function)| chooser.fill(given.clone(), strategy, function));
    let first = specs.next().ok_or_else(|| Error::invalid("the server has no strategies"))?;
    let draws = |spec: &Spec| spec.build_from_table(table).is_ok();
    Ok(if draws(&first) { first } else { specs.find(draws).unwrap_or(first) })
}

struct Chooser<'a> {
    table: &'a Table,
    fields: &'a Fields,
    spreads: RefCell<BTreeMap<&'a str, Spread>>,
}

/// How a field's values share the rows.
#[derive(Clone, Copy, Default)]
struct Spread {
    values: usize,
    is_even: bool,
}

impl<'a> Chooser<'a> {
    fn fill(&self, mut spec: Spec, strategy: &Declaration, function: Function) -> Spec {
        spec.set("strategy", strategy.name());
        let mut variables: Vec<&Parameter> = strategy.describe(None).variables().collect();
        variables.extend(strategy.parameters().iter().filter(|it| it.is_required() && it.kind().table().is_some()));
        variables.sort_by_key(|variable| !variable.is_required());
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
        let takes_period = strategy.parameters().iter().any(|parameter| parameter.key() == "period");
        if takes_period && spec.get("period").is_none() && used.iter().any(|field| self.is_yearly(field)) {
            spec.set("period", "year");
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
        if !variable.is_required() && !["y", "path"].contains(&alias) {
            let is_series = kind == ParameterKind::Field(Role::Categorical) && ["category", "series"].contains(&alias);
            let field = is_series.then(|| self.best(role, alias, function, &IN_A_LEGEND, used)).flatten()?;
            let Spread { values, is_even } = self.spread(field);
            let is_telling = field.kind() == FieldType::Text && is_even && IN_A_LEGEND.contains(&values);
            return (is_telling && !used.contains(&field)).then(|| field.name().into());
        }
        let mut take = |role: Role, range: &RangeInclusive<usize>| {
            let field = self.best(role, alias, function, range, used)?;
            used.push(field);
            Some(field.name())
        };
        let takes_function = !matches!(kind, ParameterKind::Field(_) | ParameterKind::Fields(_));
        Some(match alias {
            _ if kind == ParameterKind::Aggregation || (takes_function && alias == "value") => {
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
        self.fields.candidates(role).filter(is_plain).take(MOST_WEIGHED).min_by_key(|&field| {
            let is_used = used.iter().any(|other| other.name() == field.name() || other.name() == field.source());
            let is_date = matches!(field.kind(), FieldType::Date | FieldType::Timestamp);
            let is_integer = field.kind() == FieldType::Integer;
            let (misfit, is_other_kind) = if role == Role::Categorical {
                let count = self.spread(field).values;
                let nearest = count.clamp(*range.start(), *range.end());
                // An x axis is best in an order, which numbers have.
                (if count < 2 { usize::MAX } else { count.abs_diff(nearest) }, is_integer != (alias == "x"))
            } else {
                // Whole numbers mostly count things, and so add up. Others are often rates.
                let is_quantity = field.plays(Role::Measure) && !is_identifier(field);
                (usize::from(!is_quantity), is_integer != (function == Function::Sum))
            };
            let lacks_date = !is_date && ["date", "x", "start", "end"].contains(&alias);
            (field.kind() == FieldType::Empty, lacks_date, is_used, misfit, is_other_kind)
        })
    }

    /// Whether all its dates are in the same month of the year.
    fn is_yearly(&self, date: &Field) -> bool {
        self.fields.find(&DatePart::Month.of(date.name())).is_some_and(|month| self.spread(month).values == 1)
    }

    /// A field that can't be read has no values.
    fn spread(&self, field: &'a Field) -> Spread {
        let query = || {
            let (rows, name) = (Aggregation::count(), field.name());
            let results = self.table.run(&QueryPlan::new(Query::new(self.fields, [name], [rows.clone()])?))?;
            let sizes: Vec<f64> = results.rows(QueryPlan::MAIN)?.numbers(&rows.name())?.into_iter().flatten().collect();
            let largest = sizes.iter().copied().fold(0.0, f64::max);
            let is_even = sizes.iter().all(|size| *size >= largest * LEAST_EVEN_SHARE);
            Ok::<_, Error>(Spread { values: sizes.len(), is_even })
        };
        *self.spreads.borrow_mut().entry(field.name()).or_insert_with(|| query().unwrap_or_default())
    }
}

/// Whether its numbers name things, and so have no sum or mean.
fn is_identifier(field: &Field) -> bool {
    let name = field.name().to_lowercase();
    let last_word = name.rsplit([' ', '_']).next().unwrap_or_default();
    field.suggested_validation().is_some() || ["id", "year", "code"].contains(&last_word)
}
