//! Decodes a Parquet file a column at a time.

use std::io::Cursor;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use polars::prelude::{ArrayRef, ArrowDataType, ArrowField, PolarsResult, polars_bail};
use polars_arrow::array::Utf8ViewArray;
use polars_arrow::datatypes::{ExtensionType, TimeUnit};
use polars_parquet::parquet::encoding::plain_byte_array::BinaryIter;
use polars_parquet::parquet::read::deserialize_metadata;
use polars_parquet::parquet::schema::types::PrimitiveType;
use polars_parquet::read::schema::{SchemaInferenceOptions, parquet_to_arrow_schema_with_options};
use polars_parquet::read::{
    BasicDecompressor, FileMetadata, Filter, PageReader, ParquetType, PhysicalType, PrimitiveLogicalType,
    RowGroupMetadata, column_iter_to_arrays,
};

use super::decoder::{Content, Decoder, Scanning};
use super::{arrow, footer, ipc};

pub(super) struct Parquet {
    content: Content,
    metadata: FileMetadata,
    columns: Vec<Column>,
    pub can_be_scanned: bool,
}

struct Column {
    field: ArrowField,
    scanning: Scanning,
    /// The index of its first chunk in a row group. A nested column has several.
    leaf: usize,
}

impl Parquet {
    pub(super) fn open(content: Content) -> PolarsResult<Self> {
        let (mut footer, _) = content.footer(b"PAR1")?;
        let mut can_be_scanned = !footer::hide_new_types(&mut footer);
        let metadata = deserialize_metadata(footer.into())?;
        let stored = metadata.schema().fields();
        let mut hints = Vec::new();
        if let Some(schema) = arrow_schema(&metadata) {
            let schema = schema.filter(|schema| schema.columns.len() == stored.len());
            can_be_scanned &= schema.as_ref().is_some_and(|schema| schema.is_harmless);
            hints = schema.map(|schema| schema.columns).unwrap_or_default();
        }

        let options = Some(SchemaInferenceOptions { int96_coerce_to_timeunit: TimeUnit::Microsecond });
        let (mut columns, mut leaf) = (Vec::new(), 0);
        for (index, stored) in stored.iter().enumerate() {
            let found = parquet_to_arrow_schema_with_options(std::slice::from_ref(stored), &options);
            let found = found.iter_values().next().map_or(ArrowDataType::Unknown, |field| field.dtype.clone());
            let hint = hints.get(index).map(|(hint, _)| hint);
            can_be_scanned &= hint.is_some() || arrow::is_harmless(&found);
            let mut field = ArrowField::new(stored.name().into(), ArrowDataType::Unknown, true);
            let mut scanning = Scanning::Wrong;
            if let ParquetType::PrimitiveType(stored) = stored {
                let assumed = hint.map_or(&found, |hint| &hint.dtype);
                field.dtype = refined(annotated(&found, stored), assumed);
                field.metadata = hint.and_then(|hint| hint.metadata.clone());
                scanning = how_scanned(assumed, &field.dtype, stored);
            }
            columns.push(Column { field, scanning, leaf });
            leaf += leaves(stored);
        }
        Ok(Self { content, metadata, columns, can_be_scanned })
    }

    fn pages<'a>(
        &self,
        group: &'a RowGroupMetadata,
        index: usize,
    ) -> PolarsResult<(BasicDecompressor, &'a PrimitiveType)> {
        let Some(chunk) = group.parquet_columns().get(self.columns[index].leaf) else {
            polars_bail!(ComputeError: "a row group lacks a column");
        };
        let range = chunk.byte_range();
        let bytes = self.content.read(range.start, range.end - range.start)?;
        let pages = PageReader::new(Cursor::new(bytes.into()), chunk, Vec::new(), usize::MAX);
        Ok((BasicDecompressor::new(pages, Vec::new()), &chunk.descriptor().descriptor.primitive_type))
    }

    fn row_groups(&self) -> impl Iterator<Item = &RowGroupMetadata> {
        self.metadata.row_groups.iter().filter(|group| group.num_rows() > 0)
    }
}

impl Decoder for Parquet {
    fn fields(&self) -> Vec<(ArrowField, Scanning)> {
        self.columns.iter().map(|column| (column.field.clone(), column.scanning)).collect()
    }

    fn arrays(&self, index: usize, mut rows: usize) -> PolarsResult<Vec<ArrayRef>> {
        let field = ArrowField::new("".into(), decoded_as(&self.columns[index].field.dtype), true);
        let mut arrays = Vec::new();
        for group in self.row_groups() {
            let count = rows.min(group.num_rows());
            if count == 0 {
                break;
            }
            let (pages, stored) = self.pages(group, index)?;
            arrays.extend(
                column_iter_to_arrays(vec![pages], vec![stored], field.clone(), Some(Filter::Range(0..count)))?.0,
            );
            rows -= count;
        }
        Ok(arrays)
    }

