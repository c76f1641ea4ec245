//! Running totals, moving averages, changes, shares and indices of a series.

use super::super::prelude::*;
use super::{Others, Period};
use crate::base::limits::WINDOW;
use crate::data::query::{Expression, Function, net};

/// The periods of a moving average that is given no `window`.
const USUAL_WINDOW: usize = 3;
const INDEX_BASE: f64 = 100.0;

choices! {
    /// What is calculated from the values of a series.
    pub enum Calculate {
        /// The total of all values so far.
        RunningTotal = "running_total",
        /// The mean of the last `window` periods.
        MovingAverage = "moving_average",
        /// The difference from the value `window` periods before.
        Change = "change",
        /// That difference, as a fraction of the earlier value.
        PercentChange = "percent_change",
        /// The fraction of the series' own total.
        Share = "share",
        /// The value on a scale where the first is 100.
        Index = "index",
    }
}

options! {
    /// A calculation along each series.
    pub struct Calculation {
        /// What to draw in place of each series' own values.
        calculate: Option<Calculate> = Calculate::KIND,
        /// The periods in a moving average, 3 by default; or how many a change looks back, 1 by default.
        window: Option<usize> = Kind::Integer(1),
    }
}

impl Calculation {
    pub(in crate::strategy) const NONE: Self = Self { calculate: None, window: None };

    pub(in crate::strategy) fn check(&self, measure: &Measure) -> Result<()> {
        use Calculate::{Change, MovingAverage, PercentChange, Share};
        if self.window.is_some() && !matches!(self.calculate, Some(MovingAverage | Change | PercentChange)) {
            return Err(Error::invalid("`window` is for a moving average, a change or a percent change")
                .with_key("window")
                .with_help("set `calculate` to one of them, or leave `window` out"));
        }
        if self.window.is_some_and(|window| window > WINDOW) {
            let error = Error::limit(format!("the limit of `window` is {WINDOW} periods")).with_key("window");
            return Err(error.with_help("choose a longer `period`"));
        }
        if self.calculate == Some(Share) && !measure.is_total() {
            return Err(Error::invalid(format!(
                "values of {} don't add up, so they have no shares",
                measure.describe()
            ))
            .with_key("calculate")
            .with_help("take the share of a sum or a count, or calculate an `index`"));
        }
        Ok(())
    }

    /// Refuses the option `key`, which stacks the series, if what is calculated doesn't add up.
    pub(in crate::strategy) fn check_stack(&self, key: &str) -> Result<()> {
        let Some(calculate) = self.calculate.filter(|_| !self.keeps_units()) else { return Ok(()) };
        let help = match calculate {
            Calculate::Share => {
                "for each one's share of its stack, use `relative` or `stacked_relative` without `calculate`"
            }
            _ => "draw them apart",
        };
        let message = format!("the series can't be stacked, since each has a `{}` of its own", calculate.name());
        Err(Error::invalid(message).with_key(key).with_help(help))
    }

