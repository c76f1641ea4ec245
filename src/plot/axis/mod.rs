//! Axes: what the figure says of them, and their ticks, labels and titles on the canvas.

pub(crate) mod layout;
pub(crate) mod pair;
pub(crate) mod resolve;
