//! The scales that all layers and all panels share, and a layer's rows as places on them.

use std::collections::{BTreeSet, HashMap};

use indexmap::IndexMap;

use super::super::channel::{Channel, Nature, padded};
use super::super::period::Period;
use super::super::prelude::*;
use super::layer::{Layer, Mark, query_name};
use super::{Marks, ScaleKind};
use crate::base::limits::{CHART_CATEGORIES, CHART_SERIES};
use crate::base::sort::Sort;
use crate::data::query::Validation;
use crate::locale::DatePattern;
use crate::locale::format::Formats;
use crate::strategy::categories::check_count;
use crate::strategy::measure::weights;
use crate::strategy::plot::USUAL_PLOT;
use crate::strategy::style::ColorKey;

/// Whole numbers that all lie in here are written as years are, with no separator.
const YEARS: std::ops::RangeInclusive<f64> = 1500.0..=2200.0;

/// The bounds of the largest bubble's radius where none is given, and its most as a share of a panel's shorter side.
const LARGEST_BUBBLE: [f64; 2] = [6.0, 30.0];
const PANEL_SHARE: f64 = 0.12;
/// The areas of all bubbles add up to at most this share of the plot.
const BUBBLE_COVER: f64 = 0.14;

/// What one position, size or colour stands for, across all layers.
#[derive(Debug)]
pub(super) struct Scale {
    pub nature: Nature,
    pub is_log: bool,
    /// Its categories, by their labels.
    pub categories: IndexMap<String, Entry>,
    /// The span of its values, or of the indices of its categories.
    pub extent: Extent,
    pub title: String,
    pub numbers: Numbers,
    pub has_years: bool,
    /// The sum of its values above zero.
    total: f64,
    /// The shortest d3 time format that loses nothing of its dates, and the length of the longest as ISO text.
    dates: (String, usize),
    period: Option<Period>,
    /// Whether its dates are whole weeks apart.
    pub is_weekly: bool,
}

/// A channel, and the index of its layer.
type Use<'a> = (usize, &'a Channel);

fn categories(channel: &Channel, rows: &Rows, plot: &Plot<'_>) -> Result<Categories> {
    Categories::new(rows, channel.field().map(std::slice::from_ref).unwrap_or_default(), plot.locale)
}

