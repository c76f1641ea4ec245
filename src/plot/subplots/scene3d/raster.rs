//! The depth buffer.

use glam::DVec3;

use super::primitive::Primitive;
use super::view::View;
use crate::plot::page::Page;

pub(super) fn draw(primitives: &[Primitive], view: &View, page: &Page<'_>) {
    super::vector::draw(primitives, view, page);
}

pub(super) fn hides(_: &[Primitive], _: &View, points: &[DVec3]) -> Vec<bool> {
    vec![false; points.len()]
}
