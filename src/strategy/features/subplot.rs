//! Reads a drawn figure back: its pairs of axes, and where its marks end.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::ruler::Ruler;
use super::targets::Targets;
use crate::base::color::Color;
use crate::figure::{
    Axis, AxisId, AxisType, BarMode, Cartesian, ColorScale, Data, Dimension, Figure, Heatmap, Normalization,
    Orientation, Trace,
};
use crate::strategy::look::Numbers;

/// One bar, point, box or cell.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mark<'a> {
    /// The name of its series, as rich text.
    pub series: Option<&'a str>,
    /// The place of its category, date or x.
    pub along: f64,
    /// How far from that place it stands, among bars side by side.
    pub offset: f64,
    pub value: f64,
    /// Where it ends on the value axis, on top of any stack.
    pub end: f64,
    pub is_bar: bool,
}

/// A pair of axes, and the marks on it.
#[derive(Debug)]
pub(super) struct Subplot<'a> {
    x: Ruler<'a>,
    y: Ruler<'a>,
    /// The direction of the values.
    pub values: Dimension,
    pub marks: Vec<Mark<'a>>,
    /// What notes find in place of the marks, if the strategy says.
    pub targets: Option<&'a Targets>,
    traces: Vec<&'a Trace>,
}

/// Each pair of axes that has traces, in their order.
pub(super) fn all(figure: &Figure) -> Vec<Subplot<'_>> {
    let pair = |trace: &Trace| trace.cartesian().map(|at| (at.axis(Dimension::X), at.axis(Dimension::Y)));
    let pairs: IndexSet<(AxisId, AxisId)> = figure.data.iter().filter_map(pair).collect();
    let subplot = |(x, y)| {
        let traces: Vec<&Trace> = figure.data.iter().filter(|trace| pair(trace) == Some((x, y))).collect();
        let lies =
            traces.iter().any(|trace| trace.cartesian().and_then(|at| at.orientation) == Some(Orientation::Horizontal));
        let (x, y) = (Ruler::new(x, figure.layout.axis(x)?), Ruler::new(y, figure.layout.axis(y)?));
        let values = if lies { Dimension::X } else { Dimension::Y };
        Some(Subplot { x, y, values, marks: Vec::new(), targets: None, traces }.with_marks(figure))
    };
    pairs.into_iter().filter_map(subplot).collect()
}

