//! One value as a large number, as its change from a reference, or on a gauge.

pub(crate) mod draw;
pub(crate) mod resolve;
#[cfg(test)]
mod tests;

use resolve::Indicator;

use super::contract::prelude::*;
use crate::figure::Font;
use crate::theme::FontRole;

impl TraceType for figure::Indicator {
    type Marks = Indicator;
    const DRAW_ORDER: u8 = 90;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Indicator>> {
        subplots.domain.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Indicator>> {
        Ok(Some(resolve::resolve(self, slot, context)))
    }

    fn cross_trace(_: &mut [Trace<Indicator>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(_: &Indicator, _: &DataContext<'_>) -> Listing {
        Listing::None
    }

    fn audit(&self, marks: &Indicator, audit: &Audit<'_>) -> bool {
        if self.value.is_none() {
            audit.warn("value", "the indicator has no value to show");
        } else if marks.delta.as_ref().is_some_and(|delta| !delta.value.is_finite()) {
            audit.warn("delta.reference", "a change from zero has no relative size, so a dash is shown");
        }
        self.value.is_some()
    }

    fn theme(style: &Style) -> Option<Self> {
        let mut trace = Self::default();
        // Their sizes follow the indicator's own.
        trace.title.font = Font { size: None, ..Font::themed(style, FontRole::Subtitle, style.muted_text) };
        trace.number.font = Font { size: None, ..Font::themed(style, FontRole::Title, style.text) };
        let gauge = &mut trace.gauge;
        (gauge.bar.color, gauge.bgcolor, gauge.borderwidth) = (Some(style.primary), Some(style.grid), Some(0.0));
        (gauge.threshold.line.color, gauge.threshold.line.width) = (Some(style.text), Some(2.0));
        gauge.axis.marks.tickcolor = Some(style.axis_line);
        gauge.axis.labels.tickfont = Font::themed(style, FontRole::Tick, style.muted_text);
        Some(trace)
    }
}
