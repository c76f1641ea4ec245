//! The markers of points.

pub(crate) mod draw;
pub(crate) mod resolve;
