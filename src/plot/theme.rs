//! A theme as a Plotly template.

use super::subplots::{SubplotKind, Subplots};
use super::traces;
use crate::base::color::Color;
use crate::figure::{ColorScale, ControlPlace, Font, Template};
use crate::theme::{FontRole, Style};

pub(crate) fn template(style: &Style) -> Template {
    let mut template = Template { data: traces::theme(style), ..Template::default() };
    let layout = &mut template.layout.base;
    layout.paper_bgcolor = Some(style.background);
    layout.colorway = Some(style.categorical.clone());
    layout.colorscale.sequential = Some(scale(&style.sequential));
    layout.colorscale.diverging = Some(scale(&style.diverging));
    layout.font = Font::themed(style, FontRole::Tick, style.text);
    layout.title.font = Font::themed(style, FontRole::Title, style.text);
    layout.title.subtitle.font = Font::themed(style, FontRole::Subtitle, style.muted_text);
    layout.title.x = Some(0.05);
    layout.legend.entry(1).font = Font::themed(style, FontRole::Legend, style.text);
    Subplots::theme(style, layout);
    template.layout.annotationdefaults.font = Font::themed(style, FontRole::Annotation, style.text);
    template.layout.annotationdefaults.arrowcolor = Some(style.text);
    template.layout.shapedefaults.line.color = Some(style.text);
    let mut control = ControlPlace::default();
    (control.bgcolor, control.bordercolor) = (Some(style.background), Some(style.axis_line));
    template.layout.updatemenudefaults.place = control.clone();
    template.layout.sliderdefaults.place = control;
    template.layout.sliderdefaults.tickcolor = Some(style.axis_line);
    // Plotly fills the active button with a fixed near-white, on which light text would vanish.
    if style.text.contrast_ratio(Color::WHITE) < style.text.contrast_ratio(Color::BLACK) {
        template.layout.updatemenudefaults.showactive = Some(false);
    }
    template.layout.base.xaxis.entry(1).rangeselector.place.bgcolor = Some(style.grid);
    template
}

/// A theme's scales have at least two stops.
pub(super) fn scale(stops: &[Color]) -> ColorScale {
    let last = (stops.len() - 1) as f64;
    ColorScale::Stops(stops.iter().enumerate().map(|(index, color)| (index as f64 / last, *color)).collect())
}
