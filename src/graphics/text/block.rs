//! Shaped text, as outputs paint it: a block of lines, a line of runs, a run of glyphs.

use std::ops::Range;
use std::sync::Arc;

use super::formula::Formula;
use super::{Align, Face, TextStyle, browser};
use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath, PathEl, Point, Rect, Vec2};

/// Shaped text of one or more lines. The first baseline is y = 0.
#[derive(Debug)]
pub(crate) struct TextBlock {
    pub lines: Vec<Line>,
    /// Whether its lines start at the right, as they do when its first letter is Arabic or Hebrew.
    pub right_to_left: bool,
}

/// Its left end is x = 0 and its baseline y = 0: see [`Line::origin`].
#[derive(Debug, Clone)]
pub(crate) struct Line {
    pub baseline: f64,
    /// The sum of its advances.
    pub width: f64,
    /// In reading order. Where text runs from right to left, that is not the order of their `x`.
    pub runs: Vec<Run>,
    /// What a browser measures.
    pub(super) bounds: Option<Rect>,
}

/// Glyphs of one face, style and direction, or a formula.
#[derive(Debug, Clone)]
pub(crate) struct Run {
    /// In reading order, as it is shown: entities decoded, case changed, no control characters.
    pub text: String,
    /// The same before its style changed its case, if it did.
    pub written: Option<String>,
    pub face: Arc<Face>,
    /// Colour, weight, italic, rules and shadows. Glyphs are drawn at [`Run::size`], not at the style's.
    pub style: Arc<TextStyle>,
    /// The size of the em: smaller than the style's for made-up small capitals.
    pub size: f64,
    /// The left end, from the line's.
    pub x: f64,
    pub width: f64,
    /// How far its baseline lies below the line's.
    pub shift: f64,
    pub right_to_left: bool,
    /// From left to right.
    pub glyphs: Vec<Glyph>,
    /// In place of glyphs. The text is then its TeX.
    pub formula: Option<Arc<Formula>>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Glyph {
    pub id: u32,
    /// Its origin in the line's coordinates, with the run's `x` and `shift` included.
    pub at: Point,
    pub advance: f64,
    /// The bytes of the run's text that it shows, alone or with its neighbours.
    pub cluster: Range<usize>,
}

impl TextBlock {
    /// The box that a browser's `getBBox` reports, with the first baseline at y = 0 and lines aligned on x = 0.
    pub(crate) fn bounds(&self, align: Align) -> Rect {
        let boxes = self.lines.iter().filter_map(|line| Some(line.bounds? + line.origin(align).to_vec2()));
        boxes.reduce(|all, next| all.union(next)).unwrap_or_default()
    }

    /// The box round its glyphs and formulas, placed as [`Self::bounds`] is. `None` if nothing shows.
    #[cfg(feature = "3d")]
    pub(crate) fn ink(&self, align: Align) -> Option<Rect> {
        let runs = self.lines.iter().flat_map(|line| line.runs.iter().map(move |run| (line.origin(align), run)));
        let boxes = runs.flat_map(|(origin, run)| {
            let ink =
                move |it: &Glyph| Some(run.place(it).transform_rect_bbox(run.face.ink(it.id)?) + origin.to_vec2());
            run.glyphs.iter().filter_map(ink).chain(run.formula_bounds().map(|ink| ink + origin.to_vec2()))
        });
        boxes.filter(|ink| ink.area() > 0.0).reduce(|all, next| all.union(next))
    }

    pub(crate) fn width(&self) -> f64 {
        self.bounds(Align::Start).width()
    }

    pub(crate) fn height(&self) -> f64 {
        self.bounds(Align::Start).height()
    }

    pub(crate) fn has_formula(&self) -> bool {
        self.lines.iter().any(Line::has_formula)
    }

    pub(crate) fn line_count(&self) -> usize {
        self.lines.len()
    }
}

impl Line {
    pub(super) fn has_formula(&self) -> bool {
        self.runs.iter().any(|run| run.formula.is_some())
    }

