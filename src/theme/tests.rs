use serde_json::json;

use super::*;

const SVG: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20"><rect width="9" height="9"/></svg>"#;

fn inline(value: Value) -> Result<Theme> {
    Theme::from_value(&value, FileAccess::Denied)
}

fn hex(theme: &Theme, name: &str) -> String {
    theme.color(name).unwrap().to_string()
}

fn call(function: &str, args: Value) -> Value {
    json!({"function": function, "args": args})
}

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("base")).unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

#[test]
fn every_function_agrees_with_armonia() {
    let theme = Theme::from_text(include_str!("../../tests/fixtures/theme/theme.json"), FileAccess::Denied).unwrap();
    let expected: IndexMap<String, String> =
        serde_json::from_str(include_str!("../../tests/fixtures/theme/colors.json")).unwrap();
    let listed = theme.colors(ColorOrder::Name).unwrap();
    assert_eq!(listed.len(), expected.len());
    let bytes = |hex: &str| u32::from_str_radix(&hex[1..], 16).unwrap().to_be_bytes();
    for ColorEntry { name, color, .. } in listed {
        let mut channels = bytes(&color.to_hex()).into_iter().zip(bytes(&expected[&name]));
        assert!(channels.all(|(ours, theirs)| ours.abs_diff(theirs) <= 1), "{name}: {}", color.to_hex());
    }
}

#[test]
fn the_standard_colours_agree_with_orama() {
    // orama cuts off the fractions when it writes a template.
    let percentages = |theme: &Theme, suffix: &str| {
        let color = theme.hsl(&format!("background_inverted{suffix}")).unwrap();
        [color.hue() * 360.0, color.saturation() * 100.0, color.lightness() * 100.0].map(|part| (part + 1e-6) as u32)
    };
    let suffixes = ["", "_mild", "_milder", "_faint"];
    assert_eq!(suffixes.map(|suffix| percentages(&Theme::light(), suffix)), [0, 30, 60, 90].map(|l| [0, 0, l]));
    assert_eq!(suffixes.map(|suffix| percentages(&Theme::dark(), suffix)), [82, 63, 43, 23].map(|l| [217, 32, l]));
    assert_eq!(hex(&Theme::light(), "secondary_color_softer"), "#f9cc6d");
    for theme in [Theme::light(), Theme::dark()] {
        let brand = ["primary", "secondary_color_normal", "accent_color_normal"].map(|name| hex(&theme, name));
        assert_eq!(brand, ["#3b82f6", "#f59e0b", "#10b981"]);
    }
}

#[test]
fn a_background_and_a_primary_make_a_complete_legible_theme() {
    for background in ["#fff", "#000", "#808080", "#767676", "#fdf6e3", "#0000ff", "#ffff00", "#c00", "transparent"] {
        let theme = inline(json!({"colors": {"background": background, "primary": "#e4572e"}})).unwrap();
        let style = theme.style().unwrap();
        let backdrop = style.background.over(Color::WHITE);
        assert_eq!(style.categorical[0], Color::hex(0xe4572e));
        for text in [style.text, style.muted_text] {
            assert!(text.contrast_ratio(backdrop) >= 4.5, "{text} on {background}");
        }
        assert!((1.04..1.6).contains(&style.grid.contrast_ratio(backdrop)), "{} on {background}", style.grid);
        for fill in style.series_colors(30).into_iter().chain(style.sequential.clone()) {
            assert!(style.text_on(fill).contrast_ratio(fill.over(backdrop)) >= 4.5, "on {fill}");
        }
    }
}

#[test]
fn many_series_get_different_colours() {
    let colors = Theme::light().style().unwrap().series_colors(60);
    assert_eq!(colors.iter().collect::<indexmap::IndexSet<_>>().len(), 60);
}

#[test]
fn print_is_grey_and_patterned() {
    let theme = Theme::print();
    let style = theme.style().unwrap();
    let listed = theme.colors(ColorOrder::Name).unwrap().into_iter().map(|entry| entry.color.to_color());
    let mut all = listed.chain([&style.categorical[..], &style.sequential, &style.diverging].concat());
    assert!(style.patterns && all.all(|color| Hsl::from(color).saturation() == 0.0));
}

#[test]
fn computed_colours_follow_their_base_and_clones_do_not() {
    let mut theme = Theme::dark();
    theme.set_computed_color("opposite", |colors| Ok(colors.get("primary")?.rotate_hue(180.0))).unwrap();
    let before = theme.clone();
    assert_eq!(theme.style().unwrap().primary, Color::hex(0x3b82f6));
    theme.set_color("primary", Color::rgb(255, 0, 0)).unwrap();
    assert_eq!([hex(&theme, "opposite"), hex(&before, "opposite")], ["#00ffff", "#f6af3b"]);
    assert_eq!(theme.style().unwrap().primary, Color::rgb(255, 0, 0));
    assert_eq!([hex(&theme, "tomato"), hex(&theme, "#3498db")], ["#ff6347", "#3498db"]);
}

