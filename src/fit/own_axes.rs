//! The labels of ternary subplots and Smith charts, whose axes are their own.

use std::collections::BTreeSet;

use super::{Trial, Work};
use crate::base::color::Color;
use crate::base::sort::Sort;
use crate::figure::{TernaryId, TickMode, TickSide, Trace};
use crate::plot::axis;
use crate::plot::label_index::OwnAxis;

/// The share of its subplot's width that the title of `a`, `b` and `c` may take.
const TITLE_SHARES: [f64; 3] = [0.8, 0.3, 0.3];
const TITLE_LINES: usize = 3;

/// The length of the tick marks that only keep labels from the triangle.
const UNSEEN_MARKS: f64 = 5.0;

/// Wraps the titles at each triangle's corners, and lets the labels of its points cross its sides.
pub(super) fn fit(work: &mut Work<'_>) {
    for ternary in &work.given_subplots.ternary.subplots {
        for (index, axis) in ternary.axes.iter().enumerate() {
            // Without marks, the labels at the top would read as one number. Unseen ones keep them apart.
            if axis.style.marks.is_none() {
                let marks = &mut work.figure.layout.ternary.entry(ternary.id.0).axes_mut()[index].marks;
                (marks.ticks, marks.tickcolor) = (Some(TickSide::Outside), Some(Color::TRANSPARENT));
                marks.ticklen = Some(UNSEEN_MARKS);
            }
            let Some(title) = &axis.style.title else { continue };
            let width = TITLE_SHARES[index] * work.size.width * ternary.domain.width();
            let mut text = work.text.wrap_balanced(&title.text, &title.font, width);
            if work.text.set(&text, &title.font).line_count() > TITLE_LINES {
                text = work.text.clamp(&title.text, &title.font, width, TITLE_LINES);
                work.lose("a title at a corner of the triangle is cut short; shorten it or enlarge the chart");
            }
            work.figure.layout.ternary.entry(ternary.id.0).axes_mut()[index].title.text = Some(text);
        }
    }
    for trace in &mut work.figure.data {
        if let Trace::ScatterTernary(trace) = trace
            && trace.mode.is_some_and(|mode| mode.text)
        {
            trace.cliponaxis.get_or_insert(false);
        }
    }
}

/// Leaves out the labels of some `ticks`, which collide with others.
pub(super) fn thin(axis: OwnAxis, ticks: &BTreeSet<usize>, work: &mut Work<'_>, trial: &Trial) {
    let id = match axis {
        OwnAxis::Ternary(id, index) => return blank(id, index, ticks, work, trial),
        OwnAxis::Real(id) | OwnAxis::Imaginary(id) => id,
    };
    let Some(smith) = trial.subplots.smith.subplots.iter().find(|smith| smith.id == id) else { return };
    // A line of the grid goes with its label, since its value can't be told from its neighbours'.
    let kept = |values: &[f64]| {
        let kept = values.iter().enumerate().filter(|(tick, _)| !ticks.contains(tick));
        Some(kept.map(|(_, value)| *value).collect())
    };
    let given = work.figure.layout.smith.entry(id.0);
    if axis == OwnAxis::Real(id) {
        given.realaxis.axis.tickvals = kept(&smith.resistances);
        given.imaginaryaxis.axis.tickvals.get_or_insert_with(|| smith.reactances.iter().copied().collect());
    } else {
        given.imaginaryaxis.axis.tickvals = kept(&smith.reactances);
    }
}

/// Labels that meet another axis's at a corner go alone. Where they crowd each other, they are spaced evenly.
fn blank(id: TernaryId, index: usize, faulty: &BTreeSet<usize>, work: &mut Work<'_>, trial: &Trial) {
    let Some(ternary) = trial.subplots.ternary.subplots.iter().find(|ternary| ternary.id == id) else { return };
    let ticks = axis::layout::ticks(&ternary.axes[index], &ternary.scale(index, work.size.width));
    let mut labelled: Vec<usize> = (0..ticks.len()).filter(|tick| !ticks[*tick].words.text.is_empty()).collect();
    labelled.sort_with(|a, b| ticks[*a].value.total_cmp(&ticks[*b].value));
    let inner = labelled.get(1..labelled.len().saturating_sub(1)).unwrap_or_default();
    let crowded = inner.iter().filter(|tick| faulty.contains(tick)).count();
    let kept: BTreeSet<usize> = match crowded {
        0 | 1 => labelled.into_iter().filter(|tick| !faulty.contains(tick)).collect(),
        _ => labelled.iter().copied().step_by(labelled.len().div_ceil(labelled.len() - crowded)).collect(),
    };
    let given = &mut *work.figure.layout.ternary.entry(id.0).axes_mut()[index];
    let text = |tick: usize| if kept.contains(&tick) { ticks[tick].words.text.clone() } else { String::new() };
    given.labels.ticktext = Some((0..ticks.len()).map(text).collect());
    given.marks.tickvals = Some(ticks.iter().map(|tick| tick.value).collect());
    given.marks.tickmode = Some(TickMode::Array);
}
