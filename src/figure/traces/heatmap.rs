//! Heat maps.

use crate::figure::json::{attributes, keywords};
use crate::figure::{Cartesian, ColorMap, Common, Data, Datum, Font, ZRange};

attributes! {
    /// A `heatmap` trace.
    pub struct Heatmap {
        shares { common: Common, at: Cartesian, map: ColorMap, range: ZRange }
        groups { textfont: Font }
        values {
            z: Data, transpose: bool, xtype: CellPositions, ytype: CellPositions, xgap: f64 [0.0..=f64::MAX],
            ygap: f64 [0.0..=f64::MAX], text: Data, texttemplate: String, texttemplatefallback: Datum,
            zsmooth: Smoothing, connectgaps: bool,
        }
    }
}

keywords! {
    /// Whether cells stand at given positions or at even steps.
    pub enum CellPositions { Array = "array", Scaled = "scaled" }

    /// How cells blend into each other.
    pub enum Smoothing { Off = "false", Fast = "fast", Best = "best" }
}
