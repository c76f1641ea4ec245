//! The value axis of a waterline, which names only the lowest value, the highest, and the levels that are asked for.

use super::super::prelude::*;
use super::Waterline;
use crate::figure::{Dash, Layer};
use crate::strategy::macros::table;

/// The room above the highest value, as a share of the values' span.
const HEADROOM: f64 = 0.06;
/// Labels that are closer than this share of the axis would touch on a small chart.
const LEAST_GAP: f64 = 0.09;
/// No value is written with more digits than this share of the axis needs.
const FINEST_SHARE: f64 = 1e-3;
const LABEL_SHIFT: f64 = 4.0;
const RULE_OPACITY: f64 = 0.6;
const SHADOW_OPACITY: f64 = 0.07;

table! {
    /// A value to name on the axis.
    pub struct Level as "a level" {
        /// Where it lies.
        value(required): Datum = Kind::Position,
        /// The text after the right end of its rule.
        label: Option<String> = Kind::Text,
        /// Draws a dashed rule across the plot.
        rule: bool = Kind::Flag => true,
        /// Shades the plot below it.
        shadow: bool = Kind::Flag,
    }
}

impl Level {
    pub(super) fn number(&self) -> Result<f64> {
        let error = || Error::invalid("the `value` of a level is not a number").with_key("value");
        self.value.as_number().ok_or_else(error)
    }
}

impl Waterline {
    /// The ends of the axis for these `values`.
    pub(super) fn value_range(&self, values: Extent) -> Extent {
        let all = self.levels.iter().flat_map(Level::number).fold(values, Extent::including);
        let all = all.limited(self.range.min_value, self.range.max_value).opened(0.0);
        let (low, high) = (all.low - all.span() * self.baseline_offset, all.high + all.span() * HEADROOM);
        // Water below zero would stand for nothing.
        let low = if all.low > 0.0 { low.max(0.0) } else { low };
        Extent { low, high }.limited(self.range.min_value, self.range.max_value)
    }

    pub(super) fn value_axis(&self, values: Extent, figure: &mut Figure, plot: &Plot<'_>) -> Axis {
        let (range, numbers) = (self.value_range(values), self.value_variable.numbers(plot).for_values(plot));
        let is_shown = |value: &f64| (range.low..=range.high).contains(value);
        let mut ticks: Vec<f64> = Vec::new();
        let mut name = |value: f64| {
            let has_room = ticks.iter().all(|tick| (tick - value).abs() >= LEAST_GAP * range.span());
            ticks.extend(has_room.then_some(value));
            has_room || ticks.contains(&value)
        };
        let mut rules = Vec::new();
        for (is_wanted, end) in [(self.display_maximum, values.high), (self.display_minimum, values.low)] {
            let end = end.clamp(range.low, range.high);
            rules.extend((is_wanted && name(end)).then_some(end));
        }
        for (index, level) in self.levels.iter().enumerate() {
            let Some(value) = level.number().ok().filter(is_shown) else {
                plot.warn_at(
                    &format!("levels[{index}]"),
                    "it is not drawn, because it lies beyond the ends of the axis",
                );
                continue;
            };
            // A number with no room on the axis goes to the other end of its rule.
            let text = match (given(level.label.as_ref()), name(value)) {
                (label, true) => label.map(String::from),
                (Some(label), false) => Some(naming::with_unit(label, Some(&numbers.write(value, plot)), plot.locale)),
                (None, false) => Some(numbers.write(value, plot)),
            };
            figure.layout.annotations.extend(text.map(|text| level_label(&text, value, plot)));
            rules.extend((level.rule && !rules.contains(&value)).then_some(value));
            if level.shadow {
                let sides = [(AxisId::x(1), None), (AxisId::y(1), Some([range.low.into(), value.into()]))];
                let fill = plot.style.muted_text.faded(SHADOW_OPACITY);
                figure.layout.shapes.push(style::reference_band(sides, fill, Layer::Below));
            }
        }
        let mut line = style::stroke(plot.style.muted_text.faded(RULE_OPACITY), 1.0);
        line.dash = Some(Dash::Lengths(vec![self.rule_dash, self.rule_gap]));
        let along = Reference::Domain(AxisId::x(1));
        let rule = |value: f64| style::reference_line(AxisId::y(1), value.into(), along, line.clone(), Layer::Below);
        figure.layout.shapes.extend(rules.into_iter().map(rule));

        let title = self.value_label.clone().unwrap_or_else(|| self.value_variable.label(plot.locale));
        let mut axis = plot.bare_axis(AxisType::Linear, &title);
        numbers.set_ticks(range, &mut axis.marks, &mut axis.labels, plot);
        // Three digits of the values' span and of the smallest, where Plotly would write all that a mean has.
        let sizes = ticks.iter().map(|tick| tick.abs()).chain([values.span()]).filter(|size| *size > 0.0);
        let finest = sizes.fold(range.span(), f64::min).max(range.span() * FINEST_SHARE);
        let decimals = (2.0 - libm::log10(finest).floor()).clamp(0.0, 15.0);
        axis.labels.tickformat.get_or_insert_with(|| format!(",.{decimals}~f"));
        ticks.sort_by(f64::total_cmp);
        axis.labels.showticklabels = ticks.is_empty().then_some(false);
        (axis.marks.dtick, axis.marks.tickvals) = (None, Some(ticks.into()));
        axis.range = Some(range.ends());
        axis
    }
}

fn level_label(text: &str, value: f64, plot: &Plot<'_>) -> figure::Annotation {
    let mut note = plot.note(text, plot.style.text).at_x(Reference::Paper, 1.0, XAnchor::Left);
    (note.xshift, note.align) = (Some(LABEL_SHIFT), Some(XAnchor::Left));
    note.at_y(Reference::Axis(AxisId::y(1)), value, YAnchor::Middle)
}
