//! Draws the regions of a choropleth.

use super::resolve::Choropleth;
use crate::atlas::geojson::Collection;
use crate::base::cancel;
use crate::base::sort::Sort;
use crate::figure::GeoId;
use crate::plot::context::Slot;
use crate::plot::page::Page;
use crate::plot::subplots::geo::GeoMarks;
use crate::plot::subplots::geo::draw::{Projected, area};
use crate::plot::subplots::geo::resolve::Places;

impl GeoMarks for Choropleth {
    fn subplot(&self) -> GeoId {
        self.map
    }

    fn places(&self) -> Places<'_> {
        Places::Regions { regions: &self.regions, shapeless: &self.shapeless }
    }

    fn own_shapes(&self) -> Option<&Collection> {
        self.own_shapes.as_deref()
    }

    fn draw(&self, _: Slot, _: f64, projected: &Projected, page: &Page<'_>) {
        let scale = &page.plot.scales[self.scale];
        let mut paths = Vec::with_capacity(self.regions.len());
        for region in &self.regions {
            cancel::check();
            paths.push((region, projected.region(&region.shape)));
        }
        // Many files cut no hole for a city within its state, which would then cover it.
        if self.own_shapes.is_some() && !page.plot.keeps_oddities {
            paths.sort_with_key(|(_, path)| std::cmp::Reverse(path.control_box().area().to_bits()));
        }
        for (region, path) in paths {
            if !path.elements().is_empty() {
                let shape = area(path).fill(scale.color(region.value)).stroke(region.outline.clone());
                page.canvas.faded(region.opacity, || page.canvas.draw(shape));
            }
        }
    }
}
