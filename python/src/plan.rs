//! From a spec to a figure, or from a report file to its reports, a step at a time, so that Python can have a database run the plan.

use std::path::PathBuf;

use pyo3::prelude::*;
#[cfg(feature = "data")]
use pyo3::types::PyCapsule;
use serde_json::{Map, Value as Json};
use stillplot::locale::Locale;
use stillplot::query::{self, Field, Fields, QueryPlan, Rows, Value};
use stillplot::report::{ReportPlan, ReportResults, ReportSpec};
use stillplot::sql;
use stillplot::strategy::Chart;
#[cfg(feature = "data")]
use stillplot::table;
use stillplot::theme::Theme;
use stillplot::{FileAccess, Result, spec};

#[cfg(feature = "data")]
use crate::arrow;
use crate::report::Report;
use crate::view::View;
use crate::{detached, from_json, invalid};

#[derive(FromPyObject)]
enum Cell {
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Text(String),
}

/// Each column's name and values.
type Columns = Vec<(String, Vec<Option<Cell>>)>;

fn rows(columns: Columns) -> Rows {
    let value = |cell: Option<Cell>| match cell {
        None => Value::Null,
        Some(Cell::Boolean(flag)) => flag.into(),
        Some(Cell::Integer(number)) => number.into(),
        Some(Cell::Float(number)) => number.into(),
        Some(Cell::Text(text)) => text.into(),
    };
    columns.into_iter().fold(Rows::new(), |rows, (name, cells)| rows.with(name, cells.into_iter().map(value)))
}

/// A chart's spec or a report file. Either goes the same way from its table to its results.
#[pyclass(frozen)]
pub(crate) struct Spec(Described);

#[derive(Clone)]
enum Described {
    Chart(spec::Spec),
    Report(ReportSpec),
}

/// Does the same to either kind.
macro_rules! either {
    ($described:expr, $spec:ident => $work:expr) => {
        match $described {
            Described::Chart($spec) => $work,
            Described::Report($spec) => $work,
        }
    };
}

#[cfg(feature = "data")]
#[pyclass(frozen)]
pub(crate) struct Table(table::Table);

#[pyclass(frozen)]
pub(crate) struct Results(Found);

enum Found {
    /// With whose they are, after a split.
    Chart(query::Results, Option<Value>),
    Reports(Vec<ReportResults>),
}

#[pyclass(frozen)]
pub(crate) struct Plan {
    planned: Planned,
    /// How a database stores the table.
    columns: sql::Columns,
}

enum Planned {
    Chart(Box<ChartPlan>),
    Report(ReportPlan),
}

/// A valid chart, with its theme and language loaded.
struct ChartPlan {
    spec: spec::Spec,
    chart: Chart,
    locale: Locale,
    theme: Theme,
    /// The field that has a chart for each of its values.
    each: Option<Field>,
    /// The chart's queries, also grouped by that field.
    queries: QueryPlan,
}

#[pymethods]
impl Spec {
    #[staticmethod]
    fn from_file(py: Python<'_>, path: PathBuf, is_report: bool) -> PyResult<Self> {
        detached(py, || match is_report {
            true => ReportSpec::from_file(path).map(Described::Report),
            false => spec::Spec::from_file(path).map(Described::Chart),
        })
        .map(Self)
    }

    #[staticmethod]
    fn from_json(py: Python<'_>, keys: &str, folder: PathBuf, is_report: bool) -> PyResult<Self> {
        detached(py, || {
            let (keys, access) = (from_json::<Json>(keys)?, FileAccess::RelativeTo(&folder));
            Ok(Self(match is_report {
                true => Described::Report(ReportSpec::from_value(keys)?.with_file_access(access)),
                false => Described::Chart(spec::Spec::from_value(keys)?.with_file_access(access)),
            }))
        })
    }

    /// With these keys set. It also refuses a chart's unknown keys.
    fn with_keys(&self, py: Python<'_>, keys: &str) -> PyResult<Self> {
        detached(py, || {
            let mut described = self.0.clone();
            for (key, value) in from_json::<Map<String, Json>>(keys)? {
                either!(&mut described, spec => spec.set(&key, value));
            }
            if let Described::Chart(spec) = &described {
                spec.strategy()?;
            }
            Ok(Self(described))
        })
    }

    fn keys(&self) -> String {
        either!(&self.0, spec => serde_json::json!(spec)).to_string()
    }

    #[cfg(feature = "data")]
    fn own_table(&self, py: Python<'_>) -> PyResult<Table> {
        detached(py, || either!(&self.0, spec => spec.table()).map(Table))
    }

    /// A report's results, from whichever tables it names.
    fn own_results(&self, py: Python<'_>, each: Option<&str>) -> PyResult<Results> {
        detached(py, || match &self.0 {
            Described::Report(spec) => spec.results(each).map(|all| Results(Found::Reports(all))),
            Described::Chart(_) => Err(invalid("this is a spec, and not a report")),
        })
    }

    #[cfg(feature = "data")]
    fn arrow_table(&self, py: Python<'_>, capsule: &Bound<'_, PyCapsule>) -> PyResult<Table> {
        let stream = arrow::take_stream(capsule)?;
        detached(py, || arrow::read(stream, &either!(&self.0, spec => spec.read_options())?).map(Table))
    }

    #[cfg(feature = "data")]
    fn column_table(&self, py: Python<'_>, columns: Columns) -> PyResult<Table> {
        detached(py, || {
            let options = either!(&self.0, spec => spec.read_options())?;
            table::Table::from_frame(rows(columns).to_frame()?, &options).map(Table)
        })
    }

