//! Arrow's files and streams, and the schema that Parquet files borrow from them.

use std::io::{Seek, SeekFrom};

use polars::prelude::{ArrayRef, ArrowDataType, ArrowField, ArrowSchema, PolarsResult, polars_bail, polars_err};
use polars_arrow::io::ipc::IpcSchema;
use polars_arrow::io::ipc::format::ipc::planus::{Builder, ReadAsRoot};
use polars_arrow::io::ipc::format::ipc::{self as flat, MessageHeader, Type, UnionMode};
use polars_arrow::io::ipc::read::{
    FileMetadata, FileReader, StreamMetadata, StreamReader, StreamState, deserialize_schema,
};

use super::arrow;
use super::decoder::{Content, Decoder, Scanning, first_rows};

/// polars's reader can't even skip a column of some types. So it is given a schema in which each nested column is
/// replaced by flat ones that take up the same nodes and buffers of a batch.
pub(super) struct Schema {
    /// The true columns, each with its index in `flat`. The type of a nested one is unknown.
    pub columns: Vec<(ArrowField, usize)>,
    /// Whether polars takes the true schema.
    pub is_harmless: bool,
    flat: ArrowSchema,
    ipc: IpcSchema,
    version: flat::MetadataVersion,
}

impl Schema {
    pub(super) fn from_message(bytes: &[u8]) -> PolarsResult<Self> {
        let message = flat::Message::try_from(flat::MessageRef::read_as_root(bytes)?)?;
        match message.header {
            Some(MessageHeader::Schema(schema)) => Self::new(*schema, message.version),
            _ => polars_bail!(ComputeError: "it doesn't start with a schema"),
        }
    }

    fn new(mut schema: flat::Schema, version: flat::MetadataVersion) -> PolarsResult<Self> {
        let (mut fields, mut starts, mut is_harmless) = (Vec::new(), Vec::new(), true);
        for field in schema.fields.take().unwrap_or_default() {
            starts.push((field.name.clone().unwrap_or_default(), fields.len(), stand_in(&field).is_some()));
            flatten(field, &mut fields, &mut is_harmless);
        }
        let header = Some(MessageHeader::Schema(Box::new(flat::Schema { fields: Some(fields), ..schema })));
        let message = flat::Message { version, header, body_length: 0, custom_metadata: None };
        let (mut flat, ipc, _) = deserialize_schema(Builder::new().finish(&message, None))?;
        is_harmless &= flat.iter_values().all(|field| arrow::is_harmless(&field.dtype));
        let mut columns = Vec::new();
        for (name, index, is_replaced) in starts {
            let Some((_, field)) = flat.get_at_index_mut(index) else { continue };
            let dtype = if is_replaced { ArrowDataType::Unknown } else { field.dtype.clone() };
            if let Some(storage) = arrow::storage(&dtype) {
                field.dtype = storage;
            }
            columns.push((ArrowField { name: name.into(), dtype, ..field.clone() }, index));
        }
        Ok(Self { columns, is_harmless, flat, ipc, version })
    }
}

/// A flat type with as many buffers as this field has itself, unless it needs none.
fn stand_in(field: &flat::Field) -> Option<Type> {
    Some(match field.type_.as_ref().filter(|_| field.dictionary.is_none())? {
        Type::RunEndEncoded(_) => Type::Null(Box::default()),
        Type::Struct(_) | Type::FixedSizeList(_) => Type::Struct(Box::default()),
        Type::Union(union) if union.mode == UnionMode::Sparse => Type::Struct(Box::default()),
        Type::Union(_) | Type::List(_) | Type::LargeList(_) | Type::Map(_) => Type::Bool(Box::default()),
        Type::Decimal(decimal) if decimal.scale < 0 => Type::Bool(Box::default()),
        Type::ListView(_) | Type::LargeListView(_) => Type::Binary(Box::default()),
        _ => return None,
    })
}

fn flatten(mut field: flat::Field, fields: &mut Vec<flat::Field>, is_harmless: &mut bool) {
    // Names must differ.
    field.name = Some(fields.len().to_string());
    let Some(flat) = stand_in(&field) else { return fields.push(field) };
    *is_harmless &= matches!(field.type_, Some(Type::Struct(_) | Type::List(_) | Type::LargeList(_) | Type::Map(_)));
    let children = field.children.replace(Vec::new());
    fields.push(flat::Field { type_: Some(flat), ..field });
    for child in children.unwrap_or_default() {
        flatten(child, fields, is_harmless);
    }
}

pub(super) struct Ipc {
    content: Content,
    schema: Schema,
    batches: Batches,
}

enum Batches {
    /// Where a file's footer says.
    Listed(FileMetadata),
    /// From this byte of a stream.
    From(u64),
}

impl Ipc {
    pub(super) fn file(content: Content) -> PolarsResult<Self> {
        let (footer, size) = content.footer(b"ARROW1")?;
        let footer = flat::Footer::try_from(flat::FooterRef::read_as_root(&footer)?)?;
        let schema = footer.schema.ok_or_else(|| polars_err!(ComputeError: "it has no schema"))?;
        let schema = Schema::new(*schema, footer.version)?;
        let metadata = FileMetadata {
            schema: schema.flat.clone().into(),
            ipc_schema: schema.ipc.clone(),
            blocks: footer.record_batches.unwrap_or_default(),
            dictionaries: footer.dictionaries,
            size,
            custom_schema_metadata: None,
            custom_metadata: None,
        };
        Ok(Self { content, schema, batches: Batches::Listed(metadata) })
    }

    pub(super) fn stream(content: Content) -> PolarsResult<Self> {
        // A message starts with a mark and its length.
        let length = u64::from(u32::from_le_bytes(content.read(4, 4)?.try_into().unwrap_or_default()));
        let schema = Schema::from_message(&content.read(8, length)?)?;
        Ok(Self { content, schema, batches: Batches::From(8 + length) })
    }

    pub(super) fn can_be_scanned(&self) -> bool {
        self.schema.is_harmless && matches!(self.batches, Batches::Listed(_))
    }
}

impl Decoder for Ipc {
    fn fields(&self) -> Vec<(ArrowField, Scanning)> {
        let scanning = |dtype| if arrow::is_native(dtype) { Scanning::Right } else { Scanning::Wrong };
        self.schema.columns.iter().map(|(field, _)| (field.clone(), scanning(&field.dtype))).collect()
    }

    fn arrays(&self, index: usize, rows: usize) -> PolarsResult<Vec<ArrayRef>> {
        let (mut reader, projection) = (self.content.reader()?, Some(vec![self.schema.columns[index].1]));
        let batches: Box<dyn Iterator<Item = _>> = match &self.batches {
            Batches::Listed(metadata) => Box::new(FileReader::new(reader, metadata.clone(), projection, None)),
            Batches::From(start) => {
                reader.seek(SeekFrom::Start(*start))?;
                let (schema, ipc_schema) = (self.schema.flat.clone(), self.schema.ipc.clone());
                let version = self.schema.version;
                let metadata = StreamMetadata { schema, ipc_schema, version, custom_schema_metadata: None };
                Box::new(StreamReader::new(reader, metadata, projection).map_while(|state| match state {
                    Ok(StreamState::Some(batch)) => Some(Ok(batch)),
                    // A stream may simply end, without its closing mark.
                    Ok(StreamState::Waiting) => None,
                    Err(cause) => Some(Err(cause)),
                }))
            }
        };
        first_rows(batches.map(|batch| Ok(batch?.into_arrays().remove(0))), rows)
    }
}
