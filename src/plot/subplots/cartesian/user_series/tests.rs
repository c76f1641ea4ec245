//! The plot of a figure without a title is 540 × 320 pixels, from (80, 100).

use kurbo::Shape as _;
use plotters::prelude::{
    AreaSeries, CandleStick, Circle, Color as _, DashedLineSeries, EmptyElement, ErrorBar, LineSeries, RED, Rectangle,
    Text,
};
use serde_json::{Value, json};

use crate::base::color::Color;
use crate::base::geometry::{Point, Rect};
use crate::graphics::scene::{Item, Paint, Stroke};
use crate::{FigureView, PlottersArea, Result, testing};

fn view(x: Value, layout: Value) -> FigureView {
    testing::view(
        json!({ "data": [{ "type": "bar", "x": x, "y": [1, 4], "marker": { "color": "blue" } }], "layout": layout }),
    )
}

fn numbers() -> FigureView {
    view(json!([1, 2]), json!({ "xaxis": { "range": [0, 7] }, "yaxis": { "range": [0, 7] } }))
}

/// The boxes of all that has this colour, each with its place among the scene's items.
fn painted(view: &FigureView, color: Color) -> Vec<(usize, Rect)> {
    let has_color = |fill: &Option<Paint>, stroke: &Option<Stroke>| {
        matches!(fill, Some(Paint::Solid(it)) if *it == color) || stroke.as_ref().is_some_and(|it| it.color == color)
    };
    let scene = testing::renderer().draw(view).unwrap().scene;
    let bounds = |(place, item): (usize, &Item)| match item {
        Item::Rect(it) if has_color(&it.fill, &it.stroke) => Some((place, it.rect)),
        Item::Path(it) if has_color(&it.fill, &it.stroke) => Some((place, it.path.bounding_box())),
        _ => None,
    };
    testing::leaves(&scene.items).into_iter().enumerate().filter_map(bounds).collect()
}

