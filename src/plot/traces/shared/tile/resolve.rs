//! The style and the label of each tile, and of each step of the path bar.

use crate::base::geometry::Rect;
use crate::base::limits;
use crate::figure::{self, EdgeShape, PathBarSide, PerPoint, PointFont, TextPosition};
use crate::graphics::scene::Stroke;
use crate::graphics::text::Align;
use crate::plot::marks::pattern::resolve::Patterns;
use crate::plot::traces::audit::Audit;
use crate::plot::traces::shared::hierarchy::resolve::{Nodes, Part};
use crate::plot::traces::shared::sector::resolve::{Reader, SectorFont};

/// The clear space between a label and its tile's edges.
pub(crate) const TEXT_PAD: f64 = 3.0;

/// Between the domain and the path bar, beside the width of an outline.
const PATH_BAR_GAP: f64 = 1.0;

#[derive(Debug)]
pub(crate) struct Tiles {
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    pub nodes: Nodes,
    /// Level by level from the entry, so that siblings follow each other.
    pub tiles: Vec<Tile>,
    pub path_bar: Option<PathBar>,
    pub anchor: Anchor,
    pub patterns: Patterns,
}

#[derive(Debug)]
pub(crate) struct Tile {
    pub part: Part,
    pub opacity: f64,
    pub outline: Stroke,
    pub label: Option<(String, SectorFont)>,
}

#[derive(Debug)]
pub(crate) struct PathBar {
    /// From the root to the entry's parent.
    pub steps: Vec<Tile>,
    pub side: PathBarSide,
    pub edge: EdgeShape,
    pub thickness: f64,
    pub gap: f64,
}

/// Where a label lies in its tile.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Anchor {
    pub horizontal: Align,
    /// `Start` is the top.
    pub vertical: Align,
}

impl Tiles {
    /// `tiles` are made by [`Tile::new`].
    pub(crate) fn new(given: &figure::Tiles, nodes: Nodes, tiles: Vec<Tile>, reader: &Reader<'_>) -> Self {
        let context = reader.context;
        Self {
            domain: context.domain(&given.sectors.domain, Rect::new(0.0, 0.0, 1.0, 1.0)),
            path_bar: PathBar::new(&given.pathbar, &nodes, reader),
            anchor: Anchor::new(given.textposition),
            patterns: Patterns::new(&given.sectors.marker.pattern, context).on_backdrop(context.paper_color),
            nodes,
            tiles,
        }
    }

    /// Warns if no tile can show a value. Returns whether any tile is left.
    pub(crate) fn audit(&self, audit: &Audit<'_>) -> bool {
        if self.tiles.is_empty() {
            audit.warn("maxdepth", "at 0 no level is drawn; use -1 for all");
        } else if self.tiles.len() > 1 && self.nodes.tree.nodes[self.nodes.entry].total == 0.0 {
            audit.warn("values", "they add up to 0, so only the outermost tile is drawn");
        }
        !self.tiles.is_empty()
    }

    /// How many levels are drawn.
    pub(crate) fn levels(&self) -> usize {
        self.tiles.last().map_or(0, |deepest| deepest.part.level + 1)
    }
}

impl Tile {
    /// An opaque tile that says `text`.
    pub(crate) fn new(part: Part, text: String, nodes: &Nodes, reader: &Reader<'_>) -> Self {
        Self::in_font(part, text, &reader.sectors.text.insidetextfont, nodes, reader)
    }

    fn in_font(part: Part, text: String, font: &PointFont, nodes: &Nodes, reader: &Reader<'_>) -> Self {
        let row = nodes.row(part.node);
        let font = || match nodes.is_bare(part.node) {
            true => reader.outside_font(row.as_slice()),
            false => reader.font_on_fill(font, row.as_slice()),
        };
        let Stroke { color, width, .. } = reader.outline(row.as_slice(), reader.context.paper_color, 1.0);
        let label = (!text.trim().is_empty()).then(|| (text, font()));
        Self { part, opacity: 1.0, outline: Stroke::new(color, width), label }
    }
}

impl PathBar {
    /// `None` when it is turned off, or nothing lies above the entry.
    fn new(given: &figure::PathBar, nodes: &Nodes, reader: &Reader<'_>) -> Option<Self> {
        let above: Vec<usize> = nodes.tree.ancestors(nodes.entry).take(limits::TREE_LEVELS).collect();
        if above.is_empty() || given.visible == Some(false) {
            return None;
        }
        let step = |(level, &node): (usize, &usize)| {
            let span = [level, level + 1].map(|edge| edge as f64 / above.len() as f64);
            let name = nodes.name(node).replace("<br>", " ");
            Tile::in_font(Part { node, level, span }, name, &given.textfont, nodes, reader)
        };
        let font_size = largest(&given.textfont.size).unwrap_or_else(|| font_size(reader));
        Some(Self {
            steps: above.iter().rev().enumerate().map(step).collect(),
            side: given.side.unwrap_or(PathBarSide::Top),
            edge: given.edgeshape.unwrap_or(EdgeShape::Right),
            thickness: given.thickness.unwrap_or(font_size + 2.0 * TEXT_PAD),
            gap: largest(&reader.sectors.marker.line.width).unwrap_or(1.0) + PATH_BAR_GAP,
        })
    }
}

impl Anchor {
    pub(crate) fn new(position: Option<TextPosition>) -> Self {
        use TextPosition::*;
        let position = position.unwrap_or(TopLeft);
        let horizontal = match position {
            TopLeft | MiddleLeft | BottomLeft => Align::Start,
            TopCenter | MiddleCenter | BottomCenter => Align::Middle,
            TopRight | MiddleRight | BottomRight => Align::End,
        };
        let vertical = match position {
            TopLeft | TopCenter | TopRight => Align::Start,
            MiddleLeft | MiddleCenter | MiddleRight => Align::Middle,
            BottomLeft | BottomCenter | BottomRight => Align::End,
        };
        Self { horizontal, vertical }
    }
}

/// The size of `textfont`, from which the room for headers and the path bar follows.
pub(crate) fn font_size(reader: &Reader<'_>) -> f64 {
    largest(&reader.sectors.text.textfont.size).unwrap_or(reader.context.font.size)
}

/// Plotly draws nothing where one length is needed and each tile has its own. We make room for the largest.
fn largest(lengths: &Option<PerPoint<f64>>) -> Option<f64> {
    match lengths.as_ref()? {
        PerPoint::One(length) => Some(*length),
        PerPoint::Each(lengths) => lengths.iter().flatten().copied().reduce(f64::max),
    }
}
