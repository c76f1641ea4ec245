//! Compares two pictures pixel by pixel.

use std::fmt;
use std::io::Cursor;
use std::ops::RangeInclusive;

use png::{ColorType, Transformations};

use crate::graphics::output::MOST_PIXELS;

/// How far a chart may be from its baseline. The default is not at all.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tolerance {
    channel: u8,
    pixels: usize,
}

impl Tolerance {
    /// A pixel differs only if a channel is off by more than this, out of 255.
    #[must_use]
    pub fn channel(self, channel: u8) -> Self {
        Self { channel, ..self }
    }

    /// This many pixels may differ.
    #[must_use]
    pub fn pixels(self, pixels: usize) -> Self {
        Self { pixels, ..self }
    }
}

/// How many pixels differ, and where.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The count of pixels that differ.
    pub pixels: usize,
    /// The count of all pixels.
    pub total: usize,
    /// The columns in which they lie, from the left.
    pub x: RangeInclusive<u32>,
    /// The rows in which they lie, from the top.
    pub y: RangeInclusive<u32>,
    /// The most by which a channel is off, out of 255.
    pub largest: u8,
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pixels, total, x, y, largest } = self;
        let (differ, percent) =
            (if *pixels == 1 { "differs" } else { "differ" }, *pixels as f64 / *total as f64 * 100.0);
        let percent = if percent < 0.01 { "under 0.01".to_owned() } else { format!("{percent:.2}") };
        write!(out, "{pixels} of {total} pixels {differ} ({percent}%), by up to {largest} of 255, ")?;
        write!(out, "within x {} to {} and y {} to {}", x.start(), x.end(), y.start(), y.end())
    }
}

pub(super) struct Picture {
    pub size: (u32, u32),
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    /// Any kind of PNG, so that a baseline may have been through an optimiser.
    pub(super) fn decode(file: &[u8]) -> Option<Self> {
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(Transformations::ALPHA | Transformations::STRIP_16);
        let mut reader = decoder.read_info().ok()?;
        let size = Some(reader.info().size()).filter(|&(x, y)| f64::from(x) * f64::from(y) <= MOST_PIXELS)?;
        let mut samples = vec![0; reader.output_buffer_size()?];
        let pixels = match reader.next_frame(&mut samples).ok()?.color_type {
            ColorType::Rgba => samples.as_chunks().0.to_vec(),
            ColorType::GrayscaleAlpha => samples.as_chunks().0.iter().map(|&[grey, a]| [grey, grey, grey, a]).collect(),
            _ => return None,
        };
        Some(Self { size, pixels })
    }

    /// `None` when they are the same within the tolerance. They have one size.
    pub(super) fn difference(&self, other: &Self, tolerance: Tolerance) -> Option<Difference> {
        let width = self.size.0 as usize;
        let found = self.gaps(other, tolerance).enumerate().filter_map(|(index, gap)| {
            let (x, y) = ((index % width) as u32, (index / width) as u32);
            Some(Difference { pixels: 1, total: self.pixels.len(), x: x..=x, y: y..=y, largest: gap? })
        });
        let all = found.reduce(|all, next| Difference {
            pixels: all.pixels + 1,
            x: *all.x.start().min(next.x.start())..=*all.x.end().max(next.x.end()),
            y: *all.y.start()..=*next.y.end(),
            largest: all.largest.max(next.largest),
            ..all
        });
        all.filter(|all| all.pixels > tolerance.pixels)
    }

    /// For each pixel, how far off it is, if that is beyond the tolerance.
    pub(super) fn gaps(&self, other: &Self, tolerance: Tolerance) -> impl Iterator<Item = Option<u8>> {
        self.pixels.iter().zip(&other.pixels).map(move |(a, b)| {
            // What is wholly transparent has no colour.
            let is_same = a == b || (a[3], b[3]) == (0, 0);
            let gap = if is_same { 0 } else { a.iter().zip(b).fold(0, |most, (a, b)| a.abs_diff(*b).max(most)) };
            (gap > tolerance.channel).then_some(gap)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_bounds_what_is_beyond_the_tolerance() {
        let grey = |levels: [u8; 6]| Picture { size: (3, 2), pixels: levels.map(|it| [it, it, it, 255]).to_vec() };
        let (plain, spotted, exact) = (grey([9; 6]), grey([9, 9, 10, 9, 0, 9]), Tolerance::default());
        let found = plain.difference(&spotted, exact).unwrap();
        assert_eq!(found.to_string(), "2 of 6 pixels differ (33.33%), by up to 9 of 255, within x 1 to 2 and y 0 to 1");
        assert_eq!(plain.difference(&spotted, exact.channel(1)).map(|it| (it.pixels, it.x)), Some((1, 1..=1)));
        assert_eq!(plain.difference(&spotted, exact.channel(1).pixels(1)), None);
        assert_eq!(plain.difference(&plain, exact), None);
    }
}
