//! What one render keeps between fit's trials, each of which resolves the figure again: all that follows from the data.

use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;
use std::panic::Location;

use super::axis::resolve::KnownAxes;
use crate::base::warning::Warning;

/// They hold while a figure's data does. Its layout and the style of its traces may change.
#[derive(Default)]
pub(crate) struct Calculations {
    pub(super) axes: RefCell<KnownAxes>,
    /// By the trace's place in the figure, and the place in the code that asked.
    pub(super) results: RefCell<HashMap<(usize, &'static Location<'static>), Calculated>>,
}

pub(super) struct Calculated {
    pub value: Box<dyn Any>,
    pub warnings: Vec<Warning>,
}
