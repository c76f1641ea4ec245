//! Cartesian axes: their kinds, their categories, and the room that marks need on them.
//!
//! A *coordinate* is a value as a number: itself on a linear or log axis, milliseconds since 1970 on a date axis,
//! an index on a category axis. NaN stands for no value.

use std::borrow::Cow;
use std::ops::{Index, IndexMut};

use super::Context;
use crate::error::Result;
use crate::figure::{self, AxisId, Cartesian, Data, Datum, Dimension};

#[derive(Debug, Default)]
pub(crate) struct Axes {}

#[derive(Debug)]
pub(crate) struct Axis {
    pub id: AxisId,
    pub kind: AxisKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum AxisKind {
    Linear,
    Log,
    Date,
    Category,
    MultiCategory,
}

/// The subplot that a trace lies in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct AxisPair {
    pub x: AxisId,
    pub y: AxisId,
}

/// The room that a mark needs around its coordinate when the range is automatic.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Room {
    /// Pixels towards lower and towards higher coordinates.
    pub pixels: (f64, f64),
    /// Whether Plotly's 5% of the axis is added, so that the mark clears the frame.
    pub padded: bool,
    /// Whether the range reaches zero, and stops there without padding.
    pub to_zero: bool,
}

impl Axes {
    /// Every axis that the traces or the layout mention, with its kind and its categories.
    pub(super) fn new(traces: &[Cow<'_, figure::Trace>], context: &Context<'_>) -> Result<Self> {
        Ok(Self {})
    }

    pub(crate) fn get(&self, id: AxisId) -> Option<&Axis> {
        todo!()
    }
}

impl Axis {
    /// The coordinates of a trace's values. New categories join the axis.
    pub(crate) fn coordinates(&mut self, data: &Data) -> Vec<f64> {
        todo!()
    }

    /// `count` coordinates of a trace: its `x` or `y`, or else steps from `x0` by `dx`; moved to their periods.
    pub(crate) fn trace_coordinates(&mut self, at: &Cartesian, count: usize) -> Vec<f64> {
        todo!()
    }

    /// The coordinate of one of a trace's values. A new category joins the axis.
    pub(crate) fn coordinate(&mut self, datum: &Datum) -> f64 {
        todo!()
    }

    /// Makes an automatic range take in a mark.
    pub(crate) fn include(&mut self, coordinate: f64, room: Room) {
        todo!()
    }

    /// A coordinate in full, as the text on a mark shows it.
    pub(crate) fn describe(&self, coordinate: f64) -> String {
        todo!()
    }
}

impl AxisPair {
    pub(crate) fn of(at: &Cartesian) -> Self {
        Self { x: at.axis(Dimension::X), y: at.axis(Dimension::Y) }
    }

    pub(crate) fn along(self, dimension: Dimension) -> AxisId {
        match dimension {
            Dimension::X => self.x,
            Dimension::Y => self.y,
        }
    }
}

/// For the axes of the figure's traces, which always exist.
impl Index<AxisId> for Axes {
    type Output = Axis;

    fn index(&self, id: AxisId) -> &Axis {
        todo!()
    }
}

impl IndexMut<AxisId> for Axes {
    fn index_mut(&mut self, id: AxisId) -> &mut Axis {
        todo!()
    }
}
