//! Paints the layers and gradients of a glyph in a COLR table.

use skrifa::color::{self, Brush, ColorPainter, ColorStop, CompositeMode, Extend};
use skrifa::instance::{Location, Size};
use skrifa::raw::types::{BoundingBox, Point};
use skrifa::{FontRef, GlyphId, MetadataProvider};
use tiny_skia::{
    BlendMode, Color, FillRule, GradientStop, LinearGradient, Mask, Paint, Path, PathBuilder, Pixmap, PixmapPaint,
    RadialGradient, Shader, SpreadMode, SweepGradient, Transform,
};

use super::outline;
use crate::base::geometry::{PathEl, Rect};

/// Sharp for 30 px text at 600 dpi.
const PIXELS_PER_EM: f64 = 192.0;
/// In ems: where a glyph that names no box of its own is expected, and the most that one may claim.
const USUAL_BOX: Rect = Rect::new(-0.125, -1.125, 1.5, 0.375);
const LARGEST_BOX: Rect = Rect::new(-1.0, -2.0, 4.0, 1.0);

/// The picture, and where it goes in ems with y down.
pub(super) fn paint(font: &FontRef<'_>, location: &Location, glyph: GlyphId, unit: f64) -> Option<(Pixmap, Rect)> {
    let layers = font.color_glyphs().get(glyph)?;
    let claimed = layers.bounding_box(location, Size::unscaled()).map(|bounds| {
        let [x0, y0, x1, y1] = [bounds.x_min, -bounds.y_max, bounds.x_max, -bounds.y_min].map(f64::from);
        Rect::new(x0, y0, x1, y1).scale_from_origin(unit)
    });
    let pixels = claimed.unwrap_or(USUAL_BOX).intersect(LARGEST_BOX).scale_from_origin(PIXELS_PER_EM).expand();
    let scale = (PIXELS_PER_EM * unit) as f32;
    let mut painter = Painter {
        font,
        location,
        transforms: vec![Transform::from_row(scale, 0.0, 0.0, -scale, -pixels.x0 as f32, -pixels.y0 as f32)],
        clips: Vec::new(),
        picture: Pixmap::new(pixels.width() as u32, pixels.height() as u32)?,
        below: Vec::new(),
    };
    layers.paint(location, &mut painter).ok()?;
    Some((painter.picture, pixels.scale_from_origin(1.0 / PIXELS_PER_EM)))
}

struct Painter<'a> {
    font: &'a FontRef<'a>,
    location: &'a Location,
    transforms: Vec<Transform>,
    clips: Vec<Option<Mask>>,
    picture: Pixmap,
    /// The layers under `picture`, each with the way in which the next one is laid on it.
    below: Vec<(Pixmap, BlendMode)>,
}

impl Painter<'_> {
    fn transform(&self) -> Transform {
        self.transforms.last().copied().unwrap_or_default()
    }

    /// Without a path, nothing is left to paint on.
    fn push_clip(&mut self, path: Option<Path>) {
        let blank = || Mask::new(self.picture.width(), self.picture.height());
        let mask = match (path, self.clips.last().cloned().flatten()) {
            (Some(path), Some(mut outer)) => {
                outer.intersect_path(&path, FillRule::Winding, true, self.transform());
                Some(outer)
            }
            (Some(path), None) => blank().map(|mut mask| {
                mask.fill_path(&path, FillRule::Winding, true, self.transform());
                mask
            }),
            (None, _) => blank(),
        };
        self.clips.push(mask);
    }

    /// An index outside the palette asks for the text's colour, which a shared picture can't have: it is black.
    fn color(&self, index: u16, alpha: f32) -> Color {
        let entry =
            self.font.color_palettes().get(0).and_then(|palette| palette.colors().get(usize::from(index)).copied());
        let mut color = entry.map_or(Color::BLACK, |it| Color::from_rgba8(it.red, it.green, it.blue, it.alpha));
        color.apply_opacity(alpha);
        color
    }

    fn shader(&self, brush: &Brush<'_>) -> Option<Shader<'static>> {
        let point = |point: Point<f32>| tiny_skia::Point::from_xy(point.x, point.y);
        let stop = |stop: &ColorStop| GradientStop::new(stop.offset, self.color(stop.palette_index, stop.alpha));
        let stops = |stops: &[ColorStop]| stops.iter().map(stop).collect();
        let spread = |extend| match extend {
            Extend::Repeat => SpreadMode::Repeat,
            Extend::Reflect => SpreadMode::Reflect,
            _ => SpreadMode::Pad,
        };
        let place = self.transform();
        match *brush {
            Brush::Solid { palette_index, alpha } => Some(Shader::SolidColor(self.color(palette_index, alpha))),
            Brush::LinearGradient { p0, p1, color_stops, extend } => {
                LinearGradient::new(point(p0), point(p1), stops(color_stops), spread(extend), place)
            }
            Brush::RadialGradient { c0, r0, c1, r1, color_stops, extend } => {
                let (r0, r1) = (r0.max(0.0), r1.max(0.0));
                RadialGradient::new(point(c0), r0, point(c1), r1, stops(color_stops), spread(extend), place)
            }
            // skrifa's angles turn clockwise, and font units have y up.
            Brush::SweepGradient { c0, start_angle, end_angle, color_stops, extend } => {
                let (center, place) = (point(Point::new(c0.x, -c0.y)), place.pre_scale(1.0, -1.0));
                SweepGradient::new(center, start_angle, end_angle, stops(color_stops), spread(extend), place)
            }
        }
    }
}

