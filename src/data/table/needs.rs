//! The columns that a plan reads, and as what. Each gets a name of our own, so that none of the user's can clash.

use indexmap::IndexSet;

use crate::data::query::{Condition, DatePart, Field, FieldType, Function, QueryPlan, Role, Test, Validation};
use crate::data::reading::Want;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    /// Its values are the keys of the results.
    Key,
    /// Its values are compared or counted.
    Test,
    Measure,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Need {
    pub column: String,
    pub want: Want,
    pub purpose: Purpose,
}

impl Need {
    pub(super) fn key(field: &Field) -> Self {
        if field.binning().is_some() {
            return Self { column: field.source().to_owned(), want: Want::Number, purpose: Purpose::Measure };
        }
        let want = match (field.part(), field.suggested_validation()) {
            (Some(_), _) => Want::Moment,
            _ if field.is_in_utc() => Want::Instant,
            (None, Some(Validation::IsoA2)) if field.kind() == FieldType::Text => Want::Codes,
            _ if field.is_declared() => Want::Type(field.kind()),
            _ => Want::Found,
        };
        Self { column: field.source().to_owned(), want, purpose: Purpose::Key }
    }

    pub(super) fn aggregated(field: &Field, function: Function) -> Self {
        if Self::reads_numbers(field, function) {
            Self { want: Want::Number, purpose: Purpose::Measure, ..Self::key(field) }
        } else {
            Self { purpose: Purpose::Test, ..Self::key(field) }
        }
    }

    pub(super) fn reads_numbers(field: &Field, function: Function) -> bool {
        match function {
            Function::CountDistinct => false,
            Function::CountValues => field.can_play(Role::Measure),
            _ => true,
        }
    }

    /// A date's values, in the column that its parts are taken from.
    pub(super) fn moments(date: &Field) -> Self {
        Self::key(&date.derived(DatePart::Year))
    }

    pub(super) fn tested(condition: &Condition) -> Self {
        let need = Self::key(&condition.field);
        let want = match (need.want, condition.field.kind(), &condition.test) {
            (Want::Found, FieldType::Integer | FieldType::Float, _) => Want::Number,
            (Want::Found, FieldType::Date | FieldType::Timestamp, _) => Want::Moment,
            (Want::Found, FieldType::Boolean, _) => Want::Type(FieldType::Boolean),
            (Want::Found, _, Test::AtLeast(bound) | Test::AtMost(bound)) => {
                if bound.as_moment().is_some() {
                    Want::Moment
                } else {
                    Want::Number
                }
            }
            (want, ..) => want,
        };
        Self { want, purpose: Purpose::Test, ..need }
    }
}

pub(super) struct Needs(IndexSet<Need>);

impl Needs {
    pub(super) fn of(plan: &QueryPlan) -> Self {
        let mut needs = IndexSet::new();
        for (_, query) in plan.iter() {
            needs.extend(query.group_fields().iter().map(Need::key));
            for aggregation in query.aggregations() {
                needs.extend(query.measures(aggregation).map(|field| Need::aggregated(field, aggregation.function())));
            }
            needs.extend(query.span().map(Need::moments));
            needs.extend(query.conditions().iter().map(Need::tested));
        }
        Self(needs)
    }

    /// Each need after the name of its column.
    pub(super) fn iter(&self) -> impl Iterator<Item = (String, &Need)> {
        self.0.iter().map(|need| (self.name(need), need))
    }

    pub(super) fn name(&self, need: &Need) -> String {
        format!("column {}", self.0.get_index_of(need).unwrap_or(usize::MAX))
    }
}
