//! The limits that keep a wrong or hostile input from taking all time or memory. `docs/limits.md` lists them.

/// The longest side of a canvas, in CSS pixels.
pub(crate) const CANVAS_SIDE: f64 = 20_000.0;

/// How often a figure is laid out while its margins settle.
pub(crate) const MARGIN_PASSES: usize = 24;

/// The points that one stack of scatter traces adds where only some of its traces have one.
pub(crate) const STACK_FILLERS: usize = 5_000_000;

/// The slices of one pie, or the sectors of one sunburst.
pub(crate) const SECTORS: usize = 50_000;

/// The rings of a sunburst that are drawn. By then a ring is narrower than a pixel.
pub(crate) const SUNBURST_RINGS: usize = 256;
