//! Charts of 700 x 500 to PNG, warm, each iteration a different one: `cargo bench --bench charts`.
//!
//! Results are handed in, so it needs no polars, and also runs with `--no-default-features`.

use std::cell::Cell;
use std::sync::LazyLock;

use divan::Bencher;
use serde_json::{Value as Json, json};
use stillplot::query::{Field, FieldType, Fields, Function, Query, Results, Rows, Value};
use stillplot::spec::Spec;
use stillplot::{FigureView, Fonts, Format, Input, Overrides, PngCompression, Renderer};

const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const REGIONS: [&str; 6] = ["North", "South", "East", "West", "Central", "Islands"];
const PRODUCTS: [&str; 3] = ["Basic", "Plus", "Premium"];
const COUNTRIES: &str = "AR AU BR CA CD CN DE DZ EG ES FR GB ID IN IR IT JP KZ MX NG NO PE PL RU SA SE TR US VN ZA";

static RENDERER: LazyLock<Renderer> = LazyLock::new(|| Renderer::with_fonts(Fonts::bundled()));

fn main() {
    divan::main();
}

/// The next number from 0 to 1 of a fixed sequence.
fn random() -> f64 {
    thread_local!(static STATE: Cell<u64> = const { Cell::new(1) });
    STATE.set(STATE.get().wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    (STATE.get() >> 11) as f64 / (1u64 << 53) as f64
}

fn title() -> String {
    format!("Revenue of customer {:.0}", random() * 1e6)
}

fn png(view: &FigureView) -> Vec<u8> {
    RENDERER.render(view, Format::Png).unwrap().bytes
}

/// A Plotly figure of twelve bars, with the whole template that plotly.py writes into it.
#[divan::bench_group(sample_count = 1000, sample_size = 1)]
mod twelve_bars {
    use super::*;

    fn text() -> String {
        let size = 100.0 + random() * 9000.0;
        let bars = json!({"type": "bar", "x": MONTHS, "y": MONTHS.map(|_| (random() * size).round())});
        let (template, title) = (include_str!("../assets/templates/plotly.json"), title());
        format!(r#"{{"data": [{bars}], "layout": {{"title": {{"text": "{title}"}}, "template": {template}}}}}"#)
    }

    fn read(text: &str) -> FigureView {
        Input::from_bytes(text.as_bytes()).unwrap().build(&Overrides::default()).unwrap()
    }

    fn encode(bencher: Bencher, renderer: &Renderer, format: Format) {
        let views: Vec<FigureView> = (0..1000).map(|_| read(&text())).collect();
        let mut views = views.iter().cycle();
        let drawing = std::cell::RefCell::new(|| renderer.draw(views.next().unwrap()).unwrap());
        bencher.with_inputs(|| drawing.borrow_mut()()).bench_local_refs(|drawing| drawing.encode(format).unwrap());
    }

    #[divan::bench(name = "1 read JSON")]
    fn read_json(bencher: Bencher) {
        bencher.with_inputs(text).bench_local_refs(|text| read(text));
    }

    #[divan::bench(name = "2 resolve and lay out")]
    fn lay_out(bencher: Bencher) {
        bencher.with_inputs(|| read(&text())).bench_local_refs(|view| RENDERER.draw(view).unwrap().size());
    }

    #[divan::bench(name = "3 paint and compress")]
    fn paint(bencher: Bencher) {
        encode(bencher, &RENDERER, Format::Png);
    }

    #[divan::bench(name = "all: JSON to PNG")]
    fn all(bencher: Bencher) {
        bencher.with_inputs(text).bench_local_refs(|text| png(&read(text)));
    }

    #[divan::bench(name = "in place of 3: smallest PNG", sample_count = 50)]
    fn smallest(bencher: Bencher) {
        encode(bencher, &RENDERER.clone().png_compression(PngCompression::Smallest), Format::Png);
    }

    /// Our own rasteriser and deflate are kept only while they are ahead of these crates.
    #[divan::bench(name = "for part of 3: resvg paints", sample_count = 100)]
    fn resvg_paints(bencher: Bencher) {
        let tree = || {
            let svg = RENDERER.render(&read(&text()), Format::Svg).unwrap().bytes;
            resvg::usvg::Tree::from_data(&svg, &resvg::usvg::Options::default()).unwrap()
        };
        let mut pixmap = tiny_skia::Pixmap::new(700, 500).unwrap();
        let paint = |tree: &mut _| resvg::render(tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
        bencher.with_inputs(tree).bench_local_refs(paint);
    }

    #[divan::bench(name = "for part of 3: the png crate compresses", sample_count = 100, args = [
        png::Compression::Fastest, png::Compression::Fast, png::Compression::Balanced,
    ])]
    fn png_compresses(bencher: Bencher, compression: png::Compression) {
        let pixels = || {
            let mut reader = png::Decoder::new(std::io::Cursor::new(png(&read(&text())))).read_info().unwrap();
            let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
            reader.next_frame(&mut rgb).unwrap();
            rgb
        };
        bencher.with_inputs(pixels).bench_local_refs(|rgb| {
            let mut file = Vec::new();
            let mut encoder = png::Encoder::new(&mut file, 700, 500);
            encoder.set_color(png::ColorType::Rgb);
            encoder.set_compression(compression);
            encoder.write_header().unwrap().write_image_data(rgb).unwrap();
            file
        });
    }

    #[divan::bench(name = "in place of 3: SVG")]
    fn svg(bencher: Bencher) {
        encode(bencher, &RENDERER, Format::Svg);
    }
}

