//! An axis's range, laid along the canvas.

use std::ops::Range;
use std::sync::Arc;

use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};

use super::sequence::TickSequence;
use crate::base::geometry::{Point, Rect};
use crate::figure::{AxisId, Calendar, Dimension};
use crate::plot::axis::resolve::{Axis, AxisKind, Breaks};

/// Zero on a log axis is drawn this many lengths of the axis below its middle, so that a line towards it is vertical.
const LOG_ZERO_DEPTH: f64 = 10.0;

/// Pads shrink so as to leave an axis this many pixels.
const LEAST_PADDED_LENGTH: f64 = 2.0;

#[derive(Debug, Clone)]
pub(crate) struct Scale {
    pub id: AxisId,
    /// The canvas position of its left or top end.
    pub offset: f64,
    pub length: f64,
    /// The linear values at its left or bottom end and at the other. They differ.
    pub range: [f64; 2],
    pub kind: AxisKind,
    pub calendar: Calendar,
    pub dimension: Dimension,
    /// In fractions of the paper, after keeping an aspect ratio.
    pub domain: [f64; 2],
    /// The step and the origin of its ticks, where those depend on more than the axis knows.
    pub tick_steps: Option<(f64, f64)>,
    /// The pixels that it leaves free inside its domain.
    pad: [f64; 2],
    breaks: Option<Arc<Breaks>>,
}

impl Scale {
    pub(crate) fn new(axis: &Axis, range: [f64; 2], offset: f64, length: f64) -> Self {
        let (dimension, domain) = (axis.id.dimension, axis.place.domain);
        Self {
            id: axis.id,
            offset,
            length,
            range,
            kind: axis.kind,
            calendar: axis.calendar,
            dimension,
            domain,
            tick_steps: None,
            pad: axis.place.pad,
            breaks: axis.breaks.clone(),
        }
    }

    /// The same range over a domain of `paper`.
    pub(super) fn over(&self, domain: [f64; 2], paper: Rect) -> Self {
        let (offset, whole) = match self.dimension {
            Dimension::X => (paper.x0 + domain[0] * paper.width(), paper.width()),
            Dimension::Y => (paper.y0 + (1.0 - domain[1]) * paper.height(), paper.height()),
        };
        let length = whole * (domain[1] - domain[0]);
        let (asked, room) = (self.pad[0] + self.pad[1], (length - LEAST_PADDED_LENGTH).max(0.0));
        let [before, after] = self.pad.map(|pad| if asked > room { pad / asked * room } else { pad });
        Self { offset: offset + before, length: length - before - after, domain, ..self.clone() }
    }

    /// The canvas position of a coordinate; NaN for none, and for one at or below zero on a log axis.
    #[inline]
    pub(crate) fn pixel(&self, coordinate: f64) -> f64 {
        self.linear_pixel(self.kind.to_linear(coordinate))
    }

    /// [`Self::pixel`] without its branches and its division, if this is neither a log axis nor one with breaks.
    pub(crate) fn even_pixels(&self) -> Option<impl Fn(f64) -> f64 + Copy + use<>> {
        let ([from, to], start) = (self.range, self.fraction_pixel(0.0));
        let slope = (self.fraction_pixel(1.0) - start) / (to - from);
        let is_even = self.kind != AxisKind::Log && self.breaks().is_none() && slope.is_normal();
        is_even.then_some(move |coordinate| start + (coordinate - from) * slope)
    }

    /// The linear value of a coordinate. One at or below zero on a log axis lies far beyond its low end.
    #[inline]
    pub(crate) fn linear_clipped(&self, coordinate: f64) -> f64 {
        if self.kind == AxisKind::Log && coordinate <= 0.0 {
            return self.range[0].midpoint(self.range[1]) - LOG_ZERO_DEPTH * self.span();
        }
        self.kind.to_linear(coordinate)
    }

    pub(crate) fn pixel_clipped(&self, coordinate: f64) -> f64 {
        self.linear_pixel(self.linear_clipped(coordinate))
    }

    #[inline]
    pub(crate) fn linear_pixel(&self, linear: f64) -> f64 {
        self.fraction_pixel(self.fraction(linear))
    }

    /// The canvas position of a share of its length, from its left or bottom end.
    #[inline]
    pub(crate) fn fraction_pixel(&self, fraction: f64) -> f64 {
        self.offset + self.length * if self.dimension == Dimension::X { fraction } else { 1.0 - fraction }
    }

    #[inline]
    pub(crate) fn fraction(&self, linear: f64) -> f64 {
        let (linear, [from, to]) = match self.breaks() {
            Some(breaks) => (breaks.spread_time(linear), breaks.open_range(self.range)),
            None => (linear, self.range),
        };
        (linear - from) / (to - from)
    }

    /// The linear value at a share of its length, from its left or bottom end.
    pub(super) fn linear_of(&self, fraction: f64) -> f64 {
        let Some(breaks) = self.breaks() else { return self.within_range(fraction) };
        let [from, to] = breaks.open_range(self.range);
        breaks.moment(from + fraction * (to - from))
    }

    /// The linear value at a share of its range, breaks included.
    pub(super) fn within_range(&self, share: f64) -> f64 {
        self.range[0] + share * (self.range[1] - self.range[0])
    }

    /// Breaks that would leave nothing of the range are ignored.
    #[inline]
    pub(super) fn breaks(&self) -> Option<&Breaks> {
        self.breaks.as_deref().filter(|breaks| breaks.open_time(self.range[0]) != breaks.open_time(self.range[1]))
    }

    /// The canvas position of its right or bottom end.
    pub(crate) fn end(&self) -> f64 {
        self.offset + self.length
    }

    /// The size of its range.
    pub(super) fn span(&self) -> f64 {
        (self.range[1] - self.range[0]).abs()
    }

    pub(crate) fn is_reversed(&self) -> bool {
        self.range[1] < self.range[0]
    }

    /// The point at canvas positions along it and across it.
    pub(super) fn point(&self, along: f64, across: f64) -> Point {
        if self.dimension == Dimension::X { Point::new(along, across) } else { Point::new(across, along) }
    }
}

/// Over linear values. One that is too far away for an `i32` saturates.
impl Ranged for Scale {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        (f64::from(start) + self.fraction(*value) * (f64::from(end) - f64::from(start))).round() as i32
    }

    /// Plotly's round values, and no more than one to a pixel.
    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let most = (hint.max_num_points() as f64).min(self.length);
        if most < 1.0 { Vec::new() } else { TickSequence::round(self, self.span() / most, self.range).within(self) }
    }

    fn range(&self) -> Range<f64> {
        self.range[0]..self.range[1]
    }
}
