//! The map of the world, of the USA or of a user's own regions, coloured by a scale or in flat colours.

mod framing;
mod shapes;
mod states;
mod view;

use std::collections::HashSet;

use indexmap::IndexMap;

use self::framing::Framing;
use self::shapes::{OwnRegion, OwnRegions};
pub use self::view::GeoProjection;
use self::view::View;
use super::prelude::*;
use crate::atlas::{Country, LonLat, State};
use crate::data::query::Validation;
use crate::figure::{Choropleth, ColorScale, GeoJson, LocationMode, ScatterGeo, Side};
use crate::strategy::color::Paint;
use crate::strategy::measure::weighted_mean;
use crate::strategy::style::ColorKey;
use crate::strategy::{Assigner, Selector};

const BORDER_WIDTH: f64 = 0.5;
const OUTLINE_OPACITY: f64 = 0.4;
const DOT_SIZE: f64 = 8.0;
/// The share of the map's width that its colour bar takes.
const COLOR_BAR_LENGTH: f64 = 0.55;
/// A legend names this many countries of one colour before it describes them instead.
const MOST_NAMED: usize = 3;
/// More flat colours than this make a legend that nobody can match to the map.
const MOST_LEGEND_ENTRIES: usize = 12;
/// Among more regions than this, borders get thinner.
const MANY_REGIONS: f64 = 300.0;

strategy! {
    /// A map with each country, US state or region of your own coloured by its value. Those too small to see are dots.
    pub struct ChoroplethMap {
        required {
            /// A field of ISO 3166 alpha-2 country codes, of US states by postal code or name, or of the regions in `geojson`.
            country_variable as "country": Field = Kind::Field(Role::CountryCode),
            /// The value of each country or state.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// The projection of a map of countries.
            map_style: GeoProjection = GeoProjection::KIND => GeoProjection::Equirectangular,
            /// Zooms in on the countries or states that have data.
            fit_bounds: bool = Kind::Flag,
            /// What the default title calls the countries or states.
            country_label: Option<String> = Kind::Text,
            /// The title of the colour bar, or of the legend of a map in flat colours.
            value_label: Option<String> = Kind::Text,
            /// Regions of your own, in place of countries.
            geojson: Option<GeoJson> = Kind::GeoJson,
            /// The property of the GeoJSON's features that names them, or `id`. By default, the one that fits the most names.
            geojson_property: Option<String> = Kind::Text,
        }
    }
}

/// What a map colours.
#[derive(Debug, Clone, Copy)]
enum Region<'a> {
    Country(&'static Country),
    State(State),
    Own(&'a OwnRegion<'a>),
}

impl<'a> Region<'a> {
    fn own(self) -> Option<&'a OwnRegion<'a>> {
        if let Self::Own(region) = self { Some(region) } else { None }
    }

    /// The code that a table should have, and the one that Plotly takes.
    fn codes(self) -> [&'a str; 2] {
        match self {
            Self::Country(country) => [country.alpha2, country.alpha3],
            Self::State(state) => [state.code; 2],
            Self::Own(region) => [&region.name; 2],
        }
    }

    fn name(self) -> &'a str {
        match self {
            Self::Country(country) => country.name(),
            Self::State(state) => state.name,
            Self::Own(region) => &region.name,
        }
    }

    fn center(self) -> LonLat {
        match self {
            Self::Country(country) => country.center,
            Self::State(state) => state.center(),
            Self::Own(region) => region.center(),
        }
    }
}

/// The regions that have a value, with an entry for each.
#[derive(Debug, Default)]
struct Regions<'a> {
    places: Vec<Region<'a>>,
    entries: Vec<Entry>,
    mean: Option<f64>,
}

