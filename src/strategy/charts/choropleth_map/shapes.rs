//! A user's own regions: which property of the GeoJSON names them, and which of them a table's names mean.

use std::collections::{HashMap, HashSet};

use super::super::prelude::*;
use crate::atlas::geojson::{Collection, Feature as Shape};
use crate::atlas::{self, Bounds, LonLat};
use crate::base::error::{nearest, quoted, suggest};
use crate::base::sort::Sort;
use crate::figure::GeoJson;

const PROPERTY_KEY: &str = "geojson_property";
/// A GeoJSON may have hundreds of statistics as properties, and the names come early.
const MOST_TRIED: usize = 200;

/// The features that have one name.
#[derive(Debug)]
pub(super) struct OwnRegion<'a> {
    /// Empty for those that have none.
    pub name: String,
    shapes: Vec<&'a Shape>,
}

impl OwnRegion<'_> {
    pub(super) fn parts(&self) -> impl Iterator<Item = Bounds> {
        self.shapes.iter().flat_map(|shape| shape.bounds())
    }

    pub(super) fn corners(&self) -> impl Iterator<Item = LonLat> {
        self.shapes.iter().flat_map(|shape| &shape.polygons).flat_map(|polygon| &polygon[0]).copied()
    }

    pub(super) fn center(&self) -> LonLat {
        self.shapes.first().and_then(|shape| shape.center()).unwrap_or_default()
    }
}

/// The regions of a GeoJSON, by one of its properties.
#[derive(Debug)]
pub(super) struct OwnRegions<'a> {
    pub all: Vec<OwnRegion<'a>>,
    path: String,
    by_name: HashMap<String, usize>,
    /// `None` for a key that several regions share.
    by_key: HashMap<String, Option<usize>>,
}

/// Refuses shapes that no table could be drawn on.
pub(super) fn check(shapes: &Collection, property: Option<&str>) -> Result<()> {
    if shapes.features.iter().all(|feature| feature.polygons.is_empty()) {
        let help = "a choropleth colours areas: features whose geometry is a `Polygon` or a `MultiPolygon`";
        return Err(Error::invalid("the GeoJSON has no polygons").with_key("geojson").with_help(help));
    }
    match property {
        Some(property) => path_of(property, shapes).map(drop),
        None if shapes.paths().is_empty() => Err(Error::invalid("the GeoJSON's features have no names")
            .with_key("geojson")
            .with_help("give each an `id`, or a property such as `name`")),
        None => Ok(()),
    }
}

fn path_of(property: &str, shapes: &Collection) -> Result<String> {
    let is_used = |path: &String| shapes.features.iter().any(|feature| feature.name(path).is_some());
    [format!("properties.{property}"), property.to_owned()].into_iter().find(is_used).ok_or_else(|| {
        let help = suggest(property, "Properties", shapes.paths().iter().map(|path| short(path)));
        let message = format!("no feature of the GeoJSON has the property {}", quoted(property));
        Error::invalid(message).with_key(PROPERTY_KEY).with_help(help)
    })
}

fn short(path: &str) -> &str {
    path.strip_prefix("properties.").unwrap_or(path)
}

/// What the spellings of a name share. A code keeps its order, and a number loses the zeros before it.
fn key(name: &str) -> String {
    let name = name.trim();
    if name.bytes().all(|byte| byte.is_ascii_digit()) {
        return format!("0{}", name.trim_start_matches('0'));
    }
    let words = Some(name).filter(|name| name.len() > 3 && !name.contains(char::is_numeric)).map(atlas::name_key);
    words.filter(|words| !words.is_empty()).unwrap_or_else(|| name.to_lowercase())
}

