//! Paints a frame one band of rows at a time, so that the samples take little memory and stay in the cache.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8, i32x8, u32x8};
use glam::{Vec2, Vec3};

use super::Rgba;
use super::coverage::{self, Area, Corner, Depths, Filler, SAMPLES};
use super::frame::{Frame, Piece};
use super::shading::{self, Samples};
use crate::base::cancel;
use crate::graphics::scene::Bitmap;

/// A band has about this many pixels.
const BAND_PIXELS: usize = 8192;
/// In pixels.
const TINY: f64 = 2.0;
/// The number of no shape.
const NOTHING: u32 = u32::MAX;

/// The nearest opaque shape at each sample of a pixel.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Nearest {
    depths: [f32; SAMPLES],
    ids: [u32; SAMPLES],
}

/// A pixel's premultiplied colours.
#[derive(Clone, Copy, Default)]
struct Blend {
    /// The red, green, blue and alpha of its samples.
    channels: [[f32; SAMPLES]; 4],
    /// What lies over all of them alike. Most shapes cover a whole pixel, and so need touch no sample.
    veil: Rgba,
}

struct Band<'a> {
    frame: &'a Frame<'a>,
    area: Area,
    nearest: Vec<Nearest>,
    /// They are used only under translucent pieces.
    colors: Vec<Blend>,
    filler: Filler,
}

/// `area` must hold all that the frame inks.
pub(super) fn paint(frame: &Frame<'_>, area: Area, level: Level) -> Bitmap {
    let mut pixels = vec![[0; 4]; area.width() * area.height()];
    sweep(frame, area, level, &mut |band, translucent| {
        let pixels = &mut pixels[area.index(area.x0, band.area.y0)..];
        dispatch!(level, simd => {
            if translucent.is_empty() { band.resolve(simd, pixels) } else { band.blend(simd, translucent, pixels) }
        });
    });
    Bitmap { width: area.width() as u32, height: area.height() as u32, rgba: pixels.into_flattened() }
}

/// Whether something opaque covers all of each point's pixel, and lies before the point.
pub(super) fn hidden(frame: &Frame<'_>, points: &[Vec3]) -> Vec<bool> {
    /// In clip space, so that a point on a mesh is seen.
    const LIFT: f64 = 1e-4;
    let mut hidden = vec![false; points.len()];
    let Some(area) = frame.inked() else { return hidden };
    let mut waiting: Vec<_> = (points.iter().enumerate())
        .filter_map(|(index, point)| Some((index, frame.project(point.as_dvec3(), LIFT)?)))
        .filter(|(_, at)| area.rect().contains((at.x, at.y)))
        .collect();
    waiting.sort_by(|(_, a), (_, b)| b.y.total_cmp(&a.y));
    sweep(frame, area, Level::new(), &mut |band, _| {
        while let Some((index, at)) = waiting.pop_if(|(_, at)| (at.y as i32) < band.area.y1) {
            let nearest = &band.nearest[band.area.index(at.x as i32, at.y as i32)];
            hidden[index] = nearest.depths.iter().all(|depth| *depth < at.z as f32);
        }
    });
    hidden
}

/// Draws each band's opaque pieces, and hands it to `finish` with the places of its translucent ones.
fn sweep(frame: &Frame<'_>, area: Area, level: Level, finish: &mut dyn FnMut(&mut Band<'_>, &[u32])) {
    let height = (BAND_PIXELS / area.width()).clamp(1, 64);
    let rows = |piece: Piece| Area::around(frame.corners_of(piece));
    let mut starting = vec![Vec::new(); area.height().div_ceil(height)];
    for (index, piece) in (0_u32..).zip(&frame.pieces) {
        starting[(rows(*piece).y0 - area.y0).max(0) as usize / height].push(index);
    }
    let mut band = Band { frame, area, nearest: Vec::new(), colors: Vec::new(), filler: Filler::default() };
    let mut active: Vec<u32> = Vec::new();
    for (y0, starting) in (area.y0..).step_by(height).zip(starting) {
        active.retain(|&index| rows(frame.pieces[index as usize]).y1 > y0);
        active.extend(starting);
        // Two rising runs, which this sort merges in one pass.
        active.sort();
        band.clear(Area { y0, y1: area.y1.min(y0 + height as i32), ..area });
        let opaque = active.partition_point(|&index| (index as usize) < frame.opaque);
        dispatch!(level, simd => band.draw_opaque(simd, &active[..opaque]));
        finish(&mut band, &active[opaque..]);
    }
}

