//! Places a resolved plot on the canvas, as plotly.js does. It knows nothing of strategies or tables.

use super::axis::layout::Ruler;
use super::components::overlay::resolve::Stratum;
use super::components::{keys, overlay, title};
use super::frame::Frame;
use super::page::Page;
use super::subplots::{SubplotKind, Subplots, cartesian};
use super::survey::{Depth, Part, Survey};
use super::{Plot, cuts, margin};
use crate::base::error::Result;
use crate::base::warning::Warnings;
use crate::graphics::scene::{Canvas, Scene};
use crate::graphics::text::Typesetter;

/// Settles the margins, and with them every axis.
pub(crate) fn arrange(plot: &Plot, subplots: &Subplots, text: &Typesetter<'_>) -> Result<Frame> {
    let mut turns = Vec::new();
    margin::settle(plot, text, |paper, keys, claims| {
        let frame = Frame::new(plot, paper, keys, text, &turns);
        turns = frame.rulers.iter().map(Ruler::turns).collect();
        // Whatever may stick out of the plot claims its room here.
        subplots.claim(plot, &frame, text, claims);
        title::draw::claim(plot, &frame, text, claims);
        Ok(frame)
    })
}

pub(crate) fn draw(plot: &Plot, subplots: &Subplots, text: &Typesetter<'_>, warnings: &Warnings) -> Result<Scene> {
    let survey = survey(plot, subplots, text, warnings, Depth::Whole)?;
    cuts::warn(&cuts::find(plot, subplots, &survey), plot, warnings);
    Ok(survey.scene)
}

pub(crate) fn survey(
    plot: &Plot,
    subplots: &Subplots,
    text: &Typesetter<'_>,
    warnings: &Warnings,
    depth: Depth,
) -> Result<Survey> {
    let frame = arrange(plot, subplots, text)?;
    let canvas = Canvas::new(plot.size);
    let (pixel_budget, ledger, lack) = Default::default();
    let page = Page { plot, frame: &frame, canvas: &canvas, text, warnings, pixel_budget, depth, ledger, lack };
    cartesian::draw::draw_backgrounds(&page);
    overlay::draw::draw_on_paper(&page, |stratum| stratum == Stratum::Bottom);
    subplots.draw(&page);
    overlay::draw::draw_on_paper(&page, |stratum| stratum == Stratum::Top);
    keys::draw(&page);
    page.labelling(Part::Title, || title::draw::draw(&page));
    cartesian::draw::draw_titles(&page);
    overlay::draw::annotation::draw(&page);
    let lack = page.lack.get();
    let labels = page.ledger.sort(canvas.take_labels());
    Ok(Survey { frame, windows: canvas.take_windows(), scene: canvas.finish(plot.paper_color), labels, lack })
}
