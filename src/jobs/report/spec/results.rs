//! From the results for all customers to each one's, and from those to a report. A report sees no other customer's rows.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::blocks::{GivenBlock, GivenCell, GivenChart};
use super::placeholders::Values;
use super::plan::{Dealt, Placeholder, Plan, Planned, PlannedChart, Queries, ReportPlan, identity};
use super::sources::Table;
use crate::base::error::{Error, Result, quoted};
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{QueryPlan, Results, Rows, Value};
use crate::figure::{FigureView, Logo};
use crate::jobs::report::block::{Block, Cell, ChartBlock, Content, Image};
use crate::jobs::report::page_style::PageStyle;
use crate::jobs::report::{Report, one_line};
use crate::locale::DatePattern;
use crate::locale::format::Formats;
use crate::strategy::{CategoryColors, Entry};

/// All that one report is built from. It can go to another thread.
#[derive(Debug, Clone)]
pub struct ReportResults {
    plan: Arc<Plan>,
    value: Option<Value>,
    /// One for each of the plan's open queries. It is absent where this report has no rows.
    results: Vec<Option<Arc<Results>>>,
}

impl Dealt {
    fn of(&self, value: Option<&Value>) -> Option<Arc<Results>> {
        match self {
            Self::Shared(results) => Some(Arc::clone(results)),
            Self::Each(parts) => parts.get(&identity(value?)).map(|(_, results)| Arc::clone(results)),
        }
    }
}

impl ReportPlan {
    /// Runs its queries, and gives the results of each report, in the order of the values.
    ///
    /// # Errors
    /// When a query fails, or no row is left to have a value of [`each`](Self::each).
    #[cfg(feature = "data")]
    pub fn run(&self, table: &Table) -> Result<Vec<ReportResults>> {
        self.run_on(Some(table))
    }

    pub(super) fn run_on(&self, table: Option<&Table>) -> Result<Vec<ReportResults>> {
        let table = table.map(Table::for_many_queries);
        self.deal(|_, queries| table.as_ref().map_or_else(|| Ok(Results::default()), |table| table.run(&queries.all)))
    }

    /// As [`run`](Self::run), from what another engine made of its [`queries`](Self::queries), under their names.
    ///
    /// # Errors
    /// When the results don't fit the queries, or no row is left to have a value of [`each`](Self::each).
    pub fn split(&self, results: &Results) -> Result<Vec<ReportResults>> {
        self.deal(|owner, queries| {
            let add = |own: Results, (name, _)| Ok(own.with(name, results.rows(&format!("{owner}/{name}"))?.clone()));
            queries.all.iter().try_fold(Results::default(), add)
        })
    }

    fn deal(&self, run: impl Fn(&str, &Queries) -> Result<Results>) -> Result<Vec<ReportResults>> {
        let plan = &self.0;
        let deal = |(owner, queries): (&str, &Queries)| match run(owner, queries).and_then(|it| queries.deal(it)) {
            Err(error) if owner != super::plan::VALUES => Err(plan.locate(error, owner)),
            dealt => dealt,
        };
        let dealt = plan.open_queries().map(deal).collect::<Result<Vec<_>>>()?;
        let report = |value: Option<Value>| {
            let results = dealt.iter().map(|dealt| dealt.of(value.as_ref())).collect();
            ReportResults { plan: Arc::clone(plan), value, results }
        };
        let Some(field) = &plan.each else { return Ok(vec![report(None)]) };
        // The report's table says who the customers are. Without one, its charts' tables do.
        let own = plan.charts.iter().filter_map(|it| if let Planned::Chart(it) = it { it.own.as_ref() } else { None });
        let lists: Vec<&Dealt> = if plan.values.is_some() { vec![&dealt[0]] } else { own.collect() };
        let parts = lists.into_iter().filter_map(|list| if let Dealt::Each(parts) = list { Some(parts) } else { None });
        let mut seen = BTreeSet::new();
        let values: BTreeSet<&Value> =
            parts.flatten().filter(|(key, _)| seen.insert(*key)).map(|(_, (value, _))| value).collect();
        if values.is_empty() {
            let error = Error::data(format!("there are no rows, and so no value of `{}` to report on", field.name()));
            return Err(error.with_help("check the table and the filter"));
        }
        Ok(values.into_iter().map(|value| report(Some(value.clone()))).collect())
    }
}

