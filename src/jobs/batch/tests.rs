use std::collections::BTreeMap;
use std::fs;
use std::io::Cursor;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;

use super::*;
use crate::jobs::input::Input;
use crate::render::Fonts;

fn renderer() -> Renderer {
    Renderer::with_fonts(Fonts::bundled()).svg_text(crate::SvgText::Live)
}

fn batch(folder: &Path, threads: usize) -> Batch {
    Batch::new(folder).renderer(renderer()).formats([Format::Svg]).threads(NonZero::new(threads).unwrap())
}

fn figure(number: usize) -> Input {
    let figure = json!({"data": [{"type": "bar", "y": [2, number]}], "layout": {"title": format!("No. {number}")}});
    Input::from_bytes(figure.to_string().as_bytes()).unwrap()
}

fn numbered(number: usize) -> Job {
    Job::new(number.to_string(), figure(number))
}

fn outcomes(batch: &Batch, jobs: impl IntoIterator<Item = Job, IntoIter: Send>) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    batch.run(jobs, |outcome| outcomes.push(outcome)).unwrap();
    outcomes
}

fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())).collect()
}

#[test]
fn the_bytes_are_those_of_a_chart_drawn_alone_for_any_threads_and_order() {
    let formats = [Format::Png, Format::Svg];
    let alone = |(number, format): (usize, Format)| {
        let image = renderer().render(&figure(number).build(&Overrides::default()).unwrap(), format).unwrap();
        (format!("{number}.{}", format.extension()), image.bytes)
    };
    let expected: BTreeMap<_, _> = (0..6).flat_map(|number| formats.map(|it| (number, it))).map(alone).collect();
    for (threads, order) in [(1, [0, 1, 2, 3, 4, 5]), (4, [5, 3, 1, 0, 2, 4])] {
        let folder = tempfile::tempdir().unwrap();
        outcomes(&batch(folder.path(), threads).formats(formats), order.map(numbered));
        assert!(files(folder.path()) == expected, "{threads} threads");
    }
}

#[test]
fn of_charts_with_one_name_the_first_is_written_and_the_others_fail() {
    let folder = tempfile::tempdir().unwrap();
    let jobs = (0..40).map(|number| Job::new(if number == 0 { "Same" } else { "same" }, figure(number)));
    let summary = batch(folder.path(), 8).run(jobs, drop).unwrap();
    assert_eq!((summary.drawn, summary.failed), (1, 39));
    assert_eq!(files(folder.path()).keys().collect::<Vec<_>>(), ["Same.svg"]);
}

#[test]
fn a_job_is_taken_only_when_a_thread_is_free() {
    let (folder, taken, mut reported) = (tempfile::tempdir().unwrap(), AtomicUsize::new(0), 0);
    let jobs = (0..30).map(numbered).inspect(|_| _ = taken.fetch_add(1, Ordering::SeqCst));
    let summary = batch(folder.path(), 3).run(jobs, |_| {
        assert!(taken.load(Ordering::SeqCst) - reported <= 3);
        reported += 1;
    });
    assert_eq!(summary.unwrap().drawn, 30);
}

#[test]
fn a_stop_ends_an_endless_batch_with_the_files_that_were_reported() {
    let (folder, stop) = (tempfile::tempdir().unwrap(), Stop::default());
    let summary = batch(folder.path(), 3).until(stop.clone()).run((0..).map(numbered), |_| stop.request()).unwrap();
    assert!((1..=3).contains(&summary.drawn));
    assert_eq!(files(folder.path()).len(), summary.drawn);
}

