//! Where the marks lie within some part of the canvas, for fit to keep text and legends off.

use kurbo::{Line, Shape};

use crate::base::geometry::{Point, Rect};
use crate::figure::Orientation;

#[derive(Default)]
pub(crate) struct Ink {
    area: Rect,
    /// Bars, boxes and cells.
    solids: Vec<Rect>,
    dots: Vec<Rect>,
    lines: Vec<Line>,
}

impl Ink {
    pub(crate) fn new(area: Rect) -> Self {
        Self { area, ..Self::default() }
    }

    /// Does `add` for marks that are clipped to `clip`, unless that lies outside the area.
    pub(crate) fn within(&mut self, clip: Rect, add: impl FnOnce(&mut Self)) {
        let area = self.area;
        if clip.overlaps(area) {
            self.area = area.intersect(clip);
            add(self);
            self.area = area;
        }
    }

    /// Adds a rectangle, by its pixels across the mark and along it.
    pub(crate) fn solid(&mut self, orientation: Orientation, [left, right]: [f64; 2], [base, tip]: [f64; 2]) {
        let rect = match orientation {
            Orientation::Vertical => Rect::new(left, base, right, tip).abs(),
            Orientation::Horizontal => Rect::new(base, left, tip, right).abs(),
        };
        let is_drawn = [left, right, base, tip].iter().all(|side| side.is_finite()) && base != tip;
        self.solids.extend((is_drawn && rect.overlaps(self.area)).then(|| rect.intersect(self.area)));
    }

    pub(crate) fn dot(&mut self, bounds: Rect) {
        self.dots.extend(Some(bounds).filter(|dot| dot.overlaps(self.area)));
    }

    pub(crate) fn line(&mut self, from: Point, to: Point) {
        self.lines.extend(Some(Line::new(from, to)).filter(|line| crosses(*line, self.area)));
    }

    pub(crate) fn has_solid(&self, area: Rect) -> bool {
        self.solids.iter().any(|solid| solid.overlaps(area))
    }

    /// Whether a point or a line is there.
    pub(crate) fn has_stroke(&self, area: Rect) -> bool {
        self.dots.iter().any(|dot| dot.overlaps(area)) || self.lines.iter().any(|line| crosses(*line, area))
    }
}

/// Whether `line` passes through `area`: they are near each other, and it has corners on both sides.
pub(crate) fn crosses(line: Line, area: Rect) -> bool {
    let Rect { x0, y0, x1, y1 } = area;
    let is_left = |corner| (line.p1 - line.p0).cross(Point::from(corner) - line.p0) > 0.0;
    line.bounding_box().overlaps(area) && {
        let sides = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(is_left);
        sides.contains(&true) && sides.contains(&false)
    }
}
