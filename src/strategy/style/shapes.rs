//! Shapes that lie across a plot: every chart's reference lines and bands.

use crate::base::color::Color;
use crate::figure::{AxisId, Datum, Dimension, Layer, Line, Reference, Shape, ShapeSizeMode, ShapeType};

/// Where a shape starts and ends in one direction, and what that is measured against.
type Span = (Reference, [Datum; 2]);

/// What belongs to `dimension` and what to the other one, as what belongs to x and to y.
pub(in crate::strategy) fn as_xy<T>(dimension: Dimension, own: T, other: T) -> (T, T) {
    if dimension == Dimension::X { (own, other) } else { (other, own) }
}

pub(in crate::strategy) fn stroke(color: Color, width: f64) -> Line {
    Line { color: Some(color), width: Some(width), ..Line::default() }
}

/// A line through a `place` on `axis`. It runs the whole way `along` the other axis's domain, or the paper.
pub(in crate::strategy) fn reference_line(
    axis: AxisId,
    place: Datum,
    along: Reference,
    line: Line,
    layer: Layer,
) -> Shape {
    let (x, y) = as_xy(axis.dimension, (Reference::Axis(axis), [place.clone(), place]), whole(along));
    Shape { line, ..shape(ShapeType::Line, x, y, layer) }
}

/// A rectangle between two ends on each axis. With no ends, it spans that axis.
pub(in crate::strategy) fn reference_band(
    sides: [(AxisId, Option<[Datum; 2]>); 2],
    fill: Color,
    layer: Layer,
) -> Shape {
    let [x, y] =
        sides.map(|(axis, ends)| ends.map_or(whole(Reference::Domain(axis)), |ends| (Reference::Axis(axis), ends)));
    let mut band = shape(ShapeType::Rect, x, y, layer);
    (band.fillcolor, band.line.width) = (Some(fill), Some(0.0));
    band
}

/// A shape whose ends are in pixels from a `corner` of the plot.
pub(in crate::strategy) fn pixel_shape(kind: ShapeType, corner: (f64, f64), line: Line) -> Shape {
    let mut shape = Shape { kind: Some(kind), line, ..Shape::default() };
    (shape.xref, shape.yref) = (Some(Reference::Paper.into()), Some(Reference::Paper.into()));
    (shape.xsizemode, shape.ysizemode) = (Some(ShapeSizeMode::Pixel), Some(ShapeSizeMode::Pixel));
    (shape.xanchor, shape.yanchor) = (Some(corner.0.into()), Some(corner.1.into()));
    shape
}

fn whole(reference: Reference) -> Span {
    (reference, [0.0.into(), 1.0.into()])
}

fn shape(kind: ShapeType, x: Span, y: Span, layer: Layer) -> Shape {
    let [(xref, [x0, x1]), (yref, [y0, y1])] = [x, y].map(|(reference, ends)| (Some(reference.into()), ends.map(Some)));
    Shape { kind: Some(kind), layer: Some(layer), xref, x0, x1, yref, y0, y1, ..Shape::default() }
}
