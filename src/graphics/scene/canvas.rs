//! What layout draws on: plotters drawing areas over our backend. Bounded marks are elements in data space, which
//! plotters maps; text, long lines and clouds of markers are recorded in pixels.

use std::cell::RefCell;
use std::rc::Rc;

use plotters::coord::cartesian::{Cartesian2d, MeshLine};
use plotters::coord::ranged1d::{BoldPoints, Ranged};
use plotters::coord::{CoordTranslate, Shift};
use plotters::drawing::DrawingArea;
use plotters::element::{CoordMapper, Drawable, PointCollection};
use plotters_backend::BackendCoord;

use super::backend::{Drawn, FINE_STEPS, PlottersBackend};
use super::{Clip, Item, Label, Scene, Shape, Stroke};
use crate::base::color::Color;
use crate::base::geometry::{Point, Rect, Size, polyline};

type Backend = PlottersBackend<'static>;

/// Records a scene, in pixels from the top left corner.
pub(crate) struct Canvas {
    backend: Rc<RefCell<Backend>>,
    /// Those drawn so far, in order.
    labels: RefCell<Vec<Label>>,
    /// For each label, the box that clips it, if one does.
    windows: RefCell<Vec<Option<Rect>>>,
}

impl Canvas {
    pub(crate) fn new(size: Size) -> Self {
        let backend = Rc::new(RefCell::new(Backend::fine(size)));
        Self { backend, labels: RefCell::default(), windows: RefCell::default() }
    }

    pub(crate) fn draw(&self, item: impl Into<Item>) {
        crate::base::cancel::check();
        let item = item.into();
        if let Item::Text(label) = &item {
            self.labels.borrow_mut().push(label.clone());
            self.windows.borrow_mut().push(None);
        }
        self.backend.borrow_mut().record(item).ok();
    }

    pub(crate) fn label_count(&self) -> usize {
        self.labels.borrow().len()
    }

    pub(crate) fn take_labels(&self) -> Vec<Label> {
        self.labels.take()
    }

    pub(crate) fn take_windows(&self) -> Vec<Option<Rect>> {
        self.windows.take()
    }

    /// Clips what `draw` draws.
    pub(crate) fn clipped(&self, clip: Clip, draw: impl FnOnce()) {
        let bounds = match &clip {
            Clip::Rect(rect) => rect.abs(),
            Clip::Path(path) => path.control_box(),
        };
        let start = self.label_count();
        self.group(Some(clip), 1.0, draw);
        for window in self.windows.borrow_mut().iter_mut().skip(start) {
            *window = Some(window.map_or(bounds, |inner| inner.intersect(bounds)));
        }
    }

    /// Fades what `draw` draws, as one layer. It costs nothing when `opacity` is 1.
    pub(crate) fn faded(&self, opacity: f64, draw: impl FnOnce()) {
        if opacity < 1.0 { self.group(None, opacity, draw) } else { draw() }
    }

    fn group(&self, clip: Option<Clip>, opacity: f64, draw: impl FnOnce()) {
        let start = self.backend.borrow().item_count();
        draw();
        self.backend.borrow_mut().group_from(start, clip, opacity);
    }

    /// The part of the canvas in `rect`, addressed by the values of two axes. `x` maps onto the limits (left, right)
    /// and `y` onto (bottom, top), in 1/4096 px.
    pub(crate) fn plot<X: Ranged, Y: Ranged>(&self, rect: Rect, x: X, y: Y) -> PlotArea<X, Y> {
        let steps = |pixels: f64| (pixels * FINE_STEPS).round() as i32;
        let limits = (steps(rect.x0)..steps(rect.x1), steps(rect.y1)..steps(rect.y0));
        PlotArea(DrawingArea::<_, Shift>::from(&self.backend).apply_coord_spec(Cartesian2d::new(x, y, limits)))
    }

    pub(crate) fn finish(self, background: Color) -> Scene {
        self.backend.borrow_mut().take_scene(background)
    }
}

/// A rectangle of the canvas in the values of its axes.
pub(crate) struct PlotArea<X: Ranged, Y: Ranged>(DrawingArea<Backend, Cartesian2d<X, Y>>);

