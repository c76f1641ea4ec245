//! What pies and sunbursts share on the canvas: painted wedges, and labels fitted to them.

mod pose;
mod wedge;

use std::sync::Arc;

pub(crate) use pose::Spot;
pub(crate) use wedge::Wedge;

use crate::base::geometry::{Affine, Point, Size, rotation};
use crate::graphics::scene::{Label, Shape, Stroke};
use crate::graphics::text::{Align, TextBlock, TextStyle, Typesetter};
use crate::plot::marks::pattern;
use crate::plot::marks::pattern::resolve::Fill;
use crate::plot::marks::uniform_text::UniformText;

/// A sector's label, set and placed.
#[derive(Debug, Clone)]
pub(crate) struct SectorLabel {
    block: Arc<TextBlock>,
    font_size: f64,
    pub(crate) spot: Spot,
}

impl SectorLabel {
    /// `place` is given the text's size.
    pub(crate) fn new(
        markup: &str,
        mut style: TextStyle,
        uniform: UniformText,
        text: &Typesetter<'_>,
        place: impl FnOnce(Size) -> Spot,
    ) -> Self {
        style.size = uniform.font_size(style.size);
        let block = text.set(markup, &style);
        Self { spot: place(block.bounds(Align::Middle).size()), font_size: style.size, block }
    }

    pub(crate) fn size(&self) -> Size {
        self.block.bounds(Align::Middle).size()
    }

    /// The font size at which it fits its sector, which may be more than it is set in.
    pub(crate) fn fitted_size(&self) -> f64 {
        self.font_size * self.spot.scale
    }

    /// `shared_size` is what uniform text makes of all the labels of its kind. `None` when it is hidden.
    pub(crate) fn item(&self, uniform: UniformText, shared_size: f64) -> Option<Label> {
        let scale = uniform.scale(self.font_size, self.spot.scale, shared_size).filter(|scale| *scale > 0.0)?;
        let transform = Affine::translate(self.spot.at.to_vec2())
            * Affine::scale(scale.min(1.0))
            * rotation(self.spot.degrees)
            * Affine::translate(-self.block.bounds(Align::Middle).center().to_vec2());
        transform.is_finite().then(|| Label { block: Arc::clone(&self.block), align: Align::Middle, transform })
    }
}

pub(crate) fn shape(wedge: &Wedge, fill: &Fill, outline: Stroke) -> Shape {
    Shape::new(wedge.outline()).fill(pattern::draw::paint(fill, Point::ZERO)).stroke(outline)
}
