//! Finds an axis's kind from the first trace that has values on it.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::AxisKind;
use super::values::lenient_number;
use crate::figure::{
    self, AutoTypeNumbers, AxisId, AxisType, AxisValues, Cartesian, Data, Datum, Dimension, On, Trace,
};
use crate::plot::context::Context;

/// Plotly looks at about this many values, evenly spread.
const SAMPLES: f64 = 1000.0;

pub(super) fn resolve(id: AxisId, given: &figure::Axis, traces: &[&Trace], context: &Context<'_>) -> AxisKind {
    match given.kind.unwrap_or(AxisType::Auto) {
        AxisType::Linear => AxisKind::Linear,
        AxisType::Log => AxisKind::Log,
        AxisType::Date => AxisKind::Date,
        AxisType::Category => AxisKind::Category,
        AxisType::MultiCategory => AxisKind::MultiCategory,
        AxisType::Auto => {
            let strict = given.autotypenumbers.or(context.layout.autotypenumbers) == Some(AutoTypeNumbers::Strict);
            detect(id, traces, strict)
        }
    }
}

/// A trace's `x0` or `y0`, and its `dx` or `dy`.
pub(super) fn start_and_step(at: &Cartesian, dimension: Dimension) -> (Option<&Datum>, Option<f64>) {
    match dimension {
        Dimension::X => (at.x0.as_ref(), at.dx),
        Dimension::Y => (at.y0.as_ref(), at.dy),
    }
}

/// Whether it is a box or a violin that stands at its name.
pub(crate) fn stands_at_name(trace: &Trace, dimension: Dimension) -> bool {
    let from_samples = matches!(trace.axis_values(), Some(AxisValues::Samples { has_statistics: false, .. }));
    let has_position = |at: &Cartesian| at.data(dimension).is_some() || start_and_step(at, dimension).0.is_some();
    from_samples && trace.position_dimension() == Some(dimension) && !trace.cartesian().is_some_and(has_position)
}

fn detect(id: AxisId, traces: &[&Trace], strict: bool) -> AxisKind {
    let dimension = id.dimension;
    for trace in traces {
        if let Some(values) = trace.matrix().and_then(|matrix| matrix.values_on(id)) {
            return of_values(values, strict);
        }
        let On::Cartesian(at, values) = trace.model().subplot() else { continue };
        if stands_at_name(trace, dimension) {
            return of_values(&box_positions(dimension, traces), strict);
        }
        let is_size = trace.position_dimension() == Some(dimension.across());
        let start = start_and_step(at, dimension).0.filter(|start| **start != Datum::Number(0.0));
        match (at.data(dimension).filter(|data| !data.is_empty()), start) {
            (None, None) => continue,
            _ if matches!(values, AxisValues::Carpet { .. }) => return AxisKind::Linear,
            _ if is_size && matches!(values, AxisValues::Binned(_)) => return AxisKind::Linear,
            // These rows are each box's samples, not the levels of categories.
            (Some(Data::Rows(rows)), _)
                if is_size && matches!(values, AxisValues::Samples { takes_rows: true, .. }) =>
            {
                return of_values(&rows.iter().flat_map(Data::iter).map(Cow::into_owned).collect(), strict);
            }
            (Some(data), _) => return of_values(data, strict),
            (None, Some(start)) => return of_values(&Data::Values([start.clone()].into()), strict),
        }
    }
    AxisKind::Linear
}

fn box_positions(dimension: Dimension, traces: &[&Trace]) -> Data {
    let position = |trace: &&Trace| match trace.cartesian().and_then(|at| at.data(dimension)) {
        Some(data) => data.get(0).into_owned(),
        None => trace.common().entry.name.as_deref().unwrap_or("trace").into(),
    };
    traces
        .iter()
        .filter(|trace| matches!(trace.axis_values(), Some(AxisValues::Samples { .. })))
        .map(position)
        .collect()
}

/// Dates or categories win when their distinct values outnumber the numbers more than two to one.
pub(super) fn of_values(data: &Data, strict: bool) -> AxisKind {
    let values = match data {
        Data::Rows(rows) if rows.len() >= 2 => return AxisKind::MultiCategory,
        Data::Rows(_) | Data::Numbers(_) => return AxisKind::Linear,
        Data::Values(values) => values,
    };
    let stride = ((values.len() as f64 - 1.0) / SAMPLES).max(1.0);
    let samples = (0..).map_while(|turn| values.get((f64::from(turn) * stride).round() as usize));
    let mut seen = BTreeSet::new();
    let (mut dates, mut numerals, mut numbers, mut names) = (0, 0, 0, 0);
    for value in samples {
        let Some(text) = value.as_text().filter(|text| seen.insert(text.clone())) else { continue };
        dates += usize::from(figure::Calendar::Gregorian.parse(&text).is_some());
        numerals += usize::from(value.as_number().is_some());
        let is_number = if strict { matches!(value, Datum::Number(_)) } else { lenient_number(value).is_some() };
        *(if is_number { &mut numbers } else { &mut names }) += 1;
    }
    if dates > 2 * numerals {
        AxisKind::Date
    } else if names > 2 * numbers {
        AxisKind::Category
    } else {
        AxisKind::Linear
    }
}
