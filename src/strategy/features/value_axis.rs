//! The direction of the value axis, and ticks at chosen values.

use indexmap::IndexSet;

use super::subplot;
use super::widen::{self, Stretch};
use crate::base::error::{Error, Result};
use crate::base::limits::TICKS;
use crate::figure::{Autorange, AxisId, AxisType, Datum, Dimension, Figure, PerPoint, ShowOn};
use crate::strategy::macros::options;
use crate::strategy::style::Numbers;
use crate::strategy::{ParameterKind as Kind, Plot};

options! {
    /// The ticks and the direction of the value axis.
    pub struct ValueAxis {
        /// The values that get a tick and a grid line, in place of even steps. The axis widens to show them.
        value_ticks as "value-tick": Vec<Datum> = Kind::Texts,
        /// Turns the value axis round, so that values grow downwards or to the left, as ranks and depths do.
        reverse_values: bool = Kind::Flag,
    }
}

impl ValueAxis {
    pub(super) fn is_set(&self) -> bool {
        self.reverse_values || !self.value_ticks.is_empty()
    }

    pub(super) fn check(&self) -> Result<()> {
        if self.value_ticks.len() > TICKS {
            let error = Error::limit(format!("there are {} ticks, and the limit is {TICKS}", self.value_ticks.len()));
            return Err(error.with_key("value_ticks").with_help("list fewer"));
        }
        Ok(())
    }

    /// Sets the ends of the axes that run along `values`. Guides go by them.
    pub(super) fn set_ends(&self, values: Dimension, figure: &mut Figure, plot: &Plot<'_>) -> Result<()> {
        let stretches: Vec<Stretch<'_>> = self.value_ticks.iter().map(|tick| (values, [tick; 2])).collect();
        widen::take_in(&stretches, figure, plot)?;
        if !self.reverse_values {
            return Ok(());
        }
        let ids: IndexSet<AxisId> =
            subplot::primary(figure, plot)?.iter().map(|it| it.number_line(values).id).collect();
        for id in ids {
            let axis = figure.layout.axis_mut(id);
            match &mut axis.range {
                Some(range) => range.reverse(),
                None if axis.autorange == Some(Autorange::Reversed) => axis.autorange = None,
                None => axis.autorange = Some(Autorange::Reversed),
            }
        }
        Ok(())
    }

    /// Comes after the guides, which choose new ticks for a log axis that they widen.
    pub(super) fn set_ticks(&self, values: Dimension, figure: &mut Figure, plot: &Plot<'_>) -> Result<()> {
        if self.value_ticks.is_empty() {
            return Ok(());
        }
        let mut axes = Vec::new();
        for subplot in subplot::primary(figure, plot)? {
            let number_line = subplot.number_line(values);
            if number_line.has_names() {
                let error = Error::invalid("the chart has no axis of numbers or dates for `value_ticks`");
                return Err(error.with_key("value_ticks").with_help("leave `value_ticks` out"));
            }
            let places = self
                .value_ticks
                .iter()
                .map(|tick| number_line.find(tick, plot))
                .collect::<std::result::Result<Vec<_>, _>>();
            let mut places = places.map_err(|why| Error::invalid(why).with_key("value_ticks"))?;
            places.sort_by(f64::total_cmp);
            places.dedup();
            if places.iter().any(|place| number_line.check_shown([*place; 2]).is_err()) {
                plot.warn_at("value_ticks", "some lie beyond the ends of the axis, and are not drawn");
            }
            let (mut axis, numbers) = (number_line.axis.clone(), Numbers::of_axis(number_line.axis));
            // Plotly would set the powers of ten apart from the other labels.
            let texts =
                number_line.is(AxisType::Log).then(|| places.iter().map(|place| numbers.tick(*place, plot)).collect());
            if texts.is_some() {
                (axis.labels.showtickprefix, axis.labels.showticksuffix) = (Some(ShowOn::None), Some(ShowOn::None));
            } else if number_line.is(AxisType::Linear) {
                axis.labels.tickformat = numbers.format_for_ticks(&places);
            }
            let ticks = || places.iter().map(|place| number_line.datum(*place));
            (axis.marks.dtick, axis.marks.tick0, axis.marks.nticks) = (None, None, None);
            (axis.marks.tickvals, axis.labels.ticktext) = (Some(ticks().collect()), texts);
            axis.autorangeoptions.include = axis.range.is_none().then(|| PerPoint::Each(ticks().map(Some).collect()));
            axes.push((number_line.id, axis));
        }
        axes.into_iter().for_each(|(id, axis)| *figure.layout.axis_mut(id) = axis);
        Ok(())
    }
}
