//! The colour of a paint at each pixel.

use super::surface::{Area, Pixel, Surface, fade, floor, level, pixel_of, premultiply};
use crate::base::color::Color;
use crate::base::geometry::{Affine, Point, Rect, Vec2};
use crate::graphics::scene::{BitmapView, Gradient, GradientShape};

pub(super) enum Shader<'a> {
    Solid(Pixel),
    /// Pixels already painted, and their opacity.
    Layer(&'a Surface, u8),
    Varying(&'a dyn PixelSource),
}

impl From<Color> for Shader<'_> {
    fn from(color: Color) -> Self {
        Self::Solid(pixel_of(color))
    }
}

pub(super) trait PixelSource {
    fn at(&self, x: i32, y: i32) -> Pixel;
}

fn center(x: i32, y: i32) -> Point {
    Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5)
}

pub(super) struct GradientSource<'a> {
    gradient: &'a Gradient,
    scale: f64,
    /// For a vertical or a horizontal gradient: whether it runs down, its first row or column, and the pixels from there.
    ramp: (bool, i32, Vec<Pixel>),
}

impl<'a> GradientSource<'a> {
    /// It is quickest within `area`.
    pub(super) fn new(gradient: &'a Gradient, scale: f64, area: Area) -> Self {
        let source = Self { gradient, scale, ramp: Default::default() };
        let ramp = match gradient.shape {
            GradientShape::Linear { from, to } if from.x == to.x => {
                (true, area.y0, (area.y0..area.y1).map(|y| source.computed(0, y)).collect())
            }
            GradientShape::Linear { from, to } if from.y == to.y => {
                (false, area.x0, (area.x0..area.x1).map(|x| source.computed(x, 0)).collect())
            }
            _ => return source,
        };
        Self { ramp, ..source }
    }

    fn computed(&self, x: i32, y: i32) -> Pixel {
        let point = Affine::scale(self.scale.recip()) * center(x, y);
        let offset = match self.gradient.shape {
            GradientShape::Linear { from, to } => (point - from).dot(to - from) / (to - from).length_squared(),
            GradientShape::Radial { center, radii } => {
                Vec2::new((point.x - center.x) / radii.x, (point.y - center.y) / radii.y).length_squared().sqrt()
            }
        };
        pixel_of(self.gradient.color_at(offset))
    }
}

impl PixelSource for GradientSource<'_> {
    fn at(&self, x: i32, y: i32) -> Pixel {
        let (runs_down, first, pixels) = &self.ramp;
        let known = usize::try_from(if *runs_down { y } else { x } - first).ok().and_then(|index| pixels.get(index));
        known.copied().unwrap_or_else(|| self.computed(x, y))
    }
}

pub(super) struct ImageSource<'a> {
    bitmap: BitmapView<'a>,
    /// From device pixels to the image's.
    to_image: Affine,
    /// Image pixels to a device pixel.
    step: Vec2,
    smooth: bool,
    opacity: u8,
}

impl<'a> ImageSource<'a> {
    /// The image stretched over `rect`.
    pub(super) fn new(bitmap: BitmapView<'a>, to_device: Affine, rect: Rect, smooth: bool) -> Self {
        let cell = Vec2::new(rect.width() / f64::from(bitmap.width), rect.height() / f64::from(bitmap.height));
        let to_image = (to_device * Affine::new([cell.x, 0.0, 0.0, cell.y, rect.x0, rect.y0])).inverse();
        let [a, b, c, d, ..] = to_image.as_coeffs();
        let step = Vec2::new((a * a + c * c).sqrt(), (b * b + d * d).sqrt());
        Self { bitmap, to_image, step, smooth, opacity: u8::MAX }
    }

    pub(super) fn faded(self, opacity: f64) -> Self {
        Self { opacity: level(opacity), ..self }
    }

    fn pixel(&self, column: i32, row: i32) -> Pixel {
        let within = |index: i32, count: u32| (index.max(0) as usize).min((count as usize).saturating_sub(1));
        let index = within(row, self.bitmap.height) * self.bitmap.width as usize + within(column, self.bitmap.width);
        self.bitmap.rgba.as_chunks().0.get(index).map_or(0, |&rgba| fade(premultiply(rgba), self.opacity))
    }
}

/// The image pixels under a window centred on `middle`, with how much of each. The window is a device pixel, or
/// one image pixel if that is larger: an average when shrinking, and linear interpolation when enlarging.
fn taps(middle: f64, step: f64, count: u32) -> impl Iterator<Item = (i32, f32)> + Clone {
    let (middle, reach) = (middle.clamp(0.0, count.into()), step.max(1.0) / 2.0);
    let (from, to) = ((middle - reach).max(0.0), (middle + reach).min(count.into()));
    (floor(from)..-floor(-to))
        .map(move |i| (i, ((to.min(f64::from(i) + 1.0) - from.max(i.into())) / (to - from)) as f32))
}

impl PixelSource for ImageSource<'_> {
    fn at(&self, x: i32, y: i32) -> Pixel {
        let Point { x: u, y: v } = self.to_image * center(x, y);
        if !self.smooth {
            return self.pixel(floor(u), floor(v));
        }
        let columns = taps(u, self.step.x, self.bitmap.width);
        let mut sum = [0.5f32; 4];
        for (row, height) in taps(v, self.step.y, self.bitmap.height) {
            for (column, width) in columns.clone() {
                let channels = self.pixel(column, row).to_le_bytes();
                sum = std::array::from_fn(|i| sum[i] + f32::from(channels[i]) * width * height);
            }
        }
        u32::from_le_bytes(sum.map(|channel| channel as u8))
    }
}
