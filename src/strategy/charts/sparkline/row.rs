//! One sparkline: its points, their statistics, and its traces.

use super::super::channel::{Nature, record};
use super::super::prelude::*;
use super::{BODY, Gradient, Sparkline, SparklineMark};
use crate::base::geometry::Point;
use crate::base::sort::Sort;
use crate::base::statistics;
use crate::figure::{Bar, Cartesian, ColorScale, Fill, FillGradient, GradientType, Layer};

const AREA_OPACITY: f64 = 0.2;
/// The opacity of a gradient at its strong end.
const GRADIENT_OPACITY: f64 = 0.55;
/// The share of its place that a bar fills.
const BAR_SHARE: f64 = 0.8;
/// A bar is outlined to at least this many pixels, or it would fade away.
const THINNEST_BAR: f64 = 0.6;
/// A lone point stands in the middle of so many places.
const LONE_PLACES: f64 = 7.0;

/// The horizontal scale, which all rows share.
#[derive(Debug)]
pub(super) struct Track {
    pub nature: Nature,
    /// The categories, if that is what its places are.
    pub names: Vec<Entry>,
    pub ends: Extent,
    /// How far the place of a bar reaches to either side. It is 0 for a line.
    pub overhang: f64,
}

impl Track {
    pub(super) fn new(chart: &Sparkline, rows: &[Row<'_>], names: Vec<Entry>) -> Self {
        let nature = chart.nature();
        let mut places: Vec<f64> = rows.iter().flat_map(|row| &row.points).map(|point| point.x).collect();
        places.sort_by(f64::total_cmp);
        let gaps = places.windows(2).map(|pair| pair[1] - pair[0]).filter(|gap| *gap > 0.0);
        let extent = Extent::of(places.iter().copied());
        let lone = if nature == Nature::Time { date::DAY } else { extent.size().max(1.0) };
        let step = gaps.reduce(f64::min).unwrap_or(lone);
        let overhang = if chart.has_bars() { step / 2.0 } else { 0.0 };
        let reach = if extent.span() > 0.0 { overhang } else { step * LONE_PLACES / 2.0 };
        Self { nature, names, ends: Extent { low: extent.low - reach, high: extent.high + reach }, overhang }
    }
}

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
    /// The ends of its scale.
    pub range: Extent,
    pub axis: AxisId,
    pub numbers: Numbers,
    /// What pales or hides its gaps and its partial periods.
    pub veils: Vec<figure::Shape>,
    /// The mean of a formula, which is not that of its points.
    pub mean_of_parts: Option<f64>,
}

impl<'a> Row<'a> {
    pub(super) fn new(
        chart: &'a Sparkline,
        entry: Entry,
        mut points: Vec<Point>,
        number: u32,
        plot: &Plot<'_>,
    ) -> Self {
        points.sort_with(|a, b| a.x.total_cmp(&b.x));
        let curve = chart.curve.sampled(&points);
        let zero = (chart.mark != SparklineMark::Line).then_some(0.0);
        let reach = Extent::of(points.iter().chain(curve.iter().flatten()).map(|point| point.y).chain(zero));
        let (colors, mut numbers) = (vec![plot.style.primary], chart.calculation.numbers(&chart.aggregation, plot));
        numbers.whole |= points.iter().all(|point| point.y.fract() == 0.0);
        Self {
            chart,
            entry,
            points,
            curve,
            colors,
            reach,
            range: reach,
            axis: AxisId::y(number),
            numbers,
            veils: Vec::new(),
            mean_of_parts: None,
        }
    }

    pub(super) fn mean(&self) -> f64 {
        let of_points = || denoised(self.points.iter().map(|point| point.y).sum::<f64>() / self.points.len() as f64);
        self.mean_of_parts.unwrap_or_else(of_points)
    }

    /// The value that `share` of the points lie below, between two neighbours if need be.
    pub(super) fn quantile(&self, share: f64) -> f64 {
        let mut values: Vec<f64> = self.points.iter().map(|point| point.y).collect();
        values.sort_by(f64::total_cmp);
        let rank = share * (values.len() - 1) as f64;
        statistics::at_rank(rank, |rank| values.get(rank as usize).copied(), denoised).unwrap_or_default()
    }

    pub(super) fn color(&self, point: usize) -> Color {
        self.colors[point.min(self.colors.len() - 1)]
    }

    pub(super) fn at(&self, points: &[Point]) -> Cartesian {
        let x = self.chart.nature().data(points.iter().map(|point| point.x));
        let y = points.iter().map(|point| point.y).collect();
        Cartesian { x: Some(x), y: Some(y), yaxis: Some(self.axis), ..Cartesian::default() }
    }

    pub(super) fn draw(&self, track: &Track, figure: &mut Figure, plot: &Plot<'_>) -> Result<()> {
        let name = self.chart.category_variable.as_ref().map(|_| escape(self.entry.label()));
        if self.chart.has_bars() {
            let mut bars = Bar { at: self.at(&self.points), ..Bar::default() };
            bars.common.entry.name = name;
            let colors = self.colors.iter().map(|color| color.faded(self.chart.fill_opacity.unwrap_or(1.0)));
            bars.style.marker.color =
                if self.colors.len() > 1 { Some(colors.collect()) } else { colors.map(Into::into).next() };
            let width = 2.0 * track.overhang * BAR_SHARE;
            bars.width = Some(width.into());
            bars.style.marker.line.width = Some((THINNEST_BAR - BODY.0 * width / track.ends.span()).max(0.0).into());
            bars.style.marker.line.color = bars.style.marker.color.clone();
            // A bar of zero would otherwise look like a gap.
            if self.points.iter().any(|point| point.y == 0.0) {
                figure.layout.shapes.push(self.horizontal_line(
                    0.0,
                    style::stroke(plot.style.axis_line, 1.0),
                    Layer::Below,
                ));
            }
            figure.data.push(bars.into());
            return Ok(());
        }
        let mut line = self.line(plot)?;
        if self.curve.is_some() {
            line.common.role = Some(TraceRole::Decoration);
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
        let mut line = style::unclipped(self.at(self.curve.as_ref().unwrap_or(&self.points)), mode);
        line.line = chart.line_style.stroke(color, chart.line_width);
        line.line.simplify = self.curve.as_ref().map(|_| false);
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
        let opacity = self.chart.fill_opacity.unwrap_or(GRADIENT_OPACITY);
        let (strong, zero) =
            (self.color(0).faded(opacity), if kind == GradientType::Vertical { self.reach.share(0.0) } else { 0.0 });
        let stops = if colors.is_empty() {
            // It fades towards zero, from either side.
            let stops = [
                (zero > 0.0).then_some((0.0, strong)),
                Some((zero, strong.faded(0.0))),
                (zero < 1.0).then_some((1.0, strong)),
            ];
            stops.into_iter().flatten().collect()
        } else {
            let last = (colors.len() - 1) as f64;
            colors.iter().enumerate().map(|(index, color)| (index as f64 / last, color.faded(opacity))).collect()
        };
        Ok(FillGradient { kind: Some(kind), colorscale: Some(ColorScale::Stops(stops)), ..FillGradient::default() })
    }
}
