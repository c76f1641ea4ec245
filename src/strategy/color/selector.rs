//! Selectors: which entries a colour rule paints.

use std::sync::Arc;

use serde_json::Value;

use super::{Custom, PartKind, read_part};
use crate::base::error::{Error, Result};
use crate::strategy::{Entry, Parameter, ParameterKind};

type Select = dyn Fn(&Entry, &[Entry]) -> bool + Send + Sync;

/// Which entries a [`ColorRule`](super::ColorRule) paints.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Selector {
    /// Every entry.
    All,
    /// The entries with these labels.
    ByCategoryName(Vec<String>),
    /// Values at or below a threshold.
    ValuesBelow(f64),
    /// Values at or above a threshold.
    ValuesAbove(f64),
    /// The smallest value, and any that equal it.
    MinValue,
    /// The largest value, and any that equal it.
    MaxValue,
    /// Values at or below the mean.
    ValuesBelowMean,
    /// Values at or above the mean.
    ValuesAboveMean,
    /// See [`Selector::custom`].
    Custom(Custom<Select>),
}

/// The `type` of a selector in a spec.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SelectorKind {
    /// [`Selector::All`]
    All,
    /// [`Selector::ByCategoryName`]
    ByCategoryName,
    /// [`Selector::ValuesBelow`]
    ValuesBelow,
    /// [`Selector::ValuesAbove`]
    ValuesAbove,
    /// [`Selector::MinValue`]
    MinValue,
    /// [`Selector::MaxValue`]
    MaxValue,
    /// [`Selector::ValuesBelowMean`]
    ValuesBelowMean,
    /// [`Selector::ValuesAboveMean`]
    ValuesAboveMean,
}

impl SelectorKind {
    /// Every kind.
    pub const ALL: &[Self] = {
        use SelectorKind::*;
        &[All, ByCategoryName, ValuesBelow, ValuesAbove, MinValue, MaxValue, ValuesBelowMean, ValuesAboveMean]
    };
    /// For series, which have a name but no one value.
    pub const FOR_SERIES: &[Self] = &[Self::All, Self::ByCategoryName];
    /// For parts of a whole, whose mean says nothing.
    pub const FOR_SHARES: &[Self] = {
        use SelectorKind::*;
        &[All, ByCategoryName, ValuesBelow, ValuesAbove, MinValue, MaxValue]
    };

    /// Its name in a spec.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// What it selects.
    pub(crate) fn help(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::All => ("all", "Every entry. It is the default."),
            Self::ByCategoryName => {
                ("by_category_name", "The entries with these labels; in a chart with series, those.")
            }
            Self::ValuesBelow => ("values_below", "Values at or below the threshold."),
            Self::ValuesAbove => ("values_above", "Values at or above the threshold."),
            Self::MinValue => ("min_value", "The smallest value, and any that equal it."),
            Self::MaxValue => ("max_value", "The largest value, and any that equal it."),
            Self::ValuesBelowMean => ("values_below_mean", "Values at or below the mean."),
            Self::ValuesAboveMean => ("values_above_mean", "Values at or above the mean."),
        }
    }

    /// Its keys beside `type`.
    pub(crate) fn parameters(self) -> Vec<Parameter> {
        match self {
            Self::ByCategoryName => vec![Parameter::new("names", ParameterKind::Texts, "The labels.").required()],
            Self::ValuesBelow | Self::ValuesAbove => {
                vec![Parameter::new("threshold", ParameterKind::NUMBER, "The value to compare with.").required()]
            }
            _ => Vec::new(),
        }
    }
}

impl PartKind for SelectorKind {
    const PART: &'static str = "selector";
    const KINDS: &'static [Self] = Self::ALL;

    fn name(self) -> &'static str {
        self.name()
    }

    fn parameters(self) -> Vec<Parameter> {
        self.parameters()
    }
}

impl Selector {
    /// The entries with these labels. Months and weekdays also go by their English names, and countries by their codes.
    pub fn by_category_name(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::ByCategoryName(names.into_iter().map(Into::into).collect())
    }

    /// The entries for which `selects` is true. It sees the entry, and all entries in order.
    pub fn custom(selects: impl Fn(&Entry, &[Entry]) -> bool + Send + Sync + 'static) -> Self {
        Self::Custom(Custom(Arc::new(selects)))
    }