impl Strategy for ChoroplethMap {
    const NAME: &str = "choropleth_map";
    const TITLE: &str = "Choropleth map";
    const SELECTORS: &[SelectorKind] = SelectorKind::ALL;
    const ASSIGNERS: &[AssignerKind] = AssignerKind::FOR_VALUES;
    const FEATURES: &[Feature] = &[Feature::ValueFormat, Feature::Legend];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        match (&self.geojson, given(self.geojson_property.as_ref())) {
            (Some(geojson), property) => shapes::check(geojson.shapes()?, property),
            (None, Some(_)) => Err(Error::invalid("`geojson_property` needs `geojson`")
                .with_key("geojson_property")
                .with_help("name the file of your regions in `geojson`")),
            (None, None) => Ok(()),
        }
    }

    fn query_plan(&self, fields: &Fields, rules: &[ColorRule]) -> Result<QueryPlan> {
        weighted_plan(fields, [&self.country_variable], &self.aggregation, rules.iter().any(ColorRule::needs_mean))
    }

    fn default_title(&self, locale: &Locale) -> String {
        let countries = given(self.country_label.as_ref())
            .map_or_else(|| naming::noun(&self.country_variable, locale), String::from);
        naming::title(&self.aggregation.phrase(locale), &[countries], locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let codes = Categories::unlimited(plot.rows()?, std::slice::from_ref(&self.country_variable), plot.locale)?;
        let own = self.own_regions(&codes, plot)?;
        let regions = self.regions(&codes, own.as_ref(), plot)?;
        if regions.entries.is_empty() {
            return Ok(plot.no_data());
        }
        let mut figure = plot.figure();
        let small = match &own {
            Some(own) => self.set_own_map(&mut figure, own, &regions, plot),
            None => self.set_atlas_map(&mut figure, &regions, plot),
        };

        let numbers = Numbers::of_measure(&self.aggregation, plot);
        let label = self.aggregation.label_or(self.value_label.as_deref(), plot.locale);
        let is_scale = |rule: &ColorRule| matches!(rule.assigner, Assigner::ByValue(_));
        let covers_all = plot.rules.last().is_none_or(|rule| matches!(rule.selector, Selector::All));
        let colors = if covers_all && plot.rules.iter().all(is_scale) {
            regions.add_scale(&mut figure, &numbers, &label, plot)?
        } else {
            regions.add_flat_colors(&mut figure, &numbers, &label, plot)?
        };
        figure.data.extend(regions.dots(&small, &colors, plot).map(Into::into));
        Ok(figure)
    }
}

impl ChoroplethMap {
    /// Sets the map of countries or of states, and returns the places of those that are too small to see.
    fn set_atlas_map(&self, figure: &mut Figure, regions: &Regions<'_>, plot: &Plot<'_>) -> Vec<usize> {
        let (mut countries, mut states) = (Vec::new(), Vec::new());
        for place in &regions.places {
            match *place {
                Region::Country(country) => countries.push(country),
                Region::State(state) => states.push(state),
                Region::Own(_) => {}
            }
        }
        let view = View::new(&countries, self.map_style, self.fit_bounds);
        view.warn_of_hidden(&countries, plot);
        *figure.layout.geo.entry(1) =
            if self.has_states() { states::geo(&states, self.fit_bounds, plot) } else { view.geo(plot) };
        if self.has_states() && self.map_style != GeoProjection::Equirectangular {
            plot.warn_at("map_style", "it is not used: US states are drawn in Albers's equal-area projection");
        }
        let is_small = |index: &usize| match regions.places[*index] {
            Region::Country(country) => view.needs_dot(country, regions.places.len()),
            Region::State(state) => states::needs_dot(state),
            Region::Own(_) => false,
        };
        (0..regions.places.len()).filter(is_small).collect()
    }

