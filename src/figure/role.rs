//! What a part of a chart is for, where fit, alt text and CSV need to know. Plotly has no such attribute, so only code
//! can give a role: no name in a figure's JSON does, and the exported JSON has none.

/// The role of a trace that shows no data of its own. Alt text, CSV and notes pass over it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TraceRole {
    /// It helps to draw a series, as a stem, a baseline or a sampled curve does, and takes that series' pattern.
    Decoration,
    /// It explains something other than a series in the legend, such as a width, and takes no pattern.
    Key,
}

/// The role of a shape or an annotation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OverlayRole {
    /// A line across an axis's domain, which fit breaks where it would strike through text. Or a label, which fit moves
    /// along its line or round the point of its arrow.
    Guide,
    /// Part of the key to the sizes of bubbles, which fit stacks, and shrinks with them. Its shapes are circles sized in
    /// pixels, from the smallest. Its annotations are their labels in that order, and then its title.
    SizeKey,
    /// The name of a line, at its last point. Fit wraps it, and moves it up or down clear of the others.
    LineEnd,
}
