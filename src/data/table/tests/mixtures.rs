//! Totals, balances and currencies that only a column outside the chart tells from the other rows.

use super::*;

fn by_sex(total: &str) -> String {
    format!("item,sex,amount\na,F,42\na,M,40\na,{total},82\nb,F,57\nb,M,55\nb,{total},112\n")
}

fn with(table: &str, key: &str, value: &str, spec: Json) -> String {
    answer_with(&open(table), key, value, &spec).unwrap()
}

#[test]
fn a_total_in_each_group_is_warned_of() {
    for label in ["Total", "Both sexes", "All persons", "Insgesamt", "T"] {
        assert_says(&sums(by_sex(label)), &["a=164; b=224 !", &format!("`{label}` in `sex`"), "counts twice"]);
    }
    assert_says(&sums(by_sex("")), &["the blank in `sex`"]);
    let table = by_sex("Total");
    assert_says(&answer(&open(&table), "sex", "sum:amount"), &["`Total` in `sex`", "drawn as one of them"]);
    assert_eq!(with(&table, "item", "sum:amount", json!({"filter": {"sex": "Total"}})), "a=82; b=112");
    assert_eq!(with(&table, "item", "sum:amount", json!({"filter": {"sex": {"not": "Total"}}})), "a=82; b=112");
    assert_eq!(sums_with(&table, json!({"keep_footer": true})), "a=164; b=224");
    assert_says(&sums("item,amount\nEU,6137\nDE,3011\nFR,2003\nIT,1123\n"), &["`EU` in `item`"]);
}

#[test]
fn typed_and_large_tables_are_tested_too() {
    let frame = polars::df!(
        "item" => ["a", "a", "a"], "sex" => ["F", "M", "Total"], "amount" => [42, 40, 82]
    );
    let table = Table::from_frame(frame.unwrap(), &ReadOptions::default()).unwrap();
    assert_says(&answer(&table, "item", "sum:amount"), &["a=164 !", "`Total` in `sex`"]);

    let (file, note) = (tempfile::NamedTempFile::new().unwrap(), "x".repeat(400));
    let rows = format!("a,F,1,{note}\na,M,2,{note}\na,Total,3,{note}\n").repeat(1000);
    std::fs::write(&file, format!("item,sex,amount,note\n{rows}")).unwrap();
    let table = Table::open(&file, &ReadOptions::default()).unwrap();
    assert_says(&answer(&table, "item", "sum:amount"), &["a=6000 !", "`Total` in `sex`"]);
}

#[test]
fn a_sum_by_chance_is_no_total() {
    for table in [
        "item,amount\na,1234\nb,2345\nc,3579\n",
        "item,amount\na,10\nb,20\nc,20\nd,50\n",
        "item,shop,amount\na,x,11\na,y,22\na,z,33\nb,x,111\nb,y,222\nb,z,333\n",
        "item,shop,amount\na,x,42\na,y,40\na,z,82\nb,x,57\nb,y,55\nb,z,100\n",
        "item,firm,amount\na,BP,42\na,Eni,17\na,Total,82\nb,BP,57\nb,Eni,75\nb,Total,61\n",
    ] {
        assert!(!sums(table).contains('!'), "{}", sums(table));
    }
    assert_eq!(answer(&open(by_sex("Revenue")), "sex", "sum:amount"), "F=99; M=95; Revenue=194");
}

#[test]
fn a_balance_among_payments_is_warned_of() {
    let table = "item,memo,amount\na,Opening Balance,1000\na,Food,-45\nb,Power,-80\n";
    assert_says(&sums(table), &["`Opening Balance` in `memo` is a balance"]);
    assert!(!answer(&open(table), "memo", "sum:amount").contains('!'));
}

const PAYMENTS: &str = "day,item,Amount,Currency,Converted Amount,Converted Currency,Quantity\n\
    2024-06-07,a,15,usd,15,usd,1\n2024-06-09,a,2400,jpy,16,usd,2\n";

#[test]
fn mixed_currencies_and_units_are_warned_of() {
    for key in ["item", "day", "day__day", ""] {
        assert_says(&answer(&open(PAYMENTS), key, "average:Amount"), &["`Amount` mixes currencies: `Currency`"]);
    }
    assert_says(&sums("item,paid in,amount\na,EUR,1\na,GBP,2\n"), &["mixes currencies: `paid in`"]);
    assert_says(&sums("item,amount,unit\na,1,kg\na,500,g\n"), &["mixes units: `unit`"]);
}

#[test]
fn one_currency_at_a_time_is_clean() {
    let clean = |key, value, spec| with(PAYMENTS, key, value, spec);
    assert_eq!(clean("Currency", "sum:Amount", json!({})), "jpy=2400; usd=15");
    assert_eq!(clean("item", "sum:Amount", json!({"filter": {"Currency": "usd"}})), "a=15");
    assert_eq!(clean("item", "sum:Amount", json!({"filter": {"Quantity": 1}})), "a=15");
    assert_eq!(clean("item", "sum:Amount", json!({"fields": {"Amount": {"unit": "USD"}}})), "a=2415");
    assert_eq!(clean("item", "sum:Converted Amount", json!({})), "a=31");
    assert_eq!(clean("item", "sum:Quantity", json!({})), "a=3");
    for table in [
        "item,amount,currency\na,1,usd\na,2,USD\n",
        "item,amount,unit\na,1,Cardiology\na,2,Surgery\n",
        "item,business unit,amount\na,PC,1\na,Mobile,2\n",
        "item,quantity,unit,amount\na,5,kg,1\na,7,pcs,2\n",
    ] {
        assert_eq!(sums(table), "a=3", "{table}");
    }
}