    /// The same for a user's regions. Those that have no value are drawn here.
    fn set_own_map(
        &self,
        figure: &mut Figure,
        own: &OwnRegions<'_>,
        regions: &Regions<'_>,
        plot: &Plot<'_>,
    ) -> Vec<usize> {
        let valued: Vec<_> = regions.places.iter().filter_map(|place| place.own()).collect();
        let shown = if self.fit_bounds { valued.clone() } else { own.all.iter().collect() };
        let framing = Framing::new(&shown, self.map_style);
        *figure.layout.geo.entry(1) = framing.geo(&shown);
        let hidden: Vec<_> = valued.iter().filter(|region| framing.hides(region)).map(|region| &region.name).collect();
        if !hidden.is_empty() {
            let hidden = naming::mention(&hidden);
            plot.warn_at(
                "map_style",
                format!("these lie outside the projection, and are not seen: {hidden}; `mercator` shows them"),
            );
        }
        let names: HashSet<&str> = valued.iter().map(|region| region.name.as_str()).collect();
        let blank: Vec<_> = own.all.iter().filter(|region| !names.contains(region.name.as_str())).collect();
        if !blank.is_empty() {
            let ids: Vec<String> = (0..blank.len()).map(|index| index.to_string()).collect();
            let mut trace = Choropleth { z: Some(vec![0.0; blank.len()].into()), ..Choropleth::default() };
            trace.at.geojson = Some(shapes::geojson(ids.iter().map(String::as_str).zip(blank)));
            trace.at.locations = Some(ids.into_iter().collect());
            trace.at.locationmode = Some(LocationMode::GeoJsonId);
            trace.map.colorscale = Some(ColorScale::Stops(vec![(0.0, plot.style.no_data), (1.0, plot.style.no_data)]));
            (trace.map.showscale, trace.common.role) = (Some(false), Some(TraceRole::Decoration));
            trace.marker.line = plot.separator(1.5 * border_width(own.all.len()));
            figure.data.push(trace.into());
            // The edge of a zoomed map cuts its neighbours.
            let geo = figure.layout.geo.entry(1);
            (geo.showframe, geo.framecolor) = (Some(self.fit_bounds), Some(plot.style.grid));
        }
        framing.small(&valued)
    }

    fn own_regions(&self, codes: &Categories, plot: &Plot<'_>) -> Result<Option<OwnRegions<'_>>> {
        let Some(geojson) = &self.geojson else { return Ok(None) };
        let names: Vec<&str> = codes.entries().iter().map(Entry::label).collect();
        let property = given(self.geojson_property.as_ref());
        OwnRegions::new(geojson.shapes()?, property, &self.country_variable, &names, plot).map(Some)
    }

    fn has_states(&self) -> bool {
        self.geojson.is_none() && self.country_variable.suggested_validation() == Some(Validation::UsState)
    }

    fn find<'a>(&self, place: &str, own: Option<&'a OwnRegions<'a>>) -> Option<Region<'a>> {
        if let Some(own) = own {
            return own.find(place).map(Region::Own);
        }
        if self.has_states() {
            return State::find(place).map(Region::State);
        }
        Country::by_code(place.trim()).or_else(|| Country::by_name(place)).map(Region::Country)
    }

    fn regions<'a>(
        &self,
        codes: &Categories,
        shapes: Option<&'a OwnRegions<'a>>,
        plot: &Plot<'_>,
    ) -> Result<Regions<'a>> {
        let rows = plot.rows()?;
        let coded = codes.with_values(&self.aggregation.values(rows)?);
        if self.has_states() {
            states::check(&coded, &self.country_variable)?;
        }
        let mut by_country: IndexMap<&str, (Region<'a>, Vec<String>, Vec<usize>)> = IndexMap::new();
        let mut unknown = Vec::new();
        for (code, row) in coded.into_iter().zip(codes.arrange(&Vec::from_iter(0..rows.len()))) {
            match (self.find(&code.label, shapes), code.value) {
                (Some(country), value) if value.is_some() || self.aggregation.formula().is_some() => {
                    let (_, spellings, members) =
                        by_country.entry(country.codes()[0]).or_insert((country, Vec::new(), Vec::new()));
                    spellings.push(code.label);
                    members.push(row);
                }
                (None, Some(_)) => unknown.push(code.label),
                _ => {}
            }
        }
        if let Some(shapes) = shapes.filter(|_| !unknown.is_empty()) {
            shapes.warn_of_unknown(&unknown, by_country.is_empty(), plot);
        } else if !unknown.is_empty() {
            let meant = if self.has_states() { "among the 50 US states and DC" } else { "country codes" };
            plot.warn(format!("these are not {meant}, and are left out: {}", naming::mention(&unknown)));
        }
        by_country.sort_keys();

        let (mut regions, mut all, own) = (Regions::default(), Vec::new(), self.aggregation.values(rows)?);
        for (country, spellings, members) in by_country.into_values() {
            let value =
                if let [row] = members[..] { own[row] } else { self.merged(country, &spellings, &members, plot)? };
            all.extend(members);
            if value.is_none() {
                continue;
            }
            let aliases = spellings.into_iter().chain(country.codes().map(String::from)).collect();
            regions.places.push(country);
            regions.entries.push(Entry { aliases, ..Entry::new(country.name(), value) });
        }
        let mean = if self.aggregation.is_total() {
            weighted_mean(&regions.values().map(|value| (value, 1.0)).collect::<Vec<_>>())
        } else {
            self.aggregation.mean_of(rows, &all, plot)?
        };
        Ok(Regions { mean, ..regions })
    }

