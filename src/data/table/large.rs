//! Large delimited text. Its start gives the fields; each plan then streams the file through polars's scan.
//!
//! The scan gives up at the first thing that the start didn't lead it to expect. The plan's columns are then read
//! as those of a small file are, so the results and the errors are the same either way.

use std::borrow::Cow;
use std::fs::File;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use polars::prelude::{
    Column, DataType, Expr, Field, LazyCsvReader, LazyFileListReader, LazyFrame, PolarsError, PolarsResult, Schema,
};

use super::engine::{attempt, column, local_path};
use super::input::{Input, Kind};
use super::loaded::Loaded;
use super::needs::{Need, Needs, Purpose};
use super::{caps, convert, run};
use crate::base::error::{ErrorKind, Result};
use crate::data::query::{FieldType, Fields, QueryPlan, Results};
use crate::data::reading::{
    Cell, DecimalMark, Format, Grid, Habits, Parsed, ReadOptions, Shape, Suffix, SuspectedTotals, Want, decode,
    is_regular, whole_lines,
};

/// Up to here, reading everything at once is quick and finds every column's true type.
const SMALL_BYTES: u64 = 1 << 20;
const SAMPLE_BYTES: usize = 1 << 17;

pub(super) struct Large {
    inputs: Vec<Input>,
    sample: Loaded,
    /// `None` unless polars can scan the table: one file on disk, in UTF-8, with rows that start regularly.
    shape: Option<Shape>,
    is_regular: OnceLock<bool>,
}

/// How much of the reading is left to polars.
#[derive(Clone, Copy, PartialEq)]
enum Trust {
    /// It parses plain numbers, and groups text as it is written.
    Plain,
    /// It only splits the rows into cells.
    Cells,
}

impl Large {
    pub(super) fn suits(inputs: &[Input]) -> bool {
        inputs.iter().all(|input| input.kind == Kind::Delimited) && inputs[0].length > SMALL_BYTES
    }

    pub(super) fn new(inputs: Vec<Input>, options: &ReadOptions) -> Result<Self> {
        let (input, mut grid) = (&inputs[0], Grid::new(None));
        let start = input.start(SAMPLE_BYTES)?;
        let decoded = decode(whole_lines(&start), options).map_err(|error| error.in_file(&input.path))?;
        grid.start_file(&input.name());
        let shape = grid.add_delimited(&decoded.text, options).map_err(|error| error.in_file(&input.path))?;
        let is_utf8 = matches!(decoded.text, Cow::Borrowed(_)) && options.encoding.is_none();
        let is_plain = is_utf8 && inputs.len() == 1 && shape.names.len() > 1 && options.skip_rows.is_empty();
        let shape =
            (is_plain && grid.warnings.is_empty() && shape.suspected_totals != SuspectedTotals::First).then_some(shape);
        let sample = Loaded::new(grid.finish(), options, Habits::default());
        Ok(Self { inputs, sample, shape, is_regular: OnceLock::new() })
    }

    pub(super) fn fields(&self) -> Fields {
        self.sample.fields()
    }

    /// Its first rows.
    pub(super) fn sample(&self) -> &Loaded {
        &self.sample
    }

    pub(super) fn load(&self, wanted: Option<Vec<String>>) -> Result<Loaded> {
        Loaded::read(&self.inputs, wanted, &self.sample.options, self.sample.habits)
    }

    pub(super) fn run(&self, plan: &QueryPlan, needs: &Needs) -> Result<Results> {
        if let Some(results) = self.streamed(plan, needs) {
            return results;
        }
        let whole = self.load(Some(needs.iter().map(|(_, need)| need.column.clone()).collect()))?;
        // The chart was planned for the first rows' numbers or dates, and a late odd value makes them text.
        for (_, need) in needs.iter().filter(|(_, need)| need.want == Want::Found) {
            let want = match self.sample.format(&need.column, Want::Found).map(|format| format.kind) {
                Ok(FieldType::Float) => Want::Number,
                Ok(FieldType::Date | FieldType::Timestamp) => Want::Moment,
                _ => continue,
            };
            whole.format(&need.column, want)?;
        }
        whole.run(plan, needs)
    }

    /// The results of a scan, if the file passes the audit that runs beside it.
    pub(super) fn streamed(&self, plan: &QueryPlan, needs: &Needs) -> Option<Result<Results>> {
        let shape = self.shape.as_ref().filter(|_| self.is_regular.get() != Some(&false))?;
        let path = self.inputs[0].on_disk()?;
        let audit = || File::open(path).and_then(|mut file| is_regular(&mut file, shape)).unwrap_or(false);
        let scan = |trust| self.scan(path, shape, plan, needs, trust).map(Ok);
        let refusal = || {
            let is_capped = plan.iter().any(|(_, query)| !query.caps().is_empty());
            let (table, _) = is_capped.then(|| self.table(path, shape, needs, Trust::Cells))??;
            caps::check(table, plan, needs).err().filter(|error| error.kind() == ErrorKind::Limit).map(Err)
        };
        let results = std::thread::scope(|scope| {
            let verdict = scope.spawn(|| *self.is_regular.get_or_init(audit));
            let results = refusal().or_else(|| scan(Trust::Plain));
            verdict.join().ok()?.then_some(results)
        });
        results?.or_else(|| scan(Trust::Cells))
    }