impl ColorPainter for Painter<'_> {
    fn push_transform(&mut self, inner: color::Transform) {
        let inner = Transform::from_row(inner.xx, inner.yx, inner.xy, inner.yy, inner.dx, inner.dy);
        self.transforms.push(self.transform().pre_concat(inner));
    }

    fn pop_transform(&mut self) {
        self.transforms.pop();
    }

    fn push_clip_glyph(&mut self, glyph: GlyphId) {
        let mut path = PathBuilder::new();
        let up = |point: kurbo::Point| (point.x as f32, -point.y as f32);
        for element in outline::draw(self.font, self.location, glyph, 1.0).unwrap_or_default() {
            match element {
                PathEl::MoveTo(to) => path.move_to(up(to).0, up(to).1),
                PathEl::LineTo(to) => path.line_to(up(to).0, up(to).1),
                PathEl::QuadTo(a, to) => path.quad_to(up(a).0, up(a).1, up(to).0, up(to).1),
                PathEl::CurveTo(a, b, to) => path.cubic_to(up(a).0, up(a).1, up(b).0, up(b).1, up(to).0, up(to).1),
                PathEl::ClosePath => path.close(),
            }
        }
        self.push_clip(path.finish());
    }

    fn push_clip_box(&mut self, bounds: BoundingBox<f32>) {
        let rect = tiny_skia::Rect::from_ltrb(bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max);
        self.push_clip(rect.map(PathBuilder::from_rect));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn fill(&mut self, brush: Brush<'_>) {
        let all = tiny_skia::Rect::from_xywh(0.0, 0.0, self.picture.width() as f32, self.picture.height() as f32);
        if let (Some(all), Some(shader)) = (all, self.shader(&brush)) {
            let clip = self.clips.last().and_then(Option::as_ref);
            self.picture.fill_rect(all, &Paint { shader, ..Paint::default() }, Transform::identity(), clip);
        }
    }

    fn push_layer(&mut self, mode: CompositeMode) {
        self.below.push((self.picture.clone(), blend_mode(mode)));
        self.picture.fill(Color::TRANSPARENT);
    }

    fn pop_layer(&mut self) {
        if let Some((mut below, blend_mode)) = self.below.pop() {
            let paint = PixmapPaint { blend_mode, ..PixmapPaint::default() };
            below.draw_pixmap(0, 0, self.picture.as_ref(), &paint, Transform::identity(), None);
            self.picture = below;
        }
    }
}

fn blend_mode(mode: CompositeMode) -> BlendMode {
    use BlendMode::*;
    /// In the order in which the COLR table numbers them.
    #[rustfmt::skip]
    const MODES: [BlendMode; 28] = [
        Clear, Source, Destination, SourceOver, DestinationOver, SourceIn, DestinationIn, SourceOut, DestinationOut,
        SourceAtop, DestinationAtop, Xor, Plus, Screen, Overlay, Darken, Lighten, ColorDodge, ColorBurn, HardLight,
        SoftLight, Difference, Exclusion, Multiply, Hue, Saturation, Color, Luminosity,
    ];
    MODES.get(mode as usize).copied().unwrap_or(SourceOver)
}
