//! Shapes, annotations and images, which lie over or under the plot.

pub(crate) mod draw;
pub(crate) mod resolve;
