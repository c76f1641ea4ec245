//! What a built-in strategy can do, one outside the crate can.

use serde_json::{Value, json};
use stillplot::figure::{Bar, BarMode, Data, DataSummary, Dimension, Orientation, Scatter, Shade, TraceRole};
use stillplot::locale::Locale;
use stillplot::query::{Field, FieldType, Fields, Query, QueryPlan, Results, Role, Rows};
use stillplot::strategy::{
    Arguments, AssignerKind, Builder, Channel, ColorRule, Declared, Measure, Numbers, Parameter, ParameterKind, Plot,
    SelectorKind, Strategy, Target, Targets,
};
use stillplot::theme::Theme;
use stillplot::{Figure, FigureView, Fonts, Renderer, Result};

/// A bar for each category, whose `uses` name the hooks that it calls.
struct Probe {
    category: Field,
    value: Measure,
    uses: Vec<String>,
}

impl Declared for Probe {
    const SUMMARY: &str = "Bars.";

    fn parameters() -> Vec<Parameter> {
        vec![
            Parameter::new("category", ParameterKind::Field(Role::Categorical), "The categories.").required(),
            Parameter::new("value", ParameterKind::Channel, "The value.").required(),
            Parameter::new("uses", ParameterKind::Texts, "The hooks."),
        ]
    }

    fn read(arguments: &Arguments<'_>) -> Result<Self> {
        let Channel::Measure(value) = arguments.get("value")? else { panic!("the tests give an aggregation") };
        Ok(Self { category: arguments.get("category")?, value, uses: arguments.get("uses")? })
    }
}

impl Probe {
    fn uses(&self, hook: &str) -> bool {
        self.uses.iter().any(|used| used == hook)
    }
}

impl Strategy for Probe {
    const NAME: &str = "probe";
    const TITLE: &str = "Probe";
    const SELECTORS: &[SelectorKind] = SelectorKind::ALL;
    const ASSIGNERS: &[AssignerKind] = AssignerKind::FOR_VALUES;

    fn query_plan(&self, fields: &Fields, _: &[ColorRule]) -> Result<QueryPlan> {
        Query::new(fields, [self.category.name()], [self.value.aggregation()]).map(QueryPlan::new)
    }

    fn default_title(&self, _: &Locale) -> String {
        "Sales".to_owned()
    }

    fn draw(&self, plot: &Plot<'_>) -> Result<Figure> {
        let categories = plot.categories(std::slice::from_ref(&self.category))?;
        let entries = categories.with_values(&self.value.values(plot.rows()?)?);
        let values: Vec<f64> = entries.iter().map(|entry| entry.value().unwrap()).collect();
        let numbers = Numbers::of_measure(&self.value, plot);
        let (mut figure, mut bars) = (plot.figure(), Bar::default());
        bars.at.x = Some(entries.iter().map(|entry| entry.label()).collect());
        bars.at.y = Some(Data::from(values.clone()));
        let (across, mut up) = (plot.category_axis(&entries, ""), plot.value_axis(&self.value, &entries));
        up.range = Some([0.0.into(), plot.shared_range("bars", values.iter().copied())[1].into()]);
        plot.set_axes(&mut figure, Orientation::Vertical, across, up);

        if self.uses("scale") {
            let (map, range) = plot.color_scale(&values, &numbers, "Sales")?;
            let marker = &mut bars.style.marker;
            marker.color = Some(values.iter().map(|value| Shade::Value(*value)).collect());
            (marker.map, marker.range.cmin, marker.range.cmax) = (map, range.zmin, range.zmax);
        }
        if self.uses("decoration") {
            let mut shadow = Scatter::default();
            (shadow.at.x, shadow.at.y) = (bars.at.x.clone(), Some(vec![777.0; values.len()].into()));
            shadow.common.role = Some(TraceRole::Decoration);
            figure.data.push(shadow.into());
        }
        if self.uses("stack") {
            figure.data.push(bars.clone().into());
            figure.layout.barmode = Some(BarMode::Stack);
            figure.layout.yaxis.entry(1).range = None;
        }
        figure.data.push(bars.into());
        if self.uses("pin") {
            plot.pin(Dimension::Y, [false, true]);
        }
        if self.uses("direction") {
            plot.set_value_direction(Dimension::X);
        }
        if self.uses("dozens") {
            plot.read_places(Dimension::Y, |dozens| Some((12.0 * dozens.as_number()?, dozens.as_number()?)));
        }
        if self.uses("targets") {
            let middle = |(index, value): (usize, &f64)| {
                let mut target = Target::default();
                (target.at, target.value) = ((index as f64, value / 2.0), *value);
                target
            };
            let all = values.iter().enumerate().map(middle).collect();
            plot.point_at(&figure, || Targets::new(Dimension::Y, numbers, &[], all));
        }
        Ok(figure)
    }

