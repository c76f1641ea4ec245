use serde_json::{Value, json};

use crate::plot::traces::bar::resolve::Bars;
use crate::plot::traces::heatmap::resolve::Heatmap;
use crate::{Format, testing};

/// Four samples in two columns and two rows, with `more` attributes.
fn cells(more: Value) -> Vec<f64> {
    let mut trace = json!({
        "type": "histogram2d", "x": [0.5, 1.5, 1.5, 0.5], "y": [1, 1, 1, 3], "z": [2, 4, 8, 16],
        "xbins": { "start": 0, "end": 2, "size": 1 }, "ybins": { "start": 0, "end": 4, "size": 2 },
    });
    trace.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    testing::marks::<Heatmap>(json!({ "data": [trace] }))[0].values.cells.clone()
}

#[test]
fn a_bin_counts_or_sums_up_its_samples() {
    assert_eq!(cells(json!({})), [1.0, 2.0, 1.0, 0.0]);
    assert_eq!(cells(json!({ "histfunc": "sum" })), [2.0, 12.0, 16.0, 0.0]);
    assert_eq!(format!("{:?}", cells(json!({ "histfunc": "avg" }))), "[2.0, 6.0, 16.0, NaN]");
    let by_color = json!({ "histfunc": "max", "z": null, "marker": { "color": [1, 2, 3, 4] } });
    assert_eq!(format!("{:?}", cells(by_color)), "[1.0, 3.0, 4.0, NaN]");
}

#[test]
fn a_density_is_by_the_area_of_a_bin() {
    assert_eq!(cells(json!({ "histnorm": "percent" })), [25.0, 50.0, 25.0, 0.0]);
    assert_eq!(cells(json!({ "histnorm": "probability density" })), [0.125, 0.25, 0.125, 0.0]);
}

#[test]
fn a_marginal_histogram_takes_the_coarser_bins_of_its_group() {
    // The deviation is 28.9. Alone, 2 × 28.9 / 100^0.4 rounds up to 10; together, 2 × 28.9 / 200^0.25 to 20.
    let samples: Vec<u32> = (0..100).collect();
    let figure = |group: &str| {
        json!({ "data": [
            { "type": "histogram", "x": samples, "bingroup": group, "yaxis": "y2" },
            { "type": "histogram2d", "x": samples, "y": samples, "xbingroup": "x" },
        ] })
    };
    let bars = |group| testing::marks::<Bars>(figure(group))[0].series.bars.len();
    assert_eq!((bars("x"), bars("other")), (5, 10));
    assert_eq!(testing::marks::<Heatmap>(figure("x"))[0].columns.edges, [-0.5, 19.5, 39.5, 59.5, 79.5, 99.5]);
}

#[test]
fn one_bin_group_shares_each_dimension_by_itself() {
    let trace = |x, y| json!({ "type": "histogram2d", "x": [x], "y": [y], "bingroup": "g", "xbins": { "size": 1 } });
    let marks = testing::marks::<Heatmap>(json!({ "data": [trace("a", 1), trace("b", 1)] }));
    assert_eq!([&marks[0].values.cells, &marks[1].values.cells], [&[1.0, 0.0], &[0.0, 1.0]]);
}

#[test]
fn too_many_bins_are_refused() {
    let fine = json!({ "size": 1e-4 });
    let figure = json!({ "data": [{ "type": "histogram2d", "x": [0, 1], "y": [0, 1], "xbins": fine, "ybins": fine }] });
    let error = testing::renderer().render(&testing::view(figure), Format::Svg).unwrap_err();
    assert!(error.to_string().contains("bins are too many"), "{error}");
}

#[test]
fn a_bin_in_a_range_break_is_left_out() {
    // From Friday to Monday.
    let days = ["2024-03-01", "2024-03-02", "2024-03-04", "2024-03-04"];
    let trace = json!({ "type": "histogram2d", "x": days, "y": [1, 1, 1, 1], "xbins": { "size": 86_400_000 } });
    let weekends = json!({ "xaxis": { "rangebreaks": [{ "bounds": ["sat", "mon"] }] } });
    assert_eq!(testing::marks::<Heatmap>(json!({ "data": [trace], "layout": weekends }))[0].values.cells, [1.0, 2.0]);
}
