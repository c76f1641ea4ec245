//! What shapes are filled and outlined with.

use std::sync::Arc;

use super::Shape;
use crate::base::color::Color;
use crate::base::geometry::{Point, Size, Vec2};

#[derive(Debug, Clone)]
pub(crate) enum Paint {
    Solid(Color),
    Gradient(Arc<Gradient>),
    Pattern(Arc<Pattern>),
}

#[derive(Debug, Clone)]
pub(crate) struct Gradient {
    pub shape: GradientShape,
    /// Rising offsets from 0 to 1. The end colours go on beyond them.
    pub stops: Vec<(f64, Color)>,
}

/// In canvas coordinates.
#[derive(Debug, Clone, Copy)]
pub(crate) enum GradientShape {
    Linear { from: Point, to: Point },
    Radial { center: Point, radii: Vec2 },
}

/// A tile that repeats from `origin`. Its shapes are in the tile's coordinates, clipped to it, and of solid colours.
#[derive(Debug, Clone)]
pub(crate) struct Pattern {
    pub origin: Point,
    pub tile: Size,
    pub background: Color,
    pub shapes: Vec<Shape>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FillRule {
    NonZero,
    EvenOdd,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Stroke {
    pub color: Color,
    pub width: f64,
    /// Lengths of dashes and gaps in turn; empty for a solid line.
    pub dash: Vec<f64>,
    pub cap: Cap,
    pub join: Join,
    /// Whether it has all its ink where it is thinner than a pixel and slants. In a browser's SVG such a line is paler.
    pub keeps_ink: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Cap {
    Butt,
    Square,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Join {
    Miter { limit: f64 },
    Round,
}

impl Paint {
    pub(crate) fn is_visible(&self) -> bool {
        !matches!(self, Self::Solid(color) if color.is_invisible())
    }
}

impl From<Color> for Paint {
    fn from(color: Color) -> Self {
        Self::Solid(color)
    }
}

impl Gradient {
    pub(crate) fn color_at(&self, offset: f64) -> Color {
        // An offset that is not a number comes from a gradient of no length, which SVG paints in its last colour.
        let next = self.stops.partition_point(|(stop, _)| *stop <= offset || offset.is_nan());
        match (self.stops[..next].last(), self.stops.get(next)) {
            (Some(&(from, before)), Some(&(to, after))) => before.mix(after, (offset - from) / (to - from)),
            (Some(&(_, color)), None) | (None, Some(&(_, color))) => color,
            (None, None) => Color::TRANSPARENT,
        }
    }
}

impl Stroke {
    /// A solid line with SVG's default caps and joins.
    pub(crate) fn new(color: Color, width: f64) -> Self {
        Self { color, width, dash: Vec::new(), cap: Cap::Butt, join: Join::Miter { limit: 4.0 }, keeps_ink: false }
    }

    pub(crate) fn is_visible(&self) -> bool {
        self.width > 0.0 && !self.color.is_invisible()
    }
}
