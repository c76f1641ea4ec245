//! Pixels in memory, and blending onto them.
//!
//! Most rows of a chart equal the row above. The canvas keeps one row for each band of equal ones, and splits a band
//! only where something is painted on a part of it. So those rows are never painted, filtered or compressed.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u32x8;

use super::cells::Step;
use super::shader::Shader;
use crate::base::color::Color;
use crate::base::geometry::Rect;

/// Premultiplied RGBA, with red in the lowest byte.
pub(crate) type Pixel = u32;

/// The pixels in a line of the cache, and in the widest vector. A row of the canvas is a whole number of groups.
pub(crate) const GROUP: usize = 16;
pub(crate) type Group = [Pixel; GROUP];
/// The pixels of a small picture's row that are blended at once.
pub(super) const LANES: usize = 8;

/// No band starts higher, which bounds the search for a band's first row.
const HIGHEST_BAND: usize = 256;
const EVEN_BYTES: u32 = 0x00ff_00ff;

pub(super) fn premultiply([red, green, blue, alpha]: [u8; 4]) -> Pixel {
    fade(u32::from_le_bytes([red, green, blue, 255]), alpha)
}

pub(super) fn pixel_of(color: Color) -> Pixel {
    let [red, green, blue] = color.channels();
    premultiply([red, green, blue, level(color.alpha())])
}

/// Red, green, blue and alpha as files hold them.
pub(crate) fn unpremultiply(pixel: Pixel) -> [u8; 4] {
    let [red, green, blue, alpha] = pixel.to_le_bytes();
    if alpha == 255 || alpha == 0 {
        return [red, green, blue, alpha];
    }
    let restore = |channel: u8| ((u32::from(channel) * 255 + u32::from(alpha) / 2) / u32::from(alpha)).min(255) as u8;
    [restore(red), restore(green), restore(blue), alpha]
}

/// A share from 0 to 1 as a byte.
pub(super) fn level(share: f64) -> u8 {
    (share * 255.0 + 0.5) as u8
}

/// Multiplies each channel by `level` / 255, correctly rounded, two channels at a time.
#[inline(always)]
pub(super) fn fade(pixel: Pixel, level: u8) -> Pixel {
    let even = (pixel & EVEN_BYTES) * level as u32 + 0x0080_0080;
    let odd = (pixel >> 8 & EVEN_BYTES) * level as u32 + 0x0080_0080;
    ((even + (even >> 8 & EVEN_BYTES)) >> 8 & EVEN_BYTES) | ((odd + (odd >> 8 & EVEN_BYTES)) & !EVEN_BYTES)
}

#[inline(always)]
pub(crate) fn over(top: Pixel, below: Pixel) -> Pixel {
    top.wrapping_add(fade(below, !(top >> 24) as u8))
}

/// [`fade`] in each lane.
#[inline(always)]
pub(super) fn fade_lanes<S: Simd>(pixels: u32x8<S>, levels: u32x8<S>) -> u32x8<S> {
    let even = (pixels & EVEN_BYTES) * levels + 0x0080_0080;
    let odd = (pixels >> 8 & EVEN_BYTES) * levels + 0x0080_0080;
    ((even + (even >> 8 & EVEN_BYTES)) >> 8 & EVEN_BYTES) | ((odd + (odd >> 8 & EVEN_BYTES)) & !EVEN_BYTES)
}

/// A rectangle of whole device pixels.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Area {
    pub x0: i32,
    pub y0: i32,
    pub x1: i32,
    pub y1: i32,
}

impl Area {
    /// Every pixel that `rect` touches.
    pub(super) fn around(rect: Rect) -> Self {
        Self { x0: floor(rect.x0), y0: floor(rect.y0), x1: -floor(-rect.x1), y1: -floor(-rect.y1) }
    }

    pub(super) fn rect(self) -> Rect {
        Rect::new(self.x0.into(), self.y0.into(), self.x1.into(), self.y1.into())
    }

    #[inline(always)]
    pub(super) fn moved(self, x: i32, y: i32) -> Self {
        Self { x0: self.x0 + x, y0: self.y0 + y, x1: self.x1 + x, y1: self.y1 + y }
    }

