//! plotters series under and over a stillplot chart: `cargo run --example plotters_series -- seattle.pdf`.

use std::error::Error;

use stillplot::locale::Locale;
use stillplot::plotters::prelude::*;
use stillplot::plotters::style::text_anchor::{HPos, Pos, VPos};
use stillplot::query::{Aggregation, Filter};
use stillplot::strategy::{Line, Period};
use stillplot::table::{ReadOptions, Table};
use stillplot::theme::Theme;
use stillplot::{CanvasSize, Renderer};

const WEATHER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/seattle-weather.csv");
const GREY: RGBColor = RGBColor(100, 116, 139);
const ORANGE: RGBColor = RGBColor(194, 65, 12);

fn main() -> Result<(), Box<dyn Error>> {
    let table = Table::open(WEATHER, &ReadOptions::default())?;
    let chart = Line::builder("date", Aggregation::max("temp_max"))
        .period(Period::Day)
        .title("Seattle's summer came early in 2015")
        .subtitle("Daily high, against the mean and one standard deviation of the same weeks in 2012–2014")
        .date_label("")
        .value_label("Temperature (°C)")
        .line_width(1.5)
        .validate(table.fields())?
        .with_filter(&Filter::new().at_least("date", "2015-01-01"), table.fields())?;
    let mut view = chart.build(&table.run(chart.query_plan())?, &Locale::default(), &Theme::light())?;

    let days = daily_highs()?;
    let (earlier, year) = days.split_at(days.len() - 365);
    let usual: Vec<_> = year.iter().enumerate().map(|(day, (date, _))| (date.clone(), usual(earlier, day))).collect();
    view.draw_under("xy", move |plot| {
        let curve =
            |deviations: f64| usual.iter().map(move |(date, (mean, sd))| (date.clone(), mean + deviations * sd));
        let band: Vec<_> = curve(1.0).chain(curve(-1.0).rev()).collect();
        plot.draw_series([Polygon::new(band, GREY.mix(0.18))])?;
        plot.draw_series(LineSeries::new(curve(0.0), GREY))
    });

    let by_high = |a: &&(String, f64), b: &&(String, f64)| a.1.total_cmp(&b.1);
    let hottest = year.iter().max_by(by_high).ok_or("no days")?.clone();
    let coldest = year.iter().min_by(by_high).ok_or("no days")?.clone();
    view.draw_over("xy", move |plot| {
        let font = ("sans-serif", 15).into_font().color(&ORANGE);
        for (name, day, side, offset) in [("Hottest", &hottest, HPos::Left, 9), ("Coldest", &coldest, HPos::Right, -9)]
        {
            let ring = Circle::new((0, 0), 4, ORANGE.stroke_width(2));
            let note =
                Text::new(format!("{name}: {:.1} °C", day.1), (offset, 0), font.pos(Pos::new(side, VPos::Center)));
            plot.draw_series([EmptyElement::at(day.clone()) + ring + note])?;
        }
        Ok(())
    });

    let path = std::env::args().nth(1).unwrap_or_else(|| "seattle.png".to_owned());
    Renderer::new().size(CanvasSize::new(800.0, 460.0)?).scale(2.0).strict(true).save(&view, path)?;
    Ok(())
}

/// Each day's date and highest temperature, from 2012 to 2015.
fn daily_highs() -> Result<Vec<(String, f64)>, Box<dyn Error>> {
    let mut days = Vec::new();
    for line in std::fs::read_to_string(WEATHER)?.lines().skip(1) {
        let cells: Vec<_> = line.split(',').collect();
        days.push((cells[0].replace('/', "-"), cells[2].parse()?));
    }
    Ok(days)
}

/// The mean and the standard deviation of the highs near a day of the year, with the nearest weighing most.
fn usual(days: &[(String, f64)], day: usize) -> (f64, f64) {
    const YEAR: f64 = 365.25;
    const BANDWIDTH: f64 = 14.0;
    let (mut total, mut sum, mut squares) = (0.0, 0.0, 0.0);
    for (index, (_, high)) in days.iter().enumerate() {
        let apart = (index as f64 - day as f64 + YEAR / 2.0).rem_euclid(YEAR) - YEAR / 2.0;
        let weight = libm::exp(-apart * apart / (2.0 * BANDWIDTH * BANDWIDTH));
        (total, sum, squares) = (total + weight, sum + weight * high, squares + weight * high * high);
    }
    let mean = sum / total;
    (mean, (squares / total - mean * mean).sqrt())
}