    /// Arrow's C++ library, which pandas and R write with, stores an ordered dictionary of text as it is. Other
    /// writers' dictionary pages have the values in the order in which they first came.
    fn categories(&self, index: usize) -> PolarsResult<Vec<ArrayRef>> {
        let is_kept = self.metadata.created_by.as_ref().is_some_and(|writer| writer.starts_with("parquet-cpp"))
            && decoded_as(&self.columns[index].field.dtype) == ArrowDataType::Utf8View;
        let mut arrays = Vec::new();
        for group in self.row_groups().filter(|_| is_kept) {
            let Some(page) = self.pages(group, index)?.0.read_dict_page()? else { continue };
            let values = BinaryIter::new(&page.buffer, None).map(|value| value.map(String::from_utf8_lossy));
            arrays.push(Utf8ViewArray::from_slice_values(values.collect::<Result<Vec<_>, _>>()?).boxed());
        }
        Ok(arrays)
    }
}

/// The Arrow schema that the writer left beside Parquet's own. The inner `None` is for one that can't be read.
fn arrow_schema(metadata: &FileMetadata) -> Option<Option<ipc::Schema>> {
    let entry = metadata.key_value_metadata.as_ref()?.iter().find(|entry| entry.key == "ARROW:schema")?;
    let bytes = STANDARD.decode(entry.value.as_ref()?).unwrap_or_default();
    let message = if bytes.starts_with(&[0xff; 4]) { bytes.get(8..).unwrap_or_default() } else { &bytes };
    Some(ipc::Schema::from_message(message).ok())
}

fn leaves(stored: &ParquetType) -> usize {
    match stored {
        ParquetType::PrimitiveType(_) => 1,
        ParquetType::GroupType { fields, .. } => fields.iter().map(leaves).sum(),
    }
}

/// The type that polars `found`, with the annotations that it passes over.
fn annotated(found: &ArrowDataType, stored: &PrimitiveType) -> ArrowDataType {
    use ArrowDataType::*;
    let is_wide = matches!(stored.physical_type, PhysicalType::FixedLenByteArray(17..));
    match (found, stored.logical_type) {
        (BinaryView, Some(PrimitiveLogicalType::Enum | PrimitiveLogicalType::Json)) => Utf8View,
        (FixedSizeBinary(2), Some(PrimitiveLogicalType::Float16)) => Float16,
        (FixedSizeBinary(16), Some(PrimitiveLogicalType::Uuid)) => {
            Extension(Box::new(ExtensionType { name: arrow::UUID.into(), inner: found.clone(), metadata: None }))
        }
        (Int32, Some(PrimitiveLogicalType::Unknown)) => Null,
        (Decimal(digits, scale), _) if is_wide => Decimal256(*digits, *scale),
        _ => found.clone(),
    }
}

/// Parquet's type, with what only the Arrow schema says. Units are Parquet's, since a writer may have changed them.
fn refined(stored: ArrowDataType, hint: &ArrowDataType) -> ArrowDataType {
    use ArrowDataType::*;
    match (stored, hint) {
        (stored, Dictionary(keys, values, is_ordered)) => {
            Dictionary(*keys, Box::new(refined(stored, values)), *is_ordered)
        }
        (Timestamp(unit, _), Timestamp(_, zone)) => Timestamp(unit, zone.clone()),
        (Int64, Duration(_) | Date64) | (FixedSizeBinary(16), Int128 | UInt128) | (_, Null | Extension(_)) => {
            hint.clone()
        }
        (FixedSizeBinary(2), Float16) => Float16,
        (stored, _) => stored,
    }
}

/// `assumed` is the type that polars's scan goes by.
fn how_scanned(assumed: &ArrowDataType, meant: &ArrowDataType, stored: &PrimitiveType) -> Scanning {
    use ArrowDataType::*;
    match (assumed, meant) {
        (Dictionary(_, assumed, _), Dictionary(_, meant, _)) => how_scanned(assumed, meant, stored),
        (Time64(_), _) | (_, Null) if assumed != meant => Scanning::Wrong,
        _ if !arrow::is_native(assumed) || !arrow::is_native(meant) => Scanning::Wrong,
        _ if stored.physical_type == PhysicalType::Int96 => Scanning::NearDatesOnly,
        _ => Scanning::Right,
    }
}

/// As [`arrow::storage`], in the types that polars decodes Parquet to.
fn decoded_as(dtype: &ArrowDataType) -> ArrowDataType {
    use ArrowDataType::*;
    match (dtype, arrow::storage(dtype)) {
        (Dictionary(_, values, _), _) => decoded_as(values),
        (_, Some(Utf8 | LargeUtf8)) => Utf8View,
        (Decimal256(..), _) | (_, None) => dtype.clone(),
        (_, Some(storage)) => storage,
    }
}
