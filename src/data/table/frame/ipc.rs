//! Arrow's files and streams, and the schema that Parquet files borrow from them.

use std::io::{Read, Seek, SeekFrom};

use polars::prelude::{ArrayRef, ArrowDataType, ArrowField, ArrowSchema, PolarsResult, polars_bail, polars_err};
use polars_arrow::datatypes::IntegerType::{Int8, Int16, Int32, Int64};
use polars_arrow::io::ipc::IpcSchema;
use polars_arrow::io::ipc::format::ipc::planus::{Builder, ReadAsRoot};
use polars_arrow::io::ipc::format::ipc::{self as flat, MessageHeader, Type, UnionMode};
use polars_arrow::io::ipc::read::{Dictionaries, FileMetadata, deserialize_schema, read_batch, read_dictionary_block};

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
        Ok(Self { columns, is_harmless, flat, ipc })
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
    /// In the order to read them in, since a stream may replace a dictionary.
    batches: Vec<Batch>,
    is_stream: bool,
}

enum Batch {
    Dictionary(flat::Block),
    Rows(flat::Block),
}

impl Ipc {
    pub(super) fn file(content: Content) -> PolarsResult<Self> {
        let (footer, _) = content.footer(b"ARROW1")?;
        let footer = flat::Footer::try_from(flat::FooterRef::read_as_root(&footer)?)?;
        let schema = footer.schema.ok_or_else(|| polars_err!(ComputeError: "it has no schema"))?;
        let schema = Schema::new(*schema, footer.version)?;
        let dictionaries = footer.dictionaries.into_iter().flatten().map(Batch::Dictionary);
        let batches = dictionaries.chain(footer.record_batches.into_iter().flatten().map(Batch::Rows)).collect();
        Ok(Self { content, schema, batches, is_stream: false })
    }

    pub(super) fn stream(content: Content) -> PolarsResult<Self> {
        let mut reader = content.reader()?;
        let schema = Schema::from_message(&next_message(&mut reader)?)?;
        let mut batches = Vec::new();
        loop {
            let offset = reader.stream_position()? as i64;
            let bytes = next_message(&mut reader)?;
            if bytes.is_empty() {
                break;
            }
            let message = flat::Message::try_from(flat::MessageRef::read_as_root(&bytes)?)?;
            let body_length = message.body_length.max(0);
            let block = flat::Block { offset, meta_data_length: (bytes.len() as i32).saturating_add(8), body_length };
            batches.push(match message.header {
                Some(MessageHeader::DictionaryBatch(_)) => Batch::Dictionary(block),
                _ => Batch::Rows(block),
            });
            // Its last byte must be there.
            reader.seek(SeekFrom::Current(body_length - 1))?;
            reader.read_exact(&mut [0]).map_err(|_| polars_err!(ComputeError: "the file is cut short"))?;
        }
        drop(reader);
        Ok(Self { content, schema, batches, is_stream: true })
    }

    pub(super) fn can_be_scanned(&self) -> bool {
        self.schema.is_harmless && !self.is_stream
    }

    fn metadata(&self, schema: ArrowSchema) -> FileMetadata {
        FileMetadata {
            schema: schema.into(),
            ipc_schema: self.schema.ipc.clone(),
            blocks: Vec::new(),
            dictionaries: None,
            size: 0,
            custom_schema_metadata: None,
            custom_metadata: None,
        }
    }
}

/// A stream's next message, after its mark and its length. It is empty at the end, which need not be marked.
fn next_message(reader: &mut impl Read) -> PolarsResult<Vec<u8>> {
    let (mut head, mut bytes) = (Vec::new(), Vec::new());
    reader.by_ref().take(8).read_to_end(&mut head)?;
    let length = match head[..] {
        [] => 0,
        [0xff, 0xff, 0xff, 0xff, a, b, c, d] => u64::from(u32::from_le_bytes([a, b, c, d])),
        _ => polars_bail!(ComputeError: "the file is cut short, or damaged"),
    };
    if (reader.by_ref().take(length).read_to_end(&mut bytes)? as u64) < length {
        polars_bail!(ComputeError: "the file is cut short");
    }
    Ok(bytes)
}

impl Decoder for Ipc {
    fn fields(&self) -> Vec<(ArrowField, Scanning)> {
        let scanning = |dtype: &ArrowDataType| match dtype {
            // pandas stores -1 under a null, which polars refuses.
            ArrowDataType::Dictionary(Int8 | Int16 | Int32 | Int64, ..) => Scanning::Wrong,
            _ if arrow::is_native(dtype) => Scanning::Right,
            _ => Scanning::Wrong,
        };
        self.schema.columns.iter().map(|(field, _)| (field.clone(), scanning(&field.dtype))).collect()
    }

    fn arrays(&self, index: usize, rows: usize) -> PolarsResult<Vec<ArrayRef>> {
        let index = self.schema.columns[index].1;
        // A dictionary's keys are read as plain numbers, so that nothing under a null is looked at.
        let (mut plain, mut dictionary) = (self.schema.flat.clone(), None);
        if let Some((_, field)) = plain.get_at_index_mut(index)
            && let ArrowDataType::Dictionary(keys, ..) = field.dtype
        {
            dictionary = Some(std::mem::replace(&mut field.dtype, keys.into()));
        }
        let (encoded, mut plain) = (self.metadata(self.schema.flat.clone()), self.metadata(plain));
        let (mut reader, mut found) = (self.content.reader()?, Dictionaries::default());
        let (mut message, mut body, checked) = (Vec::new(), Vec::new(), Default::default());
        let mut read = |batch: &Batch| -> PolarsResult<Option<ArrayRef>> {
            let (reader, message, body) = (&mut reader, &mut message, &mut body);
            match batch {
                Batch::Dictionary(_) if dictionary.is_none() => Ok(None),
                Batch::Dictionary(block) => {
                    read_dictionary_block(reader, &encoded, block, false, &mut found, message, body, checked)?;
                    Ok(None)
                }
                Batch::Rows(block) => {
                    plain.blocks = vec![*block];
                    let batch =
                        read_batch(reader, &found, &plain, Some(&[index]), None, 0, false, message, body, checked)?;
                    let array = batch.into_arrays().remove(0);
                    let Some(dtype) = &dictionary else { return Ok(Some(array)) };
                    let values = self.schema.ipc.fields[index].dictionary_id.and_then(|id| found.get(&id));
                    let values = values.ok_or_else(|| polars_err!(ComputeError: "a dictionary is missing"))?;
                    arrow::dictionary(dtype, array.as_ref(), values.clone()).map(Some)
                }
            }
        };
        first_rows(self.batches.iter().filter_map(|batch| read(batch).transpose()), rows)
    }
}
