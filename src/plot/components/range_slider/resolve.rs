//! Which axes have a range slider, and what each spans.

use std::collections::BTreeMap;

use crate::base::color::Color;
use crate::base::warning::WarningKind;
use crate::figure::{self, AxisId, Datum, Side, SliderRangeMode};
use crate::graphics::scene::Stroke;
use crate::plot::axis::resolve::Axis;
use crate::plot::axis::resolve::axis_style::Title;
use crate::plot::data_context::DataContext;
use crate::plot::style;

#[derive(Debug)]
pub(crate) struct RangeSlider {
    pub axis: AxisId,
    /// As a share of the height within the figure's own margins.
    pub thickness: f64,
    pub background: Color,
    pub border: Stroke,
    pub span: Span,
    /// For each vertical axis that crosses its own.
    pub crossing: BTreeMap<AxisId, Span>,
    /// An axis's title moves below its slider.
    pub title: Option<Title>,
}

/// What an axis spans within a slider.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Span {
    /// What it does in the plot.
    Same,
    AllData,
    /// In linear values.
    Given([f64; 2]),
}

/// The axes must know all their categories by now.
pub(crate) fn resolve(context: &mut DataContext<'_>) -> Vec<RangeSlider> {
    for (number, axis) in context.given.layout.yaxis.iter() {
        if axis.rangeslider != figure::RangeSlider::default() && axis.rangeslider.visible != Some(false) {
            let key = format!("layout.{}.rangeslider", AxisId::y(number).layout_key());
            context.warn(WarningKind::Invalid, key, "only a horizontal axis has a range slider");
        }
    }
    let mut sliders = Vec::new();
    for id in context.given.range_slider_axes() {
        let given = &context.axis(id).rangeslider;
        let Some(axis) = context.axes.get(id).filter(|_| given.visible != Some(false)) else { continue };
        let own_range = |axis: &Axis, range: &Option<[Datum; 2]>, attribute: &str| {
            let ends @ [from, to] = range.as_ref()?.each_ref().map(|end| axis.range_value(end));
            if !(to - from).is_normal() {
                let key = format!("layout.{}.rangeslider.{attribute}", id.layout_key());
                context.warn(WarningKind::Invalid, key, "this is no range for its axis, so the default is used");
            }
            (to - from).is_normal().then_some(Span::Given(ends))
        };
        let mut crossing = BTreeMap::new();
        for pair in context.axes.panels.iter().flat_map(|panel| &panel.pairs).filter(|pair| pair.x == id) {
            let own = given.yaxis.get(pair.y.number).cloned().unwrap_or_default();
            let fixed = own_range(&context.axes[pair.y], &own.range, &format!("{}.range", pair.y.layout_key()));
            let span = match own.rangemode {
                Some(SliderRangeMode::Auto) => Span::AllData,
                Some(SliderRangeMode::Match) => Span::Same,
                Some(SliderRangeMode::Fixed) | None => fixed.unwrap_or(Span::Same),
            };
            crossing.insert(pair.y, span);
        }
        let span = own_range(axis, &given.range, "range").filter(|_| given.autorange != Some(true));
        let is_below = axis.place.side == Side::Bottom;
        sliders.push(RangeSlider {
            axis: id,
            thickness: given.thickness.unwrap_or(0.15),
            background: given.bgcolor.unwrap_or(context.plot_color),
            border: Stroke::new(given.bordercolor.unwrap_or(style::DEFAULT_INK), given.borderwidth.unwrap_or(0).into()),
            span: span.unwrap_or(if given.autorange == Some(false) { Span::Same } else { Span::AllData }),
            crossing,
            title: context.axes[id].style.title.take_if(|_| is_below),
        });
    }
    sliders
}
