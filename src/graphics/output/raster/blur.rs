//! Blurs a shadow, in a time that does not depend on how much.

use super::surface::{Pixel, Surface, fade};

/// Three box blurs are within a few percent of a Gaussian.
const PASSES: usize = 3;

/// Replaces the surface with its own opacity, blurred by a deviation of `sigma` pixels, in `color`.
pub(super) fn cast_shadow(surface: &mut Surface, sigma: f64, color: Pixel) {
    let (width, height) = (surface.area.width(), surface.area.height());
    let mut shade: Vec<f32> = surface.pixels.iter().map(|pixel| (pixel >> 24) as f32).collect();
    if sigma > 0.0 && !shade.is_empty() {
        let (mut kernel, mut turned) = (BoxBlur::new(sigma * sigma / PASSES as f64), vec![0.0; shade.len()]);
        for _ in 0..PASSES {
            transpose(&shade, &mut turned, width);
            kernel.apply(&mut turned, height);
            transpose(&turned, &mut shade, height);
            kernel.apply(&mut shade, width);
        }
    }
    surface.pixels.iter_mut().zip(shade).for_each(|(pixel, shade)| *pixel = fade(color, (shade + 0.5) as u8));
}

fn transpose(from: &[f32], to: &mut [f32], width: usize) {
    for (x, column) in to.chunks_exact_mut(from.len() / width).enumerate() {
        column.iter_mut().zip(from.chunks_exact(width)).for_each(|(value, row)| *value = row[x]);
    }
}

/// A box with a lighter pixel at each end, so that it can have any variance.
struct BoxBlur {
    radius: usize,
    end_weight: f32,
    /// Running totals down each column.
    totals: Vec<f32>,
}

impl BoxBlur {
    fn new(variance: f64) -> Self {
        let radius = (((12.0 * variance + 1.0).sqrt() - 1.0) / 2.0).floor();
        let missing = (2.0 * radius + 1.0) * (variance - radius * (radius + 1.0) / 3.0);
        let end_weight = missing / (2.0 * ((radius + 1.0) * (radius + 1.0) - variance));
        Self { radius: radius as usize, end_weight: end_weight as f32, totals: Vec::new() }
    }

    /// Blurs down the columns. It works on whole rows, which the compiler can vectorise.
    fn apply(&mut self, values: &mut [f32], width: usize) {
        let (height, radius, end_weight) = (values.len() / width, self.radius, self.end_weight);
        self.totals.resize(values.len() + width, 0.0);
        self.totals[..width].fill(0.0);
        for (y, row) in values.chunks_exact(width).enumerate() {
            let (above, totals) = self.totals[y * width..].split_at_mut(width);
            totals.iter_mut().zip(above).zip(row).for_each(|((total, above), value)| *total = *above + value);
        }
        let totals = |y: usize| &self.totals[y.min(height) * width..][..width];
        let within = |y: usize, reach: usize| {
            totals(y + reach + 1).iter().zip(totals(y.saturating_sub(reach))).map(|(end, start)| end - start)
        };
        let weight = (2 * radius + 1) as f32 + 2.0 * end_weight;
        for (y, row) in values.chunks_exact_mut(width).enumerate() {
            for (value, (inner, outer)) in row.iter_mut().zip(within(y, radius).zip(within(y, radius + 1))) {
                *value = (inner + (outer - inner) * end_weight) / weight;
            }
        }
    }
}
