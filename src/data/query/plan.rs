//! Query plans: which fields to group by, what to aggregate, and the columns that come back.

use std::sync::Arc;

use chrono::NaiveDate;
use indexmap::IndexMap;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::filter::Condition;
use super::within::Days;
use super::{Aggregation, Binning, Cap, Expression, Field, FieldType, Fields, Filter, Function, Role, Unpivoted};
use crate::base::error::{Error, Result};
use crate::base::limits::PANELS;

/// The columns for the first and the last date or timestamp of each group. Results may lack them.
pub(crate) const SPAN: [&str; 2] = ["__first__", "__last__"];

/// One grouped query, checked against a table's fields. With no group fields it yields one row.
#[derive(Debug, Clone, PartialEq)]
pub struct Query {
    groups: Vec<Field>,
    aggregations: Vec<Aggregation>,
    /// The formulas whose parts are among the aggregations.
    formulas: Vec<Aggregation>,
    /// The name of the first aggregation or formula that was asked for.
    lead: Option<String>,
    /// The date whose [`SPAN`] it asks for.
    span: Option<Field>,
    /// The only days that it looks at, of those that pass the filter.
    days: Option<Days>,
    /// The aggregations' fields.
    measures: Vec<Field>,
    filter: Filter,
    conditions: Vec<Condition>,
    caps: Vec<Cap>,
    unpivoted: Option<Arc<Unpivoted>>,
}

impl Query {
    /// Groups by `group_fields`. A field or an aggregation that is given twice counts once, and a formula is
    /// asked for as its parts.
    pub fn new(
        fields: &Fields,
        group_fields: impl IntoIterator<Item = impl AsRef<str>>,
        aggregations: impl IntoIterator<Item = Aggregation>,
    ) -> Result<Self> {
        let (groups, formulas, lead, span, days, measures, filter, conditions, caps) = Default::default();
        let unpivoted = fields.unpivoted().cloned();
        let mut query = Self {
            unpivoted,
            groups,
            aggregations: Vec::new(),
            formulas,
            lead,
            span,
            days,
            measures,
            filter,
            conditions,
            caps,
        };
        for name in group_fields {
            query.group_by(fields.get(name.as_ref())?)?;
        }
        for aggregation in aggregations {
            let aggregation = aggregation.validate(fields)?;
            query.lead.get_or_insert_with(|| aggregation.name());
            let Some(formula) = aggregation.tree().filter(|_| aggregation.function() == Function::Formula) else {
                query.aggregate(aggregation, fields)?;
                continue;
            };
            formula.parts().try_for_each(|part| query.aggregate(part.clone(), fields))?;
            if !query.formulas.contains(&aggregation) {
                // `sum(a * b)` is its own only part.
                if !matches!(formula, Expression::Aggregate(only) if only.value.name() == aggregation.name()) {
                    query.claim(&aggregation.name())?;
                }
                query.formulas.push(aggregation);
            }
        }
        Ok(query)
    }

    fn aggregate(&mut self, aggregation: Aggregation, fields: &Fields) -> Result<()> {
        if !self.aggregations.contains(&aggregation) {
            self.claim(&aggregation.name())?;
            self.measures.extend(aggregation.fields().into_iter().filter_map(|name| fields.find(name)).cloned());
            self.aggregations.push(aggregation);
        }
        Ok(())
    }

    /// Also groups by the bins of the numeric `field`, as the column `FIELD__bin`. A query bins one field at most.
    pub fn with_binning(mut self, fields: &Fields, field: &str, binning: Binning) -> Result<Self> {
        let mut numbers = [binning.width, binning.min, binning.max].into_iter().flatten();
        if !numbers.all(f64::is_finite) || binning.width.is_some_and(|width| width <= 0.0) {
            return Err(Error::invalid("bins need a width above 0, and finite bounds"));
        }
        if self.groups.iter().any(|field| field.binning().is_some()) {
            return Err(Error::invalid("the query bins a field already"));
        }
        let bins = fields.require(field, Role::Measure)?.binned(binning);
        self.claim(bins.name())?;
        self.groups.push(bins);
        Ok(self)
    }

