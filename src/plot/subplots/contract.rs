//! What every kind of subplot does. It has no default methods, so that a new kind must answer each question.

use crate::base::error::Result;
use crate::figure::Layout;
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::data_context::DataContext;
use crate::plot::frame::Frame;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::trace::Trace;
use crate::theme::Style;

/// All of a figure's subplots of one kind, with their traces. It knows those only by a trait of its own.
pub(crate) trait SubplotKind {
    /// Collects the figure's traces that lie on this kind, and makes the axes that they are resolved against.
    fn collect(context: &mut DataContext<'_>) -> Result<()>;

    /// Resolves the subplots themselves, once their traces are.
    fn resolve(&mut self, context: &mut DataContext<'_>) -> Result<()>;

    /// Its traces whose marks are of type `M`.
    fn traces<M: 'static>(&self) -> &[Trace<M>];

    /// Claims room in the margins for whatever may stick out of the plot.
    fn claim(&self, plot: &Plot, frame: &Frame, text: &Typesetter<'_>, claims: &mut Claims);

    fn draw(&self, page: &Page<'_>);

    /// Sets its colours and fonts in the template that stands for a theme.
    fn theme(style: &Style, layout: &mut Layout);
}
