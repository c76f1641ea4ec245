//! What several types of trace share.

pub(crate) mod hierarchy;
pub(crate) mod oriented;
pub(crate) mod sector;
pub(crate) mod slices;
pub(crate) mod tile;
