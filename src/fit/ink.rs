//! Where the marks lie on the canvas, for text and legends to keep off.

use kurbo::{Line, Shape};

use super::Trial;
use crate::base::geometry::{Point, Rect};
use crate::figure::{LineShape, Orientation};
use crate::plot::frame::Subplot;
use crate::plot::traces::Marks;
use crate::plot::traces::scatter::resolve::Scatter;

/// The marks within some part of the canvas. Of a filled area, only the edge tells anything.
#[derive(Default)]
pub(super) struct Ink {
    /// Bars, boxes and cells.
    solids: Vec<Rect>,
    dots: Vec<Rect>,
    lines: Vec<Line>,
}

impl Ink {
    pub(super) fn within(area: Rect, trial: &Trial) -> Self {
        let mut ink = Self::default();
        for trace in trial.plot.traces.iter().filter(|trace| !trace.legend_only && trace.opacity > 0.0) {
            let axes = match &trace.marks {
                Marks::Scatter(scatter) => scatter.axes,
                Marks::Bars(bars) => bars.axes,
                Marks::Boxes(boxes) | Marks::Violins(boxes) => boxes.axes,
                Marks::Heatmap(map) => map.axes,
                _ => continue,
            };
            if let Some(subplot) = trial.survey.frame.subplot(axes).filter(|subplot| subplot.rect().overlaps(area)) {
                ink.add(&trace.marks, subplot, area.intersect(subplot.rect()));
            }
        }
        ink
    }

    pub(super) fn has_solid(&self, area: Rect) -> bool {
        self.solids.iter().any(|solid| solid.overlaps(area))
    }

    /// Whether a point or a line is there.
    pub(super) fn has_stroke(&self, area: Rect) -> bool {
        self.dots.iter().any(|dot| dot.overlaps(area)) || self.lines.iter().any(|line| crosses(*line, area))
    }

    fn add(&mut self, marks: &Marks, subplot: Subplot<'_>, area: Rect) {
        let scales = |orientation| match orientation {
            Orientation::Vertical => (subplot.x, subplot.y),
            Orientation::Horizontal => (subplot.y, subplot.x),
        };
        let mut solid = |orientation, [left, right]: [f64; 2], [base, tip]: [f64; 2]| {
            let rect = match orientation {
                Orientation::Vertical => Rect::new(left, base, right, tip),
                Orientation::Horizontal => Rect::new(base, left, tip, right),
            }
            .abs();
            let is_drawn = [left, right, base, tip].iter().all(|side| side.is_finite()) && base != tip;
            self.solids.extend((is_drawn && rect.overlaps(area)).then(|| rect.intersect(area)));
        };
        match marks {
            Marks::Bars(bars) => {
                let (position, value) = scales(bars.orientation);
                for bar in &bars.series.bars {
                    let sides = [bar.start, bar.start + bar.width].map(|side| position.pixel_clipped(side));
                    solid(bars.orientation, sides, [bar.base, bar.base + bar.size].map(|end| value.pixel_clipped(end)));
                }
            }
            Marks::Boxes(boxes) | Marks::Violins(boxes) => {
                let (position, value) = scales(boxes.orientation);
                for group in &boxes.groups {
                    let middle = position.kind.to_linear(group.position) + boxes.offset;
                    for (share, ends) in [(1.0, group.summary.quartiles), (0.4, group.summary.fences)] {
                        let sides = [-share, share].map(|side| position.linear_pixel(middle + side * boxes.half_width));
                        solid(boxes.orientation, sides, ends.map(|end| value.pixel_clipped(end)));
                    }
                }
            }
            Marks::Heatmap(map) => {
                for (row, ys) in map.rows.edges.windows(2).enumerate().take(map.values.height()) {
                    let columns = map.columns.edges.windows(2).enumerate().take(map.values.width);
                    for (_, xs) in columns.filter(|(column, _)| !map.values.at(*column, row).is_nan()) {
                        let (from, to) = (subplot.point(xs[0], ys[0]), subplot.point(xs[1], ys[1]));
                        solid(Orientation::Vertical, [from.x, to.x], [from.y, to.y]);
                    }
                }
            }
            Marks::Scatter(scatter) => self.add_points(scatter, subplot, area),
            _ => {}
        }
    }

    fn add_points(&mut self, scatter: &Scatter, subplot: Subplot<'_>, area: Rect) {
        let mut last = None;
        for (index, (x, y)) in scatter.x.iter().zip(scatter.y.iter()).enumerate() {
            let at = Some(subplot.point(*x, *y)).filter(|at| at.is_finite());
            if let Some((at, markers)) = at.zip(scatter.markers.as_ref()) {
                let side = 2.0 * markers.radius(scatter.row(index));
                self.dots.extend(Some(Rect::from_center_size(at, (side, side))).filter(|dot| dot.overlaps(area)));
            }
            if let Some((from, to)) = std::mem::replace(&mut last, at).zip(at)
                && (scatter.line.is_some() || scatter.area.is_some())
            {
                let corner = match scatter.course.shape {
                    LineShape::Hv => Point::new(to.x, from.y),
                    LineShape::Vh => Point::new(from.x, to.y),
                    _ => to,
                };
                let legs = [Line::new(from, corner), Line::new(corner, to)];
                self.lines.extend(legs.into_iter().filter(|leg| crosses(*leg, area)));
            }
        }
    }
}

/// Whether `line` passes through `area`: they are near each other, and it has corners on both sides.
pub(super) fn crosses(line: Line, area: Rect) -> bool {
    let Rect { x0, y0, x1, y1 } = area;
    let is_left = |corner| (line.p1 - line.p0).cross(Point::from(corner) - line.p0) > 0.0;
    line.bounding_box().overlaps(area) && {
        let sides = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(is_left);
        sides.contains(&true) && sides.contains(&false)
    }
}
