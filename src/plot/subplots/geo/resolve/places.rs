//! Finds the places that a trace names, and says which it could not find.

use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexSet;

use crate::atlas::geojson::Collection;
use crate::atlas::{self, Country, Layer, LonLat, Sheet};
use crate::base::error::{Error, Result, quoted, suggest};
use crate::base::warning::WarningKind;
use crate::figure::{LocationMode, Locations};
use crate::graphics::scene::Stroke;
use crate::plot::context::{Context, Slot};
use crate::plot::marks::marker::resolve::Markers;
use crate::plot::subplots::geo::GeoMarks;

#[derive(Debug, Clone)]
pub(crate) struct Place {
    pub center: LonLat,
    /// Small countries have none, nor has a feature that is only a point or a line.
    pub shape: Option<Outline>,
}

/// Where the polygons of a place are.
#[derive(Debug, Clone)]
pub(crate) enum Outline {
    /// A feature of the map's sheet, by its place in a layer.
    Atlas(Layer, usize),
    /// The features of a trace's own GeoJSON that have one name.
    Own(Arc<Collection>, Rc<[usize]>),
}

impl Outline {
    pub(crate) fn polygons<'a>(&'a self, sheet: &'a Sheet) -> Vec<&'a [Vec<LonLat>]> {
        match self {
            Self::Atlas(layer, index) => sheet.features(*layer)[*index].parts.iter().map(Vec::as_slice).collect(),
            Self::Own(shapes, indices) => {
                indices.iter().flat_map(|&index| &shapes.features[index].polygons).map(Vec::as_slice).collect()
            }
        }
    }
}

/// What a trace shows on its map.
#[derive(Clone, Copy)]
pub(crate) enum Places<'a> {
    /// They lie under the map's lakes and rivers. The `shapeless` are places that have a value, but no shape there.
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
    pub shape: Outline,
    pub value: f64,
    pub opacity: f64,
    pub outline: Stroke,
}

/// The trace's GeoJSON, if its locations name features of that.
pub(crate) fn own_shapes(at: &Locations, slot: Slot) -> Result<Option<Arc<Collection>>> {
    if at.mode() != LocationMode::GeoJsonId || at.locations.as_ref().is_none_or(|names| names.is_empty()) {
        return Ok(None);
    }
    let geojson = at.geojson.as_ref().ok_or_else(|| {
        Error::invalid("`geojson-id` names features of the trace's `geojson`, but it has none")
            .with_key(slot.key("locationmode"))
            .with_help("give `geojson`, or name places on the built-in maps: `ISO-3`, `country names` or `USA-states`")
    })?;
    geojson.shapes().map(|shapes| Some(shapes.clone())).map_err(|error| error.below(&slot.key("geojson")))
}

/// One item for each of the first `count` locations. It warns of those that name no place.
pub(crate) fn locate(at: &Locations, count: usize, slot: Slot, context: &Context<'_>) -> Result<Rc<[Option<Place>]>> {
    let Some(shapes) = own_shapes(at, slot)? else {
        let (sheet, mode) = (super::sheet(at.geo.unwrap_or_default(), context)?, at.mode());
        let (places, unknown) = find_all(at, count, |name| find(sheet, mode, name));
        let kind = if mode == LocationMode::UsaStates { "state of the USA on this map" } else { "country" };
        warn_of_places(&format!("not a known {kind}, and left out"), &unknown, slot.index, context);
        return Ok(places);
    };
    let path = at.featureidkey.as_deref().filter(|path| !path.is_empty()).unwrap_or("id");
    let (index, mut found) = (shapes.index(path), HashMap::new());
    let (places, unknown) = find_all(at, count, |name| {
        let (name, features) = index.get_key_value(name)?;
        found.entry(name).or_insert_with(|| own_place(&shapes, features)).clone()
    });
    warn_of_places(&format!("not the `{path}` of a shape in `geojson`, and left out"), &unknown, slot.index, context);
    if let Some(name) = unknown.first().filter(|_| found.is_empty()) {
        let message = other_path(&shapes, path, name);
        context.warn(WarningKind::Data, slot.key("featureidkey"), message);
    }
    Ok(places)
}

