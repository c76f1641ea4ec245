//! Aggregations: a function and the field that it is applied to, or a formula, and the name of the result.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Expression, FieldType, Fields, Role, formula};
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
    /// The number of rows that have a value. A formula writes it as `count(field)`.
    CountValues,
    /// What a [formula](Aggregation::formula) has in place of a function. A plan holds only its parts, and so never this.
    Formula,
}

impl Function {
    /// Every function that a spec can name.
    pub const ALL: &[Self] = {
        use Function::*;
        &[
            Count,
            CountDistinct,
            Sum,
            Min,
            Max,
            Average,
            Stddev,
            Median,
            Q1,
            Q3,
            P01,
            P05,
            P10,
            P90,
            P95,
            P99,
            CountValues,
        ]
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
            Self::CountValues => "count_values",
            Self::Formula => "formula",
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
        matches!(self, Self::Count | Self::CountValues | Self::Sum)
    }

    pub(crate) fn counts(self) -> bool {
        matches!(self, Self::Count | Self::CountDistinct | Self::CountValues)
    }

    /// Whether its result grows with the rows of a group, and is rightly 0 for none.
    pub(crate) fn is_total(self) -> bool {
        self.counts() || self == Self::Sum
    }

    /// Whether putting groups together takes the count of each one's values.
    pub(crate) fn is_weighted(self) -> bool {
        matches!(self, Self::Average | Self::Stddev) || self.quantile().is_some()
    }

    fn of_formula() -> Self {
        Self::Formula
    }