    fn finish(&self, _: &mut Figure, plot: &Plot<'_>) -> Result<()> {
        if !self.uses("summary") {
            return Ok(());
        }
        let panels = plot.series(plot.facet())?;
        let values = self.value.values(plot.rows()?)?;
        let mut data_summary = DataSummary::default();
        data_summary.kind = "Probe".to_owned();
        data_summary.findings =
            vec![format!("It starts at {}", Numbers::of_measure(&self.value, plot).write(10.0, plot))];
        data_summary.columns = vec!["Panel".to_owned(), "Sales".to_owned()];
        for (panel, value) in panels.of_rows().iter().zip(values) {
            data_summary.rows.push(vec![panels.entries()[*panel].label().into(), value.unwrap().into()]);
        }
        plot.set_data_summary(data_summary);
        plot.warn_at("uses", "the summary leaves the shops out");
        Ok(())
    }
}

/// Shop `a` sells 10 and `b` 30. With panels, that is in the north, and they sell 50 and 20 in the south.
fn view(keys: Value) -> FigureView {
    let text = |name| Field::new(name, FieldType::Text);
    let fields = Fields::new([text("shop"), text("region"), Field::new("sales", FieldType::Float)]);
    let mut builder = Builder::<Probe>::new().set("category", "shop").set("value", "sum:sales");
    for (key, value) in keys.as_object().unwrap() {
        builder = builder.set(key, value);
    }
    let rows = match keys.get("facet_variable") {
        None => Rows::new().with("shop", ["a", "b"]).with("sum_sales", [10.0, 30.0]),
        Some(_) => Rows::new()
            .with("region", ["North", "North", "South", "South"])
            .with("shop", ["a", "b", "a", "b"])
            .with("sum_sales", [10.0, 30.0, 50.0, 20.0]),
    };
    builder.validate(&fields).unwrap().build(&Results::new(rows), &Locale::default(), &Theme::light()).unwrap()
}

fn exported(keys: Value) -> Value {
    serde_json::from_str(&view(keys).figure.to_plotly_json()).unwrap()
}

/// The place and the text of the note at the largest value.
fn peak(hook: &str) -> Value {
    let figure =
        exported(json!({"uses": hook, "value_format": "$.1f", "notes": [{"text": "{value}", "point": "max"}]}));
    let note = &figure["layout"]["annotations"][0];
    json!([note["x"].as_f64(), note["y"].as_f64(), note["text"]])
}

#[test]
fn it_gives_its_own_alt_text_and_csv() {
    let view = view(json!({"uses": "summary", "facet_variable": "region", "value_format": "€.2f"}));
    assert!(view.alt_text().starts_with("Probe") && view.alt_text().ends_with("It starts at €10.00."));
    assert_eq!(view.to_csv(), "Panel,Sales\nNorth,10\nSouth,50\nNorth,30\nSouth,20\n");
    assert_eq!(view.warnings[0].key(), Some("uses"));
}

#[test]
fn its_decorations_are_no_data() {
    let view = view(json!({"uses": "decoration"}));
    assert!(view.to_csv().contains("30") && !(view.to_csv() + &view.alt_text()).contains("777"));
    assert_eq!(peak("decoration"), json!([1.0, 30.0, "$30.0"]));
}

#[test]
fn notes_find_the_top_of_its_stacks_or_its_own_targets() {
    assert_eq!(peak("stack"), json!([1.0, 60.0, "$30.0"]));
    assert_eq!(peak("targets"), json!([1.0, 15.0, "$30.0"]));
}

#[test]
fn guides_go_by_its_hints() {
    let line = |hook: &str, y: f64| json!({"uses": hook, "reference_lines": [{"y": y, "label": "{value} dozen"}]});
    assert_eq!(view(line("nothing", 99.0)).warnings, []);
    assert_eq!(view(line("pin", 99.0)).warnings[0].key(), Some("reference_lines[0]"));
    let layout = &exported(line("dozens", 2.0))["layout"];
    assert_eq!(
        (layout["shapes"][0]["y0"].as_f64(), &layout["annotations"][0]["text"]),
        (Some(24.0), &json!("2 dozen"))
    );
    assert_eq!(
        exported(json!({"uses": "direction", "reverse_values": true}))["layout"]["xaxis"]["autorange"],
        "reversed"
    );
}

#[test]
fn its_panels_share_a_range_and_a_colour_scale() {
    let rules = json!([{"assigner": {"type": "by_value", "anchor_colors": ["white", "red"]}}]);
    let keys = json!({"uses": "scale", "facet_variable": "region", "color_rules": rules});
    let figure = exported(keys.clone());
    let marker = &figure["data"][0]["marker"];
    assert_eq!([&figure["layout"]["yaxis"]["range"][1], &marker["cmax"]].map(Value::as_f64), [Some(50.0); 2]);
    assert_eq!(marker["colorscale"][1][1], "#ff0000");
    assert_eq!(Renderer::with_fonts(Fonts::bundled()).draw(&view(keys)).unwrap().warnings(), []);
}
