//! Tables: opening files, knowing their fields, and running query plans on them. The only home of polars types.
//!
//! ```
//! use stillplot::query::{Aggregation, Query, QueryPlan};
//! use stillplot::table::{ReadOptions, Table};
//!
//! let csv = "region;revenue\nNorth;1.200,50 €\nNorth;99,50 €\n";
//! let table = Table::from_bytes(csv.into(), "sales.csv", &ReadOptions::default())?;
//! let plan = QueryPlan::new(Query::new(table.fields(), ["region"], [Aggregation::sum("revenue")])?);
//! assert_eq!(table.run(&plan)?.rows("main")?.numbers("sum_revenue")?, [Some(1300.0)]);
//! # Ok::<(), stillplot::Error>(())
//! ```

mod bins;
mod caps;
mod cells;
mod convert;
mod each;
mod engine;
mod frame;
mod input;
mod large;
mod loaded;
mod markup;
mod mixtures;
mod needs;
mod run;
mod spellings;
#[cfg(test)]
mod tests;
mod units;
mod unmatched;
mod unpivot;
mod weeks;
mod workbook;

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use polars::prelude::{DataFrame, IntoLazy, LazyFrame};
use serde::Serialize;

use self::frame::Frame;
use self::input::{Input, Kind};
use self::large::Large;
use self::loaded::Loaded;
use self::mixtures::Checks;
use self::needs::Needs;
pub(crate) use self::unpivot::unpivoted_fields;
use crate::base::document::value_of;
use crate::base::error::{Error, Result};
use crate::base::input_files::InputFiles;
use crate::base::limits::TABLE_BYTES;
use crate::base::warning::Warning;
use crate::data::query::{Fields, QueryPlan, Results};
pub use crate::data::reading::{DateOrder, DecimalMark, ReadOptions, Sheet, Unpivot};
use crate::data::reading::{Grid, Habits};

/// Rows to draw charts from. Clones share them.
///
/// Opening finds the fields. A column's faults are raised only by a plan that uses it, and a plan whose fields
/// declare a type has the column read as that type.
#[derive(Clone)]
pub struct Table(Arc<Inner>, InputFiles);

struct Inner {
    fields: Fields,
    store: Store,
    checks: Checks,
}

enum Store {
    Loaded(Loaded),
    Large(Large),
    Frame(Frame),
}

