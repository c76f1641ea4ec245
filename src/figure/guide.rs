//! How a figure marks its guides, which fit may move or break without changing what they say.

/// The `name` of a line across a plot, of its label or a band's, and of a note whose text may stand on any side.
pub(crate) const NAME: &str = "guide";
