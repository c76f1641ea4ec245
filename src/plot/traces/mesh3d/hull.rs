//! Convex hulls and alpha shapes, from the Delaunay tetrahedra of points (Bowyer and Watson).
//!
//! The points are rounded to a lattice, on which every test is exact in integers. So grids, whose points lie on common
//! planes and spheres, need no special care.

use foldhash::fast::FixedState;
use glam::DVec3;

use crate::base::cancel;
use crate::base::sort::Sort;
use crate::plot::subplots::scene3d::view::Bounds;

/// The lattice has 2^22 steps a side, which keeps the test of a sphere within `i128`.
const BITS: u32 = 22;
/// A vertex that every face of the convex hull makes a tetrahedron with.
const OUTSIDE: u32 = u32::MAX;
/// The tetrahedra that may be made or passed in all, and those that there may be at once. Points along skew lines make
/// their square.
const MOST_STEPS: usize = 40_000_000;
const MOST_CELLS: usize = 4_000_000;
/// The face opposite each corner, anticlockwise from outside.
const FACES: [[usize; 3]; 4] = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];

type Lattice = [i64; 3];

/// A tetrahedron of positive volume.
#[derive(Clone, Copy)]
struct Cell {
    corners: [u32; 4],
    /// The one opposite each corner.
    neighbors: [u32; 4],
    is_removed: bool,
}

struct Tetrahedra {
    points: Vec<Lattice>,
    cells: Vec<Cell>,
    /// The places of removed cells.
    free: Vec<u32>,
    /// Where the search for the next point starts. It is not outside.
    last: u32,
    steps: usize,
}

/// The outer faces of the tetrahedra whose spheres have a radius under `1 / alpha`. `None` if that takes too long.
pub(super) fn skin(points: &[DVec3], alpha: f64) -> Option<Vec<[u32; 3]>> {
    let Bounds { low, high } = Bounds::of(points.iter().copied());
    let steps = f64::from((1 << BITS) - 1) / (high - low).max_element();
    let lattice: Vec<Lattice> =
        points.iter().map(|it| ((*it - low) * steps).round().to_array().map(|x| x as i64)).collect();
    let mut order: Vec<u32> = (0..points.len() as u32).filter(|index| points[*index as usize].is_finite()).collect();
    order.sort_with_key(|&index| turn(index, lattice[index as usize]));
    let Some(mut all) = Tetrahedra::start(lattice, &order) else { return Some(Vec::new()) };
    for vertex in order {
        cancel::check();
        all.insert(vertex)?;
    }
    let is_kept = |cell: &Cell| !cell.is_removed && !cell.is_outside() && all.radius(cell) * alpha < steps;
    let kept: Vec<bool> = all.cells.iter().map(is_kept).collect();
    let mut triangles = Vec::new();
    for (cell, _) in all.cells.iter().zip(&kept).filter(|(_, is_kept)| **is_kept) {
        triangles.extend((0..4).filter(|side| !kept[cell.neighbors[*side] as usize]).map(|side| cell.face(side)));
    }
    Some(triangles)
}

/// Points go in by rounds that are scattered over all of them and grow fourfold, and within a round along a Z curve.
fn turn(index: u32, point: Lattice) -> (u32, u32) {
    let round = index.wrapping_mul(0x9e37_79b9).leading_zeros() / 2;
    let bits = (BITS - 10..BITS).rev().flat_map(|bit| point.map(|value| (value >> bit & 1) as u32));
    (u32::MAX - round, bits.fold(0, |code, bit| code << 1 | bit))
}

