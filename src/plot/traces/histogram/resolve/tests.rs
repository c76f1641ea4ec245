use serde_json::{Value, json};

use super::*;
use crate::locale::format::date;
use crate::testing;

/// Each bin's middle and height, trace by trace.
fn bins(traces: &[Value], layout: Value) -> Vec<Vec<(f64, f64)>> {
    let mut data = traces.to_vec();
    data.iter_mut().for_each(|trace| trace["type"] = "histogram".into());
    let of_trace = |bars: &Bars| bars.series.bars.iter().map(|bar| (bar.position, bar.size)).collect();
    testing::marks(json!({ "data": data, "layout": layout })).iter().map(of_trace).collect()
}

fn heights(trace: Value) -> Vec<f64> {
    bins(&[trace], json!({}))[0].iter().map(|(_, height)| *height).collect()
}

// The automatic bins are those of plotly.js 3.7.
#[test]
fn whole_numbers_lie_clear_of_the_edges() {
    let found = bins(&[json!({ "x": [1, 2, 2, 3, 3, 3, 4, 4, 9] })], json!({}));
    assert_eq!(found, [[(0.5, 1.0), (2.5, 5.0), (4.5, 2.0), (6.5, 0.0), (8.5, 1.0)]]);
}

#[test]
fn a_sample_on_an_edge_belongs_to_the_bin_above() {
    let found = bins(&[json!({ "x": [0, 0.5, 1, 1.5, 2, 2, 2.5, 3], "nbinsx": 4 })], json!({}));
    assert_eq!(found, [[(0.5, 2.0), (1.5, 2.0), (2.5, 3.0), (3.5, 1.0)]]);
}

#[test]
fn bins_of_months_part_in_the_middle_of_a_month() {
    let days = ["2024-01-01", "2024-02-01", "2024-02-01", "2024-05-01", "2024-09-01"];
    let found = bins(&[json!({ "x": days, "xbins": { "size": "M3" } })], json!({}));
    let found: Vec<_> =
        found[0].iter().map(|(at, count)| (date::to_text(*at).unwrap()[..10].to_owned(), *count)).collect();
    assert_eq!(found, [("2024-01-31".into(), 3.0), ("2024-05-01".into(), 1.0), ("2024-08-01".into(), 1.0)]);
}

#[test]
fn functions_norms_and_running_totals() {
    let with = |key: &str, value: Value| {
        let mut trace = json!({ "x": [0, 1, 2, 5], "y": [2, 4, 9, 1], "xbins": { "start": 0, "size": 2 } });
        trace[key] = value;
        heights(trace)
    };
    assert_eq!(with("histfunc", "avg".into()), [3.0, 9.0, 1.0]);
    assert_eq!(with("histfunc", "max".into()), [4.0, 9.0, 1.0]);
    assert_eq!(with("histnorm", "probability density".into()), [0.25, 0.125, 0.125]);
    assert_eq!(with("cumulative", json!({ "enabled": true, "direction": "decreasing" })), [4.0, 2.0, 1.0]);
    assert_eq!(with("cumulative", json!({ "enabled": true, "currentbin": "half" }))[..3], [1.0, 2.5, 3.5]);
}

#[test]
fn traces_share_bins_unless_they_overlay() {
    let traces = [json!({ "x": [0, 1, 2], "xbins": { "size": 10 } }), json!({ "x": [0, 1, 2], "nbinsx": 3 })];
    assert_eq!(bins(&traces, json!({ "barmode": "stack" }))[1].len(), 1);
    assert_eq!(bins(&traces, json!({ "barmode": "overlay" }))[1].len(), 3);
}

#[test]
fn too_many_bins_are_an_error() {
    let figure = json!({ "data": [{ "type": "histogram", "x": [0, 1e9], "xbins": { "size": 1e-3 } }] });
    let error = testing::renderer().draw(&testing::view(figure)).err().unwrap();
    assert!(error.to_string().contains("bins"), "{error}");
}

#[test]
fn samples_are_binned_once_in_a_render() {
    let calculations = crate::plot::calculations::Calculations::default();
    let heights = |samples: Value| {
        let view = testing::view(json!({ "data": [{ "type": "histogram", "x": samples, "xbins": { "size": 1 } }] }));
        let resolved = crate::plot::resolve::resolve_again(
            &view.figure,
            &view.locale,
            &Default::default(),
            Some(&calculations),
            false,
        );
        resolved.unwrap().1.cartesian.list::<Bars>()[0].marks.series.bars.iter().map(|bar| bar.size).collect::<Vec<_>>()
    };
    assert_eq!(heights(json!([1, 1, 2])), [2.0, 1.0]);
    // Fit never changes samples; that these make no difference shows that they are not read.
    assert_eq!(heights(json!([1, 2, 2, 2])), [2.0, 1.0]);
}
