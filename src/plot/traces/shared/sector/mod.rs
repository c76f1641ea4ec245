//! What pies and sunbursts share.

pub(crate) mod draw;
pub(crate) mod resolve;
