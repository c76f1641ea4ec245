//! A query plan as SQL, so that it runs where the data is. Nothing here connects to anything.
//!
//! ```
//! use stillplot::query::{Aggregation, Field, FieldType, Fields, Query};
//! use stillplot::sql::Dialect;
//!
//! let fields = Fields::new([Field::new("year", FieldType::Integer)]);
//! let sql = Query::new(&fields, ["year"], [Aggregation::count()])?.to_sql(Dialect::Postgres, "shop.sales")?;
//! assert_eq!(sql, r#"SELECT "year" AS "year", count(*) AS "count" FROM "shop"."sales" GROUP BY "year""#);
//! # Ok::<(), stillplot::Error>(())
//! ```

mod bins;
mod columns;
mod dialect;
#[cfg(test)]
mod tests;
mod unpivot;

#[doc(hidden)]
pub use columns::Columns;
pub use dialect::Dialect;

use self::columns::{Stored, Writer};
use crate::base::error::{Error, Result};
use crate::data::query::{
    Aggregation, CANCELLED, Condition, Expression, FieldType, Function, Operator, Query, Role, SPAN, Test, Value,
};

impl Query {
    /// One `SELECT` over `table`, whose rows are this query's results.
    ///
    /// `table` is a name, or several joined by dots. Each is quoted, so its letter case counts where the database
    /// cares; one that holds a dot is written in double quotes.
    pub fn to_sql(&self, dialect: Dialect, table: &str) -> Result<String> {
        self.to_sql_over(dialect, table, &Columns::default())
    }

    /// The same, where it is known how the columns are stored. For the Python extension, and no part of the API.
    #[doc(hidden)]
    pub fn to_sql_over(&self, dialect: Dialect, table: &str, columns: &Columns) -> Result<String> {
        let writer = Writer { dialect, columns };
        let (fields, mut width) = (self.group_fields(), None);
        if let Some(field) = fields.iter().find(|field| field.keeps_table_order()) {
            return Err(Error::invalid("the rows of a database have no order in which a category is first seen")
                .with_key(format!("fields.{}.order", field.name()))
                .with_help("list the categories"));
        }
        let unbinned = fields.iter().filter(|field| field.binning().is_none());
        let mut keys = unbinned.map(|field| writer.key(field)).collect::<Result<Vec<_>>>()?;
        if let Some((index, binning)) = fields.iter().enumerate().find_map(|(at, field)| Some((at, field.binning()?))) {
            let bins = bins::bins(&writer.numbers(&fields[index])?, binning, &keys, dialect)?;
            keys.insert(index, bins.key);
            width = bins.width;
        }
        let mut outputs = keys.clone();
        for aggregation in self.aggregations() {
            outputs.push(aggregate(aggregation, self, writer)?);
        }
        for (output, (name, _)) in outputs.iter_mut().zip(self.schema()) {
            *output += &format!(" AS {}", dialect.alias(&name)?);
        }
        if let Some(date) = self.span() {
            for (function, name) in ["min", "max"].into_iter().zip(SPAN) {
                outputs.push(format!("{function}({}) AS {}", writer.key(date)?, dialect.alias(name)?));
            }
        }
        let tests = self.conditions().iter().map(|condition| test(condition, writer)).collect::<Result<Vec<_>>>()?;

        let mut rows = dialect.quote_table(table)?;
        if let Some(shape) = self.unpivoted() {
            rows = unpivot::long_table(&rows, shape, self, writer)?;
        }
        if !tests.is_empty() {
            rows += &format!(" WHERE {}", tests.join(" AND "));
        }
        if let Some(width) = width {
            rows = format!("(SELECT *, {width} FROM {rows}) AS {}", dialect.name("rows")?);
        }
        let mut sql = format!("SELECT {} FROM {rows}", outputs.join(", "));
        if !keys.is_empty() {
            sql += &format!(" GROUP BY {}", keys.join(", "));
        }
        Ok(sql)
    }
}

fn aggregate(aggregation: &Aggregation, query: &Query, writer: Writer) -> Result<String> {
    let (function, field) = (aggregation.function(), query.measure(aggregation));
    let Some(operand) = aggregation.operand() else {
        return Ok("count(*)".to_owned());
    };
    match (function, field) {
        (Function::CountDistinct, Some(field)) => return Ok(format!("count(DISTINCT {})", writer.distinct(field)?)),
        (Function::CountValues, Some(field)) if !field.can_play(Role::Measure) => {
            return Ok(format!("count({})", writer.distinct(field)?));
        }
        _ => {}
    }
    let numbers = arithmetic(&operand, query, writer)?;
    let net = |total: String| match field {
        Some(field) if field.kind() != FieldType::Float => total,
        _ => format!("CASE WHEN abs({total}) < min({numbers}) * -{CANCELLED:e} THEN 0 ELSE {total} END"),
    };
    Ok(match (function, function.quantile()) {
        (_, Some(share)) => writer.dialect.quantile(&numbers, share),
        (Function::Sum, _) => net(format!("sum({numbers})")),
        (Function::Average, _) => net(format!("avg({numbers})")),
        (Function::Stddev, _) => format!("stddev_samp({numbers})"),
        (Function::CountValues, _) => format!("count({numbers})"),
        _ => format!("{function}({numbers})"),
    })
}

