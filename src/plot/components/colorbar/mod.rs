//! Colour bars: the keys to colour scales.

pub(crate) mod draw;
pub(crate) mod layout;
pub(crate) mod resolve;
