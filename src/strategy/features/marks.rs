//! Where the marks of a figure's traces lie. Stacks, groups and cells are the resolve stage's, as they will be drawn.

use std::collections::HashMap;

use super::number_line::NumberLine;
use crate::data::query::denoised;
use crate::figure::{Dimension, Normalization, Trace};
use crate::plot::subplots::cartesian::Cartesian;
use crate::plot::traces::bar::resolve::Bars;
use crate::plot::traces::distribution::resolve::Distribution;
use crate::plot::traces::heatmap::resolve::Heatmap;
use crate::plot::traces::scatter::resolve::Scatter;
use crate::plot::traces::waterfall::resolve::Waterfall;
use crate::strategy::style::as_xy;

/// One bar, point, box or cell.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mark<'a> {
    /// The name of its series, as rich text.
    pub series: Option<&'a str>,
    /// The place of its category, date or x.
    pub along: f64,
    /// Where it stands on that axis, among others side by side.
    pub middle: f64,
    pub value: f64,
    /// Where it ends on the value axis, on top of any stack.
    pub end: f64,
    pub is_bar: bool,
}

/// The marks of one subplot, and the ends of its boxes' whiskers. Each trace comes with its index in the figure.
pub(super) fn find<'a>(
    traces: &[(usize, &'a Trace)],
    [x, y]: [&NumberLine<'_>; 2],
    values: Dimension,
    resolved: &Cartesian,
) -> (Vec<Mark<'a>>, Vec<f64>) {
    let (mut marks, mut whiskers, mut stack_tops) = (Vec::new(), Vec::new(), HashMap::new());
    for &(index, trace) in traces.iter().filter(|(_, trace)| trace.common().role.is_none()) {
        let series = trace.common().entry.name.as_deref();
        let bars = resolved.marks::<Bars>(index).or_else(|| Some(&resolved.marks::<Waterfall>(index)?.bars));
        let mut add = |along: f64, middle: f64, value: f64, end: f64| {
            if along.is_finite() && value.is_finite() {
                marks.push(Mark { series, along, middle, value, end, is_bar: bars.is_some() });
            }
        };
        if let Some(bars) = bars {
            for bar in &bars.series.bars {
                add(bar.position, denoised(bar.center()), bar.size, bar.tip());
            }
        } else if let Some(boxes) = resolved.marks::<Distribution>(index) {
            for group in boxes.groups.iter() {
                add(group.position, group.position + boxes.offset, group.summary.median, group.summary.median);
                whiskers.extend(group.summary.extremes);
            }
        } else if let Some(cells) = resolved.marks::<Heatmap>(index) {
            let middle = |number_line: &NumberLine<'_>, edges: &[f64], at: usize| {
                number_line.between([edges[at], edges[at + 1]], 0.5)
            };
            for (cell, value) in cells.values.cells.iter().enumerate() {
                let along = middle(x, &cells.columns.edges, cell % cells.values.width);
                add(along, along, *value, middle(y, &cells.rows.edges, cell / cells.values.width));
            }
        } else if let (Some(points), Trace::Scatter(given)) = (resolved.marks::<Scatter>(index), trace) {
            let Some((_, own)) = given.at.data(values.across()).zip(given.at.data(values)) else { continue };
            let (ends, places) = as_xy(values, &points.x, &points.y);
            let below = points.stack.as_ref().and_then(|stack| stack_tops.insert(stack, ends));
            // A stack adds points where only other traces have one.
            for point in (0..ends.len()).filter(|point| points.row(*point) < own.len()) {
                let value = match given.groupnorm {
                    _ if points.stack.is_none() => ends[point],
                    None | Some(Normalization::None) => own.get(points.row(point)).as_number().unwrap_or(f64::NAN),
                    Some(_) => denoised(ends[point] - below.map_or(0.0, |below| below[point])),
                };
                add(places[point], places[point], value, ends[point]);
            }
        }
    }
    (marks, whiskers)
}
