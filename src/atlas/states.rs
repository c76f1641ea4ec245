//! The states of the USA, by postal code and name.

const STATES: &str = "\
    AK Alaska, AL Alabama, AR Arkansas, AZ Arizona, CA California, CO Colorado, CT Connecticut, \
    DC District of Columbia, DE Delaware, FL Florida, GA Georgia, HI Hawaii, IA Iowa, ID Idaho, IL Illinois, \
    IN Indiana, KS Kansas, KY Kentucky, LA Louisiana, MA Massachusetts, MD Maryland, ME Maine, MI Michigan, \
    MN Minnesota, MO Missouri, MS Mississippi, MT Montana, NC North Carolina, ND North Dakota, NE Nebraska, \
    NH New Hampshire, NJ New Jersey, NM New Mexico, NV Nevada, NY New York, OH Ohio, OK Oklahoma, OR Oregon, \
    PA Pennsylvania, RI Rhode Island, SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, \
    VA Virginia, VT Vermont, WA Washington, WI Wisconsin, WV West Virginia, WY Wyoming";

/// The id on the maps (`USA-TX`) of the state with this postal code or name, in any letter case.
pub(crate) fn us_state(place: &str) -> Option<String> {
    let place = place.trim();
    let mut states = STATES.split(", ").filter_map(|state| state.split_once(' '));
    let (code, _) = states.find(|(code, name)| code.eq_ignore_ascii_case(place) || name.eq_ignore_ascii_case(place))?;
    Some(format!("USA-{code}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::atlas::{Layer, Resolution, Scope, Sheet};

    #[test]
    fn every_state_has_a_shape() {
        let sheet = Sheet::get(Scope::Usa, Resolution::Coarse);
        let ids: Vec<String> = STATES.split(", ").filter_map(|state| us_state(&state[3..])).collect();
        assert_eq!(ids.len(), 51);
        assert!(ids.iter().all(|id| sheet.find(Layer::Subunits, id).is_some()));
        assert_eq!(us_state("tx").as_deref(), Some("USA-TX"));
    }
}
