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

fn typed(name: &str) -> [Table; 3] {
    let path = format!("{}/tests/fixtures/tables/typed/{name}.parquet", env!("CARGO_MANIFEST_DIR"));
    let file = Table::open(&path, &ReadOptions::default()).unwrap();
    [file.load().unwrap(), file, open(fs::read(path).unwrap())]
}

/// `python/tests/test_types.py` has every type, from each of its writers.
#[test]
fn a_parquet_column_reads_right_or_stops_only_the_plans_that_use_it() {
    let cases = [
        ("pd_period", "c", "count", "2024-01=1; 2024-02=1"),
        ("f16", "k", "sum:c", "a=1.5; b=2.5"),
        ("f32", "k", "max:c", "a=0.1; b=0.2"),
        ("dur", "k", "sum:c", "a=292; b=60"),
        ("tz_0530", "c", "count", "2024-01-02 05:00:00=1; 2024-06-01 17:30:00=1"),
        ("time32", "c", "count", "01:02:03=1; 04:05:00=1"),
        ("int96far", "c__year", "count", "2024=1; 9999=1"),
        ("pl_arr", "c", "count", "`c` holds values that a chart can't use"),
        ("duck_variant", "c", "count", "`c` holds values that a chart can't use"),
    ];
    for (name, key, value, expected) in cases {
        for table in typed(name) {
            assert_eq!(answer(&table, key, value), expected, "{name}");
            assert_eq!(answer(&table, "k", "sum:v"), "a=1; b=2", "{name}");
            assert_eq!(answer(&table, "", "count"), "2", "{name}");
        }
    }
    for table in typed("f32") {
        assert_eq!(answer_with(&table, "k", "count", &json!({"filter": {"c": {"max": 0.2}}})).unwrap(), "a=1; b=1");
    }
    for table in typed("pd_ordcat") {
        assert_eq!(table.fields().get("c").unwrap().order(), ["low", "high"]);
    }
}

#[test]
fn a_float32_is_the_decimal_that_it_prints_as() {
    for single in (0..u32::MAX).step_by(40_009).map(f32::from_bits).filter(|single| single.is_finite()) {
        let (found, printed) = (crate::data::query::Value::from(single).as_f64().unwrap(), format!("{single:e}"));
        // Halfway between two decimals of the same length, either will do.
        let is_tie = || found as f32 == single && format!("{found:e}").len() == printed.len();
        assert!(found == printed.parse::<f64>().unwrap() || is_tie(), "{printed} became {found:e}");
    }
}
