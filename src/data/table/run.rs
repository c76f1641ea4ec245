//! A plan's queries as polars queries, over a table with a column for each of the plan's needs.

use std::collections::BTreeMap;

use polars::prelude::{DataFrame, DataType, Expr, LazyFrame, NULL, QuantileMethod, Schema, len, lit, when};

use super::bins;
use super::convert::{column_of_values, data_type, field_type, values};
use super::engine::{attempt, collect, column};
use super::needs::{Need, Needs};
use crate::base::error::{Error, Result};
use crate::base::limits::GROUPS;
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{
    Aggregation, CANCELLED, Condition, DatePart, Expression, Field, FieldType, Function, Operator, Query, QueryPlan,
    Results, Rows, SPAN, Test, Value,
};

/// Our column for the number of a row, and then of a group's first. No table is likely to have one of this name.
const FIRST_ROW: &str = "\0first row";

/// The results are not yet checked.
pub(super) fn run(mut table: LazyFrame, plan: &QueryPlan, needs: &Needs, is_streamed: bool) -> Result<Results> {
    let schema = attempt(|| table.collect_schema())?;
    let runner = Runner { table, schema: &schema, needs, is_streamed };
    plan.iter().try_fold(Results::default(), |mut results, (name, query)| {
        let (rows, warnings) = runner.run(query, plan.each(), &mut results)?;
        Ok(results.with(name, rows).with_warnings(warnings))
    })
}

fn infinite(field: &Field, count: i64) -> Option<Warning> {
    let message = match count {
        0 => return None,
        1 => format!("`{}` has an infinite value, which is left out", field.name()),
        count => format!("`{}` has {count} infinite values, which are left out", field.name()),
    };
    Some(Warning::new(WarningKind::Data, message))
}

pub(super) struct Runner<'a> {
    pub table: LazyFrame,
    pub schema: &'a Schema,
    pub needs: &'a Needs,
    pub is_streamed: bool,
}

