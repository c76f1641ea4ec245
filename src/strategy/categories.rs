//! The categories that one or more fields make of result rows: their order, their labels, and which row is in which.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::{messages, naming, order};
use crate::base::error::{Error, Result};
use crate::base::limits::{CHART_CATEGORIES, CHART_CELLS};
use crate::base::sort::Sort;
use crate::data::query::{DatePart, Field, Rows, Value};
use crate::locale::{Locale, NameWidth};

/// Joins the labels of several fields: `2012 - 1`.
const JOINER: &str = " - ";

/// One bar, slice, series or country, as colour rules see it.
#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    pub(super) label: String,
    /// Other names that a rule may know it by: a month's number and English name, a country's codes.
    pub(super) aliases: Vec<String>,
    pub(super) value: Option<f64>,
    /// Whether it stands for all that is not among the largest.
    pub(super) is_others: bool,
    /// Whether it only counts towards totals, and is not drawn.
    pub(super) is_hidden: bool,
}

impl Entry {
    /// An entry with a label in plain text.
    pub fn new(label: impl Into<String>, value: Option<f64>) -> Self {
        Self { label: label.into(), aliases: Vec::new(), value, is_others: false, is_hidden: false }
    }

    /// "Others", or what they are called in its place.
    pub(super) fn others(name: Option<&str>, locale: &Locale) -> Self {
        let label = name.unwrap_or_else(|| locale.translate(messages::OTHERS));
        Self { aliases: vec![messages::OTHERS.to_owned()], is_others: true, ..Self::new(label, None) }
    }

    /// Whether it holds the rows that have no category.
    pub(super) fn is_missing(&self) -> bool {
        self.aliases == [messages::MISSING]
    }

    /// Its label, as plain text.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Its value. A series has none.
    pub fn value(&self) -> Option<f64> {
        self.value
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.label).chain(&self.aliases).map(String::as_str)
    }

    pub(crate) fn of_value(value: &Value, field: &Field, locale: &Locale) -> Self {
        let number = value.as_i64().and_then(|number| u32::try_from(number).ok());
        let calendar_name = |locale: &Locale| match (order::named_part(field), number) {
            (Some(DatePart::Month), Some(month @ 1..=12)) => Some(locale.month(month, NameWidth::Long).to_owned()),
            (Some(DatePart::Dow), Some(day @ 1..=7)) => Some(locale.weekday(day, NameWidth::Long).to_owned()),
            _ => None,
        };
        let (label, aliases) = match calendar_name(locale) {
            Some(name) => (name, calendar_name(&Locale::default()).into_iter().chain([value.to_string()]).collect()),
            None if order::is_missing(value) => {
                (locale.translate(messages::MISSING).to_owned(), vec![messages::MISSING.to_owned()])
            }
            None => (value.to_string(), Vec::new()),
        };
        Self { aliases, ..Self::new(label, None) }
    }

    fn joined(parts: &[&Self]) -> Self {
        let label = parts.iter().map(|part| part.label()).collect::<Vec<_>>().join(JOINER);
        let alias = parts.iter().map(|part| part.aliases.first().unwrap_or(&part.label).as_str());
        Self { aliases: vec![alias.collect::<Vec<_>>().join(JOINER)], ..Self::new(label, None) }
    }
}

/// Numbers the repeats of a label, as in "Others (2)": Plotly would draw them as one category.
pub(super) fn make_distinct(entries: &mut [Entry]) {
    let mut taken = HashSet::with_capacity(entries.len());
    let mut repeats = 1;
    for entry in entries {
        let mut label = entry.label.clone();
        while taken.contains(&label) {
            repeats += 1;
            label = format!("{} ({repeats})", entry.label);
        }
        entry.label.clone_from(&label);
        taken.insert(label);
    }
}

/// The distinct categories of result rows, in reading order, with distinct labels.
#[derive(Debug, Clone)]
pub struct Categories {
    pub(super) entries: Vec<Entry>,
    /// The category of each row.
    pub(super) of_row: Vec<usize>,
}

impl Categories {
    /// Sorted by the first field, then the second. With no fields, all rows are in one category.
    pub(super) fn new(rows: &Rows, fields: &[Field], locale: &Locale) -> Result<Self> {
        Self::unlimited(rows, fields, locale)?.limited(fields)
    }

    /// Within the limit, and with distinct labels.
    pub(super) fn limited(mut self, fields: &[Field]) -> Result<Self> {
        check_count(self.len(), CHART_CATEGORIES, "categories", fields)?;
        make_distinct(&mut self.entries);
        Ok(self)
    }

