//! What layout draws on.

use std::cell::RefCell;

use super::{Clip, Group, Item, Scene};
use crate::color::Color;
use crate::geometry::Size;

/// Records a scene, in pixels from the top left corner.
pub(crate) struct Canvas {
    size: Size,
    items: RefCell<Vec<Item>>,
}

impl Canvas {
    pub(crate) fn new(size: Size) -> Self {
        Self { size, items: RefCell::default() }
    }

    pub(crate) fn draw(&self, item: impl Into<Item>) {
        self.items.borrow_mut().push(item.into());
    }

    /// Clips what `draw` draws.
    pub(crate) fn clipped(&self, clip: Clip, draw: impl FnOnce()) {
        self.group(Some(clip), 1.0, draw);
    }

    /// Fades what `draw` draws, as one layer. It costs nothing when `opacity` is 1.
    pub(crate) fn faded(&self, opacity: f64, draw: impl FnOnce()) {
        if opacity < 1.0 { self.group(None, opacity, draw) } else { draw() }
    }

    fn group(&self, clip: Option<Clip>, opacity: f64, draw: impl FnOnce()) {
        let start = self.items.borrow().len();
        draw();
        let mut all = self.items.borrow_mut();
        let items = all.split_off(start);
        if !items.is_empty() {
            all.push(Item::Group(Group { clip, opacity, items }));
        }
    }

    pub(crate) fn finish(self, background: Color) -> Scene {
        Scene { size: self.size, background, items: self.items.into_inner() }
    }
}
