//! Readings at raw timestamps, as filled steps.

mod clock;
mod levels;

use std::slice;

use self::clock::{Clock, Reading};
use self::levels::Level;
use super::channel::{Channel, Nature, baseline, record};
use super::prelude::*;
use crate::base::sort::Sort;
use crate::data::query::Function;
use crate::figure::{Cartesian, Fill, LineShape};
use crate::strategy::macros::Table;
use crate::strategy::measure::weights;
use crate::strategy::{Target, Targets};

/// The time on either side of a lone reading.
const LONE_REACH: f64 = 30.0 * date::MINUTE;
/// A last step that is shorter than this share of the axis could not be seen.
const LEAST_HOLD: f64 = 1e-3;
const WATER_OPACITY: f64 = 0.2;

strategy! {
    /// A level that holds from each timestamp to the next, as filled steps.
    pub struct Waterline {
        required {
            /// The time of each reading.
            date_variable as "date": Field = Kind::Field(Role::Date),
            /// The reading: a field, or an aggregation of the rows that share a timestamp.
            value_variable as "value": Channel = Kind::Channel,
        }
        optional {
            /// The field whose values each get a waterline.
            category_variable as "category": Option<Field> = CATEGORY,
            /// Where the time axis starts: a time in `time_zone`, one with an offset, or milliseconds since 1970.
            start: Option<Datum> = Kind::Position,
            /// Where the time axis ends, in the same way. A date alone is the midnight at its start.
            end: Option<Datum> = Kind::Position,
            /// Holds the last reading to `end`, or else for the usual time between two readings.
            extend_to_end: bool = Kind::Flag => true,
            /// The readers' time zone, such as `America/New_York`. Without it, times are shown as they are written.
            time_zone: Option<String> = Kind::Text,
            /// The zone whose clock the table's timestamps show. Without it, they count by their offsets, or as UTC.
            data_time_zone: Option<String> = Kind::Text,
            /// The minutes from one tick of the time axis to the next.
            tick_minutes: Option<f64> = Kind::Number(0.01, 1e7),
            /// The times of the ticks, in place of even ones.
            ticks as "tick": Vec<String> = Kind::Texts,
            /// Names the lowest value on the axis, with a rule.
            display_minimum: bool = Kind::Flag => true,
            /// Names the highest value on the axis, with a rule.
            display_maximum: bool = Kind::Flag => true,
            /// Further values to name on the axis, such as a capacity.
            levels as "level": Vec<Level> = Level::LIST,
            /// The length of each dash of a rule, in pixels.
            rule_dash: f64 = Kind::Number(0.5, 100.0) => 4.0,
            /// The gap between two dashes, in pixels.
            rule_gap: f64 = Kind::Number(0.0, 100.0) => 6.0,
            /// The depth of the water under the lowest value, as a share of the values' span.
            baseline_offset: f64 = Kind::Number(0.0, 10.0) => 0.1,
            /// The opacity of the water. By default 0.2, less for two or three waterlines, and none for more.
            fill_opacity: Option<f64> = Kind::Number(0.0, 1.0),
            /// A theme colour, a web name or hex for the water. By default, the colour of its line.
            fill_color: Option<String> = Kind::Text,
            /// The width of the line on top, in pixels.
            line_width: f64 = Kind::Number(0.0, 100.0) => 2.0,
            /// The title of the time axis. By default it names the time zone.
            date_label: Option<String> = Kind::Text,
            /// The title of the value axis.
            value_label: Option<String> = Kind::Text,
            /// The title of the legend.
            category_label: Option<String> = Kind::Text,
        }
        shared { range: ValueRange }
    }
}

/// A time, and the value from then on.
type Step = (Reading, f64);