    /// The fields that it groups by.
    pub fn group_fields(&self) -> &[Field] {
        &self.groups
    }

    /// What it computes for each group. Of a formula, these are the parts.
    pub fn aggregations(&self) -> &[Aggregation] {
        &self.aggregations
    }

    /// Which rows it looks at.
    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    /// The name and type of each column of its results.
    pub fn schema(&self) -> impl Iterator<Item = (String, FieldType)> + '_ {
        let groups = self.groups.iter().map(|field| (field.name().to_owned(), field.kind()));
        groups.chain(self.aggregations.iter().map(|each| (each.name(), each.function().result_type())))
    }

    pub(crate) fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    #[cfg(feature = "data")]
    pub(crate) fn caps(&self) -> &[Cap] {
        &self.caps
    }

    pub(crate) fn with_caps(mut self, caps: impl IntoIterator<Item = Cap>) -> Self {
        self.caps.extend(caps.into_iter().filter(|cap| !cap.factors.is_empty()));
        self
    }

    pub(crate) fn measure(&self, aggregation: &Aggregation) -> Option<&Field> {
        self.measures.iter().find(|field| Some(field.name()) == aggregation.field())
    }

    /// The fields that an aggregation reads, be it one or several in a formula's part.
    #[cfg(feature = "data")]
    pub(crate) fn measures<'a>(&'a self, aggregation: &'a Aggregation) -> impl Iterator<Item = &'a Field> {
        aggregation.fields().into_iter().filter_map(|name| self.measure_named(name))
    }

    pub(crate) fn measure_named(&self, name: &str) -> Option<&Field> {
        self.measures.iter().find(|field| field.name() == name)
    }

    /// Each formula, after the name of its column in checked results.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = (String, &Expression)> {
        self.formulas.iter().filter_map(|formula| Some((formula.name(), formula.tree()?)))
    }

    pub(crate) fn lead(&self) -> Option<&str> {
        self.lead.as_deref()
    }

    pub(crate) fn span(&self) -> Option<&Field> {
        self.span.as_ref()
    }

    /// Also asks for the [`SPAN`] of a date.
    pub(crate) fn with_span(self, date: Option<&Field>) -> Self {
        Self { span: date.cloned(), ..self }
    }

    pub(crate) fn unpivoted(&self) -> Option<&Unpivoted> {
        self.unpivoted.as_deref()
    }

    /// Looks only at the rows whose `date` is from the first of these days to the second, whatever its filter.
    pub(crate) fn within(mut self, date: &Field, ends: [NaiveDate; 2]) -> Self {
        self.days = Some(Days { field: date.clone(), ends });
        self.set_filter(self.filter.clone(), self.conditions.clone());
        self
    }

    fn set_filter(&mut self, filter: Filter, conditions: Vec<Condition>) {
        (self.filter, self.conditions) = (filter, conditions);
        if let Some(days) = &self.days {
            self.filter.rewrite(days.field.name(), |written| days.narrowed(written));
            self.conditions.extend(days.conditions());
        }
    }

    /// Whether a group field needs the rows of the results in the order of the table's.
    pub(crate) fn keeps_table_order(&self) -> bool {
        self.groups.iter().any(Field::keeps_table_order)
    }

    pub(super) fn groups_by(&self, name: &str) -> bool {
        self.groups.iter().any(|field| field.name() == name)
    }

    fn group_by(&mut self, field: &Field) -> Result<()> {
        if field.kind() == FieldType::Other {
            return Err(Error::invalid(format!("`{}` holds {}", field.name(), field.kind().contents())));
        }
        if !self.groups_by(field.name()) {
            self.claim(field.name())?;
            self.groups.push(field.clone());
        }
        Ok(())
    }

    fn claim(&self, name: &str) -> Result<()> {
        if self.schema().map(|(taken, _)| taken).chain(self.formulas.iter().map(Aggregation::name)).any(|it| it == name)
        {
            let error = Error::invalid(format!("two columns of the results would be named `{name}`"));
            return Err(error.with_help("give the aggregation another `name`"));
        }
        Ok(())
    }
}

