//! The rows of parallel coordinates: which are selected, and in which order they are drawn.

use std::rc::Rc;

use indexmap::IndexMap;

use super::axis::ParallelAxis;
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::geometry::Rect;
use crate::base::sort::Sort;
use crate::base::{cancel, limits};
use crate::figure::{self, ColorScale, OrAuto, PerPoint, Shade, Side};
use crate::graphics::text::TextStyle;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::Colors;
use crate::plot::traces::shared::dimensions;

const UNSELECTED: Color = Color::hex(0x7f7f7f);

#[derive(Debug)]
pub(crate) struct Parcoords {
    pub(super) domain: Rect,
    pub(super) rows: Rc<Rows>,
    pub(super) colors: Colors,
    pub(super) unselected: Color,
    pub(super) title_font: TextStyle,
    pub(super) tick_font: TextStyle,
    pub(super) range_font: TextStyle,
    /// Clockwise, in degrees.
    pub(super) title_angle: f64,
    pub(super) titles_below: bool,
}

/// All that follows from the data.
#[derive(Debug)]
pub(super) struct Rows {
    pub count: usize,
    /// How many lack a number, and are not drawn.
    pub incomplete: usize,
    pub axes: Vec<ParallelAxis>,
    /// For each axis, how far up each row lies.
    pub shares: Vec<Vec<f64>>,
    /// The distinct pieces of line, back to front.
    pub pieces: Vec<Piece>,
    /// How many of them, from the first, only rows that are not selected have.
    pub unselected: usize,
}

/// The line from one axis to the next.
#[derive(Debug, Clone, Copy)]
pub(super) struct Piece {
    pub axis: usize,
    /// The foremost of the rows that have it, and their count.
    pub row: u32,
    pub count: u32,
}

pub(super) fn resolve(
    given: &figure::Parcoords,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<Option<Parcoords>> {
    let Some(rows) = context.once(slot, |context| rows(given, slot, context))? else { return Ok(None) };
    let mut map = given.line.map.clone();
    map.colorscale.get_or_insert_with(|| ColorScale::Named("Viridis".to_owned()));
    let (color, key) = (given.line.color.as_ref(), || slot.key("line"));
    let colors = Colors::resolve(color, (&map, &given.line.range), slot.color, key, &mut context.scales, context.base);
    let unselected = given.unselected.line.color.unwrap_or(UNSELECTED);
    Ok(Some(Parcoords {
        domain: context.domain(&given.domain, Rect::new(0.0, 0.0, 1.0, 1.0)),
        colors,
        unselected: match given.unselected.line.opacity.and_then(OrAuto::given) {
            Some(opacity) => unselected.faded(opacity.clamp(0.0, 1.0)),
            // The more rows there are, the fainter each is.
            None => unselected.with_alpha(1.0 / libm::cbrt(rows.count as f64)),
        },
        rows,
        title_font: dimensions::small_font(&given.labelfont, context),
        tick_font: dimensions::tick_font(&given.tickfont, context).without_tex(),
        range_font: dimensions::small_font(&given.rangefont, context),
        title_angle: given.labelangle.unwrap_or(0.0),
        titles_below: given.labelside == Some(Side::Bottom),
    }))
}

fn rows(given: &figure::Parcoords, slot: Slot, context: &DataContext<'_>) -> Result<Option<Rc<Rows>>> {
    let Some(mut count) = given.shown().map(|(_, _, values)| values.len()).min() else { return Ok(None) };
    let shades = if let Some(PerPoint::Each(shades)) = &given.line.color { &shades[..] } else { &[] };
    if !shades.is_empty() {
        count = count.min(shades.len());
    }
    let axis_count = given.shown().count();
    dimensions::check_count(axis_count, slot)?;
    if count.saturating_mul(axis_count) > limits::PARALLEL_POINTS {
        return Err(Error::limit(format!("{count} lines across {axis_count} axes are too many to draw"))
            .with_key(slot.key("dimensions"))
            .with_help(format!("a trace may have {} values; sample the rows", limits::PARALLEL_POINTS)));
    }

    let (mut axes, mut shares) = (Vec::new(), Vec::new());
    let (mut is_complete, mut is_selected) = (vec![true; count], vec![true; count]);
    for (place, dimension, values) in given.shown() {
        cancel::check();
        let values = &values.to_numbers()[..count];
        let axis = ParallelAxis::new(dimension, values, slot.key(&format!("dimensions[{place}]")), context);
        for (row, value) in values.iter().enumerate() {
            is_complete[row] &= value.is_finite();
            is_selected[row] &= axis.selects(*value);
        }
        shares.push(values.iter().map(|value| axis.share(*value)).collect::<Vec<_>>());
        axes.push(axis);
    }
    let (mut selected, unselected): (Vec<u32>, Vec<u32>) =
        (0..count as u32).filter(|row| is_complete[*row as usize]).partition(|row| is_selected[*row as usize]);
    let incomplete = count - selected.len() - unselected.len();

    // Lines are opaque and the highest colour value lies in front, so of pieces that coincide only that one shows.
    let value =
        |row: &u32| if let Some(Some(Shade::Value(value))) = shades.get(*row as usize) { *value } else { f64::MIN };
    selected.sort_with(|a, b| value(b).total_cmp(&value(a)));
    let (mut pieces, mut in_front) = (IndexMap::new(), 0);
    for (turn, &row) in selected.iter().chain(&unselected).enumerate() {
        cancel::check();
        for (axis, pair) in shares.windows(2).enumerate().rev() {
            let ends = [&pair[0], &pair[1]].map(|shares| shares[row as usize].to_bits());
            pieces.entry((axis, ends)).or_insert(Piece { axis, row, count: 0 }).count += 1;
        }
        if turn < selected.len() {
            in_front = pieces.len();
        }
    }
    let (unselected, pieces) = (pieces.len() - in_front, pieces.into_values().rev().collect());
    Ok(Some(Rc::new(Rows { count, incomplete, axes, shares, pieces, unselected })))
}
