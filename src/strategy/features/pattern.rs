//! The patterns that have names, and those that a spec makes. Each is a fill, a dash and a symbol.

use crate::base::error::{Error, Result};
use crate::base::geometry::BezPath;
use crate::figure::PatternShape;
use crate::strategy::ParameterKind as Kind;
use crate::strategy::macros::table;

/// The side of the square that the named outlines are drawn in.
const TILE: f64 = 10.0;
/// The distance between the lines or dots of Plotly's own hatchings.
const PITCH: f64 = 7.0;

/// What an area is filled with.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Motif<'a> {
    Hatching(PatternShape),
    /// An SVG path, which is filled and repeated.
    Outline(&'a str),
}

/// All that tells one series from another without colour.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct SeriesPattern<'a> {
    pub motif: Motif<'a>,
    /// The distance at which the motif repeats.
    pub size: f64,
    /// The lengths of dashes and gaps, in line widths.
    pub dash: Vec<f64>,
    pub symbol: &'a str,
}

const SOLID: &[f64] = &[];
const DASH: &[f64] = &[3.0, 1.5];
const DOT: &[f64] = &[1.0, 1.0];
const DASH_DOT: &[f64] = &[4.0, 1.0, 1.0, 1.0];
const LONG_DASH: &[f64] = &[6.0, 1.5];
const DASH_DOT_DOT: &[f64] = &[3.0, 1.0, 0.7, 1.0, 0.7, 1.0];
/// The patterns take these in turn.
pub(in crate::strategy) const DASHES: [&[f64]; 6] = [SOLID, DASH, DOT, DASH_DOT, LONG_DASH, DASH_DOT_DOT];

