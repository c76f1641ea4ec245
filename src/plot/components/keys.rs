//! Legends, colour bars and controls on the canvas. They are placed before the axes, in each pass over the margins.

use super::colorbar::layout::PlacedColorbar;
use super::controls::layout::PlacedControls;
use super::legend::layout::PlacedLegend;
use super::{colorbar, controls, legend};
use crate::base::geometry::{Insets, Rect};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::margin::Claims;

#[derive(Debug, Default)]
pub(crate) struct Keys {
    /// One for each of the plot's legends.
    pub legends: Vec<PlacedLegend>,
    /// One for each of its colour bars.
    pub colorbars: Vec<PlacedColorbar>,
    pub controls: PlacedControls,
    /// The paper that they were placed on, which the margins may since have moved a little.
    pub(crate) paper: Rect,
    pub(crate) claims: Claims,
}

impl Keys {
    pub(crate) fn place(plot: &Plot, paper: Rect, text: &Typesetter<'_>) -> Self {
        let mut claims = Claims::default();
        let legends = plot.legends.iter().map(|it| legend::layout::place(it, plot, paper, text, &mut claims)).collect();
        let colorbars =
            plot.colorbars.iter().map(|it| colorbar::layout::place(it, plot, paper, text, &mut claims)).collect();
        let controls = controls::layout::place(&plot.controls, paper, text, &mut claims);
        Self { legends, colorbars, controls, paper, claims }
    }

    /// The room that those which are anchored to the canvas take at its edges.
    pub(crate) fn reserved(&self) -> Insets {
        self.claims.reserved
    }

    /// How far the figure's title rises to make way for a colour bar.
    pub(crate) fn title_lift(&self) -> f64 {
        self.colorbars.last().map_or(0.0, |colorbar| colorbar.title_lift)
    }
}
