//! A table whose columns have types already: a polars query, Parquet or Arrow.

use std::io::Cursor;

use polars::prelude::{
    DataFrame, DataType, Expr, HiveOptions, IntoLazy, IpcReader, LazyFrame, NULL, NonExistent, ParquetReader,
    PolarsResult, ScanArgsParquet, Schema, SchemaExt, SchemaRef, SerReader, UnifiedScanArgs, UnionArgs, concat, lit,
    when,
};
use polars_arrow::io::ipc::read::{StreamReader, StreamState, read_stream_metadata};

use super::convert::{data_type, field_type, texts};
use super::engine::{attempt, collect, column, failure, local_path};
use super::input::{Input, Kind};
use super::loaded::Loaded;
use super::needs::{Needs, Purpose};
use super::run;
use crate::base::error::{Error, Result, suggest};
use crate::data::query::{FieldType, Fields, QueryPlan, Results};
use crate::data::reading::{Cell, Grid, Habits, ReadOptions, Want};

/// The rows of a file that are looked at for country codes, which its types don't tell from other text.
const PROBED_ROWS: u32 = 10_000;

pub(super) struct Frame {
    query: LazyFrame,
    schema: SchemaRef,
    options: ReadOptions,
    is_streamed: bool,
}

impl Frame {
    pub(super) fn new(mut query: LazyFrame, options: &ReadOptions, is_streamed: bool) -> Result<Self> {
        Ok(Self { schema: attempt(|| query.collect_schema())?, query, options: options.clone(), is_streamed })
    }

    pub(super) fn open(inputs: &[Input], options: &ReadOptions) -> Result<Self> {
        let read = |input: &Input| Self::new(scan(input)?, options, true);
        let mut parts = inputs.iter().map(|input| read(input).map_err(|error| error.in_file(&input.path)));
        let first = parts.next().ok_or_else(|| Error::data("the table has no files"))??;
        let mut queries = vec![first.query.clone()];
        for (part, input) in parts.zip(&inputs[1..]) {
            let part = part?;
            if let Some(name) = first.schema.iter_names().find(|name| !part.schema.contains(name)) {
                let message = format!("{} has no column `{name}`, which {} has", input.name(), inputs[0].name());
                return Err(Error::data(message).in_file(&input.path));
            }
            queries.push(part.query.select(first.schema.iter_names().map(|name| column(name)).collect::<Vec<_>>()));
        }
        if queries.len() == 1 {
            return Ok(first);
        }
        Self::new(
            attempt(|| concat(queries, UnionArgs { to_supertypes: true, ..UnionArgs::default() }))?,
            options,
            true,
        )
    }

    pub(super) fn fields(&self) -> Fields {
        Fields::from_schema(&self.schema)
    }

    /// The fields, with what the first values of the text columns add: country codes, and dates that are stored as text.
    pub(super) fn probed_fields(&self) -> Result<Fields> {
        let names = self.schema.iter().filter(|(_, dtype)| dtype.is_string()).map(|(name, _)| column(name));
        let start = collect(self.query.clone().select(names.collect::<Vec<_>>()).limit(PROBED_ROWS), false)?;
        start.columns().iter().try_fold(self.fields(), |fields, cells| {
            let grid = Grid::of_column(cells.name(), &mut texts(cells).map_err(failure)?.map(Cell::text))?;
            let found = grid.survey(&self.options, Habits::default()).0.into_iter().map(|finding| finding.field);
            let is_date = |kind| matches!(kind, FieldType::Date | FieldType::Timestamp);
            Ok(found
                .filter(|field| is_date(field.kind()) || field.suggested_validation().is_some())
                .fold(fields, Fields::with))
        })
    }

    /// The first rows of these columns, as text.
    pub(super) fn first_texts(&self, names: &[&str]) -> Result<Vec<polars::prelude::Column>> {
        let texts: Vec<Expr> = names.iter().map(|name| column(name).cast(DataType::String)).collect();
        Ok(collect(self.query.clone().select(texts).limit(PROBED_ROWS), false)?.columns().to_vec())
    }

