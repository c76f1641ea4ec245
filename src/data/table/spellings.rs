//! Warns of one category that was typed in two ways, and so is drawn as two.

use std::collections::{BTreeSet, HashMap};

use crate::base::error::quoted;
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{Field, QueryPlan, Results, Value};
use crate::data::reading::narrowed;

/// In shorter text the letter case tends to matter: mW and MW, a and A.
const FEWEST_BYTES: usize = 3;

pub(super) fn warnings(plan: &QueryPlan, results: &Results) -> Vec<Warning> {
    let (Some(query), Ok(rows)) = (plan.get(QueryPlan::MAIN), results.rows(QueryPlan::MAIN)) else {
        return Vec::new();
    };
    let warning = |field: &Field| {
        let (name, (first, second)) = (field.name(), first_alike(rows.column(field.name()).ok()?)?);
        let (first, second) = (quoted(first), quoted(second));
        let remedy = format!("if they are meant to differ, set `fields.{name}.type` to \"text\"");
        Some(Warning::new(
            WarningKind::Data,
            format!("`{name}` has both {first} and {second}, which count apart; {remedy}"),
        ))
    };
    query.group_fields().iter().filter(|field| !field.is_declared()).filter_map(warning).collect()
}

/// Those of some distinct values that another of them is like.
pub(super) fn with_twins<'a>(values: &[&'a Value]) -> BTreeSet<&'a Value> {
    let mut alike: HashMap<String, Vec<&Value>> = HashMap::new();
    for value in values {
        if let Some(text) = value.as_str().filter(|text| text.len() >= FEWEST_BYTES) {
            alike.entry(folded(text)).or_default().push(value);
        }
    }
    alike.into_values().filter(|twins| twins.len() > 1).flatten().collect()
}

fn folded(text: &str) -> String {
    narrowed(text).trim_end_matches('.').trim().to_lowercase()
}

/// Two values that differ only in letter case, letter width or a last full stop.
fn first_alike(values: &[Value]) -> Option<(&str, &str)> {
    let mut seen = HashMap::new();
    values.iter().filter_map(Value::as_str).filter(|text| text.len() >= FEWEST_BYTES).find_map(|text| {
        let earlier = *seen.entry(folded(text)).or_insert(text);
        (earlier != text).then_some((earlier, text))
    })
}