    /// The value of a country that the table may spell in several ways, as `UK` and `GB`.
    fn merged(
        &self,
        country: Region<'_>,
        spellings: &[String],
        members: &[usize],
        plot: &Plot<'_>,
    ) -> Result<Option<f64>> {
        if self.aggregation.merges_by_weight() || !self.aggregation.combines_exactly() {
            let (codes, name, function) = (naming::mention(spellings), country.name(), self.aggregation.describe());
            return Err(Error::data(format!(
                "{codes} each stand for {name}, and their values of {function} can't be merged"
            ))
            .with_help(format!("write `{}` in all of those rows", country.codes()[0])));
        }
        self.aggregation.combined(plot.rows()?, members, plot)
    }
}

impl Regions<'_> {
    fn values(&self) -> impl Iterator<Item = f64> {
        self.entries.iter().filter_map(Entry::value)
    }

    fn trace(&self, members: &[usize], plot: &Plot<'_>) -> Choropleth {
        let z = Some(style::numbers(members.iter().map(|&index| self.entries[index].value)));
        let mut trace = Choropleth { z, ..Choropleth::default() };
        trace.at.locations = Some(members.iter().map(|&index| self.places[index].codes()[1]).collect());
        trace.at.locationmode = Some(match self.places.first() {
            Some(Region::State(_)) => LocationMode::UsaStates,
            Some(Region::Own(_)) => {
                let own = members.iter().filter_map(|&index| self.places[index].own());
                trace.at.geojson = Some(shapes::geojson(own.map(|region| (region.name.as_str(), region))));
                LocationMode::GeoJsonId
            }
            _ => LocationMode::Iso3,
        });
        trace.marker.line = plot.separator(border_width(self.places.len()));
        // An outline sets a pale country off from the sea, and from its neighbours that have no data.
        trace.marker.line.color = Some(plot.style.text.faded(OUTLINE_OPACITY).into());
        trace
    }

    /// Adds one trace with a colour bar under the map, and returns each country's colour.
    fn add_scale(&self, figure: &mut Figure, numbers: &Numbers, label: &str, plot: &Plot<'_>) -> Result<Vec<Color>> {
        let key = ColorKey::new(Extent::of(self.values()), numbers, plot)?.off_the_background(plot);
        let mut trace = self.trace(&(0..self.entries.len()).collect::<Vec<_>>(), plot);
        (trace.map, trace.range) = (key.color_map(numbers, label, plot), key.z_range());
        let bar = &mut trace.map.colorbar;
        (bar.orientation, bar.len, bar.title.side) =
            (Some(Orientation::Horizontal), Some(COLOR_BAR_LENGTH), Some(Side::Top));
        (bar.x, bar.xanchor, bar.y, bar.yanchor) = (Some(0.5), Some(XAnchor::Center), Some(0.0), Some(YAnchor::Top));
        figure.data.push(trace.into());
        Ok(self.values().map(|value| key.color(value)).collect())
    }

    /// Adds a trace for each colour, and returns each country's colour.
    fn add_flat_colors(
        &self,
        figure: &mut Figure,
        numbers: &Numbers,
        label: &str,
        plot: &Plot<'_>,
    ) -> Result<Vec<Color>> {
        let paints = plot.paints(&self.entries, self.mean)?;
        let mut groups: IndexMap<Paint, Vec<usize>> = IndexMap::new();
        paints.iter().enumerate().for_each(|(index, paint)| groups.entry(*paint).or_default().push(index));
        groups.sort_by(|a, _, b, _| b.rule.cmp(&a.rule));
        let is_one_of_several = |paint: &Paint| groups.keys().filter(|other| other.rule == paint.rule).count() > 1;
        let has_legend = (2..=MOST_LEGEND_ENTRIES).contains(&groups.len());
        for (paint, members) in &groups {
            let mut trace = self.trace(members, plot);
            trace.map.colorscale = Some(ColorScale::Stops(vec![(0.0, paint.color), (1.0, paint.color)]));
            trace.map.showscale = Some(false);
            if has_legend {
                let selector = paint.rule.and_then(|rule| plot.rules.get(rule)).map(|rule| &rule.selector);
                let name = self.describe(members, selector.filter(|_| !is_one_of_several(paint)), numbers, plot);
                (trace.common.entry.name, trace.common.entry.showlegend) = (Some(escape(&name)), Some(true));
            }
            figure.data.push(trace.into());
        }
        if has_legend {
            let compares = |rule: &ColorRule| self.threshold(&rule.selector).is_some();
            plot.show_legend(figure, if plot.rules.iter().any(compares) { label } else { "" });
        }
        Ok(paints.into_iter().map(|paint| paint.color).collect())
    }

    /// The sign and the value that a selector compares with.
    fn threshold(&self, selector: &Selector) -> Option<(char, f64)> {
        match selector {
            Selector::ValuesAbove(threshold) => Some(('≥', *threshold)),
            Selector::ValuesBelow(threshold) => Some(('≤', *threshold)),
            Selector::ValuesAboveMean => Some(('≥', self.mean?)),
            Selector::ValuesBelowMean => Some(('≤', self.mean?)),
            _ => None,
        }
    }

    /// What the legend calls the countries that `selector` gave one colour.
    fn describe(&self, members: &[usize], selector: Option<&Selector>, numbers: &Numbers, plot: &Plot<'_>) -> String {
        if let Some((sign, threshold)) = selector.and_then(|selector| self.threshold(selector)) {
            return format!("{sign} {}", numbers.write(threshold, plot));
        }
        if members.len() > MOST_NAMED && selector.is_none_or(|selector| matches!(selector, Selector::All)) {
            return plot.locale.translate(messages::OTHERS).to_owned();
        }
        let names: Vec<String> =
            members.iter().take(MOST_NAMED).map(|&index| self.entries[index].label.clone()).collect();
        if members.len() > MOST_NAMED { format!("{}…", names.join(", ")) } else { naming::list(&names, plot.locale) }
    }

    /// For the regions at the places `small`.
    fn dots(&self, small: &[usize], colors: &[Color], plot: &Plot<'_>) -> Option<ScatterGeo> {
        let small: Vec<_> = small.iter().map(|&index| (self.places[index], &colors[index])).collect();
        let mut trace = ScatterGeo {
            lon: Some(small.iter().map(|(country, _)| country.center().lon).collect()),
            lat: Some(small.iter().map(|(country, _)| country.center().lat).collect()),
            mode: Some(style::MARKERS),
            ..ScatterGeo::default()
        };
        trace.common.entry.showlegend = Some(false);
        trace.labels.text = Some(small.iter().map(|(country, _)| Datum::from(escape(country.name()))).collect());
        trace.marker.color = Some(small.iter().map(|(_, color)| **color).collect());
        trace.marker.size = Some(DOT_SIZE.into());
        // A pale dot in the sea needs an outline to be seen.
        trace.marker.line.color = Some(plot.style.muted_text.into());
        trace.marker.line.width = Some(0.75.into());
        (!small.is_empty()).then_some(trace)
    }
}

fn border_width(regions: usize) -> f64 {
    BORDER_WIDTH * (MANY_REGIONS / regions as f64).sqrt().clamp(0.3, 1.0)
}
