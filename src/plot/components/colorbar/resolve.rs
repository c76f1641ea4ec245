//! Colour bars: the keys to colour scales.

use crate::base::color::Color;
use crate::base::geometry::{Size, Vec2};
use crate::figure::{self, ContourColoring, Dimension, LengthMode, Orientation, Reference, Side, XAnchor, YAnchor};
use crate::graphics::scene::Stroke;
use crate::graphics::text::TextStyle;
use crate::plot::axis::resolve::Axis;
use crate::plot::components::anchor::Anchor;
use crate::plot::context::Context;
use crate::plot::marks::color_scale::{ColorScale, ColorScales, ScaleId};
use crate::plot::marks::levels::{LevelColors, Levels};
use crate::plot::{Margin, style};

const DEFAULT_THICKNESS: f64 = 30.0;
const DEFAULT_PAD: f64 = 10.0;

/// A bar stands just beyond the paper, at this fraction of it.
const BEYOND_PAPER: f64 = 1.02;

/// The title's size over the labels'.
const TITLE_GROWTH: f64 = 1.2;

#[derive(Debug)]
pub(crate) struct Colorbar {
    /// The path of its attributes, for a warning.
    pub key: String,
    pub scale: ScaleId,
    /// Empty where it shows no blend.
    pub stops: Vec<(f64, Color)>,
    pub levels: Option<BarLevels>,
    /// The values at its two ends.
    pub range: [f64; 2],
    pub axis: Axis,
    pub horizontal: bool,
    pub x: Anchor,
    pub y: Anchor,
    /// With its padding, and its title if that stands at an end.
    pub length: Length,
    /// Of the colours alone.
    pub thickness: Length,
    pub pad: Vec2,
    pub outline: Stroke,
    pub border: Stroke,
    pub background: Color,
    /// Whether its border or its background can be seen.
    pub shows_box: bool,
    pub title: Option<Title>,
    /// Whether it lies on top of the plot, where the figure's title has to make way.
    pub lifts_title: bool,
}

