//! Tells series apart without colour: areas by their fill, lines by their dash and points by their symbol.

use indexmap::IndexSet;
use serde_json::Value;

use super::pattern::{DASHES, Motif, Pattern, SeriesPattern};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::data::query::Fields;
use crate::figure::{
    self, Dash, Data, Datum, Figure, Fill, PatternFill, PatternShape, PerPoint, Scatter, Shade, Trace, TraceRole,
};
use crate::strategy::arguments::check_each;
use crate::strategy::macros::{Table, options};
use crate::strategy::{Argument, IntoArgument, ParameterKind, Plot, style};

/// The share of an area that a hatching covers, and how much of the fill's colour it hides.
const SOLIDITY: f64 = 0.25;
const MOTIF_OPACITY: f64 = 0.75;
/// A line with more points than this shows its symbol on only some of them.
const MOST_SYMBOLS: usize = 16;
const LEAST_INK_CONTRAST: f64 = 2.5;
const SYMBOL_SIZE: f64 = 8.0;
/// The areas of the first symbols, at a radius of 1.
const SYMBOL_AREAS: [(&str, f64); 7] = [
    ("square", 4.0),
    ("diamond", 3.38),
    ("triangle-up", 1.73),
    ("triangle-down", 1.73),
    ("cross", 3.2),
    ("x", 3.2),
    ("star", 2.2),
];
/// Plotly can't hatch a box, so boxes take these strengths of their colour in turn.
const BOX_TONES: [f64; 4] = [0.45, 0.0, 0.2, 0.7];
/// Where the colours are greys themselves, boxes run from white to the first of these, in steps of at most the second.
const GREY_TONES: (f64, f64) = (0.62, 0.26);

/// What a spec says of patterns.
#[derive(Debug, Clone)]
pub enum Patterns {
    /// As the theme has it.
    Unsaid,
    Off,
    /// The patterns of the first series. The others take the named ones in turn.
    On(Vec<Pattern>),
}

impl Argument for Patterns {
    fn read(value: &Value, kind: ParameterKind, fields: &Fields) -> Result<Self> {
        Ok(match value {
            Value::Null => Self::Unsaid,
            Value::Bool(false) => Self::Off,
            _ => Self::On(Vec::read(value, kind, fields)?),
        })
    }
}

impl<T: serde::Serialize> IntoArgument<Patterns> for T {}

options! {
    /// Patterns.
    pub struct PatternOptions {
        /// Tells series apart by fill, dash and symbol: true, false, or a pattern for each. By default, as the theme says.
        patterns: Patterns = ParameterKind::FlagOrTables(&Pattern::TABLE),
    }
}

/// What makes marks one series: their name or, where they have none, their colour.
#[derive(Debug, PartialEq, Eq, Hash)]
enum Identity {
    Name(String),
    Color(Color),
}

/// Hands each series its pattern, in the order in which they are met.
struct Dealer<'a> {
    chosen: &'a [Pattern],
    series: IndexSet<Identity>,
    /// One for each of the series.
    dealt_patterns: Vec<SeriesPattern<'a>>,
    /// The count of series of boxes that have names.
    boxes: usize,
    plot: &'a Plot<'a>,
}

impl PatternOptions {
    pub(super) fn check(&self) -> Result<()> {
        let Patterns::On(chosen) = &self.patterns else { return Ok(()) };
        check_each("patterns", chosen, Pattern::check)
    }

    pub(super) fn apply(&self, figure: &mut Figure, plot: &Plot<'_>) {
        let chosen: &[Pattern] = match &self.patterns {
            Patterns::On(chosen) => chosen,
            // With no legend, each mark has its name beside it.
            Patterns::Unsaid if plot.style.patterns && figure.layout.showlegend == Some(true) => &[],
            _ => return darken_lines(figure, plot),
        };
        let boxes = figure.data.iter().filter(|trace| matches!(trace, Trace::Box(_) | Trace::Violin(_)));
        let boxes = boxes.map(|trace| &trace.common().entry.name).collect::<IndexSet<_>>().len();
        let mut dealer = Dealer { chosen, series: IndexSet::new(), dealt_patterns: Vec::new(), boxes, plot };
        let mut has_dashes = false;
        for trace in &mut figure.data {
            let entry = &trace.common().entry;
            if (entry.name.is_none() && entry.showlegend == Some(false)) || trace.common().role == Some(TraceRole::Key)
            {
                continue;
            }
            let name = entry.name.clone();
            match trace {
                Trace::Bar(bars) => {
                    let colors = colors(bars.style.marker.color.as_ref());
                    bars.style.marker.pattern = dealer.fills(colors.iter().map(|color| (name.clone(), *color)));
                    if bars.style.labels.insidetextfont.color.is_some() {
                        // Strokes as dark as the digits would run into them.
                        bars.style.marker.pattern.fgopacity = Some(MOTIF_OPACITY / 2.0);
                        bars.style.labels.insidetextfont.shadow =
                            per_point(colors.into_iter().map(style::halo).collect());
                    }
                }
                Trace::BarPolar(bars) => {
                    let colors = colors(bars.marker.color.as_ref());
                    bars.marker.pattern = dealer.fills(colors.iter().map(|color| (name.clone(), *color)));
                }
                Trace::Pie(pie) => dealer.fill_slices(pie),
                Trace::Scatter(line) => has_dashes |= dealer.mark_line(name, line),
                Trace::ScatterPolar(outline) => has_dashes |= dealer.mark_outline(name, outline),
                Trace::Box(boxes) => dealer.tone(name, &mut boxes.style),
                Trace::Violin(violins) => dealer.tone(name, &mut violins.style),
                _ => {}
            }
        }
        if has_dashes {
            figure.layout.legend.entry(1).itemwidth = Some(style::DASH_SAMPLE);
        }
    }
}

