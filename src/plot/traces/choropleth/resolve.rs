//! Choropleths: regions of a map, coloured by value.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::atlas::LonLat;
use crate::atlas::geojson::Collection;
use crate::base::error::Result;
use crate::base::warning::WarningKind;
use crate::figure::{self, GeoId};
use crate::graphics::scene::Stroke;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::{ScaleId, ScaleUse};
use crate::plot::marks::selection::Selection;
use crate::plot::style;
use crate::plot::subplots::geo;
use crate::plot::subplots::geo::resolve::{Outline, Region};
use crate::plot::trace::Trace;
use crate::plot::traces::shared::sector::resolve::{first, given_color};

#[derive(Debug)]
pub(crate) struct Choropleth {
    pub map: GeoId,
    pub regions: Vec<Region>,
    pub scale: ScaleId,
    /// Even if later traces cover them all.
    pub(super) has_regions: bool,
    pub(super) own_shapes: Option<Arc<Collection>>,
    /// Places that have a value, but no shape on this map.
    pub(super) shapeless: Vec<(String, LonLat)>,
}

pub(crate) fn resolve(
    given: &figure::Choropleth,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<Option<Choropleth>> {
    let Some((names, z)) =
        given.at.locations.as_ref().zip(given.z.as_ref()).filter(|(at, z)| !at.is_empty() && !z.is_empty())
    else {
        context.warn(WarningKind::Data, slot.key("z"), "a choropleth needs `locations` and `z`, and is left out");
        return Ok(None);
    };
    let (marker, mut values) = (&given.marker, z.to_numbers());
    values.truncate(names.len());
    let selection = Selection::new(&given.selection);
    let (mut regions, mut shapeless) = (Vec::new(), Vec::new());
    let places = context.once(slot, |context| geo::resolve::locate(&given.at, values.len(), slot, context))?;
    for (row, (place, &value)) in places.iter().zip(&values).enumerate() {
        let Some(place) = place.as_ref().filter(|_| value.is_finite()) else { continue };
        let Some(shape) = place.shape.clone() else {
            shapeless.push((names.get(row).as_text().unwrap_or_default().into_owned(), place.center));
            continue;
        };
        let color = given_color(&marker.line.color, &[row]).unwrap_or(style::DEFAULT_INK);
        let outline = Stroke::new(color, first(&marker.line.width, &[row]).copied().unwrap_or(1.0));
        regions.push(Region {
            shape,
            value,
            opacity: selection.opacity(row, first(&marker.opacity, &[row]).copied().unwrap_or(1.0)),
            outline,
        });
    }
    let (has_regions, own_shapes) = (!regions.is_empty(), geo::resolve::own_shapes(&given.at, slot)?);
    let (range, key) = ((&given.range).into(), format!("data[{}]", slot.index));
    let scale = context.scales.register(&given.map, &range, ScaleUse::Surface, values.into_iter(), key, context.base);
    Ok(Some(Choropleth { map: given.at.geo.unwrap_or_default(), regions, scale, has_regions, own_shapes, shapeless }))
}

/// Of many rows for one region only the last few can show, and each costs a whole outline. Of the rows of one trace for a
/// feature of its GeoJSON, Plotly draws only the last.
pub(super) fn drop_covered(traces: &mut [Trace<Choropleth>]) {
    const MOST_LAYERS: usize = 16;
    let mut layers = HashMap::new();
    for Trace { marks, .. } in traces.iter_mut().rev().filter(|trace| trace.is_drawn()) {
        let mut own = HashSet::new();
        marks.regions.reverse();
        marks.regions.retain(|region| match &region.shape {
            Outline::Own(_, features) => own.insert(features[0]),
            Outline::Atlas(layer, feature) => {
                let count = layers.entry((marks.map.0, *layer, *feature)).or_insert(0);
                *count += 1;
                *count <= MOST_LAYERS
            }
        });
        marks.regions.reverse();
    }
}
