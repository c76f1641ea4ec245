//! What the XML of an xlsx or ods workbook says and calamine doesn't pass on.
//!
//! calamine has read the same parts, and reported any fault in them, so here a fault only ends the search.

use std::io::{BufReader, Cursor};
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

const WORKBOOK: &str = "xl/workbook.xml";

/// Whether the saved values of the formulas are not to be trusted.
pub(super) fn asks_for_calculation(bytes: &[u8]) -> bool {
    let mut asks = false;
    visit(bytes, WORKBOOK, |name, tag| asks |= name == "calcPr" && is_set(tag, "fullCalcOnLoad"));
    asks
}

/// The numbers, from 1, of the rows that a sheet hides, by hand or by a filter.
pub(super) fn hidden_rows(bytes: &[u8], sheet: &str) -> Vec<Range<usize>> {
    let (mut hidden, mut next) = (Vec::new(), 1_usize);
    let count = |tag: &BytesStart, name| attribute(tag, name).and_then(|text| text.parse::<usize>().ok());
    if let Some(part) = sheet_part(bytes, sheet) {
        visit(bytes, &part, |name, tag| {
            if name == "row" {
                let number = count(tag, "r").unwrap_or(next);
                next = number.saturating_add(1);
                hidden.extend(is_set(tag, "hidden").then_some(number..next));
            }
        });
        return hidden;
    }
    let mut is_within = false;
    visit(bytes, "content.xml", |name, tag| match name {
        "table" => is_within = attribute(tag, "name").as_deref() == Some(sheet),
        "table-row" if is_within => {
            let number = next;
            next = next.saturating_add(count(tag, "number-rows-repeated").unwrap_or(1));
            hidden.extend(attribute(tag, "visibility").is_some_and(|it| it != "visible").then_some(number..next));
        }
        _ => {}
    });
    hidden
}

/// The path of a sheet in an xlsx archive.
fn sheet_part(bytes: &[u8], sheet: &str) -> Option<String> {
    let find = |part: &str, element: &str, (key, value): (&str, &str), wanted: &str| {
        let mut found = None;
        visit(bytes, part, |name, tag| {
            if name == element && attribute(tag, key).as_deref() == Some(value) {
                found = attribute(tag, wanted);
            }
        });
        found
    };
    let id = find(WORKBOOK, "sheet", ("name", sheet), "id")?;
    let target = find("xl/_rels/workbook.xml.rels", "Relationship", ("Id", &id), "Target")?;
    Some(target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from))
}

/// Shows `visitor` each element of a part, after its name without a prefix.
fn visit(bytes: &[u8], part: &str, mut visitor: impl FnMut(&str, &BytesStart)) {
    let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes)) else { return };
    let Ok(file) = archive.by_name(part) else { return };
    let (mut reader, mut buffer) = (Reader::from_reader(BufReader::new(file)), Vec::new());
    loop {
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) => visitor(tag.local_name().as_ref(), &tag),
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
        buffer.clear();
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.attributes().with_checks(false).flatten().find(|it| it.key.local_name().as_ref() == name)?;
    found.normalized_value(XmlVersion::Implicit1_0).ok().map(String::from)
}

fn is_set(tag: &BytesStart, name: &str) -> bool {
    matches!(attribute(tag, name).as_deref(), Some("1" | "true"))
}
