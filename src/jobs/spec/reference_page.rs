//! Writes `docs/charts.md` from the declarations, and checks that the page is current.

use std::fmt::Write;

use super::settings;
use crate::strategy::{AssignerKind, Declaration, Feature, Parameter, SelectorKind, Strategies};

const INTRODUCTION: &str = "\
# Charts

<!-- Generated from the declarations. To update it: UPDATE_DOCS=1 cargo test --lib reference_page -->

Every strategy, with its keys. [specs.md](specs.md) explains the spec file, colour rules and the shared options.
On the command line a key is a flag with hyphens, and a variable also has the short flag that is shown beside it.
";

/// The keys that close every strategy's list.
const TEXTS: [&str; 4] = ["title", "subtitle", "caption", "description"];

fn code<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    words.into_iter().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ")
}

/// A table of `parameters`, and one for each list of tables among them.
fn tables<'a>(parameters: impl IntoIterator<Item = &'a Parameter> + Clone) -> String {
    let mut page = "\n| Key | Takes | Default | Meaning |\n|---|---|---|---|\n".to_owned();
    for parameter in parameters.clone() {
        let alias = parameter.alias().map(|alias| format!(" (`--{alias}`)")).unwrap_or_default();
        let default = match parameter.default() {
            _ if parameter.is_required() => "required".to_owned(),
            Some(value) => format!("`{}`", value.to_string().trim_matches('"').trim_end_matches(".0")),
            None => String::new(),
        };
        let (key, takes, help) = (parameter.key(), parameter.kind().expectation(), parameter.help());
        writeln!(page, "| `{key}`{alias} | {takes} | {default} | {help} |").unwrap();
    }
    for parameter in parameters {
        if let Some(table) = parameter.kind().table() {
            write!(
                page,
                "\nEach of the `{}`:\n{}",
                parameter.key(),
                tables(table.parameters().iter().collect::<Vec<_>>())
            )
            .unwrap();
        }
    }
    page
}

fn section(strategy: &Declaration) -> String {
    let shared: Vec<Parameter> = strategy.features().iter().flat_map(|feature| feature.parameters()).collect();
    let is_own = |parameter: &&Parameter| !shared.contains(parameter) && !TEXTS.contains(&parameter.key());
    let own: Vec<&Parameter> = strategy.parameters().iter().filter(is_own).collect();
    let mut page = format!("\n## {}\n\n{}\n{}\n", strategy.name(), strategy.summary(), tables(own));
    let lists = [
        ("[Shared options](#shared-options)", code(shared.iter().map(Parameter::key))),
        ("[Selectors](#selectors)", code(strategy.selectors().iter().map(|kind| kind.name()))),
        ("[Assigners](#assigners)", code(strategy.assigners().iter().map(|kind| kind.name()))),
    ];
    for (heading, list) in lists.into_iter().filter(|(_, list)| !list.is_empty()) {
        writeln!(page, "- {heading}: {list}").unwrap();
    }
    page
}

fn parts(heading: &str, parts: impl Iterator<Item = (&'static str, &'static str, Vec<Parameter>)>) -> String {
    let mut page = format!("\n## {heading}\n\n| `type` | Meaning | Keys |\n|---|---|---|\n");
    for (name, help, parameters) in parts {
        let keys: Vec<String> = parameters.iter().map(|each| format!("`{}`: {}", each.key(), each.help())).collect();
        writeln!(page, "| `{name}` | {help} | {} |", keys.join("<br>")).unwrap();
    }
    page
}

fn page() -> String {
    let strategies = Strategies::default();
    let mut page = format!("{INTRODUCTION}\n| Strategy | Shows |\n|---|---|\n");
    for strategy in strategies.iter() {
        writeln!(page, "| [`{0}`](#{0}) | {1} |", strategy.name(), strategy.summary()).unwrap();
    }
    page.extend(strategies.iter().map(section));

    let texts = strategies.iter().take(1).flat_map(Declaration::parameters).filter(|each| TEXTS.contains(&each.key()));
    write!(page, "\n## Every chart\n{}", tables(texts.chain(settings::PLAIN.iter()).collect::<Vec<_>>())).unwrap();
    for (key, help) in settings::STRUCTURED {
        writeln!(page, "| `{key}` | | | {help} |").unwrap();
    }
    let shared: Vec<Parameter> = Feature::ALL.iter().flat_map(|feature| feature.parameters()).collect();
    write!(page, "\n## Shared options\n{}", tables(shared.iter().collect::<Vec<_>>())).unwrap();
    page += &parts("Selectors", SelectorKind::ALL.iter().map(|kind| (kind.name(), kind.help(), kind.parameters())));
    page + &parts("Assigners", AssignerKind::ALL.iter().map(|kind| (kind.name(), kind.help(), kind.parameters())))
}

#[test]
fn the_page_is_current() {
    crate::testing::assert_current("docs/charts.md", &page());
}
