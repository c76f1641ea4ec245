//! The three axes of a 3D scene. They are counted 0 for x, 1 for y and 2 for z.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use super::allowed::{limited, usable, with_options};
use super::axis_style::AxisStyle;
use super::placement::Placement;
use super::range::RangeRule;
use super::{Axis, AxisKind, GivenAxis, kind, order};
use crate::base::color::Color;
use crate::base::statistics;
use crate::base::warning::WarningKind;
use crate::figure::{self, AutoTypeNumbers, AxisId, AxisType, CategoryOrder, Data, RangeMode, SceneId, Side};
use crate::graphics::scene::Stroke;
use crate::locale::format::date::DAY;
use crate::plot::context::Context;
use crate::plot::style;

/// A grid's colour lies this far from the axis's towards the background's: #ccc for #444 on white.
const GRID_FADE: f64 = 8.0 / 11.0;

/// A matrix's kind is told from this many of its first values.
const MATRIX_SAMPLE: usize = 1000;

/// Plotly pads an automatic range by this share of the marks' extent, at each end.
const AUTORANGE_PAD: f64 = 1.0 / 32.0;

pub(crate) const LETTERS: [&str; 3] = ["x", "y", "z"];

#[derive(Debug)]
pub(crate) struct SceneAxes {
    pub axes: [Axis; 3],
    /// The least and the greatest linear value of the data on each.
    extents: [Option<(f64, f64)>; 3],
}

impl SceneAxes {
    /// `data` holds the `x`, `y` and `z` of each of its traces.
    pub(crate) fn new(id: SceneId, data: &[[Option<&Data>; 3]], context: &Context<'_>) -> Self {
        let (scene, own) = (context.scene(id), context.given.layout.scene.get(id.0));
        let background = scene.bgcolor.unwrap_or(Color::TRANSPARENT).over(context.paper_color);
        let axes = [0, 1, 2].map(|dimension| {
            let first = data.iter().find_map(|values| values[dimension].filter(|it| !it.is_empty()));
            let mut given = scene.axes()[dimension].axis.clone();
            given.title.text.get_or_insert_with(|| LETTERS[dimension].to_owned());
            given.grid.gridcolor.get_or_insert(given.color.unwrap_or(style::DEFAULT_INK).mix(background, GRID_FADE));
            let path = format!("layout.{id}.{}axis", LETTERS[dimension]);
            axis(given, own.map(|own| &own.axes()[dimension].axis), path, first, context)
        });
        Self { axes, extents: [None; 3] }
    }

    /// The linear values of a flat array. New categories join the axis.
    pub(crate) fn linear(&mut self, dimension: usize, data: &Data) -> Vec<f64> {
        let axis = &mut self.axes[dimension];
        let mut values = axis.coordinates(data);
        if axis.kind == AxisKind::Log {
            values.iter_mut().for_each(|value| *value = AxisKind::Log.to_linear(*value));
        }
        values
    }

    /// Takes in the linear values of a trace's `x`, `y` or `z`.
    pub(crate) fn include(&mut self, dimension: usize, values: &[f64]) {
        if let Some((low, high)) = statistics::extent(values) {
            let known = self.extents[dimension].unwrap_or((low, high));
            self.extents[dimension] = Some((low.min(known.0), high.max(known.1)));
        }
    }

    /// The factors that make the data a unit long on each axis. They are final once all traces are resolved.
    pub(crate) fn scale(&self) -> [f64; 3] {
        let factor = |(low, high): (f64, f64)| Some((high - low).recip()).filter(|factor| factor.is_normal());
        self.extents.map(|extent| extent.and_then(factor).unwrap_or(1.0))
    }
}

fn kind(given: &figure::Axis, first: Option<&Data>, context: &Context<'_>) -> AxisKind {
    let strict = given.autotypenumbers.or(context.layout.autotypenumbers) == Some(AutoTypeNumbers::Strict);
    match (given.kind.unwrap_or(AxisType::Auto), first) {
        (AxisType::Linear, _) | (AxisType::Auto, None) => AxisKind::Linear,
        (AxisType::Log, _) => AxisKind::Log,
        (AxisType::Date, _) => AxisKind::Date,
        (AxisType::Category | AxisType::MultiCategory, _) => AxisKind::Category,
        (AxisType::Auto, Some(Data::Rows(rows))) => {
            let sample = rows.iter().flat_map(Data::iter).take(MATRIX_SAMPLE);
            kind::of_values(&sample.map(Cow::into_owned).collect(), strict)
        }
        (AxisType::Auto, Some(data)) => kind::of_values(data, strict),
    }
}

fn axis(
    mut given: figure::Axis,
    own: Option<&figure::Axis>,
    path: String,
    first: Option<&Data>,
    context: &Context<'_>,
) -> Axis {
    let kind = kind(&given, first, context);
    let is_sorted = |order: &mut CategoryOrder| !matches!(order, CategoryOrder::Trace | CategoryOrder::Array);
    if given.categoryorder.take_if(is_sorted).is_some() && kind == AxisKind::Category {
        let message = "a scene's axis doesn't sort its categories, as in Plotly; list them in `categoryarray`";
        context.warn(WarningKind::Unsupported, format!("{path}.categoryorder"), message);
    }
    let id = AxisId::x(1);
    let source = GivenAxis { id, styled: Cow::Borrowed(&given), own, kind, traces: Vec::new(), path: Some(path) };
    let mut style = AxisStyle::new(&source, &context.font, context);
    // Unlike on a plane, the first category has a zero line too, and a line of no width is not drawn.
    let zero_color = given.zerolinecolor.or(given.color).unwrap_or(style::DEFAULT_INK);
    style.zero_line = (style.visible && kind != AxisKind::Log && given.zeroline != Some(false))
        .then(|| Stroke::new(zero_color, given.zerolinewidth.unwrap_or(1.0)));
    style.grid.take_if(|_| given.grid.gridwidth == Some(0.0));
    style.line.take_if(|_| given.linewidth == Some(0.0));
    let (range, place) = (RangeRule::new(&source, &[&source], context), Placement::detached(id, Side::Bottom));
    Axis::new(&source, id, range, style, place, Rc::new(RefCell::new(order::initial(&[&source]))), context)
}

/// The linear values at its start and at its end, which differ. The marks reach from `low` to `high`; there are none if
/// those are out of order.
pub(crate) fn range(axis: &Axis, [mut low, mut high]: [f64; 2]) -> [f64; 2] {
    let given = axis.range.given.as_ref().map(|ends| ends.each_ref().map(|end| axis.range_value(end)));
    let given = given.filter(|ends| !axis.range.automatic && ends.iter().all(|end| end.is_finite()));
    let [from, to] = given.unwrap_or_else(|| {
        if axis.range.mode == RangeMode::ToZero {
            (low, high) = (low.min(0.0), high.max(0.0));
        }
        let pad = high * AUTORANGE_PAD - low * AUTORANGE_PAD;
        let [low, high] = with_options(axis, if low <= high { [low - pad, high + pad] } else { [-1.0, 1.0] });
        if axis.is_reversed() { [high, low] } else { [low, high] }
    });
    let unit = if axis.kind == AxisKind::Date { DAY } else { 1.0 };
    usable(axis.kind, limited(axis, if from == to { [from - unit, to + unit] } else { [from, to] }))
}
