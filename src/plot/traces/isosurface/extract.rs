//! Triangles from values on a grid, by marching tetrahedra.
//!
//! A cell is cut into four tetrahedra at its corners and one in its middle. Neighbouring cells are mirror images, so
//! that their faces are cut alike: every diagonal joins two nodes whose indices have an odd sum.

use std::collections::HashMap;
use std::rc::Rc;

use foldhash::fast::FixedState;
use glam::DVec3;

use crate::base::cancel;
use crate::figure::SurfacePattern;
use crate::plot::subplots::scene3d::mesh::Triangles;
use crate::plot::traces::shared::meshes::grid::Grid;

/// Plotly's A to E, for a cell whose first node has an even sum. A corner's bits are its x, y and z, from the highest.
const TETRAHEDRA: [[usize; 4]; 5] = [[0, 1, 2, 4], [1, 2, 3, 7], [1, 4, 5, 7], [2, 4, 6, 7], [1, 2, 4, 7]];

#[derive(Debug, Default)]
pub(super) struct Shape {
    pub positions: Rc<Vec<DVec3>>,
    pub values: Vec<f64>,
    pub triangles: Triangles,
}

#[derive(Clone, Copy)]
struct Vertex {
    at: DVec3,
    value: f64,
    /// The nodes that it lies between, if no other vertex of its surface or plane lies between those.
    edge: Option<(u32, u32)>,
}

impl Vertex {
    fn towards(self, other: Self, share: f64) -> Self {
        let value = self.value + (other.value - self.value) * share;
        Self { at: self.at + (other.at - self.at) * share, value, edge: None }
    }

    /// Where the value is `level` on the way.
    fn crossing(self, other: Self, level: f64) -> Self {
        Self { value: level, ..self.towards(other, (level - self.value) / (other.value - self.value)) }
    }
}

/// It stops soon after it has more triangles than it may.
pub(super) struct Extractor {
    /// In the order in which the points were given.
    pub axes: [Vec<f64>; 3],
    /// At each node, of which x runs fastest.
    field: Vec<f64>,
    strides: [usize; 3],
    /// The values that planes and the frame show.
    band: (f64, f64),
    most_triangles: usize,
    positions: Vec<DVec3>,
    values: Vec<f64>,
    triangles: Vec<[u32; 3]>,
    known: HashMap<(u32, u32), u32, FixedState>,
}

impl Extractor {
    pub(super) fn new(grid: &Grid, values: &[f64], band: (f64, f64), most_triangles: usize) -> Self {
        let (counts, mut axes) = (grid.counts(), grid.axes.clone());
        (0..3).filter(|it| grid.is_reversed[*it]).for_each(|it| axes[it].reverse());
        let strides = [1, counts[0], counts[0] * counts[1]];
        let value = |node: usize| {
            let indices = [0, 1, 2].map(|it| {
                let index = node / strides[it] % counts[it];
                if grid.is_reversed[it] { counts[it] - 1 - index } else { index }
            });
            values[grid.points[grid.node(indices)] as usize]
        };
        let field = (0..grid.points.len()).map(value).collect();
        let (positions, values, triangles, known) = Default::default();
        Self { axes, field, strides, band, most_triangles, positions, values, triangles, known }
    }

    pub(super) fn finish(self) -> Shape {
        Shape { positions: self.positions.into(), values: self.values, triangles: self.triangles.into() }
    }

    /// A linear value as a fractional index on its axis. `None` beyond the grid.
    pub(super) fn place(&self, dimension: usize, value: f64) -> Option<f64> {
        let axis = &self.axes[dimension];
        let is_falling = axis[0] > axis[axis.len() - 1];
        let after = axis.partition_point(|it| if is_falling { *it > value } else { *it < value });
        let to = *axis.get(after)?;
        if to == value {
            return Some(after as f64);
        }
        Some(after as f64 - (to - value) / (to - axis[after.checked_sub(1)?]))
    }

    /// The surface at `level`. A node with just that value counts as below it if it `holds_below`.
    pub(super) fn surface(&mut self, level: f64, holds_below: bool, pattern: SurfacePattern, fill: f64) {
        let is_inside = move |value: f64| if holds_below { value <= level } else { value >= level };
        let letters = [pattern.a, pattern.b, pattern.c, pattern.d, pattern.e];
        let is_cut = |values: [f64; 8]| values.iter().any(|value| is_inside(*value) != is_inside(values[0]));
        self.each_cell(is_cut, &mut |this, corners, is_even| {
            let is_whole = pattern == SurfacePattern::default() || if is_even { pattern.even } else { pattern.odd };
            for (tetrahedron, _) in TETRAHEDRA.iter().zip(letters).filter(|(_, is_named)| is_whole || *is_named) {
                let mut corners = tetrahedron.map(|corner| corners[corner]);
                if corners.iter().any(|corner| !corner.value.is_finite()) {
                    continue;
                }
                corners.sort_by_key(|corner| !is_inside(corner.value));
                let on = |inner: usize, outer: usize| {
                    let (from, to) = (corners[inner], corners[outer]);
                    Vertex { edge: from.edge.zip(to.edge).map(|(from, to)| (from.0, to.0)), ..from.crossing(to, level) }
                };
                match corners.partition_point(|corner| is_inside(corner.value)) {
                    1 => this.polygon(&[on(0, 1), on(0, 2), on(0, 3)], fill),
                    2 => this.polygon(&[on(0, 2), on(1, 2), on(1, 3), on(0, 3)], fill),
                    3 => this.polygon(&[on(0, 3), on(1, 3), on(2, 3)], fill),
                    _ => {}
                }
            }
        });
    }

