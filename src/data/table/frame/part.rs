//! One Parquet file, Arrow file, Arrow table or polars query, and its columns in types that polars has.
//!
//! polars scans a file where it can. It stops at a whole file for one column of a type that it lacks, and misreads a
//! few others, so then we decode just the columns that are asked for.

use std::sync::Arc;

use indexmap::IndexMap;
use polars::prelude::{
    ArrayRef, ArrowDataType, ArrowField, Column, DataFrame, DataType, Expr, HiveOptions, IntoLazy, LazyFrame,
    PolarsResult, ScanArgsParquet, Series, UnifiedScanArgs, polars_bail,
};

use super::arrow;
use super::decoder::{Content, Decoder, Scanning, first_rows};
use super::ipc::Ipc;
use super::parquet::Parquet;
use crate::base::error::{Error, Result};
use crate::data::query::{Field, FieldType};
use crate::data::table::convert;
use crate::data::table::engine::{attempt, collect, column, local_path};
use crate::data::table::input::{Input, Kind};

/// What is known of a column before it is read.
#[derive(Clone)]
pub(super) struct ColumnType {
    pub dtype: DataType,
    /// The seconds to add for the wall clock, in a zone that polars lacks, such as `+05:30`.
    pub offset: i32,
    /// Whether its text is labels, which stay text even if they look like dates.
    pub is_categorical: bool,
    pub order: Vec<String>,
    scanning: Scanning,
}

impl ColumnType {
    pub(super) fn new(dtype: DataType) -> Self {
        let is_categorical = matches!(dtype, DataType::Categorical(..) | DataType::Enum(..));
        let order = convert::field("", &dtype).order().to_vec();
        Self { dtype, offset: 0, is_categorical, order, scanning: Scanning::Right }
    }

    fn unusable() -> Self {
        Self::new(DataType::Binary)
    }

    pub(super) fn kind(&self) -> FieldType {
        convert::field_type(&self.dtype)
    }

    pub(super) fn field(&self, name: &str) -> Field {
        let field = convert::field(name, &self.dtype);
        if self.order.is_empty() { field } else { field.with_order(&self.order) }
    }
}

#[derive(Clone)]
pub(super) struct Part {
    pub columns: IndexMap<String, ColumnType>,
    query: Option<LazyFrame>,
    decoder: Option<Arc<dyn Decoder>>,
}

impl Part {
    pub(super) fn from_query(mut query: LazyFrame) -> Result<Self> {
        let schema = attempt(|| query.collect_schema())?;
        let columns = schema.iter().map(|(name, dtype)| (name.to_string(), ColumnType::new(dtype.clone()))).collect();
        Ok(Self { columns, query: Some(query), decoder: None })
    }

    pub(super) fn open(input: &Input) -> Result<Self> {
        let content = match input.on_disk() {
            Some(path) => Content::File(path.to_owned()),
            None => Content::Bytes(input.bytes()?.into()),
        };
        let (kind, path) = (input.kind, input.on_disk().and_then(local_path));
        let hive_options = HiveOptions::new_disabled();
        match kind {
            Kind::Parquet => attempt(|| {
                let file = Parquet::open(content)?;
                let args = ScanArgsParquet { glob: false, hive_options, ..Default::default() };
                let scan = path.filter(|_| file.can_be_scanned).map(|path| LazyFrame::scan_parquet(path, args));
                Ok(Self::from_decoder(file, scan.transpose()?))
            }),
            Kind::Arrow | Kind::ArrowStream => attempt(|| {
                let file = if kind == Kind::Arrow { Ipc::file(content)? } else { Ipc::stream(content)? };
                let args = UnifiedScanArgs { glob: false, hive_options, ..Default::default() };
                let path = path.filter(|_| file.can_be_scanned());
                let scan = path.map(|path| LazyFrame::scan_ipc(path, Default::default(), args));
                Ok(Self::from_decoder(file, scan.transpose()?))
            }),
            _ => Err(Error::data("Parquet and Arrow files can't form one table with files of other formats")),
        }
    }

    /// `import` gives the arrays of the field at an index, as arrays of the type that it is asked for.
    pub(super) fn from_arrow(
        fields: &[ArrowField],
        mut import: impl FnMut(usize, &ArrowDataType) -> PolarsResult<Vec<ArrayRef>> + Send,
    ) -> Result<Self> {
        attempt(|| {
            let mut columns = Vec::new();
            for (index, field) in fields.iter().enumerate() {
                let arrays = arrow::storage(&field.dtype).map_or(Ok(Vec::new()), |dtype| import(index, &dtype));
                columns.push((field.clone(), arrays));
            }
            Ok(Self::from_decoder(Arrays(columns), None))
        })
    }

