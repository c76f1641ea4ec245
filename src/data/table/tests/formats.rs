use std::fs;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use polars::prelude::{IpcWriter, ParquetWriter, SerWriter, df};

use super::*;
use crate::data::query::Role;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn reads_every_shape_of_json() {
    let shapes = [
        r#"[{"item": "a", "amount": 1.234}, {"amount": "2", "item": "b", "tags": [1]}, {"item": "b"}]"#,
        "{\"item\": \"a\", \"amount\": 1.234}\r\n\n{\"item\": \"b\", \"amount\": 2}\n",
        r#"{"count": 2, "rows": [{"item": "a", "amount": 1.234}, {"item": "b", "amount": 2}]}"#,
        r#"[{"item": "a", "amount": 1.234, "x": "\"NaN, ]//",}, {"item": "b", "amount": NaN}, // Python's
            {"item": "b", "amount": 2},]"#,
        r#"{"item": ["a", "b"], "amount": [1.234, 2]}"#,
    ];
    for shape in shapes {
        assert_eq!(sums_with(shape, json!({"decimal": "comma"})), "a=1.234; b=2", "{shape}");
    }
    assert_eq!(answer(&open(r#"[{"shop": {"city": "Oslo"}}]"#), "shop.city", "count"), "Oslo=1");
    assert_says(&sums(r#"[{"item": "a"}, 5]"#), &["row 2 is not an object"]);
    assert_says(&sums("[{\"item\":\n}]"), &["not valid JSON", "t.csv:2"]);
}

#[test]
fn reads_parquet_and_arrow_from_files_bytes_and_patterns() {
    let mut frame = df!("item" => ["DE", "FR"], "amount" => [1.5_f32, 2.0], "day" => ["2024-01-31"; 2]).unwrap();
    let (mut parquet, mut arrow) = (Vec::new(), Vec::new());
    ParquetWriter::new(&mut parquet).finish(&mut frame).unwrap();
    IpcWriter::new(&mut arrow).finish(&mut frame).unwrap();
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in [("a[1].data", parquet), ("b.data", arrow)] {
        assert_eq!(sums(gzip(&bytes)), "DE=1.5; FR=2");
        assert_says(&sums(&bytes[..bytes.len() / 2]), &["table", "t.csv"]);
        fs::write(folder.path().join(name), bytes).unwrap();
        let table = Table::open(folder.path().join(name), &ReadOptions::default()).unwrap();
        assert!(table.fields().get("item").unwrap().plays(Role::CountryCode));
        assert_eq!(answer(&table, "day__day", "median:amount"), "31=1.75");
        assert_eq!(answer(&table.load().unwrap(), "", "count"), "2");
    }
    let both = Table::open(folder.path().join("*.data"), &ReadOptions::default()).unwrap();
    assert_eq!(answer(&both, "item", "sum:amount"), "DE=3; FR=4");
}

#[test]
fn reads_pyarrow_s_stream_with_a_dictionary() {
    assert_eq!(sums(include_bytes!("../../../../tests/fixtures/tables/sales.arrows")), "a=2.5; b=4");
}

#[test]
fn a_pattern_joins_files_by_their_column_names() {
    let folder = tempfile::Builder::new().prefix("sales [old]").tempdir().unwrap();
    fs::write(folder.path().join("1.csv"), "item,amount\na,1\n").unwrap();
    fs::write(folder.path().join("2.csv.gz"), gzip(b"Amount;Item\n2;a\n")).unwrap();
    let sums = |pattern: &str| {
        let table = Table::open(folder.path().join(pattern), &ReadOptions::default());
        table.map_or_else(|error| error.to_string(), |table| answer(&table, "item", "sum:amount"))
    };
    assert_eq!(sums("*.csv*"), "a=3");
    fs::write(folder.path().join("3.csv"), "item,amount\na,x\n").unwrap();
    assert_says(&sums("*.csv*"), &["row 2 of 3.csv holds `x`"]);
    assert_says(&sums("*.tsv"), &["no file matches"]);
}

#[test]
fn reads_workbooks() {
    let books: [&[u8]; 2] = [
        include_bytes!("../../../../tests/fixtures/tables/sales.xlsx"),
        include_bytes!("../../../../tests/fixtures/tables/sales.ods"),
    ];
    for book in books {
        assert_eq!(sums(book), "007=1.234; 7=2.5");
        assert_eq!(answer(&open(book), "day", "count"), "2024-01-02=1; 2024-02-01=1");
        assert_eq!(answer(&open(book), "at__hour", "count"), "0=1; 23=1");
        assert_eq!(sums_with(book, json!({"sheet": "plan"})), "z=9");
        assert_eq!(sums_with(book, json!({"sheet": 3})), "z=9");
        assert_says(&sums_with(book, json!({"sheet": "Plans"})), &["did you mean `Plan`"]);
    }
}

#[test]
fn a_merged_label_speaks_for_its_rows_and_a_merged_amount_counts_once() {
    let table = open(include_bytes!("../../../../tests/fixtures/tables/merged.xlsx"));
    assert_eq!(answer(&table, "item", "sum:amount"), "a=3; b=12");
    assert_eq!(answer(&table, "year", "sum:fee"), "2024=12");
    assert_says(&answer(&table, "item", "sum:double"), &["of `double` has no saved value"]);
    assert_says(&answer(&table, "shop", "count"), &["This is the sheet `Sales`", "Others: Shops"]);
}

#[test]
fn refuses_what_unpacks_past_the_limit() {
    let members = gzip(&vec![b'0'; 1 << 20]).repeat((crate::base::limits::TABLE_BYTES >> 20) as usize + 1);
    assert_eq!(open_with(members, json!({})).unwrap_err().kind(), crate::ErrorKind::Limit);
    assert_says(&sums(&gzip(b"item,amount\na,1\n")[..20]), &["can't unpack"]);
}
