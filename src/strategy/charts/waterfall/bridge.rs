//! The two periods or groups that a bridge joins, and which rows are in each.

use std::collections::BTreeSet;

use chrono::{Datelike, NaiveDateTime, TimeDelta};

use super::super::period::Period;
use super::super::prelude::*;
use super::super::to_date::{Stretch, grain, span_ends};
use super::Waterfall;
use crate::base::error::{quoted, suggest};
use crate::data::query::Validation;

/// A period may lack rows for so long at either end and still be whole: a week for a weekend, and others for a long one.
const IDLE: (TimeDelta, TimeDelta) = (TimeDelta::days(2), TimeDelta::days(3));

pub(super) struct Bridge {
    pub names: [String; 2],
    /// For each row, 0 if it is at the start and 1 if it is at the end.
    pub side_of_row: Vec<Option<usize>>,
}

impl Bridge {
    pub(super) fn rows(&self, side: usize) -> Vec<usize> {
        (0..self.side_of_row.len()).filter(|row| self.side_of_row[*row] == Some(side)).collect()
    }
}

/// The periods or the groups that the table has, in order.
struct Sides {
    entries: Vec<Entry>,
    of_row: Vec<Option<usize>>,
    /// When each starts, if they are periods of a date.
    starts: Vec<NaiveDateTime>,
}

impl Waterfall {
    pub(super) fn bridged(&self) -> Option<&Field> {
        self.date_variable.as_ref().or(self.group_variable.as_ref())
    }

    /// The date, unless it holds years or months as whole numbers.
    pub(super) fn date(&self) -> Option<&Field> {
        self.date_variable.as_ref().filter(|field| field.kind() != FieldType::Integer)
    }

    /// Nobody means January by `2024`.
    fn side_period(&self) -> Period {
        let is_year = |end: &Datum| end.as_number().is_some_and(|year| (1000.0..=9999.0).contains(&year));
        let names_year = self.start.iter().chain(&self.end).any(is_year);
        if names_year && self.period == Period::Month { Period::Year } else { self.period }
    }

    pub(super) fn check_period(&self) -> Result<()> {
        let message = match &self.date_variable {
            _ if self.period == Period::Month || self.date().is_some() => return Ok(()),
            Some(_) if self.period == Period::Year => return Ok(()),
            Some(field) => format!("`{}` holds no dates to group by {}", field.name(), self.period.name()),
            None => "`period` needs `date_variable`".to_owned(),
        };
        Err(Error::invalid(message).with_key("period").with_help("leave `period` out, or name a field of dates"))
    }

    /// The fields that tell the two ends apart.
    pub(super) fn side_fields<'a>(&'a self, fields: &'a Fields) -> Result<Vec<&'a Field>> {
        match self.date() {
            Some(date) => self.side_period().parts().iter().map(|part| fields.get(&part.of(date.name()))).collect(),
            None => Ok(self.bridged().into_iter().collect()),
        }
    }

    pub(super) fn bridge(&self, plot: &Plot<'_>) -> Result<Option<Bridge>> {
        let Some(field) = self.bridged() else { return Ok(None) };
        let sides = self.sides(field, plot)?;
        let find = |given: &Datum, key: &str| self.find(given, &sides, field).map_err(|error| error.with_key(key));
        let by_date = plot.as_of().filter(|_| self.date_variable.is_some());
        let end = match (&self.end, by_date) {
            (Some(given), _) => Some(find(given, "end")?),
            (None, Some(day)) if self.date().is_some() => Some(find(&day.to_string().into(), "as_of")?),
            (None, Some(day)) if field.suggested_validation() == Some(Validation::Year) => {
                Some(find(&f64::from(day.year()).into(), "as_of")?)
            }
            _ => sides.entries.len().checked_sub(1),
        };
        let start = match &self.start {
            Some(given) => Some(find(given, "start")?),
            None => end.and_then(|end| end.checked_sub(1)),
        };
        // Groups have no order in time, so of two, one end is enough to name.
        let has_two = sides.entries.len() == 2 && self.group_variable.is_some();
        let (start, end) = match (start, end) {
            (Some(start), Some(end)) if start != end => (start, end),
            (None, Some(0)) if has_two => (1, 0),
            (Some(1), _) if has_two && self.end.is_none() => (1, 0),
            _ => {
                let only = end.map(|end| format!(", and has only {}", quoted(sides.entries[end].label())));
                let message = format!("a bridge needs two values of `{}`{}", field.name(), only.unwrap_or_default());
                let help = "set `start` and `end` to two that the rows have, or choose a shorter `period`";
                return Err(Error::data(message).with_help(help));
            }
        };
        let side = |place: &Option<usize>| [start, end].iter().position(|own| Some(*own) == *place);
        Ok(Some(Bridge {
            names: [self.name(start, &sides, plot)?, self.name(end, &sides, plot)?],
            side_of_row: sides.of_row.iter().map(side).collect(),
        }))
    }

