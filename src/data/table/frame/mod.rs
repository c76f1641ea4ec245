//! A table whose columns have types already: a polars query, Parquet or Arrow.

mod arrow;
mod cast;
mod decoder;
mod footer;
mod ipc;
mod parquet;
mod part;
mod period;

use indexmap::{IndexMap, IndexSet};
use polars::prelude::{
    ArrayRef, ArrowDataType, ArrowField, Column, DataFrame, IntoLazy, LazyFrame, NULL, PolarsResult, UnionArgs, concat,
    lit, when,
};

use self::cast::cast;
use self::part::{ColumnType, Part};
use super::convert::{field_type, texts};
use super::engine::{attempt, collect, column, failure};
use super::input::Input;
use super::loaded::Loaded;
use super::mixtures::Checks;
use super::needs::{Need, Needs, Purpose};
use super::{Store, Table, caps, run};
use crate::base::error::{Error, Result, suggest};
use crate::base::limits::TABLE_CELLS;
use crate::data::query::{Field, FieldType, Fields, QueryPlan, Results};
use crate::data::reading::{Cell, Grid, Habits, ReadOptions, Want};

/// The rows of a file that are looked at for country codes, which its types don't tell from other text.
const PROBED_ROWS: u32 = 10_000;

/// The rows that are looked at for dates among whole numbers, such as 20240131.
const PROBED_INTEGERS: u32 = 200;

/// Our column for the number of a row. No table is likely to have one of this name.
const ROW: &str = "\0row";

pub(super) struct Frame {
    /// One for each file, and at least one.
    parts: Vec<Part>,
    columns: IndexMap<String, Field>,
    options: ReadOptions,
    is_streamed: bool,
}

/// A need, after the name of its column in the query, and the type that it is cast to.
type Cast<'a> = (String, &'a Need, FieldType);

impl Table {
    /// For the Python extension, and no part of the API. `import` gives the arrays of the field at an index, as arrays
    /// of the type that it is asked for, which has the same buffers as the field's own.
    #[doc(hidden)]
    pub fn from_arrow(
        fields: &[ArrowField],
        import: impl FnMut(usize, &ArrowDataType) -> PolarsResult<Vec<ArrayRef>> + Send,
        options: &ReadOptions,
    ) -> Result<Self> {
        let frame = Frame::of_parts(vec![Part::from_arrow(fields, import)?], options, false);
        Self::new(frame.probed_fields()?, Store::Frame(frame), Checks::new(options)).shaped(options)
    }
}

impl Frame {
    pub(super) fn new(query: LazyFrame, options: &ReadOptions, is_streamed: bool) -> Result<Self> {
        Ok(Self::of_parts(vec![Part::from_query(query)?], options, is_streamed))
    }

    pub(super) fn open(inputs: &[Input], options: &ReadOptions) -> Result<Self> {
        let mut parts: Vec<Part> = Vec::new();
        for input in inputs {
            let part = Part::open(input).map_err(|error| error.in_file(&input.path))?;
            let mut names = parts.iter().take(1).flat_map(|first| first.columns.keys());
            if let Some(name) = names.find(|name| !part.columns.contains_key(*name)) {
                let message = format!("{} has no column `{name}`, which {} has", input.name(), inputs[0].name());
                return Err(Error::data(message).in_file(&input.path));
            }
            parts.push(part);
        }
        if parts.is_empty() {
            return Err(Error::data("the table has no files"));
        }
        Ok(Self::of_parts(parts, options, true))
    }

    fn of_parts(parts: Vec<Part>, options: &ReadOptions, is_streamed: bool) -> Self {
        let mut columns = IndexMap::new();
        for name in parts[0].columns.keys() {
            let fields: Vec<Field> = parts.iter().map(|part| part.columns[name].field(name)).collect();
            let kind = fields.iter().map(Field::kind).fold(FieldType::Empty, common_type);
            let order: IndexSet<&String> = fields.iter().flat_map(Field::order).collect();
            let field = fields.iter().find(|field| field.kind() == kind).cloned();
            let field = field.unwrap_or_else(|| Field::new(name, kind));
            columns.insert(name.clone(), if order.is_empty() { field } else { field.with_order(order) });
        }
        Self { parts, columns, options: options.clone(), is_streamed }
    }

    pub(super) fn fields(&self) -> Fields {
        Fields::new(self.columns.values().cloned())
    }

