//! Texts that point at a mark, or at a place in the plot.

use super::facet::Panel;
use super::guides::{Overlay, Placed};
use super::marks::Mark;
use super::number_line::BEYOND;
use super::subplot::Subplot;
use crate::base::error::{Error, Result, quoted};
use crate::figure::{Annotation, Datum, Dimension, OverlayRole, Reference, YAnchor, escape};
use crate::strategy::macros::{choices, table};
use crate::strategy::style::as_xy;
use crate::strategy::{ParameterKind as Kind, Plot, Target, TargetScope};

/// Stands for the value of the mark in a note's text.
pub(super) const VALUE: &str = "{value}";
/// How far the text stands from its point, sideways and up or down.
const REACH: (f64, f64) = (22.0, 24.0);
/// Plotly's arrowhead that is a dot.
const DOT: u32 = 6;
/// A longer text is broken into lines, in characters.
const LONGEST_LINE: usize = 30;
/// Within this share of an end of an axis, there is no room for a note towards that end.
const NEAR_END: f64 = 0.15;
/// In a cell whose value is printed, the dot stands this share of the cell off its middle.
const OFF_THE_VALUE: f64 = 0.32;
const NO_PLACE: &str = "a value alone is no place: give both `x` and `y`";

choices! {
    /// A mark that is known by its rank.
    pub enum Landmark {
        /// The largest value.
        Max = "max",
        /// The smallest value.
        Min = "min",
        /// The first along the axis.
        First = "first",
        /// The last along the axis.
        Last = "last",
    }
}

table! {
    /// A text that points at a mark.
    pub struct Note as "a note" {
        /// The text. `{value}` in it stands for the value of the mark.
        text(required): String = Kind::Text,
        /// The place on the horizontal axis. A category or a date alone finds its mark.
        x: Option<Datum> = Kind::Position,
        /// The place on the vertical axis.
        y: Option<Datum> = Kind::Position,
        /// Finds the mark by its rank, in place of `x` and `y`.
        point: Option<Landmark> = Landmark::KIND,
        /// Looks only at the marks of this series.
        series: Option<String> = Kind::Text,
        /// Looks only in this panel of a faceted chart.
        panel: Option<String> = Kind::Text,
        /// How far the text is to the right of its point, in pixels.
        offset_x: Option<f64> = Kind::Number(-2000.0, 2000.0),
        /// How far the text is above its point, in pixels.
        offset_y: Option<f64> = Kind::Number(-2000.0, 2000.0),
    }
}

impl Landmark {
    /// The higher, the better a mark of this `value` and place in the `order` answers it.
    fn rank(self, value: f64, order: f64) -> f64 {
        match self {
            Self::Max => value,
            Self::Min => -value,
            Self::First => -order,
            Self::Last => order,
        }
    }
}

/// What a note points at.
struct Aim<'a> {
    subplot: &'a Subplot<'a>,
    x: f64,
    y: f64,
    /// As it is written.
    value: String,
    /// Whether the room is towards lower values: under a trough, or past the end of a negative bar.
    is_low: bool,
}

type Found<'a> = std::result::Result<Aim<'a>, String>;

impl Note {
    pub(super) fn check(&self) -> Result<()> {
        if self.point.is_some() == (self.x.is_some() || self.y.is_some()) {
            return Err(Error::invalid("a note needs either a `point` or a place")
                .with_help("write `point = \"max\"`, or the mark's category or date as `x`, or both `x` and `y`"));
        }
        Ok(())
    }

    /// Its `x` and `y`, if it has both.
    pub(super) fn place(&self) -> Option<[&Option<Datum>; 2]> {
        (self.x.is_some() && self.y.is_some()).then_some([&self.x, &self.y])
    }