pub(super) fn colors(shades: Option<&PerPoint<Shade>>) -> Vec<Color> {
    let color = |shade: Option<&Shade>| if let Some(Shade::Color(color)) = shade { *color } else { Color::TRANSPARENT };
    match shades {
        Some(PerPoint::Each(shades)) => shades.iter().map(|shade| color(shade.as_ref())).collect(),
        _ => vec![color(shades.and_then(PerPoint::one))],
    }
}

/// Gives a symbol the area that a circle of its size has, or it would read as a larger or a smaller value.
fn even_out(marker: &mut figure::Marker, symbol: &str) {
    let Some((_, area)) = SYMBOL_AREAS.iter().find(|(name, _)| *name == symbol) else { return };
    let excess = area / std::f64::consts::PI;
    match (&mut marker.sizeref, &mut marker.size) {
        (Some(sizeref), _) => *sizeref *= excess,
        (None, Some(PerPoint::One(size))) => *size /= excess.sqrt(),
        _ => {}
    }
}

/// The colour of a stroke. A palette for print has pale greys, which suit only areas.
fn ink(color: Color, plot: &Plot<'_>) -> Color {
    let is_pale = color.contrast_ratio(plot.backdrop()) < LEAST_INK_CONTRAST;
    if is_pale && plot.style.patterns && plot.rules.is_empty() { color.mix(plot.style.text, 0.3) } else { color }
}

/// Lines that get no pattern still need a colour that can be seen.
fn darken_lines(figure: &mut Figure, plot: &Plot<'_>) {
    for trace in &mut figure.data {
        if let Trace::Scatter(line) = trace
            && line.common.entry.name.is_some()
        {
            line.line.color = line.line.color.map(|color| ink(color, plot));
        }
    }
}

/// One value, if all are the same, so that the legend can show it.
fn per_point<T: PartialEq>(mut values: Vec<T>) -> Option<PerPoint<T>> {
    if values.windows(2).all(|pair| pair[0] == pair[1]) {
        values.pop().map(PerPoint::One)
    } else {
        Some(values.into_iter().collect())
    }
}

impl<'a> Dealer<'a> {
    fn deal(&mut self, name: Option<String>, color: Color) -> (usize, SeriesPattern<'a>) {
        let (index, _) = self.series.insert_full(name.map_or(Identity::Color(color), Identity::Name));
        if index == self.dealt_patterns.len() {
            self.dealt_patterns.push(SeriesPattern::after(&self.dealt_patterns, self.chosen));
        }
        (index, self.dealt_patterns[index].clone())
    }

