//! Expected values are what plotly.js 3.7 and 4.4 draw.

use serde_json::{Value, json};

use super::PlotlyVersion::{self, V3, V4};
use crate::base::color::Color;
use crate::figure::{FigureView, FitBounds, TickMode};
use crate::graphics::scene::Scene;
use crate::testing::{self, labels, renderer, view};
use crate::{Format, Input, Overrides};

fn scene(figure: &Value, version: PlotlyVersion) -> Scene {
    renderer().plotly(version).draw(&view(figure.clone())).unwrap().scene
}

fn texts(scene: &Scene) -> Vec<String> {
    labels(scene).iter().map(|label| label.runs().map(|(_, run)| run.text.to_string()).collect()).collect()
}

fn svg(view: &FigureView, version: Option<PlotlyVersion>) -> Vec<u8> {
    version.into_iter().fold(renderer(), crate::Renderer::plotly).render(view, Format::Svg).unwrap().bytes
}

fn overlaid(template: Value) -> Value {
    json!({
        "data": [{"y": [1, 3, 2]}, {"y": [17, 230, 90], "yaxis": "y2"}],
        "layout": {"yaxis2": {"overlaying": "y", "side": "right"}, "template": template},
    })
}

#[test]
fn overlaid_axes_share_ticks_from_version_4_on() {
    let has = |version, text: &str| texts(&scene(&overlaid(Value::Null), version)).iter().any(|it| it == text);
    assert_eq!([has(V4, "123.5"), has(V4, "150"), has(V3, "123.5"), has(V3, "150")], [true, false, false, true]);
}

#[test]
fn ink_on_a_fill_follows_the_version() {
    let on = |version: PlotlyVersion, grey| version.rules().contrast.ink_on(Color::rgb(grey, grey, grey));
    assert_eq!([on(V4, 144), on(V4, 146)], [Color::WHITE, Color::INK]);
    assert_eq!([on(V3, 127), on(V3, 128)], [Color::WHITE, Color::INK]);
}

#[test]
fn a_template_with_mapbox_means_version_3_unless_told_otherwise() {
    let old = view(overlaid(json!({"layout": {"mapbox": {"style": "light"}}})));
    assert_eq!(svg(&old, None), svg(&old, Some(V3)));
    assert_ne!(svg(&old, None), svg(&old, Some(V4)));
    assert_eq!(FigureView::from_plotly_json(&old.figure.to_plotly_json()).unwrap().figure.version, V3);
    let overrides = Overrides { theme: Some(crate::theme::Theme::dark()), ..Overrides::default() };
    assert_eq!(Input::Figure(Box::new(old)).build(&overrides).unwrap().figure.version, V3);
    assert_eq!(view(overlaid(json!({"data": {"scattermapbox": [{}]}}))).figure.version, V3);
    assert_eq!(view(overlaid(json!("plotly_dark"))).figure.version, V4);
}

#[test]
fn colours_are_read_as_the_version_that_draws_them_and_edits_stay() {
    let mut given = view(json!({"data": [{"type": "bar", "y": [1], "marker": {"color": "hsv(120,0.5,0.5)"}}]}));
    assert_eq!(given.warnings.len(), 1);
    for width in [None, Some(300.0)] {
        given.figure.layout.width = width;
        let old = given.in_version(Some(V3)).unwrap();
        assert_eq!((old.warnings.len(), old.figure.layout.width), (0, width));
        assert_eq!(old.figure.to_value()["data"][0]["marker"]["color"], "#408040");
    }
}

#[test]
fn a_map_fits_its_data_unless_it_is_given_a_view() {
    let picture = |geo: Value, version| {
        let places = json!({"type": "scattergeo", "lon": [0, 20, 30], "lat": [10, 50, 30]});
        svg(&view(json!({"data": [places], "layout": {"geo": geo}})), Some(version))
    };
    assert_eq!(picture(json!({}), V4), picture(json!({"fitbounds": "locations"}), V3));
    assert_eq!(picture(json!({}), V3), picture(json!({"fitbounds": false}), V4));
    assert_eq!(picture(json!({"center": {"lon": 9}}), V4), picture(json!({"center": {"lon": 9}}), V3));
}

#[test]
fn a_chart_states_what_versions_default_differently_and_ignores_the_option() {
    let mut chart = FigureView { is_chart: true, ..view(overlaid(Value::Null)) };
    chart.figure.layout.geo.entry(1);
    chart.figure.pin_defaults();
    assert_eq!(chart.figure.layout.yaxis.entry(2).marks.tickmode, Some(TickMode::Auto));
    assert_eq!(chart.figure.layout.geo.entry(1).fitbounds, Some(FitBounds::Off));
    assert_eq!(chart.in_version(Some(V3)).unwrap().figure.version, V4);
}

#[test]
fn titles_keep_their_spelling_of_plotly_2() {
    let old = view(json!({
        "data": [{"type": "pie", "values": [1], "title": "Share", "titleposition": "bottom left"}],
        "layout": {
            "title": "Sales", "titlefont": {"size": 30},
            "xaxis": {"title": {"text": "region", "font": {"size": 9}}, "titlefont": {"size": 20}},
        },
    }));
    let new = view(json!({
        "data": [{"type": "pie", "values": [1], "title": {"text": "Share", "position": "bottom left"}}],
        "layout": {
            "title": {"text": "Sales", "font": {"size": 30}},
            "xaxis": {"title": {"text": "region", "font": {"size": 9}}},
        },
    }));
    assert_eq!((old.figure, old.warnings), (new.figure, Vec::new()));
}

#[test]
fn the_locale_of_the_config_counts() {
    let figure =
        |config: Value| json!({"data": [{"x": ["2024-03-01", "2024-10-01"], "y": [0.5, 1.5]}], "config": config});
    let says = |config: Value, text: &str| texts(&testing::scene(figure(config))).iter().any(|it| it == text);
    assert!(says(json!({"locale": "de"}), "0,6"));
    let format = json!({"format": {"decimal": "·", "shortMonths": ["a", "b", "c"], "month": "%Y/%b", "date": "%x"}});
    let own = json!({"locale": "de-CH", "locales": {"de": format}});
    assert!(says(own.clone(), "0·6") && says(own, "2024/c"));
    assert!(testing::warnings(figure(json!({"locale": "no such"})))[0].starts_with("config.locale"));
}
