//! A program that draws a chart for each customer, and a test that keeps a chart as it is.
//!
//! Written against release 0.1. Never edit this file: every later release must run it as it is.

use std::error::Error;
use std::fs;

use stillplot::batch::{Batch, Jobs, Status};
use stillplot::golden::{Golden, Tolerance, Verdict};
use stillplot::polars::prelude::df;
use stillplot::spec::Spec;
use stillplot::table::{ReadOptions, Table};
use stillplot::{Format, Input, Overrides};

const ORDERS: &str = "customer;item;amount\nAda;Tea;1,5\nAda;Cake;4\nBob;Tea;3\n";
const SPEC: &str = r#"
strategy = "bar"
data = "orders.csv"
category_variables = ["item"]
aggregation = { function = "sum", field = "amount" }
"#;

fn project() -> Result<tempfile::TempDir, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("orders.csv"), ORDERS)?;
    fs::write(folder.path().join("orders.toml"), SPEC)?;
    Ok(folder)
}

#[test]
fn draws_a_chart_for_each_customer() -> Result<(), Box<dyn Error>> {
    let (folder, mut drawn) = (project()?, Vec::new());
    let batch = Batch::new(folder.path().join("out")).formats([Format::Svg, Format::Png]).each("customer");
    let summary = batch.threads(2.try_into()?).run(Jobs::from_path(folder.path().join("orders.toml")), |outcome| {
        if let Status::Drawn { files, .. } = outcome.status() {
            drawn.push((outcome.value().unwrap().to_string(), files.iter().filter(|file| file.exists()).count()));
        }
    })?;
    drawn.sort();
    assert_eq!((summary.drawn, summary.failed), (2, 0));
    assert_eq!(drawn, [("Ada".to_owned(), 2), ("Bob".to_owned(), 2)]);
    Ok(())
}

#[test]
fn notices_when_a_chart_changes() -> Result<(), Box<dyn Error>> {
    let folder = project()?;
    let golden = Golden::new(folder.path().join("golden")).tolerance(Tolerance::default().channel(2).pixels(10));
    let view = Input::from_file(folder.path().join("orders.toml"))?.build(&Overrides::default())?;
    assert_eq!(golden.accept("orders", &view)?.verdict(), &Verdict::Missing);

    // The same sums from a data frame give the same picture.
    let mut spec = Spec::from_text(SPEC)?;
    let table = Table::from_frame(df!("item" => ["Tea", "Cake"], "amount" => [4.5, 4.0])?, &ReadOptions::default())?;
    assert!(golden.check("orders", &spec.build_from_table(&table)?)?.passed());

    spec.set("horizontal", true);
    let check = golden.check("orders", &spec.build_from_table(&table)?)?;
    assert!(matches!(check.verdict(), Verdict::Different(difference) if difference.pixels > 10));
    Ok(())
}
