//! The rows of a sunburst, a treemap or an icicle as branches. A malformed tree is the resolver's to report; here it
//! only must not loop.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::base::limits::{SECTORS, TREE_LEVELS};
use crate::figure::{BranchValues, Data, Datum, Hierarchy};

#[derive(Debug)]
pub(crate) struct Tree<'a> {
    labels: &'a Data,
    parents: Vec<Option<usize>>,
}

impl<'a> Tree<'a> {
    pub(crate) fn of(trace: Hierarchy<'a>) -> Option<Self> {
        let (labels, parents) = (trace.sectors.labels.as_ref()?, trace.parents?);
        let ids = trace.ids.unwrap_or(labels);
        let count = labels.len().min(parents.len()).min(ids.len()).min(SECTORS);
        let id = |data: &Data, row: usize| data.get(row).as_text().filter(|id| !id.is_empty()).map(Cow::into_owned);
        let rows: HashMap<String, usize> = (0..count).filter_map(|row| Some((id(ids, row)?, row))).collect();
        Some(Self { labels, parents: (0..count).map(|row| rows.get(&id(parents, row)?).copied()).collect() })
    }

    pub(crate) fn len(&self) -> usize {
        self.parents.len()
    }

    /// The row itself, and then each above it.
    fn lineage(&self, row: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(row), |&row| *self.parents.get(row)?).take(TREE_LEVELS)
    }

    /// The labels from the root to the row.
    pub(crate) fn path(&self, row: usize) -> Vec<Cow<'a, Datum>> {
        let mut path: Vec<_> = self.lineage(row).map(|row| self.labels.get(row)).collect();
        path.reverse();
        path
    }

    /// The first level that is divided.
    pub(crate) fn first_ring(&self) -> Vec<usize> {
        let below = |parent| (0..self.len()).filter(|&row| self.parents[row] == parent).collect::<Vec<_>>();
        let roots = below(None);
        let children = if let [root] = roots[..] { below(Some(root)) } else { Vec::new() };
        if children.is_empty() { roots } else { children }
    }

    /// Each row's value together with all that is below it.
    pub(crate) fn totals(&self, trace: Hierarchy<'_>) -> Vec<f64> {
        let mut own = match &trace.sectors.values {
            Some(values) if trace.branchvalues == Some(BranchValues::Total) => return values.to_numbers(),
            Some(values) => values.to_numbers(),
            None => {
                let (leaves, branches) = trace.count.map_or((true, false), |count| (count.leaves, count.branches));
                let mut counts = vec![f64::from(leaves); self.len()];
                self.parents.iter().flatten().for_each(|&parent| counts[parent] = f64::from(branches));
                counts
            }
        };
        own.truncate(self.len());
        let mut totals = vec![0.0; own.len()];
        for (row, value) in own.iter().enumerate().filter(|(_, value)| **value > 0.0) {
            self.lineage(row).filter(|&above| above < own.len()).for_each(|above| totals[above] += value);
        }
        totals
    }
}
