//! Draws a map's own layers.

use super::{Camera, Symbol, picture};
use crate::atlas::LonLat;
use crate::atlas::geojson::Feature;
use crate::base::geometry::Point;
use crate::base::warning::{Warning, WarningKind};
use crate::figure::escape;
use crate::graphics::scene::Stroke;
use crate::plot::marks::marker::resolve::Marker;
use crate::plot::marks::point_label::resolve::PointLabel;
use crate::plot::page::Page;
use crate::plot::subplots::tile_map::mercator::{self, Outline};
use crate::plot::subplots::tile_map::resolve::{Content, Layer};

/// The width of an area's outline: a pixel that fades towards its edges.
const HAIRLINE: f64 = 0.7;

pub(super) fn draw(layer: &Layer, camera: &Camera, page: &Page<'_>) {
    let (canvas, opacity) = (page.canvas, layer.opacity);
    let rings = |feature: &Feature| feature.polygons.iter().flatten().map(|it| Outline::of(it)).collect::<Vec<_>>();
    let lines = |feature: &Feature| feature.lines.iter().map(|it| Outline::of(it)).collect::<Vec<_>>();
    match &layer.content {
        Content::Circles(shapes, marker) => {
            let corners = shapes.features.iter().flat_map(|feature| {
                feature.polygons.iter().flatten().chain(&feature.lines).flatten().chain(&feature.points)
            });
            camera.draw_markers(&mut corners.map(|at| (Marker { opacity, ..*marker }, mercator::project(*at))), canvas);
        }
        Content::Lines(shapes, stroke) => {
            let stroke = Stroke { color: stroke.color.faded(opacity), ..stroke.clone() };
            for feature in &shapes.features {
                canvas.draw(camera.line(&rings(feature), true, &stroke));
                canvas.draw(camera.line(&lines(feature), false, &stroke));
            }
        }
        Content::Areas { shapes, fill, outline } => {
            let mut edges = Vec::new();
            for feature in &shapes.features {
                for outlines in [rings(feature), lines(feature)] {
                    canvas.draw(camera.area(&outlines).fill(fill.faded(opacity)));
                    edges.extend(outlines);
                }
            }
            canvas.draw(camera.line(&edges, true, &Stroke::new(outline.faded(opacity), HAIRLINE)));
        }
        Content::Picture(bytes, corners) => canvas.faded(opacity, || {
            if let Err(error) = picture::draw(bytes, *corners, camera, page) {
                let message = format!("the layer is left out: {}", error.message());
                page.warnings
                    .push(Warning::new(WarningKind::Invalid, message).with_key(format!("{}.source", layer.key)));
            }
        }),
        Content::Symbols { .. } => {}
    }
}

pub(super) fn symbols(layer: &Layer, camera: &Camera, page: &Page<'_>) -> Vec<Symbol> {
    let Content::Symbols { shapes, icon, size, label, is_centered } = &layer.content else { return Vec::new() };
    let mut symbols = Vec::new();
    for feature in &shapes.features {
        let label = PointLabel { text: filled(&label.text, feature), ..label.clone() };
        let on_line = |line: &Vec<LonLat>| {
            let at = |index: usize| mercator::project(line[index]);
            if *is_centered { at((line.len() - 1) / 2).midpoint(at(line.len() / 2)) } else { at(0) }
        };
        let points = feature.points.iter().copied().map(mercator::project);
        let points = points.chain(feature.polygons.iter().map(|polygon| innermost(polygon)));
        for at in points.chain(feature.lines.iter().map(on_line)) {
            for (pixel, scale) in camera.places(at, 0.0) {
                let label = Some(&label).filter(|label| !label.text.is_empty());
                symbols.push(Symbol::new(pixel, scale, layer.opacity).with_icon(*icon).with_label(label, *size, page));
            }
        }
    }
    symbols
}

/// About the point of a polygon that is furthest from its edges, from grids that close in on it.
fn innermost(polygon: &[Vec<LonLat>]) -> Point {
    let rings: Vec<Outline> = polygon.iter().map(|ring| Outline::of(ring)).collect();
    // Squared, and negative outside.
    let depth = |at: Point| {
        let (mut nearest, mut is_inside) = (f64::MAX, false);
        for edge in rings.iter().flat_map(|ring| ring.points.windows(2)).filter(|edge| edge[0] != edge[1]) {
            let (from, step) = (edge[0], edge[1] - edge[0]);
            let along = ((at - from).dot(step) / step.dot(step)).clamp(0.0, 1.0);
            nearest = nearest.min(at.distance_squared(from + step * along));
            is_inside ^= (from.y > at.y) != (edge[1].y > at.y) && at.x < from.x + step.x * (at.y - from.y) / step.y;
        }
        if is_inside { nearest } else { -nearest }
    };
    let (middle, mut step) = (rings[0].bounds.center(), rings[0].bounds.size() / 8.0);
    let mut best = (depth(middle), middle);
    for _ in 0..3 {
        crate::base::cancel::check();
        let around = best.1;
        for (column, row) in (-3..=3).flat_map(|column| (-3..=3).map(move |row| (f64::from(column), f64::from(row)))) {
            let at = around + (step.width * column, step.height * row);
            let here = depth(at);
            if here > best.0 * (1.0 + 1e-6_f64.copysign(best.0)) {
                best = (here, at);
            }
        }
        step /= 4.0;
    }
    best.1
}

/// `template` with each `{name}` replaced by that property of the feature.
fn filled(template: &str, feature: &Feature) -> String {
    let mut pieces = template.split('{');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('}') {
            Some((name, rest)) => {
                text.extend([&escape(&feature.name(&format!("properties.{name}")).unwrap_or_default()), rest]);
            }
            None => text.extend(["{", piece]),
        }
    }
    text.replace('\n', "<br>")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_label_of_a_crooked_area_lies_within_it() {
        // An L, whose middle is outside it, and which is widest at its corner.
        let corners = [(0, 0), (0, 10), (2, 10), (2, 2), (10, 2), (10, 0), (0, 0)];
        let at = innermost(&[corners.map(|(lon, lat)| LonLat::new(lon.into(), lat.into())).to_vec()]);
        let expected = mercator::project(LonLat::new(1.17, 1.17));
        assert!(at.distance_squared(expected).sqrt() * 360.0 < 0.1, "{at:?}");
    }
}
