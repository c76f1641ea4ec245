//! What the two line charts share: their options, and lines that overlap, stack or stand in rows.

mod ridgeline;
mod series;

use self::series::Series;
use super::others::Others;
use super::period::Period;
use super::prelude::*;
use super::sequence::{Calculation, Course, Link, Sequence};
use super::shares;
use crate::base::sort::Sort;
use crate::figure::{Fill, LineShape, Normalization};

choices! {
    /// How several lines share the plot.
    pub enum LinePlacement {
        /// Each at its own values.
        Overlapping = "overlapping",
        /// Each on top of the one before.
        Stacked = "stacked",
        /// Stacked, as shares of their total.
        StackedRelative = "stacked_relative",
        /// Each in a row of its own, on one scale.
        Ridgeline = "ridgeline",
    }
}

choices! {
    /// How a line runs from one point to the next.
    pub enum LineInterpolation {
        /// Straight.
        Linear = "linear",
        /// In a smooth curve.
        Spline = "spline",
        /// Level, then up or down.
        StepHv = "step_hv",
        /// Up or down, then level.
        StepVh = "step_vh",
    }
}

choices! {
    /// The order of the lines in the legend, the stack or the rows.
    pub enum LineSortOrder {
        /// The order of their categories.
        None = "none",
        /// By name, from A.
        AlphabeticalAsc = "alphabetical_asc",
        /// By name, from Z.
        AlphabeticalDesc = "alphabetical_desc",
        /// By first value, smallest first.
        FirstValueAsc = "first_value_asc",
        /// By first value, largest first.
        FirstValueDesc = "first_value_desc",
        /// By last value, smallest first.
        LastValueAsc = "last_value_asc",
        /// By last value, largest first.
        LastValueDesc = "last_value_desc",
    }
}

options! {
    /// How lines are drawn.
    pub struct LineOptions {
        /// How several lines share the plot.
        placement: LinePlacement = LinePlacement::KIND => LinePlacement::Overlapping,
        /// How a line runs from one point to the next.
        interpolation: LineInterpolation = LineInterpolation::KIND => LineInterpolation::Linear,
        /// The order of the lines. It does not change their colours.
        sort_order: LineSortOrder = LineSortOrder::KIND => LineSortOrder::None,
        /// The opacity of the area under each line.
        fill_opacity: f64 = Kind::Number(0.0, 1.0) => 0.0,
        /// The width of the lines, in pixels.
        line_width: f64 = Kind::Number(0.0, 100.0) => 3.0,
    }
}

/// The places along a line chart's horizontal axis.
#[derive(Debug)]
pub(super) struct Positions {
    /// Each place, from left to right.
    pub places: Data,
    pub sequence: Sequence,
    pub axis: Axis,
}

/// A line chart but for its horizontal axis.
#[derive(Debug)]
pub(super) struct Lines<'a> {
    pub options: &'a LineOptions,
    pub others: &'a Others,
    pub range: &'a ValueRange,
    pub measure: &'a Measure,
    pub calculation: &'a Calculation,
    /// What each place stands for, unless it is a category.
    pub period: Option<Period>,
    /// The field that splits the rows into lines.
    pub split: Option<&'a Field>,
    pub value_label: Option<&'a str>,
    pub legend_title: Option<&'a String>,
}

