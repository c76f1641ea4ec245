//! The plotters backend, which records a scene.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::Arc;

use plotters::element::Drawable;
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind, FontStyle,
    FontTransform,
};

use super::sanitize::Limits;
use super::{Bitmap, Cap, Clip, Group, Item, Join, Label, Paint, Picture, Rectangle, Scene, Shape, Stroke};
use crate::base::color::Color;
use crate::base::geometry::{Affine, Point, Rect, Size, Vec2, circle, polygon, polyline, rotation};
use crate::graphics::text::{self, Align, TextBlock, TextStyle, Typesetter};

/// plotters' coordinates are integers, so layout counts this many to a pixel.
pub(super) const FINE_STEPS: f64 = 4096.0;
/// plotters sizes text by its line, which its own backends take to be this many ems high.
const EMS_IN_A_LINE: f64 = 1.24;
/// The height of a capital, in ems, near enough for any font.
const CAP_HEIGHT: f64 = 0.72;

pub(super) type Drawn<T = ()> = Result<T, DrawingErrorKind<Infallible>>;

/// A [plotters](https://docs.rs/plotters) backend that draws with stillplot's fonts and writes its formats.
/// [`Renderer::render_plotters`](crate::Renderer::render_plotters) makes one.
pub struct PlottersBackend<'a> {
    size: Size,
    /// Coordinates to a pixel.
    steps: f64,
    limits: Limits,
    items: Vec<Item>,
    /// Layout has none: it shapes its text itself, before it draws.
    typesetter: Option<&'a Typesetter<'a>>,
    anchors: Option<Anchors>,
}

/// Where the points of a user's element truly are. plotters' elements measure in whole pixels, so they are given rounded
/// points, which are put back when they reach the backend.
struct Anchors {
    exact: HashMap<BackendCoord, Point>,
    /// What rounding took from the first point. Points that the element works out itself get this back.
    fraction: Vec2,
}

impl<'a> PlottersBackend<'a> {
    pub(crate) fn in_whole_pixels(size: Size, typesetter: &'a Typesetter<'a>) -> Self {
        Self { steps: 1.0, typesetter: Some(typesetter), ..Self::fine(size) }
    }

    pub(super) fn fine(size: Size) -> Self {
        Self {
            size,
            steps: FINE_STEPS,
            limits: Limits::around(size),
            items: Vec::new(),
            typesetter: None,
            anchors: None,
        }
    }

    pub(crate) fn take_scene(&mut self, background: Color) -> Scene {
        Scene { size: self.size, background, items: std::mem::take(&mut self.items) }
    }

    /// Draws an element whose points lie at these places on the canvas. Relative sizes are shares of `parent`.
    pub(crate) fn draw_element(&mut self, element: &impl Drawable<Self>, points: &[Point], parent: Size) {
        /// Keeps an element's own sums from overflowing.
        const FURTHEST: f64 = 1e6;
        let fraction = points.first().map_or(Vec2::ZERO, |first| *first - first.round());
        let whole = |pixels: f64| pixels.round().clamp(-FURTHEST, FURTHEST) as i32;
        let rounded = points.iter().map(|point| (whole(point.x - fraction.x), whole(point.y - fraction.y)));
        self.anchors = Some(Anchors { exact: rounded.clone().zip(points.iter().copied()).collect(), fraction });
        element.draw(rounded, self, (parent.width as u32, parent.height as u32)).ok();
    }

    pub(super) fn record(&mut self, item: impl Into<Item>) -> Drawn {
        self.items.extend(self.limits.item(item.into()));
        Ok(())
    }

    pub(super) fn item_count(&self) -> usize {
        self.items.len()
    }

    /// Makes a group of the items from `start` on.
    pub(super) fn group_from(&mut self, start: usize, clip: Option<Clip>, opacity: f64) {
        if opacity <= 0.0 {
            return self.items.truncate(start);
        }
        if let ([only], None) = (&mut self.items[start..], &clip)
            && let Some(color) = only_color(only)
        {
            *color = color.faded(opacity);
        } else if start < self.items.len() {
            let (clip, items) = (clip.map(|clip| self.limits.clip(clip)), self.items.split_off(start));
            self.items.push(Item::Group(Group { clip, opacity, items }));
        }
    }

    /// The top left corner of a step.
    pub(super) fn corner(&self, (x, y): BackendCoord) -> Point {
        let point = Point::new(f64::from(x) / self.steps, f64::from(y) / self.steps);
        match &self.anchors {
            Some(anchors) => anchors.exact.get(&(x, y)).copied().unwrap_or(point + anchors.fraction),
            None => point,
        }
    }

    /// Its middle, where a line of one step is sharp. An anchored point has no extent.
    fn middle(&self, point: BackendCoord) -> Point {
        self.corner(point) + Vec2::splat(if self.anchors.is_some() { 0.0 } else { 0.5 / self.steps })
    }

    fn stroke(&self, style: &impl BackendStyle) -> Stroke {
        Stroke::new(color(style.color()), f64::from(style.stroke_width()) / self.steps)
    }

