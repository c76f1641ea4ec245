//! The figures in kuva, with its default look, through its direct rasteriser.

use kuva::Palette;
use kuva::plot::{BarPlot, BoxPlot, Heatmap, LinePlot, PiePlot};
use kuva::render::layout::Layout;
use kuva::render::plots::Plot;

use crate::figure::{Figure, Trace, samples};
use crate::{HEIGHT, Outcome, WIDTH};

const BLUE: &str = "#636efa";

pub fn draw(Figure { data: [trace], layout }: Figure) -> Outcome<Vec<u8>> {
    let plots = vec![match trace {
        Trace::Bar { x, y } => Plot::Bar(BarPlot::new().with_bars(x.into_iter().zip(y)).with_color(BLUE)),
        Trace::Scatter { x, y } => Plot::Line(LinePlot::new().with_data(x.into_iter().zip(y)).with_color(BLUE)),
        Trace::Pie { labels, values } => {
            let palette = Palette::category10();
            let slices = labels.into_iter().zip(values).zip(palette.iter());
            let pie = slices.fold(PiePlot::new(), |pie, ((label, value), color)| pie.with_slice(label, value, color));
            Plot::Pie(pie.with_percent())
        }
        Trace::Heatmap { x, y, z } => Plot::Heatmap(Heatmap::new().with_data(z).with_labels(y, x)),
        Trace::Box { x, y } => {
            let boxes = BoxPlot::new().with_color(BLUE);
            Plot::Box(samples(&x, &y).into_iter().fold(boxes, |boxes, (name, values)| boxes.with_group(name, values)))
        }
    }];
    let layout = Layout::auto_from_plots(&plots).with_title(layout.title.text);
    Ok(kuva::render_to_raster(plots, layout.with_width(WIDTH.into()).with_height(HEIGHT.into()), 1.0)?)
}
