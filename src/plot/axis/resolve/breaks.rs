//! Range breaks: times that a date axis leaves out, such as weekends, nights and holidays.

use super::GivenAxis;
use super::values::moment;
use crate::base::sort::Sort;
use crate::base::warning::WarningKind;
use crate::figure::{BreakPattern, Datum, RangeBreak};
use crate::locale::format::date::{DAY, HOUR, ORIGIN_SUNDAY, WEEK};
use crate::plot::context::Context;

const DAY_NAMES: [&str; 7] = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"];

/// Maps moments to *open time*, a clock that stands still during breaks.
#[derive(Debug)]
pub(crate) struct Breaks {
    /// Those that recur, from the start of a week.
    weekly: Cuts,
    /// The others, in the time that the weekly ones leave.
    single: Cuts,
    pub skips_weekdays: bool,
}

/// Stretches cut out of a line, rising and apart. Each includes its start but not its end.
#[derive(Debug)]
struct Cuts(Vec<Cut>);

#[derive(Debug, Clone, Copy)]
struct Cut {
    start: f64,
    end: f64,
    /// The length of those before it.
    earlier: f64,
}

impl Breaks {
    /// `group` are the axes that match. `None` when they leave nothing out.
    pub(super) fn new(group: &[&GivenAxis<'_>], context: &Context<'_>) -> Option<Self> {
        let source = group.iter().find(|member| !member.styled.rangebreaks.is_empty())?;
        let warn = |key: &str, message| context.warn(WarningKind::Invalid, source.key(key), message);
        if source.kind != super::AxisKind::Date {
            warn("rangebreaks", "only a date axis can have range breaks");
            return None;
        }
        let (mut weekly, mut single, mut skips_weekdays) = (Vec::new(), Vec::new(), false);
        for (index, given) in source.styled.rangebreaks.iter().enumerate().filter(|(_, it)| it.enabled != Some(false)) {
            let pattern = pattern(given);
            let (spans, kept) = match pattern {
                BreakPattern::None => (single_spans(given, source.calendar(context)), &mut single),
                _ => (weekly_spans(given, pattern), &mut weekly),
            };
            skips_weekdays |= pattern == BreakPattern::DayOfWeek && spans.is_some();
            match spans {
                Some(spans) => kept.extend(spans),
                None => warn(&format!("rangebreaks[{index}]"), "a break needs two valid `bounds` or some `values`"),
            }
        }
        let mut breaks = Self { weekly: Cuts::new(weekly), single: Cuts(Vec::new()), skips_weekdays };
        if breaks.weekly.close(WEEK) <= 0.0 {
            warn("rangebreaks", "these breaks leave no time at all, so they are ignored");
            return None;
        }
        breaks.single = Cuts::new(single.into_iter().map(|span| span.map(|end| breaks.open_time(end))).collect());
        Some(breaks).filter(|breaks| !(breaks.weekly.0.is_empty() && breaks.single.0.is_empty()))
    }

    pub(crate) fn open_time(&self, moment: f64) -> f64 {
        self.single.close(self.without_weekly(moment))
    }

    /// Like [`Self::open_time`], but a moment within a break keeps its distance from the break's nearer end, so that a
    /// bar or a margin next to a break keeps its width.
    pub(crate) fn spread_time(&self, moment: f64) -> f64 {
        let open = self.open_time(moment);
        if !self.hides(moment) {
            return open;
        }
        let (start, end) = (self.moment(open - 1.0) + 1.0, self.moment(open));
        open + moment - if moment < start.midpoint(end) { start } else { end }
    }

    /// The open times at the ends of a range. As in Plotly, only the earlier may reach into a break.
    pub(crate) fn open_range(&self, range: [f64; 2]) -> [f64; 2] {
        let earliest = range[0].min(range[1]);
        range.map(|end| self.open_time(end).min(if end == earliest { self.spread_time(end) } else { f64::INFINITY }))
    }

    /// The last moment with this open time: at a break, its end.
    pub(crate) fn moment(&self, open_time: f64) -> f64 {
        self.with_weekly(self.single.reopen(open_time))
    }

    pub(crate) fn hides(&self, moment: f64) -> bool {
        self.weekly.contain((moment - ORIGIN_SUNDAY).rem_euclid(WEEK))
            || self.single.contain(self.without_weekly(moment))
    }

    /// The first moment from this one on that is in no break.
    pub(crate) fn next_open(&self, moment: f64) -> f64 {
        if self.hides(moment) { self.moment(self.open_time(moment)) } else { moment }
    }

    /// The end of the weekly break that a moment is in, or else the next open moment.
    pub(crate) fn past_break(&self, moment: f64) -> f64 {
        let in_week = (moment - ORIGIN_SUNDAY).rem_euclid(WEEK);
        if self.weekly.contain(in_week) {
            self.with_weekly(self.without_weekly(moment))
        } else {
            self.next_open(moment)
        }
    }

    fn with_weekly(&self, time: f64) -> f64 {
        let week = self.weekly.close(WEEK);
        ORIGIN_SUNDAY + time.div_euclid(week) * WEEK + self.weekly.reopen(time.rem_euclid(week))
    }

    fn without_weekly(&self, moment: f64) -> f64 {
        let time = moment - ORIGIN_SUNDAY;
        time.div_euclid(WEEK) * self.weekly.close(WEEK) + self.weekly.close(time.rem_euclid(WEEK))
    }
}

impl Cuts {
    fn new(mut spans: Vec<[f64; 2]>) -> Self {
        spans.retain(|[start, end]| start < end);
        spans.sort_with(|a, b| a[0].total_cmp(&b[0]));
        let mut cuts: Vec<Cut> = Vec::new();
        for [start, end] in spans {
            match cuts.last_mut() {
                Some(last) if start <= last.end => last.end = last.end.max(end),
                last => {
                    let earlier = last.map_or(0.0, |last| last.earlier + last.end - last.start);
                    cuts.push(Cut { start, end, earlier });
                }
            }
        }
        Self(cuts)
    }

