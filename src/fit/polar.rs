//! The labels of polar subplots: names wrapped round the rim, and a radius with no more ticks than it has room for.

use std::collections::BTreeSet;

use super::axes::Named;
use super::{Trial, Work};
use crate::figure::{Data, PolarId, TickMode};
use crate::plot::axis::resolve::AxisKind;
use crate::plot::label_index::Part;

/// The share of the canvas's width that a name beside the rim may take, and of its height that one above it may.
const WIDTH_SHARE: f64 = 0.22;
const HEIGHT_SHARE: f64 = 0.16;

/// Words the names round each rim afresh, with none left out.
pub(super) fn fit(work: &mut Work<'_>) {
    for polar in work.given_subplots.polar.subplots.iter().filter(|polar| polar.angular.kind == AxisKind::Category) {
        let (Some(style), Some(named)) = (&polar.angular.style.labels, Named::all(&polar.angular)) else { continue };
        let width = WIDTH_SHARE * work.size.width * polar.domain.width();
        let lines = ((HEIGHT_SHARE * work.size.height / (crate::graphics::text::LINE_SPACING * style.font.size))
            as usize)
            .max(1);
        let mut is_cut = false;
        let shown = |name: &String| {
            let wrapped = work.text.wrap_balanced(name, &style.font, width);
            let is_long = work.text.set(&wrapped, &style.font).line_count() > lines;
            is_cut |= is_long;
            if is_long { work.text.clamp(name, &style.font, width, lines) } else { wrapped }
        };
        let attributes = &mut work.figure.layout.polar.entry(polar.id.0).angularaxis.axis;
        attributes.labels.ticktext = Some(named.names.iter().map(shown).collect());
        attributes.marks.tickvals = Some(named.values.into_iter().collect());
        (attributes.marks.tickmode, attributes.marks.dtick) = (Some(TickMode::Array), None);
        if is_cut {
            work.lose("names round the circle are cut short; shorten them or enlarge the chart");
        }
    }
}

/// Leaves out the names of these categories.
pub(super) fn blank(id: PolarId, categories: &BTreeSet<usize>, work: &mut Work<'_>) {
    let polar = work.given_subplots.polar.subplots.iter().find(|polar| polar.id == id);
    let Some(named) = polar.and_then(|polar| Named::all(&polar.angular)) else { return };
    let Some(texts) = &mut work.figure.layout.polar.entry(id.0).angularaxis.axis.labels.ticktext else { return };
    let shown = texts.iter().zip(named.places).map(|(text, place)| {
        let text = text.as_text().filter(|_| !categories.contains(&(place.round() as usize)));
        text.unwrap_or_default().into_owned()
    });
    *texts = shown.collect::<Data>();
    work.lose("some names round the circle are left out, for want of room; enlarge the chart");
}

/// Asks for fewer ticks along the radius, and at last for no labels.
pub(super) fn thin(id: PolarId, work: &mut Work<'_>, trial: &Trial) {
    let count = trial.laid_out.labels.iter().filter(|(part, _)| *part == Part::Spoke(id)).count() as u32;
    let axis = &mut work.figure.layout.polar.entry(id.0).radialaxis.axis;
    if axis.marks.nticks == Some(2) {
        axis.labels.showticklabels = Some(false);
        work.lose("the numbers along the radius are left out, for want of room; enlarge the chart");
    } else {
        let asked = axis.marks.nticks.filter(|asked| *asked > 0).unwrap_or(count).min(count);
        (axis.marks.tickmode, axis.marks.nticks) = (Some(TickMode::Auto), Some((asked * 2 / 3).max(2)));
        (axis.marks.dtick, axis.marks.tickvals, axis.labels.ticktext) = (None, None, None);
    }
}
