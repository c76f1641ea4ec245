//! From a figure's values to an axis's coordinates, and back to text.

use std::sync::Arc;

use super::categories::nested;
use super::kind::start_and_step;
use super::{Axis, AxisKind, Period};
use crate::figure::{Calendar, Cartesian, Data, Datum};

impl Axis {
    /// The coordinates of a trace's values. New categories join the axis.
    pub(crate) fn coordinates(&mut self, data: &Data) -> Vec<f64> {
        match (self.kind, data) {
            (AxisKind::Linear | AxisKind::Log, Data::Numbers(_)) => data.to_numbers(),
            (AxisKind::MultiCategory, Data::Rows(levels)) => {
                let categories = self.categories.borrow();
                let index = |name: Option<String>| Some(categories.find(&name?)? as f64);
                nested_names(levels).map(|name| index(name).unwrap_or(f64::NAN)).collect()
            }
            _ => data.iter().map(|datum| self.coordinate(&datum)).collect(),
        }
    }

    /// `count` coordinates of a trace: its `x` or `y`, or else steps from `x0` by `dx`; moved to their periods.
    pub(crate) fn trace_coordinates(&mut self, at: &Cartesian, count: usize) -> Vec<f64> {
        let mut coordinates = self.raw_coordinates(at, count);
        if let Some(period) = self.period(at) {
            coordinates.iter_mut().for_each(|coordinate| *coordinate = period.align(*coordinate));
        }
        coordinates
    }

    /// Like [`Self::trace_coordinates`], but with no copy of numbers that are their own coordinates.
    pub(crate) fn shared_coordinates(&mut self, at: &Cartesian, count: usize) -> Arc<[f64]> {
        let is_plain = matches!(self.kind, AxisKind::Linear | AxisKind::Log) && self.breaks.is_none();
        let data = at.data(self.id.dimension).filter(|data| is_plain && data.len() == count);
        data.and_then(Data::plain_numbers).cloned().unwrap_or_else(|| self.trace_coordinates(at, count).into())
    }

    /// Like [`Self::trace_coordinates`], but not moved to their periods. A date in a range break is no value.
    pub(crate) fn raw_coordinates(&mut self, at: &Cartesian, count: usize) -> Vec<f64> {
        let mut coordinates = match at.data(self.id.dimension) {
            Some(data) if self.kind == AxisKind::Category => {
                data.iter().take(count).map(|datum| self.coordinate(&datum)).collect()
            }
            Some(data) => self.coordinates(data),
            None => {
                let (start, step) = start_and_step(at, self.id.dimension);
                let start = self.coordinate(start.unwrap_or(&Datum::Number(0.0)));
                let step = step.filter(|step| *step != 0.0).unwrap_or(1.0);
                (0..count).map(|index| start + index as f64 * step).collect()
            }
        };
        coordinates.resize(count, f64::NAN);
        if let Some(breaks) = &self.breaks {
            coordinates.iter_mut().filter(|moment| breaks.hides(**moment)).for_each(|moment| *moment = f64::NAN);
        }
        coordinates
    }

    /// The periods that a trace's dates stand for.
    pub(crate) fn period(&self, at: &Cartesian) -> Option<Period> {
        Period::of(at, self.id.dimension).filter(|_| self.kind == AxisKind::Date)
    }

    /// The coordinate of one of a trace's values. A new category joins the axis.
    pub(crate) fn coordinate(&mut self, datum: &Datum) -> f64 {
        match self.kind {
            AxisKind::Category => {
                datum.as_text().map_or(f64::NAN, |name| self.categories.borrow_mut().add(&name) as f64)
            }
            _ => self.locate(datum),
        }
    }

    /// The coordinate of a value that is no trace's. On a category axis a number that names none is an index.
    pub(crate) fn locate(&self, datum: &Datum) -> f64 {
        let found = match self.kind {
            AxisKind::Linear | AxisKind::Log => lenient_number(datum),
            AxisKind::Date => moment(datum, self.calendar),
            AxisKind::Category | AxisKind::MultiCategory => self.category_index(datum).or_else(|| datum.as_number()),
        };
        found.unwrap_or(f64::NAN)
    }

    /// The linear value of an end of a range: a number is an exponent, milliseconds or an index.
    pub(crate) fn range_value(&self, datum: &Datum) -> f64 {
        match (self.kind, datum) {
            (AxisKind::Date, Datum::Number(milliseconds)) => *milliseconds,
            (AxisKind::Category | AxisKind::MultiCategory, _) => {
                datum.as_number().or_else(|| self.category_index(datum)).unwrap_or(f64::NAN)
            }
            _ => self.locate(datum),
        }
    }

    fn category_index(&self, datum: &Datum) -> Option<f64> {
        let (categories, name) = (self.categories.borrow(), datum.as_text()?);
        Some(categories.find(&name).or_else(|| categories.find_joined(&name))? as f64)
    }

    pub(crate) fn category_count(&self) -> usize {
        self.categories.borrow().len()
    }

    /// The group and the name of the category nearest to a coordinate; both empty where there is none.
    pub(crate) fn category(&self, coordinate: f64) -> (String, String) {
        let categories = self.categories.borrow();
        let index = Some(crate::base::geometry::round_half_up(coordinate)).filter(|index| *index >= 0.0);
        let (group, name) = index.and_then(|index| categories.levels(index as usize)).unwrap_or_default();
        (group.to_owned(), name.to_owned())
    }

    /// A coordinate in full, as the text on a mark shows it.
    pub(crate) fn describe(&self, coordinate: f64) -> String {
        let text = match self.kind {
            _ if !coordinate.is_finite() => return String::new(),
            AxisKind::Linear | AxisKind::Log => self.notation.number_in_full(coordinate),
            AxisKind::Date => self.notation.date_in_full(coordinate),
            AxisKind::Category => self.category(coordinate).1,
            AxisKind::MultiCategory => {
                let (group, name) = self.category(coordinate);
                format!("{group} - {name}")
            }
        };
        self.notation.aliased(self.notation.with_affixes(text, super::notation::Rank::ONLY))
    }
}

/// The names of the categories in two rows, of groups and of their members.
pub(super) fn nested_names(levels: &[Data]) -> impl Iterator<Item = Option<String>> {
    let pairs =
        levels.first().zip(levels.get(1)).into_iter().flat_map(|(groups, names)| groups.iter().zip(names.iter()));
    pairs.map(|(group, name)| Some(nested(&group.as_text()?, &name.as_text()?)))
}

/// A number, even one written as `$1,200` or `45%`.
pub(super) fn lenient_number(datum: &Datum) -> Option<f64> {
    datum.as_number().or_else(|| {
        let Datum::Text(text) = datum else { return None };
        let bare = text.trim_matches(|c: char| c.is_whitespace() || "'\"%,$#".contains(c));
        bare.replace([',', ' '], "").parse().ok().filter(|number: &f64| number.is_finite())
    })
}

/// Milliseconds since 1970. A number is a year if it reads as one, and milliseconds otherwise.
pub(super) fn moment(datum: &Datum, calendar: Calendar) -> Option<f64> {
    match datum {
        Datum::Number(number) if number.abs() >= 10_000.0 => datum.as_number(),
        _ => calendar.parse(&datum.as_text()?).or_else(|| datum.as_number()),
    }
}
