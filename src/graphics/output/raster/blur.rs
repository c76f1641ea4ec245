//! Blurs a shadow, in a time that does not depend on how much.

use super::surface::{Pixel, Surface, fade};

/// Three box blurs are within a few percent of a Gaussian.
const PASSES: usize = 3;

/// Replaces the surface with its own opacity, blurred by a deviation of `sigma` pixels, in `color`.
pub(super) fn cast_shadow(surface: &mut Surface, sigma: f64, color: Pixel) {
    let (width, height) = (surface.area.width(), surface.area.height());
    let mut shade: Vec<f32> = surface.pixels.iter().map(|pixel| (pixel >> 24) as f32).collect();
    if sigma > 0.0 {
        let mut kernel = BoxBlur::new(sigma * sigma / PASSES as f64);
        for _ in 0..PASSES {
            (0..height).for_each(|y| kernel.apply(&mut shade[y * width..], 1, width));
            (0..width.min(shade.len())).for_each(|x| kernel.apply(&mut shade[x..], width, height));
        }
    }
    surface.pixels.iter_mut().zip(shade).for_each(|(pixel, shade)| *pixel = fade(color, (shade + 0.5) as u8));
}

/// A box with a lighter pixel at each end, so that it can have any variance.
struct BoxBlur {
    radius: usize,
    end_weight: f32,
    /// Running totals of the line in hand.
    totals: Vec<f32>,
}

impl BoxBlur {
    fn new(variance: f64) -> Self {
        let radius = (((12.0 * variance + 1.0).sqrt() - 1.0) / 2.0).floor();
        let missing = (2.0 * radius + 1.0) * (variance - radius * (radius + 1.0) / 3.0);
        let end_weight = missing / (2.0 * ((radius + 1.0) * (radius + 1.0) - variance));
        Self { radius: radius as usize, end_weight: end_weight as f32, totals: Vec::new() }
    }

    fn apply(&mut self, values: &mut [f32], step: usize, count: usize) {
        self.totals.clear();
        self.totals.push(0.0);
        self.totals.extend(values.iter().step_by(step).take(count).scan(0.0, |total, value| {
            *total += value;
            Some(*total)
        }));
        let within =
            |i: usize, reach: usize| self.totals[(i + reach + 1).min(count)] - self.totals[i.saturating_sub(reach)];
        let weight = (2 * self.radius + 1) as f32 + 2.0 * self.end_weight;
        for (i, value) in values.iter_mut().step_by(step).take(count).enumerate() {
            let (inner, outer) = (within(i, self.radius), within(i, self.radius + 1));
            *value = (inner + (outer - inner) * self.end_weight) / weight;
        }
    }
}
