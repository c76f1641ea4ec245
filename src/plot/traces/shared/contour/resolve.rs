//! A trace's levels, their lines, and how those are coloured and labelled.

use std::rc::Rc;

use super::isolines::{self, Level, Ranks};
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::geometry::Point;
use crate::base::warning::WarningKind;
use crate::base::{limits, statistics};
use crate::figure::{
    ColorMap, ConstraintOperation, ContourColoring, ContourStyle, Contours, Dimension, GradientType, PerPoint, Side,
    Trace, ZRange,
};
use crate::graphics::scene::{Join, Stroke};
use crate::graphics::text::TextStyle;
use crate::locale::format::NumberFormat;
use crate::plot::axis::resolve::Axis;
use crate::plot::axis::resolve::step::round_decimal;
use crate::plot::components::legend::resolve::{Area, Listing, Swatch, Symbol};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::{ScaleId, ScaleUse};
use crate::plot::marks::levels::{LevelColors, Levels};
use crate::plot::style;
use crate::plot::traces::heatmap::resolve::Matrix;

const DEFAULT_COUNT: u32 = 15;
const LEVEL_WIDTH: f64 = 0.5;
const CONSTRAINT_WIDTH: f64 = 2.0;
const CONSTRAINT_OPACITY: f64 = 0.5;

/// Round a value that has gaps beside it, the picture reaches this share of the way to them.
const REACH_INTO_GAP: f64 = 0.1;

/// The values at the points of a grid.
#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    /// A NaN is an empty bin: it is drawn as zero, and has no part in the choice of levels.
    pub values: &'a Matrix,
    /// The same with its gaps, if those are to be cut out.
    pub unfilled: Option<&'a Matrix>,
}

#[derive(Debug)]
pub(crate) struct ContourSet {
    /// Rising.
    pub levels: Rc<Vec<Level>>,
    /// Its region is what the gaps leave.
    pub known: Option<Rc<Level>>,
    /// The grid's last column and row.
    pub last: Point,
    pub shading: Shading,
    pub line: Option<Stroke>,
    pub smoothing: f64,
    /// Whether dashes and labels count from the ends of the lines, as they do in a constraint of `>`.
    pub runs_backwards: bool,
    pub labels: Option<LineLabels>,
}

#[derive(Debug)]
pub(crate) enum Shading {
    None,
    Scale(ScaleId, LevelColors),
    /// Every other band between the levels, where the values break a constraint.
    Constraint {
        color: Color,
        starts_shaded: bool,
    },
}

#[derive(Debug)]
pub(crate) struct LineLabels {
    /// One for each level.
    pub texts: Vec<String>,
    /// Whether the colour bar writes them instead, if there is one.
    pub follow_colorbar: bool,
    pub style: TextStyle,
    /// Whether the figure sets their colour.
    pub has_own_color: bool,
    /// Those that fit leaves out, counted as they are placed.
    pub hidden: Vec<usize>,
}

pub(crate) fn resolve(
    given: &ContourStyle,
    (map, range): (&ColorMap, &ZRange),
    usage: ScaleUse,
    field: Field<'_>,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<ContourSet> {
    let (contours, smoothing) = (&given.contours, given.line.smoothing.unwrap_or(1.0));
    let extent = context.once(slot, |_| statistics::extent(&field.values.cells)).unwrap_or((0.0, 1.0));
    let (values, steps, shading, line) = if given.is_constraint() {
        let (values, shading, line) = constraint(given, slot, context);
        (values, None, shading, line)
    } else {
        let (levels, line) = (levels(given, map, range, extent, slot, context), level_line(given));
        let colors = LevelColors {
            levels,
            coloring: given.coloring(),
            line: line.clone(),
            is_automatic: given.has_automatic_levels(),
            has_given_ends: range.zmin.is_some() && range.zmax.is_some(),
        };
        let shading = match colors.coloring {
            ContourColoring::None => Shading::None,
            _ => Shading::Scale(register(&colors, (map, range), usage, extent, slot, context), colors),
        };
        (levels.values(), Some(levels), shading, line)
    };
    let (levels, known) = context.once(slot, |context| traced(field, &values, smoothing, slot, context))?;
    let color = line.as_ref().map_or(Color::BLACK, |line| line.color);
    let labels = (contours.showlabels == Some(true)).then(|| LineLabels {
        texts: texts(contours, &values, steps, slot, context),
        follow_colorbar: contours.labelformat.as_deref().is_none_or(str::is_empty),
        style: style::text(&contours.labelfont, &TextStyle { color, ..context.font.clone() }).without_tex(),
        has_own_color: contours.labelfont.color.is_some(),
        hidden: given.hidden_labels.clone().unwrap_or_default(),
    });
    let last = Point::new((field.values.width - 1) as f64, (field.values.height() - 1) as f64);
    let runs_backwards = given.is_constraint() && contours.operation == Some(ConstraintOperation::Greater);
    Ok(ContourSet { levels, known, last, shading, line, smoothing, runs_backwards, labels })
}

