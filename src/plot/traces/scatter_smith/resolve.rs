//! The impedances of a Smith trace's points.

use std::sync::Arc;

use crate::base::warning::WarningKind;
use crate::figure::{self, SmithId};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::text_template::Variable;
use crate::plot::subplots::smith;
use crate::plot::traces::scatter::resolve::{Scatter, on_plane};

#[derive(Debug)]
pub(crate) struct ScatterSmith {
    pub subplot: SmithId,
    /// Its `x` are real parts, and its `y` imaginary ones.
    pub scatter: Scatter,
}

pub(super) fn resolve(given: &figure::ScatterSmith, slot: Slot, context: &mut DataContext<'_>) -> Option<ScatterSmith> {
    if given.real.is_some() != given.imag.is_some() {
        let missing = if given.real.is_some() { "imag" } else { "real" };
        context.warn(WarningKind::Data, slot.key(missing), "the trace needs both `real` and `imag`, and is left out");
    }
    let (subplot, parts) = (given.subplot.unwrap_or_default(), [given.real.as_ref()?, given.imag.as_ref()?]);
    let count = Some(parts[0].len().min(parts[1].len())).filter(|count| *count > 0)?;
    let drawn = if slot.legend_only { 0 } else { count };
    let coordinates: [Arc<[f64]>; 2] = context.once(slot, |_| {
        parts.map(|part| {
            let mut numbers = part.to_numbers();
            numbers.resize(drawn, f64::NAN);
            numbers.into()
        })
    });
    let own = if let Some(figure::Trace::ScatterSmith(own)) = context.given.data.get(slot.index) { own } else { given };
    let mut style = on_plane::same_style!(given, false);
    let mut scatter = on_plane::resolve(&mut style, (&own.line, &own.marker), coordinates, count, slot, context);
    let axes = std::cell::LazyCell::new(|| smith::resolve::axes(subplot, context));
    scatter.label(&style, slot, context, &|name, _, point| {
        let index = ["real", "imag"].iter().position(|key| *key == name)?;
        Some(Variable::labelled(point[index], axes[index].describe(point[index])))
    });
    Some(ScatterSmith { subplot, scatter })
}
