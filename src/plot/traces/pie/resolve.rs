//! Pies: the angles of their slices, and how far each is pulled.

use std::f64::consts::TAU;

use crate::base::error::Result;
use crate::base::geometry::Rect;
use crate::base::sort::Sort;
use crate::figure::{self, SectorTextOrientation, TextPosition, Winding};
use crate::graphics::scene::Stroke;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::style;
use crate::plot::traces::shared::sector::resolve::{Reader, first};
use crate::plot::traces::shared::slices::resolve::{Slice, Title, shown, slices};

#[derive(Debug)]
pub(crate) struct Pie {
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    /// In the order of the legend. Their spans are in radians clockwise from 12 o'clock.
    pub slices: Vec<Slice>,
    /// One for each slice.
    pub pulls: Vec<f64>,
    /// Of the slices that aren't hidden.
    pub total: f64,
    /// As a share of the radius, as is a pull.
    pub hole: f64,
    pub most_pull: f64,
    /// Pies of one group have areas in proportion to their totals.
    pub scale_group: Option<String>,
    pub title: Option<Title>,
    pub orientation: SectorTextOrientation,
    pub widens_margins: bool,
    /// The line from a slice to a label that had to move.
    pub leader: Stroke,
}

pub(crate) fn resolve(given: &figure::Pie, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Pie>> {
    let outline = Stroke::new(style::DEFAULT_INK, 0.0);
    let Some(mut slices) = slices(given.sliced(), "pie", outline, slot, context)? else { return Ok(None) };
    let reader = Reader { common: &given.common, sectors: &given.sectors, slot, context };
    if given.sectors.sort.unwrap_or(true) {
        slices.sort_with(|a, b| b.value.total_cmp(&a.value));
    }
    let hole = given.hole.unwrap_or(0.0);
    let outside = reader.outside_font(&[]).on(context.paper_color);
    let pull = |slice: &Slice| first(&given.pull, &slice.rows).map_or(0.0, |pull| pull.clamp(0.0, 1.0));
    let pulls: Vec<f64> = slices.iter().map(pull).collect();
    Ok(Some(Pie {
        domain: context.domain(&given.sectors.domain, Rect::new(0.0, 0.0, 1.0, 1.0)),
        total: share_out(&mut slices, given, context),
        hole,
        most_pull: pulls.iter().copied().fold(0.0, f64::max),
        slices,
        pulls,
        scale_group: given.scalegroup.clone().filter(|group| !group.is_empty()),
        title: Title::new(given.sliced(), title_position(given.title.position, hole > 0.0), context),
        orientation: given.sectors.insidetextorientation.unwrap_or(SectorTextOrientation::Auto),
        widens_margins: given.automargin.unwrap_or(false),
        leader: Stroke::new(outside.color, (outside.size / 8.0).min(2.0)),
    }))
}

/// Gives the slices that aren't hidden their angles, and returns their total.
fn share_out(slices: &mut [Slice], given: &figure::Pie, context: &DataContext<'_>) -> f64 {
    let (mut shown, total) = shown(slices, context);
    let rotation = given.sectors.rotation.unwrap_or(0.0);
    let mut angle = (rotation - (rotation / 360.0).round() * 360.0 * f64::from(rotation.abs() > 180.0)).to_radians();
    let mut turn = TAU;
    // Either way round, the first slice lies clockwise of the start.
    if given.direction != Some(Winding::Clockwise) {
        angle += shown.first().map_or(0.0, |first| TAU * (first.value / total));
        turn = -TAU;
    }
    for slice in &mut shown {
        let end = angle + turn * (slice.value / total);
        slice.span = Some([std::mem::replace(&mut angle, end), end]);
    }
    total
}

fn title_position(given: Option<TextPosition>, has_hole: bool) -> TextPosition {
    use TextPosition::{MiddleCenter, MiddleLeft, MiddleRight, TopCenter};
    match given {
        None | Some(MiddleLeft | MiddleCenter | MiddleRight) if has_hole => MiddleCenter,
        None | Some(MiddleLeft | MiddleCenter | MiddleRight) => TopCenter,
        Some(position) => position,
    }
}
