//! Contours over a grid of values. Nothing here knows an axis: a place on the grid is a fractional column and row.

pub(crate) mod draw;
pub(crate) mod isolines;
mod labels;
pub(crate) mod resolve;
mod track;
