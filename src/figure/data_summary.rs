//! What a chart shows, where its traces don't tell: the outline of a violin is not its data.

use super::Datum;

/// A chart's own words and numbers, for its alt text and its CSV. All text is plain, and in the readers' language.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct DataSummary {
    /// The kind of chart: "Violin plot".
    pub kind: String,
    /// The names in its legend.
    pub series: Vec<String>,
    /// Sentences on what it shows, without their full stops.
    pub findings: Vec<String>,
    /// The header of the CSV.
    pub columns: Vec<String>,
    /// The rows of the CSV, each with a cell for every column.
    pub rows: Vec<Vec<Datum>>,
}
