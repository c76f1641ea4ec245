//! Finds the places that a trace names, and says which it could not find.

use indexmap::IndexSet;

use crate::atlas::{self, Country, Layer, LonLat, Sheet};
use crate::base::error::{Error, Result};
use crate::base::warning::WarningKind;
use crate::figure::{LocationMode, Locations};
use crate::graphics::scene::Stroke;
use crate::plot::context::{Context, Slot};
use crate::plot::marks::marker::resolve::Markers;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Place {
    pub center: LonLat,
    /// Its feature on the map's sheet. Small countries have none.
    pub shape: Option<(Layer, usize)>,
}

/// What a trace shows on its map.
#[derive(Clone, Copy)]
pub(crate) enum Places<'a> {
    /// They lie under the map's lakes and rivers. The `shapeless` are countries that have a value, but no shape there.
    Regions {
        regions: &'a [Region],
        shapeless: &'a [(String, LonLat)],
    },
    Points {
        places: &'a [Option<LonLat>],
        markers: Option<&'a Markers>,
    },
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

/// One item for each of the first `count` locations. It warns of those that name no place.
pub(crate) fn locate(at: &Locations, count: usize, slot: Slot, context: &Context<'_>) -> Result<Vec<Option<Place>>> {
    let sheet = super::sheet(at.geo.unwrap_or_default(), context)?;
    let mode = at.locationmode.unwrap_or(LocationMode::Iso3);
    if mode == LocationMode::GeoJsonId {
        return Err(Error::unsupported("shapes from GeoJSON are not drawn")
            .with_key(slot.key("locationmode"))
            .with_help("name places on the built-in maps: `ISO-3`, `country names` or `USA-states`"));
    }
    let mut unknown = IndexSet::new();
    let places = at.locations.iter().flat_map(|locations| locations.iter()).take(count).map(|location| {
        let name = location.as_text().filter(|name| !name.trim().is_empty())?;
        let place = find(sheet, mode, &name);
        if place.is_none() {
            unknown.insert(name.into_owned());
        }
        place
    });
    let places = places.collect();
    let kind = if mode == LocationMode::UsaStates { "state of the USA on this map" } else { "country" };
    warn_of_places(&format!("not a known {kind}, and left out"), &unknown, slot.index, context);
    Ok(places)
}

fn find(sheet: &Sheet, mode: LocationMode, name: &str) -> Option<Place> {
    let on_sheet = |layer, id: &str| {
        sheet.find(layer, id).map(|(index, feature)| Place { center: feature.center, shape: Some((layer, index)) })
    };
    let country = match mode {
        LocationMode::UsaStates => return on_sheet(Layer::Subunits, &atlas::us_state(name)?),
        LocationMode::CountryNames => Country::by_name(name).or_else(|| Country::by_code(name))?,
        _ => Country::by_code(name)?,
    };
    on_sheet(Layer::Countries, country.alpha3).or(Some(Place { center: country.center, shape: None }))
}

/// Warns of the countries that have no shape on one map, unless a marker stands in for them. Each of its `traces` comes
/// with its place in the figure.
pub(crate) fn warn_of_shapeless(traces: &[(usize, Places<'_>)], context: &Context<'_>) {
    /// In degrees.
    const NEAR: f64 = 0.5;
    let is_marked = |center: LonLat| {
        let is_near = |at: &LonLat| (at.lon - center.lon).abs().max((at.lat - center.lat).abs()) < NEAR;
        traces.iter().any(|(_, it)| matches!(it, Places::Points { places, .. } if places.iter().flatten().any(is_near)))
    };
    for (index, places) in traces {
        let Places::Regions { shapeless, .. } = places else { continue };
        let mut seen = IndexSet::new();
        let unmarked = shapeless.iter().filter(|(name, center)| seen.insert(name) && !is_marked(*center));
        let names = unmarked.map(|(name, _)| name.clone()).collect();
        warn_of_places("not on the map at this scope and resolution, and left out", &names, *index, context);
    }
}

/// One warning for all the locations of a trace that have the same trouble.
fn warn_of_places(trouble: &str, names: &IndexSet<String>, trace: usize, context: &Context<'_>) {
    const MOST_LISTED: usize = 10;
    if names.is_empty() {
        return;
    }
    let listed = names.iter().take(MOST_LISTED).map(String::as_str).collect::<Vec<_>>().join(", ");
    let more = names.len().checked_sub(MOST_LISTED + 1).map(|more| format!(" and {} more", more + 1));
    let message = format!("{trouble}: {listed}{}", more.unwrap_or_default());
    context.warn(WarningKind::Data, format!("data[{trace}].locations"), message);
}
