//! One line: its values, what tells it from the others, and its traces.

use std::cmp::Reverse;

use super::super::prelude::*;
use super::super::sequence::{Course, Link};
use super::{LineOptions, LinePlacement, LineSortOrder, Positions};
use crate::base::sort::Sort;
use crate::figure::{Dash, DashStyle};
use crate::strategy::order::NaturalKey;

const DASHES: [DashStyle; 4] = [DashStyle::Solid, DashStyle::Dot, DashStyle::Dash, DashStyle::DashDot];
const SYMBOLS: [&str; 8] = ["circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x", "star"];
const MARKER_SIZE: f64 = 8.0;
/// More markers than this would run together into a thick line.
const MOST_MARKED: usize = 40;
/// The width of a dotted stretch as a share of its line's, and its dots and spaces in pixels.
const DOTTED: (f64, [f64; 2]) = (0.7, [2.5, 4.0]);

#[derive(Debug)]
pub(super) struct Series {
    pub entry: Entry,
    pub course: Course,
    pub color: Color,
    /// How many earlier lines look the same but for their dash and symbol.
    variant: usize,
}

impl Series {
    /// Once the palette runs out, lines take it again with another dash, and then with a symbol.
    pub(super) fn styled(
        entries: Vec<Entry>,
        courses: Vec<Course>,
        options: &LineOptions,
        plot: &Plot<'_>,
    ) -> Result<Vec<Self>> {
        let palette = &plot.style.categorical;
        let in_rows = options.placement == LinePlacement::Ridgeline;
        let looks: Vec<(Color, usize)> = if plot.rules.is_empty() && !options.has_bands() {
            let variant = |index: usize| if in_rows { 0 } else { index / palette.len() };
            let kept = plot.places_in_report(&entries).map(|_| plot.series_colors(&entries)).transpose()?;
            let style = |(index, entry): (usize, &Entry)| match (entry.is_others, &kept) {
                (true, _) => (plot.others_color(), 0),
                (_, Some(colors)) => (colors[index], variant(index)),
                _ => (palette[index % palette.len()], variant(index)),
            };
            entries.iter().enumerate().map(style).collect()
        } else {
            plot.series_colors(&entries)?.into_iter().map(|color| (color, 0)).collect()
        };
        let lines = entries.into_iter().zip(courses).zip(looks);
        Ok(lines.map(|((entry, course), (color, variant))| Self { entry, course, color, variant }).collect())
    }

    /// Its values, with their places.
    pub(super) fn present(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        self.course.values.iter().enumerate().filter_map(|(place, value)| Some((place, (*value)?)))
    }

    /// Whether it has few points, and runs across places where it has none, which a bare line would hide.
    fn is_sparse(&self, positions: &Positions) -> bool {
        let (sequence, count) = (&positions.sequence, self.present().count());
        let skips = |(from, to, link): &(usize, usize, Link)| {
            *link != Link::Broken && sequence.steps[*from].abs_diff(sequence.steps[*to]) > 1
        };
        count <= MOST_MARKED && sequence.links(&self.course).iter().any(skips)
    }

    /// The line at its own values. The first trace holds them all, and any others draw what is not solid.
    pub(super) fn free_traces(&self, positions: &Positions, options: &LineOptions, plot: &Plot<'_>) -> Vec<Scatter> {
        let links = positions.sequence.links(&self.course);
        let mut whole = self.trace(positions, options, self.present().map(|(_, value)| value).collect());
        let mut extras = Vec::new();
        if links.iter().any(|(.., link)| *link == Link::Broken) {
            let (first, last) = (links[0].0, links[links.len() - 1].1);
            let places = (first..=last)
                .filter(|place| self.course.values[*place].is_some() || self.course.breaks.contains(place));
            whole.at = self.points(places.map(Some), positions);
            // Plotly would fill across the breaks.
            let runs =
                links.split(|link| link.2 == Link::Broken).filter(|run| !run.is_empty() && options.fill_opacity > 0.0);
            for run in runs {
                let places = std::iter::once(run[0].0).chain(run.iter().map(|link| link.1));
                let mut area =
                    Scatter { at: self.points(places.map(Some), positions), mode: Some(style::LINES), ..whole.clone() };
                (area.common.role, area.common.entry.showlegend) = (Some(TraceRole::Decoration), Some(false));
                area.line.width = Some(0.0);
                extras.push(area);
            }
            (whole.fill, whole.fillcolor) = (Some(figure::Fill::None), None);
        }
        // A point between two breaks has no line to be seen by.
        let is_broken =
            |index: Option<usize>| index.and_then(|index| links.get(index)).is_none_or(|it| it.2 == Link::Broken);
        let places = self.present().map(|(place, _)| place).enumerate();
        let lone: Vec<usize> = places
            .filter(|(index, _)| is_broken(index.checked_sub(1)) && is_broken(Some(*index)))
            .map(|it| it.1)
            .collect();
        if links.iter().any(|(.., link)| *link == Link::Dotted) {
            let stretches = |kind: Link| {
                let runs = links.chunk_by(|a, b| a.2 == b.2).filter(move |run| run[0].2 == kind);
                let places =
                    runs.flat_map(|run| [None, Some(run[0].0)].into_iter().chain(run.iter().map(|link| Some(link.1))));
                places.skip(1).collect::<Vec<_>>()
            };
            let part = |places: Vec<Option<usize>>| {
                let mut part =
                    Scatter { at: self.points(places, positions), fill: None, fillcolor: None, ..whole.clone() };
                part.common.role = Some(TraceRole::Decoration);
                part
            };
            let (mut dotted, mut solid) = (part(stretches(Link::Dotted)), stretches(Link::Solid));
            (dotted.mode, dotted.common.entry.showlegend) = (Some(style::LINES), Some(false));
            (dotted.line.width, dotted.line.dash) =
                (Some(options.line_width * DOTTED.0), Some(Dash::Lengths(DOTTED.1.into())));
            // It stands for the series in the legend, which lists no trace that has no point.
            solid.extend(solid.is_empty().then_some(Some(links[0].0)));
            extras.extend([dotted, part(solid)]);
            (whole.line.width, whole.common.entry.showlegend) = (Some(0.0), Some(false));
        }
        if !lone.is_empty() && !whole.mode.is_some_and(|mode| mode.markers) {
            let mut dots = self.dots(lone, self.color, positions, options);
            // By its name it gets the series' symbol, if there are patterns.
            dots.common.entry.name.clone_from(&whole.common.entry.name);
            extras.push(dots);
        }
        if !self.course.partial.is_empty() {
            extras.push(self.dots(self.course.partial.iter().copied().collect(), plot.backdrop(), positions, options));
        }
        std::iter::once(whole).chain(extras).collect()
    }

