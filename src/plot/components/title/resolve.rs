//! The figure's title and subtitle.

use crate::base::geometry::Insets;
use crate::figure::{OrAuto, Reference, XAnchor, YAnchor};
use crate::graphics::text::TextStyle;
use crate::plot::components::anchor::Anchor;
use crate::plot::context::Context;
use crate::plot::style;

/// The title's size over the figure's font size.
const TITLE_GROWTH: f64 = 1.4;

/// The subtitle's size over the title's.
const SUBTITLE_SHARE: f64 = 0.7;

#[derive(Debug)]
pub(crate) struct Title {
    /// Empty when there is only a subtitle.
    pub text: String,
    pub style: TextStyle,
    pub subtitle: Option<(String, TextStyle)>,
    pub x: Anchor,
    pub y: Anchor,
    /// Whether it stands halfway down the top margin, whatever `y.at` is.
    pub in_top_margin: bool,
    pub pad: Insets,
    pub widens_margins: bool,
}

pub(crate) fn resolve(context: &Context<'_>) -> Option<Title> {
    let given = &context.layout.title;
    let text = style::title_text(&given.text).unwrap_or_default();
    let subtitle = style::title_text(&given.subtitle.text);
    if text.is_empty() && subtitle.is_none() {
        return None;
    }
    let style = style::text(&given.font, &style::scaled(&context.font, TITLE_GROWTH));
    let small = TextStyle { size: style::scaled(&style, SUBTITLE_SHARE).size, ..context.font.clone() };
    let widens_margins = given.automargin == Some(true);
    let on_canvas = given.yref != Some(Reference::Paper);
    let at = given.y.and_then(OrAuto::given).filter(|at| (0.0..=1.0).contains(at));
    let side = given.yanchor.filter(|side| *side != YAnchor::Auto);
    // A title that widens the margins stands outside the paper, or faces into the canvas.
    let (at, side) = match (widens_margins, on_canvas) {
        (true, false) if at == Some(0.0) => (at, side.unwrap_or(YAnchor::Top)),
        (true, false) => (Some(1.0), side.unwrap_or(YAnchor::Bottom)),
        (true, true) if at.is_some_and(|at| at < 0.5) => (at, side.unwrap_or(YAnchor::Bottom)),
        (true, true) => (at.or(Some(1.0)), side.unwrap_or(YAnchor::Top)),
        (false, _) => (at, side.unwrap_or(if at.is_some() { YAnchor::Auto } else { YAnchor::Bottom })),
    };
    let [left, top, right, bottom] = [given.pad.l, given.pad.t, given.pad.r, given.pad.b].map(|it| it.unwrap_or(0.0));
    Some(Title {
        text: text.to_owned(),
        subtitle: subtitle.map(|text| (text.to_owned(), style::text(&given.subtitle.font, &small))),
        style,
        x: Anchor::x(
            given.x.unwrap_or(0.5),
            given.xref != Some(Reference::Paper),
            given.xanchor.unwrap_or(XAnchor::Auto),
        ),
        y: Anchor::y(at.unwrap_or(1.0), on_canvas, side),
        in_top_margin: at.is_none(),
        pad: Insets::new(left, top, right, bottom),
        widens_margins: widens_margins && !text.is_empty(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_editors_prompts_are_no_titles() {
        let shows = |text: &str| style::title_text(&Some(text.to_owned())).is_some();
        assert!(!shows("Click to enter Plot title") && !shows("Click to enter Y2 axis title") && !shows("  "));
        assert!(shows("Click to enter the draw"));
    }
}
