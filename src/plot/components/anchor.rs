//! Where a title, a legend or a colour bar stands in one dimension.

use crate::base::geometry::{Insets, Point, Rect, Size};
use crate::figure::{XAnchor, YAnchor};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Anchor {
    /// A fraction of the paper or the canvas, from its left or its bottom.
    pub at: f64,
    pub on_canvas: bool,
    /// The share of the box that lies left of the anchor, or below it.
    pub share: f64,
}

impl Anchor {
    pub(crate) fn x(at: f64, on_canvas: bool, side: XAnchor) -> Self {
        let share = match side {
            XAnchor::Auto => automatic_share(at),
            XAnchor::Left => 0.0,
            XAnchor::Center => 0.5,
            XAnchor::Right => 1.0,
        };
        Self { at, on_canvas, share }
    }

    pub(crate) fn y(at: f64, on_canvas: bool, side: YAnchor) -> Self {
        let share = match side {
            YAnchor::Auto => automatic_share(at),
            YAnchor::Bottom => 0.0,
            YAnchor::Middle => 0.5,
            YAnchor::Top => 1.0,
        };
        Self { at, on_canvas, share }
    }

    /// Its pixel, given where the fractions 0 and 1 lie on the paper and on the canvas.
    pub(crate) fn pixel(self, paper: [f64; 2], canvas: [f64; 2]) -> f64 {
        let [from, to] = if self.on_canvas { canvas } else { paper };
        from + (to - from) * self.at
    }
}

/// An automatic anchor is the side that faces the nearest edge, or the middle in the middle third.
fn automatic_share(at: f64) -> f64 {
    match at {
        _ if at <= 1.0 / 3.0 => 0.0,
        _ if at >= 2.0 / 3.0 => 1.0,
        _ => 0.5,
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
