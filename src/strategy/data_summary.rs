//! Names the rows of results in a chart's own alt text and CSV.

use super::{Categories, Plot, naming};
use crate::base::error::Result;
use crate::data::query::Field;
use crate::figure::{DataSummary, Datum};

/// The label of each main row in each of some fields.
pub(super) struct RowNames<'a> {
    fields: &'a [Field],
    labels: Vec<Categories>,
    plot: &'a Plot<'a>,
}

impl<'a> RowNames<'a> {
    pub(super) fn new(fields: &'a [Field], plot: &'a Plot<'a>) -> Result<Self> {
        let labels = fields.iter().map(|field| Categories::of_field(plot.rows()?, field, plot.locale));
        Ok(Self { fields, labels: labels.collect::<Result<_>>()?, plot })
    }

    /// A digest with no rows yet, whose columns are the fields and then `more`.
    pub(super) fn data_summary(&self, kind: &str, legend: Option<&Field>, more: &[&str]) -> Result<DataSummary> {
        let columns = self.fields.iter().map(|field| self.plot.label(None, [field]));
        Ok(DataSummary {
            kind: self.plot.locale.translate(kind).to_owned(),
            series: self.plot.series(legend)?.entries.into_iter().map(|entry| entry.label).collect(),
            columns: columns.chain(more.iter().map(|&title| title.to_owned())).collect(),
            ..DataSummary::default()
        })
    }

    /// A row of the CSV: the labels of a main row, and then `more`.
    pub(super) fn cells(&self, row: usize, more: impl IntoIterator<Item = Datum>) -> Vec<Datum> {
        self.of(row).map(Datum::from).chain(more).collect()
    }

    /// "26.1 (Seattle, August)"
    pub(super) fn located(&self, value: String, row: usize) -> String {
        naming::located(value, self.of(row).map(str::to_owned), self.plot.locale)
    }

    fn of(&self, row: usize) -> impl Iterator<Item = &str> {
        self.labels.iter().map(move |field| field.entries[field.of_row[row]].label())
    }
}
