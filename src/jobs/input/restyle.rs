//! A theme as a Plotly template.

use crate::base::color::Color;
use crate::figure::{Automargin, AxisId, ColorScale, Template};
use crate::strategy::theme_font;
use crate::theme::{FontRole, Style};

pub(super) fn template(style: &Style) -> Template {
    let mut template = Template::default();
    let layout = &mut template.layout.base;
    (layout.paper_bgcolor, layout.plot_bgcolor) = (Some(style.background), Some(style.background));
    layout.colorway = Some(style.categorical.clone());
    layout.colorscale.sequential = Some(scale(&style.sequential));
    layout.colorscale.diverging = Some(scale(&style.diverging));
    layout.font = theme_font(style, FontRole::Tick, style.text);
    layout.title.font = theme_font(style, FontRole::Title, style.text);
    layout.title.subtitle.font = theme_font(style, FontRole::Subtitle, style.muted_text);
    layout.title.x = Some(0.05);
    layout.legend.entry(1).font = theme_font(style, FontRole::Legend, style.text);
    layout.geo.entry(1).bgcolor = Some(style.background);
    for id in [AxisId::x(1), AxisId::y(1)] {
        let axis = layout.axis_mut(id);
        (axis.linecolor, axis.zerolinecolor) = (Some(style.axis_line), Some(style.zero_line));
        axis.grid.gridcolor = Some(style.grid);
        axis.automargin = Some(Automargin::All(true));
        axis.labels.tickfont = theme_font(style, FontRole::Tick, style.muted_text);
        axis.title.font = theme_font(style, FontRole::Axis, style.muted_text);
    }
    template.layout.annotationdefaults.font = theme_font(style, FontRole::Annotation, style.text);
    template.layout.annotationdefaults.arrowcolor = Some(style.text);
    template.layout.shapedefaults.line.color = Some(style.text);
    template
}

/// A theme's scales have at least two stops.
fn scale(stops: &[Color]) -> ColorScale {
    let last = (stops.len() - 1) as f64;
    ColorScale::Stops(stops.iter().enumerate().map(|(index, color)| (index as f64 / last, *color)).collect())
}
