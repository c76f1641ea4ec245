//! Finds the places that a trace names, and says which it could not find.

use indexmap::IndexSet;

use crate::atlas::{self, Country, Layer, LonLat, Sheet};
use crate::base::error::{Error, Result};
use crate::base::warning::WarningKind;
use crate::figure::{LocationMode, Locations};
use crate::plot::context::{Context, Slot};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Place {
    pub center: LonLat,
    /// Its feature on the map's sheet. Small countries have none.
    pub shape: Option<(Layer, usize)>,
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

/// One warning for all the locations of a trace that have the same trouble.
pub(crate) fn warn_of_places(trouble: &str, names: &IndexSet<String>, trace: usize, context: &Context<'_>) {
    const MOST_LISTED: usize = 10;
    if names.is_empty() {
        return;
    }
    let listed = names.iter().take(MOST_LISTED).map(String::as_str).collect::<Vec<_>>().join(", ");
    let more = names.len().checked_sub(MOST_LISTED + 1).map(|more| format!(" and {} more", more + 1));
    let message = format!("{trouble}: {listed}{}", more.unwrap_or_default());
    context.warn(WarningKind::Data, format!("data[{trace}].locations"), message);
}
