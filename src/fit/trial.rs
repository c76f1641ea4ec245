//! One look at the figure as it now stands.

use super::Work;
use crate::base::error::Result;
use crate::base::geometry::{Insets, Rect};
use crate::base::warning::Warnings;
use crate::figure::AxisId;
use crate::plot::axis::layout::AxisLayout;
use crate::plot::components::colorbar::resolve::Colorbar;
use crate::plot::ink::Ink;
use crate::plot::label_index::{Depth, IndexedLayout, Part};
use crate::plot::subplots::Subplots;
use crate::plot::{Plot, layout, resolve};

/// The empty space on either side of a colour bar, which the canvas's edge makes needless.
const COLORBAR_PAD: f64 = 10.0;

pub(super) struct Trial {
    pub plot: Plot,
    pub subplots: Subplots,
    pub laid_out: IndexedLayout,
    pub warnings: Warnings,
}

impl Trial {
    pub(super) fn new(work: &Work<'_>, depth: Depth) -> Result<Self> {
        crate::base::cancel::check();
        let warnings = Warnings::default();
        let (mut plot, subplots) = resolve::resolve_again(
            work.figure,
            &work.given.locale,
            &warnings,
            Some(&work.calculations),
            !work.given.is_chart,
        )?;
        plot.keeps_oddities = false;
        let laid_out = layout::lay_out_indexed(&plot, &subplots, &work.given.plotters, work.text, &warnings, depth)?;
        Ok(Self { plot, subplots, laid_out, warnings })
    }

    pub(super) fn axis_layout(&self, id: AxisId) -> Option<&AxisLayout> {
        self.laid_out.frame.axis_layout(id)
    }

    /// The marks within `area`.
    pub(super) fn ink(&self, area: Rect) -> Ink {
        let mut ink = Ink::new(area);
        for (trace, subplot) in self.subplots.cartesian.drawn(&self.laid_out.frame).filter(|(it, _)| it.opacity > 0.0) {
            ink.within(subplot.rect(), |ink| trace.marks.ink(subplot, ink));
        }
        ink
    }

    pub(super) fn paper(&self) -> Rect {
        self.laid_out.frame.paper
    }

    /// How far axes, notes and colour bars reach beyond the paper on each side.
    pub(super) fn reach(&self) -> Insets {
        let labels = self.laid_out.labels.iter().filter(|(part, _)| match part {
            Part::Colorbar(index) => moves_with_paper(&self.plot.colorbars[*index]),
            part => !matches!(part, Part::Title | Part::Legend),
        });
        let titles =
            self.laid_out.frame.axis_layouts.iter().filter_map(|axis_layout| Some(axis_layout.title.as_ref()?.wanted));
        let bars = self.plot.colorbars.iter().zip(&self.laid_out.frame.keys.colorbars);
        let bars = bars.filter(|(bar, _)| moves_with_paper(bar)).map(|(_, bar)| bar.rect.inset((-COLORBAR_PAD, 0.0)));
        let boxes = labels.map(|(_, label)| label.bounds()).chain(titles).chain(bars).filter(Rect::is_finite);
        boxes.fold(self.paper(), |all, next| all.union(next)) - self.paper()
    }
}

fn moves_with_paper(bar: &Colorbar) -> bool {
    !bar.x.on_canvas && !bar.y.on_canvas
}
