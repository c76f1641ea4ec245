//! The places that series run along, in order: calendar periods or categories. It knows which periods are missing and
//! which are partial, and calculates along them.

mod calculate;
mod coverage;

use std::collections::BTreeSet;

use chrono::Datelike;

pub use self::calculate::{Calculate, Calculation};
use super::others::Others;
use super::period::Period;
use super::prelude::*;
use crate::base::limits::CHART_CELLS;
use crate::data::query::{DatePart, Validation, Value};
use crate::figure::Layer;

/// The share of a mark that a veil hides.
const VEIL_OPACITY: f64 = 0.62;

choices! {
    /// What stands for a period that has no value.
    pub enum MissingPeriods {
        /// Nothing: a line runs across it, and bars close up.
        Bridge = "bridge",
        /// Zero.
        Zero = "zero",
        /// A break in a line, or an empty place among bars.
        Gap = "gap",
    }
}

choices! {
    /// What becomes of a first or last period that the rows cover only in part.
    pub enum PartialPeriods {
        /// It is drawn as the others are.
        Keep = "keep",
        /// It is drawn to look different.
        Mark = "mark",
        /// It is left out.
        Drop = "drop",
    }
}

options! {
    /// Periods that the table lacks, or covers in part.
    pub struct PeriodOptions {
        /// What stands for a period with no value. By default it is bridged, but a sum or a count shows the gap, and warns.
        missing_periods: Option<MissingPeriods> = MissingPeriods::KIND,
        /// What becomes of a first or last period that the rows cover in part. By default it is kept, but a sum or a count is marked, and warns.
        partial_periods: Option<PartialPeriods> = PartialPeriods::KIND,
    }
}

impl PeriodOptions {
    /// The key of the first that is given.
    pub(super) fn given(&self) -> Option<&'static str> {
        self.missing_periods.map(|_| "missing_periods").or(self.partial_periods.map(|_| "partial_periods"))
    }

    fn looks_for_partials(&self, measure: &Measure) -> bool {
        self.partial_periods.map_or(measure.is_total(), |given| given != PartialPeriods::Keep)
    }
}

/// A date, or whole numbers that are years, cut into periods.
#[derive(Debug, Clone, Copy)]
pub(super) struct Periods<'a> {
    pub field: &'a Field,
    pub period: Period,
    pub options: &'a PeriodOptions,
}

impl<'a> Periods<'a> {
    /// Those of a bar chart whose category is a date, or a year with options that are for periods.
    pub(super) fn of_category(
        fields: &'a [Field],
        period: Option<Period>,
        options: &'a PeriodOptions,
    ) -> Result<Option<Self>> {
        let asked = period.map(|_| "period").or(options.given());
        let is_dated = |field: &&Field| match field.kind() {
            FieldType::Date | FieldType::Timestamp => true,
            FieldType::Integer if field.part() == Some(DatePart::Year) => asked.is_some(),
            _ => asked.is_some() && field.plays(Role::Date) && field.suggested_validation() != Some(Validation::Month),
        };
        let refuse =
            |key: &str, message: String, help: &str| Err(Error::invalid(message).with_key(key).with_help(help));
        match (fields.iter().find(is_dated), asked) {
            (None, None) => Ok(None),
            (None, Some(key)) => {
                refuse(key, format!("`{key}` needs a date as the category"), "name one, or leave it out")
            }
            (Some(date), _) if fields.len() > 1 => refuse(
                "category_variables",
                format!("the date `{}` must be the only category", date.name()),
                "give the other field as the `group_variable` of a `grouped_bar`, or as `facet_variable`",
            ),
            (Some(field), _) if field.kind() != FieldType::Integer => {
                Ok(Some(Self { field, period: period.unwrap_or(Period::Month), options }))
            }
            (Some(field), _) => match period.filter(|period| *period != Period::Year) {
                None => Ok(Some(Self { field, period: Period::Year, options })),
                Some(period) => refuse(
                    "period",
                    format!("`{}` holds no dates to group by {}", field.name(), period.name()),
                    "leave `period` out",
                ),
            },
        }
    }

    pub(super) fn holds_years(self) -> bool {
        self.field.kind() == FieldType::Integer
    }

