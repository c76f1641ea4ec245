//! What the two bar charts share: bars side by side or stacked, their widths, their values and their connectors.

mod radial;
mod slots;

use std::collections::HashMap;
use std::fmt::Write;

pub(super) use self::slots::Slots;
use super::prelude::*;
use crate::figure::{Along, BarMode, LabelPosition, Layer, LegendEntry, OrAuto, PerPoint, Shade, Shape, ShapeType};
use crate::strategy::features::exclusion;

/// The name of the query for the widths of the bars, and of its one value.
const WIDTHS: &str = "widths";
const WIDTH: &str = "__width__";
/// Past this many stacks, separators would be as wide as the bars.
const MOST_PARTED_STACKS: usize = 100;
/// A bar with less contrast than this on the background gets an outline.
const OUTLINED_BELOW: f64 = 1.25;
const GAP_WITHIN_GROUP: f64 = 0.06;
/// The least share of each category's slot that is left for connectors.
const CONNECTOR_GAP: f64 = 0.36;
const CONNECTOR_OPACITY: f64 = 0.22;
/// The room for values past the ends of vertical and of horizontal bars, as a share of the axis.
const VALUE_ROOM: (f64, f64) = (0.07, 0.13);

options! {
    /// How bars are drawn.
    pub struct BarOptions {
        /// Writes each bar's value at its end, or within it in a stack.
        display_values: bool = Kind::Flag,
        /// Joins each bar to the next with a pale band, to show the change between them.
        connectors: bool = Kind::Flag,
        /// Makes each category as wide as this value, as in a Marimekko chart.
        width_aggregation: Option<Measure> = Kind::Aggregation,
        /// Sets the bars round a circle, clockwise from the top. None may be negative.
        radial: bool = Kind::Flag,
    }
}

/// The bars of one legend entry, or all the bars of a chart with no legend.
#[derive(Debug)]
pub(super) struct BarSeries<'a> {
    pub entry: Option<&'a Entry>,
    /// One for each category.
    pub values: Vec<Option<f64>>,
    /// One for all bars, or one for each.
    pub colors: Vec<Color>,
}

/// How the bars of one category share it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrangement {
    SideBySide,
    Stacked,
    /// A funnel: each bar is centred on the axis.
    Centered,
}

/// A bar chart, once its values are known.
#[derive(Debug)]
pub(super) struct Bars<'a> {
    pub options: &'a BarOptions,
    pub axes: &'a CategoryAxes,
    pub fields: &'a [Field],
    pub categories: &'a [Entry],
    /// What the categories were before they were sorted or folded.
    pub slots: &'a Slots,
    pub series: Vec<BarSeries<'a>>,
    pub arrangement: Arrangement,
    pub numbers: &'a Numbers,
    pub range: ValueRange,
    /// The title of the value axis, unless one is given.
    pub value_label: String,
}

/// Refuses an option beside any of `others`. Each is its key, and whether it is set.
pub(super) fn check_excluded((key, is_set): (&str, bool), others: &[(&str, bool)]) -> Result<()> {
    others
        .iter()
        .find(|(_, is_also_set)| is_set && *is_also_set)
        .map_or(Ok(()), |(other, _)| Err(exclusion(other, key)))
}

impl BarSeries<'_> {
    fn legend_entry(&self) -> LegendEntry {
        self.entry.map(style::legend_entry).unwrap_or_default()
    }

    fn shades(&self) -> PerPoint<Shade> {
        match (self.entry, self.colors.as_slice()) {
            (Some(_), [color]) => (*color).into(),
            (_, colors) => colors.iter().copied().collect(),
        }
    }
}

impl BarOptions {
    pub(super) fn check(&self, axes: &CategoryAxes) -> Result<()> {
        let (connectors, widths) =
            (("connectors", self.connectors), ("width_aggregation", self.width_aggregation.is_some()));
        check_excluded(widths, &[connectors])?;
        let straight = [connectors, widths, ("horizontal", axes.horizontal), ("display_values", self.display_values)];
        check_excluded(("radial", self.radial), &straight)
    }

    /// Refuses what bars by period have no use for.
    pub(super) fn check_periods(&self) -> Result<()> {
        if self.width_aggregation.is_some() {
            let error =
                Error::invalid("bars that stand for periods are all equally wide").with_key("width_aggregation");
            return Err(error.with_help("leave it out, or use a part of the date as the category"));
        }
        Ok(())
    }

