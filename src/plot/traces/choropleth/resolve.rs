//! Choropleths: regions of a map, coloured by value.

use indexmap::IndexSet;

use crate::atlas::{Layer, LonLat};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::warning::WarningKind;
use crate::figure::{self, GeoId};
use crate::graphics::scene::Stroke;
use crate::plot::components::legend::resolve::{Listing, Symbol};
use crate::plot::context::{Context, Slot};
use crate::plot::marks::color_scale::{self, ScaleId, ScaleUse};
use crate::plot::style;
use crate::plot::subplots::geo;
use crate::plot::traces::shared::sector::resolve::{first, given_color};
use crate::plot::traces::{Marks, Trace};

#[derive(Debug)]
pub(crate) struct Choropleth {
    pub map: GeoId,
    pub regions: Vec<Region>,
    pub scale: ScaleId,
    /// Countries that have a value, but no shape on this map.
    shapeless: Vec<(String, LonLat)>,
}

#[derive(Debug)]
pub(crate) struct Region {
    pub layer: Layer,
    /// Its place among the layer's features.
    pub feature: usize,
    pub value: f64,
    pub opacity: f64,
    pub outline: Stroke,
}

pub(crate) fn resolve(given: &figure::Choropleth, slot: Slot, context: &mut Context<'_>) -> Result<Option<Choropleth>> {
    let Some((names, z)) =
        given.at.locations.as_ref().zip(given.z.as_ref()).filter(|(at, z)| !at.is_empty() && !z.is_empty())
    else {
        context.warn(WarningKind::Data, slot.key("z"), "a choropleth needs `locations` and `z`, and is left out");
        return Ok(None);
    };
    let (marker, mut values) = (&given.marker, z.to_numbers());
    values.truncate(names.len());
    let (mut regions, mut shapeless) = (Vec::new(), Vec::new());
    for (row, (place, &value)) in
        geo::resolve::locate(&given.at, values.len(), slot, context)?.into_iter().zip(&values).enumerate()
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
            opacity: first(&marker.opacity, &[row]).copied().unwrap_or(1.0),
            outline,
        });
    }
    drop_covered(&mut regions);
    let (range, key) = ((&given.range).into(), format!("data[{}]", slot.index));
    let scale = color_scale::register(&given.map, &range, ScaleUse::Surface, values.into_iter(), key, context);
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

/// Warns of the countries that have no shape, unless a marker stands in for them.
pub(crate) fn warn_of_shapeless(traces: &[Trace], context: &Context<'_>) {
    /// In degrees.
    const NEAR: f64 = 0.5;
    for trace in traces {
        let Marks::Choropleth(choropleth) = &trace.marks else { continue };
        let marks_it = |other: &Trace, center: LonLat| match &other.marks {
            Marks::ScatterGeo(dots) if dots.map == choropleth.map => dots
                .places
                .iter()
                .flatten()
                .any(|at| (at.lon - center.lon).abs().max((at.lat - center.lat).abs()) < NEAR),
            _ => false,
        };
        let mut seen = IndexSet::new();
        let distinct = choropleth.shapeless.iter().filter(|(name, _)| seen.insert(name));
        let unseen = distinct.filter(|(_, center)| !traces.iter().any(|other| marks_it(other, *center)));
        let names = unseen.map(|(name, _)| name.clone()).collect();
        geo::resolve::warn_of_places(
            "not on the map at this scope and resolution, and left out",
            &names,
            trace.index,
            context,
        );
    }
}

impl Choropleth {
    pub(crate) fn listing(&self, context: &Context<'_>) -> Listing {
        let stops: Vec<(f64, Color)> = context.scales[self.scale].stops.clone();
        Listing::OnRequest(Symbol::Scale { stops, square: true }.into())
    }
}
