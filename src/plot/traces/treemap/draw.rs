//! Places a treemap's tiles, each within its parent.

mod packing;

use super::resolve::{Treemap, header_height, is_header};
use crate::base::color::Color;
use crate::base::geometry::{Insets, Rect};
use crate::figure::Packing;
use crate::graphics::text::{Align, Typesetter};
use crate::plot::Plot;
use crate::plot::frame::Frame;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::subplots::domain::DomainMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::shared::tile;
use crate::plot::traces::shared::tile::draw::{Placed, Room, Tiling, flipped, has_area, rounded};
use crate::plot::traces::shared::tile::resolve::{Anchor, TEXT_PAD, Tiles};

impl DomainMarks for Treemap {
    fn claim(_: &[&Trace<Self>], _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(traces: &[&Trace<Self>], page: &Page<'_>) {
        tile::draw::draw(traces, page);
    }
}

impl Tiling for Treemap {
    fn tiles(&self) -> &Tiles {
        &self.tiles
    }

    fn place(&self, area: Rect, plot: &Plot) -> Vec<Placed<'_>> {
        let Tiles { nodes, tiles, anchor, .. } = &self.tiles;
        // The tiles are in the order in which their parents add them here.
        let (mut rects, mut placed) = (vec![area], Vec::new());
        for (index, tile) in tiles.iter().enumerate() {
            let (rect, node) = (rects[index], tile.part.node);
            let mut room = Room { rect, anchor: *anchor };
            if is_header(tile.part, self.tiles.levels(), nodes) {
                rects.extend(self.children(node, tile.part.level, rect));
                room = self.header(rect);
            }
            if !has_area(rect) {
                continue;
            }
            let unfaded = nodes.color(node, &plot.scales);
            let mut color = unfaded;
            if let Some(fades) = self.fades.as_ref().filter(|_| !nodes.is_plain_root(node)) {
                color = color.over(Color::WHITE).mix(plot.paper_color.with_alpha(1.0), fades[index]);
            }
            placed.push(Placed { tile, path: rounded(rect, self.corner_radius), color, unfaded, room });
        }
        placed
    }
}

impl Treemap {
    /// The rectangles of a node's children. Each gives up half the gap on every side, so the whole starts that much
    /// larger.
    fn children(&self, node: usize, level: usize, rect: Rect) -> impl Iterator<Item = Rect> {
        let nodes = &self.tiles.nodes.tree.nodes;
        let half_gap = Insets::uniform(self.gap / 2.0);
        let whole = shrunk(rect, self.padding - half_gap);
        let values: Vec<f64> = nodes[node].children.iter().map(|&child| nodes[child].total).collect();
        let (total, is_even) = (nodes[node].total, level.is_multiple_of(2));
        let rects = match (self.packing, is_even) {
            (Packing::Squarify, _) => packing::squarify(&values, total, whole, self.ratio),
            (Packing::Binary, _) => packing::binary(&values, total, whole),
            (Packing::Dice, _) | (Packing::SliceDice, true) | (Packing::DiceSlice, false) => {
                packing::dice(&values, total, whole)
            }
            (Packing::Slice, _) | (Packing::SliceDice, false) | (Packing::DiceSlice, true) => {
                packing::slice(&values, total, whole)
            }
        };
        let flip = self.flip;
        rects.into_iter().map(move |child| shrunk(flipped(child, flip, whole), half_gap))
    }

    /// The padding in which a parent's name stands. The name lines up with its children's edges.
    fn header(&self, rect: Rect) -> Room {
        let (anchor, height) = (self.tiles.anchor, header_height(self.padding, self.tiles.anchor));
        let (x0, x1) = (rect.x0 + self.padding.x0 - TEXT_PAD, rect.x1 - self.padding.x1 + TEXT_PAD);
        let (y0, y1, vertical) = match anchor.vertical {
            Align::End => ((rect.y1 - height).max(rect.y0), rect.y1, Align::End),
            Align::Start | Align::Middle => (rect.y0, (rect.y0 + height).min(rect.y1), Align::Start),
        };
        Room { rect: Rect { x0, y0, x1, y1 }, anchor: Anchor { vertical, ..anchor } }
    }
}

/// `rect` less `insets`. Sides that would cross meet halfway.
fn shrunk(rect: Rect, insets: Insets) -> Rect {
    let span = |from: f64, to: f64| if from <= to { [from, to] } else { [from.midpoint(to); 2] };
    let [x0, x1] = span(rect.x0 + insets.x0, rect.x1 - insets.x1);
    let [y0, y1] = span(rect.y0 + insets.y0, rect.y1 - insets.y1);
    Rect { x0, y0, x1, y1 }
}
