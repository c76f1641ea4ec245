//! The shapes of a path bar's steps.

use super::{Placed, Room};
use crate::base::geometry::{Point, Rect, polygon};
use crate::figure::{EdgeShape, PathBarSide};
use crate::graphics::text::Align;
use crate::plot::Plot;
use crate::plot::traces::shared::tile::resolve::{Anchor, PathBar, Tiles};

/// What is left of `domain` for tiles, if the bar is to lie within it too.
pub(super) fn leave_room(bar: &PathBar, domain: Rect) -> Rect {
    let depth = (bar.thickness + bar.gap).min(domain.height());
    match bar.side {
        PathBarSide::Top => Rect { y0: domain.y0 + depth, ..domain },
        PathBarSide::Bottom => Rect { y1: domain.y1 - depth, ..domain },
    }
}

/// The steps, of equal width, along a side of the `area` that the tiles fill. The root's is in front.
pub(super) fn place<'a>(bar: &'a PathBar, tiles: &Tiles, area: Rect, plot: &Plot) -> Vec<Placed<'a>> {
    let top = match bar.side {
        PathBarSide::Top => area.y0 - bar.gap - bar.thickness,
        PathBarSide::Bottom => area.y1 + bar.gap,
    };
    // How far an edge is set back to the left at its top, middle and bottom, in thicknesses.
    let setbacks = match bar.edge {
        EdgeShape::Right => [0.5, 0.0, 0.5],
        EdgeShape::Left => [0.0, 0.5, 0.0],
        EdgeShape::Straight => [0.0, 0.0, 0.0],
        EdgeShape::Rising => [0.0, 0.25, 0.5],
        EdgeShape::Falling => [0.5, 0.25, 0.0],
    };
    let edge = |x: f64| {
        [0, 1, 2].map(|at| {
            Point::new((x - setbacks[at] * bar.thickness).max(area.x0), top + at as f64 * bar.thickness / 2.0)
        })
    };
    let mut placed = Vec::new();
    for tile in bar.steps.iter().rev() {
        let [left, right] = tile.part.span.map(|share| area.x0 + share * area.width());
        let rect = Rect::new(left, top, right, top + bar.thickness);
        let color = tiles.nodes.color(tile.part.node, &plot.scales);
        placed.push(Placed {
            tile,
            path: polygon(edge(right).into_iter().chain(edge(left).into_iter().rev())),
            color,
            unfaded: color,
            room: Room { rect, anchor: Anchor { horizontal: Align::Start, ..tiles.anchor } },
        });
    }
    placed
}
