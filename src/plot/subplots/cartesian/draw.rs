//! Draws the cartesian subplots: their backgrounds, grids, traces and axes, in Plotly's order.

use crate::base::geometry::Rect;
use crate::figure::{AxisId, AxisLayer, Dimension};
use crate::graphics::scene::{Item, Rectangle};
use crate::plot::axis;
use crate::plot::axis::resolve::{AxisPair, Panel};
use crate::plot::components::overlay;
use crate::plot::components::overlay::resolve::Stratum;
use crate::plot::label_index::Part;
use crate::plot::page::Page;

/// Fills the subplots that cover no other. Shapes on the paper that are below the traces lie on these backgrounds.
pub(crate) fn draw_backgrounds(page: &Page<'_>) {
    let plot = page.plot;
    if plot.plot_color != plot.paper_color || !plot.plot_color.is_opaque() {
        let panels = plot.axes.panels.iter().zip(insets(page));
        panels.filter(|(_, is_inset)| !is_inset).for_each(|(panel, _)| draw_background(panel, page));
    }
}

/// `draw_traces` is given each panel's place among the plot's.
pub(super) fn panels(page: &Page<'_>, mut draw_traces: impl FnMut(usize)) {
    for (index, (panel, is_inset)) in page.plot.axes.panels.iter().zip(insets(page)).enumerate() {
        if is_inset {
            draw_background(panel, page);
        }
        overlay::draw::draw_in_subplot(
            page,
            |at| matches!(at, Stratum::UnderGrid(pair) if panel.pairs.contains(&pair)),
        );
        let crossings = crossings(panel);
        for minor in [true, false] {
            crossings.iter().for_each(|&(id, other)| axis::layout::draw_grid(page, id, other, minor));
        }
        draw_zero_lines(&crossings, AxisLayer::Below, page);
        overlay::draw::draw_in_subplot(
            page,
            |at| matches!(at, Stratum::UnderTraces(pair) if panel.pairs.contains(&pair)),
        );
        draw_axes(panel, AxisLayer::Below, page);
        draw_user_series(panel, AxisLayer::Below, page);
        draw_traces(index);
        draw_user_series(panel, AxisLayer::Above, page);
        draw_zero_lines(&crossings, AxisLayer::Above, page);
        draw_axes(panel, AxisLayer::Above, page);
    }
}

/// Titles lie over all subplots and shapes.
pub(crate) fn draw_titles(page: &Page<'_>) {
    for (id, title) in
        page.frame.axis_layouts.iter().filter_map(|axis_layout| Some((axis_layout.id, axis_layout.title.as_ref()?)))
    {
        page.labelling(Part::AxisTitle(id), || page.canvas.draw(title.label.clone()));
    }
}

fn area(panel: &Panel, page: &Page<'_>) -> Rect {
    page.frame.subplot(panel.pairs[0]).map(|subplot| subplot.rect()).unwrap_or_default()
}

/// For each panel, whether it covers part of an earlier one.
fn insets(page: &Page<'_>) -> Vec<bool> {
    let mut ground: Vec<Rect> = Vec::new();
    let is_inset = |panel| {
        let area = area(panel, page);
        let covers = ground.iter().any(|lower| lower.overlaps(area.inflate(-1e-6, -1e-6)));
        ground.extend((!covers).then_some(area));
        covers
    };
    page.plot.axes.panels.iter().map(is_inset).collect()
}

fn draw_background(panel: &Panel, page: &Page<'_>) {
    let pad = page.plot.margin.pad;
    page.canvas.draw(Rectangle::new(area(panel, page).inflate(pad, pad)).fill(page.plot.plot_color));
}

/// Each axis of a panel once, with one that crosses it there.
fn crossings(panel: &Panel) -> Vec<(AxisId, AxisId)> {
    let mut crossings: Vec<_> = panel.pairs.iter().flat_map(|&AxisPair { x, y }| [(x, y), (y, x)]).collect();
    crossings.sort_unstable();
    crossings.dedup_by_key(|(id, _)| *id);
    crossings
}

fn draw_user_series(panel: &Panel, layer: AxisLayer, page: &Page<'_>) {
    for (pair, own_layer, group) in &page.user_series {
        if *own_layer == layer && panel.pairs.contains(pair) && !group.items.is_empty() {
            page.canvas.draw(Item::Group(group.clone()));
        }
    }
}

fn draw_zero_lines(crossings: &[(AxisId, AxisId)], layer: AxisLayer, page: &Page<'_>) {
    let in_layer = crossings.iter().filter(|(id, _)| page.plot.axes[*id].style.zero_line_layer == layer);
    in_layer.for_each(|&(id, other)| axis::layout::draw_zero_line(page, id, other));
}

fn draw_axes(panel: &Panel, layer: AxisLayer, page: &Page<'_>) {
    let all = panel.pairs.iter().flat_map(|pair| Dimension::BOTH.map(|dimension| (pair.along(dimension), *pair)));
    let in_layer =
        all.filter_map(|(id, pair)| Some((page.axis(id)?, pair))).filter(|((it, _), _)| it.style.layer == layer);
    in_layer.clone().for_each(|((axis, _), pair)| axis::layout::draw_line(page, axis.id, pair));
    in_layer.for_each(|((axis, axis_layout), pair)| {
        page.labelling(Part::Ticks(axis.id), || axis_layout.draw_in(page, axis, pair))
    });
}
