//! Where the values of a contour plot stand on two axes. They are read as a heat map's are.

use std::rc::Rc;

use crate::base::error::Result;
use crate::base::geometry::Vec2;
use crate::base::statistics;
use crate::base::warning::WarningKind;
use crate::figure::{self, ContourColoring, ContourStyle, Dimension, Smoothing};
use crate::plot::axis::resolve::{AxisPair, Room};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::{ScaleId, ScaleUse};
use crate::plot::traces::heatmap::resolve::matrix::{self, Grid};
use crate::plot::traces::heatmap::resolve::{Bands, Heatmap, Matrix, gaps, labels};
use crate::plot::traces::shared::contour::resolve::{self as shared, ContourSet, Field, Shading};

#[derive(Debug)]
pub(crate) struct Contour {
    /// The coordinates of the columns, and of the rows.
    pub points: [Vec<f64>; 2],
    pub set: ContourSet,
    /// The values with their gaps, unless those are connected. Curves that swing beyond the grid are then cut off too.
    pub unfilled: Option<Rc<Matrix>>,
    /// What lies under the lines when the colouring is `heatmap`.
    pub blend: Option<Heatmap>,
}

/// A grid whose gaps are filled.
pub(crate) struct Filled {
    pub grid: Grid,
    /// The values as they were, if their gaps are to be cut out.
    pub unfilled: Option<Rc<Matrix>>,
}

impl Filled {
    fn new(mut grid: Grid, keeps_gaps: bool) -> Self {
        let has_gaps = statistics::any(&grid.values.cells, f64::is_nan);
        let unfilled = keeps_gaps.then(|| Rc::clone(&grid.values));
        if has_gaps {
            gaps::fill(Rc::make_mut(&mut grid.values));
        }
        Self { grid, unfilled }
    }
}

pub(super) fn as_heatmap(given: &figure::Contour) -> figure::Heatmap {
    figure::Heatmap {
        common: given.common.clone(),
        at: given.at.clone(),
        map: given.map.clone(),
        range: given.range.clone(),
        textfont: given.textfont.clone(),
        z: given.z.clone(),
        transpose: given.transpose,
        xtype: given.xtype,
        ytype: given.ytype,
        text: given.text.clone(),
        texttemplate: given.texttemplate.clone(),
        texttemplatefallback: given.texttemplatefallback.clone(),
        ..figure::Heatmap::default()
    }
}

pub(super) fn resolve(given: &figure::Contour, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Contour>> {
    let cells = as_heatmap(given);
    let filled = context.once(slot, |context| -> Result<_> {
        let Some(grid) = matrix::arrange(&cells, slot, context)? else { return Ok(None) };
        let keeps_gaps = !given.connectgaps.unwrap_or(grid.is_from_columns);
        Ok(Some(Rc::new(Filled::new(grid, keeps_gaps))))
    });
    let Some(filled) = filled? else {
        let message = "a contour plot needs rows of numbers in `z`, or `x`, `y` and `z` as columns, and is left out";
        context.warn(WarningKind::Data, slot.key("z"), message);
        return Ok(None);
    };
    of_grid(&cells, &given.style, ScaleUse::Heatmap, &filled, slot, context)
}

/// `cells` has the attributes that it shares with a heat map.
pub(crate) fn of_grid(
    cells: &figure::Heatmap,
    style: &ContourStyle,
    usage: ScaleUse,
    Filled { grid, unfilled }: &Filled,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<Option<Contour>> {
    let (axes, values) = (AxisPair::of(&cells.at), &*grid.values);
    let along = [(axes.x, values.width, &grid.x), (axes.y, values.height(), &grid.y)];
    let points = along.map(|(id, count, positions)| {
        let given = &positions[..positions.len().min(count)];
        let bands = Bands::new(cells, given.len().max(1), given, &context.axes[id]);
        let step = match bands.centers[..] {
            [.., before, last] => last - before,
            _ => bands.edges[1] - bands.edges[0],
        };
        // Beyond the given ones, the last step repeats.
        let last = bands.count() - 1;
        (0..count).map(|at| bands.center(at.min(last)) + step * at.saturating_sub(last) as f64).collect::<Vec<_>>()
    });
    for (dimension, points) in Dimension::BOTH.into_iter().zip(&points).filter(|_| !slot.legend_only) {
        let (key, axis) = (slot.key(if dimension == Dimension::X { "x" } else { "y" }), axes.along(dimension));
        if points.iter().any(|at| !at.is_finite()) {
            context.warn(WarningKind::Data, key, "a position has no place on the axis, so the contours are left out");
            return Ok(None);
        }
        if points.iter().any(|at| context.axes[axis].kind.to_linear(*at).is_nan()) {
            context.warn(
                WarningKind::Data,
                key,
                "positions at or below zero lie off a log axis, and distort the lines",
            );
        } else if !points.is_sorted() && !points.iter().rev().is_sorted() {
            context.warn(
                WarningKind::Data,
                key,
                "the positions are out of order, so the contours fold over; sort them",
            );
        }
        context.axes[axis].include_slice(points, Room::default());
        context.axes[axis].align_ticks(None);
    }
    if !slot.legend_only && values.width.min(values.height()) < 2 {
        context.warn(WarningKind::Data, slot.key("z"), "contours need at least two rows and two columns of values");
    }
    let field = Field { values, unfilled: unfilled.as_deref() };
    let set = shared::resolve(style, (&cells.map, &cells.range), usage, field, slot, context)?;
    let blend = match set.shading {
        Shading::Scale(scale, _) if style.coloring() == ContourColoring::Heatmap => {
            Some(blend(cells, grid, &points, scale, slot, context))
        }
        _ => None,
    };
    Ok(Some(Contour { points, set, unfilled: unfilled.clone(), blend }))
}

fn blend(
    cells: &figure::Heatmap,
    grid: &Grid,
    points: &[Vec<f64>; 2],
    scale: ScaleId,
    slot: Slot,
    context: &DataContext<'_>,
) -> Heatmap {
    let [columns, rows] = points.each_ref().map(|points| Bands::between(points));
    let (axes, values, smoothing) = (AxisPair::of(&cells.at), Rc::clone(&grid.values), Smoothing::Best);
    let mut heatmap = Heatmap {
        paints_gaps: false,
        axes,
        columns,
        rows,
        values,
        scale,
        gap: Vec2::ZERO,
        smoothing,
        is_even: false,
        labels: None,
    };
    heatmap.labels = labels::resolve(cells, &heatmap, &grid.sources, slot, context);
    heatmap.values = shared::with_zeros(&grid.values).map_or(heatmap.values, Rc::new);
    // Half of a text on the border would lie outside.
    let (width, height) = (grid.values.width, grid.values.height());
    for (cell, text) in heatmap.labels.iter_mut().flat_map(|labels| labels.texts.iter_mut().enumerate()) {
        if [0, width - 1].contains(&(cell % width)) || [0, height - 1].contains(&(cell / width)) {
            text.clear();
        }
    }
    heatmap
}
