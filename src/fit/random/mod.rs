//! The property test: any strategy, with any options, on any table and at any size, is legible or is refused.
//!
//! `STILLPLOT_CASES` asks for more cases, `STILLPLOT_SEED` says the first, and `STILLPLOT_PICTURES` names a folder
//! that gets the spec, the figure and the picture of each. `STILLPLOT_STRATEGIES=kpi,table` tries only those.

mod rng;
mod specs;
mod table;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::{env, fs};

use serde_json::Value;

use self::rng::Rng;
use self::table::Table;
use super::collision::Footprint;
use super::overlap::start_of;
use crate::jobs::spec::Spec;
use crate::strategy::Strategies;
use crate::{Drawing, ErrorKind, Format, Renderer, SvgText, testing};

const USUAL_CASES: u64 = 40;

/// On a canvas that is given a smaller side than these, text may have no room, as long as a warning says so.
const LEAST_SIDES: [(&str, f64); 2] = [("width", 320.0), ("height", 240.0)];

#[test]
fn random_charts_are_legible_or_refused() {
    let setting = |name, default| env::var(name).map_or(default, |text| text.parse::<u64>().expect(name));
    let (first, count) = (setting("STILLPLOT_SEED", 0), setting("STILLPLOT_CASES", USUAL_CASES));
    let (renderer, strategies) = (testing::renderer().svg_text(SvgText::Live), Strategies::default());
    let only = env::var("STILLPLOT_STRATEGIES").ok();
    let is_wanted = |name: &str| only.as_ref().is_none_or(|names| names.split(',').any(|it| it == name));
    let strategies: Vec<_> = strategies.iter().filter(|strategy| is_wanted(strategy.name())).collect();
    let (mut drawn, mut failures) = (0, Vec::new());
    for seed in first..first + count {
        let mut rng = Rng(seed);
        let table = Table::new(&mut rng);
        let spec = specs::spec(strategies[seed as usize % strategies.len()], &table, &mut rng);
        let outcome = catch_unwind(AssertUnwindSafe(|| check(seed, &spec, &table, &renderer)));
        match outcome.unwrap_or_else(|_| Err("a panic".to_owned())) {
            Ok(is_drawn) => drawn += u64::from(is_drawn),
            Err(fault) => failures.push(format!("STILLPLOT_SEED={seed}: {fault}\n    {spec}")),
        }
    }
    assert!(failures.is_empty(), "{} of {count} fail, {drawn} are drawn:\n{}", failures.len(), failures.join("\n"));
    assert!(count < USUAL_CASES || 2 * drawn > count, "only {drawn} of {count} are drawn");
}

/// Whether the chart is drawn, and not refused; or its fault.
fn check(seed: u64, keys: &Value, table: &Table, renderer: &Renderer) -> Result<bool, String> {
    let spec = Spec::from_value(keys.clone()).unwrap();
    let view =
        spec.chart(&table.fields).and_then(|chart| spec.build_from_results(&chart, &table.results(chart.query_plan())));
    let view = match view {
        Ok(view) => view,
        Err(error) if matches!(error.kind(), ErrorKind::Invalid | ErrorKind::Data | ErrorKind::Limit) => {
            return Ok(false);
        }
        Err(error) => return Err(error.to_string()),
    };
    let drawing = renderer.draw(&view).map_err(|error| error.to_string())?;
    if let Some(folder) = env::var_os("STILLPLOT_PICTURES").map(PathBuf::from) {
        fs::write(folder.join(format!("{seed}.json")), keys.to_string()).unwrap();
        fs::write(folder.join(format!("{seed}.plotly.json")), view.figure.to_plotly_json()).unwrap();
        drawing.save(folder.join(format!("{seed}.png"))).unwrap();
    }

    let svg = String::from_utf8(drawing.encode(Format::Svg).map_err(|error| error.to_string())?).unwrap();
    let is_no_number = |word: &&str| matches!(*word, "NaN" | "inf" | "Infinity");
    for output in [&svg, &drawing.to_csv()] {
        let mut lines = output.split(['<', '\n']).filter(|line| !line.contains("base64,"));
        if let Some(line) = lines.find(|line| line.split(|c: char| !c.is_alphabetic()).any(|it| is_no_number(&it))) {
            return Err(format!("the output has `{}`", line.chars().take(200).collect::<String>()));
        }
    }

    let is_tiny = LEAST_SIDES.iter().any(|(key, least)| keys[key].as_f64().is_some_and(|side| side < *least));
    let is_warned = drawing.warnings().iter().any(|warning| warning.message().contains("hard to read"));
    match illegible(&drawing) {
        Some(fault) if !(is_tiny && is_warned) => Err(format!("{fault} on {:?} (warned: {is_warned})", drawing.size())),
        _ => Ok(true),
    }
}

fn illegible(drawing: &Drawing<'_>) -> Option<String> {
    let labels = testing::labels(&drawing.scene);
    let shown: Vec<_> = labels.iter().filter_map(|label| Some((start_of(label), Footprint::of(label)?))).collect();
    shown.iter().enumerate().find_map(|(index, (text, footprint))| {
        if footprint.is_off(drawing.scene.size) {
            return Some(format!("`{text}` is off the canvas"));
        }
        if footprint.is_too_small() {
            return Some(format!("`{text}` is {:.1} px", footprint.size));
        }
        let (other, _) = shown[..index].iter().find(|(_, other)| other.overlaps(footprint))?;
        Some(format!("`{text}` overlaps `{other}`"))
    })
}
