//! A band of a page that is never split: a line of text, a rule or a picture.

use super::type_setting::Column;
use crate::base::color::Color;
use crate::base::geometry::{Affine, Rect, Vec2};
use crate::graphics::output::pdf::{Role, Step};
use crate::graphics::scene::Rectangle;

#[derive(Debug, Clone, Default)]
pub(super) struct Strip {
    /// From the page's left edge, and from the strip's own top.
    pub steps: Vec<Step<'static>>,
    pub height: f64,
    pub space_above: f64,
    pub keeps_with_next: bool,
}

impl Strip {
    pub(super) fn rule(column: Column, height: f64, color: Color) -> Self {
        let line = Rectangle::new(Rect::from_origin_size((column.left, 0.0), (column.width, height))).fill(color);
        Self { steps: vec![Step::Furniture(vec![line.into()], Affine::IDENTITY)], height, ..Self::default() }
    }

    /// One below the other. The space above the first is left out.
    pub(super) fn joined(strips: Vec<Self>) -> Self {
        let mut whole = Self::default();
        for (index, strip) in strips.into_iter().enumerate() {
            let top = whole.height + if index == 0 { 0.0 } else { strip.space_above };
            whole.height = top + strip.height;
            whole.steps.extend(strip.steps_at(top));
        }
        whole
    }

    pub(super) fn steps_at(self, top: f64) -> impl Iterator<Item = Step<'static>> {
        self.steps.into_iter().map(move |step| step.moved(Vec2::new(0.0, top)))
    }

    /// As furniture, which a screen reader passes over.
    pub(super) fn unread(self) -> Self {
        let furniture = |step| match step {
            Step::Text(items, place) | Step::Furniture(items, place) => Some(Step::Furniture(items, place)),
            _ => None,
        };
        Self { steps: self.steps.into_iter().filter_map(furniture).collect(), ..self }
    }
}

/// Makes one element of the document of some strips.
pub(super) fn tagged(mut strips: Vec<Strip>, role: Role) -> Vec<Strip> {
    if let Some(first) = strips.first_mut() {
        first.steps.insert(0, Step::Open(role));
    }
    if let Some(last) = strips.last_mut() {
        last.steps.push(Step::Close);
    }
    strips
}
