//! Whole maps against plotly.js, at 500 × 350 px with margins of 10.

use kurbo::Shape as _;
use serde_json::{Value, json};

use crate::base::geometry::{BezPath, Rect};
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

fn square(west: f64, south: f64, side: f64) -> Vec<[f64; 2]> {
    vec![[west, south], [west, south + side], [west + side, south + side], [west + side, south], [west, south]]
}

/// A bare map with a feature for each polygon, whose `id` is its place among them.
fn own_map(polygons: &[Vec<Vec<[f64; 2]>>], locations: Value, geo: Value) -> Value {
    let feature = |(id, rings)| {
        let geometry = json!({"type": "Polygon", "coordinates": rings});
        json!({"type": "Feature", "id": id, "properties": {"name": format!("area {id}")}, "geometry": geometry})
    };
    let mut map = figure(geo, &[]);
    map["layout"]["geo"]["visible"] = false.into();
    let trace = &mut map["data"][0];
    trace["geojson"] =
        json!({"type": "FeatureCollection", "features": polygons.iter().enumerate().map(feature).collect::<Value>()});
    trace["z"] = json!(vec![1; locations.as_array().unwrap().len()]);
    trace["locations"] = locations;
    map
}

fn paths(figure: Value) -> Vec<BezPath> {
    let scene = testing::scene(figure);
    let path = |item: &Item| if let Item::Path(shape) = item { Some(shape.path.clone()) } else { None };
    testing::leaves(&scene.items).into_iter().filter_map(path).collect()
}

/// Whether the first shape of a plain map of the whole world covers each place.
fn covers<const N: usize>(rings: Vec<Vec<[f64; 2]>>, places: [(f64, f64); N]) -> [bool; N] {
    let paths = paths(own_map(&[rings], json!([0]), json!({"fitbounds": false})));
    places.map(|(lon, lat)| paths[0].winding((250.0 + lon * 4.0 / 3.0, 175.0 - lat * 4.0 / 3.0).into()) % 2 != 0)
}

#[test]
fn own_shapes_are_the_same_however_their_rings_wind() {
    for reversed in [[false, false], [false, true], [true, false], [true, true]] {
        let wound = |mut rings: Vec<Vec<[f64; 2]>>| {
            rings.iter_mut().zip(reversed).filter(|(_, is_reversed)| *is_reversed).for_each(|(ring, _)| ring.reverse());
            rings
        };
        let across_180 = wound(vec![square(160.0, 0.0, 40.0), square(170.0, 10.0, 20.0)]);
        let places = [(165.0, 5.0), (-165.0, 35.0), (175.0, 20.0), (-175.0, 20.0), (0.0, 20.0)];
        assert_eq!(covers(across_180, places), [true, true, false, false, false], "{reversed:?}");

        let along = |lat: f64| (-6..=6).map(move |step| [f64::from(step) * 30.0, lat]);
        let cap = along(-70.0).chain([[180.0, -90.0], [-180.0, -90.0]]).collect();
        assert_eq!(covers(wound(vec![cap]), [(10.0, -85.0), (10.0, 0.0)]), [true, false], "{reversed:?}");

        let belt = along(60.0).chain([[180.0, 0.0]]).chain(along(-60.0).rev()).chain([[-180.0, 0.0]]).collect();
        let ocean = wound(vec![belt, square(0.0, 0.0, 20.0)]);
        assert_eq!(covers(ocean, [(-90.0, 0.0), (10.0, 10.0), (0.0, 80.0)]), [true, false, false], "{reversed:?}");
    }
}

#[test]
fn fitbounds_takes_the_locations_or_all_the_geojson() {
    let polygons = [vec![square(0.0, 0.0, 1.0)], vec![square(9.0, 0.0, 1.0)]];
    let size = |fit| paths(own_map(&polygons, json!(["0"]), json!({"fitbounds": fit})))[0].bounding_box().height();
    assert!((size("locations") - 0.9 * 240.0).abs() < 0.5 && (size("geojson") - 0.9 * 48.0).abs() < 0.5);
}

#[test]
fn says_which_locations_match_no_feature_and_which_key_would() {
    let warnings = |locations, key| {
        let mut map = own_map(&[vec![square(0.0, 0.0, 1.0)]], locations, json!({}));
        map["data"][0]["featureidkey"] = json!(key);
        testing::warnings(map)
    };
    assert_eq!(warnings(json!(["area 0"]), "properties.name"), [""; 0]);
    let listed = "data[0].locations: not the `id` of a shape in `geojson`, and left out: 7, x";
    assert_eq!(warnings(json!([0, 7, "x", 7]), "id"), [listed]);
    let hint = "data[0].featureidkey: no location matches `id`; did you mean `properties.name`?";
    assert!(warnings(json!(["area 0"]), "id").iter().any(|warning| warning == hint));
}

