//! Finds the shape of each of a trace's locations.

use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::IndexSet;

use crate::atlas::Bounds;
use crate::atlas::geojson::Collection;
use crate::base::error::{Result, quoted};
use crate::base::warning::WarningKind;
use crate::figure::{self, Data, OnMap};
use crate::graphics::scene::Stroke;
use crate::plot::context::{Context, Slot};
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::{ScaleId, ScaleUse};
use crate::plot::marks::selection::Selection;
use crate::plot::style;
use crate::plot::subplots::tile_map::mercator::Outline;
use crate::plot::traces::shared::sector::resolve::{first, given_color};

#[derive(Debug)]
pub(crate) struct ChoroplethMap {
    pub on: OnMap,
    pub regions: Rc<Regions>,
    /// One for each of the regions.
    pub styles: Vec<RegionStyle>,
    pub scale: ScaleId,
}

#[derive(Debug)]
pub(crate) struct Regions {
    /// The row and the rings of each, in the order of the GeoJSON.
    pub shapes: Vec<(usize, Vec<Outline>)>,
    pub bounds: Option<Bounds>,
}

#[derive(Debug)]
pub(crate) struct RegionStyle {
    pub value: f64,
    pub opacity: f64,
    pub outline: Stroke,
}

pub(super) fn resolve(
    given: &figure::ChoroplethMap,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<Option<ChoroplethMap>> {
    let columns = given.locations.as_ref().zip(given.z.as_ref()).filter(|(at, z)| !at.is_empty() && !z.is_empty());
    let Some(((names, z), geojson)) = columns.zip(given.geojson.as_ref()) else {
        context.warn(
            WarningKind::Data,
            slot.key("z"),
            "the trace needs `geojson`, `locations` and `z`, and is left out",
        );
        return Ok(None);
    };
    let shapes = geojson.shapes().map_err(|error| error.below(&slot.key("geojson")))?;
    let (marker, mut values) = (&given.marker, z.to_numbers());
    values.truncate(names.len());
    let path = given.featureidkey.as_deref().filter(|path| !path.is_empty()).unwrap_or("id");
    let regions = context.once(slot, |context| Rc::new(regions(shapes, path, names, &values, slot, context)));
    let selection = Selection::new(&given.selection);
    let style = |(row, _): &(usize, _)| {
        let color = given_color(&marker.line.color, &[*row]).unwrap_or(style::DEFAULT_INK);
        RegionStyle {
            value: values[*row],
            opacity: selection.opacity(*row, first(&marker.opacity, &[*row]).copied().unwrap_or(1.0)).clamp(0.0, 1.0),
            outline: Stroke::new(color, first(&marker.line.width, &[*row]).copied().unwrap_or(1.0)),
        }
    };
    let styles = regions.shapes.iter().map(style).collect();
    let (range, key) = ((&given.range).into(), format!("data[{}]", slot.index));
    let scale = context.scales.register(&given.map, &range, ScaleUse::Surface, values.into_iter(), key, context.base);
    Ok(Some(ChoroplethMap { on: given.at.clone(), regions, styles, scale }))
}

fn regions(
    shapes: &Collection,
    path: &str,
    names: &Data,
    values: &[f64],
    slot: Slot,
    context: &Context<'_>,
) -> Regions {
    let index = shapes.index(path);
    let (mut rows, mut unknown, mut repeated) = (BTreeMap::new(), IndexSet::new(), IndexSet::new());
    // The last row of a location is the one that shows.
    for row in (0..values.len()).rev().filter(|row| values[*row].is_finite()) {
        let Some(name) = names.get(row).as_text().map(String::from).filter(|name| !name.is_empty()) else { continue };
        let features = index.get(&name).map_or(&[][..], Vec::as_slice);
        if features.first().is_some_and(|feature| rows.contains_key(feature)) {
            repeated.insert(name);
        } else if features.iter().all(|feature| shapes.features[*feature].polygons.is_empty()) {
            unknown.insert(name);
        } else {
            rows.extend(features.iter().map(|feature| (*feature, row)));
        }
    }
    let warn = |trouble: String, names: &IndexSet<String>| {
        const MOST_LISTED: usize = 10;
        let listed: Vec<String> = names.iter().rev().take(MOST_LISTED).map(|name| quoted(name)).collect();
        let more = names.len().checked_sub(MOST_LISTED + 1).map(|more| format!(" and {} more", more + 1));
        if !names.is_empty() {
            let message = format!("{trouble}: {}{}", listed.join(", "), more.unwrap_or_default());
            context.warn(WarningKind::Data, slot.key("locations"), message);
        }
    };
    warn(format!("no polygon of the GeoJSON has these as its {}, so they are left out", quoted(path)), &unknown);
    warn("these have several rows, of which only the last shows".to_owned(), &repeated);
    if rows.is_empty() && !unknown.is_empty() {
        let has_one = |path: &String| shapes.index(path).keys().any(|name| unknown.contains(name));
        if let Some(better) = shapes.paths().into_iter().filter(|other| other != path).take(50).find(has_one) {
            context.warn(WarningKind::Data, slot.key("featureidkey"), format!("did you mean {}?", quoted(&better)));
        }
    }
    let rings = |feature: usize| shapes.features[feature].polygons.iter().flatten().map(|it| Outline::of(it)).collect();
    Regions {
        bounds: Bounds::around(rows.keys().flat_map(|feature| shapes.features[*feature].bounds())),
        shapes: rows.into_iter().map(|(feature, row)| (row, rings(feature))).collect(),
    }
}
