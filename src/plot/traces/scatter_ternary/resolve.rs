//! The shares of a ternary trace's points.

use std::sync::Arc;

use crate::base::warning::WarningKind;
use crate::figure::{self, Data, TernaryId};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::text_template::Variable;
use crate::plot::subplots::ternary;
use crate::plot::traces::scatter::resolve::{Scatter, on_plane};

/// A share this little below zero is taken for an error of rounding.
const ROUNDING: f64 = 1e-3;

#[derive(Debug)]
pub(crate) struct ScatterTernary {
    pub subplot: TernaryId,
    /// Its `x` are shares of `a`, and its `y` shares of `c`.
    pub scatter: Scatter,
}

pub(super) fn resolve(
    given: &figure::ScatterTernary,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Option<ScatterTernary> {
    let (subplot, components) = (given.subplot.unwrap_or_default(), given.components());
    let lengths: Vec<_> = components.iter().filter_map(|(_, data)| data.map(Data::len)).collect();
    if lengths.len() == 1 {
        let missing = if given.a.is_some() { "b" } else { "a" };
        context.warn(WarningKind::Data, slot.key(missing), "the trace needs two of `a`, `b` and `c`, and is left out");
        return None;
    }
    let count = lengths.into_iter().min().filter(|count| *count > 0)?;
    let sum = ternary::resolve::sum(subplot, context);
    let own_sum = given.sum.filter(|sum| *sum > 0.0).unwrap_or(sum);
    let coordinates = match slot.legend_only {
        true => Default::default(),
        false => context.once(slot, |context| shares(given, count, own_sum, slot, context)),
    };
    let own =
        if let Some(figure::Trace::ScatterTernary(own)) = context.given.data.get(slot.index) { own } else { given };
    let mut style = on_plane::same_style!(given, true);
    let mut scatter = on_plane::resolve(&mut style, (&own.line, &own.marker), coordinates, count, slot, context);
    let axes = std::cell::LazyCell::new(|| ternary::resolve::axes(subplot, context));
    scatter.label(&style, slot, context, &|name, row, [a, c]| {
        let index = components.iter().position(|(key, _)| *key == name)?;
        // It reads as its place on the axis, but a format applies to its own value.
        let share = [a, 1.0 - a - c, c][index];
        let value = components[index].1.map_or((share * own_sum).into(), |data| data.get(row).into_owned());
        Some(Variable::labelled(value, axes[index].describe((share * 1e12).round() / 1e12 * sum)))
    });
    Some(ScatterTernary { subplot, scatter })
}

/// Those of `a` and of `c`. A component that is not given is what the others leave of `sum`.
fn shares(
    given: &figure::ScatterTernary,
    count: usize,
    sum: f64,
    slot: Slot,
    context: &DataContext<'_>,
) -> [Arc<[f64]>; 2] {
    let columns = given.components().map(|(_, data)| data.map(Data::to_numbers));
    let (mut of_a, mut of_c) = (Vec::with_capacity(count), Vec::with_capacity(count));
    let (mut empty, mut negative) = (0, [0; 3]);
    for row in 0..count {
        let known = columns.each_ref().map(|column| Some(column.as_ref()?.get(row).copied().unwrap_or(f64::NAN)));
        let parts = known.map(|part| part.unwrap_or_else(|| sum - known.iter().flatten().sum::<f64>()));
        // Thirds can't overflow.
        let third: f64 = parts.iter().map(|part| part / 3.0).sum();
        let shares = parts.map(|part| if third == 0.0 { f64::NAN } else { part / 3.0 / third });
        empty += usize::from(third == 0.0);
        if let Some(component) = shares.iter().position(|share| *share < -ROUNDING) {
            negative[component] += 1;
        }
        of_a.push(shares[0]);
        of_c.push(shares[2]);
    }
    if empty > 0 {
        let message = format!("points whose components add up to zero are left out ({empty} of {count})");
        context.warn(WarningKind::Data, slot.key("a"), message);
    }
    for ((key, data), lost) in given.components().into_iter().zip(negative).filter(|(_, lost)| *lost > 0) {
        let cause = if data.is_some() { "it is below zero".to_owned() } else { format!("the others exceed {sum}") };
        let message = format!("points at which {cause} lie outside the triangle ({lost} of {count})");
        context.warn(WarningKind::Data, slot.key(key), message);
    }
    [of_a.into(), of_c.into()]
}