impl Scale {
    /// `None` if nothing uses it. Without a `kind`, it is of the nature of the first use.
    fn new(uses: &[Use<'_>], kind: ScaleKind, period: Option<Period>, plot: &Plot<'_>) -> Result<Option<Self>> {
        let Some((_, first)) = uses.first() else { return Ok(None) };
        let (nature, is_log) = (kind.nature(first), kind == ScaleKind::Log);
        // A percent sign or a currency on the ticks must be true of all that share them.
        let sign =
            |channel: &Channel| channel.in_units().map_or((false, None), |it| (it.holds_percentages(), it.currency()));
        let plain = uses.iter().map(|(_, channel)| channel).find(|channel| sign(channel) == (false, None));
        let mut numbers = match plain {
            Some(plain) => plain.numbers(plot),
            None if uses.iter().all(|(_, channel)| sign(channel) == sign(first)) => first.numbers(plot),
            None => Numbers::default(),
        };
        numbers.whole = uses.iter().all(|(_, channel)| channel.numbers(plot).whole);
        let (title, extent) = (title(uses, plot.locale), Extent::of([]));
        let mut scale = Self {
            nature,
            is_log,
            categories: IndexMap::new(),
            extent,
            title,
            numbers,
            has_years: false,
            total: 0.0,
            dates: Default::default(),
            period,
            is_weekly: false,
        };
        let mut ends = Vec::new();
        for (layer, channel) in uses {
            let rows = plot.all_results.rows(&query_name(*layer))?;
            if nature == Nature::Category {
                let entries = categories(channel, rows, plot)?.entries;
                scale.categories.extend(entries.into_iter().map(|entry| (entry.label.clone(), entry)));
                check_count(scale.categories.len(), CHART_CATEGORIES, "categories", &[])?;
                ends = vec![0.0, scale.categories.len().saturating_sub(1) as f64];
            } else {
                ends.extend(scale.read(channel, rows, plot)?.into_iter().flatten());
            }
        }
        scale.total = ends.iter().map(|value| value.max(0.0)).sum();
        if nature == Nature::Time {
            scale.dates = date_forms(&ends, plot.locale);
            let are_weeks_apart = ends.iter().all(|end| (end - ends[0]) % (7.0 * date::DAY) == 0.0);
            scale.is_weekly = are_weeks_apart && ends.iter().any(|end| *end != ends[0]);
        }
        scale.extent = Extent::of(ends);
        let are_years = scale.numbers.whole && YEARS.contains(&scale.extent.low) && YEARS.contains(&scale.extent.high);
        if let Some(field) = first.field().filter(|_| are_years) {
            scale.has_years = true;
            scale.numbers = Numbers::of_field(&field.clone().with_validation(Validation::Year), plot);
        }
        Ok(Some(scale))
    }

    /// The place of each row, if it has one.
    fn read(&self, channel: &Channel, rows: &Rows, plot: &Plot<'_>) -> Result<Vec<Option<f64>>> {
        if self.nature != Nature::Category {
            let values = channel.values(rows, self.period)?;
            return Ok(values.into_iter().map(|value| value.filter(|value| !self.is_log || *value > 0.0)).collect());
        }
        let Categories { entries, of_row } = categories(channel, rows, plot)?;
        let places: Vec<_> = entries.iter().map(|entry| self.categories.get_index_of(entry.label())).collect();
        Ok(of_row.into_iter().map(|own| places[own].map(|place| place as f64)).collect())
    }

    pub(super) fn entries(&self) -> Vec<Entry> {
        self.categories.values().cloned().collect()
    }

    /// A place as a trace holds it.
    pub(super) fn datum(&self, place: f64) -> Datum {
        match self.categories.get_index(place as usize) {
            Some((label, _)) => escape(label).into(),
            None => self.nature.datum(place),
        }
    }

    /// A place as a CSV holds it.
    pub(super) fn cell(&self, place: f64) -> Datum {
        match (self.categories.get_index(place as usize), self.nature) {
            (Some((label, _)), _) => label.as_str().into(),
            (None, Nature::Time) => date::to_text(place).map_or(Datum::Null, |time| padded(time, self.dates.1).into()),
            (None, _) => place.into(),
        }
    }

    /// Writes places as plain text.
    pub(super) fn writer<'a>(&'a self, plot: &Plot<'_>) -> impl Fn(f64) -> String + use<'a> {
        let (number, formats) = (self.numbers.labeller(self.extent, plot), Formats::new(plot.locale, None));
        move |place| match (self.categories.get_index(place as usize), self.nature) {
            (Some((label, _)), _) => label.clone(),
            (None, Nature::Time) => formats.date(&self.dates.0, place),
            (None, _) => number(place),
        }
    }

    /// A place as it is spread evenly along the scale.
    pub(super) fn evened(&self, place: f64) -> f64 {
        if self.is_log { libm::log10(place) } else { place }
    }

    /// A place as a number from `least` to `most`.
    pub(super) fn spread(&self, place: f64, [least, most]: [f64; 2]) -> f64 {
        denoised(least + (most - least) * self.extent.share(place))
    }
}

fn date_forms(times: &[f64], locale: &Locale) -> (String, usize) {
    let texts: Vec<String> = times.iter().copied().filter_map(date::to_text).collect();
    let all_end = |end: &str| texts.iter().all(|text| text.ends_with(end));
    let day = locale.date_pattern(DatePattern::DayMonthYear);
    let pattern = match times {
        _ if times.iter().any(|time| time % date::MINUTE != 0.0) => format!("{day} %H:%M:%S"),
        _ if times.iter().any(|time| time % date::DAY != 0.0) => format!("{day} %H:%M"),
        _ if all_end("-01-01") => "%Y".to_owned(),
        _ if all_end("-01") => locale.date_pattern(DatePattern::MonthYear).to_owned(),
        _ => day.to_owned(),
    };
    (pattern, texts.iter().map(String::len).max().unwrap_or_default())
}

/// The names of what is on a scale. Past two, the legend names them and the scale has only their unit.
fn title(uses: &[Use<'_>], locale: &Locale) -> String {
    let mut nouns: Vec<String> = Vec::new();
    for (_, channel) in uses {
        let noun = channel.noun(locale);
        nouns.extend((!nouns.contains(&noun)).then_some(noun));
    }
    let unit = uses[0].1.unit().filter(|unit| uses.iter().all(|(_, channel)| channel.unit() == Some(unit)));
    if nouns.len() > 2 {
        return unit.unwrap_or_default().to_owned();
    }
    naming::with_unit(&naming::capitalised(&naming::list(&nouns, locale)), unit, locale)
}

/// One row of a layer's results, on the scales.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Item {
    /// The position and the other end, horizontally and vertically.
    places: [[Option<f64>; 2]; 2],
    /// The index of its category of colour.
    pub color: Option<f64>,
    /// Its value on the continuous scale of colour.
    pub shade: Option<f64>,
    pub radius: Option<f64>,
    pub width: Option<f64>,
    pub dash: Option<f64>,
    pub opacity: Option<f64>,
    pub text: Option<f64>,
    pub group: Option<f64>,
    pub order: Option<f64>,
    /// Its index in the results.
    pub row: usize,
    /// The count of the table's rows that it stands for.
    pub count: f64,
}

impl Item {
    pub(super) fn along(&self, dimension: Dimension) -> [Option<f64>; 2] {
        self.places[usize::from(dimension == Dimension::Y)]
    }