    /// Where the left end of its baseline lies in the block.
    pub(crate) fn origin(&self, align: Align) -> Point {
        Point::new(-self.width * align.share(), self.baseline)
    }
}

impl Run {
    /// From the em square of [`Face::outline`] and [`Face::color_glyph`] to the line's coordinates.
    pub(crate) fn place(&self, glyph: &Glyph) -> Affine {
        Affine::new([self.size, 0.0, 0.0, self.size, glyph.at.x, glyph.at.y])
    }

    /// Its glyphs as one path, in the line's coordinates.
    #[cfg(any(feature = "pdf", feature = "tex"))]
    pub(crate) fn outline(&self) -> BezPath {
        self.glyphs
            .iter()
            .filter_map(|glyph| Some(self.place(glyph) * self.face.outline(glyph.id)?))
            .flatten()
            .collect()
    }

    /// In the line's coordinates.
    pub(crate) fn formula_bounds(&self) -> Option<Rect> {
        Some(self.formula.as_ref()?.bounds + Vec2::new(self.x, self.shift))
    }

    /// The shapes of its formula in the line's coordinates, each with the colour that TeX gives it, if any.
    pub(crate) fn formula_shapes(&self) -> impl Iterator<Item = (Option<Color>, BezPath)> {
        let shapes = self.formula.iter().flat_map(|formula| &formula.shapes);
        shapes.map(|(color, path)| (*color, Affine::translate((self.x, self.shift)) * path))
    }

    /// Its underline, overline and strike-through in the line's coordinates, to be filled with its colour.
    pub(crate) fn rules(&self) -> impl Iterator<Item = Rect> + use<> {
        // Chromium's proportions, whatever the font suggests.
        let (rules, thickness) = (self.style.rules, (self.style.size / 10.0).max(1.0));
        let (ascent, _) = browser::ascent_and_descent(self.face.metrics(), self.style.size);
        let (x, width, shift) = (self.x, self.width, self.shift);
        let rule = |top: f64| Rect::from_origin_size((x, shift + top), (width, thickness));
        let mut all = if rules.under { self.clear_of_ink(rule((thickness / 2.0).ceil())) } else { Vec::new() };
        all.extend(rules.over.then(|| rule(-ascent - thickness)));
        all.extend(rules.through.then(|| rule(-ascent / 3.0 - thickness / 2.0)));
        all.into_iter()
    }

    /// The pieces of an underline, which breaks off a thickness before and after each descender.
    fn clear_of_ink(&self, rule: Rect) -> Vec<Rect> {
        /// In pixels: ink that reaches no further into the line doesn't break it, and outlines are this exact.
        const GRAZE: f64 = 0.5;
        const TOLERANCE: f64 = 0.05;
        let (top, bottom) = (rule.y0 + GRAZE, rule.y1 - GRAZE);
        let (mut pieces, mut start) = (Vec::new(), rule.x0);
        for glyph in &self.glyphs {
            let Some(outline) = self.face.outline(glyph.id) else { continue };
            let (mut pen, mut left, mut right) = (Point::ZERO, f64::INFINITY, f64::NEG_INFINITY);
            kurbo::flatten(self.place(glyph) * outline, TOLERANCE, |element| {
                let Some(to) = element.end_point() else { return };
                let from = std::mem::replace(&mut pen, to);
                if matches!(element, PathEl::LineTo(_)) && from.y.max(to.y) > top && from.y.min(to.y) < bottom {
                    for end in [from, to] {
                        let y = end.y.max(top).min(bottom);
                        let x = if y == end.y { end.x } else { from.lerp(to, (y - from.y) / (to.y - from.y)).x };
                        (left, right) = (left.min(x), right.max(x));
                    }
                }
            });
            if left <= right {
                pieces.push(Rect { x0: start, x1: (left - rule.height()).min(rule.x1), ..rule });
                start = start.max(right + rule.height());
            }
        }
        pieces.push(Rect { x0: start, ..rule });
        pieces.retain(|piece| piece.x0 < piece.x1);
        pieces
    }
}
