//! A plan's queries as polars queries, over a table with a column for each of the plan's needs.

use indexmap::IndexMap;
use polars::prelude::{DataType, Expr, LazyFrame, NULL, QuantileMethod, Schema, len, lit, when};

use super::convert::{column_of_values, data_type, field_type, values};
use super::engine::{attempt, collect, column};
use super::needs::{Need, Needs};
use crate::error::{Error, Result};
use crate::limits::GROUPS;
use crate::query::{Condition, DatePart, Field, FieldType, Function, Query, QueryPlan, Results, Rows, Test, Value};
use crate::warning::{Warning, WarningKind};

/// The results are not yet checked.
pub(super) fn run(mut table: LazyFrame, plan: &QueryPlan, needs: &Needs, is_streamed: bool) -> Result<Results> {
    let schema = attempt(|| table.collect_schema())?;
    let runner = Runner { table, schema: &schema, needs, is_streamed };
    plan.iter().try_fold(Results::default(), |results, (name, query)| {
        let (rows, warnings) = runner.run(query)?;
        Ok(results.with(name, rows).with_warnings(warnings))
    })
}

struct Runner<'a> {
    table: LazyFrame,
    schema: &'a Schema,
    needs: &'a Needs,
    is_streamed: bool,
}

impl Runner<'_> {
    fn run(&self, query: &Query) -> Result<(Rows, Vec<Warning>)> {
        let keys: Vec<Expr> = (query.group_fields().iter().enumerate())
            .map(|(index, field)| self.field(field, &Need::key(field)).0.alias(format!("key {index}")))
            .collect();
        let mut outputs: IndexMap<String, Expr> = IndexMap::new();
        let mut measures: IndexMap<&str, Expr> = IndexMap::new();
        for (index, aggregation) in query.aggregations().iter().enumerate() {
            let function = aggregation.function();
            let output = query.measure(aggregation).map_or_else(len, |field| {
                let (values, kind) = self.field(field, &Need::aggregated(field, function));
                if function == Function::CountDistinct {
                    return values.drop_nulls().n_unique();
                }
                let mut numbers = values.cast(DataType::Float64);
                if kind == FieldType::Float {
                    measures.insert(field.name(), numbers.clone().is_infinite().sum());
                    numbers = when(numbers.clone().is_finite()).then(numbers).otherwise(lit(NULL));
                }
                // polars takes the sum of no values for 0.
                if function == Function::Sum {
                    outputs.insert(format!("count {index}"), numbers.clone().count());
                }
                aggregate(numbers, function)
            });
            outputs.insert(format!("value {index}"), output);
        }
        outputs
            .extend(measures.values().enumerate().map(|(index, count)| (format!("infinite {index}"), count.clone())));
        let outputs: Vec<Expr> = outputs.into_iter().map(|(name, output)| output.alias(name)).collect();

        let table = query.conditions().iter().fold(self.table.clone(), |table, each| table.filter(self.test(each)));
        let grouped = if keys.is_empty() { table.select(outputs) } else { table.group_by(keys).agg(outputs) };
        let frame = collect(grouped, self.is_streamed)?;
        if frame.height() > GROUPS {
            return Err(Error::limit(format!("the query has {} groups; the most is {GROUPS}", frame.height()))
                .with_help("group by a field with fewer values, or filter the rows"));
        }
        let output = |role: &str, index: usize| frame.column(&format!("{role} {index}")).map_or(Ok(Vec::new()), values);

        let mut rows = Rows::new().with_read_keys();
        for (index, field) in query.group_fields().iter().enumerate() {
            rows = rows.with(field.name(), output("key", index)?);
        }
        for (index, aggregation) in query.aggregations().iter().enumerate() {
            let mut values = output("value", index)?;
            let empty_sums = values.iter_mut().zip(output("count", index)?).filter(|(_, count)| *count == 0.into());
            empty_sums.for_each(|(value, _)| *value = Value::Null);
            rows = rows.with(aggregation.name(), values);
        }
        let mut warnings = Vec::new();
        for (index, name) in measures.keys().enumerate() {
            let message = match output("infinite", index)?.iter().filter_map(Value::as_i64).sum::<i64>() {
                0 => continue,
                1 => format!("`{name}` has an infinite value, which is left out"),
                count => format!("`{name}` has {count} infinite values, which are left out"),
            };
            warnings.push(Warning::new(WarningKind::Data, message));
        }
        Ok((rows, warnings))
    }

    /// A field's values, and the type that they turned out to have.
    fn field(&self, field: &Field, need: &Need) -> (Expr, FieldType) {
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

    fn test(&self, condition: &Condition) -> Expr {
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

fn aggregate(numbers: Expr, function: Function) -> Expr {
    match (function, function.quantile()) {
        (_, Some(share)) => numbers.quantile(lit(share), QuantileMethod::Linear),
        (Function::Min, _) => numbers.min(),
        (Function::Max, _) => numbers.max(),
        (Function::Average, _) => numbers.mean(),
        (Function::Stddev, _) => numbers.std(1),
        _ => numbers.sum(),
    }
}
