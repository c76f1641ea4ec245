//! The table of countries: every ISO 3166-1 code, and Kosovo.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::{Bounds, LonLat, Resolution, names};

/// A shape narrower than this share of the map is under two pixels at the default size, and is lost in its outline.
const SMALLEST_VISIBLE_SHARE: f64 = 1.0 / 400.0;

/// Codes in everyday use that ISO 3166 lacks: the European Union's for two countries, and others for Kosovo.
const OTHER_CODES: [(&str, &str); 4] = [("UK", "GBR"), ("EL", "GRC"), ("XKK", "XKX"), ("KOS", "XKX")];

static COUNTRIES: LazyLock<Vec<Country>> =
    LazyLock::new(|| include_str!("../../assets/maps/countries.tsv").lines().skip(1).filter_map(parse).collect());

static BY_CODE: LazyLock<HashMap<&str, &Country>> =
    LazyLock::new(|| COUNTRIES.iter().flat_map(|it| [(it.alpha2, it), (it.alpha3, it)]).collect());

static BY_NAME: LazyLock<HashMap<String, &Country>> = LazyLock::new(|| {
    let keyed = |country: &'static Country| country.names.split('|').map(move |name| (names::key(name), country));
    COUNTRIES.iter().flat_map(keyed).collect()
});

#[derive(Debug, PartialEq)]
pub(crate) struct Country {
    pub alpha2: &'static str,
    /// Also the id of its shape on the maps.
    pub alpha3: &'static str,
    /// The middle of its largest part.
    pub center: LonLat,
    /// Its main parts: France with Corsica, but without French Guiana.
    pub bounds: Bounds,
    /// The side in degrees of a square as large as its largest part, on the coarse and the fine map.
    sides: [f64; 2],
    /// The English name, then its aliases, with `|` between.
    names: &'static str,
}

impl Country {
    /// In order of alpha-3 code.
    #[cfg(test)]
    pub(crate) fn all() -> &'static [Self] {
        &COUNTRIES
    }

    /// By alpha-2 or alpha-3 code, in any letter case.
    pub(crate) fn by_code(code: &str) -> Option<&'static Self> {
        let code = code.trim().to_ascii_uppercase();
        let other = OTHER_CODES.iter().find(|(other, _)| *other == code);
        BY_CODE.get(other.map_or(code.as_str(), |(_, alpha3)| alpha3)).copied()
    }

    /// By English name, short or formal, whatever its case, accents, punctuation and word order.
    pub(crate) fn by_name(name: &str) -> Option<&'static Self> {
        let key = names::key(name);
        BY_NAME.get(&key).or_else(|| BY_NAME.get(&names::informal(&key))).copied()
    }

    /// The tightest window around the main parts of `countries`, across the 180th meridian if that is tighter.
    pub(crate) fn window<'a>(countries: impl IntoIterator<Item = &'a Self>) -> Option<Bounds> {
        Bounds::around(countries.into_iter().map(|country| country.bounds))
    }

    pub(crate) fn name(&self) -> &'static str {
        self.names.split('|').next().unwrap_or_default()
    }

    /// Whether it has a shape that can be made out on a map `map_width` degrees wide. If not, it needs a dot.
    pub(crate) fn is_visible(&self, resolution: Resolution, map_width: f64) -> bool {
        self.sides[resolution as usize] > map_width * SMALLEST_VISIBLE_SHARE
    }
}

fn parse(row: &'static str) -> Option<Country> {
    let mut cells = row.split('\t');
    let (alpha2, alpha3, names) = (cells.next()?, cells.next()?, cells.next_back()?);
    let mut number = || cells.next()?.parse::<f64>().ok();
    let center = LonLat::new(number()?, number()?);
    let bounds = Bounds { west: number()?, east: number()?, south: number()?, north: number()? };
    Some(Country { alpha2, alpha3, center, bounds, sides: [number()?, number()?], names })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn country(code: &str) -> &'static Country {
        Country::by_code(code).unwrap()
    }

    #[test]
    fn holds_the_249_iso_codes_and_kosovo() {
        assert_eq!(Country::all().len(), 250);
    }

    #[test]
    fn finds_codes_as_people_write_them() {
        let names = ["NA", "XK", "de", "UK", "el", " fra ", "XKX"].map(|code| country(code).name());
        assert_eq!(names, ["Namibia", "Kosovo", "Germany", "United Kingdom", "Greece", "France", "Kosovo"]);
        assert_eq!(Country::by_code("ZZ"), None);
        assert_eq!(Country::by_code(""), None);
    }

    #[test]
    fn every_name_leads_to_its_own_country() {
        for country in Country::all() {
            for name in country.names.split('|') {
                assert_eq!(Country::by_name(name), Some(country), "{name}");
            }
        }
    }

    #[test]
    fn finds_names_as_statistical_offices_write_them() {
        for (name, code) in [
            ("Congo, Dem. Rep.", "COD"),
            ("Congo, Rep.", "COG"),
            ("Korea, Rep.", "KOR"),
            ("Korea, Dem. People's Rep.", "PRK"),
            ("Korea, North", "PRK"),
            ("Yemen, Rep.", "YEM"),
            ("Egypt, Arab Rep.", "EGY"),
            ("Iran (Islamic Republic of)", "IRN"),
            ("cote d’ivoire", "CIV"),
            ("St. Kitts & Nevis", "KNA"),
            ("Bahamas, The", "BHS"),
            ("U.S.A.", "USA"),
            ("United Republic of Tanzania", "TZA"),
        ] {
            assert_eq!(Country::by_name(name).map(|country| country.alpha3), Some(code), "{name}");
        }
        assert_eq!(Country::by_name("Atlantis"), None);
        assert_eq!(Country::by_name("Republic"), None);
    }

    #[test]
    fn small_countries_show_only_when_zoomed_in() {
        assert!(country("DE").is_visible(Resolution::Coarse, 360.0));
        assert!(!country("SG").is_visible(Resolution::Coarse, 5.0));
        assert!(!country("SG").is_visible(Resolution::Fine, 360.0));
        assert!(country("SG").is_visible(Resolution::Fine, 20.0));
        assert!(!country("GI").is_visible(Resolution::Fine, 1.0));
    }

    #[test]
    fn the_pacific_is_framed_across_the_180th_meridian() {
        let window = Country::window(["FJ", "NZ", "WS", "TO"].map(country)).unwrap();
        assert!((165.0..167.0).contains(&window.west) && (188.0..189.0).contains(&window.east), "{window:?}");
    }

    #[test]
    fn far_off_territories_do_not_widen_the_window() {
        let window = Country::window(["FR", "NL"].map(country)).unwrap();
        assert!(window.west > -6.0 && window.east > 9.0 && window.south > 41.0, "{window:?}");
    }
}
