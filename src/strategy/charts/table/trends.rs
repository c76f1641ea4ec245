//! The sparklines of a table: its rows' values in each period.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDateTime;

use super::{Line, LineKind, Table};
use crate::base::limits::CHART_CELLS;
use crate::data::query::Value;
use crate::strategy::charts::prelude::*;
use crate::strategy::charts::readout::Calendar;
use crate::strategy::charts::to_date::{self, Stretch};

/// The name of the query of each category in each period.
const PERIODS: &str = "periods";

pub(super) struct Trends<'a> {
    rows: &'a Rows,
    /// For each main row, the rows of its periods, each after its place along the sparkline.
    points: Vec<Vec<(usize, usize)>>,
    /// The values of the rows, by their aggregation's name.
    values: BTreeMap<String, Vec<Option<f64>>>,
    length: usize,
    pub is_unfinished: bool,
}

fn measures(table: &Table) -> impl Iterator<Item = &Measure> {
    table.columns.iter().filter(|column| column.sparkline).map(|column| &column.aggregation)
}

fn calendar(table: &Table) -> Option<Calendar<'_>> {
    measures(table).next()?;
    Some(Calendar::new(table.date_variable.as_ref()?, table.period))
}

pub(super) fn plan(table: &Table, plan: QueryPlan, fields: &Fields) -> Result<QueryPlan> {
    let Some(calendar) = calendar(table) else { return Ok(plan) };
    let groups = names(&table.category_variables).map(str::to_owned).chain(calendar.group_fields());
    let query = Query::new(fields, groups, measures(table).flat_map(Measure::mergeable))?;
    Ok(plan.with(PERIODS, query.with_span(to_date::steps(calendar).map(|steps| steps.field))))
}

impl<'a> Trends<'a> {
    /// `None` if no column has a sparkline, or no row a date.
    pub(super) fn new(table: &Table, plot: &Plot<'a>) -> Result<Option<Self>> {
        let Some(calendar) = calendar(table) else { return Ok(None) };
        let (main, rows) = (plot.rows()?, plot.results().rows(PERIODS)?);
        let starts = calendar.starts(rows)?;
        if starts.contains(&None) {
            plot.warn(format!(
                "rows with no `{}` count in the numbers, but not in the sparklines",
                calendar.field.name()
            ));
        }
        let periods: Vec<NaiveDateTime> =
            starts.iter().flatten().copied().collect::<BTreeSet<_>>().into_iter().collect();
        let (Some(&first), Some(&last)) = (periods.first(), periods.last()) else { return Ok(None) };
        let stride = calendar.stride(&periods);
        let place = |start: NaiveDateTime| (calendar.period.count_between(first, start) / stride) as usize;
        let (length, count) = (place(last) + 1, main.len().min(table.others_top_n.unwrap_or(usize::MAX)));
        if length.saturating_mul(count * measures(table).count()) > CHART_CELLS {
            let message =
                format!("the sparklines of {count} rows would have {length} periods, past {CHART_CELLS} points in all");
            return Err(Error::limit(message)
                .with_key("period")
                .with_help("choose a longer `period`, or filter the rows"));
        }

        let keys = |rows: &'a Rows| -> Result<Vec<Vec<&'a Value>>> {
            let columns = names(&table.category_variables).map(|name| rows.column(name)).collect::<Result<Vec<_>>>()?;
            Ok((0..rows.len()).map(|row| columns.iter().map(|column| &column[row]).collect()).collect())
        };
        let owners: BTreeMap<_, usize> = keys(main)?.into_iter().zip(0..).collect();
        let mut points = vec![Vec::new(); main.len()];
        for (row, (key, start)) in keys(rows)?.iter().zip(&starts).enumerate() {
            if let Some((owner, start)) = owners.get(key).zip(*start) {
                points[*owner].push((place(start), row));
            }
        }
        let values = measures(table).map(|measure| Ok((measure.aggregation().name(), measure.values(rows)?)));
        let is_unfinished = !Self::reached(table, calendar, last, rows).is_whole();
        Ok(Some(Self { rows, points, values: values.collect::<Result<_>>()?, length, is_unfinished }))
    }

    /// The last period, as far as `as_of` or else the table reaches into it.
    fn reached(table: &Table, calendar: Calendar<'_>, last: NaiveDateTime, rows: &Rows) -> Stretch {
        let whole = Stretch::whole(calendar.period, last);
        let Some(steps) = to_date::steps(calendar) else { return whole };
        let moments = to_date::span_ends(rows, steps.period);
        let grain = to_date::grain(&moments, steps.period);
        match table.as_of.date.map(|day| Stretch::up_to(calendar.period, day)) {
            Some(asked) if asked.start == last => asked.at_least(grain),
            Some(asked) if asked.start > last => whole,
            _ => whole.reached(&moments, grain),
        }
    }

    /// A total is 0 in a period with no rows, and anything else has a gap. Several rows together have no line if it
    /// would not be exact.
    pub(super) fn of(&self, line: &Line, measure: &Measure, plot: &Plot<'_>) -> Result<Vec<Option<f64>>> {
        if line.kind != LineKind::Category && !measure.combines_exactly() {
            return Ok(Vec::new());
        }
        let mut periods = vec![Vec::new(); self.length];
        for (place, row) in line.rows.iter().flat_map(|row| &self.points[*row]) {
            periods[*place].push(*row);
        }
        let own = &self.values[&measure.aggregation().name()];
        let value = |rows: &Vec<usize>| match rows[..] {
            [] => Ok(measure.is_total().then_some(0.0)),
            [row] => Ok(own[row]),
            _ => measure.combined(self.rows, rows, plot),
        };
        let mut values = periods.iter().map(value).collect::<Result<Vec<_>>>()?;
        // A part of a total would look like a collapse.
        if let Some(last) = values.last_mut().filter(|_| self.is_unfinished && measure.is_total()) {
            *last = None;
        }
        Ok(values)
    }
}
