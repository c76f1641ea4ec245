//! Lines in rows of their own, which share one horizontal axis and one scale.

use super::super::prelude::*;
use super::series::Series;
use super::{Lines, Positions};
use crate::base::limits::RIDGELINE_ROWS;
use crate::strategy::categories::check_count;

/// With more rows than this, only the first says what the scale is.
const MOST_TICKED_ROWS: usize = 8;
/// The share of each row's height that parts it from the next.
const ROW_GAP: f64 = 0.14;
/// The space between a row and its name.
const NAME_SHIFT: f64 = 8.0;

pub(super) fn draw(lines: &Lines<'_>, series: &[Series], positions: Positions, plot: &Plot<'_>) -> Result<Figure> {
    check_count(series.len(), RIDGELINE_ROWS, "rows", lines.split.map(std::slice::from_ref).unwrap_or_default())?;
    let values = plot.shared("rows", lines.free_extent(series, plot));
    let range = values.limited(lines.range.min_value, lines.range.max_value).opened(0.0);
    let range = range.padded().limited(lines.range.min_value, lines.range.max_value);
    let mut row_axis = lines.value_axis(values, plot);
    let title = std::mem::take(&mut row_axis.title);
    (row_axis.range, row_axis.rangemode) = (Some(range.ends()), None);
    (row_axis.marks.dtick, row_axis.marks.tickvals) = (None, Some(two_ticks(range).into()));
    row_axis.zerolinecolor = Some(plot.style.axis_line);

    let mut figure = plot.figure();
    let count = series.len() as u32;
    let height = 1.0 / (f64::from(count) - ROW_GAP);
    for (line, number) in series.iter().zip(1..) {
        let bottom = f64::from(count - number) * height;
        let domain = [bottom, (bottom + (1.0 - ROW_GAP) * height).min(1.0)];
        let mut axis = Axis { domain: Some(domain), anchor: Some(Reference::Axis(AxisId::x(1))), ..row_axis.clone() };
        axis.labels.showticklabels = Some(number == 1 || series.len() <= MOST_TICKED_ROWS);
        if number == count.div_ceil(2) {
            axis.title = title.clone();
            // The title keeps its distance from this row's labels, so they must take up room.
            axis.labels.showticklabels = Some(true);
        }
        *figure.layout.axis_mut(AxisId::y(number)) = axis;

        for mut trace in line.free_traces(&positions, lines.options, plot) {
            trace.at.yaxis = Some(AxisId::y(number));
            figure.data.push(trace.into());
        }
        let mut name = plot.note(line.entry.label(), plot.style.text).at_x(Reference::Paper, 1.0, XAnchor::Left);
        (name.xshift, name.align) = (Some(NAME_SHIFT), Some(XAnchor::Left));
        figure.layout.annotations.push(name.at_y(Reference::Paper, domain[0].midpoint(domain[1]), YAnchor::Middle));
    }
    *figure.layout.axis_mut(AxisId::x(1)) = Axis { anchor: Some(Reference::Axis(AxisId::y(count))), ..positions.axis };
    Ok(figure)
}

/// Round values within `range`, as few as still give its scale: a row has room for no more.
fn two_ticks(range: Extent) -> Vec<f64> {
    let step = style::round_step(range.span() / 5.0);
    let first = (range.low / step).ceil();
    let last = (range.high / step).floor().min(first + ((range.span() * 0.75) / step).floor().max(1.0));
    let mut ticks: Vec<f64> = [first, last].map(|count| denoised(count * step)).into();
    ticks.dedup();
    ticks
}
