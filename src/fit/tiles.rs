//! A chart's tile that is too small for its name and its value keeps its name.

use super::collision::Footprint;
use super::{Trial, Work};
use crate::figure::{MarkLabels, PerPoint};
use crate::plot::label_index::Part;

/// Returns whether the figure has changed.
pub(super) fn shorten_labels(work: &mut Work<'_>, trial: &Trial) -> bool {
    let mut has_changed = false;
    for (part, label) in trial.laid_out.labels.iter().filter(|_| work.given.is_chart) {
        if let Part::Mark { trace, point } = *part
            && let MarkLabels::Tiles(tiles) = work.figure.data[trace].model_mut().labels()
            && Footprint::of(label).is_some_and(|footprint| footprint.is_too_small())
            && let Some(PerPoint::Each(templates)) = &mut tiles.sectors.text.texttemplate
            && let Some(Some(template)) = templates.get_mut(point)
            && template.contains("<br>")
        {
            "%{label}".clone_into(template);
            has_changed = true;
        }
    }
    has_changed
}
