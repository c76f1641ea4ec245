//! Subplots with a horizontal and a vertical axis.

pub(crate) mod draw;