impl Table {
    /// Opens a file, or all that match a pattern such as `sales/*.csv`, as one table.
    ///
    /// The content tells the format: CSV and its kin, JSON, JSON Lines, Parquet, Arrow IPC or a workbook, each also
    /// in gzip. Large CSV, Parquet and Arrow files stay on disk, and each plan reads just its columns.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        let inputs = Input::matching(path)?;
        let files = inputs.iter().map(|input| &input.path).collect();
        Ok(Self(Self::from_inputs(inputs, &name, options)?.0, files))
    }

    /// The files that [`Table::open`] would read.
    pub(crate) fn files_at(path: &Path) -> InputFiles {
        input::paths(path).unwrap_or_default().iter().collect()
    }

    /// Reads the content of a file of any format that [`Table::open`] knows. `name` stands for it in messages.
    pub fn from_bytes(bytes: Vec<u8>, name: &str, options: &ReadOptions) -> Result<Self> {
        Self::from_inputs(vec![Input::from_bytes(bytes, Path::new(name))?], name, options)
    }

    pub(crate) fn from_stdin(options: &ReadOptions) -> Result<Self> {
        const NAME: &str = "standard input";
        let mut bytes = Vec::new();
        let read = std::io::stdin().lock().take(TABLE_BYTES + 1).read_to_end(&mut bytes);
        if read.map_err(|cause| Error::io("read", Path::new(NAME), &cause))? as u64 > TABLE_BYTES {
            let message = format!("{NAME} holds more than {} MiB", TABLE_BYTES >> 20);
            return Err(Error::limit(message).with_help("save it as a file"));
        }
        Ok(Self(Self::from_bytes(bytes, NAME, options)?.0, InputFiles::of_stdin()))
    }

    /// Takes a list of your own structs or maps, one for each row, or one struct with a list for each column.
    /// It is read as JSON would be, so a date may be of any type that serialises as ISO text.
    ///
    /// ```
    /// #[derive(serde::Serialize)]
    /// struct Sale {
    ///     day: &'static str,
    ///     revenue: f64,
    /// }
    ///
    /// let table = stillplot::table::Table::from_rows(&[Sale { day: "2024-05-06", revenue: 120.5 }])?;
    /// assert!(table.fields().find("day__month").is_some());
    /// # Ok::<(), stillplot::Error>(())
    /// ```
    pub fn from_rows(rows: impl Serialize) -> Result<Self> {
        Self::from_json(&value_of(rows)?, &ReadOptions::default())
    }

    pub(crate) fn from_json(rows: &serde_json::Value, options: &ReadOptions) -> Result<Self> {
        let mut grid = Grid::new(None);
        grid.add_json(rows)?;
        let loaded = Loaded::new(grid.finish(), options, Habits::default());
        Self::new(loaded.fields(), Store::Loaded(loaded), Checks::new(options)).shaped(options)
    }

    /// Takes a polars query, which runs with each plan. Its columns keep their types.
    pub fn from_lazy_frame(frame: LazyFrame) -> Result<Self> {
        let frame = Frame::new(frame, &ReadOptions::default(), true)?;
        Ok(Self::new(frame.fields(), Store::Frame(frame), Checks::default()))
    }

    /// Takes a polars table and reads it as it would a Parquet file: text that holds dates or country codes is found.
    pub fn from_frame(frame: DataFrame, options: &ReadOptions) -> Result<Self> {
        let frame = Frame::new(frame.lazy(), options, false)?;
        Self::new(frame.probed_fields()?, Store::Frame(frame), Checks::new(options)).shaped(options)
    }

    /// Its columns, and the derived fields of its dates.
    pub fn fields(&self) -> &Fields {
        &self.0.fields
    }

    /// The options that it was read with.
    #[cfg(feature = "serve")]
    pub(crate) fn read_options(&self) -> &ReadOptions {
        &self.0.checks.options
    }

    /// The files that it was read from.
    #[cfg(feature = "serve")]
    pub(crate) fn input_files(&self) -> &InputFiles {
        &self.1
    }

    /// Runs a plan. The results are [checked](Results::checked), and carry the warnings from reading.
    pub fn run(&self, plan: &QueryPlan) -> Result<Results> {
        // A spec may ask this of a table that was opened without it.
        if let Some(shape) =
            plan.iter().find_map(|(_, query)| query.unpivoted()).filter(|_| self.fields().unpivoted().is_none())
        {
            let unpivot =
                Unpivot { keep: shape.keep.clone(), name: shape.name.0.clone(), value: shape.value.0.clone() };
            return self.unpivoted(&unpivot)?.run(plan);
        }
        let mut results = self.run_in_store(plan)?.with_input_files(&self.1);
        let run = |plan: &QueryPlan| self.run_in_store(plan);
        let (unmatched, found) = (unmatched::warnings(plan, &results, run), self.review(plan, &results, &run));
        if let Some(field) = plan.each() {
            let own = each::own_warnings(self, plan, field, &results)?;
            results.divide(field, &[], own);
        }
        Ok(results.with_warnings(unmatched).with_warnings(found))
    }

    /// What looks wrong in the results, be they the whole table's or one value's. `run` runs a further plan on the
    /// same rows.
    fn review(&self, plan: &QueryPlan, results: &Results, run: &dyn Fn(&QueryPlan) -> Result<Results>) -> Vec<Warning> {
        [spellings::warnings(plan, results), weeks::warnings(plan, results, run), self.mixtures(plan, results, run)]
            .concat()
    }

    fn run_in_store(&self, plan: &QueryPlan) -> Result<Results> {
        let needs = Needs::of(plan);
        let results = match &self.0.store {
            Store::Loaded(loaded) => loaded.run(plan, &needs),
            Store::Large(large) => large.run(plan, &needs),
            Store::Frame(frame) => frame.run(plan, &needs),
        };
        results.map_err(|error| self.locate(error))?.checked(plan)
    }

    /// In memory, unless its files are too large for that. A fault in them then shows in the first query.
    pub(crate) fn for_many_queries(&self) -> Self {
        let bytes: u64 = self.1.paths().filter_map(|path| Some(path.metadata().ok()?.len())).sum();
        let is_worth_it = matches!(self.0.store, Store::Large(_)) && bytes <= crate::base::limits::BATCH_LOADED_BYTES;
        is_worth_it.then(|| self.load().ok()).flatten().unwrap_or_else(|| self.clone())
    }

    /// The same table, all in memory, for running many plans. A small file is there already.
    pub fn load(&self) -> Result<Self> {
        let store = match &self.0.store {
            Store::Loaded(_) => return Ok(self.clone()),
            Store::Large(large) => large.load(None).map(Store::Loaded),
            Store::Frame(frame) => frame.load().map(Store::Frame),
        };
        // The fields stay, so that a spec means the same on either table.
        let loaded =
            Self::new(self.fields().clone(), store.map_err(|error| self.locate(error))?, self.0.checks.renewed());
        Ok(Self(loaded.0, self.1.clone()))
    }

    fn new(fields: Fields, store: Store, checks: Checks) -> Self {
        Self(Arc::new(Inner { fields, store, checks }), InputFiles::default())
    }

    fn locate(&self, error: Error) -> Error {
        self.fields().source_name().into_iter().fold(error, Error::in_file)
    }

    fn from_inputs(inputs: Vec<Input>, name: &str, options: &ReadOptions) -> Result<Self> {
        let is_columnar = |input: &Input| matches!(input.kind, Kind::Parquet | Kind::Arrow | Kind::ArrowStream);
        let (fields, store) = if inputs.iter().any(is_columnar) {
            let frame = Frame::open(&inputs, options).map_err(|error| error.in_file(name))?;
            (frame.probed_fields().map_err(|error| error.in_file(name))?, Store::Frame(frame))
        } else if Large::suits(&inputs) {
            let large = Large::new(inputs, options)?;
            (large.fields(), Store::Large(large))
        } else {
            let loaded = Loaded::read(&inputs, None, options, Habits::default())?;
            (loaded.fields(), Store::Loaded(loaded))
        };
        Self::new(fields.with_source(name), store, Checks::new(options)).shaped(options)
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns: Vec<_> = self.fields().columns().map(|field| (field.name(), field.kind())).collect();
        out.debug_struct("Table").field("source", &self.fields().source()).field("columns", &columns).finish()
    }
}

impl QueryPlan {
    /// Runs the plan on a polars query.
    pub fn run(&self, frame: LazyFrame) -> Result<Results> {
        Table::from_lazy_frame(frame)?.run(self)
    }
}
