//! The words that a drawing shows, and what each belongs to.

use super::Drawing;
use crate::base::error::Result;
use crate::base::warning::Warnings;
use crate::plot::label_index::{Depth, Part};
use crate::plot::layout::lay_out_indexed;
use crate::plot::resolve::resolve;

/// What a text is to its chart.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum TextRole {
    /// Somebody's words, such as a `title`.
    Words(String),
    /// Words that follow from the data, such as those of a `legend`.
    Data(&'static str),
    /// The ticks of a scale, which the layout chooses.
    Ticks(String),
}

impl Drawing<'_> {
    /// It lays the figure out again, so that no other drawing pays for this.
    pub(crate) fn texts(&self) -> Result<Vec<(TextRole, String)>> {
        let (warnings, locale) = (Warnings::default(), &self.view.locale);
        let (plot, subplots) = resolve(&self.figure, locale, &warnings)?;
        let text = self.renderer.typesetter(&warnings).for_language(locale.tag());
        let labels = lay_out_indexed(&plot, &subplots, &self.view.plotters, &text, &warnings, Depth::Whole)?.labels;
        let (words, mut titles) = (|name: &str| TextRole::Words(name.to_owned()), ["title", "subtitle"].into_iter());
        let role = |part: Part| match part {
            Part::Title => words(titles.next().unwrap_or("subtitle")),
            Part::AxisTitle(axis) => words(&format!("{axis} axis title")),
            Part::Note(_) if self.view.readout.is_some() => TextRole::Words("text".to_owned()),
            Part::Note(_) => words("note"),
            Part::Legend => TextRole::Data("legend"),
            Part::Mark { .. } | Part::PieTitle(_) | Part::Table => TextRole::Data("label"),
            Part::Ticks(axis) => TextRole::Ticks(format!("{axis} axis")),
            Part::Colorbar(_) => TextRole::Ticks("colour bar".to_owned()),
            Part::Rim(..) | Part::Spoke(_) | Part::RangeSlider => TextRole::Ticks("axis".to_owned()),
            _ => words("text"),
        };
        let roles = labels.iter().map(|(part, _)| *part).map(role);
        Ok(roles.zip(labels.iter().map(|(_, label)| label.words())).filter(|(_, words)| !words.is_empty()).collect())
    }
}
