//! Draws a density: each point adds a bell to a coarse grid, which is then smoothed and coloured, as one image.

use std::sync::Arc;

use super::resolve::DensityMap;
use crate::atlas::Bounds;
use crate::base::geometry::{Point, Rect, Vec2};
use crate::base::warning::{Warning, WarningKind};
use crate::base::{cancel, limits};
use crate::figure::OnMap;
use crate::graphics::scene::{Bitmap, Gradient, GradientShape, Picture};
use crate::plot::marks::color_scale::ColorScale;
use crate::plot::page::Page;
use crate::plot::subplots::tile_map::TileMarks;
use crate::plot::subplots::tile_map::draw::{Camera, Symbol};

/// The height of the bell of a point of full weight: that of the normal distribution.
const PEAK: f64 = 0.398_942_280_401_432_7;
/// A radius is this many standard deviations.
const DEVIATIONS: f64 = 3.0;
/// A bell is cut off at this many radii, where it is below a sixteenth of a step of colour.
const REACH: f64 = 1.3;
/// The side of a cell in pixels, as in MapLibre. Smaller bells would fall between such cells, and get finer ones.
const CELL: f64 = 4.0;
/// A larger map's image has fewer pixels than the canvas.
const MOST_PIXELS: f64 = 4_000_000.0;

struct Bell {
    at: Point,
    radii: Vec2,
    height: f64,
}

impl Bell {
    fn bounds(&self) -> Rect {
        Rect::from_center_size(self.at, (self.radii * 2.0 * REACH).to_size())
    }
}

impl TileMarks for DensityMap {
    fn on(&self) -> &OnMap {
        &self.on
    }

    fn bounds(&self) -> Option<Bounds> {
        self.points.bounds
    }

    fn is_fitted(&self) -> bool {
        true
    }

    fn symbols(&self, _: f64, _: &Camera, _: &Page<'_>) -> Vec<Symbol> {
        Vec::new()
    }

    fn draw(&self, opacity: f64, camera: &Camera, page: &Page<'_>) {
        let scale = &page.plot.scales[self.scale];
        let bells = self.bells(scale, camera);
        let Some(covered) = bells.iter().map(Bell::bounds).reduce(|all, next| all.union(next)) else { return };
        let ramp = ramp(scale, opacity);
        // A scale whose first colour shows tints the whole map.
        let covered = if ramp[0][3] > 0 { camera.area } else { covered };
        let rect = covered.inflate(CELL, CELL).intersect(camera.area).expand();
        let pixel = (rect.area() / MOST_PIXELS).sqrt().max(1.0);
        let (width, height) = ((rect.width() / pixel).ceil() as u32, (rect.height() / pixel).ceil() as u32);
        if let Err(error) = page.pixel_budget.spend(width, height) {
            let message = format!("the density is left out: {}", error.message());
            return page.warnings.push(Warning::new(WarningKind::Unsupported, message).with_key(&self.key));
        }
        let largest = bells.iter().map(|bell| bell.radii.x).fold(0.0, f64::max);
        let work: f64 = bells.iter().map(|bell| bell.bounds().intersect(rect).area()).sum();
        let cell = if largest < CELL { pixel } else { CELL.max(pixel) };
        let cell = cell.max((work / limits::DENSITY_STEPS).sqrt());
        let field = Field::new(&bells, rect, camera.area, cell);
        let bitmap = field.painted(rect, [width, height], &ramp);
        page.canvas.draw(Picture { bitmap: Arc::new(bitmap), rect, smooth: true });
    }
}

impl DensityMap {
    /// A point weighs as much as its value's share of the colour scale, so the least of them adds nothing.
    fn bells(&self, scale: &ColorScale, camera: &Camera) -> Vec<Bell> {
        let (span, mut bells) = (scale.max - scale.min, Vec::new());
        for (row, at) in self.points.rows() {
            let weight = match self.values.get(row) {
                Some(value) => ((value - scale.min) / span).clamp(0.0, 1.0),
                None if self.values.is_empty() => 1.0 / span,
                None => 0.0,
            };
            let radius = self.radii.get(row).copied().unwrap_or(0.0).min(1e6);
            for (at, scale) in camera.places(at, radius * REACH).filter(|_| weight > 0.0 && radius > 0.0) {
                let radii = Vec2::new(1.0, camera.flattening(scale)) * radius * scale;
                let bell = Bell { at, radii, height: weight * PEAK };
                bells.extend(bell.bounds().overlaps(camera.area).then_some(bell));
            }
        }
        bells
    }
}

