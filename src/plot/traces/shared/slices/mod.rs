//! What pies and funnel areas share: slices made of rows, and a title of their own.

pub(crate) mod resolve;
pub(crate) mod title;
