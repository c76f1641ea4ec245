//! Texts that point at a mark, or at a place in the plot.

use super::facet::Panel;
use super::guides::{LABEL_OPACITY, Overlay, Placed, as_xy, check_shown};
use super::subplot::{Mark, Subplot};
use crate::error::{Error, Result, quoted};
use crate::figure::{Annotation, Datum, Dimension, Reference, XAnchor, YAnchor, escape};
use crate::strategy::look::Numbers;
use crate::strategy::macros::{choices, table};
use crate::strategy::{ParameterKind as Kind, Plot};

/// Stands for the value of the mark in a note's text.
const VALUE: &str = "{value}";
/// How far the text stands from its point, sideways and up or down.
const REACH: (f64, f64) = (22.0, 24.0);
/// Plotly's arrowhead that is a dot.
const DOT: u32 = 6;
/// A longer text is broken into lines, in characters.
const LONGEST_LINE: usize = 30;
/// Within this share of an end of an axis, there is no room for a note towards that end.
const NEAR_END: f64 = 0.15;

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

/// What a note points at.
struct Target<'a> {
    subplot: &'a Subplot<'a>,
    x: f64,
    y: f64,
    value: f64,
    /// Whether the room is towards lower values: under a trough, or past the end of a negative bar.
    is_low: bool,
}

impl Note {
    pub(super) fn check(&self) -> Result<()> {
        if self.point.is_some() == (self.x.is_some() || self.y.is_some()) {
            return Err(Error::invalid("a note needs either a `point` or a place")
                .with_help("write `point = \"max\"`, or the mark's category or date as `x`, or both `x` and `y`"));
        }
        Ok(())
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
            .filter(|subplot| panel.is_none_or(|panel| panel.holds(subplot.ruler(Dimension::X).id)))
            .collect();
        let target = match (&self.x, &self.y, subplots.first()) {
            (.., None) => return Err("the chart has no axes".to_owned()),
            (Some(x), Some(y), Some(subplot)) => {
                let (x, y) = (subplot.ruler(Dimension::X).find(x, plot)?, subplot.ruler(Dimension::Y).find(y, plot)?);
                let mut value = as_xy(subplot.values, x, y).0;
                if subplot.has_cells() && self.text.contains(VALUE) {
                    let cell = subplot.marks.iter().find(|cell| (cell.along, cell.end) == (x, y));
                    value = cell.ok_or("its cell has no value")?.value;
                }
                Target { subplot, x, y, value, is_low: false }
            }
            _ => self.mark(&subplots, plot)?,
        };
        check_shown(target.subplot.ruler(Dimension::X), [target.x; 2])?;
        check_shown(target.subplot.ruler(Dimension::Y), [target.y; 2])?;
        overlay.texts.push(self.annotation(&target, plot));
        Ok(())
    }

    /// The one mark that the note is about. Of several at one place, it is the one that reaches farthest.
    fn mark<'a>(&self, subplots: &[&'a Subplot<'a>], plot: &Plot<'_>) -> std::result::Result<Target<'a>, String> {
        let series = self.series.as_ref().map(|name| [escape(name), escape(&plot.label_of(name).unwrap_or_default())]);
        let is_in_series = |mark: &&Mark<'_>| {
            series.as_ref().is_none_or(|names| names.iter().any(|name| Some(name.as_str()) == mark.series))
        };
        let (mut ranked, mut reason) = (Vec::new(), None);
        for &subplot in subplots {
            let along = subplot.values.across();
            let ruler = subplot.ruler(along);
            let place = match (self.point, as_xy(along, &self.x, &self.y).0) {
                (Some(_), _) => 0.0,
                (None, None) => return Err("a value alone is no place: give both `x` and `y`".to_owned()),
                (None, Some(given)) => match ruler.find(given, plot) {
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
                Some(Landmark::Max) => Some(mark.value),
                Some(Landmark::Min) => Some(-mark.value),
                Some(Landmark::First) => Some(-mark.along),
                Some(Landmark::Last) => Some(mark.along),
                None => {
                    (mark.along == place || (is_among && ruler.half_step() == 0.0)).then(|| -(mark.along - place).abs())
                }
            };
            ranked.extend(marks().filter_map(|mark| Some((rank(mark)?, mark, subplot))));
        }
        let best =
            ranked.into_iter().rev().max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.end.abs().total_cmp(&b.1.end.abs())));
        let (_, mark, subplot) = best.ok_or_else(|| match (reason, &self.series) {
            (Some(reason), _) => reason,
            (None, Some(series)) => format!("there is no such mark in a series {}", quoted(series)),
            (None, None) => "there is no mark there".to_owned(),
        })?;
        let is_low = if mark.is_bar { mark.value < 0.0 } else { self.point == Some(Landmark::Min) };
        let (x, y) = (subplot.place(mark, Dimension::X), subplot.place(mark, Dimension::Y));
        Ok(Target { subplot, x, y, value: mark.value, is_low })
    }

    fn annotation(&self, target: &Target<'_>, plot: &Plot<'_>) -> Annotation {
        let Target { subplot, x, y, value, is_low } = *target;
        let (across, up) = (subplot.ruler(Dimension::X), subplot.ruler(Dimension::Y));
        let outwards = if is_low { -1.0 } else { 1.0 };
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
        let xanchor = match right {
            0.0 => XAnchor::Center,
            ..0.0 => XAnchor::Right,
            _ => XAnchor::Left,
        };
        let value = Numbers::of_axis(subplot.ruler(subplot.values).axis).write(value, plot);
        Annotation {
            x: Some(across.anchor(x)),
            y: Some(up.anchor(y)),
            xref: Some(Reference::Axis(across.id)),
            yref: Some(Reference::Axis(up.id)),
            xanchor: Some(xanchor),
            yanchor: Some(YAnchor::Middle),
            align: Some(xanchor),
            showarrow: Some(true),
            ax: Some(right.into()),
            ay: Some((-above).into()),
            arrowhead: Some(DOT),
            arrowwidth: Some(1.0),
            arrowsize: Some(1.4),
            arrowcolor: Some(plot.style.text),
            borderpad: Some(2.0),
            bgcolor: Some(plot.backdrop().with_alpha(LABEL_OPACITY)),
            ..plot.note(&wrapped(&self.text.replace(VALUE, &value)), plot.style.text)
        }
    }
}

/// Broken at spaces into lines of about equal length, unless it has line breaks of its own.
fn wrapped(text: &str) -> String {
    let length = text.chars().count();
    if length <= LONGEST_LINE || text.contains('\n') {
        return text.to_owned();
    }
    let (even, mut filled) = (length.div_ceil(length.div_ceil(LONGEST_LINE)), 0);
    let mut lines = String::with_capacity(text.len());
    for word in text.split_whitespace() {
        let size = word.chars().count();
        if filled > 0 {
            let breaks = filled + size / 2 >= even;
            lines.push(if breaks { '\n' } else { ' ' });
            filled = if breaks { 0 } else { filled + 1 };
        }
        lines.push_str(word);
        filled += size;
    }
    lines
}
