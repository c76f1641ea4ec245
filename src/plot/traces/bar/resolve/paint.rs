//! How each of a trace's bars is painted.

use crate::base::warning::WarningKind;
use crate::figure::{Datum, Marker, PerPoint};
use crate::graphics::scene::Stroke;
use crate::plot::components::legend::resolve::{Square, Swatch, Symbol};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::{ColorScales, Colors};
use crate::plot::marks::pattern::resolve::{Fill, Patterns};
use crate::plot::marks::selection::Selection;
use crate::plot::style;

#[derive(Debug)]
pub(crate) struct BarPaint {
    pub colors: Colors,
    pub outline_colors: Colors,
    pub selection: Selection,
    outline_widths: Option<PerPoint<f64>>,
    opacities: Option<PerPoint<f64>>,
    patterns: Patterns,
}

/// The radius of a bar's corners.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Radius {
    Pixels(f64),
    /// Of the bar's width.
    Share(f64),
}

impl BarPaint {
    pub(crate) fn new(marker: &Marker, slot: Slot, context: &mut DataContext<'_>) -> Self {
        let (fill, line) = ((&marker.map, &marker.range), (&marker.line.map, &marker.line.range));
        let colors = Colors::resolve(
            marker.color.as_ref(),
            fill,
            slot.color,
            || slot.key("marker"),
            &mut context.scales,
            context.base,
        );
        let line_key = || slot.key("marker.line");
        let patterns = Patterns::new(&marker.pattern, context);
        Self {
            outline_colors: Colors::resolve(
                marker.line.color.as_ref(),
                line,
                style::DEFAULT_INK,
                line_key,
                &mut context.scales,
                context.base,
            ),
            outline_widths: marker.line.width.clone(),
            opacities: marker.opacity.clone(),
            patterns: if colors.one().is_some() { patterns } else { patterns.in_mark_colors() },
            colors,
            selection: Selection::default(),
        }
    }

    pub(crate) fn fill(&self, index: usize, scales: &ColorScales) -> Fill {
        self.patterns.fill(index, self.selection.color(index, self.colors.fill_at(index, scales)))
    }

    pub(crate) fn outline(&self, index: usize, scales: &ColorScales) -> Stroke {
        let width = self.outline_widths.as_ref().and_then(|widths| widths.get(index));
        Stroke::new(self.outline_colors.at(index, scales), width.map_or(0.0, |width| width.max(0.0)))
    }

    pub(crate) fn opacity(&self, index: usize) -> f64 {
        let own = self.opacities.as_ref().and_then(|opacities| opacities.get(index));
        self.selection.opacity(index, own.map_or(1.0, |own| own.clamp(0.0, 1.0)))
    }

    pub(super) fn has_outline(&self) -> bool {
        self.outline_widths.as_ref().is_some_and(|widths| widths.one() != Some(&0.0))
    }

    /// The first bar stands for all; on a colour scale, the scale's middle does.
    pub(crate) fn swatch(&self, rounded: bool, scales: &ColorScales) -> Swatch {
        let color = self.colors.scale().map_or(self.colors.at(0, scales), |id| scales[id].color_along(0.5));
        let (fill, outline) = (self.patterns.sample(color), self.outline(0, scales));
        Symbol::Square(Square { fill, outline, opacity: 1.0, rounded }).into()
    }
}

impl Radius {
    /// A trace's own radius, or else the layout's.
    pub(super) fn new(marker: &Marker, slot: Slot, context: &DataContext<'_>) -> Option<Self> {
        let given = marker.cornerradius.as_ref().or(context.layout.barcornerradius.as_ref())?;
        let share = || Datum::from(given.as_text()?.strip_suffix('%')?).as_number().map(|percent| percent / 100.0);
        let radius = given.as_number().map(Self::Pixels).or_else(|| share().map(Self::Share));
        let radius = radius.filter(|(Self::Pixels(size) | Self::Share(size))| *size >= 0.0);
        if radius.is_none() {
            let key = marker.cornerradius.as_ref().map(|_| slot.key("marker.cornerradius"));
            let message = "a radius is a number of pixels or a percentage such as `30%`; the corners stay square";
            context.warn(WarningKind::Invalid, key.unwrap_or("layout.barcornerradius".into()), message);
        }
        radius
    }

    pub(crate) fn pixels(self, bar_width: f64) -> f64 {
        match self {
            Self::Pixels(pixels) => pixels,
            Self::Share(share) => share * bar_width,
        }
    }
}
