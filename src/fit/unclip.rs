//! Lets the labels that the plot's edge cuts off run on into the margin, which then makes room for them.

use super::{Trial, Work};
use crate::figure::MarkLabels;
use crate::plot::cuts::{self, Cut, Edge};
use crate::plot::label_index::Part;

fn clipped(trial: &Trial) -> Vec<Cut<'_>> {
    cuts::find(&trial.plot, &trial.subplots, &trial.laid_out).into_iter().filter(|cut| cut.edge == Edge::Clip).collect()
}

/// Returns whether the figure has changed.
pub(super) fn free_labels(work: &mut Work<'_>, trial: &Trial) -> bool {
    let mut has_changed = false;
    for cut in clipped(trial) {
        let Part::Mark { trace, .. } = cut.part else { continue };
        let clips = match work.figure.data[trace].model_mut().labels() {
            MarkLabels::Bars(style) | MarkLabels::Bins(style) => &mut style.cliponaxis,
            MarkLabels::Points { cliponaxis: Some(clips), .. } => clips,
            _ => continue,
        };
        has_changed |= clips.replace(false) != Some(false);
    }
    has_changed
}

/// Text at the canvas's edge has been dealt with by now.
pub(super) fn warn_of_rest(trial: &Trial) {
    cuts::warn(&clipped(trial), &trial.plot, &trial.warnings);
}