    /// The pattern of marks of these names and colours.
    fn fills(&mut self, marks: impl Iterator<Item = (Option<String>, Color)>) -> figure::Pattern {
        let marks: Vec<(SeriesPattern<'_>, Color)> =
            marks.map(|(name, color)| (self.deal(name, color).1, color)).collect();
        let parts = marks.iter().map(|(pattern, _)| match pattern.motif {
            Motif::Hatching(shape) => (shape, String::new()),
            Motif::Outline(path) => (PatternShape::None, path.to_owned()),
        });
        let (shapes, paths): (Vec<_>, Vec<_>) = parts.unzip();
        let has_paths = paths.iter().any(|path| !path.is_empty());
        figure::Pattern {
            shape: per_point(shapes).filter(|shapes| *shapes != PerPoint::One(PatternShape::None)),
            path: per_point(paths).filter(|_| has_paths),
            size: per_point(marks.iter().map(|(pattern, _)| pattern.size).collect()),
            bgcolor: per_point(marks.iter().map(|(_, color)| *color).collect()),
            fgcolor: per_point(marks.iter().map(|(_, color)| self.plot.style.text_on(*color)).collect()),
            fillmode: Some(PatternFill::Overlay),
            fgopacity: Some(MOTIF_OPACITY),
            solidity: Some(SOLIDITY.into()),
        }
    }

    /// Their labels move off the patterns.
    fn fill_slices(&mut self, pie: &mut figure::Pie) {
        (pie.textposition, pie.automargin) = (Some(figure::LabelPosition::Outside.into()), Some(true));
        let sectors = &mut pie.sectors;
        let colors = colors(sectors.marker.colors.as_ref());
        let names = sectors.labels.iter().flat_map(Data::iter).map(|label| label.as_text().map(String::from));
        sectors.marker.pattern = self.fills(names.zip(colors.iter().copied()));
    }

    /// Returns whether it dashed the line.
    fn mark_line(&mut self, name: Option<String>, trace: &mut Scatter) -> bool {
        let color = trace
            .line
            .color
            .unwrap_or_else(|| colors(trace.marker.color.as_ref()).first().copied().unwrap_or(Color::BLACK));
        let (index, pattern) = self.deal(name.clone(), color);
        let mode = trace.mode.get_or_insert(style::LINES);
        trace.marker.symbol = Some(Datum::from(pattern.symbol).into());
        if let Some(fill) = trace.fillcolor.filter(|_| trace.fill.is_some_and(|fill| fill != Fill::None)) {
            let pattern = self.fills([(name, color)].into_iter());
            let ink = self.plot.style.text_on(fill);
            trace.fillpattern = figure::Pattern {
                bgcolor: Some(fill.into()),
                fgcolor: Some(ink.into()),
                fgopacity: Some(MOTIF_OPACITY / 2.0),
                ..pattern
            };
            return false;
        }
        let color = ink(color, self.plot);
        if !mode.lines {
            if let Some(PerPoint::One(Shade::Color(own))) = &mut trace.marker.color {
                *own = ink(*own, self.plot);
            }
            even_out(&mut trace.marker, pattern.symbol);
            return false;
        }
        trace.line.color = Some(color);
        let width = trace.line.width.unwrap_or(2.0).max(1.0);
        // Dashes that stand for something else stay, and leave the series to the symbols.
        let has_own_dashes = matches!(trace.line.dash, Some(Dash::Lengths(_)));
        if !has_own_dashes {
            trace.line.dash = (!pattern.dash.is_empty())
                .then(|| Dash::Lengths(pattern.dash.iter().map(|length| length * width).collect()));
        }
        let points = trace.at.y.as_ref().map_or(0, Data::len);
        // On a long line symbols are clutter, until the dashes run out.
        if !mode.markers
            && (points <= MOST_SYMBOLS
                || (has_own_dashes && index > 0)
                || index >= DASHES.len()
                || self.dealt_patterns[..index].iter().any(|earlier| earlier.has_dash_like(&pattern.dash))
                || index < self.chosen.len())
        {
            mode.markers = true;
            trace.marker.color = Some(color.into());
            trace.marker.size = Some(SYMBOL_SIZE.max(2.5 * width).into());
            trace.marker.maxdisplayed = (points > MOST_SYMBOLS).then_some(MOST_SYMBOLS as f64 / 2.0);
            trace.cliponaxis = Some(false);
        }
        true
    }

    /// Outlines overlap, so they differ by dash and symbol, and not by their fill.
    fn mark_outline(&mut self, name: Option<String>, trace: &mut figure::ScatterPolar) -> bool {
        let Some(color) = trace.line.color else { return false };
        let (_, pattern) = self.deal(name, color);
        let (color, width) = (ink(color, self.plot), trace.line.width.unwrap_or(2.0).max(1.0));
        (trace.line.color, trace.marker.color) = (Some(color), Some(color.into()));
        trace.line.dash = (!pattern.dash.is_empty())
            .then(|| Dash::Lengths(pattern.dash.iter().map(|length| length * width).collect()));
        trace.marker.symbol = Some(Datum::from(pattern.symbol).into());
        trace.marker.size = Some(SYMBOL_SIZE.max(2.5 * width).into());
        true
    }

    fn tone(&mut self, name: Option<String>, style: &mut figure::DistributionStyle) {
        let Some(color) = style.line.color else { return };
        let (index, _) = self.deal(name, color);
        let (line, fill) = if self.plot.style.patterns && self.plot.rules.is_empty() {
            let step = (GREY_TONES.0 / self.boxes.saturating_sub(1).max(1) as f64).min(GREY_TONES.1);
            (self.plot.style.text, self.plot.style.text.faded((index as f64 * step).min(GREY_TONES.0)))
        } else {
            (color, color.faded(BOX_TONES[index % BOX_TONES.len()]))
        };
        (style.line.color, style.fillcolor) = (Some(line), Some(fill.over(self.plot.backdrop())));
    }
}
