//! Applies the template and Plotly's defaults, and does all the arithmetic that needs no pixels: axis kinds,
//! categories, stacks, bins and colours. Nothing after this stage sees an `Option` for a default.

use super::calculations::Calculations;
use super::components::{colorbar, controls, legend, overlay, range_slider, title};
use super::context::Context;
use super::data_context::DataContext;
use super::marks::uniform_text::UniformText;
use super::subplots::{SubplotKind, Subplots};
use super::{DEFAULT_SIZE, Margin, Plot, template, traces};
use crate::base::error::{Error, Result};
use crate::base::geometry::{Insets, Size};
use crate::base::limits;
use crate::base::warning::{WarningKind, Warnings};
use crate::figure::{Figure, Layout, trace_count};
use crate::locale::Locale;

pub(crate) fn resolve(figure: &Figure, locale: &Locale, warnings: &Warnings) -> Result<(Plot, Subplots)> {
    resolve_again(figure, locale, warnings, None, false)
}

/// Takes from `calculations` what an earlier call has put there. `is_fitted` is [`Context::is_fitted`].
pub(crate) fn resolve_again(
    figure: &Figure,
    locale: &Locale,
    warnings: &Warnings,
    calculations: Option<&Calculations>,
    is_fitted: bool,
) -> Result<(Plot, Subplots)> {
    trace_count::check(figure.data.len())?;
    template::check_copies(figure)?;
    let given = template::traces(figure);
    let layout = template::layout(figure, &given)?;
    let size = size(&layout)?;
    let base = Context::new(figure, &layout, locale, warnings, is_fitted);
    let resolve_traces = |split_color_axes| -> Result<_> {
        let (mut context, mut subplots) = (DataContext::new(&base, &given, calculations), Subplots::default());
        context.scales.split = split_color_axes;
        Subplots::collect(&mut context)?;
        traces::resolve(&mut subplots, &mut context)?;
        Ok((context, subplots))
    };
    let (mut context, mut subplots) = resolve_traces(Vec::new())?;
    let mismatched = context.scales.mismatched();
    if !mismatched.is_empty() {
        for id in &mismatched {
            let message = "contour levels can't share a colour bar with other marks, so each trace has its own scale";
            base.warn(WarningKind::Invalid, format!("layout.{id}"), message);
        }
        (context, subplots) = resolve_traces(mismatched)?;
    }
    context.scales.finish(&layout.colorscale);
    let overlays = overlay::resolve::resolve(&mut context)?;
    subplots.resolve(&mut context)?;
    let mut sources = traces::legend_sources(&subplots, &context);
    sources.extend(overlays.shapes.iter().filter_map(|shape| shape.legend_source(&layout)));
    let margin = margin(&layout, size);
    let plot = Plot {
        size,
        paper_color: base.paper_color,
        plot_color: base.plot_color,
        margin,
        legends: legend::resolve::resolve(&sources, &base),
        colorbars: colorbar::resolve::resolve(&context.scales, size, &margin, &base),
        title: title::resolve::resolve(&base),
        overlays,
        range_sliders: range_slider::resolve::resolve(&mut context),
        controls: controls::resolve::resolve(&context),
        uniform_text: UniformText::new(&layout),
        keeps_oddities: true,
        axes: context.axes,
        scales: context.scales,
    };
    Ok((plot, subplots))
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
