//! Walks a scene onto a PDF page.

use krilla::geom;
use krilla::image::Image;
use krilla::paint::{self, Fill};
use krilla::surface::Surface;

use super::convert;
use super::flat::Flat;
use super::text::Fonts;
use crate::base::color::Color;
use crate::base::error::Error;
use crate::base::geometry::{Affine, BezPath, Rect, rectangle};
use crate::graphics::output::cells::cells;
use crate::graphics::output::png;
use crate::graphics::scene::{Clip, Density, FillRule, Group, Item, Paint, Pattern, Picture, Scene, Stroke};

/// An unsmoothed picture of up to 500 x 500 is vector. Viewers are slow to draw more, and the cells too small to see.
const MOST_CELLS: usize = 250_000;

pub(super) struct Painter<'a, 'page> {
    pub surface: &'a mut Surface<'page>,
    pub fonts: &'a mut Fonts,
    /// Whether faded marks are painted without a transparency group each.
    pub flattens: bool,
    /// PDF/A leaves the smoothing of pictures to the viewer.
    pub may_smooth: bool,
    /// Why a deferred picture is missing.
    pub failure: &'a mut Option<Error>,
}

impl Painter<'_, '_> {
    pub(super) fn scene(&mut self, scene: &Scene, place: Affine) {
        let canvas = scene.size.to_rect();
        self.transformed(place, |painter| {
            painter.clipped(&rectangle(canvas), |painter| {
                painter.fill_rect(canvas, scene.background);
                painter.items(&scene.items);
            });
        });
    }

    pub(super) fn items(&mut self, items: &[Item]) {
        for item in items {
            // krilla aborts if its surface is unwound, so `PdfWriter::finish` ends the work.
            if crate::base::cancel::is_cancelled() {
                return;
            }
            match item {
                Item::Rect(it) => {
                    self.path(&rectangle(it.rect), it.fill.as_ref(), FillRule::NonZero, it.stroke.as_ref())
                }
                Item::Path(it) => self.path(&it.path, it.fill.as_ref(), it.rule, it.stroke.as_ref()),
                Item::Stamps(stamps) => stamps.items().for_each(|item| self.items(&[item])),
                Item::Text(label) => self.label(label),
                Item::Image(picture) => self.picture(picture),
                Item::Deferred(_) if self.failure.is_some() => {}
                Item::Deferred(deferred) => match deferred.picture(Density::Print(Density::PRINT)) {
                    Ok(picture) => picture.iter().for_each(|picture| self.picture(picture)),
                    Err(error) => *self.failure = Some(error),
                },
                Item::Group(group) => self.group(group),
            }
        }
    }

    fn group(&mut self, group: &Group) {
        if let Some(mark) = self.flattens.then(|| Flat::of(group)).flatten() {
            return self.transformed(Affine::translate(mark.origin), |painter| {
                painter.path(&mark.inside, Some(&mark.fill.into()), mark.rule, None);
                painter.path(&mark.outline, None, mark.rule, Some(&mark.stroke));
            });
        }
        let faded = |painter: &mut Self| {
            painter.surface.push_opacity(convert::share(group.opacity));
            painter.items(&group.items);
            painter.surface.pop();
        };
        match &group.clip {
            Some(Clip::Rect(rect)) => self.clipped(&rectangle(*rect), faded),
            Some(Clip::Path(path)) => self.clipped(path, faded),
            None => faded(self),
        }
    }

    fn clipped(&mut self, clip: &BezPath, draw: impl FnOnce(&mut Self)) {
        if let Some(path) = convert::path(clip).filter(|_| clip.control_box().area() > 0.0) {
            self.surface.push_clip_path(&path, &paint::FillRule::NonZero);
            draw(self);
            self.surface.pop();
        }
    }

    pub(super) fn transformed(&mut self, transform: Affine, draw: impl FnOnce(&mut Self)) {
        self.surface.push_transform(&convert::transform(transform));
        draw(self);
        self.surface.pop();
    }

    pub(super) fn fill_rect(&mut self, rect: Rect, color: Color) {
        if !color.is_invisible() {
            self.path(&rectangle(rect), Some(&color.into()), FillRule::NonZero, None);
        }
    }

    pub(super) fn path(&mut self, path: &BezPath, fill: Option<&Paint>, rule: FillRule, stroke: Option<&Stroke>) {
        let Some(outline) = convert::path(path) else { return };
        // Viewers paint a fill of no area as a hairline.
        let fill = fill.filter(|_| path.control_box().area() > 0.0).and_then(|paint| self.fill(paint, rule));
        // In one operation, a translucent stroke would knock out the fill below it rather than show it.
        let at_once = stroke.is_none_or(|stroke| stroke.color.is_opaque());
        let stroke = stroke.map(convert::stroke);
        for (fill, stroke) in if at_once { [(fill, stroke), (None, None)] } else { [(fill, None), (None, stroke)] } {
            if fill.is_some() || stroke.is_some() {
                self.surface.set_fill(fill);
                self.surface.set_stroke(stroke);
                self.surface.draw_path(&outline);
            }
        }
    }

    fn fill(&mut self, paint: &Paint, rule: FillRule) -> Option<Fill> {
        let fill = match paint {
            Paint::Solid(color) => convert::solid(*color),
            Paint::Gradient(gradient) => convert::gradient(gradient),
            Paint::Pattern(pattern) => Fill { paint: self.pattern(pattern)?.into(), ..Fill::default() },
        };
        let rule = if rule == FillRule::EvenOdd { paint::FillRule::EvenOdd } else { paint::FillRule::NonZero };
        Some(Fill { rule, ..fill })
    }

    fn pattern(&mut self, pattern: &Pattern) -> Option<paint::Pattern> {
        let size = geom::Size::from_wh(pattern.tile.width as f32, pattern.tile.height as f32)?;
        let mut builder = self.surface.stream_builder();
        let mut surface = builder.surface();
        let mut tile = Painter {
            surface: &mut surface,
            fonts: self.fonts,
            flattens: false,
            may_smooth: self.may_smooth,
            failure: self.failure,
        };
        // Beyond the tile, so that its edge is not softened into a seam.
        tile.fill_rect(pattern.tile.to_rect().inflate(1.0, 1.0), pattern.background);
        for shape in &pattern.shapes {
            tile.path(&shape.path, shape.fill.as_ref(), shape.rule, shape.stroke.as_ref());
        }
        surface.finish();
        let transform = convert::transform(Affine::translate(pattern.origin.to_vec2()));
        Some(paint::Pattern { stream: builder.finish(), transform, width: size.width(), height: size.height() })
    }

    fn picture(&mut self, picture: &Picture) {
        if let Some(cells) = cells(picture, MOST_CELLS) {
            return cells.into_iter().for_each(|(rect, color)| self.fill_rect(rect, color));
        }
        let Picture { bitmap, rect, smooth } = picture;
        // krilla takes the wish for smoothing only with an encoded image.
        let file = (*smooth && self.may_smooth)
            .then(|| png::embedded(bitmap.width, bitmap.height, &bitmap.rgba).ok())
            .flatten();
        let image = file.and_then(|file| Image::from_png(file.into(), true).ok());
        let image = image.unwrap_or_else(|| Image::from_rgba8(bitmap.rgba.clone(), bitmap.width, bitmap.height));
        if let Some(size) = geom::Size::from_wh(rect.width() as f32, rect.height() as f32) {
            self.transformed(Affine::translate((rect.x0, rect.y0)), |painter| painter.surface.draw_image(image, size));
        }
    }
}
