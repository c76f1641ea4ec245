//! The kinds of subplot.

pub(crate) mod cartesian;
pub(crate) mod geo;
pub(crate) mod polar;
