//! A random spec, made from a strategy's declaration alone, so that a new strategy or option is covered at once.

use serde_json::{Map, Value, json};

use super::rng::Rng;
use super::table::Table;
use crate::data::query::{Function, Role};
use crate::jobs::spec::Spec;
use crate::strategy::{Declaration, Parameter, ParameterKind};

/// How often variables are drawn before they are taken as they are, to be refused.
const TRIES: usize = 60;

pub(super) fn spec(strategy: &Declaration, table: &Table, rng: &mut Rng) -> Value {
    let is_valid =
        |keys: &Map<String, Value>| Spec::from_value(keys).and_then(|spec| spec.chart(&table.fields)).is_ok();
    let (required, optional): (Vec<_>, Vec<_>) = strategy.parameters().iter().partition(|it| it.is_required());
    let mut keys = Map::from_iter([("strategy".to_owned(), strategy.name().into())]);
    for attempt in 0..TRIES {
        keys.extend(required.iter().map(|parameter| (parameter.key().into(), value(parameter, table, rng))));
        // A strategy may need one or another of its optional variables.
        for parameter in optional.iter().filter(|it| attempt >= TRIES / 4 && it.kind().role().is_some()) {
            keys.shift_remove(parameter.key());
            keys.extend(rng.one_in(2).then(|| (parameter.key().into(), value(parameter, table, rng))));
        }
        if is_valid(&keys) {
            break;
        }
    }

    let mut options = Vec::new();
    for parameter in optional {
        if rng.one_in(if parameter.kind().role().is_some() { 3 } else { 4 }) {
            options.push((parameter.key(), value(parameter, table, rng)));
        }
    }
    if rng.one_in(3) && !strategy.selectors().is_empty() && !strategy.assigners().is_empty() {
        let (selector, assigner) = (rng.pick(strategy.selectors()), rng.pick(strategy.assigners()));
        let mut rule = json!({
            "selector": table_of(&selector.parameters(), table, rng),
            "assigner": table_of(&assigner.parameters(), table, rng),
        });
        (rule["selector"]["type"], rule["assigner"]["type"]) = (selector.name().into(), assigner.name().into());
        options.push(("color_rules", json!([rule])));
    }
    // The keys of a table in a list may need an option.
    for parameter in required.iter().filter(|parameter| parameter.kind().table().is_some()) {
        options.extend((0..3).map(|_| (parameter.key(), value(parameter, table, rng))));
    }
    // An option is kept if it goes with those before it.
    for (key, value) in options {
        let mut tried = keys.clone();
        tried.insert(key.to_owned(), value);
        if is_valid(&tried) {
            keys = tried;
        }
    }

    let (widths, heights) = ([10, 120, 320, 400, 480, 700, 1400], [10, 90, 240, 300, 360, 500, 900]);
    let sides = rng.pick(&[(false, false), (false, false), (true, true), (true, true), (true, false), (false, true)]);
    keys.extend(sides.0.then(|| ("width".to_owned(), rng.pick(&widths).into())));
    keys.extend(sides.1.then(|| ("height".to_owned(), rng.pick(&heights).into())));
    keys.extend(rng.one_in(5).then(|| ("theme".to_owned(), rng.pick(&["dark", "print"]).into())));
    keys.extend(rng.one_in(5).then(|| ("locale".to_owned(), rng.pick(&["de", "fr", "ar"]).into())));
    keys.into()
}

fn table_of(parameters: &[Parameter], table: &Table, rng: &mut Rng) -> Value {
    let entry = |parameter: &Parameter| {
        (parameter.is_required() || rng.one_in(2)).then(|| (parameter.key(), value(parameter, table, rng)))
    };
    parameters.iter().filter_map(entry).collect()
}

