//! Rows of totals that are not just a last row called "Total".

use super::*;

const PARTS: &str = "a,100\nb,200\nc,310\n";

#[test]
fn totals_and_averages_are_left_out_wherever_they_stand() {
    let cases: [(&str, &str, &[&str]); 8] = [
        ("", "Total,610\nAverage,203\nMax,310\n", &["5 (`Total`)", "6 (`Average`)", "7 (`Max`)"]),
        ("", "Total 2024,610\nMean,203\n", &["5 (`Total 2024`)", "6 (`Mean`)"]),
        ("", "Average,203.3\nTotal,610\n", &["5 (`Average`)", "6 (`Total`)"]),
        ("", "Average,203.33\n", &["5 (`Average`)"]),
        ("", "All regions,610\n", &["5 (`All regions`)"]),
        ("Total,610\n", "", &["2 (`Total`)"]),
        ("World,610\n", "", &["2 (`World`)"]),
        ("Grand total,610\n", "Average,203.33\n", &["2 (`Grand total`)", "6 (`Average`)"]),
    ];
    for (before, after, rows) in cases {
        let table = format!("item,amount\n{before}{PARTS}{after}");
        let said = sums(&table);
        assert!(said.starts_with("a=100; b=200; c=310 !"), "{said}");
        rows.iter().for_each(|row| assert_says(&said, &[&format!("row {row} is left out")]));
        let kept = open_with(&table, json!({"keep_footer": true})).unwrap();
        assert_eq!(answer(&kept, "", "count"), (3 + rows.len()).to_string());
    }
    let target = sums(format!("item,amount\n{PARTS}Total,610\nTarget,700\n"));
    assert!(target.starts_with("Target=700; a=100; b=200; c=310 !"), "{target}");
}

#[test]
fn the_rows_after_a_first_total_keep_their_numbers() {
    assert_says(&sums(format!("item,amount\nTotal,610\n{PARTS}d,soon\n")), &["row 6 holds `soon`"]);
}

#[test]
fn names_and_ratings_are_data() {
    for rows in [
        "Total,500\na,100\nb,200\n",
        "a,1\nb,2\nAll Saints,3\n",
        "a,1\nb,2\nc,4\nAll Saints,8\n",
        "Poor,1\nFair,2\nAverage,3\nGood,4\nGreat,5\n",
        "Poor,10\nGood,31\nGreat,20\nAverage,20\n",
        "Ann,1\nBo,3\nMax,3\n",
    ] {
        assert_eq!(answer(&open(format!("item,amount\n{rows}")), "", "count"), rows.lines().count().to_string());
    }
}

#[test]
fn a_total_with_a_unit_or_a_side_is_left_out_too() {
    for (rows, sums_of_rows) in [
        ("a,10 kg\nb,20 kg\nTotal,30 kg\n", "a=10; b=20 !"),
        ("a,50.00 Cr\nb,20.00 Dr\nTotal,30.00 Cr\n", "a=50; b=-20 !"),
    ] {
        let said = sums(format!("item,amount\n{rows}"));
        assert!(said.starts_with(sums_of_rows), "{said}");
        assert_says(&said, &["row 4 (`Total`) is left out"]);
    }
}