    /// The fields, with what the first values of the text columns add: country codes, and dates that are stored as text.
    pub(super) fn probed_fields(&self) -> Result<Fields> {
        let mut columns = self.columns.clone();
        let text_fields = self.columns.values().filter(|field| field.kind() == FieldType::Text);
        let names: Vec<&str> = text_fields.map(Field::name).collect();
        // A column that can't be read stops only the plans that use it.
        let starts = self
            .first_texts(&names)
            .unwrap_or_else(|_| names.iter().flat_map(|name| self.first_texts(&[name]).unwrap_or_default()).collect());
        for cells in starts {
            let name = cells.name().as_str();
            let grid = Grid::of_column(name, &mut texts(&cells).map_err(failure)?.map(Cell::text))?;
            let is_categorical = self.parts[0].columns[name].is_categorical;
            for found in grid.infer_types(&self.options, Habits::default()).0.into_iter().map(|finding| finding.field) {
                let is_date = matches!(found.kind(), FieldType::Date | FieldType::Timestamp) && !is_categorical;
                match found.suggested_validation() {
                    Some(validation) if is_categorical => {
                        columns[name] = columns[name].clone().with_validation(validation);
                    }
                    validation if is_date || validation.is_some() => columns[name] = found,
                    _ if found.kind() == FieldType::Text && found.alternative().is_some() && !is_categorical => {
                        columns[name] = found;
                    }
                    _ => {}
                }
            }
        }
        let integers = self.columns.values().filter(|field| field.kind() == FieldType::Integer);
        let names: Vec<&str> = integers.map(Field::name).collect();
        for cells in self.first_rows(&names, PROBED_INTEGERS).unwrap_or_default() {
            let name = cells.name().as_str();
            let grid = Grid::of_column(name, &mut texts(&cells).map_err(failure)?.map(Cell::text))?;
            if let Some(found) = grid.infer_types(&self.options, Habits::default()).0.pop().map(|finding| finding.field)
                && found.kind() == FieldType::Integer
                && found.alternative().is_some()
            {
                columns[name] = found;
            }
        }
        Ok(Fields::new(columns.into_values()))
    }

    /// The first rows of these columns, as text.
    pub(super) fn first_texts(&self, names: &[&str]) -> Result<Vec<Column>> {
        self.first_rows(names, PROBED_ROWS)
    }

    /// The whole table, as a file of text would be read.
    pub(super) fn as_text(&self) -> Result<Loaded> {
        let fields: Vec<&Field> = self.columns.values().filter(|field| field.kind() != FieldType::Other).collect();
        let names: Vec<&str> = fields.iter().map(|field| field.name()).collect();
        // One row more than can be held is enough to have it refused.
        let most = (TABLE_CELLS / names.len().max(1) + 1) as u32;
        let mut grid = Grid::new(None);
        for (field, cells) in fields.iter().zip(self.first_rows(&names, most)?) {
            let is_number = matches!(field.kind(), FieldType::Integer | FieldType::Float);
            grid.add_column(field.name(), texts(&cells).map_err(failure)?.map(|text| Cell { text, is_number }))?;
        }
        Ok(Loaded::new(grid, &self.options, Habits::default()))
    }

    fn first_rows(&self, names: &[&str], count: u32) -> Result<Vec<Column>> {
        let mut start = DataFrame::empty();
        for part in &self.parts {
            let rows = count - start.height() as u32;
            if names.is_empty() || rows == 0 {
                break;
            }
            let text = |name: &&str| cast(name, &part.columns[*name], FieldType::Text, Want::Found, Purpose::Key);
            let texts: Vec<_> = names.iter().map(text).collect();
            let next = collect(part.query(names, Some(rows))?.select(texts), false)?;
            start = if start.width() == 0 { next } else { start.vstack(&next).map_err(failure)? };
        }
        Ok(start.columns().to_vec())
    }

    pub(super) fn load(&self) -> Result<Self> {
        Ok(Self::of_parts(self.parts.iter().map(Part::load).collect::<Result<_>>()?, &self.options, false))
    }

    pub(super) fn run(&self, plan: &QueryPlan, needs: &Needs) -> Result<Results> {
        let results = self.run_on(&self.parts, plan, needs);
        if results.is_ok() || self.parts.iter().all(|part| part.with_far_dates().is_none()) {
            return results;
        }
        let parts: Vec<Part> =
            self.parts.iter().map(|part| part.with_far_dates().unwrap_or_else(|| part.clone())).collect();
        self.run_on(&parts, plan, needs)
    }

