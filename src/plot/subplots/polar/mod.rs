//! Polar subplots. An angle's coordinate is in degrees, or the index of a category.

pub(crate) mod draw;
pub(crate) mod resolve;

use std::collections::BTreeMap;
use std::fmt::Debug;

use draw::PolarArea;
use resolve::Polar;

use super::contract::SubplotKind;
use crate::base::error::Result;
use crate::figure::{Font, Layout, PolarId};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::data_context::DataContext;
use crate::plot::frame::Frame;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::trace::{Group, Groups, Trace};
use crate::theme::{FontRole, Style};

/// What a polar subplot asks of a trace's marks.
pub(crate) trait PolarMarks: Debug + 'static {
    fn subplot(&self) -> PolarId;

    /// The subplot clips and fades them.
    fn draw(&self, area: PolarArea<'_>, page: &Page<'_>);
}

trait PolarGroup: Group {
    fn each(&self) -> Vec<&Trace<dyn PolarMarks>>;
}

impl<M: PolarMarks> PolarGroup for Vec<Trace<M>> {
    fn each(&self) -> Vec<&Trace<dyn PolarMarks>> {
        self.iter().map(|trace| trace as _).collect()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Polars {
    pub subplots: Vec<Polar>,
    traces: Groups<dyn PolarGroup>,
}

impl Polars {
    pub(crate) fn list<M: PolarMarks>(&mut self) -> &mut Vec<Trace<M>> {
        self.traces.entry(|traces| Box::new(traces))
    }

    /// The traces of each subplot, back to front.
    fn by_subplot(&self) -> BTreeMap<PolarId, Vec<&Trace<dyn PolarMarks>>> {
        let mut subplots: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for trace in self.traces.0.iter().flat_map(|group| group.each()) {
            subplots.entry(trace.marks.subplot()).or_default().extend(trace.is_drawn().then_some(trace));
        }
        subplots.values_mut().for_each(|traces| traces.sort_by_key(|trace| trace.draw_order));
        subplots
    }
}

impl SubplotKind for Polars {
    fn collect(context: &mut DataContext<'_>) -> Result<()> {
        context.polar_axes = resolve::axes(context.traces, context);
        Ok(())
    }

    fn resolve(&mut self, context: &mut DataContext<'_>) -> Result<()> {
        self.subplots = resolve::subplots(std::mem::take(&mut context.polar_axes), context);
        Ok(())
    }

    fn traces<M: 'static>(&self) -> &[Trace<M>] {
        self.traces.of()
    }

    fn claim(&self, _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(&self, page: &Page<'_>) {
        let traces = self.by_subplot();
        for polar in &self.subplots {
            draw::subplot(polar, page, |area| {
                for trace in traces.get(&polar.id).into_iter().flatten() {
                    page.canvas.faded(trace.opacity, || trace.marks.draw(area, page));
                }
            });
        }
    }

    fn theme(style: &Style, layout: &mut Layout) {
        let polar = layout.polar.entry(1);
        polar.bgcolor = Some(style.background);
        for axis in [&mut polar.radialaxis.axis, &mut polar.angularaxis.axis] {
            (axis.linecolor, axis.marks.tickcolor) = (Some(style.axis_line), Some(style.axis_line));
            axis.grid.gridcolor = Some(style.grid);
            axis.labels.tickfont = Font::themed(style, FontRole::Tick, style.muted_text);
            axis.title.font = Font::themed(style, FontRole::Axis, style.muted_text);
        }
    }
}
