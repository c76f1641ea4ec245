//! What points things out on a sparkline: dots, labels and names.

use std::collections::BTreeSet;
use std::ops::Range;

use super::super::prelude::*;
use super::row::Row;
use super::{Sparkline, SparklineMark};
use crate::base::limits::OVERLAYS;
use crate::figure::{Annotation, Layer, Line, Shape};
use crate::strategy::LineStyle;
use crate::strategy::macros::table;

/// Stands for the number in a label.
pub(super) const VALUE: &str = "{value}";
/// Labels are this much smaller than a chart's ticks.
const LABEL_SCALE: f64 = 11.0 / 12.0;
/// About the width of a character and the height of a line, in font sizes.
const LETTER: (f64, f64) = (0.58, 1.3);
const DOT_SIZE: f64 = 5.0;
/// The space between a dot and a label beside it, and between columns of text.
const LABEL_GAP: f64 = 3.0;
pub(super) const COLUMN_GAP: f64 = 8.0;

choices! {
    /// Points that are known by their rank.
    pub enum Rank {
        /// The one at the left end.
        First = "first",
        /// The one at the right end.
        Last = "last",
        /// The first of the lowest.
        Min = "min",
        /// The first of the highest.
        Max = "max",
        /// Every one.
        All = "all",
    }
}

choices! {
    /// Where a label stands from its point.
    pub enum LabelSide {
        /// Beyond either end, above a peak, and below a trough.
        Auto = "auto",
        /// Above it.
        Top = "top",
        /// To its right.
        Right = "right",
        /// Below it.
        Bottom = "bottom",
        /// To its left.
        Left = "left",
    }
}

table! {
    /// A point to mark.
    pub struct TellingPoint as "a point" {
        /// Which point, by its rank. One that is listed twice is marked as it is listed first.
        at: Option<Rank> = Rank::KIND,
        /// Which point, counted from 0 at the left, in place of `at`.
        index: Option<usize> = Kind::Integer(0),
        /// Its label, in which `{value}` stands for its value. By default the value alone, and nothing for `all`.
        label: Option<String> = Kind::Text,
        /// Where the label stands.
        position: LabelSide = LabelSide::KIND => LabelSide::Auto,
        /// A theme colour, a web name or hex for the dot. By default, the line's.
        color: Option<String> = Kind::Text,
        /// The diameter of the dot, in pixels. By default 5, and no dot on bars.
        size: Option<f64> = Kind::Number(0.0, 10.0),
        /// Draws a vertical line through the point, stroked like this.
        rule: Option<LineStyle> = LineStyle::KIND,
    }
}

/// About how many pixels the text takes round the marks of a row. It sets the chart's size; fit sets its margins.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Room {
    pub above: f64,
    pub below: f64,
    pub left: f64,
    pub right: f64,
    pub name: f64,
    /// Above the first row alone.
    pub head: f64,
    /// The least height of the marks.
    pub body: f64,
    /// The radius of the largest dot.
    pub dot: f64,
}

impl Sparkline {
    /// Whether the first and last values stand beside the marks, in line with the names, and not by their points.
    /// Among other labels, or at the end of a band, they would seem to name something else.
    fn has_value_columns(&self) -> bool {
        let only_ends = self.points.iter().all(|point| matches!(point.at, Some(Rank::First | Rank::Last)));
        self.has_bars() || (self.category_variable.is_some() && only_ends && self.quartile_band.is_none())
    }
}

impl TellingPoint {
    pub(super) fn check(&self) -> Result<()> {
        if self.at.is_some() == self.index.is_some() {
            return Err(Error::invalid("a point needs either `at` or `index`")
                .with_help("write `at = \"max\"`, or `index = 3`"));
        }
        Ok(())
    }

    fn indices(&self, row: &Row<'_>) -> Range<usize> {
        let count = row.points.len();
        let least =
            |sign: f64| (0..count).min_by(|&a, &b| (sign * row.points[a].y).total_cmp(&(sign * row.points[b].y)));
        let index = match self.at {
            Some(Rank::All) => return 0..count,
            Some(Rank::First) => Some(0),
            Some(Rank::Last) => Some(count - 1),
            Some(Rank::Min) => least(1.0),
            Some(Rank::Max) => least(-1.0),
            None => self.index,
        };
        index.filter(|index| *index < count).map_or(0..0, |index| index..index + 1)
    }