fn levels(
    given: &ContourStyle,
    map: &ColorMap,
    range: &ZRange,
    (least, most): (f64, f64),
    slot: Slot,
    context: &DataContext<'_>,
) -> Levels {
    let (contours, count) = (&given.contours, given.ncontours.unwrap_or(DEFAULT_COUNT));
    let levels = match contours.start.zip(contours.end) {
        Some((start, end)) if !given.has_automatic_levels() => Levels::between(start, end, contours.size, count),
        _ => {
            let has_both = range.zmin.zip(range.zmax).is_some_and(|(min, max)| min < max);
            let has_own_scale = map.coloraxis.is_none() && given.coloring() != ContourColoring::None;
            match has_own_scale && !range.zauto.unwrap_or(!has_both) {
                true => Levels::within(range.zmin.unwrap_or(least), range.zmax.unwrap_or(most), count),
                false => Levels::within(least, most, count),
            }
        }
    };
    if levels.count() > limits::CONTOUR_LEVELS as f64 {
        let key = if given.has_automatic_levels() { "ncontours" } else { "contours.size" };
        let message = format!("only the lowest {} levels are drawn; ask for fewer", limits::CONTOUR_LEVELS);
        context.warn(WarningKind::Data, slot.key(key), message);
    }
    levels
}

fn stroke(given: &ContourStyle, color: Color, width: f64) -> Stroke {
    Stroke { join: Join::Miter { limit: 1.0 }, ..style::line(&given.line, color, width) }
}

fn level_line(given: &ContourStyle) -> Option<Stroke> {
    let is_shown = given.coloring() != ContourColoring::Fill || given.contours.showlines != Some(false);
    is_shown.then(|| stroke(given, Color::BLACK, LEVEL_WIDTH))
}

fn register(
    colors: &LevelColors,
    (map, range): (&ColorMap, &ZRange),
    usage: ScaleUse,
    extent: (f64, f64),
    slot: Slot,
    context: &mut DataContext<'_>,
) -> ScaleId {
    let follows_levels = colors.coloring == ContourColoring::Heatmap && !colors.is_automatic;
    let ends = if follows_levels { colors.levels.bands() } else { extent.into() };
    let key = format!("data[{}]", slot.index);
    let map = &ColorMap { showscale: if slot.legend_only { Some(false) } else { map.showscale }, ..map.clone() };
    let scale = context.scales.register(map, &range.into(), usage, ends.into_iter(), key, context.base);
    context.scales.show_levels(scale, colors);
    let shown = context.scales[scale].levels.as_deref().filter(|_| context.scales[scale].colorbar.is_some());
    if shown.is_some_and(|shown| shown.coloring == colors.coloring && shown.levels != colors.levels) {
        let message = "the shared colour bar shows another trace's levels, and doesn't hold for this one; give them the \
                       same `start`, `end` and `size`";
        context.warn(WarningKind::Data, slot.key("contours"), message);
    }
    scale
}

/// Its one or two levels, what it shades and its line.
fn constraint(given: &ContourStyle, slot: Slot, context: &DataContext<'_>) -> (Vec<f64>, Shading, Option<Stroke>) {
    use ConstraintOperation as Operation;
    let operation = given.contours.operation.unwrap_or(Operation::Equal);
    let bound = |index: usize| match &given.contours.value {
        Some(PerPoint::One(_)) if index > 0 => None,
        value => value.as_ref()?.get(index).copied(),
    };
    let first = bound(0).unwrap_or(0.0);
    let second = bound(1).unwrap_or(first + 1.0);
    let is_interval = matches!(operation, Operation::Inside | Operation::Outside);
    if is_interval && bound(1).is_none() {
        let message = format!("an interval needs two values; it runs from {first} to {second}");
        context.warn(WarningKind::Invalid, slot.key("contours.value"), message);
    }
    let values = if is_interval { vec![first.min(second), first.max(second)] } else { vec![first] };
    // A template's colour for lines would make all constraints alike.
    let own_color = match context.given.data.get(slot.index) {
        Some(Trace::Contour(own)) => own.style.line.color,
        Some(Trace::ContourCarpet(own)) => own.style.line.color,
        _ => given.line.color,
    };
    let line = |usual: Color| Stroke { color: own_color.unwrap_or(usual), ..stroke(given, usual, CONSTRAINT_WIDTH) };
    if operation == Operation::Equal {
        return (values, Shading::None, Some(line(slot.color)));
    }
    let color = given.fillcolor.unwrap_or(own_color.unwrap_or(slot.color).with_alpha(CONSTRAINT_OPACITY));
    let line_color = if color.is_invisible() { slot.color } else { color.with_alpha(1.0) };
    let line = (given.contours.showlines != Some(false)).then(|| line(line_color));
    let starts_shaded = matches!(operation, Operation::Greater | Operation::Inside);
    (values, Shading::Constraint { color, starts_shaded }, line)
}

