//! The limits that most charts share, as a query carries them to the table.

use crate::base::limits::{CHART_CATEGORIES, CHART_CELLS, CHART_SERIES, DISTRIBUTIONS, STRIP_DOTS};
use crate::data::query::{Cap, Field};

pub(super) fn categories<'a>(fields: impl IntoIterator<Item = &'a Field>) -> Cap {
    Cap::new(fields, CHART_CATEGORIES, "categories")
}

pub(super) fn series<'a>(field: impl IntoIterator<Item = &'a Field>) -> Cap {
    Cap::new(field, CHART_SERIES, "series")
}

pub(super) fn cells<'a>(
    rows: impl IntoIterator<Item = &'a Field>,
    columns: impl IntoIterator<Item = &'a Field>,
) -> Cap {
    Cap::new(rows, CHART_CELLS, "cells").times(columns)
}

/// For a value of each series in each category.
pub(super) fn grid(fields: &[Field], split: Option<&Field>) -> [Cap; 3] {
    [categories(fields), series(split), cells(split, fields)]
}

/// `dots` is the field whose every value gets a dot.
pub(super) fn distributions(fields: &[Field], split: Option<&Field>, dots: Option<&Field>) -> [Cap; 2] {
    [Cap::new(fields, DISTRIBUTIONS, "distributions").times(split), Cap::new(dots, STRIP_DOTS, "dots").per_panel()]
}
