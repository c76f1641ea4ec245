//! Plotly draws no sunburst, treemap or icicle in which a total is less than its children's sum. Where rounding explains
//! the difference, the total is raised to that sum.

use std::collections::HashMap;

use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::figure::{BranchValues, Data, Figure, Hierarchy, MarkLabels, PerPoint, Sectors, Tiles};

/// A difference of this share of the total is put down to rounding, whatever the digits.
const SURELY_ROUNDING: f64 = 0.001;
/// A greater one never is.
const MOST_ROUNDING: f64 = 0.05;

pub(super) fn mend(figure: &mut Figure, warnings: &Warnings) {
    for (index, trace) in figure.data.iter_mut().enumerate() {
        let Some(values) = trace.hierarchy().and_then(raised) else { continue };
        let (MarkLabels::Sectors(sectors) | MarkLabels::Tiles(Tiles { sectors, .. })) = trace.model_mut().labels()
        else {
            continue;
        };
        sectors.values = Some(values.into());
        if prints_values(sectors) {
            let message = "totals that rounding left below their children's sum are shown as that sum";
            warnings.push(Warning::new(WarningKind::Data, message).with_key(format!("data[{index}].values")));
        }
    }
}

fn prints_values(sectors: &Sectors) -> bool {
    let names_value = |template: &String| template.contains("%{value");
    match &sectors.text.texttemplate {
        Some(PerPoint::One(template)) => names_value(template),
        Some(PerPoint::Each(templates)) => templates.iter().flatten().any(names_value),
        None => sectors.textinfo.is_some_and(|info| info.value),
    }
}

/// `None` when no total is short, or one is short by more than rounding.
fn raised(tree: Hierarchy<'_>) -> Option<Vec<f64>> {
    /// Plotly itself lets this share pass.
    const SLACK: f64 = 1e-6;
    tree.branchvalues.filter(|kind| *kind == BranchValues::Total)?;
    let given = tree.sectors.values.as_ref()?.to_numbers();
    let (ids, parents) = (tree.ids.or(tree.sectors.labels.as_ref())?, tree.parents?);
    let name = |data: &Data, row: usize| data.get(row).as_text().filter(|name| !name.is_empty()).map(String::from);
    let rows = || (0..given.len()).filter(|row| given[*row] >= 0.0);
    let by_id: HashMap<String, usize> = rows().filter_map(|row| Some((name(ids, row)?, row))).collect();
    let (mut children, mut order) = (vec![Vec::new(); given.len()], Vec::new());
    for row in rows() {
        match name(parents, row).and_then(|parent| by_id.get(&parent)) {
            Some(parent) => children[*parent].push(row),
            None => order.push(row),
        }
    }
    let mut visited = 0;
    while let Some(&row) = order.get(visited) {
        order.extend(&children[row]);
        visited += 1;
    }
    let (mut values, mut has_changed) = (given.clone(), false);
    for row in order.into_iter().rev() {
        let sum: f64 = children[row].iter().map(|child| values[*child]).sum();
        if values[row] < sum * (1.0 - SLACK) {
            let parts: Vec<f64> = children[row].iter().map(|child| given[*child]).collect();
            if !is_rounding(given[row], &parts) {
                return None;
            }
            (values[row], has_changed) = (sum, true);
        }
    }
    has_changed.then_some(values)
}

/// Each number may be off by half a unit of the last digit that any of them has.
fn is_rounding(total: f64, parts: &[f64]) -> bool {
    let unit = parts.iter().chain([&total]).filter(|value| **value > 0.0).map(|value| last_digit(*value));
    let explained = unit.fold(f64::MAX, f64::min) / 2.0 * (parts.len() + 1) as f64;
    parts.iter().sum::<f64>() - total <= explained.min(MOST_ROUNDING * total).max(SURELY_ROUNDING * total)
}

/// 0.01 for 33.34, and 100 for 1,200.
fn last_digit(value: f64) -> f64 {
    let text = format!("{value:e}");
    let (digits, exponent) = text.split_once('e').unwrap_or_default();
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    libm::pow(10.0, exponent.parse::<f64>().unwrap_or(0.0) - decimals as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_is_told_from_a_wrong_total() {
        assert!(is_rounding(100.0, &[33.34, 33.34, 33.33]));
        assert!(is_rounding(100.0, &[34.0, 34.0, 33.0]));
        assert!(is_rounding(51_000.0, &[26_000.0, 26_000.0]));
        assert!(!is_rounding(100.0, &[52.0, 51.0]));
        assert!(!is_rounding(100.0, &[60.0, 50.0]));
    }
}
