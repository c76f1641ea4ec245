//! What treemaps and icicles share: labelled rectangles, and the path bar.

pub(crate) mod draw;
pub(crate) mod resolve;
#[cfg(test)]
pub(crate) mod tests;
