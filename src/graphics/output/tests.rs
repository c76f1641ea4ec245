//! The formats against outside judges, and against each other.

use std::io::Cursor;

use proptest::prelude::*;
use resvg::usvg;

use super::samples::{self, BLUE, label, line, scene};
use super::*;
use crate::ErrorKind;
use crate::base::color::Color;
use crate::base::geometry::{Affine, Point, Rect, Size, circle};
use crate::graphics::scene::{Clip, Rectangle, Shape, Stroke};
use crate::graphics::text::{Align, TextStyle};

/// Width, and pixels that are not premultiplied.
#[derive(PartialEq)]
struct Image(usize, Vec<[u8; 4]>);

impl Image {
    fn new(width: u32, rgba: &[u8]) -> Self {
        Self(width as usize, rgba.as_chunks().0.to_vec())
    }

    fn painted(scene: &Scene, scale: f64) -> Self {
        Encoder::default().paint(scene, scale, |pixels| Self::new(pixels.width, &pixels.to_rgba())).unwrap()
    }

    fn from_png(file: &[u8]) -> Self {
        let mut decoder = ::png::Decoder::new(Cursor::new(file));
        decoder.ignore_checksums(false);
        decoder.set_transformations(::png::Transformations::ALPHA);
        let mut reader = decoder.read_info().unwrap();
        let mut rgba = vec![0; reader.output_buffer_size().unwrap()];
        Self::new(reader.next_frame(&mut rgba).unwrap().width, &rgba)
    }

    fn from_svg(file: &[u8]) -> Self {
        let options = usvg::Options { fontdb: samples::FONTS.database(), ..usvg::Options::default() };
        let tree = usvg::Tree::from_data(file, &options).unwrap();
        let size = tree.size().to_int_size();
        let mut pixmap = tiny_skia::Pixmap::new(size.width(), size.height()).unwrap();
        resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
        Self::new(size.width(), &pixmap.take_demultiplied())
    }

    fn red(&self, y: usize, columns: std::ops::Range<usize>) -> Vec<u8> {
        self.1[y * self.0..][columns].iter().map(|pixel| pixel[0]).collect()
    }

    /// The pixels that nothing within one step of them in `other` accounts for.
    fn strays_from(&self, other: &Self, tolerance: u8) -> usize {
        assert_eq!((self.0, self.1.len()), (other.0, other.1.len()));
        let is_stray = |&(index, pixel): &(usize, &[u8; 4])| {
            let rows = [index.wrapping_sub(self.0), index, index + self.0];
            let near = || {
                rows.into_iter()
                    .flat_map(|at| [at.wrapping_sub(1), at, at.wrapping_add(1)])
                    .filter_map(|at| other.1.get(at))
            };
            let is_outside = |i: usize| {
                near().all(|it| it[i] < pixel[i].saturating_sub(tolerance))
                    || near().all(|it| it[i] > pixel[i].saturating_add(tolerance))
            };
            *pixel != other.1[index] && (0..4).any(is_outside)
        };
        self.1.iter().enumerate().filter(is_stray).count()
    }

    fn assert_like(&self, other: &Self, name: &str) {
        let strays = |tolerance| self.strays_from(other, tolerance) + other.strays_from(self, tolerance);
        let (strong, faint) = (strays(100), strays(6));
        if strong > 10 || faint * 100 > self.1.len() {
            let path = std::env::temp_dir().join(format!("stillplot-{}.png", name.replace(' ', "-")));
            let both = [self.1.as_flattened(), other.1.as_flattened()].concat();
            std::fs::write(&path, embedded_png(self.0 as u32, (both.len() / 4 / self.0) as u32, &both).unwrap())
                .unwrap();
            panic!("{name}: {strong} strong and {faint} faint differences; {} shows both", path.display());
        }
    }
}

fn encode(scene: &Scene, format: Format, options: &OutputOptions) -> Vec<u8> {
    Encoder::default().encode(scene, format, options).unwrap()
}

fn formats() -> impl Iterator<Item = Format> {
    Format::ALL.into_iter().filter(|format| cfg!(feature = "pdf") || *format != Format::Pdf)
}

