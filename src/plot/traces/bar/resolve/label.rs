//! What is written on bars, and in which fonts.

use super::{Bar, Bars};
use crate::base::color::Color;
use crate::figure::{
    self, Along, BarStyle, ConstrainText, Datum, Dimension, LabelPosition, OrAuto, Orientation, PerPoint,
};
use crate::graphics::text::{LINE_SPACING, TextStyle};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::text_template::{Filler, PointVariables, Variable};
use crate::plot::style;

/// The labels of a trace's bars.
#[derive(Debug)]
pub(crate) struct Labels {
    /// One for each bar.
    pub each: Vec<Option<Label>>,
    pub anchor: Along,
    /// Clockwise; `None` turns a label by 90° when it fits better so.
    pub degrees: Option<f64>,
    pub shrinks_inside: bool,
    pub shrinks_outside: bool,
    /// Whether they end at the subplot's edge.
    pub clipped: bool,
    /// Whether the label outside a bar of no length goes to the side that has room.
    pub turns_when_empty: bool,
}

#[derive(Debug)]
pub(crate) struct Label {
    pub text: String,
    pub position: LabelPosition,
    pub outside: TextStyle,
    inside: TextStyle,
    /// Whether the inside colour is chosen against the bar's.
    contrasts: bool,
}

impl Label {
    pub(crate) fn inside(&self, bar_color: Color) -> TextStyle {
        let color = if self.contrasts { self.inside.contrast.ink_on(bar_color) } else { self.inside.color };
        TextStyle { color, ..self.inside.clone() }
    }
}

/// What a type of trace writes on its bars, beyond what plain bars do. Both are given a bar's index.
#[derive(Clone, Copy)]
pub(crate) struct OwnText<'a> {
    /// The label that its `textinfo` makes, in place of `text`.
    pub info: Option<&'a dyn Fn(usize) -> String>,
    /// Its own variables for `texttemplate`.
    pub variable: &'a dyn Fn(&str, usize) -> Option<Variable>,
}

impl OwnText<'_> {
    pub(super) const NONE: Self = Self { info: None, variable: &|_, _| None };
}

/// A bar's `text`, as a line of `textinfo`.
pub(crate) fn own_text(given: &BarStyle, index: usize) -> Option<String> {
    let text = given.labels.text.as_ref()?.get(index).filter(|text| **text != Datum::Boolean(false))?;
    text.as_text().filter(|text| !text.is_empty()).map(Into::into)
}

pub(crate) fn labels(
    bars: &Bars,
    given: &BarStyle,
    own: OwnText<'_>,
    slot: Slot,
    context: &DataContext<'_>,
) -> Option<Labels> {
    let (trace, text) = (&*context.traces[slot.index], &given.labels);
    if text.text.is_none() && text.texttemplate.is_none() && own.info.is_none() {
        return None;
    }
    let filler = Filler { context, key: slot.key("texttemplate"), fallback: text.texttemplatefallback.as_ref() };
    let label = |(index, bar): (usize, &Bar)| {
        let position = given.textposition.as_ref().and_then(|position| position.get(index)).copied();
        let position = Some(position.unwrap_or(LabelPosition::Auto)).filter(|it| *it != LabelPosition::None)?;
        let template = text.texttemplate.as_ref().and_then(|template| template.get(index));
        let content = match (template.filter(|template| !template.is_empty()), own.info) {
            (Some(template), _) => filler.fill(template, |name| {
                (own.variable)(name, index).or_else(|| variable(name, (index, bar), bars, (trace, given), context))
            }),
            (None, Some(info)) => info(index),
            (None, None) => text.text.as_ref()?.get(index)?.as_text()?.into_owned(),
        };
        let (font, inside) = (text.textfont.at(index), text.insidetextfont.at(index));
        let usual = style::text(&font, &context.font).without_tex();
        (!content.is_empty()).then(|| Label {
            text: content,
            position,
            outside: style::text(&text.outsidetextfont.at(index), &usual),
            inside: style::text(&inside, &usual),
            contrasts: font.color.is_none() && inside.color.is_none(),
        })
    };
    let constrain = given.constraintext.unwrap_or(ConstrainText::Both);
    Some(Labels {
        each: bars.series.bars.iter().enumerate().map(label).collect(),
        anchor: given.insidetextanchor.unwrap_or(Along::End),
        degrees: given.textangle.and_then(OrAuto::given),
        shrinks_inside: matches!(constrain, ConstrainText::Both | ConstrainText::Inside),
        shrinks_outside: matches!(constrain, ConstrainText::Both | ConstrainText::Outside),
        turns_when_empty: context.rules.turns_empty_bar_labels,
        clipped: given.cliponaxis.unwrap_or(true),
    })
}

