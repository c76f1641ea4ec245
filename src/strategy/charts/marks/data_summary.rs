//! The alt text and the CSV of layered marks, in the names of their variables. A trace knows only `size` or `base`.

use std::collections::{BTreeMap, HashSet};

use indexmap::{IndexMap, IndexSet};

use super::super::channel::{Channel, Nature};
use super::super::prelude::*;
use super::Marks;
use super::layer::{Layer, Mark, query_name};
use super::scales::{Item, Scale, Scales, Sheet};
use crate::base::sort::Sort;
use crate::figure::DataSummary;
use crate::figure::summary::{messages as alt, trend_message};

/// Alt text gives the extremes of so many variables.
const MOST_DESCRIBED: usize = 4;

/// One variable of a layer.
#[derive(Clone, Copy)]
struct Column<'a> {
    channel: &'a Channel,
    scale: &'a Scale,
    place: fn(&Item) -> Option<f64>,
}

/// The marks of one layer, in all panels.
struct Listing<'a> {
    layer: &'a Layer,
    items: Vec<Item>,
    panels: Option<Categories>,
    /// The positions across the values, the values, and the rest.
    along: Vec<Column<'a>>,
    values: Vec<Column<'a>>,
    looks: Vec<Column<'a>>,
}

pub(super) fn data_summary(chart: &Marks, layers: &[Layer], scales: &Scales, plot: &Plot<'_>) -> Result<DataSummary> {
    let facet = plot.facet();
    let sheets =
        layers.iter().enumerate().map(|(index, layer)| scales.sheet(index, layer, plot)).collect::<Result<Vec<_>>>()?;
    let mut listings = Vec::new();
    for (index, (layer, sheet)) in layers.iter().zip(&sheets).enumerate() {
        let panels =
            facet.map(|field| Categories::of_field(plot.results().rows(&query_name(index))?, field, plot.locale));
        listings.push(Listing::new(layer, chart.values(layer), sheet, scales, panels.transpose()?));
    }
    let (columns, rows) = table(&listings, facet, plot);
    if layers.iter().any(|layer| !layer.is_backdrop()) {
        listings.retain(|listing| !listing.layer.is_backdrop());
    }
    let series = match scales.color.as_ref().or(scales.dash.as_ref()) {
        Some(scale) => scale.categories.keys().cloned().collect(),
        None => layers
            .iter()
            .zip(&scales.names)
            .filter(|(layer, _)| !layer.is_backdrop())
            .map(|(_, name)| name.clone())
            .collect(),
    };
    let kind = plot.locale.translate(kind(layers)).to_owned();
    Ok(DataSummary { kind, series, findings: findings(&listings, plot), columns, rows })
}

fn kind(layers: &[Layer]) -> &'static str {
    let has = |mark| layers.iter().any(|layer| layer.mark() == mark);
    match [Mark::Bars, Mark::Area, Mark::Line, Mark::Points].map(has) {
        [true, false, false, _] => alt::BAR_CHART,
        [false, true, ..] => alt::AREA_CHART,
        [false, false, true, _] => alt::LINE_CHART,
        [false, false, false, true] => alt::SCATTER_PLOT,
        _ => alt::CHART,
    }
}

