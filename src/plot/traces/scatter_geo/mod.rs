//! scatter_geo

pub(crate) mod resolve;