#[test]
fn each_bad_line_fails_alone_and_names_its_number() {
    let folder = tempfile::tempdir().unwrap();
    let lines: [&[u8]; 7] = [
        br#"{"data": [{"y": [1]}], "name": "first"}"#,
        b"  \r",
        b"{not json",
        b"\xff\xfe\xfd",
        br#"{"data": [{"y": [1]}], "name": "../outside"}"#,
        br#"{"data": [{"type": "heatmapgl"}]}"#,
        br#"{"data": [{"y": [2]}]}"#,
    ];
    let jobs = Jobs::from_lines(Cursor::new(lines.join(&b'\n')), "jobs.jsonl");
    let outcomes = outcomes(&batch(&folder.path().join("out"), 1), jobs);
    let places: Vec<_> = outcomes.iter().filter_map(Outcome::error).map(|it| (it.file(), it.line())).collect();
    assert_eq!(places, [3, 4, 5, 6].map(|line| (Some(Path::new("jobs.jsonl")), Some(line))));
    assert_eq!(files(&folder.path().join("out")).keys().collect::<Vec<_>>(), ["first.svg", "jobs-7.svg"]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(feature = "data")]
mod with_tables {
    use super::*;
    use crate::data::query::Value;
    use crate::jobs::spec::Spec;

    const SALES: &str =
        "customer,day,units\nAcme,2024-01-05,1\nAcme,2024-02-05,2\n../<b>,2024-01-09,30\n,2024-02-01,4\n";

    fn spec(table: &Path, more: &[(&str, serde_json::Value)]) -> Spec {
        let aggregation = json!({"function": "sum", "field": "units"});
        let keys =
            json!({"strategy": "bar", "data": table, "category_variables": ["day__month"], "aggregation": aggregation});
        let mut spec = Spec::from_value(keys).unwrap();
        more.iter().for_each(|(key, value)| spec.set(key, value.clone()));
        spec
    }

    fn each(field: &str, more: &[(&str, serde_json::Value)]) -> (Vec<Outcome>, BTreeMap<String, String>) {
        let folder = tempfile::tempdir().unwrap();
        let (table, out) = (folder.path().join("sales.csv"), folder.path().join("out"));
        fs::write(&table, SALES).unwrap();
        let outcomes = outcomes(&batch(&out, 2).each(field), [Job::new("sales", Input::Spec(spec(&table, more)))]);
        (outcomes, files(&out).into_iter().map(|(name, svg)| (name, String::from_utf8(svg).unwrap())).collect())
    }

    #[test]
    fn each_value_gets_the_chart_of_its_own_rows() {
        let (outcomes, files) = each("customer", &[("title", json!("Orders of {customer}"))]);
        assert_eq!(files.keys().collect::<Vec<_>>(), ["sales-Acme.svg", "sales-b.svg", "sales-missing.svg"]);
        assert!(files["sales-b.svg"].contains("Orders of ../&lt;b&gt;"));
        assert!(outcomes.iter().any(|outcome| outcome.value() == Some(&Value::Null) && outcome.place() == (2, 3)));

        let table = tempfile::NamedTempFile::new().unwrap();
        fs::write(&table, SALES).unwrap();
        let filtered = spec(table.path(), &[("title", json!("Orders of Acme")), ("filter.customer", json!("Acme"))]);
        let alone = renderer().render(&filtered.build().unwrap(), Format::Svg).unwrap();
        assert_eq!(files["sales-Acme.svg"], String::from_utf8(alone.bytes).unwrap());
    }

    #[test]
    fn a_chart_without_a_title_says_its_value_in_the_readers_language() {
        let (_, files) = each("day__month", &[("locale", json!("de")), ("category_variables", json!(["customer"]))]);
        assert!(files["sales-2.svg"].contains(">Februar<"));
    }

    #[test]
    fn the_value_is_said_once_whatever_the_title() {
        for (title, drawn) in [("Of {Customer}", ">Of Acme<"), ("Orders", ">Acme<")] {
            let (_, files) = each("customer", &[("title", json!(title))]);
            let svg = &files["sales-Acme.svg"];
            assert!(svg.contains(drawn), "{title}");
            assert_eq!(svg.contains(">Acme<"), title == "Orders");
        }
    }

    #[test]
    fn a_misspelt_placeholder_warns_and_a_misspelt_field_fails() {
        let (outcomes, _) = each("customer", &[("title", json!("{value}: {custmer}"))]);
        let Status::Drawn { warnings, .. } = outcomes[0].status() else { panic!("{outcomes:?}") };
        assert!(warnings[0].message().starts_with("`{custmer}` is drawn as it is"));
        let (outcomes, files) = each("custmer", &[]);
        assert!(outcomes[0].error().unwrap().help().unwrap().contains("`customer`") && files.is_empty());
        let (outcomes, _) = each("customer", &[("filter.units", json!(999))]);
        assert!(outcomes[0].error().unwrap().message().contains("no rows"));
    }

    #[test]
    fn a_table_that_many_specs_use_is_read_once() {
        let folder = tempfile::tempdir().unwrap();
        let table = folder.path().join("sales.csv");
        fs::write(&table, SALES).unwrap();
        let jobs = (0..40).map(|number| Job::new(number.to_string(), Input::Spec(spec(&table, &[]))));
        let spoil = |_| fs::write(&table, "no,such\ncolumns,here\n").unwrap();
        assert_eq!(batch(&folder.path().join("out"), 8).run(jobs, spoil).unwrap().drawn, 40);
    }

    #[test]
    fn a_large_table_gives_the_same_bytes_on_disk_and_in_memory() {
        let folder = tempfile::tempdir().unwrap();
        let (table, out) = (folder.path().join("sales.csv"), folder.path().join("out"));
        let row = |row: usize| format!("{},2024-0{}-05,0.{}\n", "c".repeat(100), row % 9 + 1, row % 997);
        fs::write(&table, format!("customer,day,units\n{}", (0..10_000).map(row).collect::<String>())).unwrap();
        outcomes(&batch(&out, 4), (0..6).map(|number| Job::new(number.to_string(), Input::Spec(spec(&table, &[])))));
        let files = files(&out);
        assert!(files.len() == 6 && files.values().all(|svg| *svg == files["0.svg"]));
    }
}