impl ReportResults {
    /// Its value of the plan's [`each`](ReportPlan::each).
    pub fn value(&self) -> Option<&Value> {
        self.value.as_ref()
    }

    /// Fills the placeholders and builds the charts.
    ///
    /// # Errors
    /// When a placeholder's field has several values here, or a chart can't be made of these rows.
    pub fn build(&self) -> Result<Report> {
        let (plan, mut results) = (&*self.plan, self.results.iter());
        let (outline, style, mut warnings) = (&plan.outline, plan.theme.style()?, Vec::new());
        let of_values = plan.values.as_ref().and_then(|_| results.next()?.as_deref());
        let values = self.values(of_values, &mut warnings)?;

        let (colors, mut charts) = (Arc::new(CategoryColors::default()), Vec::new());
        for (given, planned) in outline.blocks.charts.iter().zip(&plan.charts) {
            let mut view = match planned {
                Planned::Figure(view) => {
                    let mut view = (**view).clone();
                    for text in [&mut view.caption, &mut view.description].into_iter().flatten() {
                        *text = values.fill(text);
                    }
                    view
                }
                Planned::Chart(chart) => {
                    let own = chart
                        .own
                        .as_ref()
                        .map_or_else(|| results.next().cloned().flatten(), |own| own.of(self.value()));
                    chart
                        .view(given, own.as_deref(), &values, &colors)
                        .map_err(|error| plan.locate(error, &given.key))?
                }
            };
            view.alt = view.alt.map(|alt| values.fill(&alt));
            charts.push(Some(ChartBlock::new(view, given.key.clone())));
        }

        let mut blocks = Vec::new();
        for block in &outline.blocks.list {
            blocks.push(match block {
                GivenBlock::PageBreak => Block::PageBreak,
                GivenBlock::Heading(_, text) => Block::Heading(one_line(&values.fill(text))),
                GivenBlock::Row(cells) if cells.is_empty() => continue,
                GivenBlock::Row(cells) => {
                    let mut row = Vec::new();
                    for (share, cell) in cells {
                        row.extend(
                            self.content(cell, &values, &mut charts)?.map(|content| Cell { share: *share, content }),
                        );
                    }
                    Block::Row(row)
                }
            });
        }

        let (logo, remote): (Vec<_>, Vec<_>) = style.logo.iter().partition(|logo| logo.source.starts_with("data:"));
        if !remote.is_empty()
            && outline.blocks.charts.iter().all(|it| matches!(it.input, crate::jobs::input::Input::Figure(_)))
        {
            let message = "the logo is not drawn, because nothing is fetched; use a file or a data URI";
            warnings.push(Warning::new(WarningKind::Unsupported, message).with_key("theme"));
        }
        let files = plan.spec.named_files().and(&outline.blocks.input_files).and(plan.theme.input_files());
        Ok(Report {
            subtitle: outline.subtitle.as_ref().map(|text| values.fill(text)),
            footer: outline.footer.as_ref().map(|text| values.fill(text)),
            logo: logo.first().map(|logo| Logo::of_theme(logo)),
            blocks,
            paper: outline.paper,
            is_landscape: outline.is_landscape,
            style: Some(PageStyle::of_theme(style)),
            locale: Some(plan.locale.clone()),
            date: plan.date,
            mail: outline.mail.fill(&values).map_err(|error| plan.spec.locate(error)),
            warnings,
            input_files: files.and(plan.locale.input_files()),
            ..Report::new(values.fill(&outline.title))
        })
    }

    fn content(&self, cell: &GivenCell, values: &Values, charts: &mut [Option<ChartBlock>]) -> Result<Option<Content>> {
        Ok(match cell {
            GivenCell::Chart(index) => charts[*index].take().map(|chart| Content::Chart(Box::new(chart))),
            GivenCell::Text(key, text) => {
                Some(Content::Text(values.fill_rich(text).map_err(|error| self.plan.locate(error, key))?))
            }
            GivenCell::Image(image) => {
                Some(Content::Image(Image { alt: image.alt.as_ref().map(|alt| values.fill(alt)), ..image.clone() }))
            }
        })
    }

