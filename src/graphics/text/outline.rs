//! Glyph outlines, and the bold and italic that are made up for a family that has none.

use kurbo::Shape;
use skrifa::instance::{Location, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};

use super::Synthesis;
use crate::base::geometry::{Affine, BezPath, PathEl, Point, Vec2};

/// The glyph with y down, each font unit `unit` long.
pub(super) fn draw(font: &FontRef<'_>, location: &Location, glyph: GlyphId, unit: f64) -> Option<BezPath> {
    let mut pen = Pen { path: BezPath::new(), unit };
    font.outline_glyphs().get(glyph)?.draw(DrawSettings::unhinted(Size::unscaled(), location), &mut pen).ok()?;
    Some(pen.path)
}

pub(super) fn synthesize(mut path: BezPath, synthesis: Synthesis) -> BezPath {
    if synthesis.bold {
        embolden(&mut path, Synthesis::BOLD_STROKE / 2.0);
    }
    if synthesis.slant {
        path.apply_affine(Affine::skew(-Synthesis::SLANT, 0.0));
    }
    path
}

/// Moves every edge of the control polygon `distance` away from the ink.
fn embolden(path: &mut BezPath, distance: f64) {
    let outward = -distance * path.area().signum();
    for contour in path.elements_mut().split_mut(|element| *element == PathEl::ClosePath) {
        let mut points: Vec<&mut Point> = contour.iter_mut().flat_map(points_of).flatten().collect();
        let old: Vec<Point> = points.iter().map(|point| **point).collect();
        for (i, point) in points.iter_mut().enumerate() {
            let here = old[i];
            let mut others = old[i..].iter().chain(&old[..i]).filter(|other| **other != here);
            let (Some(next), Some(previous)) = (others.next(), others.next_back()) else { continue };
            let normal = |edge: Vec2| edge.turn_90() / edge.hypot2().sqrt();
            let (before, after) = (normal(here - *previous), normal(*next - here));
            // A mitre, cut short at sharp corners.
            **point += (before + after) * (outward / (1.0 + before.dot(after)).max(0.25));
        }
    }
}

fn points_of(element: &mut PathEl) -> [Option<&mut Point>; 3] {
    match element {
        PathEl::MoveTo(end) | PathEl::LineTo(end) => [Some(end), None, None],
        PathEl::QuadTo(control, end) => [Some(control), Some(end), None],
        PathEl::CurveTo(first, second, end) => [Some(first), Some(second), Some(end)],
        PathEl::ClosePath => [None, None, None],
    }
}

struct Pen {
    path: BezPath,
    unit: f64,
}

impl Pen {
    fn point(&self, x: f32, y: f32) -> Point {
        Point::new(f64::from(x) * self.unit, f64::from(-y) * self.unit)
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.point(x, y));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.path.quad_to(self.point(cx, cy), self.point(x, y));
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.path.curve_to(self.point(cx0, cy0), self.point(cx1, cy1), self.point(x, y));
    }

    fn close(&mut self) {
        self.path.close_path();
    }
}
