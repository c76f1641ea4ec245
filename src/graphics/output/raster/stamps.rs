//! Paints many copies of a small shape from a few sprites, one for each position within a pixel.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u32x8};

use super::cells::Sampling;
use super::coverage::Rasteriser;
use super::frame::snap;
use super::outline;
use super::painter::Painter;
use super::surface::{Area, LANES, Pixel, fade, floor, level, over, pixel_of};
use crate::base::color::Color;
use crate::base::geometry::{Affine, Vec2};
use crate::graphics::scene::{FillRule, Stamps};

/// A copy stands at one of this many positions across a pixel.
const SUBPIXELS: i32 = 8;
/// A shape that takes more device pixels is painted as a path: its sprites would cost more than they save.
const LARGEST_SPRITE: f64 = 128.0 * 128.0;

struct Sprite {
    /// From the pixel that holds the shape's origin.
    area: Area,
    /// How much of each pixel the fill covers, and how much the stroke.
    coverage: Vec<[u8; 2]>,
    /// The fill that `pixels` were made with.
    fill: Option<Color>,
    /// Row by row, with [`LANES`] to spare.
    pixels: Vec<Pixel>,
}

impl Painter<'_> {
    pub(super) fn stamps(&mut self, stamps: &Stamps) {
        if stamps.extent().scale_from_origin(self.scale).area() > LARGEST_SPRITE {
            return stamps.items().for_each(|item| self.items(&[item]));
        }
        dispatch!(Level::new(), simd => self.sprites(simd, stamps));
    }

    #[inline(always)]
    fn sprites<S: Simd>(&mut self, simd: S, stamps: &Stamps) {
        let (clip, opacity) = (Area::around(snap(self.clip)), level(stamps.opacity));
        let ink = stamps.stroke.as_ref().map_or(0, |stroke| pixel_of(stroke.color));
        let mut sprites: [Option<Sprite>; (SUBPIXELS * SUBPIXELS) as usize] = [const { None }; _];
        for &(at, fill) in &stamps.copies {
            crate::base::cancel::check();
            let steps = [at.x, at.y].map(|value| floor(value * self.scale * f64::from(SUBPIXELS) + 0.5));
            let ([x, y], [right, down]) =
                (steps.map(|it| it.div_euclid(SUBPIXELS)), steps.map(|it| it.rem_euclid(SUBPIXELS)));
            let sprite = sprites[(down * SUBPIXELS + right) as usize].get_or_insert_with(|| {
                let shift = Vec2::new(right.into(), down.into()) / f64::from(SUBPIXELS);
                Sprite::new(stamps, shift, self.scale, &mut self.tools.rasteriser)
            });
            sprite.color(fill, ink, opacity);
            self.surface.lay(
                simd,
                sprite.area.moved(x, y),
                clip,
                #[inline(always)]
                |index| u32x8::from_slice(simd, &sprite.pixels[index..index + LANES]),
            );
        }
    }
}

impl Sprite {
    /// `shift` is in device pixels.
    fn new(stamps: &Stamps, shift: Vec2, scale: f64, rasteriser: &mut Rasteriser) -> Self {
        let window = (stamps.extent().scale_from_origin(scale) + shift).inflate(1.0, 1.0);
        let path = Affine::translate(shift / scale) * &stamps.outline;
        let mut spans = Vec::new();
        rasteriser.set_window(window);
        outline::fill(&path, Affine::scale(scale), |from, to| rasteriser.add(from, to, 1.0));
        rasteriser.sweep(FillRule::NonZero, Sampling::Area, |y, columns, level| spans.push((0, y, columns, level)));
        if let Some(stroke) = &stamps.stroke {
            outline::stroke(path.elements(), stroke, scale, |from, to, weight| rasteriser.add(from, to, weight));
            rasteriser.sweep(FillRule::NonZero, Sampling::Area, |y, columns, level| spans.push((1, y, columns, level)));
        }
        let areas =
            spans.iter().map(|(_, y, columns, _)| Area { x0: columns.start, y0: *y, x1: columns.end, y1: y + 1 });
        let area = Area::around(areas.map(Area::rect).reduce(|all, next| all.union(next)).unwrap_or_default());
        let mut coverage = vec![[0; 2]; area.width() * area.height()];
        for (part, y, columns, level) in spans {
            let start = (y - area.y0) as usize * area.width() + (columns.start - area.x0) as usize;
            coverage[start..start + columns.len()].iter_mut().for_each(|pixel| pixel[part] = level);
        }
        Self { area, pixels: vec![0; coverage.len() + LANES], coverage, fill: None }
    }

    #[inline(always)]
    fn color(&mut self, fill: Color, ink: Pixel, opacity: u8) {
        if self.fill != Some(fill) {
            self.fill = Some(fill);
            let fill = pixel_of(fill);
            for (pixel, &[filled, stroked]) in self.pixels.iter_mut().zip(&self.coverage) {
                *pixel = fade(over(fade(ink, stroked), fade(fill, filled)), opacity);
            }
        }
    }
}
