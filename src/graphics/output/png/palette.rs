//! Fits a chart into 256 colours where that can't be seen: flat areas stay exact, and only edges move a little.

use std::cmp::Reverse;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u32x16};
use indexmap::IndexSet;

use crate::base::sort::Sort;
use crate::graphics::output::Pixels;
use crate::graphics::output::raster::{GROUP, Group, Pixel, unpremultiply};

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
    /// The rows as PNG compresses them: each is the number of a filter, and then its filtered indices.
    pub rows: Vec<u8>,
}

/// Where a colour is found, from where a change shows least to where it shows most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Edge,
    Shade,
    Flat,
}

struct Use {
    color: Pixel,
    count: usize,
    role: Role,
}

/// Every colour of a picture, and where it is.
struct Census {
    uses: Vec<Use>,
    /// The runs of one colour in each band of equal rows: the column after it, and its place in `uses`.
    runs: Vec<(u32, u32)>,
}

impl Indexed {
    pub(super) fn of(pixels: Pixels<'_>, scale: f64, level: Level) -> Option<Self> {
        let Census { uses, runs } = Census::of(pixels, level)?;
        let mut ranked: Vec<&Use> = uses.iter().collect();
        ranked.sort_with_key(|used| Reverse((used.role, used.count)));
        let tolerances = if scale >= 2.0 { &DENSE_TOLERANCES[..] } else { &TOLERANCES };
        let palette = tolerances.iter().find_map(|&tolerance| choose(&ranked, tolerance))?;
        let (mut indices, mut moved) = (Vec::with_capacity(uses.len()), 0);
        for used in &uses {
            let (gap, index) = nearest(used.color, &palette);
            indices.push(index);
            moved += if gap > 0 { used.count } else { 0 };
        }
        (moved * MOVED_ONE_IN <= pixels.width as usize * pixels.height as usize).then(|| Self {
            palette: palette.into_iter().map(unpremultiply).collect(),
            rows: filtered_rows(pixels, &runs, &indices),
        })
    }
}

/// Unfiltered rows let deflate find repeated glyphs, so only a row that is much like the one above is filtered.
fn filtered_rows(pixels: Pixels<'_>, runs: &[(u32, u32)], indices: &[u8]) -> Vec<u8> {
    const NO_FILTER: u8 = 0;
    const UP_FILTER: u8 = 2;
    let changes = |row: &[u8]| row.iter().zip(&row[1..]).map(|(one, next)| u32::from(one != next)).sum::<u32>();
    let width = pixels.width as usize;
    let mut rows = Vec::with_capacity((width + 1) * pixels.height as usize);
    let (mut row, mut above) = (Vec::with_capacity(width), vec![0; width]);
    for (band, runs) in pixels.bands().zip(runs.split_inclusive(|run| run.0 == pixels.width)) {
        row.clear();
        for &(end, used) in runs {
            match end as usize - row.len() {
                1 => row.push(indices[used as usize]),
                _ => row.resize(end as usize, indices[used as usize]),
            }
        }
        above.iter_mut().zip(&row).for_each(|(above, own)| *above = own.wrapping_sub(*above));
        let (filter, bytes) = if 2 * changes(&above) < changes(&row) { (UP_FILTER, &above) } else { (NO_FILTER, &row) };
        rows.push(filter);
        rows.extend_from_slice(bytes);
        for _ in 1..band.height {
            rows.push(UP_FILTER);
            rows.resize(rows.len() + width, 0);
        }
        std::mem::swap(&mut row, &mut above);
    }
    rows
}

impl Census {
    fn of(pixels: Pixels<'_>, level: Level) -> Option<Self> {
        /// Colours that are found again without being hashed in earnest.
        const RECENT: usize = 4093;
        let (mut known, mut recent) = (IndexSet::new(), vec![u32::MAX; RECENT]);
        let (mut uses, mut runs, mut ends) = (Vec::<Use>::new(), Vec::new(), Vec::new());
        let bands: Vec<_> = pixels.bands().collect();
        for (at, band) in bands.iter().enumerate() {
            let row = band.row;
            let (above, below) = (bands[at.saturating_sub(1)].row, bands.get(at + 1).unwrap_or(band).row);
            dispatch!(level, simd => run_ends(simd, band.groups, pixels.width, &mut ends));
            let mut start = 0;
            for &end in &ends {
                let color = row[start];
                let slot = &mut recent[color as usize % RECENT];
                if uses.get(*slot as usize).is_none_or(|used| used.color != color) {
                    let (index, is_new) = known.insert_full(color);
                    uses.extend(is_new.then_some(Use { color, count: 0, role: Role::Edge }));
                    *slot = index as u32;
                }
                runs.push((end, *slot));
                let (used, end) = (&mut uses[*slot as usize], end as usize);
                used.count += (end - start) * band.height;
                if used.role != Role::Flat {
                    let is_near = |other: Pixel| gap(other, color) <= SHADE_STEP;
                    let is_flat = end - start >= FLAT_RUN
                        && (band.height > 1 || above[start..start + FLAT_RUN] == [color; FLAT_RUN]);
                    // In a band, some row has its like above it or below it, or both.
                    let is_shade = is_near(row[start.saturating_sub(1)])
                        && is_near(row[end.min(row.len() - 1)])
                        && band.height + usize::from(is_near(above[start])) + usize::from(is_near(below[start])) > 2;
                    if is_flat || is_shade {
                        used.role = if is_flat { Role::Flat } else { Role::Shade };
                    }
                }
                start = end;
            }
            if uses.len() > MOST_COLORS {
                return None;
            }
        }
        Some(Self { uses, runs })
    }
}

/// The column after each run of one colour.
#[inline(always)]
fn run_ends<S: Simd>(simd: S, row: &[Group], width: u32, ends: &mut Vec<u32>) {
    ends.clear();
    let mut before = u32x16::splat(simd, row[0][0]);
    for (index, group) in row.iter().enumerate() {
        let own = u32x16::load_array_ref(simd, group);
        let mut changed = own.simd_ne(before.slide::<{ GROUP - 1 }>(own)).to_bitmask();
        while changed != 0 {
            ends.push((index * GROUP) as u32 + changed.trailing_zeros());
            changed &= changed - 1;
        }
        before = own;
    }
    while ends.pop_if(|end| *end >= width).is_some() {}
    ends.push(width);
}

/// The gap to the first of the nearest entries, and its index.
fn nearest(color: Pixel, palette: &[Pixel]) -> (u8, u8) {
    let ranks = palette.iter().enumerate().map(|(index, &entry)| u16::from(gap(color, entry)) << 8 | index as u16);
    ranks.fold(u16::MAX, u16::min).to_be_bytes().into()
}

/// Takes each colour in turn that none already taken can stand for.
fn choose(colors: &[&Use], tolerance: u8) -> Option<Vec<Pixel>> {
    let mut palette = Vec::new();
    for &&Use { color, role, .. } in colors {
        let tolerance = if role == Role::Shade { tolerance.min(SHADE_STEP) } else { tolerance };
        if role == Role::Flat || palette.iter().all(|&entry| gap(color, entry) > tolerance) {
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
