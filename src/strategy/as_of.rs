//! The day that a chart is made for. The user gives it, since no clock is read.

use chrono::NaiveDate;

use super::macros::{Shares, options};
use super::{Arguments, Parameter, ParameterKind, Strategy};
use crate::base::error::{Error, Result, quoted};
use crate::data::query::Value;

pub(super) const KEY: &str = "as_of";

options! {
    /// The date that every chart takes.
    pub struct AsOfOption {
        /// The day that the chart is made for, such as 2025-03-31. A filter's `last` counts from it; by itself it leaves out no row.
        as_of: Option<String> = ParameterKind::Text,
    }
}

impl<S: Strategy> Shares<AsOfOption> for S {}

/// A chart's `as_of`. A strategy that needs it for its plan lists this among its `shared` options.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct AsOf {
    pub date: Option<NaiveDate>,
}

impl AsOf {
    /// None of its own, since every chart has the key.
    pub(super) fn parameters() -> Vec<Parameter> {
        Vec::new()
    }

    pub(super) fn read(arguments: &Arguments<'_>) -> Result<Self> {
        let text = AsOfOption::read(arguments)?.as_of.unwrap_or_default();
        Ok(Self { date: parse(&text).map_err(|error| error.with_key(KEY))? })
    }
}

/// A blank text is no date.
pub(crate) fn parse(text: &str) -> Result<Option<NaiveDate>> {
    match Value::from(text.trim()).as_moment().filter(|(day, _)| (0..=9999).contains(&chrono::Datelike::year(day))) {
        Some((day, _)) => Ok(Some(day)),
        None if text.is_empty() => Ok(None),
        None => Err(Error::invalid(format!("{} is not a date", quoted(text)))
            .with_help("write it as 2025-03-31. No clock is read, so give today's date yourself")),
    }
}