#[test]
fn errors_name_the_chain_and_the_key() {
    let cycle = json!({"computed_colors": {"a": call("lighter", json!(["b"])), "b": call("darker", json!(["a"]))}});
    let unknown =
        json!({"computed_colors": {"a": call("alias", json!(["b"])), "b": call("alias", json!(["primery"]))}});
    let fonts = json!({"computed_fonts": {"x": call("bolder", json!(["y"])), "y": call("lighter", json!(["x"]))}});
    let conflict = json!({"colors": {"a": "red"}, "computed_colors": {"a": call("alias", json!(["blue"]))}});
    let computed = |function, args| json!({"computed_colors": {"a": call(function, args)}});
    let cases = [
        (cycle, "a → b → a", "computed_colors.b"),
        (unknown, "a → b → primery", "computed_colors.b"),
        (fonts, "x → y → x", "computed_fonts.y"),
        (conflict, "both a given colour and a computed one", "computed_colors.a"),
        (json!({"colors": {"red": "#f00"}}), "web colour", "colors.red"),
        (json!({"colors": {"a": null}}), "in YAML", "colors.a"),
        (json!({"colours": {}}), "did you mean `colors`", "colours"),
        (json!({"extends": "drak"}), "did you mean `dark`", "extends"),
        (json!({"palettes": {"p": ["red", "100"]}}), "`100` is not a colour", "palettes.p[1]"),
        (json!({"palettes": {"p": []}}), "no colours", "palettes.p"),
        (json!({"fonts": {"tick": {"family": "A", "size": 0}}}), "above 0", "fonts.tick"),
        (json!({"logotypes": {"a": "not-a-uri"}}), "neither a URI", "logotypes.a"),
        (json!({"logo": "data:text/plain,hello"}), "not an SVG or PNG", "logo"),
        (json!({"logo": {"source": "wordmark"}}), "not a logotype", "logo"),
        (computed("ligther", json!(["red"])), "did you mean `lighter`", "computed_colors.a.function"),
        (computed("alpha", json!(["red"])), "needs the argument `opacity`", "computed_colors.a.args"),
        (computed("invert", json!(["red", 1])), "too many", "computed_colors.a.args"),
        (computed("dim", json!(["red", "1"])), "expected a number", "computed_colors.a.args.amount"),
    ];
    for (theme, words, key) in cases {
        let error = inline(theme).unwrap_err();
        assert!(error.to_string().contains(words) && error.key() == Some(key), "{error}");
    }
}

#[test]
fn chains_are_bounded_in_time_and_depth() {
    let chain = |length: usize| {
        let link = |i| (format!("x{i}"), call("mix", json!([format!("x{}", i + 1), format!("x{}", i + 1)])));
        json!({"colors": {format!("x{length}"): "red"}, "computed_colors": (0..length).map(link).collect::<Value>()})
    };
    assert_eq!(hex(&inline(chain(90)).unwrap(), "x0"), "#ff0000");
    assert_eq!(inline(chain(5000)).unwrap_err().kind(), crate::ErrorKind::Limit);
}

#[test]
fn fonts_derive_and_fill_the_roles() {
    let theme = inline(json!({
        "fonts": {"body": {"family": "Inter", "size": 16}, "heading": {"family": "Georgia", "size": 32, "weight": 700}},
        "computed_fonts": {
            "bold": call("bolder", json!(["body", 900])),
            "large": call("scale_size", json!(["bold", 1.5])),
            "legend": call("adjust", json!({"font_key": "body", "size_delta": -4, "weight_delta": -100, "make_italic": true})),
        },
    }));
    let theme = theme.unwrap();
    let style = theme.style().unwrap();
    assert_eq!(theme.font("large").unwrap(), Font { weight: 1000, ..Font::new("Inter", 24.0) });
    assert_eq!(style.font(FontRole::Legend), &Font { weight: 300, ..Font::new("Inter", 12.0).italic() });
    assert_eq!(style.font(FontRole::Title), &Font { weight: 600, ..Font::new("Georgia", 18.0) });
    assert_eq!(style.font(FontRole::Tick), &Font::new("Inter", 12.0));
    let names: Vec<_> = theme.fonts(FontOrder::Size).unwrap().into_iter().map(|entry| entry.name).collect();
    assert_eq!(names, ["legend", "body", "bold", "large", "heading"]);
}

