//! The typed way to write a chart's keys. It validates by the same path as a spec.

use std::marker::PhantomData;

use serde::Serialize;
use serde_json::{Map, Value};

use super::chart::Texts;
use super::macros::Shares;
use super::{Chart, ColorRule, Declaration, Strategy};
use crate::base::document::value_of;
use crate::base::error::{Error, Result};
use crate::data::query::Fields;

/// Collects the variables and options of a chart of strategy `S`. Nothing is checked until [`Builder::validate`].
#[derive(Debug, Clone)]
pub struct Builder<S> {
    keys: Map<String, Value>,
    rules: Vec<ColorRule>,
    /// Why a value could not be set.
    fault: Option<Error>,
    strategy: PhantomData<S>,
}

impl<S: Strategy> Shares<Texts> for S {}

impl<S> Default for Builder<S> {
    fn default() -> Self {
        Self { keys: Map::new(), rules: Vec::new(), fault: None, strategy: PhantomData }
    }
}

impl<S> Builder<S> {
    /// A builder with nothing set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets a parameter by its key, to a value as a spec would hold it.
    #[must_use]
    pub fn set(mut self, key: &str, value: impl Serialize) -> Self {
        match value_of(value) {
            Ok(value) => _ = self.keys.insert(key.to_owned(), value),
            Err(error) => self.fault = Some(error.with_key(key)),
        }
        self
    }

    /// Adds a colour rule. A later rule paints over an earlier one.
    #[must_use]
    pub fn color_rule(mut self, rule: ColorRule) -> Self {
        self.rules.push(rule);
        self
    }
}

impl<S: Strategy> Builder<S> {
    /// Checks everything against the table's fields, and plans the queries.
    pub fn validate(self, fields: &Fields) -> Result<Chart> {
        self.fault.map_or(Ok(()), Err)?;
        Declaration::of::<S>().chart(&self.keys, &[], self.rules, fields)
    }
}
