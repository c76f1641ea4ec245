//! One sparkline: its points, their statistics, and its traces.

use super::super::channel::record;
use super::super::prelude::*;
use super::{Gradient, Sparkline, SparklineMark};
use crate::figure::{
    AxisId, Bar, Cartesian, ColorScale, Fill, FillGradient, GradientType, Mode, PatternShape, Scatter, escape,
};
use crate::geometry::Point;
use crate::query::denoised;
use crate::strategy::BandStyle;

const AREA_OPACITY: f64 = 0.2;
/// The opacity of a gradient at its strong end.
const GRADIENT_OPACITY: f64 = 0.55;
const BAND_OPACITY: f64 = 0.14;
const STRIPE_OPACITY: f64 = 0.45;
const STRIPE_PITCH: f64 = 4.0;
const STRIPE_SOLIDITY: f64 = 0.2;

#[derive(Debug)]
pub(super) struct Row<'a> {
    pub chart: &'a Sparkline,
    pub entry: Entry,
    /// At least one, from left to right.
    pub points: Vec<Point>,
    curve: Option<Vec<Point>>,
    /// One for all, or one for each bar.
    pub colors: Vec<Color>,
    /// The span of its marks.
    pub reach: Extent,
    pub axis: AxisId,
    pub numbers: Numbers,
}

impl<'a> Row<'a> {
    pub(super) fn new(chart: &'a Sparkline, entry: Entry, mut points: Vec<Point>, number: u32, plot: &Plot<'_>) -> Self {
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        let curve = chart.curve.sampled(&points);
        let zero = (chart.mark != SparklineMark::Line).then_some(0.0);
        let reach = Extent::of(points.iter().chain(curve.iter().flatten()).map(|point| point.y).chain(zero));
        let (colors, numbers) = (vec![plot.style.primary], Numbers::of_measure(&chart.aggregation, plot));
        Self { chart, entry, points, curve, colors, reach, axis: AxisId::y(number), numbers }
    }

    pub(super) fn mean(&self) -> f64 {
        denoised(self.points.iter().map(|point| point.y).sum::<f64>() / self.points.len() as f64)
    }

    /// The value that `share` of the points lie below, between two neighbours if need be.
    pub(super) fn quantile(&self, share: f64) -> f64 {
        let mut values: Vec<f64> = self.points.iter().map(|point| point.y).collect();
        values.sort_by(f64::total_cmp);
        let rank = share * (values.len() - 1) as f64;
        let (below, above) = (values[rank as usize], values[rank.ceil() as usize]);
        denoised(below + (above - below) * rank.fract())
    }

    pub(super) fn color(&self, point: usize) -> Color {
        self.colors[point.min(self.colors.len() - 1)]
    }

    pub(super) fn at(&self, points: &[Point]) -> Cartesian {
        let x = self.chart.nature().data(points.iter().map(|point| point.x));
        let y = points.iter().map(|point| point.y).collect();
        Cartesian { x: Some(x), y: Some(y), yaxis: Some(self.axis), ..Cartesian::default() }
    }

    /// `along` is the span of all rows.
    pub(super) fn draw(&self, along: Extent, figure: &mut Figure, plot: &Plot<'_>) -> Result<()> {
        figure.data.extend(self.chart.quartile_band.map(|style| self.band(style, along, plot).into()));
        let name = self.chart.category_variable.as_ref().map(|_| escape(self.entry.label()));
        if self.chart.has_bars() {
            let mut bars = Bar { at: self.at(&self.points), ..Bar::default() };
            bars.common.entry.name = name;
            let colors = self.colors.iter().map(|color| color.faded(self.chart.fill_opacity.unwrap_or(1.0)));
            bars.style.marker.color = if self.colors.len() > 1 { Some(colors.collect()) } else { colors.map(Into::into).next() };
            bars.style.marker.line.width = Some(0.0.into());
            figure.data.push(bars.into());
            return Ok(());
        }
        let mut line = self.line(plot)?;
        if self.curve.is_some() {
            line.common.entry.decorate("");
            figure.data.extend([line.into(), record(self.at(&self.points), name).into()]);
        } else {
            line.common.entry.name = name;
            figure.data.push(line.into());
        }
        Ok(())
    }

