//! Numbers to colours. Traces register their values; once all have, each scale knows its span.

use std::ops::Index;

use super::levels::LevelColors;
use crate::base::color::Color;
use crate::base::warning::WarningKind;
use crate::figure::{self, ColorAxisId, ColorMap, ColorRange, ContourColoring, PerPoint, Shade, ZRange};
use crate::plot::context::Context;

/// Names one of a plot's colour scales.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct ScaleId(usize);

/// Every colour scale of a plot.
#[derive(Debug, Default)]
pub(crate) struct ColorScales {
    all: Vec<ColorScale>,
    /// Colour axes that are ignored, so that each of their traces has its own scale.
    pub split: Vec<ColorAxisId>,
}

#[derive(Debug)]
pub(crate) struct ColorScale {
    /// Rising positions from 0 to 1, never empty.
    pub stops: Vec<(f64, Color)>,
    /// The values at the two ends; `min` is below `max`.
    pub min: f64,
    pub max: f64,
    /// Its colour bar's attributes, if it shows one.
    pub colorbar: Option<Box<figure::Colorbar>>,
    /// The path of its attributes, for a warning.
    pub key: String,
    /// Those that its colour bar shows, which are the first contour plot's.
    pub levels: Option<Box<LevelColors>>,
    shared: Option<ColorAxisId>,
    request: Request,
}

/// What is known of a scale before all its values are.
#[derive(Debug)]
struct Request {
    range: ColorRange,
    automatic_colors: bool,
    reversed: bool,
    /// How many of its traces are not coloured as its levels are.
    other_users: usize,
}

/// Where a scale is used, which decides its defaults.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ScaleUse {
    /// A marker shows no colour bar unless it has attributes for one.
    Marker,
    /// A heat map keeps Plotly's red and blue unless it asks for `autocolorscale`, or for a scale that is not valid.
    Heatmap,
    Surface,
}

/// The colours of a trace's marks.
#[derive(Debug, Clone)]
pub(crate) struct Colors {
    shades: PerPoint<Shade>,
    scale: Option<ScaleId>,
    /// For a point that has no colour.
    fallback: Color,
}

impl Colors {
    pub(crate) fn uniform(color: Color) -> Self {
        Self { shades: color.into(), scale: None, fallback: color }
    }

    /// A marker's `color`, which is `default` when unset. `key` is the marker's path.
    pub(crate) fn resolve(
        shades: Option<&PerPoint<Shade>>,
        (map, range): (&ColorMap, &ColorRange),
        default: Color,
        key: impl FnOnce() -> String,
        scales: &mut ColorScales,
        context: &Context<'_>,
    ) -> Self {
        let each = if let Some(PerPoint::Each(each)) = shades { &each[..] } else { &[] };
        let value = |shade: &Option<Shade>| if let Some(Shade::Value(value)) = shade { Some(*value) } else { None };
        let mut values = each.iter().filter_map(value).peekable();
        let mut scale = None;
        if values.peek().is_some() {
            scale = Some(scales.register(map, range, ScaleUse::Marker, values, key(), context));
        } else if map.showscale.unwrap_or(map.colorbar != figure::Colorbar::default()) {
            // A trace may be there only for a colour bar, which then needs both of its ends.
            if range.cmin.is_some() && range.cmax.is_some() {
                scales.register(map, range, ScaleUse::Marker, values, key(), context);
            } else if map.showscale.is_some() {
                let message = "a colour bar needs numbers in `color`, or `cmin` and `cmax`, so none is drawn";
                context.warn(WarningKind::Data, format!("{}.showscale", key()), message);
            }
        }
        match shades {
            Some(shades @ PerPoint::Each(_)) => Self { shades: shades.clone(), scale, fallback: Color::INK },
            Some(PerPoint::One(Shade::Color(color))) => Self::uniform(*color),
            _ => Self::uniform(default),
        }
    }

    /// For fills, which Plotly leaves black past the end of their array, and in its holes unless it has a scale.
    pub(crate) fn fill_at(&self, index: usize, scales: &ColorScales) -> Color {
        match &self.shades {
            PerPoint::Each(each) if each.get(index).is_none_or(|it| it.is_none() && self.scale.is_none()) => {
                Color::BLACK
            }
            _ => self.at(index, scales),
        }
    }

    /// Whether they come from a colour axis.
    pub(crate) fn are_shared(&self, scales: &ColorScales) -> bool {
        self.scale.is_some_and(|scale| scales[scale].shared.is_some())
    }

    pub(crate) fn at(&self, index: usize, scales: &ColorScales) -> Color {
        match (self.shades.get(index), self.scale) {
            (Some(Shade::Color(color)), _) => *color,
            (Some(Shade::Value(value)), Some(scale)) => scales[scale].color(*value),
            _ => self.fallback,
        }
    }

    /// The colour, if every mark has the same.
    pub(crate) fn one(&self) -> Option<Color> {
        self.shades.one().map(|_| self.fallback)
    }

    pub(crate) fn scale(&self) -> Option<ScaleId> {
        self.scale
    }
}

