//! A funnel area's proportions, and the share of it that each slice takes.

use crate::base::error::Result;
use crate::base::geometry::Rect;
use crate::base::sort::Sort;
use crate::figure::{self, TextPosition};
use crate::graphics::scene::Stroke;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::traces::shared::slices::resolve::{Slice, Title, shown, slices};

const DEFAULT_BASE_RATIO: f64 = 0.333;

#[derive(Debug)]
pub(crate) struct FunnelArea {
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    /// From the top. Their spans are the shares of the whole area that lie above their two edges.
    pub slices: Vec<Slice>,
    /// Of the slices that aren't hidden.
    pub total: f64,
    /// Its height over the width of its top.
    pub aspect_ratio: f64,
    /// The width of its bottom over that of its top.
    pub base_ratio: f64,
    /// Those of one group have areas in proportion to their totals.
    pub scale_group: Option<String>,
    pub title: Option<Title>,
}

pub(super) fn resolve(
    given: &figure::FunnelArea,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<Option<FunnelArea>> {
    let outline = Stroke::new(context.paper_color, 1.0);
    let Some(mut slices) = slices(given.sliced(), "funnel area", outline, slot, context)? else { return Ok(None) };
    // Rows that had to be added up have no order of their own.
    if slices.iter().any(|slice| slice.rows.len() > 1) {
        slices.sort_with(|a, b| b.value.total_cmp(&a.value));
    }
    let ((shown, total), mut above) = (shown(&mut slices, context), 0.0);
    for slice in shown {
        slice.span = Some([above / total, (above + slice.value) / total]);
        above += slice.value;
    }
    let position = given.title.position.filter(|it| matches!(it, TextPosition::TopLeft | TextPosition::TopRight));
    Ok(Some(FunnelArea {
        domain: context.domain(&given.sectors.domain, Rect::new(0.0, 0.0, 1.0, 1.0)),
        slices,
        total,
        aspect_ratio: given.aspectratio.unwrap_or(1.0),
        base_ratio: given.baseratio.unwrap_or(DEFAULT_BASE_RATIO),
        scale_group: given.scalegroup.clone().filter(|group| !group.is_empty()),
        title: Title::new(given.sliced(), position.unwrap_or(TextPosition::TopCenter), context),
    }))
}