macro_rules! named {
    ($($name:literal: $motif:expr, $symbol:literal;)+) => {
        const NAMES: &[&str] = &[$($name),+];
        const NAMED: &[(Motif<'static>, &str)] = {
            use Motif::{Hatching, Outline};
            &[$(($motif, $symbol)),+]
        };
    };
}

// Neighbours differ the most.
named! {
    "solid": Hatching(PatternShape::None), "circle";
    "diagonal": Hatching(PatternShape::Rising), "square";
    "dots": Hatching(PatternShape::Dots), "diamond";
    "crosshatch": Hatching(PatternShape::Cross), "triangle-up";
    "horizontal": Hatching(PatternShape::Horizontal), "triangle-down";
    "reverse_diagonal": Hatching(PatternShape::Falling), "cross";
    "grid": Hatching(PatternShape::Grid), "x";
    "vertical": Hatching(PatternShape::Vertical), "star";
    "waves": Outline("M0 4Q2.5 0 5 4T10 4V5.6Q7.5 9.6 5 5.6T0 5.6Z"), "pentagon";
    "checks": Outline("M0 0H5V5H0ZM5 5H10V10H5Z"), "hourglass";
    "triangles": Outline("M5 2L8.5 8H1.5Z"), "triangle-left";
    "rings": Outline("M1.5 5A3.5 3.5 0 1 1 8.5 5A3.5 3.5 0 1 1 1.5 5ZM2.8 5A2.2 2.2 0 1 0 7.2 5A2.2 2.2 0 1 0 2.8 5Z"), "circle-open";
    "zigzag": Outline("M0 6L5 1L10 6V8L5 3L0 8Z"), "bowtie";
    "diamonds": Outline("M5 1L8 5L5 9L2 5Z"), "diamond-open";
    "crosses": Outline("M4.3 2H5.7V4.3H8V5.7H5.7V8H4.3V5.7H2V4.3H4.3Z"), "cross-open";
    "bricks": Outline("M0 0H10V1H3V5H10V6H8V10H7V6H0V5H2V1H0Z"), "hexagon";
    "stars": Outline("M5 1L6 3.9H9L6.6 5.7L7.5 8.6L5 6.9L2.5 8.6L3.4 5.7L1 3.9H4Z"), "star-open";
    "squares": Outline("M2 2H8V8H2ZM3.2 3.2V6.8H6.8V3.2Z"), "square-open";
    "scales": Outline("M0 2A5 5 0 0 0 10 2V5A6 6 0 0 1 0 5Z"), "triangle-right";
    "vertical_waves": Outline("M4 0Q0 2.5 4 5T4 10H5.6Q9.6 7.5 5.6 5T5.6 0Z"), "diamond-tall";
    "double_lines": Outline("M0 2.5H10V3.7H0ZM0 5H10V6.2H0Z"), "diamond-wide";
    "vertical_zigzag": Outline("M6 0L1 5L6 10H8L3 5L8 0Z"), "hexagram";
    "crescents": Outline("M6.5 1.6A3.6 3.6 0 1 0 6.5 8.4A4.4 4.4 0 0 1 6.5 1.6Z"), "triangle-up-open";
}

table! {
    /// The pattern of one series.
    pub struct Pattern as "a pattern" {
        /// The pattern to start from. By default, the next in turn.
        name: Option<String> = Kind::Choice(NAMES),
        /// An SVG path to repeat across areas, within a square of `size`.
        fill: Option<String> = Kind::Text,
        /// The side of that square, in pixels.
        size: f64 = Kind::Number(1.0, 200.0) => TILE,
        /// The lengths of dashes and gaps in line widths, such as `4 1 1 1`, or `solid`.
        dash: Option<String> = Kind::Text,
        /// The name of one of Plotly's marker symbols, such as `star` or `square-open`.
        symbol: Option<String> = Kind::Text,
    }
}

impl<'a> SeriesPattern<'a> {
    /// The pattern of the series at `index`, where none is chosen.
    fn in_turn(index: usize) -> Self {
        let (motif, symbol) = NAMED[index % NAMED.len()];
        let size = if matches!(motif, Motif::Outline(_)) { TILE } else { PITCH };
        Self { motif, size, dash: DASHES[index % DASHES.len()].into(), symbol }
    }

    /// The pattern of the series after those `dealt`. What the spec leaves open is the next in turn that no other has.
    pub(super) fn after(dealt: &[Self], chosen: &'a [Pattern]) -> Self {
        let (index, own) = (dealt.len(), chosen.get(dealt.len()));
        let mut pattern = own.map_or_else(|| Self::in_turn(index), |own| own.pattern(index));
        if index >= NAMED.len() {
            return pattern;
        }
        let later: Vec<_> = chosen.iter().enumerate().skip(index + 1).map(|(at, it)| (it, it.pattern(at))).collect();
        let free = |says: fn(&Pattern) -> bool, same: fn(&Self, &Self) -> bool| {
            let says = |pattern: &Pattern| pattern.name.is_some() || says(pattern);
            let taken = || dealt.iter().chain(later.iter().filter(|(it, _)| says(it)).map(|(_, pattern)| pattern));
            let mut turns = (index..index + NAMED.len()).map(Self::in_turn);
            turns.find(|next| !taken().any(|other| same(other, next))).filter(|_| !own.is_some_and(says))
        };
        if let Some(next) = free(|it| it.fill.is_some(), |a, b| a.motif == b.motif) {
            (pattern.motif, pattern.size) = (next.motif, next.size);
        }
        if let Some(next) = free(|it| it.dash.is_some(), |a, b| a.has_dash_like(&b.dash)) {
            pattern.dash = next.dash;
        }
        if let Some(next) = free(|it| it.symbol.is_some(), |a, b| a.symbol == b.symbol) {
            pattern.symbol = next.symbol;
        }
        pattern
    }

    /// Whether a reader would take the two dashes for the same.
    pub(super) fn has_dash_like(&self, dash: &[f64]) -> bool {
        const TOLD_APART: f64 = 1.6;
        self.dash.len() == dash.len() && self.dash.iter().zip(dash).all(|(a, b)| (a / b).max(b / a) < TOLD_APART)
    }
}

impl Pattern {
    pub(super) fn check(&self) -> Result<()> {
        if self.fill.as_ref().is_some_and(|path| !BezPath::from_svg(path).is_ok_and(|path| !path.is_empty())) {
            let error = Error::invalid("the `fill` of a pattern is not an SVG path").with_key("fill");
            return Err(error.with_help("for example, `M5 1L9 9H1Z` is a triangle"));
        }
        if self.dash.as_ref().is_some_and(|dash| lengths(dash).is_none()) {
            let error = Error::invalid("the `dash` of a pattern is not a list of lengths").with_key("dash");
            return Err(error.with_help("write `solid`, or numbers from 0.1 to 100 such as `4 1`"));
        }
        Ok(())
    }

    fn pattern(&self, index: usize) -> SeriesPattern<'_> {
        let named = NAMES.iter().position(|name| Some(*name) == self.name.as_deref());
        let mut pattern = SeriesPattern::in_turn(named.unwrap_or(index));
        if let Some(path) = &self.fill {
            (pattern.motif, pattern.size) = (Motif::Outline(path), self.size);
        }
        pattern.dash = self.dash.as_deref().and_then(lengths).unwrap_or(pattern.dash);
        pattern.symbol = self.symbol.as_deref().unwrap_or(pattern.symbol);
        pattern
    }
}

fn lengths(dash: &str) -> Option<Vec<f64>> {
    let words = dash.split([' ', ',']).filter(|word| !word.is_empty() && *word != "solid");
    words.map(|word| word.parse().ok().filter(|length| (0.1..=100.0).contains(length))).collect()
}

#[cfg(test)]
mod tests {
    use kurbo::Shape;

    use super::*;

    #[test]
    fn named_outlines_stay_within_their_tile() {
        for (motif, symbol) in NAMED {
            let Motif::Outline(path) = motif else { continue };
            let bounds = BezPath::from_svg(path).unwrap().bounding_box();
            assert!(bounds.x0.min(bounds.y0) > -1e-6 && bounds.x1.max(bounds.y1) < TILE + 1e-6, "{symbol}: {bounds:?}");
        }
    }
}
