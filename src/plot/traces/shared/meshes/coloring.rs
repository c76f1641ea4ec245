//! A mesh's colour scale, and the opacities along it.

use std::f64::consts::PI;

use crate::base::color::Color;
use crate::figure::{ColorMap, ColorRange, OpacityScale};
use crate::graphics::raster3d::{Paint, Ramp, rgba};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::{ColorScales, ScaleId, ScaleUse};

/// The least opacity of the named scales.
const FAINTEST: f64 = 0.1;

#[derive(Debug, Clone)]
pub(crate) struct Coloring {
    pub scale: ScaleId,
    /// They take the place of the colours' own.
    pub opacities: Option<OpacityScale>,
    /// Plotly fades a volume by its opacities twice.
    pub fades_twice: bool,
}

impl Coloring {
    pub(crate) fn new(
        (map, range): (&ColorMap, &ColorRange),
        usage: ScaleUse,
        values: &[f64],
        slot: Slot,
        context: &mut DataContext<'_>,
    ) -> Self {
        let key = format!("data[{}]", slot.index);
        let scale = context.scales.register(map, range, usage, values.iter().copied(), key, context.base);
        Self { scale, opacities: None, fades_twice: false }
    }

    /// A value's place along the scale, from 0 to 1 if it is within it.
    pub(crate) fn share(&self, value: f64, scales: &ColorScales) -> f64 {
        let scale = &scales[self.scale];
        (value - scale.min) / (scale.max - scale.min)
    }

    pub(crate) fn color_along(&self, share: f64, scales: &ColorScales) -> Color {
        let color = scales[self.scale].color_along(share);
        match self.opacities.as_ref().and_then(|scale| opacity(scale, share.clamp(0.0, 1.0))) {
            Some(alpha) => color.with_alpha(if self.fades_twice { alpha * alpha } else { alpha }),
            None => color,
        }
    }

    pub(crate) fn ramp(&self, opacity: f64, scales: &ColorScales) -> Ramp {
        Ramp::new(|share| rgba(self.color_along(share, scales).faded(opacity)))
    }

    /// For a mesh with these values at its vertices.
    pub(crate) fn paint(&self, values: &[f64], opacity: f64, scales: &ColorScales) -> Paint {
        Paint::Ramp(values.iter().map(|value| self.share(*value, scales) as f32).collect(), self.ramp(opacity, scales))
    }
}

fn opacity(scale: &OpacityScale, share: f64) -> Option<f64> {
    let strength = match scale {
        OpacityScale::Uniform => return None,
        OpacityScale::Min => 1.0 - share,
        OpacityScale::Max => share,
        OpacityScale::Extremes => (1.0 + libm::cos(2.0 * PI * share)) / 2.0,
        OpacityScale::Stops(stops) => {
            let after = stops.partition_point(|(at, _)| *at <= share);
            let (from, low) = *stops.get(after.checked_sub(1)?)?;
            let blend = |&(to, high): &(f64, f64)| low + (high - low) * (share - from) / (to - from);
            return Some(stops.get(after).map_or(low, blend).clamp(0.0, 1.0));
        }
    };
    Some(FAINTEST + (1.0 - FAINTEST) * strength)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn opacities_run_from_a_tenth_or_between_their_stops() {
        let along = |scale| [0.0, 0.25, 0.5, 1.0].map(|share| (opacity(&scale, share).unwrap() * 1000.0).round());
        assert_eq!(along(OpacityScale::Max), [100.0, 325.0, 550.0, 1000.0]);
        assert_eq!(along(OpacityScale::Min), [1000.0, 775.0, 550.0, 100.0]);
        assert_eq!(along(OpacityScale::Extremes), [1000.0, 550.0, 100.0, 1000.0]);
        assert_eq!(along(OpacityScale::Stops(vec![(0.0, 1.0), (0.5, 0.0), (1.0, 0.4)])), [1000.0, 500.0, 0.0, 400.0]);
    }
}