/// Visits the pixels of `window` that a piece may cover.
#[inline(always)]
fn cover<S: Simd>(
    simd: S,
    (frame, piece): (&Frame<'_>, Piece),
    window: Area,
    filler: &mut Filler,
    mut visit: impl FnMut(i32, i32, Depths<S>),
) {
    let corners = frame.corners_of(piece);
    if !piece.is_sprite() {
        return coverage::triangle(simd, corners, window, visit);
    }
    let Some((area, (outline, placement))) = Area::around(corners).intersect(window).zip(frame.outline(piece)) else {
        return;
    };
    let (depth, nowhere) = (f32x8::splat(simd, corners[0].depth), f32x8::splat(simd, f32::NAN));
    for (y, row) in (area.y0..).zip(filler.windings(outline, placement, area).chunks(area.width())) {
        for (x, windings) in (area.x0..).zip(row) {
            visit(x, y, i32x8::load_array_ref(simd, windings).simd_eq(0).select(nowhere, depth));
        }
    }
}

impl Band<'_> {
    fn clear(&mut self, area: Area) {
        self.area = area;
        self.nearest.clear();
        let empty = Nearest { depths: [f32::INFINITY; SAMPLES], ids: [NOTHING; SAMPLES] };
        self.nearest.resize(area.width() * area.height(), empty);
    }

    #[inline(always)]
    fn draw_opaque<S: Simd>(&mut self, simd: S, pieces: &[u32]) {
        let (area, nearest) = (self.area, &mut self.nearest[..]);
        for some in pieces.chunks(256) {
            cancel::check();
            for &index in some {
                let piece = self.frame.pieces[index as usize];
                let id = u32x8::splat(simd, piece.id);
                cover(
                    simd,
                    (self.frame, piece),
                    area,
                    &mut self.filler,
                    #[inline(always)]
                    |x, y, depths| {
                        let pixel = &mut nearest[area.index(x, y)];
                        let known = f32x8::load_array_ref(simd, &pixel.depths);
                        let is_nearer = depths.simd_le(known);
                        is_nearer.select(depths, known).store_array(&mut pixel.depths);
                        is_nearer.select(id, u32x8::load_array_ref(simd, &pixel.ids)).store_array(&mut pixel.ids);
                    },
                );
            }
        }
    }

    /// Shades a pixel's opaque shapes, and gives each colour with the samples that it is for.
    #[inline(always)]
    fn shade<S: Simd>(&self, simd: S, x: i32, y: i32, mut put: impl FnMut(Samples, Rgba)) {
        let ids = u32x8::load_array_ref(simd, &self.nearest[self.area.index(x, y)].ids);
        let mut left = ids.simd_ne(NOTHING).to_bitmask() as Samples;
        while left != 0 {
            let id = ids.as_array()[left.trailing_zeros() as usize % SAMPLES];
            let (own, (placed, shape)) = (ids.simd_eq(id).to_bitmask() as Samples, self.frame.find(id));
            let (mut shared, mut others) = (own, left & !own);
            while others != 0 && placed.is_smooth {
                let other = ids.as_array()[others.trailing_zeros() as usize % SAMPLES];
                let samples = ids.simd_eq(other).to_bitmask() as Samples;
                shared |= samples * Samples::from(placed.touch(id, other));
                others &= !samples;
            }
            put(shared & left, shading::shade(placed, shape, own, Vec2::new(x as f32, y as f32)));
            left &= !shared;
        }
    }

    #[inline(always)]
    fn resolve<S: Simd>(&self, simd: S, pixels: &mut [[u8; 4]]) {
        for y in self.area.y0..self.area.y1 {
            for x in self.area.x0..self.area.x1 {
                let mut sum = Rgba::ZERO;
                self.shade(simd, x, y, |samples, color| sum += color * samples.count_ones() as f32);
                pixels[self.area.index(x, y)] = bytes(sum);
            }
        }
    }

    #[inline(always)]
    fn blend<S: Simd>(&mut self, simd: S, pieces: &[u32], pixels: &mut [[u8; 4]]) {
        let (frame, area, mut colors) = (self.frame, self.area, std::mem::take(&mut self.colors));
        colors.clear();
        colors.resize(self.nearest.len(), Blend::default());
        for y in area.y0..area.y1 {
            for x in area.x0..area.x1 {
                self.shade(
                    simd,
                    x,
                    y,
                    #[inline(always)]
                    |samples, color| colors[area.index(x, y)].lay(simd, samples, color),
                );
            }
        }
        for some in pieces.chunks(256) {
            cancel::check();
            for &index in some {
                let piece = frame.pieces[index as usize];
                let (placed, shape) = frame.find(piece.id);
                // A piece of a few pixels has one colour, which saves most of the shading of a fine mesh.
                let (is_tiny, mut known) = (Corner::span(frame.corners_of(piece)) < TINY, None);
                cover(
                    simd,
                    (frame, piece),
                    area,
                    &mut self.filler,
                    #[inline(always)]
                    |x, y, depths| {
                        let pixel = area.index(x, y);
                        let seen = depths.simd_lt(f32x8::load_array_ref(simd, &self.nearest[pixel].depths)).to_bitmask()
                            as Samples;
                        if seen != 0 {
                            let color = known
                                .unwrap_or_else(|| shading::shade(placed, shape, seen, Vec2::new(x as f32, y as f32)));
                            known = is_tiny.then_some(color);
                            colors[pixel].lay(simd, seen, color);
                        }
                    },
                );
            }
        }
        for (pixel, Blend { channels: [red, green, blue, alpha], veil }) in pixels.iter_mut().zip(&colors) {
            let below = Rgba::new(total(red), total(green), total(blue), total(alpha));
            *pixel = bytes(*veil * SAMPLES as f32 + below * (1.0 - veil.w));
        }
        self.colors = colors;
    }
}

