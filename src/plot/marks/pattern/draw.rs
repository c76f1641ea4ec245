//! The tiles of Plotly's patterns.

use std::f64::consts::{FRAC_PI_4, PI, SQRT_2};
use std::sync::Arc;

use crate::base::geometry::{BezPath, Point, Size, circle};
use crate::figure::PatternShape;
use crate::graphics::scene::{Paint, Pattern, Shape, Stroke};
use crate::plot::marks::pattern::resolve::{Fill, Hatch, Motif};

/// A line's two ends, in fractions of the tile.
type Segment = [(f64, f64); 2];

/// The diagonal, and the corners that its neighbours cut.
const RISING: &[Segment] = &[[(-0.25, 0.25), (0.25, -0.25)], [(0.0, 1.0), (1.0, 0.0)], [(0.75, 1.25), (1.25, 0.75)]];
const FALLING: &[Segment] = &[[(0.75, -0.25), (1.25, 0.25)], [(0.0, 0.0), (1.0, 1.0)], [(-0.25, 0.75), (0.25, 1.25)]];
const VERTICAL: &[Segment] = &[[(0.5, 0.0), (0.5, 1.0)]];
const HORIZONTAL: &[Segment] = &[[(0.0, 0.5), (1.0, 0.5)]];

/// The paint of a fill. A pattern repeats from `origin`: a subplot's top left corner, or a pie's canvas's.
pub(crate) fn paint(fill: &Fill, origin: Point) -> Paint {
    match fill {
        Fill::Solid(color) => Paint::Solid(*color),
        Fill::Hatched(hatch) if hatch.size <= 0.0 => Paint::Solid(hatch.background),
        Fill::Hatched(hatch) => {
            let (side, shape) = tile(hatch);
            let tile = Size::new(side, side);
            Paint::Pattern(Arc::new(Pattern { origin, tile, background: hatch.background, shapes: vec![shape] }))
        }
    }
}

/// The tile's side, and what is drawn in it.
fn tile(hatch: &Hatch) -> (f64, Shape) {
    let Hatch { size, foreground, .. } = *hatch;
    let (shape, solidity) = match &hatch.motif {
        Motif::Shape { shape, solidity } => (*shape, *solidity),
        Motif::Path(path) => return (size, Shape::new(BezPath::from_svg(path).unwrap_or_default()).fill(foreground)),
    };
    let (side, families): (f64, &[&[Segment]]) = match shape {
        PatternShape::None => (size, &[]),
        PatternShape::Rising => (size * SQRT_2, &[RISING]),
        PatternShape::Falling => (size * SQRT_2, &[FALLING]),
        PatternShape::Cross => (size * SQRT_2, &[RISING, FALLING]),
        PatternShape::Vertical => (size, &[VERTICAL]),
        PatternShape::Horizontal => (size, &[HORIZONTAL]),
        PatternShape::Grid => (size, &[VERTICAL, HORIZONTAL]),
        PatternShape::Dots => {
            let dot = circle(Point::new(size / 2.0, size / 2.0), size * dot_radius(solidity));
            return (size, Shape::new(dot).fill(foreground));
        }
    };
    // Lines that cross are thinner, so that they cover the same share.
    let thickness = if families.len() > 1 { 1.0 - (1.0 - solidity).sqrt() } else { solidity };
    let mut path = BezPath::new();
    for [from, to] in families.iter().copied().flatten() {
        path.move_to((from.0 * side, from.1 * side));
        path.line_to((to.0 * side, to.1 * side));
    }
    (side, Shape::new(path).stroke(Stroke::new(foreground, thickness * size)))
}

/// In fractions of the tile. Once neighbouring dots touch, they grow evenly until they reach the corners.
fn dot_radius(solidity: f64) -> f64 {
    if solidity < FRAC_PI_4 {
        (solidity / PI).sqrt()
    } else {
        0.5 + (1.0 / SQRT_2 - 0.5) * (solidity - FRAC_PI_4) / (1.0 - FRAC_PI_4)
    }
}
