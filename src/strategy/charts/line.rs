//! Lines over time.

use std::collections::BTreeSet;
use std::slice;

use super::lines::{LineOptions, Lines, Positions};
use super::others::Others;
use super::period::Period;
use super::prelude::*;
use crate::data::query::{Validation, Value};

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
        shared { others: Others, lines: LineOptions, range: ValueRange }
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
        self.range.check()?;
        check_apart([
            ("date_variable", slice::from_ref(&self.date_variable)),
            ("category_variable", self.category_variable.as_slice()),
        ])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let time = self.time_fields().iter().map(|name| fields.get(name)).collect::<Result<Vec<_>>>()?;
        let split = self.category_variable.as_ref();
        let caps = self
            .others
            .unless_folded(split)
            .map(|_| [caps::series(split), caps::cells(split, time.iter().copied()).per_panel()]);
        let plan = self.others.plan(fields, time.into_iter().chain(split), &self.aggregation)?;
        self.others.with_ranks(plan.with_caps(caps.into_iter().flatten()), fields, split, &self.aggregation)
    }

    fn default_title(&self, locale: &Locale) -> String {
        let period = locale.translate(self.own_period().unwrap_or(self.period).word()).to_owned();
        let by: Vec<String> = std::iter::once(period).chain(naming::nouns(&self.category_variable, locale)).collect();
        naming::title(&self.aggregation.phrase(locale), &by, locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let date = slice::from_ref(&self.date_variable);
        let label = plot.label(self.date_label.as_ref(), date);
        let positions = match self.own_period() {
            Some(Period::Month) => Positions::of_categories(date, &label, plot)?,
            Some(_) => self.years(&label, plot)?,
            None => self.dates(&label, plot)?,
        };
        let lines = Lines {
            options: &self.lines,
            others: &self.others,
            range: &self.range,
            measure: &self.aggregation,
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

    fn time_fields(&self) -> Vec<String> {
        let name = self.date_variable.name();
        match self.own_period() {
            Some(_) => vec![name.to_owned()],
            None => self.period.parts().iter().map(|part| part.of(name)).collect(),
        }
    }

    fn dates(&self, label: &str, plot: &Plot<'_>) -> Result<Positions> {
        let (moments, of_row) = self.places(&self.period.starts(self.date_variable.name(), plot.rows()?)?, plot);
        let mut axis = plot.time_axis(AxisType::Date, label);
        self.period.set_ticks(&moments, &mut axis, plot.locale);
        let places = moments.iter().map(|moment| self.period.text(*moment)).collect();
        let steps = moments.iter().map(|moment| self.period.count_between(moments[0], *moment)).collect();
        Ok(Positions { places, steps, of_row, axis })
    }

    fn years(&self, label: &str, plot: &Plot<'_>) -> Result<Positions> {
        let years: Vec<_> = plot.rows()?.column(self.date_variable.name())?.iter().map(Value::as_i64).collect();
        let (steps, of_row) = self.places(&years, plot);
        let years: Vec<f64> = steps.iter().map(|year| *year as f64).collect();
        let (mut axis, extent) = (plot.time_axis(AxisType::Linear, label), Extent::of(years.iter().copied()));
        axis.marks.dtick = Numbers::whole_step(extent.span()).map(Into::into);
        axis.labels.tickformat = Some("d".to_owned());
        Ok(Positions { places: Data::from(years), steps, of_row, axis })
    }

    /// The distinct times in order, and each row's place among them.
    fn places<T: Ord + Copy>(&self, times: &[Option<T>], plot: &Plot<'_>) -> (Vec<T>, Vec<Option<usize>>) {
        if times.iter().any(Option::is_none) {
            plot.warn(format!(
                "rows with no `{}` have no place on the time axis, and are left out",
                self.date_variable.name()
            ));
        }
        let distinct: Vec<T> = times.iter().flatten().copied().collect::<BTreeSet<_>>().into_iter().collect();
        let of_row = times.iter().map(|time| distinct.binary_search(time.as_ref()?).ok()).collect();
        (distinct, of_row)
    }
}
