//! Pies and sunbursts.

use std::collections::HashSet;

use super::{MarkLabels, Model, On};
use crate::base::color::Color;
use crate::base::statistics;
use crate::figure::json::{attributes, flags, keywords};
use crate::figure::summary::place::{Place, Source};
use crate::figure::summary::series::{Kind, Measure, Series};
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
        let (labels, values) = (self.sectors.labels.as_ref(), self.sectors.values.as_ref());
        let mut values = values.map(Data::to_numbers).or_else(|| Some(vec![1.0; labels?.len()]))?;
        if let Some((labels, hidden)) = labels.zip(layout.hiddenlabels.as_ref()) {
            let hidden: HashSet<_> = hidden.iter().map(|it| it.as_text().map(String::from)).collect();
            let is_hidden = |index: usize| hidden.contains(&labels.get(index).as_text().map(String::from));
            (0..values.len()).filter(|&index| is_hidden(index)).for_each(|index| values[index] = f64::NAN);
        }
        let source = labels.map_or(Source::Steps { start: None, step: self.dlabel.unwrap_or(1.0) }, Source::Given);
        let place = Place::new("label", source).on(None, layout.legend.get(1).and_then(|it| it.title.text.as_deref()));
        let mut series =
            Series::new(Kind::Pie, vec![place], Measure::untitled("value"), values).grouped(statistics::sum);
        // A pie leaves out what is negative.
        series.values.to_mut().iter_mut().filter(|value| **value < 0.0).for_each(|value| *value = f64::NAN);
        Some(series)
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
