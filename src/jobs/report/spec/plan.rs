//! A report file that is valid for its table: its charts, its placeholders, and the queries of both.

use std::collections::HashMap;
use std::sync::Arc;

use chrono::NaiveDate;
use indexmap::IndexMap;
use serde_json::{Map, Value as Json};

use super::blocks::{GivenChart, within};
use super::outline::Outline;
use super::placeholders::{Piece, pieces};
use super::sources::Sources;
use crate::base::error::{Error, Result};
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{Aggregation, Field, Fields, Query, QueryPlan, Results, Value};
use crate::figure::FigureView;
use crate::jobs::input::{Input, Overrides};
use crate::jobs::spec::Spec;
use crate::locale::Locale;
use crate::strategy::Chart;
use crate::theme::Theme;

/// The name before those of the queries for the customers and their placeholders.
pub(super) const VALUES: &str = "values";

/// A valid report and its queries. Each runs once for all customers. A clone is cheap.
#[derive(Debug, Clone)]
pub struct ReportPlan(pub(super) Arc<Plan>);

#[derive(Debug)]
pub(super) struct Plan {
    pub spec: Spec,
    pub outline: Outline,
    pub charts: Vec<Planned>,
    pub each: Option<Field>,
    /// By the name between the braces, with the key of the first text that has it.
    pub placeholders: IndexMap<String, (Placeholder, String)>,
    /// `main` has a row for each customer, and the others the values of a placeholder's field.
    pub values: Option<Queries>,
    pub theme: Arc<Theme>,
    pub locale: Locale,
    pub date: Option<NaiveDate>,
}

#[derive(Debug)]
pub(super) enum Placeholder {
    Each,
    /// With the name of its query.
    Field(Box<Field>, String),
    Date,
}

#[derive(Debug)]
pub(super) enum Planned {
    Figure(Box<FigureView>),
    Chart(Box<PlannedChart>),
}

#[derive(Debug)]
pub(super) struct PlannedChart {
    pub spec: Spec,
    pub chart: Chart,
    pub queries: Queries,
    /// The results from a table of its own.
    pub own: Option<Dealt>,
    pub theme: Arc<Theme>,
    pub locale: Locale,
    pub warnings: Vec<Warning>,
}

/// The queries for one report, and for all at once.
#[derive(Debug)]
pub(super) struct Queries {
    pub one: QueryPlan,
    pub all: QueryPlan,
    pub each: Option<Field>,
}

/// The results of some [`Queries`].
#[derive(Debug, Clone)]
pub(super) enum Dealt {
    Shared(Arc<Results>),
    /// By the text of the value, since two tables may store it as different types.
    Each(HashMap<Option<String>, (Value, Arc<Results>)>),
}

pub(super) fn identity(value: &Value) -> Option<String> {
    (!value.is_null()).then(|| value.to_string())
}

impl Queries {
    fn new(one: QueryPlan, each: Option<&Field>) -> Result<Self> {
        let all = each.map_or_else(|| Ok(one.clone()), |field| one.for_each(field))?;
        Ok(Self { one, all, each: each.cloned() })
    }

    pub(super) fn deal(&self, results: Results) -> Result<Dealt> {
        let Some(field) = &self.each else { return Ok(Dealt::Shared(Arc::new(results.checked(&self.all)?))) };
        let keyed = |(value, part)| (identity(&value), (value, Arc::new(part)));
        Ok(Dealt::Each(results.split(&self.one, field)?.into_iter().map(keyed).collect()))
    }
}

impl ReportPlan {
    pub(super) fn new(
        spec: Spec,
        outline: Outline,
        of_table: Option<&Fields>,
        each: Option<&str>,
        overrides: &Overrides,
        sources: &Sources<'_>,
    ) -> Result<Self> {
        let fields = of_table.map(|fields| spec.fields(fields)).transpose()?;
        let find = |(fields, name): (&Fields, &str)| fields.get(name).cloned().map_err(|error| error.with_key("each"));
        let mut plan = Plan {
            each: fields.as_ref().zip(each).map(find).transpose()?,
            theme: Arc::new(overrides.theme.clone().map_or_else(|| (sources.theme)(&spec), Ok)?),
            locale: overrides.locale_or(|| spec.locale())?,
            date: spec.as_of()?,
            spec,
            outline,
            charts: Vec::new(),
            placeholders: IndexMap::new(),
            values: None,
        };
        // The report's own filter is checked first, so that its faults are not laid to a chart.
        let filter = fields.as_ref().map(|fields| plan.spec.filter(fields)).transpose()?;
        if let Some((fields, filter)) = fields.as_ref().zip(filter.as_ref()) {
            plan.spec.at("filter", |_| filter.conditions(fields))?;
        }
        let planner = Planner { plan: &plan, of_table, each, overrides, sources };
        let planned = |given: &GivenChart| planner.chart(given).map_err(|error| plan.locate(error, &given.key));
        plan.charts = plan.outline.blocks.charts.iter().map(planned).collect::<Result<_>>()?;
        if let Some(name) = each.filter(|_| plan.each.is_none()) {
            let own = plan
                .charts
                .iter()
                .find_map(|it| if let Planned::Chart(it) = it { it.queries.each.clone() } else { None });
            let error = || Error::invalid(format!("the report has no table, so it can't be made for each `{name}`"));
            plan.each = Some(own.ok_or_else(|| plan.spec.locate(error().with_help("give it `data`")))?);
        }
        plan.placeholders = plan.placeholders(fields.as_ref())?;
        if let Some((fields, filter)) = fields.zip(filter) {
            let count = || [Aggregation::count().with_name("stillplot_rows")];
            let mut queries = QueryPlan::new(Query::new(&fields, [] as [&str; 0], count())?);
            for (placeholder, _) in plan.placeholders.values() {
                if let Placeholder::Field(field, name) = placeholder {
                    queries = queries.with(name, Query::new(&fields, [field.name()], count())?);
                }
            }
            plan.values = Some(Queries::new(queries.with_filter(&filter, &fields)?, plan.each.as_ref())?);
        }
        Ok(Self(Arc::new(plan)))
    }

