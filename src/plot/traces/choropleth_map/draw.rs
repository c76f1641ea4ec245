//! Draws the regions of a tile map: all their areas, and then all their outlines.

use super::resolve::ChoroplethMap;
use crate::atlas::Bounds;
use crate::figure::OnMap;
use crate::graphics::scene::{Join, Stroke};
use crate::plot::page::Page;
use crate::plot::subplots::tile_map::TileMarks;
use crate::plot::subplots::tile_map::draw::{Camera, Symbol};

impl TileMarks for ChoroplethMap {
    fn on(&self) -> &OnMap {
        &self.on
    }

    fn bounds(&self) -> Option<Bounds> {
        self.regions.bounds
    }

    fn is_fitted(&self) -> bool {
        false
    }

    fn symbols(&self, _: f64, _: &Camera, _: &Page<'_>) -> Vec<Symbol> {
        Vec::new()
    }

    fn draw(&self, _: f64, camera: &Camera, page: &Page<'_>) {
        let scale = &page.plot.scales[self.scale];
        for ((_, rings), style) in self.regions.shapes.iter().zip(&self.styles) {
            let color = scale.color(style.value).faded(style.opacity);
            // With no outline to cover it, the ground would show in the seam between two regions.
            let has_seam = color.is_opaque() && !style.outline.is_visible();
            let seam = has_seam.then(|| Stroke { join: Join::Round, ..Stroke::new(color, 0.75) });
            page.canvas.draw(camera.area(rings).fill(color).stroke(seam));
        }
        for ((_, rings), style) in self.regions.shapes.iter().zip(&self.styles) {
            if style.outline.is_visible() {
                let outline = Stroke::new(style.outline.color.faded(style.opacity), style.outline.width);
                page.canvas.draw(camera.line(rings, true, &outline));
            }
        }
    }
}
