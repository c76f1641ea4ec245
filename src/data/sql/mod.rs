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
mod dialect;
#[cfg(test)]
mod tests;

pub use dialect::Dialect;

use crate::base::error::{Error, Result};
use crate::data::query::{Aggregation, CANCELLED, Condition, Field, FieldType, Function, Query, Test, Value};

impl Query {
    /// One `SELECT` over `table`, whose rows are this query's results.
    ///
    /// `table` is a name, or several joined by dots. Each is quoted, so its letter case counts where the database
    /// cares; one that holds a dot is written in double quotes.
    pub fn to_sql(&self, dialect: Dialect, table: &str) -> Result<String> {
        let (fields, mut width) = (self.group_fields(), None);
        if let Some(field) = fields.iter().find(|field| field.keeps_table_order()) {
            return Err(Error::invalid("the rows of a database have no order in which a category is first seen")
                .with_key(format!("fields.{}.order", field.name()))
                .with_help("list the categories"));
        }
        let unbinned = fields.iter().filter(|field| field.binning().is_none());
        let mut keys = unbinned.map(|field| key(field, dialect)).collect::<Result<Vec<_>>>()?;
        if let Some((index, binning)) = fields.iter().enumerate().find_map(|(at, field)| Some((at, field.binning()?))) {
            let bins = bins::bins(&numbers(&fields[index], dialect)?, binning, &keys, dialect)?;
            keys.insert(index, bins.key);
            width = bins.width;
        }
        let mut outputs = keys.clone();
        for aggregation in self.aggregations() {
            outputs.push(aggregate(aggregation, self.measure(aggregation), dialect)?);
        }
        for (output, (name, _)) in outputs.iter_mut().zip(self.schema()) {
            *output += &format!(" AS {}", dialect.alias(&name)?);
        }
        let tests = self.conditions().iter().map(|condition| test(condition, dialect)).collect::<Result<Vec<_>>>()?;

        let mut rows = dialect.quote_table(table)?;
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

fn values(field: &Field, dialect: Dialect) -> Result<String> {
    let column = dialect.name(field.source())?;
    Ok(match field.part() {
        Some(part) => dialect.date_part(part, &column),
        // The column may be an enum, or numbers that a spec declares to be codes.
        None if field.kind() == FieldType::Text => dialect.as_text(&column),
        None => column,
    })
}

/// Empty text is no value, as it is in a file.
fn key(field: &Field, dialect: Dialect) -> Result<String> {
    let values = values(field, dialect)?;
    Ok(match field.kind() {
        FieldType::Text => format!("NULLIF({values}, '')"),
        FieldType::Date => format!("CAST({values} AS DATE)"),
        _ => values,
    })
}

/// The finite values of a field, as floats.
fn numbers(field: &Field, dialect: Dialect) -> Result<String> {
    let mut numbers = dialect.as_double(&values(field, dialect)?);
    if field.kind() == FieldType::Float {
        // All three engines rank NaN above infinity, so this leaves out both.
        numbers = format!("CASE WHEN abs({numbers}) < {} THEN {numbers} END", dialect.as_double("'Infinity'"));
    }
    Ok(numbers)
}

fn aggregate(aggregation: &Aggregation, field: Option<&Field>, dialect: Dialect) -> Result<String> {
    let function = aggregation.function();
    let Some(field) = field else {
        return Ok("count(*)".to_owned());
    };
    if function == Function::CountDistinct {
        return Ok(format!("count(DISTINCT {})", key(field, dialect)?));
    }
    let numbers = numbers(field, dialect)?;
    let net = |total: String| match field.kind() {
        FieldType::Float => format!("CASE WHEN abs({total}) < min({numbers}) * -{CANCELLED:e} THEN 0 ELSE {total} END"),
        _ => total,
    };
    Ok(match (function, function.quantile()) {
        (_, Some(share)) => dialect.quantile(&numbers, share),
        (Function::Sum, _) => net(format!("sum({numbers})")),
        (Function::Average, _) => net(format!("avg({numbers})")),
        (Function::Stddev, _) => format!("stddev_samp({numbers})"),
        _ => format!("{function}({numbers})"),
    })
}

/// Ranges compare the bare column, so that the database can use an index or skip partitions.
fn test(condition: &Condition, dialect: Dialect) -> Result<String> {
    let (field, kind) = (&condition.field, condition.compared_as());
    let column = values(field, dialect)?;
    let is_by_day = kind == FieldType::Date;
    match &condition.test {
        Test::OneOf(listed) | Test::NoneOf(listed) => {
            let has_null = listed.contains(&Value::Null);
            let column = match kind {
                FieldType::Text if has_null => key(field, dialect)?,
                FieldType::Date if field.kind() == FieldType::Timestamp => format!("CAST({column} AS DATE)"),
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
