//! Histograms in two dimensions.

use super::{AxisValues, MarkLabels, Model, On};
use crate::figure::json::attributes;
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Series};
use crate::figure::{
    Bins, Cartesian, ColorMap, Common, Data, Datum, Dimension, Font, HistFunc, HistNorm, Layout, Orientation,
    Smoothing, ZRange,
};

attributes! {
    /// A `histogram2d` trace.
    pub struct Histogram2d {
        shares { common: Common, at: Cartesian, binning: Binning2d, map: ColorMap, range: ZRange }
        groups { textfont: Font }
        values {
            xgap: f64 [0.0..=f64::MAX], ygap: f64 [0.0..=f64::MAX], zsmooth: Smoothing, texttemplate: String,
            texttemplatefallback: Datum,
        }
    }

    /// How samples are put into bins along two axes, and what a bin makes of them.
    pub struct Binning2d {
        groups { xbins: Bins, ybins: Bins, marker: BinnedMarker }
        values {
            z: Data, histfunc: HistFunc, histnorm: HistNorm, nbinsx: u32, nbinsy: u32, autobinx: bool, autobiny: bool,
            bingroup: String, xbingroup: String, ybingroup: String,
        }
    }

    /// Another place for the values that `z` holds.
    pub struct BinnedMarker {
        values { color: Data }
    }
}

impl Binning2d {
    /// The values that its function is applied to, with their attribute. `None` when it counts.
    pub(crate) fn values(&self) -> Option<(&'static str, &Data)> {
        let values = self.z.as_ref().map(|z| ("z", z)).or(self.marker.color.as_ref().map(|it| ("marker.color", it)));
        values.filter(|_| self.histfunc.is_some_and(|function| function != HistFunc::Count))
    }

    /// Its samples, for alt text and CSV.
    pub(crate) fn series<'a>(&'a self, at: &'a Cartesian, map: &'a ColorMap, layout: &'a Layout) -> Option<Series<'a>> {
        at.x.as_ref().and(at.y.as_ref())?;
        let places = Dimension::BOTH.map(|dimension| read::place(at, dimension, layout)).into();
        let values = self.values().map(|(_, values)| values.to_numbers()).unwrap_or_default();
        Some(Series::new(Kind::Histogram2d, places, read::color_measure(map, layout), values))
    }
}

impl Model for Histogram2d {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::BinnedCells { binning: &self.binning, is_contoured: false })
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        vec![&mut self.map]
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Cells { textfont: &mut self.textfont, texttemplate: &mut self.texttemplate, text: None }
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        self.binning.series(&self.at, &self.map, layout)
    }
}