    /// Without a limit, and with labels that may repeat.
    pub(super) fn unlimited(rows: &Rows, fields: &[Field], locale: &Locale) -> Result<Self> {
        if let [field] = fields {
            return Self::of_field(rows, field, locale);
        }
        let levels = fields.iter().map(|field| Self::of_field(rows, field, locale));
        Ok(Self::combined(&levels.collect::<Result<Vec<_>>>()?, rows.len()))
    }

    pub(crate) fn of_field(rows: &Rows, field: &Field, locale: &Locale) -> Result<Self> {
        let column = rows.column(field.name())?;
        let mut values: Vec<&Value> = column.iter().collect::<BTreeSet<_>>().into_iter().collect();
        if field.keeps_table_order() {
            values = rows.as_first_seen(field.name())?;
            values.sort_with_key(|value| order::is_missing(value));
        } else {
            order::sort(&mut values, field);
        }
        let places: BTreeMap<&Value, usize> = values.iter().copied().zip(0..).collect();
        Ok(Self {
            entries: values.iter().map(|value| Entry::of_value(value, field, locale)).collect(),
            of_row: column.iter().map(|value| places[value]).collect(),
        })
    }

    fn combined(levels: &[Self], row_count: usize) -> Self {
        let keys: Vec<Vec<usize>> =
            (0..row_count).map(|row| levels.iter().map(|level| level.of_row[row]).collect()).collect();
        let places: BTreeMap<&Vec<usize>, usize> = keys.iter().collect::<BTreeSet<_>>().into_iter().zip(0..).collect();
        let entry = |key: &&Vec<usize>| {
            Entry::joined(&levels.iter().zip(*key).map(|(level, &place)| &level.entries[place]).collect::<Vec<_>>())
        };
        Self { entries: places.keys().map(entry).collect(), of_row: keys.iter().map(|key| places[key]).collect() }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Each category, with no value.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// For each row of the results, the index of its category.
    pub fn of_rows(&self) -> &[usize] {
        &self.of_row
    }

    /// Each category, with the value of its row. `values` has one for each row.
    pub fn with_values(&self, values: &[Option<f64>]) -> Vec<Entry> {
        self.entries.iter().zip(self.arrange(values)).map(|(entry, value)| Entry { value, ..entry.clone() }).collect()
    }

    /// A column of the rows, in the order of the categories.
    pub(super) fn arrange<T: Copy + Default>(&self, column: &[T]) -> Vec<T> {
        let mut arranged = vec![T::default(); self.len()];
        self.of_row.iter().zip(column).for_each(|(&place, &value)| arranged[place] = value);
        arranged
    }

    /// For each of these categories, a row of `width` places that `place_of_row` fills from `column`.
    pub(super) fn grid<T: Copy>(
        &self,
        width: usize,
        place_of_row: impl IntoIterator<Item = Option<usize>>,
        column: &[Option<T>],
    ) -> Result<Vec<Vec<Option<T>>>> {
        if self.len().saturating_mul(width) > CHART_CELLS {
            let message =
                format!("the chart would have {} by {width} values, and the limit is {CHART_CELLS}", self.len());
            return Err(Error::limit(message).with_help("filter the rows, or group them more coarsely"));
        }
        let mut grid = vec![vec![None; width]; self.len()];
        for ((&own, place), &value) in self.of_row.iter().zip(place_of_row).zip(column) {
            if let Some(cell) = place.and_then(|place| grid[own].get_mut(place)) {
                *cell = value;
            }
        }
        Ok(grid)
    }

    /// For each of these categories, the values of `column` in each category of `across`.
    pub(super) fn by<T: Copy>(&self, across: &Self, column: &[Option<T>]) -> Result<Vec<Vec<Option<T>>>> {
        self.grid(across.len(), across.of_row.iter().copied().map(Some), column)
    }
}

pub(super) fn check_count(count: usize, most: usize, what: &str, fields: &[Field]) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    let names = naming::mention(&fields.iter().map(Field::name).collect::<Vec<_>>());
    Err(Error::limit(format!("the values of {names} make {count} {what}, and the limit is {most}"))
        .with_help("filter the rows, choose a field with fewer values, or keep the largest with `others_top_n`"))
}

/// Refuses a field that fills two places, which would put each category only against itself.
pub(super) fn check_apart<'a>(variables: impl IntoIterator<Item = (&'a str, &'a [Field])>) -> Result<()> {
    let mut used: Vec<(&str, &str)> = Vec::new();
    for (key, field) in variables.into_iter().flat_map(|(key, fields)| fields.iter().map(move |field| (key, field))) {
        if let Some((earlier, name)) = used.iter().find(|(_, name)| *name == field.name()) {
            let error = Error::invalid(format!("`{name}` is already in `{earlier}`"));
            return Err(error.with_key(key).with_help("use each field once"));
        }
        used.push((key, field.name()));
    }
    Ok(())
}