impl From<&ZRange> for ColorRange {
    fn from(range: &ZRange) -> Self {
        Self { cauto: range.zauto, cmin: range.zmin, cmid: range.zmid, cmax: range.zmax }
    }
}

impl ColorScales {
    /// The scale that colours `values`: a new one, or the colour axis that `map` names. `key` is the path of `map`.
    pub(crate) fn register(
        &mut self,
        map: &ColorMap,
        range: &ColorRange,
        usage: ScaleUse,
        values: impl Iterator<Item = f64>,
        key: String,
        context: &Context<'_>,
    ) -> ScaleId {
        let shared = map.coloraxis.filter(|axis| !self.split.contains(axis));
        let known = shared.and_then(|axis| self.all.iter().position(|scale| scale.shared == Some(axis)));
        let index = known.unwrap_or_else(|| {
            let scale = match shared {
                None => ColorScale::new(map, range, usage, key, context),
                Some(id) => {
                    let axis = context.color_axis(id);
                    let key = format!("layout.{id}");
                    ColorScale {
                        shared: Some(id),
                        ..ColorScale::new(&axis.map, &axis.range, ScaleUse::Surface, key, context)
                    }
                }
            };
            self.all.push(scale);
            self.all.len() - 1
        });
        let scale = &mut self.all[index];
        scale.request.other_users += 1;
        for value in values.filter(|value| value.is_finite()) {
            (scale.min, scale.max) = (scale.min.min(value), scale.max.max(value));
        }
        ScaleId(index)
    }

    /// Has the colour bar of a scale show a contour plot's levels, unless it shows another's.
    pub(crate) fn show_levels(&mut self, id: ScaleId, colors: &LevelColors) {
        let scale = &mut self.all[id.0];
        // A heat map may share a colour axis with blended contours, whose lines would say nothing of it.
        if scale.shared.is_none() || colors.coloring != ContourColoring::Heatmap {
            let shown = scale.levels.get_or_insert_with(|| Box::new(colors.clone()));
            scale.request.other_users -= usize::from(shown.coloring == colors.coloring);
        }
    }

    /// The colour axes whose traces would need different kinds of colour bar.
    pub(crate) fn mismatched(&self) -> Vec<ColorAxisId> {
        let mixed = self.iter().filter(|scale| scale.levels.is_some() && scale.request.other_users > 0);
        mixed.filter_map(|scale| scale.shared).collect()
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = ScaleId> + use<> {
        (0..self.all.len()).map(ScaleId)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &ColorScale> {
        self.all.iter()
    }

    /// Settles every scale's span and colours, once all values are registered.
    pub(crate) fn finish(&mut self, defaults: &figure::DefaultScales) {
        self.all.iter_mut().for_each(|scale| scale.finish(defaults));
    }
}

impl Index<ScaleId> for ColorScales {
    type Output = ColorScale;

    fn index(&self, id: ScaleId) -> &ColorScale {
        &self.all[id.0]
    }
}

pub(crate) fn stops(scale: Option<&figure::ColorScale>) -> Option<Vec<(f64, Color)>> {
    match scale? {
        figure::ColorScale::Named(name) => super::named_scales::stops(name),
        figure::ColorScale::Stops(stops) => Some(stops.clone()).filter(|stops| !stops.is_empty()),
    }
}

impl ColorScale {
    fn new(map: &ColorMap, range: &ColorRange, usage: ScaleUse, key: String, context: &Context<'_>) -> Self {
        let given = stops(map.colorscale.as_ref());
        // The reader has warned of a scale with no name.
        if let (None, Some(figure::ColorScale::Named(name))) = (&given, &map.colorscale)
            && !name.is_empty()
        {
            let hint = super::named_scales::spelling(name).map(|known| format!(" (did you mean `{known}`?)"));
            let hint = hint.unwrap_or_default();
            let message = format!("plotly.js has no colour scale named `{name}`{hint}; the default is used");
            context.warn(WarningKind::Invalid, format!("{key}.colorscale"), message);
        }
        let keeps_red_and_blue = usage == ScaleUse::Heatmap && map.colorscale.is_none();
        let shown = map.showscale.unwrap_or(usage != ScaleUse::Marker || map.colorbar != figure::Colorbar::default());
        Self {
            request: Request {
                range: range.clone(),
                automatic_colors: map.autocolorscale.unwrap_or(given.is_none() && !keeps_red_and_blue),
                reversed: map.reversescale.unwrap_or(false),
                other_users: 0,
            },
            stops: given.unwrap_or_else(super::named_scales::diverging),
            min: f64::INFINITY,
            max: f64::NEG_INFINITY,
            colorbar: shown.then(|| Box::new(map.colorbar.clone())),
            key,
            levels: None,
            shared: None,
        }
    }

    fn finish(&mut self, defaults: &figure::DefaultScales) {
        use super::named_scales as named;
        (self.min, self.max) = span(&self.request.range, self.min, self.max);
        if self.request.automatic_colors {
            self.stops = if self.min * self.max < 0.0 {
                stops(defaults.diverging.as_ref()).unwrap_or_else(named::diverging)
            } else if self.min >= 0.0 {
                stops(defaults.sequential.as_ref()).unwrap_or_else(named::sequential)
            } else {
                stops(defaults.sequentialminus.as_ref()).unwrap_or_else(named::sequential_minus)
            };
        }
        if self.request.reversed {
            self.stops = self.stops.iter().rev().map(|(at, color)| (1.0 - at, *color)).collect();
        }
    }

    /// Values beyond the span take its end colours.
    pub(crate) fn color(&self, value: f64) -> Color {
        self.color_along(self.share(value))
    }

    fn share(&self, value: f64) -> f64 {
        (value - self.min) / (self.max - self.min)
    }

    /// The colour at `share` of the scale, from 0 to 1.
    pub(crate) fn color_along(&self, share: f64) -> Color {
        let after = self.stops.partition_point(|(at, _)| *at <= share);
        match (after.checked_sub(1).map(|before| self.stops[before]), self.stops.get(after)) {
            (Some((from, low)), Some((to, high))) => low.mix(*high, (share - from) / (to - from)),
            (Some((_, color)), None) | (None, Some(&(_, color))) => color,
            (None, None) => Color::TRANSPARENT,
        }
    }
}

/// A scale's colours for very many values. They are exactly the scale's own, but most are looked up.
pub(crate) struct ColorTable<'a> {
    scale: &'a ColorScale,
    /// The colour of each of many equal steps along the scale, unless it changes within that step.
    steps: Vec<Option<Color>>,
}

impl<'a> ColorTable<'a> {
    /// For about `count` values. A few are sooner worked out than a table is.
    pub(crate) fn new(scale: &'a ColorScale, count: usize) -> Self {
        /// A power of two, so that finding a share's step rounds nothing.
        const STEPS: usize = 1 << 15;
        if count < 4 * STEPS {
            return Self { scale, steps: Vec::new() };
        }
        let border = |step: usize| {
            let share = step as f64 / STEPS as f64;
            (scale.stops.partition_point(|(at, _)| *at <= share), scale.color_along(share))
        };
        // Between two stops each channel only rises or falls, so what is equal at both borders is so between them.
        let borders: Vec<_> = (0..=STEPS).map(border).collect();
        Self { scale, steps: borders.windows(2).map(|pair| (pair[0] == pair[1]).then_some(pair[0].1)).collect() }
    }