/// The colours of 256 densities from 0 to 1. An opaque scale fades in over its first span.
fn ramp(scale: &ColorScale, opacity: f64) -> Vec<[u8; 4]> {
    let mut stops = scale.stops.clone();
    if let Some((_, first)) = stops.first_mut().filter(|(_, first)| first.is_opaque()) {
        *first = first.with_alpha(0.0);
    }
    let gradient = Gradient { shape: GradientShape::Linear { from: Point::ZERO, to: Point::ZERO }, stops };
    let color = |step: u8| {
        let color = gradient.color_at(f64::from(step) / 255.0);
        let [red, green, blue] = color.channels();
        [red, green, blue, (color.alpha() * opacity * 255.0).round() as u8]
    };
    (0..=255).map(color).collect()
}

/// Densities at the middles of square cells.
struct Field {
    /// The middle of the first cell.
    origin: Point,
    cell: f64,
    columns: usize,
    rows: usize,
    densities: Vec<f32>,
}

impl Field {
    /// It covers `rect`, with cells that are counted from the corner of `area`.
    fn new(bells: &[Bell], rect: Rect, area: Rect, cell: f64) -> Self {
        let start = |low: f64, corner: f64| corner + (((low - corner) / cell).floor() - 0.5) * cell;
        let origin = Point::new(start(rect.x0, area.x0), start(rect.y0, area.y0));
        let [columns, rows] = [rect.x1 - origin.x, rect.y1 - origin.y].map(|length| (length / cell) as usize + 2);
        let mut densities = vec![0.0; columns * rows];
        // A bell is the product of one curve across and one down.
        let curve = |middle: f64, radius: f64, count: usize, heights: &mut Vec<f32>| {
            let first = ((middle - radius * REACH) / cell).ceil().max(0.0) as usize;
            let end = (((middle + radius * REACH) / cell + 1.0) as usize).min(count);
            heights.clear();
            for index in first..end {
                let deviations = DEVIATIONS * (index as f64 * cell - middle) / radius;
                heights.push(libm::expf((-0.5 * deviations * deviations) as f32));
            }
            first.min(count)
        };
        let (mut across, mut down) = (Vec::new(), Vec::new());
        for bell in bells {
            cancel::check();
            let left = curve(bell.at.x - origin.x, bell.radii.x, columns, &mut across);
            let top = curve(bell.at.y - origin.y, bell.radii.y, rows, &mut down);
            for (row, height) in densities.chunks_mut(columns).skip(top).zip(&down) {
                let height = height * bell.height as f32;
                row[left..].iter_mut().zip(&across).for_each(|(sum, share)| *sum += height * share);
            }
        }
        Self { origin, cell, columns, rows, densities }
    }

    fn painted(&self, rect: Rect, [width, height]: [u32; 2], ramp: &[[u8; 4]]) -> Bitmap {
        // For each pixel along a side, the cell before it and its share of the way to the next.
        let between = |start: f64, length: f64, count: u32, cells: usize| -> Vec<(usize, f32)> {
            let place = |index: u32| (start + (f64::from(index) + 0.5) * length / f64::from(count)) / self.cell;
            (0..count).map(place).map(|at| ((at as usize).min(cells - 2), at.fract() as f32)).collect()
        };
        let columns = between(rect.x0 - self.origin.x, rect.width(), width, self.columns);
        let (mut rgba, mut line) = (Vec::with_capacity(width as usize * height as usize * 4), Vec::new());
        for (row, down) in between(rect.y0 - self.origin.y, rect.height(), height, self.rows) {
            cancel::check();
            let (above, below) = self.densities[row * self.columns..].split_at(self.columns);
            line.clear();
            line.extend(above.iter().zip(below).map(|(above, below)| above + (below - above) * down));
            for &(column, across) in &columns {
                let density = line[column] + (line[column + 1] - line[column]) * across;
                rgba.extend(ramp[usize::from((density * 256.0) as u8)]);
            }
        }
        Bitmap { width, height, rgba }
    }
}
