//! The markers of points: what each looks like, for every kind of trace that has them.

mod symbol;

pub(crate) use symbol::{Form, Symbol};

use crate::base::color::Color;
use crate::base::warning::WarningKind;
use crate::figure::{self, AngleReference, DashStyle, Datum, GradientType, PerPoint, Shade, SizeMode};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::{ColorScales, Colors};
use crate::plot::marks::selection::Selection;
use crate::plot::style::DEFAULT_INK;

const DEFAULT_SIZE: f64 = 6.0;
/// Bubbles, which are markers with a size each, let those behind them show.
const BUBBLE_OPACITY: f64 = 0.7;

/// One marker.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Marker {
    pub symbol: Symbol,
    pub radius: f64,
    /// Clockwise, in degrees.
    pub angle: f64,
    /// How far it stands back from its point, against the direction of `angle`.
    pub standoff: f64,
    pub color: Color,
    /// The colour at its middle, its right or its bottom, from which it blends into `color`.
    pub gradient: Option<(GradientType, Color)>,
    pub outline_color: Color,
    pub outline_width: f64,
    pub outline_dash: DashStyle,
    pub opacity: f64,
}

impl Marker {
    /// A plain circle.
    pub(crate) fn dot(radius: f64, color: Color) -> Self {
        Self {
            symbol: Symbol::CIRCLE,
            radius,
            angle: 0.0,
            standoff: 0.0,
            color,
            gradient: None,
            outline_color: color,
            outline_width: 0.0,
            outline_dash: DashStyle::Solid,
            opacity: 1.0,
        }
    }

    /// Whether its colour is only its fill, so that copies of one shape can each have their own.
    pub(crate) fn can_be_recolored(&self) -> bool {
        !self.symbol.open && self.gradient.is_none()
    }
}

/// The markers of a trace.
#[derive(Debug, Clone)]
pub(crate) struct Markers {
    pub colors: Colors,
    pub selection: Selection,
    /// Whether angles count from the direction in which the line arrives.
    pub follow_line: bool,
    /// How many are shown at most.
    pub most: Option<usize>,
    outline_colors: Colors,
    symbols: PerPoint<Symbol>,
    sizes: Sizes,
    outline_widths: Numbers,
    outline_dashes: PerPoint<DashStyle>,
    opacities: Numbers,
    angles: Numbers,
    standoffs: Numbers,
    gradient: figure::MarkerGradient,
}

/// A number for each point, and the one for points that have none.
#[derive(Debug, Clone)]
struct Numbers {
    each: Vec<Option<f64>>,
    otherwise: f64,
}

#[derive(Debug, Clone)]
struct Sizes {
    given: Numbers,
    by_area: bool,
    reference: f64,
    least_radius: f64,
    /// What Plotly paints with WebGL has the root of a size as its diameter, and `sizemin` as the least diameter.
    are_webgl: bool,
}

/// The colour, if one is given for all points.
pub(crate) fn single_color(shades: &Option<PerPoint<Shade>>) -> Option<Color> {
    if let Some(PerPoint::One(Shade::Color(color))) = shades { Some(*color) } else { None }
}

