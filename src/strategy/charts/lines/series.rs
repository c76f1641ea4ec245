//! One line: its values, what tells it from the others, and its traces.

use std::cmp::Reverse;

use super::super::prelude::*;
use super::{LineOptions, LinePlacement, LineSortOrder, Positions};
use crate::figure::{Dash, DashStyle};
use crate::strategy::order::NaturalKey;

const DASHES: [DashStyle; 4] = [DashStyle::Solid, DashStyle::Dot, DashStyle::Dash, DashStyle::DashDot];
const SYMBOLS: [&str; 8] = ["circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x", "star"];
const MARKER_SIZE: f64 = 8.0;
/// More markers than this would run together into a thick line.
const MOST_MARKED: usize = 40;

#[derive(Debug)]
pub(super) struct Series {
    pub entry: Entry,
    /// One for each place along the axis.
    pub values: Vec<Option<f64>>,
    pub color: Color,
    /// How many earlier lines look the same but for their dash and symbol.
    variant: usize,
}

impl Series {
    /// Once the palette runs out, lines take it again with another dash, and then with a symbol.
    pub(super) fn styled(
        entries: Vec<Entry>,
        values: Vec<Vec<Option<f64>>>,
        options: &LineOptions,
        plot: &Plot<'_>,
    ) -> Result<Vec<Self>> {
        let palette = &plot.style.categorical;
        let in_rows = options.placement == LinePlacement::Ridgeline;
        let looks: Vec<(Color, usize)> = if plot.rules.is_empty() && !options.has_bands() {
            let variant = |index: usize| if in_rows { 0 } else { index / palette.len() };
            let style = |(index, entry): (usize, &Entry)| match entry.is_others {
                true => (plot.others_color(), 0),
                false => (palette[index % palette.len()], variant(index)),
            };
            entries.iter().enumerate().map(style).collect()
        } else {
            plot.series_colors(&entries)?.into_iter().map(|color| (color, 0)).collect()
        };
        let lines = entries.into_iter().zip(values).zip(looks);
        Ok(lines.map(|((entry, values), (color, variant))| Self { entry, values, color, variant }).collect())
    }

    /// Its values, with their places.
    pub(super) fn present(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        self.values.iter().enumerate().filter_map(|(place, value)| Some((place, (*value)?)))
    }

    /// Whether it has few points, and runs across places where it has none, which a bare line would hide.
    fn is_sparse(&self, positions: &Positions) -> bool {
        let steps: Vec<i64> = self.present().map(|(place, _)| positions.steps[place]).collect();
        steps.len() <= MOST_MARKED && steps.windows(2).any(|pair| pair[0].abs_diff(pair[1]) > 1)
    }

    /// The line at its own values. It runs across the places where it has none.
    pub(super) fn free_trace(&self, positions: &Positions, options: &LineOptions) -> Scatter {
        self.trace(positions, options, self.present().map(|(_, value)| value).collect())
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
        LineSortOrder::AlphabeticalAsc => return series.sort_by_cached_key(name),
        LineSortOrder::AlphabeticalDesc => return series.sort_by_cached_key(|line| Reverse(name(line))),
        LineSortOrder::FirstValueAsc => (first, SortOrder::Ascending),
        LineSortOrder::FirstValueDesc => (first, SortOrder::Descending),
        LineSortOrder::LastValueAsc => (last, SortOrder::Ascending),
        LineSortOrder::LastValueDesc => (last, SortOrder::Descending),
    };
    series.sort_by(|a, b| direction.compare(value(a), value(b)));
}
