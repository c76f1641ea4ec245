//! Canvas sizes, in pixels or in the units of print.

use std::str::FromStr;

use crate::base::error::{Error, Result};
use crate::base::limits::CANVAS_SIDE;

/// CSS's definition of a pixel, which SVG and PDF output share.
pub(super) const PIXELS_PER_INCH: f64 = 96.0;

/// Plotly draws on no smaller canvas.
const LEAST_SIDE: f64 = 10.0;

const UNITS_PER_INCH: [(&str, f64); 5] =
    [("px", PIXELS_PER_INCH), ("mm", 25.4), ("cm", 2.54), ("in", 1.0), ("pt", 72.0)];

/// The size of a canvas. It parses from `700x500`, `120x80mm`, `6x4in` or `432x288pt`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CanvasSize {
    width: f64,
    height: f64,
}

impl CanvasSize {
    /// A size in pixels, of which 96 make an inch.
    ///
    /// # Errors
    /// When a side is under 10 or over 20,000 pixels.
    pub fn new(width: f64, height: f64) -> Result<Self> {
        if [width, height].iter().all(|side| (LEAST_SIDE..=CANVAS_SIDE).contains(side)) {
            return Ok(Self { width, height });
        }
        Err(Error::limit(format!("a canvas of {width:.0} × {height:.0} px can't be drawn"))
            .with_help(format!("each side must be from {LEAST_SIDE} to {CANVAS_SIDE} px")))
    }

    /// The width in pixels.
    pub fn width(self) -> f64 {
        self.width
    }

    /// The height in pixels.
    pub fn height(self) -> f64 {
        self.height
    }
}

impl FromStr for CanvasSize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (width, height) = sides(&text.trim().to_lowercase()).ok_or_else(|| {
            Error::invalid(format!("`{text}` is not a size"))
                .with_help("write WIDTHxHEIGHT in pixels, such as 700x500, or with mm, cm, in or pt, such as 120x80mm")
        })?;
        Self::new(width, height)
    }
}

fn sides(text: &str) -> Option<(f64, f64)> {
    let with_unit = UNITS_PER_INCH.iter().find(|(unit, _)| text.ends_with(unit));
    let (unit, per_inch) = with_unit.copied().unwrap_or(UNITS_PER_INCH[0]);
    let numbers = text.replace(unit, "");
    let (width, height) = numbers.split_once(['x', '×'])?;
    let pixels = |side: &str| side.trim().parse::<f64>().ok().map(|length| length * PIXELS_PER_INCH / per_inch);
    pixels(width).zip(pixels(height))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_pixels_and_the_units_of_print() {
        let size = |text: &str| text.parse::<CanvasSize>().map(|size| (size.width().round(), size.height().round()));
        assert_eq!(size("700x500"), Ok((700.0, 500.0)));
        assert_eq!(size("700px X 500px"), Ok((700.0, 500.0)));
        assert_eq!(size("127x254mm"), Ok((480.0, 960.0)));
        assert_eq!(size("6in×4in"), Ok((576.0, 384.0)));
        assert_eq!(size("432x288pt"), Ok((576.0, 384.0)));
        for wrong in ["700", "0x500", "-1x5", "nanxinf", "1e9x10", "6inx80mm"] {
            assert!(size(wrong).is_err(), "{wrong}");
        }
    }
}