    /// Integers for the counts, floats for the rest.
    pub fn result_type(self) -> FieldType {
        if self.counts() { FieldType::Integer } else { FieldType::Float }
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
        let function = Self::deserialize(serde_json::Value::from(name.to_lowercase())).ok();
        function.filter(|function| Self::ALL.contains(function)).ok_or_else(|| {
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
    #[serde(default = "Function::of_formula")]
    function: Function,
    /// The field to aggregate. `count` takes none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    field: Option<String>,
    /// The formula as it was written, in place of a function and a field.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    formula: Option<String>,
    /// A validated formula, or what a part of one aggregates in place of a field.
    #[serde(skip)]
    tree: Option<Expression>,
}

/// PostgreSQL's names are no longer.
const LONGEST_PART_NAME: usize = 63;

impl Aggregation {
    /// `function` of `field`.
    pub fn new(function: Function, field: impl Into<String>) -> Self {
        Self { function, field: Some(field.into()), ..Self::count() }
    }

    /// Arithmetic on fields and on their aggregates, such as `sum(price * quantity) / count()`.
    ///
    /// A query asks for each aggregate, and its [checked](super::Results::checked) results have the formula's value too.
    ///
    /// ```
    /// use stillplot::query::{Aggregation, Field, FieldType, Fields, Query, QueryPlan, Results, Rows};
    ///
    /// let fields = Fields::new(["revenue", "cost"].map(|name| Field::new(name, FieldType::Float)));
    /// let margin = Aggregation::formula("(sum(revenue) - sum(cost)) / sum(revenue)")?.with_name("margin");
    /// let plan = QueryPlan::new(Query::new(&fields, [""; 0], [margin])?);
    /// let results = Results::new(Rows::from_csv("sum_revenue,sum_cost\n200,150\n")?).checked(&plan)?;
    /// assert_eq!(results.rows("main")?.numbers("margin")?, [Some(0.25)]);
    /// # Ok::<(), stillplot::Error>(())
    /// ```
    pub fn formula(text: impl Into<String>) -> Result<Self> {
        let text = text.into();
        formula::parse(&text, None)?;
        Ok(Self { function: Function::Formula, formula: Some(text), ..Self::count() })
    }

    /// One aggregate of a formula. Over a lone field it is as any other aggregation, and is named so.
    pub(super) fn part(function: Function, operand: Option<Expression>) -> Self {
        let part = match operand {
            None => Self::count(),
            Some(Expression::Field(name)) => Self::new(function, name),
            Some(tree) => Self { function, tree: Some(tree), ..Self::count() },
        };
        let mut name = part.tree.as_ref().map_or_else(|| part.name(), |tree| format!("{function}({tree})"));
        if name.len() > LONGEST_PART_NAME {
            // FNV-1a, which is the same on every machine and in every release.
            let hash =
                name.bytes().fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
            let ending = format!("~{hash:08x}");
            let fits = |end: &usize| name.is_char_boundary(*end);
            name.truncate((0..=LONGEST_PART_NAME - ending.len()).rfind(fits).unwrap_or_default());
            name += &ending;
        }
        part.with_name(name)
    }

    /// The number of rows.
    pub fn count() -> Self {
        Self { name: None, function: Function::Count, field: None, formula: None, tree: None }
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

    /// The name of the result's column: the one given, or else `FUNCTION_FIELD`, `count`, or a formula's text.
    pub fn name(&self) -> String {
        match (&self.name, self.field()) {
            (Some(name), _) => name.clone(),
            (None, Some(field)) => format!("{}_{field}", self.function),
            (None, None) => self.formula.clone().unwrap_or_else(|| self.function.to_string()),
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

    /// What a formula's part aggregates in place of a field, such as `price * quantity`.
    pub fn expression(&self) -> Option<String> {
        self.tree.as_ref().filter(|_| self.function != Function::Formula).map(Expression::to_string)
    }

    /// A validated formula, or the arithmetic within a part of one.
    pub(crate) fn tree(&self) -> Option<&Expression> {
        self.tree.as_ref()
    }

    /// What a function aggregates.
    pub(crate) fn operand(&self) -> Option<Expression> {
        self.tree.clone().or_else(|| Some(Expression::Field(self.field()?.to_owned())))
    }

    /// The names of the fields that it reads, once it is validated.
    pub(crate) fn fields(&self) -> Vec<&str> {
        self.tree.as_ref().map_or_else(|| self.field().into_iter().collect(), Expression::fields)
    }

    /// The name that a user gave a formula.
    pub(crate) fn formula_name(&self) -> Option<&str> {
        self.name.as_deref().filter(|name| self.formula.as_ref().is_some_and(|text| text != name))
    }

    /// Checks the fields and spells them as the table does. The result's name stays as it was.
    pub(crate) fn validate(&self, fields: &Fields) -> Result<Self> {
        let (name, tree) = (Some(self.name()), self.tree.clone());
        match (&self.formula, self.function) {
            (Some(text), Function::Formula) if self.field.is_none() => {
                return Ok(Self { name, tree: Some(formula::parse(text, Some(fields))?), ..self.clone() });
            }
            (Some(_), _) | (None, Function::Formula) => {
                return Err(Error::invalid("an aggregation has either a `function` and its `field`, or a `formula`"));
            }
            (None, _) if tree.is_some() => {
                self.fields().into_iter().try_for_each(|name| fields.require(name, Role::Measure).map(drop))?;
                return Ok(self.clone());
            }
            (None, _) => {}
        }
        let field = match (self.function, self.field()) {
            (Function::Count, _) => Ok(None),
            (Function::CountDistinct | Function::CountValues, Some(name)) => fields.get(name).map(Some),
            (_, Some(name)) => fields.require(name, Role::Measure).map(Some),
            (function, None) => {
                let help = suggest("", "Numeric fields", fields.candidates(Role::Measure).map(|field| field.name()));
                Err(Error::invalid(format!("`{function}` needs a field")).with_help(help))
            }
        };
        let holds_another = self.field().is_some_and(|name| name.contains(':') && name.contains(['+', '-', '*', '/']));
        let field = field
            .map_err(|error| if holds_another { error.with_help("write a formula as sum(a) / sum(b)") } else { error });
        let field = field.map_err(|error| error.with_key("field"))?.map(|field| field.name().to_owned());
        Ok(Self { name, field, ..self.clone() })
    }
}

/// Reads `FUNCTION:FIELD`, `count`, or a formula.
impl FromStr for Aggregation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // A field's name may hold brackets, and a name within a formula may hold a colon.
        if let Some((function, field)) = text.split_once(':').filter(|(function, _)| !function.contains('(')) {
            return Ok(Self::new(function.trim().parse()?, field));
        }
        if formula::looks_like_formula(text) || text.contains(['*', '/', '+', ':']) || text.starts_with('(') {
            return Self::formula(text);
        }
        let function = text.parse().map_err(|_| {
            Error::invalid(format!("`{text}` names no function")).with_help(format!(
                "write FUNCTION:FIELD, such as `sum:{text}`, or `count`, or a formula such as `sum(a) / sum(b)`"
            ))
        })?;
        Ok(Self { function, ..Self::count() })
    }
}
