//! Pixels in memory, and blending onto them.

use std::ops::Range;

use super::shader::Shader;
use crate::base::color::Color;
use crate::base::geometry::Rect;

/// Premultiplied RGBA, with red in the lowest byte.
pub(crate) type Pixel = u32;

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
    pub pixels: Vec<Pixel>,
}

impl Surface {
    /// Moves it to `area` and clears it, keeping its memory.
    pub(super) fn reset(&mut self, area: Area, pixel: Pixel) {
        self.area = area;
        self.pixels.clear();
        self.pixels.resize(area.width() * area.height(), pixel);
    }

    #[inline]
    fn place(&self, y: i32, columns: Range<i32>) -> Range<usize> {
        let Area { x0, y0, x1, y1 } = self.area;
        if y < y0 || y >= y1 || columns.start < x0 || columns.end > x1 || columns.start >= columns.end {
            return 0..0;
        }
        let start = (y - y0) as usize * (x1 - x0) as usize + (columns.start - x0) as usize;
        start..start + (columns.end - columns.start) as usize
    }

    /// Part of a row; empty unless it is all on the surface.
    #[inline]
    pub(super) fn row(&self, y: i32, columns: Range<i32>) -> &[Pixel] {
        &self.pixels[self.place(y, columns)]
    }

    #[inline]
    pub(super) fn row_mut(&mut self, y: i32, columns: Range<i32>) -> &mut [Pixel] {
        let place = self.place(y, columns);
        &mut self.pixels[place]
    }

    /// Lays one pixel over part of a row.
    #[inline(always)]
    pub(super) fn cover(&mut self, y: i32, columns: Range<i32>, top: Pixel) {
        match self.row_mut(y, columns) {
            // Most spans are one pixel of a smoothed edge.
            [below] => *below = over(top, *below),
            row if top >> 24 == 255 => row.fill(top),
            row => row.iter_mut().for_each(|below| *below = over(top, *below)),
        }
    }

    /// Repeats the block of this size at its top left corner over all the rest.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fading_rounds_to_the_nearest() {
        for (channel, level) in (0..=255u8).flat_map(|channel| (0..=255u8).map(move |level| (channel, level))) {
            let exact = (f64::from(channel) * f64::from(level) / 255.0).round() as u8;
            assert_eq!(fade(u32::from_le_bytes([channel; 4]), level).to_le_bytes(), [exact; 4]);
        }
    }
}
