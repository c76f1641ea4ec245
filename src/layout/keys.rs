//! Legends and colour bars on the canvas. They are placed before the axes, in each pass over the margins.

use super::margin::Claims;
use crate::geometry::Rect;
use crate::resolve::Plot;
use crate::text::Typesetter;

#[derive(Debug, Default)]
pub(crate) struct Keys {
    pub(super) claims: Claims,
}

impl Keys {
    pub(super) fn place(_plot: &Plot, _paper: Rect, _text: &Typesetter<'_>) -> Self {
        Self::default()
    }
}
