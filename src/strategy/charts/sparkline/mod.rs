//! Charts of word size: a line, an area or bars with no axes.

mod curve;
mod guides;
mod pointers;
mod row;

use std::slice;

pub use self::curve::Curve;
use self::guides::SparklineGuides;
use self::pointers::{Room, TellingPoint, label};
use self::row::{Row, Track};
use super::channel::{Channel, Nature};
use super::period::Period;
use super::prelude::*;
use super::sequence::{Calculation, Link, PeriodOptions, Periods, veils};
use crate::base::geometry::Point;
use crate::base::limits::RIDGELINE_ROWS;
use crate::figure::{BarMode, Margin, PerPoint};
use crate::strategy::categories::check_count;
use crate::strategy::macros::Table;
use crate::strategy::{BandStyle, LineStyle};

/// The width and the height of the marks, where the chart is given no size. Labels add to it.
const BODY: (f64, f64) = (110.0, 22.0);
/// About the size of a sparkline with its last value.
const EMPTY: (f64, f64) = (140.0, 30.0);
/// The space between two rows, beside their labels.
const ROW_GAP: f64 = 10.0;
/// A table widens for its names, up to this. Longer ones wrap.
const WIDEST_NAME: f64 = 220.0;
/// The distance between the lines of a hatching. The usual one is wider than a bar.
const HATCHING_PITCH: f64 = 4.0;

choices! {
    /// What a sparkline is drawn with.
    pub enum SparklineMark {
        /// A line, between the lowest value and the highest.
        Line = "line",
        /// A line, and the area from it to zero.
        Area = "area",
        /// Bars from zero.
        Bars = "bars",
    }
}

choices! {
    /// The way in which the fill of an area changes.
    pub enum Gradient {
        /// Not at all.
        None = "none",
        /// From the bottom to the top.
        Vertical = "vertical",
        /// From the left to the right.
        Horizontal = "horizontal",
    }
}

strategy! {
    /// A line, an area or bars at the size of a word, with no axes and its telling points labelled.
    pub struct Sparkline {
        required {
            /// The dates, numbers or categories that the points follow.
            x_variable as "x": Field = Kind::Field(Role::Plottable),
            /// The value of each point.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// The field whose values each get a sparkline, one under the other and with their names.
            category_variable as "category": Option<Field> = CATEGORY,
            /// The stretch of time that each point stands for. By default, each date is a point.
            period: Option<Period> = Period::KIND,
            /// What it is drawn with.
            mark: SparklineMark = SparklineMark::KIND => SparklineMark::Line,
            /// How the line runs from one point to the next.
            curve: Curve = Curve::KIND => Curve::Linear,
            /// The points to mark and label. An empty list marks none.
            points as "point": Vec<TellingPoint> = TellingPoint::LIST => ["last"],
            /// Shades the middle half of the points' values, from the lower quartile to the upper.
            quartile_band: Option<BandStyle> = BandStyle::KIND,
            /// Puts all rows on one scale. Without it each has its own, but for `min_value` and `max_value`.
            shared_scale: bool = Kind::Flag,
            /// The width of the line, in pixels. With 0, an area has none.
            line_width: f64 = Kind::Number(0.0, 10.0) => 1.5,
            /// How the line is stroked.
            line_style: LineStyle = LineStyle::KIND => "solid",
            /// The opacity of the area or the bars. By default an area is pale, and bars are solid.
            fill_opacity: Option<f64> = Kind::Number(0.0, 1.0),
            /// The way in which the fill of an area changes.
            gradient: Gradient = Gradient::KIND => Gradient::None,
            /// The colours of the gradient, from the bottom or the left. By default, the line's colour fades in.
            gradient_colors: Vec<String> = Kind::Texts,
        }
        shared { periods: PeriodOptions, calculation: Calculation, guides: SparklineGuides, range: ValueRange }
    }
}

