//! How Chromium rounds when it measures SVG text. Plotly derives margins and legends from those measures, so the same
//! picture needs the same rounding.

use super::Run;
use super::face::Metrics;
use crate::base::geometry::Rect;

/// Chromium lays text out, and FreeType scales it, in 64ths of a pixel.
const STEPS: f64 = 64.0;

/// The size at which glyphs are measured: cut to hundredths in single precision, then to 64ths.
pub(super) fn font_size(size: f64) -> f64 {
    let hundredths = (size as f32 * 100.0).floor() / 100.0;
    (f64::from(hundredths) * STEPS).floor() / STEPS
}

/// The room that a stretch of text takes.
pub(super) fn advance(width: f64) -> f64 {
    (width * STEPS - 1e-6).ceil().max(0.0) / STEPS
}

/// Whole pixels. A descent that was rounded down takes a pixel from the ascent, so that no tail is cut off.
pub(super) fn ascent_and_descent(metrics: Metrics, size: f64) -> (f64, f64) {
    const TOO_SMALL_TO_ROUND: f64 = 3.0;
    let (ascent, descent) = (metrics.ascent * font_size(size), metrics.descent * font_size(size));
    if ascent < TOO_SMALL_TO_ROUND {
        return (ascent, descent);
    }
    let borrowed = if descent.round() < descent { 1.0 } else { 0.0 };
    (ascent.round() - borrowed, descent.round() + borrowed)
}

/// The run's advance by the height of its style's first font, together with each glyph's ink in whole pixels.
pub(super) fn run_box(run: &Run, primary: Metrics) -> Rect {
    if let Some(bounds) = run.formula_bounds() {
        return bounds;
    }
    let (ascent, descent) = ascent_and_descent(primary, run.style.size);
    let cell = Rect::new(run.x, run.shift - ascent, run.x + run.width, run.shift + descent);
    let scale = font_size(run.size) * STEPS;
    let inks = run.glyphs.iter().filter_map(|glyph| {
        let ink = run.face.ink(glyph.id)?.scale_from_origin(scale).round().scale_from_origin(1.0 / STEPS);
        Some(ink.expand() + glyph.at.to_vec2())
    });
    inks.fold(cell, |all, ink| all.union(ink))
}
