//! Tile maps, without their tiles: the web's Mercator plane, seen through a camera that can turn and tilt.

pub(crate) mod draw;
pub(crate) mod mercator;
pub(crate) mod resolve;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fmt::Debug;

use draw::{Camera, Symbol};
use resolve::TileMap;

use super::contract::SubplotKind;
use crate::atlas::{Bounds, LonLat};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::sort::Sort;
use crate::figure::{Layout, MapId, MapStyle, OnMap};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::data_context::DataContext;
use crate::plot::frame::Frame;
use crate::plot::label_index::Depth;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::trace::{Group, Groups, Trace};
use crate::theme::Style;

/// What a tile map asks of a trace's marks.
pub(crate) trait TileMarks: Debug + 'static {
    fn on(&self) -> &OnMap;

    /// The window round its marks.
    fn bounds(&self) -> Option<Bounds>;

    /// Whether Plotly zooms to it. One trace that it can't zoom to leaves the whole map as it is.
    fn is_fitted(&self) -> bool;

    /// Its icons and labels. The map draws those that have room, over the rest of the trace.
    fn symbols(&self, opacity: f64, camera: &Camera, page: &Page<'_>) -> Vec<Symbol>;

    /// The map clips them.
    fn draw(&self, opacity: f64, camera: &Camera, page: &Page<'_>);
}

trait TileGroup: Group {
    fn each(&self) -> Vec<&Trace<dyn TileMarks>>;
}

impl<M: TileMarks> TileGroup for Vec<Trace<M>> {
    fn each(&self) -> Vec<&Trace<dyn TileMarks>> {
        self.iter().map(|trace| trace as _).collect()
    }
}

#[derive(Debug, Default)]
pub(crate) struct TileMaps {
    maps: Vec<TileMap>,
    traces: Groups<dyn TileGroup>,
}

impl TileMaps {
    pub(crate) fn list<M: TileMarks>(&mut self) -> &mut Vec<Trace<M>> {
        self.traces.entry(|traces| Box::new(traces))
    }

    /// Each map that has a zoom and no centre, with the middle of its traces.
    pub(crate) fn missing_centers(&self) -> impl Iterator<Item = (MapId, LonLat)> {
        let maps = self.maps.iter().zip(self.by_subplot().into_values()).filter(|(map, _)| map.lacks_center);
        maps.filter_map(|(map, traces)| {
            Some((map.id, mercator::middle(Bounds::around(traces.iter().filter_map(|trace| trace.marks.bounds()))?)))
        })
    }

    /// The traces of each subplot, by its number, back to front.
    fn by_subplot(&self) -> BTreeMap<u32, Vec<&Trace<dyn TileMarks>>> {
        let mut subplots: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for trace in self.traces.0.iter().flat_map(|group| group.each()) {
            let id = trace.marks.on().subplot.unwrap_or_default();
            subplots.entry(id.0).or_default().extend(trace.is_drawn().then_some(trace));
        }
        subplots.values_mut().for_each(|traces| traces.sort_with_key(|trace| trace.draw_order));
        subplots
    }
}

impl SubplotKind for TileMaps {
    fn collect(_: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn resolve(&mut self, context: &mut DataContext<'_>) -> Result<()> {
        self.maps = resolve::maps(&self.by_subplot().into_keys().collect::<Vec<_>>(), context)?;
        Ok(())
    }

    fn traces<M: 'static>(&self) -> &[Trace<M>] {
        self.traces.of()
    }

    fn claim(&self, _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(&self, page: &Page<'_>) {
        if page.depth == Depth::Whole {
            for (map, traces) in self.maps.iter().zip(self.by_subplot().into_values()) {
                draw::map(map, &traces, page);
            }
        }
    }

    fn theme(style: &Style, layout: &mut Layout) {
        let is_dark = style.text.contrast_ratio(Color::WHITE) < style.text.contrast_ratio(Color::BLACK);
        let map = layout.map.entry(1);
        map.style = Some(MapStyle::Named(if is_dark { "carto-darkmatter" } else { "carto-positron" }.to_owned()));
        map.bgcolor = Some(style.background);
    }
}