fn minus(a: Lattice, b: Lattice) -> Lattice {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

fn cross(a: Lattice, b: Lattice) -> Lattice {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn dot(a: Lattice, b: Lattice) -> i128 {
    let product = |it: usize| i128::from(a[it]) * i128::from(b[it]);
    product(0) + product(1) + product(2)
}

/// Positive if `point` is on the side from which the face runs anticlockwise.
fn height([a, b, c]: [Lattice; 3], point: Lattice) -> i128 {
    dot(cross(minus(b, a), minus(c, a)), minus(point, a))
}

impl Cell {
    fn is_outside(&self) -> bool {
        self.corners.contains(&OUTSIDE)
    }

    fn face(&self, side: usize) -> [u32; 3] {
        FACES[side].map(|corner| self.corners[corner])
    }
}

impl Tetrahedra {
    /// One tetrahedron and the four outside it. `None` if all points lie in a plane.
    fn start(points: Vec<Lattice>, order: &[u32]) -> Option<Self> {
        let find =
            |test: &dyn Fn(Lattice) -> bool| order.iter().map(|&it| (it, points[it as usize])).find(|it| test(it.1));
        let (first, a) = find(&|_| true)?;
        let (second, b) = find(&|point| point != a)?;
        let (third, c) = find(&|point| cross(minus(b, a), minus(point, a)) != [0; 3])?;
        let (fourth, d) = find(&|point| height([a, b, c], point) != 0)?;
        let corners =
            if height([a, b, c], d) > 0 { [first, second, third, fourth] } else { [second, first, third, fourth] };
        let cell = Cell { corners, neighbors: [0; 4], is_removed: false };
        let mut all = Self { points, cells: vec![cell], free: Vec::new(), last: 0, steps: 0 };
        all.fill(&[0, 1, 2, 3].map(|side| (0, side)), OUTSIDE);
        Some(all)
    }

    fn height_over(&self, cell: &Cell, side: usize, point: Lattice) -> i128 {
        height(cell.face(side).map(|vertex| self.points[vertex as usize]), point)
    }

    /// Whether the point is strictly within the cell's sphere. That of an outside cell is all that lies beyond its face.
    fn conflicts(&self, cell: &Cell, point: Lattice) -> bool {
        if let Some(side) = cell.corners.iter().position(|corner| *corner == OUTSIDE) {
            return match self.height_over(cell, side, point) {
                0 => self.conflicts(&self.cells[cell.neighbors[side] as usize], point),
                height => height < 0,
            };
        }
        let [a, b, c, d] = cell.corners.map(|vertex| minus(self.points[vertex as usize], point));
        let (ab, cd) = (cross(a, b), cross(c, d));
        dot(a, a) * dot(b, cd) - dot(b, b) * dot(a, cd) + dot(c, c) * dot(d, ab) - dot(d, d) * dot(c, ab) > 0
    }

    fn radius(&self, cell: &Cell) -> f64 {
        let [a, b, c, d] = cell.corners.map(|vertex| self.points[vertex as usize]);
        let (b, c, d) = (minus(b, a), minus(c, a), minus(d, a));
        let term = |p, q, r| DVec3::from(cross(q, r).map(|value| value as f64)) * dot(p, p) as f64;
        (term(b, c, d) + term(c, d, b) + term(d, b, c)).length() / (2 * dot(b, cross(c, d))) as f64
    }

    /// Walks to the cell that holds the point, or to an outside one that faces it.
    fn locate(&mut self, point: Lattice) -> Option<u32> {
        let mut at = self.last;
        while self.steps < MOST_STEPS {
            self.steps += 1;
            let cell = &self.cells[at as usize];
            // Trying the sides in a changing order keeps the walk from going in circles.
            let first = ((self.steps as u32).wrapping_mul(0x9e37_79b9) >> 30) as usize;
            let mut sides = (0..4).map(|side| (first + side) % 4).filter(|_| !cell.is_outside());
            match sides.find(|side| self.height_over(cell, *side, point) > 0) {
                Some(side) => at = cell.neighbors[side],
                None => return Some(at),
            }
        }
        None
    }

    fn insert(&mut self, vertex: u32) -> Option<()> {
        let point = self.points[vertex as usize];
        let first = self.locate(point)?;
        // Only a point that is there already lies in a cell and not within its sphere.
        if !self.conflicts(&self.cells[first as usize], point) {
            return Some(());
        }
        self.cells[first as usize].is_removed = true;
        let (mut cavity, mut walls, mut done) = (vec![first], Vec::new(), 0);
        while let Some(&at) = cavity.get(done) {
            for next in self.cells[at as usize].neighbors {
                let neighbor = self.cells[next as usize];
                if neighbor.is_removed {
                    continue;
                } else if self.conflicts(&neighbor, point) {
                    self.cells[next as usize].is_removed = true;
                    cavity.push(next);
                } else {
                    walls.push((next, neighbor.neighbors.iter().position(|other| *other == at)?));
                }
            }
            done += 1;
        }
        self.fill(&walls, vertex);
        self.free.extend(cavity);
        (self.cells.len() <= MOST_CELLS).then_some(())
    }

    /// Makes a cell between `vertex` and each of some cells' sides, which enclose it.
    fn fill(&mut self, walls: &[(u32, usize)], vertex: u32) {
        // The side of a new cell that still lacks its neighbour, by its edge on the wall.
        let mut open = std::collections::HashMap::with_capacity_and_hasher(walls.len(), FixedState::default());
        for &(wall, side) in walls {
            let face @ [a, b, c] = self.cells[wall as usize].face(side);
            let cell = Cell { corners: [a, b, c, vertex], neighbors: [wall; 4], is_removed: false };
            let at = self.free.pop().unwrap_or_else(|| {
                self.cells.push(cell);
                self.cells.len() as u32 - 1
            });
            self.cells[at as usize] = cell;
            self.cells[wall as usize].neighbors[side] = at;
            for own in 0..3 {
                let (from, to) = (face[(own + 1) % 3], face[(own + 2) % 3]);
                if let Some((other, theirs)) = open.remove(&(to, from)) {
                    self.cells[at as usize].neighbors[own] = other;
                    self.cells[other as usize].neighbors[theirs] = at;
                } else {
                    open.insert((from, to), (at, own));
                }
            }
            if !cell.is_outside() {
                self.last = at;
            }
        }
        self.steps += walls.len();
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// It is right only if the triangles close, and all face outwards.
    fn volume(points: &[DVec3], alpha: f64) -> f64 {
        let corners = skin(points, alpha).unwrap().into_iter().map(|it| it.map(|vertex| points[vertex as usize] + 9.0));
        corners.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
    }

    fn block(side: u32, left: f64) -> impl Iterator<Item = DVec3> {
        let at = move |index: u32| DVec3::from([index % side, index / side % side, index / side / side].map(f64::from));
        (0..side * side * side).map(move |index| at(index) + DVec3::X * left)
    }

    #[test]
    fn a_small_ball_passes_between_two_blocks_and_a_smaller_one_through_them() {
        let points: Vec<DVec3> = block(4, 0.0).chain(block(4, 10.0)).chain(block(2, 0.0)).chain([DVec3::NAN]).collect();
        // The sphere round a unit cube has a radius of 0.866.
        for (alpha, expected) in [(0.0, 13.0 * 9.0), (1.0, 2.0 * 27.0), (1.2, 0.0)] {
            assert!((volume(&points, alpha) - expected).abs() < 1e-6, "{alpha}: {}", volume(&points, alpha));
        }
    }

    #[test]
    fn flat_points_have_no_hull() {
        assert_eq!(skin(&block(3, 0.0).take(9).collect::<Vec<_>>(), 0.0), Some(Vec::new()));
        assert_eq!(skin(&[DVec3::ONE; 5], 0.0), Some(Vec::new()));
    }

    proptest! {
        #[test]
        fn no_point_lies_beyond_a_face_of_the_convex_hull(points in prop::collection::vec([0..4_u8, 0..4, 0..4], 4..40)) {
            let points: Vec<DVec3> = points.into_iter().map(|point| point.map(f64::from).into()).collect();
            for [a, b, c] in skin(&points, 0.0).unwrap().into_iter().map(|it| it.map(|vertex| points[vertex as usize])) {
                prop_assert!(points.iter().all(|point| (b - a).cross(c - a).dot(*point - a) <= 0.0));
            }
        }
    }
}
