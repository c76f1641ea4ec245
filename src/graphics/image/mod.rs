//! Pictures that a figure brings with it (PNG, JPEG, WebP and SVG), as items of a scene.
//! An SVG is never allowed to load a file or an address that it names.

mod bitmap;
mod svg;
mod vector;

use std::cell::Cell;
use std::sync::Arc;

pub(crate) use svg::check_nesting;

use crate::base::error::{Error, Result};
use crate::base::geometry::{Rect, Size};
use crate::base::limits;
use crate::graphics::scene::{Bitmap, Canvas, Picture};
use crate::graphics::text::FontLibrary;

pub(crate) enum Artwork {
    Bitmap(Arc<Bitmap>),
    Svg(Box<svg::Svg>),
}

/// Counts the pixels that the pictures of one figure have taken.
#[derive(Debug, Default)]
pub(crate) struct PixelBudget(Cell<u64>);

impl PixelBudget {
    pub(crate) fn spend(&self, width: u32, height: u32) -> Result<()> {
        let total = self.0.get().saturating_add(u64::from(width) * u64::from(height));
        if total > limits::IMAGE_PIXELS {
            let most = limits::IMAGE_PIXELS / 1_000_000;
            return Err(Error::limit(format!("at {width} × {height} px, it passes a figure's {most} million pixels")));
        }
        self.0.set(total);
        Ok(())
    }
}

/// A PNG, JPEG or WebP file.
pub(crate) fn read_bitmap(bytes: &[u8], budget: &PixelBudget) -> Result<Bitmap> {
    bitmap::Format::of(bytes)
        .ok_or_else(|| Error::unsupported("its file is no PNG, JPEG or WebP"))?
        .decode(bytes, budget)
}

/// The width and the height in the header of such a file.
pub(crate) fn bitmap_size(bytes: &[u8]) -> Option<[usize; 2]> {
    bitmap::Format::of(bytes)?.size(bytes)
}

impl Artwork {
    /// The format is told from the bytes. `fonts` are for an SVG's text.
    pub(crate) fn read(bytes: &[u8], fonts: &FontLibrary, budget: &PixelBudget) -> Result<Self> {
        Ok(match bitmap::Format::of(bytes) {
            Some(format) => Self::Bitmap(Arc::new(format.decode(bytes, budget)?)),
            None => Self::Svg(Box::new(svg::Svg::read(bytes, fonts, budget)?)),
        })
    }

    pub(crate) fn size(&self) -> Size {
        match self {
            Self::Bitmap(bitmap) => Size::new(bitmap.width.into(), bitmap.height.into()),
            Self::Svg(svg) => svg.size(),
        }
    }

    /// Whether it has its own rule for filling a box, which a browser follows: whole, and in the middle.
    pub(crate) fn centers_itself(&self) -> bool {
        matches!(self, Self::Svg(svg) if svg.has_view_box)
    }

    /// Whether it names or holds other pictures that are left out.
    pub(crate) fn has_holes(&self) -> bool {
        matches!(self, Self::Svg(svg) if svg.has_holes)
    }

    /// Stretches it over `rect`. The caller clips it to `window`, and what lies outside that may be left out.
    pub(crate) fn draw(&self, rect: Rect, window: Rect, budget: &PixelBudget, canvas: &Canvas) -> Result<()> {
        match self {
            Self::Bitmap(bitmap) => canvas.draw(Picture { bitmap: Arc::clone(bitmap), rect, smooth: true }),
            Self::Svg(svg) if vector::is_expressible(svg.tree.root()) => {
                vector::draw(svg.tree.root(), svg.onto(rect), canvas);
            }
            Self::Svg(svg) => canvas.draw(svg.rasterise(rect, window, budget)?),
        }
        Ok(())
    }
}
