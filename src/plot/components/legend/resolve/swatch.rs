//! What a trace or a shape offers to a legend.

use crate::base::color::Color;
use crate::base::geometry::Vec2;
use crate::figure::{GradientType, PerPoint, PointFont, TextPosition};
use crate::graphics::scene::Stroke;
use crate::graphics::text::TextStyle;
use crate::plot::context::Context;
use crate::plot::marks::pattern::resolve::Fill;
use crate::plot::marks::point_label::resolve::PointLabel;
use crate::plot::style::{self, LEAST_DASH_UNIT};

/// Plotly's bounds on a size in a swatch, and its value when item sizes are constant.
struct Limits {
    least: f64,
    most: f64,
    constant: f64,
}

const LINE_WIDTH: Limits = Limits { least: 0.0, most: 10.0, constant: 5.0 };
const OUTLINE_WIDTH: Limits = Limits { least: 0.0, most: 5.0, constant: 2.0 };
const MARKER_RADIUS: Limits = Limits { least: 1.0, most: 8.0, constant: 6.0 };
const LEAST_MARKER_OPACITY: f64 = 0.2;
const COARSEST_PATTERN: f64 = 10.0;
const PATTERN_SCALE: f64 = 0.8;
const LETTER_SIZE: f64 = 10.0;

/// How a trace appears in a legend.
#[derive(Debug, Clone)]
pub(crate) enum Listing {
    /// It never does.
    None,
    /// One entry, unless `showlegend` is off. A trace that is `stacked` on the one before reverses the legend.
    Series { swatch: Swatch, stacked: bool },
    /// One entry, but only when `showlegend` asks for it: heat maps, choropleths and shapes.
    OnRequest(Swatch),
    /// One entry for each label that the legend doesn't have yet.
    Slices(Vec<Slice>),
}

#[derive(Debug, Clone)]
pub(crate) struct Slice {
    pub label: String,
    pub swatch: Swatch,
    /// Whether it is among the layout's `hiddenlabels`, and so faded.
    pub hidden: bool,
}

/// The sample beside an entry's name, back to front. Sizes are the trace's own, until [`Swatch::limited`].
#[derive(Debug, Clone, Default)]
pub(crate) struct Swatch {
    /// A band under the line.
    pub area: Option<Area>,
    pub line: Option<Stroke>,
    pub symbol: Option<Symbol>,
    /// Letters that stand for a trace that is nothing but text.
    pub text: Option<PointLabel>,
}

#[derive(Debug, Clone)]
pub(crate) enum Area {
    Fill(Fill),
    Gradient(GradientType, Vec<(f64, Color)>),
}

#[derive(Debug, Clone)]
pub(crate) enum Symbol {
    /// The square of a bar, a box, a violin or a slice.
    Square(Square),
    /// A square in several colours.
    Pieces(Vec<Piece>),
    Marker(crate::plot::marks::marker::resolve::Marker),
    /// The fill and the outline of a candle that falls, and of one that rises.
    Candles([(Color, Stroke); 2]),
    /// The lines of an `ohlc` trace, in the same order.
    Ticks([Stroke; 2]),
    /// A line in the colours of a scale, from left to right.
    ScaleLine {
        line: Stroke,
        stops: Vec<(f64, Color)>,
    },
    /// A colour scale from the middle of a circle outwards.
    Disc(Vec<(f64, Color)>),
    /// Outlines round the centre, each with its colours from left to right.
    #[cfg(feature = "3d")]
    Shapes(Vec<(crate::base::geometry::BezPath, Vec<(f64, Color)>)>),
    /// A colour scale from left to right: a strip for a heat map, a square for a choropleth.
    Scale {
        stops: Vec<(f64, Color)>,
        square: bool,
    },
}

#[derive(Debug, Clone)]
pub(crate) struct Square {
    pub fill: Fill,
    pub outline: Stroke,
    pub opacity: f64,
    pub rounded: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Piece {
    /// From the square's centre, in halves of its side.
    pub corners: Vec<Vec2>,
    pub fill: Color,
    pub outline: Stroke,
}

impl Swatch {
    /// The swatch of a box, a violin or a slice.
    pub(crate) fn square(fill: impl Into<Fill>, outline: Stroke) -> Self {
        Symbol::Square(Square { fill: fill.into(), outline, opacity: 1.0, rounded: false }).into()
    }

    /// Sample letters in the font and at the place of a trace's first label.
    pub(crate) fn letters(
        font: &PointFont,
        position: Option<&PerPoint<TextPosition>>,
        context: &Context<'_>,
    ) -> PointLabel {
        let style = TextStyle { size: LETTER_SIZE, ..style::text(&font.at(0), &context.font) };
        let position = position.and_then(|position| position.get(0).copied()).unwrap_or(TextPosition::MiddleCenter);
        PointLabel { point: 0, text: "Aa".to_owned(), style, position }
    }

    /// With sizes that fit a legend's row; or, if `constant`, with the same sizes for every trace.
    pub(super) fn limited(mut self, constant: bool) -> Self {
        let limit = |size: f64, limits: Limits| match size {
            ..=0.0 => limits.least,
            _ if constant => limits.constant,
            _ => size.clamp(limits.least, limits.most),
        };
        let colored = if let Some(Symbol::ScaleLine { line, .. }) = &mut self.symbol { Some(line) } else { None };
        if let Some(line) = self.line.as_mut().or(colored) {
            let width = limit(line.width, LINE_WIDTH);
            let stretch = width.max(LEAST_DASH_UNIT) / line.width.max(LEAST_DASH_UNIT);
            line.dash.iter_mut().for_each(|length| *length *= stretch);
            line.width = width;
        }
        match &mut self.symbol {
            Some(Symbol::Square(square)) => square.outline.width = limit(square.outline.width, OUTLINE_WIDTH),
            Some(Symbol::Pieces(pieces)) => {
                pieces.iter_mut().for_each(|piece| piece.outline.width = limit(piece.outline.width, OUTLINE_WIDTH));
            }
            Some(Symbol::Candles([(_, falling), (_, rising)]) | Symbol::Ticks([falling, rising])) => {
                [falling.width, rising.width] = [falling.width, rising.width].map(|width| limit(width, OUTLINE_WIDTH));
            }
            Some(Symbol::Marker(marker)) => {
                marker.radius = limit(marker.radius, MARKER_RADIUS);
                marker.outline_width = limit(marker.outline_width, OUTLINE_WIDTH);
                marker.opacity = marker.opacity.max(LEAST_MARKER_OPACITY);
            }
            _ => {}
        }
        self
    }

    /// A bar's pattern is finer in the legend, so that it repeats within the square.
    pub(super) fn with_finer_pattern(mut self) -> Self {
        if let Some(Symbol::Square(Square { fill: Fill::Hatched(hatch), .. })) = &mut self.symbol {
            hatch.size = hatch.size.min(COARSEST_PATTERN) * PATTERN_SCALE;
        }
        self
    }
}

impl From<Symbol> for Swatch {
    fn from(symbol: Symbol) -> Self {
        Self { symbol: Some(symbol), ..Self::default() }
    }
}
