//! Scenes for tests, which between them hold every item and every paint.

use std::sync::{Arc, LazyLock};

use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath, Point, Rect, Size, Vec2, circle, polygon, polyline, rotation};
use crate::base::warning::Warnings;
use crate::graphics::scene::{
    Bitmap, Canvas, Cap, Clip, FillRule, Gradient, GradientShape, Join, Label, Paint, Pattern, Picture, Rectangle,
    Scene, Shape, Stroke,
};
use crate::graphics::text::{Align, FontLibrary, Rules, Shadow, TextStyle, Typesetter};

pub(super) const BLUE: Color = Color::hex(0x2563eb);
const ORANGE: Color = Color::hex(0xf59e0b);
const INK: Color = Color::hex(0x2a3f5f);

pub(super) static FONTS: LazyLock<FontLibrary> = LazyLock::new(|| {
    let mut fonts = FontLibrary::new(false);
    fonts.add_bytes(include_bytes!("../../../tests/fonts/color.ttf").into()).unwrap();
    fonts.add_bytes(include_bytes!("../../../tests/fonts/variable.ttf").into()).unwrap();
    fonts
});

pub(super) fn all() -> [(&'static str, Scene); 7] {
    [
        ("fonts", fonts()),
        ("bars", bars()),
        ("shapes", shapes()),
        ("paints", paints()),
        ("groups", groups()),
        ("text", text()),
        ("shadow", shadow()),
    ]
}

pub(super) fn scene(width: f64, height: f64, draw: impl FnOnce(&Canvas)) -> Scene {
    let canvas = Canvas::new(Size::new(width, height));
    draw(&canvas);
    canvas.finish(Color::WHITE)
}

pub(super) fn label(markup: &str, style: &TextStyle, align: Align, (x, y): (f64, f64), degrees: f64) -> Label {
    let block = Typesetter::new(&FONTS, &Warnings::default()).set(markup, style);
    Label { block, align, transform: Affine::translate((x, y)) * rotation(degrees) }
}

pub(super) fn line(points: &[(f64, f64)]) -> BezPath {
    polyline(points.iter().map(|&point| point.into()))
}

pub(super) fn bars() -> Scene {
    const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    const HIGHS: [f64; 12] = [8.2, 9.9, 12.4, 15.0, 19.3, 22.4, 26.0, 26.1, 21.9, 16.4, 11.0, 8.2];
    let (small, large, grid) = (TextStyle::new(12.0, INK), TextStyle::new(17.0, INK), Color::hex(0xe6e6e6));
    scene(700.0, 500.0, |canvas| {
        canvas.draw(label("Average daily high by month", &large, Align::Start, (35.0, 40.0), 0.0));
        canvas.draw(label("Daily high (°C)", &small, Align::Middle, (40.0, 240.0), -90.0));
        for tick in (0..=25).step_by(5) {
            let y = 420.0 - f64::from(tick) * 13.1;
            canvas.draw(Shape::new(line(&[(80.0, y), (620.0, y)])).stroke(Stroke::new(grid, 1.0)));
            canvas.draw(label(&tick.to_string(), &small, Align::End, (76.0, y + 4.2), 0.0));
        }
        for ((month, high), left) in MONTHS.into_iter().zip(HIGHS).zip((0..).map(|i| 84.5 + 45.0 * f64::from(i))) {
            let bar = Rect::new(left, 420.0 - high * 13.1, left + 36.0, 420.0);
            canvas.draw(Rectangle::new(bar).fill(BLUE).stroke(Stroke::new(grid, 0.5)));
            canvas.draw(label(month, &small, Align::Middle, (left + 18.0, 436.0), 0.0));
        }
    })
}

fn shapes() -> Scene {
    let star = |x: f64| {
        polygon((0..5).map(|i| Affine::translate((x, 50.0)) * rotation(144.0 * f64::from(i)) * Point::new(0.0, -38.0)))
    };
    scene(400.0, 300.0, |canvas| {
        canvas.draw(Shape::new(star(50.0)).fill(BLUE));
        canvas.draw(Shape { rule: FillRule::EvenOdd, ..Shape::new(star(130.0)).fill(BLUE) });
        canvas.draw(
            Shape::new(circle(Point::new(215.0, 50.0), 32.0)).fill(ORANGE).stroke(Stroke::new(INK.faded(0.5), 9.0)),
        );
        canvas.draw(Rectangle::new(Rect::new(270.3, 20.6, 310.7, 80.2)).fill(ORANGE).stroke(Stroke::new(INK, 3.0)));
        canvas.draw(Rectangle::new(Rect::new(325.3, 20.6, 350.7, 80.2)).fill(BLUE).crisp());
        let dotted = Stroke { dash: vec![3.0], ..Stroke::new(INK, 2.0) };
        canvas.draw(Rectangle::new(Rect::new(360.0, 20.0, 390.0, 80.0)).stroke(dotted));
        let pens = [(Cap::Butt, Join::Miter { limit: 8.0 }), (Cap::Square, Join::Round)];
        for ((cap, join), x) in pens.into_iter().zip([30.0, 150.0, 270.0]) {
            let peak = line(&[(x, 170.0), (x + 30.0, 120.0), (x + 60.0, 170.0), (x + 85.0, 140.0)]);
            canvas.draw(Shape::new(peak).stroke(Stroke { cap, join, ..Stroke::new(BLUE, 12.0) }));
        }
        for (width, y) in [(0.5, 200.0), (1.0, 220.0), (1.5, 240.0), (2.0, 260.0)] {
            let mut wave = line(&[(10.0, y), (60.0, y)]);
            wave.curve_to((100.0, y - 40.0), (140.0, y + 60.0), (190.0, y));
            wave.quad_to((230.0, y - 30.0), (270.0, y + 20.0));
            canvas.draw(Shape::new(wave).stroke(Stroke::new(INK, width)));
            let dashed = Stroke { dash: vec![9.0, 3.0, 3.0, 3.0], ..Stroke::new(INK, width) };
            canvas.draw(Shape::new(line(&[(290.0, y), (1e12, 2e11)])).stroke(dashed));
        }
    })
}

pub(super) fn pattern(side: f64, shape: Shape) -> Paint {
    let (origin, tile) = (Point::new(3.0, 5.0), Size::new(side, side));
    Paint::Pattern(Arc::new(Pattern { origin, tile, background: ORANGE, shapes: vec![shape] }))
}

fn paints() -> Scene {
    let stops = vec![(0.0, BLUE), (0.6, ORANGE), (1.0, INK.faded(0.2))];
    let gradient = |shape| Paint::Gradient(Arc::new(Gradient { shape, stops: stops.clone() }));
    let cells = (0..12u8).flat_map(|i| [i * 20, 200 - i * 10, 120 + i % 3 * 60, if i == 5 { 0 } else { 255 }]);
    let bitmap = Arc::new(Bitmap { width: 4, height: 3, rgba: cells.collect() });
    scene(400.0, 300.0, |canvas| {
        let linear = GradientShape::Linear { from: Point::new(20.0, 10.0), to: Point::new(180.0, 90.0) };
        canvas.draw(Rectangle::new(Rect::new(10.0, 10.0, 190.0, 90.0)).fill(gradient(linear)));
        let radial = GradientShape::Radial { center: Point::new(300.0, 50.0), radii: Vec2::new(80.0, 30.0) };
        canvas.draw(Rectangle::new(Rect::new(210.0, 10.0, 390.0, 90.0)).fill(gradient(radial)));
        let stripe = Shape::new(line(&[(8.0, -8.0), (8.0, 24.0)])).stroke(Stroke::new(INK, 6.0));
        canvas.draw(Rectangle::new(Rect::new(10.0, 110.0, 190.0, 190.0)).fill(pattern(16.0, stripe)));
        let dot = Shape::new(circle(Point::new(6.0, 6.0), 4.0)).fill(BLUE);
        canvas.draw(Shape::new(circle(Point::new(300.0, 150.0), 45.0)).fill(pattern(12.0, dot)));
        canvas.draw(Picture { bitmap: bitmap.clone(), rect: Rect::new(10.0, 210.0, 190.0, 291.0), smooth: false });
        let shade = (0..3200u32).flat_map(|i| [(i % 80 * 3) as u8, (i / 80 * 6) as u8, 200, 255]).collect();
        let bitmap = Arc::new(Bitmap { width: 80, height: 40, rgba: shade });
        canvas.draw(Picture { bitmap, rect: Rect::new(210.0, 210.0, 390.0, 290.0), smooth: true });
    })
}

fn groups() -> Scene {
    scene(400.0, 200.0, |canvas| {
        let discs = |x: f64| {
            canvas.draw(Shape::new(circle(Point::new(x, 70.0), 50.0)).fill(BLUE));
            canvas
                .draw(Shape::new(circle(Point::new(x + 20.0, 120.0), 45.0)).fill(ORANGE).stroke(Stroke::new(INK, 6.0)));
            canvas.draw(label("Clipped words", &TextStyle::new(20.0, Color::BLACK), Align::Middle, (x, 105.0), 0.0));
        };
        canvas.faded(0.5, || discs(70.0));
        canvas.clipped(Clip::Rect(Rect::new(160.0, 40.0, 245.0, 150.0)), || discs(200.0));
        let diamond = polygon([(330.0, 20.0), (390.0, 100.0), (330.0, 180.0), (275.0, 100.0)].map(Point::from));
        canvas.clipped(Clip::Path(diamond), || canvas.faded(0.8, || discs(330.0)));
    })
}

fn text() -> Scene {
    let plain = TextStyle::new(16.0, INK);
    scene(400.0, 300.0, |canvas| {
        let rich = "<b>Bold</b>, <i>italic</i>, CO<sub>2</sub> m<sup>3</sup> <span style='color:red'>red</span> &amp; &lt;more&gt;";
        canvas.draw(label(rich, &plain, Align::Start, (10.0, 30.0), 0.0));
        canvas.draw(label("Two lines,<br>each in the middle", &plain, Align::Middle, (100.0, 70.0), 0.0));
        canvas.draw(label("Slanting", &plain, Align::Start, (220.0, 80.0), 30.0));
        canvas.draw(label("Upright", &plain, Align::Middle, (380.0, 150.0), -90.0));
        canvas.draw(label("Faint", &TextStyle::new(28.0, INK.faded(0.4)), Align::Start, (150.0, 150.0), 0.0));
        canvas.draw(label("Ελληνικά, кириллица", &plain, Align::Start, (10.0, 200.0), 0.0));
        canvas.draw(label("שלום", &plain, Align::Start, (10.0, 240.0), 0.0));
        canvas.draw(label("e", &TextStyle::new(220.0, ORANGE), Align::Start, (230.0, 290.0), 0.0));
    })
}

fn shadow() -> Scene {
    let shadows = vec![Shadow { offset: Vec2::new(2.0, 2.0), blur: 4.0, color: ORANGE }];
    scene(400.0, 200.0, |canvas| {
        canvas.draw(label(
            "Shadow",
            &TextStyle { shadows, ..TextStyle::new(28.0, BLUE) },
            Align::Start,
            (10.0, 150.0),
            0.0,
        ));
    })
}

/// What only a browser, and not resvg, makes of live text as we do.
fn fonts() -> Scene {
    let plain = TextStyle::new(24.0, INK);
    let ruled = TextStyle { rules: Rules { under: true, over: false, through: false }, ..plain.clone() };
    let family = |name: &str| TextStyle { family: name.into(), ..plain.clone() };
    scene(400.0, 200.0, |canvas| {
        canvas.draw(label("Up 🚀 and ⭐", &plain, Align::Start, (10.0, 35.0), 0.0));
        canvas.draw(label("Underlined", &ruled, Align::End, (390.0, 125.0), 0.0));
        canvas.draw(label("😀", &plain, Align::Start, (300.0, 30.0), 30.0));
        canvas.draw(label(
            "Made <b>bold</b> and <i>slanted</i>",
            &family("DejaVu Sans"),
            Align::Start,
            (10.0, 80.0),
            0.0,
        ));
        canvas.draw(label("A<b>A</b>", &family("Test Variable"), Align::Start, (10.0, 125.0), 0.0));
        canvas.draw(label("Q1: مرحبا بالعالم 2024 (שלום)", &plain, Align::End, (390.0, 170.0), 0.0));
    })
}
