//! Icons and labels. As in MapLibre, a long label wraps, and a symbol that would overlap an earlier one is left out.

use std::collections::HashMap;
use std::sync::Arc;

use crate::base::geometry::{Affine, Insets, Point, Rect, Vec2};
use crate::base::warning::{Warning, WarningKind};
use crate::figure::TextPosition;
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, LINE_SPACING, TextBlock, TextStyle, Typesetter};
use crate::plot::marks::marker;
use crate::plot::marks::marker::resolve::Marker;
use crate::plot::marks::point_label::resolve::PointLabel;
use crate::plot::page::Page;

/// In font sizes: the distance between lines, the first baseline from the top, and the width at which text wraps.
const LINE_HEIGHT: f64 = 1.2;
const BASELINE: f64 = 1.0;
const WRAP_WIDTH: f64 = 10.0;
/// The pixels that are kept clear round a symbol.
const PADDING: f64 = 2.0;
/// The side in pixels of the squares by which symbols find their neighbours.
const CELL: f64 = 48.0;

#[derive(Debug)]
pub(crate) struct Symbol {
    at: Point,
    scale: f64,
    opacity: f64,
    icon: Option<Marker>,
    /// With its box, and its place among its trace's points.
    label: Option<(Label, Rect, usize)>,
    /// Whether its icon shows even on top of others.
    pub may_overlap: bool,
}

impl Symbol {
    /// `scale` is the perspective's, which symbols follow by half.
    pub(crate) fn new(at: Point, scale: f64, opacity: f64) -> Self {
        Self { at, scale: scale.midpoint(1.0), opacity, icon: None, label: None, may_overlap: false }
    }

    pub(crate) fn with_icon(self, icon: Option<Marker>) -> Self {
        let scaled =
            |icon: Marker| Marker { radius: icon.radius * self.scale, opacity: icon.opacity * self.opacity, ..icon };
        Self { icon: icon.map(scaled), ..self }
    }

    /// `marker_size` moves a label that stands beside its point a little further off.
    pub(crate) fn with_label(self, label: Option<&PointLabel>, marker_size: f64, page: &Page<'_>) -> Self {
        use TextPosition::*;
        let Some(PointLabel { point, text, style, position }) = label else { return self };
        let rightwards = match position {
            TopLeft | MiddleLeft | BottomLeft => -1.0,
            TopCenter | MiddleCenter | BottomCenter => 0.0,
            TopRight | MiddleRight | BottomRight => 1.0,
        };
        let downwards = match position {
            TopLeft | TopCenter | TopRight => -1.0,
            MiddleLeft | MiddleCenter | MiddleRight => 0.0,
            BottomLeft | BottomCenter | BottomRight => 1.0,
        };
        let style = TextStyle { color: style.color.faded(self.opacity), ..style.clone() };
        let (block, em) = (set(text, &style, page.text), style.size);
        let width = block.lines.iter().map(|line| line.width).fold(0.0, f64::max);
        let height = LINE_HEIGHT * em * block.line_count() as f64;
        // Plotly holds a label by its far edge, so that a second line covers the marker. A fitted one stays clear.
        let held = if page.plot.keeps_oddities { height / 2.0 } else { LINE_HEIGHT * em - height / 2.0 };
        let mut gap = em * (0.5 + marker_size / 100.0);
        if let Some(radius) =
            self.icon.map(|icon| icon.radius).or((!page.plot.keeps_oddities).then_some(marker_size / 2.0))
        {
            gap = gap.max(radius + (LINE_HEIGHT - 1.0) * em + 1.0);
        }
        let middle = Vec2::new(rightwards * (gap + width / 2.0), downwards * (gap + em - held));
        let place = Affine::translate(self.at.to_vec2()) * Affine::scale(self.scale) * Affine::translate(middle);
        let bounds = place.transform_rect_bbox(Rect::from_center_size(Point::ZERO, (width, height)));
        let transform = place * Affine::translate((0.0, BASELINE * em - height / 2.0));
        Self { label: Some((Label { block, align: Align::Middle, transform }, bounds, *point)), ..self }
    }

    fn boxes(&self) -> [Option<Rect>; 2] {
        let icon = self.icon.map(|icon| Rect::from_points(self.at, self.at).inflate(icon.radius, icon.radius));
        [icon, self.label.as_ref().map(|(_, bounds, _)| *bounds)].map(|it| Some(it?.inflate(PADDING, PADDING)))
    }

