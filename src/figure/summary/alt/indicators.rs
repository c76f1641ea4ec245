//! Reads out indicators, each with its own title and unit.

use super::{MOST_NAMED, Narrator, shortened};
use crate::figure::summary::series::Measure;
use crate::figure::summary::{messages, words};
use crate::figure::{Figure, Indicator, TickLabels, Trace, Visible};

impl Narrator<'_> {
    pub(super) fn indicators(&self, figure: &Figure) -> Vec<String> {
        let (mut sentences, mut count) = (Vec::new(), 0);
        for trace in &figure.data {
            if let Trace::Indicator(indicator) = trace
                && let (Some(value), None | Some(Visible::Yes)) = (indicator.value, indicator.common.entry.visible)
            {
                count += 1;
                // They are the whole of what a dashboard says, so more are named than of series.
                if count <= 2 * MOST_NAMED {
                    sentences.extend(self.indicator(indicator, value));
                }
            }
        }
        if count > 2 * MOST_NAMED {
            sentences.push(self.say(messages::MORE, &[("count", &(count - 2 * MOST_NAMED).to_string())]));
        }
        sentences
    }

    fn indicator(&self, indicator: &Indicator, value: f64) -> Vec<String> {
        let Indicator { number, delta, gauge, mode, title, common, .. } = indicator;
        let ticks = TickLabels {
            tickformat: number.valueformat.clone(),
            tickprefix: number.prefix.clone(),
            ticksuffix: number.suffix.clone(),
            ..TickLabels::default()
        };
        let unit = Measure { ticks: Some(&ticks), ..Measure::untitled("value") };
        let title = title.text.as_deref().filter(|text| words(Some(text)).is_some());
        let measure = shortened(self.measure(title.or(common.entry.name.as_deref())));
        let reference = delta.reference.filter(|_| mode.is_none_or(|mode| mode.delta)).unwrap_or(value);
        let message = match value - reference {
            0.0 => messages::CONSTANT,
            0.0.. => messages::RISEN,
            _ => messages::FALLEN,
        };
        let [now, before] = self.numbers(value, reference, unit);
        let mut sentences = vec![self.say(message, &[("measure", &measure), ("value", &now), ("reference", &before)])];
        if let Some(threshold) = gauge.threshold.value.filter(|_| mode.is_none_or(|mode| mode.gauge)) {
            sentences.push(self.say(messages::THRESHOLD, &[("value", &self.numbers(threshold, value, unit)[0])]));
        }
        sentences
    }
}
