//! What a report file asks of a spec. Its own keys are held in one, and so are those of each chart within it.

use chrono::NaiveDate;
use serde_json::{Map, Value};

use super::Spec;
use crate::base::error::{Error, Result};
use crate::data::query::{Fields, Filter};

impl Spec {
    /// The spec that is written in place under `key`. Its paths start where this one's do.
    pub(crate) fn nested(&self, key: &str, keys: Map<String, Value>) -> Result<Self> {
        Ok(self.adopted(Self::from_json(keys.into())?.with_file_access(self.access(key))))
    }

    /// `other`, with the strategies that this one may name.
    pub(crate) fn adopted(&self, other: Self) -> Self {
        other.with_strategies(self.strategies.clone())
    }

    /// The file that it is written in, as that was named.
    pub(crate) fn source_file(&self) -> Option<&std::path::Path> {
        self.source.as_ref()?.file()
    }

    pub(crate) fn check_set_values(&self) -> Result<()> {
        self.fault.clone().map_or(Ok(()), Err)
    }

    pub(crate) fn as_of(&self) -> Result<Option<NaiveDate>> {
        self.at("as_of", |given| match given {
            None => Ok(None),
            Some(Value::String(text)) => crate::strategy::as_of::parse(text),
            Some(_) => Err(Error::invalid("`as_of` takes a date").with_help("write it as \"2025-03-31\"")),
        })
    }

    /// Its filter, with `last` counted from its `as_of`.
    pub(crate) fn filter(&self, fields: &Fields) -> Result<Filter> {
        let (filter, as_of) = (self.parsed::<Filter>("filter")?, self.as_of()?);
        self.at("filter", |_| filter.counted_from(as_of, fields))
    }
}
