//! The axes of polar subplots, which are cartesian axes with other defaults until they are drawn. Those of ternary
//! subplots and Smith charts have the same defaults.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use super::axis_style::AxisStyle;
use super::placement::Placement;
use super::range::RangeRule;
use super::{Axis, AxisKind, GivenAxis, kind, order};
use crate::base::color::Color;
use crate::base::warning::WarningKind;
use crate::figure::{
    self, AutoTypeNumbers, AxisId, AxisType, CategoryOrder, Data, RangeMode, Side, TickLabelOverflow, TickSide,
};
use crate::plot::context::Context;
use crate::plot::style;

/// A polar grid's colour lies this far from the axis's towards the background's.
const GRID_FADE: f64 = 0.6;

#[derive(Debug)]
pub(crate) struct PolarAxes {
    pub radial: Axis,
    pub angular: Axis,
}

/// A polar axis as the figure describes it.
pub(crate) struct GivenPolarAxis<'a> {
    /// With its template applied.
    pub given: figure::Axis,
    /// Such as `layout.polar.radialaxis`.
    pub path: String,
    /// The values of the traces on it.
    pub data: Vec<&'a Data>,
    pub background: Color,
}

impl GivenPolarAxis<'_> {
    pub(crate) fn kind(&self, context: &Context<'_>) -> AxisKind {
        let strict = self.given.autotypenumbers.or(context.layout.autotypenumbers) == Some(AutoTypeNumbers::Strict);
        let found = match self.given.kind.unwrap_or(AxisType::Auto) {
            AxisType::Auto => self.data.first().map_or(AxisKind::Linear, |data| kind::of_values(data, strict)),
            AxisType::Linear => AxisKind::Linear,
            AxisType::Log => AxisKind::Log,
            AxisType::Date => AxisKind::Date,
            AxisType::Category => AxisKind::Category,
            AxisType::MultiCategory => AxisKind::MultiCategory,
        };
        if found == AxisKind::MultiCategory { AxisKind::Category } else { found }
    }

    /// `side` is that of its labels, before it is turned.
    pub(crate) fn resolve(self, kind: AxisKind, side: Side, context: &Context<'_>) -> Axis {
        let Self { mut given, path, data, background } = self;
        let color = given.color.unwrap_or(style::DEFAULT_INK);
        given.showline = Some(given.showline != Some(false) && given.linewidth != Some(0.0));
        given.grid.showgrid.get_or_insert(true);
        given.grid.gridcolor.get_or_insert(color.mix(background.over(context.paper_color), GRID_FADE));
        given.marks.ticks.get_or_insert(TickSide::Outside);
        given.rangemode.get_or_insert(RangeMode::ToZero);
        given.labels.ticklabeloverflow = Some(TickLabelOverflow::Allow);
        match given.categoryorder {
            None | Some(CategoryOrder::Trace | CategoryOrder::Array) => {}
            Some(order @ (CategoryOrder::CategoryAscending | CategoryOrder::CategoryDescending)) => {
                let mut names: Vec<_> = order::by_name(data.into_iter()).collect();
                if order == CategoryOrder::CategoryDescending {
                    names.reverse();
                }
                (given.categoryarray, given.categoryorder) = (Some(names.into_iter().collect()), None);
            }
            Some(_) => {
                let message = "a polar axis doesn't order its categories by their values";
                context.warn(WarningKind::Unsupported, format!("{path}.categoryorder"), message);
            }
        }
        let is_vertical = matches!(side, Side::Left | Side::Right);
        let (id, styled) = (if is_vertical { AxisId::y(1) } else { AxisId::x(1) }, Cow::Borrowed(&given));
        let source = GivenAxis { id, styled, own: Some(&given), kind, traces: Vec::new(), path: Some(path) };
        let (range, style) =
            (RangeRule::new(&source, &[&source], context), AxisStyle::new(&source, &context.font, context));
        let categories = Rc::new(RefCell::new(order::initial(&[&source])));
        Axis::new(&source, id, range, style, Placement::detached(id, side), categories, context)
    }
}
