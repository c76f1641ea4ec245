//! Triangles.

use glam::DVec3;

use crate::base::color::Color;

#[derive(Debug)]
pub(crate) struct Mesh {
    pub positions: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
    pub color: Color,
}

impl Mesh {
    pub(crate) fn flat(positions: Vec<DVec3>, triangles: Vec<[u32; 3]>, color: Color) -> Self {
        Self { positions, triangles, color }
    }
}
