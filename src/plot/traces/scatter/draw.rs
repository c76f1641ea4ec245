//! Draws scatter traces. Each has its areas at the back, then error bars, its line, markers and labels.

mod area;
mod plane;
mod points;
#[cfg(test)]
mod tests;

use crate::base::geometry::{BezPath, Point, Rect};
use crate::base::sort::Sort;
use crate::figure::{Fill, LineShape};
use crate::graphics::scene::{Clip, Join, Shape, Stroke};
use crate::plot::context::Slot;
use crate::plot::frame::Subplot;
use crate::plot::ink::Ink;
use crate::plot::label_index::Depth;
use crate::plot::marks::error_bars;
use crate::plot::marks::line::{self, Route, View};
use crate::plot::page::Page;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::scatter::resolve::Scatter;
pub(crate) use plane::Plane;
use points::Points;

/// Plotly bevels the corners of a scatter trace sooner than SVG does, so that spikes don't overshoot their points.
const JOIN: Join = Join::Miter { limit: 2.0 };

/// A trace in its place in the order of drawing.
struct Layer<'a> {
    slot: Slot,
    opacity: f64,
    scatter: &'a Scatter,
    /// Layers of one bundle fill to each other, and are drawn together.
    bundle: usize,
    /// The course of its line or of its area's edge.
    path: BezPath,
}

impl CartesianMarks for Scatter {
    fn labels_margins(&self) -> bool {
        !self.clipped && !self.labels.is_empty()
    }

    fn label_anchors(&self) -> Option<Vec<(usize, Point)>> {
        let anchor = |point: usize| (self.row(point), Point::new(self.x[point], self.y[point]));
        Some(self.labels.iter().map(|label| anchor(label.point)).collect())
    }

    /// Of a filled area, only the edge tells anything.
    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink) {
        let mut last = None;
        for (index, (x, y)) in self.x.iter().zip(self.y.iter()).enumerate() {
            let at = Some(subplot.point(*x, *y)).filter(|at| at.is_finite());
            if let Some((at, markers)) = at.zip(self.markers.as_ref()) {
                let side = 2.0 * markers.radius(self.row(index));
                ink.dot(Rect::from_center_size(at, (side, side)));
            }
            if let Some((from, to)) = std::mem::replace(&mut last, at).zip(at)
                && (self.line.is_some() || self.area.is_some())
            {
                let corner = match self.course.shape {
                    LineShape::Hv => Point::new(to.x, from.y),
                    LineShape::Vh => Point::new(from.x, to.y),
                    _ => to,
                };
                ink.line(from, corner);
                ink.line(corner, to);
            }
        }
    }

    fn draw(traces: &[&Trace<Self>], _: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>) {
        let traces: Vec<_> = traces.iter().map(|trace| (trace.slot, trace.opacity, &trace.marks)).collect();
        draw(&traces, &subplot, page);
    }
}

/// Draws traces that may fill to each other, each with its opacity.
pub(crate) fn draw(traces: &[(Slot, f64, &Scatter)], plane: &dyn Plane, page: &Page<'_>) {
    if page.depth == Depth::Surroundings && traces.iter().all(|(.., scatter)| scatter.labels.is_empty()) {
        return;
    }
    let layers = layers(traces, plane);
    let (canvas, clip) = (page.canvas, || plane.clip());
    let mut sparse_traces = 0;
    // One trace that isn't clipped hides the outlying points of all, which shows where those lie in a disc's middle.
    let hides_outside = plane.cartesian().is_none() && traces.iter().any(|(.., scatter)| !scatter.clipped);
    for (place, Layer { slot, opacity, scatter, bundle, path }) in layers.iter().enumerate() {
        let has_floor = place > 0 && layers[place - 1].bundle == *bundle;
        let above = layers.get(place + 1).filter(|next| next.bundle == *bundle && fills_to_next(next.scatter));
        let mut points = Points::new(scatter, plane, &mut sparse_traces);
        points.hides_outside |= hides_outside;
        canvas.faded(*opacity, || {
            canvas.clipped(clip(), || {
                let needs_floor = scatter.area.as_ref().is_some_and(|area| area.needs_floor);
                if !(fills_to_next(scatter) && (has_floor || needs_floor)) {
                    area::draw_own(scatter, path, plane, canvas);
                }
                // The area of the trace above is drawn with this one, so that it doesn't cover this one's line.
                if let Some(above) = above {
                    area::draw_between(above.scatter, &above.path, path, plane, canvas);
                }
                if let Some(subplot) = plane.cartesian() {
                    error_bars::draw::draw(&scatter.errors, points.shown_rows(), subplot, canvas);
                }
                if let Some(stroke) = &scatter.line {
                    let view = view(scatter, plane).filter(|_| stroke.dash.is_empty());
                    let path = points
                        .line_short_of_markers(path)
                        .or_else(|| line::culled(path, view?))
                        .unwrap_or_else(|| path.clone());
                    // A spline has no corners, even where thinning has made chords of it.
                    let is_smooth = scatter.course.shape == LineShape::Spline && scatter.course.smoothing > 0.0;
                    let join = if is_smooth { Join::Round } else { JOIN };
                    let line = Shape::new(path).stroke(Stroke { join, ..stroke.clone() });
                    match scatter.confines.as_ref().zip(plane.cartesian()) {
                        Some((outline, subplot)) => {
                            canvas.clipped(Clip::Path(subplot.path(outline)), || canvas.draw(line))
                        }
                        None => canvas.draw(line),
                    }
                }
                if scatter.clipped {
                    points.draw(slot.index, page);
                }
            });
            if !scatter.clipped {
                points.draw(slot.index, page);
            }
        });
    }
}

fn fills_to_next(scatter: &Scatter) -> bool {
    matches!(scatter.reach(), Fill::ToNextX | Fill::ToNextY | Fill::ToNext)
}

/// A stack is one bundle, and so is a run of traces outside stacks that each fill to the one before.
fn layers<'a>(traces: &[(Slot, f64, &'a Scatter)], plane: &dyn Plane) -> Vec<Layer<'a>> {
    let mut latest = std::collections::BTreeMap::new();
    let mut layers = Vec::with_capacity(traces.len());
    for (place, &(slot, opacity, scatter)) in traces.iter().enumerate() {
        let bundle = latest.entry(&scatter.stack).or_insert(place);
        if scatter.stack.is_none() && !fills_to_next(scatter) {
            *bundle = place;
        }
        layers.push(Layer { slot, opacity, scatter, bundle: *bundle, path: course(scatter, plane) });
    }
    layers.sort_with_key(|layer| layer.bundle);
    layers
}

fn course(scatter: &Scatter, plane: &dyn Plane) -> BezPath {
    if scatter.line.is_none() && scatter.area.is_none() {
        return BezPath::new();
    }
    let course = &scatter.course;
    let route = Route {
        shape: course.shape,
        smoothing: course.smoothing,
        connects_gaps: course.connects_gaps,
        view: view(scatter, plane),
    };
    plane.line(&scatter.x, &scatter.y, route)
}

/// `None` for a line that asks to keep every point.
fn view(scatter: &Scatter, plane: &dyn Plane) -> Option<View> {
    let line_width = scatter.line.as_ref().map_or(0.0, |line| line.width);
    scatter.course.simplifies.then(|| View { window: plane.bounds(), line_width })
}
