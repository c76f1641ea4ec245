//! Treemaps and icicles, and what they have in common with sunbursts: rows that name their parents.

use std::collections::BTreeSet;

use super::{BranchValues, Leaf, MarkLabels, Model, NodeCount, On, Root, Sectors, Sunburst, Trace};
use crate::base::color::Color;
use crate::figure::json::{attributes, flags, keywords};
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::summary::tree::Tree;
use crate::figure::{ColorMap, Common, Data, Datum, Layout, Orientation, PerPoint, PointFont, TextPosition};

attributes! {
    /// A `treemap` trace.
    pub struct Treemap {
        shares { common: Common, tiles: Tiles }
        groups { tiling: TreemapTiling }
    }

    /// An `icicle` trace.
    pub struct Icicle {
        shares { common: Common, tiles: Tiles }
        groups { tiling: IcicleTiling, leaf: Leaf }
    }

    /// What treemaps and icicles share.
    pub struct Tiles {
        shares { sectors: Sectors }
        groups { root: Root, pathbar: PathBar }
        values {
            ids: Data, parents: Data, branchvalues: BranchValues, count: NodeCount, level: Datum, maxdepth: i32,
            textposition: TextPosition,
        }
    }

    /// How a treemap's tiles share their parent.
    pub struct TreemapTiling {
        values { packing: Packing, squarifyratio: f64 [1.0..=f64::MAX], flip: Flip, pad: f64 [0.0..=f64::MAX] }
    }

    /// Which way an icicle grows.
    pub struct IcicleTiling {
        values { orientation: Orientation, flip: Flip, pad: f64 [0.0..=f64::MAX] }
    }

    /// The space between a treemap's tile and its children.
    pub struct TilePadding {
        values { l: f64 [0.0..=f64::MAX], r: f64 [0.0..=f64::MAX], t: f64 [0.0..=f64::MAX], b: f64 [0.0..=f64::MAX] }
    }

    /// The bar that names what lies above `level`.
    pub struct PathBar {
        groups { textfont: PointFont }
        values { visible: bool, side: PathBarSide, edgeshape: EdgeShape, thickness: f64 [12.0..=f64::MAX] }
    }
}

keywords! {
    /// How a rectangle is divided.
    pub enum Packing {
        Squarify = "squarify", Binary = "binary", Dice = "dice", Slice = "slice", SliceDice = "slice-dice",
        DiceSlice = "dice-slice",
    }

    /// Whether a treemap's colours fade towards its root, not at all, or towards its leaves.
    pub enum DepthFade { On = "true", Off = "false", Reversed = "reversed" }

    /// Where a path bar lies.
    pub enum PathBarSide { Top = "top", Bottom = "bottom" }

    /// The edge between two steps of a path bar.
    pub enum EdgeShape { Right = ">", Left = "<", Straight = "|", Rising = "/", Falling = "\\" }
}

flags! {
    /// The directions in which tiles are mirrored.
    pub struct Flip or "" { x = "x", y = "y" }
}

/// The attributes that make a tree of a sunburst, a treemap or an icicle.
#[derive(Clone, Copy)]
pub(crate) struct Hierarchy<'a> {
    /// Plotly's name for the type of trace.
    pub name: &'static str,
    pub sectors: &'a Sectors,
    pub ids: Option<&'a Data>,
    pub parents: Option<&'a Data>,
    pub branchvalues: Option<BranchValues>,
    pub count: Option<NodeCount>,
    pub level: Option<&'a Datum>,
    pub maxdepth: Option<i32>,
    pub root: &'a Root,
}

/// A sunburst has these as fields of its own, where the others have them in their `Tiles`.
macro_rules! hierarchy {
    ($name:literal, $fields:expr) => {
        Hierarchy {
            name: $name,
            sectors: &$fields.sectors,
            ids: $fields.ids.as_ref(),
            parents: $fields.parents.as_ref(),
            branchvalues: $fields.branchvalues,
            count: $fields.count,
            level: $fields.level.as_ref(),
            maxdepth: $fields.maxdepth,
            root: &$fields.root,
        }
    };
}

impl Sunburst {
    pub(crate) fn hierarchy(&self) -> Hierarchy<'_> {
        hierarchy!("sunburst", self)
    }
}

impl Treemap {
    pub(crate) fn hierarchy(&self) -> Hierarchy<'_> {
        hierarchy!("treemap", self.tiles)
    }
}

impl Icicle {
    pub(crate) fn hierarchy(&self) -> Hierarchy<'_> {
        hierarchy!("icicle", self.tiles)
    }
}

impl Trace {
    /// `None` for a type of trace that is no tree.
    pub(crate) fn hierarchy(&self) -> Option<Hierarchy<'_>> {
        match self {
            Self::Sunburst(sunburst) => Some(sunburst.hierarchy()),
            Self::Treemap(treemap) => Some(treemap.hierarchy()),
            Self::Icicle(icicle) => Some(icicle.hierarchy()),
            _ => None,
        }
    }
}

impl<'a> Hierarchy<'a> {
    /// Each row's path and total.
    pub(super) fn series(self, kind: Kind) -> Option<Series<'a>> {
        let tree = Tree::of(self)?;
        let totals = tree.totals(self);
        let places = vec![Place::new("path", Coordinates::Branches(tree))];
        Some(Series::new(kind, places, Measure::untitled("value"), totals))
    }
}

impl Tiles {
    /// Makes the labels of `rows` transparent. Headers and the path bar ignore `texttemplate`, so it can't blank them.
    pub(crate) fn hide_labels(&mut self, rows: &BTreeSet<usize>) {
        let count = self.sectors.labels.as_ref().map_or(0, Data::len);
        let text = &mut self.sectors.text;
        for font in [&mut text.insidetextfont, &mut text.outsidetextfont, &mut self.pathbar.textfont] {
            let color = |row: usize| match rows.contains(&row) {
                true => Some(Color::TRANSPARENT),
                false => font.color.as_ref()?.get(row).copied(),
            };
            font.color = Some(PerPoint::Each((0..count).map(color).collect()));
        }
    }
}

impl Model for Treemap {
    fn subplot(&self) -> On<'_> {
        On::Domain
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.tiles.sectors.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Tiles(&mut self.tiles)
    }

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        self.hierarchy().series(Kind::Treemap)
    }
}

impl Model for Icicle {
    fn subplot(&self) -> On<'_> {
        On::Domain
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.tiles.sectors.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Tiles(&mut self.tiles)
    }

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        self.hierarchy().series(Kind::Icicle)
    }
}
