//! The types of trace, one a folder. The list in `figure::traces` makes the dispatch to them.

mod audit;
pub(crate) mod bar;
mod bar_polar;
mod candlestick;
pub(crate) mod carpet;
mod choropleth;
mod choropleth_map;
#[cfg(feature = "3d")]
mod cone;
#[cfg(test)]
mod conformance;
mod contour;
mod contour_carpet;
mod contract;
mod density_map;
pub(crate) mod distribution;
mod funnel;
mod funnel_area;
pub(crate) mod heatmap;
mod histogram;
mod histogram2d;
mod histogram2d_contour;
mod icicle;
mod image;
pub(crate) mod indicator;
#[cfg(feature = "3d")]
mod isosurface;
#[cfg(feature = "3d")]
mod mesh3d;
mod ohlc;
mod parcats;
mod parcoords;
mod pie;
mod quiver;
mod sankey;
pub(crate) mod scatter;
#[cfg(feature = "3d")]
mod scatter3d;
mod scatter_carpet;
mod scatter_geo;
mod scatter_map;
mod scatter_polar;
mod scatter_smith;
mod scatter_ternary;
mod shared;
mod splom;
#[cfg(feature = "3d")]
mod streamtube;
mod sunburst;
#[cfg(feature = "3d")]
mod surface;
mod table;
mod treemap;
pub(crate) mod waterfall;

use audit::Audit;
use contract::TraceType;

use super::components::legend::resolve::Candidate;
use super::context::Slot;
use super::data_context::DataContext;
use super::subplots::{SubplotKind, Subplots};
use super::trace::Trace;
use super::{Plot, template};
use crate::base::cancel;
use crate::base::error::Result;
use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::figure::{self, Figure, Layout, Visible};
use crate::theme::Style;

macro_rules! dispatch {
    ($($(#[$cfg:meta])* $variant:ident($model:ident) = $($name:literal)|+),* $(,)?) => {
        /// Resolves the figure's traces, and hands each to its kind of subplot.
        pub(super) fn resolve(subplots: &mut Subplots, context: &mut DataContext<'_>) -> Result<()> {
            // A hidden trace takes no turn in the colourway.
            let shown = context.traces.iter().enumerate().filter(|(_, it)| it.common().entry.visible != Some(Visible::No));
            for (turn, (index, trace)) in shown.enumerate() {
                match &**trace {
                    $($(#[$cfg])* figure::Trace::$variant(given) => add(&**given, index, turn, subplots, context)?,)*
                }
            }
            $($(#[$cfg])* if let traces @ [_, ..] = &mut figure::$model::list(subplots)[..] {
                figure::$model::cross_trace(traces, context)?;
            })*
            Ok(())
        }

        /// What each resolved trace offers to a legend, in the figure's order.
        pub(super) fn legend_sources<'a>(subplots: &Subplots, context: &DataContext<'a>) -> Vec<Candidate<'a>> {
            let source = |(index, trace): (usize, &figure::Trace)| match trace {
                $($(#[$cfg])* figure::Trace::$variant(given) => legend_source(&**given, index, subplots, context),)*
            };
            context.traces.iter().map(|trace| &**trace).enumerate().filter_map(source).collect()
        }

        /// Whether any mark of the trace is left; `None` if it was left out altogether.
        fn audit_trace(trace: &figure::Trace, audit: &Audit<'_>) -> Option<bool> {
            match trace {
                $($(#[$cfg])* figure::Trace::$variant(given) => {
                    Some(given.audit(&resolved(&**given, audit.index, audit.subplots)?.marks, audit))
                })*
            }
        }

        /// The traces of the template that stands for a theme.
        pub(super) fn theme(style: &Style) -> Vec<figure::Trace> {
            [$($(#[$cfg])* figure::$model::theme(style).map(Into::into)),*].into_iter().flatten().collect()
        }
    };
}

figure::with_trace_types!(dispatch);

fn add<T: TraceType>(
    given: &T,
    index: usize,
    turn: usize,
    subplots: &mut Subplots,
    context: &mut DataContext<'_>,
) -> Result<()> {
    cancel::check();
    let common = context.traces[index].common();
    let legend_only = common.entry.visible == Some(Visible::LegendOnly);
    let slot = Slot { index, color: context.colorway[turn % context.colorway.len()], legend_only };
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

fn resolved<'a, T: TraceType>(_: &T, index: usize, subplots: &'a Subplots) -> Option<&'a Trace<T::Marks>> {
    let traces = subplots.traces();
    traces.binary_search_by_key(&index, |trace| trace.slot.index).ok().map(|at| &traces[at])
}

fn legend_source<'a, T: TraceType>(
    given: &T,
    index: usize,
    subplots: &Subplots,
    context: &DataContext<'a>,
) -> Option<Candidate<'a>> {
    let trace = resolved(given, index, subplots)?;
    let (entry, listing) = (&context.traces[index].common().entry, T::legend_entry(&trace.marks, context));
    Some(Candidate { entry, default_name: format!("trace {index}"), opacity: trace.opacity, listing })
}

/// Warns of the points that `figure` gives and its picture lacks. `plot` and `subplots` are that figure, resolved.
pub(crate) fn audit(figure: &Figure, plot: &Plot, subplots: &Subplots, warnings: &Warnings) {
    let warn = |key: String, message| warnings.push(Warning::new(WarningKind::Data, message).with_key(key));
    let (warned, mut has_marks) = (warnings.subjects(), None);
    for (index, given) in template::traces(figure).iter().enumerate() {
        if matches!(given.common().entry.visible, Some(Visible::No | Visible::LegendOnly)) {
            continue;
        }
        match audit_trace(given, &Audit { index, plot, subplots, warnings }) {
            Some(has_own) => *has_marks.get_or_insert(false) |= has_own,
            None if warned.contains(&format!("data[{index}]")) => {}
            None => warn(format!("data[{index}]"), "the trace has no points, and is left out"),
        }
    }
    // A trace of nulls is the usual way to get a legend's entry, or axes for shapes.
    let Layout { shapes, annotations, images, .. } = &figure.layout;
    if has_marks == Some(false)
        && shapes.len() + annotations.len() + images.len() == 0
        && !warnings.has(WarningKind::Data)
    {
        warn("data".to_owned(), "no trace has a point with both a position and a value, so nothing is drawn");
    }
}
