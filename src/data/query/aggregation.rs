//! Aggregations: a function, the field that it is applied to, and the name of the result.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{FieldType, Fields, Role};
use crate::base::error::{Error, Result, suggest};

/// How a group of rows becomes one number. Rows with no value in the field are left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Function {
    /// The number of rows. It takes no field.
    Count,
    /// The number of different values.
    CountDistinct,
    /// The sum. A group with no values has none.
    Sum,
    /// The smallest value.
    Min,
    /// The largest value.
    Max,
    /// The arithmetic mean.
    #[serde(alias = "mean", alias = "avg")]
    Average,
    /// The sample standard deviation.
    Stddev,
    /// The median.
    Median,
    /// The first quartile.
    Q1,
    /// The third quartile.
    Q3,
    /// The 1st percentile.
    P01,
    /// The 5th percentile.
    P05,
    /// The 10th percentile.
    P10,
    /// The 90th percentile.
    P90,
    /// The 95th percentile.
    P95,
    /// The 99th percentile.
    P99,
}

impl Function {
    /// Every function.
    pub const ALL: &[Self] = {
        use Function::*;
        &[Count, CountDistinct, Sum, Min, Max, Average, Stddev, Median, Q1, Q3, P01, P05, P10, P90, P95, P99]
    };

    /// Its name in a spec.
    pub fn name(self) -> &'static str {
        match self {
            Self::Count => "count",
            Self::CountDistinct => "count_distinct",
            Self::Sum => "sum",
            Self::Min => "min",
            Self::Max => "max",
            Self::Average => "average",
            Self::Stddev => "stddev",
            Self::Median => "median",
            Self::Q1 => "q1",
            Self::Q3 => "q3",
            Self::P01 => "p01",
            Self::P05 => "p05",
            Self::P10 => "p10",
            Self::P90 => "p90",
            Self::P95 => "p95",
            Self::P99 => "p99",
        }
    }

    /// The share of values below the result, for the median, quartiles and percentiles. They interpolate linearly.
    pub fn quantile(self) -> Option<f64> {
        match self {
            Self::Median => Some(0.5),
            Self::Q1 => Some(0.25),
            Self::Q3 => Some(0.75),
            Self::P01 => Some(0.01),
            Self::P05 => Some(0.05),
            Self::P10 => Some(0.1),
            Self::P90 => Some(0.9),
            Self::P95 => Some(0.95),
            Self::P99 => Some(0.99),
            _ => None,
        }
    }

    /// Whether the results of two groups add up to the result of both together.
    pub(crate) fn adds_up(self) -> bool {
        matches!(self, Self::Count | Self::Sum)
    }

    /// Integers for the counts, floats for the rest.
    pub fn result_type(self) -> FieldType {
        if matches!(self, Self::Count | Self::CountDistinct) { FieldType::Integer } else { FieldType::Float }
    }
}

impl fmt::Display for Function {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Function {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::deserialize(serde_json::Value::from(name.to_lowercase())).map_err(|_| {
            let help = suggest(name, "Functions", Self::ALL.iter().map(|function| function.name()));
            Error::invalid(format!("`{name}` is not an aggregation function")).with_help(help)
        })
    }
}

/// One number for each group of rows.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Aggregation {
    /// The name of the result's column; `FUNCTION_FIELD` by default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    /// How a group of rows becomes one number.
    function: Function,
    /// The field to aggregate. `count` takes none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    field: Option<String>,
}

impl Aggregation {
    /// `function` of `field`.
    pub fn new(function: Function, field: impl Into<String>) -> Self {
        Self { name: None, function, field: Some(field.into()) }
    }

    /// The number of rows.
    pub fn count() -> Self {
        Self { name: None, function: Function::Count, field: None }
    }

    /// The number of different values of `field`.
    pub fn count_distinct(field: impl Into<String>) -> Self {
        Self::new(Function::CountDistinct, field)
    }

    /// The sum of `field`.
    pub fn sum(field: impl Into<String>) -> Self {
        Self::new(Function::Sum, field)
    }

    /// The mean of `field`.
    pub fn average(field: impl Into<String>) -> Self {
        Self::new(Function::Average, field)
    }

    /// The median of `field`.
    pub fn median(field: impl Into<String>) -> Self {
        Self::new(Function::Median, field)
    }

    /// The smallest value of `field`.
    pub fn min(field: impl Into<String>) -> Self {
        Self::new(Function::Min, field)
    }

    /// The largest value of `field`.
    pub fn max(field: impl Into<String>) -> Self {
        Self::new(Function::Max, field)
    }

    /// Names the result's column.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The name of the result's column: the one given, or else `FUNCTION_FIELD`, or `count`.
    pub fn name(&self) -> String {
        match (&self.name, self.field()) {
            (Some(name), _) => name.clone(),
            (None, Some(field)) => format!("{}_{field}", self.function),
            (None, None) => self.function.to_string(),
        }
    }

    /// The function.
    pub fn function(&self) -> Function {
        self.function
    }

    /// The field. `count` has none, even if one was given.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref().filter(|_| self.function != Function::Count)
    }

    /// Checks the field and spells it as the table does. The result's name stays as it was.
    pub(crate) fn validate(&self, fields: &Fields) -> Result<Self> {
        let field = match (self.function, self.field()) {
            (Function::Count, _) => Ok(None),
            (Function::CountDistinct, Some(name)) => fields.get(name).map(Some),
            (_, Some(name)) => fields.require(name, Role::Measure).map(Some),
            (function, None) => {
                let help = suggest("", "Numeric fields", fields.candidates(Role::Measure).map(|field| field.name()));
                Err(Error::invalid(format!("`{function}` needs a field")).with_help(help))
            }
        };
        let field = field.map_err(|error| error.with_key("field"))?.map(|field| field.name().to_owned());
        Ok(Self { name: Some(self.name()), function: self.function, field })
    }
}

/// Reads `FUNCTION:FIELD`, or `count`.
impl FromStr for Aggregation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some((function, field)) = text.split_once(':') {
            return Ok(Self::new(function.trim().parse()?, field));
        }
        let function = text.parse().map_err(|_| {
            Error::invalid(format!("`{text}` names no function"))
                .with_help(format!("write FUNCTION:FIELD, such as `sum:{text}`, or `count`"))
        })?;
        Ok(Self { name: None, function, field: None })
    }
}