    #[cfg(feature = "data")]
    fn plan_for_table(&self, py: Python<'_>, table: &Table, each: Option<&str>) -> PyResult<Plan> {
        detached(py, || Ok(Plan { planned: self.0.plan(table.0.fields(), each)?, columns: sql::Columns::default() }))
    }

    /// `types` is a JSON object that says how each column is stored.
    fn plan_for_types(&self, py: Python<'_>, types: &str, source: &str, each: Option<&str>) -> PyResult<Plan> {
        detached(py, || {
            let columns: sql::Columns = from_json(types)?;
            Ok(Plan { planned: self.0.plan(&columns.fields().with_source(source), each)?, columns })
        })
    }
}

impl Described {
    fn plan(&self, fields: &Fields, each: Option<&str>) -> Result<Planned> {
        let spec = match self {
            Self::Report(spec) => return spec.plan(fields, each).map(Planned::Report),
            Self::Chart(spec) => spec,
        };
        let (chart, declared) = (spec.chart(fields)?, spec.fields(fields)?);
        let each = each.map(|name| declared.get(name).cloned().map_err(|error| error.with_key("each"))).transpose()?;
        let queries = match &each {
            Some(field) => chart.query_plan().for_each(field)?,
            None => chart.query_plan().clone(),
        };
        let (locale, theme) = (spec.locale()?, spec.theme()?);
        Ok(Planned::Chart(Box::new(ChartPlan { locale, theme, spec: spec.clone(), chart, each, queries })))
    }
}

#[pymethods]
impl Plan {
    /// The name of the results' column that tells the charts apart.
    #[getter]
    fn each(&self) -> Option<&str> {
        match &self.planned {
            Planned::Chart(plan) => plan.each.as_ref().map(Field::name),
            Planned::Report(plan) => plan.each().map(Field::name),
        }
    }

    /// The names of the queries whose results every customer's report gets whole.
    fn shared_queries(&self) -> Vec<String> {
        let Planned::Report(plan) = &self.planned else { return Vec::new() };
        plan.queries().filter(|(.., is_for_each)| !is_for_each).map(|(name, ..)| name).collect()
    }

    fn sql(&self, py: Python<'_>, dialect: &str, table: &str) -> PyResult<Vec<(String, String)>> {
        detached(py, || {
            let dialect = dialect.parse()?;
            let sql =
                |name: String, query: &query::Query| Ok((name, query.to_sql_over(dialect, table, &self.columns)?));
            match &self.planned {
                Planned::Chart(plan) => plan.queries.iter().map(|(name, query)| sql(name.to_owned(), query)).collect(),
                Planned::Report(plan) => plan.queries().map(|(name, query, _)| sql(name, query)).collect(),
            }
        })
    }

    #[cfg(feature = "data")]
    fn run(&self, py: Python<'_>, table: &Table) -> PyResult<Results> {
        detached(py, || match &self.planned {
            Planned::Chart(plan) => table.0.run(&plan.queries).map(|rows| Found::Chart(rows, None)),
            Planned::Report(plan) => plan.run(&table.0).map(Found::Reports),
        })
        .map(Results)
    }

    /// The results of each query, as another engine returned them.
    fn results(&self, py: Python<'_>, given: Vec<(String, Columns)>) -> PyResult<Results> {
        let add = |results: query::Results, (name, columns): (String, Columns)| results.with(name, rows(columns));
        detached(py, || {
            let results = given.into_iter().fold(query::Results::default(), add);
            match &self.planned {
                Planned::Chart(plan) => results.checked(&plan.queries).map(|rows| Found::Chart(rows, None)),
                Planned::Report(plan) => plan.split(&results).map(Found::Reports),
            }
        })
        .map(Results)
    }

    /// Each chart's value of the `each` field, and its results.
    fn split(&self, py: Python<'_>, results: &Results) -> PyResult<Vec<(Option<String>, Results)>> {
        detached(py, || {
            let (plan, rows, _) = self.of_chart(results)?;
            let Some(field) = &plan.each else { return Ok(vec![(None, Results(Found::Chart(rows.clone(), None)))]) };
            let part =
                |(value, part): (Value, query::Results)| (name_of(&value), Results(Found::Chart(part, Some(value))));
            Ok(rows.split(plan.chart.query_plan(), field)?.into_iter().map(part).collect())
        })
    }

    fn view(&self, py: Python<'_>, results: &Results) -> PyResult<View> {
        detached(py, || {
            let (ChartPlan { spec, chart, locale, theme, each, .. }, rows, value) = self.of_chart(results)?;
            match each.as_ref().zip(value) {
                Some(each) => spec.build_for_value(chart, rows, each, locale, theme).map(View),
                None => spec.build_in(chart, rows, locale, theme).map(View),
            }
        })
    }
}

impl Plan {
    fn of_chart<'a>(&'a self, results: &'a Results) -> Result<(&'a ChartPlan, &'a query::Results, Option<&'a Value>)> {
        match (&self.planned, &results.0) {
            (Planned::Chart(plan), Found::Chart(rows, value)) => Ok((plan, rows, value.as_ref())),
            _ => Err(invalid("this is a report, and not one chart")),
        }
    }
}

#[pymethods]
impl Results {
    /// Each report's value of the `each` field, that value as part of a file's name, and the report.
    fn reports(&self) -> Vec<(Option<String>, String, Report)> {
        let Found::Reports(all) = &self.0 else { return Vec::new() };
        let names: Vec<_> = all.iter().map(|results| results.value().and_then(name_of)).collect();
        let parts = stillplot::batch::file_name_parts(&names);
        names
            .into_iter()
            .zip(parts)
            .zip(all)
            .map(|((name, part), results)| (name, part, Report(results.clone())))
            .collect()
    }
}

fn name_of(value: &Value) -> Option<String> {
    (!value.is_null()).then(|| value.to_string())
}
