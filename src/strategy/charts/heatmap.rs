//! The heat map.

use super::prelude::*;
use crate::figure::TickSide;
use crate::strategy::style::ColorKey;

strategy! {
    /// A grid of two sets of categories, with each cell coloured by its value.
    pub struct Heatmap {
        required {
            /// The fields whose values make the columns.
            x_category_variables as "x": Vec<Field> = CATEGORIES,
            /// The fields whose values make the rows, from the top down.
            y_category_variables as "y": Vec<Field> = CATEGORIES,
            /// The value of each cell.
            aggregation as "value": Measure = Kind::Aggregation,
        }
        optional {
            /// Writes each cell's value in it.
            display_values: bool = Kind::Flag,
            /// The title of the columns.
            x_label: Option<String> = Kind::Text,
            /// The title of the rows.
            y_label: Option<String> = Kind::Text,
            /// The title of the colour bar.
            value_label: Option<String> = Kind::Text,
        }
    }
}

impl Strategy for Heatmap {
    const NAME: &str = "heatmap";
    const TITLE: &str = "Heat map";
    const SELECTORS: &[SelectorKind] = &[SelectorKind::All];
    const ASSIGNERS: &[AssignerKind] = &[AssignerKind::ByValue];
    const FEATURES: &[Feature] = &[Feature::Guides, Feature::Facet, Feature::ValueFormat];

    fn check(&self, rules: &[ColorRule]) -> Result<()> {
        let is_custom = |rule: &ColorRule| rule.selector.kind().is_none() || rule.assigner.kind().is_none();
        if rules.len() > 1 || rules.iter().any(is_custom) {
            return Err(Error::invalid("a heat map takes at most one colour rule, which sets its scale")
                .with_key(format!("color_rules[{}]", rules.len() - 1))
                .with_help("keep one rule, with a `by_value` assigner for all cells"));
        }
        check_apart([
            ("x_category_variables", &*self.x_category_variables),
            ("y_category_variables", &self.y_category_variables),
        ])
    }

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        let (columns, rows) = (&self.x_category_variables, &self.y_category_variables);
        let caps = [caps::categories(columns), caps::categories(rows), caps::cells(rows, columns)];
        Ok(plan(fields, self.variables(), &self.aggregation)?.with_caps(caps))
    }

    fn default_title(&self, locale: &Locale) -> String {
        self.aggregation.title(self.variables(), locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let (columns, rows) =
            (plot.categories(&self.x_category_variables)?, plot.categories(&self.y_category_variables)?);
        let cells = rows.by(&columns, &self.aggregation.values(plot.rows()?)?)?;
        let values = plot.shared("cells", Extent::of(cells.iter().flatten().flatten().copied()));
        let numbers = Numbers::of_measure(&self.aggregation, plot);
        let key = ColorKey::new(values, &numbers, plot)?;
        let gap = Some(gap_between_cells(columns.len().max(rows.len())));

        let mut trace = figure::Heatmap {
            map: key.color_map(&numbers, &self.aggregation.label_or(self.value_label.as_deref(), plot.locale), plot),
            range: key.z_range(),
            z: Some(Data::Rows(cells.iter().map(|row| style::numbers(row.iter().copied())).collect())),
            xgap: gap,
            ygap: gap,
            ..Default::default()
        };
        (trace.at.x, trace.at.y) = (Some(style::labels(&columns.entries)), Some(style::labels(&rows.entries)));
        trace.map.colorbar.ypad = Some(0.0);
        if self.display_values {
            let write = numbers.side_by_side(columns.len(), values, plot).writer(values, plot);
            trace.text = Some(cell_texts(&cells, write, &key, plot));
            trace.texttemplate = Some("%{text}".to_owned());
            trace.textfont = plot.font(FontRole::Annotation, plot.style.text);
        }

        let axis = |categories: &Categories, label: &Option<String>, fields: &[Field]| {
            let mut axis = plot.category_axis(&categories.entries, &plot.label(label.as_ref(), fields));
            // Plotly gives a heat map tick marks by default.
            axis.marks.ticks = Some(TickSide::None);
            axis
        };
        let mut figure = plot.figure();
        figure.data.push(trace.into());
        let (across, down) = (
            axis(&columns, &self.x_label, &self.x_category_variables),
            axis(&rows, &self.y_label, &self.y_category_variables),
        );
        plot.set_axes(&mut figure, Orientation::Horizontal, down, across);
        Ok(figure)
    }
}

impl Heatmap {
    fn variables(&self) -> impl Iterator<Item = &Field> {
        self.x_category_variables.iter().chain(&self.y_category_variables)
    }
}

fn gap_between_cells(longest_side: usize) -> f64 {
    match longest_side {
        0..=24 => 2.0,
        25..=80 => 1.0,
        _ => 0.0,
    }
}

/// Each text carries its own colour: Plotly's choice between white and dark grey falls short of 4.5:1 on mid tones.
fn cell_texts(cells: &[Vec<Option<f64>>], write: impl Fn(f64) -> String, key: &ColorKey, plot: &Plot<'_>) -> Data {
    let text = |value: f64| {
        format!(r#"<span style="color:{}">{}</span>"#, plot.style.text_on(key.color(value)), escape(&write(value)))
    };
    let row = |row: &Vec<Option<f64>>| row.iter().map(|cell| Datum::from(cell.map(text).unwrap_or_default())).collect();
    Data::Rows(cells.iter().map(row).collect())
}
