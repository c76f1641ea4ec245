use serde_json::{Value, json};

use super::{assert_json, chart, drawn, fields, view, with};
use crate::base::document::FileAccess;
use crate::base::geometry::Rect;
use crate::graphics::scene::{Item, Scene};
use crate::jobs::spec::Spec;
use crate::testing;

/// Three squares in a row, from this corner.
fn zones([lon, lat]: [f64; 2], side: f64) -> Value {
    let zone = |(index, name): (i32, &str)| {
        let [west, east] =
            [index, index + 1].map(|step| (lon + side * f64::from(step) + 180.0).rem_euclid(360.0) - 180.0);
        let ring = [[west, lat], [east, lat], [east, lat + side], [west, lat + side], [west, lat]];
        let properties = json!({"kind": "zone", "name": name, "code": format!("0{index}")});
        json!({"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    json!({"type": "FeatureCollection", "features": (0..).zip(["Côte", "Hills", "Old Town"]).map(zone).collect::<Value>()})
}

fn map(more: Value) -> Value {
    let keys = json!({"strategy": "choropleth_map", "country_variable": "region", "aggregation": "sum:revenue"});
    with(with(keys, json!({"geojson": zones([10.0, 50.0], 1.0)})), more)
}

#[test]
fn names_find_their_property_and_their_region_and_the_rest_are_listed() {
    let rows = json!([["cote", 1], ["Côte", 2], ["old town", 4], ["Hils", 8]]);
    let figure = drawn(map(json!({})), rows.clone());
    // The region with no value comes first, in grey.
    assert_json!(figure.each("/locations"), [["0"], ["Côte", "Old Town"]]);
    assert_json!(figure.data[1]["z"], [3, 4]);
    figure.warns("as its `name`, so they are left out: `Hils` (did you mean `Hills`?)");
    assert_eq!(view(&map(json!({})), &rows).unwrap().to_csv().lines().count(), 3);
}

#[test]
fn whole_numbers_find_codes_with_leading_zeros() {
    let figure = drawn(map(json!({"country_variable": "units", "geojson_property": "code"})), json!([[1, 5], [2, 6]]));
    assert_json!(figure.data[1]["locations"], ["01", "02"]);
}

#[test]
fn the_regions_fill_the_map_wherever_and_however_large_they_are() {
    let rows = json!([["Côte", 1], ["Hills", 2], ["Old Town", 3]]);
    for (corner, side) in
        [([10.0, 50.0], 1.0), ([170.0, -40.0], 8.0), ([-120.0, 45.0], 20.0), ([4.9, 52.4], 0.001), ([30.0, 0.0], 0.002)]
    {
        for style in ["equirectangular", "mercator"] {
            let view = view(&map(json!({"geojson": zones(corner, side), "map_style": style})), &rows).unwrap();
            let renderer = testing::renderer();
            let drawing = renderer.draw(&view).unwrap();
            let regions = regions(&drawing.scene);
            let all = regions.iter().fold(regions[0], |all, next| all.union(*next));
            let is_inside = Rect::new(10.0, 30.0, 690.0, 490.0).contains_rect(all);
            assert!(regions.len() == 3 && is_inside && all.width() > 450.0, "{corner:?} in {style}: {all:?}");
        }
    }
}

#[test]
fn wrong_shapes_are_refused_at_their_key() {
    for (more, key) in [
        (json!({"geojson_property": "nmae"}), "geojson_property"),
        (json!({"geojson": {"type": "Point", "coordinates": [0, 0]}}), "geojson"),
        (json!({"geojson": {"type": "Polygon", "coordinates": [[[5e5, 5e6]]]}}), "geojson.coordinates[0][0]"),
        (json!({"geojson": "https://example.org/zones.geojson"}), "geojson"),
        (json!({"geojson": null}), "country_variable"),
    ] {
        assert_eq!(chart(&map(more)).unwrap_err().key(), Some(key));
    }
}

#[test]
fn a_file_is_read_beside_the_spec_as_windows_saves_it_and_only_where_files_may_be() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("zones.geojson");
    let spec = Spec::from_value(map(json!({"geojson": "zones.geojson", "geojson_property": "name"}))).unwrap();
    let beside = spec.clone().with_file_access(FileAccess::RelativeTo(folder.path()));
    let text = format!("\u{feff}{:#}", zones([10.0, 50.0], 1.0)).replace('\n', "\r\n");
    std::fs::write(&file, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()).unwrap();
    assert!(beside.chart(&fields()).is_ok() && beside.named_files().check([&file]).is_err());
    let denied = spec.with_file_access(FileAccess::Denied).chart(&fields()).unwrap_err();
    assert!(denied.message().contains("no file may be read"));

    std::fs::write(&file, "{\"type\": \"Polygon\",\n\"coordinates\": [[\n[0, 95]]]}").unwrap();
    let error = beside.chart(&fields()).unwrap_err();
    assert_eq!((error.file(), error.line()), (Some(&*file), Some(3)));
}

/// Squares of these names, south-west corners and sides.
fn squares(all: &[(&str, [f64; 3])]) -> Value {
    let square = |(name, [x, y, side]): &(&str, [f64; 3])| {
        let ring = [[*x, *y], [x + side, *y], [x + side, y + side], [*x, y + side]];
        json!({"type": "Feature", "id": name, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    json!({"geojson": {"type": "FeatureCollection", "features": all.iter().map(square).collect::<Value>()}})
}

#[test]
fn the_whole_usa_has_its_far_states_set_beneath_and_says_what_that_hides() {
    let usa = [
        ("KS", [-100.0, 37.0, 3.0]),
        ("AK", [-155.0, 62.0, 3.0]),
        ("HI", [-156.0, 19.0, 1.0]),
        ("PR", [-67.0, 18.0, 0.5]),
    ];
    let figure = drawn(map(squares(&usa)), json!([["KS", 1], ["PR", 2]]));
    assert_json!(figure.layout["geo"]["projection"]["type"], "albers usa");
    figure.warns("are not seen: `PR`");
    assert_json!(
        drawn(map(squares(&usa[..2])), json!([["KS", 1]])).layout["geo"]["projection"]["type"],
        "conic equal area"
    );
}

#[test]
fn a_city_shows_within_a_state_that_has_no_hole_for_it() {
    let shapes = squares(&[("Berlin", [13.0, 52.0, 0.5]), ("Brandenburg", [12.0, 51.0, 3.0])]);
    let view = view(&map(shapes), &json!([["Berlin", 1], ["Brandenburg", 2]])).unwrap();
    let renderer = testing::renderer();
    let widths = regions(&renderer.draw(&view).unwrap().scene).iter().map(Rect::width).collect::<Vec<_>>();
    assert!(widths.len() == 2 && widths[0] > 5.0 * widths[1], "{widths:?}");
}

/// The boxes of the regions, back to front.
fn regions(scene: &Scene) -> Vec<Rect> {
    let boxes = testing::leaves(&scene.items).into_iter().filter_map(|item| match item {
        Item::Path(shape) if shape.fill.is_some() && shape.stroke.is_some() => Some(shape.path.control_box()),
        _ => None,
    });
    boxes.collect()
}
