//! Files too large to be read whole when they are opened, with a surprise after the part that is.

use super::*;
use crate::data::table::Store;
use crate::data::table::needs::Needs;

const ROWS: usize = 3000;

struct Large {
    table: Table,
    _file: tempfile::NamedTempFile,
}

/// Rows like `row`, made long by a last column, and then the lines of `end`.
fn large(header: &str, row: &str, end: &str) -> Large {
    let file = tempfile::NamedTempFile::new().unwrap();
    let rows = format!("{row}{}\n", "x".repeat(400)).repeat(ROWS);
    std::fs::write(&file, format!("{header}\n{rows}{end}")).unwrap();
    Large { table: Table::open(&file, &ReadOptions::default()).unwrap(), _file: file }
}

impl Large {
    fn is_scanned(&self, key: &str, value: &str) -> bool {
        let Store::Large(large) = &self.table.0.store else { return false };
        let plan = QueryPlan::new(Query::new(self.table.fields(), [key], [value.parse().unwrap()]).unwrap());
        large.streamed(&plan, &Needs::of(&plan)).is_some()
    }
}

#[test]
fn a_regular_file_is_scanned_whatever_its_values_look_like() {
    let cases = [
        ("item,amount,note", "a,1,", "b,0.5,\n", "a=3000; b=0.5"),
        ("item,amount,note", "a,1,", "b,N/A,\n a ,1,\nNULL,2,", "a=3001; b=; =2"),
        ("item,amount,note", "7,1,", "8,2,\n", "7=3000; 8=2"),
        ("\u{feff}Title\n\nitem;amount;note", "\"a;\";1.000,5;", "b;(2,5);\n", "a;=3001500; b=-2.5"),
    ];
    for (header, row, end, expected) in cases {
        let file = large(header, row, end);
        assert!(file.is_scanned("item", "sum:amount"), "{end:?}");
        assert_eq!(answer(&file.table, "item", "sum:amount"), expected);
        assert_eq!(answer(&file.table.load().unwrap(), "item", "sum:amount"), expected);
    }
    let dated = large("day,amount,note", "31/01/2024,1,", "01/02/2024,2,\n");
    assert!(dated.is_scanned("day__month", "median:amount"));
    assert_eq!(answer(&dated.table, "day__month", "median:amount"), "1=1; 2=2");
    assert_eq!(answer(&dated.table, "", "count"), "3001");
}

#[test]
fn a_late_surprise_is_treated_as_in_a_small_file() {
    let cases: [(&str, &[&str]); 7] = [
        ("7,oops,\n", &["row 3002 holds `oops`"]),
        ("007,2,\n", &["007=2; 7=3000"]),
        ("7,1,234,x\n", &["row 3002 has 4 cells"]),
        ("Total,3000,\n", &["7=3000 !", "row 3002 (`Total`)"]),
        ("7,#REF!,\n", &["7=3000 !", "row 3002"]),
        ("7,inf,\n", &["7=3000 !", "infinite"]),
        ("7,\"2,5\",\n", &["7=3002.5"]),
    ];
    for (end, words) in cases {
        assert_says(&answer(&large("item,amount,note", "7,1,", end).table, "item", "sum:amount"), words);
    }
    assert_eq!(answer(&large("item,amount,note", "7,1,", "\n,,\n").table, "item", "count"), "7=3000");
    assert_eq!(answer(&large("item,amount,note", "7,,", "7,2.5,\n").table, "item", "sum:amount"), "7=2.5");
}

#[test]
fn stray_totals_are_found_but_a_category_of_that_name_is_scanned() {
    for (header, end) in [("item,amount,note\nTotal,3000,", ""), ("item,amount,note", "All items,3000,\n")] {
        assert_says(&answer(&large(header, "a,1,", end).table, "item", "sum:amount"), &["a=3000 !", "as totals"]);
    }
    assert!(large("item,amount,note", "Average,1,", "").is_scanned("item", "sum:amount"));
}

#[test]
fn a_late_date_settles_the_order() {
    let file = large("day,note", "01/02/2024,", "13/02/2024,\n");
    assert_eq!(answer(&file.table, "day__month", "count"), "2=3001");
}

#[test]
#[cfg(feature = "serve")]
fn a_table_can_be_asked_from_async_code() {
    use tokio::runtime::Builder;

    let (mut frame, mut parquet) = (polars::df!("item" => ["a"], "amount" => [2]).unwrap(), Vec::new());
    polars::prelude::ParquetWriter::new(&mut parquet).finish(&mut frame).unwrap();
    let on_disk = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&on_disk, &parquet).unwrap();
    for mut runtime in [Builder::new_current_thread(), Builder::new_multi_thread()] {
        runtime.build().unwrap().block_on(async {
            assert_eq!(sums("item,amount\na,2\n"), "a=2");
            assert_eq!(sums(&parquet), "a=2");
            assert_eq!(answer(&Table::open(&on_disk, &ReadOptions::default()).unwrap(), "item", "sum:amount"), "a=2");
            assert!(large("item,amount,note", "a,1,", "").is_scanned("item", "sum:amount"));
        });
    }
}