fn over(mut view: FigureView, draw: impl Fn(&mut PlottersArea<'_>) -> Result<()> + Send + Sync + 'static) -> Vec<Rect> {
    view.draw_over("xy", draw);
    painted(&view, Color::rgb(255, 0, 0)).into_iter().map(|(_, rect)| rect).collect()
}

#[track_caller]
fn assert_near(found: Point, expected: (f64, f64)) {
    assert!((found - Point::from(expected)).length_squared() < 1e-4, "{found:?} is not {expected:?}");
}

#[test]
fn points_keep_fractions_of_a_pixel_and_sizes_are_pixels() {
    let line = over(numbers(), |plot| plot.draw_series(LineSeries::new([(1.0, 2.0), (3.0, 1.0)], RED)))[0];
    assert_near(line.origin(), (157.143, 328.571));
    assert_near((line.x1, line.y1).into(), (311.429, 374.286));
    let dot =
        over(numbers(), |plot| plot.draw_series([EmptyElement::at((1.0, 2.0)) + Circle::new((10, 0), 4, RED)]))[0];
    assert_near(dot.center(), (167.143, 328.571));
    assert!((dot.width() - 8.0).abs() < 1e-6);
}

#[test]
fn dates_categories_and_log_axes_take_their_own_values() {
    let dates =
        view(json!(["2024-01-02", "2024-01-03"]), json!({ "xaxis": { "range": ["2024-01-01", "2024-01-05"] } }));
    let dot = over(dates, |plot| plot.draw_series([Circle::new(("2024-01-02 12:00", plot.y_range().end), 3, RED)]));
    assert_near(dot[0].center(), (282.5, 100.0));

    let names = view(json!(["a", "b"]), json!({ "yaxis": { "type": "log", "range": [0, 2] } }));
    let dots = over(names, |plot| {
        plot.draw_series([Circle::new(("b", 10.0), 3, RED)])?;
        plot.draw_series([Circle::new((0.5, plot.y_range().end), 3, RED)])
    });
    assert_near(dots[0].center(), (485.0, 260.0));
    assert_near(dots[1].center(), (350.0, 100.0));
}

#[test]
fn series_lie_under_or_over_the_marks_and_follow_a_fitted_plot() {
    for fit in [false, true] {
        let mut view = view(json!(["a", "b"]), json!({}));
        view.fit = fit;
        view.draw_over("xy", |plot| plot.draw_series([Circle::new(("b", 4.0), 3, RED)]));
        view.draw_under("xy", |plot| plot.draw_series([Rectangle::new([(0.6, 0.0), (1.4, 4.0)], RED.filled())]));
        let (bars, own) = (painted(&view, Color::rgb(0, 0, 255)), painted(&view, Color::rgb(255, 0, 0)));
        assert!(own.len() == 2 && own[0].0 < bars[0].0 && bars[1].0 < own[1].0, "{own:?} {bars:?}");
        assert_near(own[0].1.origin(), bars[1].1.origin().into());
        assert_near(own[1].1.center(), (bars[1].1.center().x, bars[1].1.y0));
    }
}

#[test]
fn a_line_that_leaves_the_subplot_keeps_its_slope() {
    let dashes =
        over(numbers(), |plot| plot.draw_series(DashedLineSeries::new([(0.0, 0.0), (7.0, 70.0)], 6, 4, RED.into())));
    let top = dashes.iter().find(|dash| dash.y1 < 100.0).unwrap();
    assert!((top.center().x - 135.0).abs() < 3.0, "{top:?}");
    let mut view = numbers();
    view.draw_over("xy", |plot| plot.draw_series(LineSeries::new([(0.0, 0.0), (7e30, 3.5e30)], RED)));
    let scene = testing::renderer().draw(&view).unwrap().scene;
    let line = testing::leaves(&scene.items).into_iter().find_map(|item| match item {
        Item::Path(it) if it.stroke.as_ref()?.color == Color::rgb(255, 0, 0) => it.path.elements()[1].end_point(),
        _ => None,
    });
    // It ends at the scene's limit, 8,000 px past the canvas.
    assert_near(line.unwrap(), (8700.0, 420.0 - (8700.0 - 80.0) * 160.0 / 540.0));
}

#[test]
fn plotters_own_series_and_elements_draw() {
    let mut view = numbers();
    view.draw_over("xy", |plot| {
        plot.draw_series(AreaSeries::new([(0.0, 1.0), (7.0, 2.0)], 0.0, RED))?;
        plot.draw_series([CandleStick::new(3.5, 2.0, 6.0, 1.0, 5.0, RED, RED, 10)])?;
        plot.draw_series([ErrorBar::new_vertical(5.0, 1.0, 2.0, 3.0, RED, 10)])?;
        plot.draw_series([Text::new("<b>Peak", (3.5, 6.0), ("sans-serif", 14))])
    });
    let shapes = painted(&view, Color::rgb(255, 0, 0));
    assert_eq!((shapes.len(), shapes[0].1.width(), shapes[3].1.center().x), (8, 540.0, 350.0));
    let scene = testing::renderer().draw(&view).unwrap().scene;
    assert!(testing::labels(&scene).iter().any(|label| label.runs().any(|(_, run)| run.text == "<b>Peak")));
}

#[test]
fn an_unknown_subplot_or_value_is_an_error() {
    let error = |subplot, name: &'static str| {
        let mut view = view(json!(["a", "b"]), json!({}));
        view.draw_over(subplot, move |plot| plot.draw_series([Circle::new((name, 1.0), 3, RED)]));
        testing::renderer().draw(&view).unwrap_err()
    };
    assert!(error("x2y2", "a").help().unwrap().ends_with("Cartesian subplots: xy"));
    assert_eq!(error("xy", "c").message(), "a plotters series has `c`, which has no place on the axis `x`");
}
