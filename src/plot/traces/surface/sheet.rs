//! A grid of points in space, as triangles.

use std::ops::{Add, Mul, Sub};
use std::rc::Rc;

use glam::{DVec3, Vec3};

use crate::base::sort::Sort;
use crate::plot::subplots::scene3d::view::Bounds;

/// It has at least two rows and two columns. A cell with a corner that is not finite is a hole.
#[derive(Debug)]
pub(super) struct Sheet {
    pub width: usize,
    /// Row by row.
    pub points: Rc<Vec<DVec3>>,
    /// What colours each point.
    pub values: Vec<f64>,
}

impl Sheet {
    pub(super) fn height(&self) -> usize {
        self.points.len() / self.width
    }

    /// The corners of each cell that is no hole: two of its first row, and two of the next.
    fn cells(&self) -> impl Iterator<Item = [usize; 4]> {
        let (width, is_finite) = (self.width, self.points.iter().map(|point| point.is_finite()).collect::<Vec<_>>());
        let firsts = (0..self.height() - 1).flat_map(move |row| row * width..(row + 1) * width - 1);
        let cells = firsts.map(move |first| [first, first + 1, first + width, first + width + 1]);
        cells.filter(move |corners| corners.iter().all(|corner| is_finite[*corner]))
    }

    pub(super) fn bounds(&self) -> Bounds {
        if self.points.iter().all(|point| point.is_finite()) {
            return Bounds::of(self.points.iter().copied());
        }
        Bounds::of(self.cells().flatten().map(|corner| self.points[corner]))
    }

    /// Row by row, or column by column. Plotly draws by columns, which shows where a surface is translucent.
    pub(super) fn triangles(&self, by_columns: bool) -> Vec<[u32; 3]> {
        let mut cells: Vec<[u32; 4]> = self.cells().map(|corners| corners.map(|corner| corner as u32)).collect();
        if by_columns {
            cells.sort_with_key(|corners| corners[0] % self.width as u32);
        }
        cells.into_iter().map(|[a, b, c, d]| [[a, b, c], [d, c, b]]).collect::<Vec<_>>().into_flattened()
    }

    /// The mean length of a cell's side along a row and along a column, once each axis is multiplied by `stretch`.
    pub(super) fn mean_sides(&self, stretch: DVec3) -> [f64; 2] {
        let (mut count, mut sums) = (0.0, [0.0; 2]);
        for [first, along, down, _] in self.cells() {
            let side = |to: usize| ((self.points[to] - self.points[first]) * stretch).length();
            (count, sums) = (count + 1.0, [sums[0] + side(along), sums[1] + side(down)]);
        }
        sums.map(|sum| sum / count)
    }

    /// With each cell divided into so many columns and rows, along the saddle between its corners.
    pub(super) fn refined(&self, parts: [usize; 2]) -> Self {
        Self {
            width: (self.width - 1) * parts[0] + 1,
            points: Rc::new(refine(&self.points, self.width, parts)),
            values: refine(&self.values, self.width, parts),
        }
    }

    /// From the slopes between each point's neighbours, once each axis is multiplied by `scale`.
    pub(super) fn normals(&self, scale: DVec3) -> Vec<Vec3> {
        let (width, height, points) = (self.width, self.height(), &self.points[..]);
        let mut normals = Vec::with_capacity(points.len());
        for row in 0..height {
            for column in 0..width {
                let index = row * width + column;
                let near = |other: usize| if points[other].is_finite() { points[other] } else { points[index] };
                let along = near(index + usize::from(column + 1 < width)) - near(index - usize::from(column > 0));
                let down =
                    near(index + width * usize::from(row + 1 < height)) - near(index - width * usize::from(row > 0));
                let normal = (along * scale).cross(down * scale);
                normals.push(if normal == DVec3::ZERO { Vec3::Z } else { normal.as_vec3() });
            }
        }
        normals
    }
}

fn refine<T>(cells: &[T], width: usize, [columns, rows]: [usize; 2]) -> Vec<T>
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>,
{
    // A point of the grid itself must not take a NaN from its neighbour.
    let between = |from: T, to: T, step: usize, steps: usize| match step {
        0 => from,
        _ => from + (to - from) * (step as f64 / steps as f64),
    };
    let mut wide = Vec::with_capacity(cells.len() * columns);
    for row in cells.chunks(width) {
        for pair in row.windows(2) {
            wide.extend((0..columns).map(|step| between(pair[0], pair[1], step, columns)));
        }
        wide.extend(row.last());
    }
    let (width, mut all) = ((width - 1) * columns + 1, Vec::with_capacity(wide.len() * rows));
    for (row, next) in wide.chunks(width).zip(wide.chunks(width).skip(1)) {
        for step in 0..rows {
            all.extend(row.iter().zip(next).map(|(from, to)| between(*from, *to, step, rows)));
        }
    }
    all.extend(&wide[wide.len() - width..]);
    all
}
