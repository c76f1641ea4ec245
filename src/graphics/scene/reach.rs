//! How far the ink of an item can reach. These boxes are cheap, and never too small.

use std::f64::consts::SQRT_2;

use super::{Group, Item, Join, Label, Stroke};
use crate::base::geometry::Rect;
use crate::graphics::text::Run;

impl Item {
    fn reach(&self) -> Rect {
        let stroked = |rect: Rect, stroke: &Option<Stroke>| {
            let margin = stroke.as_ref().map_or(0.0, Stroke::reach);
            rect.inflate(margin, margin)
        };
        match self {
            Self::Rect(rectangle) => stroked(rectangle.rect, &rectangle.stroke),
            Self::Path(shape) => stroked(shape.path.control_box(), &shape.stroke),
            Self::Stamps(stamps) => {
                let extent = stamps.extent();
                union(stamps.copies.iter().map(|(at, _)| extent + at.to_vec2()))
            }
            Self::Text(label) => label.reach(),
            Self::Image(picture) => picture.rect,
            Self::Deferred(deferred) => deferred.rect,
            Self::Group(group) => group.reach(),
        }
    }
}

impl Group {
    /// Without regard to its clip.
    pub(crate) fn reach(&self) -> Rect {
        union(self.items.iter().map(Item::reach))
    }
}

impl Label {
    fn reach(&self) -> Rect {
        union(self.runs().map(|(place, run)| {
            let shadows = run.style.shadows.iter();
            let margin =
                shadows.fold(0.0, |most, it| (it.offset.x.abs() + it.offset.y.abs() + 1.5 * it.blur).max(most));
            place.transform_rect_bbox(Self::reach_of(run).inflate(margin, margin))
        }))
    }

    /// In the coordinates of its line, without its shadows.
    pub(crate) fn reach_of(run: &Run) -> Rect {
        /// In ems from a glyph's origin: room for stacked accents and italic overhangs.
        const GLYPH: Rect = Rect::new(-0.5, -1.5, 0.5, 0.75);
        if run.formula.is_some() {
            return union(run.formula_shapes().map(|(_, path)| path.control_box()));
        }
        let around = GLYPH.scale_from_origin(run.size.max(run.style.size));
        union(run.glyphs.iter().map(|glyph| Rect { x1: around.x1 + glyph.advance, ..around } + glyph.at.to_vec2()))
    }
}

impl Stroke {
    /// How far from its path: the corner of a square cap, or the tip of a mitre.
    pub(super) fn reach(&self) -> f64 {
        self.width / 2.0 * if let Join::Miter { limit } = self.join { limit.max(SQRT_2) } else { SQRT_2 }
    }
}

fn union(boxes: impl Iterator<Item = Rect>) -> Rect {
    boxes.reduce(|all, next| all.union(next)).unwrap_or_default()
}
