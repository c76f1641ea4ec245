//! Draws a map's own layers.

use super::{Camera, Symbol, picture};
use crate::atlas::LonLat;
use crate::atlas::geojson::Feature;
use crate::base::warning::{Warning, WarningKind};
use crate::figure::escape;
use crate::graphics::scene::Stroke;
use crate::plot::marks::marker::resolve::Marker;
use crate::plot::marks::point_label::resolve::PointLabel;
use crate::plot::page::Page;
use crate::plot::subplots::tile_map::mercator::{self, Outline};
use crate::plot::subplots::tile_map::resolve::{Content, Layer};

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
            canvas.draw(camera.line(&edges, true, &Stroke::new(outline.faded(opacity), 1.0)));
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
        let middle = feature.center().filter(|_| !feature.polygons.is_empty());
        let points = feature.points.iter().copied().chain(middle).map(mercator::project);
        for at in points.chain(feature.lines.iter().map(on_line)) {
            for (pixel, scale) in camera.places(at, 0.0) {
                let label = Some(&label).filter(|label| !label.text.is_empty());
                symbols.push(Symbol::new(pixel, scale, layer.opacity).with_icon(*icon).with_label(label, *size, page));
            }
        }
    }
    symbols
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
