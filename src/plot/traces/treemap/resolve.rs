//! Treemaps: which tiles are headers, their padding, and how far each colour fades.

use crate::base::error::Result;
use crate::base::geometry::Insets;
use crate::base::limits;
use crate::figure::{self, Datum, DepthFade, Flip, Marker, Packing};
use crate::graphics::text::Align;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::trace::Trace;
use crate::plot::traces::shared::hierarchy;
use crate::plot::traces::shared::hierarchy::resolve::{Nodes, Part};
use crate::plot::traces::shared::sector::resolve::{Palette, Reader};
use crate::plot::traces::shared::tile;
use crate::plot::traces::shared::tile::resolve::{Anchor, Tile, Tiles};

const DEFAULT_GAP: f64 = 3.0;

/// The default padding on a header's side and on the others, in font sizes.
const HEADER_PADDING: f64 = 2.0;
const SIDE_PADDING: f64 = 0.5;

/// However deep the tree, a colour goes no further than this towards the paper's.
const MOST_FADE: f64 = 0.75;

#[derive(Debug)]
pub(crate) struct Treemap {
    pub tiles: Tiles,
    /// For each tile, the share of the paper's colour in its own. `None` where colours don't fade.
    pub fades: Option<Vec<f64>>,
    pub packing: Packing,
    /// The aspect ratio that squarifying aims at.
    pub ratio: f64,
    pub flip: Flip,
    /// Between siblings.
    pub gap: f64,
    /// Between a tile and its children.
    pub padding: Insets,
    pub corner_radius: f64,
}

pub(super) fn resolve(given: &figure::Treemap, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Treemap>> {
    let Some(nodes) = Nodes::new(given.hierarchy(), slot, context)? else { return Ok(None) };
    let reader = Reader { common: &given.common, sectors: &given.tiles.sectors, slot, context };
    let (marker, anchor) = (&given.tiles.sectors.marker, Anchor::new(given.tiles.textposition));
    let padding = padding(marker, anchor, tile::resolve::font_size(&reader));
    let parts = nodes.partition(given.hierarchy(), [0.0, 1.0], slot, context);
    let levels = parts.last().map_or(0, |deepest| deepest.level + 1);
    let tile = |&part: &Part| {
        // A header has room for no more than its name.
        let text = match is_header(part, levels, &nodes) {
            true if header_height(padding, anchor) == 0.0 => String::new(),
            true => nodes.name(part.node).to_owned(),
            false => nodes.label(part.node, &reader),
        };
        Tile::new(part, text, &nodes, &reader)
    };
    let tiles = parts.iter().map(tile).collect();
    Ok(Some(Treemap {
        fades: fades(given, &parts, levels, &nodes),
        tiles: Tiles::new(&given.tiles, nodes, tiles, &reader),
        packing: given.tiling.packing.unwrap_or(Packing::Squarify),
        ratio: given.tiling.squarifyratio.unwrap_or(1.0),
        flip: given.tiling.flip.unwrap_or_default(),
        gap: given.tiling.pad.unwrap_or(DEFAULT_GAP),
        padding,
        corner_radius: corner_radius(marker, padding, anchor),
    }))
}

/// Whether its children are drawn in it, when so many `levels` are.
pub(super) fn is_header(part: Part, levels: usize, nodes: &Nodes) -> bool {
    !nodes.is_leaf(part.node) && part.level + 1 < levels
}

/// Headers lie at the bottom if labels do, and otherwise at the top.
pub(super) fn header_height(padding: Insets, anchor: Anchor) -> f64 {
    if anchor.vertical == Align::End { padding.y1 } else { padding.y0 }
}

fn padding(marker: &Marker, anchor: Anchor, font_size: f64) -> Insets {
    let (header, side) = (HEADER_PADDING * font_size, SIDE_PADDING * font_size);
    let (top, bottom) = if anchor.vertical == Align::End { (side, header) } else { (header, side) };
    let given = &marker.pad;
    Insets::new(given.l.unwrap_or(side), given.t.unwrap_or(top), given.r.unwrap_or(side), given.b.unwrap_or(bottom))
}

/// A corner is no rounder than the padding at the corner where headers stand.
fn corner_radius(marker: &Marker, padding: Insets, anchor: Anchor) -> f64 {
    let beside = match anchor.horizontal {
        Align::Start => padding.x0,
        Align::Middle => f64::INFINITY,
        Align::End => padding.x1,
    };
    let given = marker.cornerradius.as_ref().and_then(Datum::as_number).unwrap_or(0.0);
    given.min(beside).min(header_height(padding, anchor))
}

fn fades(given: &figure::Treemap, parts: &[Part], levels: usize, nodes: &Nodes) -> Option<Vec<f64>> {
    let marker = &given.tiles.sectors.marker;
    let direction = marker.depthfade.unwrap_or(if marker.colors.is_some() { DepthFade::Off } else { DepthFade::On });
    if direction == DepthFade::Off || nodes.has_scale() {
        return None;
    }
    let has_maxdepth = given.tiles.maxdepth.is_some_and(|depth| depth >= 0);
    let steps = |part: &Part| match direction {
        DepthFade::Reversed => part.level.saturating_sub(usize::from(nodes.entry == nodes.tree.root)),
        // Under `maxdepth` Plotly fades all the branches of a level alike.
        _ if has_maxdepth && !nodes.is_leaf(part.node) => levels - 1 - part.level,
        _ => nodes.tree.nodes[part.node].height.min(limits::TREE_LEVELS),
    };
    Some(parts.iter().map(|part| fade(steps(part))).collect())
}

/// The share of the paper's colour in a tile that lies so many `steps` from those in full colour. Each step takes a
/// greater part of what is left, and none as much as half.
pub(super) fn fade(steps: usize) -> f64 {
    let left: f64 = (1..=steps).map(|step| 1.0 - 0.5 * step as f64 / (steps + 1) as f64).product();
    MOST_FADE * (1.0 - left)
}

/// A root in `root.color` is only a backdrop, and so has no outline.
pub(super) fn color(traces: &mut [Trace<Treemap>], context: &DataContext<'_>) {
    let layout = context.layout;
    let palette = Palette::new(layout.treemapcolorway.as_deref(), layout.extendtreemapcolors, context);
    hierarchy::resolve::color(traces.iter_mut().map(|trace| &mut trace.marks.tiles.nodes), palette);
    for trace in traces {
        let Tiles { nodes, tiles, path_bar, .. } = &mut trace.marks.tiles;
        let first_step = path_bar.as_mut().and_then(|bar| bar.steps.first_mut());
        for tile in tiles.first_mut().into_iter().chain(first_step) {
            if nodes.is_plain_root(tile.part.node) {
                tile.outline.width = 0.0;
            }
        }
    }
}
