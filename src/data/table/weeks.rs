//! Warns of days around New Year whose ISO week is put under their calendar year: 30 December in "2024 - 1".

use crate::base::error::Result;
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{DatePart, Field, Query, QueryPlan, Results};

/// `run` runs a further plan on the same table.
pub(super) fn warnings(
    plan: &QueryPlan,
    results: &Results,
    run: impl Fn(&QueryPlan) -> Result<Results>,
) -> Vec<Warning> {
    let warning = |name: &str, query: &Query, week: &Field| {
        let is = |field: &Field, part| field.part() == Some(part) && field.source() == week.source();
        let mut used = query.group_fields().iter().chain(query.conditions().iter().map(|each| &each.field));
        let year = used.find(|field| is(field, DatePart::Year))?;
        let weeks = results.rows(name).ok()?.numbers(week.name()).ok()?;
        let meets_new_year = weeks.iter().flatten().any(|week| !(2.0..52.0).contains(week));
        if !meets_new_year || query.group_fields().iter().any(|field| is(field, DatePart::IsoYear)) {
            return None;
        }
        let iso_year = week.derived(DatePart::IsoYear);
        let found = run(&QueryPlan::new(query.clone()).for_each(year).ok()?.for_each(&iso_year).ok()?).ok()?;
        let column = |field: &Field| found.rows(QueryPlan::MAIN).ok()?.column(field.name()).ok();
        let mut rows = column(year)?.iter().zip(column(&iso_year)?).zip(column(week)?);
        let ((calendar, iso), number) = rows.find(|((calendar, iso), _)| calendar != iso)?;
        let (year, iso_year) = (year.name(), iso_year.name());
        let message = format!(
            "some days of {calendar} are in week {number} of {iso}, but count as week {number} of {calendar}; \
             use `{iso_year}` in place of `{year}`"
        );
        Some(Warning::new(WarningKind::Data, message))
    };
    let mut warnings = Vec::new();
    for (name, query) in plan.iter() {
        let weeks = query.group_fields().iter().filter(|field| field.part() == Some(DatePart::Week));
        warnings.extend(weeks.filter_map(|week| warning(name, query, week)));
    }
    warnings
}
