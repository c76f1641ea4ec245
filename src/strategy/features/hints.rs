//! What a strategy tells its guides, where its figure would mislead them.

use std::cell::{Cell, RefCell};
use std::fmt;

use super::targets::Targets;
use crate::figure::{Datum, Dimension, Figure, Orientation, Trace};

/// A place in a spec, once it is read.
#[derive(Debug, Clone, Copy)]
pub(in crate::strategy) struct Spot {
    pub place: f64,
    /// What it is called. It differs from the place in an hour that the clocks repeat.
    pub called: f64,
}

type Reader = Box<dyn Fn(&Datum) -> Option<Spot>>;

#[derive(Default)]
pub(in crate::strategy) struct Hints {
    has_guides: Cell<bool>,
    /// For x and y, whether the lower and the upper end are as the spec has them.
    pinned: Cell<[[bool; 2]; 2]>,
    /// The direction of the value axis, where the traces would suggest the other.
    values: Cell<Option<Dimension>>,
    readers: RefCell<[Option<Reader>; 2]>,
    /// One for each panel.
    targets: RefCell<Vec<Targets>>,
}

impl Hints {
    pub(super) fn expect_guides(&self) {
        self.has_guides.set(true);
    }

    pub(in crate::strategy) fn set_values(&self, dimension: Dimension) {
        self.values.set(Some(dimension));
    }

    /// The direction of the value axis of `figure`.
    pub(super) fn values(&self, figure: &Figure) -> Dimension {
        let lies = |trace: &Trace| trace.cartesian().and_then(|at| at.orientation) == Some(Orientation::Horizontal);
        self.values.get().unwrap_or(if figure.data.iter().any(lies) { Dimension::X } else { Dimension::Y })
    }

    /// Keeps guides from moving these `ends` of the axes: the lower, the upper or both.
    pub(in crate::strategy) fn pin(&self, dimension: Dimension, ends: [bool; 2]) {
        let mut pinned = self.pinned.get();
        pinned[dimension as usize].iter_mut().zip(ends).for_each(|(end, is_pinned)| *end |= is_pinned);
        self.pinned.set(pinned);
    }

    pub(super) fn pinned(&self, dimension: Dimension) -> [bool; 2] {
        self.pinned.get()[dimension as usize]
    }

    /// For an axis whose own numbers or dates are not those that a spec writes.
    pub(in crate::strategy) fn read_with(
        &self,
        dimension: Dimension,
        reader: impl Fn(&Datum) -> Option<Spot> + 'static,
    ) {
        self.readers.borrow_mut()[dimension as usize] = Some(Box::new(reader));
    }

    /// `usual` is the place as it is written.
    pub(super) fn read(&self, dimension: Dimension, given: &Datum, usual: Option<f64>) -> Option<Spot> {
        match &self.readers.borrow()[dimension as usize] {
            Some(reader) => reader(given),
            None => usual.map(Spot::from),
        }
    }

    /// Has notes find these in `figure`, and not the points of its traces.
    pub(in crate::strategy) fn point_at(&self, figure: &Figure, targets: impl FnOnce() -> Targets) {
        if self.has_guides.get() && !figure.data.is_empty() {
            self.targets.borrow_mut().push(targets());
        }
    }

    pub(super) fn take_targets(&self) -> Vec<Targets> {
        self.targets.take()
    }
}

impl From<f64> for Spot {
    fn from(place: f64) -> Self {
        Self { place, called: place }
    }
}

impl fmt::Debug for Hints {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Hints").field("pinned", &self.pinned).finish_non_exhaustive()
    }
}
