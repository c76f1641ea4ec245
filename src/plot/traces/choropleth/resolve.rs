//! Choropleths: regions of a map, coloured by value.

use crate::atlas::LonLat;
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
use crate::plot::subplots::geo::resolve::Region;
use crate::plot::traces::shared::sector::resolve::{first, given_color};

#[derive(Debug)]
pub(crate) struct Choropleth {
    pub map: GeoId,
    pub regions: Vec<Region>,
    pub scale: ScaleId,
    /// Countries that have a value, but no shape on this map.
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
    for (row, (place, &value)) in context
        .once(slot, |context| geo::resolve::locate(&given.at, values.len(), slot, context))?
        .into_iter()
        .zip(&values)
        .enumerate()
    {
        let Some(place) = place.filter(|_| value.is_finite()) else { continue };
        let Some((layer, feature)) = place.shape else {
            shapeless.push((names.get(row).as_text().unwrap_or_default().into_owned(), place.center));
            continue;
        };
        let color = given_color(&marker.line.color, &[row]).unwrap_or(style::DEFAULT_INK);
        let outline = Stroke::new(color, first(&marker.line.width, &[row]).copied().unwrap_or(1.0));
        regions.push(Region {
            layer,
            feature,
            value,
            opacity: selection.opacity(row, first(&marker.opacity, &[row]).copied().unwrap_or(1.0)),
            outline,
        });
    }
    drop_covered(&mut regions);
    let (range, key) = ((&given.range).into(), format!("data[{}]", slot.index));
    let scale = context.scales.register(&given.map, &range, ScaleUse::Surface, values.into_iter(), key, context.base);
    Ok(Some(Choropleth { map: given.at.geo.unwrap_or_default(), regions, scale, shapeless }))
}

/// Of many rows for one region only the last few can show, and each costs a whole outline.
fn drop_covered(regions: &mut Vec<Region>) {
    const MOST_LAYERS: usize = 16;
    let mut left = vec![0_usize; regions.iter().map(|region| region.feature + 1).max().unwrap_or(0)];
    regions.iter().for_each(|region| left[region.feature] += 1);
    regions.retain(|region| {
        left[region.feature] -= 1;
        left[region.feature] < MOST_LAYERS
    });
}
