//! The small copy of a plot below its horizontal axis.

use super::json::{attributes, keywords};
use super::{AxisId, AxisValues, Datum, Dimension, Figure};
use crate::base::color::Color;

attributes! {
    /// A range slider. Setting any of its attributes shows it.
    pub struct RangeSlider {
        numbered { yaxis: SliderAxis }
        values {
            visible: bool, thickness: f64 [0.0..=1.0], autorange: bool, range: [Datum; 2], bgcolor: Color,
            bordercolor: Color, borderwidth: u32,
        }
    }

    /// A vertical axis within a range slider.
    pub struct SliderAxis {
        values { rangemode: SliderRangeMode, range: [Datum; 2] }
    }
}

keywords! {
    /// Whether that axis spans all its data, a range of its own, or that of the plot.
    pub enum SliderRangeMode { Auto = "auto", Fixed = "fixed", Match = "match" }
}

impl Figure {
    /// The axes that have a range slider unless its `visible` is off: those that name one, and those of prices.
    pub(crate) fn range_slider_axes(&self) -> std::collections::BTreeSet<AxisId> {
        let named = self.layout.xaxis.iter().filter(|(_, axis)| axis.rangeslider != RangeSlider::default());
        let prices = self.data.iter().filter(|trace| {
            matches!(trace.axis_values(), Some(AxisValues::Prices))
                && trace.common().entry.visible != Some(super::Visible::No)
        });
        let of_prices = prices.filter_map(|trace| Some(trace.cartesian()?.axis(Dimension::X)));
        named.map(|(number, _)| AxisId::x(number)).chain(of_prices).collect()
    }
}
