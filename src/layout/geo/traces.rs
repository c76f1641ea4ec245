//! Draws the traces of a map.

use super::area;
use super::cache::Projected;
use super::camera::Camera;
use super::lens::Geometry;
use super::sphere::Inside;
use crate::geometry::circle;
use crate::layout::Page;
use crate::resolve::trace::{Marks, Trace};
use crate::scene::Shape;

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
        let Some(markers) = &scatter.markers else { return };
        for (row, place) in scatter.places.iter().enumerate() {
            if let Some(at) = place.and_then(|place| camera.point(place)) {
                let color = markers.colors.at(row, &page.plot.scales);
                page.canvas
                    .draw(Shape::new(circle(at, markers.radius(row))).fill(color).stroke(markers.outline.clone()));
            }
        }
    });
}
