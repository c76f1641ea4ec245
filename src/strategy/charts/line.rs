//! Lines over time.

use std::slice;

use super::lines::{LineOptions, Lines, Positions};
use super::others::Others;
use super::period::Period;
use super::prelude::*;
use super::sequence::{Calculation, PeriodOptions, Periods};
use crate::data::query::{SPAN, Validation};

strategy! {
    /// Lines over time, with a point for each period.
    pub struct Line {
        required {
            /// A date, a timestamp, or whole numbers that are marked as a `year` or a `month`.
            date_variable as "date": Field = Kind::Field(Role::Date),
            /// The value of each point.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// The field whose values each get a line.
            category_variable as "category": Option<Field> = CATEGORY,
            /// The stretch of time that each point stands for.
            period: Period = Period::KIND => Period::Month,
            /// The title of the time axis.
            date_label: Option<String> = Kind::Text,
            /// The title of the value axis.
            value_label: Option<String> = Kind::Text,
            /// The title of the legend.
            category_label: Option<String> = Kind::Text,
        }
        shared { periods: PeriodOptions, calculation: Calculation, others: Others, lines: LineOptions, range: ValueRange }
    }
}

impl Strategy for Line {
    const NAME: &str = "line";
    const TITLE: &str = "Line chart";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SERIES;
    const ASSIGNERS: &[AssignerKind] = &[AssignerKind::ByCategory];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        if self.own_period().is_some_and(|own| ![own, Period::Month].contains(&self.period)) {
            let message = format!("`{}` holds no dates to group by {}", self.date_variable.name(), self.period.name());
            return Err(Error::invalid(message).with_key("period").with_help("leave `period` out"));
        }
        self.others.check_series("category_variable", self.category_variable.as_ref())?;
        if let Some(key) = self.periods.given().filter(|_| self.own_period() == Some(Period::Month)) {
            let message =
                format!("`{}` holds months of no year, so none is missing or partial", self.date_variable.name());
            return Err(Error::invalid(message).with_key(key).with_help(format!("leave `{key}` out")));
        }
        self.lines.check(&self.calculation, &self.aggregation, self.category_variable.as_ref())?;
        self.range.check()?;
        check_apart([
            ("date_variable", slice::from_ref(&self.date_variable)),
            ("category_variable", self.category_variable.as_slice()),
        ])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        self.time().query_plan(
            fields,
            self.category_variable.as_ref(),
            &self.others,
            (&self.aggregation, &self.calculation),
        )
    }

    fn default_title(&self, locale: &Locale) -> String {
        let by: Vec<String> =
            std::iter::once(self.time().noun(locale)).chain(naming::nouns(&self.category_variable, locale)).collect();
        let title = naming::title(&self.aggregation.phrase(locale), &by, locale);
        self.calculation.title(title, Some(self.time().period), self.category_variable.is_some(), locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let date = slice::from_ref(&self.date_variable);
        let label = plot.label(self.date_label.as_ref(), date);
        let positions = match self.own_period() {
            Some(Period::Month) => Positions::of_categories(date, &label, &self.calculation, plot)?,
            Some(_) => self.years(&label, plot)?,
            None => self.dates(&label, plot)?,
        };
        let lines = Lines {
            options: &self.lines,
            others: &self.others,
            range: &self.range,
            measure: &self.aggregation,
            calculation: &self.calculation,
            period: Some(self.time().period),
            split: self.category_variable.as_ref(),
            value_label: self.value_label.as_deref(),
            legend_title: self.category_label.as_ref(),
        };
        lines.draw(positions, plot)
    }
}

impl Line {
    /// The period of a field that holds years or months as whole numbers.
    fn own_period(&self) -> Option<Period> {
        let is_month = self.date_variable.suggested_validation() == Some(Validation::Month);
        (self.date_variable.kind() == FieldType::Integer).then_some(if is_month { Period::Month } else { Period::Year })
    }

    fn time(&self) -> Periods<'_> {
        Periods { field: &self.date_variable, period: self.own_period().unwrap_or(self.period), options: &self.periods }
    }

    fn dates(&self, label: &str, plot: &Plot<'_>) -> Result<Positions> {
        let sequence = self.time().sequence(&self.aggregation, plot)?;
        let moments: Vec<_> = sequence.steps.iter().filter_map(|step| sequence.start(*step)).collect();
        if let [only] = moments[..] {
            self.warn_of_one_point(&self.period.label(only, &Locale::default()), plot)?;
        }
        let mut axis = plot.time_axis(AxisType::Date, label);
        self.period.set_ticks(&moments, &mut axis, plot.locale);
        Ok(Positions { places: moments.iter().map(|moment| self.period.text(*moment)).collect(), sequence, axis })
    }

    fn years(&self, label: &str, plot: &Plot<'_>) -> Result<Positions> {
        let sequence = self.time().sequence(&self.aggregation, plot)?;
        let years: Vec<f64> = sequence.steps.iter().map(|year| *year as f64).collect();
        let (mut axis, extent) = (plot.time_axis(AxisType::Linear, label), Extent::of(years.iter().copied()));
        axis.marks.dtick = Numbers::whole_step(extent.span()).map(Into::into);
        axis.labels.tickformat = Some("d".to_owned());
        Ok(Positions { places: Data::from(years), sequence, axis })
    }

    /// Unless the results show that a shorter period would make no line either.
    fn warn_of_one_point(&self, label: &str, plot: &Plot<'_>) -> Result<()> {
        let rows = plot.all_rows()?;
        let is_divisible = match SPAN.map(|name| rows.find(name)) {
            [Some(firsts), Some(lasts)] => firsts.iter().min() != lasts.iter().filter(|it| !it.is_null()).max(),
            _ => !matches!(self.period, Period::Day | Period::Hour),
        };
        if is_divisible && self.period != Period::Hour {
            let period = self.period.name();
            plot.warn(format!("the line is one point, since its rows are all in the {period} of {label}; set `period` (--period) to a shorter one"));
        }
        Ok(())
    }
}
