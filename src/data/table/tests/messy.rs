use super::*;
use crate::data::query::{FieldType, Role};

#[test]
fn every_layout_gives_the_same_rows() {
    let layouts = [
        "item,amount\na,1.5\nb,2\n",
        "\u{feff}item;amount\r\na;1,5\r\nb;2",
        "item\tamount\ra\t1.5\rb\t2\r",
        "item|amount\r\r\na|1.5\r\r\nb|2\r\r\n",
        "sep=;\nitem;amount\na;1.5\nb;2\n",
        "Sales, by item\n\nitem;amount\na;1.5\nb;2\n",
        "Sales,\nitem,amount\na,1.5\nb,2\n",
        "Exported,2024-01-01\nBy,Ann\n\nitem,amount\na,1.5\nb,2\n",
        ",,,\n, ITEM , Amount ,\n\n, a ,1.5,\n   \n,b,2,\n,,,\n",
        "\"item\", \"amount\"\n\"a\", \"1,5\"\n\"b\", \"2\"\n",
        ",item,amount\n0,a,1.5\n1,b,2\n",
        "item,amount\na,1.5\nitem,amount\nb,2\n",
        "item,amount\na,$1.50\nb,$2.00\nb,n/a\nb,-\n",
    ];
    for layout in layouts {
        assert_eq!(sums(layout), "a=1.5; b=2", "{layout:?}");
    }
}

#[test]
fn reads_utf16_with_and_without_a_mark() {
    for text in ["\u{feff}item\tamount\r\né\t1\r\n", "item\tamount\r\né\t1\r\n"] {
        assert_eq!(sums(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), "é=1");
        assert_eq!(sums(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()), "é=1");
    }
}

#[test]
fn says_which_code_page_it_guessed() {
    let bytes = b"item,amount\nCr\xe8me br\xfbl\xe9e,1\n";
    assert_says(&sums(bytes), &["Crème brûlée=1 !", "windows-1252", "read.encoding"]);
    assert_eq!(sums_with(bytes, json!({"encoding": "latin1"})), "Crème brûlée=1");
    let mixed = ["item,amount\nété,1\n".as_bytes(), b"\xe9,2\n"].concat();
    assert_says(&sums(mixed.clone()), &["not in UTF-8", "read.encoding"]);
    assert_says(&sums_with(mixed, json!({"encoding": "utf-8"})), &["line 3", "not UTF-8"]);
}

#[test]
fn joins_the_two_spellings_of_an_accent() {
    assert_eq!(sums("item,amount\né,1\ne\u{301},2\n"), "é=3");
}

#[test]
fn warns_of_one_category_in_two_spellings() {
    assert_says(&sums("item,amount\nrain,1\nRain.,2\n"), &["Rain.=2; rain=1 !", "both `Rain.` and `rain`"]);
    assert_eq!(sums("item,amount\nmW,1\nMW,2\n"), "MW=2; mW=1");
}

#[test]
fn a_stray_quote_swallows_no_rows() {
    assert_eq!(sums("item,amount\n\"a,1\n5\" disk,2\n\"c,\n\"\"d\"\"\",3\n"), "\"a=1; 5\" disk=2; c,\n\"d\"=3");
}

#[test]
fn names_rows_with_too_many_or_too_few_cells() {
    assert_says(&sums("item,amount\na,1\nb,1,234\nc,3\n"), &["row 3 has 3 cells", "`234`"]);
    assert_says(&sums("item,amount\na,1,5\nb,2,5\n"), &["row 2 has 3 cells"]);
    assert_says(&sums("item,amount\na\nb,2\n"), &["a=; b=2 !", "row 2 has fewer cells"]);
}

#[test]
fn says_what_it_leaves_out() {
    let table = "item,amount\na,1\nb,2\nTotal,3\n\nSource: us,\n";
    assert_says(&sums(table), &["a=1; b=2 !", "row 4 (`Total`)", "row 6 (`Source: us`)"]);
    assert_eq!(sums_with(table, json!({"keep_footer": true, "skip_rows": [6]})), "Total=3; a=1; b=2");
    assert_eq!(sums("item,amount\nTotal,1\nb,2\nTotal,3\n"), "Total=4; b=2");
    assert_says(&sums("item,amount\na,1\na,#DIV/0!\n"), &["a=1 !", "`#DIV/0!` in row 3"]);
    assert_says(&sums("item,amount\na,1\na,inf\na,NaN\n"), &["a=1 !", "an infinite value"]);
    assert_says(&sums("item,amount,amount\na,1,2\n"), &["a=1 !", "`amount_2`"]);
}

