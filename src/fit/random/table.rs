//! A random table, and the results of a plan on it, worked out without polars.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{DateTime, Datelike, NaiveDateTime, TimeDelta, Timelike};

use super::rng::Rng;
use crate::data::query::{
    Binning, DatePart, Field, FieldType, Fields, Function, Query, QueryPlan, Results, Rows, Validation, Value,
};

const NAMED_COLUMNS: [&str; 3] = ["region", "product", "shop"];

pub(super) struct Table {
    pub fields: Fields,
    columns: BTreeMap<&'static str, Vec<Value>>,
    moments: Vec<Option<NaiveDateTime>>,
}

impl Table {
    pub(super) fn new(rng: &mut Rng) -> Self {
        let height = rng.pick(&[0, 1, 2, 5, 12, 12, 30, 30, 60, 120]);
        let mut columns = BTreeMap::new();
        for name in NAMED_COLUMNS {
            let (count, words) = (rng.pick(&[1, 2, 3, 3, 4, 6, 12, 45]), rng.pick(&[1, 1, 1, 3, 9]));
            let mut names: Vec<Value> = (0..count).map(|at| format!("{} {at}", rng.words(words)).into()).collect();
            names.extend(rng.one_in(4).then_some(Value::Null));
            names.extend(rng.one_in(6).then(|| rng.text().into()));
            columns.insert(name, (0..height).map(|_| rng.pick(&names)).collect());
        }
        let codes = ["DE", "BR", "NA", "SG", "US", "FJ", "RU", "ZZ"];
        columns.insert("iso_a2", (0..height).map(|_| rng.pick(&codes).into()).collect());
        let states = ["TX", "Alaska", "hi", "DC", "New York", "RI", "CA", "PR"];
        columns.insert("state", (0..height).map(|_| rng.pick(&states).into()).collect());
        for name in ["amount", "weight"] {
            let spread = rng.spread();
            columns.insert(name, (0..height).map(|_| rng.number(spread).map_or(Value::Null, Value::Float)).collect());
        }
        let hours = rng.pick(&[1, 30, 24 * 40, 24 * 800, 24 * 4000]);
        let start = DateTime::UNIX_EPOCH.naive_utc() + TimeDelta::days(rng.pick(&[-400, 19_700]));
        let moment = |_| (!rng.one_in(40)).then(|| start + TimeDelta::hours(rng.below(hours) as i64));
        let moments = (0..height).map(moment).collect();

        let texts = NAMED_COLUMNS.into_iter().chain(["iso_a2"]).map(|name| Field::new(name, FieldType::Text));
        let amount = Field::new("amount", FieldType::Float).with_unit(rng.pick(&["", "EUR", "%"]));
        let state = Field::new("state", FieldType::Text).with_validation(Validation::UsState);
        let others = [state, amount, Field::new("weight", FieldType::Float), Field::new("date", FieldType::Timestamp)];
        Self { fields: Fields::new(texts.chain(others)), columns, moments }
    }

    /// Any of its names, numbers and dates.
    pub(super) fn any_cell(&self, rng: &mut Rng) -> Value {
        let name = rng.pick(&["region", "product", "shop", "amount", "amount", "date"]);
        let row = rng.below(self.moments.len().max(1));
        self.fields.find(name).filter(|_| !self.moments.is_empty()).map_or(Value::Null, |field| self.cell(field, row))
    }

    pub(super) fn results(&self, plan: &QueryPlan) -> Results {
        plan.iter().fold(Results::default(), |results, (name, query)| results.with(name, self.rows(query)))
    }

