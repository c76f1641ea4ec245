//! A label, shrunk until it fits its tile.

use std::sync::Arc;

use super::Placed;
use crate::base::geometry::{Affine, Rect, Size, Vec2};
use crate::graphics::scene::Label;
use crate::graphics::text::{TextBlock, TextStyle, Typesetter};
use crate::plot::marks::uniform_text::UniformText;
use crate::plot::page::Page;
use crate::plot::traces::shared::tile::resolve::{Anchor, TEXT_PAD};

/// In a fitted figure a label with no room keeps this scale, so that fit sees it and reports its loss.
const LEAST_SCALE: f64 = 0.01;

/// The widths at which a label is tried wrapped, as multiples of its room's. Past 1 it has to shrink too.
const WRAP_WIDTHS: [f64; 3] = [1.0, 1.2, 1.45];

/// The rectangle that a label may fill, with its padding, and where in that it lies.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Room {
    pub rect: Rect,
    pub anchor: Anchor,
}

pub(super) struct TileLabel {
    block: Arc<TextBlock>,
    font_size: f64,
    /// At which it fits; at most 1.
    scale: f64,
    room: Room,
    /// The clear space above and below it.
    pad: f64,
}

impl TileLabel {
    /// `None` for a tile that has no label, or one that fit has left out.
    pub(super) fn new(placed: &Placed<'_>, page: &Page<'_>) -> Option<Self> {
        let ((markup, font), plot) = (placed.tile.label.as_ref()?, page.plot);
        let mut style = match plot.keeps_oddities {
            true => font.on(placed.unfaded),
            false => font.legible_on(placed.color.faded(placed.tile.opacity).over(plot.paper_color)),
        };
        style.size = plot.uniform_text.font_size(style.size);
        if plot.keeps_oddities {
            return Some(Self::shrunk(page.text.set(markup, &style), style.size, placed.room));
        }
        (!style.color.is_invisible()).then(|| Self::wrapped(markup, &style, placed.room, page.text))
    }

    /// Plotly's rule. A room that padding would fill has none.
    fn shrunk(block: Arc<TextBlock>, font_size: f64, room: Room) -> Self {
        let Size { width, height } = room.rect.size();
        let pad = if width.min(height) > 2.0 * TEXT_PAD { TEXT_PAD } else { 0.0 };
        let scale = scale(&block, Size::new(width - 2.0 * pad, height - 2.0 * pad));
        Self { block, font_size, scale, room, pad }
    }

    /// As large as wrapping lets it be. A line has air of its own, so the padding above and below gives way first.
    fn wrapped(markup: &str, style: &TextStyle, room: Room, text: &Typesetter<'_>) -> Self {
        let space = Size::new(room.rect.width() - 2.0 * TEXT_PAD, room.rect.height());
        let mut block = text.set(markup, style);
        if block.width() > space.width && block.height() < space.height {
            let longest_word = text.longest_word(markup, style);
            for share in WRAP_WIDTHS {
                let width = (space.width * share).max(longest_word + 1.0);
                let wrapped = text.set(&text.wrap(markup, style, width), style);
                if scale(&wrapped, space) > scale(&block, space) {
                    block = wrapped;
                }
            }
        }
        let scale = scale(&block, space).max(LEAST_SCALE);
        let pad = ((space.height - scale * block.height()) / 2.0).clamp(0.0, TEXT_PAD);
        Self { block, font_size: style.size, scale, room, pad }
    }

    pub(super) fn fitted_size(&self) -> f64 {
        self.font_size * self.scale
    }

    /// `shared_size` is what uniform text makes of all the labels of its kind. `None` when it is hidden.
    pub(super) fn item(self, uniform: UniformText, shared_size: f64) -> Option<Label> {
        let scale = uniform.scale(self.font_size, self.scale, shared_size).filter(|scale| *scale > 0.0)?;
        let Anchor { horizontal, vertical } = self.room.anchor;
        let anchored = |rect: Rect| {
            Vec2::new(rect.x0 + horizontal.share() * rect.width(), rect.y0 + vertical.share() * rect.height())
        };
        let Rect { x0, y0, x1, y1 } = self.room.rect;
        let within = Rect { x0: x0 + TEXT_PAD, y0: y0 + self.pad, x1: x1 - TEXT_PAD, y1: y1 - self.pad };
        let transform = Affine::translate(anchored(within))
            * Affine::scale(scale.min(1.0))
            * Affine::translate(-anchored(self.block.bounds(horizontal)));
        transform.is_finite().then_some(Label { block: self.block, align: horizontal, transform })
    }
}

/// The scale, from 0 to 1, at which `block` fits `space`.
fn scale(block: &TextBlock, space: Size) -> f64 {
    let scale = (space.width / block.width()).min(space.height / block.height());
    if scale > 0.0 { scale.min(1.0) } else { 0.0 }
}