    fn side(&self, index: usize, row: &Row<'_>) -> LabelSide {
        let (points, is_alone) = (&row.points, self.at != Some(Rank::All));
        let neighbours = points[index.saturating_sub(1)].y.midpoint(points[(index + 1).min(points.len() - 1)].y);
        match self.position {
            LabelSide::Auto if row.chart.has_bars() && self.at == Some(Rank::Max) && points[index].y >= 0.0 => {
                LabelSide::Top
            }
            LabelSide::Auto if is_alone && index + 1 == points.len() => LabelSide::Right,
            LabelSide::Auto if is_alone && index == 0 => LabelSide::Left,
            // Above a short bar, a label would lie on its neighbours.
            LabelSide::Auto if row.chart.has_bars() && self.at == Some(Rank::Min) => LabelSide::Bottom,
            LabelSide::Auto if points[index].y < if row.chart.has_bars() { 0.0 } else { neighbours } => {
                LabelSide::Bottom
            }
            LabelSide::Auto => LabelSide::Top,
            given => given,
        }
    }
}

/// `text` with its number, and with spaces at which fit won't wrap it: a row has no height to spare.
pub(super) fn filled(text: &str, number: &str) -> String {
    text.replace(VALUE, number).replace(' ', "\u{a0}")
}

/// A label, and about its width and height.
pub(super) fn label(text: &str, color: Color, plot: &Plot<'_>) -> (Annotation, (f64, f64)) {
    let mut note = plot.note(text, color);
    let size = (LABEL_SCALE * plot.style.font(FontRole::Tick).size).round();
    (note.font.size, note.borderpad, note.borderwidth) = (Some(size), Some(0.0), Some(0.0));
    (note.xanchor, note.yanchor) = (Some(XAnchor::Center), Some(YAnchor::Middle));
    (note, (LETTER.0 * size * text.chars().count() as f64, (LETTER.1 * size).ceil()))
}

