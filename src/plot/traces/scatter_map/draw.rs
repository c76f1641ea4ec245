//! Draws points, lines and areas on a tile map.

use super::cluster::abbreviated;
use super::resolve::ScatterMap;
use crate::atlas::Bounds;
use crate::figure::{OnMap, TextPosition};
use crate::graphics::scene::Stroke;
use crate::plot::marks::marker::resolve::{self as marker, Marker};
use crate::plot::marks::point_label::resolve::PointLabel;
use crate::plot::page::Page;
use crate::plot::subplots::tile_map::TileMarks;
use crate::plot::subplots::tile_map::draw::{Camera, Symbol};
use crate::plot::subplots::tile_map::resolve::ICON_SCALE;

impl TileMarks for ScatterMap {
    fn on(&self) -> &OnMap {
        &self.on
    }

    fn bounds(&self) -> Option<Bounds> {
        self.points.bounds
    }

    fn is_fitted(&self) -> bool {
        true
    }

    fn symbols(&self, opacity: f64, camera: &Camera, page: &Page<'_>) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        if let Some(clusters) = &self.clusters {
            for group in clusters.groups(&self.points, camera.zoom).iter().filter(|group| group.count > 1) {
                let mut style = clusters.font.clone();
                if !page.plot.keeps_oddities {
                    style.color = style.contrast.ink_on(clusters.marker(group.count).color);
                }
                let text = abbreviated(group.count);
                let label = PointLabel { point: group.row, text, style, position: TextPosition::MiddleCenter };
                for (pixel, scale) in camera.places(group.at, 0.0) {
                    symbols.push(Symbol::new(pixel, scale, 1.0).with_label(Some(&label), 0.0, page));
                }
            }
            return symbols;
        }
        if self.labels.is_empty() && self.icons.is_none() {
            return symbols;
        }
        let marker_size = self.markers.as_ref().map_or(0.0, |markers| 2.0 * markers.swatch(&page.plot.scales).radius);
        let mut labels = self.labels.iter().peekable();
        for (row, at) in self.points.rows() {
            let label = labels.next_if(|label| label.point == row);
            let own_size = self.markers.as_ref().filter(|_| !page.plot.keeps_oddities).map(|it| 2.0 * it.radius(row));
            let marker_size = own_size.unwrap_or(marker_size);
            let icon = self.icons.as_ref().and_then(|icons| {
                let marker = self.marker(row, &page.plot.scales)?;
                let symbol = icons.get(row).copied().unwrap_or(marker::Symbol::CIRCLE);
                // An angle counts from north.
                let angle = if marker.angle == 0.0 { 0.0 } else { marker.angle - camera.bearing };
                Some(Marker { symbol, angle, radius: marker.radius * ICON_SCALE, ..marker })
            });
            for (pixel, scale) in camera.places(at, 0.0).filter(|_| label.is_some() || icon.is_some()) {
                let mut symbol =
                    Symbol::new(pixel, scale, opacity).with_icon(icon).with_label(label, marker_size, page);
                symbol.may_overlap = self.icons_may_overlap;
                symbols.push(symbol);
            }
        }
        symbols
    }

    fn draw(&self, opacity: f64, camera: &Camera, page: &Page<'_>) {
        let canvas = page.canvas;
        // Each marker fades by itself, so that those behind it show.
        let circle = |(row, at)| {
            let marker = self.marker(row, &page.plot.scales)?;
            Some((Marker { opacity: marker.opacity * opacity, ..marker }, at))
        };
        if let Some(clusters) = &self.clusters {
            let groups = clusters.groups(&self.points, camera.zoom);
            let (singles, several): (Vec<_>, Vec<_>) = groups.iter().copied().partition(|group| group.count == 1);
            camera.draw_markers(&mut several.iter().map(|group| (clusters.marker(group.count), group.at)), canvas);
            return camera.draw_markers(&mut singles.iter().filter_map(|group| circle((group.row, group.at))), canvas);
        }
        let runs = if self.fill.is_some() || self.line.is_some() { self.runs() } else { Vec::new() };
        // In Plotly, the trace's opacity leaves its areas as they are.
        if let Some(fill) = self.fill {
            runs.chunks(1).for_each(|ring| canvas.draw(camera.area(ring).fill(fill)));
        }
        if let Some(line) = &self.line {
            canvas.draw(camera.line(&runs, false, &Stroke { color: line.color.faded(opacity), ..line.clone() }));
        }
        if self.icons.is_none() {
            camera.draw_markers(&mut self.points.rows().filter_map(circle), canvas);
        }
    }
}
