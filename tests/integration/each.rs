//! Whose the warnings are: under `--each`, and of a filter's list.

use std::collections::BTreeMap;

use crate::support::Folder;

const BAR: &str = "strategy = 'bar'\ndata = 't.csv'\ncategory_variables = ['m']\naggregation = 'sum:v'\n";

/// The messages of each customer that has any.
fn warnings(rows: &str, keys: &str) -> BTreeMap<String, String> {
    let folder = Folder::new();
    folder.write("t.csv", format!("customer,m,v\n{rows}")).write("t.toml", format!("{BAR}{keys}"));
    let run = folder.run("batch t.toml --each customer --out-dir out --format svg --json").succeeds();
    let mut all = BTreeMap::new();
    for line in run.text().lines() {
        let line: serde_json::Value = serde_json::from_str(line).unwrap();
        let messages: Vec<&str> =
            line["warnings"].as_array().unwrap().iter().map(|warning| warning["message"].as_str().unwrap()).collect();
        if !messages.is_empty() {
            all.insert(line["value"].as_str().unwrap().to_owned(), messages.join("\n"));
        }
    }
    all
}

#[test]
fn two_spellings_of_a_value_warn_just_their_own_charts() {
    let all = warnings("Acme Inc,a,1\nAcme Inc.,a,2\nHooli,a,3\nInitech,a,4\n", "");
    assert_eq!(all.keys().collect::<Vec<_>>(), ["Acme Inc", "Acme Inc."]);
    assert!(all.values().all(|said| said.contains("another spelling") && !said.contains("Acme")));
}

#[test]
fn two_spellings_of_a_category_count_only_within_a_chart() {
    let all = warnings("Acme,Tea,1\nAcme,tea,2\nHooli,Jam,3\nInitech,jam,4\n", "");
    assert_eq!(all.keys().collect::<Vec<_>>(), ["Acme"]);
    assert!(all["Acme"].contains("`Tea` and `tea`"));
}

#[test]
fn infinities_are_counted_for_each_value() {
    let all = warnings("Acme,a,inf\nAcme,b,inf\nAcme,b,1.5\nHooli,a,inf\nHooli,b,2\nInitech,a,4\n", "");
    assert_eq!(all.keys().collect::<Vec<_>>(), ["Acme", "Hooli"]);
    assert!(all["Acme"].contains("2 infinite values") && all["Hooli"].contains("an infinite value"));
}

#[test]
fn a_filter_s_warning_suggests_only_a_chart_s_own_values() {
    let rows = "Acme,Tea,1\nAcme,Jam,2\nHooli,Tea,3\nHooli,Gin,4\nInitech,Tea,1\n";
    assert!(warnings(rows, "filter = { m = ['Tea', 'Jam'] }").is_empty());
    let all = warnings(rows, "filter = { m = ['Tea', 'Jamm'] }");
    assert!(all["Acme"].contains("`Jamm`") && !all["Acme"].contains("Gin"), "{all:?}");
    let all = warnings(rows, "filter = { customer = ['Acme', 'Hoolli'] }");
    assert!(all["Acme"].contains("value 2") && !all["Acme"].contains("Hool") && !all["Acme"].contains("Initech"));
}

#[test]
fn a_list_with_one_misspelt_value_warns_as_that_value_alone_does() {
    let folder = Folder::new();
    folder.write("t.csv", "customer,m,v\nAcme,Tea,1\nHooli,Jam,2\n");
    let said = |filter: &str| {
        folder.write("t.toml", format!("{BAR}filter = {{ {filter} }}"));
        folder.run("render t.toml -o - --format csv").succeeds().stderr
    };
    for (list, alone) in
        [("m = ['Tea', 'Jamm']", "m = 'Jamm'"), ("customer = ['Hoolli', 'Acme']", "customer = 'Hoolli'")]
    {
        assert!(said(list).contains("did you mean") && said(alone).contains(&said(list)), "{list}");
    }
    // Each value is in the table, though no row has both.
    assert_eq!(said("m = ['Tea', 'Jam'], customer = ['Acme']"), "");
}

#[test]
fn a_flagged_cell_warns_just_its_own_chart() {
    let rows = "Acme,a,1\nAcme,b,6.2 b\nHooli,a,2\nHooli,b,7.9 e\nAcme,c,3.1 p\nInitech,a,4\n";
    let all = warnings(rows, "fields.v.type = 'float'");
    assert_eq!(all.keys().collect::<Vec<_>>(), ["Acme", "Hooli"]);
    assert_eq!(all["Acme"], "`6.2 b` in row 3 of `v` is read without its flag, as is 1 more");
    assert_eq!(all["Hooli"], "`7.9 e` in row 5 of `v` is read without its flag");
}

#[test]
fn a_warning_about_the_whole_table_names_no_other_value() {
    let all = warnings("Acme,a,1\nAcme,b,2\nAcme Total,,3\nHooli,a,4\nHooli,b,6\nHooli Total,,10\n", "");
    assert!(all["Acme"].contains("left out") && !all["Acme"].contains("Hooli"), "{all:?}");
    assert!(all["Hooli"].contains("left out") && !all["Hooli"].contains("Acme"), "{all:?}");
}