    /// A plan of one query by period and by `split`, of which `others` may fold some.
    pub(super) fn query_plan(
        self,
        fields: &Fields,
        split: Option<&Field>,
        others: &Others,
        values: (&Measure, &Calculation),
    ) -> Result<QueryPlan> {
        let time = self.fields(fields)?;
        let caps = others.unless_folded(split).map(|_| [caps::series(split), caps::cells(split, &time).per_panel()]);
        let plan =
            values.1.plan(fields, time.iter().chain(split), others, values.0)?.with_caps(caps.into_iter().flatten());
        others.with_ranks(self.with_span(plan, values.0), fields, split, values.0)
    }

    /// The fields to group by.
    pub(super) fn fields(self, all: &Fields) -> Result<Vec<Field>> {
        if self.holds_years() {
            return Ok(vec![self.field.clone()]);
        }
        self.period.parts().iter().map(|part| all.get(&part.of(self.field.name())).cloned()).collect()
    }

    /// `plan`, with what it takes to find partial periods.
    pub(super) fn with_span(self, plan: QueryPlan, measure: &Measure) -> QueryPlan {
        if self.can_be_partial() && self.options.looks_for_partials(measure) {
            plan.with_span(self.field)
        } else {
            plan
        }
    }

    /// What a title calls them.
    pub(super) fn noun(self, locale: &Locale) -> String {
        locale.translate(self.period.word()).to_owned()
    }

    fn can_be_partial(self) -> bool {
        match self.field.kind() {
            FieldType::Date => !matches!(self.period, Period::Day | Period::Hour),
            kind => kind == FieldType::Timestamp,
        }
    }

    /// The number of each row's period.
    fn steps(self, rows: &Rows) -> Result<Vec<Option<i64>>> {
        if self.holds_years() {
            return Ok(rows.column(self.field.name())?.iter().map(Value::as_i64).collect());
        }
        let starts = self.period.starts(self.field.name(), rows)?;
        Ok(starts.into_iter().map(|start| Some(self.period.number(start?))).collect())
    }

    /// The periods of the results, in all panels. Those that are missing are among them if they get a value or a break.
    pub(super) fn sequence(self, measure: &Measure, plot: &Plot<'_>) -> Result<Sequence> {
        let (own, all) = (self.steps(plot.rows()?)?, self.steps(plot.all_rows()?)?);
        if own.contains(&None) {
            plot.warn(format!("rows with no `{}` have no place on the time axis, and are left out", self.field.name()));
        }
        let steps: Vec<i64> = all.iter().flatten().copied().collect::<BTreeSet<_>>().into_iter().collect();
        let missing = self.options.missing_periods;
        let mut sequence = Sequence {
            rhythm: if missing.is_some() { Rhythm::EVERY } else { Rhythm::of(&steps, self.period) },
            period: Some(self.period),
            steps,
            missing,
            shows_gaps: missing.is_none() && measure.is_total(),
            ..Sequence::default()
        };
        if self.can_be_partial() && self.options.looks_for_partials(measure) {
            sequence.partial = coverage::partial_periods(self, &all, plot)?;
        }
        if matches!(missing, Some(MissingPeriods::Zero | MissingPeriods::Gap)) {
            sequence.fill(CHART_CELLS)?;
        }
        if self.options.partial_periods == Some(PartialPeriods::Drop) {
            let partial = std::mem::take(&mut sequence.partial);
            sequence.steps.retain(|step| !partial.contains(step));
        }
        sequence.of_row = own.into_iter().map(|step| sequence.steps.binary_search(&step?).ok()).collect();
        Ok(sequence)
    }
}

/// The period that categories stand for, if they are years or the parts of a date.
pub(super) fn period_of(fields: &[Field]) -> Option<Period> {
    let source = fields.first()?.source();
    let is_cut_into = |period: &Period| {
        let parts = period.parts().iter().map(|part| (Some(*part), source));
        fields.iter().map(|field| (field.part(), field.source())).eq(parts)
    };
    match fields {
        [field] if field.part() == Some(DatePart::Month) || field.suggested_validation() == Some(Validation::Month) => {
            Some(Period::Month)
        }
        [field] if field.kind() == FieldType::Integer && field.can_play(Role::Date) => Some(Period::Year),
        _ => [Period::Year, Period::Quarter, Period::Month, Period::Week, Period::Day].into_iter().find(is_cut_into),
    }
}