    /// The shaped text, and the size of its em.
    fn set(&self, plain: &str, style: &impl BackendTextStyle) -> Option<(Arc<TextBlock>, f64)> {
        let text_style = TextStyle {
            family: style.family().as_str().into(),
            weight: if matches!(style.style(), FontStyle::Bold) { 700 } else { 400 },
            italic: matches!(style.style(), FontStyle::Italic | FontStyle::Oblique),
            ..TextStyle::new(style.size() / EMS_IN_A_LINE, color(style.color()))
        };
        let typesetter = self.typesetter.filter(|_| text_style.size.is_finite() && text_style.size > 0.0)?;
        Some((typesetter.set(&text::escape(plain), &text_style), text_style.size))
    }
}

/// The colour of an item that has just one, and so can be faded without a layer.
fn only_color(item: &mut Item) -> Option<&mut Color> {
    let (Item::Rect(Rectangle { fill, stroke, .. }) | Item::Path(Shape { fill, stroke, .. })) = item else {
        return None;
    };
    match (fill, stroke) {
        (Some(Paint::Solid(color)), None) | (None, Some(Stroke { color, .. })) => Some(color),
        _ => None,
    }
}

fn color(BackendColor { rgb: (red, green, blue), alpha }: BackendColor) -> Color {
    Color::rgb(red, green, blue).with_alpha(alpha)
}

impl std::fmt::Debug for PlottersBackend<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("PlottersBackend").finish_non_exhaustive()
    }
}

impl DrawingBackend for PlottersBackend<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        let steps = |pixels: f64| (pixels * self.steps).round() as i32 as u32;
        (steps(self.size.width), steps(self.size.height))
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, point: BackendCoord, paint: BackendColor) -> Drawn {
        let side = self.steps.recip();
        self.record(Rectangle::new(Rect::from_origin_size(self.corner(point), (side, side))).fill(color(paint)).crisp())
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_rect<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S, fill: bool) -> Drawn {
        self.record(if fill {
            Rectangle::new(Rect::from_points(self.corner(from), self.corner(to))).fill(color(style.color()))
        } else {
            Rectangle::new(Rect::from_points(self.middle(from), self.middle(to))).stroke(self.stroke(style))
        })
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(&mut self, path: I, style: &S) -> Drawn {
        // A line includes both its end pixels, so that two that meet make a corner.
        let stroke = Stroke { cap: Cap::Square, join: Join::Round, ..self.stroke(style) };
        self.record(Shape::new(polyline(path.into_iter().map(|point| self.middle(point)))).stroke(stroke))
    }

    fn draw_circle<S: BackendStyle>(&mut self, center: BackendCoord, radius: u32, style: &S, fill: bool) -> Drawn {
        let shape = Shape::new(circle(self.middle(center), f64::from(radius) / self.steps));
        self.record(if fill { shape.fill(color(style.color())) } else { shape.stroke(self.stroke(style)) })
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(&mut self, corners: I, style: &S) -> Drawn {
        self.record(Shape::new(polygon(corners.into_iter().map(|point| self.middle(point)))).fill(color(style.color())))
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        let Some((block, em)) = self.set(text, style) else { return Ok(()) };
        let align = match style.anchor().h_pos {
            HPos::Left => Align::Start,
            HPos::Center => Align::Middle,
            HPos::Right => Align::End,
        };
        // The box that is anchored is an em high, with the capitals in its middle.
        let below_middle = match style.anchor().v_pos {
            VPos::Top => 0.5,
            VPos::Center => 0.0,
            VPos::Bottom => -0.5,
        };
        let degrees = match style.transform() {
            FontTransform::None => 0.0,
            FontTransform::Rotate90 => 90.0,
            FontTransform::Rotate180 => 180.0,
            FontTransform::Rotate270 => 270.0,
        };
        let baseline = Affine::translate((0.0, (below_middle + CAP_HEIGHT / 2.0) * em));
        let transform = Affine::translate(self.middle(at).to_vec2()) * rotation(degrees) * baseline;
        self.record(Label { block, align, transform })
    }

    fn estimate_text_size<S: BackendTextStyle>(&self, text: &str, style: &S) -> Drawn<(u32, u32)> {
        Ok(self.set(text, style).map_or((0, 0), |(block, em)| (block.width().ceil() as u32, em.ceil() as u32)))
    }

    fn blit_bitmap(&mut self, at: BackendCoord, (width, height): (u32, u32), rgb: &[u8]) -> Drawn {
        let pixels = rgb.as_chunks().0.iter().take(width as usize * height as usize);
        let rgba = pixels.flat_map(|&[red, green, blue]| [red, green, blue, u8::MAX]).collect();
        let rect = Rect::from_origin_size(self.corner(at), Size::new(width.into(), height.into()) / self.steps);
        self.record(Picture { bitmap: Arc::new(Bitmap { width, height, rgba }), rect, smooth: true })
    }
}
