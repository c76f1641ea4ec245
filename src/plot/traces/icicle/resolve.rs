//! Icicles: each tile's level, and its share of the breadth.

use crate::base::error::Result;
use crate::figure::{self, Flip, Orientation};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::traces::shared::hierarchy::resolve::{Nodes, Part};
use crate::plot::traces::shared::sector::resolve::Reader;
use crate::plot::traces::shared::tile::resolve::{Tile, Tiles};

#[derive(Debug)]
pub(crate) struct Icicle {
    /// Their spans run from 0 to 1.
    pub tiles: Tiles,
    /// The direction in which levels follow each other.
    pub orientation: Orientation,
    pub flip: Flip,
    /// Between tiles, and round them all.
    pub gap: f64,
}

pub(super) fn resolve(given: &figure::Icicle, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Icicle>> {
    let Some(nodes) = Nodes::new(given.hierarchy(), slot, context)? else { return Ok(None) };
    let reader = Reader { common: &given.common, sectors: &given.tiles.sectors, slot, context };
    let tile = |part: Part| Tile {
        opacity: nodes.opacity(part.node, given.leaf.opacity),
        ..Tile::new(part, nodes.label(part.node, &reader), &nodes, &reader)
    };
    let tiles = nodes.partition(given.hierarchy(), [0.0, 1.0], slot, context).into_iter().map(tile).collect();
    Ok(Some(Icicle {
        tiles: Tiles::new(&given.tiles, nodes, tiles, &reader),
        orientation: given.tiling.orientation.unwrap_or(Orientation::Horizontal),
        flip: given.tiling.flip.unwrap_or_default(),
        gap: given.tiling.pad.unwrap_or(0.0),
    }))
}
