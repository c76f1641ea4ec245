//! Points on a map, and great circles between them.

use std::rc::Rc;
use std::sync::Arc;

use crate::atlas::LonLat;
use crate::atlas::geojson::Collection;
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::warning::WarningKind;
use crate::figure::{self, AngleReference, GeoId};
use crate::graphics::scene::{Join, Stroke};
use crate::plot::components::legend::resolve::{Area, Listing, Swatch, Symbol};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::marker::resolve::{Markers, single_color};
use crate::plot::marks::point_label::resolve::{Labeller, PointLabel};
use crate::plot::marks::selection::Selection;
use crate::plot::marks::text_template::{PointVariables, Variable};
use crate::plot::style;
use crate::plot::subplots::geo;

#[derive(Debug)]
pub(crate) struct ScatterGeo {
    pub map: GeoId,
    /// One for each row.
    pub places: Rc<[Option<LonLat>]>,
    pub(super) own_shapes: Option<Arc<Collection>>,
    pub(super) angle_reference: AngleReference,
    pub markers: Option<Markers>,
    pub labels: Vec<PointLabel>,
    pub line: Option<Stroke>,
    pub fill: Option<Color>,
    connects_gaps: bool,
    /// What stands for its labels in a legend, if its mode has them.
    text: Option<PointLabel>,
}

pub(crate) fn resolve(
    given: &figure::ScatterGeo,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<Option<ScatterGeo>> {
    let places = context.once(slot, |context| places(given, slot, context))?;
    if places.is_empty() {
        context.warn(
            WarningKind::Data,
            slot.key("lon"),
            "the trace needs `lon` and `lat`, or `locations`, and is left out",
        );
        return Ok(None);
    }
    if given.marker.maxdisplayed.is_some_and(|most| most > 0.0) {
        let message = "only a `scatter` trace has it, so every marker is drawn";
        context.warn(WarningKind::Unsupported, slot.key("marker.maxdisplayed"), message);
    }
    let mode = given.mode.unwrap_or(figure::Mode { markers: true, ..Default::default() });
    let color = given.line.color.or(single_color(&given.marker.color)).unwrap_or(slot.color);
    let selection = Selection::new(&given.selection);
    let markers = mode.markers.then(|| Markers::resolve(&given.marker, given.line.color, slot, context));
    let markers = markers.map(|markers| markers.selected(selection.clone()));
    let labels = if mode.text { labels(given, &places, selection, slot, context) } else { Vec::new() };
    let is_filled = given.fill == Some(figure::Fill::ToSelf);
    Ok(Some(ScatterGeo {
        map: given.at.geo.unwrap_or_default(),
        places,
        own_shapes: geo::resolve::own_shapes(&given.at, slot)?,
        angle_reference: given.marker.angleref.unwrap_or(AngleReference::Up),
        markers,
        labels,
        text: mode.text.then(|| Swatch::letters(&given.labels.textfont, given.textposition.as_ref(), context)),
        line: mode.lines.then(|| Stroke { join: Join::Miter { limit: 2.0 }, ..style::line(&given.line, color, 2.0) }),
        fill: is_filled.then(|| given.fillcolor.unwrap_or(color.with_alpha(0.5))),
        connects_gaps: given.connectgaps.unwrap_or(false),
    }))
}

fn labels(
    given: &figure::ScatterGeo,
    places: &[Option<LonLat>],
    selection: Selection,
    slot: Slot,
    context: &DataContext<'_>,
) -> Vec<PointLabel> {
    let variables = PointVariables { common: &given.common, labels: &given.labels, marker: &given.marker };
    let labeller =
        Labeller { variables, positions: given.textposition.as_ref(), selection, trace: slot.index, context };
    let label = |row: usize| {
        labeller.label(row, row, |name| {
            let data = match name {
                "lon" => &given.lon,
                "lat" => &given.lat,
                "location" => &given.at.locations,
                _ => return None,
            };
            Some(Variable::new(data.as_ref().map(|data| data.get(row).into_owned()).unwrap_or_default()))
        })
    };
    (0..places.len()).filter(|row| places[*row].is_some()).filter_map(label).collect()
}

fn places(given: &figure::ScatterGeo, slot: Slot, context: &DataContext<'_>) -> Result<Rc<[Option<LonLat>]>> {
    if given.at.locations.as_ref().is_some_and(|locations| !locations.is_empty()) {
        let places = geo::resolve::locate(&given.at, usize::MAX, slot, context)?;
        return Ok(places.iter().map(|place| place.as_ref().map(|place| place.center)).collect());
    }
    let [lons, lats] =
        [&given.lon, &given.lat].map(|data| data.as_ref().map(figure::Data::to_numbers).unwrap_or_default());
    if lats.iter().any(|lat| lat.abs() > 90.0) {
        let message = "latitudes beyond 90° are left out; are `lon` and `lat` swapped?";
        context.warn(WarningKind::Data, slot.key("lat"), message);
    }
    let place = |(lon, lat): (f64, f64)| (lon.is_finite() && lat.abs() <= 90.0).then(|| LonLat::new(lon % 360.0, lat));
    Ok(lons.into_iter().zip(lats).map(place).collect())
}

impl ScatterGeo {
    /// The stretches of its line between gaps.
    pub(crate) fn runs(&self) -> Vec<Vec<LonLat>> {
        let runs = self.places.split(|place| place.is_none() && !self.connects_gaps);
        runs.map(|run| run.iter().flatten().copied().collect::<Vec<_>>()).filter(|run| run.len() > 1).collect()
    }

    pub(crate) fn listing(&self, context: &DataContext<'_>) -> Listing {
        let area = self.fill.map(|color| Area::Fill(color.into()));
        let symbol = self.markers.as_ref().map(|markers| Symbol::Marker(markers.swatch(&context.scales)));
        let swatch = Swatch { area, line: self.line.clone(), symbol, text: self.text.clone() };
        Listing::Series { swatch, stacked: false }
    }
}
