//! Draws the sample beside a legend entry's name.

use std::sync::Arc;

use crate::base::color::Color;
use crate::base::geometry::{BezPath, Point, Rect, Vec2, append_arc, polygon, polyline, rectangle};
use crate::figure::GradientType;
use crate::graphics::scene::{Canvas, Gradient, GradientShape, Join, Paint, Rectangle, Shape, Stroke};
use crate::plot::components::legend::layout::GAP;
use crate::plot::components::legend::resolve::{Area, BAND_HEIGHT, Legend, Square, Swatch, Symbol};
use crate::plot::marks::{marker, pattern, point_label};
use crate::plot::page::Page;

const SQUARE_SIDE: f64 = 12.0;
const CORNER_RADIUS: f64 = 3.0;
const MOST_DASHES: usize = 1000;

/// A heat map's strip, from the swatch's centre.
const STRIP: Rect = Rect::new(-15.0, -2.0, 15.0, 4.0);

/// `start` is the left end of the entry, at the level of the swatch.
pub(super) fn draw(swatch: &Swatch, start: Point, legend: &Legend, page: &Page<'_>) {
    let (width, height) = (legend.swatch_width, legend.band_height);
    // A taller area grows both ways, and takes the line and the marker up with its top edge.
    let start = start - Vec2::new(0.0, if swatch.area.is_some() { (height - BAND_HEIGHT) / 2.0 } else { 0.0 });
    let (canvas, center) = (page.canvas, start + Vec2::new(GAP + width / 2.0, 0.0));
    // An area hangs from the line, and rises to look centred unless a marker holds the line in the middle.
    let rise = match (&swatch.area, &swatch.symbol, &swatch.line) {
        (Some(_), None, Some(_)) => 2.0,
        (Some(_), None, None) => 3.0,
        _ => 0.0,
    };
    let left = start + Vec2::new(GAP, -rise);
    if let Some(area) = &swatch.area {
        let band = Rect::from_origin_size(left, (width, height));
        canvas.draw(Rectangle::new(band).fill(match area {
            Area::Fill(fill) => pattern::draw::paint(fill, start),
            Area::Gradient(kind, stops) => gradient(*kind, stops, band),
        }));
    }
    if let Some(line) = &swatch.line {
        canvas.draw(Shape::new(polyline([left, left + Vec2::new(width, 0.0)])).stroke(line.clone()));
    }
    match &swatch.symbol {
        Some(Symbol::Square(square)) => draw_square(square, center, canvas),
        Some(Symbol::Pieces(pieces)) => {
            for piece in pieces {
                let path = polygon(piece.corners.iter().map(|corner| center + *corner * SQUARE_SIDE / 2.0));
                canvas.draw(Shape::new(path).fill(piece.fill).stroke(piece.outline.clone()));
            }
        }
        #[cfg(feature = "3d")]
        Some(Symbol::Shapes(shapes)) => {
            for (outline, stops) in shapes {
                let path = crate::base::geometry::Affine::translate(center.to_vec2()) * outline;
                let paint = match stops[..] {
                    [(_, color)] => color.into(),
                    _ => gradient(GradientType::Horizontal, stops, path.control_box()),
                };
                canvas.draw(Shape::new(path).fill(paint));
            }
        }
        Some(Symbol::Marker(marker)) => marker::draw::draw(marker, center, canvas),
        // The half that rises is the half that falls, turned about the centre.
        Some(Symbol::Candles(halves)) => {
            for ((fill, line), turn) in halves.iter().zip([1.0, -1.0]) {
                let at = |(x, y): (f64, f64)| center + Vec2::new(x, y) * turn;
                let mut path = polyline([(15.0, 0.0), (8.0, 0.0)].map(at));
                path.extend(polygon([(8.0, -6.0), (8.0, 6.0), (-8.0, 6.0)].map(at)));
                canvas.draw(
                    Shape::new(path).fill(*fill).stroke(Stroke { join: Join::Miter { limit: 1.0 }, ..line.clone() }),
                );
            }
        }
        Some(Symbol::Ticks(halves)) => {
            for (line, turn) in halves.iter().zip([1.0, -1.0]) {
                let at = |(x, y): (f64, f64)| center + Vec2::new(x, y) * turn;
                let mut path = polyline([(15.0, 0.0), (0.0, 0.0)].map(at));
                path.extend(polyline([(8.0, 6.0), (8.0, 0.0)].map(at)));
                canvas.draw(Shape::new(path).stroke(line.clone()));
            }
        }
        Some(Symbol::ScaleLine { line, stops }) => {
            let whole = Rect::from_center_size(center, (width, line.width));
            canvas.draw(Shape::new(dashes(whole, &line.dash)).fill(gradient(GradientType::Horizontal, stops, whole)));
        }
        Some(Symbol::Disc(stops)) => {
            let paint = gradient(GradientType::Radial, stops, square_at(center));
            canvas.draw(Shape::new(crate::base::geometry::circle(center, SQUARE_SIDE / 2.0)).fill(paint));
        }
        Some(Symbol::Scale { stops, square }) => {
            let rect = if *square { square_at(center) } else { STRIP + center.to_vec2() };
            canvas.draw(Rectangle::new(rect).fill(gradient(GradientType::Horizontal, stops, rect)));
        }
        None => {}
    }
    if let Swatch { text: Some(letters), area: None, line: None, symbol: None } = swatch {
        canvas.draw(point_label::draw::place(letters, center, 0.0, page.text));
    }
}

