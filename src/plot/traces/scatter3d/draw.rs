//! A `scatter3d` trace as a scene's primitives.

use std::sync::Arc;

use glam::{DVec3, DVec4};

use super::resolve::{ErrorBars, Line, Scatter3d};
use super::symbol;
use crate::base::cancel;
use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath, PathEl, Vec2, polygon};
use crate::figure::{DashStyle, SceneId, TextPosition};
use crate::graphics::text::Align;
use crate::plot::marks::marker::resolve::Markers;
use crate::plot::page::Page;
use crate::plot::subplots::scene3d::mesh::Mesh;
use crate::plot::subplots::scene3d::primitive::{HAIRLINE, Lines, PlacedLabel, Primitive, Segment, Sprite, as_shown};
use crate::plot::subplots::scene3d::view::{Bounds, View, clip_polygon};
use crate::plot::subplots::scene3d::{SceneMarks, labels};

/// No marker's em is larger, in pixels. It would cover any canvas.
const LARGEST_EM: f64 = 1e5;

/// In a fitted figure, the gap between a marker and its label, in pixels.
const LABEL_GAP: f64 = 4.0;

impl SceneMarks for Scatter3d {
    fn scene(&self) -> SceneId {
        self.scene
    }

    fn bounds(&self) -> Bounds {
        let is_drawn = self.line.is_some() || self.markers.is_some() || self.text.is_some() || self.surface.is_some();
        let mut bounds = Bounds::of(self.points.iter().copied().filter(|point| is_drawn && point.is_finite()));
        for errors in &self.errors {
            for (point, ends) in &errors.bars {
                ends.iter().for_each(|end| bounds.include(with(*point, errors.dimension, *end)));
            }
        }
        bounds
    }

    fn primitives(&self, opacity: f64, view: &View, page: &Page<'_>) -> Vec<Primitive> {
        let mut all = Vec::new();
        all.extend(self.line.as_ref().map(|line| Primitive::Lines(self.lines(line, opacity, view, page))));
        all.extend(self.markers.as_ref().map(|markers| Primitive::Sprites(self.sprites(markers, opacity, view, page))));
        all.push(Primitive::Labels(self.placed_labels(opacity, view, page)));
        all.extend(self.errors.iter().map(|errors| Primitive::Lines(error_bars(errors, opacity, view, page))));
        if let Some(surface) = &self.surface {
            let color = surface.color.faded(opacity);
            all.push(Primitive::Mesh(Mesh::flat(surface.positions.clone(), surface.triangles.to_vec(), color)));
        }
        all
    }
}

fn with(mut point: DVec3, dimension: usize, value: f64) -> DVec3 {
    point[dimension] = value;
    point
}

/// How often a pattern repeats along the whole line, and the shares of it at which its dashes start and end.
fn pattern(dash: DashStyle) -> Option<(f64, &'static [[f64; 2]])> {
    const ONE: &[[f64; 2]] = &[[0.0, 1.0 / 3.0]];
    Some(match dash {
        DashStyle::Solid => return None,
        DashStyle::Dot => (200.0, ONE),
        DashStyle::Dash => (50.0, ONE),
        DashStyle::LongDash => (10.0, ONE),
        DashStyle::DashDot => (50.0, &[[0.0, 1.0 / 6.0], [3.0 / 8.0, 2.0 / 3.0]]),
        DashStyle::LongDashDot => (10.0, &[[0.0, 1.0 / 6.0], [2.0 / 5.0, 2.0 / 3.0]]),
    })
}

/// The part of a segment between two shares of it.
fn part(Segment { ends: [from, to], colors }: Segment, shares: [f64; 2]) -> Segment {
    Segment {
        ends: shares.map(|share| if share == 1.0 { to } else { from + (to - from) * share }),
        colors: shares.map(|share| colors[0].mix(colors[1], share)),
    }
}

