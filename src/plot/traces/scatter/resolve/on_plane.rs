//! What the scatter traces of polar, ternary and Smith subplots share. Each looks like a `scatter` trace, with
//! coordinates of its own for `x` and `y`.

use std::sync::Arc;

use super::{Scatter, styled};
use crate::base::warning::WarningKind;
use crate::figure::{self, Fill, LineShape};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::point_label::resolve::Labeller;
use crate::plot::marks::selection::Selection;
use crate::plot::marks::text_template::{PointVariables, Variable};

/// The `scatter` trace that looks like a trace of another model. `$clips` is the default of its `cliponaxis`.
macro_rules! same_style {
    ($given:expr, $clips:expr) => {
        $crate::figure::Scatter {
            common: $given.common.clone(),
            labels: $given.labels.clone(),
            selection: $given.selection.clone(),
            line: $given.line.clone(),
            marker: $given.marker.clone(),
            mode: $given.mode,
            textposition: $given.textposition.clone(),
            connectgaps: $given.connectgaps,
            cliponaxis: $given.cliponaxis.or(Some($clips)),
            fill: $given.fill,
            fillcolor: $given.fillcolor,
            ..Default::default()
        }
    };
}

pub(crate) use same_style;

/// Like [`styled`], but without steps and areas that reach to an axis, which have no meaning here. Only a WebGL trace
/// has such areas.
pub(crate) fn resolve(
    style: &mut figure::Scatter,
    own: (&figure::Line, &figure::Marker),
    coordinates: [Arc<[f64]>; 2],
    count: usize,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Scatter {
    let (kind, is_webgl) = (context.traces[slot.index].json_type(), style.webgl == Some(true));
    if style.fill.take_if(|fill| !is_webgl && !matches!(fill, Fill::None | Fill::ToSelf | Fill::ToNext)).is_some() {
        context.warn(WarningKind::Invalid, slot.key("fill"), format!("`{kind}` fills only `toself` or `tonext`"));
    }
    if style.line.shape.take_if(|shape| !matches!(shape, LineShape::Linear | LineShape::Spline)).is_some() {
        let message = format!("the line of `{kind}` is `linear` or a `spline`");
        context.warn(WarningKind::Invalid, slot.key("line.shape"), message);
    }
    styled(style, own, coordinates, count, slot, context)
}

/// Looks up a coordinate of a row, which is at a given place, by its name in a template.
type Lookup<'a> = dyn Fn(&str, usize, [f64; 2]) -> Option<Variable> + 'a;

impl Scatter {
    /// Writes its labels, if its mode has them.
    pub(crate) fn label(
        &mut self,
        style: &figure::Scatter,
        slot: Slot,
        context: &DataContext<'_>,
        variable: &Lookup<'_>,
    ) {
        if self.text.is_none() {
            return;
        }
        let labeller = Labeller {
            variables: PointVariables { common: &style.common, labels: &style.labels, marker: &style.marker },
            positions: style.textposition.as_ref(),
            selection: Selection::new(&style.selection),
            trace: slot.index,
            context,
        };
        for (row, (&x, &y)) in self.x.iter().zip(self.y.iter()).enumerate() {
            if x.is_finite() && y.is_finite() {
                self.labels.extend(labeller.label(row, row, |name| variable(name, row, [x, y])));
            }
        }
    }

    /// The coordinates of the points that have both.
    pub(crate) fn placed_points(&self) -> impl Iterator<Item = (f64, f64)> {
        self.x.iter().copied().zip(self.y.iter().copied()).filter(|(x, y)| x.is_finite() && y.is_finite())
    }
}
