//! The limits that keep a wrong or hostile input from taking all time or memory. `docs/limits.md` lists them.

/// The longest side of a canvas, in CSS pixels.
pub(crate) const CANVAS_SIDE: f64 = 20_000.0;