fn described() -> OutputOptions {
    let (title, alt) = (Some("R&D <costs>".to_owned()), Some("Höchstwert: \"26 °C\"\u{0}\u{1}".to_owned()));
    OutputOptions { title, alt, language: Some("de".to_owned()), dpi: Some(300.0), ..OutputOptions::default() }
}

#[test]
fn resvg_paints_our_svg_as_we_paint_our_png() {
    for (name, scene) in samples::all() {
        let mut options = OutputOptions { scale: if name == "bars" { 1.0 } else { 2.0 }, ..OutputOptions::default() };
        let png = Image::from_png(&encode(&scene, Format::Png, &options));
        Image::from_svg(&encode(&scene, Format::Svg, &options)).assert_like(&png, name);
        if matches!(name, "bars" | "groups" | "text") {
            options.svg_text = SvgText::Live;
            Image::from_svg(&encode(&scene, Format::Svg, &options)).assert_like(&png, &format!("live {name}"));
        }
    }
}

#[test]
fn nothing_that_an_encoder_keeps_changes_a_byte() {
    let warm = Encoder::default();
    for ((name, scene), (_, again)) in samples::all().into_iter().zip(samples::all()) {
        warm.paint(&scene, 0.7, |_| ()).unwrap();
        for format in formats().filter(|format| name == "fonts" || !matches!(format, Format::Jpeg | Format::Webp)) {
            let cold = encode(&again, format, &described());
            assert!((0..2).all(|_| warm.encode(&scene, format, &described()).unwrap() == cold), "{name}.{format}");
        }
    }
}

/// The expected values are Chromium's for the same SVG.
#[test]
fn thin_and_crisp_edges_fall_as_in_a_browser() {
    let grey = Color::hex(0xe6e6e6);
    let picture = Image::painted(
        &scene(40.0, 20.0, |canvas| {
            let bar = Rectangle::new(Rect::new(3.22, 2.0, 9.03, 18.0));
            canvas.draw(bar.fill(BLUE).stroke(Stroke::new(grey, 0.5)).crisp());
            canvas.draw(Shape::new(line(&[(20.83, 0.0), (20.83, 20.0)])).stroke(Stroke::new(grey, 1.0)));
        }),
        1.0,
    );
    assert_eq!(picture.red(10, 2..11), [255, 133, 37, 37, 37, 37, 37, 242, 255]);
    assert_eq!(picture.red(10, 19..23), [255, 238, 247, 255]);
}

#[test]
fn a_piecewise_line_blends_with_itself_as_in_a_browser() {
    // Each pass covers half of two rows, so two leave a quarter of the paper.
    let there_and_back =
        Shape::new(line(&[(5.0, 10.0), (35.0, 10.0), (5.0, 10.0)])).stroke(Stroke::new(Color::BLACK, 1.0));
    for (piecewise, expected) in [(true, 64), (false, 0)] {
        let shape = Shape { piecewise, ..there_and_back.clone() };
        let picture = Image::painted(&scene(40.0, 20.0, |canvas| canvas.draw(shape.clone())), 1.0);
        assert!([9, 10].iter().all(|&y| picture.red(y, 20..21)[0].abs_diff(expected) <= 1), "{piecewise}");
    }
}

#[test]
fn a_rectangle_is_painted_like_its_path() {
    for (rect, width) in [(Rect::new(2.3, 3.6, 17.2, 15.5), 2.5), (Rect::new(4.2, 4.4, 4.7, 16.0), 0.0)] {
        let stroke = Stroke::new(Color::BLACK.faded(0.5), width);
        let paint =
            |item: crate::graphics::scene::Item| Image::painted(&scene(20.0, 20.0, |canvas| canvas.draw(item)), 1.0);
        let fast = paint(Rectangle::new(rect).fill(BLUE).stroke(stroke.clone()).into());
        let general = paint(Shape::new(crate::base::geometry::rectangle(rect)).fill(BLUE).stroke(stroke).into());
        let differs = |(a, b): &(&[u8; 4], &[u8; 4])| a[0].abs_diff(b[0]) > 1;
        // The outline of a path overlaps itself inside each corner.
        assert!(fast.1.iter().zip(&general.1).filter(differs).count() <= 4);
    }
}

