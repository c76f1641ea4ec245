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

/// The sequential scale without the start that fades into the background, where lines and solids would be lost.
pub(super) fn visible_scale(style: &Style) -> ColorScale {
    const LEAST_CONTRAST: f64 = 1.8;
    const STEPS: usize = 16;
    let stops = &style.sequential;
    let at = |step: usize| {
        let place = (step * (stops.len() - 1)) as f64 / STEPS as f64;
        let below = (place as usize).min(stops.len() - 2);
        stops[below].mix(stops[below + 1], place - below as f64)
    };
    let first = (0..STEPS / 2).find(|step| at(*step).contrast_ratio(style.background) >= LEAST_CONTRAST);
    scale(&(first.unwrap_or(STEPS / 2)..=STEPS).map(at).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::testing;
    use crate::theme::Theme;

    #[test]
    fn contours_take_the_themes_colours_and_none_fades_into_the_background() {
        for theme in [Theme::dark(), Theme::print()] {
            let style = theme.style().unwrap();
            let ColorScale::Stops(stops) = visible_scale(style) else { panic!("no stops") };
            assert!(stops.iter().all(|(_, color)| color.contrast_ratio(style.background) >= 1.8));
            assert_eq!(stops.last().map(|stop| &stop.1), style.sequential.last());
            let mut view = testing::view(json!({"data": [{"type": "contour", "z": [[1, 2], [3, 4]]}]}));
            view.figure.template = Some(template(style));
            let plot = crate::plot::resolve::resolve(&view.figure, &view.locale, &Default::default()).unwrap().0;
            assert!(format!("{:?}", plot.scales).contains(&format!("{:?}", stops[0].1)));
        }
    }
}
