//! Paints a scene into pixels, as Chromium would paint its SVG.

mod blur;
mod cells;
mod coverage;
mod frame;
mod glyph_cache;
mod outline;
mod painter;
mod pattern;
mod shader;
mod stamps;
mod surface;
mod text;

pub(super) use surface::{Band, GROUP, Group, Pixel, unpremultiply};

use crate::base::error::{Error, Result};
use crate::graphics::scene::Scene;
use painter::{Painter, Tools};
use surface::{Area, Surface, over, pixel_of};

/// 400 MB of memory; A1 at 300 dpi is 70 million.
pub(crate) const MOST_PIXELS: f64 = 100_000_000.0;
const LONGEST_SIDE: f64 = 100_000.0;
/// A canvas larger than this is freed after use rather than kept.
const MOST_KEPT_PIXELS: usize = 8_000_000;

/// A painted scene.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pixels<'a> {
    pub width: u32,
    pub height: u32,
    pub is_opaque: bool,
    canvas: &'a Surface,
}

impl<'a> Pixels<'a> {
    /// Rows from the top, not premultiplied.
    pub(crate) fn to_rgba(self) -> Vec<u8> {
        self.converted(unpremultiply)
    }

    pub(super) fn to_rgb_on_white(self) -> Vec<u8> {
        self.converted(|pixel| {
            let [red, green, blue, _] = over(pixel, Pixel::MAX).to_le_bytes();
            [red, green, blue]
        })
    }

    fn converted<const CHANNELS: usize>(self, convert: impl Fn(Pixel) -> [u8; CHANNELS]) -> Vec<u8> {
        let width = self.width as usize;
        let mut all = Vec::with_capacity(width * self.height as usize);
        for band in self.bands() {
            all.extend(band.row.iter().map(|&pixel| convert(pixel)));
            for _ in 1..band.height {
                all.extend_from_within(all.len() - width..);
            }
        }
        all.into_flattened()
    }

    /// From the top. Two that follow each other may still be equal.
    pub(super) fn bands(self) -> impl Iterator<Item = Band<'a>> {
        self.canvas.bands()
    }
}

/// What one thread paints with.
#[derive(Debug, Default)]
pub(super) struct Workspace {
    canvas: Surface,
    tools: Tools,
}

impl Workspace {
    pub(super) fn paint(&mut self, scene: &Scene, scale: f64) -> Result<Pixels<'_>> {
        let area = canvas_area(scene, scale)?;
        self.canvas.reset_in_bands(area, pixel_of(scene.background));
        Painter { surface: &mut self.canvas, tools: &mut self.tools, scale, clip: area.rect() }.items(&scene.items);
        if let Some(error) = self.tools.failure.take() {
            return Err(error);
        }
        let canvas = &self.canvas;
        let is_opaque =
            scene.background.is_opaque() || canvas.bands().all(|band| band.row.iter().all(|pixel| pixel >> 24 == 255));
        Ok(Pixels { width: area.x1 as u32, height: area.y1 as u32, is_opaque, canvas })
    }

    /// Gives back the memory of an unusually large picture.
    pub(super) fn trim(&mut self) {
        if self.canvas.pixels.capacity() > MOST_KEPT_PIXELS {
            *self = Self::default();
        }
    }
}

fn canvas_area(scene: &Scene, scale: f64) -> Result<Area> {
    let [width, height] = [scene.size.width, scene.size.height].map(|side| (side * scale).round().max(1.0));
    if width * height > MOST_PIXELS || width.max(height) > LONGEST_SIDE {
        let millions = MOST_PIXELS / 1e6;
        let message = format!(
            "a picture of {width} x {height} pixels is too large: the limit is {millions} million, and {LONGEST_SIDE} a side"
        );
        return Err(Error::limit(message).with_help("choose a smaller size, scale or dpi, or write SVG or PDF"));
    }
    Ok(Area { x0: 0, y0: 0, x1: width as i32, y1: height as i32 })
}