    pub(super) fn moved(mut self, dimension: Dimension, place: f64) -> Self {
        self.places[usize::from(dimension == Dimension::Y)][0] = Some(place);
        self
    }

    pub(super) fn at(&self, dimension: Dimension) -> f64 {
        self.along(dimension)[0].unwrap_or_default()
    }
}

/// A layer's rows, with the scales that are its own.
#[derive(Debug)]
pub(super) struct Sheet {
    pub items: Vec<Item>,
    pub texts: Option<Scale>,
    pub groups: Option<Scale>,
    pub orders: Option<Scale>,
    /// Whether its colours are on the continuous scale.
    pub is_shaded: bool,
}

#[derive(Debug)]
pub(super) struct Scales {
    pub x: Option<Scale>,
    pub y: Option<Scale>,
    pub right: Option<Scale>,
    pub color: Option<Scale>,
    pub shade: Option<(Scale, ColorKey)>,
    pub radius: Option<Scale>,
    /// The radius of the largest bubble, in pixels.
    pub max_radius: f64,
    pub width: Option<Scale>,
    pub dash: Option<Scale>,
    pub opacity: Option<Scale>,
    /// For each layer, whether its colours are on the continuous scale.
    is_shaded: Vec<bool>,
    /// The colour of each category, and of each layer that has only a name.
    pub palette: HashMap<String, Color>,
    /// The name of each layer.
    pub names: Vec<String>,
    period: Option<Period>,
}

impl Scales {
    pub(super) fn new(chart: &Marks, layers: &[Layer], plot: &Plot<'_>) -> Result<Self> {
        let period = chart.period;
        let uses = |channel: fn(&Layer) -> &Option<Channel>| -> Vec<Use<'_>> {
            layers.iter().enumerate().filter_map(|(index, layer)| Some((index, channel(layer).as_ref()?))).collect()
        };
        let scale = |uses: &[Use<'_>], kind| Scale::new(uses, kind, period, plot);
        let position = |dimension, is_right, kind| scale(&positions(layers, dimension, is_right), kind);
        let mut is_shaded = vec![false; layers.len()];
        for (index, channel) in uses(|layer| &layer.color_variable) {
            is_shaded[index] =
                is_continuous(channel, chart.color_scale, plot.all_results.rows(&query_name(index))?, plot)?;
        }
        let (shaded, colored): (Vec<_>, Vec<_>) =
            uses(|layer| &layer.color_variable).into_iter().partition(|(index, _)| is_shaded[*index]);
        let is_dated = shaded.first().is_some_and(|(_, channel)| channel.nature() == Nature::Time);
        let shading = match chart.color_scale {
            ScaleKind::Auto if !is_dated => ScaleKind::Linear,
            given => given,
        };
        let key = |scale: Scale| -> Result<_> {
            let key = ColorKey::new(scale.extent.map(|end| scale.evened(end)), &scale.numbers, plot)?;
            Ok((scale, key.off_the_background(plot)))
        };
        let mut scales = Self {
            x: position(Dimension::X, false, chart.x_scale)?,
            y: position(Dimension::Y, false, chart.y_scale)?,
            right: position(Dimension::Y, true, ScaleKind::Auto)?,
            color: scale(&colored, ScaleKind::Ordinal)?,
            shade: scale(&shaded, shading)?
                .filter(|scale| !scale.is_log || scale.extent.low > 0.0)
                .map(key)
                .transpose()?,
            radius: scale(&uses(|layer| &layer.radius_variable), ScaleKind::Auto)?,
            width: scale(&uses(|layer| &layer.width_variable), ScaleKind::Auto)?,
            dash: scale(&uses(|layer| &layer.dash_variable), ScaleKind::Ordinal)?,
            opacity: scale(&uses(|layer| &layer.opacity_variable), ScaleKind::Auto)?,
            max_radius: 0.0,
            is_shaded,
            palette: HashMap::new(),
            names: Vec::new(),
            period,
        };
        scales.names = layers.iter().map(|layer| name(layer, chart, plot.locale)).collect();
        scales.max_radius = chart.max_radius.unwrap_or_else(|| scales.fitting_radius(plot).max(chart.min_radius));
        scales.paint(layers, plot)?;
        Ok(scales)
    }