/// The parts of a horizontal line's box that are inked.
fn dashes(whole: Rect, pattern: &[f64]) -> BezPath {
    if pattern.iter().sum::<f64>() < pattern.len().max(1) as f64 / 2.0 {
        return rectangle(whole);
    }
    let (mut path, mut from) = (BezPath::new(), whole.x0);
    for (index, length) in pattern.iter().cycle().enumerate().take(MOST_DASHES) {
        if index % 2 == 0 && from < whole.x1 {
            path.extend(rectangle(Rect { x0: from, x1: (from + length).min(whole.x1), ..whole }));
        }
        from += length;
    }
    path
}

fn square_at(center: Point) -> Rect {
    Rect::from_center_size(center, (SQUARE_SIDE, SQUARE_SIDE))
}

fn draw_square(square: &Square, center: Point, canvas: &Canvas) {
    let (fill, outline) = (pattern::draw::paint(&square.fill, center), square.outline.clone());
    canvas.faded(square.opacity, || match square.rounded {
        true => canvas.draw(Shape::new(rounded_square(center)).fill(fill).stroke(outline)),
        false => canvas.draw(Rectangle::new(square_at(center)).fill(fill).stroke(outline)),
    });
}

fn rounded_square(center: Point) -> BezPath {
    use std::f64::consts::FRAC_PI_2;
    let (inset, radii) = (SQUARE_SIDE / 2.0 - CORNER_RADIUS, Vec2::new(CORNER_RADIUS, CORNER_RADIUS));
    let mut path = BezPath::new();
    path.move_to(center + Vec2::new(SQUARE_SIDE / 2.0, 0.0));
    let mut outwards = Vec2::new(1.0, 0.0);
    for quarter in 0..4 {
        let pivot = center + (outwards + outwards.turn_90()) * inset;
        path.line_to(pivot + outwards * CORNER_RADIUS);
        append_arc(&mut path, pivot, radii, f64::from(quarter) * FRAC_PI_2, FRAC_PI_2);
        outwards = outwards.turn_90();
    }
    path.close_path();
    path
}

/// From left to right, from bottom to top, or from the centre outwards.
fn gradient(kind: GradientType, stops: &[(f64, Color)], rect: Rect) -> Paint {
    let shape = match kind {
        GradientType::Horizontal => GradientShape::Linear { from: rect.origin(), to: (rect.x1, rect.y0).into() },
        GradientType::Vertical => GradientShape::Linear { from: (rect.x0, rect.y1).into(), to: rect.origin() },
        _ => GradientShape::Radial { center: rect.center(), radii: rect.size().to_vec2() / 2.0 },
    };
    Paint::Gradient(Arc::new(Gradient { shape, stops: stops.to_vec() }))
}
