//! Comments, second tables, footers, pivot tables and headers of several rows.

use super::*;

const TABLE: &str = "item,amount\na,100\nb,200\n";

fn names(table: &str) -> String {
    open(table).fields().columns().map(|field| field.name()).collect::<Vec<_>>().join("|")
}

#[test]
fn comments_are_skipped() {
    let many = format!("{}{TABLE}", "# a note; one, of many\n".repeat(300));
    for table in [
        "# ----\n# Report\n# ----\n# \n# All users\n# Start: 20240301\nitem,amount\na,100\nb,200\n",
        "# Made by Ann, 2024\n#v2\nitem,amount\na,100\n# checked, twice\n#\nb,200\n# end\n",
        "# one, two, three\n# four, five, six\n# seven, eight, nine\nitem;amount\na;100\nb;200\n",
        &many,
    ] {
        assert_eq!(sums(table), "a=100; b=200", "{table}");
    }
    assert_eq!(answer(&open("# Prices\namount\n1\n2\n"), "", "sum:amount"), "3");
}

#[test]
fn a_name_or_a_value_may_start_with_a_hash() {
    assert_eq!(sums("#,item,amount\n1,a,100\n2,b,200\n"), "a=100; b=200");
    assert_eq!(sums("item,amount\n#1,1\n#ff0000,2\n# 3,3\n#tag,\n"), "# 3=3; #1=1; #ff0000=2; #tag=");
    assert_eq!(names("# made by me\n# of orders,item\n5,a\n6,b\n"), "# of orders|item");
    assert_eq!(answer(&open("tag\n#a\n#b\n"), "", "count"), "2");
}

#[test]
fn a_second_table_is_left_out_and_named() {
    for (rest, name, row) in [
        ("\nSales 2024\nitem,amount\na,1\nb,2\n", "Sales 2024", 6),
        ("\nSales 2024,\n\nitem,amount\na,1\nb,2\n", "Sales 2024", 7),
        ("\nshop,units\nx,1\ny,2\n", "shop, units", 5),
        ("\nitem,amount,cost\na,1,2\nb,2,3\nc,3,4\n", "item, amount, cost", 5),
        ("\n# \n# New users\nitem,new\na,1\nb,2\n", "item, new", 7),
        ("Total,300\nshop,units\nx,1\ny,2\n", "shop, units", 5),
    ] {
        let said = sums(format!("{TABLE}{rest}"));
        assert_says(&said, &["a=100; b=200 !", &format!("another table (`{name}`)"), &format!("to {row} to read")]);
    }
    let two = format!("{TABLE}\nSales 2024\nitem,amount\na,1\nb,2\n");
    assert_eq!(sums_with(&two, json!({"header_row": 6})), "a=1; b=2");
    assert_eq!(sums_with(&two, json!({"skip_rows": ["5-8"]})), "a=100; b=200");
    assert_eq!(sums_with(&two, json!({"skip_rows": [5]})).split(" !").next(), Some("a=101; b=202"));
    assert_says(&sums(format!("{TABLE}\n{TABLE}")), &["a=200; b=400 !", "row 5 repeats the header"]);
    assert_says(&sums("shop,units\nx,1\ny,2\n\nitem,amount,cost\na,1,2\nb,2,3\n"), &["a=1; b=2 !", "starts in row 1"]);
}

#[test]
fn gaps_and_repeated_titles_part_no_table() {
    for table in [
        "item,amount\n\na,100\n\nb,150\n\nb,50\n",
        "item,amount\na,50\na,50\n\nb,150\nb,50\n",
        "item,amount\na,100\n\nitem,amount\nb,200\n",
        "Sales\nitem,amount\na,100\n\nSales\nPage 2\nitem,amount\nb,200\n",
        "item,shop,amount\na,x,50\n\na,y,50\n\nb,,200\n",
        "item,shop,amount\na,x,50\na,y,50\n\nb,,150\nb,x,50\n",
        "item,amount,cost\na,50,1\na,50,2\n\nb,200,\n",
    ] {
        assert_eq!(sums(table), "a=100; b=200", "{table}");
    }
    assert_eq!(sums_with(format!("{TABLE}\nc,tbd\nd,1\n"), json!({"missing": ["tbd"]})), "a=100; b=200; c=; d=1");
}

