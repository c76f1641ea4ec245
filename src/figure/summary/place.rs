//! Where a mark is: its category, date, number, country or branch.

use std::borrow::Cow;

use chrono::{Datelike, Timelike};

use super::tree::Tree;
use super::words;
use crate::atlas::{Country, State};
use crate::figure::{Axis, AxisType, Data, Datum};
use crate::locale::DatePattern;
use crate::locale::format::{Formats, date};

/// One coordinate of all the marks of a series.
#[derive(Debug)]
pub(crate) struct Place<'a> {
    /// The attribute that holds it.
    pub key: &'static str,
    /// Rich text.
    pub title: Option<&'a str>,
    /// The header cells over a column of a table.
    pub heading: Option<&'a Data>,
    pub axis: Option<&'a Axis>,
    /// Values, and the texts that stand for them, where it has no axis to list those.
    pub names: Option<(&'a Data, &'a Data)>,
    pub source: Coordinates<'a>,
    /// Each mark's index in the source, unless that is its own.
    picks: Option<Picks>,
}

#[derive(Debug)]
enum Picks {
    Listed(Vec<usize>),
    /// The marks are the cells of rows that end at these marks. Each picks its row, or else its column.
    Cells {
        ends: Vec<usize>,
        picks_row: bool,
    },
}

