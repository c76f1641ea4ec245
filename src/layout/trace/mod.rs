//! Draws traces, one kind a file.

mod bar;
mod distribution;
mod heatmap;
mod oriented;
pub(crate) mod pie;
mod scatter;
mod sector;
pub(crate) mod sunburst;

use super::{Page, Subplot};
use crate::resolve::trace::Trace;

/// Draws the traces of one kind and one z-order in a subplot. Each kind clips and fades its own marks.
pub(super) fn draw_cartesian(traces: &[&Trace], subplot: Subplot<'_>, page: &Page<'_>) {
    heatmap::draw(traces, subplot, page);
    bar::draw(traces, subplot, page);
    distribution::draw(traces, subplot, page);
    scatter::draw(traces, subplot, page);
}
