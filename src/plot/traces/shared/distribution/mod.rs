//! What boxes and violins share.

pub(crate) mod draw;
pub(crate) mod resolve;
