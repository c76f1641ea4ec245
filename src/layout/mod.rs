//! Places a resolved plot on the canvas, as plotly.js does. It knows nothing of strategies or tables.

pub(crate) mod axis;
mod cartesian;
pub(crate) mod colorbar;
pub(crate) mod cuts;
mod error_bars;
mod frame;
mod geo;
mod keys;
pub(crate) mod legend;
mod line;
pub(crate) mod margin;
mod marker;
mod overlay;
mod pattern;
pub(crate) mod point_label;
mod polar;
mod survey;
pub(crate) mod title;
mod trace;

use axis::Ruler;
pub(crate) use frame::{Frame, Subplot};
use survey::Ledger;
pub(crate) use survey::{Depth, Part, Survey};

use crate::artwork::PixelBudget;
use crate::error::Result;
use crate::figure::AxisId;
use crate::resolve::Plot;
use crate::resolve::axis::Axis;
use crate::resolve::overlay::Stratum;
use crate::scene::{Canvas, Scene};
use crate::text::Typesetter;
use crate::warning::Warnings;

/// The height that Plotly assumes of capitals, in font sizes.
pub(crate) const CAP_HEIGHT: f64 = 0.7;
/// The share of a font's size that Plotly takes to lie above the baseline.
const ASCENT: f64 = 0.75;

/// What drawing needs.
pub(crate) struct Page<'a> {
    pub plot: &'a Plot,
    pub frame: &'a Frame,
    pub canvas: &'a Canvas,
    pub text: &'a Typesetter<'a>,
    pub warnings: &'a Warnings,
    pub pixel_budget: PixelBudget,
    depth: Depth,
    ledger: Ledger,
}

impl<'a> Page<'a> {
    fn axis(&self, id: AxisId) -> Option<(&'a Axis, &'a Ruler)> {
        self.plot.axes.get(id).zip(self.frame.ruler(id))
    }
}

/// Settles the margins, and with them every axis.
pub(crate) fn arrange(plot: &Plot, text: &Typesetter<'_>) -> Result<Frame> {
    let mut turns = Vec::new();
    margin::settle(plot, text, |paper, keys, claims| {
        let frame = Frame::new(plot, paper, keys, text, &turns);
        turns = frame.rulers.iter().map(Ruler::turns).collect();
        // Whatever may stick out of the plot claims its room here.
        axis::claim(plot, &frame, claims);
        title::claim(plot, &frame, text, claims);
        trace::pie::claim(plot, &frame, text, claims);
        Ok(frame)
    })
}

pub(crate) fn draw(plot: &Plot, text: &Typesetter<'_>, warnings: &Warnings) -> Result<Scene> {
    let survey = survey(plot, text, warnings, Depth::Whole)?;
    cuts::warn(&cuts::find(plot, &survey), plot, warnings);
    Ok(survey.scene)
}

pub(crate) fn survey(plot: &Plot, text: &Typesetter<'_>, warnings: &Warnings, depth: Depth) -> Result<Survey> {
    let frame = arrange(plot, text)?;
    let canvas = Canvas::new(plot.size);
    let (pixel_budget, ledger) = Default::default();
    let page = Page { plot, frame: &frame, canvas: &canvas, text, warnings, pixel_budget, depth, ledger };
    cartesian::draw_backgrounds(&page);
    overlay::draw_on_paper(&page, |stratum| stratum == Stratum::Bottom);
    cartesian::draw(&page);
    polar::draw(&page);
    if depth == Depth::Whole {
        geo::draw(&page);
    }
    trace::pie::draw(&page);
    if depth == Depth::Whole {
        trace::sunburst::draw(&page);
    }
    overlay::draw_on_paper(&page, |stratum| stratum == Stratum::Top);
    keys::draw(&page);
    page.labelling(Part::Title, || title::draw(&page));
    cartesian::draw_titles(&page);
    overlay::annotation::draw(&page);
    let labels = page.ledger.sort(canvas.take_labels());
    Ok(Survey { frame, windows: canvas.take_windows(), scene: canvas.finish(plot.paper_color), labels })
}
