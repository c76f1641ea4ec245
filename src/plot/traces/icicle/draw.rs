//! Places an icicle's tiles: one band for each level.

use super::resolve::Icicle;
use crate::base::geometry::{Rect, rectangle};
use crate::figure::Orientation;
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::frame::Frame;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::subplots::domain::DomainMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::shared::hierarchy::resolve::Part;
use crate::plot::traces::shared::tile;
use crate::plot::traces::shared::tile::draw::{Placed, Room, Tiling, flipped, has_area};
use crate::plot::traces::shared::tile::resolve::Tiles;

impl DomainMarks for Icicle {
    fn claim(_: &[&Trace<Self>], _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(traces: &[&Trace<Self>], page: &Page<'_>) {
        tile::draw::draw(traces, page);
    }
}

impl Tiling for Icicle {
    fn tiles(&self) -> &Tiles {
        &self.tiles
    }

    fn place(&self, area: Rect, plot: &Plot) -> Vec<Placed<'_>> {
        let mut placed = Vec::new();
        for tile in &self.tiles.tiles {
            let rect = flipped(self.rect(tile.part, area), self.flip, area);
            if has_area(rect) {
                let color = self.tiles.nodes.color(tile.part.node, &plot.scales);
                placed.push(Placed {
                    tile,
                    path: rectangle(rect),
                    color,
                    unfaded: color,
                    room: Room { rect, anchor: self.tiles.anchor },
                });
            }
        }
        placed
    }
}

impl Icicle {
    /// Each tile gives up the gap at its far sides, and the entry at its near sides too.
    fn rect(&self, Part { level, span, .. }: Part, area: Rect) -> Rect {
        let is_horizontal = self.orientation == Orientation::Horizontal;
        let (depth, breadth) =
            if is_horizontal { (area.width(), area.height()) } else { (area.height(), area.width()) };
        let band = depth / self.tiles.levels() as f64;
        let (near, far) =
            (if level == 0 { self.gap } else { level as f64 * band }, (level + 1) as f64 * band - self.gap);
        let [start, end] = span.map(|share| self.gap + share * (breadth - self.gap).max(0.0));
        let end = end - self.gap;
        let rect = if is_horizontal { Rect::new(near, start, far, end) } else { Rect::new(start, near, end, far) };
        rect + area.origin().to_vec2()
    }
}
