//! Draws lines, sprites and labels as vectors, from the furthest to the nearest.

use std::sync::Arc;

use super::primitive::{PlacedLabel, Primitive, Sprite};
use super::view::View;
use crate::base::cancel;
use crate::base::color::Color;
use crate::base::geometry::{BezPath, Point, Vec2, polygon};
use crate::base::sort::Sort;
use crate::graphics::scene::{Gradient, GradientShape, Join, Paint, Shape, Stamps, Stroke};
use crate::plot::page::Page;

/// A segment whose colour changes gets a gradient only if it is longer than this many pixels.
const SHORTEST_GRADIENT: f64 = 4.0;

/// A primitive's part, on the canvas.
enum Piece<'a> {
    Segment { ends: [Point; 2], colors: [Color; 2], width: f64 },
    Sprite(Point, &'a Sprite),
    Label(Point, &'a PlacedLabel),
}

impl Piece<'_> {
    fn is_translucent(&self) -> bool {
        match self {
            Self::Segment { colors, .. } => !colors.iter().all(|color| color.is_opaque()),
            Self::Sprite(_, sprite) => !sprite.color.is_opaque(),
            Self::Label(..) => false,
        }
    }

    /// Whether the two can be drawn as one item.
    fn goes_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Segment { colors, width, .. }, Self::Segment { colors: theirs, width: their_width, .. }) => {
                colors[0] == colors[1] && colors == theirs && width == their_width
            }
            (Self::Sprite(_, own), Self::Sprite(_, theirs)) => {
                Arc::ptr_eq(&own.outline, &theirs.outline)
                    && (own.transform, own.border) == (theirs.transform, theirs.border)
            }
            _ => false,
        }
    }
}

pub(super) fn draw(primitives: &[Primitive], view: &View, page: &Page<'_>) {
    let pieces = pieces(primitives, view);
    let mut order: Vec<usize> = (0..pieces.len()).collect();
    order.sort_with(|a, b| pieces[*b].0.total_cmp(&pieces[*a].0));
    if page.plot.keeps_oddities {
        // Plotly blends translucent marks in the order of the data, however far away they are.
        let are_translucent = |a: &usize, b: &usize| pieces[*a].1.is_translucent() && pieces[*b].1.is_translucent();
        order.chunk_by_mut(are_translucent).for_each(<[usize]>::sort_unstable);
    }
    for run in order.chunk_by(|a, b| pieces[*a].1.goes_with(&pieces[*b].1)) {
        let members = run.iter().map(|index| &pieces[*index].1);
        match pieces[run[0]].1 {
            Piece::Label(at, placed) => {
                page.draw_mark_label(placed.trace, placed.point, placed.label.moved(at.to_vec2()))
            }
            Piece::Sprite(_, first) => {
                let copy = |it: &Piece<'_>| if let Piece::Sprite(at, own) = it { Some((*at, own.color)) } else { None };
                let stroke = first.border.map(|(color, width)| Stroke::new(color, width));
                let (outline, copies) = (first.transform * &*first.outline, members.filter_map(copy).collect());
                page.canvas.draw(Stamps { outline, stroke, opacity: 1.0, copies });
            }
            Piece::Segment { ends, colors, width } if colors[0] != colors[1] => {
                page.canvas.draw(blend(ends, colors, width))
            }
            Piece::Segment { colors, width, .. } => {
                // In the order of the data, the segments of a line join up again.
                let (mut run, mut path, mut pen) = (run.to_vec(), BezPath::new(), None);
                run.sort_unstable();
                for index in run {
                    let Piece::Segment { ends: [from, to], .. } = pieces[index].1 else { continue };
                    if pen.replace(to) != Some(from) {
                        path.move_to(from);
                    }
                    path.line_to(to);
                }
                page.canvas
                    .draw(Shape::new(path).stroke(Stroke { join: Join::Round, ..Stroke::new(colors[0], width) }));
            }
        }
    }
}

/// Those that can be seen, each with its depth, in the order of the data.
fn pieces<'a>(primitives: &'a [Primitive], view: &View) -> Vec<(f64, Piece<'a>)> {
    let mut pieces = Vec::new();
    for primitive in primitives {
        cancel::check();
        match primitive {
            Primitive::Mesh(_) => {}
            Primitive::Lines(lines) => pieces.extend(lines.segments.iter().filter_map(|segment| {
                let ([from, to], shares) = view.segment(segment.ends.map(|end| view.to_world(end)))?;
                let colors = shares.map(|share| segment.colors[0].mix(segment.colors[1], share));
                let piece = Piece::Segment { ends: [from.point, to.point], colors, width: lines.width };
                Some((from.depth.midpoint(to.depth), piece))
            })),
            Primitive::Sprites(sprites) => pieces.extend(
                sprites.iter().filter_map(|it| view.project(it.at).map(|at| (at.depth, Piece::Sprite(at.point, it)))),
            ),
            Primitive::Labels(labels) => pieces.extend(
                labels.iter().filter_map(|it| view.project(it.at).map(|at| (at.depth, Piece::Label(at.point, it)))),
            ),
        }
    }
    pieces
}

/// A segment that passes from one colour to another.
fn blend([from, to]: [Point; 2], colors: [Color; 2], width: f64) -> Shape {
    let (run, length) = (to - from, (to - from).length());
    let side = Vec2::new(-run.y, run.x) * (width / 2.0 / length);
    let shape = Shape::new(polygon([from - side, to - side, to + side, from + side]));
    if length < SHORTEST_GRADIENT {
        return shape.fill(colors[0].mix(colors[1], 0.5));
    }
    let stops = vec![(0.0, colors[0]), (1.0, colors[1])];
    shape.fill(Paint::Gradient(Arc::new(Gradient { shape: GradientShape::Linear { from, to }, stops })))
}
