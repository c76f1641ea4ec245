//! Carpets, which are grids of two variables bent onto cartesian axes, and the traces that lie on them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::{AxisValues, MarkLabels, Model, On, Trace};
use crate::base::color::Color;
use crate::figure::json::{attributes, keywords};
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{
    AutoTypeNumbers, AxisType, Cartesian, CategoryOrder, CellPositions, ColorMap, Common, ContourStyle, Dash, Data,
    Datum, Dimension, Fill, Font, GridLines, Layout, Line, Marker, Mode, Orientation, PerPoint, PointText, Selection,
    TextPosition, TickLabels, TickMarks, ZRange,
};

attributes! {
    /// A `carpet` trace.
    pub struct Carpet {
        shares { common: Common, at: Cartesian }
        groups { aaxis: CarpetAxis, baxis: CarpetAxis, font: Font }
        values { carpet: String, a: Data, b: Data, cheaterslope: f64, color: Color }
    }

    /// One of a carpet's two axes. Its `showticklabels` is its own, and not the one in `labels`.
    pub struct CarpetAxis {
        shares { marks: TickMarks, labels: TickLabels, grid: GridLines }
        groups { title: CarpetTitle }
        values {
            color: Color, kind as "type": AxisType, autotypenumbers: AutoTypeNumbers, categoryorder: CategoryOrder,
            categoryarray: Data, smoothing: f64 [0.0..=1.3], cheatertype: CheaterType, showticklabels: CarpetEnds,
            labelpadding: f64, arraytick0: u32, arraydtick: u32 [1.0..=f64::MAX],
            startline: bool, startlinecolor: Color, startlinewidth: f64,
            endline: bool, endlinecolor: Color, endlinewidth: f64,
            minorgridcount: u32, minorgridcolor: Color, minorgridwidth: f64 [0.0..=f64::MAX], minorgriddash: Dash,
        }
    }

    /// The title of a carpet's axis.
    pub struct CarpetTitle {
        groups { font: Font }
        values { text: String, offset: f64 }
    }

    /// A `scattercarpet` trace.
    pub struct ScatterCarpet {
        shares { common: Common, at: Cartesian, labels: PointText, selection: Selection }
        groups { line: Line, marker: Marker }
        values {
            carpet: String, a: Data, b: Data, mode: Mode, textposition: PerPoint<TextPosition>, connectgaps: bool,
            fill: Fill, fillcolor: Color,
        }
    }

    /// A `contourcarpet` trace. Plotly shows its `text` only on hover.
    pub struct ContourCarpet {
        shares { common: Common, at: Cartesian, style: ContourStyle, map: ColorMap, range: ZRange }
        values {
            carpet: String, z: Data, transpose: bool, text: Data,
            a: Data, a0: Datum, da: f64, atype: CellPositions, b: Data, b0: Datum, db: f64, btype: CellPositions,
        }
    }
}

keywords! {
    /// What spaces the lines of a carpet that has no `x`.
    pub enum CheaterType { Index = "index", Value = "value" }

    /// The ends of a carpet's grid lines that have labels.
    pub enum CarpetEnds { Start = "start", End = "end", Both = "both", None = "none" }
}

/// The carpets of a figure, by their names.
pub(crate) struct Carpets<'a> {
    named: BTreeMap<Option<&'a str>, (usize, &'a Carpet)>,
    first: Option<(usize, &'a Carpet)>,
}

impl<'a> Carpets<'a> {
    pub(crate) fn of(traces: &'a [Cow<'_, Trace>]) -> Self {
        let (mut named, mut first) = (BTreeMap::new(), None);
        for (index, trace) in traces.iter().enumerate() {
            if let Trace::Carpet(carpet) = &**trace {
                named.entry(carpet.carpet.as_deref()).or_insert((index, &**carpet));
                first.get_or_insert((index, &**carpet));
            }
        }
        Self { named, first }
    }

    /// The first with this name, or else the first of all; with its place in the figure.
    pub(crate) fn find(&self, name: Option<&str>) -> Option<(usize, &'a Carpet)> {
        let named: &BTreeMap<Option<&str>, (usize, &'a Carpet)> = &self.named;
        named.get(&name).copied().or(self.first)
    }
}

