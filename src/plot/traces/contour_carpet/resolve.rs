//! Where the values of a contour plot stand on a carpet.

use std::rc::Rc;

use crate::base::error::Result;
use crate::base::statistics;
use crate::base::warning::WarningKind;
use crate::figure::{self, CellPositions, ContourColoring, Data};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::ScaleUse;
use crate::plot::traces::carpet::resolve::{Ground, Surface, Table};
use crate::plot::traces::heatmap::resolve::{Matrix, gaps};
use crate::plot::traces::shared::contour::resolve::{self as shared, ContourSet, Field};

#[derive(Debug)]
pub(crate) struct ContourCarpet {
    pub surface: Rc<Surface>,
    pub grid: Rc<Grid>,
    pub set: ContourSet,
}

#[derive(Debug)]
pub(crate) struct Grid {
    /// The values of `a` and of `b` at its columns and rows, two or more of each.
    pub knots: [Vec<f64>; 2],
    values: Matrix,
}

pub(super) fn resolve(
    given: &figure::ContourCarpet,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<Option<ContourCarpet>> {
    let Some(z) = given.z.as_ref().filter(|z| !z.is_empty()) else { return Ok(None) };
    let Some(ground) = Ground::under(given.carpet.as_deref(), slot, context)? else { return Ok(None) };
    let Some(grid) = context.once(slot, |context| grid(given, z, &ground, slot, context))? else { return Ok(None) };
    let mut style = given.style.clone();
    if style.contours.coloring.take_if(|coloring| *coloring == ContourColoring::Heatmap).is_some() {
        context.warn(
            WarningKind::Invalid,
            slot.key("contours.coloring"),
            "contours on a carpet are coloured by `fill`, `lines` or `none`",
        );
    }
    let field = Field { values: &grid.values, unfilled: None };
    let set = shared::resolve(&style, (&given.map, &given.range), ScaleUse::Heatmap, field, slot, context)?;
    Ok(Some(ContourCarpet { surface: ground.surface, grid, set }))
}

/// `None`, with a warning, where the values make no grid.
fn grid(
    given: &figure::ContourCarpet,
    z: &Data,
    ground: &Ground<'_>,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<Option<Rc<Grid>>> {
    let transposed = given.transpose == Some(true);
    let sides = [
        ("a", &given.a, &ground.given.a, given.atype, &given.a0, given.da),
        ("b", &given.b, &ground.given.b, given.btype, &given.b0, given.db),
    ];
    let places = [0, 1].map(|side| {
        let (name, own, of_carpet, kind, start, step) = sides[side];
        let parameter = ground.parameter(side, context);
        let mut places =
            own.as_ref().or(of_carpet.as_ref()).map(|data| parameter.coordinates(data)).unwrap_or_default();
        let Some(rows) = z.rows() else { return places };
        let count = if (side == 1) != transposed { rows.len() } else { rows.iter().map(Data::len).max().unwrap_or(0) };
        if kind == Some(CellPositions::Scaled) {
            let start = start.as_ref().map_or(0.0, |start| parameter.0.locate(start));
            return (0..count).map(|index| start + index as f64 * step.unwrap_or(1.0)).collect();
        }
        if own.is_none() && ground.given.at.y.as_ref().is_some_and(|y| y.rows().is_none()) {
            places.clone_from(&ground.surface.knots[side]);
        }
        if places.len() != count {
            let message = format!("`{name}` has {} values, and `z` has {count} along it", places.len());
            context.warn(WarningKind::Data, slot.key(name), message);
        }
        // Where they run out, their last step goes on.
        while let ([.., before, last], true) = (&places[..], places.len() < count) {
            places.push(2.0 * last - before);
        }
        places.truncate(count);
        places
    });
    let table = match z.rows() {
        Some(_) => Table::of_rows(places, slot)?,
        None => Table::of_columns(places, z.len(), slot)?,
    };
    let (base, is_ordered) = (context.base, table.is_ordered());
    let leave_out = |key: &str, need: &str| {
        base.warn(WarningKind::Data, slot.key(key), format!("contours on a carpet need {need}, and are left out"));
        Ok(None)
    };
    if !is_ordered {
        return leave_out("a", "two values or more of `a` and of `b`, which all rise or all fall");
    }
    table.count_gaps(z, slot, context)?;
    let mut values = table.matrix(z, transposed);
    if statistics::extent(&values.cells).is_none() {
        return leave_out("z", "numbers in `z`");
    }
    if statistics::any(&values.cells, f64::is_nan) {
        gaps::fill(&mut values);
    }
    Ok(Some(Rc::new(Grid { knots: table.knots, values })))
}
