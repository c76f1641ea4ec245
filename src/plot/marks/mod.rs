//! What traces and legends both draw with: colour scales, markers, lines, patterns and labels.

pub(crate) mod bins;
pub(crate) mod color_scale;
pub(crate) mod error_bars;
pub(crate) mod levels;
pub(crate) mod line;
pub(crate) mod marker;
pub(crate) mod named_scales;
pub(crate) mod pattern;
pub(crate) mod point_label;
pub(crate) mod position;
pub(crate) mod selection;
pub(crate) mod text_template;
pub(crate) mod uniform_text;