impl Runner<'_> {
    /// With `each`, it notes in `results` whose the warnings are.
    fn run(&self, query: &Query, each: Option<&Field>, results: &mut Results) -> Result<(Rows, Vec<Warning>)> {
        let measures = self.float_measures(query);
        let mut groups = self.groups(query, &measures, false)?;
        // Leaving out NaN and infinities costs time for each row, so it is done only where a sum shows that there are any.
        let is_finite = |sum: &Value| sum.as_f64().is_none_or(f64::is_finite);
        let witnesses = (0..measures.len()).map(|index| ("sum", index));
        let mut sums = witnesses.chain((0..query.aggregations().len()).map(|index| ("value", index)));
        if !measures.is_empty()
            && !sums.all(|(role, index)| output(&groups, role, index).is_ok_and(|sums| sums.iter().all(is_finite)))
        {
            groups = self.groups(query, &measures, true)?;
        }

        let mut rows = Rows::new().with_read_keys();
        for (index, field) in query.group_fields().iter().enumerate() {
            rows = rows.with(field.name(), output(&groups, "key", index)?);
        }
        for (index, aggregation) in query.aggregations().iter().enumerate() {
            let mut values = output(&groups, "value", index)?;
            for (value, least) in values.iter_mut().zip(output(&groups, "least", index)?) {
                match least.as_f64() {
                    // polars takes the sum of no values for 0.
                    None => *value = Value::Null,
                    Some(least) if value.as_f64().is_some_and(|sum| sum.abs() < -least * CANCELLED) => {
                        *value = 0.0.into()
                    }
                    Some(_) => {}
                }
            }
            rows = rows.with(aggregation.name(), values);
        }
        for (index, name) in SPAN.into_iter().enumerate().filter(|_| query.span().is_some()) {
            rows = rows.with(name, output(&groups, "span", index)?);
        }
        let mut warnings = Vec::new();
        for (index, field) in measures.iter().enumerate() {
            let counts = output(&groups, "infinite", index)?;
            let Some(warning) = infinite(field, counts.iter().filter_map(Value::as_i64).sum()) else { continue };
            if let Some(each) = each {
                let mut sums: BTreeMap<&Value, i64> = BTreeMap::new();
                for (value, count) in rows.column(each.name())?.iter().zip(&counts) {
                    *sums.entry(value).or_default() += count.as_i64().unwrap_or(0);
                }
                let own = sums.into_iter().map(|(value, sum)| (value.clone(), Vec::from_iter(infinite(field, sum))));
                results.divide(each, std::slice::from_ref(&warning), own);
            }
            warnings.push(warning);
        }
        Ok((rows, warnings))
    }

    /// The fields that may hold NaN or infinities, each once.
    fn float_measures<'q>(&self, query: &'q Query) -> Vec<&'q Field> {
        let mut fields: Vec<&Field> = Vec::new();
        for aggregation in query.aggregations() {
            for field in query.measures(aggregation).filter(|field| Need::reads_numbers(field, aggregation.function()))
            {
                if self.field(field, &Need::aggregated(field, Function::Sum)).1 == FieldType::Float
                    && !fields.contains(&field)
                {
                    fields.push(field);
                }
            }
        }
        fields
    }

    fn numbers(&self, field: &Field) -> Expr {
        self.field(field, &Need::aggregated(field, Function::Sum)).0.cast(DataType::Float64)
    }

    /// Each row's value of a field, or of the arithmetic within a formula's part.
    fn arithmetic(&self, expression: &Expression, query: &Query, only_finite: bool) -> Expr {
        let inner = |inner: &Expression| self.arithmetic(inner, query, only_finite);
        match expression {
            Expression::Number(number) => lit(number.get()).cast(DataType::Float64),
            Expression::Field(name) => {
                let numbers = query.measure_named(name).map_or(lit(NULL), |field| self.numbers(field));
                if only_finite { when(numbers.clone().is_finite()).then(numbers).otherwise(lit(NULL)) } else { numbers }
            }
            Expression::Aggregate(_) => lit(NULL),
            Expression::Negative(operand) => lit(0.0) - inner(operand),
            Expression::Abs(operand) => {
                let signed = inner(operand);
                when(signed.clone().lt(lit(0.0))).then(lit(0.0) - signed.clone()).otherwise(signed)
            }
            Expression::Coalesce(first, fallback) => inner(first).fill_null(inner(fallback)),
            Expression::Binary(left, Operator::Add, right) => inner(left) + inner(right),
            Expression::Binary(left, Operator::Subtract, right) => inner(left) - inner(right),
            Expression::Binary(left, Operator::Multiply, right) => inner(left) * inner(right),
            Expression::Binary(left, Operator::Divide, right) => {
                let divisor = inner(right);
                inner(left) / when(divisor.clone().neq(lit(0.0))).then(divisor).otherwise(lit(NULL))
            }
        }
    }

    /// A row for each group, with the columns that [`output`] finds.
    fn groups(&self, query: &Query, float_measures: &[&Field], only_finite: bool) -> Result<DataFrame> {
        let named = |role: &str, index: usize, values: Expr| values.alias(format!("{role} {index}"));
        let mut outputs = Vec::new();
        for (index, aggregation) in query.aggregations().iter().enumerate() {
            let function = aggregation.function();
            let value = match (query.measure(aggregation), aggregation.operand()) {
                (_, None) => len(),
                (Some(field), _) if !Need::reads_numbers(field, function) => {
                    let values = self.field(field, &Need::aggregated(field, function)).0;
                    if function == Function::CountDistinct { values.drop_nulls().n_unique() } else { values.count() }
                }
                (_, Some(operand)) => {
                    let numbers = self.arithmetic(&operand, query, only_finite);
                    if matches!(function, Function::Sum | Function::Average) {
                        outputs.push(named("least", index, numbers.clone().min()));
                    }
                    aggregate(numbers, function)
                }
            };
            outputs.push(named("value", index, value));
        }
        for (index, field) in float_measures.iter().enumerate() {
            let shows_it = |each: &Aggregation| {
                matches!(each.function(), Function::Sum | Function::Average)
                    && each.fields().contains(&field.name())
                    && each.tree().is_none_or(Expression::keeps_infinities)
            };
            if only_finite {
                outputs.push(named("infinite", index, self.numbers(field).is_infinite().sum()));
            } else if !query.aggregations().iter().any(shows_it) {
                outputs.push(named("sum", index, self.numbers(field).sum()));
            }
        }
        if let Some(date) = query.span() {
            let moments = self.field(date, &Need::moments(date)).0;
            outputs.extend([named("span", 0, moments.clone().min()), named("span", 1, moments.max())]);
        }
        let key = |field: &Field| self.field(field, &Need::key(field)).0;
        let unbinned: Vec<Expr> = query.group_fields().iter().filter(|it| it.binning().is_none()).map(key).collect();
        let mut keys = Vec::new();
        for (index, field) in query.group_fields().iter().enumerate() {
            let bins = field.binning().map(|binning| bins::numbers(key(field), binning, &unbinned));
            keys.push(named("key", index, bins.transpose()?.unwrap_or_else(|| key(field))));
        }

        let mut table = self.table.clone();
        if query.keeps_table_order() {
            table = table.with_row_index(FIRST_ROW, None);
            outputs.push(column(FIRST_ROW).min());
        }
        let table = query.conditions().iter().fold(table, |table, each| table.filter(self.test(each)));
        let mut grouped = if keys.is_empty() { table.select(outputs) } else { table.group_by(keys).agg(outputs) };
        if query.keeps_table_order() {
            grouped = grouped.sort([FIRST_ROW], Default::default());
        }
        let groups = collect(grouped, self.is_streamed)?;
        if groups.height() > GROUPS {
            return Err(Error::limit(format!("the query has {} groups; the most is {GROUPS}", groups.height()))
                .with_help("group by a field with fewer values, or filter the rows"));
        }
        Ok(groups)
    }

    /// A field's values, and the type that they turned out to have.
    pub(super) fn field(&self, field: &Field, need: &Need) -> (Expr, FieldType) {
        let name = self.needs.name(need);
        let (values, kind) = (column(&name), self.schema.get(&name).map_or(FieldType::Empty, field_type));
        let part = match field.part() {
            None => return (values, kind),
            Some(DatePart::Year) => values.dt().year(),
            Some(DatePart::IsoYear) => values.dt().iso_year(),
            Some(DatePart::Quarter) => values.dt().quarter(),
            Some(DatePart::Month) => values.dt().month(),
            Some(DatePart::Week) => values.dt().week(),
            Some(DatePart::Day) => values.dt().day(),
            Some(DatePart::Dow) => values.dt().weekday(),
            Some(DatePart::Hour) => values.cast(data_type(FieldType::Timestamp)).dt().hour(),
        };
        (part.cast(DataType::Int64), FieldType::Integer)
    }

    pub(super) fn test(&self, condition: &Condition) -> Expr {
        let (values, found) = self.field(&condition.field, &Need::tested(condition));
        let given = condition.values();
        let has_time = given.iter().any(|value| value.as_moment().is_some_and(|(_, time)| time.is_some()));
        let kind = match found {
            FieldType::Date | FieldType::Timestamp if has_time => FieldType::Timestamp,
            FieldType::Timestamp => FieldType::Date,
            FieldType::Integer if given.iter().any(|value| matches!(value, Value::Float(_))) => FieldType::Float,
            kind => kind,
        };
        let values = values.cast(data_type(kind));
        let listed = lit(column_of_values(kind, given).drop_nulls().take_materialized_series());
        let is_listed = || {
            let is_among = values.clone().is_in(listed.clone().implode(true), false).fill_null(lit(false));
            if given.contains(&Value::Null) { is_among.or(values.clone().is_null()) } else { is_among }
        };
        // polars ranks NaN above all numbers.
        let is_number = || if kind == FieldType::Float { values.clone().is_not_nan() } else { lit(true) };
        match condition.test {
            Test::OneOf(_) => is_listed(),
            Test::NoneOf(_) => is_listed().not(),
            Test::AtLeast(_) => values.clone().gt_eq(listed.first()).and(is_number()),
            Test::AtMost(_) => values.lt_eq(listed.first()),
        }
    }
}

/// A column of the groups, or nothing if it wasn't asked for.
fn output(groups: &DataFrame, role: &str, index: usize) -> Result<Vec<Value>> {
    groups.column(&format!("{role} {index}")).map_or(Ok(Vec::new()), values)
}

fn aggregate(numbers: Expr, function: Function) -> Expr {
    match (function, function.quantile()) {
        (_, Some(share)) => numbers.quantile(lit(share), QuantileMethod::Linear),
        (Function::Min, _) => numbers.min(),
        (Function::Max, _) => numbers.max(),
        (Function::Average, _) => numbers.mean(),
        (Function::Stddev, _) => numbers.std(1),
        (Function::CountValues, _) => numbers.count(),
        _ => numbers.sum(),
    }
}