/// The usual distance between the periods that a table has. A table of years, drawn by month, lacks no month.
#[derive(Debug, Clone, Copy, Default)]
struct Rhythm {
    stride: i64,
    skips_weekends: bool,
}

impl Rhythm {
    const EVERY: Self = Self { stride: 1, skips_weekends: false };
    /// Fewer periods may be evenly spaced, or all be weekdays, by chance.
    const FEWEST: [usize; 2] = [4, 8];

    fn of(steps: &[i64], period: Period) -> Self {
        let distances = || steps.windows(2).map(|pair| pair[1].saturating_sub(pair[0]));
        let least = distances().min().unwrap_or(1);
        let (natural, month) = match period {
            Period::Year => (5, i64::MAX),
            Period::Quarter => (4, i64::MAX),
            Period::Month => (3, i64::MAX),
            Period::Week => (2, 4),
            Period::Day => (7, 28),
            Period::Hour => (24, 28 * 24),
        };
        let is_telling = steps.len() >= Self::FEWEST[0] || least % natural == 0;
        let is_regular = least >= month || (is_telling && distances().all(|distance| distance % least == 0));
        let skips_weekends = period == Period::Day
            && least == 1
            && steps.len() >= Self::FEWEST[1]
            && !steps.iter().copied().any(is_weekend);
        Self { stride: if is_regular { least } else { 1 }, skips_weekends }
    }

    /// The first period that is missing between two, if one is.
    fn missing_between(self, from: i64, to: i64) -> Option<i64> {
        let mut next = from.checked_add(self.stride.max(1))?;
        while self.skips_weekends && is_weekend(next) {
            next += 1;
        }
        // Months, counted in days or weeks, are not all equally long.
        (to.saturating_sub(next) > self.stride / 2).then_some(next)
    }
}

fn is_weekend(day: i64) -> bool {
    Period::Day.start_at(day).is_some_and(|start| start.weekday().number_from_monday() > 5)
}

/// The places along a chart, from first to last.
#[derive(Debug, Clone, Default)]
pub(super) struct Sequence {
    /// The number of each place's period, or of its category.
    pub steps: Vec<i64>,
    /// The place of each row of the results, if it has one.
    pub of_row: Vec<Option<usize>>,
    /// `None` for categories.
    period: Option<Period>,
    rhythm: Rhythm,
    missing: Option<MissingPeriods>,
    /// Whether a bridge would misrepresent the values, and none was asked for.
    shows_gaps: bool,
    /// The periods to mark.
    partial: Vec<i64>,
}

/// How a line gets from one point to the next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Link {
    Solid,
    /// Across missing periods, or to a partial one.
    Dotted,
    Broken,
}

/// One series along a [`Sequence`].
#[derive(Debug, Clone, Default)]
pub(super) struct Course {
    /// One for each place.
    pub values: Vec<Option<f64>>,
    /// The places with no value that a line must not run across.
    pub breaks: BTreeSet<usize>,
    /// The places whose value comes from a partial period.
    pub partial: BTreeSet<usize>,
}

impl Sequence {
    /// Categories in their order. In a calculation, years and other parts of a date count by their numbers.
    pub(super) fn of_categories(
        categories: &Categories,
        fields: &[Field],
        calculation: &Calculation,
        plot: &Plot<'_>,
    ) -> Result<Self> {
        let rows = plot.all_rows()?;
        let source = fields.first().map(Field::source).unwrap_or_default();
        let period = period_of(fields).filter(|_| fields.len() > 1);
        let numbers: Vec<Option<i64>> = match (fields, period) {
            _ if calculation.calculate.is_none() => Vec::new(),
            (_, Some(period)) => {
                let starts = period.starts(source, rows).unwrap_or_default();
                starts.into_iter().map(|start| Some(period.number(start?))).collect()
            }
            ([field], _)
                if field.kind() == FieldType::Integer && (field.part().is_some() || field.can_play(Role::Date)) =>
            {
                rows.column(field.name())?.iter().map(Value::as_i64).collect()
            }
            _ => Vec::new(),
        };
        let numbers: Vec<i64> = numbers.into_iter().flatten().collect::<BTreeSet<_>>().into_iter().collect();
        // An order of the user's own, or a category for rows with no date, is not the calendar's.
        let is_calendar = numbers.len() == categories.len()
            && fields.iter().all(|it| it.order().is_empty() && !it.keeps_table_order());
        Ok(Self {
            steps: if is_calendar { numbers } else { (0..categories.len() as i64).collect() },
            of_row: categories.of_row.iter().copied().map(Some).collect(),
            ..Self::default()
        })
    }

