//! Walks the scene, and paints each item by the cheapest means that is exact.

use super::cells::{Hair, Sampling};
use super::coverage::Rasteriser;
use super::glyph_cache::GlyphCache;
use super::shader::{GradientSource, ImageSource, Shader};
use super::surface::{Area, Surface, level, premultiply};
use super::{frame, outline};
use crate::base::error::Error;
use crate::base::geometry::{self, Affine, PathEl, Rect};
use crate::graphics::scene::{
    Bitmap, Cap, Clip, Deferred, Density, FillRule, Group, Item, Join, Paint, Picture, Rectangle, Shape, Stroke,
};

/// Buffers and caches that outlive a scene.
#[derive(Debug, Default)]
pub(super) struct Tools {
    pub rasteriser: Rasteriser,
    pub glyphs: GlyphCache,
    spare_layers: Vec<Surface>,
    /// Why a deferred picture is missing.
    pub failure: Option<Error>,
}

pub(super) struct Painter<'a> {
    pub surface: &'a mut Surface,
    pub tools: &'a mut Tools,
    pub scale: f64,
    /// In device pixels, and within the surface.
    pub clip: Rect,
}

impl Painter<'_> {
    pub(super) fn items(&mut self, items: &[Item]) {
        for item in items {
            crate::base::cancel::check();
            match item {
                Item::Rect(rectangle) => self.rectangle(rectangle),
                Item::Path(shape) => self.shape(shape),
                Item::Stamps(stamps) => self.stamps(stamps),
                Item::Text(label) => self.label(label),
                Item::Image(picture) => self.picture(picture),
                Item::Deferred(deferred) => self.deferred(deferred),
                Item::Group(group) => self.group(group),
            }
        }
    }

    fn to_device(&self, rect: Rect) -> Rect {
        rect.scale_from_origin(self.scale)
    }

    fn rectangle(&mut self, &Rectangle { rect, ref fill, ref stroke, crisp }: &Rectangle) {
        let device = self.to_device(rect);
        let has_hairline = !crisp && stroke.as_ref().is_some_and(|stroke| stroke.width * self.scale < 1.0);
        if let Some(paint) = fill {
            // A browser fills to a quarter of a row, which sets the shade of a stack of thin outlined bars.
            let quarter = |y: f64| if has_hairline { (y * 4.0).round() / 4.0 } else { y };
            let inside = Rect { y0: quarter(device.y0), y1: quarter(device.y1), ..device };
            self.with_shader(paint, || rect, |painter, shader| painter.frame(inside, Rect::ZERO, crisp, shader));
        }
        match stroke {
            // Hairlines that overlap add up.
            Some(stroke) if has_hairline && stroke.dash.is_empty() && device.size().min_side() < 1.0 => {
                let (half, shader) = self.straight_pen(stroke);
                let Rect { x0, y0, x1, y1 } = device;
                let horizontal = [y0, y1].map(|y| Rect::new(x0, y - half, x1, y + half));
                let vertical = [x0, x1].map(|x| Rect::new(x - half, y0, x + half, y1));
                horizontal.into_iter().chain(vertical).for_each(|side| self.frame(side, Rect::ZERO, false, &shader));
            }
            Some(stroke) if has_square_corners(stroke) && rect.area() > 0.0 => {
                let (half, shader) = self.straight_pen(stroke);
                self.frame(device.inflate(half, half), device.inflate(-half, -half), crisp, &shader);
            }
            Some(stroke) => self.stroke(geometry::rectangle(rect).elements(), stroke, crisp),
            None => {}
        }
    }

    /// Half the width, and the paint, of a vertical stroke. One thinner than a pixel is a fainter one of a pixel.
    fn straight_pen(&self, stroke: &Stroke) -> (f64, Shader<'static>) {
        let width = stroke.width * self.scale;
        (width.max(1.0) / 2.0, stroke.color.faded(width.min(1.0)).into())
    }

    /// Both rectangles are in device pixels.
    pub(super) fn frame(&mut self, outer: Rect, hole: Rect, crisp: bool, shader: &Shader) {
        let visible = |rect: Rect| if crisp { frame::snap(rect) } else { rect }.intersect(self.clip);
        let (outer, hole) = (visible(outer), visible(hole));
        if outer.area() > 0.0 {
            frame::paint(self.surface, outer, if hole.area() > 0.0 { hole } else { Rect::ZERO }, shader);
        }
    }

    fn shape(&mut self, shape: &Shape) {
        if let Some(paint) = &shape.fill {
            self.with_shader(
                paint,
                || shape.path.control_box(),
                |painter, shader| {
                    painter.add_fill(shape.path.elements(), Affine::scale(painter.scale));
                    painter.sweep(shape.rule, shape.crisp, shader);
                },
            );
        }
        match &shape.stroke {
            Some(stroke) if shape.piecewise && outline::is_thin(stroke, self.scale) => {
                self.stroke_piecewise(shape.path.elements(), stroke);
            }
            Some(stroke) => self.stroke(shape.path.elements(), stroke, shape.crisp),
            None => {}
        }
    }

    fn stroke_piecewise(&mut self, path: &[PathEl], stroke: &Stroke) {
        let (inner, shader) = (self.clip.inflate(-Hair::REACH, -Hair::REACH), Shader::from(stroke.color));
        let (surface, rasteriser) = (&mut *self.surface, &mut self.tools.rasteriser);
        rasteriser.set_window(self.clip);
        outline::hairs(path, stroke, self.scale, |hair| {
            if inner.contains(hair.from) && inner.contains(hair.to) {
                hair.dots(|x, y, ink| surface.blend(y, x..x + 1, (ink * 255.0 + 0.5) as u8, &shader));
            } else {
                // Only the rasteriser can cut it.
                rasteriser.add_hair(hair);
            }
        });
        self.sweep(FillRule::NonZero, false, &shader);
    }

    fn stroke(&mut self, path: &[PathEl], stroke: &Stroke, crisp: bool) {
        if let [PathEl::MoveTo(from), PathEl::LineTo(to)] = *path
            && (from.x == to.x || from.y == to.y)
            && stroke.dash.is_empty()
            && stroke.cap == Cap::Butt
        {
            let (half, shader) = self.straight_pen(stroke);
            let line = self.to_device(Rect::from_points(from, to));
            let band = if from.x == to.x { line.inflate(half, 0.0) } else { line.inflate(0.0, half) };
            return self.frame(band, Rect::ZERO, crisp, &shader);
        }
        let rasteriser = &mut self.tools.rasteriser;
        rasteriser.set_window(self.clip);
        if outline::is_thin(stroke, self.scale) && !crisp {
            outline::hairs(path, stroke, self.scale, |hair| rasteriser.add_hair(hair));
        } else {
            outline::stroke(path, stroke, self.scale, |from, to, weight| rasteriser.add(from, to, weight));
        }
        self.sweep(FillRule::NonZero, crisp, &stroke.color.into());
    }

    pub(super) fn add_fill(&mut self, path: &[PathEl], to_device: Affine) {
        let rasteriser = &mut self.tools.rasteriser;
        rasteriser.set_window(self.clip);
        outline::fill(path.iter().copied(), to_device, |from, to| rasteriser.add(from, to, 1.0));
    }

    /// Paints what the rasteriser's edges enclose.
    pub(super) fn sweep(&mut self, rule: FillRule, crisp: bool, shader: &Shader) {
        let sampling = if crisp { Sampling::Center } else { Sampling::Area };
        let (rasteriser, surface) = (&mut self.tools.rasteriser, &mut *self.surface);
        match *shader {
            Shader::Solid(pixel) => {
                rasteriser.sweep_rows(rule, sampling, &mut |rows, steps| surface.cover_steps(rows, steps, pixel));
            }
            _ => rasteriser.sweep(rule, sampling, |y, columns, coverage| surface.blend(y, columns, coverage, shader)),
        }
    }

    fn with_shader(&mut self, paint: &Paint, bounds: impl FnOnce() -> Rect, draw: impl FnOnce(&mut Self, &Shader)) {
        match paint {
            Paint::Solid(color) => draw(self, &(*color).into()),
            Paint::Gradient(gradient) => {
                let area = Area::around(self.to_device(bounds()).intersect(self.clip));
                draw(self, &Shader::Varying(&GradientSource::new(gradient, self.scale, area)));
            }
            Paint::Pattern(pattern) => {
                let tiles = self.layer(self.to_device(bounds()).intersect(self.clip), |painter| painter.tile(pattern));
                draw(self, &Shader::Layer(&tiles, u8::MAX));
                self.recycle(tiles);
            }
        }
    }

    fn picture(&mut self, picture: &Picture) {
        /// Sharp pixels that cover more of the device's than this are quicker to fill one by one.
        const LARGE_CELL: f64 = 16.0;
        let (rect, bitmap) = (self.to_device(picture.rect), &picture.bitmap);
        if !picture.smooth && rect.area() > LARGE_CELL * f64::from(bitmap.width) * f64::from(bitmap.height) {
            return self.cells(bitmap, rect);
        }
        let source = ImageSource::new(bitmap.view(), Affine::scale(self.scale), picture.rect, picture.smooth);
        self.frame(rect, Rect::ZERO, !picture.smooth, &Shader::Varying(&source));
    }

    fn deferred(&mut self, deferred: &Deferred) {
        if self.tools.failure.is_some() {
            return;
        }
        match deferred.picture(Density::Exact(self.scale)) {
            Ok(Some(Picture { bitmap, rect, .. })) => {
                let device = self.to_device(rect).round();
                let layer = self.layer(device, |painter| {
                    for (pixel, &rgba) in painter.surface.pixels.iter_mut().zip(bitmap.rgba.as_chunks().0) {
                        *pixel = premultiply(rgba);
                    }
                });
                self.frame(device, Rect::ZERO, true, &Shader::Layer(&layer, u8::MAX));
                self.recycle(layer);
            }
            Ok(None) => {}
            Err(error) => self.tools.failure = Some(error),
        }
    }

    fn cells(&mut self, bitmap: &Bitmap, device: Rect) {
        let x = |column: usize| device.x0 + device.width() * column as f64 / f64::from(bitmap.width);
        let y = |row: usize| device.y0 + device.height() * row as f64 / f64::from(bitmap.height);
        for (row, pixels) in bitmap.rgba.as_chunks().0.chunks(bitmap.width as usize).enumerate() {
            for (column, &rgba) in pixels.iter().enumerate() {
                let cell = Rect::new(x(column), y(row), x(column + 1), y(row + 1));
                self.frame(cell, Rect::ZERO, true, &Shader::Solid(premultiply(rgba)));
            }
        }
    }

    fn group(&mut self, group: &Group) {
        let outside = self.clip;
        match &group.clip {
            Some(Clip::Rect(rect)) => self.clip = self.to_device(rect.abs()).intersect(outside),
            Some(Clip::Path(path)) => self.clip = self.to_device(path.control_box()).expand().intersect(outside),
            None => {}
        }
        if self.clip.area() > 0.0 {
            if group.opacity < 1.0 || matches!(group.clip, Some(Clip::Path(_))) {
                self.group_as_layer(group);
            } else {
                self.items(&group.items);
            }
        }
        self.clip = outside;
    }

    fn group_as_layer(&mut self, group: &Group) {
        // A pixel to spare, for thin strokes and snapped edges.
        let reach = self.to_device(group.reach()).inflate(1.0, 1.0).expand().intersect(self.clip);
        let layer = self.layer(reach, |painter| painter.items(&group.items));
        let shader = Shader::Layer(&layer, level(group.opacity));
        let outside = std::mem::replace(&mut self.clip, reach);
        match &group.clip {
            Some(Clip::Path(path)) => {
                self.add_fill(path.elements(), Affine::scale(self.scale));
                self.sweep(FillRule::NonZero, false, &shader);
            }
            _ => self.frame(reach, Rect::ZERO, false, &shader),
        }
        self.clip = outside;
        self.recycle(layer);
    }

    /// A clear surface over the pixels that `rect` touches, with what `draw` paints on it.
    pub(super) fn layer(&mut self, rect: Rect, draw: impl FnOnce(&mut Painter<'_>)) -> Surface {
        let mut layer = self.tools.spare_layers.pop().unwrap_or_default();
        let area = if rect.area() > 0.0 { Area::around(rect) } else { Area::default() };
        layer.reset(area, 0);
        if !layer.pixels.is_empty() {
            draw(&mut Painter { surface: &mut layer, tools: self.tools, scale: self.scale, clip: area.rect() });
        }
        layer
    }

    pub(super) fn recycle(&mut self, layer: Surface) {
        self.tools.spare_layers.push(layer);
    }
}

fn has_square_corners(stroke: &Stroke) -> bool {
    stroke.dash.is_empty() && matches!(stroke.join, Join::Miter { limit } if limit >= std::f64::consts::SQRT_2)
}
