//! The pie and the doughnut.

use super::others::Others;
use super::prelude::*;
use super::shares;
use crate::base::sort::Sort;
use crate::figure::summary::percent;
use crate::figure::{LabelPosition, SectorTextOrientation, TextPosition, Winding};
use crate::locale::format::Formats;

/// The name of the query, and of its one value, for the number in the hole.
const OVERALL: &str = "overall";
/// With a slice below this share, all shares are written with a decimal.
const ROUNDED_FROM: f64 = 0.02;
/// A slice below this share has its label outside, unless there are more such than have room there.
const LABELLED_WITHIN_FROM: f64 = 0.025;
const MOST_LABELLED_OUTSIDE: usize = 4;

strategy! {
    /// A slice for each category, as wide as its share of the total.
    pub struct Pie {
        required {
            /// The fields whose values make the slices.
            category_variables as "category": Vec<Field> = CATEGORIES,
            /// The value of each slice. Either none is negative, or all are.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// Sorts the slices by their value, clockwise from the top.
            sort_by_value: SortOrder = SortOrder::KIND => SortOrder::None,
            /// The share of the radius to cut out, which makes a doughnut.
            hole: f64 = Kind::Number(0.0, 0.9) => 0.0,
            /// The font size of the overall value in the hole; 0 hides it.
            inner_overall: f64 = Kind::Number(0.0, 1000.0) => 0.0,
            /// The title of the legend.
            category_label: Option<String> = Kind::Text,
            /// What the default title calls the value.
            value_label: Option<String> = Kind::Text,
        }
        shared { others: Others }
    }
}

impl Strategy for Pie {
    const NAME: &str = "pie";
    const TITLE: &str = "Pie chart";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SHARES;
    const ASSIGNERS: &[AssignerKind] = AssignerKind::FOR_VALUES;
    const FEATURES: &[Feature] = &[Feature::ValueFormat, Feature::Legend, Feature::Patterns];

    fn check(&self, _: &[ColorRule]) -> Result<()> {
        self.others.check()?;
        check_apart([("category_variables", &*self.category_variables)])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let cap = (!self.others.folds()).then(|| caps::categories(&self.category_variables));
        let plan = self.others.plan(fields, &self.category_variables, &self.aggregation)?.with_caps(cap);
        if !self.shows_overall() {
            return Ok(plan);
        }
        Ok(plan.with(OVERALL, Query::new(fields, names([]), [self.aggregation.aggregation().with_name(OVERALL)])?))
    }

    fn default_title(&self, locale: &Locale) -> String {
        let value = given(self.value_label.as_ref()).map_or_else(|| self.aggregation.label(locale), String::from);
        naming::title(&value, &naming::nouns(&self.category_variables, locale), locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let Some(slices) = self.slices(plot)? else { return Ok(plot.no_data()) };

        let total: f64 = slices.iter().filter_map(Entry::value).sum();
        let mut trace = figure::Pie {
            sectors: shares::sectors(&slices, total, &plot.series_colors(&slices)?, plot),
            hole: Some(self.hole),
            direction: Some(Winding::Clockwise),
            textposition: Some(LabelPosition::Inside.into()),
            ..Default::default()
        };
        trace.sectors.text.texttemplate = Some(templates(&slices, total, plot));
        let is_thin =
            |slice: &Entry| slice.value.is_some_and(|value| value > 0.0 && value < total * LABELLED_WITHIN_FROM);
        if (1..=MOST_LABELLED_OUTSIDE).contains(&slices.iter().filter(|slice| is_thin(slice)).count()) {
            let position = |slice| if is_thin(slice) { LabelPosition::Outside } else { LabelPosition::Inside };
            (trace.textposition, trace.automargin) = (Some(slices.iter().map(position).collect()), Some(true));
        }
        trace.sectors.insidetextorientation = Some(SectorTextOrientation::Horizontal);
        if let Some(overall) = self.overall(plot)? {
            trace.title.text = Some(Numbers::of_measure(&self.aggregation, plot).rich(overall, plot));
            trace.title.font = plot.font(FontRole::Title, plot.style.text);
            trace.title.font.size = Some(self.inner_overall.max(1.0));
            trace.title.position = Some(TextPosition::MiddleCenter);
        }

        let mut figure = plot.figure();
        figure.data.push(trace.into());
        plot.show_legend(&mut figure, &plot.label(self.category_label.as_ref(), &self.category_variables));
        Ok(figure)
    }
}

impl Pie {
    /// In order, with "Others" last. `None` when none has a size.
    fn slices(&self, plot: &Plot<'_>) -> Result<Option<Vec<Entry>>> {
        let rows = plot.rows()?;
        let values = shares::sizes(self.aggregation.values(rows)?, plot);
        let all = plot.unlimited_categories(&self.category_variables)?;
        if !shares::check_parts(&all.with_values(&values), "pie", plot)? {
            return Ok(None);
        }
        let keeps = self.others.keeps(&all.arrange(&values));
        let categories = self.others.fold(all, &keeps, plot).limited(&self.category_variables)?;
        let mut slices = categories.with_values(&values);
        if let Some((others, members)) = slices.last_mut().filter(|last| last.is_others).zip(categories.members().pop())
        {
            if self.others.display_others {
                others.value = self.aggregation.combined(rows, &members, plot)?.map(f64::abs);
            } else if members.iter().any(|row| values[*row] > Some(0.0)) {
                plot.warn_at(
                    "display_others",
                    "the shares are those of the slices that are shown, and not of the whole",
                );
            }
        }
        slices.retain(|slice| slice.value.is_some() && self.others.shows(slice));
        slices.sort_with(|a, b| a.is_others.cmp(&b.is_others).then(self.sort_by_value.compare(a.value, b.value)));
        plot.unrank_marks(&slices);
        Ok(Some(slices))
    }

    fn shows_overall(&self) -> bool {
        self.hole > 0.0 && self.inner_overall > 0.0
    }

    fn overall(&self, plot: &Plot<'_>) -> Result<Option<f64>> {
        if self.shows_overall() {
            return Ok(plot.results().rows(OVERALL)?.numbers(OVERALL)?.first().copied().flatten());
        }
        if self.inner_overall > 0.0 {
            plot.warn("`inner_overall` is not drawn, because the pie has no `hole`");
        }
        Ok(None)
    }
}

/// The label of each slice: its share, with more decimals where it would round to 0% or to 100%.
fn templates(slices: &[Entry], total: f64, plot: &Plot<'_>) -> figure::PerPoint<String> {
    let least = u32::from(slices.iter().any(|slice| slice.value < Some(total * ROUNDED_FROM)));
    let template = |slice: &Entry| match percent::shown(slice.value.unwrap_or_default() / total, least) {
        ("", _, decimals) => format!("%{{percent:.{decimals}%}}"),
        (bound, share, decimals) => {
            let share = Formats::new(plot.locale, None).number(&format!(".{decimals}%"), share);
            escape(&format!("{bound}{}", share.unwrap_or_default()))
        }
    };
    let templates: Vec<String> = slices.iter().map(template).collect();
    match templates.first() {
        Some(first) if templates.iter().all(|other| other == first) => first.clone().into(),
        _ => templates.into_iter().collect(),
    }
}
