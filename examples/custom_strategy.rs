//! A strategy, a selector and an assigner that are defined outside the crate.
//!
//! `cargo run --example custom_strategy` writes `lollipop.png`.

use stillplot::figure::{Bar, Data, Mode, Orientation, Scatter, TraceRole, escape};
use stillplot::locale::Locale;
use stillplot::query::{Field, FieldType, Fields, Query, QueryPlan, Results, Role, Rows};
use stillplot::strategy::{
    Arguments, Assigner, AssignerKind, Builder, ColorRule, Declared, Entry, Measure, Parameter, ParameterKind, Plot,
    Selector, SelectorKind, Strategy,
};
use stillplot::theme::Theme;
use stillplot::{Figure, Renderer, Result};

/// The share of a category's slot that a stem takes.
const STEM_WIDTH: f64 = 0.03;

struct Lollipop {
    category: Field,
    value: Measure,
    dot_size: f64,
}

impl Declared for Lollipop {
    const SUMMARY: &str = "A dot on a stem for each category.";

    fn parameters() -> Vec<Parameter> {
        vec![
            Parameter::new("category_variable", ParameterKind::Field(Role::Categorical), "The categories.").required(),
            Parameter::new("aggregation", ParameterKind::Aggregation, "The value of each dot.").required(),
            Parameter::new("dot_size", ParameterKind::Number(1.0, 100.0), "In pixels.").with_default(14.0),
        ]
    }

    fn read(arguments: &Arguments<'_>) -> Result<Self> {
        Ok(Self {
            category: arguments.get("category_variable")?,
            value: arguments.get("aggregation")?,
            dot_size: arguments.get("dot_size")?,
        })
    }
}

impl Strategy for Lollipop {
    const NAME: &str = "lollipop";
    const TITLE: &str = "Lollipop chart";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SHARES;
    const ASSIGNERS: &[AssignerKind] = AssignerKind::FOR_VALUES;

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        Query::new(fields, [self.category.name()], [self.value.aggregation()]).map(QueryPlan::new)
    }

    fn default_title(&self, locale: &Locale) -> String {
        self.value.title([&self.category], locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let categories = plot.categories(std::slice::from_ref(&self.category))?;
        let entries = categories.with_values(&self.value.values(plot.rows()?)?);
        let colors = plot.colors(&entries, None)?;
        let names: Data = entries.iter().map(|entry| escape(entry.label())).collect();
        let values: Data = entries.iter().map(|entry| entry.value().unwrap_or(f64::NAN)).collect();

        let mut stems = Bar::default();
        (stems.at.x, stems.at.y) = (Some(names), Some(values));
        stems.width = Some(STEM_WIDTH.into());
        // The dots are the data, so alt text and CSV count each value once.
        stems.common.role = Some(TraceRole::Decoration);
        stems.style.marker.color = Some(colors.into_iter().collect());

        let (mut dots, mut mode) = (Scatter::default(), Mode::default());
        mode.markers = true;
        (dots.at, dots.mode) = (stems.at.clone(), Some(mode));
        (dots.marker.color, dots.marker.size) = (stems.style.marker.color.clone(), Some(self.dot_size.into()));

        let mut figure = plot.figure();
        figure.data.extend([stems.into(), dots.into()]);
        let (across, up) = (plot.category_axis(&entries, ""), plot.value_axis(&self.value, &entries));
        plot.set_axes(&mut figure, Orientation::Vertical, across, up);
        Ok(figure)
    }
}

/// Selects the entries that are lower than the one before.
fn falling() -> Selector {
    Selector::custom(|entry, all| all.windows(2).any(|pair| pair[1] == *entry && pair[1].value() < pair[0].value()))
}

/// Gives a theme's colour, more opaque from each entry to the next.
fn deepening(name: &'static str) -> Assigner {
    Assigner::custom(move |entries: &[Entry], theme| {
        let color = theme.color(name)?;
        Ok((1..=entries.len()).map(|place| color.with_alpha(0.4 + 0.6 * place as f64 / entries.len() as f64)).collect())
    })
}

fn main() -> Result<()> {
    let fields =
        Fields::new([Field::new("month", FieldType::Text), Field::new("revenue", FieldType::Float).with_unit("EUR")]);
    // With `Strategies::default().with::<Lollipop>()`, a spec file can name it too.
    let chart = Builder::<Lollipop>::new()
        .set("category_variable", "month")
        .set("aggregation", "sum:revenue")
        .set("reference_lines", serde_json::json!([{"y": 140, "label": "Target"}]))
        .color_rule(ColorRule::new(Selector::All, deepening("primary_color_normal")))
        .color_rule(ColorRule::new(falling(), Assigner::by_category(["secondary_color_normal"])))
        .validate(&fields)?;

    // Any database can run `chart.query_plan()`. These rows stand for its answer.
    let rows = Rows::new()
        .with("month", ["Jan", "Feb", "Mar", "Apr", "May", "Jun"])
        .with("sum_revenue", [98.0, 120.5, 112.0, 145.2, 131.0, 168.4]);
    let view = chart.build(&Results::new(rows), &Locale::default(), &Theme::light())?;
    for warning in Renderer::new().save(&view, "lollipop.png")? {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
