//! The figures in charts-rs, with its default look.

use charts_rs::{BarChart, BoxPlotChart, BoxPlotSeries, HeatmapChart, LineChart, PieChart, Series, svg_to_png};

use crate::figure::{Figure, Trace, samples};
use crate::{HEIGHT, Outcome, WIDTH};

pub fn draw(Figure { data: [trace], layout }: Figure) -> Outcome<Vec<u8>> {
    // The kinds of chart share no trait.
    macro_rules! svg {
        ($chart:expr) => {{
            let mut chart = $chart;
            (chart.width, chart.height, chart.title.text) = (WIDTH, HEIGHT, layout.title.text);
            chart.svg()?
        }};
    }
    let unnamed = |values| vec![Series::new(String::new(), values)];
    let svg = match trace {
        Trace::Bar { x, y } => svg!(BarChart::new(unnamed(y), x)),
        Trace::Scatter { x, y } => {
            let mut chart = LineChart::new(unnamed(y), x.iter().map(f32::to_string).collect());
            chart.series.symbol = None;
            svg!(chart)
        }
        Trace::Pie { labels, values } => {
            let slices = labels.into_iter().zip(values).map(|(label, value)| Series::new(label, vec![value]));
            let mut chart = PieChart::new(slices.collect());
            (chart.rose_type, chart.inner_radius) = (Some(false), 0.0);
            svg!(chart)
        }
        Trace::Heatmap { x, y, z } => svg!(HeatmapChart::new(z.into_iter().flatten().enumerate().collect(), x, y)),
        Trace::Box { x, y } => {
            let (names, data) = samples(&x, &y).into_iter().map(|(name, values)| (name, five_numbers(values))).unzip();
            svg!(BoxPlotChart::new(vec![BoxPlotSeries { data, ..BoxPlotSeries::default() }], names))
        }
    };
    Ok(svg_to_png(&svg)?)
}

fn five_numbers(mut values: Vec<f32>) -> [f32; 5] {
    values.sort_by(f32::total_cmp);
    std::array::from_fn(|quarter| values[(values.len() - 1) * quarter / 4])
}