    /// `None` breaks the line.
    fn points(&self, places: impl IntoIterator<Item = Option<usize>>, positions: &Positions) -> figure::Cartesian {
        let places: Vec<Option<usize>> = places.into_iter().collect();
        let x = places.iter().map(|place| place.map_or(Datum::Null, |place| positions.places.get(place).into_owned()));
        let y = style::numbers(places.iter().map(|place| self.course.values[(*place)?]));
        figure::Cartesian { x: Some(x.collect()), y: Some(y), ..Default::default() }
    }

    /// Markers in the line's colour, with this fill.
    fn dots(&self, places: Vec<usize>, fill: Color, positions: &Positions, options: &LineOptions) -> Scatter {
        let mut dots = style::unclipped(self.points(places.into_iter().map(Some), positions), style::MARKERS);
        (dots.common.role, dots.common.entry.showlegend) = (Some(TraceRole::Decoration), Some(false));
        (dots.marker.color, dots.marker.size) =
            (Some(fill.into()), Some((MARKER_SIZE - 1.0).max(2.0 * options.line_width).into()));
        (dots.marker.line.color, dots.marker.line.width) = (Some(self.color.into()), Some(2.0.into()));
        dots
    }

    /// Its part of the stack above zero, and of the one below.
    pub(super) fn stacked_traces(&self, positions: &Positions, options: &LineOptions) -> Vec<Scatter> {
        let values = Extent::of(self.present().map(|(_, value)| value));
        let part = |group: &str, clamp: fn(f64, f64) -> f64| Scatter {
            stackgroup: Some(group.to_owned()),
            ..self.trace(positions, options, self.present().map(|(_, value)| clamp(value, 0.0)).collect())
        };
        let above = (values.high > 0.0 || values.low == 0.0).then(|| part("above", f64::max));
        let mut below = (values.low < 0.0).then(|| part("below", f64::min));
        if let Some(below) = below.as_mut().filter(|_| above.is_some()) {
            below.common.entry.showlegend = Some(false);
        }
        above.into_iter().chain(below).collect()
    }

    fn trace(&self, positions: &Positions, options: &LineOptions, values: Vec<f64>) -> Scatter {
        let symbol = (self.variant / DASHES.len()).checked_sub(1).map(|round| SYMBOLS[round % SYMBOLS.len()]);
        // A line of one point has no length to be seen by.
        let markers = symbol.is_some() || values.len() == 1 || (!options.has_bands() && self.is_sparse(positions));
        let mut trace = Scatter { mode: Some(Mode { lines: true, markers, text: false }), ..Scatter::default() };
        trace.common.entry = style::legend_entry(&self.entry);
        trace.at.x = Some(self.present().map(|(place, _)| positions.places.get(place).into_owned()).collect());
        trace.at.y = Some(values.into());
        trace.line = figure::Line {
            dash: Some(Dash::Named(DASHES[self.variant % DASHES.len()])),
            shape: Some(options.interpolation.shape()),
            ..style::stroke(self.color, options.line_width)
        };
        trace.fill = Some(options.fill());
        trace.fillcolor = (options.fill_opacity > 0.0).then(|| self.color.faded(options.fill_opacity));
        if markers {
            trace.marker.color = Some(self.color.into());
            trace.marker.size = Some(MARKER_SIZE.max(2.0 * options.line_width).into());
            trace.marker.symbol = symbol.map(|symbol| Datum::from(symbol).into());
            trace.cliponaxis = Some(false);
        }
        trace
    }
}

pub(super) fn sort(series: &mut [Series], order: LineSortOrder) {
    let first: fn(&Series) -> Option<f64> = |line| line.present().next().map(|(_, value)| value);
    let last: fn(&Series) -> Option<f64> = |line| line.present().next_back().map(|(_, value)| value);
    let name = |line: &Series| NaturalKey::new(line.entry.label());
    let (value, direction) = match order {
        LineSortOrder::None => return,
        LineSortOrder::AlphabeticalAsc => return series.sort_with_key(name),
        LineSortOrder::AlphabeticalDesc => return series.sort_with_key(|line| Reverse(name(line))),
        LineSortOrder::FirstValueAsc => (first, SortOrder::Ascending),
        LineSortOrder::FirstValueDesc => (first, SortOrder::Descending),
        LineSortOrder::LastValueAsc => (last, SortOrder::Ascending),
        LineSortOrder::LastValueDesc => (last, SortOrder::Descending),
    };
    series.sort_with(|a, b| direction.compare(value(a), value(b)));
}
