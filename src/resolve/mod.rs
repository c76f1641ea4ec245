//! Applies the template and Plotly's defaults, and does all the arithmetic that needs no pixels: axis kinds,
//! categories, stacks, bins and colours. Nothing after this stage sees an `Option` for a default.

pub(crate) mod anchor;
pub(crate) mod axis;
pub(crate) mod color_scale;
pub(crate) mod colorbar;
mod context;
pub(crate) mod dropped;
pub(crate) mod error_bars;
pub(crate) mod geo;
pub(crate) mod legend;
pub(crate) mod marker;
mod named_scales;
pub(crate) mod overlay;
pub(crate) mod pattern;
pub(crate) mod point_label;
pub(crate) mod polar;
pub(crate) mod position;
pub(crate) mod selection;
pub(crate) mod style;
mod template;
pub(crate) mod text_template;
pub(crate) mod title;
pub(crate) mod trace;
pub(crate) mod uniform_text;

pub(crate) use context::Context;

use crate::color::Color;
use crate::error::{Error, Result};
use crate::figure::{Figure, Layout, trace_count};
use crate::geometry::{Insets, Size};
use crate::limits;
use crate::locale::Locale;
use crate::warning::Warnings;

/// The size of a figure that gives none.
pub(crate) const DEFAULT_SIZE: Size = Size::new(700.0, 500.0);

/// A figure with nothing left to default.
#[derive(Debug)]
pub(crate) struct Plot {
    pub size: Size,
    pub paper_color: Color,
    pub plot_color: Color,
    pub margin: Margin,
    pub title: Option<title::Title>,
    pub axes: axis::Axes,
    pub scales: color_scale::ColorScales,
    pub traces: Vec<trace::Trace>,
    pub polars: Vec<polar::Polar>,
    pub maps: Vec<geo::Map>,
    pub overlays: overlay::Overlays,
    pub legends: Vec<legend::Legend>,
    pub colorbars: Vec<colorbar::Colorbar>,
    pub uniform_text: uniform_text::UniformText,
    /// Whether to keep the oddities of plotly.js that no attribute turns off. A fitted figure does without them.
    pub keeps_oddities: bool,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Margin {
    pub least: Insets,
    /// Between the plot and its axis lines.
    pub pad: f64,
    /// Whether labels and legends may widen it.
    pub expands: bool,
    /// Widening stops before the plot is smaller than this.
    pub smallest_plot: Size,
}

pub(crate) fn resolve(figure: &Figure, locale: &Locale, warnings: &Warnings) -> Result<Plot> {
    trace_count::check(figure.data.len())?;
    template::check_copies(figure)?;
    let layout = template::layout(figure);
    let given = template::traces(figure);
    let size = size(&layout)?;
    let mut context = Context::new(figure, &layout, locale, warnings);
    context.axes = axis::Axes::new(&given, &context)?;
    let mut traces = trace::resolve(&given, &mut context)?;
    context.scales.finish(&layout.colorscale);
    let overlays = overlay::resolve(&mut context)?;
    let mut sources: Vec<_> = traces.iter().map(|trace| trace.legend_source(&given[trace.index], &context)).collect();
    sources.extend(overlays.shapes.iter().filter_map(|shape| shape.legend_source(&layout)));
    let legends = legend::resolve(&sources, &context);
    let margin = margin(&layout, size);
    Ok(Plot {
        size,
        paper_color: context.paper_color,
        plot_color: context.plot_color,
        margin,
        colorbars: colorbar::resolve(size, &margin, &context),
        title: title::resolve(&context),
        polars: polar::resolve(&mut traces, &given, &context),
        maps: geo::resolve(&traces, &context)?,
        traces,
        overlays,
        legends,
        uniform_text: uniform_text::UniformText::new(&layout),
        keeps_oddities: true,
        axes: context.axes,
        scales: context.scales,
    })
}

fn size(layout: &Layout) -> Result<Size> {
    let size = Size::new(layout.width.unwrap_or(DEFAULT_SIZE.width), layout.height.unwrap_or(DEFAULT_SIZE.height));
    if [size.width, size.height].iter().all(|side| (1.0..=limits::CANVAS_SIDE).contains(side)) {
        return Ok(size);
    }
    Err(Error::limit(format!("a canvas of {} × {} px can't be drawn", size.width, size.height))
        .with_help(format!("each side must be from 1 to {} px", limits::CANVAS_SIDE)))
}

fn margin(layout: &Layout, size: Size) -> Margin {
    const SMALLEST_PLOT: f64 = 64.0;
    /// Far beyond any canvas, and small enough to calculate with.
    const WIDEST_MARGIN: f64 = 1e12;
    let margin = &layout.margin;
    // Margins that overlap shrink in proportion, and leave one pixel.
    let within = |length: f64, pair: [f64; 2]| {
        let pair = pair.map(|side| side.min(WIDEST_MARGIN));
        let sum = pair[0] + pair[1];
        if sum > length { pair.map(|side| (side * (length - 1.0) / sum).floor()) } else { pair }
    };
    let [left, right] = within(size.width, [margin.l.unwrap_or(80.0), margin.r.unwrap_or(80.0)]);
    let [top, bottom] = within(size.height, [margin.t.unwrap_or(100.0), margin.b.unwrap_or(80.0)]);
    Margin {
        least: Insets::new(left, top, right, bottom),
        pad: margin.pad.unwrap_or(0.0),
        expands: margin.autoexpand.unwrap_or(true),
        smallest_plot: Size::new(
            layout.minreducedwidth.unwrap_or(SMALLEST_PLOT),
            layout.minreducedheight.unwrap_or(SMALLEST_PLOT),
        ),
    }
}