    /// A period that the rows start or end within is named by the days that they cover.
    fn name(&self, place: usize, sides: &Sides, plot: &Plot<'_>) -> Result<String> {
        let (period, label) = (self.side_period(), &sides.entries[place].label);
        let days = span_ends(plot.all_rows()?, Period::Day);
        let (Some(start), Some(first), Some(last)) = (sides.starts.get(place), days.first(), days.last()) else {
            return Ok(label.clone());
        };
        let (whole, grain) = (Stretch::whole(period, *start), grain(&days, Period::Day));
        let (from, to) = (Stretch::whole(grain, *first).start, Stretch::whole(grain, *last).end);
        let idle = if period == Period::Week { IDLE.0 } else { IDLE.1 };
        let covered = Stretch {
            start: if from - whole.start > idle { from } else { whole.start },
            end: if whole.end - to > idle { to } else { whole.end },
            period,
        };
        if covered == whole {
            return Ok(label.clone());
        }
        let part = covered.label(None, plot.locale);
        plot.warn(format!(
            "the rows cover only {part}, so the bridge compares a part of {label} with another period; set `start` and \
             `end` to whole periods"
        ));
        Ok(part)
    }

    /// They are the same in all panels.
    fn sides(&self, field: &Field, plot: &Plot<'_>) -> Result<Sides> {
        let sides = if self.date().is_some() {
            let period = self.side_period();
            let all = period.starts(field.name(), plot.all_rows()?)?;
            let starts: Vec<NaiveDateTime> = all.into_iter().flatten().collect::<BTreeSet<_>>().into_iter().collect();
            let entry = |start: &NaiveDateTime| Entry {
                aliases: vec![period.label(*start, &Locale::default())],
                ..Entry::new(period.label(*start, plot.locale), None)
            };
            let own = period.starts(field.name(), plot.rows()?)?;
            let of_row = own.iter().map(|start| starts.binary_search(start.as_ref()?).ok()).collect();
            Sides { entries: starts.iter().map(entry).collect(), of_row, starts }
        } else {
            let Categories { mut entries, of_row } = plot.unlimited_categories(std::slice::from_ref(field))?;
            entries.retain(|entry| !entry.is_missing());
            let of_row = of_row.into_iter().map(|place| (place < entries.len()).then_some(place)).collect();
            Sides { entries, of_row, starts: Vec::new() }
        };
        if sides.of_row.contains(&None) {
            plot.warn(format!("rows with no `{}` are at neither end of the bridge, and are left out", field.name()));
        }
        Ok(sides)
    }

    fn find(&self, given: &Datum, sides: &Sides, field: &Field) -> Result<usize> {
        let text = given.as_text().unwrap_or_default();
        let by_date =
            || sides.starts.binary_search(&self.side_period().start_of(date::civil(date::parse(&text)?)?)).ok();
        sides.entries.iter().position(|entry| entry.names().any(|name| name == text)).or_else(by_date).ok_or_else(
            || {
                let help = match (sides.starts.is_empty(), &sides.entries[..]) {
                    (false, [first, .., last]) => format!("the rows run from {} to {}", first.label, last.label),
                    _ => suggest(&text, "Values", sides.entries.iter().map(Entry::label)),
                };
                Error::data(format!("no row has {} in `{}`", quoted(&text), field.name())).with_help(help)
            },
        )
    }
}
