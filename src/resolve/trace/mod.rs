//! Traces, one kind a file: each turns its attributes into marks in axis coordinates.

pub(crate) mod bar;
pub(crate) mod bar_polar;
pub(crate) mod choropleth;
pub(crate) mod distribution;
pub(crate) mod heatmap;
mod histogram;
pub(crate) mod pie;
pub(crate) mod scatter;
pub(crate) mod scatter_geo;
mod sector;
pub(crate) mod sunburst;

use std::borrow::Cow;

use super::Context;
use super::legend::{Listing, Source};
use crate::color::Color;
use crate::error::Result;
use crate::figure::{self, Visible};

#[derive(Debug)]
pub(crate) struct Trace {
    /// Its place in the figure's `data`.
    pub index: usize,
    pub opacity: f64,
    /// Whether it appears only in the legend.
    pub legend_only: bool,
    pub marks: Marks,
}

/// Within a subplot, Plotly draws the kinds in this order.
#[derive(Debug)]
pub(crate) enum Marks {
    Heatmap(Box<heatmap::Heatmap>),
    Bars(Box<bar::Bars>),
    Violins(Box<distribution::Distribution>),
    Boxes(Box<distribution::Distribution>),
    Scatter(Box<scatter::Scatter>),
    PolarBars(Box<bar_polar::PolarBars>),
    Choropleth(Box<choropleth::Choropleth>),
    ScatterGeo(Box<scatter_geo::ScatterGeo>),
    Pie(Box<pie::Pie>),
    Sunburst(Box<sunburst::Sunburst>),
}

/// What a kind's resolver is told of the trace at hand.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Slot {
    pub index: usize,
    /// Its turn in the colourway.
    pub color: Color,
    /// A trace that is only in the legend takes no part in ranges, categories and stacks.
    pub legend_only: bool,
}

impl Trace {
    /// How it appears in a legend. Colour scales are settled by now.
    pub(super) fn legend_source<'a>(&self, given: &'a figure::Trace, context: &Context<'_>) -> Source<'a> {
        let listing: Listing = match &self.marks {
            Marks::Choropleth(choropleth) => choropleth.listing(context),
            Marks::PolarBars(bars) => bars.listing(context),
            Marks::Bars(bars) => bars.listing(context),
            Marks::Violins(trace) | Marks::Boxes(trace) => trace.listing(context),
            Marks::Scatter(scatter) => scatter.listing(context),
            Marks::ScatterGeo(scatter) => scatter.listing(context),
            Marks::Heatmap(heatmap) => heatmap.listing(context),
            Marks::Pie(pie) => pie.listing(),
            Marks::Sunburst(_) => Listing::None,
        };
        let default_name = format!("trace {}", self.index);
        Source { entry: &given.common().entry, default_name, opacity: self.opacity, listing }
    }
}

impl Marks {
    /// Whether it is on axes and has labels that may lie outside the plot.
    pub(crate) fn may_label_margins(&self) -> bool {
        match self {
            Self::Scatter(scatter) => !scatter.clipped && !scatter.labels.is_empty(),
            Self::Bars(bars) => bars.labels.as_ref().is_some_and(|labels| !labels.clipped),
            _ => false,
        }
    }
}

impl Slot {
    /// The path of one of its attributes, for a warning.
    pub(crate) fn key(self, attribute: &str) -> String {
        format!("data[{}].{attribute}", self.index)
    }
}

/// Which way a trace's bars, boxes or violins lie.
pub(super) fn orientation(trace: &figure::Trace) -> Option<figure::Orientation> {
    match trace {
        figure::Trace::Bar(given) => Some(bar::orientation(&given.at)),
        figure::Trace::Histogram(given) => Some(histogram::orientation(&given.at)),
        figure::Trace::Box(given) => Some(distribution::box_orientation(given)),
        figure::Trace::Violin(given) => Some(distribution::sample_orientation(&given.at)),
        _ => None,
    }
}

pub(super) fn resolve(traces: &[Cow<'_, figure::Trace>], context: &mut Context<'_>) -> Result<Vec<Trace>> {
    let mut resolved = Vec::with_capacity(traces.len());
    for (index, trace) in traces.iter().enumerate() {
        crate::cancel::check();
        let common = trace.common();
        if common.entry.visible == Some(Visible::No) {
            continue;
        }
        let legend_only = common.entry.visible == Some(Visible::LegendOnly);
        let slot = Slot { index, color: context.colorway[index % context.colorway.len()], legend_only };
        if let Some(marks) = marks(trace, slot, context)? {
            resolved.push(Trace { index, opacity: common.opacity.unwrap_or(1.0), legend_only, marks });
        }
    }
    // What depends on several traces (stacks, groups, the room they need on their axes) is settled here, kind by kind.
    histogram::settle(&mut resolved, traces, context)?;
    bar::settle(&mut resolved, traces, context);
    distribution::settle(&mut resolved, context);
    scatter::settle(&mut resolved, traces, context)?;
    choropleth::warn_of_shapeless(&resolved, context);
    pie::settle(&mut resolved, traces, context);
    sunburst::settle(&mut resolved, traces, context);
    Ok(resolved)
}

/// `None` for a trace without the data that it needs, which Plotly leaves out.
fn marks(trace: &figure::Trace, slot: Slot, context: &mut Context<'_>) -> Result<Option<Marks>> {
    match trace {
        figure::Trace::Choropleth(given) => {
            Ok(choropleth::resolve(given, slot, context)?.map(Box::new).map(Marks::Choropleth))
        }
        figure::Trace::Bar(given) => Ok(bar::resolve(given, slot, context).map(Box::new).map(Marks::Bars)),
        figure::Trace::BarPolar(given) => {
            Ok(bar_polar::resolve(given, slot, context).map(Box::new).map(Marks::PolarBars))
        }
        figure::Trace::Histogram(given) => Ok(histogram::resolve(given, slot, context).map(Box::new).map(Marks::Bars)),
        figure::Trace::Box(given) => {
            Ok(distribution::resolve_box(given, slot, context).map(Box::new).map(Marks::Boxes))
        }
        figure::Trace::Violin(given) => {
            Ok(distribution::resolve_violin(given, slot, context).map(Box::new).map(Marks::Violins))
        }
        figure::Trace::Scatter(given) => Ok(scatter::resolve(given, slot, context).map(Box::new).map(Marks::Scatter)),
        figure::Trace::ScatterGeo(given) => {
            Ok(scatter_geo::resolve(given, slot, context)?.map(Box::new).map(Marks::ScatterGeo))
        }
        figure::Trace::Heatmap(given) => Ok(heatmap::resolve(given, slot, context)?.map(Box::new).map(Marks::Heatmap)),
        figure::Trace::Pie(given) => Ok(pie::resolve(given, slot, context)?.map(Box::new).map(Marks::Pie)),
        figure::Trace::Sunburst(given) => {
            Ok(sunburst::resolve(given, slot, context)?.map(Box::new).map(Marks::Sunburst))
        }
    }
}
