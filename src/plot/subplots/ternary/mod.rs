//! Ternary subplots. A point's coordinates are its shares of `a` and of `c`; `b` has the rest.

pub(crate) mod draw;
pub(crate) mod resolve;
#[cfg(test)]
mod tests;

use std::fmt::Debug;

use draw::Triangle;
use resolve::Ternary;

use super::contract::SubplotKind;
use crate::base::error::Result;
use crate::figure::{Font, Layout, TernaryId};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::data_context::DataContext;
use crate::plot::frame::Frame;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::trace::{Group, Groups, Trace};
use crate::theme::{FontRole, Style};

/// What a ternary subplot asks of a trace's marks.
pub(crate) trait TernaryMarks: Debug + Sized + 'static {
    fn subplot(&self) -> TernaryId;

    /// Draws a `layer`: the traces of one type in a subplot. It clips and fades its own marks.
    fn draw(layer: &[&Trace<Self>], triangle: Triangle<'_>, page: &Page<'_>);
}

trait TernaryGroup: Group {
    fn draw(&self, triangle: Triangle<'_>, page: &Page<'_>);
}

impl<M: TernaryMarks> TernaryGroup for Vec<Trace<M>> {
    fn draw(&self, triangle: Triangle<'_>, page: &Page<'_>) {
        let own = self.iter().filter(|it| it.is_drawn() && it.marks.subplot() == triangle.ternary.id);
        M::draw(&own.collect::<Vec<_>>(), triangle, page);
    }
}

#[derive(Debug, Default)]
pub(crate) struct Ternaries {
    pub subplots: Vec<Ternary>,
    traces: Groups<dyn TernaryGroup>,
}

impl Ternaries {
    pub(crate) fn list<M: TernaryMarks>(&mut self) -> &mut Vec<Trace<M>> {
        self.traces.entry(|traces| Box::new(traces))
    }
}

impl SubplotKind for Ternaries {
    /// Their axes don't depend on the data.
    fn collect(_: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn resolve(&mut self, context: &mut DataContext<'_>) -> Result<()> {
        self.subplots = resolve::subplots(context)?;
        Ok(())
    }

    fn traces<M: 'static>(&self) -> &[Trace<M>] {
        self.traces.of()
    }

    fn claim(&self, _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(&self, page: &Page<'_>) {
        for ternary in &self.subplots {
            draw::subplot(ternary, page, |triangle| {
                for group in &self.traces.0 {
                    group.draw(triangle, page);
                }
            });
        }
    }

    fn theme(style: &Style, layout: &mut Layout) {
        let ternary = layout.ternary.entry(1);
        ternary.bgcolor = Some(style.background);
        for axis in ternary.axes_mut() {
            (axis.linecolor, axis.marks.tickcolor) = (Some(style.axis_line), Some(style.axis_line));
            axis.grid.gridcolor = Some(style.grid);
            axis.labels.tickfont = Font::themed(style, FontRole::Tick, style.muted_text);
            axis.title.font = Font::themed(style, FontRole::Axis, style.muted_text);
        }
    }
}