impl<X: Ranged, Y: Ranged> PlotArea<X, Y> {
    /// Rules a line across the area at each key point of each axis that is given a stroke.
    pub(crate) fn grid(&self, x: Option<&Stroke>, y: Option<&Stroke>) {
        let rule = |backend: &mut Backend, line: MeshLine<'_, X, Y>| {
            let (ends, stroke) = match line {
                MeshLine::XMesh(bottom, top, _) => ([top, bottom], x),
                MeshLine::YMesh(left, right, _) => ([left, right], y),
            };
            backend.record(Shape::new(polyline(ends.map(|end| backend.corner(end)))).stroke(stroke.cloned()))
        };
        // The backend has no errors, and plotters' only one is to draw while drawing.
        self.0.draw_mesh(rule, BoldPoints(usize::MAX), BoldPoints(usize::MAX)).ok();
    }
}

impl<X: Ranged<ValueType = f64>, Y: Ranged<ValueType = f64>> PlotArea<X, Y> {
    /// Draws a bounded mark. plotters maps its `points` to the canvas, and `shape` makes the item from them; it must not
    /// draw anything itself. A value that is not finite maps to NaN, which the scene leaves out.
    pub(crate) fn draw<const N: usize, I: Into<Item>>(&self, points: [(f64, f64); N], shape: impl Fn([Point; N]) -> I) {
        crate::base::cancel::check();
        self.0.draw(&Mark { points, shape }).ok();
    }
}

struct Mark<const N: usize, F> {
    points: [(f64, f64); N],
    shape: F,
}

/// plotters' own mapper moves a point onto the area's edge, which would bend a mark that the edge cuts. Here a point
/// stops only at the end of `i32`, half a million pixels away, where the axes' mapping saturates.
struct Unclamped;

impl CoordMapper for Unclamped {
    type Output = BackendCoord;

    fn map<C: CoordTranslate>(axes: &C, point: &C::From, _: &plotters::drawing::Rect) -> BackendCoord {
        axes.translate(point)
    }
}

impl<'a, const N: usize, F> PointCollection<'a, (f64, f64), Unclamped> for &'a Mark<N, F> {
    type Point = &'a (f64, f64);
    type IntoIter = &'a [(f64, f64); N];

    fn point_iter(self) -> Self::IntoIter {
        &self.points
    }
}

impl<const N: usize, I: Into<Item>, F: Fn([Point; N]) -> I> Drawable<Backend, Unclamped> for Mark<N, F> {
    fn draw<P: Iterator<Item = BackendCoord>>(&self, mapped: P, backend: &mut Backend, _: (u32, u32)) -> Drawn {
        let pixel = |value: f64, steps: i32| if value.is_finite() { f64::from(steps) / FINE_STEPS } else { f64::NAN };
        let mut points = [Point::ZERO; N];
        for (index, (x, y)) in mapped.enumerate() {
            points[index] = Point::new(pixel(self.points[index].0, x), pixel(self.points[index].1, y));
        }
        backend.record((self.shape)(points))
    }
}

#[cfg(test)]
mod tests {
    use plotters::coord::combinators::BindKeyPoints;
    use plotters::coord::types::RangedCoordf64;

    use super::*;
    use crate::graphics::scene::Rectangle;

    #[test]
    fn a_grid_keeps_fractions_of_a_pixel() {
        let canvas = Canvas::new(Size::new(200.0, 100.0));
        let axis = || RangedCoordf64::from(0.0..8.0).with_key_points(vec![1.0]);
        let plot = canvas.plot(Rect::new(10.0, 10.0, 20.0, 90.0), axis(), axis());
        plot.grid(Some(&Stroke::new(Color::BLACK, 1.0)), None);
        let Some(Item::Path(line)) = canvas.finish(Color::WHITE).items.into_iter().next() else { panic!("a path") };
        assert_eq!(line.path, polyline([Point::new(11.25, 10.0), Point::new(11.25, 90.0)]));
    }

    #[test]
    fn fading_one_plain_shape_needs_no_layer() {
        let canvas = Canvas::new(Size::new(10.0, 10.0));
        let square = Rectangle::new(Rect::new(1.0, 1.0, 5.0, 5.0)).fill(Color::BLACK);
        canvas.faded(0.5, || canvas.draw(square.clone()));
        canvas.faded(0.5, || canvas.draw(square.clone().stroke(Stroke::new(Color::WHITE, 1.0))));
        canvas.faded(0.0, || canvas.draw(square.clone()));
        let [Item::Rect(plain), Item::Group(_)] = &canvas.finish(Color::WHITE).items[..] else { panic!("two items") };
        assert!(matches!(plain.fill, Some(crate::graphics::scene::Paint::Solid(color)) if color.alpha() == 0.5));
    }
}
