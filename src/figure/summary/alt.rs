//! Describes a figure from its data: kind and subject, the series, the extremes, and the trend.

mod coordinates;
mod dimensions;
mod images;
mod indicators;
mod prices;
mod stages;

use std::borrow::Cow;

use super::place::{Coordinates, Place};
use super::series::{Kind, Measure, Series};
use super::trend::{Trend, trend};
use super::{Unranked, messages, percent, traces, words};
use crate::base::statistics::{extreme_places, median};
use crate::figure::{BarMode, DataSummary, Figure, Layout};
use crate::locale::Locale;
use crate::locale::format::Formats;

/// A longer list of series ends in "and 7 more".
const MOST_NAMED: usize = 6;
/// A name or a label is cut to this many characters, so that the description stays short enough to listen to.
const LONGEST_LABEL: usize = 80;
/// The significant digits of a number, unless two that differ would then read the same.
const DIGITS: usize = 3;
const MOST_DIGITS: usize = 15;

pub(super) fn describe(figure: &Figure, unranked: &Unranked, locale: &Locale) -> String {
    let mut all = traces::read(figure);
    let formats = Formats::new(locale, figure.layout.separators.as_deref());
    let narrator = Narrator { formats, locale, names_series: !unranked.series.is_empty() };
    let mut sentences =
        vec![narrator.opening(narrator.say(kind_name(&all, &figure.layout), &[]), &all, &figure.layout)];
    sentences.extend(narrator.series_list(&all));
    // A carpet is only the ground for what lies on it.
    if all.iter().any(|series| series.kind == Kind::OnCarpet) {
        all.retain(|series| series.kind != Kind::Carpet);
    }
    let mut lead = comparable(all);
    lead.retain(|series| !unranked.has_series(series));
    // Shares are of a total that "Others" are part of.
    for series in lead.iter_mut().filter(|series| !matches!(series.kind, Kind::Pie | Kind::Sunburst)) {
        unranked.blank(series);
    }
    match lead.first().map(|series| series.kind) {
        None => sentences.push(narrator.say(messages::NO_DATA, &[])),
        Some(Kind::Pie | Kind::Sunburst | Kind::Treemap | Kind::Icicle) => {
            sentences.extend(lead.into_iter().next().and_then(|it| narrator.shares(it, unranked)))
        }
        Some(Kind::Box | Kind::Violin) => sentences.extend(narrator.medians(lead)),
        Some(Kind::Waterfall) => sentences.extend(narrator.waterfalls(&lead)),
        Some(Kind::Funnel) => sentences.extend(narrator.funnels(&lead)),
        Some(Kind::Indicator) => {}
        Some(Kind::Ternary | Kind::Smith) => sentences.extend(narrator.coordinates(&lead)),
        Some(Kind::Map) if lead.iter().all(|it| it.values.is_empty() && it.places[0].key == "lon") => {
            sentences.extend(narrator.coordinates(&lead));
        }
        // plotly.express colours regions by category with one trace for each, whose values are all 1.
        Some(Kind::Map) if lead.len() > 1 && lead.iter().flat_map(|it| it.values.iter()).all(|it| *it == 1.0) => {}
        Some(Kind::Image) => sentences.extend(narrator.images(figure)),
        Some(Kind::Vectors) => {
            sentences.extend(narrator.range(&lead, messages::RANGE, &narrator.say(messages::THE_LENGTH, &[])))
        }
        Some(Kind::Candlestick | Kind::Ohlc) => sentences.extend(narrator.prices(&lead)),
        Some(Kind::Sankey) => sentences.extend(narrator.flows(&lead)),
        Some(Kind::Table) => sentences.extend(narrator.table(&lead[0])),
        Some(Kind::Histogram) => sentences.extend(narrator.samples(&lead)),
        Some(Kind::Histogram2d | Kind::ScatterMatrix | Kind::ParallelCoordinates) => {
            sentences.extend(narrator.dimensions(&lead));
        }
        Some(Kind::ParallelCategories) => sentences.extend(narrator.combinations(&lead[0])),
        Some(_) => {
            // A title may be singular or plural, and so gets no verb.
            let message = if words(lead[0].measure.title).is_some() { messages::EXTREMES } else { messages::RANGE };
            sentences.extend(narrator.range(&lead, message, &narrator.measure(lead[0].measure.title)));
            sentences.extend(narrator.trend(&lead));
        }
    }
    sentences.extend(narrator.indicators(figure));
    paragraph(sentences, &narrator)
}

