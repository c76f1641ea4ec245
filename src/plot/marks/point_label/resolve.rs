//! The labels beside points: their words, fonts and sides.

use crate::base::color::Color;
use crate::base::warning::WarningKind;
use crate::figure::{Datum, PerPoint, TextPosition};
use crate::graphics::text::TextStyle;
use crate::plot::context::Context;
use crate::plot::marks::selection::Selection;
use crate::plot::marks::text_template::{Filler, PointVariables, Variable};
use crate::plot::style;

#[derive(Debug, Clone)]
pub(crate) struct PointLabel {
    /// Its place among the trace's points.
    pub point: usize,
    pub text: String,
    pub style: TextStyle,
    pub position: TextPosition,
}

/// Writes the labels of one trace.
pub(crate) struct Labeller<'a> {
    pub variables: PointVariables<'a>,
    pub positions: Option<&'a PerPoint<TextPosition>>,
    pub selection: Selection,
    /// Its place in the figure's `data`.
    pub trace: usize,
    pub context: &'a Context<'a>,
}

impl Labeller<'_> {
    /// The label of a point, if it has one. `own` looks up the variables of this kind of trace.
    pub(crate) fn label(&self, point: usize, row: usize, own: impl Fn(&str) -> Option<Variable>) -> Option<PointLabel> {
        let Self { variables, context, .. } = self;
        let given = variables.labels;
        let text = match given
            .texttemplate
            .as_ref()
            .filter(|templates| templates.one().is_none_or(|one| !one.is_empty()))
        {
            Some(templates) => {
                let key = format!("data[{}].texttemplate", self.trace);
                let filler = Filler { context, key, fallback: given.texttemplatefallback.as_ref() };
                filler.fill(templates.get(row)?, |name| own(name).or_else(|| variables.get(name, row)))
            }
            None => {
                given.text.as_ref()?.get(row).filter(|text| **text != Datum::Boolean(false))?.as_text()?.into_owned()
            }
        };
        let mut font = given.textfont.at(row);
        // A hole in an array does not take the default: Plotly draws no size, and black.
        if given.textfont.size.is_some() && font.size.is_none() {
            let key = format!("data[{}].textfont.size", self.trace);
            context.warn(WarningKind::Invalid, key, "labels whose size is missing or not positive are not drawn");
            return None;
        }
        if text.is_empty() {
            return None;
        }
        font.color = font.color.or(given.textfont.color.as_ref().map(|_| Color::BLACK));
        let mut style = style::text(&font, &context.font);
        style.color = self.selection.text_color(row, style.color);
        let position = self.positions.and_then(|positions| positions.get(row)).copied();
        Some(PointLabel { point, text, style, position: position.unwrap_or(TextPosition::MiddleCenter) })
    }
}