impl Scatter3d {
    fn lines(&self, line: &Line, opacity: f64, view: &View, page: &Page<'_>) -> Lines {
        // Each segment within the box, with how far along the line it starts and ends.
        let (mut seen, mut last, mut distance) = (Vec::new(), None::<(DVec3, Color)>, 0.0);
        for (row, &point) in self.points.iter().enumerate() {
            if !point.is_finite() {
                last = last.filter(|_| line.connects_gaps);
                continue;
            }
            let color = as_shown(line.colors.at(row, &page.plot.scales), page).faded(opacity);
            let Some((from, from_color)) = last.replace((point, color)) else { continue };
            let length = ((point - from) * view.scale).length();
            if let Some(shares) = view.bounds.clip([from, point]).filter(|_| length > 0.0) {
                let whole = Segment { ends: [from, point], colors: [from_color, color] };
                seen.push((part(whole, shares), shares.map(|share| distance + share * length)));
            }
            distance += length;
        }
        let width = line.width / 2.0;
        let Some((repeats, dashes)) = pattern(line.dash).filter(|_| distance.is_finite()) else {
            return Lines {
                width,
                is_contour: false,
                segments: seen.into_iter().map(|(segment, _)| segment).collect(),
            };
        };
        let mut segments = Vec::new();
        for (segment, distances) in seen {
            cancel::check();
            let [start, end] = distances.map(|at| at / distance * repeats);
            for turn in start as u64..=end as u64 {
                for dash in dashes {
                    let shares = dash.map(|at| ((turn as f64 + at - start) / (end - start)).clamp(0.0, 1.0));
                    segments.extend((shares[0] < shares[1]).then(|| part(segment, shares)));
                }
            }
        }
        Lines { width, is_contour: false, segments }
    }

    fn em(&self, row: usize) -> f64 {
        self.ems.get(row).map_or(0.0, |em| em.min(LARGEST_EM))
    }

    /// The markers, and their copies on the walls.
    fn sprites(&self, markers: &Markers, opacity: f64, view: &View, page: &Page<'_>) -> Vec<Sprite> {
        let (outlines, mut sprites, mut copies) = (symbol::outlines().map(Arc::new), Vec::new(), Vec::new());
        for (row, &at) in self.points.iter().enumerate() {
            let em = self.em(row);
            if em <= 0.0 || !view.bounds.contains(at) {
                continue;
            }
            let marker = markers.at(row, &page.plot.scales);
            let outline = &outlines[symbol::index(marker.symbol).unwrap_or_default()];
            let color = markers.colors.at(row, &page.plot.scales);
            let sprite = |at, outline, transform, opacity: f64| Sprite {
                at,
                outline,
                transform,
                color: as_shown(color, page).faded(opacity),
                border: (marker.outline_width > 0.0)
                    .then(|| (as_shown(marker.outline_color, page).faded(opacity), HAIRLINE)),
            };
            sprites.push(sprite(at, Arc::clone(outline), Affine::scale(em), opacity * marker.opacity));
            for (dimension, projection) in self.projections.iter().enumerate() {
                let Some((opacity, scale)) = projection else { continue };
                let on_wall = with(at, dimension, view.far_walls[dimension]);
                let flat = lying(outline, on_wall, dimension, em * scale, view);
                copies.extend(flat.map(|(outline, transform)| sprite(on_wall, outline, transform, *opacity)));
            }
        }
        if page.plot.keeps_oddities {
            // Plotly draws all of a trace's borders after its faces, so that they show through translucent ones.
            let translucent = sprites.iter_mut().filter(|it| it.border.is_some() && !it.color.is_opaque());
            let border =
                |face: &mut Sprite| Sprite { color: Color::TRANSPARENT, border: face.border.take(), ..face.clone() };
            let borders: Vec<Sprite> = translucent.map(border).collect();
            sprites.extend(borders);
        }
        copies.extend(sprites);
        copies
    }

    fn placed_labels(&self, opacity: f64, view: &View, page: &Page<'_>) -> Vec<PlacedLabel> {
        let mut placed = Vec::new();
        for given in self.labels.iter().filter(|label| view.bounds.contains(self.points[label.point])) {
            let mut style = given.style.clone();
            style.color = as_shown(style.color, page).faded(opacity);
            let Some(label) = labels::centered(&given.text, &style, page.text) else { continue };
            // Plotly leaves an em between a point and its label, however large its marker is.
            let radius = if self.markers.is_some() { symbol::RADIUS * self.em(given.point) } else { 0.0 };
            let gap = if page.plot.keeps_oddities { style.size } else { radius + LABEL_GAP };
            let (half, side) = (label.block.ink(Align::Start).unwrap_or_default().size() / 2.0, side(given.position));
            let label = label.moved(Vec2::new(side.x * (gap + half.width), side.y * (gap + half.height)));
            placed.push(PlacedLabel { at: self.points[given.point], label, trace: self.index, point: given.point });
        }
        placed
    }
}

