//! Polar subplots.

pub(crate) mod draw;
pub(crate) mod resolve;