impl Strategy for Waterline {
    const NAME: &str = "waterline";
    const TITLE: &str = "Waterline";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SERIES;
    const ASSIGNERS: &[AssignerKind] = &[AssignerKind::ByCategory];
    const FEATURES: &[Feature] = {
        use Feature::*;
        &[Guides, Facet, ValueFormat, DateFormat, Legend, Patterns]
    };

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        let refuse = |key: &str, message: &str, help: &str| Err(Error::invalid(message).with_key(key).with_help(help));
        let (clock, kind) = (self.clock()?, self.date_variable.kind());
        if kind == FieldType::Integer {
            return refuse(
                "date_variable",
                "a waterline needs dates or timestamps",
                "for years or months, use `line` with `interpolation = \"step_hv\"`",
            );
        }
        if kind == FieldType::Date && clock.name().is_some() {
            let key = if self.time_zone.is_some() { "time_zone" } else { "data_time_zone" };
            return refuse(key, "dates with no time of day are in no time zone", "leave the zone out");
        }
        if self.value_variable.field().is_some_and(|field| !field.plays(Role::Measure)) {
            return refuse(
                "value_variable",
                "the readings of a waterline must be numbers",
                "name a numeric field, or `count`",
            );
        }
        if matches!(self.ends(clock)?, [Some(start), Some(end)] if start >= end) {
            return refuse("start", "`start` must be before `end`", "swap the two, or leave one out");
        }
        if self.tick_minutes.is_some() && !self.ticks.is_empty() {
            return Err(crate::strategy::features::exclusion("ticks", "tick_minutes"));
        }
        self.tick_places(clock)?;
        check_each("levels", &self.levels, |level| level.number().map(drop))?;
        self.range.check()
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let by = slice::from_ref(&self.date_variable).iter().chain(&self.category_variable);
        let is_plain = self.value_variable.field().is_some();
        if self.clock()?.takes_instants() {
            let fields = fields.clone().with(self.date_variable.clone().counted_in_utc());
            return weighted_plan(&fields, by, &self.measure(), is_plain);
        }
        weighted_plan(fields, by, &self.measure(), is_plain)
    }

    fn default_title(&self, locale: &Locale) -> String {
        let by = naming::nouns(slice::from_ref(&self.date_variable).iter().chain(&self.category_variable), locale);
        naming::title(&self.value_variable.noun(locale), &by, locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let clock = self.clock()?;
        let series = plot.series(self.category_variable.as_ref())?;
        let steps = self.steps(&series, clock, plot)?;
        if steps.iter().all(Vec::is_empty) {
            return Ok(plot.no_data());
        }
        let [start, end] = self.ends(clock)?;
        let times = plot.shared("times", Extent::of(steps.iter().flatten().map(|(time, _)| time.place)));
        let hold = plot.shared("holds", Extent::of([self.last_hold(&steps)])).high;
        let hold = if hold < LEAST_HOLD * times.span() { 0.0 } else { hold };
        let mut window = Extent { high: times.high + hold, ..times }.limited(start, end);
        if window.span() == 0.0 {
            window = Extent { low: window.low - LONE_REACH, high: window.high + LONE_REACH }.limited(start, end);
        }
        let is_stale = times.high < window.low;
        let last_readings: Vec<Option<Reading>> = steps.iter().map(|steps| Some(steps.last()?.0)).collect();
        let steps: Vec<Vec<Step>> = steps.iter().map(|steps| self.within(window, steps)).collect();
        if steps.iter().all(Vec::is_empty) {
            return Ok(plot.no_data());
        }
        if is_stale {
            plot.warn_at("start", "every reading is before it, so the chart shows only the last one, held");
        }
        let values = plot.shared("levels", Extent::of(steps.iter().flatten().map(|(_, value)| *value)));
        self.range.warn_if_cut(values, plot);

        let mut figure = plot.figure();
        let water = plot.named_color(self.fill_color.as_ref(), "fill_color")?;
        let opacity = self.fill_opacity.unwrap_or(match series.len() {
            1 => WATER_OPACITY,
            // Hatchings on top of each other can't be told apart.
            2..=3 if !plot.style.patterns => WATER_OPACITY / 2.0,
            _ => 0.0,
        });
        let colors = plot.series_colors(&series.entries)?;
        for (((entry, steps), last), color) in series.entries.iter().zip(&steps).zip(&last_readings).zip(colors) {
            let water = (opacity > 0.0).then(|| water.unwrap_or(color).faded(opacity));
            let line = self.line(entry, steps, color, water, self.value_range(values).low);
            figure.data.extend(with_readings(line, steps, *last).into_iter().map(Into::into));
        }
        let value_axis = self.value_axis(values, &mut figure, plot);
        plot.set_axes(&mut figure, Orientation::Vertical, self.time_axis(window, clock, plot)?, value_axis);
        if let Some(field) = &self.category_variable {
            let title = plot.label(self.category_label.as_ref(), [field]);
            plot.show_legend(&mut figure, &title);
        }
        plot.pin(Dimension::X, [start, end].map(|end| end.is_some()));
        plot.read_places(Dimension::X, move |given| clock.given(given).map(|time| (time.place, time.wall)));
        plot.point_at(&figure, || self.targets(&series.entries, &steps, &last_readings, plot));
        Ok(figure)
    }
}