    /// A column for each need, and the keys among them that polars takes as they are written.
    fn table<'a>(
        &self,
        path: &Path,
        shape: &Shape,
        needs: &'a Needs,
        trust: Trust,
    ) -> Option<(LazyFrame, Vec<(&'a String, Format)>)> {
        let missing = &self.sample.options.missing;
        let mut schema: Schema =
            (0..shape.names.len()).map(|index| Field::new(index.to_string().into(), DataType::String)).collect();
        let (mut columns, mut unread_keys) = (Vec::new(), Vec::new());
        for (name, need) in needs.iter() {
            let is_settled = |format: &Format| {
                format.kind != FieldType::Empty && !format.is_in_doubt && format.suffix == Suffix::None
            };
            let mut format = self.sample.format(&need.column, need.want).ok().filter(is_settled)?;
            if need.purpose == Purpose::Measure {
                format.kind = FieldType::Float;
            }
            let position = shape.names.iter().position(|name| *name == need.column)?.to_string();
            let cells = column(&position);
            let is_plain = trust == Trust::Plain && self.starts_plainly(need, &format, shape);
            let is_sole_use = needs.iter().filter(|(_, other)| other.column == need.column).count() == 1;
            let values = match need.purpose {
                Purpose::Measure if is_plain && is_sole_use => {
                    schema.set_dtype(&position, DataType::Float64);
                    cells
                }
                Purpose::Key if is_plain => {
                    unread_keys.push((&need.column, format));
                    cells
                }
                _ => parsed(cells, format, &need.column, missing),
            };
            columns.push(values.alias(name));
        }
        let reader = LazyCsvReader::new(local_path(path)?)
            .with_glob(false)
            .with_has_header(false)
            .with_skip_lines(shape.lines_above)
            .with_separator(shape.delimiter)
            .with_schema(Some(Arc::new(schema)));
        Some((attempt(|| reader.finish()).ok()?.with_columns(columns), unread_keys))
    }

    /// `None` if anything is amiss.
    fn scan(&self, path: &Path, shape: &Shape, plan: &QueryPlan, needs: &Needs, trust: Trust) -> Option<Results> {
        let (missing, (table, unread_keys)) = (&self.sample.options.missing, self.table(path, shape, needs, trust)?);
        let results = run::run(table, plan, needs, true).ok()?;

        // Looking at each key once is cheaper than looking at each cell.
        let keys_stand = |(name, format): &(&String, Format)| {
            let mut keys = results.iter().filter_map(|(_, rows)| rows.column(name).ok()).flatten();
            keys.all(|key| key.as_str().is_none_or(|key| key != *name && format.keeps(key, missing)))
        };
        unread_keys.iter().all(keys_stand).then_some(results)
    }

    /// Whether polars would read the column's first cells just as we do.
    fn starts_plainly(&self, need: &Need, format: &Format, shape: &Shape) -> bool {
        let missing = &self.sample.options.missing;
        let has_points = format.mark.map_or(shape.delimiter != b';', |mark| mark == DecimalMark::Point);
        let is_plain = |text: &str| match format.kind {
            FieldType::Float => has_points && missing.is_empty() && (text.is_empty() || text.parse::<f64>().is_ok()),
            FieldType::Text => text.is_empty() || format.keeps(text, missing),
            _ => false,
        };
        (format.kind == FieldType::Text || need.purpose == Purpose::Measure)
            && self.sample.grid.column(&need.column).is_ok_and(|cells| cells.cells().all(|cell| is_plain(cell.text)))
    }
}

/// Reads each batch of cells with our own parsers, and fails on a cell that doesn't fit or repeats the header.
fn parsed(cells: Expr, format: Format, name: &str, missing: &[String]) -> Expr {
    let (name, missing) = (name.to_owned(), missing.to_vec());
    let read = move |cells: Column| -> PolarsResult<Column> {
        let mut fits = true;
        let mut values = convert::texts(&cells)?.map(|text| {
            let value = format.read(Cell::text(text), &missing).unwrap_or(Parsed::Failed);
            fits &= !matches!(value, Parsed::Failed) && text != name;
            fits &= matches!(value, Parsed::Missing) || !format.is_other_period(text);
            value
        });
        let values = convert::column(format.kind, &mut values).with_name(cells.name().clone());
        if fits { Ok(values) } else { Err(PolarsError::ComputeError("a cell does not fit its column".into())) }
    };
    cells.map(read, move |_, field| Ok(Field::new(field.name().clone(), convert::data_type(format.kind))))
}