    fn run_on(&self, parts: &[Part], plan: &QueryPlan, needs: &Needs) -> Result<Results> {
        let (mut casts, mut to_parse) = (Vec::new(), Vec::new());
        for (name, need) in needs.iter() {
            let found = self.columns.get(&need.column).map(Field::kind).ok_or_else(|| {
                let help = suggest(&need.column, "Columns", self.columns.keys().map(String::as_str));
                Error::data(format!("the table has no column `{}`", need.column)).with_help(help)
            })?;
            let kind = match (found, need.want.conversion(found)) {
                (FieldType::Other, _) => {
                    return Err(Error::data(format!("`{}` holds {}", need.column, found.contents())));
                }
                (FieldType::Integer, _) if need.purpose == Purpose::Measure => FieldType::Float,
                (_, None) => found,
                (_, Some(kind @ FieldType::Text))
                | (FieldType::Empty, Some(kind))
                | (FieldType::Integer, Some(kind @ FieldType::Float))
                | (FieldType::Date | FieldType::Timestamp, Some(kind @ (FieldType::Date | FieldType::Timestamp))) => {
                    kind
                }
                (_, Some(_)) => {
                    to_parse.push((name.clone(), need, found != FieldType::Text));
                    FieldType::Text
                }
            };
            casts.push((name, need, kind));
        }
        let mut queries = parts.iter().map(|part| select(part, &casts)).collect::<Result<Vec<_>>>()?;
        let query = match queries.len() {
            1 => queries.remove(0),
            _ => attempt(|| concat(queries, UnionArgs { to_supertypes: true, ..UnionArgs::default() }))?,
        };
        if to_parse.is_empty() {
            if self.is_streamed {
                caps::check(query.clone(), plan, needs)?;
            }
            return run::run(query, plan, needs, self.is_streamed);
        }
        let (mut frame, mut warnings) = (collect(query, self.is_streamed)?, Vec::new());
        for (name, need, is_number) in to_parse {
            let cells = frame.column(&name).and_then(texts).map_err(failure)?;
            let grid = Grid::of_column(&need.column, &mut cells.map(|text| Cell { text, is_number }))?;
            let (values, remarks) =
                Loaded::new(grid, &self.options, Habits::default()).typed(&need.column, need.want)?;
            frame.with_column(values.with_name(name.into())).map_err(failure)?;
            warnings.extend(remarks);
        }
        Ok(run::run(frame.lazy(), plan, needs, false)?.with_warnings(warnings))
    }
}

/// The part's rows, with a column for each need.
fn select(part: &Part, casts: &[Cast]) -> Result<LazyFrame> {
    let names: IndexSet<&str> = casts.iter().map(|(_, need, _)| need.column.as_str()).collect();
    let query = part.query(&Vec::from_iter(names), None)?;
    if casts.is_empty() {
        // With no column at all, polars would count no rows.
        return Ok(query.with_row_index(ROW, None).select([column(ROW)]));
    }
    let mut columns = Vec::new();
    for (name, need, kind) in casts {
        let mut values = cast(&need.column, &part.columns[&need.column], *kind, need.want, need.purpose);
        if *kind == FieldType::Text {
            // Empty text is no value, as it is in CSV.
            values = when(values.clone().neq(lit(""))).then(values).otherwise(lit(NULL));
        }
        columns.push(values.alias(name));
    }
    Ok(query.select(columns))
}

/// The same table in the types that queries see, with timestamps as a clock in their own zone shows them.
pub(super) fn in_plain_types(frame: &DataFrame) -> Result<DataFrame> {
    let mut columns = Vec::new();
    for (name, dtype) in frame.schema().iter() {
        columns.push(match field_type(dtype) {
            FieldType::Other => column(name),
            kind => cast(name, &ColumnType::new(dtype.clone()), kind, Want::Found, Purpose::Key),
        });
    }
    collect(frame.clone().lazy().select(columns), false)
}

/// The type of a column that has these types in two files.
fn common_type(one: FieldType, other: FieldType) -> FieldType {
    use FieldType::{Boolean, Date, Empty, Float, Integer, Other, Text, Timestamp};
    match (one, other) {
        _ if one == other => one,
        (Empty, kind) | (kind, Empty) => kind,
        (Other, _) | (_, Other) => Other,
        (Boolean | Integer, Boolean | Integer) => Integer,
        (Boolean | Integer | Float, Boolean | Integer | Float) => Float,
        (Date | Timestamp, Date | Timestamp) => Timestamp,
        _ => Text,
    }
}