/// A column for each variable. Layers that group by the same fields share their rows.
fn table(listings: &[Listing<'_>], facet: Option<&Field>, plot: &Plot<'_>) -> (Vec<String>, Vec<Vec<Datum>>) {
    let mut titles: IndexMap<String, String> = IndexMap::new();
    titles.extend(facet.map(|field| (field.name().to_owned(), Channel::Field(field.clone()).label(plot.locale))));
    titles.extend(
        listings.iter().flat_map(Listing::columns).map(|it| (it.channel.name(), it.channel.label(plot.locale))),
    );
    // Rows of the table that are alike make one mark.
    let is_counted = |listing: &Listing<'_>| {
        listing.columns().all(|it| it.channel.field().is_some()) && listing.items.iter().any(|item| item.count > 1.0)
    };
    let count = listings
        .iter()
        .any(is_counted)
        .then(|| titles.insert_full(String::new(), plot.locale.translate(messages::COUNT).to_owned()).0);
    let (mut rows, mut known) = (Vec::<Vec<Datum>>::new(), IndexSet::new());
    for listing in listings {
        let columns: Vec<_> =
            listing.columns().filter_map(|it| Some((titles.get_index_of(&it.channel.name())?, it))).collect();
        let count = count.filter(|_| columns.iter().all(|(_, it)| it.channel.field().is_some()));
        for item in &listing.items {
            let mut row = vec![Datum::Null; titles.len()];
            listing.panel(item).into_iter().for_each(|panel| row[0] = panel.into());
            let fill = |row: &mut [Datum], are_fields: bool| {
                for (at, column) in columns.iter().filter(|(_, it)| it.channel.field().is_some() == are_fields) {
                    row[*at] = (column.place)(item).map_or(Datum::Null, |place| column.scale.cell(place));
                }
            };
            fill(&mut row, true);
            let key = || row.iter().map(|cell| cell.as_text().map(String::from)).collect::<Vec<_>>();
            let at = if listings.len() > 1 { known.insert_full(key()).0 } else { rows.len() };
            rows.extend((at == rows.len()).then_some(row));
            fill(&mut rows[at], false);
            count.into_iter().for_each(|column| rows[at][column] = item.count.into());
        }
    }
    (titles.into_values().collect(), rows)
}

