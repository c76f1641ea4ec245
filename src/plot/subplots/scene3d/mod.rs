//! 3D scenes. Traces hand over primitives in the linear values of a scene's axes. Those are drawn as vectors, back to
//! front, or through a depth buffer if there is a mesh among them. Axes and text are always vectors.

mod axes;
mod cube;
mod draw;
pub(crate) mod fitted;
pub(crate) mod labels;
pub(crate) mod mesh;
pub(crate) mod primitive;
mod raster;
pub(crate) mod resolve;
#[cfg(test)]
mod tests;
pub(crate) mod triangulate;
mod vector;
pub(crate) mod view;

use std::fmt::Debug;

use primitive::Primitive;
use resolve::Scene;
use view::{Bounds, View};

use super::contract::SubplotKind;
use crate::base::error::Result;
use crate::base::sort::Sort;
use crate::figure::{Font, Layout, SceneId};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::data_context::DataContext;
use crate::plot::frame::Frame;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::trace::{Group, Groups, Trace};
use crate::theme::{FontRole, Style};

/// What a scene asks of a trace's marks.
pub(crate) trait SceneMarks: Debug + 'static {
    fn scene(&self) -> SceneId;

    /// The linear values that automatic ranges take in.
    fn bounds(&self) -> Bounds;

    /// What there is to draw, faded by the trace's `opacity`.
    fn primitives(&self, opacity: f64, view: &View, page: &Page<'_>) -> Vec<Primitive>;
}

trait SceneGroup: Group {
    fn members(&self) -> Vec<&Trace<dyn SceneMarks>>;
}

impl<M: SceneMarks> SceneGroup for Vec<Trace<M>> {
    fn members(&self) -> Vec<&Trace<dyn SceneMarks>> {
        self.iter().map(|trace| trace as &Trace<dyn SceneMarks>).collect()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Scenes {
    pub subplots: Vec<Scene>,
    traces: Groups<dyn SceneGroup>,
}

impl Scenes {
    pub(crate) fn list<M: SceneMarks>(&mut self) -> &mut Vec<Trace<M>> {
        self.traces.entry(|traces| Box::new(traces))
    }

    /// The traces that are drawn, scene by scene, and in the figure's order within each.
    fn drawn(&self) -> Vec<&Trace<dyn SceneMarks>> {
        let mut all: Vec<_> = self.traces.0.iter().flat_map(|group| group.members()).collect();
        all.retain(|trace| trace.is_drawn());
        all.sort_with_key(|trace| (trace.marks.scene(), trace.slot.index));
        all
    }
}

/// Those of [`Scenes::drawn`] that lie in one scene.
fn within<'a, 'b>(all: &'a [&'b Trace<dyn SceneMarks>], id: SceneId) -> &'a [&'b Trace<dyn SceneMarks>] {
    &all[all.partition_point(|it| it.marks.scene() < id)..all.partition_point(|it| it.marks.scene() <= id)]
}

impl SubplotKind for Scenes {
    fn collect(context: &mut DataContext<'_>) -> Result<()> {
        context.scene_axes = resolve::axes(context.traces, context)?;
        Ok(())
    }

    fn resolve(&mut self, context: &mut DataContext<'_>) -> Result<()> {
        let (axes, drawn) = (std::mem::take(&mut context.scene_axes), self.drawn());
        let bounds = |id| within(&drawn, id).iter().fold(Bounds::EMPTY, |all, it| all.union(it.marks.bounds()));
        self.subplots = resolve::scenes(axes, &bounds, context)?;
        Ok(())
    }

    fn traces<M: 'static>(&self) -> &[Trace<M>] {
        self.traces.of()
    }

    fn claim(&self, _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(&self, page: &Page<'_>) {
        let drawn = self.drawn();
        for scene in &self.subplots {
            draw::scene(scene, within(&drawn, scene.id), page);
        }
    }

    fn theme(style: &Style, layout: &mut Layout) {
        /// Walls differ from the page just enough to show the box.
        const WALL_TINT: f64 = 0.3;
        /// A scene draws its lines half as wide as they are given.
        const LINE_WIDTH: f64 = 2.0;
        let scene = layout.scene.entry(1);
        for given in [&mut scene.xaxis, &mut scene.yaxis, &mut scene.zaxis] {
            given.showbackground = Some(true);
            given.backgroundcolor = Some(style.background.mix(style.grid, WALL_TINT));
            let axis = &mut given.axis;
            (axis.linecolor, axis.marks.tickcolor) = (Some(style.axis_line), Some(style.axis_line));
            (axis.grid.gridcolor, axis.zerolinecolor) = (Some(style.grid), Some(style.grid));
            (axis.grid.gridwidth, axis.linewidth, axis.showline) = (Some(LINE_WIDTH), Some(LINE_WIDTH), Some(true));
            axis.labels.tickfont = Font::themed(style, FontRole::Tick, style.muted_text);
            axis.labels.tickfont.size = axis.labels.tickfont.size.map(labels::size_to_give);
            axis.title.font = Font::themed(style, FontRole::Axis, style.muted_text);
        }
        scene.annotationdefaults.font = Font::themed(style, FontRole::Annotation, style.text);
        scene.annotationdefaults.arrowcolor = Some(style.text);
    }
}