impl Strategy for Sparkline {
    const NAME: &str = "sparkline";
    const TITLE: &str = "Sparkline";
    const SELECTORS: &[SelectorKind] = SelectorKind::ALL;
    const ASSIGNERS: &[AssignerKind] = &[AssignerKind::ByCategory, AssignerKind::ByValue];
    const FEATURES: &[Feature] = &[Feature::ValueFormat, Feature::Patterns];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        let needs = [
            ("period", self.period.is_some() && self.nature() != Nature::Time, "dates in `x_variable`"),
            (
                self.periods.given().unwrap_or_default(),
                self.periods.given().is_some() && self.period.is_none(),
                "a `period`",
            ),
            ("calculate", self.calculation.calculate.is_some() && self.period.is_none(), "a `period`"),
            ("curve", self.curve != Curve::Linear && self.has_bars(), "a line or an area as its `mark`"),
            ("gradient", self.gradient != Gradient::None && self.mark != SparklineMark::Area, "`mark = \"area\"`"),
            ("gradient_colors", !self.gradient_colors.is_empty() && self.gradient == Gradient::None, "a `gradient`"),
            ("gradient_colors", self.gradient_colors.len() == 1, "two colours or more"),
            (
                "fill_opacity",
                self.fill_opacity.is_some() && self.mark == SparklineMark::Line,
                "an area or bars as its `mark`",
            ),
        ];
        if let Some((key, _, need)) = needs.into_iter().find(|(_, is_unmet, _)| *is_unmet) {
            return Err(Error::invalid(format!("`{key}` needs {need}"))
                .with_key(key)
                .with_help(format!("change that, or leave `{key}` out")));
        }
        check_each("points", &self.points, TellingPoint::check)?;
        self.calculation.check(&self.aggregation)?;
        self.guides.check()?;
        self.range.check()?;
        check_apart([
            ("x_variable", slice::from_ref(&self.x_variable)),
            ("category_variable", self.category_variable.as_slice()),
        ])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let along = self.along().group_fields(self.period);
        let along = along.iter().map(|name| fields.get(name)).collect::<Result<Vec<_>>>()?;
        let rows = crate::data::query::Cap::new(&self.category_variable, RIDGELINE_ROWS, "rows");
        let names = caps::categories((self.nature() == Nature::Category).then_some(&self.x_variable));
        let by = along.into_iter().chain(&self.category_variable);
        let plan = if self.calculation.needs_rows(&self.aggregation) {
            QueryPlan::new(Query::new(fields, by.map(Field::name), self.aggregation.mergeable())?)
        } else {
            plan(fields, by, &self.aggregation)?
        };
        Ok(self
            .time()
            .into_iter()
            .fold(plan.with_caps([rows, names]), |plan, time| time.with_span(plan, &self.aggregation)))
    }

    /// It stands in a sentence or a table, which says what it is.
    fn default_title(&self, _: &Locale) -> String {
        String::new()
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let (mut rows, names) = self.rows(plot)?;
        if rows.is_empty() {
            return Ok(self.draw_empty(plot));
        }
        self.set_ranges(&mut rows, plot);
        let (track, mut figure, mut room) = (Track::new(self, &rows, names), plot.figure(), Room::default());
        *figure.layout.axis_mut(AxisId::x(1)) = self.x_axis(&track, plot);
        for row in &rows {
            row.draw(&track, &mut figure, plot)?;
            figure.layout.shapes.extend_from_slice(&row.veils);
            row.mark_points(&mut room, &mut figure, plot)?;
        }
        let indent = room.right;
        rows.iter().try_for_each(|row| row.draw_guides(&track, indent, &mut room, &mut figure, plot))?;
        if self.category_variable.is_some() {
            rows.iter().for_each(|row| row.write_name(&mut room, &mut figure, plot));
        }
        self.arrange(&rows, room, &mut figure, plot);
        Ok(figure)
    }

    /// It keeps its size, since it has a place in a sentence or a table.
    fn draw_empty(&self, plot: &Plot<'_>) -> Figure {
        let mut figure = plot.no_data();
        let layout = &mut figure.layout;
        layout.annotations = vec![label(plot.locale.translate(messages::NO_DATA), plot.style.muted_text, plot).0];
        layout.margin = Margin { l: Some(1.0), r: Some(1.0), t: Some(1.0), b: Some(1.0), ..Margin::default() };
        (layout.width, layout.height) = (Some(EMPTY.0), Some(EMPTY.1));
        figure
    }

    fn finish(&self, figure: &mut Figure, _: &Plot<'_>) -> Result<()> {
        for trace in &mut figure.data {
            let pattern = match trace {
                Trace::Bar(bars) => &mut bars.style.marker.pattern,
                Trace::Scatter(area) => &mut area.fillpattern,
                _ => continue,
            };
            if pattern.shape.is_some() && pattern.path.is_none() {
                pattern.size = Some(PerPoint::One(HATCHING_PITCH));
            }
        }
        Ok(())
    }
}

impl Sparkline {
    fn along(&self) -> Channel {
        Channel::Field(self.x_variable.clone())
    }

