//! Smith charts. A point's coordinates are the real and the imaginary part of its impedance.

pub(crate) mod draw;
pub(crate) mod resolve;
#[cfg(test)]
mod tests;

use std::fmt::Debug;

use draw::SmithArea;
use resolve::Smith;

use super::contract::SubplotKind;
use crate::base::error::Result;
use crate::figure::{Font, Layout, SmithId};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::data_context::DataContext;
use crate::plot::frame::Frame;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::trace::{Group, Groups, Trace};
use crate::theme::{FontRole, Style};

/// What a Smith chart asks of a trace's marks.
pub(crate) trait SmithMarks: Debug + Sized + 'static {
    fn subplot(&self) -> SmithId;

    /// Draws a `layer`: the traces of one type in a subplot. It clips and fades its own marks.
    fn draw(layer: &[&Trace<Self>], area: SmithArea<'_>, page: &Page<'_>);
}

trait SmithGroup: Group {
    fn draw(&self, area: SmithArea<'_>, page: &Page<'_>);
}

impl<M: SmithMarks> SmithGroup for Vec<Trace<M>> {
    fn draw(&self, area: SmithArea<'_>, page: &Page<'_>) {
        let own = self.iter().filter(|it| it.is_drawn() && it.marks.subplot() == area.smith.id);
        M::draw(&own.collect::<Vec<_>>(), area, page);
    }
}

#[derive(Debug, Default)]
pub(crate) struct Smiths {
    pub subplots: Vec<Smith>,
    traces: Groups<dyn SmithGroup>,
}

impl Smiths {
    pub(crate) fn list<M: SmithMarks>(&mut self) -> &mut Vec<Trace<M>> {
        self.traces.entry(|traces| Box::new(traces))
    }
}

impl SubplotKind for Smiths {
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
        for smith in &self.subplots {
            draw::subplot(smith, page, |area| {
                for group in &self.traces.0 {
                    group.draw(area, page);
                }
            });
        }
    }

    fn theme(style: &Style, layout: &mut Layout) {
        let smith = layout.smith.entry(1);
        smith.bgcolor = Some(style.background);
        for axis in [&mut smith.realaxis.axis, &mut smith.imaginaryaxis.axis] {
            (axis.linecolor, axis.tickcolor) = (Some(style.axis_line), Some(style.axis_line));
            axis.grid.gridcolor = Some(style.grid);
            axis.labels.tickfont = Font::themed(style, FontRole::Tick, style.muted_text);
        }
    }
}
