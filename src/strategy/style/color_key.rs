//! The continuous colour scale of a heat map or a map, and its colour bar.

use super::{Extent, Numbers, text};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::figure::{ColorMap, ColorScale, Colorbar, Side, ZRange};
use crate::strategy::color::assigner_key;
use crate::strategy::{Assigner, Plot, ValueScale};
use crate::theme::FontRole;

const BAR_THICKNESS: f64 = 12.0;

/// Evenly spaced colours over a range that is never empty.
#[derive(Debug, Clone)]
pub(in crate::strategy) struct ColorKey {
    /// At least two.
    stops: Vec<Color>,
    range: Extent,
}

impl ColorKey {
    /// The scale of the chart's last rule, or else the theme's sequential palette.
    pub(in crate::strategy) fn new(values: Extent, numbers: &Numbers, plot: &Plot<'_>) -> Result<Self> {
        let default = ValueScale::default();
        let scale = match plot.rules.last().map(|rule| &rule.assigner) {
            Some(Assigner::ByValue(scale)) => scale,
            _ => &default,
        };
        let anchors = scale
            .anchors(plot.theme)
            .map_err(|error| error.below(&assigner_key(plot.rules.len().saturating_sub(1))))?;
        let stops = anchors.iter().cycle().take(anchors.len().max(2)).map(|anchor| anchor.to_color()).collect();
        Ok(Self {
            stops,
            range: scale.range(plot.shared("colors", values)).opened(if numbers.whole { 1.0 } else { 0.0 }),
        })
    }

    /// Without the palest part of the theme's scale, which on a map is too like the sea and the land with no data.
    pub(in crate::strategy) fn off_the_background(mut self, plot: &Plot<'_>) -> Self {
        const LEFT_OUT: f64 = 0.16;
        if plot.rules.is_empty() {
            let last = (self.stops.len() - 1) as f64;
            let value =
                |index: usize| self.range.low + self.range.span() * (LEFT_OUT + (1.0 - LEFT_OUT) * index as f64 / last);
            self.stops = (0..self.stops.len()).map(|index| self.color(value(index))).collect();
        }
        self
    }

    /// The colour that Plotly paints `value` in.
    pub(in crate::strategy) fn color(&self, value: f64) -> Color {
        let position = self.range.share(value) * (self.stops.len() - 1) as f64;
        let index = (position as usize).min(self.stops.len() - 2);
        self.stops[index].mix(self.stops[index + 1], position - index as f64)
    }

    pub(in crate::strategy) fn z_range(&self) -> ZRange {
        ZRange { zmin: Some(self.range.low), zmax: Some(self.range.high), ..ZRange::default() }
    }

    /// The scale, with a slim vertical colour bar under a title in plain text.
    pub(in crate::strategy) fn color_map(&self, numbers: &Numbers, title: &str, plot: &Plot<'_>) -> ColorMap {
        let mut colorbar = Colorbar { thickness: Some(BAR_THICKNESS), outlinewidth: Some(0.0), ..Colorbar::default() };
        colorbar.labels.tickfont = plot.font(FontRole::Tick, plot.style.muted_text);
        colorbar.title.text = text(title);
        colorbar.title.font = plot.font(FontRole::Axis, plot.style.muted_text);
        colorbar.title.side = Some(Side::Right);
        numbers.set_ticks(self.range, &mut colorbar.marks, &mut colorbar.labels, plot);
        let last = (self.stops.len() - 1) as f64;
        let stops = self.stops.iter().enumerate().map(|(index, color)| (index as f64 / last, *color)).collect();
        ColorMap { colorbar, colorscale: Some(ColorScale::Stops(stops)), ..ColorMap::default() }
    }
}

impl Plot<'_> {
    /// A continuous scale for `values`, from the chart's last colour rule or else the theme, with a colour bar under a
    /// title in plain text.
    pub fn color_scale(&self, values: &[f64], numbers: &Numbers, title: &str) -> Result<(ColorMap, ZRange)> {
        let key = ColorKey::new(Extent::of(values.iter().copied()), numbers, self)?;
        Ok((key.color_map(numbers, title, self), key.z_range()))
    }
}
