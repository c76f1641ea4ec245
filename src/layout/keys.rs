//! Legends and colour bars on the canvas. They are placed before the axes, in each pass over the margins.

use super::colorbar::{self, PlacedColorbar};
use super::legend::{self, PlacedLegend};
use super::margin::Claims;
use super::{Page, Part};
use crate::geometry::{Insets, Point, Rect, Size};
use crate::resolve::Plot;
use crate::resolve::anchor::Anchor;
use crate::text::Typesetter;

#[derive(Debug, Default)]
pub(crate) struct Keys {
    /// One for each of the plot's legends.
    pub legends: Vec<PlacedLegend>,
    /// One for each of its colour bars.
    pub colorbars: Vec<PlacedColorbar>,
    /// The paper that they were placed on, which the margins may since have moved a little.
    pub(super) paper: Rect,
    pub(super) claims: Claims,
}

impl Keys {
    pub(super) fn place(plot: &Plot, paper: Rect, text: &Typesetter<'_>) -> Self {
        let mut claims = Claims::default();
        let legends = plot.legends.iter().map(|it| legend::place(it, plot, paper, text, &mut claims)).collect();
        let colorbars = plot.colorbars.iter().map(|it| colorbar::place(it, plot, paper, text, &mut claims)).collect();
        Self { legends, colorbars, paper, claims }
    }

    /// The room that those which are anchored to the canvas take at its edges.
    pub(crate) fn reserved(&self) -> Insets {
        self.claims.reserved
    }

    /// How far the figure's title rises to make way for a colour bar.
    pub(super) fn title_lift(&self) -> f64 {
        self.colorbars.last().map_or(0.0, |colorbar| colorbar.title_lift)
    }
}

pub(super) fn draw(page: &Page<'_>) {
    for (legend, placed) in page.plot.legends.iter().zip(&page.frame.keys.legends) {
        page.labelling(Part::Legend, || legend::draw(legend, placed, page));
    }
    for (index, (colorbar, placed)) in page.plot.colorbars.iter().zip(&page.frame.keys.colorbars).enumerate() {
        page.labelling(Part::Colorbar(index), || colorbar::draw(colorbar, placed, page));
    }
}

pub(super) fn anchor_point([x, y]: [Anchor; 2], canvas: Size, paper: Rect) -> Point {
    Point::new(x.pixel([paper.x0, paper.x1], [0.0, canvas.width]), y.pixel([paper.y1, paper.y0], [canvas.height, 0.0]))
}

/// What is anchored to the canvas reserves room at one edge only. This keeps that side of `room`.
pub(super) fn nearest_edge([x, y]: [Anchor; 2], horizontal: bool, room: Insets) -> Insets {
    let at_a_side = x.on_canvas && !(y.on_canvas && horizontal);
    match (at_a_side, if at_a_side { x.at < 0.5 } else { y.at < 0.5 }) {
        (true, true) => Insets { x0: room.x0, ..Insets::ZERO },
        (true, false) => Insets { x1: room.x1, ..Insets::ZERO },
        (false, true) => Insets { y1: room.y1, ..Insets::ZERO },
        (false, false) => Insets { y0: room.y0, ..Insets::ZERO },
    }
}
