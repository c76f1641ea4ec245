//! One shape at many places, which outputs paint and store far more cheaply than as many shapes.

use super::{Group, Item, Shape, Stroke};
use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath, Point, Rect};

#[derive(Debug, Clone)]
pub(crate) struct Stamps {
    /// Around the origin.
    pub outline: BezPath,
    pub stroke: Option<Stroke>,
    /// Fades each copy's fill and stroke as one.
    pub opacity: f64,
    /// The place and the fill of each, back to front.
    pub copies: Vec<(Point, Color)>,
}

impl Stamps {
    /// How far the ink of a copy can reach from its place.
    pub(crate) fn extent(&self) -> Rect {
        let margin = self.stroke.as_ref().map_or(0.0, Stroke::reach);
        self.outline.control_box().inflate(margin, margin)
    }

    /// The same picture, as an item for each copy.
    pub(crate) fn items(&self) -> impl Iterator<Item = Item> {
        self.copies.iter().map(|&(at, fill)| {
            let shape = Shape::new(Affine::translate(at.to_vec2()) * &self.outline);
            match &self.stroke {
                None => shape.fill(fill.faded(self.opacity)).into(),
                Some(stroke) => {
                    let item = shape.fill(fill).stroke(stroke.clone()).into();
                    let opacity = self.opacity;
                    if opacity < 1.0 { Item::Group(Group { clip: None, opacity, items: vec![item] }) } else { item }
                }
            }
        })
    }
}

impl From<Stamps> for Item {
    fn from(stamps: Stamps) -> Self {
        Self::Stamps(Box::new(stamps))
    }
}