/// The places of the first `count` locations, and the names that have none.
fn find_all(
    at: &Locations,
    count: usize,
    mut find: impl FnMut(&str) -> Option<Place>,
) -> (Rc<[Option<Place>]>, IndexSet<String>) {
    let mut unknown = IndexSet::new();
    let places = at.locations.iter().flat_map(|locations| locations.iter()).take(count).map(|location| {
        let name = location.as_text().filter(|name| !name.trim().is_empty())?;
        let place = find(&name);
        if place.is_none() {
            unknown.insert(name.into_owned());
        }
        place
    });
    (places.collect(), unknown)
}

fn own_place(shapes: &Arc<Collection>, indices: &[usize]) -> Option<Place> {
    let mut features = indices.iter().map(|&index| &shapes.features[index]);
    let has_area = features.clone().any(|feature| !feature.polygons.is_empty());
    let center = features.find_map(|feature| feature.center())?;
    Some(Place { center, shape: has_area.then(|| Outline::Own(shapes.clone(), indices.into())) })
}

/// What to try when no location is found at `path`, `name` among them.
fn other_path(shapes: &Collection, path: &str, name: &str) -> String {
    /// Each costs a pass over the features.
    const MOST_TRIED: usize = 50;
    let paths = shapes.paths();
    let has_name = |path: &&String| shapes.features.iter().any(|it| it.name(path).as_deref() == Some(name));
    match (paths.iter().take(MOST_TRIED).find(has_name), shapes.features.iter().find_map(|it| it.name(path))) {
        (Some(other), _) => format!("no location matches `{path}`; did you mean `{other}`?"),
        (None, Some(example)) => {
            format!("no location matches `{path}`, whose values are like {}", quoted(&example))
        }
        _ if paths.is_empty() => "no feature of `geojson` has an id or a property to match".to_owned(),
        _ => format!("no feature has `{path}`; {}", suggest(path, "Keys", paths.iter().map(String::as_str))),
    }
}

fn find(sheet: &Sheet, mode: LocationMode, name: &str) -> Option<Place> {
    let on_sheet = |layer, id: &str| {
        sheet
            .find(layer, id)
            .map(|(index, feature)| Place { center: feature.center, shape: Some(Outline::Atlas(layer, index)) })
    };
    let country = match mode {
        LocationMode::UsaStates => return on_sheet(Layer::Subunits, &atlas::us_state(name)?),
        LocationMode::CountryNames => Country::by_name(name).or_else(|| Country::by_code(name))?,
        _ => Country::by_code(name)?,
    };
    on_sheet(Layer::Countries, country.alpha3).or(Some(Place { center: country.center, shape: None }))
}

/// Warns of the places that have no shape on one map, unless a marker stands in for them. Each of its `traces` comes
/// with its place in the figure.
pub(crate) fn warn_of_shapeless(traces: &[(usize, &dyn GeoMarks)], context: &Context<'_>) {
    let marked = LazyCell::new(|| {
        let mut cells = HashSet::new();
        for (_, marks) in traces {
            if let Places::Points { places, .. } = marks.places() {
                cells.extend(places.iter().flatten().map(|&at| cell(at)));
            }
        }
        cells
    });
    let is_marked = |center: LonLat| {
        let (column, row) = cell(center);
        (-1..=1).any(|east| (-1..=1).any(|north| marked.contains(&(column + east, row + north))))
    };
    for (index, marks) in traces {
        let Places::Regions { shapeless, .. } = marks.places() else { continue };
        let names = shapeless.iter().filter(|(_, center)| !is_marked(*center)).map(|(name, _)| name.clone()).collect();
        let trouble = match marks.own_shapes() {
            Some(_) => "a point or a line in `geojson`, with no area to colour, and left out",
            None => "not on the map at this scope and resolution, and left out",
        };
        warn_of_places(trouble, &names, *index, context);
    }
}

/// Places in the same or in neighbouring cells are within about half a degree of each other.
fn cell(at: LonLat) -> (i32, i32) {
    const CELLS_A_DEGREE: f64 = 3.0;
    ((at.lon * CELLS_A_DEGREE).floor() as i32, (at.lat * CELLS_A_DEGREE).floor() as i32)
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
