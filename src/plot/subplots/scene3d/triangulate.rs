//! Triangles between points on a plane.

/// Their Delaunay triangles, which all run the same way round. Points that are not finite have none.
pub(crate) fn delaunay(points: &[[f64; 2]]) -> Vec<[u32; 3]> {
    // Further out, the squares of distances overflow.
    let is_usable = |[x, y]: &[f64; 2]| x.abs() < 1e100 && y.abs() < 1e100;
    let kept: Vec<usize> = (0..points.len()).filter(|&index| is_usable(&points[index])).collect();
    let usable: Vec<_> = kept.iter().map(|&it| delaunator::Point { x: points[it][0], y: points[it][1] }).collect();
    let corners = delaunator::triangulate(&usable).triangles;
    corners.as_chunks::<3>().0.iter().map(|triangle| triangle.map(|corner| kept[corner] as u32)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kite_is_cut_along_its_short_diagonal() {
        let mut triangles = delaunay(&[[-3.0, 0.0], [f64::NAN, 0.0], [0.0, 1.0], [3.0, 0.0], [0.0, -1.0]]);
        triangles.iter_mut().for_each(|triangle| triangle.sort_unstable());
        triangles.sort_unstable();
        assert_eq!(triangles, [[0, 2, 4], [2, 3, 4]]);
        assert!(delaunay(&[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]]).is_empty() && delaunay(&[]).is_empty());
        assert!(delaunay(&[[1.0, 1.0]; 4]).is_empty());
    }
}
