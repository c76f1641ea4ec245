//! Draws traces, one kind a file.

use crate::plot::frame::Subplot;
use crate::plot::page::Page;
use crate::plot::traces::shared::distribution;
use crate::plot::traces::{Trace, bar, heatmap, scatter};

/// Draws the traces of one kind and one z-order in a subplot. Each kind clips and fades its own marks.
pub(crate) fn draw_cartesian(traces: &[&Trace], subplot: Subplot<'_>, page: &Page<'_>) {
    heatmap::draw::draw(traces, subplot, page);
    bar::draw::draw(traces, subplot, page);
    distribution::draw::draw(traces, subplot, page);
    scatter::draw::draw(traces, subplot, page);
}
