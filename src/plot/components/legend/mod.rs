//! Legends.

pub(crate) mod draw;
pub(crate) mod layout;
pub(crate) mod resolve;