impl Waterline {
    fn clock(&self) -> Result<Clock> {
        Clock::new(self.data_time_zone.as_deref(), self.time_zone.as_deref())
    }

    fn measure(&self) -> Measure {
        match &self.value_variable {
            Channel::Field(field) => Measure::new(Function::Average, field),
            Channel::Measure(measure) => measure.clone(),
        }
    }

    fn ends(&self, clock: Clock) -> Result<[Option<f64>; 2]> {
        let place = |given: &Option<Datum>, key| given.as_ref().map(|given| clock.place(given, key)).transpose();
        Ok([place(&self.start, "start")?, place(&self.end, "end")?])
    }

    fn tick_places(&self, clock: Clock) -> Result<Vec<f64>> {
        self.ticks.iter().map(|tick| clock.place(&tick.as_str().into(), "ticks")).collect()
    }

    /// The readings of each series, in order of time.
    fn steps(&self, series: &Categories, clock: Clock, plot: &Plot<'_>) -> Result<Vec<Vec<Step>>> {
        let (rows, date) = (plot.rows()?, Channel::Field(self.date_variable.clone()));
        let times = rows.column(self.date_variable.name())?.iter().map(|time| date::parse(time.as_str()?));
        let mut steps = vec![Vec::new(); series.len()];
        let (mut has_gaps, mut has_blanks) = (false, false);
        for ((own, time), value) in series.of_row.iter().zip(times).zip(self.measure().values(rows)?) {
            has_gaps |= time.is_none();
            has_blanks |= value.is_none();
            steps[*own].extend(time.map(|time| clock.read(time)).zip(value));
        }
        if has_gaps {
            date.warn_of_gaps(plot);
        }
        if has_blanks {
            plot.warn_at("value_variable", "some readings have no value, and the level before each is held");
        }
        if weights(rows).iter().any(|count| *count > 1.0) {
            let name = self.value_variable.name();
            plot.warn_at("value_variable", format!("some rows share a timestamp, and their mean is drawn; choose with `max:{name}`, `sum:{name}` or the like"));
        }
        steps.iter_mut().for_each(|steps: &mut Vec<Step>| steps.sort_with(|a, b| a.0.place.total_cmp(&b.0.place)));
        Ok(steps)
    }

    /// How long the last reading is shown, where no `end` says: the median time from one reading to the next.
    fn last_hold(&self, steps: &[Vec<Step>]) -> f64 {
        let mut gaps: Vec<f64> =
            steps.iter().flat_map(|steps| steps.windows(2)).map(|pair| pair[1].0.place - pair[0].0.place).collect();
        if gaps.is_empty() || !self.extend_to_end {
            return 0.0;
        }
        let middle = (gaps.len() - 1) / 2;
        *gaps.select_nth_unstable_by(middle, f64::total_cmp).1
    }

    /// The steps in `window`, with the level that holds at either end of it.
    fn within(&self, window: Extent, steps: &[Step]) -> Vec<Step> {
        let first = steps.partition_point(|(time, _)| time.place <= window.low);
        let beyond = steps.partition_point(|(time, _)| time.place <= window.high);
        let held = |place: f64, until: usize| {
            let (time, value) = steps[until.checked_sub(1)?];
            let holds = time.place == place || until < steps.len() || self.extend_to_end;
            holds.then_some((if time.place == place { time } else { Reading { wall: place, place } }, value))
        };
        let mut shown: Vec<Step> = held(window.low, first).into_iter().collect();
        shown.extend(&steps[first..beyond]);
        shown.extend(held(window.high, beyond).filter(|end| shown.last() != Some(end)));
        shown
    }