fn value(parameter: &Parameter, table: &Table, rng: &mut Rng) -> Value {
    match parameter.kind() {
        ParameterKind::Field(role) => field(role, table, rng).into(),
        ParameterKind::Fields(role) => (0..rng.pick(&[1, 1, 1, 2, 3])).map(|_| field(role, table, rng)).collect(),
        ParameterKind::Aggregation => aggregation(rng),
        ParameterKind::Channel => channel(table, rng),
        ParameterKind::Channels => (0..rng.pick(&[1, 1, 2])).map(|_| channel(table, rng)).collect(),
        ParameterKind::Flag => true.into(),
        ParameterKind::FlagOrTables(_) if rng.one_in(2) => true.into(),
        ParameterKind::Number(least, most) if (most - least).is_finite() => {
            (least + (most - least) * rng.share() * rng.pick(&[0.0, 0.05, 0.05, 1.0])).into()
        }
        ParameterKind::Number(..) => {
            let spread = rng.spread();
            json!(rng.number(spread))
        }
        ParameterKind::Integer(least) => (least + rng.pick(&[0, 1, 2, 5, 1000])).into(),
        ParameterKind::Text => text(parameter.key(), table, rng),
        ParameterKind::Texts => (0..=rng.below(3)).map(|_| text(parameter.key(), table, rng)).collect(),
        // Of all the places for a legend, this one asks the most of fit.
        ParameterKind::Choice(words) if words.contains(&"line_ends") && rng.one_in(2) => "line_ends".into(),
        ParameterKind::Choice(words) => rng.pick(words).into(),
        // It would match none of the table's places.
        ParameterKind::GeoJson => Value::Null,
        ParameterKind::Position => position(table, rng),
        ParameterKind::Span => json!([position(table, rng), position(table, rng)]),
        ParameterKind::Tables(kind) | ParameterKind::FlagOrTables(kind) => {
            (0..rng.pick(&[1, 1, 2, 3])).map(|_| table_of(&kind.parameters(), table, rng)).collect()
        }
    }
}

fn aggregation(rng: &mut Rng) -> Value {
    if rng.one_in(6) {
        return "count".into();
    }
    if rng.one_in(6) {
        return rng.pick(&["sum(amount) / sum(weight)", "sum(amount) - sum(weight)", "max(amount) / count()"]).into();
    }
    let function = if rng.one_in(2) { Function::Sum } else { rng.pick(Function::ALL) };
    json!({"function": function, "field": rng.pick(&["amount", "weight"])})
}

fn channel(table: &Table, rng: &mut Rng) -> Value {
    if rng.one_in(3) { aggregation(rng) } else { field(Role::Plottable, table, rng).into() }
}

/// Mostly a column, and now and then a part of the date.
fn field(role: Role, table: &Table, rng: &mut Rng) -> String {
    let (columns, parts): (Vec<_>, Vec<_>) = table.fields.candidates(role).partition(|field| field.part().is_none());
    let fields = if parts.is_empty() || !(columns.is_empty() || rng.one_in(6)) { columns } else { parts };
    rng.pick(&fields).name().to_owned()
}

/// A declaration doesn't say what a text is for, but its key does.
fn text(key: &str, table: &Table, rng: &mut Rng) -> Value {
    match key {
        "date_format" => rng.pick(&["%Y", "%A, %d %B %Y"]).into(),
        "as_of" => rng.pick(&["1969-01-15", "2023-12-31", "2024-01-10", "2025-06-18"]).into(),
        "after" | "names" | "series" | "panel" | "value_ticks" => position(table, rng),
        _ if key.ends_with("format") => rng.pick(&["$,.2f", ".1%", "~s", ".3e", "d"]).into(),
        _ if key.contains("color") => rng.pick(&["red", "#0008", "white"]).into(),
        _ => rng.text().into(),
    }
}

fn position(table: &Table, rng: &mut Rng) -> Value {
    let cell = table.any_cell(rng);
    cell.as_str().map_or_else(|| cell.as_f64().filter(|it| it.is_finite()).unwrap_or(50.0).into(), Value::from)
}
