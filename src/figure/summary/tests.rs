use serde_json::{Value, json};

use crate::locale::Locale;
use crate::testing::view;

fn alt(data: Value, layout: Value) -> String {
    view(json!({"data": data, "layout": layout})).alt_text()
}

fn csv(data: Value, layout: Value) -> String {
    view(json!({"data": data, "layout": layout})).to_csv()
}

fn axes(x: &str, y: &str) -> Value {
    json!({"xaxis": {"title": {"text": x}}, "yaxis": {"title": {"text": y}}})
}

#[test]
fn bars_tell_their_subject_and_extremes_whichever_way_they_lie() {
    let (months, highs) = (json!(["May", "August", "December"]), json!([19.26, 26.11, 8.19]));
    let expected = "Bar chart: High (°C) by Month. High (°C): lowest 8.19 (December), highest 26.1 (August).";
    assert_eq!(alt(json!([{"type": "bar", "x": months, "y": highs}]), axes("Month", "High (°C)")), expected);
    let horizontal = json!([{"type": "bar", "orientation": "h", "y": months, "x": highs}]);
    assert_eq!(alt(horizontal, axes("High (°C)", "Month")), expected);
}

#[test]
fn lines_tell_their_series_dates_and_trend() {
    let line = |name, y| json!({"name": name, "x": ["2024-01-01", "2024-02-01", "2024-03-01"], "y": y});
    let title = json!({"title": {"text": "<b>Price</b><br>R&amp;D?"}});
    assert_eq!(
        alt(json!([line("A", [1, 2, 4]), line("B", [5, 6, 1500])]), title),
        "Line chart: Price R&D? Series: A and B. The value ranges from 1 (A, Jan 2024) to 1,500 (B, Mar 2024). \
         From Jan 2024 to Mar 2024 the trend is upward."
    );
    let ends = |data, words| assert!(alt(data, json!({})).ends_with(words), "{words}");
    ends(json!([line("A", [3, 2, 1])]), "the trend is downward.");
    ends(json!([line("A", [1, 5, 1])]), "there is no clear trend.");
    ends(json!([line("A", [1, 2, 3]), line("B", [3, 2, 1])]), "the trend differs between the series.");
    ends(
        json!([{"x": ["2003-01-01", "2002-01-01", "2001-01-01"], "y": [1, 2, 3]}]),
        "2001 to 2003 the trend is downward.",
    );
}

#[test]
fn pies_and_sunbursts_tell_shares() {
    let pie = json!([{"type": "pie", "labels": ["a", "b", "a", "c"], "values": [1, 1, 2, -5]}]);
    assert_eq!(alt(pie.clone(), json!({})), "Pie chart. The largest share is 75% (a) and the smallest is 25% (b).");
    assert_eq!(csv(pie, json!({})), "label,value\na,3\nb,1\nc,\n");
    let tree = json!([{"type": "sunburst", "labels": ["A", "B", "a", "b"], "parents": ["", "", "A", "A"], "values": [0, 1, 1, 3]}]);
    assert_eq!(
        alt(tree.clone(), json!({})),
        "Sunburst chart. The largest share is 80% (A) and the smallest is 20% (B)."
    );
    assert_eq!(csv(tree, json!({})), "path,value\nA,4\nB,1\nA / a,1\nA / b,3\n");
    let cycle = json!([{"type": "sunburst", "labels": ["A", "B"], "parents": ["B", "A"]}]);
    assert_eq!(alt(cycle, json!({})), "Sunburst chart. No data.");
}

#[test]
fn boxes_tell_medians_from_samples_or_statistics() {
    let samples = json!([{"type": "box", "x": ["a", "a", "b", "b", "b"], "y": [1, 2, 9, 3, 4]}]);
    assert_eq!(alt(samples, json!({})), "Box plot. The median ranges from 1.5 (a) to 4 (b).");
    let given = json!([{"type": "box", "y": ["a"], "q1": [1], "median": [2], "q3": [4]}]);
    assert_eq!(alt(given.clone(), json!({})), "Box plot. The median is 2 (a).");
    assert_eq!(csv(given, json!({})), "y,q1,median,q3\na,1,2,4\n");
}

#[test]
fn cells_countries_and_samples_are_named() {
    let cells = json!([{"type": "heatmap", "x": ["a", "b"], "y": ["p", "q"], "z": [[1, 9], [null, 3]]}]);
    assert_eq!(alt(cells.clone(), json!({})), "Heat map. The value ranges from 1 (a, p) to 9 (b, p).");
    assert_eq!(csv(cells, json!({})), "x,y,z\na,p,1\nb,p,9\na,q,\nb,q,3\n");
    let map = json!([{"type": "choropleth", "locations": ["JPN", "SWZ"], "z": [82.6, 39.6], "colorbar": {"title": {"text": "Life"}}}]);
    assert_eq!(alt(map, json!({})), "Map. Life: lowest 39.6 (Eswatini), highest 82.6 (Japan).");
    assert_eq!(
        alt(json!([{"type": "histogram", "x": [3, 1.5, 8]}]), json!({})),
        "Histogram. The value ranges from 1.5 to 8."
    );
}

#[test]
fn a_scaled_stack_gives_the_shares_that_are_drawn() {
    let areas = json!([
        {"name": "A", "x": [1, 2], "y": [1, 30], "stackgroup": "s", "groupnorm": "percent"},
        {"name": "B", "x": [1, 2], "y": [4, 10], "stackgroup": "s"},
    ]);
    assert!(alt(areas.clone(), json!({"yaxis": {"ticksuffix": "%"}})).contains("from 20% (A, 1) to 80% (B, 1)"));
    assert_eq!(csv(areas, json!({})), "series,x,y\nA,1,20\nA,2,75\nB,1,80\nB,2,25\n");
}