    /// Adds the missing periods.
    fn fill(&mut self, most: usize) -> Result<()> {
        let mut steps: Vec<i64> = Vec::new();
        for &step in &self.steps {
            while let Some(missing) = steps.last().and_then(|last| self.rhythm.missing_between(*last, step)) {
                if steps.len() >= most {
                    return Err(Error::limit(format!(
                        "with those that are missing there are more than {most} periods"
                    ))
                    .with_help("choose a longer `period`, filter the rows, or set `missing_periods` to \"bridge\""));
                }
                steps.push(missing);
            }
            steps.push(step);
        }
        for place in &mut self.of_row {
            *place = place.and_then(|place| steps.binary_search(&self.steps[place]).ok());
        }
        self.steps = steps;
        Ok(())
    }

    /// Gives each missing period a place of its own, unless the bars are to close up.
    pub(super) fn with_empty_places(mut self, most: usize, plot: &Plot<'_>) -> Result<Self> {
        if self.missing.is_none() {
            let gaps = self.steps.windows(2).filter_map(|pair| self.rhythm.missing_between(pair[0], pair[1]));
            self.warn_of_gaps(&gaps.collect(), "left empty", plot);
            self.fill(most)?;
        }
        Ok(self)
    }

    pub(super) fn start(&self, step: i64) -> Option<chrono::NaiveDateTime> {
        self.period?.start_at(step)
    }

    pub(super) fn label(&self, step: i64, locale: &Locale) -> String {
        self.period
            .zip(self.start(step))
            .map_or_else(|| step.to_string(), |(period, start)| period.label(start, locale))
    }

    /// Each of the `series` along it, from its value at each place.
    pub(super) fn courses(
        &self,
        series: &Categories,
        grid: Vec<Vec<Option<f64>>>,
        (measure, calculation): (&Measure, &Calculation),
        plot: &Plot<'_>,
    ) -> Result<Vec<Course>> {
        let mut rows_of = vec![Vec::new(); series.len()];
        if measure.formula().is_some() || calculation.needs_rows(measure) {
            for (row, (own, place)) in series.of_row.iter().zip(&self.of_row).enumerate() {
                rows_of[*own].extend(place.map(|place| (place, row)));
            }
        }
        let partial: BTreeSet<usize> =
            self.partial.iter().filter_map(|step| self.steps.binary_search(step).ok()).collect();
        let (rows, mut courses) = (plot.rows()?, Vec::new());
        for (mut values, own) in grid.into_iter().zip(rows_of) {
            let undefined =
                own.iter().filter(|(place, row)| values[*place].is_none() && measure.is_undefined(rows, *row));
            let mut breaks: BTreeSet<usize> = undefined.map(|(place, _)| *place).collect();
            if self.missing == Some(MissingPeriods::Zero) {
                for (_, value) in values.iter_mut().enumerate().filter(|(place, _)| !breaks.contains(place)) {
                    value.get_or_insert(0.0);
                }
            }
            let mut members = vec![Vec::new(); if own.is_empty() { 0 } else { values.len() }];
            own.into_iter().for_each(|(place, row)| members[place].push(row));
            let calculated = calculation.apply(&self.steps, &values, &members, measure, plot)?;
            let is_break = |place: &usize| {
                calculated[*place].is_none() && (values[*place].is_some() || self.missing == Some(MissingPeriods::Gap))
            };
            breaks.extend((0..values.len()).filter(is_break));
            breaks.retain(|place| calculated[*place].is_none());
            let partial = partial.iter().flat_map(|place| calculation.affected(&self.steps, *place));
            let partial = partial.filter(|place| calculated[*place].is_some()).collect();
            courses.push(Course { values: calculated, breaks, partial });
        }
        self.explain_marks(plot);
        Ok(courses)
    }

