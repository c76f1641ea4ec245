//! Places legends, and claims room for them.

mod flow;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use flow::Cell;

use crate::base::geometry::{Affine, Insets, Point, Rect, Size, Vec2};
use crate::figure::LegendTitleSide;
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, LINE_SPACING, TextBlock, Typesetter};
use crate::plot::Plot;
use crate::plot::components::anchor::{Anchor, anchor_point, nearest_edge};
use crate::plot::components::legend::resolve::{BAND_HEIGHT, Entry, Legend};
use crate::plot::margin::{Claim, Claims};

/// Plotly's gap around entries, and between a swatch and its name.
pub(super) const GAP: f64 = 5.0;

/// From the border to the title.
const TITLE_PAD: f64 = 2.0;

/// A row is as high as its text, but no lower than this, and then [`ROW_PAD`] higher.
const LEAST_ROW: f64 = 16.0;
const ROW_PAD: f64 = 3.0;

/// From the middle of a line to its baseline, in lines.
const BASELINE_DROP: f64 = 0.3;

/// However little room there is, a legend may be this high.
const LEAST_MAX_HEIGHT: f64 = 30.0;

#[derive(Debug)]
pub(crate) struct PlacedLegend {
    /// Its box on the canvas.
    pub rect: Rect,
    /// How many entries are cut off or hidden, wholly or in part. Plotly would scroll to them.
    pub cut_entries: usize,
    /// The pixels that it would have to be higher for that.
    pub(super) lack: f64,
    /// From the box's top left corner, as the rows are.
    pub(super) title: Option<Label>,
    /// In the order of the legend's entries.
    pub(super) rows: Vec<Row>,
}

#[derive(Debug)]
pub(super) struct Row {
    pub name: Label,
    /// Where the swatch's column starts, at the level of the swatch.
    pub swatch: Point,
    /// Whether it reaches below the box.
    pub is_below: bool,
}

pub(crate) fn place(
    legend: &Legend,
    plot: &Plot,
    paper: Rect,
    text: &Typesetter<'_>,
    claims: &mut Claims,
) -> PlacedLegend {
    let border = legend.border.width;
    let entries = || legend.groups.iter().flatten();
    let names: Vec<_> = entries().map(|entry| text.set(&entry.text, &entry.style)).collect();
    let cells: Vec<_> = entries().zip(&names).map(|(entry, name)| cell(entry, name, legend)).collect();
    let (middles, entries_size) = flow::arrange(legend, &cells, widest(legend, plot.size, paper));

    let title = legend.title.as_ref().map(|title| (title, text.set(&title.text, &title.style)));
    let (title_size, indent) = title.as_ref().map_or((Size::ZERO, Vec2::ZERO), |(title, block)| {
        let gap = if title.side == LegendTitleSide::Left { 2.0 * GAP } else { 0.0 };
        let size = Size::new(block.width() + gap, text_height(block, title.style.size));
        let indent = match title.side {
            LegendTitleSide::Left => Vec2::new(size.width, 0.0),
            LegendTitleSide::TopLeft => size.to_vec2(),
            _ => Vec2::new(0.0, size.height),
        };
        (size, indent)
    });
    let width = (entries_size.width + indent.x).max(title_size.width + 2.0 * (border + TITLE_PAD)).ceil();
    let height = (entries_size.height + indent.y).max(title_size.height + 2.0 * (border + GAP)).ceil();
    let size = Size::new(width, height.min(highest(legend, plot.size, paper)));

    let title = title.map(|(title, block)| {
        let share = match title.side {
            LegendTitleSide::TopCenter => 0.5,
            LegendTitleSide::TopRight => 1.0,
            _ => 0.0,
        };
        let x = border + TITLE_PAD + share * (width - 2.0 * (border + TITLE_PAD) - block.width());
        label(block, Point::new(x, border + LINE_SPACING * title.style.size))
    });
    let row = |((entry, name), middle)| row(entry, name, middle + indent, legend);
    let mut rows: Vec<_> = entries().zip(names).zip(middles).map(row).collect();
    for row in rows.iter_mut().filter(|_| size.height < height) {
        row.is_below = row.name.bounds().y1 > size.height - border + 1.0;
    }
    let is_cut = |row: &&Row| row.is_below || row.name.bounds().x1 > width - border + 1.0;
    let cut_entries = rows.iter().filter(is_cut).count();
    PlacedLegend {
        rect: position(legend, size, plot, paper, claims),
        cut_entries,
        lack: height - size.height,
        title,
        rows,
    }
}

fn text_height(block: &TextBlock, font_size: f64) -> f64 {
    LINE_SPACING * font_size * block.line_count().max(1) as f64
}

fn label(block: Arc<TextBlock>, at: Point) -> Label {
    Label { block, align: Align::Start, transform: Affine::translate(at.to_vec2()) }
}

