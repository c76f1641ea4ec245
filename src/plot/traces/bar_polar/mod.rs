//! bar_polar

pub(crate) mod resolve;
