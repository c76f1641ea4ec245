//! What all kinds of layer share: splitting rows into series, and the look of each mark.

use std::collections::{BTreeMap, HashSet};

use indexmap::IndexSet;

use super::super::channel::Channel;
use super::super::prelude::*;
use super::Marks;
use super::keys::sample;
use super::layer::{Layer, Mark};
use super::scales::{Item, Scale, Scales, Sheet};
use crate::base::limits::CHART_SERIES;
use crate::base::sort::Sort;
use crate::figure::{BarMode, Cartesian, Dash, LegendEntry};
use crate::strategy::features::DASHES;

/// The widths and the opacities that stand for the lowest value and the highest.
pub(super) const WIDTHS: [f64; 2] = [1.5, 7.0];
pub(super) const OPACITIES: [f64; 2] = [0.25, 1.0];
/// A dash that is longer than most lines.
const UNBROKEN: f64 = 1000.0;
/// Below this opacity, the colours in a legend are hard to tell apart.
const FAINT: f64 = 0.6;

/// The figure so far, and what its layers need to know of each other.
#[derive(Debug)]
pub(super) struct Drawn {
    pub figure: Figure,
    /// How far the marks reach on each axis.
    reaches: BTreeMap<AxisId, Extent>,
    /// The names in the legend.
    pub listed: HashSet<String>,
    /// The places side by side that bars take within a category, and the most categories that a layer of them has.
    pub bar_slots: IndexSet<String>,
    pub bar_places: usize,
}

impl Drawn {
    pub(super) fn new(figure: Figure) -> Self {
        Self { figure, reaches: BTreeMap::new(), listed: HashSet::new(), bar_slots: IndexSet::new(), bar_places: 0 }
    }

    pub(super) fn reach(&self, axis: AxisId) -> Option<Extent> {
        self.reaches.get(&axis).copied()
    }

    pub(super) fn include(&mut self, axis: AxisId, places: impl IntoIterator<Item = f64>) {
        let mut places = places.into_iter();
        let Some(first) = places.next() else { return };
        let reach = self.reaches.entry(axis).or_insert(Extent::of([first]));
        *reach = places.fold(reach.including(first), Extent::including);
    }

    /// Stacked bars are given their bases, so that any layer may stack or not.
    pub(super) fn finish(mut self) -> Figure {
        if !self.bar_slots.is_empty() {
            let layout = &mut self.figure.layout;
            layout.barmode = Some(if self.bar_slots.len() > 1 { BarMode::Group } else { BarMode::Overlay });
            layout.bargap = Some(gap_between(self.bar_places));
        }
        self.figure
    }
}

/// Draws one layer.
#[derive(Debug)]
pub(super) struct Painter<'a> {
    pub chart: &'a Marks,
    pub layer: &'a Layer,
    /// The layers behind it.
    pub earlier: &'a [Layer],
    pub scales: &'a Scales,
    pub sheet: Sheet,
    /// The direction in which its bars or areas grow.
    pub values: Dimension,
    pub outline: Option<Color>,
    color: Color,
    zorder: Option<i32>,
    pub plot: &'a Plot<'a>,
}

impl<'a> Painter<'a> {
    pub(super) fn new(
        chart: &'a Marks,
        layers: &'a [Layer],
        index: usize,
        scales: &'a Scales,
        plot: &'a Plot<'a>,
    ) -> Result<Self> {
        let layer = &layers[index];
        let named =
            |name: &Option<String>, key: &str| plot.named_color(name.as_ref(), &format!("layers[{index}].{key}"));
        let usual = match layer.mark() {
            Mark::Text => plot.style.text,
            _ if layer.color_variable.is_some() => plot.style.no_data,
            Mark::Guides | Mark::Ranges => plot.style.muted_text,
            _ => scales.palette.get(&scales.names[index]).copied().unwrap_or(plot.style.primary),
        };
        // Plotly draws all bars first, unless it is told otherwise.
        let marks = || layers.iter().filter(|layer| !layer.is_backdrop()).map(Layer::mark);
        let has_late_bars = marks().skip_while(|mark| *mark == Mark::Bars).any(|mark| mark == Mark::Bars);
        Ok(Self {
            chart,
            layer,
            earlier: &layers[..index],
            scales,
            sheet: scales.sheet(index, layer, plot)?,
            values: chart.values(layer),
            outline: named(&layer.outline_color, "outline_color")?,
            color: named(&layer.color, "color")?.unwrap_or(usual),
            zorder: has_late_bars.then_some(index as i32),
            plot,
        })
    }

