//! What every type of trace does, beside what its model says of itself and what its subplot asks of its marks. It has no
//! default methods, so that a new type must answer each question.

use prelude::*;

use crate::figure::Model;

/// The trait, and the names in its methods.
pub(super) mod prelude {
    pub(crate) use super::TraceType;
    pub(crate) use crate::base::error::Result;
    pub(crate) use crate::figure;
    pub(crate) use crate::plot::components::legend::resolve::Listing;
    pub(crate) use crate::plot::context::Slot;
    pub(crate) use crate::plot::data_context::DataContext;
    pub(crate) use crate::plot::subplots::Subplots;
    pub(crate) use crate::plot::trace::Trace;
    pub(crate) use crate::plot::traces::audit::Audit;
    pub(crate) use crate::theme::Style;
}

pub(crate) trait TraceType: Model + Sized {
    /// Its marks in coordinates, with nothing left to default. Types that have the same marks are kept in one list.
    type Marks: 'static;

    /// Its place among the types on its kind of subplot, from the back. The numbers leave gaps for types to come.
    const DRAW_ORDER: u8;

    /// Its list on its kind of subplot.
    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Self::Marks>>;

    /// Traces are resolved in the figure's order. `None` is for one without the data that it needs.
    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Self::Marks>>;

    /// Settles what depends on several traces, such as bins, stacks and the room that they need on their axes.
    fn cross_trace(traces: &mut [Trace<Self::Marks>], context: &mut DataContext<'_>) -> Result<()>;

    /// How it appears in a legend. Colour scales are finished by now.
    fn legend_entry(marks: &Self::Marks, context: &DataContext<'_>) -> Listing;

    /// Warns of the points that it gives and the picture lacks. Returns whether any mark is left.
    fn audit(&self, marks: &Self::Marks, audit: &Audit<'_>) -> bool;

    /// Its entry in the template that stands for a theme. `None` if the layout's colours and fonts are all that it uses.
    fn theme(style: &Style) -> Option<Self>;
}
