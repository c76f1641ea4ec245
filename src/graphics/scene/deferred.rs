//! Pictures that are painted only once an output says how many pixels it has.

use std::fmt::Debug;
use std::sync::Arc;

use super::{Item, Picture};
use crate::base::error::Result;
use crate::base::geometry::Rect;

#[derive(Debug, Clone)]
pub(crate) struct Deferred {
    pub rect: Rect,
    pub source: Arc<dyn Rasterize>,
}

pub(crate) trait Rasterize: Debug + Send + Sync {
    /// What it inks when it is stretched over `rect`, on whole device pixels. `None` if that is nothing.
    fn rasterize(&self, rect: Rect, density: Density) -> Result<Option<Picture>>;
}

/// Device pixels to a CSS pixel.
#[derive(Debug, Clone, Copy)]
#[cfg_attr(not(feature = "3d"), allow(dead_code, reason = "only 3D scenes are deferred"))]
pub(crate) enum Density {
    Exact(f64),
    /// For a vector format, which makes do with less if this takes too long.
    Print(f64),
}

impl Density {
    /// 288 to the inch.
    pub(crate) const PRINT: f64 = 3.0;
}

impl Deferred {
    pub(crate) fn picture(&self, density: Density) -> Result<Option<Picture>> {
        self.source.rasterize(self.rect, density)
    }
}

impl From<Deferred> for Item {
    fn from(deferred: Deferred) -> Self {
        Self::Deferred(deferred)
    }
}
