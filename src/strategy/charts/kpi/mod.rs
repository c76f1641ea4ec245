//! One large number, with its change, its target and its recent past.

mod card;
mod reading;

use self::reading::Reading;
use super::period::Period;
use super::prelude::*;
use super::readout::Calendar;
use crate::strategy::as_of::AsOf;
use crate::strategy::features::exclusion;

/// The points of a sparkline, unless `sparkline_periods` is given.
const SPARKLINE_PERIODS: usize = 13;
const MOST_SPARKLINE_PERIODS: usize = 10_000;

choices! {
    /// What a key figure is compared with.
    pub enum Comparison {
        /// The period before.
        Previous = "previous",
        /// The same period, a year before.
        YearAgo = "year_ago",
        /// Nothing.
        None = "none",
    }
}

choices! {
    /// How a change is written.
    pub enum ChangeForm {
        /// As a share of the earlier value.
        Percent = "percent",
        /// As the difference of the two values.
        Difference = "difference",
    }
}

strategy! {
    /// A large number for one period, with its change, and a target or a sparkline.
    pub struct Kpi {
        required {
            /// The number.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// A date, a timestamp, or whole numbers that are marked as a `year`. Without it, the number is of all rows.
            date_variable as "date": Option<Field> = Kind::Field(Role::Date),
            /// The stretch of time that the number stands for: the one that holds `as_of`, or else the last.
            period: Period = Period::KIND => Period::Month,
            /// What it is compared with. An unfinished period is compared with the same part of the earlier one.
            compare: Comparison = Comparison::KIND => Comparison::Previous,
            /// How the change is written. By default in percent, but that of a percentage in points.
            change_as: Option<ChangeForm> = ChangeForm::KIND,
            /// Makes a fall good, and a target a limit, as for costs.
            lower_is_better: bool = Kind::Flag,
            /// Calls a change neither good nor bad.
            neutral: bool = Kind::Flag,
            /// The value to reach in the whole period.
            target: Option<f64> = Kind::NUMBER,
            /// Takes the target from the rows of the period, such as `sum:budget`.
            target_aggregation: Option<Measure> = Kind::Aggregation,
            /// Draws the periods up to this one as a small line.
            sparkline: bool = Kind::Flag,
            /// The number of periods in the sparkline. By default 13, which reach back a year in months.
            sparkline_periods: Option<usize> = Kind::Integer(2),
        }
        shared { as_of: AsOf }
    }
}

impl Strategy for Kpi {
    const NAME: &str = "kpi";
    const TITLE: &str = "Key figure";
    const SELECTORS: &[SelectorKind] = &[];
    const ASSIGNERS: &[AssignerKind] = &[];
    const FEATURES: &[Feature] = &[Feature::ValueFormat];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        if self.target.is_some() && self.target_aggregation.is_some() {
            return Err(exclusion("target_aggregation", "target"));
        }
        if self.neutral && self.lower_is_better {
            return Err(exclusion("neutral", "lower_is_better"));
        }
        if self.sparkline_periods > Some(MOST_SPARKLINE_PERIODS) {
            let error = Error::limit(format!("a sparkline has at most {MOST_SPARKLINE_PERIODS} periods"));
            return Err(error.with_key("sparkline_periods").with_help("ask for fewer, or choose a longer `period`"));
        }
        if let Some(field) = &self.date_variable {
            return Calendar::check(field, self.period);
        }
        let dated = [
            ("period", self.period != Period::Month),
            ("compare", self.compare == Comparison::YearAgo),
            ("sparkline", self.sparkline),
            ("sparkline_periods", self.sparkline_periods.is_some()),
        ];
        dated.into_iter().find(|(_, is_set)| *is_set).map_or(Ok(()), |(key, _)| {
            let error = Error::invalid(format!("`{key}` needs a `date_variable`")).with_key(key);
            Err(error.with_help(format!("name the field of dates (--date), or leave `{key}` out")))
        })
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        reading::plan(self, fields).map_err(|error| error.below("aggregation"))
    }

    /// The unit stands beside the number.
    fn default_title(&self, locale: &Locale) -> String {
        naming::capitalised(&self.aggregation.phrase(locale))
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        Ok(card::draw(self, &reading::read(self, plot)?, plot))
    }

    /// It keeps its label and its size, since it stands in a row of others.
    fn draw_empty(&self, plot: &Plot<'_>) -> Figure {
        plot.warn("there is no data to draw");
        card::draw(self, &Reading { now: self.asked(), ..Reading::default() }, plot)
    }
}

impl Kpi {
    fn calendar(&self) -> Option<Calendar<'_>> {
        Some(Calendar::new(self.date_variable.as_ref()?, self.period))
    }

    fn sparkline_length(&self) -> Option<usize> {
        self.sparkline_periods.or(self.sparkline.then_some(SPARKLINE_PERIODS))
    }
}
