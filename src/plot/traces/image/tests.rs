use serde_json::{Value, json};

use crate::base::geometry::Rect;
use crate::figure::AxisId;
use crate::graphics::scene::{Item, Picture};
use crate::{ErrorKind, Format, testing};

fn picture(trace: Value, layout: Value) -> Picture {
    let scene = testing::scene(json!({"data": [trace], "layout": layout}));
    let picture = |item: &Item| if let Item::Image(picture) = item { Some(picture.clone()) } else { None };
    testing::leaves(&scene.items).into_iter().find_map(picture).expect("a picture")
}

fn reds(picture: &Picture) -> Vec<u8> {
    picture.bitmap.rgba.iter().step_by(4).copied().collect()
}

fn four_pixels() -> Value {
    json!({"type": "image", "z": [[[1, 0, 0], [2, 0, 0]], [[3, 0, 0], [4, 0, 0]]]})
}

fn png_uri(width: u32, height: u32) -> String {
    use base64::Engine;
    let file = tiny_skia::Pixmap::new(width, height).unwrap().encode_png().unwrap();
    format!("data:image/png;base64,{}", base64::engine::general_purpose::STANDARD.encode(file))
}

#[test]
fn each_colour_model_has_its_own_ranges() {
    for (model, pixel, wanted) in [
        ("rgb", json!([300, 128, -5, 0]), [255, 128, 0, 255]),
        ("rgba", json!([10, 20, 30, 0.2]), [10, 20, 30, 51]),
        ("rgba256", json!([10, 20, 30, 51]), [10, 20, 30, 51]),
        ("hsl", json!([120, 100, 50]), [0, 255, 0, 255]),
        ("hsla", json!([240, 100, 80, 0.2]), [153, 153, 255, 51]),
        ("rgb", json!([10, null, 30]), [0; 4]),
    ] {
        let trace = json!({"type": "image", "colormodel": model, "z": [[pixel]]});
        assert_eq!(picture(trace, json!({})).bitmap.rgba, wanted, "{model}");
    }
    let scaled = json!({"type": "image", "zmin": [1], "zmax": [2, 10], "z": [[[1.2, 4, 7]]]});
    assert_eq!(picture(scaled, json!({})).bitmap.rgba, [51, 102, 7, 255]);
}

#[test]
fn it_reads_from_the_top_in_square_pixels() {
    let square = picture(four_pixels(), json!({}));
    assert_eq!((reds(&square), square.rect.round()), (vec![1, 2, 3, 4], Rect::new(190.0, 100.0, 510.0, 420.0)));
    let free = picture(four_pixels(), json!({"yaxis": {"scaleanchor": false, "autorange": true}}));
    assert_eq!((reds(&free), free.rect.round()), (vec![3, 4, 1, 2], Rect::new(80.0, 100.0, 620.0, 420.0)));
    let frame = testing::frame(json!({"data": [four_pixels()]}));
    assert_eq!(frame.scale(AxisId::y(1)).unwrap().range, [1.5, -0.5]);
}

#[test]
fn an_anchor_that_is_turned_off_stays_off_in_json() {
    let view = testing::view(json!({"data": [four_pixels()], "layout": {"yaxis": {"scaleanchor": false}}}));
    assert!(view.figure.to_plotly_json().contains(r#""scaleanchor":false"#));
}

#[test]
fn only_the_pixels_in_view_are_kept() {
    let layout = json!({"xaxis": {"range": [0.6, 1.4]}, "yaxis": {"scaleanchor": false}});
    assert_eq!(reds(&picture(four_pixels(), layout)), [2, 4]);
}

#[test]
fn only_a_file_is_smoothed() {
    let file = json!({"type": "image", "source": png_uri(3, 2), "zsmooth": "fast"});
    assert_eq!(testing::view(json!({"data": [file]})).alt_text(), "Image. 3 × 2 pixels.");
    assert!(picture(file, json!({})).smooth);
    let mut numbers = four_pixels();
    numbers["zsmooth"] = "fast".into();
    assert!(!picture(numbers, json!({})).smooth);
}

#[test]
fn what_is_left_out_is_told() {
    for (trace, wanted) in [
        (json!({"source": "cat.png"}), "nothing is fetched"),
        (json!({"source": "data:image/gif;base64,R0lGODlh"}), "no PNG, JPEG or WebP"),
        (json!({"source": &png_uri(9, 9)[..70]}), "damaged"),
        (json!({"z": [[1, 2], [3, 4]]}), "rows of pixels"),
        (json!({"z": [[[1, 2, 3], [1, 2]]]}), "lack one of their 3 numbers are left out (1 of 2)"),
        (json!({"z": [[[1, 2, 3]]], "dx": 0}), "no place"),
    ] {
        let mut trace = trace;
        trace["type"] = "image".into();
        let warnings = testing::warnings(json!({"data": [trace]}));
        assert!(warnings.iter().any(|warning| warning.contains(wanted)), "{warnings:?}");
    }
}

#[test]
fn one_long_row_among_many_is_refused() {
    let mut rows = vec![json!([]); 8000];
    rows[0] = vec![json!([0, 0, 0]); 8000].into();
    let view = testing::view(json!({"data": [{"type": "image", "z": rows}]}));
    let error = testing::renderer().render(&view, Format::Svg).unwrap_err();
    assert_eq!((error.kind(), error.key()), (ErrorKind::Limit, Some("data[0].z")));
}