impl Row<'_> {
    pub(super) fn write(&self, value: f64, plot: &Plot<'_>) -> String {
        self.labeller(plot)(value)
    }

    fn labeller(&self, plot: &Plot<'_>) -> impl Fn(f64) -> String + use<> {
        self.numbers.labeller(Extent::of(self.points.iter().map(|point| point.y)), plot)
    }

    pub(super) fn mark_points(&self, room: &mut Room, figure: &mut Figure, plot: &Plot<'_>) -> Result<()> {
        let (write, mut marked) = (self.labeller(plot), BTreeSet::new());
        for (number, chosen) in self.chart.points.iter().enumerate() {
            let key = format!("points[{number}]");
            let indices = chosen.indices(self);
            if indices.is_empty() {
                plot.warn_at(&key, format!("it is not drawn, because there are only {} points", self.points.len()));
            }
            let color = plot.named_color(chosen.color.as_ref(), &format!("{key}.color"))?;
            let text = chosen.label.as_deref().unwrap_or(if chosen.at == Some(Rank::All) { "" } else { VALUE });
            if (!text.is_empty() || chosen.rule.is_some())
                && figure.layout.annotations.len() + figure.layout.shapes.len() + indices.len() > OVERLAYS
            {
                return Err(Error::limit("there are too many points to label each").with_key(key));
            }
            if let Some(style) = chosen.rule {
                let line = style.stroke(color.unwrap_or(plot.style.muted_text), 1.0);
                let rule = |index: usize| self.vertical_line(self.points[index].x, line.clone(), Layer::Below);
                figure.layout.shapes.extend(indices.clone().map(rule));
            }
            let indices: Vec<usize> = indices.filter(|index| marked.insert(*index)).collect();
            let size = chosen.size.unwrap_or(if self.chart.has_bars() { 0.0 } else { DOT_SIZE });
            if size > 0.0 && !indices.is_empty() {
                room.dot = room.dot.max(size / 2.0);
                figure.data.push(self.dots(&indices, size, color).into());
            }
            for index in indices.into_iter().filter(|_| !text.is_empty()) {
                let text = filled(text, &write(self.points[index].y));
                let note = self.point_label(index, &text, chosen.side(index, self), size / 2.0, room, plot);
                figure.layout.annotations.push(note);
            }
        }
        Ok(())
    }

    fn dots(&self, indices: &[usize], size: f64, color: Option<Color>) -> Scatter {
        let points: Vec<_> = indices.iter().map(|index| self.points[*index]).collect();
        let mut dots = style::unclipped(self.at(&points), style::MARKERS);
        (dots.common.role, dots.common.entry.showlegend) = (Some(TraceRole::Decoration), Some(false));
        dots.marker.size = Some(size.into());
        dots.marker.color = Some(indices.iter().map(|index| color.unwrap_or(self.color(*index))).collect());
        dots
    }

    fn point_label(
        &self,
        index: usize,
        text: &str,
        side: LabelSide,
        radius: f64,
        room: &mut Room,
        plot: &Plot<'_>,
    ) -> Annotation {
        let (point, range) = (self.points[index], &self.chart.range);
        let (mut note, (width, height)) = label(text, plot.style.text, plot);
        let y = if self.chart.mark != SparklineMark::Line && side == LabelSide::Bottom {
            point.y.min(0.0)
        } else {
            point.y
        };
        // Plotly would drop the label of a point that a fixed range cuts off.
        let y = y.clamp(range.min_value.unwrap_or(f64::MIN), range.max_value.unwrap_or(f64::MAX));
        (note.xref, note.x) = (Some(Reference::Axis(AxisId::x(1))), Some(self.chart.nature().datum(point.x)));
        (note.yref, note.y) = (Some(Reference::Axis(self.axis)), Some(y.into()));
        let shift = radius + LABEL_GAP;
        match side {
            LabelSide::Right => {
                (note.xanchor, note.xshift) = (Some(XAnchor::Left), Some(shift));
                room.right = room.right.max(shift + width);
            }
            LabelSide::Left => {
                (note.xanchor, note.xshift) = (Some(XAnchor::Right), Some(-shift));
                room.left = room.left.max(shift + width);
            }
            LabelSide::Bottom => (note.yanchor, note.yshift, room.below) = (Some(YAnchor::Top), Some(-radius), height),
            LabelSide::Top | LabelSide::Auto => {
                (note.yanchor, note.yshift, room.above) = (Some(YAnchor::Bottom), Some(radius), height);
            }
        }
        let ends = [(LabelSide::Left, 0, 0.0), (LabelSide::Right, self.points.len() - 1, 1.0)];
        if let Some((.., edge)) =
            ends.into_iter().find(|end| self.chart.has_value_columns() && (end.0, end.1) == (side, index))
        {
            (note.xref, note.x) = (Some(Reference::Paper), Some(edge.into()));
            (note.yref, note.y) = (Some(Reference::Domain(self.axis)), Some(0.5.into()));
        }
        note
    }

    pub(super) fn vertical_line(&self, place: f64, line: Line, layer: Layer) -> Shape {
        style::reference_line(AxisId::x(1), self.chart.nature().datum(place), Reference::Domain(self.axis), line, layer)
    }

    pub(super) fn horizontal_line(&self, value: f64, line: Line, layer: Layer) -> Shape {
        style::reference_line(self.axis, value.into(), Reference::Paper, line, layer)
    }

    pub(super) fn write_name(&self, room: &mut Room, figure: &mut Figure, plot: &Plot<'_>) {
        let (mut note, (width, _)) = label(self.entry.label(), plot.style.text, plot);
        (note.x, note.xanchor, note.align) = (Some(0.0.into()), Some(XAnchor::Right), Some(XAnchor::Right));
        (note.xshift, note.yref) = (Some(-room.left - COLUMN_GAP), Some(Reference::Domain(self.axis)));
        note.font.weight = Some(figure::FontWeight(600));
        room.name = room.name.max(width + COLUMN_GAP);
        figure.layout.annotations.push(note);
    }
}
