//! Triangles between points.

pub(crate) fn delaunay(points: &[[f64; 2]]) -> Vec<[u32; 3]> {
    (2..points.len() as u32).map(|corner| [0, corner - 1, corner]).collect()
}
