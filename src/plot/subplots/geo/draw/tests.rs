//! Whole maps against plotly.js 3.7.0, at 500 × 350 px with margins of 10.

use kurbo::Shape as _;
use serde_json::{Value, json};

use crate::base::geometry::Rect;
use crate::graphics::scene::{Clip, Item};
use crate::testing;

fn figure(geo: Value, locations: &[&str]) -> Value {
    let trace =
        json!({"type": "choropleth", "locations": locations, "z": vec![1; locations.len()], "showscale": false});
    let margin = json!({"l": 10, "r": 10, "t": 10, "b": 10});
    json!({"data": [trace], "layout": {"geo": geo, "width": 500, "height": 350, "margin": margin}})
}

/// The rectangle that the map is clipped to, and the box of the last shape in it.
fn frame_and_region(geo: Value, locations: &[&str]) -> (Rect, Rect) {
    let scene = testing::scene(figure(geo, locations));
    let Some(Item::Group(map)) = scene.items.first() else { panic!("no map") };
    let (Some(Clip::Rect(frame)), Some(Item::Path(last))) = (&map.clip, map.items.last()) else { panic!("no region") };
    (*frame, last.path.bounding_box())
}

#[test]
fn frames_have_plotlys_sizes() {
    let projection = |name: &str| json!({"projection": {"type": name}});
    for (geo, width, height) in [
        (json!({}), 481.0, 241.0),
        (projection("mercator"), 331.0, 331.0),
        (projection("conic conformal"), 481.0, 309.78),
        (projection("conic equidistant"), 481.0, 239.17),
        (projection("cylindrical equal area"), 481.0, 251.02),
        (projection("equal earth"), 481.0, 234.63),
        (projection("miller"), 451.09, 331.0),
        (projection("natural earth2"), 481.0, 257.86),
        (projection("patterson"), 481.0, 274.62),
        (projection("times"), 453.33, 331.0),
        (projection("winkel tripel"), 481.0, 294.29),
        (json!({"scope": "europe"}), 346.70, 330.0),
        (json!({"scope": "asia"}), 480.0, 292.80),
        (json!({"scope": "usa"}), 480.0, 251.08),
    ] {
        let mut geo = geo;
        geo["fitbounds"] = false.into();
        let (frame, _) = frame_and_region(geo.clone(), &["FRA", "CHN", "USA"]);
        assert!((frame.width() - width).abs() < 0.5 && (frame.height() - height).abs() < 0.5, "{geo}: {frame:?}");
    }
}

#[test]
fn no_turn_of_the_globe_turns_a_country_inside_out() {
    for kind in ["equirectangular", "orthographic", "azimuthal equal area"] {
        for (lon, lat) in [(0, 0), (180, 0), (-81, 0), (90, 0), (100, 40), (0, 90), (-60, -90), (-2, -46)] {
            let rotation = json!({"type": kind, "rotation": {"lon": lon, "lat": lat}});
            let geo = json!({"projection": rotation, "visible": false});
            let scene = testing::scene(figure(geo, &["RUS", "ATA", "FJI", "FRA", "CAN"]));
            for item in testing::leaves(&scene.items) {
                let Item::Path(shape) = item else { continue };
                let samples = (0..400).map(|i| (110.0 + 24.0 * f64::from(i % 20), 100.0 + 16.0 * f64::from(i / 20)));
                let covered = samples.filter(|&at| shape.path.winding(at.into()) % 2 != 0).count();
                assert!(covered < 400 / 4, "{kind} at {lon}, {lat}");
            }
        }
    }
}

#[test]
fn fitbounds_fills_nine_tenths_of_the_frame() {
    let (frame, chile) = frame_and_region(json!({"fitbounds": "locations", "showframe": false}), &["CHL"]);
    assert!((chile.height() / frame.height() - 0.9).abs() < 0.01 && chile.center().distance(frame.center()) < 0.5);
}

#[test]
fn says_which_places_are_not_shown() {
    let mut map = figure(json!({}), &["DEU", "ZZZ", "SGP", "MLT"]);
    let dot = json!({"type": "scattergeo", "locations": ["MLT"]});
    map["data"].as_array_mut().unwrap().push(dot);
    let expected = [
        "data[0].locations: not a known country, and left out: ZZZ",
        "data[0].locations: not on the map at this scope and resolution, and left out: SGP",
    ];
    assert_eq!(testing::warnings(map), expected);
}

#[test]
fn an_unknown_projection_or_scope_is_an_error() {
    let key = |geo| {
        let error = testing::renderer().draw(&testing::view(figure(geo, &["DEU"]))).err()?;
        error.key().map(str::to_owned)
    };
    assert_eq!(key(json!({"projection": {"type": "flat earth"}})).as_deref(), Some("layout.geo.projection.type"));
    assert_eq!(key(json!({"scope": "mars"})).as_deref(), Some("layout.geo.scope"));
}

#[test]
fn maxdisplayed_is_warned_of() {
    let trace = json!({"type": "scattergeo", "lon": [0, 9], "lat": [0, 9], "marker": {"maxdisplayed": 1}});
    let warnings = testing::warnings(json!({"data": [trace]}));
    assert!(matches!(&warnings[..], [only] if only.contains("marker.maxdisplayed")), "{warnings:?}");
}
