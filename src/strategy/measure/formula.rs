//! What a formula is called, and what its numbers are in.

use super::{Measure, phrase_of};
use crate::data::query::{Expression, Field, FieldType, Function, Operator};
use crate::locale::Locale;
use crate::locale::format::Formats;
use crate::strategy::naming;

impl Measure {
    fn field_named(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name() == name)
    }

    /// "Sum of price × quantity", or "(revenue − cost) / revenue" where every part is a plain sum or the count.
    pub(super) fn formula_phrase(&self, formula: &Expression, locale: &Locale) -> String {
        let is_alone = matches!(formula, Expression::Aggregate(_));
        let are_plain = formula.aggregates().iter().all(|each| match each.value.function() {
            Function::Sum => each.value.field().is_some(),
            function => function == Function::Count,
        });
        let sign = |operator: Operator| match operator {
            Operator::Subtract => "−",
            Operator::Multiply => "×",
            _ => operator.sign(),
        };
        let plain = |leaf: &Expression| match leaf {
            Expression::Number(number) => Formats::new(locale, None).number(",", number.get()).unwrap_or_default(),
            Expression::Field(name) => self.field_named(name).map(|it| naming::noun(it, locale)).unwrap_or_default(),
            _ => String::new(),
        };
        let leaf = |leaf: &Expression| {
            let Expression::Aggregate(aggregate) = leaf else { return plain(leaf) };
            let (function, operand) = (aggregate.value.function(), aggregate.value.operand());
            let noun = operand.as_ref().map(|operand| operand.write(&plain, sign)).unwrap_or_default();
            match operand {
                Some(Expression::Binary(_, Operator::Multiply, _)) if is_alone => phrase_of(function, &noun, locale),
                Some(Expression::Binary(..)) if is_alone => phrase_of(function, &format!("({noun})"), locale),
                _ if is_alone => phrase_of(function, &noun, locale),
                Some(_) if are_plain => noun,
                Some(Expression::Binary(..)) => {
                    naming::inline(&phrase_of(function, &format!("({noun})"), locale), locale)
                }
                _ => naming::inline(&phrase_of(function, &noun, locale), locale),
            }
        };
        naming::capitalised(&formula.write(&leaf, sign))
    }

    /// The field whose unit, currency and format the expression's values have, where that is sure.
    pub(super) fn units_of(&self, expression: &Expression) -> Option<&Field> {
        match expression {
            Expression::Number(_) => None,
            Expression::Field(name) => self.field_named(name),
            Expression::Aggregate(aggregate) if aggregate.value.function().counts() => None,
            Expression::Aggregate(aggregate) => self.units_of(&aggregate.value.operand()?),
            Expression::Negative(inner) | Expression::Abs(inner) | Expression::Coalesce(inner, _) => {
                self.units_of(inner)
            }
            Expression::Binary(left, Operator::Add | Operator::Subtract, right) => {
                let sides = [left, right].map(|side| self.units_of(side).filter(|field| has_units(field)));
                match sides {
                    [Some(a), Some(b)] if (a.unit(), a.currency()) != (b.unit(), b.currency()) => None,
                    [first, second] => first.or(second),
                }
            }
            Expression::Binary(left, Operator::Multiply, right) => {
                self.scaled(left, right).or_else(|| self.scaled(right, left))
            }
            Expression::Binary(left, Operator::Divide, right) => self.scaled(left, right),
        }
    }

    /// The units of `amount`, if it keeps them when it is multiplied or divided by `factor`.
    fn scaled(&self, amount: &Expression, factor: &Expression) -> Option<&Field> {
        let field = self.units_of(amount).filter(|field| has_units(field))?;
        let keeps_units = match factor {
            Expression::Aggregate(aggregate) if aggregate.value.function().counts() => true,
            // Dollars with tax are dollars, but thousands of them are not, and nor are seconds / 60 seconds.
            Expression::Number(number) => field.currency().is_some() && libm::log10(number.get()).fract() != 0.0,
            _ => {
                field.currency().is_some()
                    && !factor.fields().iter().filter_map(|it| self.field_named(it)).any(has_units)
            }
        };
        keeps_units.then_some(field)
    }

    /// Whether only whole numbers can come of it.
    pub(super) fn is_whole_in(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Number(number) => number.get().fract() == 0.0,
            Expression::Field(name) => self.field_named(name).is_some_and(|field| field.kind() == FieldType::Integer),
            Expression::Aggregate(aggregate) => match aggregate.value.function() {
                Function::Sum | Function::Min | Function::Max => {
                    aggregate.value.operand().is_some_and(|operand| self.is_whole_in(&operand))
                }
                function => function.counts(),
            },
            Expression::Negative(inner) | Expression::Abs(inner) => self.is_whole_in(inner),
            Expression::Binary(_, Operator::Divide, _) => false,
            Expression::Binary(left, _, right) | Expression::Coalesce(left, right) => {
                self.is_whole_in(left) && self.is_whole_in(right)
            }
        }
    }
}

fn has_units(field: &Field) -> bool {
    field.unit().is_some() || field.currency().is_some() || field.format().is_some() || field.holds_percentages()
}
