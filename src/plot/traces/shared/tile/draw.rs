//! Paints tiles and path bars, once their type of trace has placed the tiles.

mod label;
mod path_bar;

use std::f64::consts::FRAC_PI_2;

pub(crate) use label::Room;
use label::TileLabel;

use super::resolve::{Tile, Tiles};
use crate::base::color::Color;
use crate::base::geometry::{BezPath, Point, Rect, Vec2, append_arc, direction, rectangle};
use crate::base::warning::{Warning, WarningKind};
use crate::figure::Flip;
use crate::graphics::scene::{Shape, Stroke};
use crate::plot::Plot;
use crate::plot::label_index::Depth;
use crate::plot::marks::pattern;
use crate::plot::marks::pattern::resolve::Fill;
use crate::plot::page::Page;
use crate::plot::trace::Trace;

/// Up to this width, an outline hides too little of the fill to need fading together with it, which is slow. That holds
/// for a tile whose sides are at least so long.
const THIN_OUTLINE: f64 = 1.0;
const BROAD_TILE: f64 = 8.0;

/// A type of trace that is made of tiles.
pub(crate) trait Tiling {
    fn tiles(&self) -> &Tiles;

    /// Its tiles within `area`, back to front. Those that have no area are left out.
    fn place(&self, area: Rect, plot: &Plot) -> Vec<Placed<'_>>;
}

pub(crate) struct Placed<'a> {
    pub tile: &'a Tile,
    pub path: BezPath,
    pub color: Color,
    /// Its colour before it faded with its depth. Plotly chooses the label's against this.
    pub unfaded: Color,
    pub room: Room,
}

/// Draws all the traces of one type, whose labels may share one size.
pub(crate) fn draw<M: Tiling>(traces: &[&Trace<M>], page: &Page<'_>) {
    if page.depth != Depth::Whole {
        return;
    }
    let placed: Vec<_> = traces.iter().map(|trace| place(trace, page)).collect();
    let uniform = page.plot.uniform_text;
    let labels = placed.iter().flatten().filter_map(|(_, label)| label.as_ref());
    let shared_size = uniform.shared_size(labels.map(TileLabel::fitted_size));
    for (trace, placed) in traces.iter().zip(placed) {
        let tiles = trace.marks.tiles();
        page.canvas.faded(trace.opacity, || {
            for (placed, label) in placed {
                let row = tiles.nodes.row(placed.tile.part.node);
                paint(tiles.patterns.fill(row.unwrap_or(usize::MAX), placed.color), placed, page);
                match (label.and_then(|label| label.item(uniform, shared_size)), row) {
                    (Some(label), Some(row)) => page.draw_mark_label(trace.slot.index, row, label),
                    (Some(label), None) => page.canvas.draw(label),
                    (None, _) => {}
                }
            }
        });
    }
}

fn place<'a, M: Tiling>(trace: &'a Trace<M>, page: &Page<'_>) -> Vec<(Placed<'a>, Option<TileLabel>)> {
    let (tiles, plot) = (trace.marks.tiles(), page.plot);
    let mut area = page.frame.area(tiles.domain);
    // Plotly puts the bar outside the domain, where a title or the canvas's edge may be.
    if let Some(bar) = tiles.path_bar.as_ref().filter(|_| !plot.keeps_oddities) {
        area = path_bar::leave_room(bar, area);
    }
    let mut placed = trace.marks.place(area, plot);
    if !plot.keeps_oddities {
        warn_of_lost(tiles, placed.len(), trace.slot.index, page);
    }
    if let Some(bar) = &tiles.path_bar {
        placed.extend(path_bar::place(bar, tiles, area, plot));
    }
    let labelled = |placed: Placed<'a>| {
        let label = TileLabel::new(&placed, page);
        (placed, label)
    };
    placed.into_iter().map(labelled).collect()
}

/// Padding can take all the room of a small tile.
fn warn_of_lost(tiles: &Tiles, drawn: usize, trace: usize, page: &Page<'_>) {
    let all = tiles.tiles.iter().filter(|tile| tiles.nodes.tree.nodes[tile.part.node].total > 0.0).count();
    if drawn < all {
        let message = format!(
            "tiles that are smaller than their padding are left out ({} of {all}); enlarge the chart, or draw fewer",
            all - drawn
        );
        page.warnings.push(Warning::new(WarningKind::Fit, message).with_key(format!("data[{trace}]")));
    }
}

fn paint(fill: Fill, placed: Placed<'_>, page: &Page<'_>) {
    let Tile { opacity, ref outline, .. } = *placed.tile;
    let is_broad = placed.path.control_box().size().min_side() >= BROAD_TILE;
    let shape = Shape::new(placed.path);
    match fill {
        Fill::Solid(color) if outline.width <= THIN_OUTLINE && is_broad => {
            let outline = Stroke { color: outline.color.faded(opacity), ..outline.clone() };
            page.canvas.draw(shape.fill(color.faded(opacity)).stroke(outline));
        }
        fill => page.canvas.faded(opacity, || {
            page.canvas.draw(shape.fill(pattern::draw::paint(&fill, Point::ZERO)).stroke(outline.clone()));
        }),
    }
}

pub(crate) fn has_area(rect: Rect) -> bool {
    rect.width() > 0.0 && rect.height() > 0.0
}

/// `rect` mirrored within `area`.
pub(crate) fn flipped(rect: Rect, flip: Flip, area: Rect) -> Rect {
    let Rect { mut x0, mut y0, mut x1, mut y1 } = rect;
    if flip.x {
        (x0, x1) = (area.x0 + area.x1 - x1, area.x0 + area.x1 - x0);
    }
    if flip.y {
        (y0, y1) = (area.y0 + area.y1 - y1, area.y0 + area.y1 - y0);
    }
    Rect { x0, y0, x1, y1 }
}

/// A rectangle whose corners have up to this radius.
pub(crate) fn rounded(rect: Rect, radius: f64) -> BezPath {
    let radius = radius.min(rect.size().min_side() / 2.0);
    if radius <= 0.0 {
        return rectangle(rect);
    }
    let Rect { x0, y0, x1, y1 } = rect.inset(-radius);
    let mut path = BezPath::new();
    for (quarter, center) in [(x1, y1), (x0, y1), (x0, y0), (x1, y0)].map(Point::from).into_iter().enumerate() {
        let angle = quarter as f64 * FRAC_PI_2;
        let start = center + direction(angle) * radius;
        if quarter == 0 {
            path.move_to(start);
        } else {
            path.line_to(start);
        }
        append_arc(&mut path, center, Vec2::new(radius, radius), angle, FRAC_PI_2);
    }
    path.close_path();
    path
}