    pub(super) fn draw(&self, drawn: &mut Drawn) -> Result<()> {
        for dimension in [Dimension::X, Dimension::Y] {
            drawn.include(
                self.axis(dimension),
                self.sheet.items.iter().flat_map(|item| item.along(dimension)).flatten(),
            );
        }
        let (series, first) = (self.series()?, drawn.figure.data.len());
        match self.layer.mark() {
            Mark::Points => self.points(series, drawn),
            Mark::Line => self.lines(series, drawn),
            Mark::Area => self.areas(series, drawn),
            Mark::Bars => self.bars(&series, drawn),
            Mark::Text => self.texts(drawn)?,
            Mark::Guides | Mark::Ranges => self.backdrop(&series, drawn)?,
        }
        let is_faint =
            self.layer.opacity_variable.is_some() || self.layer.opacity.is_some_and(|opacity| opacity < FAINT);
        if is_faint && matches!(self.layer.mark(), Mark::Points | Mark::Line) {
            let swatches: Vec<Trace> = drawn.figure.data[first..].iter_mut().filter_map(solid_swatch).collect();
            drawn.figure.data.extend(swatches);
        }
        Ok(())
    }

    /// The rows of each trace, from the start of their axis. A line has one look, so each look is a line.
    fn series(&self) -> Result<Vec<Vec<Item>>> {
        let is_joined = matches!(self.layer.mark(), Mark::Line | Mark::Area);
        let parts = |channel: &Option<Channel>| is_joined && channel.as_ref().is_some_and(|it| it.field().is_some());
        let layer = self.layer;
        let parting = [
            &layer.color_variable,
            &layer.dash_variable,
            &layer.width_variable,
            &layer.opacity_variable,
            &layer.group_variable,
        ]
        .map(parts);
        let mut series: BTreeMap<_, Vec<Item>> = BTreeMap::new();
        for item in &self.sheet.items {
            let looks = [item.shade, item.dash, item.width, item.opacity, item.group];
            let looks: [_; 5] = std::array::from_fn(|at| looks[at].filter(|_| parting[at]).map(f64::to_bits));
            series.entry((item.color.map(|index| index as usize), looks)).or_default().push(*item);
        }
        if series.len() > CHART_SERIES {
            let error = Error::limit(format!("a layer has {} lines, and the limit is {CHART_SERIES}", series.len()));
            return Err(error.with_help("filter the rows, or aggregate what the colour, width or opacity stands for"));
        }
        let along = self.values.across();
        let mut series: Vec<Vec<Item>> = series.into_values().collect();
        let place = |item: &Item| item.order.unwrap_or(item.at(along));
        series.iter_mut().for_each(|items| items.sort_with(|a, b| place(a).total_cmp(&place(b))));
        Ok(series)
    }

    pub(super) fn axis(&self, dimension: Dimension) -> AxisId {
        AxisId { dimension, number: if dimension == Dimension::Y && self.layer.right_axis { 2 } else { 1 } }
    }

    pub(super) fn scale(&self, dimension: Dimension) -> Option<&Scale> {
        self.scales.position(self.layer, dimension)
    }

    pub(super) fn is_log(&self, dimension: Dimension) -> bool {
        self.scale(dimension).is_some_and(|scale| scale.is_log)
    }

    pub(super) fn data(&self, dimension: Dimension, places: impl Iterator<Item = f64>) -> Option<Data> {
        let scale = self.scale(dimension)?;
        Some(if scale.categories.is_empty() {
            scale.nature.data(places)
        } else {
            places.map(|place| scale.datum(place)).collect()
        })
    }

    /// Where `items` lie. With `end` 1, their values are their other ends.
    pub(super) fn at(&self, items: &[Item], end: usize) -> Cartesian {
        let data = |dimension: Dimension| {
            let end = if dimension == self.values { end } else { 0 };
            self.layer.along(dimension)[end]?;
            self.data(dimension, items.iter().filter_map(|item| item.along(dimension)[end]))
        };
        Cartesian {
            x: data(Dimension::X),
            y: data(Dimension::Y),
            yaxis: self.layer.right_axis.then_some(AxisId::y(2)),
            orientation: (self.values == Dimension::X).then_some(Orientation::Horizontal),
            zorder: self.zorder,
            ..Cartesian::default()
        }
    }

