//! Points, lines and areas on a carpet.

use std::rc::Rc;
use std::sync::Arc;

use crate::base::error::Result;
use crate::base::warning::WarningKind;
use crate::figure::{self, Data, Datum};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::text_template::Variable;
use crate::plot::traces::carpet::resolve::Ground;
use crate::plot::traces::scatter::resolve::{Scatter, on_plane};

#[derive(Debug)]
pub(crate) struct ScatterCarpet(pub Scatter);

pub(super) fn resolve(
    given: &figure::ScatterCarpet,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<Option<ScatterCarpet>> {
    let Some((a, b)) = given.a.as_ref().zip(given.b.as_ref()) else { return Ok(None) };
    let count @ 1.. = a.len().min(b.len()) else { return Ok(None) };
    let Some(ground) = Ground::under(given.carpet.as_deref(), slot, context)? else { return Ok(None) };
    let (coordinates, is_within) = context.once(slot, |context| locate([a, b], &ground, slot, context));
    let own =
        if let Some(figure::Trace::ScatterCarpet(own)) = context.given.data.get(slot.index) { own } else { given };
    let mut style = figure::Scatter {
        common: given.common.clone(),
        at: given.at.clone(),
        labels: given.labels.clone(),
        selection: given.selection.clone(),
        line: given.line.clone(),
        marker: given.marker.clone(),
        mode: given.mode,
        textposition: given.textposition.clone(),
        connectgaps: given.connectgaps,
        fill: given.fill,
        fillcolor: given.fillcolor,
        ..figure::Scatter::default()
    };
    let mut scatter = on_plane::resolve(&mut style, (&own.line, &own.marker), coordinates, count, slot, context);
    scatter.confine(ground.surface.outline(), &is_within);
    scatter.label(&style, slot, context, &|name, row, _| {
        let value = [("a", a), ("b", b)].into_iter().find(|(key, _)| *key == name)?.1.get(row).into_owned();
        let text = value.as_text()?.into_owned();
        Some(Variable::labelled(value, text))
    });
    let has_marks = scatter.markers.is_some() || given.mode.is_some_and(|mode| mode.text);
    let outside = is_within.iter().zip(&*scatter.x).filter(|(is_within, x)| !**is_within && x.is_finite()).count();
    if outside > 0 && has_marks && !slot.legend_only {
        let message = format!("points that lie off the carpet have no marker or label ({outside} of {count})");
        context.warn(WarningKind::Data, slot.key("a"), message);
    }
    Ok(Some(ScatterCarpet(scatter)))
}

/// The coordinates of the points, and whether each lies on the carpet.
fn locate(
    data: [&Data; 2],
    ground: &Ground<'_>,
    slot: Slot,
    context: &DataContext<'_>,
) -> ([Arc<[f64]>; 2], Rc<[bool]>) {
    let [a, b] = [0, 1].map(|side| {
        let values = ground.parameter(side, context).coordinates(data[side]);
        let is_lost = |(value, datum): &(&f64, std::borrow::Cow<'_, Datum>)| value.is_nan() && **datum != Datum::Null;
        if let lost @ 1.. = values.iter().zip(data[side].iter()).filter(is_lost).count() {
            let message = format!("values that the carpet's axis can't read are left out ({lost} of {})", values.len());
            context.warn(WarningKind::Data, slot.key(["a", "b"][side]), message);
        }
        values
    });
    let places: Vec<_> = a.into_iter().zip(b).map(|(a, b)| ground.surface.place([a, b])).collect();
    let points: Vec<_> = places.iter().map(|place| ground.surface.point(*place)).collect();
    let coordinates = [points.iter().map(|it| it.x).collect(), points.iter().map(|it| it.y).collect()];
    (coordinates, places.iter().map(|place| ground.surface.holds(*place)).collect())
}