    #[inline(always)]
    fn intersect(self, other: Self) -> Self {
        Self {
            x0: self.x0.max(other.x0),
            y0: self.y0.max(other.y0),
            x1: self.x1.min(other.x1),
            y1: self.y1.min(other.y1),
        }
    }

    pub(super) fn width(self) -> usize {
        (self.x1 - self.x0).max(0) as usize
    }

    pub(super) fn height(self) -> usize {
        (self.y1 - self.y0).max(0) as usize
    }
}

/// `f64::floor` is a call into the C library on processors that we can't assume more of.
#[inline(always)]
pub(super) fn floor(value: f64) -> i32 {
    /// Far beyond any canvas, and safe to add and negate.
    const FAR: f64 = 1e9;
    let value = value.clamp(-FAR, FAR);
    let whole = value as i32;
    whole - i32::from(f64::from(whole) > value)
}

/// The canvas, or a layer over a part of it.
#[derive(Debug, Default)]
pub(super) struct Surface {
    pub area: Area,
    /// A layer's rows are all here, in order. The canvas has the first of each band, in the order of their making.
    pub pixels: Vec<Pixel>,
    rows: Vec<Row>,
    stride: usize,
    /// Where the next band's row goes.
    free: usize,
}

#[derive(Debug, Clone, Copy, Default)]
struct Row {
    /// Its place in `pixels`.
    start: u32,
    /// The rows of the band that it is the first of; 0 if it is within one, and has no pixels of its own.
    height: u32,
}

/// Equal rows of the canvas.
#[derive(Clone, Copy)]
pub(crate) struct Band<'a> {
    pub row: &'a [Pixel],
    /// The same, with whatever fills up its last group.
    pub groups: &'a [Group],
    pub height: usize,
}

impl Surface {
    /// Moves a layer to `area` and clears it, keeping its memory.
    pub(super) fn reset(&mut self, area: Area, pixel: Pixel) {
        (self.area, self.stride) = (area, area.width());
        self.pixels.clear();
        self.pixels.resize(area.width() * area.height(), pixel);
        self.rows.clear();
        self.rows.extend((0..area.height()).map(|row| Row { start: (row * area.width()) as u32, height: 1 }));
    }

    /// The same for the canvas.
    pub(super) fn reset_in_bands(&mut self, area: Area, pixel: Pixel) {
        (self.area, self.stride) = (area, area.width().next_multiple_of(GROUP));
        // Fresh zeroed memory costs nothing until it is touched.
        let most = self.stride * area.height() + 2 * GROUP;
        if self.pixels.len() < most {
            self.pixels = vec![0; most];
        }
        self.free = self.pixels.as_ptr().align_offset(size_of::<Group>()) % GROUP;
        self.rows.clear();
        self.rows.resize(area.height(), Row::default());
        for band in self.rows.chunks_mut(HIGHEST_BAND) {
            band[0] = Row { start: self.free as u32, height: band.len() as u32 };
            self.pixels[self.free..self.free + self.stride].fill(pixel);
            self.free += self.stride;
        }
    }

