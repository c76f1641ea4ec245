//! From a spec to a figure, a step at a time, so that Python can have a database run the plan.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use serde_json::{Map, Value as Json};
use stillplot::locale::Locale;
use stillplot::query::{self, Field, Fields, QueryPlan, Rows, Value};
use stillplot::sql;
use stillplot::strategy::Chart;
use stillplot::theme::Theme;
use stillplot::{FileAccess, Result, spec, table};

use crate::view::View;
use crate::{arrow, detached, from_json};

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

#[pyclass(frozen)]
pub(crate) struct Spec(spec::Spec);

#[pyclass(frozen)]
pub(crate) struct Table(table::Table);

#[pyclass(frozen)]
pub(crate) struct Results {
    rows: query::Results,
    /// Whose they are, after a split.
    value: Option<Value>,
}

impl Results {
    fn whole(rows: query::Results) -> Self {
        Self { rows, value: None }
    }
}

/// A valid chart, with its theme and language loaded.
#[pyclass(frozen)]
pub(crate) struct Plan {
    spec: spec::Spec,
    chart: Chart,
    locale: Locale,
    theme: Theme,
    /// The field that has a chart for each of its values.
    each: Option<Field>,
    /// The chart's queries, also grouped by that field.
    queries: QueryPlan,
    /// How a database stores the table.
    columns: sql::Columns,
}

#[pymethods]
impl Spec {
    #[staticmethod]
    fn from_file(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        detached(py, || spec::Spec::from_file(path).map(Self))
    }

    #[staticmethod]
    fn from_json(py: Python<'_>, keys: &str, folder: PathBuf) -> PyResult<Self> {
        detached(py, || {
            Ok(Self(
                spec::Spec::from_value(from_json::<Json>(keys)?)?.with_file_access(FileAccess::RelativeTo(&folder)),
            ))
        })
    }

    /// With these keys set. It also refuses unknown keys.
    fn with_keys(&self, py: Python<'_>, keys: &str) -> PyResult<Self> {
        detached(py, || {
            let mut spec = self.0.clone();
            from_json::<Map<String, Json>>(keys)?.into_iter().for_each(|(key, value)| spec.set(&key, value));
            spec.strategy()?;
            Ok(Self(spec))
        })
    }

    fn keys(&self) -> String {
        serde_json::json!(self.0).to_string()
    }

    fn own_table(&self, py: Python<'_>) -> PyResult<Table> {
        detached(py, || self.0.table().map(Table))
    }

    fn arrow_table(&self, py: Python<'_>, capsule: &Bound<'_, PyCapsule>) -> PyResult<Table> {
        let stream = arrow::take_stream(capsule)?;
        detached(py, || arrow::read(stream, &self.0.read_options()?).map(Table))
    }

    fn column_table(&self, py: Python<'_>, columns: Columns) -> PyResult<Table> {
        detached(py, || table::Table::from_frame(rows(columns).to_frame()?, &self.0.read_options()?).map(Table))
    }

    fn plan_for_table(&self, py: Python<'_>, table: &Table, each: Option<&str>) -> PyResult<Plan> {
        detached(py, || Plan::new(&self.0, table.0.fields(), each))
    }

    /// `types` is a JSON object that says how each column is stored.
    fn plan_for_types(&self, py: Python<'_>, types: &str, source: &str, each: Option<&str>) -> PyResult<Plan> {
        detached(py, || {
            let columns: sql::Columns = from_json(types)?;
            let plan = Plan::new(&self.0, &columns.fields().with_source(source), each)?;
            Ok(Plan { columns, ..plan })
        })
    }
}

impl Plan {
    fn new(spec: &spec::Spec, fields: &Fields, each: Option<&str>) -> Result<Self> {
        let (chart, declared) = (spec.chart(fields)?, spec.fields(fields)?);
        let each = each.map(|name| declared.get(name).cloned().map_err(|error| error.with_key("each"))).transpose()?;
        let queries = match &each {
            Some(field) => chart.query_plan().for_each(field)?,
            None => chart.query_plan().clone(),
        };
        let columns = sql::Columns::default();
        Ok(Self { locale: spec.locale()?, theme: spec.theme()?, spec: spec.clone(), chart, each, queries, columns })
    }
}

#[pymethods]
impl Plan {
    /// The name of the results' column that tells the charts apart.
    #[getter]
    fn each(&self) -> Option<&str> {
        self.each.as_ref().map(Field::name)
    }

    fn sql(&self, py: Python<'_>, dialect: &str, table: &str) -> PyResult<Vec<(String, String)>> {
        detached(py, || {
            let dialect = dialect.parse()?;
            self.queries
                .iter()
                .map(|(name, query)| Ok((name.to_owned(), query.to_sql_over(dialect, table, &self.columns)?)))
                .collect()
        })
    }

    fn run(&self, py: Python<'_>, table: &Table) -> PyResult<Results> {
        detached(py, || table.0.run(&self.queries).map(Results::whole))
    }

    /// The results of each query, as another engine returned them.
    fn results(&self, py: Python<'_>, given: Vec<(String, Columns)>) -> PyResult<Results> {
        let add = |results: query::Results, (name, columns): (String, Columns)| results.with(name, rows(columns));
        detached(py, || {
            given.into_iter().fold(query::Results::default(), add).checked(&self.queries).map(Results::whole)
        })
    }

    /// Each chart's value of the `each` field, and its results.
    fn split(&self, py: Python<'_>, results: &Results) -> PyResult<Vec<(Option<String>, Results)>> {
        let Some(field) = &self.each else {
            return Ok(vec![(None, Results::whole(results.rows.clone()))]);
        };
        let part = |(value, part): (Value, query::Results)| {
            let name = (!value.is_null()).then(|| value.to_string());
            (name, Results { rows: part, value: Some(value) })
        };
        detached(py, || Ok(results.rows.split(self.chart.query_plan(), field)?.into_iter().map(part).collect()))
    }

    fn view(&self, py: Python<'_>, results: &Results) -> PyResult<View> {
        let Self { spec, chart, locale, theme, .. } = self;
        detached(py, || match self.each.as_ref().zip(results.value.as_ref()) {
            Some(each) => spec.build_for_value(chart, &results.rows, each, locale, theme).map(View),
            None => spec.build_in(chart, &results.rows, locale, theme).map(View),
        })
    }
}