fn row_height(entry: &Entry, name: &TextBlock, legend: &Legend) -> f64 {
    text_height(name, entry.style.size).max(LEAST_ROW + legend.band_height - BAND_HEIGHT) + ROW_PAD
}

fn cell(entry: &Entry, name: &TextBlock, legend: &Legend) -> Cell {
    // A group's title starts in the swatches' column.
    let outdent = if entry.swatch.is_none() { legend.indentation + legend.swatch_width } else { 0.0 };
    let asked = entry.width.filter(|width| *width > 0.0).or(legend.entry_width).filter(|width| *width > 0.0);
    Cell { name_width: name.width() - outdent, asked_width: asked, height: row_height(entry, name, legend) }
}

fn row(entry: &Entry, name: Arc<TextBlock>, middle: Point, legend: &Legend) -> Row {
    let line = LINE_SPACING * entry.style.size;
    let x = if entry.swatch.is_some() { flow::name_offset(legend) } else { GAP };
    let y = line * BASELINE_DROP - (text_height(&name, entry.style.size) - line) / 2.0;
    let slack = row_height(entry, &name, legend) - ROW_PAD - line;
    let swatch = middle + Vec2::new(legend.indentation, slack * (legend.swatch_level - 0.5));
    Row { name: label(name, middle + Vec2::new(x, y)), swatch, is_below: false }
}

/// Whether it lies wholly before the paper's start, and whether beyond its end.
fn sticks_out(anchor: Anchor) -> (bool, bool) {
    let Anchor { at, share, .. } = anchor;
    (at < 0.0 || (at == 0.0 && share == 1.0), at > 1.0 || (at == 1.0 && share == 0.0))
}

fn is_above_or_below(legend: &Legend) -> bool {
    sticks_out(legend.y) != (false, false)
}

/// The width at which a horizontal legend wraps.
fn widest(legend: &Legend, canvas: Size, paper: Rect) -> f64 {
    let room = match (sticks_out(legend.x), is_above_or_below(legend)) {
        ((false, false), _) => paper.width(),
        ((true, _), true) if legend.x.share == 0.0 => paper.x1,
        ((_, true), true) if legend.x.share == 1.0 => canvas.width - paper.x0,
        _ => canvas.width / 2.0,
    };
    let room = share_of_canvas(legend, legend.x).map_or(room, |share| share * canvas.width);
    room.max(2.0 * flow::name_offset(legend))
}

/// A legend beside the plot may be as high as the plot; any other, half as high as the canvas.
fn highest(legend: &Legend, canvas: Size, paper: Rect) -> f64 {
    let is_beside = !(legend.horizontal || legend.y.on_canvas || is_above_or_below(legend));
    let (room, share) = if is_beside { (paper.height(), 1.0) } else { (canvas.height, 0.5) };
    let asked = legend.max_height.unwrap_or(share);
    let most = share_of_canvas(legend, legend.y).map_or(f64::INFINITY, |share| share * canvas.height);
    (if asked > 1.0 { asked } else { asked * room }).min(most).max(LEAST_MAX_HEIGHT)
}

/// The share of the canvas that it can take from an anchor there without crossing an edge.
fn share_of_canvas(legend: &Legend, Anchor { at, on_canvas, share }: Anchor) -> Option<f64> {
    (on_canvas && legend.keeps_on_canvas).then(|| (at / share).min((1.0 - at) / (1.0 - share)))
}

fn position(legend: &Legend, size: Size, plot: &Plot, paper: Rect, claims: &mut Claims) -> Rect {
    let (Legend { x, y, .. }, canvas) = (legend, plot.size);
    let (left, up) = (x.share * size.width, (1.0 - y.share) * size.height);
    let corner = anchor_point([*x, *y], canvas, paper) - Vec2::new(left, up);
    let rect = Rect::from_origin_size(corner, size);
    if x.on_canvas || y.on_canvas {
        let to_edges = Insets::new(rect.x1, rect.y1, canvas.width - rect.x0, canvas.height - rect.y0);
        claims.reserve(nearest_edge([*x, *y], legend.horizontal, to_edges));
    } else {
        let reach = Insets::new(left, up, size.width - left, size.height - up);
        claims.anchored.push(Claim::at(Point::new(x.at, y.at), reach));
    }
    // One that is larger than the canvas sticks out on both sides as little as it can.
    let kept_in = |anchor: &Anchor, start: f64, slack: f64| match plot.margin.expands && !anchor.on_canvas {
        true => start.max(slack.min(0.0)).min(slack.max(0.0)),
        false => start,
    };
    let slack = canvas - size;
    rect.with_origin((kept_in(x, corner.x, slack.width), kept_in(y, corner.y, slack.height)))
}
