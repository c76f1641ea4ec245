//! The numbers of a key figure, and the queries for them.
//!
//! `main` has the whole periods. With `as_of`, the plan knows an unfinished period, and asks for it and for the same
//! part of the earlier one. Without it, only the results tell where the table ends, and both are made of its days.

use chrono::NaiveDateTime;

use super::{Comparison, Kpi};
use crate::base::error::{Error, Result};
use crate::base::sort::Sort;
use crate::data::query::{Fields, Query, QueryPlan, Test};
use crate::strategy::Plot;
use crate::strategy::charts::period::Period;
use crate::strategy::charts::readout::Calendar;
use crate::strategy::charts::to_date::{self, Stretch};

/// The names of the further queries.
const DAYS: &str = "days";
const CURRENT: &str = "current";
const EARLIER: &str = "earlier";

#[derive(Debug, Default)]
pub(super) struct Reading {
    /// `None` for the whole table.
    pub now: Option<Stretch>,
    pub value: Option<f64>,
    pub earlier: Option<(Stretch, Option<f64>)>,
    pub target: Option<f64>,
    pub sparkline: Vec<Option<f64>>,
}

impl Kpi {
    /// The period that holds `as_of`, up to that day.
    pub(super) fn asked(&self) -> Option<Stretch> {
        let calendar = self.calendar()?;
        let stretch = Stretch::up_to(calendar.period, self.as_of.date?);
        Some(if calendar.holds_years() { stretch.to_whole() } else { stretch })
    }

    fn earlier(&self, now: Stretch) -> Option<Stretch> {
        match self.compare {
            Comparison::Previous => now.previous(),
            Comparison::YearAgo => now.year_ago(),
            Comparison::None => None,
        }
    }
}

pub(super) fn plan(kpi: &Kpi, fields: &Fields) -> Result<QueryPlan> {
    let measure = &kpi.aggregation;
    let measures = std::iter::once(measure).chain(&kpi.target_aggregation).map(|measure| measure.aggregation());
    let groups = kpi.calendar().map(Calendar::group_fields).unwrap_or_default();
    let main = Query::new(fields, groups, measures)?;
    let steps = kpi.calendar().and_then(to_date::steps).filter(|_| kpi.asked().is_none_or(|now| !now.is_whole()));
    let Some(steps) = steps else { return Ok(QueryPlan::new(main)) };
    if kpi.asked().is_none() && measure.combines_exactly() {
        return Ok(QueryPlan::new(main).with(DAYS, Query::new(fields, steps.group_fields(), measure.parts())?));
    }
    let mut plan = QueryPlan::new(main.with_span(Some(steps.field)));
    for (name, stretch) in [(CURRENT, kpi.asked()), (EARLIER, kpi.asked().and_then(|now| kpi.earlier(now)))] {
        if let Some(stretch) = stretch {
            let query = Query::new(fields, [""; 0], [measure.aggregation()])?;
            plan = plan.with(name, query.within(steps.field, stretch.days()));
        }
    }
    Ok(plan)
}

pub(super) fn read(kpi: &Kpi, plot: &Plot<'_>) -> Result<Reading> {
    let (rows, measure) = (plot.rows()?, &kpi.aggregation);
    let values = measure.values(rows)?;
    let targets = kpi.target_aggregation.as_ref().map(|target| target.values(rows)).transpose()?;
    let target = |row: Option<usize>| kpi.target.or_else(|| *targets.as_ref()?.get(row?)?);
    let Some(calendar) = kpi.calendar() else {
        return Ok(Reading { value: values.first().copied().flatten(), target: target(Some(0)), ..Reading::default() });
    };

    let (starts, name) = (calendar.starts(rows)?, calendar.field.name());
    if starts.contains(&None) {
        plot.warn(format!("rows with no `{name}` lie in no period, and are left out"));
    }
    let periods: Vec<(NaiveDateTime, f64)> =
        starts.iter().zip(&values).filter_map(|(at, value)| at.zip(*value)).collect();
    let whole = |stretch: Stretch| periods.iter().find(|(start, _)| *start == stretch.start).map(|(_, value)| *value);
    let Some(now) = current(kpi, calendar, &periods, plot)? else {
        plot.warn("there is no data to draw");
        return Ok(Reading::default());
    };
    let row = starts.iter().position(|start| *start == Some(now.start));
    let mut earlier = kpi.earlier(now);
    let (mut value, before) = if now.is_whole() {
        (whole(now), earlier.and_then(whole))
    } else if kpi.asked().is_some() {
        let of = |query| Ok::<_, Error>(measure.values(plot.results().rows(query)?)?.first().copied().flatten());
        // The count of no rows is 0, but before the table starts there is none.
        (of(CURRENT)?, if earlier.and_then(whole).is_some() { of(EARLIER)? } else { None })
    } else if measure.combines_exactly() {
        (whole(now), earlier.map(|earlier| of_days(kpi, calendar, earlier, plot)).transpose()?.flatten())
    } else {
        if earlier.is_some() {
            let outcome =
                if measure.is_total() { "is not compared" } else { "is compared with all of the earlier one" };
            let (period, last) = (calendar.period.name(), now.days()[1]);
            let message = format!(
                "the last {period} is unfinished, and {outcome}, since {} can't be put together from days; set \
                 `as_of = \"{last}\"` to compare the same parts",
                measure.describe()
            );
            plot.warn_at("compare", message);
        }
        earlier = earlier.filter(|_| !measure.is_total()).map(Stretch::to_whole);
        (whole(now), earlier.and_then(whole))
    };

    // A period that has rows, but none in this part, has a total of nothing there.
    let before = before.or(earlier.and_then(whole).filter(|_| measure.is_total()).map(|_| 0.0));
    let english = |stretch: Stretch| stretch.label(None, &crate::locale::Locale::default());
    if value.is_none() || row.is_none() {
        let has_started = periods.iter().any(|(start, _)| *start < now.start) || whole(now).is_some();
        value = (measure.is_total() && has_started && (row.is_none() || whole(now).is_some())).then_some(0.0);
        let outcome = if value.is_some() { ", which counts as 0" } else { "" };
        plot.warn_at("as_of", format!("there is no data for {}{outcome}", english(now)));
    }
    if let Some(earlier) = earlier.filter(|_| before.is_none() && value.is_some()) {
        let message = format!(
            "there is no data for {} to compare with; check `period` and the filter, or set `compare = \"none\"`",
            english(earlier)
        );
        plot.warn_at("compare", message);
    }
    for stretch in [Some(now), earlier].into_iter().flatten().filter(|stretch| is_cut(*stretch, calendar, plot)) {
        plot.warn_at("filter", format!("it leaves out the start of {}, so that counts only in part", english(stretch)));
    }
    let sparkline = kpi.sparkline_length().map(|length| sparkline(kpi, calendar, &periods, (now, value), length));
    Ok(Reading {
        now: Some(now),
        value,
        earlier: earlier.map(|stretch| (stretch, before)),
        target: target(row),
        sparkline: sparkline.unwrap_or_default(),
    })
}

