//! Plotly's colours for a value that has risen, and for one that has fallen.

use crate::base::color::Color;

pub(crate) const RISING: Color = Color::hex(0x3d9970);
pub(crate) const FALLING: Color = Color::hex(0xff4136);
