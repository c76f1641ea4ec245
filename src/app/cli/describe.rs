//! `stillplot describe` and `stillplot schema`: what the strategies take.

use clap::Args;
use serde_json::json;

use super::chart::flag_name;
use super::table_options::TableOptions;
use super::{Failure, Outcome, console, inspect};
use crate::data::query::Fields;
use crate::jobs::report::ReportSpec;
use crate::strategy::{Declaration, Description, Parameter, Strategies};

#[derive(Args)]
pub(super) struct Describe {
    /// The strategy [default: a line for each]
    strategy: Option<String>,
    /// Write JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    table: TableOptions,
}

impl Describe {
    pub(super) fn run(self) -> Outcome {
        let strategies = Strategies::default();
        let chosen = self.strategy.map(|name| strategies.get(&name)).transpose().map_err(Failure::Usage)?;
        let fields = self.table.data().map(|path| inspect::fields_of(path, self.table.read())).transpose()?;
        let fields = fields.as_ref();
        Ok(match (chosen, self.json) {
            (Some(strategy), true) => console::print_json(&strategy.describe(fields)),
            (None, true) => {
                let all = strategies.iter().map(|strategy| (strategy.name(), json!(strategy.describe(fields))));
                console::print_json(&all.collect::<serde_json::Value>())
            }
            (Some(strategy), false) => console::print(page(strategy, fields)),
            (None, false) => console::print(console::columns(
                strategies.iter().map(|strategy| [strategy.name().to_owned(), strategy.summary().trim().to_owned()]),
            )),
        }?)
    }
}

pub(super) fn schema() -> Outcome {
    Ok(console::print(ReportSpec::json_schema(&Strategies::default()))?)
}

fn page(strategy: &Declaration, fields: Option<&Fields>) -> String {
    let description = strategy.describe(fields);
    let entries = |parameters: Vec<&Parameter>| parameters.iter().map(|p| entry(p, &description)).collect::<String>();
    format!(
        "{}: {}\n\nVariables\n{}\nOptions\n{}\nColour rules\n  selectors: {}\n  assigners: {}",
        strategy.name(),
        strategy.summary().trim(),
        entries(description.variables().collect()),
        entries(description.options().collect()),
        listed(strategy.selectors().iter().map(|kind| kind.name()).collect()),
        listed(strategy.assigners().iter().map(|kind| kind.name()).collect()),
    )
}

fn entry(parameter: &Parameter, description: &Description<'_>) -> String {
    let need = match parameter.default() {
        Some(default) => format!("; default {default}"),
        None if parameter.is_required() => "; required".to_owned(),
        None => String::new(),
    };
    let candidates = description.candidate_fields(parameter).map(|names| format!("      fields: {}\n", listed(names)));
    format!(
        "  {} (--{}): {}{need}\n      {}\n{}",
        parameter.key(),
        flag_name(parameter),
        parameter.kind().expectation(),
        parameter.help(),
        candidates.unwrap_or_default()
    )
}

fn listed(names: Vec<&str>) -> String {
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}