    fn values(&self, results: Option<&Results>, warnings: &mut Vec<Warning>) -> Result<Values> {
        let (plan, mut values) = (&*self.plan, Values::default());
        for (name, (placeholder, key)) in &plan.placeholders {
            let text = match (placeholder, plan.each.as_ref().zip(self.value())) {
                (Placeholder::Each, each) => {
                    each.map(|(field, value)| Entry::of_value(value, field, &plan.locale).label().to_owned())
                }
                (Placeholder::Date, _) => plan.date.map(|day| {
                    let milliseconds = day.and_time(chrono::NaiveTime::MIN).and_utc().timestamp_millis();
                    Formats::new(&plan.locale, None)
                        .date(plan.locale.date_pattern(DatePattern::DayMonthYear), milliseconds as f64)
                }),
                (Placeholder::Field(field, query), _) => {
                    let column = results.and_then(|results| results.rows(query).ok()?.column(field.name()).ok());
                    // A cell that is left blank in some rows doesn't make a second value.
                    let is_given =
                        |value: &&Value| !value.is_null() && value.as_str().is_none_or(|it| !it.trim().is_empty());
                    let given: Vec<&Value> = column.unwrap_or_default().iter().filter(is_given).collect();
                    if let [first, second, ..] = given[..] {
                        return Err(plan.locate(self.several(field.name(), given.len(), [first, second]), key));
                    }
                    given.first().map(|value| Entry::of_value(value, field, &plan.locale).label().to_owned())
                }
            };
            // An address that is missing is the mail's to judge.
            if text.is_none() && (!key.starts_with("mail.") || key == "mail.subject") {
                let message = format!("`{{{name}}}` has no value here, and is left blank");
                warnings.push(Warning::new(WarningKind::Data, message).with_key(key));
            }
            values.0.insert(name.clone(), text.unwrap_or_default());
        }
        Ok(values)
    }

    fn several(&self, field: &str, count: usize, some: [&Value; 2]) -> Error {
        let [first, second] = some.map(|value| quoted(&value.to_string()));
        let (whose, help) = match &self.plan.each {
            Some(each) => (format!(" for this `{}`", each.name()), "mend the table, or filter its rows".to_owned()),
            None => (String::new(), format!("make a report for each with `--each {field}`, or filter the rows")),
        };
        let such = if count > 2 { "such as " } else { "" };
        Error::data(format!(
            "`{{{field}}}` needs one value, and `{field}` has {count}{whose}: {such}{first} and {second}"
        ))
        .with_help(help)
    }
}

impl PlannedChart {
    fn view(
        &self,
        given: &GivenChart,
        results: Option<&Results>,
        values: &Values,
        colors: &Arc<CategoryColors>,
    ) -> Result<FigureView> {
        let mut chart = self.chart.clone().with_category_colors(colors);
        if given.texts().any(|(_, text)| text.contains(['{', '}'])) {
            let values = values.clone();
            chart = chart.with_pre_build_callback(move |words| {
                for text in [&mut words.title, &mut words.subtitle, &mut words.caption, &mut words.description] {
                    *text = text.as_ref().map(|text| values.fill(text));
                }
            });
        }
        let plan = chart.query_plan();
        let mut view = match results.filter(|results| plan.iter().all(|(name, _)| results.rows(name).is_ok())) {
            Some(results) => self.spec.build_in(&chart, results, &self.locale, &self.theme),
            None => self.spec.build_in(&chart, &completed(results, plan), &self.locale, &self.theme),
        }?;
        view.warnings.extend(self.warnings.iter().cloned());
        Ok(view)
    }
}

/// With no rows for each query that it lacks.
fn completed(results: Option<&Results>, plan: &QueryPlan) -> Results {
    let add = |all: Results, (name, _)| if all.rows(name).is_ok() { all } else { all.with(name, Rows::new()) };
    plan.iter().fold(results.cloned().unwrap_or_default(), add)
}