    /// A plan of one query, with what it takes to put rows together in a window or among `others`.
    pub(in crate::strategy::charts) fn plan<'a>(
        &self,
        fields: &Fields,
        by: impl IntoIterator<Item = &'a Field>,
        others: &Others,
        measure: &Measure,
    ) -> Result<QueryPlan> {
        if !self.needs_rows(measure) {
            return others.plan(fields, by, measure);
        }
        Query::new(fields, names(by), measure.mergeable())
            .map(QueryPlan::new)
            .map_err(|error| error.below("aggregation"))
    }

    fn window(&self) -> usize {
        self.window.unwrap_or(if self.calculate == Some(Calculate::MovingAverage) { USUAL_WINDOW } else { 1 })
    }

    fn keeps_units(&self) -> bool {
        !matches!(self.calculate, Some(Calculate::PercentChange | Calculate::Share | Calculate::Index))
    }

    /// A title, with what is calculated. `period` is what the window counts; `is_split` says that there are several series.
    pub(in crate::strategy) fn title(
        &self,
        title: String,
        period: Option<Period>,
        is_split: bool,
        locale: &Locale,
    ) -> String {
        let message = match self.calculate {
            None => return title,
            Some(Calculate::RunningTotal) => messages::RUNNING_TOTAL,
            Some(Calculate::MovingAverage) => messages::MOVING_AVERAGE,
            Some(Calculate::Change) => messages::CHANGE_OVER,
            Some(Calculate::PercentChange) => messages::PERCENT_CHANGE_OVER,
            Some(Calculate::Share) if is_split => messages::OWN_SHARE,
            Some(Calculate::Share) => messages::SHARE,
            Some(Calculate::Index) => messages::INDEX,
        };
        let (count, period) =
            (self.window().to_string(), locale.translate(period.map_or(messages::STEP, Period::word)));
        let what = naming::inline(&locale.format(message, &[("count", &count), ("period", period)]), locale);
        if title.is_empty() {
            title
        } else {
            locale.format(messages::LIST_MIDDLE, &[("first", &title), ("second", &what)])
        }
    }

    /// The title of the value axis.
    pub(in crate::strategy) fn label(
        &self,
        measure: &Measure,
        period: Option<Period>,
        is_split: bool,
        locale: &Locale,
    ) -> String {
        let name =
            if self.keeps_units() { measure.label(locale) } else { naming::capitalised(&measure.phrase(locale)) };
        self.title(name, period, is_split, locale)
    }

    pub(in crate::strategy) fn numbers(&self, measure: &Measure, plot: &Plot<'_>) -> Numbers {
        let mut numbers = match self.calculate {
            Some(Calculate::PercentChange | Calculate::Share) => Numbers::fine_fractions().for_values(plot),
            Some(Calculate::Index) => Numbers::default().for_values(plot),
            _ => Numbers::of_measure(measure, plot),
        };
        numbers.whole &= self.calculate != Some(Calculate::MovingAverage);
        numbers
    }

    /// Whether it goes by the parts in the rows of the results, since means and ratios can't be averaged or added.
    pub(in crate::strategy) fn needs_rows(&self, measure: &Measure) -> bool {
        let is_ratio =
            !measure.is_total() && measure.formula().is_some_and(|it| !matches!(it, Expression::Aggregate(_)));
        match self.calculate {
            Some(Calculate::RunningTotal) => is_ratio,
            Some(Calculate::MovingAverage) => is_ratio || measure.functions() == [Function::Average],
            _ => false,
        }
    }

    /// The places whose result depends much on the value at `place`.
    pub(super) fn affected(&self, steps: &[i64], place: usize) -> Vec<usize> {
        let later = |count: usize| steps.binary_search(&steps[place].saturating_add(count as i64)).ok();
        match self.calculate {
            Some(Calculate::MovingAverage) => (0..self.window()).filter_map(later).collect(),
            Some(Calculate::Change | Calculate::PercentChange) => {
                [0, self.window()].into_iter().filter_map(later).collect()
            }
            _ => vec![place],
        }
    }

    /// The result at each of the ascending `steps`. `members` has the rows behind each value, if it needs them.
    pub(in crate::strategy) fn apply(
        &self,
        steps: &[i64],
        values: &[Option<f64>],
        members: &[Vec<usize>],
        measure: &Measure,
        plot: &Plot<'_>,
    ) -> Result<Vec<Option<f64>>> {
        let Some(calculate) = self.calculate else { return Ok(values.to_vec()) };
        let rows = plot.rows()?;
        let (window, by_rows) = (self.window(), self.needs_rows(measure) && !members.is_empty());
        let back = |place: usize, count: usize| steps.binary_search(&steps[place].checked_sub(count as i64)?).ok();
        let earlier = |place: usize| values[back(place, window)?];
        let each = |result: &dyn Fn(usize, f64) -> Option<f64>| -> Vec<Option<f64>> {
            values.iter().enumerate().map(|(place, value)| result(place, (*value)?)).collect()
        };
        let ratio = |value: f64, base: f64| {
            if base == 0.0 {
                plot.warn_at("calculate", format!("`{}` divides by zero, which leaves no mark", calculate.name()));
            } else if base < 0.0 && calculate != Calculate::Share {
                plot.warn_at(
                    "calculate",
                    format!("`{}` starts from a value below zero, so a rise shows as a fall", calculate.name()),
                );
            }
            (base != 0.0).then(|| value / base)
        };
        if matches!(calculate, Calculate::RunningTotal | Calculate::Share)
            && measure.functions().contains(&Function::CountDistinct)
        {
            plot.warn_at(
                "calculate",
                "it adds up distinct counts, so a value that several share counts more than once",
            );
        }
        let results = match calculate {
            Calculate::RunningTotal if by_rows => measure.running(rows, members, plot),
            Calculate::RunningTotal => {
                let add = |total: &mut f64, value: &Option<f64>| {
                    *total = net(*total, value.unwrap_or_default());
                    Some(value.map(|_| *total))
                };
                values.iter().scan(0.0, add).collect()
            }
            Calculate::MovingAverage => {
                let mut means = Vec::new();
                for place in 0..values.len() {
                    let places =
                        back(place, window - 1).filter(|first| place - first == window - 1).map(|first| first..=place);
                    means.push(match places {
                        None => None,
                        Some(places) if !by_rows => {
                            values[places].iter().copied().sum::<Option<f64>>().map(|sum| sum / window as f64)
                        }
                        // A period whose own ratio divides by zero still has its parts.
                        Some(places)
                            if places.clone().all(|it| {
                                values[it].is_some() || members[it].iter().any(|row| measure.is_undefined(rows, *row))
                            }) =>
                        {
                            measure.mean_of(rows, &members[places].concat(), plot)?
                        }
                        Some(_) => None,
                    });
                }
                means
            }
            Calculate::Change => each(&|place, value| Some(net(value, -earlier(place)?))),
            Calculate::PercentChange => {
                each(&|place, value| earlier(place).and_then(|base| ratio(net(value, -base), base)))
            }
            Calculate::Share => {
                if [-1.0, 1.0].iter().all(|sign| values.iter().flatten().any(|value| value * sign > 0.0)) {
                    plot.warn_at("calculate", "some values are negative, so the shares are of the net total");
                }
                let total = values.iter().flatten().fold(0.0, |total, value| net(total, *value));
                each(&|_, value| ratio(value, total))
            }
            Calculate::Index => {
                let base = values.iter().flatten().next().copied().unwrap_or_default();
                each(&|_, value| Some(INDEX_BASE * ratio(value, base)?))
            }
        };
        let has_window = matches!(calculate, Calculate::MovingAverage | Calculate::Change | Calculate::PercentChange);
        if has_window && results.iter().all(Option::is_none) && values.iter().any(Option::is_some) {
            plot.warn_at(
                "window",
                format!("a series has no mark, since it has no whole window of {window} in the calendar"),
            );
        }
        Ok(results.into_iter().map(|result| result.filter(|it| it.is_finite()).map(denoised)).collect())
    }
}
