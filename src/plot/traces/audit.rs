//! Warns of the points that a trace gives and Plotly's picture lacks: those past the end of a shorter array, those that
//! their axis can't read, and those that a log axis has no place for. A null or an empty text is a gap on purpose.

use crate::base::error::quoted;
use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::figure::{self, Cartesian, Data, Datum, Dimension, PerPoint};
use crate::plot::Plot;
use crate::plot::axis::resolve::{Axis, AxisKind};
use crate::plot::marks::error_bars;
use crate::plot::subplots::Subplots;

/// An array of a trace, by its attribute's name.
type Column<'a> = (&'a str, Option<&'a Data>);

pub(crate) fn column(at: &Cartesian, dimension: Dimension) -> Column<'_> {
    (if dimension == Dimension::X { "x" } else { "y" }, at.data(dimension))
}

pub(crate) struct Audit<'a> {
    /// The trace's place in the figure.
    pub index: usize,
    pub plot: &'a Plot,
    pub subplots: &'a Subplots,
    pub warnings: &'a Warnings,
}

impl Audit<'_> {
    /// Compares the lengths of `x` and `y`.
    pub(crate) fn pair(&self, at: &Cartesian) {
        self.lengths(&Dimension::BOTH.map(|dimension| column(at, dimension)));
    }

    /// Plotly stops at the end of the shortest. An empty array counts as none.
    pub(crate) fn lengths(&self, columns: &[Column<'_>]) {
        let lengths = columns.iter().filter_map(|(name, data)| Some((*name, (*data)?.point_count())));
        let lengths = lengths.filter(|(_, length)| *length > 0);
        let ends = lengths.clone().min_by_key(|it| it.1).zip(lengths.max_by_key(|it| it.1));
        if let Some(((short, least), (long, most))) = ends
            && least < most
        {
            let message =
                format!("`{long}` has {most} values and `{short}` has {least}; only the first {least} are drawn");
            self.warn(long, message);
        }
    }

    pub(crate) fn along(&self, at: &Cartesian, dimension: Dimension) {
        let axis = &self.plot.axes[at.axis(dimension)];
        self.on_axis(column(at, dimension), axis);
        self.above_zero(column(at, dimension), axis);
    }

    pub(crate) fn on_axis(&self, (name, data): Column<'_>, axis: &Axis) {
        let Some(data) = data else { return };
        let wanted = match (axis.kind, data.rows()) {
            (AxisKind::MultiCategory, Some(levels)) => {
                if let [groups, names, ..] = levels
                    && groups.len() != names.len()
                {
                    let (first, second) = (groups.len(), names.len());
                    self.warn(name, format!("its levels have {first} and {second} values; the odd ones are left out"));
                }
                return;
            }
            (_, Some(_)) => return self.warn(name, "it holds lists where its axis needs values, which are left out"),
            (AxisKind::Category, None) => return,
            (AxisKind::MultiCategory, None) => "a category of two levels",
            (AxisKind::Date, None) => "a date such as 2024-03-31",
            (AxisKind::Linear | AxisKind::Log, None) => "a number",
        };
        self.unread(name, data, wanted, |datum| axis.locate(datum).is_finite());
    }

    pub(crate) fn above_zero(&self, (name, data): Column<'_>, axis: &Axis) {
        if let (Some(data), AxisKind::Log) = (data, axis.kind) {
            self.warn_of_log(name, data.iter().filter(|datum| axis.locate(datum) <= 0.0).count(), data.len());
        }
    }

    pub(crate) fn numbers(&self, (name, data): Column<'_>) {
        if let Some(data) = data {
            self.unread(name, data, "a number", |datum| datum.as_number().is_some());
        }
    }

    /// Warns of the values, in all rows, that are given and can't be read.
    fn unread(&self, name: &str, data: &Data, wanted: &str, is_read: impl Fn(&Datum) -> bool) {
        let rows = data.rows().unwrap_or(std::slice::from_ref(data));
        let is_gap = |datum: &Datum| match datum {
            Datum::Text(text) => text.trim().is_empty(),
            other => *other == Datum::Null,
        };
        let doubtful = rows.iter().filter(|row| row.plain_numbers().is_none()).flat_map(Data::iter);
        let mut lost = doubtful.filter(|datum| !is_gap(datum) && !is_read(datum));
        if let Some(first) = lost.next() {
            let first = quoted(&first.as_text().unwrap_or("Infinity".into()));
            let (count, all) = (1 + lost.count(), rows.iter().map(Data::len).sum::<usize>());
            self.warn(name, format!("{first} is not {wanted}; such values are left out ({count} of {all})"));
        }
    }

    /// A bubble with no size, or one below zero, is not drawn.
    pub(crate) fn sizes(&self, marker: &figure::Marker, count: usize) {
        let Some(PerPoint::Each(sizes)) = &marker.size else { return };
        if sizes.len() < count {
            let message = format!("it has {} values for {count} points; the others have no marker", sizes.len());
            self.warn("marker.size", message);
        }
        if let lost @ 1.. = sizes.iter().take(count).flatten().filter(|size| **size < 0.0).count() {
            self.warn("marker.size", format!("markers with a size below zero are left out ({lost} of {count})"));
        }
    }

    pub(crate) fn error_bars<const N: usize>(&self, bars: [&figure::ErrorBars; N], count: usize) {
        let names = [
            ["error_x.array", "error_x.arrayminus"],
            ["error_y.array", "error_y.arrayminus"],
            ["error_z.array", "error_z.arrayminus"],
        ];
        for (given, [plus, minus]) in bars.into_iter().zip(names) {
            if !error_bars::resolve::is_visible(given)
                || given.kind.is_some_and(|kind| kind != figure::ErrorBarType::Data)
            {
                continue;
            }
            self.numbers((plus, given.array.as_ref()));
            self.numbers((minus, given.arrayminus.as_ref()));
            let length = given.array.iter().chain(&given.arrayminus).map(Data::len).max().unwrap_or(0);
            if (1..count).contains(&length) {
                self.warn(plus, format!("it has {length} values for {count} points; the others have no error bar"));
            }
        }
    }

    pub(crate) fn warn_of_log(&self, name: &str, count: usize, all: usize) {
        if count > 0 {
            self.warn(name, format!("a log axis has no place for values at or below zero ({count} of {all})"));
        }
    }

    pub(crate) fn warn(&self, attribute: &str, message: impl Into<String>) {
        self.warnings
            .push(Warning::new(WarningKind::Data, message).with_key(format!("data[{}].{attribute}", self.index)));
    }
}