    /// How far it reaches from its point, on each side.
    pub(super) fn reach(&self) -> Insets {
        let point = Rect::from_points(self.at, self.at);
        self.boxes().into_iter().flatten().fold(point, |all, next| all.union(next)).inflate(PADDING, PADDING) - point
    }
}

fn set(markup: &str, style: &TextStyle, text: &Typesetter<'_>) -> Arc<TextBlock> {
    let mut block = text.set(markup, style);
    let total: f64 = block.lines.iter().map(|line| line.width).sum();
    let count = (total / (WRAP_WIDTH * style.size)).ceil();
    if count > 1.0 {
        // Lines aim at an even share of the text, and may run over to end at a word.
        let mut width = (total / count).max(text.longest_word(markup, style) + 0.5);
        let most = block.line_count().max(count as usize);
        for _ in 0..8 {
            block = text.set(&text.wrap_balanced(markup, style, width), style);
            if block.line_count() <= most {
                break;
            }
            width *= 1.12;
        }
    }
    if block.line_count() == 1 {
        return block;
    }
    let mut lines = block.lines.clone();
    lines.iter_mut().for_each(|line| line.baseline *= LINE_HEIGHT / LINE_SPACING);
    Arc::new(TextBlock { lines, right_to_left: block.right_to_left })
}

/// The boxes of the symbols that a map has taken so far.
pub(super) struct Room {
    area: Rect,
    /// Whether a label that the map's edge would cut is left out.
    keeps_whole: bool,
    taken: HashMap<(i32, i32), Vec<Rect>>,
}

impl Room {
    pub(super) fn new(area: Rect, page: &Page<'_>) -> Self {
        Self { area, keeps_whole: !page.plot.keeps_oddities, taken: HashMap::new() }
    }

    /// Those of `symbols` that have room. It warns of the others at `key`.
    pub(super) fn take(&mut self, mut symbols: Vec<Symbol>, key: &str, page: &Page<'_>) -> Vec<Symbol> {
        let area = self.area;
        let (mut seen, mut lost) = (0, 0);
        symbols.retain_mut(|symbol| {
            crate::base::cancel::check();
            let [icon, label] = symbol.boxes();
            let is_cut = |label: Rect| self.keeps_whole && !area.inflate(PADDING, PADDING).contains_rect(label);
            let has_label = label.is_none_or(|label| self.is_free(label) && !is_cut(label));
            // An icon is a point of the data, and stays when its label can't.
            let has_icon = icon.is_none_or(|icon| symbol.may_overlap || self.is_free(icon));
            if area.contains(symbol.at) {
                (seen, lost) = (seen + 1, lost + usize::from(!has_label || !has_icon));
            }
            symbol.label.take_if(|_| !has_label);
            let claims = [icon.filter(|_| !symbol.may_overlap), label.filter(|_| has_label)];
            for bounds in claims.into_iter().flatten().filter(|_| has_icon) {
                self.cells(bounds).for_each(|cell| self.taken.entry(cell).or_default().push(bounds));
            }
            has_icon
        });
        if lost > 0 {
            let message = format!("labels or icons that have no room on the map are left out ({lost} of {seen})");
            page.warnings.push(Warning::new(WarningKind::Fit, message).with_key(key));
        }
        symbols
    }

    fn cells(&self, bounds: Rect) -> impl Iterator<Item = (i32, i32)> + use<> {
        let near = bounds.intersect(self.area.inflate(4.0 * CELL, 4.0 * CELL));
        let [x0, y0, x1, y1] = [near.x0, near.y0, near.x1, near.y1].map(|pixel| (pixel / CELL).floor() as i32);
        (x0..=x1).flat_map(move |x| (y0..=y1).map(move |y| (x, y)))
    }

    fn is_free(&self, bounds: Rect) -> bool {
        !self.cells(bounds).filter_map(|cell| self.taken.get(&cell)).flatten().any(|other| other.overlaps(bounds))
    }
}

/// `trace` is the place in the figure of the trace that they belong to.
pub(super) fn draw(symbols: Vec<Symbol>, trace: Option<usize>, page: &Page<'_>) {
    let icons = symbols.iter().filter_map(|symbol| Some((symbol.icon?, symbol.at)));
    marker::draw::draw_all(icons, marker::draw::PLAIN_JOIN, page.frame.size.to_rect(), page.canvas);
    for (label, _, point) in symbols.into_iter().filter_map(|symbol| symbol.label) {
        match trace {
            Some(trace) => page.draw_mark_label(trace, point, label),
            None => page.canvas.draw(label),
        }
    }
}