/// What the bar of a contour plot shows of its levels.
#[derive(Debug)]
pub(crate) struct BarLevels {
    /// What automatic ticks stand at; `None` when no line is on the bar.
    pub ticks: Option<Levels>,
    /// Each from its value to the bar's high end.
    pub fills: Vec<(f64, Color)>,
    pub lines: Vec<(f64, Stroke)>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Length {
    Pixels(f64),
    /// Of the paper.
    Fraction(f64),
}

#[derive(Debug)]
pub(crate) struct Title {
    pub text: String,
    pub style: TextStyle,
    pub side: Side,
}

pub(crate) fn resolve(scales: &ColorScales, size: Size, margin: &Margin, context: &Context<'_>) -> Vec<Colorbar> {
    let paper = (size.to_rect() - margin.least).size();
    scales
        .ids()
        .filter_map(|id| Some(colorbar(scales[id].colorbar.as_deref()?, id, &scales[id], paper, context)))
        .collect()
}

fn colorbar(given: &figure::Colorbar, id: ScaleId, scale: &ColorScale, paper: Size, context: &Context<'_>) -> Colorbar {
    let horizontal = given.orientation == Some(Orientation::Horizontal);
    let (along, across) = if horizontal { (paper.width, paper.height) } else { (paper.height, paper.width) };
    let (x, y) = anchors(given, horizontal);
    let stepped = scale.levels.as_deref().filter(|colors| colors.coloring != ContourColoring::Heatmap);
    let range = stepped.map_or([scale.min, scale.max], |colors| colors.range(scale));
    Colorbar {
        key: format!("{}.colorbar", scale.key),
        scale: id,
        stops: if stepped.is_some() { Vec::new() } else { scale.stops.clone() },
        levels: scale.levels.as_deref().map(|colors| levels(colors, scale, range)),
        range,
        axis: axis(given, horizontal, context),
        horizontal,
        x,
        y,
        length: match given.lenmode {
            Some(LengthMode::Pixels) => Length::Pixels(given.len.unwrap_or(along)),
            _ => Length::Fraction(given.len.unwrap_or(1.0)),
        },
        thickness: match given.thicknessmode {
            Some(LengthMode::Fraction) => {
                Length::Fraction(given.thickness.unwrap_or(DEFAULT_THICKNESS / across.max(1.0)))
            }
            _ => Length::Pixels(given.thickness.unwrap_or(DEFAULT_THICKNESS)),
        },
        pad: Vec2::new(given.xpad.unwrap_or(DEFAULT_PAD), given.ypad.unwrap_or(DEFAULT_PAD)),
        outline: Stroke::new(given.outlinecolor.unwrap_or(style::DEFAULT_INK), given.outlinewidth.unwrap_or(1.0)),
        border: Stroke::new(given.bordercolor.unwrap_or(style::DEFAULT_INK), given.borderwidth.unwrap_or(0.0)),
        background: given.bgcolor.unwrap_or(Color::TRANSPARENT),
        shows_box: given.borderwidth.is_some_and(|width| width > 0.0)
            || given.bgcolor.is_some_and(|color| !color.is_invisible() && color != context.paper_color),
        title: title(given, horizontal, context),
        lifts_title: horizontal && y.at >= 1.0 && y.share == 0.0 && given.title.text.as_deref() != Some(""),
    }
}

fn levels(colors: &LevelColors, scale: &ColorScale, [low, high]: [f64; 2]) -> BarLevels {
    /// A level this share of the bar beyond its end is taken to be a rounding error away from it.
    const REACH: f64 = 1e-3;
    let (reach, half) = ((high - low) * REACH, colors.levels.size / 2.0);
    let mut values = colors.levels.values();
    values.retain(|value| *value > low - reach && *value < high + reach);
    let mut fills = Vec::new();
    if colors.coloring == ContourColoring::Fill {
        // Plotly's bands are opaque, whatever the scale is.
        let band = |from: f64, middle: f64| (from, colors.color(middle, scale).with_alpha(1.0));
        fills.push(band(low, values.first().map_or(low.midpoint(high), |first| first - half)));
        fills.extend(values.iter().map(|value| band(value.clamp(low, high), value + half)));
    }
    let line = |value: &f64| {
        let line = colors.line.clone()?;
        let color = if colors.coloring == ContourColoring::Lines { colors.color(*value, scale) } else { line.color };
        Some((*value, Stroke { color, ..line }))
    };
    BarLevels {
        ticks: values.first().and(colors.line.as_ref()).map(|_| colors.levels),
        fills,
        lines: values.iter().filter_map(line).collect(),
    }
}

fn axis(given: &figure::Colorbar, horizontal: bool, context: &Context<'_>) -> Axis {
    let (dimension, side) = if horizontal { (Dimension::X, Side::Bottom) } else { (Dimension::Y, Side::Right) };
    let mut axis = Axis::detached(dimension, side, &given.marks, &given.labels, &context.font, 1.0, context);
    // Plotly takes the colours under labels to be dark.
    if let Some(labels) = axis.style.labels.as_mut().filter(|labels| labels.inside) {
        labels.font.color = given.labels.tickfont.color.unwrap_or(Color::WHITE);
    }
    axis
}

/// A bar is centred along its length. Across it, it stands beyond the paper, or within the canvas's edge.
fn anchors(given: &figure::Colorbar, horizontal: bool) -> (Anchor, Anchor) {
    let [x_on_canvas, y_on_canvas] = [given.xref, given.yref].map(|it| it == Some(Reference::Container));
    let (x, x_side) = match (horizontal, x_on_canvas) {
        (true, _) => (0.5, XAnchor::Center),
        (false, true) => (1.0, XAnchor::Right),
        (false, false) => (BEYOND_PAPER, XAnchor::Left),
    };
    let (y, y_side) = match (horizontal, y_on_canvas) {
        (false, _) => (0.5, YAnchor::Middle),
        (true, true) => (1.0, YAnchor::Top),
        (true, false) => (BEYOND_PAPER, YAnchor::Bottom),
    };
    let valid =
        |at: Option<f64>, on_canvas| at.filter(|at| if on_canvas { 0.0..=1.0 } else { -2.0..=3.0 }.contains(at));
    let x_side = given.xanchor.filter(|side| *side != XAnchor::Auto).unwrap_or(x_side);
    let y_side = given.yanchor.filter(|side| *side != YAnchor::Auto).unwrap_or(y_side);
    (
        Anchor::x(valid(given.x, x_on_canvas).unwrap_or(x), x_on_canvas, x_side),
        Anchor::y(valid(given.y, y_on_canvas).unwrap_or(y), y_on_canvas, y_side),
    )
}

fn title(given: &figure::Colorbar, horizontal: bool, context: &Context<'_>) -> Option<Title> {
    let text = style::title_text(&given.title.text)?;
    let labels = match given.labels.showticklabels {
        Some(false) => context.font.clone(),
        _ => style::text(&given.labels.tickfont, &context.font),
    };
    let usual =
        TextStyle { size: style::scaled(&labels, TITLE_GROWTH).size, family: labels.family, ..context.font.clone() };
    let side = given.title.side.filter(|side| *side != Side::Left);
    Some(Title {
        text: text.to_owned(),
        style: style::text(&given.title.font, &usual),
        side: side.unwrap_or(if horizontal { Side::Right } else { Side::Top }),
    })
}
