//! A surface as a mesh, and its contours as lines.

use std::rc::Rc;

use glam::DVec3;

use super::contours::{self, Crossing};
use super::resolve::{Contours, Surface};
use super::sheet::Sheet;
use crate::base::color::Color;
use crate::figure::SceneId;
use crate::graphics::raster3d::{Paint, Per};
use crate::plot::page::Page;
use crate::plot::subplots::scene3d::SceneMarks;
use crate::plot::subplots::scene3d::mesh::{Mesh, Normals};
use crate::plot::subplots::scene3d::primitive::{HAIRLINE, Lines, Primitive, Segment};
use crate::plot::subplots::scene3d::view::{Bounds, View};

/// Plotly divides a coarse grid into about this many cells a side, so that each given cell is a saddle with sharp edges.
const REFINED_SIDE: f64 = 200.0;
/// In the world, whose box is about a unit long. Cells this small are about two pixels wide, and are left as they are.
const FINE_CELL: f64 = 0.01;

impl SceneMarks for Surface {
    fn scene(&self) -> SceneId {
        self.scene
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn primitives(&self, opacity: f64, view: &View, page: &Page<'_>) -> Vec<Primitive> {
        let (scales, sheet) = (&page.plot.scales, self.refined(view));
        let ramp = self.coloring.ramp(opacity, scales);
        let is_translucent = !ramp.is_opaque();
        let triangles = sheet.triangles(is_translucent);
        let mut contours = Vec::new();
        for (dimension, given) in self.contours.iter().enumerate() {
            let Some(given) = given else { continue };
            let levels = given.levels.as_ref().unwrap_or(&view.ticks[dimension]);
            contours.extend(self.lines(given, &contours::trace(&sheet, &triangles, dimension, levels), view, page));
        }
        if self.is_hidden {
            return contours.into_iter().map(Primitive::Lines).collect();
        }
        let shares = sheet.values.iter().map(|value| self.share(*value, page) as f32);
        let stops = &scales[self.coloring.scale].stops;
        // On a scale that comes round to its first colour, a value that wraps must not run through all the others.
        let paint = match stops.first().map(|stop| stop.1) == stops.last().map(|stop| stop.1) {
            true => Paint::Colors(Per::Vertex(shares.map(|share| ramp.color(share)).collect())),
            false => Paint::Ramp(shares.collect(), ramp),
        };
        vec![Primitive::Mesh(Mesh {
            positions: Rc::clone(&sheet.points),
            triangles: triangles.into(),
            normals: Normals::Given(sheet.normals(view.scale)),
            paint,
            is_translucent,
            lighting: self.lighting,
            contours,
        })]
    }
}

impl Surface {
    fn refined(&self, view: &View) -> Rc<Sheet> {
        let cells = [self.sheet.width - 1, self.sheet.height() - 1].map(|count| count as f64);
        let sides = self.sheet.mean_sides(view.model.transform_vector3(DVec3::ONE));
        let wanted = [0, 1].map(|it| (sides[it] / FINE_CELL).min(REFINED_SIDE / cells[it]).round().max(1.0));
        let room = (self.most_cells as f64 / (cells[0] * wanted[0] * cells[1] * wanted[1])).sqrt().min(1.0);
        match wanted.map(|parts| ((parts * room) as usize).max(1)) {
            [1, 1] => Rc::clone(&self.sheet),
            parts => Rc::new(self.sheet.refined(parts)),
        }
    }

    /// On a log axis Plotly colours by the exponents, though its colour bar shows the values.
    fn share(&self, value: f64, page: &Page<'_>) -> f64 {
        let value = if self.has_log_values && !page.plot.keeps_oddities { libm::exp10(value) } else { value };
        self.coloring.share(value, &page.plot.scales)
    }

    /// The contours on the surface, and their copies on the walls.
    fn lines(&self, given: &Contours, crossings: &[Crossing], view: &View, page: &Page<'_>) -> Vec<Lines> {
        // Plotly's are as thin as WebGL draws a line. A scene's other lines are half as wide as they are given.
        let width = if page.plot.keeps_oddities { HAIRLINE } else { given.width / 2.0 };
        let of_scale = |value| self.coloring.color_along(self.share(value, page).max(0.0), &page.plot.scales);
        let color = |value| -> Color { given.color.unwrap_or_else(|| of_scale(value)) };
        let copy = |wall: Option<usize>| {
            let mut segments = Vec::new();
            for &[(mut from, start), (mut to, end)] in crossings {
                if let Some(wall) = wall {
                    (from[wall], to[wall]) = (view.far_walls[wall], view.far_walls[wall]);
                }
                if let Some(shares) = view.bounds.clip([from, to]) {
                    let ends = shares.map(|share| from + (to - from) * share);
                    segments.push(Segment { ends, colors: shares.map(|share| color(start + (end - start) * share)) });
                }
            }
            Lines { width, is_contour: true, segments }
        };
        [None].into_iter().chain((0..3).filter(|wall| given.on_walls[*wall]).map(Some)).map(copy).collect()
    }
}
