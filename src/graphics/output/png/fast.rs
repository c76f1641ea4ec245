//! Filters a chart's rows for PNG in one pass that skips what is flat.
//!
//! The Paeth filter leaves zero wherever a pixel and its left neighbour repeat the row above, or it and the one above
//! repeat the column to the left. That is nearly all of a chart.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x64, u32x16};

use super::sparse::Deflater;
use crate::graphics::output::Pixels;
use crate::graphics::output::raster::{GROUP, Group, Pixel, unpremultiply};

const PAETH_FILTER: u8 = 4;

/// The zlib stream of the image: RGB if it is opaque, else RGBA. It is the same at every `level`.
pub(super) fn compress(pixels: Pixels<'_>, level: Level) -> Vec<u8> {
    if pixels.is_opaque { compress_rows::<3>(pixels, level) } else { compress_rows::<4>(pixels, level) }
}

fn compress_rows<const CHANNELS: usize>(pixels: Pixels<'_>, level: Level) -> Vec<u8> {
    let width = pixels.width as usize;
    let mut out = Deflater::<CHANNELS>::new(PAETH_FILTER, width);
    let blank = vec![[0; GROUP]; width.div_ceil(GROUP)];
    let (mut above, mut straight, mut straight_above) = (blank.as_slice(), blank.clone(), blank.clone());
    let mut found = Residues { columns: vec![0; width + 2 * GROUP], values: vec![0; width + 2 * GROUP] };
    for band in pixels.bands() {
        let mut count = if CHANNELS == 3 {
            found.filter(band.groups, std::mem::replace(&mut above, band.groups), level)
        } else {
            std::mem::swap(&mut straight, &mut straight_above);
            unpremultiply_row(band.groups, &mut straight);
            found.filter(&straight, &straight_above, level)
        };
        // The last group may reach past the row's end.
        while count > 0 && found.columns[count - 1] >= pixels.width {
            count -= 1;
        }
        out.row(&found.columns[..count], &found.values[..count]);
        for _ in 1..band.height {
            out.row(&[], &[]);
        }
    }
    out.finish()
}

fn unpremultiply_row(row: &[Group], straight: &mut [Group]) {
    let is_partial = |pixel: Pixel| u32::from((pixel >> 24).wrapping_sub(1) < 254);
    let mut last = (0, 0);
    for (group, out) in row.iter().zip(straight) {
        *out = *group;
        if group.iter().map(|&pixel| is_partial(pixel)).sum::<u32>() > 0 {
            for pixel in out {
                if *pixel != last.0 {
                    last = (*pixel, u32::from_le_bytes(unpremultiply(*pixel)));
                }
                *pixel = last.1;
            }
        }
    }
}

/// What the filter leaves of a row, without its zeros. Each list has a group to spare.
struct Residues {
    columns: Vec<u32>,
    values: Vec<u32>,
}

impl Residues {
    /// Returns their count.
    fn filter(&mut self, row: &[Group], above: &[Group], level: Level) -> usize {
        dispatch!(level, simd => filter_row(simd, row, above, &mut self.columns, &mut self.values))
    }
}

#[inline(always)]
fn filter_row<S: Simd>(simd: S, row: &[Group], above: &[Group], columns: &mut [u32], values: &mut [u32]) -> usize {
    let zero = u32x16::splat(simd, 0);
    let lanes = u32x16::from_fn(simd, |lane| lane as u32);
    let (mut before, mut before_above, mut count, mut carry) = (zero, zero, 0, 0);
    for (index, (own, up)) in row.iter().zip(above).enumerate() {
        let (own, up) = (u32x16::load_array_ref(simd, own), u32x16::load_array_ref(simd, up));
        let changed = own.simd_ne(up).to_bitmask();
        if changed | carry != 0 {
            let (left, corner) = (before.slide::<{ GROUP - 1 }>(own), before_above.slide::<{ GROUP - 1 }>(up));
            let residues =
                u32x16::from_bytes(own.to_bytes() - paeth(left.to_bytes(), up.to_bytes(), corner.to_bytes()));
            let uneven = residues.simd_ne(zero);
            if cfg!(target_arch = "wasm32") {
                // It has no instruction that compresses lanes, and this loop is quicker than the stand-in for one.
                let (residues, mut rest) = (residues.to_array(), uneven.to_bitmask());
                while rest != 0 {
                    let lane = rest.trailing_zeros() as usize;
                    (columns[count], values[count]) = ((index * GROUP + lane) as u32, residues[lane]);
                    (count, rest) = (count + 1, rest & (rest - 1));
                }
            } else {
                residues.compress(uneven).store_slice(&mut values[count..count + GROUP]);
                (lanes + (index * GROUP) as u32).compress(uneven).store_slice(&mut columns[count..count + GROUP]);
                count += uneven.to_bitmask().count_ones() as usize;
            }
        }
        (before, before_above, carry) = (own, up, changed >> (GROUP - 1));
    }
    count
}

/// Whichever neighbour is nearest to left + up - corner, worked out within a byte.
#[inline(always)]
fn paeth<S: Simd>(left: u8x64<S>, up: u8x64<S>, corner: u8x64<S>) -> u8x64<S> {
    let (to_left, to_up) = (distance(up, corner), distance(left, corner));
    let nearest = to_left.simd_le(to_up).select(left, up);
    // With both on one side of the corner, it is the furthest.
    let is_between = up.simd_ge(corner) ^ left.simd_ge(corner);
    (is_between & distance(to_left, to_up).simd_lt(to_left.min(to_up))).select(corner, nearest)
}

#[inline(always)]
fn distance<S: Simd>(one: u8x64<S>, other: u8x64<S>) -> u8x64<S> {
    one.max(other) - one.min(other)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guesses(left: u8, up: u8, corners: [u8; 64]) -> [u8; 64] {
        dispatch!(Level::new(), simd => {
            paeth(u8x64::splat(simd, left), u8x64::splat(simd, up), u8x64::load_array(simd, corners)).to_array()
        })
    }

    #[test]
    fn paeth_follows_the_standard_for_every_three_bytes() {
        for [first, left, up, _] in (0..1u32 << 24).step_by(64).map(u32::to_le_bytes) {
            let corners = std::array::from_fn(|lane| first + lane as u8);
            for (corner, found) in corners.into_iter().zip(guesses(left, up, corners)) {
                let guess = i32::from(left) + i32::from(up) - i32::from(corner);
                let [a, b, c] = [guess - i32::from(left), guess - i32::from(up), guess - i32::from(corner)];
                let (a, b, c) = (a.abs(), b.abs(), c.abs());
                let expected = if a <= b && a <= c {
                    left
                } else if b <= c {
                    up
                } else {
                    corner
                };
                assert_eq!(found, expected);
            }
        }
    }
}
