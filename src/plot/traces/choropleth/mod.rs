//! choropleth

pub(crate) mod resolve;
