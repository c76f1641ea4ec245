//! The types of trace, one a folder. The list in `figure::traces` makes the dispatch to them.

pub(crate) mod bar;
mod bar_polar;
mod choropleth;
#[cfg(test)]
mod conformance;
mod contract;
mod distribution;
pub(crate) mod heatmap;
mod histogram;
mod pie;
pub(crate) mod scatter;
mod scatter_geo;
mod shared;
mod sunburst;

use contract::TraceType;

use super::components::legend::resolve::Source;
use super::context::Slot;
use super::data_context::DataContext;
use super::subplots::Subplots;
use super::trace::Trace;
use crate::base::error::Result;
use crate::figure::{self, Visible};
use crate::theme::Style;

macro_rules! dispatch {
    ($($variant:ident($model:ident) = $($name:literal)|+),* $(,)?) => {
        /// Resolves the figure's traces, and hands each to its kind of subplot.
        pub(super) fn resolve(subplots: &mut Subplots, context: &mut DataContext<'_>) -> Result<()> {
            for (index, trace) in context.traces.iter().enumerate() {
                match &**trace {
                    _ if trace.common().entry.visible == Some(Visible::No) => {}
                    $(figure::Trace::$variant(given) => add(&**given, index, subplots, context)?,)*
                }
            }
            $(if let traces @ [_, ..] = &mut figure::$model::list(subplots)[..] {
                figure::$model::cross_trace(traces, context)?;
            })*
            Ok(())
        }

        /// What each resolved trace offers to a legend, in the figure's order.
        pub(super) fn legend_sources<'a>(subplots: &mut Subplots, context: &DataContext<'a>) -> Vec<Source<'a>> {
            let source = |(index, trace): (usize, &figure::Trace)| match trace {
                $(figure::Trace::$variant(_) => legend_source::<figure::$model>(index, subplots, context),)*
            };
            context.traces.iter().map(|trace| &**trace).enumerate().filter_map(source).collect()
        }

        /// The traces of the template that stands for a theme.
        pub(super) fn theme(style: &Style) -> Vec<figure::Trace> {
            [$(figure::$model::theme(style).map(Into::into)),*].into_iter().flatten().collect()
        }
    };
}

figure::with_trace_types!(dispatch);

fn add<T: TraceType>(given: &T, index: usize, subplots: &mut Subplots, context: &mut DataContext<'_>) -> Result<()> {
    let common = context.traces[index].common();
    let legend_only = common.entry.visible == Some(Visible::LegendOnly);
    let slot = Slot { index, color: context.colorway[index % context.colorway.len()], legend_only };
    if let Some(marks) = given.resolve(slot, context)? {
        T::list(subplots).push(Trace {
            slot,
            opacity: common.opacity.unwrap_or(1.0),
            draw_order: T::DRAW_ORDER,
            marks,
        });
    }
    Ok(())
}

fn legend_source<'a, T: TraceType>(
    index: usize,
    subplots: &mut Subplots,
    context: &DataContext<'a>,
) -> Option<Source<'a>> {
    let traces = T::list(subplots);
    let trace = &traces[traces.binary_search_by_key(&index, |trace| trace.slot.index).ok()?];
    let (entry, listing) = (&context.traces[index].common().entry, T::legend_entry(&trace.marks, context));
    Some(Source { entry, default_name: format!("trace {index}"), opacity: trace.opacity, listing })
}