#[test]
fn unlike_rows_below_a_gap_are_left_out() {
    let payments = "day,item,memo,amount\n2024-03-15,a,food,-45\n2024-03-18,b,power,-80\n\n";
    for footer in ["2024-03-01,,Start,1000\n2024-03-31,,End,875\n", "2024-03-01,a,Opening balance,1000\nDue,b,x,5\n"] {
        let table = format!("{payments}{footer}");
        assert_says(&sums(&table), &["a=-45; b=-80 !", "rows 5 to 6, below a gap"]);
        assert_eq!(answer(&open_with(&table, json!({"keep_footer": true})).unwrap(), "", "count"), "4");
    }
    assert_says(&sums("item,shop,amount\n,,290,Grand total\na,x,100\nb,y,200\n"), &["a=100; b=200 !", "row 2 (`Grand"]);
}

#[test]
fn a_longer_table_beside_is_named() {
    assert_says(&sums("item,amount,,shop,units\na,1,,x,1\nb,2,,y,2\n,,,z,3\n"), &["`shop` on", "from row 4"]);
    assert_eq!(sums("item,amount,,shop,units\na,1,,x,1\nb,2,,,\n"), "a=1; b=2");
    assert_eq!(sums("item,amount,,,\na,1,,,\nb,2,,shop,units\nc,3,,x,1\nd,4,,y,2\n"), "a=1; b=2; c=3; d=4");
}

#[test]
fn groups_among_their_parts_are_warned_of() {
    let above = "item,amount\nNorth,300\nx,100\ny,200\nSouth,450\nx,150\ny,300\n";
    assert_says(&sums(format!("{above}Grand Total,750\n")), &["twice their total in row 8"]);
    assert_says(&sums(above), &["such as row 2, are the sums"]);
    assert_says(&sums("item,amount\nx,100\ny,200\nNorth,300\nx,150\ny,300\nSouth,450\n"), &["such as row 7"]);
    assert_eq!(sums_with(above, json!({"skip_rows": [2, 5]})), "x=250; y=500");
    assert!(!sums("item,amount\na,30\nb,10\nc,20\nd,50\ne,20\nf,30\n").contains('!'));
}

#[test]
fn blank_labels_are_filled_or_warned_of() {
    let totalled = "item,shop,amount\na,x,1\n,y,2\na Total,,3\nb,x,4\n,y,5\nb Total,,9\n";
    assert_says(&sums(totalled), &["a=3; b=9 !", "subtotal"]);
    let bare = open("item,shop,amount\na,x,1\n,y,2\nb,x,4\n,y,5\n");
    assert_says(&answer(&bare, "item", "sum:amount"), &["a=1; b=4; =7 !", "`item` is blank", "row 3"]);
    assert_eq!(answer(&bare, "shop", "sum:amount"), "x=5; y=7");
    assert_eq!(sums("item,shop,amount\na,x,1\n,y,2\na,x,4\n,y,5\n"), "a=5; =7");
    assert_eq!(sums("item,shop,amount\na,x,1\n,y,2\nb,z,4\nc,y,5\n"), "a=1; b=4; c=5; =2");
}

#[test]
fn names_come_from_every_row_of_the_header() {
    let planned = "item|2023 Plan|2023 Actual|2024 Plan|2024 Actual";
    for (header, expected) in [
        ("item,2023,,2024,\n,Plan,Actual,Plan,Actual", planned),
        ("Budget,,,,\n,2023,2023,2024,2024\nitem,Plan,Actual,Plan,Actual", planned),
        ("item,Sales,Sales,Cost,Cost\n,2023,2024,2023,2024", "item|Sales 2023|Sales 2024|Cost 2023|Cost 2024"),
        (",sales,sales,sales,sales\nyear,2021,2022,2023,2024\nitem,,,,", "item|2021|2022|2023|2024"),
        ("Budget,,,,\nitem,a,b,c,d", "item|a|b|c|d"),
    ] {
        let table = format!("{header}\na,1,2,3,4\nb,5,6,7,9\n");
        assert_eq!(names(&table), expected);
        assert_eq!(answer(&open(&table), "item", "count"), "a=1; b=1");
    }
}

#[test]
fn skipped_rows_may_be_ranges() {
    assert_eq!(options(json!({"skip_rows": [2, "4-6", "9"]})).skip_rows, [2, 4, 5, 6, 9]);
    for (range, words) in [("6-4", "not a range"), ("4-", "not a range"), ("1-99999999999", "more than")] {
        let refused = serde_json::from_value::<ReadOptions>(json!({"skip_rows": [range]})).unwrap_err();
        assert_says(&refused.to_string(), &[words]);
    }
}