/// To the right and down.
fn side(position: TextPosition) -> Vec2 {
    use TextPosition::*;
    let x = match position {
        TopLeft | MiddleLeft | BottomLeft => -1.0,
        TopCenter | MiddleCenter | BottomCenter => 0.0,
        TopRight | MiddleRight | BottomRight => 1.0,
    };
    match position {
        TopLeft | TopCenter | TopRight => Vec2::new(x, -1.0),
        MiddleLeft | MiddleCenter | MiddleRight => Vec2::new(x, 0.0),
        BottomLeft | BottomCenter | BottomRight => Vec2::new(x, 1.0),
    }
}

/// A symbol that lies flat on the wall across an axis, and its transform to pixels. It ends at the wall's edge.
fn lying(outline: &Arc<BezPath>, at: DVec3, dimension: usize, em: f64, view: &View) -> Option<(Arc<BezPath>, Affine)> {
    /// In ems.
    const TOLERANCE: f64 = 0.002;
    let (world, here) = (view.to_world(at), view.project(at)?);
    let (length, plane) = (em * here.w / view.rect.height(), [(dimension + 1) % 3, (dimension + 2) % 3]);
    let ([u, v], half) = (plane.map(|other| DVec3::AXES[other] * length), view.aspect / 2.0);
    if plane.iter().all(|other| world[*other].abs() + symbol::RADIUS * length <= half[*other]) {
        let side = |side: DVec3| Some((view.project_world(world + side * TOLERANCE)?.point - here.point) / TOLERANCE);
        let (u, v) = (side(u)?, side(v)?);
        return Some((Arc::clone(outline), Affine::new([u.x, u.y, v.x, v.y, 0.0, 0.0])));
    }
    let mut rings: Vec<Vec<DVec4>> = Vec::new();
    kurbo::flatten(outline.iter(), TOLERANCE, |element| {
        rings.extend(matches!(element, PathEl::MoveTo(_)).then(Vec::new));
        if let Some((ring, point)) = rings.last_mut().zip(element.end_point()) {
            ring.push((world + u * point.x + v * point.y).extend(1.0));
        }
    });
    let mut path = BezPath::new();
    for mut ring in rings {
        for (other, sign) in plane.into_iter().flat_map(|other| [(other, -1.0), (other, 1.0)]) {
            ring = clip_polygon(&ring, &|corner| half[other] + sign * corner[other]);
        }
        path.extend(polygon(view.polygon(&ring.iter().map(|corner| corner.truncate()).collect::<Vec<_>>())));
    }
    (!path.is_empty()).then(|| (Arc::new(Affine::translate(-here.point.to_vec2()) * path), Affine::IDENTITY))
}

fn error_bars(errors: &ErrorBars, opacity: f64, view: &View, page: &Page<'_>) -> Lines {
    let (dimension, color) = (errors.dimension, as_shown(errors.color, page).faded(opacity));
    let cap = (view.bounds.high - view.bounds.low) / view.aspect * (errors.cap * view.pixel());
    let mut segments = Vec::new();
    let mut add = |ends: [DVec3; 2]| {
        segments.extend(view.bounds.clip(ends).map(|shares| part(Segment { ends, colors: [color; 2] }, shares)));
    };
    for (point, ends) in &errors.bars {
        for end in ends.iter().filter(|end| **end != point[dimension]) {
            let tip = with(*point, dimension, if end.is_nan() { view.bounds.low[dimension] } else { *end });
            add([*point, tip]);
            for other in (0..3).filter(|other| *other != dimension && errors.cap > 0.0 && !end.is_nan()) {
                add([tip - DVec3::AXES[other] * cap, tip + DVec3::AXES[other] * cap]);
            }
        }
    }
    // A fitted figure's can be seen.
    Lines { width: if page.plot.keeps_oddities { HAIRLINE } else { 2.0 * HAIRLINE }, is_contour: false, segments }
}
