//! Sets a key figure or a table as annotations and shapes, in the place of its trace. Text decides its size, so it
//! needs no trials.

mod columns;
mod kpi;
mod sheet;
mod table;

pub(crate) use table::{TableGrid, table_grid};

use crate::base::error::Result;
use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::figure::readout::{Content, Readout};
use crate::figure::{Figure, FigureView};
use crate::graphics::scene::Scene;
use crate::graphics::text::Typesetter;
use crate::plot::label_index::Depth;
use crate::plot::{layout, resolve};

/// Rewrites `figure`, which is `view`'s at the size asked for, and returns its picture.
pub(super) fn fit(
    readout: &Readout,
    figure: &mut Figure,
    view: &FigureView,
    text: &Typesetter<'_>,
    warnings: &Warnings,
) -> Result<Scene> {
    let room = sheet::Room::new(view, &readout.style, [figure.layout.width, figure.layout.height], text);
    let sheet = match &readout.content {
        Content::Kpi(card) => kpi::set(card, &room),
        Content::Table(table) => table::set(table, &room),
    };
    warnings.extend(sheet.losses.iter().map(|loss| Warning::new(WarningKind::Fit, loss.clone())));
    sheet.put_in(figure);
    let (plot, subplots) = resolve::resolve(figure, &view.locale, warnings)?;
    Ok(layout::lay_out_indexed(&plot, &subplots, &view.plotters, text, warnings, Depth::Whole)?.scene)
}
