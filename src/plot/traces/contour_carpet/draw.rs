//! Lays contours on a carpet.

use super::resolve::ContourCarpet;
use crate::base::geometry::{BezPath, Point, Vec2};
use crate::graphics::scene::Clip;
use crate::plot::frame::Subplot;
use crate::plot::ink::Ink;
use crate::plot::page::Page;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::carpet::draw::pixel;
use crate::plot::traces::shared::contour::draw::{self, GridMap};

struct OnCarpet<'a> {
    contour: &'a ContourCarpet,
    subplot: Subplot<'a>,
}

impl OnCarpet<'_> {
    /// The `a` and `b` at a point of the contours' own grid.
    fn values(&self, at: Point) -> [f64; 2] {
        [(0, at.x), (1, at.y)].map(|(side, index)| {
            let knots = &self.contour.grid.knots[side];
            let before = (index as usize).min(knots.len() - 2);
            let share = index - before as f64;
            (1.0 - share) * knots[before] + share * knots[before + 1]
        })
    }

    fn place(&self, at: Point) -> [f64; 2] {
        self.contour.surface.place(self.values(at))
    }
}

impl GridMap for OnCarpet<'_> {
    fn point(&self, at: Point) -> Point {
        pixel(self.contour.surface.point(self.place(at)), self.subplot)
    }

    fn border(&self, from: Point, to: Point, path: &mut BezPath) {
        let (surface, side) = (&self.contour.surface, usize::from((to.x - from.x).abs() < (to.y - from.y).abs()));
        let (start, end) = (self.place(from), self.place(to));
        // A border that lies beyond the carpet bends as the carpet's edge does.
        let inner = [0, 1].map(|side| start[side].clamp(0.0, surface.last(side)));
        let mut border = BezPath::new();
        border.move_to(surface.point(inner));
        surface.follow(side, inner, end[side], &mut border);
        let border = self.subplot.path(&border);
        if !surface.holds(start) {
            border.elements()[0].end_point().into_iter().for_each(|first| path.line_to(first));
        }
        path.extend(border.iter().skip(1));
        if !surface.holds(end) {
            path.line_to(self.point(to));
        }
    }

    /// As in Plotly, it grows with the angle between the line and the carpet's edge, taken in coordinates.
    fn label_inset(&self, end: Point, heading: Vec2, height: f64) -> f64 {
        /// An end counts as on an edge within this much of `a` or `b`. The edge's course is taken over this share of it.
        const NEAR: f64 = 0.1;
        let (surface, values) = (&self.contour.surface, self.values(end));
        let ends = |side: usize| [surface.knots[side][0], surface.knots[side][surface.knots[side].len() - 1]];
        let inset = |side: usize| {
            let [first, last] = ends(1 - side);
            let [back, ahead] = [-NEAR, NEAR].map(|share| {
                let mut moved = values;
                moved[1 - side] += share * (last - first);
                surface.point(surface.place(moved))
            });
            (heading.cross(ahead - back) / heading.dot(ahead - back)).abs() * height / 2.0
        };
        let edges = (0..2).filter(|side| ends(*side).iter().any(|edge| (values[*side] - edge).abs() < NEAR));
        edges.map(inset).fold(0.0, f64::max)
    }
}

impl CartesianMarks for ContourCarpet {
    fn labels_margins(&self) -> bool {
        false
    }

    fn label_anchors(&self) -> Option<Vec<(usize, Point)>> {
        None
    }

    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink) {
        let map = OnCarpet { contour: self, subplot };
        for line in self.set.levels.iter().flat_map(|level| &level.lines) {
            line.points.windows(2).for_each(|pair| ink.line(map.point(pair[0]), map.point(pair[1])));
        }
    }

    fn draw(layer: &[&Trace<Self>], _: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>) {
        let (canvas, plot) = (page.canvas, subplot.rect());
        for Trace { slot, opacity, marks: contour, .. } in layer {
            let draw = || draw::draw(&contour.set, &OnCarpet { contour, subplot }, plot, plot, slot.index, page);
            let carpet = Clip::Path(subplot.path(&contour.surface.outline()));
            canvas.clipped(Clip::Rect(plot), || canvas.clipped(carpet, || canvas.faded(*opacity, draw)));
        }
    }
}