#[test]
fn a_pattern_has_no_seams_at_any_scale() {
    let cover = Shape::new(crate::base::geometry::rectangle(Rect::new(-5.0, -5.0, 20.0, 20.0))).fill(BLUE);
    let tiled = Rectangle::new(Rect::new(0.0, 0.0, 100.0, 100.0)).fill(samples::pattern(7.3, cover));
    for scale in [0.1, 1.0, 1.37] {
        let picture = Image::painted(&scene(100.0, 100.0, |canvas| canvas.draw(tiled.clone())), scale);
        assert!(picture.1.iter().all(|pixel| *pixel == [0x25, 0x63, 0xeb, 255]), "at {scale}");
    }
}

#[test]
fn lossless_formats_keep_every_pixel_and_jpeg_lies_on_white() {
    for (name, mut scene) in samples::all().into_iter().filter(|(name, _)| matches!(*name, "groups" | "paints")) {
        for background in [Color::WHITE, Color::TRANSPARENT] {
            scene.background = background;
            let (painted, options) = (Image::painted(&scene, 1.0), OutputOptions::default());
            let png = encode(&scene, Format::Png, &options);
            assert!(Image::from_png(&png) == painted, "{name}");
            assert_eq!(png[25], if background.is_opaque() { 2 } else { 6 }, "the colour type is RGB or RGBA");

            let mut webp = image_webp::WebPDecoder::new(Cursor::new(encode(&scene, Format::Webp, &options))).unwrap();
            let mut samples = vec![0; webp.output_buffer_size().unwrap()];
            webp.read_image(&mut samples).unwrap();
            let channels = if webp.has_alpha() { 4 } else { 3 };
            assert!(samples.chunks(channels).eq(painted.1.iter().map(|pixel| &pixel[..channels])), "{name}");
        }
    }
    let clear = Scene { background: Color::TRANSPARENT, ..scene(8.0, 8.0, |_| ()) };
    assert_eq!(
        encode(&clear, Format::Jpeg, &described()),
        encode(&scene(8.0, 8.0, |_| ()), Format::Jpeg, &described())
    );
}

#[test]
fn a_bar_chart_is_small() {
    let bars = samples::bars();
    assert!(encode(&bars, Format::Png, &OutputOptions::default()).len() < 25_000);
    let email = OutputOptions { scale: 1200.0 / 700.0, png: PngCompression::Smallest, ..OutputOptions::default() };
    let file = encode(&bars, Format::Png, &email);
    assert!(file.len() < 15_000, "{}", file.len());
    let (small, exact) = (Image::from_png(&file), Image::painted(&bars, email.scale));
    assert!(small.1.as_flattened().iter().zip(exact.1.as_flattened()).all(|(a, b)| a.abs_diff(*b) <= 6));
    assert_eq!(small.red(700, 160..200), [0x25; 40]);
}

#[test]
fn the_smallest_png_does_not_band_a_smooth_shade() {
    let (_, paints) = samples::all().into_iter().find(|(name, _)| *name == "paints").unwrap();
    let file =
        encode(&paints, Format::Png, &OutputOptions { png: PngCompression::Smallest, ..OutputOptions::default() });
    assert!(Image::from_png(&file) == Image::painted(&paints, 1.0));
}

