//! A waterfall's figure, once its steps are known.

use super::super::prelude::*;
use super::{Step, Waterfall, is_same_level, levels};
use crate::figure::{ConnectorMode, LabelPosition, OrAuto};

/// The least share of each step's slot that is left for the line to the next.
const LEAST_GAP: f64 = 0.3;
/// The room for values past the ends of horizontal and of vertical bars, in pixels, and at most as a share of the axis.
const VALUE_ROOM: (f64, f64) = (70.0, 24.0);
const MOST_ROOM: f64 = 0.4;

impl Waterfall {
    /// `entries` are those of the `steps`.
    pub(super) fn figure(&self, steps: &[Step], entries: &[Entry], plot: &Plot<'_>) -> Result<Figure> {
        let (orientation, levels) = (self.axes.orientation(), levels(steps));
        let numbers = Numbers::of_measure(&self.aggregation, plot);
        let values = style::numbers(entries.iter().map(Entry::value));
        let at = style::place(orientation, style::labels(entries), Some(values));
        let mut trace = figure::Waterfall { at, ..Default::default() };
        let measure = |(index, step): (usize, &Step)| match (step.is_total, index.checked_sub(1)) {
            (false, _) => "relative",
            (true, Some(before)) if is_same_level(levels[before], step.value(), steps) => "total",
            (true, _) => "absolute",
        };
        trace.measure = Some(steps.iter().enumerate().map(measure).collect());
        self.paint(&mut trace, plot)?;
        if self.display_values {
            self.write_values(steps, &numbers, &mut trace.style, plot);
        }

        let mut figure = plot.figure();
        let gap = Some(gap_between(steps.len()).max(LEAST_GAP));
        figure.data.push(trace.into());
        figure.layout.waterfallgap = gap;
        if let Some(bars) = self.repainted(steps, entries, &levels, plot)? {
            figure.data.push(bars.into());
            figure.layout.bargap = gap;
        }
        let label = plot.label(self.axes.category_label.as_ref(), &self.category_variables);
        let mut categories = plot.category_axis(entries, &label);
        categories.showline = Some(self.range.min_value.is_some_and(|min| min > 0.0));
        plot.set_axes(&mut figure, orientation, categories, self.value_axis(steps, &levels, &numbers, plot));
        Ok(figure)
    }

    /// Totals take the palette's first colour, as they do in a themed Plotly figure. In print, increases are hollow.
    fn paint(&self, trace: &mut figure::Waterfall, plot: &Plot<'_>) -> Result<()> {
        let kinds = [
            (&mut trace.totals, &self.total_color, "total_color"),
            (&mut trace.decreasing, &self.decrease_color, "decrease_color"),
            (&mut trace.increasing, &self.increase_color, "increase_color"),
        ];
        for ((bars, name, key), usual) in kinds.into_iter().zip(plot.style.series_colors(3)) {
            bars.marker.color = Some(plot.named_color(name.as_ref(), key)?.unwrap_or(usual));
        }
        if plot.style.patterns && self.increase_color.is_none() {
            let marker = &mut trace.increasing.marker;
            (marker.color, marker.line) = (Some(plot.backdrop()), style::stroke(plot.style.text, 1.0));
        }
        trace.connector.line = style::stroke(plot.style.axis_line, 1.0);
        trace.connector.mode = Some(ConnectorMode::Between);
        Ok(())
    }

    fn write_values(&self, steps: &[Step], numbers: &Numbers, style: &mut figure::BarStyle, plot: &Plot<'_>) {
        let values = plot.shared("bar values", Extent::of(steps.iter().map(Step::value)).including(0.0));
        let across = if self.axes.horizontal { 1 } else { steps.len() };
        let numbers = numbers.for_labels(steps.iter().map(Step::value));
        let write = numbers.side_by_side(across, values, plot).labeller(values, plot);
        let text = |step: &Step| {
            let text = write(step.value());
            let rises = !step.is_total && step.value() > 0.0 && !text.starts_with('+');
            Datum::from(escape(&if rises { format!("+{text}") } else { text }))
        };
        style.labels.text = Some(steps.iter().map(text).collect());
        style.labels.textfont = plot.font(FontRole::Annotation, plot.style.text).into();
        // The line at zero may run behind a value.
        style.labels.textfont.shadow = Some(style::halo(plot.backdrop()).into());
        style.textposition = Some(LabelPosition::Outside.into());
        (style.textangle, style.cliponaxis) = (Some(OrAuto::Given(0.0)), Some(false));
    }

    /// Plotly colours a waterfall only by direction, so "Others" and what a rule paints are bars on top of it.
    fn repainted(
        &self,
        steps: &[Step],
        entries: &[Entry],
        levels: &[f64],
        plot: &Plot<'_>,
    ) -> Result<Option<figure::Bar>> {
        // A total has no value for a rule to compare with the changes.
        let change =
            |(step, entry): (&Step, &Entry)| Entry { value: entry.value.filter(|_| !step.is_total), ..entry.clone() };
        let paints = plot.paints(&steps.iter().zip(entries).map(change).collect::<Vec<_>>(), None)?;
        let is_painted = |index: usize| paints[index].rule.is_some() || entries[index].is_others;
        if !(0..steps.len()).any(is_painted) {
            return Ok(None);
        }
        let lengths = style::numbers((0..steps.len()).map(|index| entries[index].value.filter(|_| is_painted(index))));
        let at = style::place(self.axes.orientation(), style::labels(entries), Some(lengths));
        let mut bars = figure::Bar { at, ..Default::default() };
        let base = |index: usize| if index == 0 || steps[index].is_total { 0.0 } else { levels[index - 1] };
        bars.base = Some((0..steps.len()).map(|index| Datum::from(base(index))).collect());
        bars.style.marker.color = Some(paints.iter().map(|paint| paint.color.over(plot.backdrop())).collect());
        (bars.common.role, bars.common.entry.showlegend) = (Some(TraceRole::Decoration), Some(false));
        Ok(Some(bars))
    }

    fn value_axis(&self, steps: &[Step], levels: &[f64], numbers: &Numbers, plot: &Plot<'_>) -> Axis {
        let label = self.aggregation.label_or(self.axes.value_label.as_deref(), plot.locale);
        let reach = Extent::of(levels.iter().copied());
        let starts_at_zero = steps.first().is_some_and(|step| !step.is_total);
        self.range.warn_if_cut(if starts_at_zero { reach.including(0.0) } else { reach }, plot);
        let reach = plot.shared(&label, reach.including(0.0));
        let mut axis = plot.number_axis(numbers, reach, &self.range, &label);
        let shown = reach.limited(self.range.min_value, self.range.max_value);
        if self.display_values && shown.span() > 0.0 {
            let (across, up) = (VALUE_ROOM.0 / plot.room().0, VALUE_ROOM.1 / plot.room().1);
            let room = shown.span() * if self.axes.horizontal { across } else { up }.min(MOST_ROOM);
            let past = |(step, level): (&Step, &f64)| denoised(level + if step.value() < 0.0 { -room } else { room });
            let range = steps.iter().zip(levels).map(past).fold(reach, Extent::including);
            let range = plot.shared("labelled steps", range).limited(self.range.min_value, self.range.max_value);
            (axis.range, axis.rangemode) = (Some(range.ends()), None);
        }
        axis
    }
}
