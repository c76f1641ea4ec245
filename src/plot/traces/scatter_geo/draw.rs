//! Draws points, lines and areas on a map.

use super::resolve::ScatterGeo;
use crate::atlas::LonLat;
use crate::atlas::geojson::Collection;
use crate::base::warning::{Warning, WarningKind};
use crate::figure::{AngleReference, GeoId};
use crate::plot::context::Slot;
use crate::plot::marks::{marker, point_label};
use crate::plot::page::Page;
use crate::plot::subplots::geo::GeoMarks;
use crate::plot::subplots::geo::draw::{Geometry, Inside, Projected, area, lines};
use crate::plot::subplots::geo::resolve::Places;

impl GeoMarks for ScatterGeo {
    fn subplot(&self) -> GeoId {
        self.map
    }

    fn places(&self) -> Places<'_> {
        Places::Points { places: &self.places, markers: self.markers.as_ref() }
    }

    fn own_shapes(&self) -> Option<&Collection> {
        self.own_shapes.as_deref()
    }

    fn draw(&self, slot: Slot, opacity: f64, Projected { camera, .. }: &Projected, page: &Page<'_>) {
        if camera.has_insets() && (self.markers.is_some() || !self.labels.is_empty()) {
            let lost = self.places.iter().flatten().filter(|place| camera.point(**place).is_none()).count();
            if lost > 0 {
                let all = self.places.len();
                let message = format!("points outside the 50 states are left out by `albers usa` ({lost} of {all})");
                page.warnings.push(Warning::new(WarningKind::Data, message).with_key(format!("data[{}]", slot.index)));
            }
        }
        page.canvas.faded(opacity, || {
            if let Some(fill) = self.fill {
                let mut rings = self.runs();
                rings.iter_mut().for_each(|ring| ring.push(ring[0]));
                let path = camera.path(rings.chunks(1).map(|ring| Geometry::Polygon(ring, Inside::Smaller)));
                page.canvas.draw(area(path).fill(fill).stroke(self.line.clone()));
            } else if let Some(line) = &self.line {
                page.canvas.draw(lines(camera.path([Geometry::Lines(&self.runs())]), page).stroke(line.clone()));
            }
            let at = |row: usize| camera.point(self.places[row]?);
            if let Some(markers) = &self.markers {
                let placed = (0..self.places.len()).filter_map(|row| {
                    let (mut marker, here) = (markers.at(row, &page.plot.scales), at(row)?);
                    let bearing = match self.angle_reference {
                        // Plotly counts these anticlockwise.
                        AngleReference::North => Some(-marker.angle.to_radians()),
                        AngleReference::Previous => Some(arrival(self.places[row.checked_sub(1)?]?, self.places[row]?)),
                        AngleReference::Up => None,
                    };
                    if let Some(bearing) = bearing {
                        let [east, north] = camera.compass(self.places[row]?)?;
                        // Where the marker's right side points.
                        let side = east * libm::cos(bearing) - north * libm::sin(bearing);
                        marker.angle = libm::atan2(side.y, side.x).to_degrees();
                    }
                    Some((marker, here))
                });
                marker::draw::draw_all(placed, marker::draw::PLAIN_JOIN, camera.frame, page.canvas);
            }
            for (label, at) in self.labels.iter().filter_map(|label| Some((label, at(label.point)?))) {
                let radius = self.markers.as_ref().map_or(0.0, |markers| markers.radius(label.point));
                let placed = point_label::draw::place(label, at, radius, page.text);
                if camera.frame.inflate(1.0, 1.0).contains(at) {
                    page.draw_mark_label(slot.index, label.point, placed);
                } else if page.frame.size.to_rect().contains(at) {
                    // Its end may reach into the map.
                    page.canvas.draw(placed);
                }
            }
        });
    }
}

/// The bearing on which the great circle from one place reaches another, in radians clockwise from north.
fn arrival(from: LonLat, to: LonLat) -> f64 {
    let [(sin_from, cos_from), (sin_to, cos_to), (sin_step, cos_step)] =
        [from.lat, to.lat, to.lon - from.lon].map(|degrees| libm::sincos(degrees.to_radians()));
    libm::atan2(cos_from * sin_step, cos_from * sin_to * cos_step - sin_from * cos_to)
}
