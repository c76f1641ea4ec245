//! What a strategy tells its guides and notes, where its figure would mislead them.

use std::fmt;

use super::Entry;
use super::style::Numbers;
use crate::figure::{Datum, Dimension};

/// Gives a place on an axis, and the number or time that a label writes for it.
type Reader = Box<dyn Fn(&Datum) -> Option<(f64, f64)>>;

#[derive(Default)]
pub(super) struct Hints {
    pub has_guides: bool,
    /// For x and y, whether the lower and the upper end are as the spec has them.
    pub pinned: [[bool; 2]; 2],
    /// The direction of the value axis, where the traces would suggest the other.
    pub values: Option<Dimension>,
    pub readers: [Option<Reader>; 2],
    /// One for each panel.
    pub targets: Vec<Targets>,
}

/// All that notes can point at in one panel. See [`Plot::point_at`](super::Plot::point_at).
#[derive(Debug)]
pub struct Targets {
    pub(super) along: Dimension,
    pub(super) numbers: Numbers,
    /// The labels of the series, as plain text.
    pub(super) series: Vec<String>,
    pub(super) all: Vec<Target>,
}

/// Something that a note can point at. A place is a number, a date's milliseconds, or a category's index.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Target {
    /// The index of its series.
    pub series: Option<usize>,
    /// The place of its category's name.
    pub row: Option<f64>,
    /// What it covers of the axis that it lies along.
    pub span: Option<[f64; 2]>,
    /// Where a note's dot goes: across that axis, and along it.
    pub at: (f64, f64),
    /// What `first` and `last` go by.
    pub order: f64,
    /// What `min` and `max` go by, and what `{value}` stands for.
    pub value: f64,
    /// What is written for the value, if that is not its number.
    pub words: Option<String>,
    /// The notes that may find it.
    pub scope: TargetScope,
}

/// The notes that may find a [`Target`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TargetScope {
    /// All of them.
    #[default]
    Any,
    /// Those that name its series: it is one part of a stack.
    Series,
    /// Those that ask for the largest or the smallest value.
    Extremes,
}

impl Targets {
    /// Targets that lie `along` an axis of numbers or dates, with any categories across it. `numbers` writes their values.
    pub fn new(along: Dimension, numbers: Numbers, series: &[Entry], all: Vec<Target>) -> Self {
        Self { along, numbers, series: series.iter().map(|entry| entry.label.clone()).collect(), all }
    }

    pub(super) fn have_spans(&self) -> bool {
        self.all.iter().any(|target| target.span.is_some())
    }
}

impl fmt::Debug for Hints {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Hints").field("pinned", &self.pinned).finish_non_exhaustive()
    }
}