#[test]
fn a_dense_png_coarsens_edges_but_not_a_colour_bar() {
    use crate::graphics::scene::{Gradient, GradientShape, Paint};
    let shape = GradientShape::Linear { from: Point::new(0.0, 0.0), to: Point::new(100.0, 0.0) };
    let shade = Paint::Gradient(Gradient { shape, stops: vec![(0.0, Color::WHITE), (1.0, BLUE)] }.into());
    let keyed = scene(200.0, 200.0, |canvas| {
        canvas.draw(Rectangle::new(Rect::new(0.0, 0.0, 100.0, 10.0)).fill(shade));
        canvas.draw(Shape::new(circle(Point::new(100.0, 100.0), 60.0)).fill(Color::BLACK));
    });
    let options = OutputOptions { scale: 2.0, png: PngCompression::Smallest, ..OutputOptions::default() };
    let file = encode(&keyed, Format::Png, &options);
    assert_eq!(file[25], 3, "the colour type is a palette");
    let (small, exact) = (Image::from_png(&file), Image::painted(&keyed, 2.0));
    let worst = |y| small.red(y, 0..400).iter().zip(exact.red(y, 0..400)).map(|(a, b)| a.abs_diff(b)).max().unwrap();
    assert!(worst(10) <= 3 && (80..320).all(|y| worst(y) <= 24) && (80..320).any(|y| worst(y) > 12));
}

#[test]
fn png_and_jpeg_record_density_and_description() {
    let blank = scene(10.0, 10.0, |_| ());
    let reader = ::png::Decoder::new(Cursor::new(encode(&blank, Format::Png, &described()))).read_info().unwrap();
    assert_eq!(reader.info().pixel_dims.unwrap().xppu, 11_811);
    let texts: Vec<_> =
        reader.info().utf8_text.iter().map(|it| (it.keyword.as_str(), it.get_text().unwrap())).collect();
    assert_eq!(texts, [("Title", "R&D <costs>".into()), ("Description", "Höchstwert: \"26 °C\"\u{1}".into())]);
    // JFIF: inches, then 300 each way.
    assert_eq!(encode(&blank, Format::Jpeg, &described())[13..18], [1, 1, 44, 1, 44]);
}

#[test]
fn svg_text_stays_text_and_in_reading_order() {
    let markup = "&lt;/text&gt;&lt;script&gt; ]]&gt; \"a\" <b>שלום</b> עולם<br>two";
    let words = scene(300.0, 60.0, |canvas| {
        canvas.draw(label(markup, &TextStyle::new(12.0, BLUE), Align::Start, (5.0, 20.0), 0.0))
    });
    let file =
        String::from_utf8(encode(&words, Format::Svg, &OutputOptions { svg_text: SvgText::Live, ..described() }))
            .unwrap();
    let document = usvg::roxmltree::Document::parse(&file).unwrap();
    let texts = |tag: &str| -> Vec<String> {
        let nodes = document.descendants().filter(|node| node.has_tag_name(tag));
        nodes.map(|node| node.descendants().filter(|it| it.is_text()).filter_map(|it| it.text()).collect()).collect()
    };
    assert_eq!(texts("text"), ["</text><script> ]]> \"a\" שלום עולםtwo"]);
    assert_eq!(texts("title"), ["R&D <costs>"]);
    assert_eq!(texts("desc"), ["Höchstwert: \"26 °C\""]);
}

#[test]
fn a_live_line_that_starts_at_the_right_says_so() {
    let words = scene(300.0, 60.0, |canvas| {
        canvas.draw(label("שלום 2024 Q1!", &TextStyle::new(12.0, BLUE), Align::Start, (5.0, 20.0), 0.0));
    });
    let file = encode(&words, Format::Svg, &OutputOptions { svg_text: SvgText::Live, ..OutputOptions::default() });
    let file = String::from_utf8(file).unwrap();
    assert!(file.contains(">\u{202b}שלום") && file.contains("\u{202c}</text>") && !file.contains("text-anchor"));
}

#[test]
fn live_text_is_as_written_and_its_case_is_a_style() {
    let words = scene(300.0, 60.0, |canvas| {
        let style = TextStyle { case: crate::graphics::text::Case::Upper, ..TextStyle::new(12.0, BLUE) };
        canvas.draw(label("Straße 1a", &style, Align::Start, (5.0, 20.0), 0.0));
    });
    let file = encode(&words, Format::Svg, &OutputOptions { svg_text: SvgText::Live, ..OutputOptions::default() });
    let file = String::from_utf8(file).unwrap();
    assert!(file.contains(">Straße 1a</text>") && file.contains("text-transform:uppercase"));
}