impl<'a> Subplot<'a> {
    pub(super) fn ruler(&self, dimension: Dimension) -> &Ruler<'a> {
        if dimension == Dimension::X { &self.x } else { &self.y }
    }

    /// The place of a mark along one of the axes.
    pub(super) fn place(&self, mark: &Mark<'_>, dimension: Dimension) -> f64 {
        if dimension == self.values { mark.end } else { mark.along + mark.offset }
    }

    /// Whether it is covered by the cells of a heat map.
    pub(super) fn has_cells(&self) -> bool {
        self.traces.iter().any(|trace| matches!(trace, Trace::Heatmap(_)))
    }

    /// Whether it is a second scale over the same plot.
    pub(super) fn is_overlaid(&self) -> bool {
        self.y.axis.overlaying.is_some()
    }

    /// Whether its cells have their values printed in them.
    pub(super) fn prints_cells(&self) -> bool {
        self.traces.iter().any(|trace| matches!(trace, Trace::Heatmap(map) if map.texttemplate.is_some()))
    }

    /// How the values of its marks are written.
    pub(super) fn numbers(&self) -> Numbers {
        let map = self.traces.iter().find_map(|trace| if let Trace::Heatmap(map) = trace { Some(map) } else { None });
        match map {
            Some(cells) => Numbers::of_axis(&Axis { labels: cells.map.colorbar.labels.clone(), ..Axis::default() }),
            None => Numbers::of_axis(self.ruler(self.values).axis),
        }
    }

    /// The colours of its bars, areas and cells.
    pub(super) fn fills(&self) -> Vec<Color> {
        let of_trace = |trace: &&Trace| match trace {
            Trace::Bar(bars) => super::patterns::colors(bars.style.marker.color.as_ref()),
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

    /// The cells of a heat map, each of which ends at its row.
    fn cells(&self, map: &Heatmap) -> Vec<Mark<'a>> {
        // An axis of numbers has the cells' edges, and one of categories their names.
        let middle = |dimension, index: usize| {
            let (ruler, places) = (self.ruler(dimension), map.at.data(dimension)?);
            let place = |index| ruler.place(&places.get(index));
            if ruler.is(AxisType::Category) {
                place(index)
            } else {
                Some(ruler.between([place(index)?, place(index + 1)?], 0.5))
            }
        };
        let mut cells = Vec::new();
        for (row, values) in map.z.as_ref().and_then(Data::rows).unwrap_or_default().iter().enumerate() {
            let values = values.to_numbers().into_iter().enumerate().filter(|(_, value)| value.is_finite());
            cells.extend(values.filter_map(|(column, value)| {
                let (along, end) = (middle(Dimension::X, column)?, middle(Dimension::Y, row)?);
                Some(Mark { series: None, along, offset: 0.0, value, end, is_bar: false })
            }));
        }
        cells
    }

    /// Every place that its marks reach on the value axis.
    pub(super) fn reach(&self) -> Vec<f64> {
        let boxes =
            self.traces.iter().filter_map(|trace| if let Trace::Box(boxes) = trace { Some(boxes) } else { None });
        let whiskers =
            boxes.flat_map(|boxes| [&boxes.lowerfence, &boxes.upperfence]).flatten().flat_map(Data::to_numbers);
        self.marks.iter().map(|mark| mark.end).chain(whiskers.filter(|end| end.is_finite())).collect()
    }

    fn with_marks(mut self, figure: &Figure) -> Self {
        self.marks = self.find_marks(figure);
        let zero = self.marks.iter().any(|mark| mark.is_bar && mark.end == mark.value).then_some(0.0);
        let reach = self.reach();
        let (along, across) =
            if self.values == Dimension::Y { (&mut self.x, &mut self.y) } else { (&mut self.y, &mut self.x) };
        along.cover(self.marks.iter().map(|mark| mark.along));
        across.cover(reach.into_iter().chain(zero));
        self
    }

    fn find_marks(&self, figure: &Figure) -> Vec<Mark<'a>> {
        let layout = &figure.layout;
        let stacks_bars = matches!(layout.barmode, Some(BarMode::Stack | BarMode::Relative));
        let (mut marks, mut shares) = (Vec::new(), Vec::new());
        // The top of each stack, by its name, its place and its sign.
        let mut stacks: HashMap<(&str, u64, bool), f64> = HashMap::new();
        let slot_of = |trace: &'a Trace| if let Trace::Bar(bars) = trace { bars.at.offsetgroup.as_ref() } else { None };
        let slots: IndexSet<&String> = self.traces.iter().copied().filter_map(slot_of).collect();
        for (index, trace) in self.traces.iter().copied().enumerate() {
            if trace.common().entry.is_decoration() {
                continue;
            }
            let beside = |gap: Option<f64>| {
                let (slot, count) = slot_of(trace)
                    .and_then(|slot| slots.get_index_of(slot))
                    .map_or((index, self.traces.len()), |slot| (slot, slots.len()));
                (1.0 - gap.unwrap_or_default()) * ((slot as f64 + 0.5) / count as f64 - 0.5)
            };
            let own = trace.cartesian().and_then(|at| at.data(self.values));
            let (values, stack, offset) = match trace {
                Trace::Bar(_) if layout.barmode == Some(BarMode::Group) => (own, None, beside(layout.bargap)),
                Trace::Bar(_) => (own, stacks_bars.then_some(""), 0.0),
                Trace::Scatter(line) => (own, line.stackgroup.as_deref(), 0.0),
                Trace::Box(boxes) => {
                    (boxes.median.as_ref().or(own), None, layout.boxmode.map_or(0.0, |_| beside(layout.boxgap)))
                }
                Trace::Heatmap(map) => {
                    marks.extend(self.cells(map));
                    continue;
                }
                _ => (own, None, 0.0),
            };
            for (point, along, value) in self.points(trace.cartesian(), values) {
                let base = if let Trace::Bar(bars) = trace {
                    bars.base.as_ref().and_then(|base| base.get(point))
                } else {
                    None
                };
                let mut end = value + base.and_then(|base| self.ruler(self.values).place(base)).unwrap_or_default();
                if let Some(stack) = stack {
                    let top = stacks.entry((stack, along.to_bits(), value < 0.0)).or_default();
                    *top += value;
                    end = *top;
                    if matches!(trace, Trace::Scatter(line) if line.groupnorm == Some(Normalization::Percent)) {
                        shares.push((marks.len(), (stack, along.to_bits(), false)));
                    }
                }
                let (series, is_bar) = (trace.common().entry.name.as_deref(), matches!(trace, Trace::Bar(_)));
                marks.push(Mark { series, along, offset, value, end, is_bar });
            }
        }
        for (index, stack) in shares {
            let scale = stacks.get(&stack).filter(|total| **total > 0.0).map_or(0.0, |total| 100.0 / total);
            marks[index].value *= scale;
            marks[index].end *= scale;
        }
        marks
    }

    /// The index, the place and the value of each point that has both.
    fn points(&self, at: Option<&Cartesian>, values: Option<&Data>) -> Vec<(usize, f64, f64)> {
        let (along, across) = (self.ruler(self.values.across()), self.ruler(self.values));
        let Some((places, values)) = at.and_then(|at| at.data(self.values.across())).zip(values) else {
            return Vec::new();
        };
        let point = |index| Some((index, along.place(&places.get(index))?, across.place(&values.get(index))?));
        (0..values.len()).filter_map(point).collect()
    }
}
