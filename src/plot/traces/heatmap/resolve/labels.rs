//! The text in a heat map's cells.

use super::Heatmap;
use super::matrix::Sources;
use crate::base::color::Color;
use crate::base::limits;
use crate::base::warning::WarningKind;
use crate::figure::{self, Dimension, Side};
use crate::graphics::text::TextStyle;
use crate::plot::axis::resolve::Axis;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::text_template::{Filler, Variable, element};
use crate::plot::style;

#[derive(Debug)]
pub(crate) struct CellLabels {
    /// Row by row; empty for a cell without text.
    pub texts: Vec<String>,
    /// They differ only if the trace gives no colour.
    pub on_dark: TextStyle,
    pub on_light: TextStyle,
    /// Whether the styles' size is only the most, and the text shrinks to fit the cells.
    pub shrinks: bool,
    /// What shows through a gap.
    pub backdrop: Color,
}

pub(crate) fn resolve(
    given: &figure::Heatmap,
    heatmap: &Heatmap,
    sources: &Sources,
    slot: Slot,
    context: &DataContext<'_>,
) -> Option<CellLabels> {
    let template = given.texttemplate.as_deref().filter(|template| !template.is_empty())?;
    let (values, key) = (&heatmap.values, slot.key("texttemplate"));
    if values.cells.len() > limits::HEATMAP_LABELS {
        let message = format!("a heat map of over {} cells has no text", limits::HEATMAP_LABELS);
        context.warn(WarningKind::Fit, key, message);
        return None;
    }
    let filler = Filler { context, key, fallback: given.texttemplatefallback.as_ref() };
    let (marks, labels) = Default::default();
    let numbers = Axis::detached(Dimension::Y, Side::Right, &marks, &labels, &context.font, 0.0, context);
    let coordinate = |id, value: f64| Variable::labelled(value, context.axes[id].describe(value));
    let text = |(cell, &value): (usize, &f64)| {
        let (column, row) = (cell % values.width, cell / values.width);
        filler.fill(template, |name| match name {
            "x" => Some(coordinate(heatmap.axes.x, heatmap.columns.center(column))),
            "y" => Some(coordinate(heatmap.axes.y, heatmap.rows.center(row))),
            "z" if value.is_nan() => Some(Variable::new("")),
            "z" => Some(Variable::labelled(value, numbers.describe(value))),
            "text" => {
                let text = given.text.as_ref().and_then(|text| sources.text(text, column, row, values.width));
                Some(Variable::new(text.filter(|text| text.as_text().is_some()).unwrap_or("".into())))
            }
            _ => {
                let path = name.strip_prefix("customdata")?;
                let data = given.common.customdata.as_ref();
                let item = data.and_then(|data| sources.item(data, column, row, values.width));
                Some(Variable::new(
                    item.and_then(|(items, index)| element(Some(items), index, path)).unwrap_or_default(),
                ))
            }
        })
    };
    let style_on = |background| {
        let mut font = given.textfont.clone();
        font.color.get_or_insert(style::contrasting(background));
        style::text(&font, &context.font).without_tex()
    };
    Some(CellLabels {
        texts: values.cells.iter().enumerate().map(text).collect(),
        on_dark: style_on(Color::BLACK),
        on_light: style_on(Color::WHITE),
        shrinks: given.textfont.size.is_none(),
        backdrop: context.plot_color,
    })
}