#[test]
fn svg_is_plain_and_two_charts_share_no_id() {
    let mut ids = std::collections::HashSet::new();
    for (name, scene) in samples::all() {
        let file = String::from_utf8(encode(&scene, Format::Svg, &OutputOptions::default())).unwrap();
        assert!(
            ["style", "class=", "rgba(", "foreignObject", "<text"].iter().all(|word| !file.contains(word)),
            "{name}"
        );
        assert!(
            file.split(" id=\"").skip(1).all(|rest| ids.insert(rest.split('"').next().unwrap().to_owned())),
            "{name}"
        );
    }
    assert!(ids.len() > 50);
}

#[test]
fn sizes_that_cannot_be_painted_are_refused() {
    let kind = |width, height, scale, format| {
        let options = OutputOptions { scale, ..OutputOptions::default() };
        let blank = Scene { size: Size::new(width, height), background: Color::WHITE, items: Vec::new() };
        Encoder::default().encode(&blank, format, &options).unwrap_err().kind()
    };
    assert_eq!(kind(700.0, 500.0, 1e6, Format::Png), ErrorKind::Limit);
    assert_eq!(kind(17_000.0, 1.0, 1.0, Format::Webp), ErrorKind::Limit);
    assert_eq!(kind(70_000.0, 1.0, 1.0, Format::Jpeg), ErrorKind::Limit);
    assert_eq!(kind(700.0, 500.0, f64::NAN, Format::Png), ErrorKind::Invalid);
    assert_eq!(kind(0.0, 500.0, 1.0, Format::Svg), ErrorKind::Invalid);
    #[cfg(not(feature = "pdf"))]
    assert_eq!(kind(700.0, 500.0, 1.0, Format::Pdf), ErrorKind::Unsupported);
}

fn wild_number() -> impl Strategy<Value = f64> {
    let extremes =
        vec![f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, f64::MIN, 1e30, -1e12, 3e9, 1e-30, 5e-324, 0.0];
    prop_oneof![3 => -20.0..60.0, 1 => prop::sample::select(extremes)]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn wild_numbers_still_make_valid_files(n in prop::array::uniform16(wild_number())) {
        let rect = Rect::new(n[0], n[1], n[2], n[3]);
        let stroke = Stroke { dash: if n[15] > 20.0 { vec![n[4], n[5]] } else { Vec::new() }, ..Stroke::new(BLUE, n[6]) };
        let mut path = line(&[(n[7], n[8]), (n[9], n[10])]);
        path.curve_to((n[11], n[12]), (n[13], n[14]), (n[0], n[2]));
        path.close_path();
        let wild = scene(40.0, 30.0, |canvas| {
            canvas.draw(Rectangle::new(rect).fill(BLUE).stroke(stroke.clone()).crisp());
            let dots = samples::pattern(n[4], Shape::new(circle(Point::new(n[5], 2.0), n[6])).fill(BLUE));
            canvas.clipped(Clip::Rect(rect), || canvas.draw(Shape::new(path.clone()).fill(dots).stroke(stroke.clone())));
            canvas.clipped(Clip::Path(path.clone()), || canvas.faded(n[1], || {
                let mut word = label("Wild", &TextStyle::new(12.0, BLUE), Align::Middle, (n[2], n[3]), n[4]);
                word.transform *= Affine::scale(n[5]);
                canvas.draw(word);
            }));
            canvas.draw(Shape { crisp: true, ..Shape::new(path.clone()).fill(BLUE).stroke(stroke.clone()) });
        });
        let options = OutputOptions::default();
        prop_assert_eq!(Image::from_png(&encode(&wild, Format::Png, &options)).1.len(), 1200);
        let svg = String::from_utf8(encode(&wild, Format::Svg, &options)).unwrap();
        prop_assert!(usvg::roxmltree::Document::parse(&svg).is_ok());
        #[cfg(feature = "pdf")]
        prop_assert!(encode(&wild, Format::Pdf, &options).starts_with(b"%PDF-1.5"));
    }
}

/// qpdf and poppler judge the PDF. Where they are not installed, only what is in plain sight is checked.
#[cfg(feature = "pdf")]
mod pdf_judges {
    use std::process::Command;

