//! A plain plotters chart, drawn with stillplot's fonts: `cargo run --example plotters_backend -- waves.pdf`.

use std::error::Error;

use stillplot::plotters::coord::Shift;
use stillplot::plotters::prelude::*;
use stillplot::{CanvasSize, Format, PlottersBackend, Renderer};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "waves.png".to_owned());
    let format = Format::from_path(&path).ok_or("end the name in .png, .svg or .pdf")?;
    let image = Renderer::new().render_plotters(CanvasSize::new(700.0, 420.0)?, format, waves)?;
    Ok(std::fs::write(path, image.bytes)?)
}

fn waves(area: &DrawingArea<PlottersBackend<'_>, Shift>) -> Result<(), Box<dyn Error>> {
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(area)
        .caption("Damped waves", ("sans-serif", 24))
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(52)
        .build_cartesian_2d(0.0..10.0, -1.0..1.0)?;
    chart.configure_mesh().max_light_lines(0).label_style(("sans-serif", 15)).x_desc("Time (s)").draw()?;
    for (damping, color) in [(0.15, RGBColor(37, 99, 235)), (0.5, RGBColor(217, 119, 6))] {
        let times = (0..=120).map(|step| f64::from(step) / 12.0);
        let points: Vec<_> = times.map(|time| (time, libm::exp(-damping * time) * libm::cos(2.0 * time))).collect();
        chart
            .draw_series([PathElement::new(points, color.stroke_width(2))])?
            .label(format!("ζ = {damping}"))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], color.stroke_width(2)));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperRight).label_font(("sans-serif", 15)).background_style(WHITE).draw()?;
    Ok(())
}
