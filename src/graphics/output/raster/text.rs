//! Paints labels: their shadows, glyphs and rules.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u32x8};

use super::blur::cast_shadow;
use super::frame::snap;
use super::glyph_cache::{Mask, SUBPIXELS};
use super::painter::Painter;
use super::shader::{ImageSource, Shader};
use super::surface::{Area, LANES, Pixel, Surface, fade_lanes, floor, pixel_of};
use crate::base::color::Color;
use crate::base::geometry::{self, Affine, Rect};
use crate::graphics::scene::{BitmapView, FillRule, Label};
use crate::graphics::text::{ColorGlyph, Rules, Run, Shadow};

/// Glyphs larger than this, in device pixels to the em, are painted as paths: their masks would crowd the cache.
const LARGEST_CACHED: f64 = 200.0;
/// A blur of more, in device pixels, leaves next to nothing to see.
const WIDEST_BLUR: f64 = 200.0;

impl Painter<'_> {
    pub(super) fn label(&mut self, label: &Label) {
        for (place, run) in label.runs() {
            // The first shadow lies on top.
            run.style.shadows.iter().rev().for_each(|shadow| self.shadow(run, place, shadow));
        }
        for (place, run) in label.runs() {
            self.run(run, place, run.style.color);
        }
    }

    fn shadow(&mut self, run: &Run, place: Affine, shadow: &Shadow) {
        let place = place * Affine::translate(shadow.offset);
        let to_device = Affine::scale(self.scale) * place;
        let sigma = (shadow.blur / 2.0 * to_device.determinant().abs().sqrt()).min(WIDEST_BLUR);
        let spread = |rect: Rect| rect.inflate(3.0 * sigma, 3.0 * sigma);
        let reach = spread(to_device.transform_rect_bbox(Label::reach_of(run))).intersect(spread(self.clip));
        // In Chromium, rules cast their shadow once with the glyphs and once alone.
        let passes = if run.style.rules == Rules::default() { 1 } else { 2 };
        for pass in 0..passes {
            let mut layer = self.layer(reach, |painter| match pass {
                0 => painter.run(run, place, Color::BLACK),
                _ => painter.rules(run, place, Color::BLACK),
            });
            cast_shadow(&mut layer, sigma, pixel_of(shadow.color));
            self.frame(layer.area.rect(), Rect::ZERO, false, &Shader::Layer(&layer, u8::MAX));
            self.recycle(layer);
        }
    }

    fn run(&mut self, run: &Run, place: Affine, color: Color) {
        let to_device = Affine::scale(self.scale) * place;
        let [a, b, c, d, ..] = to_device.as_coeffs();
        let matrix = [a, b, c, d].map(|factor| (factor * run.size) as f32);
        let is_cached = matrix.iter().all(|factor| f64::from(factor.abs()) <= LARGEST_CACHED);
        let (pixel, clip) = (pixel_of(color), Area::around(snap(self.clip)));
        for glyph in &run.glyphs {
            if let Some(picture) = run.face.color_glyph(glyph.id) {
                self.color_glyph(picture, to_device * run.place(glyph), color.alpha());
            } else if is_cached {
                // An upright baseline lies on a pixel border, which keeps the tops and feet of letters sharp.
                let origin = to_device * glyph.at;
                let ((x, right), (y, down)) = (quantise(origin.x, a == 0.0), quantise(origin.y, b == 0.0));
                let mask =
                    self.tools.glyphs.mask(&run.face, glyph.id, matrix, [right, down], &mut self.tools.rasteriser);
                stamp(self.surface, &mask, (x, y), clip, pixel);
            } else if let Some(path) = run.face.outline(glyph.id) {
                self.add_fill(path.elements(), to_device * run.place(glyph));
                self.sweep(FillRule::NonZero, false, &Shader::Solid(pixel));
            }
        }
        for (own, path) in run.formula_shapes() {
            self.add_fill(path.elements(), to_device);
            self.sweep(FillRule::NonZero, false, &Shader::Solid(own.map_or(pixel, pixel_of)));
        }
        self.rules(run, place, color);
    }

    fn rules(&mut self, run: &Run, place: Affine, color: Color) {
        for rule in run.rules() {
            self.add_fill(geometry::rectangle(rule).elements(), Affine::scale(self.scale) * place);
            self.sweep(FillRule::NonZero, false, &Shader::Solid(pixel_of(color)));
        }
    }

    fn color_glyph(&mut self, glyph: &ColorGlyph, to_device: Affine, opacity: f64) {
        let source = ImageSource::new(BitmapView::from(glyph), to_device, glyph.rect, true).faded(opacity);
        self.add_fill(geometry::rectangle(glyph.rect).elements(), to_device);
        self.sweep(FillRule::NonZero, false, &Shader::Varying(&source));
    }
}

/// The pixel that a coordinate falls in, and the nearest step within it.
fn quantise(value: f64, to_whole_pixels: bool) -> (i32, u8) {
    if to_whole_pixels {
        return (floor(value + 0.5), 0);
    }
    let steps = floor(value * f64::from(SUBPIXELS) + 0.5);
    (steps.div_euclid(SUBPIXELS), steps.rem_euclid(SUBPIXELS) as u8)
}

fn stamp(surface: &mut Surface, mask: &Mask, (x, y): (i32, i32), clip: Area, color: Pixel) {
    dispatch!(Level::new(), simd => surface.lay(
        simd,
        mask.area.moved(x, y),
        clip,
        #[inline(always)]
        |index| {
            let levels = &mask.coverage[index..index + LANES];
            fade_lanes(u32x8::splat(simd, color), u32x8::from_fn(simd, |lane| levels[lane].into()))
        },
    ));
}
