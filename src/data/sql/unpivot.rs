//! The long form of a wide table, in one scan of it.

use super::columns::Writer;
use crate::base::error::Result;
use crate::data::query::{Field, FieldType, Query, Unpivoted, Value};

/// A subquery in place of `table`, which is quoted already.
pub(super) fn long_table(table: &str, shape: &Unpivoted, query: &Query, writer: Writer) -> Result<String> {
    let (dialect, (name, value)) = (writer.dialect, (&shape.name, &shape.value));
    let tested = query.conditions().iter().map(|condition| &condition.field);
    let mut uses = query.group_fields().iter().chain(tested).filter(|field| field.source() == name.0);
    let kind =
        uses.next().map_or(name.1, |field| if field.part().is_some() { FieldType::Timestamp } else { field.kind() });
    let number = dialect.name("__column__")?;
    let (mut numbers, mut names, mut values) = (Vec::new(), String::new(), String::new());
    for (index, (column, date)) in shape.columns.iter().enumerate() {
        let written =
            if matches!(kind, FieldType::Date | FieldType::Timestamp) { date.clone() } else { column.as_str().into() };
        let cells = match value.1 {
            FieldType::Text => writer.values(&Field::new(column, FieldType::Text))?,
            _ => dialect.as_double(&writer.values(&Field::new(column, FieldType::Float))?),
        };
        numbers.push(format!("({index})"));
        names +=
            &format!(" WHEN {index} THEN {}", dialect.literal(&written.converted(kind).unwrap_or(Value::Null), kind)?);
        values += &format!(" WHEN {index} THEN {cells}");
    }
    let mut outputs = shape.keep.iter().map(|column| dialect.name(column)).collect::<Result<Vec<_>>>()?;
    outputs.push(format!("CASE {number}{names} END AS {}", dialect.alias(&name.0)?));
    outputs.push(format!("CASE {number}{values} END AS {}", dialect.alias(&value.0)?));
    Ok(format!(
        "(SELECT {} FROM {table} CROSS JOIN (VALUES {}) AS {} ({number})) AS {}",
        outputs.join(", "),
        numbers.join(", "),
        dialect.name("__columns__")?,
        dialect.name("unpivoted")?
    ))
}
