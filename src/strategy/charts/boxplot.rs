//! The box plot, with its optional box for all rows.

use indexmap::IndexMap;

use super::boxes::{self, BoxOptions, Boxes, Summary};
use super::prelude::*;
use crate::strategy::categories::make_distinct;
use crate::strategy::measure::{weight, weighted_mean, weights};

/// The name of the query for the box of all rows.
const OVERALL: &str = "overall";

strategy! {
    /// For each category, a box from the first quartile to the third, with the median and whiskers.
    pub struct Boxplot {
        required {
            /// The fields whose values make the categories.
            category_variables as "category": Vec<Field> = CATEGORIES,
            /// The field whose spread is shown. Colour rules look at its mean in each box.
            value_variable as "value": Field = Kind::Field(Role::Measure),
        }
        optional {
            /// Adds a box of this name for all rows together.
            overall_category_name: Option<String> = Kind::Text,
        }
        shared { axes: CategoryAxes, boxes: BoxOptions }
    }
}

impl Strategy for Boxplot {
    const NAME: &str = "boxplot";
    const TITLE: &str = "Box plot";
    const SELECTORS: &[SelectorKind] = SelectorKind::ALL;
    const ASSIGNERS: &[AssignerKind] = AssignerKind::FOR_VALUES;
    const FEATURES: &[Feature] =
        &[Feature::Guides, Feature::Facet, Feature::ValueScale, Feature::ValueAxis, Feature::ValueFormat];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        self.boxes.check()?;
        check_apart([("category_variables", &*self.category_variables)])
    }

    fn query_plan(&self, fields: &Fields, rules: &[ColorRule]) -> Result<QueryPlan> {
        let statistics = || boxes::aggregations(&self.value_variable);
        let weighted = statistics().chain(rules.iter().any(ColorRule::needs_mean).then(weight));
        let plan = QueryPlan::new(Query::new(fields, names(&self.category_variables), weighted)?)
            .with_caps([caps::categories(&self.category_variables)]);
        Ok(match given(self.overall_category_name.as_ref()) {
            Some(_) => plan.with(OVERALL, Query::new(fields, names([]), statistics())?),
            None => plan,
        })
    }

    fn default_title(&self, locale: &Locale) -> String {
        boxes::default_title(&self.value_variable, &self.category_variables, locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let categories = plot.categories(&self.category_variables)?;
        let mut summaries = categories.arrange(&boxes::summaries(plot.rows()?)?);
        let mean_of = |summary: &Option<Summary>| summary.as_ref()?.mean;
        let counted = summaries.iter().zip(categories.arrange(&weights(plot.rows()?)));
        let means: Vec<_> = counted.filter_map(|(summary, weight)| Some((mean_of(summary)?, weight))).collect();
        let mean = weighted_mean(&means);

        let mut entries = categories.entries;
        if let Some(name) = given(self.overall_category_name.as_ref()) {
            summaries.push(boxes::summaries(plot.results().rows(OVERALL)?)?.first().copied().flatten());
            entries.push(Entry::new(name, None));
            make_distinct(&mut entries);
        }
        entries.iter_mut().zip(&summaries).for_each(|(entry, summary)| entry.value = mean_of(summary));

        // A box trace has one colour.
        let mut by_color: IndexMap<Color, Vec<(&Entry, Summary)>> = IndexMap::new();
        for ((entry, summary), color) in entries.iter().zip(&summaries).zip(plot.colors(&entries, mean)?) {
            if let Some(summary) = summary {
                by_color.entry(color).or_default().push((entry, *summary));
            }
        }
        let (mut figure, style) = (plot.figure(), Boxes { options: &self.boxes, axes: &self.axes });
        figure.data.extend(by_color.iter().map(|(color, boxes)| style.trace(boxes, *color, plot).into()));
        (figure.layout.boxgap, figure.layout.boxgroupgap) = (Some(gap_between(entries.len())), Some(0.2));
        let boxes = (&self.value_variable, summaries.iter().flatten());
        style.set_axes(&mut figure, (&self.category_variables, &entries), boxes, plot);
        Ok(figure)
    }
}
