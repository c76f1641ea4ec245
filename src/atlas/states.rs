//! The states of the USA, by postal code and name.

use super::{Layer, LonLat, Resolution, Scope, Sheet};

const STATES: &str = "\
    AK Alaska, AL Alabama, AR Arkansas, AZ Arizona, CA California, CO Colorado, CT Connecticut, \
    DC District of Columbia, DE Delaware, FL Florida, GA Georgia, HI Hawaii, IA Iowa, ID Idaho, IL Illinois, \
    IN Indiana, KS Kansas, KY Kentucky, LA Louisiana, MA Massachusetts, MD Maryland, ME Maine, MI Michigan, \
    MN Minnesota, MO Missouri, MS Mississippi, MT Montana, NC North Carolina, ND North Dakota, NE Nebraska, \
    NH New Hampshire, NJ New Jersey, NM New Mexico, NV Nevada, NY New York, OH Ohio, OK Oklahoma, OR Oregon, \
    PA Pennsylvania, RI Rhode Island, SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, \
    VA Virginia, VT Vermont, WA Washington, WI Wisconsin, WV West Virginia, WY Wyoming";

/// One of the fifty states, or the District of Columbia.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct State {
    pub code: &'static str,
    pub name: &'static str,
}

impl State {
    /// The one with this postal code, ISO 3166-2 code (`US-TX`) or name, in any letter case.
    pub(crate) fn find(place: &str) -> Option<Self> {
        let place = place.to_lowercase().replace(['.', ','], "").split_whitespace().collect::<Vec<_>>().join(" ");
        let place = if place == "washington dc" { "dc" } else { place.strip_prefix("us-").unwrap_or(&place) };
        Self::exactly(place)
    }

    fn exactly(place: &str) -> Option<Self> {
        let mut states = STATES.split(", ").filter_map(|state| state.split_once(' '));
        let (code, name) =
            states.find(|(code, name)| code.eq_ignore_ascii_case(place) || name.eq_ignore_ascii_case(place))?;
        Some(Self { code, name })
    }

    fn id(self) -> String {
        format!("USA-{}", self.code)
    }

    /// The middle of its largest part.
    pub(crate) fn center(self) -> LonLat {
        let found = Sheet::get(Scope::Usa, Resolution::Fine).find(Layer::Subunits, &self.id());
        found.map(|(_, shape)| shape.center).unwrap_or_default()
    }
}

/// The id on the maps (`USA-TX`) of the state with this postal code or name, in any letter case.
pub(crate) fn us_state(place: &str) -> Option<String> {
    State::exactly(place.trim()).map(State::id)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_state_has_a_shape() {
        let sheet = Sheet::get(Scope::Usa, Resolution::Coarse);
        let ids: Vec<String> = STATES.split(", ").filter_map(|state| us_state(&state[3..])).collect();
        assert_eq!(ids.len(), 51);
        assert!(ids.iter().all(|id| sheet.find(Layer::Subunits, id).is_some()));
        assert_eq!(us_state("tx").as_deref(), Some("USA-TX"));
    }
}
