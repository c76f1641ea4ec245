//! Locales as a Plotly figure's `config` defines them.

use std::sync::Arc;

use serde_json::Value;

use super::Locale;
use super::conventions::{Names, Text};

impl Locale {
    /// With the separators, names and date patterns of a plotly.js locale's `format` in place of its own.
    pub(crate) fn with_plotly_format(mut self, format: &Value) -> Self {
        let mut all = self.conventions().clone();
        for (key, own) in [
            ("decimal", &mut all.decimal_separator),
            ("thousands", &mut all.group_separator),
            ("dayMonth", &mut all.day_month),
            ("month", &mut all.month_year),
            ("dayMonthYear", &mut all.day_month_year),
            ("date", &mut all.date),
            ("time", &mut all.time),
        ] {
            // `%c`, `%x` and `%X` stand for these very patterns.
            let is_circular = |text: &str| text.split('%').skip(1).any(names_a_pattern);
            if let Some(text) = format[key].as_str().filter(|text| !is_circular(text)) {
                *own = text.to_owned().into();
            }
        }
        for months in [&mut all.months, &mut all.months_in_date] {
            rename(months, &format["months"], &format["shortMonths"], 0);
        }
        // Plotly's weeks start on Sunday, and ours on Monday.
        for weekdays in [&mut all.weekdays, &mut all.weekdays_in_date] {
            rename(weekdays, &format["days"], &format["shortDays"], 1);
        }
        replace(&mut all.day_periods, &format["periods"], 0);
        self.conventions = Some(Arc::new(all));
        self
    }
}

fn names_a_pattern(directive: &str) -> bool {
    directive.trim_start_matches(|c: char| !c.is_ascii_alphabetic()).starts_with(['c', 'x', 'X'])
}

fn rename<const N: usize>(names: &mut Names<N>, long: &Value, short: &Value, first: usize) {
    replace(&mut names.long, long, first);
    replace(&mut names.short, short, first);
}

fn replace(names: &mut [Text], given: &Value, first: usize) {
    let count = names.len();
    for (index, name) in names.iter_mut().enumerate() {
        if let Some(text) = given[(index + first) % count].as_str() {
            *name = text.to_owned().into();
        }
    }
}
