//! What the two box plots share: the statistics of a box, their query, and a trace of boxes.

use super::prelude::*;
use crate::base::statistics::WHISKER_REACH;
use crate::data::query::{Aggregation, Function};
use crate::figure::{BoxMean, SamplePoints};

/// The name of each statistic's column, and its function.
const STATISTICS: [(&str, Function); 7] = [
    ("q1", Function::Q1),
    ("median", Function::Median),
    ("q3", Function::Q3),
    ("mean", Function::Average),
    ("sd", Function::Stddev),
    ("min", Function::Min),
    ("max", Function::Max),
];
const FILL_OPACITY: f64 = 0.25;
const OUTLINE_WIDTH: f64 = 1.5;
const WHISKER_WIDTH: f64 = 0.4;

options! {
    /// How boxes are drawn.
    pub struct BoxOptions {
        /// Marks each mean with a dashed line.
        display_mean: bool = Kind::Flag,
        /// Draws a diamond one standard deviation either side of each mean. It needs `display_mean`.
        display_sd: bool = Kind::Flag,
    }
}

/// What one box shows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Summary {
    q1: f64,
    median: f64,
    q3: f64,
    whiskers: Extent,
    pub mean: Option<f64>,
    /// A single value has none.
    sd: Option<f64>,
}

pub(super) fn aggregations(value: &Field) -> impl Iterator<Item = Aggregation> {
    STATISTICS.into_iter().map(|(name, function)| Aggregation::new(function, value.name()).with_name(name))
}

/// The box of each row that has values.
pub(super) fn summaries(rows: &Rows) -> Result<Vec<Option<Summary>>> {
    let [q1, median, q3, mean, sd, min, max] = STATISTICS.map(|(name, _)| rows.numbers(name));
    let (q1, median, q3, mean, sd, min, max) = (q1?, median?, q3?, mean?, sd?, min?, max?);
    let summary = |row: usize| {
        let (q1, q3) = (q1[row]?, q3[row]?);
        let reach = WHISKER_REACH * (q3 - q1);
        // Quartiles are rounded and extremes are not, and Plotly ignores a whisker that ends inside its box.
        let whiskers = Extent {
            low: denoised(q1 - reach).max(min[row]?).min(q1),
            high: denoised(q3 + reach).min(max[row]?).max(q3),
        };
        Some(Summary { q1, median: median[row]?, q3, whiskers, mean: mean[row], sd: sd[row] })
    };
    let summaries: Vec<Option<Summary>> = (0..rows.len()).map(summary).collect();
    if summaries.iter().flatten().any(|each| !(each.q1..=each.q3).contains(&each.median)) {
        return Err(Error::data("a `median` of the results is not between its `q1` and `q3`"));
    }
    Ok(summaries)
}

pub(super) fn default_title<'a>(value: &Field, by: impl IntoIterator<Item = &'a Field>, locale: &Locale) -> String {
    let subject = locale.format(messages::DISTRIBUTION, &[("field", &naming::noun(value, locale))]);
    naming::title(&subject, &naming::nouns(by, locale), locale)
}

impl BoxOptions {
    pub(super) fn check(&self) -> Result<()> {
        if self.display_sd && !self.display_mean {
            let error = Error::invalid("`display_sd` needs `display_mean`").with_key("display_sd");
            return Err(error.with_help("set `display_mean` to true"));
        }
        Ok(())
    }
}

/// How a chart draws its boxes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Boxes<'a> {
    pub options: &'a BoxOptions,
    pub axes: &'a CategoryAxes,
}

impl Boxes<'_> {
    /// Boxes of one colour.
    pub(super) fn trace(&self, boxes: &[(&Entry, Summary)], color: Color, plot: &Plot<'_>) -> figure::Boxplot {
        let column =
            |read: fn(&Summary) -> Option<f64>| Some(style::numbers(boxes.iter().map(|(_, summary)| read(summary))));
        let mut trace = figure::Boxplot {
            at: style::place(self.axes.orientation(), style::labels(boxes.iter().map(|(entry, _)| *entry)), None),
            q1: column(|summary| Some(summary.q1)),
            median: column(|summary| Some(summary.median)),
            q3: column(|summary| Some(summary.q3)),
            lowerfence: column(|summary| Some(summary.whiskers.low)),
            upperfence: column(|summary| Some(summary.whiskers.high)),
            boxpoints: Some(SamplePoints::Outliers),
            whiskerwidth: Some(WHISKER_WIDTH),
            ..Default::default()
        };
        if self.options.display_mean {
            (trace.mean, trace.boxmean) = (column(|summary| summary.mean), Some(BoxMean::Mean));
        }
        if self.options.display_sd {
            (trace.sd, trace.boxmean) = (column(|summary| summary.sd.or(Some(0.0))), Some(BoxMean::Sd));
        }
        trace.style.marker.color = Some(color.into());
        trace.style.line = style::stroke(color, OUTLINE_WIDTH);
        // Opaque, so that no grid line shows through to be taken for a median.
        trace.style.fillcolor = Some(color.faded(FILL_OPACITY).over(plot.backdrop()));
        trace
    }

    /// The figure's axes, for the boxes of `value` over `entries`.
    pub(super) fn set_axes<'a>(
        &self,
        figure: &mut Figure,
        (categories, entries): (&[Field], &[Entry]),
        (value, boxes): (&Field, impl Iterator<Item = &'a Summary>),
        plot: &Plot<'_>,
    ) {
        let values = plot.shared("boxes", Extent::of(boxes.flat_map(|summary| self.reach(summary))));
        let value_label = plot.label(self.axes.value_label.as_ref(), [value]);
        let mut value_axis =
            plot.number_axis(&Numbers::of_values(value, plot), values, &ValueRange::AUTOMATIC, &value_label);
        if self.options.display_mean && value_axis.range.is_none() {
            // Plotly's automatic range ignores a mean that outliers pull beyond the whiskers.
            value_axis.range = Some(values.padded().ends());
        }
        let category_axis = plot.category_axis(entries, &plot.label(self.axes.category_label.as_ref(), categories));
        plot.set_axes(figure, self.axes.orientation(), category_axis, value_axis);
    }

    /// The ends of all that is drawn of a box.
    fn reach(&self, summary: &Summary) -> impl Iterator<Item = f64> + use<> {
        let spread = summary.sd.filter(|_| self.options.display_sd).unwrap_or_default();
        let around_mean = summary.mean.filter(|_| self.options.display_mean).map(|mean| [mean - spread, mean + spread]);
        [summary.whiskers.low, summary.whiskers.high].into_iter().chain(around_mean.into_iter().flatten())
    }
}
