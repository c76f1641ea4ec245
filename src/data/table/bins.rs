//! A binned group field as a polars expression.

use polars::prelude::{Column, DataType, Expr, Field, Float64Chunked, IntoColumn, lit};

use super::engine::attempt;
use crate::base::error::Result;
use crate::data::query::Binning;

/// The number of each value's bin. `others` are the query's other keys.
pub(super) fn numbers(values: Expr, binning: Binning, others: &[Expr]) -> Result<Expr> {
    let places = mapped(values.clone(), move |value| binning.overflow(value).is_none().then(|| binning.place(value)));
    let width = match binning.width {
        Some(width) => lit(width),
        None => {
            let of_group = |end: Expr| if others.is_empty() { Ok(end) } else { attempt(|| end.over(others)) };
            let span = of_group(places.clone().max())? - of_group(places.clone().min())?;
            mapped(span, |span| Some(Binning::automatic_width(span)))
        }
    };
    let inside = mapped(places / width, |widths| Some(Binning::number(widths)));
    Ok(inside.fill_null(mapped(values, move |value| binning.overflow(value))))
}

/// What `change` makes of each finite number. polars's own logarithm would differ from one machine to the next.
fn mapped(numbers: Expr, change: impl Fn(f64) -> Option<f64> + Send + Sync + 'static) -> Expr {
    let each = move |numbers: Column| {
        let changed: Float64Chunked =
            numbers.f64()?.iter().map(|number| change(number.filter(|number| number.is_finite())?)).collect();
        Ok(changed.with_name(numbers.name().clone()).into_column())
    };
    numbers.cast(DataType::Float64).map(each, |_, field| Ok(Field::new(field.name().clone(), DataType::Float64)))
}