#[derive(Debug)]
pub(crate) enum Coordinates<'a> {
    Given(&'a Data),
    /// One for each cell of some rows.
    #[cfg_attr(not(feature = "3d"), allow(dead_code))]
    Matrix(&'a [Data]),
    /// Plotly's `x0` and `dx`.
    Steps {
        start: Option<&'a Datum>,
        step: f64,
    },
    /// The names of points.
    Names(&'a [Option<Datum>]),
    /// The name of a series's only mark.
    Name(&'a str),
    /// Codes, which are read out as names.
    Countries(&'a Data),
    /// The same, of US states.
    States(&'a Data),
    Branches(Tree<'a>),
}

impl<'a> Place<'a> {
    pub(crate) fn new(key: &'static str, source: Coordinates<'a>) -> Self {
        Self { key, title: None, heading: None, axis: None, names: None, source, picks: None }
    }

    pub(crate) fn on(self, axis: Option<&'a Axis>, title: Option<&'a str>) -> Self {
        Self { axis, title, ..self }
    }

    /// Its title or its heading, as plain text.
    pub(super) fn name(&self) -> Option<String> {
        let heading =
            || Some(self.heading?.iter().filter_map(|cell| words(cell.as_text().as_deref())).collect::<Vec<_>>());
        words(self.title).or_else(|| Some(heading()?.join(" ")).filter(|name| !name.is_empty()))
    }

    pub(crate) fn picking(self, marks: Vec<usize>) -> Self {
        Self { picks: Some(Picks::Listed(marks.into_iter().map(|mark| self.index(mark)).collect())), ..self }
    }

    /// With a mark for each cell of `rows`, which lies at the index of its row, or else of its column.
    pub(crate) fn of_cells(self, rows: &[Data], picks_row: bool) -> Self {
        let mut end = 0;
        let ends = rows.iter().map(|row| {
            end += row.len();
            end
        });
        Self { picks: Some(Picks::Cells { ends: ends.collect(), picks_row }), ..self }
    }

    fn index(&self, mark: usize) -> usize {
        match &self.picks {
            None => mark,
            Some(Picks::Listed(picks)) => picks.get(mark).copied().unwrap_or(mark),
            Some(Picks::Cells { ends, picks_row }) => {
                let (row, column) = cell(ends, mark);
                if *picks_row { row } else { column }
            }
        }
    }

    /// `None` when it has no end.
    pub(crate) fn len(&self) -> Option<usize> {
        match (&self.picks, &self.source) {
            (Some(Picks::Listed(picks)), _) => Some(picks.len()),
            (Some(Picks::Cells { ends, .. }), _) => Some(ends.last().copied().unwrap_or(0)),
            (None, Coordinates::Given(Data::Rows(levels))) => levels.iter().map(Data::len).min(),
            (None, Coordinates::Given(data) | Coordinates::Countries(data) | Coordinates::States(data)) => {
                Some(data.len())
            }
            (None, Coordinates::Branches(tree)) => Some(tree.len()),
            (
                None,
                Coordinates::Matrix(_) | Coordinates::Steps { .. } | Coordinates::Names(_) | Coordinates::Name(_),
            ) => None,
        }
    }

    fn datum(&self, mark: usize) -> Cow<'a, Datum> {
        let index = self.index(mark);
        let joined = |parts: Vec<Cow<'_, Datum>>| {
            parts.iter().filter_map(|part| part.as_text()).collect::<Vec<_>>().join(" / ").into()
        };
        Cow::Owned(match &self.source {
            Coordinates::Given(Data::Rows(levels)) => joined(levels.iter().map(|level| level.get(index)).collect()),
            Coordinates::Given(data) | Coordinates::Countries(data) | Coordinates::States(data) => {
                return data.get(index);
            }
            Coordinates::Matrix(rows) => {
                let ends = if let Some(Picks::Cells { ends, .. }) = &self.picks { &ends[..] } else { &[] };
                let (row, column) = cell(ends, mark);
                rows.get(row).map(|row| row.get(column).into_owned()).unwrap_or_default()
            }
            Coordinates::Names(names) => names.get(index).cloned().flatten().unwrap_or_default(),
            Coordinates::Name(name) => (*name).into(),
            Coordinates::Branches(tree) => joined(tree.path(index)),
            Coordinates::Steps { start, step } => stepped(*start, step * index as f64),
        })
    }

    fn axis_type(&self) -> AxisType {
        self.axis.and_then(|axis| axis.kind).unwrap_or(AxisType::Auto)
    }

    /// Milliseconds since 1970, if it is a date.
    fn moment(&self, datum: &Datum) -> Option<f64> {
        match (datum, self.axis_type()) {
            (Datum::Number(milliseconds), AxisType::Date) => Some(*milliseconds),
            (Datum::Text(text), AxisType::Date) => date::parse(text),
            // A label such as "10-12" is no date to a reader, whatever it is to Plotly.
            (Datum::Text(text), AxisType::Auto) if text.as_bytes().get(4) == Some(&b'-') => date::parse(text),
            _ => None,
        }
    }

    /// The [distance](Self::distance) of the first `count` marks; not finite for one that has none.
    pub(crate) fn distances(&self, count: usize) -> Cow<'a, [f64]> {
        if let (Coordinates::Given(Data::Numbers(numbers)), None) = (&self.source, &self.picks)
            && self.axis_type() != AxisType::Category
        {
            return numbers[..count.min(numbers.len())].into();
        }
        if let (Coordinates::Steps { start: None, step }, None) = (&self.source, &self.picks)
            && self.axis_type() != AxisType::Category
        {
            return (0..count).map(|mark| step * mark as f64).collect();
        }
        (0..count).map(|mark| self.distance(mark).unwrap_or(f64::NAN)).collect()
    }

    /// How far along its axis a mark is, if that is one of numbers or dates.
    pub(crate) fn distance(&self, mark: usize) -> Option<f64> {
        let datum = self.datum(mark);
        self.moment(&datum).or_else(|| datum.as_number().filter(|_| self.axis_type() != AxisType::Category))
    }

    pub(crate) fn is_dated(&self) -> bool {
        self.moment(&self.datum(0)).is_some()
    }

    /// As plain text for a table.
    pub(crate) fn text(&self, mark: usize) -> Option<String> {
        let datum = self.datum(mark);
        match &*datum {
            Datum::Number(number) if self.axis_type() == AxisType::Date => date::to_text(*number),
            _ if self.names.is_some() || matches!(*datum, Datum::Number(_)) => {
                words(self.tick_text(&datum).as_deref().or(datum.as_text().as_deref()))
            }
            _ => words(datum.as_text().as_deref()),
        }
    }

    /// What the axis says in place of a number.
    fn tick_text(&self, datum: &Datum) -> Option<String> {
        /// An axis with more given ticks is a scale, and not a list of names.
        const MOST_NAMED: usize = 200;
        let of_axis = || self.axis?.marks.tickvals.as_ref().zip(self.axis?.labels.ticktext.as_ref());
        let (values, texts) = self.names.or_else(of_axis).filter(|(_, texts)| texts.len() <= MOST_NAMED)?;
        let index = values.iter().take(texts.len()).position(|value| *value == *datum)?;
        texts.get(index).as_text().map(Cow::into_owned)
    }

    /// As it is said in a sentence.
    pub(crate) fn label(&self, mark: usize, formats: &Formats) -> Option<String> {
        let datum = self.datum(mark);
        if let Some(moment) = self.moment(&datum) {
            return Some(formats.date(&self.date_pattern(moment, formats), moment));
        }
        match (&self.source, &*datum) {
            (Coordinates::Countries(_), Datum::Text(code)) => {
                Country::by_code(code).map(|country| country.name().to_owned()).or_else(|| self.text(mark))
            }
            (Coordinates::States(_), Datum::Text(code)) => {
                State::find(code).map(|state| state.name.to_owned()).or_else(|| self.text(mark))
            }
            (_, Datum::Number(number)) if number.fract() != 0.0 && self.tick_text(&datum).is_none() => {
                formats.number(".6~r", *number)
            }
            _ => self.text(mark),
        }
    }

    /// As [`label`](Self::label), with the title before a bare number that isn't plainly a year: "Quarter 2".
    pub(crate) fn titled_label(&self, mark: usize, formats: &Formats) -> Option<String> {
        let label = self.label(mark, formats)?;
        let is_year = label.len() == 4 && label.starts_with(['1', '2']) && label.bytes().all(|it| it.is_ascii_digit());
        let is_bare = !is_year && !label.contains(char::is_alphabetic) && self.datum(mark).as_number().is_some();
        // Readers differ on which of a map's two comes first.
        let title = self.title.or(matches!(self.key, "lon" | "lat").then_some(self.key));
        Some(words(title.filter(|_| is_bare)).map_or_else(|| label.clone(), |title| format!("{title} {label}")))
    }

    /// The shortest pattern that loses nothing of this moment, or of the first few.
    fn date_pattern(&self, moment: f64, formats: &Formats) -> String {
        const SAMPLE: usize = 4;
        let sample = (0..SAMPLE).filter_map(|mark| self.moment(&self.datum(mark))).chain([moment]);
        let moments: Vec<_> = sample.filter_map(date::civil).collect();
        let pattern = |pattern| formats.locale.date_pattern(pattern).to_owned();
        if moments.iter().any(|moment| moment.num_seconds_from_midnight() > 0) {
            let seconds = if moments.iter().any(|moment| moment.second() > 0) { ":%S" } else { "" };
            format!("{} %H:%M{seconds}", pattern(DatePattern::DayMonthYear))
        } else if moments.iter().any(|moment| moment.day() > 1) {
            pattern(DatePattern::DayMonthYear)
        } else if moments.iter().any(|moment| moment.month() > 1) {
            pattern(DatePattern::MonthYear)
        } else {
            "%Y".to_owned()
        }
    }
}

/// The row and the column of a mark, among rows that end at these marks.
fn cell(ends: &[usize], mark: usize) -> (usize, usize) {
    let row = ends.partition_point(|end| *end <= mark);
    (row, mark - ends[..row].last().unwrap_or(&0))
}

fn stepped(start: Option<&Datum>, offset: f64) -> Datum {
    let Some(start) = start else { return offset.into() };
    let later = || date::to_text(date::parse(&start.as_text()?)? + offset).map(Datum::Text);
    start.as_number().map(|number| (number + offset).into()).or_else(later).unwrap_or_else(|| start.clone())
}
