//! Which faces of a scene's box are its walls, and which edges are its axes. All is in the world.
//!
//! A corner is a number from 0 to 7, whose bits for x, y and z are set where it lies at the end of that axis.

use glam::DVec3;

use super::view::View;
use crate::base::geometry::Point;

#[derive(Debug)]
pub(super) struct Cube {
    /// Half the length of each side.
    pub half: DVec3,
    /// For each axis, -1 if the wall across it stands at its start, and 1 if at its end.
    pub walls: DVec3,
    /// The edge that has each axis's labels.
    pub edges: [Edge; 3],
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub middle: DVec3,
    /// Away from the box, in the plane of the wall that the edge bounds.
    pub outwards: DVec3,
}

/// The two axes other than `dimension`.
pub(super) fn others(dimension: usize) -> [usize; 2] {
    [(dimension + 1) % 3, (dimension + 2) % 3]
}

fn signs(corner: usize) -> DVec3 {
    DVec3::from([0, 1, 2].map(|dimension| if (corner >> dimension) & 1 == 1 { 1.0 } else { -1.0 }))
}

impl Cube {
    pub(super) fn new(view: &View) -> Self {
        let half = view.aspect / 2.0;
        let open = open_corner(view, half);
        let walls = -signs(open);
        // The other six corners but the opposite one form the outline. Labels go round its bottom and up its left side.
        let place = |corner: usize| view.flatten(view.to_clip(signs(corner) * half)).point;
        let outline = || (0..8).filter(|corner| *corner != open && *corner != open ^ 7);
        let first_by = |corners: &mut dyn Iterator<Item = usize>, key: fn(Point) -> f64| {
            corners.reduce(|best, next| if key(place(next)) < key(place(best)) - 1e-7 { next } else { best })
        };
        let bottom = first_by(&mut outline(), |point| -point.y).unwrap_or_default();
        let beside =
            |corner: usize| (0..3).map(move |it| corner ^ (1 << it)).filter(|it| outline().any(|on| on == *it));
        let left = first_by(&mut beside(bottom), |point| point.x).unwrap_or_default();
        let right = beside(bottom).find(|corner| *corner != left).unwrap_or_default();
        let top = beside(left).find(|corner| *corner != bottom).unwrap_or_default();

        let mut edges = [Edge { middle: DVec3::ZERO, outwards: DVec3::ZERO }; 3];
        for (from, to) in [(bottom, right), (bottom, left), (left, top)] {
            edges[(from ^ to).trailing_zeros() as usize % 3] = Edge::new(signs(from).midpoint(signs(to)), half, walls);
        }
        Self { half, walls, edges }
    }

    pub(super) fn corner(&self, corner: usize) -> DVec3 {
        signs(corner) * self.half
    }

    /// The edge of the outline that lies opposite an axis's own.
    pub(super) fn mirrored(&self, dimension: usize) -> Edge {
        Edge::new(-self.edges[dimension].middle / self.half, self.half, self.walls)
    }

    /// The corners of the wall across an axis, in order round it.
    pub(super) fn wall(&self, dimension: usize) -> [DVec3; 4] {
        let [u, v] = others(dimension).map(|other| DVec3::AXES[other]);
        [-u - v, u - v, u + v, v - u].map(|corner| (corner + DVec3::AXES[dimension] * self.walls) * self.half)
    }
}

impl Edge {
    /// `sides` is 0 along it, and -1 or 1 on the other axes.
    fn new(sides: DVec3, half: DVec3, walls: DVec3) -> Self {
        Self { middle: sides * half, outwards: DVec3::select((sides * walls).cmplt(DVec3::ZERO), sides, DVec3::ZERO) }
    }
}

/// The corner that no wall touches.
fn open_corner(view: &View, half: DVec3) -> usize {
    let distance = |corner: &usize| view.to_clip(signs(*corner) * half).w;
    let behind = (0..8).filter(|corner| distance(corner) < 0.0).min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let is_at_end = |dimension: usize| {
        if view.is_orthographic {
            return view.view.row(2)[dimension] > 1e-9;
        }
        if view.eye[dimension].abs() > half[dimension] {
            return view.eye[dimension] > 0.0;
        }
        // Both faces are seen from within, and the one that looks larger is the wall.
        apparent_size(view, half, dimension, false) > apparent_size(view, half, dimension, true) + 1e-7
    };
    behind.unwrap_or_else(|| (0..3).map(|dimension| usize::from(is_at_end(dimension)) << dimension).sum())
}

/// Plotly measures a face by a figure of eight through its corners, which differs between the two ends of an axis. That
/// decides when the camera stands midway between them.
fn apparent_size(view: &View, half: DVec3, dimension: usize, at_end: bool) -> f64 {
    let [u, v] = others(dimension).map(|other| 1 << other);
    let corners = if at_end { [0, v, u, u | v].map(|it| it | (1 << dimension)) } else { [0, u, v, u | v] };
    let seen = view.polygon(&corners.map(|corner| signs(corner) * half));
    seen.windows(2).map(|pair| (pair[0] - seen[0]).cross(pair[1] - seen[0]).abs()).sum()
}
