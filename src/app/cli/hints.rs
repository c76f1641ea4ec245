//! Help for a call that is wrong in a usual way, and messages that name flags where there is no spec.

use std::path::Path;

use clap::error::{ContextKind, ErrorKind};
use clap::{Args, Command};

use super::chart::flag_name;
use super::table_options::ReadFlags;
use crate::base::error::{Error, nearest};
use crate::strategy::Declaration;

/// What other programs call a chart, and the call that draws it.
const OTHER_NAMES: [(&str, &str); 12] = [
    ("scatter scatterplot bubble", "marks TABLE --x FIELD --y FIELD"),
    ("combo", "marks TABLE --x FIELD --y sum:FIELD --y sum:FIELD --mark bars --mark line"),
    ("histogram hist", "distribution TABLE --value FIELD"),
    ("violin", "distribution TABLE --value FIELD --form violin"),
    ("area", "line TABLE --date FIELD --value sum:FIELD --placement stacked"),
    ("column", "bar TABLE --category FIELD --value sum:FIELD"),
    ("funnel", "bar TABLE --category FIELD --value sum:FIELD --funnel"),
    ("stacked stacked_bar", "grouped_bar TABLE --category FIELD --group FIELD --value sum:FIELD --stacked"),
    ("donut doughnut", "pie TABLE --category FIELD --value sum:FIELD --hole 0.5"),
    ("box", "boxplot TABLE --category FIELD --value FIELD"),
    ("map choropleth", "choropleth_map TABLE --country FIELD --value sum:FIELD"),
    ("gantt", "timeline TABLE --category FIELD --start FIELD --end FIELD"),
];

const TABLE_EXTENSIONS: [&str; 9] = ["csv", "tsv", "xlsx", "xlsm", "xlsb", "xls", "ods", "parquet", "arrow"];

/// A better error than clap's, if there is one. `strategy` is the chart that was called.
pub(super) fn for_call(error: &clap::Error, strategy: Option<&Declaration>) -> Option<Error> {
    let word = |kind| error.get(kind).map(ToString::to_string);
    match error.kind() {
        ErrorKind::InvalidSubcommand => for_command(&word(ContextKind::InvalidSubcommand)?),
        ErrorKind::UnknownArgument => Some(for_argument(&word(ContextKind::InvalidArg)?, strategy?, error)),
        _ => None,
    }
}

fn for_command(word: &str) -> Option<Error> {
    let name = word.to_lowercase().replace('-', "_");
    // Only a build without the service gets here with this word.
    if word == "serve" {
        let help = "uninstall `stillplot-light` and install `stillplot`; in Rust, turn on the feature `serve`";
        return Some(Error::unsupported("this build has no service").with_help(help));
    }
    let help = match OTHER_NAMES.iter().find(|(names, _)| names.split(' ').any(|other| other == name)) {
        Some((_, call)) => format!("draw it with `stillplot {call}`"),
        None if is_table(Path::new(word)) => table_help(Path::new(word)),
        None if Path::new(word).is_file() => format!("draw a spec or a figure with `stillplot render {}`", typed(word)),
        None => return None,
    };
    Some(Error::invalid(format!("`{word}` is not a command")).with_help(help))
}

fn for_argument(word: &str, strategy: &Declaration, error: &clap::Error) -> Error {
    let chart = strategy.name();
    if ["true", "false", "yes", "no", "on", "off"].iter().any(|answer| answer.eq_ignore_ascii_case(word)) {
        return Error::invalid(format!("`{word}` is left over: the switch before it doesn't take that"))
            .with_help("write a switch alone to turn it on; a chart's own switches also take `true` or `false`");
    }
    if !word.starts_with('-') {
        return Error::invalid(format!("`{word}` is left over: `{chart}` takes one table"))
            .with_help("put quotes around a name that has spaces, or around a pattern of files");
    }
    let variables = strategy.parameters().iter().filter(|parameter| parameter.kind().role().is_some());
    let variables: Vec<String> = variables.map(|parameter| format!("--{}", flag_name(parameter))).collect();
    // clap takes `--series` for `--sheet`.
    let is_close = |flag: &String| nearest(word.trim_matches('-'), [flag.trim_matches('-')]).is_some();
    let guess = error.get(ContextKind::SuggestedArg).map(ToString::to_string).filter(is_close);
    let guess = guess.map(|flag| format!("did you mean `{flag}`? ")).unwrap_or_default();
    Error::invalid(format!("`{word}` is not a flag of `{chart}`"))
        .with_help(format!("{guess}Its fields go in {}; `stillplot help {chart}` lists all", variables.join(", ")))
}

/// Whether its name says that it is a table, and so neither a spec nor a figure.
pub(super) fn is_table(path: &Path) -> bool {
    path.extension().is_some_and(|ending| TABLE_EXTENSIONS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

pub(super) fn table_help(table: &Path) -> String {
    let table = typed(&table.to_string_lossy());
    format!(
        "name a chart, as in `stillplot bar {table} --category FIELD --value sum:FIELD`; \
         `stillplot fields {table}` lists the fields"
    )
}

/// A word as a shell takes it.
fn typed(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "_-./=".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// Turns the spec keys in a message into flags: `read.skip_rows` into `--skip-rows`, and `` `fields.day.type` to
/// "date" `` into `--fields day.type=date`.
pub(super) fn in_flags(text: &str) -> String {
    let mut pieces: Vec<String> = text.split('`').map(String::from).collect();
    for index in (1..pieces.len().saturating_sub(1)).step_by(2) {
        let (key, after) = (pieces[index].clone(), pieces[index + 1].clone());
        if let Some(option) = key.strip_prefix("read.").filter(|option| is_read_option(option)) {
            let flag = format!("--{}", option.replace('_', "-"));
            pieces[index + 1] = after.replacen(&format!(" ({flag})"), "", 1);
            pieces[index] = flag;
        } else if let Some(setting) = key.strip_prefix("fields.")
            && let Some((value, rest)) = after.strip_prefix(" to \"").and_then(|after| after.split_once('"'))
        {
            pieces[index] = format!("--fields {}", typed(&format!("{setting}={value}")));
            pieces[index + 1] = rest.to_owned();
        }
    }
    pieces.join("`")
}

/// A field may be called `read.count`.
fn is_read_option(name: &str) -> bool {
    ReadFlags::augment_args(Command::default()).get_arguments().any(|flag| flag.get_id() == name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::strategy::Strategies;

    #[test]
    fn every_call_that_a_hint_gives_is_one() {
        for (_, call) in OTHER_NAMES {
            let command = super::super::command_line(&Strategies::default(), |name| call.starts_with(name));
            assert!(command.try_get_matches_from(format!("stillplot {call}").split(' ')).is_ok(), "{call}");
        }
    }

    #[test]
    fn keys_become_flags() {
        assert_eq!(
            in_flags("set `read.date_order` (--date-order) to 1, `read.count`"),
            "set `--date-order` to 1, `read.count`"
        );
        assert_eq!(in_flags("set `fields.A b.type` to \"date\". `x"), "set `--fields 'A b.type=date'`. `x");
    }
}
