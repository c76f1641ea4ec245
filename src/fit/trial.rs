//! One look at the figure as it now stands.

use super::Work;
use crate::error::Result;
use crate::geometry::{Insets, Rect};
use crate::layout::{self, Depth, Part, Survey};
use crate::resolve::{self, Plot};
use crate::warning::Warnings;

pub(super) struct Trial {
    pub plot: Plot,
    pub survey: Survey,
    pub warnings: Warnings,
}

impl Trial {
    pub(super) fn new(work: &Work<'_>, depth: Depth) -> Result<Self> {
        let warnings = Warnings::default();
        let plot = resolve::resolve(work.figure, &work.given.locale, &warnings)?;
        let survey = layout::survey(&plot, work.text, &warnings, depth)?;
        Ok(Self { plot, survey, warnings })
    }

    pub(super) fn paper(&self) -> Rect {
        self.survey.frame.paper
    }

    /// How far axes, notes and colour bars reach beyond the paper on each side.
    pub(super) fn reach(&self) -> Insets {
        let labels = self.survey.labels.iter().filter(|(part, _)| !matches!(part, Part::Title | Part::Legend));
        let bars = self.survey.frame.keys.color_bars.iter().map(|bar| bar.rect);
        let boxes = labels.map(|(_, label)| label.bounds()).chain(bars).filter(Rect::is_finite);
        boxes.fold(self.paper(), |all, next| all.union(next)) - self.paper()
    }
}
