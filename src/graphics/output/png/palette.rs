//! Fits a chart into 256 colours where that can't be seen: flat areas stay exact, and only edges move a little.

use std::cmp::Reverse;

use indexmap::IndexMap;

use crate::graphics::output::Pixels;
use crate::graphics::output::raster::{Pixel, unpremultiply};

const PALETTE_SIZE: usize = 256;
/// How far a channel of an edge's pixel may move, out of 255. The first that fits is used.
const TOLERANCES: [u8; 5] = [0, 4, 6, 9, 12];
/// The same where two or more pixels make a canvas pixel, and the eye blends an edge's anyway.
const DENSE_TOLERANCES: [u8; 1] = [24];
/// A pixel this near to all its neighbours is within a smooth shade, and may move no further than this.
const SHADE_STEP: u8 = 3;
/// A picture with more colours is a photograph or a smooth shade, which a palette would band.
const MOST_COLORS: usize = 1 << 15;
/// So is one in which more than one pixel in this many would move.
const MOVED_ONE_IN: usize = 8;
/// A colour is that of a flat area if it fills this many pixels of a row, and those above them.
const FLAT_RUN: usize = 4;

pub(super) struct Indexed {
    pub palette: Vec<[u8; 4]>,
    pub indices: Vec<u8>,
}

/// Where a colour is found, from where a change shows least to where it shows most.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    #[default]
    Edge,
    Shade,
    Flat,
}

#[derive(Default)]
struct Use {
    count: usize,
    role: Role,
    index: u8,
}

impl Indexed {
    pub(super) fn of(pixels: Pixels<'_>, scale: f64) -> Option<Self> {
        let mut colors = census(pixels)?;
        colors.sort_by_cached_key(|_, used| Reverse((used.role, used.count)));
        let tolerances = if scale >= 2.0 { &DENSE_TOLERANCES[..] } else { &TOLERANCES };
        let palette = tolerances.iter().find_map(|&tolerance| choose(&colors, tolerance))?;
        let mut moved = 0;
        for (&color, used) in &mut colors {
            let (gap, index) =
                palette.iter().zip(0..=u8::MAX).map(|(&entry, index)| (gap(color, entry), index)).min()?;
            used.index = index;
            moved += if gap > 0 { used.count } else { 0 };
        }
        let mut indices = Vec::with_capacity(pixels.width as usize * pixels.height as usize);
        for run in pixels.rows().flat_map(|row| row.chunk_by(PartialEq::eq)) {
            indices.resize(indices.len() + run.len(), colors.get(&run[0])?.index);
        }
        let palette = palette.into_iter().map(unpremultiply).collect();
        (moved * MOVED_ONE_IN <= indices.len()).then_some(Self { palette, indices })
    }
}

fn census(pixels: Pixels<'_>) -> Option<IndexMap<Pixel, Use>> {
    let mut colors: IndexMap<Pixel, Use> = IndexMap::new();
    let rows: Vec<&[Pixel]> = pixels.rows().collect();
    for (y, row) in rows.iter().enumerate() {
        let (above, below) = (rows[y.saturating_sub(1)], *rows.get(y + 1).unwrap_or(row));
        let mut start = 0;
        for run in row.chunk_by(PartialEq::eq) {
            let end = start + run.len();
            let around = [above[start], below[start], row[start.saturating_sub(1)], row[end.min(row.len() - 1)]];
            let role = if run.len() >= FLAT_RUN && above[start..start + FLAT_RUN] == run[..FLAT_RUN] {
                Role::Flat
            } else if around.iter().all(|&neighbour| gap(neighbour, run[0]) <= SHADE_STEP) {
                Role::Shade
            } else {
                Role::Edge
            };
            let used = colors.entry(run[0]).or_default();
            (used.count, used.role, start) = (used.count + run.len(), used.role.max(role), end);
        }
        if colors.len() > MOST_COLORS {
            return None;
        }
    }
    Some(colors)
}

/// Takes each colour in turn that none already taken can stand for.
fn choose(colors: &IndexMap<Pixel, Use>, tolerance: u8) -> Option<Vec<Pixel>> {
    let mut palette = Vec::new();
    for (&color, used) in colors {
        let tolerance = if used.role == Role::Shade { tolerance.min(SHADE_STEP) } else { tolerance };
        if used.role == Role::Flat || palette.iter().all(|&entry| gap(color, entry) > tolerance) {
            if palette.len() == PALETTE_SIZE {
                return None;
            }
            palette.push(color);
        }
    }
    Some(palette)
}

fn gap(a: Pixel, b: Pixel) -> u8 {
    a.to_le_bytes().into_iter().zip(b.to_le_bytes()).fold(0, |most, (a, b)| most.max(a.abs_diff(b)))
}