    fn fitting_radius(&self, plot: &Plot<'_>) -> f64 {
        let bubbles = self.radius.as_ref().map_or(1.0, |scale| scale.total / scale.extent.high);
        let area = BUBBLE_COVER * USUAL_PLOT.0 * USUAL_PLOT.1 / bubbles;
        let (width, height) = plot.room();
        let radius = (area / std::f64::consts::PI).sqrt().min(PANEL_SHARE * width.min(height));
        radius.clamp(LARGEST_BUBBLE[0], LARGEST_BUBBLE[1]).round()
    }

    fn paint(&mut self, layers: &[Layer], plot: &Plot<'_>) -> Result<()> {
        let mut entries = self.color.as_ref().map(|scale| scale.categories.clone()).unwrap_or_default();
        let colored: Vec<Field> =
            layers.iter().filter_map(|layer| layer.color_variable.as_ref()?.field().cloned()).collect();
        check_count(entries.len(), CHART_SERIES, "series", &colored[..colored.len().min(1)])?;
        for (layer, name) in layers.iter().zip(&self.names) {
            if layer.color_variable.is_none()
                && layer.color.is_none()
                && !layer.is_backdrop()
                && layer.mark() != Mark::Text
            {
                entries.entry(name.clone()).or_insert_with(|| Entry::new(name, None));
            }
        }
        let entries: Vec<Entry> = entries.into_values().collect();
        plot.remember(&entries);
        let colors = if entries.is_empty() { Vec::new() } else { plot.series_colors(&entries)? };
        self.palette = entries.into_iter().map(|entry| entry.label).zip(colors).collect();
        Ok(())
    }

    pub(super) fn position(&self, layer: &Layer, dimension: Dimension) -> Option<&Scale> {
        match dimension {
            Dimension::X => self.x.as_ref(),
            Dimension::Y if layer.right_axis => self.right.as_ref(),
            Dimension::Y => self.y.as_ref(),
        }
    }

