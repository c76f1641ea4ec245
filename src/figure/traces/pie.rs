//! Pies and sunbursts.

use crate::base::color::Color;
use crate::figure::json::{attributes, flags, keywords};
use crate::figure::{Common, Data, Datum, Domain, Font, LabelPosition, Marker, PerPoint, PointText, TextPosition};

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

    /// What pies and sunbursts share.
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

    /// A sunburst's outermost sectors.
    pub struct Leaf {
        values { opacity: f64 [0.0..=1.0] }
    }

    /// A sunburst's centre.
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

    /// What is counted when a sunburst has no values.
    pub struct NodeCount or "none" { branches = "branches", leaves = "leaves" }
}