    pub(super) fn bands(&self) -> impl Iterator<Item = Band<'_>> {
        self.rows.iter().filter(|row| row.height > 0).map(|&Row { start, height }| {
            let whole = &self.pixels[start as usize..][..self.stride];
            Band { row: &whole[..self.area.width()], groups: whole.as_chunks().0, height: height as usize }
        })
    }

    /// Makes a row the first of a band.
    #[inline(always)]
    fn split_at(&mut self, row: usize) {
        if self.rows.get(row).is_some_and(|row| row.height == 0) {
            self.split_within(row);
        }
    }

    #[inline(never)]
    fn split_within(&mut self, row: usize) {
        let first = self.first_of_band(row);
        let (Row { start, height }, kept) = (self.rows[first], (row - first) as u32);
        self.pixels.copy_within(start as usize..start as usize + self.stride, self.free);
        self.rows[first].height = kept;
        self.rows[row] = Row { start: self.free as u32, height: height - kept };
        self.free += self.stride;
    }

    fn first_of_band(&self, row: usize) -> usize {
        self.rows[..=row].iter().rposition(|row| row.height > 0).unwrap_or(0)
    }

    /// Where a row's pixels start, once it shares them with no other.
    #[inline(always)]
    fn own_row(&mut self, row: usize) -> usize {
        if self.rows[row].height != 1 {
            self.split_at(row);
            self.split_at(row + 1);
        }
        self.rows[row].start as usize
    }

    /// The row and the columns from the surface's corner, if they are all on it.
    #[inline(always)]
    fn place(&self, y: i32, columns: Range<i32>) -> Option<(usize, Range<usize>)> {
        let Area { x0, y0, x1, y1 } = self.area;
        (y >= y0 && y < y1 && columns.start >= x0 && columns.end <= x1 && columns.start < columns.end)
            .then(|| ((y - y0) as usize, (columns.start - x0) as usize..(columns.end - x0) as usize))
    }

    /// Part of a row; empty unless it is all on the surface.
    #[inline]
    pub(super) fn row(&self, y: i32, columns: Range<i32>) -> &[Pixel] {
        let Some((row, columns)) = self.place(y, columns) else { return &[] };
        &self.pixels[self.rows[self.first_of_band(row)].start as usize..][columns]
    }

    #[inline(always)]
    pub(super) fn row_mut(&mut self, y: i32, columns: Range<i32>) -> &mut [Pixel] {
        let Some((row, columns)) = self.place(y, columns) else { return &mut [] };
        let start = self.own_row(row);
        &mut self.pixels[start + columns.start..start + columns.end]
    }

    /// Calls `paint` once for each band of some rows, with these columns of it.
    #[inline(always)]
    fn each_band(&mut self, rows: Range<i32>, columns: Range<i32>, mut paint: impl FnMut(&mut [Pixel])) {
        let (first, end) = (rows.start.max(self.area.y0), rows.end.min(self.area.y1));
        let Some((mut row, columns)) = self.place(first, columns).filter(|_| first < end) else { return };
        let end = (end - self.area.y0) as usize;
        self.split_at(row);
        self.split_at(end);
        while row < end {
            let Row { start, height } = self.rows[row];
            paint(&mut self.pixels[start as usize..][columns.clone()]);
            row += height as usize;
        }
    }

    /// Lays one pixel over some columns of some rows.
    pub(super) fn cover_block(&mut self, rows: Range<i32>, columns: Range<i32>, top: Pixel) {
        self.each_band(rows, columns, |row| cover(row, top));
    }

    /// Lays one colour over some rows, each as far as `steps` cover it.
    pub(super) fn cover_steps(&mut self, rows: Range<i32>, steps: &[Step], color: Pixel) {
        let Area { x0, x1, .. } = self.area;
        self.each_band(rows, x0..x1, |row| {
            for pair in steps.windows(2) {
                let columns = (pair[0].x - x0) as usize..(pair[1].x - x0) as usize;
                let Some([first, rest @ ..]) = row.get_mut(columns) else { continue };
                // Most steps are one pixel of a smoothed edge, which is sooner painted than looked at.
                let top = fade(color, pair[0].coverage);
                *first = over(top, *first);
                if rest.len() * usize::from(pair[0].coverage) > 0 {
                    cover(rest, top);
                }
            }
        });
    }

    /// Lays a small picture over `area`, as far as that lies in `clip` and on the surface. `tops` gives its pixels from
    /// an index on, counted row by row, and may be asked for some past its last.
    #[inline(always)]
    pub(super) fn lay<S: Simd>(&mut self, simd: S, area: Area, clip: Area, tops: impl Fn(usize) -> u32x8<S>) {
        let seen = area.intersect(clip).intersect(self.area);
        let (left, width) = ((seen.x0 - self.area.x0) as usize, seen.width());
        let (lanes, clear) = (u32x8::from_fn(simd, |lane| lane as u32), u32x8::splat(simd, 0));
        for offset in (0..width).step_by(LANES) {
            let is_seen = lanes.simd_lt((width - offset) as u32);
            for y in seen.y0..seen.y1 {
                let index = (y - area.y0) as usize * area.width() + (seen.x0 - area.x0) as usize + offset;
                let top = is_seen.select(tops(index), clear);
                let start = self.own_row((y - self.area.y0) as usize) + left + offset;
                let row = &mut self.pixels[start..];
                match row.first_chunk_mut() {
                    Some(below) => {
                        (top + fade_lanes(u32x8::load_array_ref(simd, below), !top >> 24)).store_array(below)
                    }
                    None => row.iter_mut().zip(top.to_array()).for_each(|(below, top)| *below = over(top, *below)),
                }
            }
        }
    }

    /// Lays one pixel over part of a row.
    #[inline(always)]
    pub(super) fn cover(&mut self, y: i32, columns: Range<i32>, top: Pixel) {
        cover(self.row_mut(y, columns), top);
    }

    /// Repeats the block of this size at a layer's top left corner over all the rest.
    pub(super) fn repeat_corner(&mut self, width: usize, height: usize) {
        let stride = self.area.width();
        for row in self.pixels.chunks_mut(stride).take(height) {
            for start in (width..stride).step_by(width) {
                row.copy_within(..width.min(stride - start), start);
            }
        }
        let (band, all) = (height * stride, self.pixels.len());
        for start in (band..all).step_by(band) {
            self.pixels.copy_within(..band.min(all - start), start);
        }
    }

    /// Paints part of a row that a shape covers evenly.
    #[inline]
    pub(super) fn blend(&mut self, y: i32, columns: Range<i32>, coverage: u8, shader: &Shader) {
        let row = self.row_mut(y, columns.clone());
        match shader {
            Shader::Solid(pixel) => self.cover(y, columns, fade(*pixel, coverage)),
            Shader::Layer(layer, opacity) => {
                let coverage = fade(coverage.into(), *opacity) as u8;
                for (below, &top) in row.iter_mut().zip(layer.row(y, columns)) {
                    *below = over(fade(top, coverage), *below);
                }
            }
            Shader::Varying(source) => {
                for (below, x) in row.iter_mut().zip(columns) {
                    *below = over(fade(source.at(x, y), coverage), *below);
                }
            }
        }
    }
}

