//! Tells columns of codes and places from other text. Among them `NA` is Namibia or North America.

use std::collections::BTreeSet;

use super::grid::Column;
use super::{text, type_hints};
use crate::atlas::{Country, State, are_subdivisions, us_state};
use crate::data::query::names_country_codes;

/// More than there are countries.
const MOST_CODES: usize = 400;
/// The cells among which the world's regions are looked for.
const PROBED_CELLS: usize = 1000;
const REGIONS: &str = "europe|europa|eu|emea|asia|asia pacific|asia-pacific|apac|apj|africa|middle east|mena|oceania|\
    anz|latam|latin america|south america|rest of world|international";
const NORTH_AMERICA: &str = "north america|northern america|americas|america|amer";
/// Names for the parts of a country. A "state" may also be a member of a union, or a status.
const PROVINCES: &str = "province provinces provincia provincie prov canton cantone kanton county bundesland uf";
const STATES: &str = "state states st estado territory";
/// Fewer countries may all have the codes of one country's states by chance.
const FEWEST_STATES: usize = 5;

/// The different values, if they are few and short.
pub(super) fn of(column: &Column) -> Option<BTreeSet<&str>> {
    let mut codes = BTreeSet::new();
    for text in column.cells().map(|cell| text::trimmed(cell.text)) {
        if text == "NA" || !(text.is_empty() || text::is_no_value(text)) {
            codes.insert(text);
        }
        if text.len() > "LATAM".len() || codes.len() > MOST_CODES {
            return None;
        }
    }
    Some(codes)
}

/// Whether it names regions of the world, and has no other name for North America.
pub(super) fn lacks_north_america(column: &Column) -> bool {
    let values: BTreeSet<&str> = column.cells().take(PROBED_CELLS).map(|cell| text::trimmed(cell.text)).collect();
    let has_any = |names: &str| names.split('|').any(|name| values.iter().any(|text| text.eq_ignore_ascii_case(name)));
    has_any(REGIONS) && !has_any(NORTH_AMERICA)
}

/// Under a name that doesn't say so, they must not as well be US states or languages.
pub(super) fn are_countries(name: &str, codes: &BTreeSet<&str>) -> bool {
    if codes.is_empty() || codes.iter().any(|code| code.len() != 2) {
        return false;
    }
    let known = codes.iter().filter(|code| Country::by_code(code).is_some()).count();
    if name.to_lowercase().contains("country") {
        return known * 2 >= codes.len();
    }
    let is_upper_case = codes.iter().all(|code| code.bytes().all(|byte| byte.is_ascii_uppercase()));
    is_upper_case && known >= 2 && known * 10 >= codes.len() * 9 && codes.iter().any(|code| us_state(code).is_none())
}

/// Whether a column holds states, provinces or cantons, by its name and its `codes` or else its `first` values.
pub(super) fn are_states(name: &str, codes: Option<&BTreeSet<&str>>, first: &[&str]) -> bool {
    if name.to_lowercase().contains("country") || names_country_codes(name) {
        return false;
    }
    let words = type_hints::words(name);
    let is_named = |names: &str| words.iter().any(|word| names.split(' ').any(|name| name == word));
    let are_american = !first.is_empty() && first.iter().all(|place| State::find(place).is_some());
    let Some(codes) = codes.filter(|codes| !codes.is_empty()) else {
        return are_american && (is_named(STATES) || first.iter().any(|place| Country::by_name(place).is_none()));
    };
    let codes: Vec<&str> = codes.iter().copied().collect();
    if is_named(PROVINCES) {
        return codes.iter().all(|code| code.chars().all(char::is_alphabetic));
    }
    let is_telling = codes.len() >= FEWEST_STATES || codes.iter().any(|code| Country::by_code(code).is_none());
    (are_american || are_subdivisions(&codes)) && (is_named(STATES) || is_telling)
}