    fn time(&self) -> Option<Periods<'_>> {
        Some(Periods { field: &self.x_variable, period: self.period?, options: &self.periods })
    }

    fn nature(&self) -> Nature {
        Nature::of(&self.x_variable)
    }

    fn has_bars(&self) -> bool {
        self.mark == SparklineMark::Bars
    }

    /// The place of each row of the results, and the categories if that is what places are.
    fn places(&self, plot: &Plot<'_>) -> Result<(Vec<Option<f64>>, Vec<Entry>)> {
        if self.nature() == Nature::Category {
            let Categories { entries, of_row } = plot.categories(slice::from_ref(&self.x_variable))?;
            plot.remember(&entries);
            return Ok((of_row.into_iter().map(|place| Some(place as f64)).collect(), entries));
        }
        let places = self.along().values(plot.rows()?, self.period)?;
        if places.contains(&None) {
            self.along().warn_of_gaps(plot);
        }
        Ok((places, Vec::new()))
    }

    /// The points of each series, and the shapes that show its gaps and partial periods.
    fn by_period(
        &self,
        time: Periods<'_>,
        series: &Categories,
        plot: &Plot<'_>,
    ) -> Result<Vec<(Vec<Point>, Vec<figure::Shape>)>> {
        let (measure, sequence) = (&self.aggregation, time.sequence(&self.aggregation, plot)?);
        let grid =
            series.grid(sequence.steps.len(), sequence.of_row.iter().copied(), &measure.values(plot.rows()?)?)?;
        let courses = sequence.courses(series, grid, (measure, &self.calculation), plot)?;
        sequence.warn_of_bridges(&courses, if self.has_bars() { "left empty" } else { "drawn pale" }, plot);
        let mut all = Vec::new();
        for course in &courses {
            let point = |(step, value): (&i64, &Option<f64>)| {
                Some((sequence.start(*step)?.and_utc().timestamp_millis() as f64, (*value)?))
            };
            let points = sequence.steps.iter().zip(&course.values).filter_map(point).map(Point::from).collect();
            let at = |place, nudge| sequence.moment(place, nudge);
            let shapes = if self.has_bars() {
                let around = |place: &usize| {
                    // Places 0 and 1 stand for the two sides of the bar.
                    veils(&[(0, 1, Link::Dotted)], |side, _| at(*place, side as f64 - 0.5), plot)
                };
                course.partial.iter().flat_map(around).collect()
            } else {
                veils(&sequence.links(course), at, plot)
            };
            all.push((points, shapes));
        }
        Ok(all)
    }

    /// The sparklines that have a point, and the categories if that is what places are.
    fn rows(&self, plot: &Plot<'_>) -> Result<(Vec<Row<'_>>, Vec<Entry>)> {
        let series = plot.series(self.category_variable.as_ref())?;
        check_count(series.len(), RIDGELINE_ROWS, "rows", self.category_variable.as_slice())?;
        let (marks, names) = match self.time() {
            Some(time) => (self.by_period(time, &series, plot)?, Vec::new()),
            None => {
                let (places, names) = self.places(plot)?;
                let mut marks = vec![(Vec::new(), Vec::new()); series.len()];
                for ((row, x), y) in series.of_row.iter().zip(places).zip(self.aggregation.values(plot.rows()?)?) {
                    marks[*row].0.extend(x.zip(y).map(Point::from));
                }
                (marks, names)
            }
        };
        let members = series.members();
        let (full, empty): (Vec<_>, Vec<_>) = series
            .entries
            .into_iter()
            .zip(marks.into_iter().zip(members))
            .partition(|(_, ((points, _), _))| !points.is_empty());
        if !empty.is_empty() && !full.is_empty() {
            let names: Vec<&str> = empty.iter().map(|(entry, _)| entry.label()).collect();
            plot.warn(format!("there is no value to draw for {}", naming::mention(&names)));
        }
        let (mut rows, measure) = (Vec::new(), &self.aggregation);
        let is_ratio = measure.formula().is_some() && !measure.is_total() && self.calculation.calculate.is_none();
        for ((entry, ((points, mut veils), members)), number) in full.into_iter().zip(1..) {
            let mut row = Row::new(self, entry, points, number, plot);
            for veil in &mut veils {
                veil.yref = Some(Reference::Domain(row.axis).into());
            }
            row.veils = veils;
            row.mean_of_parts = if is_ratio { measure.mean_of(plot.rows()?, &members, plot)? } else { None };
            rows.push(row);
        }
        self.paint(&mut rows, &names, plot)?;
        Ok((rows, names))
    }

    /// Colour rules see each bar, or else each line with its last value.
    fn paint(&self, rows: &mut [Row<'_>], names: &[Entry], plot: &Plot<'_>) -> Result<()> {
        if plot.rules.is_empty() {
            return Ok(());
        }
        let seen = |row: &Row<'_>| if self.has_bars() { row.points.len() } else { 1 };
        let mut entries = Vec::new();
        for row in rows.iter() {
            entries.extend(row.points[row.points.len() - seen(row)..].iter().map(|point| {
                let mut entry = Entry { value: Some(point.y), ..row.entry.clone() };
                match names.get(point.x as usize) {
                    _ if !self.has_bars() => {}
                    Some(name) => entry.aliases.extend(name.names().map(String::from)),
                    None => entry.aliases.extend(self.nature().datum(point.x).as_text().map(String::from)),
                }
                entry
            }));
        }
        let mean = entries.iter().filter_map(Entry::value).sum::<f64>() / entries.len() as f64;
        let mut colors = plot.colors(&entries, Some(denoised(mean)))?.into_iter();
        for row in rows {
            row.colors = colors.by_ref().take(seen(row)).collect();
        }
        Ok(())
    }

    /// Categories stand on an axis of numbers, since a curve has points between them.
    fn x_axis(&self, track: &Track, plot: &Plot<'_>) -> Axis {
        let kind = if self.nature() == Nature::Time { AxisType::Date } else { AxisType::Linear };
        let mut axis = unseen_axis(kind, &self.along().label(plot.locale));
        axis.range = Some([track.ends.low, track.ends.high].map(|end| self.nature().datum(end)));
        if !track.names.is_empty() {
            axis.marks.tickvals = Some((0..track.names.len()).map(|place| place as f64).collect());
            axis.labels.ticktext = Some(style::labels(&track.names));
        }
        axis
    }

    fn set_ranges(&self, rows: &mut [Row<'_>], plot: &Plot<'_>) {
        self.range.warn_if_cut(Extent::of(rows.iter().flat_map(|row| &row.points).map(|point| point.y)), plot);
        let all = Extent::of(rows.iter().flat_map(|row| [row.reach.low, row.reach.high]));
        for row in rows {
            let values = if self.shared_scale { all } else { row.reach };
            row.range = self.value_range(self.guides.levels().fold(values, Extent::including));
        }
    }

    /// Gives each row its axis and its share of the height, and the chart its size.
    fn arrange(&self, rows: &[Row<'_>], room: Room, figure: &mut Figure, plot: &Plot<'_>) {
        // Labels above and below would dwarf the marks of the usual height.
        let body = room.body.max(BODY.1 + ((room.above + room.below) / 3.0).round());
        let gap = room.above + room.below + if room.above + room.below > 0.0 { ROW_GAP / 2.0 } else { ROW_GAP };
        let height = rows.len() as f64 * (body + gap) - gap;
        for (index, row) in rows.iter().enumerate() {
            let mut axis = unseen_axis(
                AxisType::Linear,
                &self.calculation.label(&self.aggregation, self.period, self.category_variable.is_some(), plot.locale),
            );
            axis.range = Some(row.range.ends());
            let top = height - index as f64 * (body + gap);
            axis.domain = Some([top - body, top].map(|end| (end / height).clamp(0.0, 1.0)));
            axis.anchor = Some(Reference::Axis(AxisId::x(1)));
            row.numbers.set_ticks(row.range, &mut axis.marks, &mut axis.labels, plot);
            *figure.layout.axis_mut(row.axis) = axis;
        }
        let edge = room.dot.max(self.line_width / 2.0).ceil() + 1.0;
        // Fit leaves text whole that has a margin of its own.
        let [left, right] = [room.name.min(WIDEST_NAME) + room.left, room.right].map(|side| (side + edge).ceil());
        let layout = &mut figure.layout;
        layout.margin = Margin { l: Some(left), r: Some(right), t: Some(edge), b: Some(edge), ..Margin::default() };
        layout.width = Some((BODY.0 + left + right).max(2.0 * left.max(right)));
        layout.height = Some(height + room.head + room.above + room.below + 2.0 * edge);
        layout.barmode = self.has_bars().then_some(BarMode::Overlay);
    }

    /// A line has room for its own width at either end, since the plot clips it.
    fn value_range(&self, values: Extent) -> Extent {
        let pad = if self.has_bars() { 0.0 } else { values.span() * (self.line_width / 2.0 + 0.25) / BODY.1 };
        let padded = Extent { low: values.low - pad, high: values.high + pad }.opened(0.0);
        padded.limited(self.range.min_value, self.range.max_value).opened(0.0)
    }
}

/// Its title is for alt text and CSV.
fn unseen_axis(kind: AxisType, title: &str) -> Axis {
    let mut axis = Axis { kind: Some(kind), visible: Some(false), ..Axis::default() };
    axis.title.text = Some(escape(title));
    axis
}
