//! What a trace hands to its scene. Places are linear values, and sizes are in pixels.

use std::sync::Arc;

use glam::DVec3;

use super::mesh::Mesh;
use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath};
use crate::graphics::scene::Label;
use crate::plot::page::Page;

/// Plotly draws the borders of markers, and error bars, this wide whatever they ask for.
pub(crate) const HAIRLINE: f64 = 0.5;

#[derive(Debug)]
pub(crate) enum Primitive {
    Mesh(Mesh),
    Lines(Lines),
    Sprites(Vec<Sprite>),
    Labels(Vec<PlacedLabel>),
}

/// They are not lit, and have been cut to the scene's box.
#[derive(Debug)]
pub(crate) struct Lines {
    pub width: f64,
    /// Whether they show on top of a mesh that they lie in.
    pub is_contour: bool,
    pub segments: Vec<Segment>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Segment {
    pub ends: [DVec3; 2],
    pub colors: [Color; 2],
}

/// A flat shape that faces the camera, all at the depth of its point. Of two at one depth, the later is on top.
#[derive(Debug, Clone)]
pub(crate) struct Sprite {
    pub at: DVec3,
    /// Around the origin, and filled by the non-zero rule.
    pub outline: Arc<BezPath>,
    /// From the outline to pixels around its point.
    pub transform: Affine,
    pub color: Color,
    /// The colour and the width of a line along its outline. The depth buffer gets that as a sprite of its own.
    pub border: Option<(Color, f64)>,
}

#[derive(Debug)]
pub(crate) struct PlacedLabel {
    pub at: DVec3,
    /// In pixels around its point.
    pub label: Label,
    /// Its trace's place in the figure, and its own among that trace's points.
    pub trace: usize,
    pub point: usize,
}

/// Plotly takes a colour of a scene's axes, markers or lines as already multiplied by its alpha, which brightens a
/// translucent one. A fitted figure has it as given.
pub(crate) fn as_shown(color: Color, page: &Page<'_>) -> Color {
    if color.is_opaque() || color.is_invisible() || !page.plot.keeps_oddities {
        return color;
    }
    let [red, green, blue] = color.channels().map(|channel| (f64::from(channel) / color.alpha()).round() as u8);
    Color::rgb(red, green, blue).with_alpha(color.alpha())
}

impl Sprite {
    /// Its border as a ring: the outline a little larger, less the outline a little smaller.
    pub(super) fn ring(&self) -> Option<Self> {
        let (color, width) = self.border?;
        let spread = (width / self.transform.transform_rect_bbox(self.outline.control_box()).width()).min(1.0);
        let mut ring = Affine::scale(1.0 + spread) * &*self.outline;
        ring.extend((Affine::scale(1.0 - spread) * &*self.outline).reverse_subpaths());
        Some(Self { outline: Arc::new(ring), color, border: None, ..*self })
    }
}
