//! Margins that hold all that lies round the plot, and no more.

use super::header::Header;
use super::legend::Legends;
use super::{Trial, Work};
use crate::base::geometry::Insets;
use crate::figure::{Dimension, On, Trace};

/// The plot keeps this share of each side of a canvas that may grow.
const PLOT_SHARE: f64 = 0.5;

/// When it is left less than this share, names along the axes get only [`THRIFT`] of their usual room.
const CRAMPED_SHARE: f64 = 0.3;
const THRIFT: f64 = 0.6;

/// It keeps this share of any canvas, whatever then sticks out.
const LEAST_PLOT_SHARE: f64 = 0.15;

/// A margin up to this wide stays on the smallest canvas, where it holds the dots on a sparkline's ends.
const MARK_ROOM: f64 = 6.0;

/// The share of the width at which the titles of themes and of plotly.py's templates start.
const TITLE_INDENT: f64 = 0.05;

/// Takes the margins out of Plotly's hands, which leave no clear space round what they make room for.
pub(super) fn prepare(work: &mut Work<'_>) {
    work.figure.layout.margin.autoexpand = Some(false);
    set(floor(work), work);
}

/// The figure's own margins, unless they take too much of a small canvas.
fn floor(work: &Work<'_>) -> Insets {
    let (mut given, size) = (work.given_plot.margin.least, work.size);
    // Plotly's default margins are room for axes. Text that fills the plot has more use for it, as maps and scenes have.
    let is_a_view = |trace: &Trace| match trace.model().subplot() {
        On::Geo(_) | On::TileMap => !work.given.is_chart,
        #[cfg(feature = "3d")]
        On::Scene { .. } => true,
        _ => false,
    };
    let fills = |trace: &Trace| {
        is_a_view(trace)
            || matches!(
                trace,
                Trace::Table(_)
                    | Trace::Treemap(_)
                    | Trace::Icicle(_)
                    | Trace::Sankey(_)
                    | Trace::Parcoords(_)
                    | Trace::Parcats(_)
            )
    };
    if !work.given.figure.data.is_empty() && work.given.figure.data.iter().all(fills) {
        let (own, beside) = (&work.given.figure.layout.margin, (TITLE_INDENT * size.width).round().max(work.edge));
        let narrowed = |own: Option<f64>, usual: f64, narrow: f64| own.unwrap_or(usual.min(narrow));
        given = Insets::new(
            narrowed(own.l, given.x0, beside),
            narrowed(own.t, given.y0, work.edge),
            narrowed(own.r, given.x1, beside),
            narrowed(own.b, given.y1, work.edge),
        );
    }
    let side = |given: f64, length: f64| {
        if given <= super::EDGE { given.min(work.edge.max(MARK_ROOM)) } else { given.min(0.2 * length) }
    };
    Insets::new(
        side(given.x0, size.width),
        side(given.y0, size.height),
        side(given.x1, size.width),
        side(given.y1, size.height),
    )
}

pub(super) fn fit(work: &mut Work<'_>, trial: &Trial, header: &Header, legends: &Legends, only_grow: bool) {
    let (reach, edge, size) = (trial.reach(), work.edge, work.size);
    let with_legends = legends.reach(reach, trial, work);
    // Boxes of text have some air of their own above and below.
    let below_header = if with_legends.y0 > 0.0 { 0.6 * edge } else { 0.9 * edge };
    let (top, bottom) = (header.top.map_or(0.7 * edge, |top| top + below_header), 0.7 * edge);
    let bottom = header.bottom.map_or(bottom, |logo| logo + 0.2 * edge);
    // A legend or a colour bar that is anchored to the canvas stays, and the plot makes way.
    let reserved = sides(trial.laid_out.frame.keys.reserved());
    let (clear, reaches) = ([edge, top, edge, bottom], sides(with_legends));
    let needed: [f64; 4] = std::array::from_fn(|side| clear[side].max(reserved[side]) + reaches[side]);
    let (floor, now) = (sides(floor(work)), sides(trial.plot.margin.least));
    let [left, top, right, bottom] = std::array::from_fn(|side| {
        let needed = needed[side].max(floor[side]).round();
        if (needed - now[side]).abs() <= 1.0 || (only_grow && needed < now[side]) { now[side] } else { needed }
    });

    work.grow_to(Dimension::X, (left + right) / (1.0 - PLOT_SHARE));
    work.grow_to(Dimension::Y, (top + bottom) / (1.0 - PLOT_SHARE));
    for (dimension, margins) in [(Dimension::X, left + right), (Dimension::Y, top + bottom)] {
        if margins > (1.0 - CRAMPED_SHARE) * super::side(work.size, dimension) && !only_grow {
            work.thrift[dimension as usize] = THRIFT;
        }
    }
    let ([left, right], [top, bottom]) =
        (within([left, right], work.size.width), within([top, bottom], work.size.height));
    let margins = Insets::new(left, top, right, bottom);
    set(margins, work);
    legends.place(margins, reach, trial, work);
    if work.size == size {
        header.place_logo(margins, work);
    }
}

fn sides(insets: Insets) -> [f64; 4] {
    [insets.x0, insets.y0, insets.x1, insets.y1]
}

fn within(pair: [f64; 2], length: f64) -> [f64; 2] {
    let excess = (pair[0] + pair[1]) / ((1.0 - LEAST_PLOT_SHARE) * length);
    if excess > 1.0 { pair.map(|side| (side / excess).floor()) } else { pair }
}

fn set(margins: Insets, work: &mut Work<'_>) {
    let margin = &mut work.figure.layout.margin;
    [margin.l, margin.t, margin.r, margin.b] = sides(margins).map(Some);
}
