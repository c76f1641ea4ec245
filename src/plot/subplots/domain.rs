//! Traces that take a part of the paper and have no axes, such as pies.

use std::fmt::Debug;

use super::contract::SubplotKind;
use crate::base::error::Result;
use crate::base::sort::Sort;
use crate::figure::Layout;
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::data_context::DataContext;
use crate::plot::frame::Frame;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::trace::{Group, Groups, Trace};
use crate::theme::Style;

/// What is asked of the marks of such traces. Both are given all that are drawn, since labels may share one size.
pub(crate) trait DomainMarks: Debug + Sized + 'static {
    fn claim(traces: &[&Trace<Self>], plot: &Plot, frame: &Frame, text: &Typesetter<'_>, claims: &mut Claims);
    fn draw(traces: &[&Trace<Self>], page: &Page<'_>);
}

trait DomainGroup: Group {
    fn draw_order(&self) -> Option<u8>;
    fn claim(&self, plot: &Plot, frame: &Frame, text: &Typesetter<'_>, claims: &mut Claims);
    fn draw(&self, page: &Page<'_>);
}

impl<M: DomainMarks> DomainGroup for Vec<Trace<M>> {
    fn draw_order(&self) -> Option<u8> {
        Some(self.first()?.draw_order)
    }

    fn claim(&self, plot: &Plot, frame: &Frame, text: &Typesetter<'_>, claims: &mut Claims) {
        M::claim(&drawn(self), plot, frame, text, claims);
    }

    fn draw(&self, page: &Page<'_>) {
        M::draw(&drawn(self), page);
    }
}

fn drawn<M>(traces: &[Trace<M>]) -> Vec<&Trace<M>> {
    traces.iter().filter(|trace| trace.is_drawn()).collect()
}

#[derive(Debug, Default)]
pub(crate) struct Domains(Groups<dyn DomainGroup>);

impl Domains {
    pub(crate) fn list<M: DomainMarks>(&mut self) -> &mut Vec<Trace<M>> {
        self.0.entry(|traces| Box::new(traces))
    }
}

impl SubplotKind for Domains {
    fn collect(_: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn resolve(&mut self, _: &mut DataContext<'_>) -> Result<()> {
        self.0.0.retain(|group| group.draw_order().is_some());
        self.0.0.sort_with_key(|group| group.draw_order());
        Ok(())
    }

    fn traces<M: 'static>(&self) -> &[Trace<M>] {
        self.0.of()
    }

    fn claim(&self, plot: &Plot, frame: &Frame, text: &Typesetter<'_>, claims: &mut Claims) {
        for group in &self.0.0 {
            group.claim(plot, frame, text, claims);
        }
    }

    fn draw(&self, page: &Page<'_>) {
        for group in &self.0.0 {
            group.draw(page);
        }
    }

    fn theme(_: &Style, _: &mut Layout) {}
}
