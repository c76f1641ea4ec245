//! Which labels can't be read: too small, off the canvas, or on top of each other.

use super::SMALLEST_TEXT;
use crate::base::geometry::{Point, Rect, Size, Vec2};
use crate::graphics::scene::Label;

/// A line's box has this much air above and below its letters, in font sizes.
const AIR_ABOVE: f64 = 0.28;
const AIR_BELOW: f64 = 0.22;

/// Where a label's letters lie on the canvas.
#[derive(Debug, Clone, Copy)]
pub(super) struct Footprint {
    corners: [Point; 4],
    pub bounds: Rect,
    /// Its font size as it is drawn.
    pub size: f64,
}

impl Footprint {
    /// `None` for a label that shows nothing.
    pub(super) fn of(label: &Label) -> Option<Self> {
        let runs = label.block.lines.iter().flat_map(|line| &line.runs);
        let size = runs.filter(|run| !run.text.trim().is_empty()).map(|run| run.style.size).reduce(f64::max)?;
        let rect = label.block.bounds(label.align);
        let (top, bottom) = (rect.y0 + AIR_ABOVE * size, rect.y1 - AIR_BELOW * size);
        let corners = [(rect.x0, top), (rect.x1, top), (rect.x1, bottom), (rect.x0, bottom)];
        let corners = corners.map(|corner| label.transform * Point::from(corner));
        let bounds = corners.iter().fold(Rect::from_points(corners[0], corners[2]), |all, next| all.union_pt(*next));
        let size = size * label.transform.determinant().abs().sqrt();
        (size > 0.0 && bounds.is_finite()).then_some(Self { corners, bounds, size })
    }

    pub(super) fn moved(self, by: Vec2) -> Self {
        Self { corners: self.corners.map(|corner| corner + by), bounds: self.bounds + by, ..self }
    }

    pub(super) fn is_too_small(&self) -> bool {
        self.size < SMALLEST_TEXT - 0.01
    }

    pub(super) fn is_off(&self, canvas: Size) -> bool {
        !canvas.to_rect().inset(0.25).contains_rect(self.bounds)
    }

    /// Two rectangles are apart if a side of either has the other wholly beyond it.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let parts = |by: &Self, side: usize| {
            let direction = by.corners[side + 1] - by.corners[side];
            let span = |of: &Self| {
                let along = of.corners.map(|corner| corner.to_vec2().dot(direction));
                (along.into_iter().fold(f64::MAX, f64::min), along.into_iter().fold(f64::MIN, f64::max))
            };
            let (a, b) = (span(self), span(other));
            a.1 <= b.0 || b.1 <= a.0
        };
        self.bounds.overlaps(other.bounds)
            && ![(self, 0), (self, 1), (other, 0), (other, 1)].iter().any(|&(by, side)| parts(by, side))
    }
}

/// The labels that are kept so far, filed by the squares of the canvas that they touch.
pub(super) struct Occupied {
    canvas: Size,
    columns: usize,
    squares: Vec<Vec<Footprint>>,
}

impl Occupied {
    const SQUARE: f64 = 64.0;

    pub(super) fn new(canvas: Size) -> Self {
        let [columns, rows] = [canvas.width, canvas.height].map(|side| (side / Self::SQUARE) as usize + 1);
        Self { canvas, columns, squares: vec![Vec::new(); columns * rows] }
    }

    pub(super) fn clashes(&self, footprint: &Footprint) -> bool {
        self.squares_of(footprint).any(|square| self.squares[square].iter().any(|other| other.overlaps(footprint)))
    }

    pub(super) fn add(&mut self, footprint: Footprint) {
        for square in self.squares_of(&footprint) {
            self.squares[square].push(footprint);
        }
    }

    fn squares_of(&self, footprint: &Footprint) -> impl Iterator<Item = usize> + use<> {
        let (Rect { x0, y0, x1, y1 }, columns) = (footprint.bounds, self.columns);
        let span = |from: f64, to: f64, most: f64| [from, to].map(|at| (at.clamp(0.0, most) / Self::SQUARE) as usize);
        let ([left, right], [top, bottom]) = (span(x0, x1, self.canvas.width), span(y0, y1, self.canvas.height));
        (top..=bottom).flat_map(move |row| (left..=right).map(move |column| row * columns + column))
    }
}
