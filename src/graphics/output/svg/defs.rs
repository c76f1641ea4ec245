//! What an SVG defines once and refers to: clips, gradients, patterns, blurs and glyphs.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::xml::{Id, Xml};
use super::{SvgText, Writer, image};
use crate::base::error::Result;
use crate::base::geometry::{Affine, BezPath, Rect};
use crate::graphics::scene::{Clip, Gradient, GradientShape, Pattern};
use crate::graphics::text::Run;

#[derive(Debug, Default)]
pub(super) struct Defs {
    /// Each element's tag, and all that follows its id. Its place is its id.
    elements: IndexSet<(&'static str, String)>,
    /// By face, glyph and the bits of the size; `None` for a blank.
    glyphs: HashMap<(u64, u32, u64), Option<Id>>,
}

impl Defs {
    fn define(&mut self, tag: &'static str, rest: Xml) -> Id {
        Id(self.elements.insert_full((tag, rest.0)).0)
    }

    pub(super) fn write(&self, out: &mut Xml) {
        if self.elements.is_empty() {
            return;
        }
        out.raw("<defs>\n");
        for (index, (tag, rest)) in self.elements.iter().enumerate() {
            out.raw("<").raw(tag).id(Id(index)).raw(rest).raw("\n");
        }
        out.raw("</defs>\n");
    }

    pub(super) fn clip(&mut self, clip: &Clip) -> Id {
        let mut xml = Xml::default();
        match clip {
            Clip::Rect(rect) => xml.raw("><rect").rect(rect.abs()),
            Clip::Path(path) => xml.raw("><path").path(path),
        };
        xml.raw("/></clipPath>");
        self.define("clipPath", xml)
    }

    pub(super) fn outline(&mut self, path: &BezPath) -> Id {
        let mut xml = Xml::default();
        xml.path(path).raw("/>");
        self.define("path", xml)
    }

    pub(super) fn gradient(&mut self, gradient: &Gradient) -> Id {
        let mut xml = Xml::default();
        xml.attribute("gradientUnits", "userSpaceOnUse");
        let tag = match gradient.shape {
            GradientShape::Linear { from, to } => {
                xml.length("x1", from.x).length("y1", from.y).length("x2", to.x).length("y2", to.y);
                "linearGradient"
            }
            GradientShape::Radial { center, radii } => {
                let place = Affine::new([1.0, 0.0, 0.0, radii.y / radii.x, center.x, center.y]);
                xml.length("cx", 0.0).length("cy", 0.0).length("r", radii.x).transform("gradientTransform", place);
                "radialGradient"
            }
        };
        xml.raw(">");
        for &(offset, color) in &gradient.stops {
            xml.raw("<stop").fine("offset", offset).color("stop-color", "stop-opacity", color).raw("/>");
        }
        xml.raw("</").raw(tag).raw(">");
        self.define(tag, xml)
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) -> Id {
        let mut tile = Writer { out: Xml::default(), defs: self, text: SvgText::default(), scale: 1.0 };
        // Readers disagree on whether `x` and `y` move a tile's content, but not on a transform.
        tile.out
            .attribute("patternUnits", "userSpaceOnUse")
            .fine("width", pattern.tile.width)
            .fine("height", pattern.tile.height)
            .transform("patternTransform", Affine::translate(pattern.origin.to_vec2()))
            .raw(">");
        if !pattern.background.is_invisible() {
            // Beyond the tile, so that its edge is not softened into a seam.
            tile.out.raw("<rect").rect(pattern.tile.to_rect().inflate(1.0, 1.0)).fill(pattern.background).raw("/>");
        }
        pattern.shapes.iter().for_each(|shape| tile.shape(shape));
        tile.out.raw("</pattern>");
        let xml = tile.out;
        self.define("pattern", xml)
    }

    /// A filter that blurs what lies in `reach` by a deviation of `sigma`.
    pub(super) fn blur(&mut self, reach: Rect, sigma: f64) -> Id {
        let region = reach.inflate(3.0 * sigma, 3.0 * sigma).expand();
        let mut xml = Xml::default();
        xml.attribute("filterUnits", "userSpaceOnUse").length("x", region.x0).length("y", region.y0);
        xml.length("width", region.width()).length("height", region.height());
        xml.raw("><feGaussianBlur").length("stdDeviation", sigma).raw("/></filter>");
        self.define("filter", xml)
    }

    /// A glyph at the run's size, with its origin at zero.
    pub(super) fn glyph(&mut self, run: &Run, glyph: u32) -> Result<Option<Id>> {
        let key = (run.face.id, glyph, run.size.to_bits());
        if let Some(known) = self.glyphs.get(&key) {
            return Ok(*known);
        }
        let mut xml = Xml::default();
        let id = if let Some(picture) = run.face.color_glyph(glyph) {
            image::attributes(&mut xml, picture.into(), picture.rect.scale_from_origin(run.size))?.raw("/>");
            Some(self.define("image", xml))
        } else if let Some(outline) = run.face.outline(glyph) {
            xml.path(outline.iter().map(|element| Affine::scale(run.size) * element)).raw("/>");
            Some(self.define("path", xml))
        } else {
            None
        };
        self.glyphs.insert(key, id);
        Ok(id)
    }
}