fn findings(listings: &[Listing<'_>], plot: &Plot<'_>) -> Vec<String> {
    let mut told = HashSet::new();
    let measures = listings.iter().flat_map(|listing| listing.measures().map(move |column| (listing, column)));
    let measures: Vec<_> =
        measures.filter(|(_, column)| told.insert(column.channel.name())).take(MOST_DESCRIBED).collect();
    let extremes = measures.iter().filter_map(|(listing, column)| listing.extremes(*column, plot));
    extremes.chain(measures.first().and_then(|(listing, column)| listing.trend(*column, plot))).collect()
}

impl<'a> Listing<'a> {
    fn new(
        layer: &'a Layer,
        values: Dimension,
        sheet: &'a Sheet,
        scales: &'a Scales,
        panels: Option<Categories>,
    ) -> Self {
        type Place = fn(&Item) -> Option<f64>;
        let column = |(channel, scale, place): (Option<&'a Channel>, Option<&'a Scale>, Place)| {
            Some(Column { channel: channel?, scale: scale?, place })
        };
        let positions = |dimension: Dimension| {
            let places: [Place; 2] = match dimension {
                Dimension::X => [|item| item.along(Dimension::X)[0], |item| item.along(Dimension::X)[1]],
                Dimension::Y => [|item| item.along(Dimension::Y)[0], |item| item.along(Dimension::Y)[1]],
            };
            let ends = layer.along(dimension).into_iter().zip(places);
            ends.filter_map(|(channel, place)| column((channel, scales.position(layer, dimension), place))).collect()
        };
        let color = if sheet.is_shaded { scales.shade.as_ref().map(|(scale, _)| scale) } else { scales.color.as_ref() };
        let looks: [(_, _, Place); 8] = [
            (layer.color_variable.as_ref(), color, |item| item.color.or(item.shade)),
            (layer.dash_variable.as_ref(), scales.dash.as_ref(), |item| item.dash),
            (layer.group_variable.as_ref(), sheet.groups.as_ref(), |item| item.group),
            (layer.order_variable.as_ref(), sheet.orders.as_ref(), |item| item.order),
            (layer.text_variable.as_ref(), sheet.texts.as_ref(), |item| item.text),
            (layer.radius_variable.as_ref(), scales.radius.as_ref(), |item| item.radius),
            (layer.width_variable.as_ref(), scales.width.as_ref(), |item| item.width),
            (layer.opacity_variable.as_ref(), scales.opacity.as_ref(), |item| item.opacity),
        ];
        let looks = looks.into_iter().filter_map(column).collect();
        let mut listing = Self {
            layer,
            items: Vec::new(),
            panels,
            along: positions(values.across()),
            values: positions(values),
            looks,
        };
        let mut items = sheet.items.clone();
        let place = |item: &Item| item.order.unwrap_or(item.at(values.across()));
        items.sort_with(|a, b| listing.series(a).cmp(&listing.series(b)).then(place(a).total_cmp(&place(b))));
        listing.items = items;
        listing
    }

    fn columns(&self) -> impl Iterator<Item = Column<'a>> {
        self.along.iter().chain(&self.values).chain(&self.looks).copied()
    }

    fn panel(&self, item: &Item) -> Option<&str> {
        self.panels.as_ref().map(|panels| panels.entries[panels.of_row[item.row]].label())
    }

    /// The indices of its panel, its colour and its dash.
    fn series(&self, item: &Item) -> [usize; 3] {
        let index = |place: Option<f64>| place.unwrap_or_default() as usize;
        [self.panels.as_ref().map_or(0, |panels| panels.of_row[item.row]), index(item.color), index(item.dash)]
    }

    /// Its values or, where it has categories both ways, the first number that its marks show.
    fn measures(&self) -> impl Iterator<Item = Column<'a>> {
        let is_measured = |column: &&Column<'a>| column.scale.nature != Nature::Category;
        let values = self.values.iter().filter(is_measured);
        let look = self.looks.iter().find(is_measured).filter(|_| values.clone().next().is_none());
        values.chain(look).copied()
    }

    fn extremes(&self, measure: Column<'_>, plot: &Plot<'_>) -> Option<String> {
        let found = || self.items.iter().filter_map(|item| Some(((measure.place)(item)?, item)));
        let by_value = |a: &(f64, &Item), b: &(f64, &Item)| a.0.total_cmp(&b.0);
        let (low, high) = (found().min_by(by_value)?, found().rev().max_by(by_value)?);
        let (title, write) = (measure.channel.label(plot.locale), measure.scale.writer(plot));
        if low.0 == high.0 {
            return Some(plot.locale.format(alt::CONSTANT, &[("measure", &title), ("value", &write(low.0))]));
        }
        let [low, high] = [low, high].map(|(value, item)| self.located(write(value), item, measure, plot));
        Some(plot.locale.format(alt::EXTREMES, &[("measure", &title), ("low", &low), ("high", &high)]))
    }

    /// "82.6 (Asia, Japan, GDP 31,656)"
    fn located(&self, value: String, item: &Item, measure: Column<'_>, plot: &Plot<'_>) -> String {
        let is_name = |column: &&Column<'_>| column.scale.nature == Nature::Category;
        let columns = self.looks.iter().chain(&self.values).filter(is_name).chain(self.along.first());
        let words = columns.filter(|column| column.channel.name() != measure.channel.name()).filter_map(|column| {
            let text = column.scale.writer(plot)((column.place)(item)?);
            let is_bare = column.scale.nature == Nature::Number && !column.scale.has_years;
            Some(if is_bare { format!("{} {text}", column.channel.noun(plot.locale)) } else { text })
        });
        let words: IndexSet<String> = self.panel(item).map(String::from).into_iter().chain(words).collect();
        naming::located(value, words, plot.locale)
    }

    /// As it looks, so by ratios on a log scale.
    fn trend(&self, measure: Column<'_>, plot: &Plot<'_>) -> Option<String> {
        let along = self.along.first().filter(|along| along.scale.nature != Nature::Category)?;
        let mut series: BTreeMap<_, Vec<(f64, f64)>> = BTreeMap::new();
        for item in &self.items {
            let seen = |column: &Column<'_>| Some(column.scale.evened((column.place)(item)?));
            series.entry(self.series(item)).or_default().extend(seen(along).zip(seen(&measure)));
        }
        let long = series.values().filter(|points| points.len() > 1);
        let columns: Vec<(Vec<f64>, Vec<f64>)> = long.map(|points| points.iter().copied().unzip()).collect();
        let message = trend_message(columns.iter().map(|(places, values)| (&places[..], &values[..])))?;
        let (ends, write) = (Extent::of(self.items.iter().filter_map(along.place)), along.scale.writer(plot));
        (ends.span() > 0.0)
            .then(|| plot.locale.format(message, &[("first", &write(ends.low)), ("last", &write(ends.high))]))
    }
}
