//! Lines over ordered categories.

use super::lines::{LineOptions, Lines, Positions};
use super::others::Others;
use super::prelude::*;
use super::sequence::{Calculation, period_of};

strategy! {
    /// Lines over ordered categories, such as quarters or stages.
    pub struct CategoricalLine {
        required {
            /// The fields whose values make the horizontal axis.
            x_variables as "x": Vec<Field> = CATEGORIES,
            /// The value of each point.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// The field whose values each get a line.
            series_variable as "series": Option<Field> = CATEGORY,
            /// The title of the horizontal axis.
            x_label: Option<String> = Kind::Text,
            /// The title of the value axis.
            value_label: Option<String> = Kind::Text,
            /// The title of the legend.
            series_label: Option<String> = Kind::Text,
        }
        shared { calculation: Calculation, others: Others, lines: LineOptions, range: ValueRange }
    }
}

impl Strategy for CategoricalLine {
    const NAME: &str = "categorical_line";
    const TITLE: &str = "Categorical line chart";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SERIES;
    const ASSIGNERS: &[AssignerKind] = &[AssignerKind::ByCategory];
    const FEATURES: &[Feature] = Feature::FOR_SERIES;

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        self.others.check_series("series_variable", self.series_variable.as_ref())?;
        self.lines.check(&self.calculation, &self.aggregation, self.series_variable.as_ref())?;
        self.range.check()?;
        check_apart([("x_variables", &*self.x_variables), ("series_variable", self.series_variable.as_slice())])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let split = self.series_variable.as_ref();
        let plan =
            self.calculation.plan(fields, self.x_variables.iter().chain(split), &self.others, &self.aggregation)?;
        let plan = plan.with_caps(caps::grid(&self.x_variables, self.others.unless_folded(split)));
        self.others.with_ranks(plan, fields, split, &self.aggregation)
    }

    fn default_title(&self, locale: &Locale) -> String {
        let title = self.aggregation.title(self.x_variables.iter().chain(&self.series_variable), locale);
        self.calculation.title(title, period_of(&self.x_variables), self.series_variable.is_some(), locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let label = plot.label(self.x_label.as_ref(), &self.x_variables);
        let lines = Lines {
            options: &self.lines,
            others: &self.others,
            range: &self.range,
            measure: &self.aggregation,
            calculation: &self.calculation,
            period: period_of(&self.x_variables),
            split: self.series_variable.as_ref(),
            value_label: self.value_label.as_deref(),
            legend_title: self.series_label.as_ref(),
        };
        lines.draw(Positions::of_categories(&self.x_variables, &label, &self.calculation, plot)?, plot)
    }
}
