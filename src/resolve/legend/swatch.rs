//! What a trace or a shape offers to a legend.

use crate::color::Color;
use crate::figure::GradientType;
use crate::resolve::pattern::Fill;
use crate::scene::Stroke;
use crate::text::TextStyle;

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

/// The sample beside an entry's name, back to front. Sizes are the trace's own: the legend limits them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Swatch {
    /// A band under the line.
    pub area: Option<Area>,
    pub line: Option<Stroke>,
    pub symbol: Option<Symbol>,
    /// The letters "Aa".
    pub text: Option<TextStyle>,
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
    Marker(crate::resolve::marker::Marker),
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

impl Swatch {
    /// The swatch of a box, a violin or a slice.
    pub(crate) fn square(fill: impl Into<Fill>, outline: Stroke) -> Self {
        Symbol::Square(Square { fill: fill.into(), outline, opacity: 1.0, rounded: false }).into()
    }
}

impl From<Symbol> for Swatch {
    fn from(symbol: Symbol) -> Self {
        Self { symbol: Some(symbol), ..Self::default() }
    }
}
