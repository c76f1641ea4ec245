//! The one-line form of every strategy: `stillplot bar sales.csv --category region --value sum:revenue`.
//! Its flags come from the strategy's declaration, and make a spec.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use serde_json::{Map, Value, json};

use super::input::StyleOptions;
use super::options::DrawOptions;
use super::outputs::OutputOptions;
use super::table_options::ReadFlags;
use super::{Failure, Outcome, choices, hints, spec_flags};
use crate::base::error::{Error, ErrorKind};
use crate::jobs::input::Input;
use crate::jobs::spec::Spec;
use crate::strategy::{Declaration, Parameter, ParameterKind};

#[derive(Args)]
struct Shared {
    /// The table: CSV, Parquet, JSON, xlsx and more; - is stdin
    #[arg(id = "table_file", value_name = "TABLE")]
    table: PathBuf,
    #[command(flatten)]
    spec: spec_flags::SpecFlags,
    #[command(flatten)]
    read: ReadFlags,
    #[command(flatten)]
    style: StyleOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    draw: DrawOptions,
}

/// Its name and summary. The flags are added only for the command that is called, since a process pays for each.
pub(super) fn outline(strategy: &Declaration) -> Command {
    let command = Command::new(strategy.name()).about(strategy.summary().trim().trim_end_matches('.').to_owned());
    if strategy.name().contains('_') { command.alias(hyphenated(strategy.name())) } else { command }
}

pub(super) fn with_flags(command: Command, strategy: &Declaration) -> Command {
    let about = command.get_about().cloned().unwrap_or_default();
    Shared::augment_args(command.args(strategy.parameters().iter().map(flag))).about(about)
}

pub(super) fn run(strategy: &Declaration, matches: &ArgMatches) -> Outcome {
    let shared =
        Shared::from_arg_matches(matches).map_err(|error| Failure::Usage(Error::invalid(error.to_string())))?;
    let outputs = shared.output.check(&shared.table)?;
    let as_typed = |error| in_flags(error, strategy);
    let mut keys = Map::from_iter([
        ("strategy".to_owned(), json!(strategy.name())),
        ("data".to_owned(), json!(shared.table.to_string_lossy())),
    ]);
    for parameter in strategy.parameters() {
        if let Some(words) = matches.get_many::<String>(&id(parameter)) {
            let value = parameter.value_of_words(&words.collect::<Vec<_>>());
            keys.insert(parameter.key().to_owned(), value.map_err(|error| Failure::Usage(as_typed(error)))?);
        }
    }
    shared.spec.add_to(&mut keys).map_err(Failure::Usage)?;
    let mut overrides = shared.style.overrides()?;
    overrides.keys = shared.read.keys();
    let mut view = Input::Spec(Spec::from_value(Value::Object(keys))?).build(&overrides).map_err(|error| {
        // With no spec file, a wrong key is a wrong call.
        let is_wrong_call = error.kind() == ErrorKind::Invalid && error.file().is_none() && error.key().is_some();
        let error = error.reworded(hints::in_flags);
        if is_wrong_call { Failure::Usage(as_typed(error)) } else { Failure::Job(error) }
    })?;
    view.warnings = view.warnings.into_iter().map(|warning| warning.reworded(hints::in_flags)).collect();
    outputs.write(&shared.draw.renderer()?.draw(&view)?)
}

/// Makes `--horizontal=false` of `--horizontal false`. A switch takes no other word, which may be the table.
pub(super) fn with_switches_joined(
    words: impl Iterator<Item = OsString>,
    strategy: Option<&Declaration>,
) -> Vec<OsString> {
    let is_switch = |word: &OsString| {
        let name = word.to_str().and_then(|word| word.strip_prefix("--")).unwrap_or_default();
        let mut switches = strategy.iter().flat_map(|it| it.parameters()).filter(|it| it.kind() == ParameterKind::Flag);
        switches.any(|switch| flag_name(switch) == name || hyphenated(switch.key()) == name)
    };
    let mut joined: Vec<OsString> = Vec::new();
    for word in words {
        match joined.last_mut() {
            Some(last) if (word == "true" || word == "false") && is_switch(last) => last.extend(["=".into(), word]),
            _ => joined.push(word),
        }
    }
    joined
}

fn hyphenated(key: &str) -> String {
    key.replace('_', "-")
}

/// Kept apart from the ids of the shared options.
fn id(parameter: &Parameter) -> String {
    format!("key:{}", parameter.key())
}

pub(super) fn flag_name(parameter: &Parameter) -> String {
    hyphenated(parameter.alias().unwrap_or(parameter.key()))
}

fn flag(parameter: &Parameter) -> Arg {
    let mut help = parameter.help().trim_end_matches('.').to_owned();
    if parameter.repeats() {
        help += "; may be repeated";
    }
    if let Some(default) = parameter.default().filter(|_| parameter.kind() != ParameterKind::Flag) {
        help += &format!(" [default: {}]", default.as_str().map_or_else(|| default.to_string(), String::from));
    }
    let flag = Arg::new(id(parameter))
        .long(flag_name(parameter))
        .aliases(parameter.alias().filter(|alias| *alias != parameter.key()).map(|_| hyphenated(parameter.key())))
        .help(help)
        .help_heading(if parameter.kind().role().is_some() { "Fields" } else { "Chart" })
        .required(parameter.is_required())
        .action(if parameter.repeats() { ArgAction::Append } else { ArgAction::Set });
    match parameter.kind() {
        ParameterKind::Flag => {
            flag.value_name("BOOL").num_args(0..=1).require_equals(true).default_missing_value("true")
        }
        ParameterKind::FlagOrTables(_) => flag.value_name("KEYS").num_args(0..=1).default_missing_value("true"),
        ParameterKind::Tables(_) => flag.value_name("KEYS"),
        ParameterKind::Position => flag.value_name("PLACE").allow_negative_numbers(true),
        ParameterKind::Field(_) | ParameterKind::Fields(_) => flag.value_name("FIELD"),
        ParameterKind::Aggregation => flag.value_name("FUNCTION:FIELD|FORMULA").allow_hyphen_values(true),
        ParameterKind::Channel | ParameterKind::Channels => flag.value_name("[FUNCTION:]FIELD"),
        ParameterKind::Span => flag.value_name("END").allow_negative_numbers(true),
        ParameterKind::Number(..) | ParameterKind::Integer(_) => flag.value_name("N").allow_negative_numbers(true),
        ParameterKind::Choice(words) => flag.value_name("CHOICE").value_parser(choices::as_typed(words)),
        ParameterKind::GeoJson => flag.value_name("FILE"),
        ParameterKind::Texts => flag.value_name("TEXT").allow_negative_numbers(true),
        _ => flag.value_name("TEXT"),
    }
}

/// Names the flag in place of the spec key that an error is about.
fn in_flags(error: Error, strategy: &Declaration) -> Error {
    if let Some(flag) =
        error.key().and_then(|key| key.strip_prefix("read.unpivot.")).map(|key| format!("--unpivot-{key}"))
    {
        return error.with_key(flag);
    }
    let key = error.key().and_then(|key| key.trim_start_matches("read.").split(['.', '[']).next());
    let Some(key) = key else { return error };
    let parameter = strategy.parameters().iter().find(|parameter| parameter.key() == key);
    let flag = format!("--{}", parameter.map_or_else(|| hyphenated(key), flag_name));
    error.with_key(flag)
}
