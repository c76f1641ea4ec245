//! Paints axis-aligned rectangles and their outlines as a few evenly covered blocks.

use std::ops::Range;

use super::shader::Shader;
use super::surface::{Surface, fade, floor, level};
use crate::base::geometry::Rect;

/// Paints what is inside `outer` but not inside `hole`, which must lie within it or have no area.
pub(super) fn paint(surface: &mut Surface, outer: Rect, hole: Rect, shader: &Shader) {
    let columns = Strips::new(outer.x0..outer.x1, hole.x0..hole.x1);
    let rows = Strips::new(outer.y0..outer.y1, hole.y0..hole.y1);
    for row in rows.iter() {
        for column in columns.iter() {
            let coverage = level(row.outer * column.outer - row.hole * column.hole);
            let (ys, xs) = (row.start..row.end, column.start..column.end);
            match *shader {
                _ if coverage == 0 => {}
                Shader::Solid(pixel) => surface.cover_block(ys, xs, fade(pixel, coverage)),
                _ => ys.for_each(|y| surface.blend(y, xs.clone(), coverage, shader)),
            }
        }
    }
}

/// Moves each edge to the nearest pixel border, as `crispEdges` does.
pub(super) fn snap(rect: Rect) -> Rect {
    let nearest = |value: f64| f64::from(floor(value + 0.5));
    Rect::new(nearest(rect.x0), nearest(rect.y0), nearest(rect.x1), nearest(rect.y1))
}

/// Rows or columns of which the outer rectangle, and the hole, each cover the same share.
#[derive(Clone, Copy, Default)]
struct Strip {
    start: i32,
    end: i32,
    outer: f64,
    hole: f64,
}

/// At most one strip for each of four edges, and one between each two.
#[derive(Default)]
struct Strips {
    strips: [Strip; 7],
    count: usize,
}

impl Strips {
    fn new(outer: Range<f64>, hole: Range<f64>) -> Self {
        let hole = if hole.is_empty() { outer.end..outer.end } else { hole };
        let mut found = Self::default();
        let mut start = floor(outer.start);
        let share = |of: &Range<f64>, at: i32| (of.end.min(f64::from(at) + 1.0) - of.start.max(at.into())).max(0.0);
        for edge in [outer.start, hole.start, hole.end, outer.end] {
            for end in [floor(edge), -floor(-edge)] {
                if let Some(slot) = found.strips.get_mut(found.count).filter(|_| end > start) {
                    *slot = Strip { start, end, outer: share(&outer, start), hole: share(&hole, start) };
                    (found.count, start) = (found.count + 1, end);
                }
            }
        }
        found
    }

    fn iter(&self) -> impl Iterator<Item = &Strip> {
        self.strips[..self.count].iter()
    }
}
