//! Polar subplots. An angle's coordinate is in degrees, or the index of a category.

pub(crate) mod draw;
pub(crate) mod resolve;

use std::fmt::Debug;

use draw::PolarArea;
use resolve::Polar;

use super::contract::SubplotKind;
use crate::base::error::Result;
use crate::base::sort::Sort;
use crate::figure::{Font, Layout, On, PolarId};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::data_context::DataContext;
use crate::plot::frame::Frame;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::trace::{Group, Groups, Trace};
use crate::theme::{FontRole, Style};

/// What a polar subplot asks of a trace's marks.
pub(crate) trait PolarMarks: Debug + Sized + 'static {
    fn subplot(&self) -> PolarId;

    /// Whether it lies over the other traces and the axes, as what Plotly paints with WebGL does.
    fn covers_axes(&self) -> bool;

    /// Draws a `layer`: the traces of one type in a subplot. It clips and fades its own marks.
    fn draw(layer: &[&Trace<Self>], area: PolarArea<'_>, page: &Page<'_>);
}

trait PolarGroup: Group {
    fn draw_order(&self) -> Option<u8>;
    fn draw(&self, area: PolarArea<'_>, over_axes: bool, page: &Page<'_>);
}

impl<M: PolarMarks> PolarGroup for Vec<Trace<M>> {
    fn draw_order(&self) -> Option<u8> {
        Some(self.first()?.draw_order)
    }

    fn draw(&self, area: PolarArea<'_>, over_axes: bool, page: &Page<'_>) {
        let own = self.iter().filter(|it| it.is_drawn() && it.marks.subplot() == area.polar.id);
        let layer: Vec<_> = own.filter(|it| it.marks.covers_axes() == over_axes).collect();
        if !layer.is_empty() {
            M::draw(&layer, area, page);
        }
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
}

impl SubplotKind for Polars {
    fn collect(context: &mut DataContext<'_>) -> Result<()> {
        super::named_by_traces(context, |on| if let On::Polar { id, .. } = on { Some(id) } else { None })?;
        context.polar_axes = resolve::axes(context.traces, context);
        Ok(())
    }

    fn resolve(&mut self, context: &mut DataContext<'_>) -> Result<()> {
        self.subplots = resolve::subplots(std::mem::take(&mut context.polar_axes), context);
        self.traces.0.sort_with_key(|group| group.draw_order());
        Ok(())
    }

    fn traces<M: 'static>(&self) -> &[Trace<M>] {
        self.traces.of()
    }

    fn claim(&self, _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(&self, page: &Page<'_>) {
        for polar in &self.subplots {
            draw::subplot(polar, page, |area, over_axes| {
                for group in &self.traces.0 {
                    group.draw(area, over_axes, page);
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