    pub(super) fn excluded_features(&self) -> Vec<(Feature, &'static str)> {
        if self.radial {
            return [Feature::Guides, Feature::Facet, Feature::ValueScale, Feature::ValueAxis]
                .map(|feature| (feature, "radial"))
                .into();
        }
        self.connectors.then_some((Feature::ValueScale, "connectors")).into_iter().collect()
    }

    /// `plan`, with the query for the widths if they vary.
    pub(super) fn plan(&self, plan: QueryPlan, fields: &Fields, categories: &[Field]) -> Result<QueryPlan> {
        let Some(measure) = &self.width_aggregation else { return Ok(plan) };
        let query = Query::new(fields, names(categories), [measure.aggregation().with_name(WIDTH)]);
        Ok(plan.with(WIDTHS, query.map_err(|error| error.below("width_aggregation"))?))
    }
}

impl Bars<'_> {
    pub(super) fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        if self.options.radial {
            return radial::draw(self, plot);
        }
        let orientation = self.axes.orientation();
        let widths = self.widths(plot)?;
        let positions =
            widths.as_deref().map_or_else(|| style::labels(self.categories), |widths| middles(widths).into());
        let mut figure = plot.figure();
        for series in &self.series {
            let mut trace = self.trace(series, positions.clone(), plot);
            if let Some(widths) = &widths {
                trace.width = Some(widths.iter().copied().collect());
                trace.style.marker.line = plot.separator(1.5);
            }
            figure.data.push(trace.into());
        }

        let connects = self.options.connectors || self.arrangement == Arrangement::Centered;
        let gap = gap_between(self.categories.len() * self.beside()).max(if connects { CONNECTOR_GAP } else { 0.0 });
        let layout = &mut figure.layout;
        layout.bargap = Some(gap);
        if self.series.iter().any(|series| series.entry.is_some()) {
            layout.barmode = Some(if self.is_stacked() { BarMode::Relative } else { BarMode::Group });
            layout.bargroupgap = (!self.is_stacked()).then_some(GAP_WITHIN_GROUP);
        }
        if connects {
            layout.shapes = self.connectors(gap, plot);
        }
        plot.set_axes(&mut figure, orientation, self.category_axis(widths.as_deref(), plot), self.value_axis(plot));
        Ok(figure)
    }

    fn value_label(&self) -> &str {
        self.axes.value_label.as_ref().unwrap_or(&self.value_label)
    }

    fn is_stacked(&self) -> bool {
        self.arrangement == Arrangement::Stacked
    }

    /// The bars that stand side by side in one category.
    fn beside(&self) -> usize {
        if self.arrangement == Arrangement::SideBySide { self.series.len() } else { 1 }
    }

    fn values(&self) -> impl Iterator<Item = f64> {
        self.series.iter().flat_map(|series| &series.values).flatten().copied()
    }

    fn trace(&self, series: &BarSeries<'_>, positions: Data, plot: &Plot<'_>) -> figure::Bar {
        let lengths = style::numbers(series.values.iter().copied());
        let mut trace =
            figure::Bar { at: style::place(self.axes.orientation(), positions, Some(lengths)), ..Default::default() };
        (trace.common.entry, trace.style.marker.color) = (series.legend_entry(), Some(series.shades()));
        trace.style.marker.opacity = self.slots.opacities(self.categories);
        let is_faint = |color: &Color| color.over(plot.backdrop()).contrast_ratio(plot.backdrop()) < OUTLINED_BELOW;
        if self.is_stacked() && self.categories.len() <= MOST_PARTED_STACKS {
            trace.style.marker.line = plot.separator(0.75);
        } else if series.colors.iter().any(is_faint) {
            let edge = |color: &Color| if is_faint(color) { color.mix(plot.style.text, 0.2) } else { *color };
            trace.style.marker.line.color = Some(match series.colors.as_slice() {
                [color] => edge(color).into(),
                colors => colors.iter().map(edge).collect(),
            });
            trace.style.marker.line.width = Some(1.0.into());
        }
        if self.arrangement == Arrangement::Centered {
            trace.base =
                Some(series.values.iter().map(|value| Datum::from(-value.unwrap_or_default() / 2.0)).collect());
        }
        // Bars that are all of no length would look like no data.
        let is_flat = self.series.len() == 1 && self.values().all(|value| value == 0.0);
        if self.options.display_values || is_flat || self.arrangement == Arrangement::Centered {
            self.write_values(series, &mut trace.style, plot);
        }
        trace
    }

    fn write_values(&self, series: &BarSeries<'_>, style: &mut figure::BarStyle, plot: &Plot<'_>) {
        let values = plot.shared("bar values", Extent::of(self.values()));
        let across = if self.axes.horizontal { 1 } else { self.categories.len() * self.beside() };
        let write = self.numbers.side_by_side(across, values, plot).writer(values, plot);
        let first = self.values().next().filter(|first| self.arrangement == Arrangement::Centered && *first > 0.0);
        let write_share = Numbers::fractions().writer(Extent::of([0.0, 1.0]), plot);
        let text = |value: f64| match first {
            Some(first) => naming::with_unit(&write(value), Some(&write_share(value / first)), plot.locale),
            // A part of no length has no room in a stack, and adds nothing to it.
            None if self.is_stacked() && value == 0.0 => String::new(),
            None => write(value),
        };
        let texts = series.values.iter().map(|value| Datum::from(escape(&value.map(&text).unwrap_or_default())));
        style.labels.text = Some(texts.collect());
        style.labels.textfont = plot.font(FontRole::Annotation, plot.style.text).into();
        (style.textangle, style.cliponaxis) = (Some(OrAuto::Given(0.0)), Some(false));
        if self.arrangement == Arrangement::SideBySide {
            style.textposition = Some(LabelPosition::Outside.into());
            return;
        }
        style.textposition = Some(if self.is_stacked() { LabelPosition::Inside } else { LabelPosition::Auto }.into());
        style.insidetextanchor = Some(Along::Middle);
        let ink = |(bar, color): (&Entry, &Color)| {
            if self.slots.is_partial(bar) { plot.style.text } else { plot.style.text_on(*color) }
        };
        style.labels.insidetextfont.color = Some(match series.colors.as_slice() {
            colors if style.marker.opacity.is_some() => {
                self.categories.iter().zip(colors.iter().cycle()).map(ink).collect()
            }
            [color] => PerPoint::One(plot.style.text_on(*color)),
            colors => colors.iter().map(|color| plot.style.text_on(*color)).collect(),
        });
    }

    fn value_axis(&self, plot: &Plot<'_>) -> Axis {
        let label = self.value_label();
        let values = match self.arrangement {
            Arrangement::SideBySide => Extent::of(self.values()),
            Arrangement::Stacked => {
                Extent::of_stacks(&self.series.iter().map(|series| series.values.clone()).collect::<Vec<_>>())
            }
            Arrangement::Centered => Extent::of(self.values().flat_map(|value| [-value / 2.0, value / 2.0])),
        };
        // Every stack starts at zero, so only one that reaches below it can be cut off there.
        let starts_at_zero = self.is_stacked() && values.low == 0.0;
        self.range.warn_if_cut(if starts_at_zero { Extent::of([values.high]) } else { values }, plot);
        let values = plot.shared(label, values.including(0.0));
        let mut axis = plot.number_axis(self.numbers, values, &self.range, label);
        if self.arrangement == Arrangement::Centered {
            axis.visible = Some(false);
        } else if self.options.display_values && !self.is_stacked() && values.span() > 0.0 {
            let room = values.span() * if self.axes.horizontal { VALUE_ROOM.1 } else { VALUE_ROOM.0 };
            let past = |end: f64| if end == 0.0 { 0.0 } else { denoised(end + room.copysign(end)) };
            let range = values.map(past).limited(self.range.min_value, self.range.max_value);
            (axis.range, axis.rangemode) = (Some(range.ends()), None);
        }
        axis
    }

    fn category_axis(&self, widths: Option<&[f64]>, plot: &Plot<'_>) -> Axis {
        let given = self.axes.category_label.as_ref();
        let label =
            match self.slots.period.filter(|_| given.is_none() && self.fields.iter().all(|it| it.label().is_none())) {
                Some(period) => naming::capitalised(plot.locale.translate(period.word())),
                None => plot.label(given, self.fields),
            };
        let Some((widths, measure)) = widths.zip(self.options.width_aggregation.as_ref()) else {
            let mut axis = plot.category_axis(self.categories, &label);
            axis.showline = Some(self.range.min_value.is_some_and(|min| min > 0.0));
            if !self.axes.horizontal {
                self.slots.set_ticks(self.categories, &mut axis, plot);
            }
            return axis;
        };
        let width = plot.locale.format(messages::WIDTH, &[("value", &measure.phrase(plot.locale))]);
        let mut axis = plot
            .bare_axis(AxisType::Linear, &naming::with_unit(&label, given.is_none().then_some(&width), plot.locale));
        let (middles, drawn) = (middles(widths), (0..widths.len()).filter(|bar| widths[*bar] > 0.0));
        axis.marks.tickvals = Some(drawn.clone().map(|bar| middles[bar]).collect());
        axis.labels.ticktext = Some(style::labels(drawn.map(|bar| &self.categories[bar])));
        plot.remember(self.categories);
        axis
    }

    /// The width of each category, as a share of all.
    fn widths(&self, plot: &Plot<'_>) -> Result<Option<Vec<f64>>> {
        if self.options.width_aggregation.is_none() {
            return Ok(None);
        }
        let rows = plot.results().rows(WIDTHS)?;
        let entries = Categories::new(rows, self.fields, plot.locale)?.with_values(&rows.numbers(WIDTH)?);
        let by_label: HashMap<&str, f64> =
            entries.iter().map(|entry| (entry.label(), entry.value.unwrap_or_default())).collect();
        let labels_where = |test: fn(f64) -> bool| -> Vec<&str> {
            entries.iter().filter(|entry| test(entry.value.unwrap_or_default())).map(Entry::label).collect()
        };
        let (negative, empty) = (labels_where(|width| width < 0.0), labels_where(|width| width == 0.0));
        if !negative.is_empty() || empty.len() == entries.len() {
            let names = naming::mention(if negative.is_empty() { &empty } else { &negative });
            return Err(Error::data(format!("a bar's width must be above 0, and is not for {names}"))
                .with_key("width_aggregation")
                .with_help("choose a count, or the sum of a field that is never negative"));
        }
        if !empty.is_empty() {
            plot.warn_at("width_aggregation", format!("bars of no width are not seen: {}", naming::mention(&empty)));
        }
        let total: f64 = entries.iter().filter_map(Entry::value).sum();
        let share = |entry: &Entry| by_label.get(entry.label()).map_or(0.0, |width| width / total);
        Ok(Some(self.categories.iter().map(share).collect()))
    }

    /// For each series, a shape with a band from each of its bars to the next.
    fn connectors(&self, gap: f64, plot: &Plot<'_>) -> Vec<Shape> {
        let (orientation, half) = (self.axes.orientation(), (1.0 - gap) / 2.0);
        // The top of each category's stack above zero, and the bottom of the one below.
        let mut stacks = vec![[0.0; 2]; self.categories.len()];
        let connect = |series: &BarSeries<'_>| {
            let span = |(value, stack): (&Option<f64>, &mut [f64; 2])| {
                let value = value.or(self.is_stacked().then_some(0.0))?;
                let foot = &mut stack[usize::from(value < 0.0)];
                let start = if self.arrangement == Arrangement::Centered { -value / 2.0 } else { *foot };
                *foot += value;
                Some([start, start + value])
            };
            let spans: Vec<Option<[f64; 2]>> = series.values.iter().zip(&mut stacks).map(span).collect();
            let mut path = String::new();
            for (pair, place) in spans.windows(2).zip((0..).map(f64::from)) {
                let [Some(from), Some(to)] = pair else { continue };
                let (near, far) = (place + half, place + 1.0 - half);
                for (command, along, across) in
                    [('M', near, from[0]), ('L', near, from[1]), ('L', far, to[1]), ('L', far, to[0])]
                {
                    let (x, y) = style::oriented(orientation, denoised(along), denoised(across));
                    let _ = write!(path, "{command}{x},{y}");
                }
                path.push('Z');
            }
            let color =
                if series.colors.windows(2).all(|pair| pair[0] == pair[1]) { series.colors.first() } else { None };
            let mut shape = Shape { kind: Some(ShapeType::Path), layer: Some(Layer::Below), ..Shape::default() };
            (shape.xref, shape.yref) = [AxisId::x(1), AxisId::y(1)].map(|id| Some(Reference::Axis(id).into())).into();
            shape.fillcolor = Some(color.unwrap_or(&plot.style.muted_text).faded(CONNECTOR_OPACITY));
            shape.line.width = Some(0.0);
            (!path.is_empty()).then_some(Shape { path: Some(path), ..shape })
        };
        self.series.iter().filter_map(connect).collect()
    }
}

/// The middle of each of some bars that stand edge to edge from 0.
fn middles(widths: &[f64]) -> Vec<f64> {
    let mut edge = 0.0;
    let middle = |width: &f64| {
        edge += width;
        denoised(edge - width / 2.0)
    };
    widths.iter().map(middle).collect()
}
