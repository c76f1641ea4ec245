//! The results of a whole plan, whoever ran it.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::{Field, QueryPlan, Rows, Value, siblings};
use crate::base::error::{Error, Result, suggest};
use crate::base::input_files::{InputFiles, ReadFrom};
use crate::base::warning::Warning;

/// The rows of each query of a plan, and the warnings from reading and running.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Results {
    queries: IndexMap<String, Rows>,
    warnings: Vec<Warning>,
    read_from: ReadFrom,
    shares: Shares,
}

/// What the warnings are to each value of the field that the results will be split by.
#[derive(Debug, Clone, Default, PartialEq)]
struct Shares {
    field: String,
    /// The warnings that `own` says again for the values that they are about.
    divided: Vec<Warning>,
    own: BTreeMap<Value, Vec<Warning>>,
}

impl Results {
    /// The results of the query `main`.
    pub fn new(main: Rows) -> Self {
        Self::default().with(QueryPlan::MAIN, main)
    }

    /// Adds the results of a query.
    #[must_use]
    pub fn with(mut self, query: impl Into<String>, rows: Rows) -> Self {
        self.queries.insert(query.into(), rows);
        self
    }

    /// Adds warnings, which the chart passes on.
    #[must_use]
    pub fn with_warnings(mut self, warnings: impl IntoIterator<Item = Warning>) -> Self {
        for warning in warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        self
    }

    /// Notes that `whole` are, to the values of `field`, the warnings `own`.
    #[cfg(feature = "data")]
    pub(crate) fn divide(
        &mut self,
        field: &Field,
        whole: &[Warning],
        own: impl IntoIterator<Item = (Value, Vec<Warning>)>,
    ) {
        field.name().clone_into(&mut self.shares.field);
        self.shares.divided.extend_from_slice(whole);
        for (value, warnings) in own {
            self.shares.own.entry(value).or_default().extend(warnings);
        }
    }

    /// The warnings that are about no value in particular.
    #[cfg(feature = "data")]
    pub(crate) fn undivided_warnings(&self) -> impl Iterator<Item = &Warning> {
        self.warnings.iter().filter(|warning| !self.shares.divided.contains(warning))
    }

    pub(crate) fn with_input_files(mut self, files: &InputFiles) -> Self {
        self.read_from.0.add(files);
        self
    }

    pub(crate) fn input_files(&self) -> &InputFiles {
        &self.read_from.0
    }

    /// The rows of this query.
    pub fn rows(&self, query: &str) -> Result<&Rows> {
        self.queries.get(query).ok_or_else(|| {
            let help = suggest(query, "Results were given for", self.queries.keys().map(String::as_str));
            Error::data(format!("there are no results for the query `{query}`")).with_help(help)
        })
    }

    /// Each query's name and rows.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Rows)> {
        self.queries.iter().map(|(name, rows)| (name.as_str(), rows))
    }

    /// What was left out or looked wrong while the table was read and the plan ran.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Checks the results against the plan's schema, and gives them one form, whatever engine made them.
    ///
    /// Each query then has just the plan's columns, in the plan's types, and one row for each group, sorted by the
    /// group fields. Computed numbers are rounded to 12 significant digits. Each formula gets a column, from its parts.
    pub fn checked(&self, plan: &QueryPlan) -> Result<Self> {
        let mut queries = IndexMap::new();
        for (name, query) in plan.iter() {
            let rows = self.rows(name)?.conformed(query).map_err(|error| error.below(name))?;
            queries.insert(name.to_owned(), rows);
        }
        Ok(Self {
            queries,
            warnings: self.warnings.clone(),
            read_from: self.read_from.clone(),
            shares: self.shares.clone(),
        })
    }

    /// With a warning of each total that the chart would draw as a category. For checked results that were handed in.
    /// For the npm package, and no part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn with_suspected_totals(self, plan: &QueryPlan) -> Self {
        let totals = siblings::warnings(plan, &self);
        self.with_warnings(totals)
    }

    /// Splits the results of [`plan.for_each(field)`](QueryPlan::for_each) into results of `plan` for each value
    /// of the field, in the order of the values. Where a table ran the plan, each gets the warnings about its own rows,
    /// and none that names another value.
    pub fn split(&self, plan: &QueryPlan, field: &Field) -> Result<Vec<(Value, Self)>> {
        let whole = self.checked(&plan.for_each(field)?)?;
        let mut parts: BTreeMap<&Value, Self> = BTreeMap::new();
        for (name, query) in plan.iter() {
            let rows = whole.rows(name)?;
            let mut indices: BTreeMap<&Value, Vec<usize>> = BTreeMap::new();
            for (index, value) in rows.column(field.name())?.iter().enumerate() {
                indices.entry(value).or_default().push(index);
            }
            for (value, indices) in indices {
                let part = rows.take(&indices);
                let part = if query.groups_by(field.name()) { part } else { part.without(field.name()) };
                parts.entry(value).or_default().queries.insert(name.to_owned(), part);
            }
        }
        // A query that looks at a part of the time may have no rows of a value.
        for part in parts.values_mut() {
            plan.iter().for_each(|(name, _)| _ = part.queries.entry(name.to_owned()).or_default());
        }
        let finish = |(value, part): (&Value, Self)| {
            let own = self.shares.own.get(value).filter(|_| self.shares.field == field.name());
            (value.clone(), part.with_input_files(self.input_files()).with_warnings(own.into_iter().flatten().cloned()))
        };
        Ok(parts.into_iter().map(finish).collect())
    }
}