#[inline(always)]
fn cover(row: &mut [Pixel], top: Pixel) {
    match row {
        [below] => *below = over(top, *below),
        row if top >> 24 == 255 => row.fill(top),
        row => row.iter_mut().for_each(|below| *below = over(top, *below)),
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn bands_and_lanes_paint_what_single_pixels_do(
            steps in prop::collection::vec((0..3, -5..21, -5..270, 1..12, 1..270, any::<[u8; 4]>()), 1..12),
        ) {
            let all = Area { x0: 0, y0: 0, x1: 21, y1: 270 };
            let (mut canvas, mut layer, mut expected) = (Surface::default(), Surface::default(), vec![7; 21 * 270]);
            canvas.reset_in_bands(all, 7);
            layer.reset(all, 7);
            for (way, x, y, width, height, rgba) in steps {
                let (area, top) = (Area { x0: x, y0: y, x1: x + width, y1: y + height }, premultiply(rgba));
                let Area { x0, y0, x1, y1 } = area.intersect(all);
                for surface in [&mut canvas, &mut layer] {
                    match way {
                        0 => surface.cover_block(y0..y1, x0..x1, top),
                        1 => (y0..y1).rev().for_each(|y| surface.cover(y, x0..x1, top)),
                        _ => dispatch!(Level::new(), simd => surface.lay(simd, area, all, |_| u32x8::splat(simd, top))),
                    }
                }
                for at in (y0..y1).flat_map(|y| (x0..x1).map(move |x| (y * 21 + x) as usize)) {
                    expected[at] = over(top, expected[at]);
                }
            }
            prop_assert!(canvas.bands().flat_map(|band| band.row.repeat(band.height)).eq(expected.clone()));
            prop_assert!(layer.pixels == expected);
        }
    }

    #[test]
    fn fading_rounds_to_the_nearest() {
        for (channel, level) in (0..=255u8).flat_map(|channel| (0..=255u8).map(move |level| (channel, level))) {
            let exact = (f64::from(channel) * f64::from(level) / 255.0).round() as u8;
            assert_eq!(fade(u32::from_le_bytes([channel; 4]), level).to_le_bytes(), [exact; 4]);
        }
    }
}
