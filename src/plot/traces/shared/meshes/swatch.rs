//! The legend entries of meshes: a few small shapes in their colours.

use std::f64::consts::{FRAC_PI_2, PI};

use super::coloring::Coloring;
use crate::base::color::Color;
use crate::base::geometry::{BezPath, Point, Vec2, append_arc, polygon};
use crate::plot::components::legend::resolve::{Listing, Symbol};
use crate::plot::data_context::DataContext;

/// Half the side of the square that they fill.
const REACH: f64 = 6.0;

/// A W of three triangles.
pub(crate) fn triangles() -> Vec<BezPath> {
    let corners = [[(-1, 1), (0, 1), (-1, -1)], [(1, 1), (0, 1), (1, -1)], [(-1, -1), (1, -1), (0, 1)]];
    corners.map(|it| polygon(it.map(|(x, y)| Point::new(f64::from(x) * REACH, f64::from(y) * REACH)))).into()
}

/// Three cones or tubes, of which the middle one is last.
pub(crate) fn rods(is_pointed: bool) -> Vec<BezPath> {
    [4.0, -4.0, 0.0].map(|y| band(y, Vec2::new(2.0, 2.0), is_pointed)).into()
}

/// Two bands that curl in opposite ways.
pub(crate) fn wave() -> Vec<BezPath> {
    [(-3.0, 2.0), (3.0, -2.0)].map(|(y, bulge)| band(y, Vec2::new(bulge, 3.0), false)).into()
}

/// Its left end bulges by `radii`, and its right end is a point or the same curve.
fn band(y: f64, radii: Vec2, is_pointed: bool) -> BezPath {
    let mut path = BezPath::new();
    path.move_to((-REACH, y + radii.y));
    append_arc(&mut path, Point::new(-REACH, y), radii, FRAC_PI_2, PI);
    if is_pointed {
        path.line_to((REACH, y));
    } else {
        path.line_to((REACH, y - radii.y));
        append_arc(&mut path, Point::new(REACH, y), radii, -FRAC_PI_2, -PI);
    }
    path.close_path();
    path
}

pub(crate) fn in_colors(shapes: Vec<BezPath>, colors: [Color; 3]) -> Listing {
    let parts = shapes.into_iter().zip(colors).map(|(shape, color)| (shape, vec![(0.0, color)]));
    Listing::OnRequest(Symbol::Shapes(parts.collect()).into())
}

/// In the first, the last and the middle colour of a scale.
pub(crate) fn sampled(shapes: Vec<BezPath>, coloring: &Coloring, context: &DataContext<'_>) -> Listing {
    let stops = &context.scales[coloring.scale].stops;
    in_colors(shapes, [0, stops.len() - 1, (stops.len() - 1) / 2].map(|index| stops[index].1))
}

/// Each with the whole scale.
pub(crate) fn graded(shapes: Vec<BezPath>, coloring: &Coloring, context: &DataContext<'_>) -> Listing {
    let stops = &context.scales[coloring.scale].stops;
    Listing::OnRequest(Symbol::Shapes(shapes.into_iter().map(|shape| (shape, stops.clone())).collect()).into())
}
