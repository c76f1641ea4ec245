//! A report as a file, and the way from it to a report for each customer.

mod blocks;
mod mail;
mod outline;
mod placeholders;
mod plan;
mod results;
mod schema;
mod sources;

use std::path::Path;

pub use plan::ReportPlan;
pub use results::ReportResults;
use serde::{Serialize, Serializer};
pub(crate) use sources::Sources;

use super::Report;
use crate::base::document::{Document, FileAccess};
use crate::base::error::Result;
use crate::data::query::Fields;
#[cfg(feature = "data")]
use crate::data::table::{ReadOptions, Table};
use crate::jobs::input::Overrides;
use crate::jobs::spec::Spec;
use crate::strategy::Strategies;
use outline::Outline;

/// A report's description, from TOML, JSON or YAML. Its errors name their file, line and key. It serialises as its keys.
///
/// ```
/// use stillplot::Renderer;
/// use stillplot::report::ReportSpec;
///
/// let spec = ReportSpec::from_text(
///     r#"title = "Statement for {customer}"
///        data = [{ customer = "Acme", total = 120 }, { customer = "Hooli", total = 80 }]
///        blocks = [{ strategy = "kpi", aggregation = "sum:total" }]"#,
/// )?;
/// # #[cfg(feature = "data")] {
/// let report = spec.results(Some("customer"))?[1].build()?;
/// assert_eq!(report.title(), "Statement for Hooli");
/// assert!(report.to_email(&Renderer::new())?.text.contains("80"));
/// # }
/// # Ok::<(), stillplot::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct ReportSpec(pub(crate) Spec);

impl ReportSpec {
    /// Reads a file. Its paths are relative to it.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Spec::from_file(path).map(Self)
    }

    /// Reads TOML, JSON or YAML. Its paths are relative to the working folder.
    pub fn from_text(text: &str) -> Result<Self> {
        Spec::from_text(text).map(Self)
    }

    /// Takes a struct or a map of keys, such as `serde_json::json!` makes. Its paths are relative to the working folder.
    pub fn from_value(keys: impl Serialize) -> Result<Self> {
        Spec::from_value(keys).map(Self)
    }

    #[cfg_attr(not(any(feature = "cli", feature = "serve")), expect(dead_code, reason = "only they read documents"))]
    pub(crate) fn from_document(document: Document, folder: &Path) -> Result<Self> {
        Spec::from_document(document, folder).map(Self)
    }

    /// Says where the files are that it names, or that it may name none.
    #[must_use]
    pub fn with_file_access(self, access: FileAccess<'_>) -> Self {
        Self(self.0.with_file_access(access))
    }

    /// Sets the strategies that its charts may name, in place of the built-in ones.
    #[must_use]
    pub fn with_strategies(self, strategies: Strategies) -> Self {
        Self(self.0.with_strategies(strategies))
    }

    /// Sets a key, or a key within a table, such as `mail.to`. A path that is set is relative to the working folder.
    pub fn set(&mut self, key: &str, value: impl Serialize) {
        self.0.set(key, value);
    }

    /// The JSON Schema of a report file or a spec, whose charts name one of `strategies`.
    pub fn json_schema(strategies: &Strategies) -> String {
        format!("{:#}", schema::schema(strategies))
    }

    /// Validates it against the fields of its table, and plans its queries: for one report, or for one for `each` value of
    /// a field. A chart that names a table of its own is computed here.
    pub fn plan(&self, of_table: &Fields, each: Option<&str>) -> Result<ReportPlan> {
        let outline = Outline::read(&self.0)?;
        ReportPlan::new(self.0.clone(), outline, Some(of_table), each, &Overrides::default(), &Sources::default())
    }

    /// The results of each of its reports, from the tables that it names.
    pub(crate) fn results_with(
        &self,
        each: Option<&str>,
        overrides: &Overrides,
        sources: &Sources<'_>,
    ) -> Result<Vec<ReportResults>> {
        let spec = overrides.spec(self.0.clone());
        // A typo is found before a table is read.
        let outline = Outline::read(&spec)?;
        let table = spec.get("data").map(|_| (sources.table)(&spec)).transpose()?;
        let plan = ReportPlan::new(spec, outline, table.as_ref().map(|it| it.fields()), each, overrides, sources)?;
        plan.run_on(table.as_ref())
    }
}

/// The steps that read its table.
#[cfg(feature = "data")]
impl ReportSpec {
    /// Its `read` table.
    pub fn read_options(&self) -> Result<ReadOptions> {
        self.0.read_options()
    }

    /// Opens its `data`.
    pub fn table(&self) -> Result<Table> {
        self.0.table()
    }
}

/// Without the feature `data`, these work only for a report that names no table.
impl ReportSpec {
    /// Opens its tables and runs its queries. It gives the results of its one report, or of one for `each` value of a field.
    pub fn results(&self, each: Option<&str>) -> Result<Vec<ReportResults>> {
        self.results_with(each, &Overrides::default(), &Sources::default())
    }

    /// Its one report, from the tables that it names.
    pub fn build(&self) -> Result<Report> {
        self.results(None)?[0].build()
    }
}

impl Serialize for ReportSpec {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(out)
    }
}
