//! Text from markup to glyphs. Expected boxes are Chromium's `getBBox` of plotly.js's annotations.

use std::path::Path;
use std::sync::Arc;

use kurbo::Shape;
use proptest::prelude::*;

use super::*;
use crate::base::color::Color;
use crate::base::geometry::{Point, Rect};
use crate::base::warning::Warnings;

fn sized(size: f64) -> TextStyle {
    TextStyle::new(size, Color::BLACK)
}

fn in_family(family: &str) -> TextStyle {
    TextStyle { family: family.into(), ..sized(10.0) }
}

fn with_test_fonts() -> FontLibrary {
    let mut fonts = FontLibrary::default();
    fonts.add_path(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fonts")).unwrap();
    fonts
}

/// What `job` returns, and its warnings.
fn render<T>(fonts: &FontLibrary, job: impl FnOnce(&Typesetter<'_>) -> T) -> (T, Vec<String>) {
    let warnings = Warnings::default();
    let result = job(&Typesetter::new(fonts, &warnings));
    (result, warnings.into_vec().iter().map(ToString::to_string).collect())
}

fn bundled<T>(job: impl FnOnce(&Typesetter<'_>) -> T) -> T {
    render(&FontLibrary::default(), job).0
}

fn set(markup: &str, style: &TextStyle) -> Arc<TextBlock> {
    bundled(|text| text.set(markup, style))
}

fn runs(block: &TextBlock) -> Vec<(&str, &str)> {
    block.lines[0].runs.iter().map(|run| (run.text.as_str(), run.face.family.as_str())).collect()
}

fn left_to_right(markup: &str) -> String {
    let block = set(markup, &sized(12.0));
    let mut runs: Vec<&Run> = block.lines[0].runs.iter().collect();
    runs.sort_by(|a, b| a.x.total_cmp(&b.x));
    runs.iter().flat_map(|run| run.glyphs.iter().map(|glyph| &run.text[glyph.cluster.clone()])).collect()
}

#[track_caller]
fn assert_box(found: Rect, expected: [f64; 4], what: &str) {
    let near = [found.x0, found.y0, found.x1, found.y1].iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.002);
    assert!(near, "{what}: {found:?} is not {expected:?}");
}

#[test]
fn measures_as_chromium_does() {
    for (markup, size, expected) in [
        ("0", 12.0, [0.0, -13.0, 7.0, 4.0]),
        ("200", 12.0, [0.0, -13.0, 20.7227, 4.0]),
        ("Fri", 12.0, [0.0, -13.0, 14.1406, 4.0]),
        ("jeff", 12.0, [-1.0, -13.0, 18.7676, 4.0]),
        ("AV", 12.0, [0.0, -13.0, 15.1133, 4.0]),
        (" a ", 12.0, [0.0, -13.0, 12.9219, 4.0]),
        ("<i>f</i>", 12.0, [-2.0, -13.0, 6.0, 4.0]),
        ("<b>a<i>b</b>c</i>d", 12.0, [0.0, -13.0, 27.9375, 4.0]),
        ("a<br>", 12.0, [0.0, -13.0, 6.6875, 4.0]),
        ("<br>a", 12.0, [0.0, 2.6, 6.6875, 19.6]),
        ("a<br><br>b", 12.0, [0.0, -13.0, 7.3594, 35.2]),
        ("x<sup>2</sup>", 12.0, [0.0, -13.04, 11.2969, 4.0]),
        ("x<sub>2</sub>y", 12.0, [0.0, -13.0, 18.0938, 5.52]),
        ("<span style='font-size:30px'>a</span>b", 12.0, [0.0, -32.0, 24.0469, 9.0]),
        ("مرحبا", 12.0, [0.0, -13.0, 27.75, 4.0]),
        ("a☃", 12.0, [0.0, -13.0, 17.4375, 4.0]),
        ("北京", 12.0, [0.0, -13.0, 14.4063, 4.0]),
        ("<b></b>", 12.0, [0.0; 4]),
        ("Hamburg", 5.0, [0.0, -4.0, 22.2456, 2.0]),
        ("Hamburg", 11.0, [0.0, -11.0, 48.375, 4.0]),
        ("Hamburg", 14.4, [0.0, -14.0, 63.3912, 5.0]),
        ("Hamburg", 33.3, [0.0, -36.0, 146.4063, 10.0]),
        ("Hamburg", 100.0, [0.0, -106.0, 439.7031, 30.0]),
    ] {
        assert_box(set(markup, &sized(size)).bounds(Align::Start), expected, markup);
    }
    assert!((set("x<sup>a<sup>b</sup></sup>c", &sized(12.0)).height() - 18.568).abs() < 0.002);
    assert_box(set("jeff<br>0", &sized(12.0)).bounds(Align::Middle), [-9.9531, -13.0, 9.8145, 19.6], "centred");
    assert_box(set("200<br>j", &sized(12.0)).bounds(Align::End), [-20.5938, -13.0, 0.1289, 19.6], "right");
}

#[test]
fn weights_and_small_capitals_are_as_wide_as_in_chromium() {
    for (weight, italic, width) in
        [(500, false, 87.9824), (550, false, 90.4531), (650, false, 93.709), (550, true, 88.1914)]
    {
        let block = set("Hamburg", &TextStyle { weight, italic, ..sized(20.0) });
        assert_box(block.bounds(Align::Start), [0.0, -21.0, width, 6.0], &weight.to_string());
    }
    for (caps, width) in [(Caps::Small, 95.2441), (Caps::AllSmall, 89.2588), (Caps::Unicase, 99.5938)] {
        let found = set("Hamburg ß", &TextStyle { caps, ..sized(20.0) }).width();
        assert!((found - width).abs() < 0.05, "{caps:?}: {found}");
    }
}

#[test]
fn rules_lie_where_chromium_paints_them() {
    let block = set("H", &TextStyle { rules: Rules { under: true, over: true, through: true }, ..sized(100.0) });
    let spans: Vec<_> = block.lines[0].runs[0].rules().map(|rule| (rule.y0.round(), rule.y1.round())).collect();
    assert_eq!(spans, [(5.0, 15.0), (-116.0, -106.0), (-40.0, -30.0)]);
}

#[test]
fn an_underline_breaks_at_descenders() {
    let style = TextStyle { rules: Rules { under: true, ..Rules::default() }, ..sized(40.0) };
    assert_eq!(["aaa", "apa", "apapa"].map(|word| set(word, &style).lines[0].runs[0].rules().count()), [1, 2, 3]);
}

#[test]
fn a_halo_contrasts_with_the_colour_that_the_text_ends_up_with() {
    let halo =
        |color| set("a", &TextStyle { has_halo: true, color, ..sized(9.0) }).lines[0].runs[0].style.shadows[0].color;
    assert_eq!([halo(Color::BLACK), halo(Color::WHITE)], [Color::WHITE, Color::INK]);
}

#[test]
fn the_first_letter_sets_the_direction() {
    assert_eq!(["1 אב<br>cd", "1 cd<br>אב"].map(|markup| set(markup, &sized(12.0)).right_to_left), [true, false]);
    assert_eq!(left_to_right("ab אבג 12 cd"), "ab 12 גבא cd");
    assert_eq!(left_to_right("אב <b>ג</b> 12 cd!"), "!cd 12 ג בא");
}

#[test]
fn arabic_letters_join_even_across_tags() {
    let glyphs = |markup| {
        let block = set(markup, &sized(12.0));
        block.lines[0].runs.iter().flat_map(|run| run.glyphs.iter().rev().map(|glyph| glyph.id)).collect::<Vec<_>>()
    };
    let (joined, alone) = (glyphs("ببب"), glyphs("ب"));
    assert!(joined[0] != joined[1] && joined[1] != joined[2] && !joined.contains(&alone[0]));
    assert_eq!(glyphs("ب<u>ب</u>ب"), joined);
}

#[test]
fn a_letter_and_its_mark_fall_back_together() {
    let block = set("ax\u{20d7}b", &sized(12.0));
    assert_eq!(runs(&block), [("a", "Open Sans"), ("x\u{20d7}", "DejaVu Sans"), ("b", "Open Sans")]);
}

#[test]
fn makes_up_bold_and_italic_for_a_family_without_them() {
    let bar = |markup| {
        let block = set(markup, &in_family("DejaVu Sans"));
        let run = &block.lines[0].runs[0];
        run.face.outline(run.glyphs[0].id).unwrap().bounding_box()
    };
    let (regular, bold, italic) = (bar("I"), bar("<b>I</b>"), bar("<i>I</i>"));
    assert!((bold.width() - regular.width() - Synthesis::BOLD_STROKE).abs() < 1e-9);
    assert!((italic.x1 - regular.x1 - regular.height() * Synthesis::SLANT).abs() < 1e-9);
}

#[test]
fn the_default_families_and_bundled_characters_scan_nothing() {
    let fonts = FontLibrary::new(true);
    for family in [r#""Open Sans", verdana, arial, sans-serif"#, "sans-serif", "open sans", ""] {
        let (_, warnings) = render(&fonts, |text| text.set("1\u{202f}000 <b>Αθήνα ☃</b> שלום", &in_family(family)));
        assert_eq!(warnings, [""; 0]);
    }
    assert!(!fonts.has_scanned_system());
}

#[test]
fn every_render_hears_once_of_what_is_missing() {
    let fonts = FontLibrary::default();
    for _ in 0..2 {
        let labels = ["北", "<b>北京</b>", "a"];
        let (_, warnings) =
            render(&fonts, |text| labels.map(|label| text.set(label, &in_family("'Acme', sans-serif"))));
        let advice = "give one with --font FILE (system fonts are switched off)";
        let expected = [
            format!("no font of the family `Acme`, so Open Sans is used: {advice}"),
            format!("no font has 北 (U+5317), 京 (U+4EAC), so boxes are drawn: {advice}"),
        ];
        assert_eq!(warnings, expected);
    }
}

#[test]
fn a_given_font_serves_by_name_and_as_a_fallback() {
    let fonts = with_test_fonts();
    let (block, warnings) = render(&fonts, |text| text.set("Ab", &in_family("test variable")));
    assert_eq!((runs(&block), warnings.len()), (vec![("A", "Test Variable"), ("b", "Open Sans")], 0));
    let (block, warnings) = render(&fonts, |text| text.set("A北", &sized(10.0)));
    assert_eq!((runs(&block), warnings.len()), (vec![("A", "Open Sans"), ("北", "Test Variable")], 0));
}

#[test]
fn a_variable_font_takes_the_weight_asked_for() {
    let fonts = with_test_fonts();
    for (weight, ems) in [(100, 0.5), (650, 0.75), (900, 1.0)] {
        let (block, _) = render(&fonts, |text| text.set("A", &TextStyle { weight, ..in_family("Test Variable") }));
        let run = &block.lines[0].runs[0];
        assert_eq!((run.width, run.face.synthesis), (10.0 * ems, Synthesis::default()));
        assert_box(run.face.outline(run.glyphs[0].id).unwrap().bounding_box(), [0.0, -0.8, ems, 0.0], "outline");
    }
}

#[test]
fn emoji_come_in_colour_from_layers_gradients_and_bitmaps() {
    let fonts = with_test_fonts();
    let color_at = |emoji, x| {
        let (block, _) = render(&fonts, |text| text.set(emoji, &sized(10.0)));
        let run = &block.lines[0].runs[0];
        let picture = run.face.color_glyph(run.glyphs[0].id).unwrap();
        let offset = Point::new(x, -0.4) - picture.rect.origin();
        let column = (offset.x / picture.rect.width() * f64::from(picture.width)) as usize;
        let row = (offset.y / picture.rect.height() * f64::from(picture.height)) as usize;
        picture.rgba.as_chunks::<4>().0[row * picture.width as usize + column]
    };
    assert_eq!([color_at("😀", 0.25), color_at("😀", 0.75)], [[255, 0, 0, 255], [0, 0, 255, 255]]);
    assert!(color_at("🚀", 0.25).iter().zip([191, 0, 64, 255]).all(|(found, expected)| found.abs_diff(expected) <= 2));
    assert_eq!(color_at("⭐", 0.5), [0, 255, 0, 255]);
    let (as_text, _) = render(&fonts, |text| text.set("😀", &in_family("DejaVu Sans")));
    assert_eq!(runs(&as_text), [("😀", "Test Color")]);
    assert_eq!(runs(&set("😀", &sized(10.0))), [("😀", "DejaVu Sans")]);
}

/// The width that just holds `line`.
fn room_for(line: &str) -> f64 {
    set(line, &sized(12.0)).width() + 0.5
}

#[test]
fn wraps_at_words_and_keeps_tags() {
    let wrap = |markup, line| bundled(|text| text.wrap(markup, &sized(12.0), room_for(line)));
    assert_eq!(wrap("one two  three", "one two"), "one two<br>three");
    assert_eq!(wrap("a <b>bb &amp; cc</b> d<br>e", "a <b>bb</b>"), "a <b>bb<br>&amp; cc<br></b>d<br>e");
    assert_eq!(wrap("a 00000000 b", "000"), "a<br>000<br>000<br>00<br>b");
    assert_eq!(wrap("a 10\u{a0}kg", "10\u{a0}kg"), "a<br>10\u{a0}kg");
    assert_eq!(wrap("北京市，上海", "北京市"), "北京<br>市，上<br>海");
    assert_eq!(wrap("ภาษาไทยภาษาไทย", "ภาษาไทยภา"), "ภาษาไทย<br>ภาษาไทย");
}

#[test]
fn long_text_wraps_at_words_to_its_end() {
    let wrapped = bundled(|text| text.wrap(&["0000000"; 1200].join(" "), &sized(12.0), room_for("0000000 000")));
    assert_eq!(wrapped, ["0000000"; 1200].join("<br>"));
}

#[test]
fn the_longest_word_is_the_least_width_that_breaks_none() {
    let (markup, style) = ("a <b>jiffy</b> to go", sized(12.0));
    let wrapped = bundled(|text| text.wrap(markup, &style, text.longest_word(markup, &style)));
    assert_eq!(plain(&wrapped), "a\njiffy\nto\ngo");
}

#[test]
fn balances_a_title() {
    let (title, style, width) = ("00 00 00 00 00 00", sized(12.0), room_for("00 00 00 00 00"));
    assert_eq!(bundled(|text| text.wrap(title, &style, width)), "00 00 00 00 00<br>00");
    assert_eq!(bundled(|text| text.wrap_balanced(title, &style, width)), "00 00 00<br>00 00 00");
}

#[test]
fn truncates_between_graphemes() {
    let cut = |markup, line| bundled(|text| text.truncate(markup, &sized(12.0), room_for(line)));
    assert_eq!(cut("short", "short"), "short");
    assert_eq!(cut("<i>one two</i> three<br>a", "<i>one …</i>"), "<i>one…</i><br>a");
    assert_eq!(cut("e\u{301}e\u{301}e\u{301}e\u{301}e", "ee…"), "e\u{301}e\u{301}…");
    assert_eq!(cut("word", ""), "…");
}

#[test]
fn deep_and_unclosed_markup_is_set() {
    let markup = format!("{}x{}{}", "<sup><b>".repeat(1_200), "<".repeat(5_000), "&#".repeat(2_500));
    assert_eq!(set(&markup, &sized(12.0)).lines[0].runs[0].text.len(), 10_001);
}

const MARKUP: &str =
    "(<b>|</b>|<br>|<sup>|&amp;|&#13;|[ <>&;ßj-]|[a-z]{1,9}|[א-ת]|[ب-غ]|北|ก|\u{301}|\u{200d}|😀|\\PC){0,30}";

proptest! {
    #[test]
    fn wrapped_text_fits_and_loses_only_spaces(markup in MARKUP, width in 40.0..200.0, upper: bool) {
        let style = TextStyle { case: if upper { Case::Upper } else { Case::AsWritten }, ..sized(12.0) };
        let letters = |markup: &str| plain(markup).replace(char::is_whitespace, "");
        bundled(|text| {
            for wrapped in [text.wrap(&markup, &style, width), text.wrap_balanced(&markup, &style, width)] {
                prop_assert_eq!(letters(&wrapped), letters(&markup));
                // One line's ink may overhang on the left and another's on the right.
                prop_assert!(text.set(&wrapped, &style).width() <= width + 12.0, "{}", wrapped);
            }
            let cut = text.truncate(&markup, &style, width);
            prop_assert!(text.set(&cut, &style).width() <= width + 12.0, "{}", cut);
            Ok(())
        })?;
    }

    #[test]
    fn any_size_and_width_give_finite_text(markup in MARKUP, size in prop::num::f64::ANY, width in prop::num::f64::ANY) {
        let style = sized(size);
        bundled(|text| {
            for edited in [text.wrap_balanced(&markup, &style, width), text.truncate(&markup, &style, width)] {
                prop_assert!(text.set(&edited, &style).bounds(Align::Middle).is_finite());
            }
            Ok(())
        })?;
    }
}

#[cfg(feature = "tex")]
mod formulas {
    use super::*;

    #[test]
    fn one_alone_is_centred_a_quarter_of_the_size_above_the_baseline() {
        let bounds = set(r"$\frac{x}{y}$", &sized(14.0)).bounds(Align::Start);
        // plotly.js's axis title is 20.28 px high.
        assert!((bounds.center().y + 3.5).abs() < 1e-9 && (bounds.height() - 20.28).abs() < 1.0, "{bounds}");
    }

    #[test]
    fn one_among_words_stands_on_their_baseline_and_is_never_broken() {
        let markup = "Energy $E = m c^2$ in joules";
        let runs = &set(markup, &sized(12.0)).lines[0].runs;
        let found: Vec<_> = runs.iter().map(|run| (run.text.as_str(), run.formula.is_some(), run.shift)).collect();
        assert_eq!(found, [("Energy ", false, 0.0), ("$E = m c^2$", true, 0.0), (" in joules", false, 0.0)]);
        assert_eq!(bundled(|text| text.wrap(markup, &sized(12.0), 60.0)), "Energy<br>$E = m c^2$<br>in joules");
        assert_eq!(bundled(|text| text.truncate(markup, &sized(12.0), 70.0)), "Energy…");
    }

    #[test]
    fn tall_ones_part_their_lines() {
        let block = set(r"a $\dfrac{x}{y}$<br>b $\dfrac{x}{y}$", &sized(12.0));
        let [upper, lower] =
            [0, 1].map(|at| block.lines[at].bounds.unwrap() + block.lines[at].origin(Align::Start).to_vec2());
        assert!((lower.y0 - upper.y1).abs() < 1e-9, "{upper} {lower}");
    }

    #[test]
    fn what_cannot_be_set_is_shown_as_typed_with_a_warning() {
        let (block, warnings) = render(&FontLibrary::default(), |text| text.set(r"$\nosuch x$", &sized(12.0)));
        assert_eq!(block.lines[0].runs[0].text, r"$\nosuch x$");
        assert!(
            !block.has_formula() && warnings.len() == 1 && warnings[0].contains("is shown as typed"),
            "{warnings:?}"
        );
    }

    #[test]
    fn a_comment_warns_and_a_runaway_fails() {
        let (failure, warnings) = render(&FontLibrary::default(), |text| {
            text.set("$50% x$", &sized(12.0));
            assert!(text.check().is_ok());
            text.set(r"$\def\a{\a}\a$", &sized(12.0));
            text.check().unwrap_err()
        });
        assert_eq!(warnings, [r"`%` starts a comment in the formula `$50% x$`: write `\%`"]);
        assert_eq!(failure.kind(), crate::base::error::ErrorKind::Limit);
    }
}
