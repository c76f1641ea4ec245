//! Places a resolved plot on the canvas, as plotly.js does. It knows nothing of strategies or tables.

use super::axis::layout::Ruler;
use super::frame::Frame;
use super::page::Page;
use super::survey::{Depth, Part, Survey};

use crate::base::error::Result;
use crate::base::warning::Warnings;
use crate::figure::AxisId;
use crate::graphics::image::PixelBudget;
use crate::graphics::scene::{Canvas, Scene};
use crate::graphics::text::Typesetter;
use crate::plot::axis::resolve::Axis;
use crate::plot::components::overlay::resolve::Stratum;
use crate::plot::components::{keys, overlay, title};
use crate::plot::subplots::{cartesian, geo, polar};
use crate::plot::traces::{pie, sunburst};
use crate::plot::{Plot, axis, margin};

/// Settles the margins, and with them every axis.
pub(crate) fn arrange(plot: &Plot, text: &Typesetter<'_>) -> Result<Frame> {
    let mut turns = Vec::new();
    margin::settle(plot, text, |paper, keys, claims| {
        let frame = Frame::new(plot, paper, keys, text, &turns);
        turns = frame.rulers.iter().map(Ruler::turns).collect();
        // Whatever may stick out of the plot claims its room here.
        axis::layout::claim(plot, &frame, claims);
        title::draw::claim(plot, &frame, text, claims);
        pie::draw::claim(plot, &frame, text, claims);
        Ok(frame)
    })
}

pub(crate) fn draw(plot: &Plot, text: &Typesetter<'_>, warnings: &Warnings) -> Result<Scene> {
    Ok(survey(plot, text, warnings, Depth::Whole)?.scene)
}

pub(crate) fn survey(plot: &Plot, text: &Typesetter<'_>, warnings: &Warnings, depth: Depth) -> Result<Survey> {
    let frame = arrange(plot, text)?;
    let canvas = Canvas::new(plot.size);
    let (pixel_budget, ledger) = Default::default();
    let page = Page { plot, frame: &frame, canvas: &canvas, text, warnings, pixel_budget, depth, ledger };
    cartesian::draw::draw_backgrounds(&page);
    overlay::draw::draw_on_paper(&page, |stratum| stratum == Stratum::Bottom);
    cartesian::draw::draw(&page);
    polar::draw::draw(&page);
    if depth == Depth::Whole {
        geo::draw::draw(&page);
    }
    pie::draw::draw(&page);
    if depth == Depth::Whole {
        sunburst::draw::draw(&page);
    }
    overlay::draw::draw_on_paper(&page, |stratum| stratum == Stratum::Top);
    keys::draw(&page);
    page.labelling(Part::Title, || title::draw::draw(&page));
    cartesian::draw::draw_titles(&page);
    overlay::draw::annotation::draw(&page);
    let labels = page.ledger.sort(canvas.take_labels());
    Ok(Survey { frame, scene: canvas.finish(plot.paper_color), labels })
}
