//! The parts of a figure that are neither traces nor subplots. They know no trace by name.

pub(crate) mod anchor;
pub(crate) mod colorbar;
pub(crate) mod controls;
pub(crate) mod keys;
pub(crate) mod legend;
pub(crate) mod overlay;
pub(crate) mod range_slider;
pub(crate) mod title;