#[test]
fn totals_are_known_by_their_sum_or_their_gaps() {
    for (table, expected) in [
        ("item;amount\na;1,5 €\nb;1.000 €\nSumme 2024;1.001,5 €\n", "a=1.5; b=1000 ! t.csv: row 4 (`Summe 2024`)"),
        ("item,shop,amount\na,x,1\nb,y,2\nTOTAL (all shops),,9\n", "a=1; b=2 ! t.csv: row 4 (`TOTAL (all shops)`)"),
        ("day,amount,item\n2024-01-01,1,a\nTotal so far,9,\n", "a=1 ! t.csv: row 3 (`Total so far`)"),
        ("item,amount\na,1\nb,2\nc,4\n,7\n\nSource: us\n", "a=1; b=2; c=4 ! t.csv: row 5 (`7`)"),
        ("item,amount\na,1\nb,2\nTotal,\n", "a=1; b=2 ! t.csv: row 4 (`Total`)"),
    ] {
        assert!(sums(table).starts_with(&format!("{expected} is left out as totals")), "{}", sums(table));
    }
}

#[test]
fn subtotals_are_left_out_with_one_warning() {
    let table = "item,shop,amount\na,x,1\na,y,2\na Total,,3\nb,x,4\nb Total,,4\nc,x,1\nc,y,5\nSubtotal,,6\nTotal,,13\n";
    let said = ["a=3; b=4; c=6 !", "row 4 (`a Total`) is left out as a subtotal, as are 2 more", "row 10 (`Total`)"];
    assert_says(&sums(table), &said);
    assert_says(&sums_with(table, json!({"keep_footer": true})), &["a Total=3", "Subtotal=6"]);
}

#[test]
fn what_only_resembles_a_total_is_data() {
    let table = "item,amount\nBP,1\nEni,2\nTotal Energies,5\nShell,3\nTotal Recall,4\n";
    assert_eq!(sums(table), "BP=1; Eni=2; Shell=3; Total Energies=5; Total Recall=4");
    assert_eq!(sums("item,shop,amount\na,x,1\nTotal Recall,,5\nb,x,3\n"), "Total Recall=5; a=1; b=3");
    for table in ["item,amount\na,1\nb,2\n,3\n", "item,amount\na,1\nb,1\nb,1\n,1\n,2\n"] {
        assert_eq!(answer(&open(table), "", "sum:amount"), "6", "{table}");
    }
}

#[test]
fn a_filter_that_leaves_no_rows_names_the_value_that_is_not_there() {
    let table = open("item,amount\nGermany,1\nFrance,2\n");
    let filtered = |filter| answer_with(&table, "item", "count", &json!({ "filter": filter })).unwrap();
    assert_says(&filtered(json!({"item": "germany"})), &["no row has `germany` in `item`; did you mean `Germany`?"]);
    assert_eq!(filtered(json!({"item": "France", "amount": 1})), "");
    assert_eq!(filtered(json!({"amount": {"min": "1.5", "not": ["1.5"]}})), "France=1");
}

#[test]
fn a_table_may_have_no_header() {
    assert_says(&answer(&open("a,1\nb,2\n"), "", "count"), &["looks like data"]);
    let table = open_with("a,1\nb,2\n", json!({"header_row": 0})).unwrap();
    assert_eq!(answer(&table, "column_1", "sum:column_2"), "a=1; b=2");
    assert_eq!(answer(&open("item,2020,2021\na,1,2\n"), "item", "sum:2021"), "a=2");
    assert_eq!(answer(&open("amount\n1,5\n2,25\n"), "", "sum:amount"), "3.75");
}