impl Trace {
    /// Moves each trace that lies on a carpet to the axes of that carpet, whatever its own are.
    pub(crate) fn follow_carpets(traces: &mut [Cow<'_, Self>]) {
        let carpets = Carpets::of(traces);
        let axes = |(index, trace): (usize, &Cow<'_, Self>)| {
            let name = match &**trace {
                Self::ScatterCarpet(trace) => &trace.carpet,
                Self::ContourCarpet(trace) => &trace.carpet,
                _ => return None,
            };
            let (_, Carpet { at, .. }) = carpets.find(name.as_deref())?;
            Some((index, (at.xaxis, at.yaxis)))
        };
        for (index, axes) in traces.iter().enumerate().filter_map(axes).collect::<Vec<_>>() {
            let at = match traces[index].to_mut() {
                Self::ScatterCarpet(trace) => &mut trace.at,
                Self::ContourCarpet(trace) => &mut trace.at,
                _ => continue,
            };
            (at.xaxis, at.yaxis) = axes;
        }
    }
}

/// The numbers of a column, or of all rows in turn.
fn flat(data: &Data) -> Vec<f64> {
    data.rows().map_or_else(|| data.to_numbers(), |rows| rows.iter().flat_map(Data::to_numbers).collect())
}

/// The places of `values`, which are a column beside `a` and `b`, or a row for each `b`; or for each `a`, if `transposed`.
fn places<'a>([a, b]: [Place<'a>; 2], values: &Data, transposed: bool) -> Vec<Place<'a>> {
    match values.rows() {
        Some(rows) => vec![a.of_cells(rows, transposed), b.of_cells(rows, !transposed)],
        None => vec![a, b],
    }
}

impl Model for Carpet {
    fn subplot(&self) -> On<'_> {
        let is_whole = self.a.is_some() && self.b.is_some();
        On::Cartesian(&self.at, AxisValues::Carpet { invents_x: is_whole && self.at.x.is_none() })
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        Vec::new()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Carpet(self)
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let place = |key, data: &'a Option<Data>, axis: &'a CarpetAxis| {
            Some(Place::new(key, Coordinates::Given(data.as_ref()?)).on(None, axis.title.text.as_deref()))
        };
        let y = self.at.y.as_ref()?;
        let places = places([place("a", &self.a, &self.aaxis)?, place("b", &self.b, &self.baxis)?], y, false);
        let mut series = Series::new(Kind::Carpet, places, read::measure(&self.at, Dimension::Y, layout), flat(y));
        series.details.extend(self.at.x.as_ref().map(|x| ("x", flat(x))));
        Some(series)
    }
}

impl Model for ScatterCarpet {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::OnCarpet)
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Points { text: &mut self.labels, cliponaxis: None }
    }

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        let places = vec![Place::new("a", Coordinates::Given(self.a.as_ref()?)).on(None, Some("a"))];
        let measure = Measure { title: Some("b"), ..Measure::untitled("b") };
        Some(Series::new(Kind::OnCarpet, places, measure, self.b.as_ref()?.to_numbers()))
    }
}

impl Model for ContourCarpet {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::OnCarpet)
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.style.color_maps(&mut self.map)
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Contours(&mut self.style)
    }

    /// Where it takes `a` and `b` from its carpet, its values are told by their columns and rows.
    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let z = self.z.as_ref()?;
        let place = |[key, own_key]: [&'static str; 2],
                     data: &'a Option<Data>,
                     kind,
                     start: &'a Option<Datum>,
                     step: Option<f64>| {
            match (kind, data) {
                (Some(CellPositions::Scaled), _) => {
                    Place::new(key, Coordinates::Steps { start: start.as_ref(), step: step.unwrap_or(1.0) })
                }
                (_, Some(data)) => Place::new(key, Coordinates::Given(data)),
                (_, None) => Place::new(own_key, Coordinates::Steps { start: None, step: 1.0 }),
            }
        };
        let a = place(["a", "column"], &self.a, self.atype, &self.a0, self.da);
        let b = place(["b", "row"], &self.b, self.btype, &self.b0, self.db);
        let mut places = places([a, b], z, self.transpose == Some(true));
        if z.rows().is_none() {
            places.retain(|place| matches!(place.source, Coordinates::Given(_)));
        }
        Some(Series::new(Kind::OnCarpet, places, read::color_measure(&self.map, layout), flat(z)))
    }
}
