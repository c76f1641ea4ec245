//! histogram

pub(crate) mod resolve;
