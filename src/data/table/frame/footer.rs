//! Lets polars read the footer of a Parquet file with a logical type that is newer than it, such as a variant.

use polars_parquet_format::thrift::protocol::{TCompactInputProtocol, TInputProtocol};

/// The number of `logicalType` among the Thrift fields of a `SchemaElement`. It is the last.
const LOGICAL_TYPE: u8 = 10;
/// The header of a struct whose number is 15 above the previous field's, which no reader knows.
const UNKNOWN_STRUCT: u8 = 0xfc;

/// Renumbers each such annotation, so that it is skipped and leaves a column of bytes or of structs. Says whether there
/// were any.
pub(super) fn hide_new_types(footer: &mut [u8]) -> bool {
    let places = new_types(footer).unwrap_or_default();
    for &place in &places {
        footer[place] = UNKNOWN_STRUCT;
    }
    !places.is_empty()
}

/// A field's header has the step from the previous field's number in its upper half, or 0 for a step above 15.
fn new_types(footer: &[u8]) -> Option<Vec<usize>> {
    let (mut rest, mut places) = (footer, Vec::new());
    // The version comes first, and then the list of the schema's elements.
    skip_field(&mut rest)?;
    let mut list = TCompactInputProtocol::new(&mut rest, usize::MAX);
    list.read_field_begin().ok()?;
    for _ in 0..list.read_list_begin().ok()?.size {
        let mut number = 0_u8;
        while let &[header @ 1..=255, next, ..] = rest {
            number = number.saturating_add(header >> 4);
            // polars knows the logical types up to 15.
            if number == LOGICAL_TYPE && next >> 4 == 0 {
                places.push(footer.len() - rest.len());
            }
            skip_field(&mut rest)?;
        }
        rest = rest.get(1..)?;
    }
    Some(places)
}

fn skip_field(rest: &mut &[u8]) -> Option<()> {
    // The reader sets memory aside for a length before it reads, so it is told how much there can be.
    let most = rest.len().saturating_mul(size_of::<usize>());
    let mut field = TCompactInputProtocol::new(rest, most);
    let kind = field.read_field_begin().ok()?.field_type;
    field.skip(kind).ok()
}
