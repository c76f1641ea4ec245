//! The examples of distributions and timelines. The expected numbers were worked out with numpy.

use serde_json::{Value, json};
use stillplot::FigureView;
use stillplot::spec::Spec;

use crate::strategies::{assert_near, example};
use crate::support::repo;

fn view(name: &str) -> FigureView {
    Spec::from_file(repo(&format!("examples/{name}.toml"))).unwrap().build().unwrap()
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().filter_map(Value::as_f64).collect()
}

#[test]
fn a_histogram_has_numpys_counts() {
    let figure = example("distribution");
    let [usa, europe] = [0, 1].map(|group| &figure["data"][group]);
    let counts = [1, 6, 26, 41, 30, 38, 23, 20, 14, 16, 11, 7, 4, 6, 3, 3].map(f64::from);
    assert_near(&usa["y"], &counts);
    assert_near(&json!([usa["x"][0], usa["width"][0]]), &[9.0, 2.0]);
    // Europe's first bar, from 16 to 18, stands on America's.
    assert_near(&json!([europe["x"][0], europe["base"][0], europe["y"][0]]), &[17.0, 30.0, 3.0]);
    let csv = view("distribution").to_csv();
    assert!(csv.starts_with("Origin,from,to,count\nUSA,8,10,1\nUSA,10,12,6\n"), "{csv}");
}

#[test]
fn a_density_strip_has_numpys_counts() {
    let figure = example("distribution_density_strip");
    let in_2007: Value = figure["data"][0]["z"].as_array().unwrap().iter().map(|bin| bin[22].clone()).collect();
    let counts = numbers(&in_2007);
    assert_eq!(counts[counts.len() - 7..], [13.0, 18.0, 14.0, 7.0, 18.0, 11.0, 2.0]);
}

#[test]
fn a_violin_follows_a_gaussian_kernel_of_silvermans_width() {
    let figure = example("distribution_violin");
    let (across, along) = (numbers(&figure["data"][4]["x"]), numbers(&figure["data"][4]["y"]));
    let widest = across.iter().copied().fold(0.0, f64::max) - 4.0;
    let steps = [0, 30, 60, 90];
    assert_near(&json!(steps.map(|step| along[step])), &[-1.6, 7.55, 16.7, 25.85]);
    assert_near(&json!(steps.map(|step| (across[step] - 4.0) / widest)), &[0.025_718, 0.437_395, 0.759_406, 0.921_881]);

    let view = view("distribution_violin");
    assert!(view.to_csv().ends_with("snow,23,-1.1,3.6,5.6,7.75,11.1\nsun,714,-1.6,13.45,20,25.6,35\n"));
    let findings = "Daily high (°C): lowest −1.6, highest 35.6. The median ranges from 5.6 (snow) to 20.0 (sun).";
    assert!(view.alt_text().starts_with("Violin plot: ") && view.alt_text().ends_with(findings), "{}", view.alt_text());
}

#[test]
fn ridges_and_swarms_mark_numpys_medians() {
    let figure = example("distribution_ridgeline");
    let lines = figure["data"].as_array().unwrap().iter().filter(|trace| trace["fill"].is_null());
    let medians = [8.3, 10.0, 12.2, 14.15, 18.3, 22.2, 26.1, 25.85, 21.1, 15.85, 11.1, 7.8];
    assert_near(&lines.map(|line| line["x"][0].clone()).collect(), &medians);

    let swarms = &example("distribution_swarm")["data"];
    assert_eq!([0, 1, 2, 3, 4].map(|index| numbers(&swarms[index]["x"]).len()), [2, 30, 25, 33, 52]);
    let medians: Vec<f64> = numbers(&swarms[5]["x"]).into_iter().step_by(2).collect();
    assert_near(&json!(medians), &[29_810.188_275, 28_054.065_79, 8_948.102_923, 4_471.061_906, 1_452.267_078]);
}

#[test]
fn a_timelines_bars_are_as_long_as_their_periods() {
    let bars = &example("timeline")["data"][0];
    let days = |station: &str| {
        let index = bars["text"].as_array().unwrap().iter().position(|text| text == station).unwrap();
        bars["x"][index].as_f64().unwrap() / 86_400_000.0
    };
    assert_eq!([days("Mir"), days("ISS")], [5510.0, 9538.0]);
    assert!(view("timeline").to_csv().contains("\nInternational,ISS,1998-11-20,\n"));

    let spells = &example("timeline_numbers")["data"];
    let total = |group: usize| numbers(&spells[group]["x"]).iter().sum::<f64>();
    assert_eq!([total(0), total(1)], [300.0, 577.0]);
}
