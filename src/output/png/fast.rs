//! Filters a chart's rows for PNG in one pass that skips what is flat.
//!
//! The Paeth filter leaves zero wherever a pixel and its left neighbour repeat the row above, or it and the one above
//! repeat the column to the left. That is nearly all of a chart, and can be seen by comparing whole pixels.

use super::deflate::Deflater;
use crate::output::Pixels;
use crate::output::raster::{Pixel, unpremultiply};

const PAETH_FILTER: u8 = 4;
/// Pixels compared at once: a few vector registers.
const STRIDE: usize = 16;

/// The zlib stream of the image: RGB if it is opaque, else RGBA.
pub(super) fn compress(pixels: Pixels<'_>) -> Vec<u8> {
    if pixels.is_opaque { compress_rows::<3>(pixels) } else { compress_rows::<4>(pixels) }
}

fn compress_rows<const CHANNELS: usize>(pixels: Pixels<'_>) -> Vec<u8> {
    let mut out = Deflater::new();
    let blank = vec![0; pixels.width as usize];
    let mut above = blank.as_slice();
    for row in pixels.rows() {
        out.byte(PAETH_FILTER);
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
    let (mut left, mut corner) = (0, 0);
    for (part, over) in row.chunks(STRIDE).zip(above.chunks(STRIDE)) {
        if let (Ok(part), Ok(over)) = (<&[Pixel; STRIDE]>::try_from(part), <&[Pixel; STRIDE]>::try_from(over)) {
            let differs =
                |a: &[Pixel; STRIDE], b: &[Pixel; STRIDE]| (0..STRIDE).fold(0, |all, i| all | (a[i] ^ b[i])) != 0;
            let repeats_above = left == corner && !differs(part, over);
            if repeats_above || !(differs(part, &[left; STRIDE]) || differs(over, &[corner; STRIDE])) {
                out.zeros(STRIDE * CHANNELS);
                (left, corner) = (part[STRIDE - 1], over[STRIDE - 1]);
                continue;
            }
        }
        for (&pixel, &up) in part.iter().zip(over) {
            if (left == corner && pixel == up) || (up == corner && pixel == left) {
                out.zeros(CHANNELS);
            } else {
                let bytes = |pixel: Pixel| if CHANNELS == 3 { pixel.to_le_bytes() } else { unpremultiply(pixel) };
                let (pixel, left, up, corner) = (bytes(pixel), bytes(left), bytes(up), bytes(corner));
                for i in 0..CHANNELS {
                    out.byte(pixel[i].wrapping_sub(paeth(left[i], up[i], corner[i])));
                }
            }
            (left, corner) = (pixel, up);
        }
    }
}

/// Whichever neighbour is nearest to left + up - corner.
#[inline(always)]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let (across, down) = (i16::from(up) - i16::from(corner), i16::from(left) - i16::from(corner));
    let (to_left, to_up, to_corner) = (across.abs(), down.abs(), (across + down).abs());
    let (nearest, distance) = if to_left <= to_up { (left, to_left) } else { (up, to_up) };
    if distance <= to_corner { nearest } else { corner }
}
