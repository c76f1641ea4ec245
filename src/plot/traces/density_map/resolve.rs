//! The points of a density map, with their values and radii.

use std::rc::Rc;

use crate::base::warning::WarningKind;
use crate::figure::{self, Data, OnMap, PerPoint};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::{ScaleId, ScaleUse};
use crate::plot::subplots::tile_map::resolve::Points;

const DEFAULT_RADIUS: f64 = 30.0;

#[derive(Debug)]
pub(crate) struct DensityMap {
    pub on: OnMap,
    pub points: Rc<Points>,
    /// Empty if all points weigh the same.
    pub values: Vec<f64>,
    /// In pixels.
    pub radii: PerPoint<f64>,
    pub scale: ScaleId,
    /// The trace's path, for a warning.
    pub key: String,
}

pub(super) fn resolve(given: &figure::DensityMap, slot: Slot, context: &mut DataContext<'_>) -> Option<DensityMap> {
    let points =
        context.once(slot, |context| Rc::new(Points::new(given.lon.as_ref(), given.lat.as_ref(), slot, context)));
    if points.places.is_empty() {
        context.warn(WarningKind::Data, slot.key("lon"), "the trace needs `lon` and `lat`, and is left out");
        return None;
    }
    let mut values = given.z.as_ref().map(Data::to_numbers).unwrap_or_default();
    values.truncate(points.places.len());
    let (range, key) = ((&given.range).into(), format!("data[{}]", slot.index));
    let spanned = if values.is_empty() { &[0.0, 1.0] } else { &values[..] }.iter().copied();
    let scale = context.scales.register(&given.map, &range, ScaleUse::Surface, spanned, key.clone(), context.base);
    let radii = given.radius.clone().unwrap_or(PerPoint::One(DEFAULT_RADIUS));
    Some(DensityMap { on: given.at.clone(), points, values, radii, scale, key })
}