impl Serialize for Query {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let aggregation = |each: &Aggregation| {
            let mut entry = json!({ "id": each.name(), "function": each.function(), "field": each.field() });
            if let Some(expression) = each.expression() {
                entry["expression"] = expression.into();
            }
            entry
        };
        let schema: IndexMap<_, _> = self.schema().map(|(name, kind)| (name, kind.schema_name())).collect();
        let entries = [
            ("group_fields", self.groups.iter().map(Field::name).collect()),
            ("aggregations", self.aggregations.iter().map(aggregation).collect()),
            ("schema", json!(schema)),
        ];
        let filter = (!self.filter.is_empty()).then(|| ("filter", json!(self.filter)));
        let bins = self.groups.iter().find_map(|field| {
            let mut rule = json!(field.binning()?);
            rule["field"] = field.source().into();
            Some(("bins", json!({ field.name(): rule })))
        });
        let span = self.span.as_ref().map(|date| {
            let end = |id: &str, function: Function| json!({ "id": id, "function": function, "field": date.name() });
            ("optional_aggregations", json!([end(SPAN[0], Function::Min), end(SPAN[1], Function::Max)]))
        });
        let unpivot = self.unpivoted().map(|shape| {
            let columns: Vec<&String> = shape.columns.iter().map(|(name, _)| name).collect();
            ("unpivot", json!({ "keep": shape.keep, "name": shape.name.0, "value": shape.value.0, "columns": columns }))
        });
        out.collect_map(entries.into_iter().chain(bins).chain(filter).chain(span).chain(unpivot))
    }
}

/// The queries that a chart needs, by name. The first is `main`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(transparent)]
pub struct QueryPlan(IndexMap<String, Query>, #[serde(skip)] Option<Field>);

impl QueryPlan {
    /// The name of the query that every plan has.
    pub const MAIN: &str = "main";

    /// A plan of one query, `main`.
    pub fn new(main: Query) -> Self {
        Self(IndexMap::from([(Self::MAIN.to_owned(), main)]), None)
    }

    /// Adds a query.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>, query: Query) -> Self {
        self.0.insert(name.into(), query);
        self
    }

    /// Sets the filter of every query. The key of an error starts at the field's name.
    pub fn with_filter(mut self, filter: &Filter, fields: &Fields) -> Result<Self> {
        let conditions = filter.conditions(fields)?;
        for query in self.0.values_mut() {
            query.set_filter(filter.clone(), conditions.clone());
        }
        Ok(self)
    }

    /// The plan with every query also grouped by `field`, for [`Results::split`](super::Results::split).
    pub fn for_each(&self, field: &Field) -> Result<Self> {
        let mut plan = self.clone();
        for query in plan.0.values_mut() {
            query.group_by(field)?;
            // They hold for each chart, and not for all together.
            query.caps.clear();
        }
        Ok(Self(plan.0, Some(field.clone())))
    }

    /// The field that it was made [`for_each`](Self::for_each) of.
    #[cfg(feature = "data")]
    pub(crate) fn each(&self) -> Option<&Field> {
        self.1.as_ref()
    }

    /// The plan of one chart with a panel for each value of `field`.
    pub(crate) fn for_panels(mut self, field: &Field) -> Result<Self> {
        for query in self.0.values_mut() {
            query.group_by(field)?;
            query.caps.retain(|cap| !cap.is_per_panel);
        }
        Ok(self.with_caps([Cap::new([field], PANELS, "panels")]))
    }

    /// Has the query `main` also ask for the [`SPAN`] of a date.
    pub(crate) fn with_span(mut self, date: &Field) -> Self {
        if let Some(main) = self.0.get_mut(Self::MAIN) {
            main.span = Some(date.clone());
        }
        self
    }

    /// Adds limits to the query `main`.
    pub(crate) fn with_caps(mut self, caps: impl IntoIterator<Item = Cap>) -> Self {
        if let Some(main) = self.0.get_mut(Self::MAIN) {
            *main = main.clone().with_caps(caps);
        }
        self
    }

    /// The query of this name.
    pub fn get(&self, name: &str) -> Option<&Query> {
        self.0.get(name)
    }

    /// The queries and their names, in order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Query)> {
        self.0.iter().map(|(name, query)| (name.as_str(), query))
    }
}