    fn from_decoder(decoder: impl Decoder + 'static, mut query: Option<LazyFrame>) -> Self {
        let mut columns = IndexMap::new();
        for (index, (field, scanning)) in decoder.fields().into_iter().enumerate() {
            let found = arrow::column_type(&field, || decoder.categories(index));
            let mut name = field.name.to_string();
            // The second `a` is `a_2`, as in CSV.
            for number in 2.. {
                if !columns.contains_key(&name) {
                    break;
                }
                (name, query) = (format!("{}_{number}", field.name), None);
            }
            columns.insert(name, ColumnType { scanning, ..found.unwrap_or_else(ColumnType::unusable) });
        }
        Self { columns, query, decoder: Some(Arc::new(decoder)) }
    }

    fn usable(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().filter(|(_, column)| column.kind() != FieldType::Other).map(|(name, _)| name.as_str())
    }

    /// The same part for dates of any year, if its scan stops at some.
    pub(super) fn with_far_dates(&self) -> Option<Self> {
        let is_limited = self.columns.values().any(|column| column.scanning == Scanning::NearDatesOnly);
        (is_limited && self.query.is_some()).then(|| Self { query: None, ..self.clone() })
    }

    /// The same part in memory. One with a column that can't be read stays as it is, for the plans that do without it.
    pub(super) fn load(&self) -> Result<Self> {
        let names: Vec<&str> = self.usable().collect();
        let read = |part: &Self| {
            let columns: Vec<Expr> = names.iter().map(|name| column(name)).collect();
            collect(part.query(&names, None)?.select(columns), false)
        };
        let frame = match read(self).or_else(|error| read(&self.with_far_dates().ok_or(error)?)) {
            Ok(frame) if !names.is_empty() => frame,
            Err(error) if self.decoder.is_none() => return Err(error),
            _ => return Ok(self.clone()),
        };
        Ok(Self { columns: self.columns.clone(), query: Some(frame.lazy()), decoder: None })
    }

    /// A query with at least these columns, each once and of its [`ColumnType`], and with the first `rows` or all.
    pub(super) fn query(&self, names: &[&str], rows: Option<u32>) -> Result<LazyFrame> {
        let is_scanned = names.iter().all(|name| self.columns[*name].scanning != Scanning::Wrong);
        let query = match (&self.query, &self.decoder) {
            (Some(query), None) => query.clone(),
            (Some(query), _) if is_scanned => {
                query.clone().with_columns(names.iter().map(|name| self.scanned(name)).collect::<Vec<_>>())
            }
            (_, decoder) => {
                // Rows can't be counted without a column.
                let names = if names.is_empty() { self.usable().take(1).collect() } else { names.to_vec() };
                let Some(decoder) = decoder.as_ref().filter(|_| !names.is_empty()) else {
                    return Err(Error::data("the table has no column that a chart can use"));
                };
                let columns = names.iter().map(|name| self.decoded(decoder.as_ref(), name, rows));
                let columns = columns.collect::<Result<Vec<_>>>()?;
                attempt(|| DataFrame::new(columns[0].len(), columns))?.lazy()
            }
        };
        Ok(rows.into_iter().fold(query, LazyFrame::limit))
    }

    fn scanned(&self, name: &str) -> Expr {
        let (found, mut values) = (&self.columns[name], column(name));
        if found.scanning == Scanning::NearDatesOnly {
            let check = |moments: Column| {
                if moments.datetime()?.physical().iter().any(|moment| moment == Some(i64::MAX)) {
                    polars_bail!(ComputeError: "a timestamp is out of range");
                }
                Ok(moments)
            };
            values = values.map(check, |_, field| Ok(field.clone()));
        }
        values.cast(found.dtype.clone())
    }

    fn decoded(&self, decoder: &dyn Decoder, name: &str, rows: Option<u32>) -> Result<Column> {
        let (index, rows) = (self.columns.get_index_of(name).unwrap_or_default(), rows.map(|rows| rows as usize));
        let read = attempt(|| {
            let (field, _) = decoder.fields().swap_remove(index);
            let mut values = Series::new_empty(name.into(), &self.columns[name].dtype);
            for array in decoder.arrays(index, rows.unwrap_or(usize::MAX))? {
                values.append(&arrow::plain(&field.dtype, array)?)?;
            }
            Ok(values.slice(0, rows.unwrap_or(values.len())).into())
        });
        read.map_err(|error| error.with_help(format!("the fault is in the column `{name}`")))
    }
}

/// An Arrow table in memory.
struct Arrays(Vec<(ArrowField, PolarsResult<Vec<ArrayRef>>)>);

impl Decoder for Arrays {
    fn fields(&self) -> Vec<(ArrowField, Scanning)> {
        self.0.iter().map(|(field, _)| (field.clone(), Scanning::Wrong)).collect()
    }

    fn arrays(&self, index: usize, rows: usize) -> PolarsResult<Vec<ArrayRef>> {
        first_rows(self.0[index].1.clone()?.into_iter().map(Ok), rows)
    }

    fn categories(&self, index: usize) -> PolarsResult<Vec<ArrayRef>> {
        let arrays = self.arrays(index, usize::MAX)?;
        Ok(arrays.iter().filter_map(|array| arrow::dictionary_values(array.as_ref())).collect())
    }
}