/// The period to show, as far as it has got. `periods` are those with a value.
fn current(
    kpi: &Kpi,
    calendar: Calendar<'_>,
    periods: &[(NaiveDateTime, f64)],
    plot: &Plot<'_>,
) -> Result<Option<Stretch>> {
    let (period, starts) = (calendar.period, || periods.iter().map(|(start, _)| *start));
    let last = || starts().max().map(|start| Stretch::whole(period, start));
    let (asked, steps) = (kpi.asked(), to_date::steps(calendar));
    if let Some(asked) = asked.filter(|asked| asked.is_whole()) {
        // A day holds many hours, of which the last with a value is meant.
        let hour = starts().filter(|start| period == Period::Hour && start.date() == asked.start.date()).max();
        return Ok(Some(hour.map_or(asked, |hour| Stretch::whole(period, hour))));
    }
    let (Some(now), Some(steps)) = (asked.or_else(last), steps) else { return Ok(last()) };
    let mut moments = to_date::span_ends(plot.rows()?, steps.period);
    if let Ok(days) = plot.results().rows(DAYS) {
        // Days that are still to come may have rows already, such as those of a budget.
        let values = days.columns().nth(steps.group_fields().len()).map(|(_, values)| values).unwrap_or_default();
        moments =
            steps.starts(days)?.into_iter().zip(values).filter_map(|(at, it)| at.filter(|_| !it.is_null())).collect();
    }
    let grain = to_date::grain(&moments, steps.period);
    Ok(Some(if asked.is_some() { now.at_least(grain) } else { now.reached(&moments, grain) }))
}

/// Whether the filter starts within `stretch`, so that only a part of its rows count.
fn is_cut(stretch: Stretch, calendar: Calendar<'_>, plot: &Plot<'_>) -> bool {
    plot.conditions().iter().filter(|condition| condition.field.name() == calendar.field.name()).any(|condition| {
        let Test::AtLeast(least) = &condition.test else { return false };
        let least = least.as_moment().map(|(day, time)| day.and_time(time.unwrap_or_default()));
        least.is_some_and(|least| least > stretch.start && least < stretch.end)
    })
}

fn of_days(kpi: &Kpi, calendar: Calendar<'_>, stretch: Stretch, plot: &Plot<'_>) -> Result<Option<f64>> {
    let rows = plot.results().rows(DAYS)?;
    let moments = to_date::steps(calendar).unwrap_or(calendar).starts(rows)?;
    let within: Vec<usize> =
        (0..moments.len()).filter(|row| moments[*row].is_some_and(|at| stretch.holds(at))).collect();
    if within.is_empty() { Ok(None) } else { kpi.aggregation.combined(rows, &within, plot) }
}

/// It starts no earlier than the table. A total is 0 in a period with no rows, and anything else has a gap.
fn sparkline(
    kpi: &Kpi,
    calendar: Calendar<'_>,
    periods: &[(NaiveDateTime, f64)],
    (now, value): (Stretch, Option<f64>),
    length: usize,
) -> Vec<Option<f64>> {
    let mut past: Vec<_> = periods.iter().copied().filter(|(start, _)| *start < now.start).collect();
    past.sort_with_key(|(start, _)| *start);
    let Some((first, _)) = past.first() else { return Vec::new() };
    let stride = calendar.stride(&past.iter().map(|(start, _)| *start).chain([now.start]).collect::<Vec<_>>());
    let back = |start: NaiveDateTime| (calendar.period.count_between(start, now.start) / stride) as usize;
    let mut values = vec![kpi.aggregation.is_total().then_some(0.0); length.min(back(*first) + 1)];
    // A part of a total would look like a collapse, right under a change that says otherwise.
    let value = value.filter(|_| now.is_whole() || !kpi.aggregation.is_total());
    for (place, value) in past.iter().map(|(start, value)| (back(*start), Some(*value))).chain([(0, value)]) {
        if let Some(point) = values.get_mut(place) {
            *point = value;
        }
    }
    values.reverse();
    if values.iter().flatten().count() < 2 { Vec::new() } else { values }
}
