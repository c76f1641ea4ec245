//! The surface through a carpet's points: Bézier patches, cubic in each direction that is smoothed and linear otherwise.
//!
//! A *place* is a column and a row of the grid, with fractions. A *side* is 0 for `a`, along the rows, and 1 for `b`.

use crate::base::geometry::{BezPath, Point, Rect, Vec2};
use crate::plot::marks::line::spline;

#[derive(Debug)]
pub(crate) struct Surface {
    /// The values of `a` and of `b` at the grid's columns and rows. Each has two or more, which all rise or all fall.
    pub knots: [Vec<f64>; 2],
    /// Of the grid's points, in coordinates.
    pub bounds: Rect,
    /// 3 along a side that is smoothed, and 1 along one that is not.
    degrees: [usize; 2],
    /// Control points, row by row. The grid's own are `degrees` apart.
    net: Vec<Point>,
}

impl Surface {
    /// `points` are finite, row by row.
    pub(super) fn new(knots: [Vec<f64>; 2], points: &[Point], smoothing: [f64; 2]) -> Self {
        let degrees = [0, 1].map(|side| if smoothing[side] > 0.0 && knots[side].len() > 2 { 3 } else { 1 });
        let bounds = points.iter().fold(Rect::from_points(points[0], points[0]), |all, point| all.union_pt(*point));
        let smoothed = |sides: [usize; 2]| {
            let (mut width, mut net) = (knots[0].len(), points.to_vec());
            for side in sides.into_iter().filter(|side| degrees[*side] == 3) {
                if side == 0 {
                    net = net.chunks(width).flat_map(|row| with_handles(row, smoothing[0])).collect();
                    width = 3 * width - 2;
                } else {
                    let column = |column: usize| net[column..].iter().step_by(width).copied().collect::<Vec<_>>();
                    let columns: Vec<_> = (0..width).map(|index| with_handles(&column(index), smoothing[1])).collect();
                    net = (0..columns[0].len()).flat_map(|row| columns.iter().map(move |column| column[row])).collect();
                }
            }
            net
        };
        let mut net = smoothed([0, 1]);
        // The inner control points of a patch depend on which side is smoothed first, and neither has precedence.
        if degrees == [3, 3] {
            net.iter_mut().zip(smoothed([1, 0])).for_each(|(point, other)| *point = point.midpoint(other));
        }
        Self { knots, bounds, degrees, net }
    }

    /// The last column or row.
    pub(crate) fn last(&self, side: usize) -> f64 {
        (self.knots[side].len() - 1) as f64
    }

    /// The column or row of a value. Beyond the grid, its outer steps go on.
    pub(crate) fn index(&self, side: usize, value: f64) -> f64 {
        let knots = &self.knots[side];
        let passed = knots.partition_point(|knot| (*knot <= value) == (knots[0] < knots[1]));
        let before = passed.clamp(1, knots.len() - 1) - 1;
        before as f64 + (value - knots[before]) / (knots[before + 1] - knots[before])
    }

    pub(crate) fn place(&self, [a, b]: [f64; 2]) -> [f64; 2] {
        [self.index(0, a), self.index(1, b)]
    }

    pub(crate) fn holds(&self, place: [f64; 2]) -> bool {
        /// A value on the edge may be computed a little outside it.
        const SLACK: f64 = 1e-9;
        (0..2).all(|side| (-SLACK..=self.last(side) + SLACK).contains(&place[side]))
    }

    /// The coordinates of a place. Beyond its edge, the surface goes on in straight lines.
    pub(crate) fn point(&self, place: [f64; 2]) -> Point {
        let inner = [0, 1].map(|side| place[side].clamp(0.0, self.last(side)));
        let mut point = self.blend(inner.map(|index| (index, false)), self.patch(inner)).to_point();
        for side in (0..2).filter(|side| place[*side] != inner[*side]) {
            point += self.tangent(side, inner) * (place[side] - inner[side]);
        }
        point
    }

    /// How coordinates change with one step along `side`, at a place on the surface.
    pub(crate) fn tangent(&self, side: usize, place: [f64; 2]) -> Vec2 {
        self.slope(side, place, self.patch(place))
    }

