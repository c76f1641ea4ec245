//! Legends and colour bars on the canvas. They are placed before the axes, in each pass over the margins.

use super::colorbar::draw::PlacedColorbar;
use super::legend::draw::PlacedLegend;
use super::{colorbar, legend};
use crate::base::geometry::{Insets, Point, Rect, Size};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::components::anchor::Anchor;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::survey::Part;

#[derive(Debug, Default)]
pub(crate) struct Keys {
    /// One for each of the plot's legends.
    pub legends: Vec<PlacedLegend>,
    /// One for each of its colour bars.
    pub colorbars: Vec<PlacedColorbar>,
    /// The paper that they were placed on, which the margins may since have moved a little.
    pub(crate) paper: Rect,
    pub(crate) claims: Claims,
}

impl Keys {
    pub(crate) fn place(plot: &Plot, paper: Rect, text: &Typesetter<'_>) -> Self {
        let mut claims = Claims::default();
        let legends = plot.legends.iter().map(|it| legend::draw::place(it, plot, paper, text, &mut claims)).collect();
        let colorbars =
            plot.colorbars.iter().map(|it| colorbar::draw::place(it, plot, paper, text, &mut claims)).collect();
        Self { legends, colorbars, paper, claims }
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

pub(crate) fn draw(page: &Page<'_>) {
    for (legend, placed) in page.plot.legends.iter().zip(&page.frame.keys.legends) {
        page.labelling(Part::Legend, || legend::draw::draw(legend, placed, page));
    }
    for (index, (colorbar, placed)) in page.plot.colorbars.iter().zip(&page.frame.keys.colorbars).enumerate() {
        page.labelling(Part::Colorbar(index), || colorbar::draw::draw(colorbar, placed, page));
    }
}

pub(crate) fn anchor_point([x, y]: [Anchor; 2], canvas: Size, paper: Rect) -> Point {
    Point::new(x.pixel([paper.x0, paper.x1], [0.0, canvas.width]), y.pixel([paper.y1, paper.y0], [canvas.height, 0.0]))
}

/// What is anchored to the canvas reserves room at one edge only. This keeps that side of `room`.
pub(crate) fn nearest_edge([x, y]: [Anchor; 2], horizontal: bool, room: Insets) -> Insets {
    let at_a_side = x.on_canvas && !(y.on_canvas && horizontal);
    match (at_a_side, if at_a_side { x.at < 0.5 } else { y.at < 0.5 }) {
        (true, true) => Insets { x0: room.x0, ..Insets::ZERO },
        (true, false) => Insets { x1: room.x1, ..Insets::ZERO },
        (false, true) => Insets { y1: room.y1, ..Insets::ZERO },
        (false, false) => Insets { y0: room.y0, ..Insets::ZERO },
    }
}