    pub(super) fn draw(
        &self,
        subplots: &[Subplot<'_>],
        panels: &[Panel],
        overlay: &mut Overlay,
        plot: &Plot<'_>,
    ) -> Placed {
        let names = |given: &str, label: &str| label == given || plot.label_of(given).is_some_and(|own| own == label);
        let panel = self.panel.as_ref().map(|name| {
            panels.iter().find(|panel| names(name, &panel.label)).ok_or(format!("there is no panel {}", quoted(name)))
        });
        let panel = panel.transpose()?;
        let subplots: Vec<&Subplot<'_>> = subplots
            .iter()
            .filter(|subplot| panel.is_none_or(|panel| panel.holds(subplot.number_line(Dimension::X).id)))
            .collect();
        let target = match (&self.x, &self.y, subplots.first()) {
            (.., None) => return Err("the chart has no axes".to_owned()),
            (Some(x), Some(y), Some(subplot)) => self.at_place([x, y], subplot, plot)?,
            (.., Some(first)) if first.targets.is_some() => self.told(&subplots, plot)?,
            _ => self.mark(&subplots, plot)?,
        };
        target.subplot.number_line(Dimension::X).check_shown([target.x; 2])?;
        target.subplot.number_line(Dimension::Y).check_shown([target.y; 2])?;
        overlay.texts.push(self.annotation(&target, plot));
        Ok(())
    }

    /// The place that `x` and `y` name, with the value of the cell, the bin or the bar there, if that is not the place.
    fn at_place<'a>(&self, [x, y]: [&Datum; 2], subplot: &'a Subplot<'a>, plot: &Plot<'_>) -> Found<'a> {
        let (given, across, up) = ((x, y), subplot.number_line(Dimension::X), subplot.number_line(Dimension::Y));
        let (x, y) = (across.find(x, plot)?, up.find(y, plot)?);
        let value = match subplot.targets {
            _ if !self.text.contains(VALUE) => String::new(),
            Some(targets) if targets.have_spans() && subplot.number_line(targets.along.across()).has_names() => {
                return self.told(&[subplot], plot);
            }
            None if subplot.cells().is_some() => {
                let cell = subplot.marks.iter().find(|cell| (cell.along, cell.end) == (x, y));
                subplot.numbers().write(cell.ok_or("its cell has no value")?.value, plot)
            }
            _ => subplot.number_line(subplot.values).words(as_xy(subplot.values, given.0, given.1).0, plot),
        };
        Ok(Aim { subplot, x, y, value, is_low: false })
    }

    /// The one of the strategy's own targets that the note is about. Of several, it is the one with the largest value.
    fn told<'a>(&self, subplots: &[&'a Subplot<'a>], plot: &Plot<'_>) -> Found<'a> {
        let series =
            self.series.as_ref().map(|name| [name.clone(), plot.label_of(name).unwrap_or_else(|| name.clone())]);
        let (mut ranked, mut reason) = (Vec::new(), None);
        for (subplot, targets) in subplots.iter().filter_map(|subplot| Some((*subplot, subplot.targets?))) {
            let (along, across) = as_xy(targets.along, &self.x, &self.y);
            let rows = subplot.number_line(targets.along.across());
            if (across.is_some() && !rows.has_names()) || (along.is_some() && !targets.have_spans()) {
                return Err(NO_PLACE.to_owned());
            }
            let row = across.as_ref().map(|given| rows.find(given, plot)).transpose();
            let place = along.as_ref().map(|given| subplot.number_line(targets.along).find(given, plot)).transpose();
            let (row, place) = match (row, place) {
                (Ok(row), Ok(place)) => (row, place),
                (Err(why), _) | (_, Err(why)) => {
                    reason = Some(why);
                    continue;
                }
            };
            for target in targets.all.iter().filter(|target| row.is_none() || target.row == row) {
                let name = target.series.and_then(|own| targets.series.get(own));
                if series.as_ref().is_none_or(|names| name.is_some_and(|name| names.contains(name))) {
                    ranked.extend(self.rank(target, place).map(|rank| (rank, target, place, targets, subplot)));
                }
            }
        }
        let best = ranked.into_iter().rev().max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.value.total_cmp(&b.1.value)));
        let (_, target, place, targets, subplot) = best.ok_or_else(|| reason.unwrap_or_else(|| self.no_mark()))?;
        let (x, y) = as_xy(targets.along, place.unwrap_or(target.at.1), target.at.0);
        if !target.value.is_finite() {
            return Err(BEYOND.to_owned());
        }
        let value = target.words.clone().unwrap_or_else(|| targets.numbers.write(target.value, plot));
        let is_low = self.point == Some(Landmark::Min) && !subplot.marks.iter().any(|mark| mark.is_bar);
        Ok(Aim { subplot, x, y, value, is_low })
    }

    /// How well `target` answers it, if at all: the higher the better. `place` is along the targets' axis.
    fn rank(&self, target: &Target, place: Option<f64>) -> Option<f64> {
        let is_seen = match target.scope {
            TargetScope::Any => true,
            TargetScope::Series => self.series.is_some(),
            TargetScope::Extremes => matches!(self.point, Some(Landmark::Max | Landmark::Min)),
        };
        match (self.point, place) {
            _ if !is_seen => None,
            (Some(point), _) => Some(point.rank(target.value, target.order)),
            // A place where two spans meet belongs to the one that starts there.
            (None, Some(place)) => {
                let [from, to] = target.span?;
                (from..=to).contains(&place).then(|| f64::from(u8::from(place < to || from == to)))
            }
            (None, None) => Some(0.0),
        }
    }

    fn no_mark(&self) -> String {
        match &self.series {
            Some(series) => format!("there is no such mark in a series {}", quoted(series)),
            None => "there is no mark there".to_owned(),
        }
    }

    /// The one mark that the note is about. Of several at one place, it is the one that reaches farthest.
    fn mark<'a>(&self, subplots: &[&'a Subplot<'a>], plot: &Plot<'_>) -> Found<'a> {
        let series = self.series.as_ref().map(|name| [escape(name), escape(&plot.label_of(name).unwrap_or_default())]);
        let is_in_series = |mark: &&Mark<'_>| {
            series.as_ref().is_none_or(|names| names.iter().any(|name| Some(name.as_str()) == mark.series))
        };
        let (mut ranked, mut reason) = (Vec::new(), None);
        for &subplot in subplots {
            let along = subplot.values.across();
            let number_line = subplot.number_line(along);
            let place = match (self.point, as_xy(along, &self.x, &self.y).0) {
                (Some(_), _) => 0.0,
                (None, None) => return Err(NO_PLACE.to_owned()),
                (None, Some(given)) => match number_line.find(given, plot) {
                    Ok(place) => place,
                    Err(why) => {
                        reason = Some(why);
                        continue;
                    }
                },
            };
            let marks = || subplot.marks.iter().filter(is_in_series);
            // Between the first mark and the last, a date finds the nearest.
            let is_among = marks().any(|mark| mark.along <= place) && marks().any(|mark| mark.along >= place);
            let rank = |mark: &Mark<'_>| match self.point {
                Some(point) => Some(point.rank(mark.value, mark.along)),
                None => (mark.along == place || (is_among && number_line.half_step() == 0.0))
                    .then(|| -(mark.along - place).abs()),
            };
            ranked.extend(marks().filter_map(|mark| Some((rank(mark)?, mark, subplot))));
        }
        let best =
            ranked.into_iter().rev().max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.end.abs().total_cmp(&b.1.end.abs())));
        let (_, mark, subplot) = best.ok_or_else(|| reason.unwrap_or_else(|| self.no_mark()))?;
        let is_low = if mark.is_bar { mark.value < 0.0 } else { self.point == Some(Landmark::Min) };
        let (x, y) = (subplot.place(mark, Dimension::X), subplot.place(mark, Dimension::Y));
        Ok(Aim { subplot, x, y, value: subplot.numbers().write(mark.value, plot), is_low })
    }

    fn annotation(&self, target: &Aim<'_>, plot: &Plot<'_>) -> Annotation {
        let Aim { subplot, mut x, mut y, ref value, is_low } = *target;
        let (across, up) = (subplot.number_line(Dimension::X), subplot.number_line(Dimension::Y));
        let is_reversed = subplot.number_line(subplot.values).is_falling() && subplot.cells().is_none();
        let outwards = if is_low != is_reversed { -1.0 } else { 1.0 };
        // Inwards from the nearer side, and away from the mark unless the plot ends there.
        let (right, above) = match subplot.values {
            Dimension::X if (across.share(x) - 0.5) * outwards < 0.5 - 2.0 * NEAR_END => (outwards, 0.0),
            Dimension::X => (-outwards, if up.share(y) > 0.5 { -1.0 } else { 1.0 }),
            Dimension::Y => {
                let has_room = (up.share(y) - 0.5) * outwards < 0.5 - NEAR_END;
                (if across.share(x) > 0.5 { -1.0 } else { 1.0 }, if has_room { outwards } else { 0.0 })
            }
        };
        let sideways = if above == 0.0 { 1.5 } else { 1.0 };
        let (right, above) =
            (self.offset_x.unwrap_or(right * sideways * REACH.0), self.offset_y.unwrap_or(above * REACH.1));
        if subplot.cells().is_some_and(|cells| cells.texttemplate.is_some()) {
            x += OFF_THE_VALUE.copysign(right);
            y += OFF_THE_VALUE.copysign(if up.is_falling() { -above } else { above });
        }
        let mut note = Annotation {
            // Fit moves no text that the spec has placed.
            role: (self.offset_x.is_none() && self.offset_y.is_none()).then_some(OverlayRole::Guide),
            x: Some(across.anchor(x)),
            xref: Some(Reference::Axis(across.id)),
            showarrow: Some(true),
            arrowhead: Some(DOT),
            arrowwidth: Some(1.0),
            arrowsize: Some(1.4),
            arrowcolor: Some(plot.style.text),
            borderpad: Some(2.0),
            bgcolor: Some(plot.label_backing()),
            ..plot.note(&wrapped(&self.text, value), plot.style.text)
        };
        note.set_tail(right, -above);
        note.at_y(Reference::Axis(up.id), up.anchor(y), YAnchor::Middle)
    }
}

/// With its `value` whole, and broken at spaces into lines of about equal length unless it has line breaks of its own.
fn wrapped(text: &str, value: &str) -> String {
    let whole = text.replace(VALUE, value);
    let length = whole.chars().count();
    if length <= LONGEST_LINE || text.contains('\n') {
        return whole;
    }
    let (even, mut filled) = (length.div_ceil(length.div_ceil(LONGEST_LINE)), 0);
    let mut lines = String::with_capacity(text.len());
    for word in text.split_whitespace().map(|word| word.replace(VALUE, value)) {
        let size = word.chars().count();
        if filled > 0 {
            let breaks = filled + size / 2 >= even;
            lines.push(if breaks { '\n' } else { ' ' });
            filled = if breaks { 0 } else { filled + 1 };
        }
        lines.push_str(&word);
        filled += size;
    }
    lines
}
