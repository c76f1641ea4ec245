//! The figure's title and subtitle.

pub(crate) mod draw;
pub(crate) mod resolve;