    /// The name of the series of `item`, which is listed the first time that it is met.
    pub(super) fn entry(&self, item: &Item, drawn: &mut Drawn) -> LegendEntry {
        let name = match self.category(item) {
            Some(category) => naming::with_unit(category, self.layer.name.as_deref(), self.plot.locale),
            None => self.scales.names[self.earlier.len()].clone(),
        };
        let has_key = self.layer.color_variable.is_some() || self.layer.dash_variable.is_some();
        let is_told = item.color.is_some() || self.layer.name.is_some() || (!has_key && !self.layer.is_backdrop());
        let showlegend = Some(is_told && !name.is_empty() && drawn.listed.insert(name.clone()));
        // Panels would otherwise list the categories in the order in which they meet them.
        let legendrank = Some(1.0 + item.color.unwrap_or((CHART_SERIES + self.earlier.len()) as f64));
        LegendEntry { name: Some(escape(&name)), showlegend, legendrank, ..LegendEntry::default() }
    }

    fn category(&self, item: &Item) -> Option<&str> {
        Some(self.scales.color.as_ref()?.categories.get_index(item.color? as usize)?.0)
    }

    /// The one look of a line: that of its first point, with the means of the numbers that change along it.
    pub(super) fn merged(items: &[Item]) -> Item {
        let mean = |value: fn(&Item) -> Option<f64>| {
            let count = items.iter().filter_map(value).count();
            (count > 0).then(|| items.iter().filter_map(value).sum::<f64>() / count as f64)
        };
        let mut merged = items[0];
        (merged.shade, merged.width) = (mean(|item| item.shade), mean(|item| item.width));
        merged.opacity = mean(|item| item.opacity);
        merged
    }

    pub(super) fn color(&self, item: &Item) -> Color {
        let shade =
            || self.scales.shade.as_ref().zip(item.shade).map(|((scale, key), shade)| key.color(scale.evened(shade)));
        let own = self.category(item).and_then(|category| self.scales.palette.get(category).copied()).or_else(shade);
        own.filter(|_| self.layer.mark() != Mark::Text).unwrap_or(self.color)
    }

    pub(super) fn width(&self, item: &Item, usual: f64) -> f64 {
        let own = self.scales.width.as_ref().zip(item.width).map(|(scale, place)| scale.spread(place, WIDTHS));
        own.or(self.layer.width).unwrap_or(usual)
    }

    pub(super) fn opacity(&self, item: &Item, usual: f64) -> f64 {
        let own = self.scales.opacity.as_ref().zip(item.opacity).map(|(scale, place)| scale.spread(place, OPACITIES));
        own.or(self.layer.opacity).unwrap_or(usual)
    }

    pub(super) fn dash(&self, item: &Item, width: f64) -> Option<Dash> {
        item.dash.map_or_else(|| self.layer.dash?.dash(width), |index| Some(dash_in_turn(index as usize, width)))
    }
}

/// Takes the place of a faint trace in the legend.
fn solid_swatch(trace: &mut Trace) -> Option<Trace> {
    let Trace::Scatter(faint) = trace else { return None };
    faint.common.entry.showlegend.replace(false).filter(|is_listed| *is_listed)?;
    let mut swatch = sample(faint.mode?.lines);
    (swatch.common.entry.name, swatch.common.entry.legendrank) =
        (faint.common.entry.name.clone(), faint.common.entry.legendrank);
    (swatch.line, swatch.marker.color) =
        (faint.line.clone(), faint.marker.color.clone().filter(|color| color.one().is_some()));
    swatch.marker.size = Some(super::keys::SAMPLE_SIZE.into());
    Some(swatch.into())
}

/// The dashes of the category at `index`, for a line this wide. Even a solid line has lengths, which patterns leave alone.
pub(super) fn dash_in_turn(index: usize, width: f64) -> Dash {
    let lengths = DASHES[index % DASHES.len()];
    let lengths = if lengths.is_empty() { &[UNBROKEN, 0.0] } else { lengths };
    Dash::Lengths(lengths.iter().map(|length| length * width.max(1.0)).collect())
}
