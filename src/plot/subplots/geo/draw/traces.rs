//! Draws the traces of a map.

use super::area;
use super::cache::Projected;
use super::camera::Camera;
use super::lens::Geometry;
use super::sphere::Inside;
use crate::graphics::scene::Shape;
use crate::plot::marks::{marker, point_label};
use crate::plot::page::Page;
use crate::plot::traces::{Marks, Trace};

pub(super) fn draw_regions(trace: &Trace, projected: &Projected, page: &Page<'_>) {
    let Marks::Choropleth(choropleth) = &trace.marks else { return };
    let scale = &page.plot.scales[choropleth.scale];
    for region in &choropleth.regions {
        if let Some(path) = projected.feature(region.layer, region.feature).filter(|path| !path.elements().is_empty()) {
            let shape = area(path.clone()).fill(scale.color(region.value)).stroke(region.outline.clone());
            page.canvas.faded(region.opacity, || page.canvas.draw(shape));
        }
    }
}

pub(super) fn draw_points(trace: &Trace, camera: &Camera, page: &Page<'_>) {
    let Marks::ScatterGeo(scatter) = &trace.marks else { return };
    page.canvas.faded(trace.opacity, || {
        if let Some(fill) = scatter.fill {
            let mut rings = scatter.runs();
            rings.iter_mut().for_each(|ring| ring.push(ring[0]));
            let path = camera.path(rings.chunks(1).map(|ring| Geometry::Polygon(ring, Inside::Smaller)));
            page.canvas.draw(area(path).fill(fill).stroke(scatter.line.clone()));
        } else if let Some(line) = &scatter.line {
            page.canvas.draw(Shape::new(camera.path([Geometry::Lines(&scatter.runs())])).stroke(line.clone()));
        }
        let at = |row: usize| camera.point(scatter.places[row]?);
        if let Some(markers) = &scatter.markers {
            let placed = (0..scatter.places.len()).filter_map(|row| {
                let (mut marker, here) = (markers.at(row, &page.plot.scales), at(row)?);
                if markers.follow_line {
                    marker.angle += marker::draw::bearing(here - at(row.checked_sub(1)?)?);
                }
                Some((marker, here))
            });
            marker::draw::draw_all(placed, marker::draw::PLAIN_JOIN, page.frame.size.to_rect(), page.canvas);
        }
        for (label, at) in scatter.labels.iter().filter_map(|label| Some((label, at(label.point)?))) {
            let radius = scatter.markers.as_ref().map_or(0.0, |markers| markers.radius(label.point));
            page.draw_mark_label(trace.index, label.point, point_label::draw::place(label, at, radius, page.text));
        }
    });
}
