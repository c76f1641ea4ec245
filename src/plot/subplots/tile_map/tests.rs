use serde_json::{Value, json};

use super::draw::Camera;
use super::mercator::project;
use super::resolve::{View, font};
use crate::atlas::LonLat;
use crate::base::color::Color;
use crate::base::error::ErrorKind;
use crate::base::geometry::{Point, Rect};
use crate::figure::FigureView;
use crate::graphics::scene::{Item, Paint};
use crate::graphics::text::TextStyle;
use crate::{Format, testing};

/// A map of 400 × 300 px that fills its canvas.
fn figure(data: Value, mut map: Value) -> Value {
    map.as_object_mut().unwrap().entry("style").or_insert("white-bg".into());
    let margin = json!({"l": 0, "r": 0, "t": 0, "b": 0});
    json!({"data": data, "layout": {"width": 400, "height": 300, "margin": margin, "showlegend": false, "map": map}})
}

fn points(lon: &[f64], lat: &[f64]) -> Value {
    json!({"type": "scattermap", "lon": lon, "lat": lat, "marker": {"color": "red"}})
}

fn square(id: &str, x: i32) -> Value {
    let ring = [[x, -10], [x + 20, -10], [x + 20, 10], [x, 10]];
    json!({"type": "Feature", "id": id, "properties": {"code": id.to_uppercase()}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
}

/// The colour and the middle, to a tenth of a pixel, of each filled path.
fn fills(figure: Value) -> Vec<(Color, [f64; 2])> {
    let scene = testing::scene(figure);
    let filled = testing::leaves(&scene.items).into_iter().filter_map(|item| match item {
        Item::Path(shape) => match shape.fill {
            Some(Paint::Solid(color)) => Some((color, shape.path.control_box().center())),
            _ => None,
        },
        _ => None,
    });
    filled.map(|(color, at)| (color, [at.x, at.y].map(|pixel| (pixel * 10.0).round() / 10.0))).collect()
}

fn places(figure: Value) -> Vec<[f64; 2]> {
    fills(figure).into_iter().map(|(_, at)| at).collect()
}

fn pixel(figure: Value, x: u32, y: u32) -> [u8; 3] {
    let png = testing::renderer().render(&testing::view(figure), Format::Png).unwrap().bytes;
    let pixel = tiny_skia::Pixmap::decode_png(&png).unwrap().pixel(x, y).unwrap();
    [pixel.red(), pixel.green(), pixel.blue()]
}

#[test]
fn the_world_is_512_pixels_at_zoom_0_and_turns_by_the_bearing() {
    // 45° north is ln(1 + √2) / 2π of the world above the equator.
    let data = json!([points(&[45.0, 0.0], &[0.0, 45.0])]);
    assert_eq!(places(figure(data.clone(), json!({"zoom": 0}))), [[264.0, 150.0], [200.0, 78.2]]);
    assert_eq!(places(figure(data, json!({"zoom": 0, "bearing": 90}))), [[200.0, 86.0], [128.2, 150.0]]);
}

#[test]
fn a_pitch_magnifies_what_is_near() {
    let view = View { center: Point::new(0.5, 0.5), zoom: 0.0, bearing: 0.0, pitch: 30.0, limits: None };
    let camera = Camera::new(view, Rect::new(0.0, 0.0, 400.0, 300.0));
    // 90 px towards a camera that is 450 px away brings it 45 px nearer.
    let (at, scale) = camera.places(Point::new(0.5, 0.5 + 90.0 / 512.0), 0.0).next().unwrap();
    assert!((scale - 450.0 / 405.0).abs() < 1e-9 && (at.y - 150.0 - 100.0 * 0.75_f64.sqrt()).abs() < 1e-9);
}

#[test]
fn with_no_view_it_zooms_to_the_points_across_the_180th_meridian() {
    let data = json!([points(&[170.0, -170.0], &[0.0, 0.0])]);
    assert_eq!(places(figure(data.clone(), json!({}))), [[20.0, 150.0], [380.0, 150.0]]);
    let warnings = testing::warnings(figure(data, json!({"fitbounds": false, "center": {"lat": 80}, "zoom": 5})));
    assert!(warnings[0].contains("none of its traces is in view"), "{warnings:?}");
}

#[test]
fn it_stays_within_its_bounds_and_repeats_the_world() {
    let bounds = json!({"zoom": 0, "bounds": {"west": 10, "east": 50, "south": -60, "north": 60}});
    assert_eq!(places(figure(json!([points(&[20.0], &[0.0])]), bounds)), [[100.0, 150.0]]);
    let mut wide = figure(json!([points(&[180.0], &[0.0])]), json!({"zoom": 0}));
    wide["layout"]["width"] = 800.into();
    assert_eq!(places(wide), [[144.0, 150.0], [656.0, 150.0]]);
    assert_eq!(project(LonLat::new(0.0, 90.0)), Point::new(0.5, 0.0));
}

#[test]
fn the_atlas_stands_in_for_tiles_with_a_warning() {
    let map = |style: &str, zoom: f64| figure(json!([points(&[10.1], &[0.0])]), json!({"style": style, "zoom": zoom}));
    // The Gulf of Guinea is in the middle, and the Sahara above it.
    let brightness = |style, x, y| pixel(map(style, 1.0), x, y).map(u32::from).iter().sum::<u32>() / 3;
    let [sea, land] = [pixel(map("open-street-map", 1.0), 190, 160), pixel(map("open-street-map", 1.0), 205, 70)];
    assert!(sea[2] > sea[0] + 40 && land[0] > land[2], "{sea:?} {land:?}");
    assert!(brightness("carto-darkmatter", 205, 70) < 60 && brightness("carto-positron", 205, 70) > 230);
    assert_eq!(pixel(map("open-street-map", 12.0), 190, 160), land);
    let warnings = testing::warnings(map("https://tiles.example/style.json?key=secret", 1.0));
    assert!(warnings.len() == 1 && warnings[0].contains("no tiles") && !warnings[0].contains("secret"), "{warnings:?}");
}

#[test]
fn mapbox_is_read_as_map() {
    let new = figure(json!([points(&[45.0], &[0.0])]), json!({"zoom": 0}));
    let mut old: Value = serde_json::from_str(&new.to_string().replace("map\"", "mapbox\"")).unwrap();
    (old["data"][0]["subplot"], old["layout"]["mapbox"]["accesstoken"]) = ("mapbox".into(), "secret".into());
    assert_eq!((testing::svg(old.clone()), testing::warnings(old.clone())), (testing::svg(new), Vec::new()));
    assert!(!testing::view(old).figure.to_plotly_json().contains("secret"));
}

#[test]
fn layers_lie_over_traces_unless_they_ask_to_be_below() {
    let layer =
        |color: &str, below: Value| json!({"type": "fill", "source": square("a", 0), "color": color, "below": below});
    let hidden = json!({"type": "fill", "source": square("a", 0), "minzoom": 5});
    let layers = [layer("blue", Value::Null), layer("lime", "traces".into()), hidden];
    let drawn = fills(figure(json!([points(&[0.0], &[0.0])]), json!({"zoom": 1, "layers": layers})));
    let colors: Vec<_> = drawn.iter().map(|(color, _)| color.channels()).collect();
    assert_eq!(colors, [[0, 255, 0], [255, 0, 0], [0, 0, 255]]);
}

#[test]
fn nothing_is_fetched() {
    let layers = json!([{"sourcetype": "raster", "source": ["https://tiles.example/{z}/{x}/{y}"]}]);
    let warnings = testing::warnings(figure(json!([points(&[0.0], &[0.0])]), json!({"layers": layers})));
    assert!(warnings[0].starts_with("layout.map.layers[0].source: the layer is left out"), "{warnings:?}");
    let trace = json!({"type": "choroplethmap", "geojson": "https://example.org/a.json", "locations": ["a"], "z": [1]});
    let error = testing::renderer().render(&testing::view(figure(json!([trace]), json!({}))), Format::Svg).unwrap_err();
    assert_eq!((error.kind(), error.key()), (ErrorKind::Unsupported, Some("data[0].geojson")));
}

#[test]
fn a_choropleth_lists_the_locations_that_have_no_shape() {
    let map = |locations: Value| {
        let geojson = json!({"type": "FeatureCollection", "features": [square("a", -20), square("b", 0)]});
        let trace = json!({"type": "choroplethmap", "geojson": geojson, "locations": locations, "z": [1, 2], "showscale": false});
        figure(json!([trace]), json!({"zoom": 0}))
    };
    assert_eq!(places(map(json!(["b", "c"]))), [[214.2, 150.0]]);
    assert!(testing::warnings(map(json!(["b", "c"])))[0].ends_with("left out: `c`"));
    assert!(testing::warnings(map(json!(["A", "B"])))[1].ends_with("did you mean `properties.code`?"));
}

#[test]
fn a_density_peaks_at_the_height_of_the_normal_distribution() {
    let scale = json!([[0, "rgba(0,0,0,0.999)"], [1, "rgb(250,0,0)"]]);
    let trace =
        json!({"type": "densitymap", "lon": [0], "lat": [0], "radius": 90, "colorscale": scale, "showscale": false});
    let red = |x| i32::from(pixel(figure(json!([trace]), json!({"zoom": 1})), x, 150)[0]);
    // 250 / √(2π), and one standard deviation further out, that times e^-½.
    assert!((red(200) - 100).abs() <= 2 && (red(230) - 60).abs() <= 2, "{} {}", red(200), red(230));
}

#[test]
fn near_points_are_one_cluster_and_overlapping_labels_give_way() {
    let words = |figure| testing::labels(&testing::scene(figure)).iter().map(|it| it.words()).collect::<Vec<_>>();
    let mut trace = points(&[0.0, 1.0, 2.0, 50.0], &[0.0; 4]);
    trace["cluster"] = json!({"enabled": true});
    assert_eq!(words(figure(json!([trace]), json!({"zoom": 1}))), ["3"]);
    (trace["cluster"], trace["mode"], trace["text"]) =
        (Value::Null, "text".into(), json!(["One", "Two", "Three", "Four"]));
    let map = figure(json!([trace]), json!({"zoom": 1}));
    assert_eq!(words(map.clone()), ["One", "Four"]);
    assert!(testing::warnings(map)[0].ends_with("(2 of 4)"));
}

#[test]
fn a_fitted_map_has_room_for_its_labels() {
    let mut trace = points(&[0.0, 30.0], &[0.0, 0.0]);
    (trace["mode"], trace["textposition"]) = ("markers+text".into(), "middle right".into());
    trace["text"] = json!(["West", "Far to the east"]);
    let view = FigureView { fit: true, ..testing::view(figure(json!([trace]), json!({}))) };
    let renderer = testing::renderer();
    let drawing = renderer.draw(&view).unwrap();
    let labels = testing::labels(&drawing.scene);
    assert!(labels.len() == 2 && labels.iter().all(|label| label.bounds().x1 < 400.0));
}

#[test]
fn a_font_s_name_tells_its_weight_and_slant() {
    let read = |family: &str| {
        let style = font(TextStyle { family: family.into(), ..TextStyle::new(12.0, Color::BLACK) });
        (style.family.to_string(), style.weight, style.italic)
    };
    assert_eq!(read("Open Sans Semibold Italic"), ("Open Sans".to_owned(), 600, true));
    assert_eq!(read("Arial Black"), ("Arial Black".to_owned(), 400, false));
}
