//! Paints a frame one band of rows at a time, so that the samples take little memory and stay in the cache.

use glam::{Vec2, Vec3};

use super::coverage::{self, Area, Depths, Filler, SAMPLES};
use super::frame::{Frame, Piece};
use super::shading::{self, Samples};
use super::{Rgba, Shapes};
use crate::base::cancel;
use crate::graphics::scene::Bitmap;

/// A band has about this many pixels.
const BAND_PIXELS: usize = 8192;
/// The number of no shape.
const NOTHING: u32 = u32::MAX;

/// The nearest opaque shape at each sample of a pixel.
#[derive(Clone, Copy)]
struct Nearest {
    depths: Depths,
    ids: [u32; SAMPLES],
}

struct Band<'a> {
    frame: &'a Frame<'a>,
    area: Area,
    nearest: Vec<Nearest>,
    /// Premultiplied. They are used only under translucent pieces.
    colors: Vec<[Rgba; SAMPLES]>,
    filler: Filler,
}

/// `area` must hold all that the frame inks.
pub(super) fn paint(frame: &Frame<'_>, area: Area) -> Bitmap {
    let mut pixels = vec![[0; 4]; area.width() * area.height()];
    sweep(frame, area, &mut |band, translucent| {
        let pixels = &mut pixels[area.index(area.x0, band.area.y0)..];
        if translucent.is_empty() { band.resolve(pixels) } else { band.blend(translucent, pixels) }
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
    sweep(frame, area, &mut |band, _| {
        while let Some((index, at)) = waiting.pop_if(|(_, at)| (at.y as i32) < band.area.y1) {
            let nearest = &band.nearest[band.area.index(at.x as i32, at.y as i32)];
            hidden[index] = nearest.depths.iter().all(|depth| *depth < at.z as f32);
        }
    });
    hidden
}

/// Draws each band's opaque pieces, and hands it to `finish` with the places of its translucent ones.
fn sweep(frame: &Frame<'_>, area: Area, finish: &mut dyn FnMut(&mut Band<'_>, &[u32])) {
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
        band.draw_opaque(&active[..opaque]);
        finish(&mut band, &active[opaque..]);
    }
}

/// Visits the pixels of `window` that a piece may cover.
#[inline(always)]
fn cover(frame: &Frame<'_>, piece: Piece, window: Area, filler: &mut Filler, mut visit: impl FnMut(i32, i32, &Depths)) {
    let (corners, (placed, index)) = (frame.corners_of(piece), frame.find(piece.id));
    let Shapes::Sprites(sprites) = &placed.layer.shapes else { return coverage::triangle(corners, window, visit) };
    let sprite = &sprites[index];
    if let Some((area, at)) = Area::around(corners).intersect(window).zip(frame.project(sprite.at.as_dvec3(), 0.0)) {
        filler.fill((&sprite.outline, frame.placement(sprite, at.truncate())), corners[0].depth, area, &mut visit);
    }
}

impl Band<'_> {
    fn clear(&mut self, area: Area) {
        self.area = area;
        self.nearest.clear();
        let empty = Nearest { depths: [f32::INFINITY; SAMPLES], ids: [NOTHING; SAMPLES] };
        self.nearest.resize(area.width() * area.height(), empty);
    }

    fn draw_opaque(&mut self, pieces: &[u32]) {
        let (area, nearest) = (self.area, &mut self.nearest[..]);
        for some in pieces.chunks(256) {
            cancel::check();
            for &index in some {
                let piece = self.frame.pieces[index as usize];
                cover(self.frame, piece, area, &mut self.filler, |x, y, depths| {
                    let pixel = &mut nearest[area.index(x, y)];
                    let mut next = *pixel;
                    for (sample, &depth) in depths.iter().enumerate() {
                        // In bits, since branches would keep the samples from being done at once.
                        let wins = u32::from(depth <= next.depths[sample]).wrapping_neg();
                        next.ids[sample] = (piece.id & wins) | (next.ids[sample] & !wins);
                        next.depths[sample] = if depth < next.depths[sample] { depth } else { next.depths[sample] };
                    }
                    *pixel = next;
                });
            }
        }
    }

    /// Shades a pixel's opaque shapes, and gives each colour with the samples that it is for.
    #[inline(always)]
    fn shade(&self, x: i32, y: i32, mut put: impl FnMut(Samples, Rgba)) {
        let ids = &self.nearest[self.area.index(x, y)].ids;
        let mut left = !shading::samples_of(ids, NOTHING);
        while left != 0 {
            let (samples, color) = shading::shade(self.frame, ids, left, Vec2::new(x as f32, y as f32));
            put(samples, color);
            left &= !samples;
        }
    }

    fn resolve(&self, pixels: &mut [[u8; 4]]) {
        for y in self.area.y0..self.area.y1 {
            for x in self.area.x0..self.area.x1 {
                let mut sum = Rgba::ZERO;
                self.shade(x, y, |samples, color| sum += color * samples.count_ones() as f32);
                pixels[self.area.index(x, y)] = bytes(sum);
            }
        }
    }

    fn blend(&mut self, pieces: &[u32], pixels: &mut [[u8; 4]]) {
        let (frame, area, mut colors) = (self.frame, self.area, std::mem::take(&mut self.colors));
        colors.clear();
        for y in area.y0..area.y1 {
            for x in area.x0..area.x1 {
                let mut pixel = [Rgba::ZERO; SAMPLES];
                self.shade(x, y, |samples, color| lay(&mut pixel, samples, color));
                colors.push(pixel);
            }
        }
        for some in pieces.chunks(256) {
            cancel::check();
            for &index in some {
                let piece = frame.pieces[index as usize];
                let (placed, shape) = frame.find(piece.id);
                cover(frame, piece, area, &mut self.filler, |x, y, depths| {
                    let (pixel, mut seen) = (area.index(x, y), 0);
                    for (sample, (depth, opaque)) in depths.iter().zip(&self.nearest[pixel].depths).enumerate() {
                        seen |= Samples::from(depth < opaque) << sample;
                    }
                    if seen != 0 {
                        let color = shading::shade_one(placed, shape, seen, Vec2::new(x as f32, y as f32));
                        lay(&mut colors[pixel], seen, color);
                    }
                });
            }
        }
        for (pixel, samples) in pixels.iter_mut().zip(&colors) {
            *pixel = bytes(samples.iter().sum());
        }
        self.colors = colors;
    }
}

/// Lays a premultiplied colour over some samples.
#[inline(always)]
fn lay(pixel: &mut [Rgba; SAMPLES], mut samples: Samples, color: Rgba) {
    while samples != 0 {
        let below = &mut pixel[samples.trailing_zeros() as usize % SAMPLES];
        *below = color + *below * (1.0 - color.w);
        samples &= samples - 1;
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