    fn last_where(&self, has_begun: impl Fn(&Cut) -> bool) -> Option<&Cut> {
        self.0[..self.0.partition_point(has_begun)].last()
    }

    fn contain(&self, value: f64) -> bool {
        self.last_where(|cut| cut.start <= value).is_some_and(|cut| value < cut.end)
    }

    /// Where a value lies once the cuts are closed.
    fn close(&self, value: f64) -> f64 {
        let cut = self.last_where(|cut| cut.start <= value);
        value - cut.map_or(0.0, |cut| cut.earlier + value.min(cut.end) - cut.start)
    }

    fn reopen(&self, closed: f64) -> f64 {
        let cut = self.last_where(|cut| cut.start - cut.earlier <= closed);
        closed + cut.map_or(0.0, |cut| cut.earlier + cut.end - cut.start)
    }
}

fn pattern(given: &RangeBreak) -> BreakPattern {
    let Some(bounds) = &given.bounds else { return BreakPattern::None };
    let names_day = bounds.iter().any(|end| named_day(end).is_some());
    given.pattern.unwrap_or(if names_day { BreakPattern::DayOfWeek } else { BreakPattern::None })
}

/// Counted from Sunday.
fn named_day(given: &Datum) -> Option<f64> {
    let text = given.as_text()?;
    let start = text.get(..3)?;
    DAY_NAMES.iter().position(|name| name.eq_ignore_ascii_case(start)).map(|day| day as f64)
}

fn weekly_spans(given: &RangeBreak, pattern: BreakPattern) -> Option<Vec<[f64; 2]>> {
    let (cycle, repeats) = if pattern == BreakPattern::Hour { (DAY, 7) } else { (WEEK, 1) };
    let offset = |end: &Datum| match pattern {
        BreakPattern::Hour => Some(end.as_number().filter(|hour| (0.0..=24.0).contains(hour))? * HOUR),
        _ => {
            Some(named_day(end).or(end.as_number()).filter(|day| (0.0..7.0).contains(day) && day.fract() == 0.0)? * DAY)
        }
    };
    let [start, end] = given.bounds.as_ref()?.each_ref().map(offset);
    let (start, end) = (start?, end?);
    let once = if start <= end { vec![[start, end]] } else { vec![[0.0, end], [start, cycle]] };
    Some(
        (0..repeats)
            .flat_map(|turn| once.iter().map(move |span| span.map(|at| at + f64::from(turn) * cycle)))
            .collect(),
    )
}

fn single_spans(given: &RangeBreak, calendar: crate::figure::Calendar) -> Option<Vec<[f64; 2]>> {
    if let Some([start, end]) = &given.bounds {
        let (start, end) = (moment(start, calendar)?, moment(end, calendar)?);
        return Some(vec![[start.min(end), start.max(end)]]);
    }
    let starts = given.values.as_ref()?.iter().filter_map(|value| moment(&value, calendar));
    Some(starts.map(|start| [start, start + given.dvalue.unwrap_or(DAY)]).collect())
}
