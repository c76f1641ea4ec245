//! Pies and sunbursts.

use super::{MarkLabels, Model, On, Sliced};
use crate::base::color::Color;
use crate::figure::json::{attributes, flags, keywords};
use crate::figure::summary::series::{Kind, Series};
use crate::figure::{
    ColorMap, Common, Data, Datum, Domain, Font, LabelPosition, Layout, Marker, Orientation, PerPoint, PointText,
    TextPosition,
};

attributes! {
    /// A `pie` trace.
    pub struct Pie {
        shares { common: Common, sectors: Sectors }
        groups { title: PieTitle }
        values {
            label0: f64, dlabel: f64, hole: f64 [0.0..=1.0], pull: PerPoint<f64> [0.0..=1.0], direction: Winding,
            scalegroup: String, textposition: PerPoint<LabelPosition>, automargin: bool,
        }
    }

    /// A `sunburst` trace.
    pub struct Sunburst {
        shares { common: Common, sectors: Sectors }
        groups { leaf: Leaf, root: Root }
        values { ids: Data, parents: Data, branchvalues: BranchValues, count: NodeCount, level: Datum, maxdepth: i32 }
    }

    /// What pies, sunbursts, treemaps and icicles share.
    pub struct Sectors {
        shares { text: PointText }
        groups { domain: Domain, marker: Marker }
        values {
            labels: Data, values: Data, sort: bool, rotation: f64, textinfo: TextInfo,
            insidetextorientation: SectorTextOrientation,
        }
    }

    /// A pie's own title.
    pub struct PieTitle {
        groups { font: Font }
        values { text: String, position: TextPosition }
    }

    /// The outermost sectors of a sunburst or an icicle.
    pub struct Leaf {
        values { opacity: f64 [0.0..=1.0] }
    }

    /// The root of a sunburst, a treemap or an icicle.
    pub struct Root {
        values { color: Color }
    }
}

keywords! {
    /// Which way slices follow each other.
    pub enum Winding { Clockwise = "clockwise", Counterclockwise = "counterclockwise" }

    /// How text lies in a sector.
    pub enum SectorTextOrientation { Horizontal = "horizontal", Radial = "radial", Tangential = "tangential", Auto = "auto" }

    /// Whether a parent's value includes its children's.
    pub enum BranchValues { Remainder = "remainder", Total = "total" }
}

flags! {
    /// What a sector's label says.
    pub struct TextInfo or "none" {
        label = "label", text = "text", value = "value", percent = "percent", current_path = "current path",
        percent_root = "percent root", percent_entry = "percent entry", percent_parent = "percent parent",
    }

    /// What is counted when a tree has no values.
    pub struct NodeCount or "none" { branches = "branches", leaves = "leaves" }
}

impl Pie {
    pub(crate) fn sliced(&self) -> Sliced<'_> {
        let Self { common, sectors, title, label0, dlabel, textposition, .. } = self;
        Sliced { common, sectors, title, label0: *label0, dlabel: *dlabel, textposition }
    }
}

impl Model for Pie {
    fn subplot(&self) -> On<'_> {
        On::Domain
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        Vec::new()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Slices(&mut self.textposition)
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        self.sliced().series(Kind::Pie, layout)
    }
}

impl Model for Sunburst {
    fn subplot(&self) -> On<'_> {
        On::Domain
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.sectors.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Sectors(&mut self.sectors)
    }

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        self.hierarchy().series(Kind::Sunburst)
    }
}