    /// How a line gets to each of its points but the first, with the places that it gets from and to.
    pub(super) fn links(&self, course: &Course) -> Vec<(usize, usize, Link)> {
        let places: Vec<usize> = (0..course.values.len()).filter(|place| course.values[*place].is_some()).collect();
        let link = |from: usize, to: usize| match () {
            () if course.breaks.range(from..to).next().is_some() => Link::Broken,
            () if self.bridged(from, to).is_some() => Link::Dotted,
            () if course.partial.contains(&from) || course.partial.contains(&to) => Link::Dotted,
            () => Link::Solid,
        };
        places.windows(2).map(|pair| (pair[0], pair[1], link(pair[0], pair[1]))).collect()
    }

    /// The first period between two places whose bridge is to show.
    fn bridged(&self, from: usize, to: usize) -> Option<i64> {
        self.rhythm.missing_between(self.steps[from], self.steps[to]).filter(|_| self.shows_gaps)
    }

    /// Warns of the missing periods that these lines run across.
    pub(super) fn warn_of_bridges<'a>(
        &self,
        courses: impl IntoIterator<Item = &'a Course>,
        look: &str,
        plot: &Plot<'_>,
    ) {
        let links = courses.into_iter().flat_map(|course| self.links(course));
        let gaps = links.filter(|(.., link)| *link != Link::Broken).filter_map(|(from, to, _)| self.bridged(from, to));
        self.warn_of_gaps(&gaps.collect(), look, plot);
    }

    /// `gaps` holds the first period of each.
    fn warn_of_gaps(&self, gaps: &BTreeSet<i64>, look: &str, plot: &Plot<'_>) {
        let Some((first, period)) = gaps.first().zip(self.period).filter(|_| self.shows_gaps) else { return };
        let (first, period) = (self.label(*first, &Locale::default()), period.name());
        plot.warn(format!(
            "some {period}s have no value, the first being {first}, and are {look}; set `missing_periods` \
             (--missing-periods) to \"zero\", \"gap\" or \"bridge\""
        ));
    }

    fn explain_marks(&self, plot: &Plot<'_>) {
        if !self.partial.is_empty() {
            let labels: Vec<String> = self.partial.iter().map(|step| self.label(*step, plot.locale)).collect();
            plot.remark(plot.locale.format(messages::INCOMPLETE, &[("periods", &naming::list(&labels, plot.locale))]));
        }
    }

    /// The start of a place's period, moved by a share of a period, as a date axis takes it.
    pub(super) fn moment(&self, place: usize, nudge: f64) -> Datum {
        let millis = |step: i64| Some(self.start(step)?.and_utc().timestamp_millis() as f64);
        let start = millis(self.steps[place]).unwrap_or_default();
        let length = millis(self.steps[place] + 1).map_or(0.0, |end| end - start);
        date::to_text((start + length * nudge).round()).map_or(Datum::Null, Datum::Text)
    }
}

/// Shapes that pale or hide the `links` that are not solid, over the whole height of the plot. `at` gives a place, moved
/// by a share of a period.
pub(super) fn veils(
    links: &[(usize, usize, Link)],
    at: impl Fn(usize, f64) -> Datum,
    plot: &Plot<'_>,
) -> Vec<figure::Shape> {
    /// A break leaves this share of a period on either side, so that a lone point between two still shows.
    const STUB: f64 = 0.12;
    let runs = links.chunk_by(|a, b| a.2 == b.2 && a.2 == Link::Dotted).filter(|run| run[0].2 != Link::Solid);
    let veil = |run: &[(usize, usize, Link)]| {
        let (stub, opacity) = if run[0].2 == Link::Broken { (STUB, 1.0) } else { (0.0, VEIL_OPACITY) };
        let ends = [at(run[0].0, stub), at(run[run.len() - 1].1, -stub)];
        style::reference_band(
            [(AxisId::x(1), Some(ends)), (AxisId::y(1), None)],
            plot.backdrop().with_alpha(opacity),
            Layer::Above,
        )
    };
    runs.map(veil).collect()
}