/// With zero for each NaN, if it has any.
pub(crate) fn with_zeros(values: &Matrix) -> Option<Matrix> {
    let cells = || values.cells.iter().map(|value| if value.is_nan() { 0.0 } else { *value }).collect();
    statistics::any(&values.cells, f64::is_nan).then(|| Matrix { width: values.width, cells: cells() })
}

type Traced = (Rc<Vec<Level>>, Option<Rc<Level>>);

fn traced(
    field: Field<'_>,
    values: &[f64],
    smoothing: f64,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<Traced> {
    let zeroed = with_zeros(field.values);
    let (ranks, share) = (Ranks::new(zeroed.as_ref().unwrap_or(field.values), values), [1.0 - REACH_INTO_GAP]);
    let presence = field.unfilled.filter(|matrix| statistics::any(&matrix.cells, f64::is_nan)).map(|matrix| {
        let cells = matrix.cells.iter().map(|value| if value.is_nan() { 0.0 } else { 1.0 }).collect();
        Matrix { width: matrix.width, cells }
    });
    let round_gaps = presence.as_ref().map_or(0, |presence| Ranks::new(presence, &share).crossings());
    context.crossings = context.crossings.saturating_add(ranks.crossings()).saturating_add(round_gaps);
    if context.crossings > limits::CONTOUR_CROSSINGS {
        let message = format!("the contour lines would have over {} points", limits::CONTOUR_CROSSINGS);
        return Err(Error::limit(message)
            .with_key(slot.key("z"))
            .with_help("ask for fewer levels, smooth the values, or draw a heat map"));
    }
    let known = presence.and_then(|presence| isolines::trace(&presence, &share, 0.0).pop());
    Ok((Rc::new(ranks.trace(smoothing)), known.map(Rc::new)))
}

/// As on an axis that has a tick at each level. Constraints have no `steps`, and keep more digits.
fn texts(
    given: &Contours,
    values: &[f64],
    steps: Option<Levels>,
    slot: Slot,
    context: &DataContext<'_>,
) -> Vec<String> {
    /// The ticks that are imagined where the levels give none.
    const FINE_TICKS: f64 = 1000.0;
    let (marks, labels) = Default::default();
    let notation = Axis::detached(Dimension::Y, Side::Right, &marks, &labels, &context.font, 0.0, context).notation;
    if let Some(format) = given.labelformat.as_deref().filter(|format| !format.is_empty()) {
        if NumberFormat::parse(format).is_some() {
            return values.iter().map(|value| notation.formatted(format, *value)).collect();
        }
        context.warn(WarningKind::Invalid, slot.key("contours.labelformat"), format!("`{format}` is no number format"));
    }
    let (from, to, rough) = match (steps, values) {
        (Some(Levels { start, end, size }), _) if start < end => (start, end, size),
        (_, &[from, .., to]) if from < to => (from, to, (to - from) / FINE_TICKS),
        (_, &[only, ..]) if only != 0.0 => (only, 2.0 * only, only.abs() / FINE_TICKS),
        _ => (0.0, 1.0, 1.0 / FINE_TICKS),
    };
    let precision = notation.precision(round_decimal(rough), from.abs().max(to.abs()));
    values.iter().map(|value| notation.number(*value, precision, true)).collect()
}

impl ContourSet {
    /// Whether colours cover the whole grid.
    pub(crate) fn is_filled(&self) -> bool {
        matches!(&self.shading, Shading::Scale(_, colors) if colors.coloring != ContourColoring::Lines)
    }

    pub(crate) fn legend_entry(&self, context: &DataContext<'_>) -> Listing {
        let line = self.line.clone();
        let series = |swatch| Listing::Series { swatch, stacked: false };
        match &self.shading {
            Shading::None => series(Swatch { line, ..Swatch::default() }),
            Shading::Constraint { color, .. } => {
                series(Swatch { area: Some(Area::Fill((*color).into())), line, ..Swatch::default() })
            }
            Shading::Scale(scale, colors) => {
                let stops = context.scales[*scale].stops.clone();
                Listing::OnRequest(match (colors.coloring, line) {
                    (ContourColoring::Lines, Some(line)) => Symbol::ScaleLine { line, stops }.into(),
                    (_, line) => Swatch {
                        area: Some(Area::Gradient(GradientType::Horizontal, stops)),
                        line,
                        ..Swatch::default()
                    },
                })
            }
        }
    }
}
