//! A depth-buffered software rasteriser for triangles, lines and flat sprites. It knows no figures.
//!
//! Opaque layers first leave, in each of a pixel's samples, only their depth and the number of their shape. What is
//! seen is then shaded once a pixel, however much was drawn over. Translucent layers follow in their order, behind what
//! is opaque but blind to each other, as in WebGL. Coverage is decided in integers and colours in plain `f32`, so
//! every machine paints the same bytes.

mod band;
mod coverage;
mod frame;
mod shading;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use fearless_simd::Level;
use glam::{DMat4, Vec3, Vec4};
pub(crate) use shading::{Highlight, Light, Ramp};

use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Affine, BezPath, Rect, Size};
use crate::base::limits;
use crate::graphics::scene::{Density, Picture, Rasterize};
use frame::Frame;

/// Red, green, blue and alpha from 0 to 1. It is premultiplied only where that is said.
pub(crate) type Rgba = Vec4;

pub(crate) fn rgba(color: Color) -> Rgba {
    (Vec3::from_array(color.channels().map(f32::from)) / 255.0).extend(color.alpha() as f32)
}

/// Shapes in space, and the camera that looks at them.
#[derive(Debug)]
pub(crate) struct World {
    /// The viewport, in the CSS pixels that lines and sprites are measured in.
    pub size: Size,
    /// From the world to OpenGL's clip space.
    pub camera: DMat4,
    pub layers: Vec<Layer>,
    /// Whether translucent shapes are drawn from the furthest to the nearest, and not in their order.
    pub sorts_translucent: bool,
}

#[derive(Debug)]
pub(crate) struct Layer {
    pub shapes: Shapes,
    /// Whether it hides nothing. Otherwise only the nearest shape is seen, even if its colour lets the ground through.
    pub is_translucent: bool,
}

#[derive(Debug)]
pub(crate) enum Shapes {
    Mesh(Box<Mesh>),
    Lines(Lines),
    Sprites(Vec<Sprite>),
}

/// Lit triangles. One with a corner that is not finite is left out.
#[derive(Debug)]
pub(crate) struct Mesh {
    pub positions: Vec<Vec3>,
    pub triangles: Arc<Vec<[u32; 3]>>,
    /// They point to the side from which the corners run anticlockwise. Where one is zero, only ambient light falls.
    pub normals: Per<Vec3>,
    pub paint: Paint,
    pub light: Light,
    /// The lowest and the highest corner of the box that it is cut to.
    pub clip: Option<[Vec3; 2]>,
}

/// What is blended between a mesh's vertices, or the same all over each of its triangles.
#[derive(Debug, Clone)]
pub(crate) enum Per<T> {
    Vertex(Vec<T>),
    Face(Vec<T>),
}

#[derive(Debug, Clone)]
pub(crate) enum Paint {
    Solid(Rgba),
    Colors(Per<Rgba>),
    /// Each vertex's place on a ramp, from 0 to 1. The places are blended, and not their colours.
    Ramp(Vec<f32>, Ramp),
}

/// Unlit segments with butt ends.
#[derive(Debug)]
pub(crate) struct Lines {
    pub width: f64,
    /// Taken from their z in clip space, so that a mesh does not hide the lines that lie on it.
    pub lift: f64,
    pub segments: Vec<[(Vec3, Rgba); 2]>,
}

/// An unlit outline that faces the camera, in CSS pixels round its point.
#[derive(Debug)]
pub(crate) struct Sprite {
    pub at: Vec3,
    pub outline: Arc<BezPath>,
    pub transform: Affine,
    pub color: Rgba,
}

impl World {
    /// Whether something opaque lies before each point.
    pub(crate) fn hides(&self, points: &[Vec3]) -> Vec<bool> {
        match Frame::new(self, self.size.to_rect()) {
            Ok(frame) if frame.work <= limits::RASTER_WORK => band::hidden(&frame, points),
            // Painting it will report the error.
            _ => vec![false; points.len()],
        }
    }
}

impl Rasterize for World {
    fn rasterize(&self, rect: Rect, density: Density) -> Result<Option<Picture>> {
        /// What a picture for print may take, before it does with fewer pixels.
        const PRINT_WORK: f64 = limits::RASTER_WORK / 4.0;
        const PRINT_PIXELS: f64 = 25e6;
        let (mut scale, is_for_print) = match density {
            Density::Exact(scale) => (scale, false),
            Density::Print(scale) => (scale.min((PRINT_PIXELS / rect.area()).sqrt()), true),
        };
        let mut frame = Frame::new(self, rect.scale_from_origin(scale))?;
        if is_for_print && scale > 1.0 && frame.work > PRINT_WORK {
            scale = (scale * (PRINT_WORK / frame.work).sqrt()).max(1.0);
            drop(frame);
            frame = Frame::new(self, rect.scale_from_origin(scale))?;
        }
        if frame.work > limits::RASTER_WORK {
            let times = frame.work / limits::RASTER_WORK;
            let message =
                format!("a 3D scene has too many shapes over each other: {times:.1} times what can be painted");
            let help = "draw fewer or smaller shapes, make them opaque, or choose a smaller size or scale";
            return Err(Error::limit(message).with_help(help));
        }
        let Some(area) = frame.inked() else { return Ok(None) };
        let mut bitmap = band::paint(&frame, area, Level::new());
        if is_for_print {
            band::bleed(&mut bitmap);
        }
        let rect = (area.rect() + frame.origin).scale_from_origin(scale.recip());
        Ok(Some(Picture { bitmap: Arc::new(bitmap), rect, smooth: is_for_print }))
    }
}
