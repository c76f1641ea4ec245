//! The scene: a small closed display list in CSS pixels, and the plotters backend that records it.
//! It knows nothing of figures, and is all that an output knows.

mod backend;
mod canvas;
mod deferred;
mod paint;
#[cfg(feature = "pdf")]
mod placing;
mod reach;
mod sanitize;
mod stamps;

use std::sync::Arc;

pub use backend::PlottersBackend;
pub(crate) use canvas::{Canvas, PlotArea};
#[cfg(feature = "3d")]
pub(crate) use deferred::Rasterize;
pub(crate) use deferred::{Deferred, Density};
pub(crate) use paint::{Cap, FillRule, Gradient, GradientShape, Join, Paint, Pattern, Stroke};
pub(crate) use stamps::Stamps;

use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath, Rect, Size, Vec2};
use crate::graphics::text::{Align, ColorGlyph, Run, TextBlock};

#[derive(Debug, Clone)]
pub(crate) struct Scene {
    pub size: Size,
    pub background: Color,
    /// Back to front.
    pub items: Vec<Item>,
}

#[derive(Debug, Clone)]
pub(crate) enum Item {
    Rect(Rectangle),
    Path(Shape),
    Stamps(Box<Stamps>),
    Text(Label),
    Image(Picture),
    Deferred(Deferred),
    Group(Group),
}

/// An axis-aligned rectangle, which outputs paint much faster than a path.
#[derive(Debug, Clone)]
pub(crate) struct Rectangle {
    pub rect: Rect,
    pub fill: Option<Paint>,
    pub stroke: Option<Stroke>,
    /// Edges snap to device pixels, as under SVG's `shape-rendering: crispEdges`.
    pub crisp: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Shape {
    pub path: BezPath,
    pub fill: Option<Paint>,
    pub rule: FillRule,
    pub stroke: Option<Stroke>,
    /// Edges snap to device pixels, as under SVG's `shape-rendering: crispEdges`.
    pub crisp: bool,
    /// A stroke of at most a pixel is laid on piece by piece, as a browser does it, so a tangle of lines stays lighter.
    /// That is slower than painting it at once.
    pub piecewise: bool,
}

/// Shaped text. Before `transform`, the first baseline is y = 0 and each line is aligned on x = 0.
#[derive(Debug, Clone)]
pub(crate) struct Label {
    pub block: Arc<TextBlock>,
    pub align: Align,
    pub transform: Affine,
}

/// An image stretched over a rectangle.
#[derive(Debug, Clone)]
pub(crate) struct Picture {
    pub bitmap: Arc<Bitmap>,
    pub rect: Rect,
    /// Whether neighbouring pixels blend when scaled.
    pub smooth: bool,
}

#[derive(Debug)]
pub(crate) struct Bitmap {
    pub width: u32,
    pub height: u32,
    /// Rows from the top, not premultiplied.
    pub rgba: Vec<u8>,
}

/// The pixels of a [`Bitmap`] or of a colour glyph.
#[derive(Debug, Clone, Copy)]
pub(crate) struct BitmapView<'a> {
    pub width: u32,
    pub height: u32,
    pub rgba: &'a [u8],
}

/// Items that are clipped, or faded as one.
#[derive(Debug, Clone)]
pub(crate) struct Group {
    pub clip: Option<Clip>,
    pub opacity: f64,
    pub items: Vec<Item>,
}

#[derive(Debug, Clone)]
pub(crate) enum Clip {
    Rect(Rect),
    Path(BezPath),
}

impl Rectangle {
    pub(crate) fn new(rect: Rect) -> Self {
        Self { rect: rect.abs(), fill: None, stroke: None, crisp: false }
    }

    pub(crate) fn crisp(self) -> Self {
        Self { crisp: true, ..self }
    }
}

impl Shape {
    pub(crate) fn new(path: BezPath) -> Self {
        Self { path, fill: None, rule: FillRule::NonZero, stroke: None, crisp: false, piecewise: false }
    }
}

macro_rules! paintable {
    ($($kind:ident => $variant:ident),*) => {$(
        impl $kind {
            pub(crate) fn fill(mut self, paint: impl Into<Paint>) -> Self {
                self.fill = Some(paint.into()).filter(Paint::is_visible);
                self
            }

            pub(crate) fn stroke(mut self, stroke: impl Into<Option<Stroke>>) -> Self {
                self.stroke = stroke.into().filter(Stroke::is_visible);
                self
            }
        }

        impl From<$kind> for Item {
            fn from(item: $kind) -> Self {
                Self::$variant(item)
            }
        }
    )*};
}

paintable!(Rectangle => Rect, Shape => Path);

impl Label {
    /// The box that a browser would report for it, on the canvas.
    pub(crate) fn bounds(&self) -> Rect {
        self.transform.transform_rect_bbox(self.block.bounds(self.align))
    }

    pub(crate) fn moved(&self, by: Vec2) -> Self {
        Self { transform: self.transform.then_translate(by), ..self.clone() }
    }

    /// Its text as one line.
    pub(crate) fn words(&self) -> String {
        let lines =
            self.block.lines.iter().map(|line| line.runs.iter().map(|run| run.text.as_str()).collect::<String>());
        lines.collect::<Vec<_>>().join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Each run, with the transform from its line's coordinates to the canvas.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (Affine, &Run)> {
        self.block.lines.iter().flat_map(|line| {
            let place = self.transform * Affine::translate(line.origin(self.align).to_vec2());
            line.runs.iter().map(move |run| (place, run))
        })
    }
}

impl Bitmap {
    pub(crate) fn view(&self) -> BitmapView<'_> {
        BitmapView { width: self.width, height: self.height, rgba: &self.rgba }
    }
}

impl<'a> From<&'a ColorGlyph> for BitmapView<'a> {
    fn from(glyph: &'a ColorGlyph) -> Self {
        Self { width: glyph.width, height: glyph.height, rgba: &glyph.rgba }
    }
}

impl From<Label> for Item {
    fn from(label: Label) -> Self {
        Self::Text(label)
    }
}

impl From<Picture> for Item {
    fn from(picture: Picture) -> Self {
        Self::Image(picture)
    }
}
