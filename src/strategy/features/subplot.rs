//! Reads a drawn figure back: its pairs of axes, places along them, and where its marks end.

use std::collections::HashMap;

use indexmap::IndexSet;

use crate::figure::{
    Autorange, Axis, AxisId, AxisType, BarMode, Cartesian, Data, Datum, Dimension, Figure, Heatmap, Normalization,
    Orientation, Trace, escape,
};
use crate::format::date;
use crate::strategy::Plot;
use crate::strategy::look::Extent;

/// An axis as a line of numbers: a category is its index, and a date its milliseconds.
#[derive(Debug)]
pub(super) struct Ruler<'a> {
    pub id: AxisId,
    pub axis: &'a Axis,
    /// The place of each category, by its rich text.
    names: HashMap<String, f64>,
    /// About what the axis shows.
    extent: Extent,
}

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
    traces: Vec<&'a Trace>,
}

impl<'a> Ruler<'a> {
    fn new(id: AxisId, axis: &'a Axis) -> Self {
        let texts = |data: &'a Data| data.iter().map(|datum| datum.as_text().unwrap_or_default().into_owned());
        let names: HashMap<String, f64> = match (&axis.categoryarray, &axis.labels.ticktext, &axis.marks.tickvals) {
            (Some(categories), ..) => texts(categories).zip((0..).map(f64::from)).collect(),
            (_, Some(labels), Some(places)) if axis.kind == Some(AxisType::Linear) => {
                texts(labels).zip(places.to_numbers()).collect()
            }
            _ => HashMap::new(),
        };
        Self { id, axis, extent: Extent { low: -0.5, high: names.len() as f64 - 0.5 }, names }
    }

    fn is(&self, kind: AxisType) -> bool {
        self.axis.kind == Some(kind)
    }

    /// The place of a value in a trace.
    fn place(&self, datum: &Datum) -> Option<f64> {
        match datum {
            _ if self.is(AxisType::Category) => self.names.get(&*datum.as_text()?).copied(),
            Datum::Text(text) if self.is(AxisType::Date) => date::parse(text),
            _ => datum.as_number(),
        }
    }

    /// The place that a spec names, or why the axis has none such.
    pub(super) fn find(&self, given: &Datum, plot: &Plot<'_>) -> Result<f64, String> {
        let text = given.as_text().unwrap_or_default();
        let named = |name: &str| self.names.get(&escape(name)).copied();
        let (place, what) = match self.axis.kind {
            _ if !self.names.is_empty() => (named(&text).or_else(|| named(&plot.label_of(&text)?)), "a category"),
            Some(AxisType::Date) => (date::parse(&text), "a date such as 2024-03-01"),
            Some(AxisType::Log) => (given.as_number().filter(|value| *value > 0.0), "a number above 0"),
            _ => (given.as_number(), "a number"),
        };
        let (text, axis) = (crate::error::quoted(&text), AxisId { number: 1, ..self.id });
        place.ok_or_else(|| format!("the {axis} axis takes {what}, and has no {text}"))
    }

    /// The ends of the axis, if they don't follow the marks.
    pub(super) fn fixed(&self) -> Option<Extent> {
        let end = |end: &Datum| match self.axis.kind {
            Some(AxisType::Log) => end.as_number().map(libm::exp10),
            Some(AxisType::Date) => self.place(end),
            _ => end.as_number(),
        };
        let [first, last] = self.axis.range.as_ref()?;
        Some(Extent::of([end(first)?, end(last)?]))
    }

    /// Half the width of the category at a place; 0 on an axis of numbers or dates.
    pub(super) fn half_step(&self) -> f64 {
        if self.is(AxisType::Category) { 0.5 } else { 0.0 }
    }

    /// A place as it is spread evenly along the axis.
    pub(super) fn evened(&self, place: f64) -> f64 {
        if self.is(AxisType::Log) { libm::log10(place) } else { place }
    }

    /// The place that is `share` of the way from one place to another.
    pub(super) fn between(&self, [from, to]: [f64; 2], share: f64) -> f64 {
        let even = self.evened(from) + (self.evened(to) - self.evened(from)) * share;
        if self.is(AxisType::Log) { libm::exp10(even) } else { even }
    }

    /// About how far a place is from the left or the bottom, from 0 to 1.
    pub(super) fn share(&self, place: f64) -> f64 {
        let even = Extent { low: self.evened(self.extent.low), high: self.evened(self.extent.high) };
        let is_falling = matches!(&self.axis.range, Some([Datum::Number(first), Datum::Number(last)]) if first > last);
        let share = even.share(self.evened(place));
        if is_falling || self.axis.autorange == Some(Autorange::Reversed) { 1.0 - share } else { share }
    }

    /// A place as a shape takes it.
    pub(super) fn datum(&self, place: f64) -> Datum {
        date::to_text(place).filter(|_| self.is(AxisType::Date)).map_or(place.into(), Datum::Text)
    }

    /// A place as an annotation takes it.
    pub(super) fn anchor(&self, place: f64) -> Datum {
        self.datum(self.evened(place))
    }

    /// The share of the figure's width or height that the axis takes.
    pub(super) fn length(&self) -> f64 {
        self.axis.domain.map_or(1.0, |[start, end]| end - start)
    }

    fn cover(&mut self, places: impl Iterator<Item = f64>) {
        if let Some(fixed) = self.fixed() {
            self.extent = fixed;
        } else if !self.is(AxisType::Category) {
            let is_log = self.is(AxisType::Log);
            self.extent = Extent::of(places.filter(|place| !is_log || *place > 0.0));
        }
    }
}

/// The cells of a heat map over categories, each of which ends at its row.
fn cells(map: &Heatmap) -> impl Iterator<Item = Mark<'_>> {
    let rows = map.z.as_ref().and_then(Data::rows).unwrap_or_default().iter().zip((0..).map(f64::from));
    rows.flat_map(|(row, end)| {
        let values = row.to_numbers().into_iter().zip((0..).map(f64::from)).filter(|(value, _)| value.is_finite());
        values.map(move |(value, along)| Mark { series: None, along, offset: 0.0, value, end, is_bar: false })
    })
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
        Some(Subplot { x, y, values, marks: Vec::new(), traces }.with_marks(figure))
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
                    marks.extend(cells(map));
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
