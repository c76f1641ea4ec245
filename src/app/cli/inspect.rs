//! `stillplot plan` and `stillplot fields`: what a chart asks of a table, and what a table has.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};

use super::choices::parsed;
use super::table_options::{ReadFlags, TableOptions};
use super::{Outcome, console, hints, input};
use crate::base::error::{Error, Result};
use crate::data::query::{Field, Fields};
use crate::data::sql::Dialect;
use crate::jobs::input::{Input, Overrides, fields};
use crate::jobs::spec::Spec;

#[derive(Args)]
pub(super) struct Plan {
    /// A spec: TOML, JSON or YAML; - is stdin
    spec: PathBuf,
    /// Add each query's SQL
    #[arg(long, value_name = "DIALECT", requires = "sql_table")]
    #[arg(value_parser = parsed::<Dialect>(&["duckdb", "postgres", "spark"]))]
    sql: Option<Dialect>,
    /// The table or view that the SQL reads, such as sales or shop.sales
    #[arg(long = "table", value_name = "NAME", requires = "sql")]
    sql_table: Option<String>,
    #[command(flatten)]
    table: TableOptions,
    #[command(flatten)]
    rows: super::spec_flags::RowFlags,
}

#[derive(Args)]
pub(super) struct ListFields {
    /// The table: CSV, Parquet, JSON, xlsx and more; - is stdin
    table: PathBuf,
    /// Write JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl Plan {
    pub(super) fn run(self) -> Outcome {
        let Input::Spec(spec) = input::read(&self.spec)? else {
            let error = Error::invalid("a Plotly figure holds its numbers already, so it has no plan");
            return Err(error.in_file(&self.spec).with_help("give a spec, which has a `strategy`").into());
        };
        let keys = [self.table.keys(), self.rows.keys().map_err(super::Failure::Usage)?].concat();
        let overrides = Overrides { keys, ..Overrides::default() };
        let spec = overrides.spec(spec);
        spec.strategy()?;
        let chart = spec.chart(&fields(&spec)?)?;
        let mut plan = json!(chart.query_plan());
        if let (Some(dialect), Some(table)) = (self.sql, &self.sql_table) {
            for (name, query) in chart.query_plan().iter() {
                plan[name]["sql"] = query.to_sql(dialect, table)?.into();
            }
        }
        Ok(console::print_json(&plan)?)
    }
}

impl ListFields {
    pub(super) fn run(self) -> Outcome {
        let fields = fields_of(&self.table, &self.read).map_err(|error| error.reworded(hints::in_flags))?;
        fields.remark().into_iter().for_each(|remark| console::note(hints::in_flags(remark)));
        let roles = |field: &Field| field.roles().map(|role| json!(role)).collect::<Vec<_>>();
        if self.json {
            let entry = |field: &Field| (field.name().to_owned(), json!({"type": field.kind(), "roles": roles(field)}));
            return Ok(console::print_json(&fields.iter().map(entry).collect::<Value>())?);
        }
        let row = |field: &Field| {
            let roles = roles(field);
            let roles: Vec<_> = roles.iter().filter_map(Value::as_str).collect();
            [field.name(), &field.kind().to_string(), &roles.join(", "), field.remark().unwrap_or_default()]
                .map(String::from)
        };
        let heading = ["FIELD", "TYPE", "ROLES", ""].map(String::from);
        Ok(console::print(console::columns(std::iter::once(heading).chain(fields.iter().map(row))))?)
    }
}

pub(super) fn fields_of(table: &Path, read: &ReadFlags) -> Result<Fields> {
    let overrides = Overrides { keys: read.keys(), ..Overrides::default() };
    fields(&overrides.spec(Spec::from_value(json!({"data": table.to_string_lossy()}))?))
}
