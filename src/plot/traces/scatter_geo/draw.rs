//! Draws points, lines and areas on a map.

use super::resolve::ScatterGeo;
use crate::figure::GeoId;
use crate::graphics::scene::Shape;
use crate::plot::context::Slot;
use crate::plot::marks::{marker, point_label};
use crate::plot::page::Page;
use crate::plot::subplots::geo::GeoMarks;
use crate::plot::subplots::geo::draw::{Geometry, Inside, Projected, area};
use crate::plot::subplots::geo::resolve::Places;

impl GeoMarks for ScatterGeo {
    fn subplot(&self) -> GeoId {
        self.map
    }

    fn places(&self) -> Places<'_> {
        Places::Points { places: &self.places, markers: self.markers.as_ref() }
    }

    fn draw(&self, slot: Slot, opacity: f64, Projected { camera, .. }: &Projected, page: &Page<'_>) {
        page.canvas.faded(opacity, || {
            if let Some(fill) = self.fill {
                let mut rings = self.runs();
                rings.iter_mut().for_each(|ring| ring.push(ring[0]));
                let path = camera.path(rings.chunks(1).map(|ring| Geometry::Polygon(ring, Inside::Smaller)));
                page.canvas.draw(area(path).fill(fill).stroke(self.line.clone()));
            } else if let Some(line) = &self.line {
                page.canvas.draw(Shape::new(camera.path([Geometry::Lines(&self.runs())])).stroke(line.clone()));
            }
            let at = |row: usize| camera.point(self.places[row]?);
            if let Some(markers) = &self.markers {
                let placed = (0..self.places.len()).filter_map(|row| {
                    let (mut marker, here) = (markers.at(row, &page.plot.scales), at(row)?);
                    if markers.follow_line {
                        marker.angle += marker::draw::bearing(here - at(row.checked_sub(1)?)?);
                    }
                    Some((marker, here))
                });
                marker::draw::draw_all(placed, marker::draw::PLAIN_JOIN, page.frame.size.to_rect(), page.canvas);
            }
            for (label, at) in self.labels.iter().filter_map(|label| Some((label, at(label.point)?))) {
                let radius = self.markers.as_ref().map_or(0.0, |markers| markers.radius(label.point));
                page.draw_mark_label(slot.index, label.point, point_label::draw::place(label, at, radius, page.text));
            }
        });
    }
}
