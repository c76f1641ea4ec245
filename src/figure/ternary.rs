//! Ternary subplots.

use super::json::attributes;
use super::{AxisLayer, AxisTitle, Domain, GridLines, TickLabels, TickMarks};
use crate::base::color::Color;

attributes! {
    /// A triangle whose points are mixtures of three components: `a` at the top, `b` at the left and `c` at the right.
    pub struct Ternary {
        groups { domain: Domain, aaxis: TernaryAxis, baxis: TernaryAxis, caxis: TernaryAxis }
        values { bgcolor: Color, sum: f64 [f64::MIN_POSITIVE..=f64::MAX] }
    }

    /// The axis of one component.
    pub struct TernaryAxis {
        shares { marks: TickMarks, labels: TickLabels, grid: GridLines }
        groups { title: AxisTitle }
        values {
            min: f64 [0.0..=f64::MAX], color: Color, showline: bool, linecolor: Color, linewidth: f64 [0.0..=f64::MAX],
            layer: AxisLayer, hoverformat: String,
        }
    }
}

impl Ternary {
    /// Those of `a`, `b` and `c`.
    pub(crate) fn axes(&self) -> [&TernaryAxis; 3] {
        [&self.aaxis, &self.baxis, &self.caxis]
    }

    pub(crate) fn axes_mut(&mut self) -> [&mut TernaryAxis; 3] {
        [&mut self.aaxis, &mut self.baxis, &mut self.caxis]
    }
}
