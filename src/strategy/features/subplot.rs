//! Reads a drawn figure back: its pairs of axes, and where its marks end.

use indexmap::IndexMap;

use super::marks::{self, Mark};
use super::number_line::NumberLine;
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::warning::Warnings;
use crate::figure::{Axis, ColorScale, Dimension, Figure, Heatmap, Orientation, Trace};
use crate::plot::resolve::resolve;
use crate::strategy::style::{Numbers, as_xy};
use crate::strategy::{Plot, Targets};

/// A pair of axes, and the marks on it.
#[derive(Debug)]
pub(super) struct Subplot<'a> {
    x: NumberLine<'a>,
    y: NumberLine<'a>,
    /// The direction of the values.
    pub values: Dimension,
    pub marks: Vec<Mark<'a>>,
    /// What notes find in place of the marks, if the strategy says.
    pub targets: Option<&'a Targets>,
    whiskers: Vec<f64>,
    traces: Vec<&'a Trace>,
}

/// Each pair of axes that has traces, in their order.
pub(super) fn all<'a>(figure: &'a Figure, plot: &Plot<'_>) -> Result<Vec<Subplot<'a>>> {
    // Drawing gives the same warnings again.
    let (_, resolved) = resolve(figure, plot.locale, &Warnings::default())?;
    let mut pairs: IndexMap<_, Vec<_>> = IndexMap::new();
    for (index, trace) in figure.data.iter().enumerate() {
        if let Some(at) = trace.cartesian() {
            pairs.entry(Dimension::BOTH.map(|dimension| at.axis(dimension))).or_default().push((index, trace));
        }
    }
    let mut subplots = Vec::new();
    for (ids, members) in pairs {
        let [Some(x), Some(y)] = ids.map(|id| Some(NumberLine::new(id, figure.layout.axis(id)?))) else { continue };
        let traces: Vec<&Trace> = members.iter().map(|(_, trace)| *trace).collect();
        let values = value_direction(traces.iter().copied());
        let (marks, whiskers) = marks::find(&members, [&x, &y], values, &resolved.cartesian);
        subplots.push(Subplot { x, y, values, marks, targets: None, whiskers, traces }.covering_marks());
    }
    Ok(subplots)
}

/// Without any second scale over the same plot, which keeps its own range and ticks, and would draw each guide again.
pub(super) fn primary<'a>(figure: &'a Figure, plot: &Plot<'_>) -> Result<Vec<Subplot<'a>>> {
    Ok(all(figure, plot)?.into_iter().filter(|subplot| !subplot.is_overlaid()).collect())
}

pub(super) fn value_direction<'a>(traces: impl IntoIterator<Item = &'a Trace>) -> Dimension {
    let lies = |trace: &Trace| trace.cartesian().and_then(|at| at.orientation) == Some(Orientation::Horizontal);
    if traces.into_iter().any(lies) { Dimension::X } else { Dimension::Y }
}

impl<'a> Subplot<'a> {
    pub(super) fn number_line(&self, dimension: Dimension) -> &NumberLine<'a> {
        if dimension == Dimension::X { &self.x } else { &self.y }
    }

    /// The place of a mark along one of the axes.
    pub(super) fn place(&self, mark: &Mark<'_>, dimension: Dimension) -> f64 {
        if dimension == self.values { mark.end } else { mark.middle }
    }

    /// The heat map that covers it, if any.
    pub(super) fn cells(&self) -> Option<&Heatmap> {
        self.traces.iter().find_map(|trace| if let Trace::Heatmap(cells) = trace { Some(&**cells) } else { None })
    }

    /// Whether it is a second scale over the same plot.
    pub(super) fn is_overlaid(&self) -> bool {
        self.y.axis.overlaying.is_some()
    }

    /// How the values of its marks are written.
    pub(super) fn numbers(&self) -> Numbers {
        match self.cells() {
            Some(cells) => Numbers::of_axis(&Axis { labels: cells.map.colorbar.labels.clone(), ..Axis::default() }),
            None => Numbers::of_axis(self.number_line(self.values).axis),
        }
    }

    /// The colours of its bars, areas and cells.
    pub(super) fn fills(&self) -> Vec<Color> {
        let of_trace = |trace: &&Trace| match trace {
            Trace::Bar(bars) => super::patterns::colors(bars.style.marker.color.as_ref()),
            Trace::Waterfall(steps) => {
                [&steps.increasing, &steps.decreasing, &steps.totals].iter().filter_map(|it| it.marker.color).collect()
            }
            Trace::Scatter(area) => area.fillcolor.into_iter().collect(),
            Trace::Box(boxes) => boxes.style.fillcolor.into_iter().collect(),
            Trace::Heatmap(cells) => match &cells.map.colorscale {
                Some(ColorScale::Stops(stops)) => {
                    let blends = |pair: &[(f64, Color)]| {
                        [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| pair[0].1.mix(pair[1].1, share))
                    };
                    stops.windows(2).flat_map(blends).collect()
                }
                _ => Vec::new(),
            },
            _ => Vec::new(),
        };
        self.traces.iter().flat_map(of_trace).collect()
    }

    /// Every place that its marks reach on the value axis.
    pub(super) fn reach(&self) -> Vec<f64> {
        self.marks.iter().map(|mark| mark.end).chain(self.whiskers.iter().copied()).collect()
    }

    fn covering_marks(mut self) -> Self {
        let zero = self.marks.iter().any(|mark| mark.is_bar && mark.end == mark.value).then_some(0.0);
        let reach = self.reach();
        let (across, along) = as_xy(self.values, &mut self.x, &mut self.y);
        along.cover(self.marks.iter().map(|mark| mark.along));
        across.cover(reach.into_iter().chain(zero));
        self
    }
}