    /// The field that has a report for each of its values.
    pub fn each(&self) -> Option<&Field> {
        self.0.each.as_ref()
    }

    /// The queries on the report's table, each with a name for its results, and whether it is grouped by [`each`](Self::each).
    pub fn queries(&self) -> impl Iterator<Item = (String, &Query, bool)> {
        self.0.open_queries().flat_map(|(owner, queries)| {
            queries.all.iter().map(move |(name, query)| (format!("{owner}/{name}"), query, queries.each.is_some()))
        })
    }
}

impl Plan {
    /// Those that wait for the report's table, after the key of what they are for.
    pub(super) fn open_queries(&self) -> impl Iterator<Item = (&str, &Queries)> {
        let charts = self.outline.blocks.charts.iter().zip(&self.charts).filter_map(|(given, planned)| match planned {
            Planned::Chart(chart) if chart.own.is_none() => Some((given.key.as_str(), &chart.queries)),
            _ => None,
        });
        self.values.iter().map(|queries| (VALUES, queries)).chain(charts)
    }

    /// Places an error of the block at `key`.
    pub(super) fn locate(&self, error: Error, key: &str) -> Error {
        self.spec.locate(within(error, key))
    }

    fn placeholders(&self, fields: Option<&Fields>) -> Result<IndexMap<String, (Placeholder, String)>> {
        let mut found = IndexMap::new();
        for (key, text) in self.outline.texts() {
            for piece in pieces(&text) {
                let Piece::Name(name) = piece else { continue };
                if !found.contains_key(name)
                    && let Some(placeholder) =
                        self.placeholder(name, fields, found.len()).map_err(|error| self.locate(error, &key))?
                {
                    found.insert(name.to_owned(), (placeholder, key.clone()));
                }
            }
        }
        Ok(found)
    }

    /// `None` for braces round what could be no name.
    fn placeholder(&self, name: &str, fields: Option<&Fields>, number: usize) -> Result<Option<Placeholder>> {
        let is_each = |name: &str| self.each.as_ref().is_some_and(|each| each.name() == name);
        match fields.map(|fields| fields.get(name.trim())) {
            Some(Ok(field)) if is_each(field.name()) => Ok(Some(Placeholder::Each)),
            Some(Ok(field)) => Ok(Some(Placeholder::Field(Box::new(field.clone()), format!("placeholder_{number}")))),
            _ if is_each(name) || (name == "value" && self.each.is_some()) => Ok(Some(Placeholder::Each)),
            _ if name == "as_of" && self.date.is_some() => Ok(Some(Placeholder::Date)),
            _ if name == "as_of" => Err(Error::invalid("`{as_of}` stands for the report's date, and it has none")
                .with_help("write `as_of = \"2025-03-31\"`, or give --as-of")),
            _ if !name.chars().all(|c| c.is_alphanumeric() || "_- ".contains(c)) => Ok(None),
            Some(Err(error)) => Err(error),
            None => Err(Error::invalid(format!("`{{{name}}}` stands for a field, and the report has no `data`"))
                .with_help("write two braces for one that is text")),
        }
    }
}

struct Planner<'a> {
    plan: &'a Plan,
    of_table: Option<&'a Fields>,
    each: Option<&'a str>,
    overrides: &'a Overrides,
    sources: &'a Sources<'a>,
}

