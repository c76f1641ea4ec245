//! Tells columns of codes and places from other text. Among them `NA` is Namibia or North America.

use std::collections::BTreeSet;

use super::grid::Column;
use super::text;
use crate::atlas::{Country, us_state};

/// More than there are countries.
const MOST_CODES: usize = 400;
/// The cells among which the world's regions are looked for.
const PROBED_CELLS: usize = 1000;
const REGIONS: &str = "europe|europa|eu|emea|asia|asia pacific|asia-pacific|apac|apj|africa|middle east|mena|oceania|\
    anz|latam|latin america|south america|rest of world|international";
const NORTH_AMERICA: &str = "north america|northern america|americas|america|amer";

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
