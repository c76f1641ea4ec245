//! Bars round a circle, clockwise from the top.

use super::super::prelude::*;
use super::super::shares;
use super::{Arrangement, Bars};
use crate::figure::{BarPolar, Polar, PolarBarMode, Winding};

/// The share of the radius that is left open, so that short bars have some width.
const HOLE: f64 = 0.16;
/// The share of each category's angle that is left empty.
const GAP: f64 = 0.12;
/// Plotly makes no room for the names round the rim, so the circle leaves this share of the height at each end.
const RIM: f64 = 0.06;
const TWELVE_OCLOCK: f64 = 90.0;
/// A radius is too short for more ticks than this.
const MOST_TICKS: u32 = 5;

pub(super) fn draw(bars: &Bars<'_>, plot: &Plot<'_>) -> Result<Figure> {
    let lowest = |place: usize| bars.series.iter().filter_map(|series| series.values[place]).fold(0.0, f64::min);
    let entries =
        bars.categories.iter().enumerate().map(|(place, entry)| Entry::new(entry.label(), Some(lowest(place))));
    shares::check_parts(&entries.collect::<Vec<_>>(), "radial chart", plot)?;

    let mut figure = plot.figure();
    let lanes = if bars.arrangement == Arrangement::SideBySide { bars.series.len() } else { 1 };
    let width = (1.0 - GAP) / lanes as f64;
    for (index, series) in bars.series.iter().enumerate() {
        let mut trace = BarPolar {
            r: Some(style::numbers(series.values.iter().copied())),
            theta: Some(style::labels(bars.categories)),
            width: Some(width.into()),
            offset: Some(((index % lanes) as f64 * width - (1.0 - GAP) / 2.0).into()),
            ..BarPolar::default()
        };
        trace.common.entry = series.legend_entry();
        (trace.marker.color, trace.marker.line) = (Some(series.shades()), plot.separator(0.75));
        trace.marker.opacity = bars.slots.opacities(bars.categories);
        figure.data.push(trace.into());
    }
    *figure.layout.polar.entry(1) = polar(bars, plot);
    // Along the radius, the title of the values would lie on the bars.
    if !bars.value_label().is_empty() {
        let title = plot.note(bars.value_label(), plot.style.muted_text).at_x(Reference::Paper, 0.0, XAnchor::Left);
        figure.layout.annotations.push(title.at_y(Reference::Paper, 0.0, YAnchor::Bottom));
    }
    Ok(figure)
}

fn polar(bars: &Bars<'_>, plot: &Plot<'_>) -> Polar {
    let mut polar = Polar { hole: Some(HOLE), bgcolor: Some(Color::TRANSPARENT), ..Polar::default() };
    polar.barmode = Some(if bars.is_stacked() { PolarBarMode::Stack } else { PolarBarMode::Overlay });
    polar.domain.y = Some([RIM, 1.0 - RIM]);

    // The circle is turned by half a category, so that the scale stands vertical between the last bar and the first.
    let half_step = 180.0 / bars.categories.len() as f64;
    polar.angularaxis.axis = on_circle(plot.category_axis(bars.categories, ""));
    (polar.angularaxis.direction, polar.angularaxis.rotation) =
        (Some(Winding::Clockwise), Some(TWELVE_OCLOCK - half_step));

    let mut radius = on_circle(bars.value_axis(plot));
    (radius.marks.nticks, radius.labels.tickangle) = (Some(MOST_TICKS), Some(figure::OrAuto::Given(TWELVE_OCLOCK)));
    radius.labels.tickfont.color = Some(plot.style.text);
    radius.labels.tickfont.shadow = Some(style::halo(plot.backdrop()));
    radius.title = Default::default();
    (polar.radialaxis.axis, polar.radialaxis.angle) = (radius, Some(TWELVE_OCLOCK));
    polar
}

/// Without what only a straight axis has.
fn on_circle(mut axis: Axis) -> Axis {
    (axis.automargin, axis.ticklabelstandoff) = (None, None);
    (axis.zeroline, axis.zerolinecolor, axis.zerolinewidth) = (None, None, None);
    axis.marks.ticks = Some(figure::TickSide::None);
    axis
}
