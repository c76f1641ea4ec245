//! What is laid over or under the plot: shapes, annotations and images.

pub(crate) mod annotation;
pub(crate) mod image;
mod outline;
mod position;
pub(crate) mod selection;
pub(crate) mod shape;
pub(crate) mod shape_label;

pub(crate) use outline::{Outline, Step};
pub(crate) use position::{Basis, Position, Spot};

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::figure::{XAnchor, YAnchor};
use crate::plot::axis::resolve::AxisPair;
use crate::plot::data_context::DataContext;

#[derive(Debug, Default)]
pub(crate) struct Overlays {
    pub shapes: Vec<shape::Shape>,
    pub selections: Vec<shape::Shape>,
    pub annotations: Vec<annotation::Annotation>,
    pub images: Vec<image::Image>,
    /// Whether automatic ranges make room for them, which they don't in a figure without traces.
    pub widen_ranges: bool,
}

/// Where a shape or an image lies in the stack of things drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stratum {
    /// Under every subplot's grid.
    Bottom,
    /// Under the grid of this subplot.
    UnderGrid(AxisPair),
    /// Between the grid and the traces of this subplot.
    UnderTraces(AxisPair),
    /// Over all traces.
    Top,
}

/// Call it after the traces, whose categories it refers to.
pub(crate) fn resolve(context: &mut DataContext<'_>) -> Result<Overlays> {
    let layout = context.layout;
    let counts = [
        ("shapes", layout.shapes.len()),
        ("annotations", layout.annotations.len()),
        ("images", layout.images.len()),
        ("selections", layout.selections.len()),
    ];
    if let Some((list, count)) = counts.into_iter().find(|(_, count)| *count > limits::OVERLAYS) {
        return Err(Error::limit(format!("{count} {list} are too many to draw"))
            .with_key(format!("layout.{list}"))
            .with_help(format!("a figure may have {}; draw the rest as a trace", limits::OVERLAYS)));
    }
    let overlays = Overlays {
        shapes: each(&layout.shapes, context, shape::resolve),
        selections: each(&layout.selections, context, selection::resolve).into_iter().flatten().collect(),
        annotations: each(&layout.annotations, context, annotation::resolve),
        images: each(&layout.images, context, image::resolve),
        widen_ranges: !context.given.data.is_empty(),
    };
    if overlays.widen_ranges {
        overlays.shapes.iter().for_each(|shape| shape.widen_ranges(&mut context.axes));
    }
    Ok(overlays)
}

fn each<T, R>(items: &[T], context: &DataContext<'_>, resolve: fn(&T, usize, &DataContext<'_>) -> Option<R>) -> Vec<R> {
    items.iter().enumerate().filter_map(|(index, item)| resolve(item, index, context)).collect()
}

/// The share of a box's width that lies left of its anchor; `None` when that is automatic.
fn share_left(anchor: Option<XAnchor>) -> Option<f64> {
    match anchor? {
        XAnchor::Auto => None,
        XAnchor::Left => Some(0.0),
        XAnchor::Center => Some(0.5),
        XAnchor::Right => Some(1.0),
    }
}

/// The share of a box's height that lies above its anchor; `None` when that is automatic.
fn share_above(anchor: Option<YAnchor>) -> Option<f64> {
    match anchor? {
        YAnchor::Auto => None,
        YAnchor::Top => Some(0.0),
        YAnchor::Middle => Some(0.5),
        YAnchor::Bottom => Some(1.0),
    }
}
