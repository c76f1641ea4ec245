//! Maps.

pub(crate) mod draw;
pub(crate) mod resolve;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use draw::Projected;
use resolve::{Map, Places};

use super::contract::SubplotKind;
use crate::atlas::geojson::Collection;
use crate::base::cancel;
use crate::base::error::Result;
use crate::base::sort::Sort;
use crate::figure::{GeoId, Layout, On};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::frame::Frame;
use crate::plot::label_index::Depth;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::trace::{Group, Groups, Trace};
use crate::theme::Style;

/// What a map asks of a trace's marks.
pub(crate) trait GeoMarks: Debug + 'static {
    fn subplot(&self) -> GeoId;

    /// What the map zooms to, if it fits its traces.
    fn places(&self) -> Places<'_>;

    /// The GeoJSON in which it finds them, unless they are the map's own.
    fn own_shapes(&self) -> Option<&Collection>;

    /// The map clips them.
    fn draw(&self, slot: Slot, opacity: f64, projected: &Projected, page: &Page<'_>);
}

trait GeoGroup: Group {
    fn each(&self) -> Vec<&Trace<dyn GeoMarks>>;
}

impl<M: GeoMarks> GeoGroup for Vec<Trace<M>> {
    fn each(&self) -> Vec<&Trace<dyn GeoMarks>> {
        self.iter().map(|trace| trace as _).collect()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Maps {
    maps: Vec<Map>,
    traces: Groups<dyn GeoGroup>,
}

impl Maps {
    pub(crate) fn list<M: GeoMarks>(&mut self) -> &mut Vec<Trace<M>> {
        self.traces.entry(|traces| Box::new(traces))
    }

    /// The traces of each subplot, back to front.
    fn by_subplot(&self) -> BTreeMap<GeoId, Vec<&Trace<dyn GeoMarks>>> {
        let mut subplots: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for trace in self.traces.0.iter().flat_map(|group| group.each()) {
            subplots.entry(trace.marks.subplot()).or_default().extend(trace.is_drawn().then_some(trace));
        }
        subplots.values_mut().for_each(|traces| traces.sort_with_key(|trace| trace.draw_order));
        subplots
    }
}

impl SubplotKind for Maps {
    fn collect(_: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn resolve(&mut self, context: &mut DataContext<'_>) -> Result<()> {
        for traces in self.by_subplot().values() {
            let marks: Vec<_> = traces.iter().map(|trace| (trace.slot.index, &trace.marks)).collect();
            resolve::warn_of_shapeless(&marks, context);
        }
        // A trace that is hidden or empty still has its map.
        let mut ids = BTreeSet::new();
        for trace in context.traces {
            if let On::Geo(id) = trace.model().subplot() {
                ids.insert(id);
            }
        }
        self.maps = resolve::maps(ids.into_iter().collect(), context)?;
        Ok(())
    }

    fn traces<M: 'static>(&self) -> &[Trace<M>] {
        self.traces.of()
    }

    fn claim(&self, _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(&self, page: &Page<'_>) {
        if page.depth != Depth::Whole {
            return;
        }
        let mut subplots = self.by_subplot();
        for map in &self.maps {
            let traces = subplots.remove(&map.id).unwrap_or_default();
            let marks: Vec<_> = traces.iter().map(|trace| &trace.marks).collect();
            draw::map(map, &marks, page, |index, projected| {
                cancel::check();
                let Trace { slot, opacity, marks, .. } = traces[index];
                marks.draw(*slot, *opacity, projected, page);
            });
        }
    }

    fn theme(style: &Style, layout: &mut Layout) {
        let (geo, border) = (layout.geo.entry(1), Some(style.axis_line));
        (geo.bgcolor, geo.landcolor, geo.framecolor) = (Some(style.background), Some(style.no_data), border);
        (geo.coastlinecolor, geo.countrycolor, geo.subunitcolor) = (border, border, border);
        (geo.lonaxis.grid.gridcolor, geo.lataxis.grid.gridcolor) = (Some(style.grid), Some(style.grid));
    }
}