#[test]
fn panels_share_a_measure_and_are_told_apart() {
    let data =
        json!([{"type": "bar", "x": [1], "y": [5]}, {"type": "bar", "x": [1], "y": [7], "xaxis": "x2", "yaxis": "y2"}]);
    let heading = |text, x| json!({"text": text, "x": x, "y": 1, "xref": "paper", "yref": "paper"});
    let layout = json!({
        "xaxis": {"domain": [0, 0.4], "title": {"text": "Quarter"}}, "xaxis2": {"domain": [0.6, 1]},
        "yaxis": {"title": {"text": "Days"}}, "yaxis2": {"matches": "y"},
        "annotations": [heading("North", 0.2), heading("South", 0.6)],
    });
    assert!(
        alt(data.clone(), layout.clone()).ends_with("Days: lowest 5 (North, Quarter 1), highest 7 (South, Quarter 1).")
    );
    assert_eq!(csv(data, layout), "panel,Quarter,Days\nNorth,1,5\nSouth,1,7\n");
    assert_eq!(csv(json!([{"y": [1]}, {"y": [2]}]), json!({})), "series,x,y\ntrace 0,0,1\ntrace 1,0,2\n");
}

#[test]
fn odd_data_is_told_truly() {
    let bars = |y: Value| alt(json!([{"type": "bar", "x": ["a", "b"], "y": y}]), json!({}));
    assert_eq!(bars(json!([0, 0])), "Bar chart. The value is 0.");
    assert_eq!(bars(json!([null, null])), "Bar chart. No data.");
    assert_eq!(bars(json!([99.91, 99.94])), "Bar chart. The value ranges from 99.91 (a) to 99.94 (b).");
    assert_eq!(bars(json!([-2.5e-9, 3e20])), "Bar chart. The value ranges from -2.5e-9 (a) to 3e+20 (b).");
    assert_eq!(alt(json!([{"y": [1, 2], "visible": false}]), json!({})), "Chart. No data.");
    let many: Vec<_> = (0..9).map(|n| json!({"type": "bar", "name": format!("s{n}"), "y": [1, 2]})).collect();
    assert!(
        alt(many.into(), json!({"barmode": "stack"}))
            .starts_with("Stacked bar chart. Series: s0, s1, s2, s3, s4 and 4 more.")
    );
}

#[test]
fn it_is_in_the_locale_unless_it_is_given() {
    let mut view = view(json!({"data": [{"x": ["2024-02-01", "2024-08-01"], "y": [1.5, 2000]}]}));
    view.locale = Locale::new("de").unwrap();
    assert_eq!(
        view.alt_text(),
        "Liniendiagramm. Der Wert reicht von 1,5 (Feb 2024) bis 2.000 (Aug 2024). \
         Von Feb 2024 bis Aug 2024 ist der Trend steigend."
    );
    view.locale = Locale::new("ja").unwrap();
    assert!(view.alt_text().starts_with("折れ線グラフ。値は1.5（2024年2月）から"), "{}", view.alt_text());
    view.alt = Some("Mine".to_owned());
    assert_eq!(view.alt_text(), "Mine");
}

#[test]
fn no_label_becomes_a_formula() {
    let labels = ["=1+1", " @SUM(A1)", "-5", "-x", "a;+b", "say \"a,b\"", "two<br>=lines"];
    assert_eq!(
        csv(json!([{"type": "bar", "x": labels, "y": [-1, 2, 3, 4, 5, 6, 0.1]}]), axes("=A", "=A")),
        "'=A,'=A (2)\n'=1+1,-1\n'@SUM(A1),2\n-5,3\n'-x,4\n\"a;'+b\",5\n\"say \"\"a,b\"\"\",6\ntwo =lines,0.1\n"
    );
}

#[test]
fn points_on_a_map_keep_their_names_and_sizes() {
    for kind in ["scattermap", "scattergeo"] {
        let data = json!([{"type": kind, "lon": [2, 13], "lat": [49, 52], "text": ["Paris", "Berlin"], "marker": {"size": [5, 9]}}]);
        assert_eq!(csv(data.clone(), json!({})), "lon,lat,label,size\n2,49,Paris,5\n13,52,Berlin,9\n");
        assert_eq!(alt(data, json!({})), "Map. lon: lowest 2, highest 13. lat: lowest 49, highest 52.");
    }
}

#[test]
fn coordinates_are_all_told_and_degrees_are_named() {
    let density = json!([{"type": "densitymap", "lon": [5, 13], "lat": [5, 52], "z": [1, 2]}]);
    assert_eq!(alt(density, json!({})), "Map. The value ranges from 1 (lon 5, lat 5) to 2 (lon 13, lat 52).");
    let contour = json!([{"type": "contour", "x": [3, 4], "y": [3, 4], "z": [[1, 2], [2, 9]]}]);
    assert_eq!(alt(contour, json!({})), "Contour plot. The value ranges from 1 (3, 3) to 9 (4, 4).");
}

#[test]
fn regions_coloured_by_category_have_no_value() {
    let group = |name, locations| json!({"type": "choropleth", "name": name, "locations": locations, "z": [1, 1]});
    let data = json!([group("Euro", ["FRA", "DEU"]), group("Krone", ["DNK", "NOR"])]);
    assert_eq!(alt(data, json!({})), "Map. Series: Euro and Krone.");
}
