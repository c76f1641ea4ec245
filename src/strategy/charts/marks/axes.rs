//! The axes of layered marks, each of numbers, dates or categories.

use super::super::channel::Nature;
use super::super::prelude::*;
use super::layer::{Layer, Mark};
use super::painter::Drawn;
use super::scales::{Scale, Scales, axis_title, positions};
use super::{Marks, ScaleKind};
use crate::base::limits::TICKS;
use crate::figure::{Autorange, Side};
use crate::strategy::features::{log_range, make_logarithmic};

/// An axis that ends at round values has about this many steps.
const NICE_STEPS: f64 = 8.0;
/// The pixels that a tick of a log axis needs, across and down.
const LOG_TICK_ROOM: (f64, f64) = (58.0, 28.0);

choices! {
    /// Which of the two axes are meant.
    pub enum Directions {
        /// Neither.
        None = "none",
        /// The horizontal one.
        X = "x",
        /// The vertical one.
        Y = "y",
        /// Both.
        Both = "both",
    }
}

impl Directions {
    fn has(self, dimension: Dimension) -> bool {
        matches!((self, dimension), (Self::Both, _) | (Self::X, Dimension::X) | (Self::Y, Dimension::Y))
    }
}

/// What a spec says of one axis.
struct Given<'a> {
    id: AxisId,
    /// What its keys start with.
    name: &'static str,
    label: Option<&'a str>,
    range: Option<&'a [Datum; 2]>,
    ticks: Option<usize>,
}

impl Given<'_> {
    fn is_right(&self) -> bool {
        self.id.number == 2
    }

    /// The ends of its range, in the order given.
    fn ends(&self, nature: Nature, is_log: bool) -> Result<Option<[f64; 2]>> {
        let Some(range) = self.range else { return Ok(None) };
        let place = |end: &Datum| nature.place(end).filter(|end| !is_log || *end > 0.0);
        let key = format!("{}_range", self.name);
        let ends = place(&range[0]).zip(place(&range[1])).filter(|(from, to)| from != to);
        ends.map(|ends| Some(ends.into())).ok_or_else(|| {
            let error = match nature {
                Nature::Category => Error::invalid("an axis of categories has no range").with_help("filter the rows"),
                _ if is_log => Error::invalid(format!("`{key}` takes two different numbers above 0")),
                _ => Error::invalid(format!("`{key}` takes two different {}", nature.contents())),
            };
            error.with_key(key)
        })
    }
}

impl Marks {
    fn axes(&self) -> [Given<'_>; 3] {
        let given = |id, name, label, range, ticks| Given { id, name, label, range, ticks };
        [
            given(AxisId::x(1), "x", self.x_label.as_deref(), self.x_range.as_ref(), self.x_ticks),
            given(AxisId::y(1), "y", self.y_label.as_deref(), self.y_range.as_ref(), self.y_ticks),
            given(AxisId::y(2), "right", self.right_label.as_deref(), self.right_range.as_ref(), self.y_ticks),
        ]
    }

    pub(super) fn check_axes(&self, layers: &[Layer]) -> Result<()> {
        for given in self.axes() {
            let kind = self.scale_kind(given.id.dimension, given.is_right());
            let uses = positions(layers, given.id.dimension, given.is_right());
            let Some((_, first)) = uses.first() else {
                if given.range.is_some() {
                    let error = Error::invalid(format!("no layer is on the {} axis", given.name));
                    return Err(error.with_key(format!("{}_range", given.name)).with_help("leave its range out"));
                }
                continue;
            };
            uses.iter().try_for_each(|(_, channel)| kind.check(channel, &format!("{}_scale", given.name)))?;
            if let Some((_, other)) = uses.iter().find(|(_, other)| kind.nature(other) != kind.nature(first)) {
                let [first, other] =
                    [first, other].map(|it| format!("the {} of `{}`", kind.nature(it).contents(), it.name()));
                return Err(Error::invalid(format!("{first} and {other} can't share the {} axis", given.name))
                    .with_help("use fields of one kind, or put a layer on the `right_axis`"));
            }
            given.ends(kind.nature(first), kind == ScaleKind::Log)?;
        }
        Ok(())
    }

    pub(super) fn set_axes(&self, layers: &[Layer], scales: &Scales, drawn: &mut Drawn, plot: &Plot<'_>) -> Result<()> {
        for (given, scale) in self.axes().into_iter().zip([&scales.x, &scales.y, &scales.right]) {
            let axis = match scale {
                Some(scale) => self.axis(&given, scale, layers, drawn, plot)?,
                None if given.is_right() => continue,
                None => Axis { visible: Some(false), kind: Some(AxisType::Linear), ..Axis::default() },
            };
            *drawn.figure.layout.axis_mut(given.id) = axis;
        }
        Ok(())
    }