impl<'a> OwnRegions<'a> {
    /// With no `property`, it takes the one that has the most of `names`, which are the values of `field`.
    pub(super) fn new(
        shapes: &'a Collection,
        property: Option<&str>,
        field: &Field,
        names: &[&str],
        plot: &Plot<'_>,
    ) -> Result<Self> {
        if let Some(property) = property {
            return Ok(Self::by(shapes, path_of(property, shapes)?));
        }
        let keys: HashSet<String> = names.iter().map(|name| key(name)).collect();
        let found = |path: &String| -> Vec<Option<String>> {
            let known = |feature: &Shape| Some(key(&feature.name(path)?)).filter(|key| keys.contains(key));
            shapes.features.iter().map(known).collect()
        };
        let mut tried = Vec::new();
        for path in shapes.paths().into_iter().take(MOST_TRIED) {
            crate::base::cancel::check();
            let count = found(&path).into_iter().flatten().collect::<HashSet<_>>().len();
            tried.push(((count, short(&path).eq_ignore_ascii_case(field.name())), path));
        }
        tried.sort_with_key(|(rank, _)| std::cmp::Reverse(*rank));
        let Some(((rank, path), others)) = tried.split_first() else { return Ok(Self::by(shapes, "id".to_owned())) };
        let is_rival = |(other_rank, other): &&(_, String)| other_rank == rank && found(other) != found(path);
        if let Some((_, rival)) = others.iter().find(is_rival) {
            let (used, rival) = (quoted(short(path)), quoted(short(rival)));
            let message = format!("{used} is used, but {rival} fits as many names and means other regions; choose one");
            plot.warn_at(PROPERTY_KEY, message);
        }
        Ok(Self::by(shapes, path.clone()))
    }

    fn by(shapes: &'a Collection, path: String) -> Self {
        let (mut all, mut by_name, mut by_key) = (Vec::new(), HashMap::new(), HashMap::new());
        for shape in shapes.features.iter().filter(|feature| !feature.polygons.is_empty()) {
            let name = shape.name(&path).unwrap_or_default();
            let place = *by_name.entry(name.clone()).or_insert(all.len());
            if place == all.len() {
                if !name.is_empty() {
                    by_key.entry(key(&name)).and_modify(|shared| *shared = None).or_insert(Some(place));
                }
                all.push(OwnRegion { name, shapes: Vec::new() });
            }
            all[place].shapes.push(shape);
        }
        Self { all, path, by_name, by_key }
    }

    /// The region of exactly this name, or else the only one whose name is spelled alike.
    pub(super) fn find(&self, name: &str) -> Option<&OwnRegion<'a>> {
        let place = self.by_name.get(name).copied().or_else(|| *self.by_key.get(&key(name))?);
        place.map(|place| &self.all[place])
    }

    pub(super) fn warn_of_unknown(&self, unknown: &[String], is_all: bool, plot: &Plot<'_>) {
        const MOST_LISTED: usize = 50;
        let known = || self.all.iter().map(|region| region.name.as_str()).filter(|name| !name.is_empty());
        let with_guess = |name: &String| match nearest(name, known()).filter(|_| !name.contains(char::is_numeric)) {
            Some(guess) => format!("{} (did you mean {}?)", quoted(name), quoted(guess)),
            None => quoted(name),
        };
        let mut message = format!("no region of the GeoJSON has these as its {}", quoted(short(&self.path)));
        message += ", so they are left out: ";
        message += &unknown.iter().take(MOST_LISTED).map(with_guess).collect::<Vec<_>>().join(", ");
        if unknown.len() > MOST_LISTED {
            message += &format!(" and {} more", unknown.len() - MOST_LISTED);
        }
        if is_all {
            message += &format!(". It has {}", naming::mention(&known().collect::<Vec<_>>()));
        }
        plot.warn_at("country_variable", message);
    }
}

/// Only these regions, each as one feature whose `id` is its name.
pub(super) fn geojson<'a>(regions: impl Iterator<Item = (&'a str, &'a OwnRegion<'a>)>) -> GeoJson {
    let feature = |(name, region): (&str, &OwnRegion<'_>)| {
        Shape::named(name, region.shapes.iter().flat_map(|shape| shape.polygons.clone()).collect())
    };
    GeoJson::new(Collection { features: regions.map(feature).collect() })
}

#[cfg(test)]
mod tests {
    use super::key;

    #[test]
    fn spellings_share_a_key_and_other_codes_do_not() {
        for (one, other) in [
            ("01001", "1001"),
            ("São Paulo", "SAO PAULO "),
            ("St. Gallen", "Saint Gallen"),
            ("n1", "N1"),
            ("Côte", "Co\u{302}te"),
            ("Łódź", "Lodz"),
        ] {
            assert_eq!(key(one), key(other));
        }
        for (one, other) in [("1-2", "2-1"), ("10", "1"), ("IS", "Islands"), ("OF", "AND")] {
            assert_ne!(key(one), key(other));
        }
    }
}