/// For a chart that brings its own findings.
pub(super) fn of_digest(data_summary: &DataSummary, figure: &Figure, locale: &Locale) -> String {
    let narrator = Narrator { formats: Formats::new(locale, None), locale, names_series: false };
    let mut sentences = vec![narrator.opening(data_summary.kind.clone(), &[], &figure.layout)];
    sentences.extend(narrator.name_list(data_summary.series.iter().cloned()));
    sentences.extend(data_summary.findings.iter().cloned());
    paragraph(sentences, &narrator)
}

fn paragraph(sentences: Vec<String>, narrator: &Narrator<'_>) -> String {
    let ended = sentences.into_iter().map(|text| {
        let is_ended = text.ends_with(['.', '?', '!', '…', '。', '？', '！', '؟']);
        if is_ended { text } else { narrator.say(messages::SENTENCE, &[("text", &text)]) }
    });
    ended
        .reduce(|all, next| narrator.say(messages::SENTENCES, &[("sentence", &all), ("next", &next)]))
        .unwrap_or_default()
}

/// The series that measure what the first one does, in the same way.
fn comparable<'a>(mut all: Vec<Series<'a>>) -> Vec<Series<'a>> {
    let family = |kind| if matches!(kind, Kind::Area | Kind::Points) { Kind::Line } else { kind };
    let nature = |it: &Series<'a>| (family(it.kind), it.measure.title, it.measure.is_overlaid);
    let first = all.first().map(nature);
    all.retain(|series| Some(nature(series)) == first);
    all
}

fn shortened(text: String) -> String {
    match text.char_indices().nth(LONGEST_LABEL) {
        Some((end, _)) => format!("{}…", text[..end].trim_end()),
        None => text,
    }
}

/// The significant digits, `least` or more, that keep a part from reading as 100%.
fn percent_digits(percent: f64, least: usize) -> usize {
    let is_nearly_whole = (99.0..100.0 - 1e-11).contains(&percent.abs());
    if is_nearly_whole { least.max(2 + percent::decimals(percent.abs() / 100.0, 0) as usize) } else { least }
}

/// A value, and the mark that has it.
#[derive(Clone, Copy)]
struct Found<'a> {
    series: &'a Series<'a>,
    mark: usize,
    value: f64,
}

/// The first of the lowest, and the first of the highest.
fn extremes<'a>(found: impl Iterator<Item = Found<'a>>) -> Option<(Found<'a>, Found<'a>)> {
    found.map(|only| (only, only)).reduce(|(low, high), (next, _)| {
        (if next.value < low.value { next } else { low }, if next.value > high.value { next } else { high })
    })
}

/// The [`extremes`] of some series, each with a number for every mark.
fn ends<'a, 'b>(all: impl Iterator<Item = (&'a Series<'a>, &'b [f64])>) -> Option<(Found<'a>, Found<'a>)> {
    let of_one = |(series, numbers): (&'a Series<'a>, &[f64])| {
        Some(extreme_places(numbers)?.map(|mark| Found { series, mark, value: numbers[mark] }))
    };
    extremes(all.filter_map(of_one).flatten())
}

/// How far along each mark of each series lies: by its first place if that `is_measured`, or else by its order.
fn distances<'a>(all: &[Series<'a>], is_measured: bool) -> Vec<Cow<'a, [f64]>> {
    let of_one = |series: &Series<'a>| match series.places.first() {
        Some(place) if is_measured => place.distances(series.len),
        Some(_) => (0..series.len).map(|mark| mark as f64).collect(),
        None => Cow::default(),
    };
    all.iter().map(of_one).collect()
}