    use super::*;
    use crate::graphics::output::pdf::{PdfWriter, Role, Step};

    /// What the tool prints, with `FILE` standing for the PDF.
    fn judge(pdf: &[u8], command: &str) -> Option<Vec<u8>> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, pdf).unwrap();
        let mut words =
            command.split(' ').map(|word| if word == "FILE" { file.path().as_os_str() } else { word.as_ref() });
        let answer = Command::new(words.next()?).args(words).output().ok()?;
        let complaint = String::from_utf8_lossy(&answer.stderr);
        assert!(answer.status.success() && complaint.is_empty(), "{command}: {complaint}");
        Some(answer.stdout)
    }

    fn assert_prints(pdf: &[u8], command: &str, expected: &[&str]) {
        let Some(answer) = judge(pdf, command) else { return };
        let answer = String::from_utf8_lossy(&answer).split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(expected.iter().all(|words| answer.contains(words)), "{command}: {answer}");
    }

    #[test]
    fn poppler_paints_our_pdf_as_we_paint_our_png() {
        for (name, scene) in samples::all() {
            let pdf = encode(&scene, Format::Pdf, &described());
            assert!(pdf.starts_with(b"%PDF-1.5"));
            assert_prints(&pdf, "qpdf --check FILE", &["No syntax or stream encoding errors"]);
            if let Some(png) = judge(&pdf, "pdftoppm -r 192 -png FILE") {
                let (theirs, ours) = (Image::from_png(&png), Image::painted(&scene, 2.0));
                if name == "shadow" {
                    // PDF has no blur, and gets a few steps in its place.
                    assert_eq!(theirs.strays_from(&ours, 80), 0);
                } else {
                    theirs.assert_like(&ours, name);
                }
            }
        }
    }

    #[test]
    fn a_chart_is_tagged_and_its_text_can_be_copied() {
        let pdf = encode(&samples::bars(), Format::Pdf, &described());
        assert!(pdf.len() < 15_000, "the font is a subset, but there are {} bytes", pdf.len());
        assert_prints(&pdf, "pdfinfo FILE", &["Title: R&D <costs>", "Tagged: yes", "Page size: 525 x 375 pts"]);
        assert_prints(&pdf, "pdftotext FILE -", &["Average daily high by month", "Daily high (°C)", "Dec"]);
        assert_prints(&pdf, "qpdf --json FILE", &["/Figure", "\"/Alt\": \"u:Höchstwert"]);
    }

    #[test]
    fn a_report_has_its_parts_in_reading_order() {
        let words = |text| {
            scene(700.0, 40.0, |canvas| {
                canvas.draw(label(text, &TextStyle::new(20.0, BLUE), Align::Start, (0.0, 30.0), 0.0))
            })
        };
        let (title, caption, folio, bars) =
            (words("Weather"), words("Summer is warm."), words("Page"), samples::bars());
        let at = |y| Affine::translate((47.0, y));
        let text = |role, scene: Scene| [Step::Open(role), Step::Text(scene.items, at(50.0)), Step::Close];
        let (mut writer, a4) = (PdfWriter::new(&described()).unwrap(), Size::new(210.0, 297.0) * (96.0 / 25.4));
        let heading = text(Role::Heading { level: 1, text: "Weather".to_owned(), top: 50.0 }, title);
        writer.add_page(a4, &[&heading[..], &[Step::Furniture(folio.items, at(1050.0))]].concat()).unwrap();
        let picture = Step::Picture(std::borrow::Cow::Borrowed(&bars), at(100.0));
        let figure = [Step::Open(Role::Figure(Some("Bars".to_owned()))), picture, Step::Close];
        writer.add_page(a4, &[text(Role::Paragraph, caption), figure].concat()).unwrap();
        let pdf = writer.finish().unwrap();
        assert!(pdf.starts_with(b"%PDF-1.5"));
        assert_prints(&pdf, "pdfinfo FILE", &["Pages: 2", "(A4)"]);
        assert_prints(&pdf, "pdfinfo -struct-text FILE", &["\"Weather\" P (block) \"Summer is warm.\" Figure"]);
    }
}
