//! The text on the points of a scatter trace.

use super::Member;
use crate::figure::{Datum, Dimension};
use crate::plot::axis::resolve::AxisKind;
use crate::plot::data_context::DataContext;
use crate::plot::marks::point_label::resolve::{Labeller, PointLabel};
use crate::plot::marks::selection::Selection;
use crate::plot::marks::text_template::{PointVariables, Variable};

pub(super) fn write(
    Member { slot, scatter, given, .. }: &Member<'_>,
    selection: Selection,
    context: &DataContext<'_>,
) -> Vec<PointLabel> {
    if scatter.text.is_none() {
        return Vec::new();
    }
    let labeller = Labeller {
        variables: PointVariables { common: &given.common, labels: &given.labels, marker: &given.marker },
        positions: given.textposition.as_ref(),
        selection,
        trace: slot.index,
        context,
    };
    let value = |dimension, coordinate: f64, row| {
        let axis = &context.axes[scatter.axes.along(dimension)];
        // A stacked point reads as its place on the axis, but a format applies to its own value.
        let own =
            given.at.data(dimension).filter(|_| axis.kind != AxisKind::Date).map(|data| data.get(row).into_owned());
        let value = own.filter(|own| *own != Datum::Null).unwrap_or(coordinate.into());
        Variable::labelled(value, axis.describe(coordinate))
    };
    let label = |point: usize| {
        let (row, x, y) = (scatter.row(point), scatter.x[point], scatter.y[point]);
        if !(x.is_finite() && y.is_finite() && scatter.is_marked(point)) {
            return None;
        }
        labeller.label(point, row, |name| match name {
            "x" => Some(value(Dimension::X, x, row)),
            "y" => Some(value(Dimension::Y, y, row)),
            _ => None,
        })
    };
    (0..scatter.x.len()).filter_map(label).collect()
}