    pub(super) fn read(value: &Value) -> Result<Self> {
        read_part(value, |kind, arguments| {
            Ok(match kind {
                SelectorKind::All => Self::All,
                SelectorKind::ByCategoryName => Self::ByCategoryName(arguments.get("names")?),
                SelectorKind::ValuesBelow => Self::ValuesBelow(arguments.get("threshold")?),
                SelectorKind::ValuesAbove => Self::ValuesAbove(arguments.get("threshold")?),
                SelectorKind::MinValue => Self::MinValue,
                SelectorKind::MaxValue => Self::MaxValue,
                SelectorKind::ValuesBelowMean => Self::ValuesBelowMean,
                SelectorKind::ValuesAboveMean => Self::ValuesAboveMean,
            })
        })
    }

    pub(in crate::strategy) fn kind(&self) -> Option<SelectorKind> {
        Some(match self {
            Self::All => SelectorKind::All,
            Self::ByCategoryName(_) => SelectorKind::ByCategoryName,
            Self::ValuesBelow(_) => SelectorKind::ValuesBelow,
            Self::ValuesAbove(_) => SelectorKind::ValuesAbove,
            Self::MinValue => SelectorKind::MinValue,
            Self::MaxValue => SelectorKind::MaxValue,
            Self::ValuesBelowMean => SelectorKind::ValuesBelowMean,
            Self::ValuesAboveMean => SelectorKind::ValuesAboveMean,
            Self::Custom(_) => return None,
        })
    }

    pub(super) fn check(&self) -> Result<()> {
        match self {
            Self::ValuesBelow(threshold) | Self::ValuesAbove(threshold) if !threshold.is_finite() => {
                Err(Error::invalid(format!("the threshold must be a finite number, not {threshold}"))
                    .with_key("threshold"))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn select(&self, entries: &[Entry], mean: Option<f64>) -> Vec<bool> {
        let values = || entries.iter().filter_map(Entry::value);
        let at_most = |most: Option<f64>| {
            entries.iter().map(|entry| entry.value.zip(most).is_some_and(|(v, m)| v <= m)).collect()
        };
        let at_least = |least: Option<f64>| {
            entries.iter().map(|entry| entry.value.zip(least).is_some_and(|(v, l)| v >= l)).collect()
        };
        match self {
            Self::All => vec![true; entries.len()],
            Self::ByCategoryName(names) => entries
                .iter()
                .map(|entry| entry.names().any(|name| names.iter().any(|listed| listed == name)))
                .collect(),
            Self::ValuesBelow(threshold) => at_most(Some(*threshold)),
            Self::ValuesAbove(threshold) => at_least(Some(*threshold)),
            Self::MinValue => at_most(values().reduce(f64::min)),
            Self::MaxValue => at_least(values().reduce(f64::max)),
            Self::ValuesBelowMean => at_most(mean),
            Self::ValuesAboveMean => at_least(mean),
            Self::Custom(selects) => entries.iter().map(|entry| selects.0(entry, entries)).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thresholds_are_included_ties_count_and_no_value_is_never_selected() {
        let entries = [("a", Some(1.0)), ("b", Some(2.0)), ("c", Some(5.0)), ("d", Some(5.0)), ("e", None)];
        let entries = entries.map(|(label, value)| Entry::new(label, value));
        let selected = |selector: Selector| -> String {
            let picks = selector.select(&entries, Some(2.0));
            entries.iter().zip(picks).filter(|(_, picked)| *picked).map(|(entry, _)| entry.label()).collect()
        };
        assert_eq!(selected(Selector::All), "abcde");
        assert_eq!(selected(Selector::by_category_name(["e", "b"])), "be");
        assert_eq!(selected(Selector::ValuesBelow(2.0)), "ab");
        assert_eq!(selected(Selector::ValuesAbove(2.0)), "bcd");
        assert_eq!(selected(Selector::MinValue), "a");
        assert_eq!(selected(Selector::MaxValue), "cd");
        assert_eq!(selected(Selector::ValuesBelowMean), "ab");
        assert_eq!(selected(Selector::ValuesAboveMean), "bcd");
        assert_eq!(selected(Selector::custom(|entry, all| all.last() == Some(entry))), "e");
    }
}