impl Markers {
    /// A trace's `marker`. Where it sets no colour it takes that of the trace's `line`, or else the trace's turn in
    /// the colourway. Markers that differ from the line are outlined in its colour.
    pub(crate) fn resolve(
        given: &figure::Marker,
        line: Option<Color>,
        slot: Slot,
        context: &mut DataContext<'_>,
    ) -> Self {
        let are_bubbles = matches!(given.size, Some(PerPoint::Each(_)));
        let color = line.unwrap_or(slot.color);
        let maps = (&given.map, &given.range);
        let colors = Colors::resolve(
            given.color.as_ref(),
            maps,
            color,
            || slot.key("marker"),
            &mut context.scales,
            context.base,
        );
        let plain_outline = if are_bubbles { Color::WHITE } else { DEFAULT_INK };
        let outline = line.filter(|line| colors.one() != Some(*line)).unwrap_or(plain_outline);
        let maps = (&given.line.map, &given.line.range);
        Self {
            colors,
            selection: Selection::default(),
            follow_line: given.angleref == Some(AngleReference::Previous),
            most: given.maxdisplayed.map(|most| most.ceil() as usize).filter(|most| *most > 0),
            outline_colors: Colors::resolve(
                given.line.color.as_ref(),
                maps,
                outline,
                || slot.key("marker.line"),
                &mut context.scales,
                context.base,
            ),
            symbols: symbols(given.symbol.as_ref(), slot, context),
            sizes: Sizes {
                given: Numbers::new(&given.size, DEFAULT_SIZE, 0.0),
                by_area: are_bubbles && given.sizemode == Some(SizeMode::Area),
                reference: given.sizeref.filter(|reference| are_bubbles && *reference != 0.0).unwrap_or(1.0),
                least_radius: given.sizemin.unwrap_or(0.0),
                are_webgl: context.traces[slot.index].is_webgl() || context.traces[slot.index].matrix().is_some(),
            },
            outline_widths: Numbers::new(&given.line.width, if are_bubbles { 1.0 } else { 0.0 }, 0.0),
            outline_dashes: given.line.dash.clone().unwrap_or(PerPoint::One(DashStyle::Solid)),
            opacities: Numbers::new(&given.opacity, if are_bubbles { BUBBLE_OPACITY } else { 1.0 }, 1.0),
            angles: Numbers::new(&given.angle, 0.0, 0.0),
            standoffs: Numbers::new(&given.standoff, 0.0, 0.0),
            gradient: given.gradient.clone(),
        }
    }