    pub(super) fn load(&self) -> Result<Self> {
        Self::new(collect(self.query.clone(), false)?.lazy(), &self.options, false)
    }

    pub(super) fn run(&self, plan: &QueryPlan, needs: &Needs) -> Result<Results> {
        let (mut columns, mut to_parse) = (Vec::new(), Vec::new());
        for (name, need) in needs.iter() {
            let dtype = self.schema.get(&need.column).ok_or_else(|| {
                let help = suggest(&need.column, "Columns", self.schema.iter_names().map(|name| name.as_str()));
                Error::data(format!("the table has no column `{}`", need.column)).with_help(help)
            })?;
            // The cast below drops a zone, and leaves the time in UTC.
            let values =
                if need.want == Want::Instant { column(&need.column) } else { wall_clock(&need.column, dtype) };
            let found = field_type(dtype);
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
            let mut values = values.strict_cast(data_type(kind));
            if kind == FieldType::Text {
                // Empty text is no value, as it is in CSV.
                values = when(values.clone().neq(lit(""))).then(values).otherwise(lit(NULL));
            }
            columns.push(values.alias(name));
        }
        if to_parse.is_empty() {
            return run::run(self.query.clone().with_columns(columns), plan, needs, self.is_streamed);
        }
        let (mut frame, mut warnings) = (collect(self.query.clone().select(columns), self.is_streamed)?, Vec::new());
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

fn scan(input: &Input) -> Result<LazyFrame> {
    let hive_options = HiveOptions::new_disabled();
    match (input.kind, input.on_disk().and_then(local_path)) {
        (Kind::Parquet, Some(path)) => attempt(|| {
            LazyFrame::scan_parquet(path, ScanArgsParquet { glob: false, hive_options, ..Default::default() })
        }),
        (Kind::Arrow, Some(path)) => {
            let args = UnifiedScanArgs { glob: false, hive_options, ..Default::default() };
            attempt(|| LazyFrame::scan_ipc(path, Default::default(), args))
        }
        (Kind::Parquet | Kind::Arrow, None) => {
            let bytes = Cursor::new(input.bytes()?.into_owned());
            let is_arrow = input.kind == Kind::Arrow;
            attempt(|| if is_arrow { IpcReader::new(bytes).finish() } else { ParquetReader::new(bytes).finish() })
                .map(IntoLazy::lazy)
        }
        (Kind::ArrowStream, _) => {
            let bytes = input.bytes()?;
            attempt(|| read_arrow_stream(&bytes)).map(IntoLazy::lazy)
        }
        _ => Err(Error::data("Parquet and Arrow files can't form one table with files of other formats")),
    }
}

fn read_arrow_stream(bytes: &[u8]) -> PolarsResult<DataFrame> {
    let mut bytes = Cursor::new(bytes);
    let metadata = read_stream_metadata(&mut bytes)?;
    let mut frame = DataFrame::empty_with_schema(&Schema::from_arrow_schema(&metadata.schema));
    for state in StreamReader::new(bytes, metadata, None) {
        // A stream may simply end, without its closing mark.
        let StreamState::Some(batch) = state? else { break };
        frame.append_record_batch(batch)?;
    }
    Ok(frame)
}

/// The column, with timestamps as a clock in their own zone shows them.
fn wall_clock(name: &str, dtype: &DataType) -> Expr {
    match dtype {
        DataType::Datetime(_, Some(_)) => column(name).dt().replace_time_zone(None, lit("raise"), NonExistent::Raise),
        _ => column(name),
    }
}

pub(super) fn on_wall_clock(frame: &DataFrame) -> Result<DataFrame> {
    let columns: Vec<Expr> = frame.schema().iter().map(|(name, dtype)| wall_clock(name, dtype)).collect();
    collect(frame.clone().lazy().select(columns), false)
}