    fn axis(&self, given: &Given<'_>, scale: &Scale, layers: &[Layer], drawn: &Drawn, plot: &Plot<'_>) -> Result<Axis> {
        let dimension = given.id.dimension;
        let shown = || layers.iter().filter(|layer| !layer.is_backdrop());
        let has_values = shown().any(|layer| self.values(layer) == dimension);
        let only_points = shown().all(|layer| matches!(layer.mark(), Mark::Points | Mark::Text));
        let reach = plot.shared(given.name, drawn.reach(given.id).unwrap_or(scale.extent));
        let mut axis = match scale.nature {
            Nature::Category => plot.category_axis(&scale.entries(), ""),
            Nature::Time => plot.time_axis(AxisType::Date, ""),
            Nature::Number => {
                let has_bars = shown().any(|layer| layer.mark() == Mark::Bars && self.values(layer) == dimension);
                self.number_axis(given, scale, reach, [has_values, has_bars], plot)?
            }
        };
        let title =
            given.label.map_or_else(|| axis_title(layers, dimension, given.is_right(), plot.locale), String::from);
        axis.title.text = (!title.is_empty()).then(|| escape(&title));
        let is_gridded = self.grid.map_or(has_values || only_points, |grid| grid.has(dimension)) && !given.is_right();
        (axis.grid.showgrid, axis.grid.gridcolor) = (Some(is_gridded), Some(plot.style.grid));
        axis.zeroline = Some(axis.zeroline == Some(true) && (has_values || only_points) && !given.is_right());
        let is_base = scale.nature == Nature::Time
            || (scale.nature == Nature::Number && dimension == Dimension::X && !has_values);
        axis.showline = Some(is_base && !is_gridded);
        // Plotly's weekly ticks are on Sundays, whatever day the marks are on.
        let period = self.period.or(scale.is_weekly.then_some(super::super::period::Period::Week));
        if let Some(period) = period.filter(|_| scale.nature == Nature::Time && given.range.is_none()) {
            let ends: Vec<_> = [scale.extent.low, scale.extent.high].into_iter().filter_map(date::civil).collect();
            period.set_ticks(&ends, &mut axis, plot.locale);
        }
        if let Some([from, to]) = given.ends(scale.nature, scale.is_log)? {
            if denoised(reach.low) < from.min(to) || denoised(reach.high) > from.max(to) {
                plot.warn_at(&format!("{}_range", given.name), "some marks reach beyond it, and are cut off");
            }
            plot.pin(dimension, [!given.is_right(); 2]);
            axis.range =
                Some([from, to].map(|end| scale.nature.datum(if scale.is_log { libm::log10(end) } else { end })));
        }
        match given.ticks {
            Some(0) => (axis.labels.showticklabels, axis.marks.ticks) = (Some(false), None),
            Some(most) if scale.nature != Nature::Category => {
                axis.marks.nticks = Some(most.min(TICKS) as u32);
                axis.marks.dtick.take_if(|_| reach.span() > most as f64);
            }
            _ => {}
        }
        if scale.nature == Nature::Category && dimension == Dimension::Y {
            axis.autorange = Some(Autorange::Reversed);
        }
        if given.is_right() {
            (axis.side, axis.overlaying) = (Some(Side::Right), Some(Reference::Axis(AxisId::y(1))));
        }
        Ok(axis)
    }

    fn number_axis(
        &self,
        given: &Given<'_>,
        scale: &Scale,
        reach: Extent,
        [has_values, has_bars]: [bool; 2],
        plot: &Plot<'_>,
    ) -> Result<Axis> {
        let (dimension, ends) = (given.id.dimension, given.ends(scale.nature, scale.is_log)?.map(Extent::of));
        let numbers = if has_values && !given.is_right() {
            scale.numbers.clone().for_values(plot)
        } else {
            scale.numbers.clone()
        };
        let mut values = if self.zero_based.has(dimension) && !scale.is_log { reach.including(0.0) } else { reach };
        let is_nice = self.nice.has(dimension) && values.span() > 0.0 && !scale.is_log;
        let step = (is_nice && ends.is_none())
            .then(|| style::round_step(values.span() / NICE_STEPS).max(f64::from(numbers.whole)));
        if let Some(step) = step {
            values = Extent::of(
                [(values.low / step).floor(), (values.high / step).ceil()].map(|steps| denoised(steps * step)),
            );
        }
        let range = match ends.or(step.map(|_| values)) {
            Some(ends) => ValueRange { min_value: Some(ends.low), max_value: Some(ends.high) },
            None => ValueRange::AUTOMATIC,
        };
        // Panels share an extent by the axis's title, and two titles may be the same.
        let mut axis = plot.number_axis(&numbers, values, &range, &format!("{} values", given.name));
        axis.marks.dtick = step.map(Into::into).or(axis.marks.dtick);
        if scale.is_log && reach.low > 0.0 {
            let exponents = Extent::of([reach.low, reach.high].map(libm::log10));
            let round = Extent::of([exponents.low.floor(), exponents.high.ceil()].map(libm::exp10));
            let ends = ends.or(self.nice.has(dimension).then_some(round));
            let range = log_range(exponents, has_bars, [ends.map(|it| it.low), ends.map(|it| it.high)]);
            let (fitting, _) = as_xy(dimension, plot.room().0 / LOG_TICK_ROOM.0, plot.room().1 / LOG_TICK_ROOM.1);
            make_logarithmic(&mut axis, range, given.ticks.unwrap_or(fitting as usize), plot);
        }
        Ok(axis)
    }
}
