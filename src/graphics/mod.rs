//! Text, images, the scene that holds them, and the formats that a scene is written in. It knows no figures.

pub(crate) mod image;
pub(crate) mod output;
pub(crate) mod scene;
pub(crate) mod text;