    /// The line, after what it fills to if that is not zero.
    fn line(&self, entry: &Entry, steps: &[Step], color: Color, water: Option<Color>, floor: f64) -> Vec<Scatter> {
        let mode = Mode { lines: true, markers: steps.len() == 1, text: false };
        let mut line = style::unclipped(at(steps, |time| time.place), mode);
        line.common.entry = style::legend_entry(entry);
        (line.line.color, line.line.width, line.line.shape) = (Some(color), Some(self.line_width), Some(LineShape::Hv));
        (line.fill, line.fillcolor) = (water.map(|_| Fill::ToZeroY), water);
        // The water reaches the bottom of the plot, also where that is below zero.
        let Some((first, last)) = steps.first().zip(steps.last()).filter(|_| floor < 0.0 && water.is_some()) else {
            return vec![line];
        };
        line.fill = Some(Fill::ToNextY);
        vec![baseline(at(&[(first.0, floor), (last.0, floor)], |time| time.place)), line]
    }

    /// A note at a time finds the reading that holds then.
    fn targets(&self, series: &[Entry], steps: &[Vec<Step>], last: &[Option<Reading>], plot: &Plot<'_>) -> Targets {
        let mut all = Vec::new();
        for (own, (steps, last)) in steps.iter().zip(last).enumerate() {
            all.extend(steps[..count_read(steps, *last)].iter().enumerate().map(|(index, &(time, value))| Target {
                series: Some(own),
                span: Some([time.place, steps.get(index + 1).map_or(time.place, |next| next.0.place)]),
                at: (value, time.place),
                order: time.place,
                value,
                ..Target::default()
            }));
        }
        Targets::new(Dimension::X, self.value_variable.numbers(plot).for_values(plot), series, all)
    }

    fn time_axis(&self, window: Extent, clock: Clock, plot: &Plot<'_>) -> Result<Axis> {
        let name = naming::capitalised(&naming::noun(&self.date_variable, plot.locale));
        let zone = clock.name().map(|zone| zone.replace('_', " "));
        let title = self.date_label.clone().unwrap_or_else(|| naming::with_unit(&name, zone.as_deref(), plot.locale));
        let mut axis = plot.time_axis(AxisType::Date, &title);
        axis.showline = Some(true);
        axis.range = Some([window.low, window.high].map(|end| Nature::Time.datum(end)));
        if let Some(minutes) = self.tick_minutes {
            axis.marks.tick0 = Some(Nature::Time.datum((window.low / date::DAY).floor() * date::DAY));
            axis.marks.dtick = Some((minutes * date::MINUTE).into());
        }
        if !self.ticks.is_empty() {
            axis.marks.tickvals = Some(Nature::Time.data(self.tick_places(clock)?.into_iter()));
        }
        Ok(axis)
    }
}

fn at(steps: &[Step], time: fn(&Reading) -> f64) -> Cartesian {
    let x = Nature::Time.data(steps.iter().map(|step| time(&step.0)));
    Cartesian { x: Some(x), y: Some(steps.iter().map(|step| step.1).collect()), ..Cartesian::default() }
}

/// The count of `steps` up to the `last` reading. Any after it only holds that.
fn count_read(steps: &[Step], last: Option<Reading>) -> usize {
    steps.partition_point(|(time, _)| last.is_some_and(|last| time.place <= last.place)).max(1).min(steps.len())
}

/// Alt text and CSV go by the readings: at their times on the clock, and with nothing after the `last`.
fn with_readings(mut traces: Vec<Scatter>, steps: &[Step], last: Option<Reading>) -> Vec<Scatter> {
    let read = count_read(steps, last);
    let differ = read < steps.len() || steps.iter().any(|(time, _)| time.wall != time.place);
    if let Some(line) = traces.last_mut().filter(|_| differ) {
        line.common.role = Some(TraceRole::Decoration);
        let readings = record(at(&steps[..read], |time| time.wall), line.common.entry.name.clone());
        traces.push(readings);
    }
    traces
}
