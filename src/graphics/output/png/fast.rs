//! Filters a chart's rows for PNG in one pass that skips what is flat.
//!
//! The Paeth filter leaves zero wherever a pixel and its left neighbour repeat the row above, or it and the one above
//! repeat the column to the left. That is nearly all of a chart, and can be seen by comparing whole pixels.

use super::deflate::Deflater;
use crate::graphics::output::Pixels;
use crate::graphics::output::raster::{Pixel, unpremultiply};

const PAETH_FILTER: u8 = 4;
/// Pixels filtered at once: one vector register.
const GROUP: usize = 4;
/// Pixels passed over at once where they are flat.
const STRIDE: usize = 4 * GROUP;

/// A group of pixels, after the one on its left.
type Window = [Pixel; GROUP + 1];

/// The zlib stream of the image: RGB if it is opaque, else RGBA.
pub(super) fn compress(pixels: Pixels<'_>) -> Vec<u8> {
    if pixels.is_opaque { compress_rows::<3>(pixels) } else { compress_rows::<4>(pixels) }
}

fn compress_rows<const CHANNELS: usize>(pixels: Pixels<'_>) -> Vec<u8> {
    let mut out = Deflater::new();
    let blank = vec![0; pixels.width as usize];
    let mut above = blank.as_slice();
    for row in pixels.rows() {
        out.literals([PAETH_FILTER]);
        if row == above {
            out.zeros(row.len() * CHANNELS);
        } else {
            filter_row::<CHANNELS>(row, above, &mut out);
        }
        out.end_block_if_full();
        above = row;
    }
    out.finish()
}

fn filter_row<const CHANNELS: usize>(row: &[Pixel], above: &[Pixel], out: &mut Deflater) {
    let mut written = 0;
    for first in (0..row.len()).step_by(STRIDE) {
        if windows::<{ STRIDE + 1 }>(row, above, first).is_some_and(|pair| repeats_above(pair) || is_flat(pair)) {
            continue;
        }
        for start in (first..row.len().min(first + STRIDE)).step_by(GROUP) {
            let residues = match windows(row, above, start) {
                // Opaque pixels are filtered sooner than they could be told to be flat.
                Some(pair) if CHANNELS == 4 && is_flat(pair) => continue,
                Some((part, over)) => residues::<CHANNELS>(part, over),
                None => residues_at_an_end::<CHANNELS>(row, above, start),
            };
            if residues == [[0; 4]; GROUP] {
                continue;
            }
            let mut uneven = (0..GROUP).fold(0u32, |all, i| all | if residues[i] == [0; 4] { 0 } else { 1 << i });
            while uneven != 0 {
                let i = uneven.trailing_zeros() as usize % GROUP;
                out.zeros((start + i - written) * CHANNELS);
                out.literals::<CHANNELS>(std::array::from_fn(|channel| residues[i][channel]));
                (written, uneven) = (start + i + 1, uneven & (uneven - 1));
            }
        }
    }
    out.zeros((row.len() - written) * CHANNELS);
}

/// Both rows from the pixel before `start`, if they have all of that.
#[inline(always)]
fn windows<'a, const N: usize>(
    row: &'a [Pixel],
    above: &'a [Pixel],
    start: usize,
) -> Option<(&'a [Pixel; N], &'a [Pixel; N])> {
    let from = start.checked_sub(1)?;
    row.get(from..)?.first_chunk().zip(above.get(from..)?.first_chunk())
}

/// The usual way to be [flat](is_flat), and the cheapest to tell.
#[inline(always)]
fn repeats_above<const N: usize>((row, above): (&[Pixel; N], &[Pixel; N])) -> bool {
    (1..N).fold(row[0] ^ above[0], |all, i| all | (row[i] ^ above[i])) == 0
}

/// Whether the filter leaves zero for every pixel after the first. It has no branches, and so compiles to vector code.
#[inline(always)]
fn is_flat<const N: usize>((row, above): (&[Pixel; N], &[Pixel; N])) -> bool {
    let change = |i: usize| {
        let (across, down) = (row[i] ^ row[i - 1], row[i] ^ above[i]);
        (down ^ row[i - 1] ^ above[i - 1]) | if down == 0 { 0 } else { across }
    };
    (1..N).fold(0, |all, i| all | change(i)) == 0
}

#[inline(always)]
fn residues<const CHANNELS: usize>(row: &Window, above: &Window) -> [[u8; 4]; GROUP] {
    let bytes = |pixel: Pixel| if CHANNELS == 3 { pixel.to_le_bytes() } else { unpremultiply(pixel) };
    let group = |of: &Window, from: usize| -> [[u8; 4]; GROUP] { std::array::from_fn(|i| bytes(of[from + i])) };
    let groups = [group(row, 1), group(row, 0), group(above, 1), group(above, 0)];
    let [own, left, up, corner] = groups.each_ref().map(|group| group.as_flattened());
    let mut residues = [[0; 4]; GROUP];
    for (i, residue) in residues.as_flattened_mut().iter_mut().enumerate() {
        *residue = own[i].wrapping_sub(paeth(left[i], up[i], corner[i]));
    }
    residues
}

/// Zero stands before a row, and is left beyond it.
#[inline(never)]
fn residues_at_an_end<const CHANNELS: usize>(row: &[Pixel], above: &[Pixel], start: usize) -> [[u8; 4]; GROUP] {
    let padded = |row: &[Pixel]| std::array::from_fn(|i| row.get((start + i).wrapping_sub(1)).copied().unwrap_or(0));
    let mut residues = residues::<CHANNELS>(&padded(row), &padded(above));
    residues[GROUP.min(row.len() - start)..].fill([0; 4]);
    residues
}

/// Whichever neighbour is nearest to left + up - corner, worked out within a byte.
#[inline(always)]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let (to_left, to_up) = (up.abs_diff(corner), left.abs_diff(corner));
    // With both on one side of the corner, it is the furthest.
    let to_corner = if (up >= corner) == (left >= corner) { u8::MAX } else { to_left.abs_diff(to_up) };
    let nearest = if to_left <= to_up { left } else { up };
    if to_left.min(to_up) <= to_corner { nearest } else { corner }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paeth_follows_the_standard_for_every_three_bytes() {
        for [left, up, corner, _] in (0..1u32 << 24).map(u32::to_le_bytes) {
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
            assert_eq!(paeth(left, up, corner), expected);
        }
    }
}
