//! What an xlsx file says beside its values: number formats and formulas.

use std::io::{Cursor, Write};

use super::*;

const PERCENT: &str = r#"s="1">"#;
const DURATION: &str = r#"s="2">"#;
const MINUTES: &str = r#"s="3">"#;
const EUROS: &str = r#"s="4">"#;
const DOLLARS: &str = r#"s="5">"#;
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// Columns `item` and `amount`. Each amount is the XML of its cell, from its attributes on.
fn book(rows: &[(&str, String)]) -> Vec<u8> {
    edited_book(rows, str::to_owned)
}

/// With each part's XML changed by `edit`.
fn edited_book(rows: &[(&str, String)], edit: impl Fn(&str) -> String) -> Vec<u8> {
    let row = |((item, amount), number): (&(&str, String), usize)| {
        format!(r#"<row r="{number}"><c r="A{number}" {}</c><c r="B{number}" {amount}</c></row>"#, text(item))
    };
    let rows: String = [("item", text("amount"))].iter().chain(rows).zip(1..).map(row).collect();
    let link = |kind: &str, target: &str| {
        format!(r#"<Relationships><Relationship Id="r" Type="{RELATIONS}/{kind}" Target="{target}"/></Relationships>"#)
    };
    let sheets = r#"<sheets><sheet name="S" sheetId="1" r:id="r"/></sheets>"#;
    let codes = r#"<numFmt numFmtId="164" formatCode="[$€-407]0"/><numFmt numFmtId="165" formatCode="\$0"/>"#;
    let styles = [0, 10, 46, 45, 164, 165].map(|id| format!(r#"<xf numFmtId="{id}"/>"#)).concat();
    let formats = format!("<numFmts>{codes}</numFmts><cellXfs>{styles}</cellXfs>");
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in [
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", format!(r#"<workbook xmlns:r="{RELATIONS}">{sheets}</workbook>"#)),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml")),
        ("xl/styles.xml", format!("<styleSheet>{formats}</styleSheet>")),
        ("xl/worksheets/sheet1.xml", format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(edit(&xml).as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn text(text: &str) -> String {
    format!(r#"t="inlineStr"><is><t>{text}</t></is>"#)
}

fn number(style: &str, value: f64) -> String {
    format!("{style}<v>{value}</v>")
}

#[test]
fn a_column_shown_as_percentages_reads_as_its_csv_does() {
    let percents = book(&[("a", number(PERCENT, 0.07)), ("b", text("30%"))]);
    assert_eq!(sums(&percents), "a=7; b=30");
    assert_eq!(open(&percents).fields().get("amount").unwrap().unit(), Some("%"));
}

#[test]
fn among_plain_numbers_a_percentage_is_its_fraction() {
    assert_eq!(sums(book(&[("a", number(PERCENT, 0.25)), ("b", number(">", 0.3))])), "a=0.25; b=0.3");
    assert_says(&sums(book(&[("a", number(">", 0.25)), ("b", text("30%"))])), &["row 3 holds `30%`"]);
}

#[test]
fn durations_are_seconds() {
    assert_eq!(sums(book(&[("a", number(DURATION, 0.125)), ("b", number(DURATION, 0.5))])), "a=10800; b=43200");
    assert_eq!(sums(book(&[("a", number(MINUTES, 292.0 / 86_400.0))])), "a=292");
}

#[test]
fn hidden_rows_are_warned_of() {
    let rows = ["a", "b", "c", "d"].map(|item| (item, number(">", 1.0)));
    let hide =
        |xml: &str, row: u32| xml.replace(&format!(r#"<row r="{row}""#), &format!(r#"<row hidden="1" r="{row}""#));
    let filtered = edited_book(&rows, |xml| hide(&hide(xml, 3), 4));
    assert_says(&sums(&filtered), &["a=1; b=1; c=1; d=1 !", "2 rows (3-4) are hidden"]);
    assert_eq!(sums_with(&filtered, json!({"skip_rows": ["3-4"]})), "a=1; d=1");
    assert_eq!(sums_with(&filtered, json!({"keep_footer": true})), "a=1; b=1; c=1; d=1");
    assert_eq!(sums(edited_book(&rows, |xml| hide(xml, 1))), "a=1; b=1; c=1; d=1");
}

#[test]
fn currencies_in_number_formats_are_compared() {
    assert_says(&sums(book(&[("a", number(EUROS, 1.0)), ("b", number(DOLLARS, 2.0))])), &["`$` in cell B3", "`€`"]);
    assert_eq!(sums(book(&[("a", number(EUROS, 1.0)), ("b", number(EUROS, 2.0))])), "a=1; b=2");
}

#[test]
fn formulas_that_were_never_calculated_are_named() {
    let rows = |second: f64| [("a", number("><f>1-1</f>", 0.0)), ("b", number("><f>2*3</f>", second))];
    let stale = |xml: &str| xml.replace("</sheets>", r#"</sheets><calcPr fullCalcOnLoad="1"/>"#);
    assert_says(&sums(edited_book(&rows(0.0), stale)), &["`amount`, from cell B2 on, were never calculated"]);
    assert_eq!(answer(&open(edited_book(&rows(0.0), stale)), "item", "count"), "a=1; b=1");
    assert_eq!(sums(edited_book(&rows(6.0), stale)), "a=0; b=6");
    assert_eq!(sums(book(&rows(0.0))), "a=0; b=0");
}

#[test]
fn a_formula_with_no_saved_value_is_named() {
    let (unsaved, one) = (|| "><f>1+1</f><v/>".to_owned(), || number(">", 1.0));
    let gappy = book(&[("a", one()), ("b", unsaved()), ("c", unsaved())]);
    assert_says(&sums(&gappy), &["a=1; b=; c= !", "cell B3 of `amount`", "1 more", "recalculate"]);
    assert_eq!(answer(&open(&gappy), "", "count"), "3");

    let blank = r#"t="str"><f>""</f><v></v>"#.to_owned();
    assert_eq!(sums(book(&[("a", one()), ("b", blank), ("c", ">".to_owned())])), "a=1; b=; c=");
    let totalled = sums(book(&[("a", one()), ("b", one()), ("Total", unsaved())]));
    assert!(totalled.contains("left out as totals") && !totalled.contains("formula"), "{totalled}");
}
