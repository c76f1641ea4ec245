//! What notes point at in a chart whose traces are outlines, bins or spans, and so are not its data.

use super::notes::Landmark;
use crate::figure::Dimension;
use crate::strategy::look::Numbers;

/// All that can be pointed at in one panel.
#[derive(Debug)]
pub(in crate::strategy) struct Targets {
    /// The axis of numbers or dates that they lie along. Any categories are across it.
    pub along: Dimension,
    pub numbers: Numbers,
    /// The labels of the series, as plain text.
    pub series: Vec<String>,
    pub all: Vec<Target>,
}

#[derive(Debug, Clone, Default)]
pub(in crate::strategy) struct Target {
    pub series: Option<usize>,
    /// The place of its category's name.
    pub row: Option<f64>,
    /// What it covers of the axis that it lies along.
    pub span: Option<[f64; 2]>,
    /// Where a note's dot goes: across that axis, and along it.
    pub at: (f64, f64),
    /// What `first` and `last` go by.
    pub order: f64,
    pub value: f64,
    /// What is written for the value, if that is not its number.
    pub words: Option<String>,
    pub scope: Scope,
}

/// The notes that may find a target.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::strategy) enum Scope {
    #[default]
    Any,
    /// Those that name its series: it is one part of a stack.
    Series,
    /// Those that ask for the largest or the smallest value.
    Extremes,
}

/// What a note asks for.
#[derive(Debug, Clone, Copy)]
pub(super) struct Search {
    pub point: Option<Landmark>,
    pub has_series: bool,
    pub row: Option<f64>,
    pub place: Option<f64>,
}

impl Targets {
    pub(super) fn have_spans(&self) -> bool {
        self.all.iter().any(|target| target.span.is_some())
    }
}

impl Target {
    /// How well it answers `search`, if it does: the higher the better.
    pub(super) fn rank(&self, search: Search) -> Option<f64> {
        let is_seen = match self.scope {
            Scope::Any => true,
            Scope::Series => search.has_series,
            Scope::Extremes => matches!(search.point, Some(Landmark::Max | Landmark::Min)),
        };
        if !is_seen || search.row.is_some_and(|row| self.row != Some(row)) {
            return None;
        }
        match (search.point, search.place) {
            (Some(Landmark::Max), _) => Some(self.value),
            (Some(Landmark::Min), _) => Some(-self.value),
            (Some(Landmark::First), _) => Some(-self.order),
            (Some(Landmark::Last), _) => Some(self.order),
            // A place where two spans meet belongs to the one that starts there.
            (None, Some(place)) => {
                let [from, to] = self.span?;
                (from..=to).contains(&place).then(|| f64::from(u8::from(place < to || from == to)))
            }
            (None, None) => Some(0.0),
        }
    }
}
