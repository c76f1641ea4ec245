//! Warns of the points that a trace gives and Plotly's picture lacks: those past the end of a shorter array, those that
//! their axis can't read, and those that a log axis has no place for. A null or an empty text is a gap on purpose.

use super::Plot;
use super::axis::{Axis, AxisKind};
use super::error_bars;
use super::trace::scatter::Scatter;
use super::trace::{self, Marks};
use crate::error::quoted;
use crate::figure::{self, Cartesian, Data, Datum, Dimension, Figure, HistFunc, PerPoint, Trace, Visible};
use crate::warning::{Warning, WarningKind, Warnings};

/// An array of a trace, by its attribute's name.
type Column<'a> = (&'static str, Option<&'a Data>);

/// `plot` is `figure`, resolved.
pub(crate) fn warn(figure: &Figure, plot: &Plot, warnings: &Warnings) {
    let mut drawn = plot.traces.iter().peekable();
    for (index, given) in super::template::traces(figure).iter().enumerate() {
        let marks = drawn.next_if(|trace| trace.index == index).map(|trace| &trace.marks);
        if !matches!(given.common().entry.visible, Some(Visible::No | Visible::LegendOnly)) {
            Audit { index, plot, warnings }.trace(given, marks);
        }
    }
    // A trace of nulls is the usual way to get a legend's entry, or axes for shapes.
    let mut shown = plot.traces.iter().filter(|trace| !trace.legend_only).peekable();
    let layout = &figure.layout;
    let has_overlays = layout.shapes.len() + layout.annotations.len() + layout.images.len() > 0;
    let is_blank = shown.peek().is_some() && !has_overlays && !shown.any(|trace| has_point(&trace.marks));
    if is_blank && !warnings.has(WarningKind::Data) {
        let message = "no trace has a point with both a position and a value, so nothing is drawn";
        warnings.push(Warning::new(WarningKind::Data, message).with_key("data"));
    }
}

fn has_point(marks: &Marks) -> bool {
    let is_drawn = |bar: &trace::bar::Bar| bar.position.is_finite() && bar.size.is_finite();
    match marks {
        Marks::Scatter(scatter) => placed(scatter).any(|is_placed| is_placed),
        Marks::Bars(bars) => bars.series.bars.iter().any(is_drawn),
        Marks::PolarBars(bars) => bars.series.bars.iter().any(is_drawn),
        Marks::Choropleth(choropleth) => !choropleth.regions.is_empty(),
        Marks::ScatterGeo(scatter) => scatter.places.iter().any(Option::is_some),
        Marks::Boxes(trace) | Marks::Violins(trace) => !trace.groups.is_empty(),
        Marks::Heatmap(_) | Marks::Pie(_) | Marks::Sunburst(_) => true,
    }
}

/// For each point, whether it has both coordinates.
fn placed(scatter: &Scatter) -> impl Iterator<Item = bool> + Clone {
    scatter.x.iter().zip(scatter.y.iter()).map(|(x, y)| x.is_finite() && y.is_finite())
}

fn column(at: &Cartesian, dimension: Dimension) -> Column<'_> {
    (if dimension == Dimension::X { "x" } else { "y" }, at.data(dimension))
}

struct Audit<'a> {
    /// The trace's place in the figure.
    index: usize,
    plot: &'a Plot,
    warnings: &'a Warnings,
}

