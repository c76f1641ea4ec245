//! Text, images, the scene that holds them, and the formats that a scene is written in. It knows no figures.

pub(crate) mod image;
pub(crate) mod output;
#[cfg(feature = "3d")]
pub(crate) mod raster3d;
pub(crate) mod scene;
pub(crate) mod text;
