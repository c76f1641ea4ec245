//! What a chart shows, where its traces don't tell: the outline of a violin is not its data.

use super::Datum;

/// A chart's own words and numbers, for its alt text and its CSV. All text is plain.
#[derive(Debug, Clone, Default)]
pub struct Digest {
    /// The kind of chart, in the readers' language.
    pub(crate) kind: String,
    /// The names in its legend.
    pub(crate) series: Vec<String>,
    /// Sentences on what it shows, without their full stops.
    pub(crate) findings: Vec<String>,
    pub(crate) columns: Vec<String>,
    pub(crate) rows: Vec<Vec<Datum>>,
}