#[test]
fn stops_where_a_mark_could_be_either() {
    assert_says(&sums("item;amount\na;1.234\n"), &["`amount`", "row 2 holds `1.234`", "read.decimal"]);
    assert_says(&sums("item,amount\na,\"1,234\"\n"), &["read.decimal"]);
    assert_eq!(sums_with("item;amount\na;1.234\n", json!({"decimal": "comma"})), "a=1234");
    assert_eq!(sums("item;amount;other\na;1.234;0,5\n"), "a=1234");
    assert_eq!(sums("item,amount\na,1.234\n"), "a=1.234");
    assert_eq!(sums("item,amount\na,\"1,234\"\nb,950\n"), "a=1234; b=950");
}

#[test]
fn stops_where_every_date_reads_both_ways() {
    let table = "day,item,amount\n01/02/2024,a,1\n03/04/2024,a,2\n";
    assert_says(&answer(&open(table), "day__month", "count"), &["`day`", "read.date_order"]);
    assert_eq!(sums(table), "a=3");
    let settled = open_with(table, json!({"date_order": "month_first"})).unwrap();
    assert_eq!(answer(&settled, "day__month", "count"), "1=1; 3=1");
    assert_eq!(answer(&open(format!("{table}13/04/2024,a,1\n")), "day__month", "count"), "2=1; 4=2");
    let mixed = open(format!("{table}13/04/2024,a,1\n04/13/2024,a,1\n"));
    assert_says(&answer(&mixed, "day__month", "count"), &["row 5 holds `04/13/2024`"]);
}

#[test]
fn names_the_value_that_is_not_a_number() {
    assert_says(&sums("item,amount\na,1\nb,about 2\nc,3\n"), &["row 3 holds `about 2`"]);
    assert_says(&sums("item,amount\na,$1\nb,€2\n"), &["row 3 holds `€2`"]);
    assert_says(&sums("item,amount\na,1 kg\nb,2 lb\n"), &["row 3 holds `2 lb`"]);
    assert_eq!(sums_with("item,amount\na,1\na,tbd\n", json!({"missing": ["tbd"]})), "a=1");
}

#[test]
fn codes_stay_text() {
    assert_eq!(sums("item,amount\n007,1\n7,2\n"), "007=1; 7=2");
    assert_eq!(sums("item,amount\nNA,1\nEMEA,2\n"), "EMEA=2; NA=1");
    assert_eq!(sums("item,amount\nNA,1\nNone,2\nN/A,3\n"), "None=2; =4");
}

#[test]
fn tells_countries_from_states() {
    let is_country = |table: &str| open(table).fields().columns().next().unwrap().plays(Role::CountryCode);
    assert!(is_country("place\nDE\nFR\nNA\n"));
    assert!(is_country("Country\nde\n"));
    assert!(!is_country("place\nCA\nDE\nGA\n"));
    assert!(!is_country("language\nde\nfr\n"));
}

#[test]
fn a_declared_type_steers_the_reading() {
    let table = open("a,b,c\n1.10,20240131,N/A\n1.1,20240201,x\n");
    let declared = |name: &str, kind: &str, key: &str| {
        let spec = json!({"fields": {name: {"type": kind}}});
        answer_with(&table, key, "count", &spec).unwrap_or_else(|error| error.to_string())
    };
    assert_eq!(declared("a", "text", "a"), "1.1=1; 1.10=1");
    assert_eq!(declared("b", "date", "b__month"), "1=1; 2=1");
    assert_eq!(declared("c", "text", "c"), "N/A=1; x=1");
    assert_says(&declared("c", "integer", "c"), &["`c` must hold whole numbers", "row 3 holds `x`"]);
}

#[test]
fn a_header_alone_is_a_table_with_no_rows() {
    assert_eq!(open("item,amount\n").fields().get("amount").unwrap().kind(), FieldType::Empty);
    assert_eq!(sums("item,amount\n"), "");
    assert_says(&sums("\n"), &["the table is empty"]);
    assert_says(&sums(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x02\x08\x06"), &["not a table"]);
}

proptest::proptest! {
    #[test]
    fn no_text_makes_it_panic(text in r#"(item|amount|sep=|2024-|[0-9]{1,4}|Jan|[-,;\t\r\n" ./:()$%é年\[\]{}]){0,40}"#) {
        if let Ok(table) = open_with(&text, json!({})) {
            for field in table.fields().columns() {
                answer(&table, field.name(), "count");
            }
        }
    }
}
