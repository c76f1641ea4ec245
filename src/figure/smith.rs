//! Smith charts.

use super::json::{attributes, keywords};
use super::{AxisLayer, Data, Domain, GridLines, TickLabels, TickSide};
use crate::base::color::Color;

attributes! {
    /// A Smith chart: a disc that holds every impedance whose real part is not negative.
    pub struct Smith {
        groups { domain: Domain, realaxis: RealAxis, imaginaryaxis: ImaginaryAxis }
        values { bgcolor: Color }
    }

    /// What both axes of a Smith chart have.
    pub struct SmithAxis {
        shares { labels: TickLabels, grid: GridLines }
        values {
            visible: bool, color: Color, showline: bool, linecolor: Color, linewidth: f64 [0.0..=f64::MAX],
            layer: AxisLayer, hoverformat: String, tickvals: Data, ticklen: f64 [0.0..=f64::MAX],
            tickwidth: f64 [0.0..=f64::MAX], tickcolor: Color,
        }
    }

    /// The axis across a Smith chart.
    pub struct RealAxis {
        shares { axis: SmithAxis }
        values { side: RealAxisSide, ticks: RealAxisSide }
    }

    /// The axis around a Smith chart.
    pub struct ImaginaryAxis {
        shares { axis: SmithAxis }
        values { ticks: TickSide }
    }
}

keywords! {
    /// A side of a Smith chart's real axis.
    pub enum RealAxisSide { None = "", Top = "top", Bottom = "bottom" }
}
