//! Hatching: which pattern, in which colours, fills each mark.

use std::sync::Arc;

use crate::base::color::{Color, Contrast};
use crate::figure::{self, PatternFill, PatternShape, PerPoint};
use crate::plot::context::Context;

const DEFAULT_SIZE: f64 = 8.0;
const DEFAULT_SOLIDITY: f64 = 0.3;
/// A pattern that lies on a fill lets half of it through.
const OVERLAY_OPACITY: f64 = 0.5;

/// What fills a mark.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Fill {
    Solid(Color),
    Hatched(Hatch),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Hatch {
    pub motif: Motif,
    /// The distance from one line or dot to the next.
    pub size: f64,
    pub foreground: Color,
    pub background: Color,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Motif {
    /// `solidity` is the share of the area that the lines or dots cover.
    Shape { shape: PatternShape, solidity: f64 },
    /// An SVG path within a square of the pattern's size.
    Path(Arc<str>),
}

/// The patterns of a trace's marks.
#[derive(Debug, Clone, Default)]
pub(crate) struct Patterns(Option<Box<figure::Pattern>>, Contrast);

impl Patterns {
    pub(crate) fn new(pattern: &figure::Pattern, context: &Context<'_>) -> Self {
        Self(
            (pattern.shape.is_some() || pattern.path.is_some()).then(|| Box::new(pattern.clone())),
            context.rules.contrast,
        )
    }

    /// For bars that each have their own colour, where Plotly ignores the pattern's.
    pub(crate) fn in_mark_colors(mut self) -> Self {
        if let Some(pattern) = &mut self.0 {
            (pattern.bgcolor, pattern.fgcolor) = (None, None);
        }
        self
    }

    /// For slices, which show the paper through a pattern that replaces their fill.
    pub(crate) fn on_backdrop(mut self, color: Color) -> Self {
        if let Some(pattern) = self.0.as_mut().filter(|pattern| pattern.fillmode != Some(PatternFill::Overlay)) {
            pattern.bgcolor.get_or_insert(PerPoint::One(color));
        }
        self
    }

    /// The fill that stands for all in a legend: the first mark's, but of a usual size and solidity where those vary.
    pub(crate) fn sample(&self, color: Color) -> Fill {
        let mut patterns = self.clone();
        if let Some(pattern) = &mut patterns.0 {
            for (attribute, usual) in [(&mut pattern.size, DEFAULT_SIZE), (&mut pattern.solidity, 0.5)] {
                if let Some(PerPoint::Each(_)) = attribute {
                    *attribute = Some(usual.into());
                }
            }
        }
        patterns.fill(0, color)
    }

    /// The fill of the mark at `index`, whose own colour is `color`.
    pub(crate) fn fill(&self, index: usize, color: Color) -> Fill {
        self.0
            .as_deref()
            .and_then(|pattern| hatch(pattern, index, color, self.1))
            .map_or(Fill::Solid(color), Fill::Hatched)
    }
}

fn hatch(pattern: &figure::Pattern, index: usize, color: Color, contrast: Contrast) -> Option<Hatch> {
    fn at<T: Copy>(attribute: &Option<PerPoint<T>>, index: usize) -> Option<T> {
        attribute.as_ref()?.get(index).copied()
    }
    let motif = match at(&pattern.shape, index).filter(|shape| *shape != PatternShape::None) {
        Some(shape) => {
            Motif::Shape { shape, solidity: at(&pattern.solidity, index).unwrap_or(DEFAULT_SOLIDITY).clamp(0.0, 1.0) }
        }
        None => Motif::Path(pattern.path.as_ref()?.get(index).filter(|path| !path.is_empty())?.as_str().into()),
    };
    let overlays = pattern.fillmode == Some(PatternFill::Overlay);
    let background = at(&pattern.bgcolor, index).unwrap_or(if overlays { color } else { Color::TRANSPARENT });
    let foreground = at(&pattern.fgcolor, index).unwrap_or(if overlays { contrast.ink_on(background) } else { color });
    let opacity = pattern.fgopacity.unwrap_or(if overlays { OVERLAY_OPACITY } else { 1.0 });
    let size = at(&pattern.size, index).unwrap_or(DEFAULT_SIZE);
    Some(Hatch { motif, size, foreground: foreground.faded(opacity), background })
}

impl From<Color> for Fill {
    fn from(color: Color) -> Self {
        Self::Solid(color)
    }
}
