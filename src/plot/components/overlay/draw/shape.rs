//! Draws shapes and their labels.

use super::{extent, point, within_axes};
use crate::base::geometry::{self, Affine, BezPath, PathEl, Point, Rect, Vec2};
use crate::figure::Dimension;
use crate::graphics::scene::{self, Clip, Item, Label, Rectangle};
use crate::graphics::text::Align;
use crate::plot::components::overlay::resolve::shape::Shape;
use crate::plot::components::overlay::resolve::shape_label::ShapeLabel;
use crate::plot::components::overlay::resolve::{Outline, Spot, Step, Stratum};
use crate::plot::frame::Frame;
use crate::plot::page::Page;

pub(super) fn draw(page: &Page<'_>, is_here: &dyn Fn(Stratum) -> bool) {
    let overlays = &page.plot.overlays;
    for shape in overlays.shapes.iter().chain(&overlays.selections).filter(|shape| shape.stratum.is_some_and(is_here)) {
        match shape.outline.vertices().next() {
            Some(first) if !shape.spans_axes => within_axes(first, page, || draw_one(shape, page)),
            _ => page.canvas.clipped(Clip::Rect(around_axes(&shape.outline, page.frame)), || draw_one(shape, page)),
        }
    }
}

/// The area of all the axes that the vertices refer to.
fn around_axes(outline: &Outline, frame: &Frame) -> Rect {
    let [[x0, x1], [y0, y1]] = Dimension::BOTH.map(|dimension| {
        let axes = outline.vertices().filter_map(|vertex| vertex.along(dimension).basis.axis());
        let all = axes.map(|id| extent(Some(id), dimension, frame)).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        all.unwrap_or_else(|| extent(None, dimension, frame))
    });
    Rect { x0, y0, x1, y1 }
}

fn draw_one(shape: &Shape, page: &Page<'_>) {
    let place = |corners: &[Spot; 2]| corners.map(|corner| point(corner, page.frame));
    let painted = |path| -> Item {
        scene::Shape { rule: shape.rule, ..scene::Shape::new(path) }
            .fill(shape.fill)
            .stroke(shape.stroke.clone())
            .into()
    };
    let (item, [from, to]) = match &shape.outline {
        Outline::Line(ends) => {
            let ends = place(ends);
            (scene::Shape::new(geometry::polyline(ends)).stroke(shape.stroke.clone()).into(), ends)
        }
        Outline::Rect(corners) => {
            let [from, to] = place(corners);
            let rect = Rect::new(from.x, from.y, to.x, to.y);
            // Dashes start at the first corner, which a plain rectangle forgets.
            let plain = || Rectangle::new(rect).fill(shape.fill).stroke(shape.stroke.clone()).into();
            (if shape.stroke.dash.is_empty() { plain() } else { painted(geometry::rectangle(rect)) }, [from, to])
        }
        Outline::Ellipse(corners) => {
            let [from, to] = place(corners);
            let rect = Rect::from_points(from, to);
            (painted(geometry::ellipse(rect.center(), rect.size().to_vec2() / 2.0)), [from, to])
        }
        Outline::Path(steps) => {
            let path = path(steps, page.frame);
            let rect = path.control_box();
            (painted(path), [rect.origin(), Point::new(rect.x1, rect.y1)])
        }
    };
    page.canvas.faded(shape.opacity, || page.canvas.draw(item));
    if let Some(label) = &shape.label {
        let is_line = matches!(shape.outline, Outline::Line(_));
        let stand = if is_line { along_line(label, from, to) } else { in_area(label, Rect::from_points(from, to)) };
        page.canvas.draw(stand.set(label, page));
    }
}

fn path(steps: &[Step], frame: &Frame) -> BezPath {
    let place = |at: Spot| point(at, frame);
    let mut elements: Vec<PathEl> = Vec::with_capacity(steps.len());
    let mut start = Point::ZERO;
    for &step in steps {
        let last = elements.last().copied();
        let pen = last.and_then(|last| last.end_point()).unwrap_or(start);
        if last == Some(PathEl::ClosePath) && !matches!(step, Step::Move(_)) {
            elements.push(PathEl::MoveTo(start));
        }
        let first_handle = |given: Option<Spot>| match (given, step, last) {
            (Some(handle), ..) => place(handle),
            (_, Step::Quad(..), Some(PathEl::QuadTo(handle, _)))
            | (_, Step::Cubic(..), Some(PathEl::CurveTo(_, handle, _))) => pen + (pen - handle),
            _ => pen,
        };
        elements.push(match step {
            Step::Move(to) => {
                start = place(to);
                PathEl::MoveTo(start)
            }
            Step::Line(to) => PathEl::LineTo(place(to)),
            Step::Quad(handle, to) => PathEl::QuadTo(first_handle(handle), place(to)),
            Step::Cubic(first, second, to) => PathEl::CurveTo(first_handle(first), place(second), place(to)),
            Step::Close => PathEl::ClosePath,
        });
    }
    BezPath::from_vec(elements)
}

/// Where a label stands.
struct Stand {
    anchor: Point,
    /// Degrees clockwise.
    angle: f64,
    share_left: f64,
}

/// From an anchor's share, the direction in which the text lies from it: 1, 0 or -1.
fn away(share: f64) -> f64 {
    1.0 - 2.0 * share
}

fn along_line(label: &ShapeLabel, from: Point, to: Point) -> Stand {
    let rightwards = if to.x >= from.x { to - from } else { from - to };
    let angle = label.angle.unwrap_or_else(|| libm::atan2(rightwards.y, rightwards.x).to_degrees());
    // Text that follows the line lies along it; other text lies beyond its end.
    let over_line = if to.x >= from.x { label.place.x } else { 1.0 - label.place.x };
    let share_left = label.share_left.unwrap_or(match label.angle {
        _ if to.x == from.x => 0.5,
        None => over_line,
        Some(_) => 1.0 - over_line,
    });
    let clearance = match label.angle {
        None => geometry::direction(angle.to_radians()).turn_90() * away(label.share_above),
        Some(_) => Vec2::new(away(share_left), away(label.share_above)),
    };
    Stand { anchor: from.lerp(to, label.place.x) + clearance * label.padding, angle, share_left }
}

fn in_area(label: &ShapeLabel, area: Rect) -> Stand {
    /// A line of text has room of its own above and below, which its sides get too.
    const SIDE_PADDING: f64 = 3.0;
    let anchor = Point::new(
        area.x0 + area.width() * label.place.x + away(label.place.x) * (label.padding + SIDE_PADDING),
        area.y0 + area.height() * label.place.y + away(label.share_above) * label.padding,
    );
    Stand { anchor, angle: label.angle.unwrap_or(0.0), share_left: label.share_left.unwrap_or(label.place.x) }
}

impl Stand {
    /// Plotly takes the first baseline to be one font size below the top of the text.
    fn set(&self, label: &ShapeLabel, page: &Page<'_>) -> Label {
        let block = page.text.set(&label.text, &label.style);
        let baseline = label.style.size - block.height() * label.share_above;
        let align = match self.share_left {
            0.0 => Align::Start,
            1.0 => Align::End,
            _ => Align::Middle,
        };
        let turned = Affine::translate(self.anchor.to_vec2()) * geometry::rotation(self.angle);
        Label { block, align, transform: turned * Affine::translate((0.0, baseline)) }
    }
}
