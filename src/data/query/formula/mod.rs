//! Formulas: arithmetic on a row's fields within an aggregate, and on a group's aggregates around them.
//!
//! An engine computes only the aggregates, which are the formula's parts. The rest is done on its results, so that
//! every engine gives the same number, and groups can still be put together afterwards.

mod parse;
#[cfg(test)]
mod tests;

use std::fmt;

pub(crate) use self::parse::looks_like_formula;
pub(super) use self::parse::parse;
use super::{Aggregation, CANCELLED, Function};

/// A formula, or a piece of one.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Expression {
    Number(Constant),
    /// Only within an aggregate.
    Field(String),
    /// Never within another.
    Aggregate(Box<Aggregate>),
    Negative(Box<Self>),
    Abs(Box<Self>),
    /// The first, or the second where that has no value.
    Coalesce(Box<Self>, Box<Self>),
    Binary(Box<Self>, Operator, Box<Self>),
}

/// A finite number, as its bits, so that formulas can be compared and hashed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Constant(u64);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// One call such as `sum(price * quantity)`, as what an engine computes for it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Aggregate {
    pub value: Aggregation,
    /// The count of values behind a mean, a percentile or a deviation.
    pub weight: Option<Aggregation>,
    /// One for each division within it, which is 0 if a row divides by zero.
    pub divisors: Vec<Aggregation>,
}

/// Why a formula has no value for a group.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Undefined {
    /// One of its aggregates has none.
    NoValue,
    TooLarge,
    DivisionByZero,
}

impl Constant {
    fn new(number: f64) -> Self {
        Self(number.to_bits())
    }

    pub(crate) fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl Operator {
    pub(crate) fn sign(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
        }
    }

    fn precedence(self) -> u8 {
        if matches!(self, Self::Add | Self::Subtract) { 1 } else { 2 }
    }

    fn apply(self, left: f64, right: f64) -> Result<f64, Undefined> {
        let result = match self {
            Self::Add => net(left, right),
            Self::Subtract => net(left, -right),
            Self::Multiply => left * right,
            Self::Divide if right == 0.0 => return Err(Undefined::DivisionByZero),
            Self::Divide => left / right,
        };
        if result.is_finite() { Ok(result) } else { Err(Undefined::TooLarge) }
    }
}

/// A sum without the rounding error that is left where its terms nearly cancel: 1000000.1 - 1000000 is 0.1.
pub(crate) fn net(left: f64, right: f64) -> f64 {
    /// The digits of the larger term that are sure to be right.
    const DIGITS: f64 = 14.0;
    let (sum, size) = (left + right, left.abs().max(right.abs()));
    if !sum.is_normal() || sum.fract() == 0.0 || sum.abs() > size / 2.0 {
        return sum;
    }
    if sum.abs() < size * CANCELLED {
        return 0.0;
    }
    let decimals = DIGITS - libm::log10(size).ceil();
    format!("{sum:.*}", decimals.max(0.0) as usize).parse().unwrap_or(sum)
}

impl Aggregate {
    fn new(function: Function, operand: Option<Expression>) -> Self {
        let mut divisors = Vec::new();
        if let Some(operand) = &operand {
            operand.find_divisors(&mut divisors);
        }
        Self {
            weight: function.is_weighted().then(|| Aggregation::part(Function::CountValues, operand.clone())),
            divisors: divisors.into_iter().map(|size| Aggregation::part(Function::Min, Some(size))).collect(),
            value: Aggregation::part(function, operand),
        }
    }
}

impl Expression {
    fn binary(left: Self, operator: Operator, right: Self) -> Self {
        Self::Binary(Box::new(left), operator, Box::new(right))
    }

    fn children(&self) -> impl Iterator<Item = &Self> {
        let children = match self {
            Self::Number(_) | Self::Field(_) | Self::Aggregate(_) => [None, None],
            Self::Negative(inner) | Self::Abs(inner) => [Some(inner), None],
            Self::Coalesce(left, right) | Self::Binary(left, _, right) => [Some(left), Some(right)],
        };
        children.into_iter().flatten().map(|child| &**child)
    }

    /// Its aggregates, from left to right.
    pub(crate) fn aggregates(&self) -> Vec<&Aggregate> {
        match self {
            Self::Aggregate(aggregate) => vec![&**aggregate],
            _ => self.children().flat_map(Self::aggregates).collect(),
        }
    }