    fn line(&self, plot: &Plot<'_>) -> Result<Scatter> {
        let (chart, color) = (self.chart, self.color(0));
        // A line of one point has no length to be seen by.
        let mode = Mode { lines: true, markers: self.points.len() == 1, text: false };
        let at = self.at(self.curve.as_ref().unwrap_or(&self.points));
        let mut line = Scatter { at, mode: Some(mode), cliponaxis: Some(false), ..Scatter::default() };
        (line.line.color, line.line.width) = (Some(color), Some(chart.line_width));
        (line.line.dash, line.line.simplify) = (chart.line_style.dash(chart.line_width), self.curve.as_ref().map(|_| false));
        line.marker.size = mode.markers.then_some((2.0 * chart.line_width).into());
        if chart.mark == SparklineMark::Area {
            line.fill = Some(Fill::ToZeroY);
            line.fillcolor = Some(color.faded(chart.fill_opacity.unwrap_or(AREA_OPACITY)));
            line.fillgradient = self.gradient(plot)?;
        }
        Ok(line)
    }

    fn gradient(&self, plot: &Plot<'_>) -> Result<FillGradient> {
        let kind = match self.chart.gradient {
            Gradient::None => return Ok(FillGradient::default()),
            Gradient::Vertical => GradientType::Vertical,
            Gradient::Horizontal => GradientType::Horizontal,
        };
        let mut colors = Vec::new();
        for (index, name) in self.chart.gradient_colors.iter().enumerate() {
            colors.extend(plot.named_color(Some(name), &format!("gradient_colors[{index}]"))?);
        }
        if colors.is_empty() {
            colors = vec![self.color(0).faded(0.0), self.color(0)];
        }
        let (last, opacity) = ((colors.len() - 1) as f64, self.chart.fill_opacity.unwrap_or(GRADIENT_OPACITY));
        let stops = colors.iter().enumerate().map(|(index, color)| (index as f64 / last, color.faded(opacity)));
        Ok(FillGradient { kind: Some(kind), colorscale: Some(ColorScale::Stops(stops.collect())), ..FillGradient::default() })
    }

    /// A trace, since a shape can't be hatched.
    fn band(&self, style: BandStyle, along: Extent, plot: &Plot<'_>) -> Scatter {
        let (low, high) = (self.quantile(0.25), self.quantile(0.75));
        let gaps = self.points.windows(2).map(|pair| pair[1].x - pair[0].x);
        let half_bar = gaps.reduce(f64::min).filter(|_| self.chart.has_bars()).unwrap_or(0.0) / 2.0;
        let (left, right) = (along.low - half_bar, along.high + half_bar);
        let corners = [(left, low), (right, low), (right, high), (left, high)].map(Point::from);
        let mut band = Scatter { at: self.at(&corners), mode: Some(Mode::default()), ..Scatter::default() };
        band.common.entry.decorate("");
        // Plotly draws all bars before any area.
        band.at.zorder = self.chart.has_bars().then_some(-1);
        (band.fill, band.common.entry.showlegend) = (Some(Fill::ToSelf), Some(false));
        band.fillcolor = Some(plot.style.muted_text.faded(BAND_OPACITY));
        if style == BandStyle::Stripes {
            let pattern = &mut band.fillpattern;
            (pattern.shape, pattern.size) = (Some(PatternShape::Rising.into()), Some(STRIPE_PITCH.into()));
            (pattern.fgcolor, pattern.fgopacity) = (Some(plot.style.muted_text.into()), Some(STRIPE_OPACITY));
            (pattern.bgcolor, pattern.solidity) = (Some(Color::TRANSPARENT.into()), Some(STRIPE_SOLIDITY.into()));
        }
        band
    }
}
