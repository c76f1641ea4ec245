//! The map of the USA, with Alaska and Hawaii set beneath it.

use super::super::prelude::*;
use super::BORDER_WIDTH;
use crate::atlas::{State, are_foreign_subdivisions};
use crate::figure::{FitBounds, Geo};

/// Refuses `places` that are not those of the USA. A few of Brazil's or Australia's codes are also those of US states.
pub(super) fn check(places: &[Entry], field: &Field) -> Result<()> {
    let names: Vec<&str> = places.iter().filter(|place| !place.is_missing()).map(Entry::label).collect();
    let unknown: Vec<&str> = names.iter().copied().filter(|name| State::find(name).is_none()).collect();
    if 2 * unknown.len() <= names.len() && !are_foreign_subdivisions(&names) {
        return Ok(());
    }
    let message = format!("`{}` holds places that are not US states: {}", field.name(), naming::mention(&unknown));
    let help = "the map has countries, and the states of the USA; for other regions, give their shapes in `geojson`";
    Err(Error::data(message).with_key("country_variable").with_help(help))
}

/// Whether a state is too small to show its colour.
pub(super) fn needs_dot(state: State) -> bool {
    state.code == "DC"
}

pub(super) fn geo(states: &[State], fit_bounds: bool, plot: &Plot<'_>) -> Geo {
    let mut geo = Geo {
        scope: Some("usa".to_owned()),
        resolution: Some(110),
        bgcolor: Some(Color::TRANSPARENT),
        fitbounds: Some(FitBounds::Off),
        showland: Some(true),
        landcolor: Some(plot.style.no_data),
        showlakes: Some(true),
        lakecolor: Some(plot.backdrop()),
        showcountries: Some(false),
        showsubunits: Some(true),
        subunitcolor: Some(plot.backdrop()),
        subunitwidth: Some(2.0 * BORDER_WIDTH),
        ..Geo::default()
    };
    geo.projection.kind = Some("albers usa".to_owned());
    // Only the whole map has the two far states beside the others.
    if fit_bounds && !states.iter().any(|state| matches!(state.code, "AK" | "HI")) {
        (geo.projection.kind, geo.fitbounds) = (Some("albers".to_owned()), Some(FitBounds::Locations));
        let middle = Extent::of(states.iter().map(|state| state.center().lon));
        (geo.resolution, geo.projection.rotation.lon) = (Some(50), Some(middle.low.midpoint(middle.high).round()));
    }
    geo
}
