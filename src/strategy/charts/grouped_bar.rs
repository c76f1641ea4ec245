//! Bars that a second field splits into groups, side by side or stacked.

use std::slice;

use super::prelude::*;
use super::shares;
use crate::figure::BarMode;

/// Past this many stacks, separators would be as wide as the bars.
const MOST_PARTED_STACKS: usize = 100;
const GAP_WITHIN_GROUP: f64 = 0.06;

strategy! {
    /// A bar for each group within each category, side by side or stacked.
    pub struct GroupedBar {
        required {
            /// The fields whose values make the categories.
            category_variables as "category": Vec<Field> = CATEGORIES,
            /// The field whose values split each category, and make the legend.
            group_variable as "group": Field = CATEGORY,
            /// The value of each bar.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// Stacks each category's bars. Negative values stack below zero.
            stacked: bool = Kind::Flag,
            /// Shows each bar as a share of its category's total. It needs `stacked`.
            relative: bool = Kind::Flag,
            /// Lays the bars on their side, with the first category at the top.
            horizontal: bool = Kind::Flag,
            /// The title of the category axis.
            category_label: Option<String> = Kind::Text,
            /// The title of the value axis.
            value_label: Option<String> = Kind::Text,
            /// The title of the legend.
            group_label: Option<String> = Kind::Text,
        }
    }
}

impl Strategy for GroupedBar {
    const NAME: &str = "grouped_bar";
    const TITLE: &str = "Grouped bar chart";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SERIES;
    const ASSIGNERS: &[AssignerKind] = &[AssignerKind::ByGroup];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        if self.relative && !self.stacked {
            return Err(Error::invalid("`relative` needs `stacked`")
                .with_key("relative")
                .with_help("set `stacked` to true"));
        }
        check_apart([
            ("category_variables", &*self.category_variables),
            ("group_variable", slice::from_ref(&self.group_variable)),
        ])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        plan(fields, self.variables(), &self.aggregation)
    }

    fn default_title(&self, locale: &Locale) -> String {
        self.aggregation.title(self.variables(), locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let categories = plot.categories(&self.category_variables)?;
        let groups = Categories::series(plot.rows()?, Some(&self.group_variable), plot.locale)?;
        let mut series = groups.by(&categories, &self.aggregation.values(plot.rows()?)?)?;
        if self.relative {
            shares::normalise(&mut series, plot);
        }

        let mut figure = plot.figure();
        let orientation = look::orientation(self.horizontal);
        let positions = look::labels(&categories.entries);
        for ((group, values), color) in groups.entries.iter().zip(&series).zip(plot.series_colors(&groups.entries)?) {
            let at = look::place(orientation, positions.clone(), Some(look::numbers(values.iter().copied())));
            let mut trace = figure::Bar { at, ..Default::default() };
            trace.common.entry = look::legend_entry(group);
            trace.style.marker.color = Some(color.into());
            if self.stacked && categories.len() <= MOST_PARTED_STACKS {
                trace.style.marker.line = plot.separator(0.75);
            }
            figure.data.push(trace.into());
        }

        let layout = &mut figure.layout;
        layout.barmode = Some(if self.stacked { BarMode::Relative } else { BarMode::Group });
        layout.bargap = Some(gap_between(categories.len() * if self.stacked { 1 } else { groups.len() }));
        layout.bargroupgap = (!self.stacked).then_some(GAP_WITHIN_GROUP);
        let category_label = naming::label(self.category_label.as_deref(), &self.category_variables, plot.locale);
        let category_axis = plot.category_axis(&categories.entries, &category_label);
        plot.set_axes(&mut figure, orientation, category_axis, self.value_axis(&series, plot));
        plot.show_legend(
            &mut figure,
            &naming::label(self.group_label.as_deref(), slice::from_ref(&self.group_variable), plot.locale),
        );
        if self.stacked && !self.horizontal {
            Plot::reverse_legend(&mut figure);
        }
        Ok(figure)
    }
}

impl GroupedBar {
    fn variables(&self) -> impl Iterator<Item = &Field> {
        self.category_variables.iter().chain([&self.group_variable])
    }

    fn value_axis(&self, series: &[Vec<Option<f64>>], plot: &Plot<'_>) -> figure::Axis {
        let values = if self.stacked {
            Extent::of_stacks(series)
        } else {
            Extent::of(series.iter().flatten().flatten().copied())
        };
        let values = values.including(0.0);
        if self.relative {
            let label = self.value_label.as_deref().unwrap_or_else(|| plot.locale.translate(wording::SHARE));
            let range = if values.low < 0.0 { ValueRange::AUTOMATIC } else { ValueRange::up_to(1.0) };
            return plot.number_axis(&Numbers::fractions(), values, &range, label);
        }
        let label = self.aggregation.label_or(self.value_label.as_deref(), plot.locale);
        plot.number_axis(&Numbers::of_measure(&self.aggregation, plot), values, &ValueRange::AUTOMATIC, &label)
    }
}