impl Lines<'_> {
    pub(super) fn draw(&self, mut positions: Positions, plot: &Plot<'_>) -> Result<Figure> {
        let mut series = self.series(&positions, plot)?;
        if series.iter().all(|line| line.present().next().is_none()) {
            return Ok(plot.no_data());
        }
        positions.axis.showline = Some(true);
        if !self.options.stacks() {
            positions.sequence.warn_of_bridges(series.iter().map(|line| &line.course), "crossed by dots", plot);
        }
        let mut figure = plot.figure();
        let value_axis = match self.options.placement {
            LinePlacement::Ridgeline if self.split.is_some() => return ridgeline::draw(self, &series, positions, plot),
            LinePlacement::Overlapping | LinePlacement::Ridgeline => {
                figure.data.extend(
                    series.iter().flat_map(|line| line.free_traces(&positions, self.options, plot)).map(Into::into),
                );
                self.value_axis(self.free_extent(&series, plot), plot)
            }
            LinePlacement::Stacked | LinePlacement::StackedRelative => {
                self.stack(&mut series, &positions, &mut figure, plot)
            }
        };
        plot.set_axes(&mut figure, Orientation::Vertical, positions.axis, value_axis);
        if let Some(field) = self.split {
            plot.show_legend(&mut figure, &plot.label(self.legend_title, [field]));
            if self.options.stacks() {
                Plot::reverse_legend(&mut figure);
            }
        }
        Ok(figure)
    }

    fn series(&self, positions: &Positions, plot: &Plot<'_>) -> Result<Vec<Series>> {
        let lines = self.others.series(self.split, self.measure, plot)?;
        let values = lines.measured(positions.places.len(), &positions.sequence.of_row, self.measure, plot)?;
        let values = positions.sequence.courses(&lines, values, (self.measure, self.calculation), plot)?;
        let mut series = Series::styled(lines.entries, values, self.options, plot)?;
        series::sort(&mut series, self.options.sort_order);
        series.sort_with_key(|line| line.entry.is_others);
        // Shares are of the whole, so a stack of them takes "Others" out last.
        series
            .retain(|line| self.others.shows(&line.entry) || self.options.placement == LinePlacement::StackedRelative);
        Ok(series)
    }

    /// The span of lines that are not stacked, with their fills.
    fn free_extent(&self, series: &[Series], plot: &Plot<'_>) -> Extent {
        let values = Extent::of(series.iter().flat_map(Series::present).map(|(_, value)| value));
        self.range.warn_if_cut(values, plot);
        if self.options.fill_opacity > 0.0 { values.including(0.0) } else { values }
    }

    fn value_axis(&self, values: Extent, plot: &Plot<'_>) -> Axis {
        let own = || self.calculation.label(self.measure, self.period, self.split.is_some(), plot.locale);
        let mut label = self.value_label.map_or_else(own, String::from);
        // With no bands, nothing else tells a stack from lines at their own values.
        if self.options.stacks()
            && self.options.fill_opacity == 0.0
            && self.split.is_some()
            && self.value_label.is_none()
        {
            label = plot.locale.format(messages::STACKED, &[("value", &label)]);
        }
        plot.number_axis(&self.calculation.numbers(self.measure, plot), values, self.range, &label)
    }

    /// Adds the stacked traces, and returns their value axis.
    fn stack(&self, series: &mut [Series], positions: &Positions, figure: &mut Figure, plot: &Plot<'_>) -> Axis {
        let is_relative = self.options.placement == LinePlacement::StackedRelative;
        let mut values: Vec<_> = series.iter_mut().map(|line| std::mem::take(&mut line.course.values)).collect();
        let has_negatives = values.iter().flatten().flatten().any(|value| *value < 0.0);
        // Plotly would normalise the stacks above and below zero apart, and knows only the series that are shown.
        let by_plotly = is_relative && !has_negatives && self.others.display_others;
        if is_relative && !by_plotly {
            shares::normalise(&mut values, plot);
            values.iter_mut().flatten().flatten().for_each(|share| *share *= 100.0);
        }
        values.truncate(series.iter().filter(|line| self.others.shows(&line.entry)).count());
        let extent =
            if by_plotly { Extent { low: 0.0, high: 100.0 } } else { Extent::of_stacks(&values).including(0.0) };
        self.range.warn_if_cut(Extent { low: if has_negatives { extent.low } else { extent.high }, ..extent }, plot);

        let occupied: Vec<bool> = style::stack_totals(&values, |_| 1.0).iter().map(|count| *count > 0.0).collect();
        for (line, values) in series.iter_mut().zip(values) {
            line.course.values =
                values.iter().zip(&occupied).map(|(value, occupied)| value.or(occupied.then_some(0.0))).collect();
            for mut trace in line.stacked_traces(positions, self.options) {
                trace.groupnorm = by_plotly.then_some(Normalization::Percent);
                figure.data.push(trace.into());
            }
        }
        // A series with no value counts as 0 beside the others, so only a period that all of them lack is a gap.
        let stack = Course {
            values: occupied.iter().map(|is_occupied| is_occupied.then_some(0.0)).collect(),
            breaks: series
                .iter()
                .flat_map(|line| &line.course.breaks)
                .copied()
                .filter(|place| !occupied[*place])
                .collect(),
            partial: series.iter().flat_map(|line| &line.course.partial).copied().collect(),
        };
        positions.sequence.warn_of_bridges([&stack], "drawn pale", plot);
        figure.layout.shapes = positions.veils(&positions.sequence.links(&stack), plot);
        if !is_relative {
            return self.value_axis(extent, plot);
        }
        // Guides take fractions, as on a stack of bars, though this axis counts in percent.
        plot.read_places(Dimension::Y, |share| {
            let percent = denoised(100.0 * share.as_number()?);
            Some((percent, percent))
        });
        plot.pin(Dimension::Y, [by_plotly; 2]);
        let range = ValueRange { max_value: self.range.max_value.or(by_plotly.then_some(100.0)), ..*self.range };
        let label = self.value_label.unwrap_or_else(|| plot.locale.translate(messages::SHARE));
        plot.number_axis(&Numbers::percents().for_values(plot), extent, &range, label)
    }
}

