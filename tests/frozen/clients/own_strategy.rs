//! A program with a kind of chart of its own, which it makes with a builder and from a spec.
//!
//! Written against release 0.1. Never edit this file: every later release must run it as it is.

use stillplot::figure::{Mode, Orientation, Scatter, escape};
use stillplot::locale::Locale;
use stillplot::query::{Field, FieldType, Fields, Query, QueryPlan, Results, Role, Rows};
use stillplot::spec::Spec;
use stillplot::strategy::{
    Arguments, Assigner, AssignerKind, Builder, ColorRule, Declared, Entry, Measure, Parameter, ParameterKind, Plot,
    Selector, SelectorKind, Strategies, Strategy, TableKind,
};
use stillplot::theme::Theme;
use stillplot::{Color, Figure, FileAccess, Format, Renderer, Result};

static SIZE: TableKind = TableKind::new("a size", || {
    vec![
        Parameter::new("category", ParameterKind::Text, "Whose dot it is.").required(),
        Parameter::new("pixels", ParameterKind::Number(1.0, 100.0), "Its width.").with_default(24.0),
    ]
});

struct Dots {
    category: Field,
    value: Measure,
    sizes: Vec<(String, f64)>,
}

impl Declared for Dots {
    const SUMMARY: &str = "A dot for each category.";

    fn parameters() -> Vec<Parameter> {
        vec![
            Parameter::new("category_variable", ParameterKind::Field(Role::Categorical), "The categories.").required(),
            Parameter::new("aggregation", ParameterKind::Aggregation, "The values.").with_alias("value").required(),
            Parameter::new("sizes", ParameterKind::Tables(&SIZE), "The dots that stand out."),
        ]
    }

    fn read(arguments: &Arguments<'_>) -> Result<Self> {
        Ok(Self {
            category: arguments.get("category_variable")?,
            value: arguments.get("aggregation")?,
            sizes: arguments.tables("sizes", |size| Ok((size.get("category")?, size.get("pixels")?)))?,
        })
    }
}

impl Strategy for Dots {
    const NAME: &str = "dots";
    const TITLE: &str = "Dot plot";
    const SELECTORS: &[SelectorKind] = SelectorKind::FOR_SHARES;
    const ASSIGNERS: &[AssignerKind] = AssignerKind::FOR_VALUES;

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        Query::new(fields, [self.category.name()], [self.value.aggregation()]).map(QueryPlan::new)
    }

    fn default_title(&self, locale: &Locale) -> String {
        self.value.title([&self.category], locale)
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let entries = plot.categories(&[self.category.clone()])?.with_values(&self.value.values(plot.rows()?)?);
        let size = |entry: &Entry| self.sizes.iter().find(|size| size.0 == entry.label()).map_or(10.0, |size| size.1);
        let (mut dots, mut mode) = (Scatter::default(), Mode::default());
        mode.markers = true;
        dots.mode = Some(mode);
        dots.at.x = Some(entries.iter().map(|entry| escape(entry.label())).collect());
        dots.at.y = Some(entries.iter().map(|entry| entry.value().unwrap_or(f64::NAN)).collect());
        dots.marker.color = Some(plot.colors(&entries, None)?.into_iter().collect());
        dots.marker.size = Some(entries.iter().map(size).collect());

        let mut figure = plot.figure();
        figure.data.push(dots.into());
        let (across, up) = (plot.category_axis(&entries, ""), plot.value_axis(&self.value, &entries));
        plot.set_axes(&mut figure, Orientation::Vertical, across, up);
        Ok(figure)
    }
}

fn fields() -> Fields {
    Fields::new([Field::new("team", FieldType::Text), Field::new("goals", FieldType::Integer)])
}

fn results() -> Results {
    Results::new(Rows::new().with("team", ["Ants", "Bees"]).with("sum_goals", [3.0, 8.0]))
}

#[test]
fn builds_with_its_own_colours_and_callbacks() -> Result<()> {
    let many = Selector::custom(|entry, _| entry.value() > Some(5.0));
    let red = Assigner::custom(|entries, _| Ok(vec![Color::rgb(200, 0, 0); entries.len()]));
    let chart = Builder::<Dots>::new()
        .set("category_variable", "team")
        .set("aggregation", "sum:goals")
        .color_rule(ColorRule::new(Selector::All, Assigner::by_category(["black", "gray"]).shuffled()))
        .color_rule(ColorRule::new(many, red))
        .validate(&fields())?
        .with_pre_build_callback(|payload| payload.title = Some(format!("Made by {}", payload.strategy())))
        .with_post_build_callback(|view, _| view.caption = Some("Checked.".into()));
    let view = chart.build(&results(), &Locale::default(), &Theme::light())?;
    assert_eq!(view.figure.layout.title.text.as_deref(), Some("Made by dots"));
    assert_eq!(view.caption.as_deref(), Some("Checked."));
    let svg = Renderer::new().render(&view, Format::Svg)?.bytes;
    assert!(String::from_utf8_lossy(&svg).contains("#c80000"));
    Ok(())
}

#[test]
fn is_named_by_a_spec() -> Result<()> {
    let strategies = Strategies::default().with::<Dots>();
    assert!(Spec::json_schema(&strategies).contains("The dots that stand out."));

    let text = "strategy: dots\ncategory_variable: team\naggregation: sum:goals\nsizes: [Bees]";
    let spec = Spec::from_text(text)?.with_strategies(strategies).with_file_access(FileAccess::Denied);
    let view = spec.build_from_results(&spec.chart(&fields())?, &results())?;
    let figure: serde_json::Value = serde_json::from_str(&view.figure.to_plotly_json()).unwrap();
    assert_eq!([0, 1].map(|dot| figure["data"][0]["marker"]["size"][dot].as_f64()), [Some(10.0), Some(24.0)]);
    Ok(())
}
