//! Waterfalls: changes that add up to a running total.

use super::{AxisValues, MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::{attributes, flags, keywords};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Series};
use crate::figure::{BarStyle, Cartesian, ColorMap, Common, Data, Layout, Line, Orientation, PerPoint, Selection};

attributes! {
    /// A `waterfall` trace.
    pub struct Waterfall {
        shares { common: Common, at: Cartesian, style: BarStyle, selection: Selection }
        groups { increasing: StepStyle, decreasing: StepStyle, totals: StepStyle, connector: WaterfallConnector }
        values {
            measure: Data, base: f64, offset: PerPoint<f64>, width: PerPoint<f64> [0.0..=f64::MAX],
            textinfo: WaterfallInfo,
        }
    }

    /// How a waterfall's increases, decreases or totals look.
    pub struct StepStyle {
        groups { marker: StepMarker }
    }

    /// The fill and the outline of such bars.
    pub struct StepMarker {
        groups { line: Line }
        values { color: Color }
    }

    /// The lines between a waterfall's bars.
    pub struct WaterfallConnector {
        groups { line: Line }
        values { visible: bool, mode: ConnectorMode }
    }
}

keywords! {
    /// Whether a waterfall's lines also run along the ends of its bars.
    pub enum ConnectorMode { Between = "between", Spanning = "spanning" }
}

flags! {
    /// What the label of a waterfall's bar says.
    pub struct WaterfallInfo or "none" {
        label = "label", text = "text", before = "initial", delta = "delta", after = "final",
    }
}

/// What a row does to the running total: Plotly's `measure`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum StepKind {
    Relative,
    Absolute,
    Total,
}

/// A row of a waterfall.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Step {
    pub kind: StepKind,
    /// Where its bar starts: at the running total before it, or for a total at the base.
    pub before: f64,
    /// Its change; or, for a total, the total less the base.
    pub delta: f64,
    /// The running total after it, with the base.
    pub after: f64,
    /// Whether it has the number that it needs. One that hasn't counts as zero.
    pub has_value: bool,
}

impl Waterfall {
    /// `None` for a word that is no measure.
    pub(crate) fn step_kind(&self, row: usize) -> Option<StepKind> {
        let word = self.measure.as_ref().map(|measure| measure.get(row));
        match word.as_ref().and_then(|word| word.as_text()).as_deref() {
            None | Some("" | "relative" | "r") => Some(StepKind::Relative),
            Some("absolute" | "a") => Some(StepKind::Absolute),
            Some("total" | "t") => Some(StepKind::Total),
            Some(_) => None,
        }
    }

    /// Adds up `sizes`, which are its values as numbers.
    pub(crate) fn steps(&self, sizes: &[f64]) -> Vec<Step> {
        let (base, mut steps, mut sum) = (self.base.unwrap_or(0.0), Vec::with_capacity(sizes.len()), 0.0);
        for (row, &size) in sizes.iter().enumerate() {
            let kind = self.step_kind(row).unwrap_or(StepKind::Relative);
            let (has_value, size) =
                (size.is_finite() || kind == StepKind::Total, if size.is_finite() { size } else { 0.0 });
            let delta = if kind == StepKind::Total { sum } else { size };
            let start = if kind == StepKind::Relative { sum } else { 0.0 };
            sum = start + delta;
            steps.push(Step { kind, before: base + start, delta, after: base + sum, has_value });
        }
        steps
    }
}

impl Model for Waterfall {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::Bars)
    }

    fn orientation(&self) -> Option<Orientation> {
        Some(self.at.bar_orientation())
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        Vec::new()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Bars(&mut self.style)
    }

    /// Its values are the changes and the totals. Only a change has an `initial` level.
    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let series = read::along(Kind::Waterfall, &self.at, self.at.bar_orientation().position_dimension(), layout)?;
        let steps = self.steps(&series.values);
        let column = |number: fn(&Step) -> f64| -> Vec<f64> {
            // Sums such as 0.1 + 0.2 would show their rounding errors.
            let tidy = |number: f64| format!("{number:.14e}").parse().unwrap_or(number);
            steps.iter().map(|step| if step.has_value { tidy(number(step)) } else { f64::NAN }).collect()
        };
        let values = column(|step| if step.kind == StepKind::Relative { step.delta } else { step.after });
        let before = column(|step| if step.kind == StepKind::Relative { step.before } else { f64::NAN });
        let details = vec![("initial", before), ("final", column(|step| step.after))];
        Some(Series { values: values.into(), details, ..series })
    }
}
