//! Paints a pattern from its shapes rather than from a scaled tile, so that it is sharp at any scale. The copies of a
//! shape are cut to their tiles and swept together, so that their coverage adds up and leaves no seam.

use super::outline;
use super::painter::Painter;
use super::surface::floor;
use crate::base::color::Color;
use crate::base::geometry::{Affine, Point, Rect, Size, Vec2};
use crate::graphics::scene::{FillRule, Paint, Pattern};

/// Rows of pixels swept at once, which bounds the number of edges held.
const BAND: f64 = 64.0;
/// In device pixels. A finer pattern is an even tint, and is drawn this large to bound the work.
const SMALLEST_TILE: f64 = 1.0;

type Edges = Vec<(Point, Point, f32)>;

impl Painter<'_> {
    /// Covers the whole surface, which is a layer of its own.
    pub(super) fn tile(&mut self, pattern: &Pattern) {
        self.frame(self.clip, Rect::ZERO, false, &pattern.background.into());
        let scale = self.scale.max(SMALLEST_TILE / pattern.tile.min_side());
        let grid = Grid { origin: Affine::scale(self.scale) * pattern.origin, tile: pattern.tile * scale };
        if !(grid.tile.is_finite() && grid.tile.min_side() > 0.0) {
            return;
        }
        // A tile of whole pixels looks the same wherever it falls.
        let is_whole = grid.tile == grid.tile.round();
        if is_whole {
            self.clip = self.clip.intersect(self.clip.with_size(grid.tile));
        }
        for shape in &pattern.shapes {
            if let Some(Paint::Solid(color)) = shape.fill {
                let mut edges = Edges::new();
                outline::fill(&shape.path, Affine::scale(scale), |from, to| edges.push((from, to, 1.0)));
                self.repeat(&grid, &edges, shape.rule, color);
            }
            if let Some(stroke) = &shape.stroke {
                let mut edges = Edges::new();
                outline::stroke(shape.path.elements(), stroke, scale, |from, to, weight| {
                    edges.push((from, to, weight))
                });
                self.repeat(&grid, &edges, FillRule::NonZero, stroke.color);
            }
        }
        if is_whole {
            self.surface.repeat_corner(self.clip.width() as usize, self.clip.height() as usize);
        }
    }

    fn repeat(&mut self, grid: &Grid, edges: &Edges, rule: FillRule, color: Color) {
        for index in 0..(self.clip.height() / BAND).ceil() as u32 {
            let top = self.clip.y0 + f64::from(index) * BAND;
            let band = Rect::new(self.clip.x0, top, self.clip.x1, self.clip.y1.min(top + BAND));
            for tile in grid.tiles_over(band) {
                self.tools.rasteriser.set_window(tile.intersect(band));
                let shift = tile.origin().to_vec2();
                edges
                    .iter()
                    .for_each(|&(from, to, weight)| self.tools.rasteriser.add(from + shift, to + shift, weight));
            }
            self.sweep(rule, false, &color.into());
        }
    }
}

struct Grid {
    origin: Point,
    tile: Size,
}

impl Grid {
    fn tiles_over(&self, rect: Rect) -> impl Iterator<Item = Rect> {
        let Self { origin, tile } = *self;
        let span = |from: f64, to: f64, side: f64| floor(from / side)..-floor(-to / side);
        let columns = span(rect.x0 - origin.x, rect.x1 - origin.x, tile.width);
        span(rect.y0 - origin.y, rect.y1 - origin.y, tile.height).flat_map(move |row| {
            let corner = move |column| origin + Vec2::new(f64::from(column) * tile.width, f64::from(row) * tile.height);
            columns.clone().map(move |column| Rect::from_origin_size(corner(column), tile))
        })
    }
}
