//! Moves and scales the items of one scene into another, as a page holds its charts.

use std::sync::Arc;

use kurbo::TranslateScale;

use super::{Clip, GradientShape, Item, Paint, Shape, Stroke};
use crate::base::geometry::Affine;

impl Item {
    pub(crate) fn place(&mut self, by: TranslateScale) {
        match self {
            Self::Rect(it) => {
                it.rect = by * it.rect;
                place_paints(&mut it.fill, &mut it.stroke, by);
            }
            Self::Path(shape) => place_shape(shape, by),
            Self::Stamps(it) => {
                it.outline.apply_affine(Affine::scale(by.scale));
                place_paints(&mut None, &mut it.stroke, by);
                it.copies.iter_mut().for_each(|(at, _)| *at = by * *at);
            }
            Self::Text(label) => label.transform = Affine::from(by) * label.transform,
            Self::Image(picture) => picture.rect = by * picture.rect,
            Self::Deferred(deferred) => deferred.rect = by * deferred.rect,
            Self::Group(group) => {
                match &mut group.clip {
                    Some(Clip::Rect(rect)) => *rect = by * *rect,
                    Some(Clip::Path(path)) => path.apply_affine(by.into()),
                    None => {}
                }
                group.items.iter_mut().for_each(|item| item.place(by));
            }
        }
    }
}

fn place_shape(shape: &mut Shape, by: TranslateScale) {
    shape.path.apply_affine(by.into());
    place_paints(&mut shape.fill, &mut shape.stroke, by);
}

fn place_paints(fill: &mut Option<Paint>, stroke: &mut Option<Stroke>, by: TranslateScale) {
    if let Some(stroke) = stroke {
        stroke.width *= by.scale;
        stroke.dash.iter_mut().for_each(|length| *length *= by.scale);
    }
    match fill {
        Some(Paint::Gradient(gradient)) => match &mut Arc::make_mut(gradient).shape {
            GradientShape::Linear { from, to } => (*from, *to) = (by * *from, by * *to),
            GradientShape::Radial { center, radii } => (*center, *radii) = (by * *center, *radii * by.scale),
        },
        Some(Paint::Pattern(pattern)) => {
            let pattern = Arc::make_mut(pattern);
            (pattern.origin, pattern.tile) = (by * pattern.origin, pattern.tile * by.scale);
            pattern.shapes.iter_mut().for_each(|shape| place_shape(shape, TranslateScale::scale(by.scale)));
        }
        Some(Paint::Solid(_)) | None => {}
    }
}
