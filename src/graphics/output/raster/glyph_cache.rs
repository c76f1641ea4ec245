//! The coverage of glyphs, each worked out once for a size, a turn and a position within the pixel.

use std::sync::Arc;

use super::cells::Sampling;
use super::coverage::Rasteriser;
use super::outline;
use super::surface::{Area, LANES};
use crate::base::cache::Cache;
use crate::base::geometry::{Affine, Rect};
use crate::graphics::scene::FillRule;
use crate::graphics::text::Face;

/// Glyphs stand at this many positions within a pixel, as in browsers.
pub(super) const SUBPIXELS: i32 = 4;
const MOST_BYTES: usize = 4 << 20;
/// No mask reaches further from its origin, whatever a font's outline says.
const REACH: Rect = Rect::new(-1024.0, -1024.0, 1024.0, 1024.0);

/// Everything that a mask depends on.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Key {
    face: u64,
    glyph: u32,
    /// The bits of the matrix from ems to device pixels.
    matrix: [u32; 4],
    subpixel: [u8; 2],
}

#[derive(Debug)]
pub(super) struct Mask {
    /// From the pixel that holds the glyph's origin.
    pub area: Area,
    /// Row by row, with [`LANES`] to spare.
    pub coverage: Vec<u8>,
}

#[derive(Debug)]
pub(super) struct GlyphCache(Cache<Key, Arc<Mask>>);

impl Default for GlyphCache {
    fn default() -> Self {
        Self(Cache::new(MOST_BYTES))
    }
}

impl GlyphCache {
    pub(super) fn mask(
        &mut self,
        face: &Face,
        glyph: u32,
        matrix: [f32; 4],
        subpixel: [u8; 2],
        rasteriser: &mut Rasteriser,
    ) -> Arc<Mask> {
        let key = Key { face: face.id, glyph, matrix: matrix.map(f32::to_bits), subpixel };
        self.0.get(&key).unwrap_or_else(|| {
            let [a, b, c, d] = matrix.map(f64::from);
            let [x, y] = subpixel.map(|steps| f64::from(steps) / f64::from(SUBPIXELS));
            rasteriser.set_window(REACH);
            if let Some(path) = face.outline(glyph) {
                outline::fill(path, Affine::new([a, b, c, d, x, y]), |from, to| rasteriser.add(from, to, 1.0));
            }
            let mask = sweep(rasteriser);
            let bytes = mask.coverage.len() + size_of::<(Key, Mask)>();
            self.0.insert(key, Arc::new(mask), bytes)
        })
    }
}

fn sweep(rasteriser: &mut Rasteriser) -> Mask {
    let area = rasteriser.area();
    let mut coverage = vec![0; area.width() * area.height() + LANES];
    rasteriser.sweep(FillRule::NonZero, Sampling::Area, |y, columns, level| {
        let start = (y - area.y0) as usize * area.width() + (columns.start - area.x0) as usize;
        coverage[start..start + columns.len()].fill(level);
    });
    Mask { area, coverage }
}