/// Always in this order, whatever the processor.
#[inline(always)]
fn total([a, b, c, d, e, f, g, h]: &[f32; SAMPLES]) -> f32 {
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

impl Blend {
    /// Lays a premultiplied colour over some samples.
    #[inline(always)]
    fn lay<S: Simd>(&mut self, simd: S, samples: Samples, color: Rgba) {
        let both = color + self.veil * (1.0 - color.w);
        if samples == Samples::MAX {
            self.veil = both;
            return;
        }
        let is_missed = (u32x8::load_array(simd, [1, 2, 4, 8, 16, 32, 64, 128]) & u32::from(samples)).simd_eq(0);
        let veil = std::mem::take(&mut self.veil);
        let clear = is_missed.select(f32x8::splat(simd, 1.0 - veil.w), f32x8::splat(simd, 1.0 - both.w));
        for (index, channel) in self.channels.iter_mut().enumerate() {
            let top = is_missed.select(f32x8::splat(simd, veil[index]), f32x8::splat(simd, both[index]));
            (f32x8::load_array_ref(simd, channel) * clear + top).store_array(channel);
        }
    }
}

/// A pixel that is not premultiplied, from the sum of its premultiplied samples.
#[inline(always)]
fn bytes(sum: Rgba) -> [u8; 4] {
    if sum.w > 0.0 {
        let levels = sum * (255.0 / sum.w) + 0.5;
        [levels.x as u8, levels.y as u8, levels.z as u8, (sum.w * (255.0 / SAMPLES as f32) + 0.5) as u8]
    } else {
        [0; 4]
    }
}

/// Gives clear pixels the colour of a neighbour. Some viewers scale colours apart from their opacity, and would draw a
/// dark rim round everything.
pub(super) fn bleed(bitmap: &mut Bitmap) {
    let (width, (pixels, _)) = (bitmap.width as usize, bitmap.rgba.as_chunks_mut::<4>());
    for index in 0..pixels.len() {
        if pixels[index][3] == 0 {
            let neighbors = [index.wrapping_sub(1), index + 1, index.wrapping_sub(width), index + width];
            let inked = neighbors.into_iter().filter_map(|other| pixels.get(other)).find(|other| other[3] > 0);
            pixels[index] = inked.map_or([255, 255, 255, 0], |&[red, green, blue, _]| [red, green, blue, 0]);
        }
    }
}