impl Audit<'_> {
    fn trace(&self, given: &Trace, marks: Option<&Marks>) {
        match (given, marks) {
            (Trace::Bar(_) | Trace::BarPolar(_) | Trace::Histogram(_) | Trace::Box(_) | Trace::Violin(_), None) => {
                let message = "the trace has no points, and is left out";
                self.warnings.push(Warning::new(WarningKind::Data, message).with_key(format!("data[{}]", self.index)));
            }
            (Trace::Scatter(given), Some(Marks::Scatter(scatter))) => self.scatter(given, scatter),
            (Trace::Bar(given), Some(Marks::Bars(bars))) => self.bars(given, bars),
            (Trace::Histogram(given), Some(Marks::Bars(bars))) => self.histogram(given, bars),
            (Trace::Box(given), Some(Marks::Boxes(boxes))) if given.q1.is_some() && given.median.is_some() => {
                let positions = boxes.orientation.position_dimension();
                let [q1, median, q3] = [&given.q1, &given.median, &given.q3].map(Option::as_ref);
                self.lengths(&[column(&given.at, positions), ("q1", q1), ("median", median), ("q3", q3)]);
                self.along(&given.at, positions);
            }
            (Trace::Box(_) | Trace::Violin(_), _) => {
                let Some(at) = given.cartesian() else { return };
                self.lengths(&Dimension::BOTH.map(|dimension| column(at, dimension)));
                Dimension::BOTH.into_iter().for_each(|dimension| self.along(at, dimension));
            }
            (Trace::Heatmap(given), Some(_)) => self.heatmap(given),
            (Trace::BarPolar(given), _) => {
                let (r, theta) = (("r", given.r.as_ref()), ("theta", given.theta.as_ref()));
                self.lengths(&[r, theta]);
                if let Some(polar) = self.plot.polars.iter().find(|it| it.id == given.subplot.unwrap_or_default()) {
                    self.on_axis(r, &polar.radial);
                    self.above_zero(r, &polar.radial);
                    self.on_axis(theta, &polar.angular);
                }
            }
            (Trace::Pie(given), Some(_)) => {
                let values = ("values", given.sectors.values.as_ref());
                self.lengths(&[("labels", given.sectors.labels.as_ref()), values]);
                self.numbers(values);
            }
            (Trace::Sunburst(given), _) => self.lengths(&[
                ("labels", given.sectors.labels.as_ref()),
                ("parents", given.parents.as_ref()),
                ("ids", given.ids.as_ref()),
                ("values", given.sectors.values.as_ref()),
            ]),
            (Trace::Choropleth(given), Some(_)) => {
                self.lengths(&[("locations", given.at.locations.as_ref()), ("z", given.z.as_ref())]);
                self.numbers(("z", given.z.as_ref()));
            }
            (Trace::ScatterGeo(given), Some(Marks::ScatterGeo(scatter))) => {
                if given.at.locations.as_ref().is_none_or(Data::is_empty) {
                    let columns = [("lon", given.lon.as_ref()), ("lat", given.lat.as_ref())];
                    self.lengths(&columns);
                    columns.into_iter().for_each(|column| self.numbers(column));
                }
                if scatter.markers.is_some() {
                    self.sizes(&given.marker, scatter.places.len());
                }
            }
            // The other kinds say themselves why they are left out.
            _ => {}
        }
    }

    /// Its own stage has compared its lengths, and looked at its log axes.
    fn scatter(&self, given: &figure::Scatter, scatter: &Scatter) {
        // A stack makes up what its points lack.
        if scatter.stack.is_some() || !placed(scatter).all(|is_placed| is_placed) {
            for dimension in Dimension::BOTH {
                self.on_axis(column(&given.at, dimension), &self.plot.axes[given.at.axis(dimension)]);
            }
        }
        let count = Dimension::BOTH.into_iter().filter_map(|it| given.at.data(it)).map(trace::bar::length).min();
        self.error_bars([&given.error_x, &given.error_y], count.unwrap_or(0));
        if scatter.markers.is_some() {
            self.sizes(&given.marker, count.unwrap_or(0));
        } else if scatter.line.as_ref().is_some_and(|line| line.is_visible())
            && scatter.area.is_none()
            && scatter.labels.is_empty()
            && scatter.errors.0.is_empty()
        {
            let mut points = placed(scatter).filter(|is_placed| *is_placed || !scatter.course.connects_gaps);
            let has_line = points.clone().zip(points.clone().skip(1)).any(|(from, to)| from && to);
            if !has_line && points.any(|is_placed| is_placed) {
                self.warn("mode", "no point has a neighbour to join, so no line is drawn; add `markers`");
            }
        }
    }

    fn bars(&self, given: &figure::Bar, bars: &trace::bar::Bars) {
        let (at, positions) = (&given.at, bars.orientation.position_dimension());
        self.lengths(&Dimension::BOTH.map(|dimension| column(at, dimension)));
        self.along(at, positions);
        let (sizes, axis) = (column(at, positions.across()), &self.plot.axes[bars.size_axis()]);
        self.on_axis(sizes, axis);
        if axis.kind == AxisKind::Log {
            // A bar of nothing on top of another loses nothing.
            let lost = bars.series.bars.iter().filter(|bar| bar.tip() <= 0.0 && bar.base <= 0.0);
            self.warn_of_log(sizes.0, lost.count(), bars.series.bars.len());
        }
        self.error_bars([&given.style.error_x, &given.style.error_y], bars.series.bars.len());
    }

    fn histogram(&self, given: &figure::Histogram, bars: &trace::bar::Bars) {
        let (at, positions) = (&given.at, bars.orientation.position_dimension());
        self.lengths(&Dimension::BOTH.map(|dimension| column(at, dimension)));
        self.along(at, positions);
        let values = column(at, positions.across());
        if given.histfunc.is_some_and(|function| function != HistFunc::Count) {
            self.numbers(values);
        }
        if self.plot.axes[bars.size_axis()].kind == AxisKind::Log {
            let lost = bars.series.bars.iter().filter(|bar| bar.size < 0.0 && bar.base <= 0.0);
            self.warn_of_log(values.0, lost.count(), bars.series.bars.len());
        }
    }

    fn heatmap(&self, given: &figure::Heatmap) {
        let z = ("z", given.z.as_ref());
        self.numbers(z);
        let rows = given.z.as_ref().and_then(Data::rows);
        if rows.is_none() {
            self.lengths(&[column(&given.at, Dimension::X), column(&given.at, Dimension::Y), z]);
        }
        for dimension in Dimension::BOTH {
            let (positions @ (name, data), axis) =
                (column(&given.at, dimension), &self.plot.axes[given.at.axis(dimension)]);
            self.on_axis(positions, axis);
            let Some((rows, count)) = rows.zip(data.map(trace::bar::length)) else { continue };
            let is_outer = (dimension == Dimension::Y) != (given.transpose == Some(true));
            let cells = if is_outer { rows.len() } else { rows.iter().map(Data::len).max().unwrap_or(0) };
            // One more than the cells are their edges.
            if count > cells + usize::from(axis.kind != AxisKind::Category) {
                self.warn(name, format!("`{name}` has {count} values, and `z` has cells for only {cells}"));
            }
        }
    }

    /// Plotly stops at the end of the shortest. An empty array counts as none.
    fn lengths(&self, columns: &[Column<'_>]) {
        let lengths = columns.iter().filter_map(|(name, data)| Some((*name, trace::bar::length((*data)?))));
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

    fn along(&self, at: &Cartesian, dimension: Dimension) {
        let axis = &self.plot.axes[at.axis(dimension)];
        self.on_axis(column(at, dimension), axis);
        self.above_zero(column(at, dimension), axis);
    }

    fn on_axis(&self, (name, data): Column<'_>, axis: &Axis) {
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

    fn above_zero(&self, (name, data): Column<'_>, axis: &Axis) {
        if let (Some(data), AxisKind::Log) = (data, axis.kind) {
            self.warn_of_log(name, data.iter().filter(|datum| axis.locate(datum) <= 0.0).count(), data.len());
        }
    }

    fn numbers(&self, (name, data): Column<'_>) {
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
    fn sizes(&self, marker: &figure::Marker, count: usize) {
        let Some(PerPoint::Each(sizes)) = &marker.size else { return };
        if sizes.len() < count {
            let message = format!("it has {} values for {count} points; the others have no marker", sizes.len());
            self.warn("marker.size", message);
        }
        if let lost @ 1.. = sizes.iter().take(count).flatten().filter(|size| **size < 0.0).count() {
            self.warn("marker.size", format!("markers with a size below zero are left out ({lost} of {count})"));
        }
    }

    fn error_bars(&self, [x, y]: [&figure::ErrorBars; 2], count: usize) {
        let names = [["error_x.array", "error_x.arrayminus"], ["error_y.array", "error_y.arrayminus"]];
        for (given, [plus, minus]) in [x, y].into_iter().zip(names) {
            if !error_bars::is_visible(given) || given.kind.is_some_and(|kind| kind != figure::ErrorBarType::Data) {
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

    fn warn_of_log(&self, name: &str, count: usize, all: usize) {
        if count > 0 {
            self.warn(name, format!("a log axis has no place for values at or below zero ({count} of {all})"));
        }
    }

    fn warn(&self, attribute: &str, message: impl Into<String>) {
        self.warnings
            .push(Warning::new(WarningKind::Data, message).with_key(format!("data[{}].{attribute}", self.index)));
    }
}
