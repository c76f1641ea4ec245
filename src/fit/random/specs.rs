//! A random spec, made from a strategy's declaration alone, so that a new strategy or option is covered at once.

use serde_json::{Map, Value, json};

use super::dice::Dice;
use super::table::Table;
use crate::data::query::{Function, Role};
use crate::jobs::spec::Spec;
use crate::strategy::{Declaration, Parameter, ParameterKind};

/// How often variables are drawn before they are taken as they are, to be refused.
const TRIES: usize = 20;

pub(super) fn spec(strategy: &Declaration, table: &Table, dice: &mut Dice) -> Value {
    let is_valid =
        |keys: &Map<String, Value>| Spec::from_value(keys).and_then(|spec| spec.chart(&table.fields)).is_ok();
    let (required, optional): (Vec<_>, Vec<_>) = strategy.parameters().iter().partition(|it| it.is_required());
    let mut keys = Map::from_iter([("strategy".to_owned(), strategy.name().into())]);
    for _ in 0..TRIES {
        keys.extend(required.iter().map(|parameter| (parameter.key().into(), value(parameter, table, dice))));
        if is_valid(&keys) {
            break;
        }
    }

    let mut options = Vec::new();
    for parameter in optional {
        if dice.one_in(if parameter.kind().role().is_some() { 3 } else { 4 }) {
            options.push((parameter.key(), value(parameter, table, dice)));
        }
    }
    if dice.one_in(3) && !strategy.selectors().is_empty() && !strategy.assigners().is_empty() {
        let (selector, assigner) = (dice.pick(strategy.selectors()), dice.pick(strategy.assigners()));
        let mut rule = json!({
            "selector": table_of(&selector.parameters(), table, dice),
            "assigner": table_of(&assigner.parameters(), table, dice),
        });
        (rule["selector"]["type"], rule["assigner"]["type"]) = (selector.name().into(), assigner.name().into());
        options.push(("color_rules", json!([rule])));
    }
    // An option is kept if it goes with those before it.
    for (key, value) in options {
        keys.insert(key.to_owned(), value);
        if !is_valid(&keys) {
            keys.shift_remove(key);
        }
    }

    let (widths, heights) = ([10, 120, 320, 400, 480, 700, 1400], [10, 90, 240, 300, 360, 500, 900]);
    let sides = dice.pick(&[(false, false), (false, false), (true, true), (true, true), (true, false), (false, true)]);
    keys.extend(sides.0.then(|| ("width".to_owned(), dice.pick(&widths).into())));
    keys.extend(sides.1.then(|| ("height".to_owned(), dice.pick(&heights).into())));
    keys.extend(dice.one_in(5).then(|| ("theme".to_owned(), dice.pick(&["dark", "print"]).into())));
    keys.extend(dice.one_in(5).then(|| ("locale".to_owned(), dice.pick(&["de", "fr", "ar"]).into())));
    keys.into()
}

fn table_of(parameters: &[Parameter], table: &Table, dice: &mut Dice) -> Value {
    let entry = |parameter: &Parameter| {
        (parameter.is_required() || dice.one_in(2)).then(|| (parameter.key(), value(parameter, table, dice)))
    };
    parameters.iter().filter_map(entry).collect()
}

fn value(parameter: &Parameter, table: &Table, dice: &mut Dice) -> Value {
    match parameter.kind() {
        ParameterKind::Field(role) => field(role, table, dice).into(),
        ParameterKind::Fields(role) => (0..dice.pick(&[1, 1, 1, 2, 3])).map(|_| field(role, table, dice)).collect(),
        ParameterKind::Aggregation => aggregation(dice),
        ParameterKind::Channel => channel(table, dice),
        ParameterKind::Channels => (0..dice.pick(&[1, 1, 2])).map(|_| channel(table, dice)).collect(),
        ParameterKind::Flag => true.into(),
        ParameterKind::FlagOrTables(_) if dice.one_in(2) => true.into(),
        ParameterKind::Number(least, most) if (most - least).is_finite() => {
            (least + (most - least) * dice.share() * dice.pick(&[0.0, 0.05, 0.05, 1.0])).into()
        }
        ParameterKind::Number(..) => {
            let spread = dice.spread();
            json!(dice.number(spread))
        }
        ParameterKind::Integer(least) => (least + dice.pick(&[0, 1, 2, 5, 1000])).into(),
        ParameterKind::Text => text(parameter.key(), table, dice),
        ParameterKind::Texts => (0..=dice.below(3)).map(|_| text(parameter.key(), table, dice)).collect(),
        ParameterKind::Choice(words) => dice.pick(words).into(),
        ParameterKind::Position => position(table, dice),
        ParameterKind::Span => json!([position(table, dice), position(table, dice)]),
        ParameterKind::Tables(kind) | ParameterKind::FlagOrTables(kind) => {
            (0..dice.pick(&[1, 1, 2, 3])).map(|_| table_of(&kind.parameters(), table, dice)).collect()
        }
    }
}

fn aggregation(dice: &mut Dice) -> Value {
    if dice.one_in(6) {
        return "count".into();
    }
    let function = if dice.one_in(2) { Function::Sum } else { dice.pick(Function::ALL) };
    json!({"function": function, "field": dice.pick(&["amount", "weight"])})
}

fn channel(table: &Table, dice: &mut Dice) -> Value {
    if dice.one_in(3) { aggregation(dice) } else { field(Role::Plottable, table, dice).into() }
}

/// Mostly a column, and now and then a part of the date.
fn field(role: Role, table: &Table, dice: &mut Dice) -> String {
    let (columns, parts): (Vec<_>, Vec<_>) = table.fields.candidates(role).partition(|field| field.part().is_none());
    let fields = if parts.is_empty() || !(columns.is_empty() || dice.one_in(6)) { columns } else { parts };
    dice.pick(&fields).name().to_owned()
}

/// A declaration doesn't say what a text is for, but its key does.
fn text(key: &str, table: &Table, dice: &mut Dice) -> Value {
    match key {
        "date_format" => dice.pick(&["%Y", "%A, %d %B %Y"]).into(),
        "names" | "series" | "panel" | "value_ticks" => position(table, dice),
        _ if key.ends_with("format") => dice.pick(&["$,.2f", ".1%", "~s", ".3e", "d"]).into(),
        _ if key.contains("color") => dice.pick(&["red", "#0008", "white"]).into(),
        _ => dice.text().into(),
    }
}

fn position(table: &Table, dice: &mut Dice) -> Value {
    let cell = table.any_cell(dice);
    cell.as_str().map_or_else(|| cell.as_f64().filter(|it| it.is_finite()).unwrap_or(50.0).into(), Value::from)
}