    /// The faces of each cell's middle tetrahedron, within the band. Plotly leaves out those with two corners in it.
    pub(super) fn frame(&mut self, fill: f64) {
        let band = self.band.0..=self.band.1;
        self.each_cell(|values| values.iter().any(|value| band.contains(value)), &mut |this, corners, _| {
            for face in [[0, 1, 2], [3, 0, 1], [2, 3, 0], [1, 2, 3]] {
                let face = face.map(|corner| corners[TETRAHEDRA[4][corner]]);
                if face.iter().filter(|corner| band.contains(&corner.value)).count() % 2 == 1 {
                    this.within_band(face, fill);
                }
            }
        });
    }

    /// The part within the band of the plane across an axis, at a fractional index.
    pub(super) fn plane(&mut self, dimension: usize, place: f64, fill: f64) {
        let (index, share) = (place as usize, place.fract());
        let (across, along) = ((dimension + 1) % 3, (dimension + 2) % 3);
        self.known.clear();
        for row in 1..self.axes[along].len() {
            cancel::check();
            for column in 1..self.axes[across].len() {
                let [a, b, c, d] = [(1, 1), (0, 1), (0, 0), (1, 0)].map(|(left, up)| {
                    let mut indices = [index; 3];
                    (indices[across], indices[along]) = (column - left, row - up);
                    let near = self.node(indices);
                    indices[dimension] += 1;
                    if share > 0.0 {
                        Vertex { edge: near.edge, ..near.towards(self.node(indices), share) }
                    } else {
                        near
                    }
                });
                let is_rising = share > 0.0 || (index + column + row) % 2 == 1;
                for triangle in if is_rising { [[a, b, c], [c, d, a]] } else { [[b, c, d], [d, a, b]] } {
                    self.within_band(triangle, fill);
                }
            }
        }
    }

    fn node(&self, [i, j, k]: [usize; 3]) -> Vertex {
        let node = i + j * self.strides[1] + k * self.strides[2];
        let at = DVec3::new(self.axes[0][i], self.axes[1][j], self.axes[2][k]);
        Vertex { at, value: self.field[node], edge: Some((node as u32, node as u32)) }
    }

    /// Visits the cells whose values pass a test, with their corners as [`TETRAHEDRA`] counts them, and whether their
    /// first node has an even sum.
    fn each_cell(&mut self, test: impl Fn([f64; 8]) -> bool, visit: &mut dyn FnMut(&mut Self, [Vertex; 8], bool)) {
        let steps: [[usize; 3]; 8] = std::array::from_fn(|corner| [corner >> 2, corner >> 1 & 1, corner & 1]);
        let offsets = steps.map(|[i, j, k]| i + j * self.strides[1] + k * self.strides[2]);
        self.known.clear();
        for k in 0..self.axes[2].len() - 1 {
            for j in 0..self.axes[1].len() - 1 {
                if self.is_full() {
                    return;
                }
                cancel::check();
                for i in 0..self.axes[0].len() - 1 {
                    let first = i + j * self.strides[1] + k * self.strides[2];
                    if test(offsets.map(|offset| self.field[first + offset])) {
                        let mut corners = steps.map(|[x, y, z]| self.node([i + x, j + y, k + z]));
                        let is_even = (i + j + k).is_multiple_of(2);
                        if !is_even {
                            corners.reverse();
                        }
                        visit(self, corners, is_even);
                    }
                }
            }
        }
    }

    fn is_full(&self) -> bool {
        self.triangles.len() > self.most_triangles
    }

    /// Adds what of a triangle has values within the band.
    fn within_band(&mut self, triangle: [Vertex; 3], fill: f64) {
        let ((low, high), values) = (self.band, triangle.map(|corner| corner.value));
        if values.iter().all(|value| (low..=high).contains(value)) {
            return self.polygon(&triangle, fill);
        }
        let is_touched = values.iter().any(|value| *value > low) && values.iter().any(|value| *value < high);
        if !(is_touched && low < high && values.iter().all(|value| value.is_finite())) {
            return;
        }
        let mut kept = Vec::with_capacity(5);
        for (from, to) in [0, 1, 2].map(|corner| (triangle[corner], triangle[(corner + 1) % 3])) {
            kept.extend((low..=high).contains(&from.value).then_some(from));
            for level in if from.value < to.value { [low, high] } else { [high, low] } {
                if from.value.min(to.value) < level && level < from.value.max(to.value) {
                    kept.push(from.crossing(to, level));
                }
            }
        }
        self.polygon(&kept, fill);
    }

    /// Adds a convex polygon as a fan. With a `fill` under 1, each of its triangles is a rim of that share of its area.
    fn polygon(&mut self, corners: &[Vertex], fill: f64) {
        if self.is_full() {
            return;
        }
        for next in 2..corners.len() {
            let triangle @ [a, b, c] = [corners[0], corners[next - 1], corners[next]];
            let outer = triangle.map(|corner| self.index(corner));
            if fill >= 1.0 {
                self.triangles.push(outer);
                continue;
            }
            let center = a.towards(b, 0.5).towards(c, 1.0 / 3.0);
            let inner = triangle.map(|corner| self.index(center.towards(corner, (1.0 - fill).sqrt())));
            for (from, to) in [(0, 1), (1, 2), (2, 0)] {
                self.triangles.extend([[outer[from], outer[to], inner[to]], [inner[to], inner[from], outer[from]]]);
            }
        }
    }

    fn index(&mut self, vertex: Vertex) -> u32 {
        let next = self.positions.len() as u32;
        let index = vertex.edge.map_or(next, |edge| *self.known.entry(edge).or_insert(next));
        if index == next {
            self.positions.push(vertex.at);
            self.values.push(vertex.value);
        }
        index
    }
}