impl Planner<'_> {
    fn chart(&self, given: &GivenChart) -> Result<Planned> {
        let Plan { spec: report, theme, locale, .. } = self.plan;
        let mut spec = match &given.input {
            Input::Spec(spec) => spec.clone(),
            Input::Figure(view) => return self.figure(view).map(|view| Planned::Figure(Box::new(view))),
        };
        let is_same_file = || spec.data().ok().zip(report.data().ok()).is_some_and(|(own, shared)| own == shared);
        let reads_alike = spec.get("read").is_none_or(|own| Some(own) == report.get("read"));
        // `--data` is for every chart.
        let is_replaced = self.overrides.keys.iter().any(|(key, _)| key == "data");
        let table = match self.of_table {
            Some(_) if spec.get("data").is_none() && !reads_alike => {
                let error = Error::invalid("the report's table is read once, for all its charts").with_key("read");
                return Err(error.with_help("give `read` for the whole report, or give this chart `data` of its own"));
            }
            Some(_) if spec.get("data").is_none() || (reads_alike && (is_replaced || is_same_file())) => None,
            _ => Some((self.sources.table)(&spec)?),
        };
        let no_fields = Fields::default();
        let of_table = table.as_ref().map(|table| table.fields()).or(self.of_table).unwrap_or(&no_fields);
        let warnings = self.inherit(&mut spec, table.is_some().then_some(of_table));
        let (chart, fields) = (spec.chart(of_table)?, spec.fields(of_table)?);
        let each = self.each.filter(|_| !given.is_shared).map(|name| {
            let help = "if every customer may see this chart as it is, add `each = false` to its block";
            fields.get(name).map_err(|error| error.with_key("data").with_help(help))
        });
        let queries = Queries::new(chart.query_plan().clone(), each.transpose()?)?;
        let own = table.as_ref().map(|table| queries.deal(table.run(&queries.all)?)).transpose()?;
        let theme = match spec.get("theme").filter(|_| self.overrides.theme.is_none()) {
            Some(_) => Arc::new((self.sources.theme)(&spec)?),
            None => Arc::clone(theme),
        };
        let locale = match spec.get("locale").or(spec.get("catalog")) {
            Some(_) => self.overrides.locale_or(|| spec.locale())?,
            None => locale.clone(),
        };
        Ok(Planned::Chart(Box::new(PlannedChart { spec, chart, queries, own, theme, locale, warnings })))
    }

    /// It is fitted, since the report chooses its size, and takes what theme and language the report names.
    fn figure(&self, view: &FigureView) -> Result<FigureView> {
        let Plan { spec, theme, locale, .. } = self.plan;
        let has = |key, is_overridden: bool| is_overridden || spec.get(key).is_some();
        let overrides = Overrides {
            theme: has("theme", self.overrides.theme.is_some()).then(|| (**theme).clone()),
            locale: has("locale", self.overrides.locale.is_some()).then(|| locale.clone()),
            fit: true,
            ..Overrides::default()
        };
        overrides.figure_view(view.clone())
    }

    /// Gives a chart the report's `fields`, `filter` and `as_of`, where it says nothing else. With a table of its own, it
    /// takes only what that table has.
    fn inherit(&self, spec: &mut Spec, own_table: Option<&Fields>) -> Vec<Warning> {
        let (report, mut warnings) = (&self.plan.spec, Vec::new());
        let table = |spec: &Spec, key| spec.get(key).and_then(Json::as_object).cloned().unwrap_or_default();
        let has = |name: &str| own_table.is_none_or(|fields| fields.get(name).is_ok());
        let is_table = |spec: &Spec, key| spec.get(key).is_none_or(Json::is_object);

        let mut fields = table(report, "fields");
        fields.retain(|name, _| has(name));
        if !fields.is_empty() && is_table(spec, "fields") {
            for (name, own) in table(spec, "fields") {
                match (fields.get_mut(&name), own) {
                    (Some(Json::Object(settings)), Json::Object(own)) => settings.extend(own),
                    (_, own) => drop(fields.insert(name, own)),
                }
            }
            spec.set("fields", fields);
        }

        let (kept, lost): (Map<_, _>, Map<_, _>) = table(report, "filter").into_iter().partition(|(name, _)| has(name));
        if let Some(name) = lost.keys().next().filter(|_| spec.get("filter").is_none()) {
            let message = format!(
                "this chart's table has no `{name}`, so the report's filter on it is left out; `filter = {{}}` says that is meant"
            );
            warnings.push(Warning::new(WarningKind::Data, message).with_key("data"));
        }
        if !kept.is_empty() && is_table(spec, "filter") {
            let own = table(spec, "filter");
            spec.set("filter", &kept);
            spec.add_conditions(&own);
        }
        if let Some(date) = report.get("as_of").filter(|_| spec.get("as_of").is_none()) {
            spec.set("as_of", date);
        }
        // The command's own flags have the last word.
        for (key, value) in &self.overrides.keys {
            match (key.as_str(), value) {
                ("as_of", _) => spec.set(key, value),
                ("filter", Json::Object(conditions)) => {
                    spec.add_conditions(&conditions.clone().into_iter().filter(|(name, _)| has(name)).collect());
                }
                _ => {}
            }
        }
        warnings
    }
}
