//! Points, lines and areas on a tile map.

use std::collections::HashMap;
use std::rc::Rc;

use super::cluster::Clusters;
use crate::base::color::Color;
use crate::base::warning::WarningKind;
use crate::figure::{self, Data, Datum, OnMap, PerPoint};
use crate::graphics::scene::Stroke;
use crate::plot::components::legend::resolve::{Area, Listing, Swatch, Symbol};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::ColorScales;
use crate::plot::marks::marker::resolve::{self as marker, Marker, Markers, single_color};
use crate::plot::marks::point_label::resolve::{Labeller, PointLabel};
use crate::plot::marks::selection::Selection;
use crate::plot::marks::text_template::{PointVariables, Variable};
use crate::plot::style;
use crate::plot::subplots::tile_map::mercator::Outline;
use crate::plot::subplots::tile_map::resolve::{Points, font, icon, ink};

#[derive(Debug)]
pub(crate) struct ScatterMap {
    pub on: OnMap,
    pub points: Rc<Points>,
    pub markers: Option<Markers>,
    /// Set if its markers are not plain circles.
    pub icons: Option<PerPoint<marker::Symbol>>,
    pub icons_may_overlap: bool,
    /// In the order of their points.
    pub labels: Vec<PointLabel>,
    pub line: Option<Stroke>,
    pub fill: Option<Color>,
    /// Set if points that lie close together are drawn as one.
    pub clusters: Option<Clusters>,
    connects_gaps: bool,
    /// What stands for its labels in a legend, if its mode has them.
    text: Option<PointLabel>,
}

pub(super) fn resolve(given: &figure::ScatterMap, slot: Slot, context: &mut DataContext<'_>) -> Option<ScatterMap> {
    let points =
        context.once(slot, |context| Rc::new(Points::new(given.lon.as_ref(), given.lat.as_ref(), slot, context)));
    if points.places.is_empty() {
        context.warn(WarningKind::Data, slot.key("lon"), "the trace needs `lon` and `lat`, and is left out");
        return None;
    }
    let mode = given.mode.unwrap_or(figure::Mode { markers: true, ..Default::default() });
    let marker_color = single_color(&given.marker.color).filter(|_| mode.markers);
    let color = given.line.color.filter(|_| mode.lines).or(marker_color).unwrap_or(slot.color);
    let markers = (mode.markers && given.marker.size != Some(PerPoint::One(0.0))).then(|| {
        // The symbols of a map have names of their own.
        let plain = given.marker.symbol.as_ref().map(|_| figure::Marker { symbol: None, ..given.marker.clone() });
        let markers = Markers::resolve(plain.as_ref().unwrap_or(&given.marker), given.line.color, slot, context);
        markers.selected(Selection::new(&given.selection))
    });
    let is_clustered = given.cluster.enabled.unwrap_or(given.cluster != figure::Cluster::default());
    let clusters = (is_clustered && markers.is_some()).then(|| {
        let color = marker_color.or(given.line.color).unwrap_or(slot.color);
        Clusters::new(&given.cluster, color, font(style::text(&given.labels.textfont.at(0), &context.font)))
    });
    if clusters.is_some() && (mode.lines || mode.text || given.fill == Some(figure::Fill::ToSelf)) {
        let message = "clusters are drawn without the trace's lines, areas and text";
        context.warn(WarningKind::Unsupported, slot.key("cluster"), message);
    }
    Some(ScatterMap {
        on: given.at.clone(),
        icons: markers.as_ref().and_then(|_| icons(given.marker.symbol.as_ref()?, slot, context)),
        icons_may_overlap: given.marker.allowoverlap.unwrap_or(false),
        markers,
        labels: if mode.text { labels(given, &points, slot, context) } else { Vec::new() },
        text: mode.text.then(|| {
            let letters = Swatch::letters(&given.labels.textfont, given.textposition.as_ref(), context);
            PointLabel { style: font(letters.style), ..letters }
        }),
        line: mode.lines.then(|| style::line(&given.line, color, 2.0)),
        fill: (given.fill == Some(figure::Fill::ToSelf)).then(|| given.fillcolor.unwrap_or(color.with_alpha(0.5))),
        clusters,
        connects_gaps: mode.lines && given.connectgaps.unwrap_or(false),
        points,
    })
}

fn icons(given: &PerPoint<Datum>, slot: Slot, context: &DataContext<'_>) -> Option<PerPoint<marker::Symbol>> {
    /// Each name that is not known has its warning, up to this many.
    const MOST_NAMES: usize = 32;
    let (key, mut known) = (slot.key("marker.symbol"), HashMap::new());
    let mut find = |name: &Datum| {
        let name = name.as_text()?.into_owned();
        if known.len() < MOST_NAMES && !known.contains_key(&name) {
            known.insert(name.clone(), icon(&name, &key, context));
        }
        known.get(&name).copied()
    };
    match given {
        PerPoint::One(name) if name.as_text().is_some_and(|name| name == "circle") => None,
        PerPoint::One(name) => find(name).map(PerPoint::One),
        PerPoint::Each(names) => Some(PerPoint::Each(names.iter().map(|name| find(name.as_ref()?)).collect())),
    }
}

fn labels(given: &figure::ScatterMap, points: &Points, slot: Slot, context: &DataContext<'_>) -> Vec<PointLabel> {
    let variables = PointVariables { common: &given.common, labels: &given.labels, marker: &given.marker };
    let positions = given.textposition.as_ref();
    let labeller = Labeller { variables, positions, selection: Selection::default(), trace: slot.index, context };
    let degrees = |data: &Option<Data>, row: usize| {
        let value = data.as_ref()?.get(row).into_owned();
        let label = value.as_text()?.replace('-', "−");
        Some(Variable::labelled(value, label))
    };
    let ink = given.labels.textfont.color.is_none().then(|| ink(given.at.subplot.unwrap_or_default(), context));
    let label = |(row, _)| {
        let mut label = labeller.label(row, row, |name| match name {
            "lon" => degrees(&given.lon, row),
            "lat" => degrees(&given.lat, row),
            _ => None,
        })?;
        label.style.color = ink.unwrap_or(label.style.color);
        Some(PointLabel { style: font(label.style), ..label })
    };
    points.rows().filter_map(label).collect()
}

impl ScatterMap {
    /// The stretches of its line between gaps.
    pub(super) fn runs(&self) -> Vec<Outline> {
        let runs = self.points.places.split(|place| place.is_none() && !self.connects_gaps);
        runs.map(|run| Outline::new(run.iter().flatten().copied().collect()))
            .filter(|run| run.points.len() > 1)
            .collect()
    }

    /// A map's markers have no outline.
    pub(super) fn marker(&self, row: usize, scales: &ColorScales) -> Option<Marker> {
        Some(Marker { outline_width: 0.0, ..self.markers.as_ref()?.at(row, scales) })
    }

    pub(super) fn listing(&self, context: &DataContext<'_>) -> Listing {
        let area = self.fill.map(|color| Area::Fill(color.into()));
        let form = self.icons.as_ref().and_then(PerPoint::one).copied().unwrap_or(marker::Symbol::CIRCLE);
        let symbol = self.markers.as_ref().map(|markers| {
            Symbol::Marker(Marker { symbol: form, outline_width: 0.0, ..markers.swatch(&context.scales) })
        });
        let swatch = Swatch { area, line: self.line.clone(), symbol, text: self.text.clone() };
        Listing::Series { swatch, stacked: false }
    }
}