/// The pixels that labels outside vertical bars need towards lower and higher values. Plotly goes by their lines, not their ink.
/// The signs of `sizes` tell the sides on which there are labels.
pub(crate) fn headroom(
    bars: &Bars,
    sizes: impl Iterator<Item = f64> + Clone,
    given: &BarStyle,
    context: &DataContext<'_>,
) -> (f64, f64) {
    const PAD: f64 = 3.0;
    let is_outside = given.textposition == Some(PerPoint::One(LabelPosition::Outside));
    let is_level = |labels: &Labels| labels.degrees.unwrap_or(0.0) == 0.0;
    if !is_outside || bars.orientation != Orientation::Vertical || !bars.labels.as_ref().is_some_and(is_level) {
        return (0.0, 0.0);
    }
    let text = &given.labels;
    let count = |text: &str| if text.is_empty() { 0 } else { 1 + text.to_ascii_lowercase().matches("<br").count() };
    let of_datum = |datum: &Datum| if let Datum::Text(text) = datum { count(text) } else { 0 };
    let lines = match (&text.texttemplate, &text.text) {
        (Some(PerPoint::One(template)), _) if !template.is_empty() => count(template),
        (Some(PerPoint::Each(_)), _) => 0,
        (_, Some(PerPoint::One(text))) => of_datum(text),
        (_, Some(PerPoint::Each(each))) => each.iter().flatten().map(of_datum).max().unwrap_or(0),
        (_, None) => return (0.0, 0.0),
    };
    let size = text.outsidetextfont.size.as_ref().or(text.textfont.size.as_ref());
    let Some(size) = size.map_or(Some(&context.font.size), PerPoint::one) else { return (0.0, 0.0) };
    let needed = |is_on_side: fn(f64) -> bool| match sizes.clone().any(is_on_side) {
        true => size * LINE_SPACING * lines as f64 + PAD,
        false => 0.0,
    };
    (needed(|size| size < 0.0), needed(|size| size >= 0.0))
}

fn variable(
    name: &str,
    (index, bar): (usize, &Bar),
    bars: &Bars,
    (trace, style): (&figure::Trace, &BarStyle),
    context: &DataContext<'_>,
) -> Option<Variable> {
    let across = bars.orientation.position_dimension();
    let given = if let figure::Trace::Bar(given) = trace { Some(given) } else { None };
    let dimension = match name {
        "x" => Dimension::X,
        "y" => Dimension::Y,
        "label" => across,
        "value" => across.across(),
        "base" | "width" | "offset" => {
            let value = match name {
                "base" => given?.base.as_ref().and_then(|base| base.get(index)).cloned(),
                "width" => Some(bar.width.into()),
                _ => Some((bar.start - bar.position).into()),
            };
            return Some(Variable::new(value.unwrap_or_default()));
        }
        _ => {
            let variables = PointVariables { common: trace.common(), labels: &style.labels, marker: &style.marker };
            return variables.get(name, index);
        }
    };
    let coordinate = if dimension == across { bar.position } else { bar.size };
    if !coordinate.is_finite() {
        return Some(Variable::default());
    }
    // A format applies to `x` and `y` as they were given, but to `label` and `value` as they are drawn.
    let is_given = matches!(name, "x" | "y") && !matches!(trace, figure::Trace::Histogram(_));
    let data = trace.cartesian().filter(|_| is_given).and_then(|at| at.data(dimension));
    let value = data.map(|data| data.get(index).into_owned()).filter(|value| *value != Datum::Null);
    let label = context.axes[bars.axes.along(dimension)].describe(coordinate);
    Some(Variable::labelled(value.unwrap_or(coordinate.into()), label))
}