    fn cell(&self, field: &Field, row: usize) -> Value {
        if let Some(column) = self.columns.get(field.name()) {
            return column[row].clone();
        }
        let Some(moment) = self.moments[row] else { return Value::Null };
        Value::Integer(match field.part() {
            None => return moment.to_string().into(),
            Some(DatePart::Year) => moment.year().into(),
            Some(DatePart::IsoYear) => moment.iso_week().year().into(),
            Some(DatePart::Quarter) => moment.quarter().into(),
            Some(DatePart::Month) => moment.month().into(),
            Some(DatePart::Week) => moment.iso_week().week().into(),
            Some(DatePart::Day) => moment.day().into(),
            Some(DatePart::Dow) => moment.weekday().number_from_monday().into(),
            Some(DatePart::Hour) => moment.hour().into(),
        })
    }

    /// A row's value of a group field. Bins take their width from the rows that share its other keys.
    fn key(&self, query: &Query, field: &Field, row: usize) -> Value {
        let Some(binning) = field.binning() else { return self.cell(field, row) };
        let others = || query.group_fields().iter().filter(|other| other.binning().is_none());
        let is_peer = |peer: &usize| others().all(|other| self.cell(other, *peer) == self.cell(other, row));
        let numbers = &self.columns[field.source()];
        let peers: Vec<Value> = (0..numbers.len()).filter(is_peer).map(|peer| numbers[peer].clone()).collect();
        numbers[row].as_f64().filter(|it| it.is_finite()).map(|it| bin(it, binning, &peers)).into()
    }

    fn rows(&self, query: &Query) -> Rows {
        let mut groups: BTreeMap<Vec<Value>, Vec<usize>> = BTreeMap::new();
        groups.extend(query.group_fields().is_empty().then(|| (Vec::new(), Vec::new())));
        for row in 0..self.moments.len() {
            groups
                .entry(query.group_fields().iter().map(|field| self.key(query, field, row)).collect())
                .or_default()
                .push(row);
        }
        let mut rows = Rows::new();
        for (index, field) in query.group_fields().iter().enumerate() {
            rows = rows.with(field.name(), groups.keys().map(|key| key[index].clone()));
        }
        for aggregation in query.aggregations() {
            let field = aggregation.field().and_then(|name| self.fields.find(name));
            let cell = |row: &usize| field.map_or(Value::Null, |field| self.cell(field, *row));
            let value = |group: &Vec<usize>| aggregate(aggregation.function(), group.iter().map(cell).collect());
            rows = rows.with(aggregation.name(), groups.values().map(value));
        }
        rows
    }
}

fn bin(number: f64, binning: Binning, all: &[Value]) -> f64 {
    let inside = all.iter().filter_map(Value::as_f64).filter(|it| it.is_finite() && binning.overflow(*it).is_none());
    let places: Vec<f64> = inside.map(|it| binning.place(it)).collect();
    let span = places.iter().copied().fold(f64::MIN, f64::max) - places.iter().copied().fold(f64::MAX, f64::min);
    let width = binning.width.unwrap_or_else(|| Binning::automatic_width(span));
    binning.overflow(number).unwrap_or_else(|| Binning::number(binning.place(number) / width))
}

/// As a table does, it takes NaN for no value.
fn aggregate(function: Function, cells: Vec<Value>) -> Value {
    let mut numbers: Vec<f64> = cells.iter().filter_map(Value::as_f64).filter(|number| !number.is_nan()).collect();
    numbers.sort_by(f64::total_cmp);
    let (count, sum) = (numbers.len() as f64, numbers.iter().sum::<f64>());
    let rank = |share: f64| numbers[(share * (count - 1.0)).round() as usize];
    Value::Float(match function {
        Function::Count => return Value::Integer(cells.len() as i64),
        Function::CountValues => return Value::Integer(numbers.len() as i64),
        Function::CountDistinct => return Value::Integer(cells.iter().collect::<BTreeSet<_>>().len() as i64),
        _ if numbers.is_empty() => return Value::Null,
        Function::Sum => sum,
        Function::Average => sum / count,
        Function::Min => rank(0.0),
        Function::Max => rank(1.0),
        Function::Stddev => rank(1.0) / 4.0 - rank(0.0) / 4.0,
        _ => rank(function.quantile().unwrap()),
    })
}