impl LineInterpolation {
    pub(super) fn shape(self) -> LineShape {
        match self {
            Self::Linear => LineShape::Linear,
            Self::Spline => LineShape::Spline,
            Self::StepHv => LineShape::Hv,
            Self::StepVh => LineShape::Vh,
        }
    }
}

impl LineOptions {
    pub(super) fn check(&self, calculation: &Calculation, measure: &Measure, split: Option<&Field>) -> Result<()> {
        calculation.check(measure)?;
        if self.stacks() && split.is_some() { calculation.check_stack("placement") } else { Ok(()) }
    }

    fn stacks(&self) -> bool {
        matches!(self.placement, LinePlacement::Stacked | LinePlacement::StackedRelative)
    }

    fn has_bands(&self) -> bool {
        self.stacks() && self.fill_opacity > 0.0
    }

    fn fill(&self) -> Fill {
        match (self.fill_opacity > 0.0, self.stacks()) {
            (false, _) => Fill::None,
            (true, false) => Fill::ToZeroY,
            (true, true) => Fill::ToNextY,
        }
    }
}

impl Positions {
    pub(super) fn of_categories(
        fields: &[Field],
        title: &str,
        calculation: &Calculation,
        plot: &Plot<'_>,
    ) -> Result<Self> {
        /// The room before the first category and after the last, so that their labels stay under the plot.
        const END_ROOM: f64 = 0.3;
        let categories = plot.categories(fields)?;
        let (sequence, entries) =
            (Sequence::of_categories(&categories, fields, calculation, plot)?, categories.entries);
        let mut axis = plot.category_axis(&entries, title);
        axis.range = Some([(-END_ROOM).into(), (entries.len() as f64 - 1.0 + END_ROOM).into()]);
        Ok(Self { places: style::labels(&entries), sequence, axis })
    }

    /// Shapes that pale or hide the stretches of a stack that are not solid.
    fn veils(&self, links: &[(usize, usize, Link)], plot: &Plot<'_>) -> Vec<figure::Shape> {
        let at = |place: usize, nudge: f64| match self.axis.kind {
            Some(AxisType::Date) => self.sequence.moment(place, nudge),
            Some(AxisType::Category) => (place as f64 + nudge).into(),
            _ => (self.sequence.steps[place] as f64 + nudge).into(),
        };
        super::sequence::veils(links, at, plot)
    }
}
