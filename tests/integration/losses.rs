//! Plotly figures that lose points, marks or text: each loss is warned of, and a clean figure is not.

use serde_json::{Value, json};
use stillplot::{FigureView, Fonts, Format, Renderer, SvgText};

/// The SVG with live text, and the warnings.
fn draw(figure: &Value, fit: bool) -> (String, Vec<String>) {
    let mut view = FigureView::from_plotly_json(&figure.to_string()).unwrap();
    view.fit = fit;
    let image = Renderer::with_fonts(Fonts::bundled()).svg_text(SvgText::Live).render(&view, Format::Svg).unwrap();
    (String::from_utf8(image.bytes).unwrap(), image.warnings.iter().map(ToString::to_string).collect())
}

fn figure(trace: Value, layout: Value) -> Value {
    json!({"data": [trace], "layout": layout})
}

#[track_caller]
fn assert_warns(figure: &Value, start: &str) {
    let warnings = draw(figure, false).1;
    assert!(matches!(&warnings[..], [only] if only.starts_with(start)), "{figure}: {warnings:?}");
}

#[track_caller]
fn assert_clean(figure: &Value, fit: bool) -> String {
    let (svg, warnings) = draw(figure, fit);
    assert_eq!(warnings, [""; 0], "{figure}");
    svg
}

#[test]
fn the_longer_of_unequal_arrays_is_named() {
    let (three, two) = (json!([1, 2, 3]), json!([1, 2]));
    for (trace, long) in [
        (json!({"type": "bar", "x": three, "y": two}), "x"),
        (json!({"type": "scatter", "x": three, "y": two}), "x"),
        (json!({"type": "histogram", "x": three, "y": two, "histfunc": "sum"}), "x"),
        (json!({"type": "box", "x": two, "y": three}), "y"),
        (json!({"type": "box", "q1": two, "median": three, "q3": three}), "q3"),
        (json!({"type": "violin", "x": two, "y": three}), "y"),
        (json!({"type": "heatmap", "x": two, "y": two, "z": three}), "z"),
        (json!({"type": "heatmap", "x": ["a", "b", "c"], "z": [two]}), "x"),
        (json!({"type": "barpolar", "r": three, "theta": two}), "r"),
        (json!({"type": "pie", "labels": three, "values": two}), "labels"),
        (json!({"type": "sunburst", "labels": three, "parents": ["", 1]}), "labels"),
        (json!({"type": "choropleth", "locations": ["USA", "BRA"], "z": three}), "z"),
        (json!({"type": "scattergeo", "lon": three, "lat": two}), "lon"),
    ] {
        assert_warns(&figure(trace, json!({})), &format!("data[0].{long}: `{long}` has 3 values"));
    }
    assert_warns(&figure(json!({"y": three, "marker": {"size": two}}), json!({})), "data[0].marker.size: it has 2");
    assert_warns(&figure(json!({"y": three, "error_y": {"array": two}}), json!({})), "data[0].error_y.array: it has 2");
}

/// A trace of each kind that has `values` for its numbers, with the name of their attribute.
fn with_numbers(values: &Value) -> Vec<(Value, &'static str)> {
    let names = json!(["USA", "BRA", "CHN", "IND"]);
    vec![
        (json!({"type": "bar", "y": values}), "y"),
        (json!({"type": "scatter", "y": values}), "y"),
        (json!({"type": "scatter", "y": values, "stackgroup": "a"}), "y"),
        (json!({"type": "histogram", "x": values}), "x"),
        (json!({"type": "histogram", "x": names, "y": values, "histfunc": "sum"}), "y"),
        (json!({"type": "box", "y": values}), "y"),
        (json!({"type": "violin", "y": values}), "y"),
        (json!({"type": "heatmap", "z": [values]}), "z"),
        (json!({"type": "barpolar", "r": values}), "r"),
        (json!({"type": "pie", "values": values}), "values"),
        (json!({"type": "choropleth", "locations": names, "z": values}), "z"),
        (json!({"type": "scattergeo", "lon": [1, 2, 3, 4], "lat": values}), "lat"),
    ]
}

#[test]
fn text_among_numbers_is_quoted_and_a_null_is_a_gap() {
    for (trace, name) in with_numbers(&json!([10, 20, "12 €", 30])) {
        let expected = format!("data[0].{name}: `12 €` is not a number; such values are left out (1 of 4)");
        assert_warns(&figure(trace, json!({})), &expected);
    }
    for (trace, _) in with_numbers(&json!([10, "20", null, 30])) {
        assert_clean(&figure(trace, json!({})), false);
    }
    let dates = json!({"x": ["2024-01-01", "2024-01-02", "2024-01-03", "31/01/2024"], "y": [1, 2, 3, 4]});
    assert_warns(&figure(dates, json!({})), "data[0].x: `31/01/2024` is not a date");
}

#[test]
fn a_log_axis_warns_of_what_it_cannot_show() {
    let log = json!({"yaxis": {"type": "log"}, "polar": {"radialaxis": {"type": "log"}}, "barmode": "stack"});
    for (kind, name) in [("bar", "y"), ("scatter", "y"), ("box", "y"), ("violin", "y"), ("barpolar", "r")] {
        assert_warns(&figure(json!({"type": kind, name: [5, -1, 20]}), log.clone()), &format!("data[0].{name}: a log"));
    }
    assert_clean(&json!({"data": [{"type": "bar", "y": [5, 9]}, {"type": "bar", "y": [0, 2]}], "layout": log}), false);
    assert_clean(&figure(json!({"type": "histogram", "x": [1, 1, 9], "nbinsx": 9}), log), false);
}