#[test]
fn geojson_that_is_missing_or_an_address_is_an_error() {
    for (name, value) in [("geojson", "https://example.com/a.json"), ("locationmode", "geojson-id")] {
        let mut map = figure(json!({}), &["a"]);
        map["data"][0][name] = value.into();
        let error = testing::renderer().draw(&testing::view(map)).err().unwrap();
        assert_eq!(error.key(), Some(format!("data[0].{name}").as_str()));
    }
}

#[test]
fn regions_on_both_sides_of_the_180th_meridian_are_fitted_together() {
    let (frame, russia) = frame_and_region(json!({"showframe": false}), &["RUS"]);
    assert!((russia.width() / frame.width() - 0.9).abs() < 0.01, "{russia:?}");
}

#[test]
fn a_fitted_world_has_the_scale_that_plotly_4_gives_it() {
    // Padded, these reach past the north pole and right round the globe.
    let countries = ["CAN", "CHL", "MAR", "BRA", "RUS", "NZL", "GRL"];
    for (kind, expected) in [("mollweide", 24.92), ("mercator", 68.05)] {
        let (_, greenland) = frame_and_region(json!({"projection": {"type": kind}}), &countries);
        assert!((greenland.height() - expected).abs() < 0.3, "{kind}: {greenland:?}");
    }
}

#[test]
fn an_empty_or_hidden_trace_still_has_its_map() {
    for (trace, warnings) in [(json!({"type": "scattergeo"}), 1), (json!({"type": "choropleth", "visible": false}), 0)]
    {
        let map = json!({"data": [trace]});
        assert_eq!((paths(map.clone()).len(), testing::warnings(map).len()), (2, warnings));
    }
}

#[test]
fn the_sea_of_a_square_world_is_not_inside_out() {
    for kind in ["guyou", "gringorten", "peirce quincuncial", "gringorten quincuncial"] {
        let geo = json!({"projection": {"type": kind}, "showocean": true, "showland": true});
        let paths = paths(json!({"data": [{"type": "scattergeo"}], "layout": {"geo": geo}}));
        // The middle is in the Gulf of Guinea.
        let middle = paths[3].bounding_box().center() + (-1.0, 1.0);
        assert_eq!([0, 1].map(|layer| paths[layer].winding(middle) % 2 != 0), [true, false], "{kind}");
    }
}

#[test]
fn an_arrow_points_along_the_great_circle_that_reaches_it() {
    // From 45° north to the same parallel a quarter turn on, it arrives 35.26° south of east.
    let marker = json!({"symbol": "line-ns-open", "size": 40, "angleref": "previous"});
    let trace = json!({"type": "scattergeo", "lon": [-45, 45], "lat": [45, 45], "marker": marker});
    let paths = paths(json!({"data": [trace], "layout": {"geo": {"visible": false}}}));
    let size = paths[0].bounding_box().size();
    assert!(paths.len() == 1 && (size.height / size.width - 0.5_f64.sqrt()).abs() < 0.01, "{size:?}");
}

#[test]
fn a_country_is_drawn_only_a_few_times_however_many_traces_name_it() {
    let mut map = figure(json!({"visible": false}), &["FRA"]);
    map["data"] = json!(vec![map["data"][0].clone(); 100]);
    assert_eq!((paths(map.clone()).len(), testing::warnings(map)), (16, Vec::new()));
}

#[test]
fn says_that_the_map_of_the_usa_has_no_place_for_puerto_rico() {
    let trace = json!({"type": "scattergeo", "lon": [-74, -150, -66], "lat": [41, 61, 18]});
    let warnings = testing::warnings(json!({"data": [trace], "layout": {"geo": {"scope": "usa"}}}));
    assert_eq!(warnings, ["data[0]: points outside the 50 states are left out by `albers usa` (1 of 3)"]);
}

#[test]
fn a_turned_globe_is_whole() {
    for kind in ["azimuthal equal area", "satellite", "wiechel"] {
        let projection = json!({"type": kind, "rotation": {"lon": 10, "lat": 52}, "distance": 1.01});
        let (frame, _) = frame_and_region(json!({"projection": projection}), &["DEU"]);
        assert!((frame.width() - 331.0).abs() < 0.5 && (frame.height() - 331.0).abs() < 0.5, "{kind}: {frame:?}");
    }
}

#[test]
fn a_satellite_that_leans_past_the_horizon_is_warned_of() {
    // From two radii the globe is 60° wide.
    let warnings =
        |tilt| testing::warnings(figure(json!({"projection": {"type": "satellite", "tilt": tilt}}), &["GHA"]));
    assert!(warnings(55).is_empty() && warnings(65)[0].starts_with("layout.geo.projection.tilt"));
}

#[test]
fn oceania_is_fitted_across_the_180th_meridian() {
    let (frame, fiji) = frame_and_region(json!({"scope": "oceania"}), &["AUS", "NZL", "FJI"]);
    assert!(fiji.width() < frame.width() / 20.0 && fiji.x0 > frame.center().x, "{fiji:?}");
}