    /// All that an engine computes for it. A part may come twice.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Aggregation> {
        let aggregates = self.aggregates().into_iter();
        aggregates.flat_map(|each| std::iter::once(&each.value).chain(&each.weight).chain(&each.divisors))
    }

    /// The names of the fields that it reads. A name may come twice.
    pub(crate) fn fields(&self) -> Vec<&str> {
        match self {
            Self::Field(name) => vec![name.as_str()],
            Self::Aggregate(aggregate) => aggregate.value.fields(),
            _ => self.children().flat_map(Self::fields).collect(),
        }
    }

    /// Whether a field's NaN or infinity is sure to show in the result.
    #[cfg(feature = "data")]
    pub(crate) fn keeps_infinities(&self) -> bool {
        !matches!(self, Self::Coalesce(..) | Self::Binary(_, Operator::Divide, _))
            && self.children().all(Self::keeps_infinities)
    }

    /// Adds the size of each divisor, in the rows that have something to divide.
    fn find_divisors(&self, found: &mut Vec<Self>) {
        match self {
            // It says what such a row is worth.
            Self::Coalesce(_, fallback) => return fallback.find_divisors(found),
            Self::Binary(_, Operator::Divide, divisor) if matches!(**divisor, Self::Number(it) if it.get() != 0.0) => {}
            Self::Binary(dividend, Operator::Divide, divisor) => {
                let zero = Self::binary(Self::Number(Constant::new(0.0)), Operator::Multiply, (**dividend).clone());
                found.push(Self::binary(Self::Abs(divisor.clone()), Operator::Add, zero));
            }
            _ => {}
        }
        for child in self.children() {
            child.find_divisors(found);
        }
    }

    /// The steps that an engine takes for a row. It reads a divisor twice, and what is in `abs` three times.
    fn cost(&self) -> usize {
        let steps = match self {
            Self::Aggregate(_) => {
                self.parts().filter_map(Aggregation::tree).map(Self::cost).fold(0, usize::saturating_add)
            }
            Self::Abs(inner) => inner.cost().saturating_mul(3),
            Self::Binary(left, Operator::Divide, right) => left.cost().saturating_add(right.cost().saturating_mul(2)),
            _ => self.children().map(Self::cost).fold(0, usize::saturating_add),
        };
        steps.saturating_add(1)
    }

    /// Whether the values of two groups add up to the value of both, where that holds for each function that `adds`.
    pub(crate) fn is_linear(&self, adds: fn(Function) -> bool) -> bool {
        let is_constant = |side: &Self| side.aggregates().is_empty();
        match self {
            Self::Aggregate(aggregate) => adds(aggregate.value.function()),
            Self::Negative(inner) => inner.is_linear(adds),
            Self::Coalesce(inner, zero) => inner.is_linear(adds) && **zero == Self::Number(Constant::new(0.0)),
            Self::Binary(left, Operator::Add | Operator::Subtract, right) => {
                left.is_linear(adds) && right.is_linear(adds)
            }
            Self::Binary(left, Operator::Multiply, right) if is_constant(left) => right.is_linear(adds),
            Self::Binary(left, _, right) => left.is_linear(adds) && is_constant(right),
            Self::Number(_) | Self::Field(_) | Self::Abs(_) => false,
        }
    }

    /// Its value for a group, of which `part` gives each part's.
    pub(crate) fn evaluate(&self, part: &dyn Fn(&Aggregation) -> Option<f64>) -> Result<f64, Undefined> {
        match self {
            Self::Number(number) => Ok(number.get()),
            Self::Field(_) => Err(Undefined::NoValue),
            Self::Aggregate(aggregate) if aggregate.divisors.iter().any(|least| part(least) == Some(0.0)) => {
                Err(Undefined::DivisionByZero)
            }
            Self::Aggregate(aggregate) => part(&aggregate.value).ok_or(Undefined::NoValue),
            Self::Negative(inner) => Ok(-inner.evaluate(part)?),
            Self::Abs(inner) => Ok(inner.evaluate(part)?.abs()),
            Self::Coalesce(first, fallback) => first.evaluate(part).or_else(|_| fallback.evaluate(part)),
            Self::Binary(left, operator, right) => match (left.evaluate(part), right.evaluate(part)) {
                (Ok(left), Ok(right)) => operator.apply(left, right),
                (Err(left), Err(right)) => Err(left.max(right)),
                (Err(why), _) | (_, Err(why)) => Err(why),
            },
        }
    }

    /// Writes it with no more brackets than it needs. `leaf` writes a number, a field or an aggregate.
    pub(crate) fn write(&self, leaf: &dyn Fn(&Self) -> String, sign: fn(Operator) -> &'static str) -> String {
        let within = |inner: &Self, least: u8| match inner {
            Self::Binary(_, operator, _) if operator.precedence() < least => format!("({})", inner.write(leaf, sign)),
            _ => inner.write(leaf, sign),
        };
        match self {
            Self::Number(_) | Self::Field(_) | Self::Aggregate(_) => leaf(self),
            Self::Negative(inner) => format!("{}{}", sign(Operator::Subtract), within(inner, u8::MAX)),
            Self::Abs(inner) => format!("abs({})", within(inner, 0)),
            Self::Coalesce(first, fallback) => format!("coalesce({}, {})", within(first, 0), within(fallback, 0)),
            Self::Binary(left, operator, right) => {
                let precedence = operator.precedence();
                format!("{} {} {}", within(left, precedence), sign(*operator), within(right, precedence + 1))
            }
        }
    }
}

/// As a spec would write it.
impl fmt::Display for Expression {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let leaf = |leaf: &Self| match leaf {
            Self::Number(number) => number.get().to_string(),
            Self::Field(name) => parse::written_name(name),
            Self::Aggregate(aggregate) => {
                let operand = aggregate.value.operand().map(|operand| operand.to_string());
                format!("{}({})", aggregate.value.function(), operand.unwrap_or_default())
            }
            _ => String::new(),
        };
        out.write_str(&self.write(&leaf, Operator::sign))
    }
}
