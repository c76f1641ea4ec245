//! What the key figure and the table share: their colours, and the periods of their sparklines.

use chrono::NaiveDateTime;

use super::period::Period;
use super::prelude::*;
use crate::data::query::Validation;
use crate::figure::readout::{Content, Readout, ReadoutStyle};
use crate::theme::Style;

/// Stands for a number that there is not.
pub(super) const NO_VALUE: &str = "–";

/// On a light background and on a dark one, for a theme that has no colours `good` and `bad`.
const GOOD: [Color; 2] = [Color::hex(0x15803d), Color::hex(0x4ade80)];
const BAD: [Color; 2] = [Color::hex(0xc62828), Color::hex(0xf87171)];

pub(super) fn style(plot: &Plot<'_>) -> ReadoutStyle {
    let (style, background) = (plot.style, plot.backdrop());
    let is_dark = background.contrast_ratio(Color::WHITE) > background.contrast_ratio(Color::BLACK);
    let color = |name: &str, usual: [Color; 2]| {
        // A theme with patterns is for print without colour.
        let usual = if style.patterns { style.text } else { usual[usize::from(is_dark)] };
        Style::legible_on(plot.theme.color(name).unwrap_or(usual), background)
    };
    ReadoutStyle {
        font: plot.font(FontRole::Annotation, style.text),
        background,
        text: style.text,
        muted_text: style.muted_text,
        rule: style.grid,
        accent: style.primary,
        good: color("good", GOOD),
        bad: color("bad", BAD),
    }
}

pub(super) fn set(content: Content, plot: &Plot<'_>) {
    plot.set_readout(Readout { content, style: style(plot) });
}

/// A date field, cut into periods.
#[derive(Clone, Copy)]
pub(super) struct Calendar<'a> {
    pub field: &'a Field,
    pub period: Period,
}

impl<'a> Calendar<'a> {
    /// Whole numbers are years, whatever the period.
    pub(super) fn new(field: &'a Field, period: Period) -> Self {
        Self { field, period: if field.kind() == FieldType::Integer { Period::Year } else { period } }
    }

    /// `period` is as it was given.
    pub(super) fn check(field: &Field, period: Period) -> Result<()> {
        let name = field.name();
        if field.kind() != FieldType::Integer {
            Ok(())
        } else if field.suggested_validation() == Some(Validation::Month) {
            let error = Error::invalid(format!("`{name}` holds months of no particular year"));
            Err(error.with_key("date_variable").with_help("choose a field of dates or of years"))
        } else if matches!(period, Period::Year | Period::Month) {
            Ok(())
        } else {
            let error = Error::invalid(format!("`{name}` holds no dates to group by {}", period.name()));
            Err(error.with_key("period").with_help("leave `period` out"))
        }
    }

    pub(super) fn holds_years(self) -> bool {
        self.field.kind() == FieldType::Integer
    }

    pub(super) fn group_fields(self) -> Vec<String> {
        let name = self.field.name();
        if self.holds_years() {
            vec![name.to_owned()]
        } else {
            self.period.parts().iter().map(|it| it.of(name)).collect()
        }
    }

    /// When the period of each row starts.
    pub(super) fn starts(self, rows: &Rows) -> Result<Vec<Option<NaiveDateTime>>> {
        if !self.holds_years() {
            return self.period.starts(self.field.name(), rows);
        }
        let years = rows.column(self.field.name())?.iter();
        years.map(|year| year.as_i64().map(|year| Period::Year.start(&[year])).transpose()).collect()
    }

    /// The distance between the points of a sparkline through these periods, which are in order. A table with a row
    /// every fifth year has no gaps.
    pub(super) fn stride(self, starts: &[NaiveDateTime]) -> i64 {
        const FEWEST_FOR_A_RULE: usize = 4;
        let common = |mut a: i64, mut b: i64| {
            while b > 0 {
                (a, b) = (b, a % b);
            }
            a
        };
        let steps = starts.iter().map(|start| self.period.count_between(starts[0], *start));
        if starts.len() < FEWEST_FOR_A_RULE { 1 } else { steps.fold(0, common).max(1) }
    }
}