struct Narrator<'a> {
    locale: &'a Locale,
    formats: Formats,
    /// Whether even a lone series is one of several, beside "Others".
    names_series: bool,
}

impl Narrator<'_> {
    fn say(&self, message: &str, values: &[(&str, &str)]) -> String {
        self.locale.format(message, values)
    }

    fn opening(&self, kind: String, all: &[Series<'_>], layout: &Layout) -> String {
        let from_axes = || {
            let (value, category) = (words(all.first()?.measure.title)?, words(all[0].places.first()?.title)?);
            Some(self.say(messages::BY, &[("value", &value), ("category", &category)]))
        };
        let Some(mut subject) = words(layout.title.text.as_deref()).or_else(from_axes) else { return kind };
        if let Some(subtitle) = words(layout.title.subtitle.text.as_deref()) {
            subject = self.say(messages::VALUE_AT, &[("value", &subject), ("place", &subtitle)]);
        }
        // "Timeline by region" names its kind already.
        if all.is_empty() && subject.strip_prefix(&kind).is_some_and(|rest| rest.starts_with(' ')) {
            return subject;
        }
        self.say(messages::OPENING, &[("kind", &kind), ("subject", &subject)])
    }

    /// A series of one mark is that mark, and is no more worth listing than any other.
    fn series_list(&self, all: &[Series<'_>]) -> Option<String> {
        self.name_list(all.iter().filter(|series| series.len > 1).filter_map(|series| words(series.name)))
    }

    fn name_list(&self, names: impl Iterator<Item = String>) -> Option<String> {
        Some(self.say(messages::SERIES, &[("names", &self.listed(names)?)]))
    }

    /// "a, b and c". `None` for fewer than two.
    fn listed(&self, names: impl Iterator<Item = String>) -> Option<String> {
        let names: indexmap::IndexSet<String> = names.collect();
        let count = Some(names.len()).filter(|count| *count > 1)?;
        let named = if count > MOST_NAMED { MOST_NAMED - 1 } else { count };
        let mut items: Vec<String> = names.into_iter().take(named).map(shortened).collect();
        items.extend((count > named).then(|| self.say(messages::MORE, &[("count", &(count - named).to_string())])));
        let last = items.pop()?;
        Some(self.say(messages::LIST_END, &[("first", &self.joined(items)?), ("second", &last)]))
    }

    fn joined(&self, items: Vec<String>) -> Option<String> {
        items.into_iter().reduce(|all, next| self.say(messages::LIST_MIDDLE, &[("first", &all), ("second", &next)]))
    }

    fn measure(&self, title: Option<&str>) -> String {
        words(title).unwrap_or_else(|| self.say(messages::THE_VALUE, &[]))
    }

    /// As its axis would have it: in percent, or with a prefix or suffix.
    fn number(&self, value: f64, digits: usize, measure: Measure<'_>) -> String {
        let is_share = measure.ticks.and_then(|ticks| ticks.tickformat.as_deref()).is_some_and(|it| it.ends_with('%'));
        let is_share = is_share && (value * 100.0).is_finite();
        let value = if is_share { value * 100.0 } else { value };
        let suffix = measure.ticks.and_then(|ticks| ticks.ticksuffix.as_deref());
        let digits =
            if is_share || suffix.is_some_and(|it| it.contains('%')) { percent_digits(value, digits) } else { digits };
        let format = match value.abs() {
            0.0 => "d".to_owned(),
            size if !(1e-6..1e15).contains(&size) => format!(".{}~e", digits - 1),
            size => format!(",.{}~r", digits.max(libm::log10(size) as usize + 1)),
        };
        let affix = |text: Option<&String>| text.map(|text| crate::graphics::text::plain(text)).unwrap_or_default();
        let prefix = affix(measure.ticks.and_then(|ticks| ticks.tickprefix.as_ref()));
        let suffix = affix(measure.ticks.and_then(|ticks| ticks.ticksuffix.as_ref()));
        let number = self.formats.number(&format, value).unwrap_or_default();
        format!("{prefix}{number}{}{suffix}", if is_share { "%" } else { "" }).trim().to_owned()
    }

    /// With as few digits as tell them apart.
    fn numbers(&self, low: f64, high: f64, measure: Measure<'_>) -> [String; 2] {
        let with = |digits| [low, high].map(|value| self.number(value, digits, measure));
        (DIGITS..=MOST_DIGITS).map(with).find(|[a, b]| a != b || low == high).unwrap_or_else(|| with(DIGITS))
    }

    /// "26.1 (2015, August)"
    fn located(&self, number: String, Found { series, mark, .. }: Found<'_>, with_name: bool) -> String {
        let name = words(series.name).filter(|_| with_name);
        let is_told =
            |place: &&Place<'_>| !(matches!(place.source, Coordinates::Steps { start: None, .. }) && name.is_some());
        let places = series.places.iter().filter(is_told).filter_map(|place| place.titled_label(mark, &self.formats));
        let mut parts: Vec<String> =
            words(series.panel).into_iter().chain(name.clone()).chain(places).map(shortened).collect();
        // Two coordinates may well be equal.
        let has_coordinates = series.places.iter().filter_map(|place| place.distance(mark)).nth(1).is_some();
        if !(has_coordinates || matches!(series.kind, Kind::Vectors | Kind::Carpet | Kind::OnCarpet)) {
            parts.dedup();
        }
        match self.joined(parts) {
            Some(place) => self.say(messages::VALUE_AT, &[("value", &number), ("place", &place)]),
            None => number,
        }
    }

    fn range(&self, all: &[Series<'_>], message: &str, measure: &str) -> Option<String> {
        let Some((low, high)) = ends(all.iter().map(|series| (series, &*series.values))) else {
            return all.iter().any(|series| !series.values.is_empty()).then(|| self.say(messages::NO_DATA, &[]));
        };
        let [low_text, high_text] = self.numbers(low.value, high.value, all[0].measure);
        if low.value == high.value && all.iter().flat_map(Series::points).nth(1).is_some() {
            return Some(self.say(messages::CONSTANT, &[("measure", measure), ("value", &low_text)]));
        }
        let with_name = all.len() > 1 || all[0].places.is_empty() || self.names_series;
        let (from, to) = (self.located(low_text, low, with_name), self.located(high_text, high, with_name));
        Some(if low.value == high.value {
            self.say(messages::CONSTANT, &[("measure", measure), ("value", &from)])
        } else {
            self.say(message, &[("measure", measure), ("low", &from), ("high", &to)])
        })
    }

    fn medians(&self, all: Vec<Series<'_>>) -> Option<String> {
        let measure = match words(all.first()?.measure.title) {
            Some(title) => self.say(messages::THE_MEDIAN_OF, &[("measure", &title)]),
            None => self.say(messages::THE_MEDIAN, &[]),
        };
        let boxes: Vec<_> = all.into_iter().map(|series| series.grouped(median)).collect();
        self.range(&boxes, messages::RANGE, &measure)
    }

    fn shares(&self, series: Series<'_>, unranked: &Unranked) -> Option<String> {
        let marks = match &series.places.first()?.source {
            Coordinates::Branches(tree) => tree.first_ring(),
            _ => (0..series.len).collect(),
        };
        let found = |mark: usize| Some(Found { series: &series, mark, value: *series.values.get(mark)? });
        let sectors = || marks.iter().filter_map(|&mark| found(mark)).filter(|sector| sector.value > 0.0);
        let ranked = sectors().filter(|sector| !unranked.has_mark(&series, sector.mark));
        let Some((low, high)) = extremes(ranked) else { return Some(self.say(messages::NO_DATA, &[])) };
        let total: f64 = sectors().map(|sector| sector.value).sum();
        let [low, high] = [low, high].map(|sector| {
            let percent = sector.value / total * 100.0;
            let percent = self.number(percent, percent_digits(percent, DIGITS), series.measure);
            self.located(percent + "%", sector, false)
        });
        Some(self.say(messages::SHARES, &[("high", &high), ("low", &low)]))
    }

    fn flows(&self, all: &[Series<'_>]) -> Option<String> {
        let (low, high) = ends(all.iter().map(|series| (series, &*series.values)))?;
        let [low_text, high_text] = self.numbers(low.value, high.value, all[0].measure);
        let routed = |value: String, Found { series, mark, .. }: Found<'_>| {
            let [Some(source), Some(target)] = [0, 1].map(|end| series.places[end].text(mark).map(shortened)) else {
                return value;
            };
            let route = self.say(messages::ROUTE, &[("source", &source), ("target", &target)]);
            self.say(messages::VALUE_AT, &[("value", &value), ("place", &route)])
        };
        Some(self.say(messages::FLOWS, &[("high", &routed(high_text, high)), ("low", &routed(low_text, low))]))
    }

    /// A table's headings and its length.
    fn table(&self, table: &Series<'_>) -> Vec<String> {
        let headings = || table.places.iter().filter_map(Place::name);
        let names = self.listed(headings()).or_else(|| headings().next().map(shortened));
        let mut sentences = Vec::from_iter(names.map(|names| self.say(messages::COLUMNS, &[("names", &names)])));
        let count = self.number(table.len as f64, DIGITS, table.measure);
        sentences.push(self.say(messages::ROWS, &[("count", &count)]));
        sentences
    }

    /// The span of what a histogram bins.
    fn samples(&self, all: &[Series<'_>]) -> Option<String> {
        let (first, last) = self.span(all, &distances(all, true))?;
        let measure = self.measure(all[0].places[0].title);
        Some(self.say(messages::RANGE, &[("measure", &measure), ("low", &first), ("high", &last)]))
    }

    /// The labels of the first and the last place.
    fn span(&self, all: &[Series<'_>], distances: &[Cow<'_, [f64]>]) -> Option<(String, String)> {
        let (first, last) =
            ends(all.iter().zip(distances.iter().map(Cow::as_ref))).filter(|(first, last)| first.value < last.value)?;
        let label = |end: Found<'_>| end.series.places[0].label(end.mark, &self.formats).map(shortened);
        label(first).zip(label(last))
    }

    /// Only where the places have an order: along a line, in time, or on an axis of numbers.
    fn trend(&self, all: &[Series<'_>]) -> Option<String> {
        let (kind, place) = (all[0].kind, all[0].places.first()?);
        let is_measured = place.distance(0).is_some();
        let is_ordered = match kind {
            Kind::Line | Kind::Area | Kind::Candlestick | Kind::Ohlc => true,
            Kind::Points => is_measured,
            _ => kind == Kind::Bars && place.is_dated(),
        };
        let distances = is_ordered.then(|| distances(all, is_measured))?;
        let ordered = all.iter().zip(&distances).filter(|(series, _)| series.points().nth(1).is_some());
        let message = trend_message(ordered.map(|(series, distances)| (&**distances, &*series.values)))?;
        let (first, last) = self.span(all, &distances)?;
        Some(self.say(message, &[("first", &first), ("last", &last)]))
    }
}

/// What to say of some series, each its positions and its values, if there are any.
pub(crate) fn trend_message<'a>(series: impl Iterator<Item = (&'a [f64], &'a [f64])>) -> Option<&'static str> {
    let mut trends = series.map(|(positions, values)| trend(positions, values));
    Some(match trends.next()? {
        first if trends.any(|other| other != first) => messages::MIXED_TRENDS,
        Trend::Upward => messages::UPWARD,
        Trend::Downward => messages::DOWNWARD,
        Trend::Unclear => messages::NO_TREND,
    })
}

fn kind_name(all: &[Series<'_>], layout: &Layout) -> &'static str {
    let has = |kind| all.iter().any(|series| series.kind == kind);
    let is_stacked = matches!(layout.barmode, Some(BarMode::Stack | BarMode::Relative))
        && all.iter().filter(|series| series.len > 1).nth(1).is_some();
    let is_drawn_with_points = |series: &Series<'_>| matches!(series.kind, Kind::Line | Kind::Area | Kind::Points);
    match all.first().map(|series| series.kind) {
        Some(_) if all.iter().all(is_drawn_with_points) && has(Kind::Area) => messages::AREA_CHART,
        Some(Kind::Line) if all.iter().all(is_drawn_with_points) => messages::LINE_CHART,
        Some(Kind::Points) if all.iter().all(is_drawn_with_points) => messages::SCATTER_PLOT,
        Some(Kind::Carpet | Kind::OnCarpet) => messages::CARPET_PLOT,
        // Averages and volumes only go with the prices.
        Some(Kind::Candlestick) => messages::CANDLESTICK_CHART,
        Some(Kind::Ohlc) => messages::OHLC_CHART,
        // Markers on boxes or bars only point something out.
        Some(first) if all.iter().any(|series| series.kind != first && series.kind != Kind::Points) => messages::CHART,
        Some(Kind::Bars) if is_stacked => messages::STACKED_BAR_CHART,
        Some(Kind::Bars) => messages::BAR_CHART,
        Some(Kind::Waterfall) => messages::WATERFALL_CHART,
        Some(Kind::Funnel) => messages::FUNNEL_CHART,
        Some(Kind::Histogram) => messages::HISTOGRAM,
        Some(Kind::Histogram2d) => messages::HISTOGRAM_2D,
        Some(Kind::ScatterMatrix) => messages::SCATTER_MATRIX,
        Some(Kind::ParallelCoordinates) => messages::PARALLEL_COORDINATES,
        Some(Kind::ParallelCategories) => messages::PARALLEL_CATEGORIES,
        Some(Kind::Box) => messages::BOX_PLOT,
        Some(Kind::Violin) => messages::VIOLIN_PLOT,
        Some(Kind::Pie) => messages::PIE_CHART,
        Some(Kind::Sunburst) => messages::SUNBURST_CHART,
        Some(Kind::Treemap) => messages::TREEMAP,
        Some(Kind::Icicle) => messages::ICICLE_CHART,
        #[cfg(feature = "3d")]
        Some(Kind::Points3d) => messages::SCATTER_PLOT_3D,
        #[cfg(feature = "3d")]
        Some(Kind::Surface) => messages::SURFACE_PLOT,
        #[cfg(feature = "3d")]
        Some(Kind::Mesh) => messages::MESH_PLOT,
        #[cfg(feature = "3d")]
        Some(Kind::VectorField) => messages::VECTOR_FIELD_3D,
        #[cfg(feature = "3d")]
        Some(Kind::Volume) => messages::VOLUME_PLOT,
        Some(Kind::Radar) => messages::RADAR_CHART,
        Some(Kind::Polar) => messages::POLAR_CHART,
        Some(Kind::Ternary) => messages::TERNARY_PLOT,
        Some(Kind::Smith) => messages::SMITH_CHART,
        Some(Kind::Indicator) if all.len() > 1 => messages::INDICATORS,
        Some(Kind::Indicator) => messages::INDICATOR,
        Some(Kind::Heatmap) => messages::HEAT_MAP,
        Some(Kind::Image) => messages::IMAGE,
        Some(Kind::Vectors) => messages::VECTOR_FIELD,
        Some(Kind::Contour) => messages::CONTOUR_PLOT,
        Some(Kind::Map) => messages::MAP,
        Some(Kind::Sankey) => messages::SANKEY_DIAGRAM,
        Some(Kind::Table) => messages::TABLE,
        Some(Kind::Line | Kind::Area | Kind::Points) | None => messages::CHART,
    }
}
