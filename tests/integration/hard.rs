//! Awkward but ordinary charts, each for a kind of trouble.

use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use crate::support::{Folder, repo};

struct Chart {
    /// Each label, with its lines joined by spaces.
    texts: Vec<String>,
    figure: Value,
    warnings: String,
}

fn case(name: &str) -> String {
    repo(&format!("tests/fixtures/hard/{name}"))
}

fn draw(name: &str, options: &[&str]) -> Chart {
    let (folder, spec) = (Folder::new(), case(&format!("{name}.json")));
    let call = ["render", &spec, "-o", "a.svg", "-o", "a.plotly.json", "--svg-text", "live", "--no-system-fonts"];
    let run = folder.run_with(&[&call, options].concat(), b"").succeeds();
    let svg = folder.text("a.svg");
    let svg = resvg::usvg::roxmltree::Document::parse(&svg).unwrap();
    let words = |label: resvg::usvg::roxmltree::Node| {
        label.descendants().filter(|node| node.is_text()).filter_map(|node| node.text()).collect::<Vec<_>>().join(" ")
    };
    let texts = svg.descendants().filter(|node| node.has_tag_name("text")).map(words).collect();
    Chart { texts, figure: folder.json("a.plotly.json"), warnings: run.stderr }
}

fn column(name: &str, index: usize) -> BTreeSet<String> {
    let table = fs::read_to_string(case(&format!("{name}.csv"))).unwrap();
    table.lines().skip(1).map(|row| row.split(',').nth(index).unwrap().to_owned()).collect()
}

impl Chart {
    #[track_caller]
    fn shows(self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        for text in texts {
            assert!(
                self.texts.iter().any(|shown| shown == text.as_ref()),
                "no `{}` in {:?}",
                text.as_ref(),
                self.texts
            );
        }
        self
    }

    #[track_caller]
    fn warns(self, words: &str) -> Self {
        assert!(self.warnings.contains(words) && self.warnings.is_empty() == words.is_empty(), "{}", self.warnings);
        self
    }

    fn layout(&self, key: &str, default: f64) -> f64 {
        self.figure["layout"].pointer(key).and_then(Value::as_f64).unwrap_or(default)
    }

    fn numbers(&self, trace: usize, key: &str) -> Vec<Option<f64>> {
        self.figure["data"][trace][key].as_array().unwrap().iter().map(Value::as_f64).collect()
    }
}

#[test]
fn long_and_many_names_are_all_shown_and_the_plot_keeps_half() {
    for (name, index) in [("many_series", 1), ("long_legend", 1), ("long_categories", 0), ("many_categories", 0)] {
        let chart = draw(name, &[]).shows(column(name, index)).warns("");
        assert!(chart.layout("/margin/l", 0.0) + chart.layout("/margin/r", 0.0) <= chart.layout("/width", 700.0) / 2.0);
        assert!(
            chart.layout("/margin/t", 0.0) + chart.layout("/margin/b", 0.0) <= chart.layout("/height", 500.0) / 2.0
        );
    }
    draw("dense_cells", &[]).shows(column("dense_cells", 0)).shows(column("dense_cells", 1)).warns("");
    draw("many_categories", &["--size", "700x500"]).warns("of its 60 labels");
}

#[test]
fn forty_series_differ_in_colour_or_dash() {
    let chart = draw("many_series", &[]);
    let looks: BTreeSet<_> = chart.figure["data"].as_array().unwrap().iter().map(|it| it["line"].to_string()).collect();
    assert_eq!(looks.len(), 40);
}

#[test]
fn titles_are_whole_and_a_given_size_is_kept() {
    let spec: Value = serde_json::from_slice(&fs::read(case("long_title.json")).unwrap()).unwrap();
    draw("long_title", &[]).shows(["title", "subtitle"].map(|key| spec[key].as_str().unwrap())).warns("");
    let small = draw("small_canvas", &[]).shows(column("small_canvas", 1)).warns("");
    assert_eq!((small.layout("/width", 0.0), small.layout("/height", 0.0)), (320.0, 240.0));
}

#[test]
fn labels_with_no_room_are_left_out_with_a_warning() {
    draw("tiny_slices", &[]).shows(column("tiny_slices", 0)).warns("left out");
    draw("thin_sectors", &[]).shows(column("thin_sectors", 0)).warns("left out");
}

#[test]
fn labels_stay_as_typed_and_in_their_natural_order() {
    draw("markup", &[]).shows(["$5 to $10", "&amp;", "</svg><script>", "<b>bold</b>", "R&D"]);
    draw("codes", &[]).shows(["007", "07", "7", "010"]);
    let order = |name| draw(name, &[]).figure["layout"]["xaxis"]["categoryarray"].clone();
    assert_eq!(order("calendar_names"), json!(["Jan", "Feb", "Mar", "Apr"]));
    assert_eq!(order("natural_order"), json!(["Week 1", "Week 2", "Week 10"]));
    let years: Vec<_> = draw("years", &[]).texts.into_iter().filter(|text| text.contains("202")).collect();
    assert_eq!(years, ["2021", "2022", "2023"]);
}

#[test]
fn missing_values_gaps_and_offsets_give_the_right_numbers() {
    assert_eq!(draw("missing", &[]).shows(["(missing)"]).numbers(0, "y"), [Some(8.0), None, Some(4.0)]);
    assert_eq!(draw("offsets", &[]).numbers(0, "y"), [Some(1.0), Some(2.0)]);
    assert_eq!(draw("stack_gap", &[]).numbers(1, "y")[2], Some(0.0));
    assert_eq!(draw("stack_negative", &[]).figure["layout"]["barmode"], "relative");
}

#[test]
fn awkward_ranges_have_short_distinct_ticks() {
    for name in ["huge_values", "close_values"] {
        let chart = draw(name, &[]).warns("");
        let ticks: Vec<_> = chart.texts.iter().filter(|text| text.starts_with(|c: char| c.is_ascii_digit())).collect();
        assert!(ticks.len() >= 2 && ticks.iter().all(|tick| tick.chars().count() <= 12), "{ticks:?}");
        assert_eq!(ticks.iter().collect::<BTreeSet<_>>().len(), ticks.len(), "{ticks:?}");
    }
    assert_eq!(draw("all_zero", &[]).shows(["0", "1"]).layout("/yaxis/range/0", f64::NAN), 0.0);
}

#[test]
fn what_can_t_be_drawn_is_said() {
    Folder::new().run_with(&["render", &case("pie_negative.json")], b"").exits(1, &["Refunds", "bar chart"]);
    draw("no_rows", &[]).shows(["No data", "Sum of amount by item"]).warns("no data");
    draw("scripts", &[]).warns("U+1F680");
    let map = draw("countries", &[]).warns("ZZ");
    let places = map.figure["data"].to_string();
    assert!(["NAM", "DEU", "GBR", "XKX", "SGP", "MLT"].iter().all(|code| places.contains(code)), "{places}");
}