#[test]
fn colours_list_in_order() {
    let theme = inline(json!({"colors": {"a": "#00f", "b": "#8a8", "c": "#411"}})).unwrap();
    let names = |order| theme.colors(order).unwrap().into_iter().map(|entry| entry.name).collect::<String>();
    let orders = [ColorOrder::Name, ColorOrder::Hue, ColorOrder::Saturation, ColorOrder::Lightness];
    assert_eq!(orders.map(names), ["abc", "cba", "bca", "cab"]);
}

#[test]
fn css_has_armonias_form_and_nothing_escapes_it() {
    let theme = inline(json!({
        "colors": {"primary": "#2563eb", "x;}": "#ff000080"},
        "fonts": {"a b": {"family": "'Fira Sans', \"</style>\\, serif", "size": 16}},
    }));
    let expected = ":root {\n  --color-primary: hsl(221deg 83% 53%);\n  --color-x\\3b \\7d : hsl(0deg 100% 50% / 50%);\n}\n\n\
                    .font-a\\20 b {\n  font-family: \"Fira Sans\", \"\\3c /style\\3e \\5c \", serif;\n  font-size: 16px;\n  \
                    font-weight: 400;\n  font-style: normal;\n}\n";
    assert_eq!(theme.unwrap().to_css().unwrap(), expected);
}

#[test]
fn a_theme_extends_a_file_whose_paths_stay_its_own() {
    let base = "extends: dark\nlogo: {source: mark.svg, corner: bottom_left}\n\
                computed_colors: {hover: {function: invert, args: [primary]}, other: {function: alias, args: [red]}}";
    let brand = "extends = 'base/base.yaml'\nlogo.height = 10\n[colors]\nprimary = '#400000'\nother = 'blue'";
    let folder = folder_with(&[("base/base.yaml", base), ("base/mark.svg", SVG), ("brand.toml", brand)]);
    let theme = Theme::from_file(folder.path().join("brand.toml")).unwrap();
    assert_eq!(["background", "hover", "other"].map(|name| hex(&theme, name)), ["#1e293b", "#ffbfbf", "#0000ff"]);
    let logo = theme.style().unwrap().logo.clone().unwrap();
    assert_eq!((logo.corner, logo.width, logo.height), (Corner::BottomLeft, 20.0, 10.0));
    assert!(logo.source.starts_with("data:image/svg+xml;base64,PHN2Zy"));
}

#[test]
fn an_error_names_the_file_that_holds_it() {
    let folder = folder_with(&[
        ("a.toml", "extends = 'b.toml'"),
        ("b.toml", "\nextends = 'a.toml'"),
        ("c.toml", "extends = 'd.toml'"),
        ("d.toml", "[colors]\n\nx = 'bluish'"),
    ]);
    let error = |name| Theme::from_file(folder.path().join(name)).unwrap_err().to_string();
    assert!(error("a.toml").contains("extends itself") && error("a.toml").contains("b.toml:2  extends"));
    assert!(error("c.toml").contains("d.toml:3  colors.x"), "{}", error("c.toml"));
}

#[test]
fn without_file_access_no_file_is_named() {
    let folder = folder_with(&[("t.toml", "patterns = true"), ("m.svg", SVG)]);
    let [file, mark] = ["t.toml", "m.svg"].map(|name| folder.path().join(name).display().to_string());
    let uri = format!("FILE://{mark}");
    for value in [json!(file), json!({"extends": file}), json!({"logo": mark}), json!({"logotypes": {"logo": uri}})] {
        assert!(Theme::from_value(&value, FileAccess::RelativeTo(folder.path())).is_ok());
        assert!(inline(value).unwrap_err().message().contains("no file may be read"));
    }
}

#[test]
fn a_logo_is_embedded_or_kept_as_an_address() {
    let logo = |logo: Value| inline(json!({"logo": logo})).unwrap().style().unwrap().logo.clone();
    let svg = logo(json!(format!("data:image/svg+xml,{}", SVG.replace(' ', "%20")))).unwrap();
    assert_eq!((svg.width, svg.height, svg.corner), (56.0, 28.0, Corner::TopRight));
    let pixel = "data:image/png;base64,\
                 iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";
    let png = logo(json!({"source": pixel, "width": 50, "height": 30})).unwrap();
    assert_eq!((png.source.as_str(), png.width), (pixel, 30.0));
    assert_eq!(logo(json!("https://example.com/logo.svg")).unwrap().source, "https://example.com/logo.svg");
    assert_eq!(logo(json!(false)), None);
}
