//! The most that a chart can show of a query's groups, so that a table can refuse before it makes them all.

use super::Field;

/// A limit on a count of categories, or on a product of such counts. The chart applies it to the results as well.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Cap {
    /// The fields whose combinations of values make each count.
    pub factors: Vec<Vec<Field>>,
    pub most: usize,
    /// What is counted, in the plural.
    pub noun: &'static str,
    /// Whether each panel of several may have so many.
    pub is_per_panel: bool,
}

impl Cap {
    pub(crate) fn new<'a>(fields: impl IntoIterator<Item = &'a Field>, most: usize, noun: &'static str) -> Self {
        Self { factors: Vec::new(), most, noun, is_per_panel: false }.times(fields)
    }

    pub(crate) fn times<'a>(mut self, fields: impl IntoIterator<Item = &'a Field>) -> Self {
        let fields: Vec<Field> = fields.into_iter().cloned().collect();
        if !fields.is_empty() {
            self.factors.push(fields);
        }
        self
    }

    pub(crate) fn per_panel(self) -> Self {
        Self { is_per_panel: true, ..self }
    }
}
