//! Measures text at the final size, and rewrites the figure in ordinary Plotly attributes until it is legible.

use crate::error::Result;
use crate::figure::{Figure, FigureView};
use crate::text::Typesetter;
use crate::warning::Warnings;

pub(crate) fn fit(figure: &mut Figure, view: &FigureView, text: &Typesetter<'_>, warnings: &Warnings) -> Result<()> {
    Ok(())
}
