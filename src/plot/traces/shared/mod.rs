//! What several types of trace share.

pub(crate) mod contour;
pub(crate) mod dimensions;
pub(crate) mod direction;
pub(crate) mod hierarchy;
#[cfg(feature = "3d")]
pub(crate) mod meshes;
pub(crate) mod oriented;
pub(crate) mod polar;
pub(crate) mod prices;
pub(crate) mod sector;
pub(crate) mod slices;
pub(crate) mod tile;
