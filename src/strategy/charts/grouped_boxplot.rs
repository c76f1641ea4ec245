//! Boxes that a second field splits into groups.

use std::slice;

use super::boxes::{self, BoxOptions, Boxes};
use super::prelude::*;
use crate::figure::GroupMode;

const GAP_WITHIN_GROUP: f64 = 0.2;

strategy! {
    /// A box for each group within each category, side by side.
    pub struct GroupedBoxplot {
        required {
            /// The fields whose values make the categories.
            category_variables as "category": Vec<Field> = CATEGORIES,
            /// The field whose values split each category, and make the legend.
            group_variable as "group": Field = CATEGORY,
            /// The field whose spread is shown.
            value_variable as "value": Field = Kind::Field(Role::Measure),
        }
        optional {
            /// The title of the legend.
            group_label: Option<String> = Kind::Text,
        }
        shared { axes: CategoryAxes, boxes: BoxOptions }
    }
}

impl Strategy for GroupedBoxplot {
    const NAME: &str = "grouped_boxplot";
    const TITLE: &str = "Grouped box plot";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SERIES;
    const ASSIGNERS: &[AssignerKind] = &[AssignerKind::ByGroup];
    const FEATURES: &[Feature] = Feature::FOR_SERIES;

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        self.boxes.check()?;
        check_apart([
            ("category_variables", &*self.category_variables),
            ("group_variable", slice::from_ref(&self.group_variable)),
        ])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let query = Query::new(fields, names(self.variables()), boxes::aggregations(&self.value_variable))?;
        Ok(QueryPlan::new(query).with_caps(caps::grid(&self.category_variables, Some(&self.group_variable))))
    }

    fn default_title(&self, locale: &Locale) -> String {
        boxes::default_title(&self.value_variable, self.variables(), locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let categories = plot.categories(&self.category_variables)?;
        let groups = plot.series(Some(&self.group_variable))?;
        let summaries = boxes::summaries(plot.rows()?)?;

        let (mut figure, style) = (plot.figure(), Boxes { options: &self.boxes, axes: &self.axes });
        let series = groups.entries.iter().zip(groups.by(&categories, &summaries)?);
        for ((group, summaries), color) in series.zip(plot.series_colors(&groups.entries)?) {
            let present =
                categories.entries.iter().zip(summaries).filter_map(|(entry, summary)| Some((entry, summary?)));
            let mut trace = style.trace(&present.collect::<Vec<_>>(), color, plot);
            trace.common.entry = style::legend_entry(group);
            figure.data.push(trace.into());
        }
        figure.layout.boxmode = Some(GroupMode::Group);
        figure.layout.boxgap = Some(gap_between(categories.len() * groups.len()));
        figure.layout.boxgroupgap = Some(GAP_WITHIN_GROUP);
        let boxes = (&self.value_variable, summaries.iter().flatten());
        style.set_axes(&mut figure, (&self.category_variables, &categories.entries), boxes, plot);
        plot.show_legend(&mut figure, &plot.label(self.group_label.as_ref(), [&self.group_variable]));
        Ok(figure)
    }
}

impl GroupedBoxplot {
    fn variables(&self) -> impl Iterator<Item = &Field> {
        self.category_variables.iter().chain([&self.group_variable])
    }
}