    pub(crate) fn selected(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// The colour of their outlines, if all have the same.
    pub(crate) fn outline_color(&self) -> Option<Color> {
        self.outline_colors.one()
    }

    pub(crate) fn are_alike_in_size(&self) -> bool {
        self.sizes.given.each.is_empty()
    }

    /// The first marker, if the others differ from it in their fill at most.
    pub(crate) fn common(&self, scales: &ColorScales) -> Option<Marker> {
        let numbers = [&self.sizes.given, &self.outline_widths, &self.opacities, &self.angles, &self.standoffs];
        let are_alike = numbers.iter().all(|numbers| numbers.each.is_empty())
            && self.symbols.one().is_some()
            && self.outline_dashes.one().is_some()
            && self.outline_colors.one().is_some()
            && self.gradient.kind.is_none()
            && self.selection.is_none()
            && !self.follow_line;
        are_alike.then(|| self.at(0, scales)).filter(|first| first.can_be_recolored() || self.colors.one().is_some())
    }

    /// Whether none has an angle of its own.
    pub(crate) fn are_upright(&self) -> bool {
        self.angles.each.is_empty() && self.angles.otherwise % 360.0 == 0.0
    }

    /// How much of the line that arrives at a point is taken up by its standoff and, if its marker is a solid
    /// arrow that points up, by that.
    pub(crate) fn length_behind(&self, row: usize) -> f64 {
        let share =
            match self.symbols.get(row).filter(|symbol| !symbol.open && symbol.turn == 0.0).map(|symbol| symbol.form) {
                Some(Form::Dart | Form::BarredDart) => 1.0,
                Some(Form::Arrow) => 0.9,
                Some(Form::WideArrow) => 0.4,
                _ => 0.0,
            };
        share * self.sizes.given.at(row) + self.standoffs.at(row)
    }

    /// The marker of the point at `row` of the trace's data.
    pub(crate) fn at(&self, row: usize, scales: &ColorScales) -> Marker {
        let gradient = self.gradient.kind.as_ref().and_then(|kinds| kinds.get(row).copied());
        let gradient_color = || self.gradient.color.as_ref().and_then(|colors| colors.get(row).copied());
        let marker = Marker {
            symbol: self.symbols.get(row).copied().unwrap_or(Symbol::CIRCLE),
            radius: self.radius(row),
            angle: self.angles.at(row),
            standoff: self.standoffs.at(row),
            color: self.colors.fill_at(row, scales),
            gradient: gradient
                .filter(|kind| *kind != GradientType::None)
                .map(|kind| (kind, gradient_color().unwrap_or(Color::BLACK))),
            outline_color: self.outline_colors.at(row, scales),
            outline_width: self.outline_widths.at(row).max(0.0),
            outline_dash: self.outline_dashes.get(row).copied().unwrap_or(DashStyle::Solid),
            opacity: self.opacities.at(row).clamp(0.0, 1.0),
        };
        self.selection.marker(row, marker)
    }

    pub(crate) fn radius(&self, row: usize) -> f64 {
        let Sizes { given, by_area, reference, least_radius, are_webgl } = &self.sizes;
        if given.each.is_empty() {
            return if given.otherwise > 0.0 { given.otherwise } else { DEFAULT_SIZE } / 2.0;
        }
        let (before, after) = if *are_webgl { (1.0, 2.0) } else { (2.0, 1.0) };
        let scaled = given.at(row) / before / reference;
        let radius = if *by_area { scaled.sqrt() } else { scaled };
        if radius > 0.0 { radius.max(*least_radius) / after } else { 0.0 }
    }

    /// The pixels that an automatic range leaves around a marker.
    pub(crate) fn room(&self, row: usize) -> f64 {
        /// A marker's size is divided by this, and not by two, which leaves room for an outline.
        const SIZES_A_RADIUS: f64 = 1.6;
        const LEAST: f64 = 3.0;
        let Sizes { given, by_area, reference, .. } = &self.sizes;
        let scaled = given.at(row) / (SIZES_A_RADIUS * reference);
        if *by_area { scaled.sqrt() } else { scaled }.max(LEAST)
    }

    /// The marker that stands for all in a legend: the first, with the mean of their sizes, outlines and opacities.
    pub(crate) fn swatch(&self, scales: &ColorScales) -> Marker {
        Marker {
            radius: self.sizes.given.mean() / 2.0,
            angle: if self.follow_line { 90.0 } else { self.angles.at(0) },
            standoff: -self.standoffs.at(0),
            // No one colour of a colour axis stands for a trace.
            color: if self.colors.are_shared(scales) { Color::BLACK } else { self.colors.at(0, scales) },
            outline_width: self.outline_widths.mean(),
            opacity: self.opacities.mean(),
            ..self.at(0, scales)
        }
    }
}

fn symbols(given: Option<&PerPoint<Datum>>, slot: Slot, context: &DataContext<'_>) -> PerPoint<Symbol> {
    let mut unknown = None;
    let mut parse = |given: &Datum| {
        Symbol::parse(given).unwrap_or_else(|| {
            unknown = unknown.take().or_else(|| given.as_text().map(String::from));
            Symbol::CIRCLE
        })
    };
    let symbols = match given {
        None => PerPoint::One(Symbol::CIRCLE),
        Some(PerPoint::One(symbol)) => PerPoint::One(parse(symbol)),
        Some(PerPoint::Each(each)) => PerPoint::Each(each.iter().map(|one| one.as_ref().map(&mut parse)).collect()),
    };
    if let Some(name) = unknown {
        let message = format!("there is no symbol `{name}`; a circle is drawn");
        context.warn(WarningKind::Invalid, slot.key("marker.symbol"), message);
    }
    symbols
}

impl Numbers {
    /// `unset` is for an attribute that is not given, and `missing` for a hole in its array.
    fn new(given: &Option<PerPoint<f64>>, unset: f64, missing: f64) -> Self {
        match given {
            None => Self { each: Vec::new(), otherwise: unset },
            Some(PerPoint::One(number)) => Self { each: Vec::new(), otherwise: *number },
            Some(PerPoint::Each(each)) => Self { each: each.clone(), otherwise: missing },
        }
    }

    fn at(&self, row: usize) -> f64 {
        self.each.get(row).copied().flatten().unwrap_or(self.otherwise)
    }

    fn mean(&self) -> f64 {
        match self.each.iter().flatten().count() {
            0 => self.otherwise,
            count => self.each.iter().flatten().sum::<f64>() / count as f64,
        }
    }
}