    /// The rows of the layer at `index` that have a place, in this panel.
    pub(super) fn sheet(&self, index: usize, layer: &Layer, plot: &Plot<'_>) -> Result<Sheet> {
        let rows = plot.results().rows(&query_name(index))?;
        let own = |channel: &Option<Channel>| {
            let uses: Vec<Use<'_>> = channel.iter().map(|channel| (index, channel)).collect();
            Scale::new(&uses, ScaleKind::Auto, self.period, plot)
        };
        let (texts, groups, orders) =
            (own(&layer.text_variable)?, own(&layer.group_variable)?, own(&layer.order_variable)?);
        let mut items: Vec<Item> =
            weights(rows).into_iter().enumerate().map(|(row, count)| Item { row, count, ..Item::default() }).collect();
        let mut is_placed = vec![true; items.len()];
        for (axis, dimension) in [Dimension::X, Dimension::Y].into_iter().enumerate() {
            let Some(scale) = self.position(layer, dimension) else { continue };
            for (end, channel) in layer.along(dimension).into_iter().enumerate() {
                let Some(channel) = channel else { continue };
                let places = scale.read(channel, rows, plot)?;
                if places.contains(&None) {
                    warn_of_lost(channel, scale, index, plot)?;
                }
                for ((item, is_placed), place) in items.iter_mut().zip(&mut is_placed).zip(places) {
                    item.places[axis][end] = place;
                    *is_placed &= place.is_some();
                }
            }
        }
        type Slot = fn(&mut Item) -> &mut Option<f64>;
        let color: (Option<&Scale>, Slot) = match &self.shade {
            Some((scale, _)) if self.is_shaded[index] => (Some(scale), |item| &mut item.shade),
            _ => (self.color.as_ref(), |item| &mut item.color),
        };
        let looks: [(&Option<Channel>, Option<&Scale>, Slot); 8] = [
            (&layer.color_variable, color.0, color.1),
            (&layer.radius_variable, self.radius.as_ref(), |item| &mut item.radius),
            (&layer.width_variable, self.width.as_ref(), |item| &mut item.width),
            (&layer.dash_variable, self.dash.as_ref(), |item| &mut item.dash),
            (&layer.opacity_variable, self.opacity.as_ref(), |item| &mut item.opacity),
            (&layer.text_variable, texts.as_ref(), |item| &mut item.text),
            (&layer.group_variable, groups.as_ref(), |item| &mut item.group),
            (&layer.order_variable, orders.as_ref(), |item| &mut item.order),
        ];
        for (channel, scale, slot) in looks {
            let Some((channel, scale)) = channel.as_ref().zip(scale) else { continue };
            let places = scale.read(channel, rows, plot)?;
            if scale.is_log && places.contains(&None) {
                plot.warn(format!(
                    "marks whose `{}` is missing, 0 or less have no colour on a log scale, and are grey",
                    channel.name()
                ));
            }
            items.iter_mut().zip(places).for_each(|(item, place)| *slot(item) = place);
        }
        let mut items: Vec<Item> =
            items.into_iter().zip(is_placed).filter_map(|(item, is_placed)| is_placed.then_some(item)).collect();
        if let Some(channel) = &layer.radius_variable {
            let before = items.len();
            items.retain(|item| item.radius.is_some_and(|size| size > 0.0));
            if items.len() < before {
                plot.warn(format!(
                    "points whose `{}` is missing, 0 or less have no area, and are left out",
                    channel.name()
                ));
            }
        }
        Ok(Sheet { items, texts, groups, orders, is_shaded: self.is_shaded[index] })
    }
}

/// The channels on one axis. Those of guides and ranges come last, so that they don't name it.
pub(super) fn positions(layers: &[Layer], dimension: Dimension, is_right: bool) -> Vec<Use<'_>> {
    let is_on_it = |(_, layer): &(usize, &Layer)| dimension == Dimension::X || layer.right_axis == is_right;
    let on_it = layers.iter().enumerate().filter(is_on_it);
    let mut uses: Vec<Use<'_>> = on_it
        .flat_map(|(index, layer)| layer.along(dimension).into_iter().flatten().map(move |channel| (index, channel)))
        .collect();
    uses.sort_with_key(|(index, _)| layers[*index].is_backdrop());
    uses
}

/// The title of an axis: what the layers show on it, and not what the guides do.
pub(super) fn axis_title(layers: &[Layer], dimension: Dimension, is_right: bool, locale: &Locale) -> String {
    let mut uses = positions(layers, dimension, is_right);
    uses.truncate(uses.iter().filter(|(index, _)| !layers[*index].is_backdrop()).count().max(1));
    if uses.is_empty() { String::new() } else { title(&uses, locale) }
}

fn name(layer: &Layer, chart: &Marks, locale: &Locale) -> String {
    let values: Vec<Use<'_>> =
        layer.along(chart.values(layer)).into_iter().flatten().map(|channel| (0, channel)).collect();
    layer.name.clone().unwrap_or_else(|| if values.is_empty() { String::new() } else { title(&values, locale) })
}

/// Whole numbers and dates are categories while the palette has a colour for each.
fn is_continuous(channel: &Channel, kind: ScaleKind, rows: &Rows, plot: &Plot<'_>) -> Result<bool> {
    let is_countable = |field: &&Field| field.kind() == FieldType::Integer || channel.nature() == Nature::Time;
    Ok(match channel.field().filter(is_countable) {
        _ if kind.nature(channel) == Nature::Category => false,
        Some(field) if kind == ScaleKind::Auto => {
            rows.column(field.name())?.iter().collect::<BTreeSet<_>>().len() > plot.style.categorical.len()
        }
        _ => true,
    })
}

/// For all panels at once, so that each says the same.
fn warn_of_lost(channel: &Channel, scale: &Scale, layer: usize, plot: &Plot<'_>) -> Result<()> {
    let values = channel.values(plot.all_results.rows(&query_name(layer))?, scale.period)?;
    if values.contains(&None) {
        channel.warn_of_gaps(plot);
    }
    let lost = values.iter().flatten().filter(|value| scale.is_log && **value <= 0.0).count();
    if lost > 0 {
        plot.warn(format!("values of `{}` of 0 or less have no place on a log scale: {lost}", channel.name()));
    }
    Ok(())
}