/// From a spec and its results: validation, the figure, fit, layout, painting and PNG.
#[divan::bench(sample_count = 200, sample_size = 1, args = [
    "bar", "grouped_bar", "line", "categorical_line", "pie", "sunburst", "heatmap", "boxplot", "grouped_boxplot",
    "choropleth_map",
])]
fn strategy(bencher: Bencher, name: &str) {
    let texts = ["month", "region", "product", "iso_a2"].map(|name| Field::new(name, FieldType::Text));
    let others = [Field::new("day", FieldType::Date), Field::new("revenue", FieldType::Float)];
    let fields = Fields::new(texts.into_iter().chain(others));
    let input = || {
        let mut spec = Spec::from_value(keys(name)).unwrap();
        spec.set("title", title());
        let chart = spec.chart(&fields).unwrap();
        let queries = chart.query_plan().iter();
        (spec, queries.fold(Results::default(), |results, (name, query)| results.with(name, rows(query))))
    };
    let draw = |(spec, results): &mut (Spec, Results)| {
        png(&spec.build_from_results(&spec.chart(&fields).unwrap(), results).unwrap())
    };
    draw(&mut input());
    bencher.with_inputs(input).bench_local_refs(draw);
}

fn keys(strategy: &str) -> Json {
    let mut keys = match strategy {
        "bar" => json!({"category_variables": ["month"]}),
        "grouped_bar" => json!({"category_variables": ["month"], "group_variable": "product"}),
        "line" => json!({"date_variable": "day", "category_variable": "product"}),
        "categorical_line" => json!({"x_variables": ["month"], "series_variable": "product"}),
        "pie" | "boxplot" => json!({"category_variables": ["region"]}),
        "sunburst" => json!({"path_variables": ["region", "product"]}),
        "heatmap" => json!({"x_category_variables": ["month"], "y_category_variables": ["region"]}),
        "grouped_boxplot" => json!({"category_variables": ["region"], "group_variable": "product"}),
        "choropleth_map" => json!({"country_variable": "iso_a2"}),
        _ => panic!("{strategy} has no spec here"),
    };
    (keys["strategy"], keys["width"], keys["height"]) = (json!(strategy), json!(700), json!(500));
    if strategy.ends_with("boxplot") {
        keys["value_variable"] = json!("revenue");
    } else {
        keys["aggregation"] = json!({"function": "sum", "field": "revenue"});
    }
    keys
}

/// A row for every combination of the query's groups.
fn rows(query: &Query) -> Rows {
    let values = |field: &Field| -> Vec<Value> {
        match field.name() {
            "month" => MONTHS.map(Value::from).into(),
            "region" => REGIONS.map(Value::from).into(),
            "product" => PRODUCTS.map(Value::from).into(),
            "iso_a2" => COUNTRIES.split(' ').map(Value::from).collect(),
            "day__year" => (2020..2025).map(Value::Integer).collect(),
            "day__month" => (1..=12).map(Value::Integer).collect(),
            "day__day" => vec![Value::Integer(1)],
            name => panic!("{name} has no values here"),
        }
    };
    let count: usize = query.group_fields().iter().map(|field| values(field).len()).product();
    let (mut rows, mut run) = (Rows::new(), 1);
    for field in query.group_fields() {
        let values = values(field);
        rows = rows.with(field.name(), (0..count).map(|row| values[row / run % values.len()].clone()));
        run *= values.len();
    }
    let size = 100.0 + random() * 9000.0;
    let middles: Vec<f64> = (0..count).map(|_| size * (0.5 + random())).collect();
    query.aggregations().iter().fold(rows, |rows, aggregation| {
        let factor = match aggregation.function() {
            Function::Min | Function::Stddev => 0.3,
            Function::Q1 => 0.7,
            Function::Q3 => 1.3,
            Function::Max => 1.8,
            _ => 1.0,
        };
        rows.with(aggregation.name(), middles.iter().map(|middle| (middle * factor).round()))
    })
}