/// A row's value, in floats, so that no engine divides as whole numbers or overflows them.
fn arithmetic(expression: &Expression, query: &Query, writer: Writer) -> Result<String> {
    let inner = |inner: &Expression| arithmetic(inner, query, writer);
    Ok(match expression {
        Expression::Number(number) => writer.dialect.literal(&Value::Float(number.get()), FieldType::Float)?,
        Expression::Field(name) => query.measure_named(name).map_or(Ok("NULL".to_owned()), |it| writer.numbers(it))?,
        Expression::Aggregate(_) => "NULL".to_owned(),
        Expression::Negative(operand) => format!("(-{})", inner(operand)?),
        Expression::Abs(operand) => format!("abs({})", inner(operand)?),
        Expression::Coalesce(first, fallback) => format!("coalesce({}, {})", inner(first)?, inner(fallback)?),
        Expression::Binary(left, Operator::Divide, right) => {
            format!("({} / NULLIF({}, 0))", inner(left)?, inner(right)?)
        }
        Expression::Binary(left, operator, right) => {
            format!("({} {} {})", inner(left)?, operator.sign(), inner(right)?)
        }
    })
}

/// Ranges compare the bare column, so that the database can use an index or skip partitions.
fn test(condition: &Condition, writer: Writer) -> Result<String> {
    let (field, kind) = (&condition.field, condition.compared_as());
    let (dialect, stored, mut column) = (writer.dialect, writer.stored(field), writer.values(field)?);
    if (kind, stored) == (FieldType::Float, Stored::Unknown) {
        column = dialect.as_double(&column);
    }
    let is_by_day = kind == FieldType::Date;
    match &condition.test {
        Test::OneOf(listed) | Test::NoneOf(listed) => {
            let has_null = listed.contains(&Value::Null);
            let column = match kind {
                FieldType::Text if has_null => writer.distinct(field)?,
                FieldType::Date if stored != Stored::Date => format!("CAST({column} AS DATE)"),
                FieldType::Timestamp if stored == Stored::Instant => dialect.wall_clock(&column),
                _ => column,
            };
            let literals = listed.iter().filter(|value| !value.is_null()).map(|value| dialect.literal(value, kind));
            let list = literals.collect::<Result<Vec<_>>>()?.join(", ");
            let keeps_listed = matches!(condition.test, Test::OneOf(_));
            Ok(match (keeps_listed, list.is_empty(), has_null) {
                (true, true, false) => "FALSE".to_owned(),
                (true, true, true) => format!("{column} IS NULL"),
                (true, false, false) => format!("{column} IN ({list})"),
                (true, false, true) => format!("({column} IN ({list}) OR {column} IS NULL)"),
                (false, true, false) => "TRUE".to_owned(),
                (false, true, true) => format!("{column} IS NOT NULL"),
                (false, false, false) => format!("({column} NOT IN ({list}) OR {column} IS NULL)"),
                (false, false, true) => format!("{column} NOT IN ({list})"),
            })
        }
        // A time that the clocks show twice is two instants. The bare column is held to the bound's day.
        Test::AtLeast(bound) | Test::AtMost(bound) if (kind, stored) == (FieldType::Timestamp, Stored::Instant) => {
            let day = bound.converted(FieldType::Date).unwrap_or(Value::Null);
            let (sign, by_day) = match condition.test {
                Test::AtLeast(_) => (">=", Test::AtLeast(day)),
                _ => ("<=", Test::AtMost(day)),
            };
            let by_day = test(&Condition { field: field.clone(), test: by_day }, writer)?;
            Ok(format!("{by_day} AND {} {sign} {}", dialect.wall_clock(&column), dialect.literal(bound, kind)?))
        }
        Test::AtLeast(min) if kind == FieldType::Float => {
            let not_a_number = dialect.as_double("'NaN'");
            Ok(format!("{column} >= {} AND {column} <> {not_a_number}", dialect.literal(min, kind)?))
        }
        Test::AtLeast(min) => Ok(format!("{column} >= {}", dialect.literal(min, kind)?)),
        Test::AtMost(max) => match max.as_moment().and_then(|(day, _)| day.succ_opt()).filter(|_| is_by_day) {
            Some(next_day) => Ok(format!("{column} < {}", dialect.literal(&Value::date(next_day), kind)?)),
            None => Ok(format!("{column} <= {}", dialect.literal(max, kind)?)),
        },
    }
}