    #[inline]
    pub(crate) fn color(&self, value: f64) -> Color {
        let share = self.scale.share(value);
        match self.steps.get((share * self.steps.len() as f64) as u32 as usize) {
            Some(Some(color)) if share >= 0.0 => *color,
            _ => self.scale.color_along(share),
        }
    }
}

/// Plotly heeds a given end only when both are given, or `cauto` is off.
fn span(range: &ColorRange, least: f64, most: f64) -> (f64, f64) {
    let (least, most) = if least <= most { (least, most) } else { (0.0, 1.0) };
    let has_both = range.cmin.zip(range.cmax).is_some_and(|(min, max)| min < max);
    let (min, max) = match range.cmid {
        _ if !range.cauto.unwrap_or(!has_both) => (range.cmin.unwrap_or(least), range.cmax.unwrap_or(most)),
        Some(mid) => {
            let reach = (most - mid).max(mid - least);
            (mid - reach, mid + reach)
        }
        None => (least, most),
    };
    if min < max { (min, max) } else { (max - 0.5, min + 0.5) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_has_the_scales_own_colours() {
        let (red, blue) = (Color::rgb(255, 9, 0), Color::rgb(0, 70, 255));
        // It has a jump, and a stripe that is narrower than a step.
        let stops = [
            (0.0, red),
            (0.3, blue),
            (0.3, red),
            (0.5, red),
            (0.500_01, blue),
            (0.500_02, red),
            (1.0, blue.faded(0.5)),
        ];
        let request =
            Request { range: ColorRange::default(), automatic_colors: false, reversed: false, other_users: 0 };
        let (stops, key) = (stops.into(), String::new());
        let scale = ColorScale { stops, min: 0.0, max: 2e5, colorbar: None, key, levels: None, shared: None, request };
        let table = ColorTable::new(&scale, 1_000_000);
        assert!(table.steps.iter().flatten().count() > 10_000);
        assert!((-9..200_009).map(f64::from).all(|value| table.color(value) == scale.color(value)));
    }

    #[test]
    fn a_span_follows_the_data_unless_both_ends_are_given() {
        let range = |cmin, cmid, cmax| ColorRange { cauto: None, cmin, cmid, cmax };
        assert_eq!(span(&range(Some(0.0), None, None), 2.0, 5.0), (2.0, 5.0));
        assert_eq!(span(&range(Some(0.0), None, Some(9.0)), 2.0, 5.0), (0.0, 9.0));
        assert_eq!(span(&range(None, Some(0.0), None), -2.0, 5.0), (-5.0, 5.0));
        assert_eq!(span(&range(None, None, None), 3.0, 3.0), (2.5, 3.5));
    }
}