    fn slope(&self, side: usize, place: [f64; 2], patch: [usize; 2]) -> Vec2 {
        self.blend([(place[0], side == 0), (place[1], side == 1)], patch)
    }

    fn patch(&self, place: [f64; 2]) -> [usize; 2] {
        [0, 1].map(|side| (place[side] as usize).min(self.knots[side].len() - 2))
    }

    /// A patch's control points, weighted for a column and a row, or for the derivative by either.
    fn blend(&self, place: [(f64, bool); 2], patch: [usize; 2]) -> Vec2 {
        let [across, up] =
            [0, 1].map(|side| weights(self.degrees[side], place[side].0 - patch[side] as f64, place[side].1));
        let width = (self.knots[0].len() - 1) * self.degrees[0] + 1;
        let corner = patch[1] * self.degrees[1] * width + patch[0] * self.degrees[0];
        let mut sum = Vec2::ZERO;
        for (row, up) in up.iter().enumerate().take(self.degrees[1] + 1) {
            for (point, across) in self.net[corner + row * width..][..=self.degrees[0]].iter().zip(across) {
                sum += point.to_vec2() * (across * up);
            }
        }
        sum
    }

    /// Continues `path`, which is in coordinates and stands at the place `from`, along `side` to the column or row `to`.
    pub(crate) fn follow(&self, side: usize, from: [f64; 2], to: f64, path: &mut BezPath) {
        let (mut here, to) =
            ([0, 1].map(|side| from[side].clamp(0.0, self.last(side))), to.clamp(0.0, self.last(side)));
        while (to - here[side]).abs() > 0.0 {
            let mut next = here;
            next[side] =
                if to > here[side] { to.min(here[side].floor() + 1.0) } else { to.max(here[side].ceil() - 1.0) };
            if self.degrees[side] == 1 {
                path.line_to(self.point(next));
            } else {
                let patch = self.patch([0, 1].map(|side| here[side].midpoint(next[side])));
                let handle = |place| self.slope(side, place, patch) * ((next[side] - here[side]) / 3.0);
                path.curve_to(self.point(here) + handle(here), self.point(next) - handle(next), self.point(next));
            }
            here = next;
        }
    }

    /// The line on which the variable of `side` is at `index`, from edge to edge.
    pub(crate) fn grid_line(&self, side: usize, index: f64) -> BezPath {
        let (mut start, mut path) = ([0.0; 2], BezPath::new());
        start[side] = index;
        path.move_to(self.point(start));
        self.follow(1 - side, start, self.last(1 - side), &mut path);
        path
    }

    pub(crate) fn outline(&self) -> BezPath {
        let (right, top) = (self.last(0), self.last(1));
        let mut path = self.grid_line(1, 0.0);
        self.follow(1, [right, 0.0], top, &mut path);
        self.follow(0, [right, top], 0.0, &mut path);
        self.follow(1, [0.0, top], 0.0, &mut path);
        path.close_path();
        path
    }
}

/// The Bernstein polynomials of degree 1 or 3 at `t`, or their derivatives.
fn weights(degree: usize, t: f64, derived: bool) -> [f64; 4] {
    let s = 1.0 - t;
    match (degree, derived) {
        (1, false) => [s, t, 0.0, 0.0],
        (1, true) => [-1.0, 1.0, 0.0, 0.0],
        (_, false) => [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t],
        (_, true) => [-3.0 * s * s, 3.0 * s * (s - 2.0 * t), 3.0 * t * (2.0 * s - t), 3.0 * t * t],
    }
}

/// Three knots or more, with two control points between each pair. The first and the last piece are parabolas.
fn with_handles(knots: &[Point], smoothing: f64) -> Vec<Point> {
    let mut net = vec![knots[0]; 2];
    for window in knots.windows(3) {
        let (before, after) = spline::handles([window[0], window[1], window[2]], smoothing);
        net.extend([before, window[1], after]);
    }
    net.extend([knots[knots.len() - 1]; 2]);
    // A cubic is a parabola when its handles are a third of its chord apart.
    let end = net.len() - 1;
    net[1] = net[2] - (net[3] - net[0]) / 3.0;
    net[end - 1] = net[end - 2] + (net[end] - net[end - 3]) / 3.0;
    net
}
