//! Places a resolved plot on the canvas, as plotly.js does. It knows nothing of strategies or tables.

use super::axis::layout::{AxisLayout, Setting};
use super::components::keys::Keys;
use super::components::overlay::resolve::Stratum;
use super::components::{colorbar, legend, overlay, title};
use super::frame::Frame;
use super::label_index::{Depth, IndexedLayout, Part};
use super::margin::Claims;
use super::page::Page;
use super::subplots::{SubplotKind, Subplots, cartesian};
use super::{Plot, axis, cuts, margin};
use crate::base::error::Result;
use crate::base::geometry::Rect;
use crate::base::limits;
use crate::base::warning::Warnings;
use crate::figure::plotters_layer::PlottersLayer;
use crate::graphics::scene::{Canvas, Scene};
use crate::graphics::text::Typesetter;

/// Plotly takes a change of this many pixels for rounding, and does not draw again.
const TOLERANCE: f64 = 1.0;

/// Plotly allows this many passes for each claim, and as many again.
const PASSES_PER_CLAIM: usize = 3;

/// Settles the margins, and with them every axis.
///
/// What a label or a legend needs depends on the size of the plot, which depends on the margins, so the figure is laid
/// out again until they rest. In each pass legends and colour bars come first, since Plotly's margins depend on that.
pub(crate) fn arrange(plot: &Plot, subplots: &Subplots, text: &Typesetter<'_>) -> Frame {
    let solve = |claims: [&Claims; 2]| margin::paper(plot.size, &plot.margin, claims);
    let late_marks = overlay::draw::annotation::rooms(plot, text);
    let (mut claims, mut turns, mut pass) = (Claims::default(), Vec::new(), 0);
    let mut paper = solve([&claims; 2]);
    loop {
        crate::base::cancel::check();
        let mut keys = Keys::place(plot, paper, text);
        let before = std::mem::replace(&mut paper, solve([&keys.claims, &claims]));
        if has_moved(before, paper) {
            keys = Keys::place(plot, paper, text);
            paper = solve([&keys.claims, &claims]);
        }
        let room = plot.size.to_rect() - keys.reserved();
        let axis_layouts = axis::layout::arrange(&Setting { plot, paper, room, text, late_marks: &late_marks }, &turns);
        turns = axis_layouts.iter().map(AxisLayout::turns).collect();
        let mut frame = Frame { size: plot.size, paper, keys, axis_layouts };

        // Whatever may stick out of the plot claims its room here.
        claims = Claims::default();
        subplots.claim(plot, &frame, text, &mut claims);
        title::draw::claim(plot, &frame, text, &mut claims);
        let mut next = solve([&frame.keys.claims, &claims]);
        // Before it takes the picture, Plotly draws the colour bars once more, and heeds what they claim then.
        if !plot.colorbars.is_empty() && frame.keys.paper != next && !has_moved(paper, next) {
            let again = Keys::place(plot, next, text);
            next = Some(solve([&again.claims, &claims])).filter(|after| has_moved(next, *after)).unwrap_or(next);
            frame.keys.colorbars = again.colorbars;
        }
        pass += 1;
        let allowed = PASSES_PER_CLAIM * (1 + frame.keys.claims.anchored.len() + claims.anchored.len());
        if !has_moved(paper, next) || pass >= allowed.min(limits::MARGIN_PASSES) {
            return frame;
        }
        paper = next;
    }
}

fn has_moved(from: Rect, to: Rect) -> bool {
    let measures = |rect: Rect| [rect.x0, rect.y0, rect.x1, rect.y1, rect.width(), rect.height()];
    measures(from).into_iter().zip(measures(to)).any(|(from, to)| (to - from).abs() > TOLERANCE)
}

pub(crate) fn draw(
    plot: &Plot,
    subplots: &Subplots,
    plotters: &[PlottersLayer],
    text: &Typesetter<'_>,
    warnings: &Warnings,
) -> Result<Scene> {
    let lay_out_indexed = lay_out_indexed(plot, subplots, plotters, text, warnings, Depth::Whole)?;
    cuts::warn(&cuts::find(plot, subplots, &lay_out_indexed), plot, warnings);
    Ok(lay_out_indexed.scene)
}

pub(crate) fn lay_out_indexed(
    plot: &Plot,
    subplots: &Subplots,
    plotters: &[PlottersLayer],
    text: &Typesetter<'_>,
    warnings: &Warnings,
    depth: Depth,
) -> Result<IndexedLayout> {
    let frame = arrange(plot, subplots, text);
    let mut user_series = Vec::new();
    for layer in plotters.iter().filter(|_| depth == Depth::Whole) {
        user_series.push(cartesian::user_series::record(layer, plot, &frame, text)?);
    }
    let canvas = Canvas::new(plot.size);
    let (pixel_budget, ledger, lack) = Default::default();
    let page =
        Page { plot, frame: &frame, canvas: &canvas, text, warnings, pixel_budget, depth, user_series, ledger, lack };
    cartesian::draw::draw_backgrounds(&page);
    overlay::draw::draw_on_paper(&page, |stratum| stratum == Stratum::Bottom);
    subplots.draw(&page);
    overlay::draw::draw_on_paper(&page, |stratum| stratum == Stratum::Top);
    draw_keys(&page);
    page.labelling(Part::Title, || title::draw::draw(&page));
    cartesian::draw::draw_titles(&page);
    overlay::draw::annotation::draw(&page);
    for item in &frame.keys.controls.above {
        canvas.draw(item.clone());
    }
    let lack = page.lack.get();
    let labels = page.ledger.sort(canvas.take_labels());
    Ok(IndexedLayout { frame, windows: canvas.take_windows(), scene: canvas.finish(plot.paper_color), labels, lack })
}

fn draw_keys(page: &Page<'_>) {
    for (legend, placed) in page.plot.legends.iter().zip(&page.frame.keys.legends) {
        page.labelling(Part::Legend, || legend::draw::draw(legend, placed, page));
    }
    for item in &page.frame.keys.controls.below {
        page.canvas.draw(item.clone());
    }
    for (index, (colorbar, placed)) in page.plot.colorbars.iter().zip(&page.frame.keys.colorbars).enumerate() {
        page.labelling(Part::Colorbar(index), || colorbar::draw::draw(colorbar, placed, page));
    }
}
