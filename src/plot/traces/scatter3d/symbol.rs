//! The eight symbols of a scene's markers. Plotly sets them as characters, so their outlines are in ems.

use crate::base::geometry::{Affine, BezPath, Point, Rect, circle, polygon, rectangle, rotation};
use crate::plot::marks::marker::resolve::{Form, Symbol};

/// Half the width of a circle, a square or a diamond, and the width of an open one's rim.
pub(super) const RADIUS: f64 = 0.38;
const RIM: f64 = 0.056;

/// Half the length and half the thickness of the bars of a cross, and of an x.
const CROSS: (f64, f64) = (0.237, 0.035);
const X: (f64, f64) = (0.42, 0.07);

/// Its place among [`outlines`], if a scene has it.
pub(super) fn index(symbol: Symbol) -> Option<usize> {
    match symbol.form {
        _ if symbol.dot => None,
        Form::Circle => Some(usize::from(symbol.open)),
        Form::Square => Some(2 + usize::from(symbol.open)),
        Form::Diamond => Some(4 + usize::from(symbol.open)),
        Form::Cross if !symbol.open => Some(6 + usize::from(symbol.turn != 0.0)),
        _ => None,
    }
}

pub(super) fn outlines() -> [BezPath; 8] {
    let disc = circle(Point::ZERO, RADIUS);
    let square = rectangle(Rect::new(-RADIUS, -RADIUS, RADIUS, RADIUS));
    let diamond = polygon([(RADIUS, 0.0), (0.0, RADIUS), (-RADIUS, 0.0), (0.0, -RADIUS)].map(Point::from));
    let open = |solid: &BezPath, rim: f64| -> BezPath {
        solid.iter().chain((Affine::scale(1.0 - rim / RADIUS) * solid).reverse_subpaths()).collect()
    };
    let cross = |(long, short): (f64, f64)| {
        let arm = [(long, -short), (long, short), (short, short)].map(Point::from);
        polygon([0.0, 90.0, 180.0, 270.0].into_iter().flat_map(|turn| arm.map(|corner| rotation(turn) * corner)))
    };
    let (ring, frame, lozenge) = (open(&disc, RIM), open(&square, RIM), open(&diamond, RIM * std::f64::consts::SQRT_2));
    [disc, ring, square, frame, diamond, lozenge, cross(CROSS), rotation(45.0) * cross(X)]
}
