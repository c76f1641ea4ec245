//! Labels beside points.

pub(crate) mod draw;
pub(crate) mod resolve;