#[test]
fn a_picture_with_nothing_in_it_says_so() {
    for kind in ["bar", "histogram", "box", "violin", "barpolar"] {
        assert_warns(&figure(json!({"type": kind}), json!({})), "data[0]: the trace has no points");
    }
    assert_warns(&figure(json!({"type": "bar", "y": [null, null]}), json!({})), "data: no trace has a point");
    assert_warns(&figure(json!({"y": [1, null, 2], "mode": "lines"}), json!({})), "data[0].mode: no point");
    assert_clean(&json!({"data": [{"y": [1, 2]}, {"x": [null], "y": [null], "name": "key"}]}), false);
}

#[test]
fn a_label_that_the_plot_cuts_is_warned_of_or_fitted() {
    let text = ["12,000 orders", "80,000 orders"];
    let bars = json!({"type": "bar", "orientation": "h", "x": [12, 80], "text": text, "textposition": "outside"});
    let points = json!({"x": [12, 80], "y": [1, 2], "text": text, "mode": "markers+text", "textposition": "right"});
    for trace in [bars, points] {
        let whole = figure(trace.clone(), json!({}));
        assert_warns(&whole, "data[0]: the text `80,000 orders` is cut off at the edge of the plot");
        assert!(assert_clean(&whole, true).contains("80,000 orders"));
        assert_clean(&figure(trace, json!({"xaxis": {"range": [0, 50]}})), false);
    }
}

#[test]
fn text_that_the_canvas_cuts_is_warned_of() {
    let long = "A name that is much too long for its place";
    let note = json!({"text": "Source", "xref": "paper", "yref": "paper", "y": -0.5, "showarrow": false});
    for (trace, layout, key) in [
        (json!({"type": "bar", "orientation": "h", "x": [1], "y": [long]}), json!({}), "layout.yaxis: "),
        (json!({"y": [1]}), json!({"title": {"text": long}, "width": 250}), "layout.title: "),
        (json!({"y": [1]}), json!({"annotations": [note]}), "layout.annotations[0]: "),
    ] {
        assert_warns(&figure(trace, layout), &format!("{key}the text"));
    }
}

#[test]
fn fit_draws_a_sunburst_whose_totals_are_off_by_rounding() {
    let sunburst = |values: Value| {
        let (labels, parents) = (["All", "a", "b", "c"], ["", "All", "All", "All"]);
        json!({"data": [{"type": "sunburst", "branchvalues": "total", "labels": labels, "parents": parents, "values": values}]})
    };
    let rounded = sunburst(json!([100, 33.34, 33.34, 33.33]));
    assert_warns(
        &rounded,
        "data[0].parents: the sunburst is left out: the total of `All` is 100, but its children add up to 100.01;",
    );
    assert!(assert_clean(&rounded, true).contains(">All<"));
    assert!(draw(&sunburst(json!([100, 50, 40, 30])), true).1[0].contains("left out"));
}

#[test]
fn a_bad_attribute_loses_only_itself() {
    let bars = |marker: Value, layout: Value| {
        figure(json!({"type": "bar", "x": ["a", "b"], "y": [20, 30], "marker": marker}), layout)
    };
    let plain = |layout: Value| bars(json!({}), layout);
    let colored = |colorbar: Value| bars(json!({"color": [2, 3], "colorbar": colorbar}), json!({}));
    let heat = |scale: Value| figure(json!({"type": "heatmap", "z": [[1, 2]], "colorscale": scale}), json!({}));
    for (bad, good) in [
        (colored(json!({"title": {"side": "below"}})), colored(json!({"thickness": 30}))),
        (colored(json!({"thickness": -1})), colored(json!({}))),
        (plain(json!({"xaxis": {"domain": [0.3, "x"]}})), plain(json!({"xaxis": {"domain": [0.3, 1]}}))),
        (
            plain(json!({"xaxis": {"labelalias": {"a": "A", "b": []}}})),
            plain(json!({"xaxis": {"labelalias": {"a": "A"}}})),
        ),
        (plain(json!({"annotations": ["note"]})), plain(json!({}))),
        (bars(json!({"color": ["red", "nope"]}), json!({})), bars(json!({"color": ["red", null]}), json!({}))),
        (figure(json!({"y": [1, [2], 3]}), json!({})), figure(json!({"y": [1, null, 3]}), json!({}))),
        (heat(json!("viridis")), heat(json!("Reds"))),
        (heat(json!(["red", "blue"])), heat(json!("Reds"))),
    ] {
        let (svg, warnings) = draw(&bad, false);
        assert!(warnings.len() == 1 && svg == assert_clean(&good, false), "{bad}: {warnings:?}");
    }
}

#[test]
fn a_packed_array_may_have_three_dimensions() {
    let customdata = json!({"dtype": "i1", "bdata": "AQIDBA==", "shape": "1, 2, 2"});
    let trace =
        json!({"type": "heatmap", "z": [[1, 2]], "customdata": customdata, "texttemplate": "#%{customdata[1]}"});
    let svg = assert_clean(&figure(trace, json!({})), false);
    assert!(svg.contains(">#2<") && svg.contains(">#4<"));
}

#[cfg(feature = "pdf")]
#[test]
fn many_bubbles_need_no_object_each_in_a_pdf() {
    let values: Vec<u32> = (0..2000).map(|index| index * 37 % 101).collect();
    let bubbles = figure(json!({"y": values, "mode": "markers", "marker": {"size": values, "sizeref": 5}}), json!({}));
    let view = FigureView::from_plotly_json(&bubbles.to_string()).unwrap();
    let pdf = Renderer::with_fonts(Fonts::bundled()).render(&view, Format::Pdf).unwrap().bytes;
    assert!(pdf.windows(6).filter(|word| word == b"endobj").count() < 100 && pdf.len() < 200_000);
}
