//! Sunbursts: a tree laid out in rings, with each sector's angles, colour and label.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::Rect;
use crate::figure::{self, SectorTextOrientation};
use crate::graphics::scene::Stroke;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::ColorScales;
use crate::plot::marks::pattern::resolve::Patterns;
use crate::plot::traces::shared::hierarchy::resolve::{Nodes, Part};
use crate::plot::traces::shared::sector::resolve::{Reader, SectorFont};

#[derive(Debug)]
pub(crate) struct Sunburst {
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    /// From the middle outwards.
    pub sectors: Vec<Sector>,
    pub rings: usize,
    pub orientation: SectorTextOrientation,
    pub patterns: Patterns,
    pub nodes: Nodes,
}

#[derive(Debug)]
pub(crate) struct Sector {
    node: usize,
    /// Its place in the trace's arrays; `None` for a root that is only named as a parent.
    pub row: Option<usize>,
    /// From 0 in the middle.
    pub ring: usize,
    /// Its start and end in radians clockwise from 12 o'clock.
    pub angles: [f64; 2],
    pub opacity: f64,
    pub outline: Stroke,
    pub label: Option<(String, SectorFont)>,
}

pub(crate) fn resolve(given: &figure::Sunburst, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Sunburst>> {
    let Some(nodes) = Nodes::new(given.hierarchy(), slot, context)? else { return Ok(None) };
    let reader = Reader { common: &given.common, sectors: &given.sectors, slot, context };
    let sector = |Part { node, level, span }| {
        let row = nodes.row(node);
        let font = || match nodes.is_bare(node) {
            true => reader.outside_font(row.as_slice()),
            false => reader.inside_font(row.as_slice()),
        };
        Some(Sector {
            node,
            row,
            ring: level.checked_sub(usize::from(nodes.starts_above_roots()))?,
            angles: span,
            opacity: nodes.opacity(node, given.leaf.opacity),
            outline: reader.outline(row.as_slice(), context.paper_color, 1.0),
            label: Some(nodes.label(node, &reader)).filter(|text| !text.is_empty()).map(|text| (text, font())),
        })
    };
    // Children follow each other anticlockwise.
    let start = FRAC_PI_2 - (given.sectors.rotation.unwrap_or(0.0) % 360.0).to_radians();
    let parts = nodes.partition(given.hierarchy(), [start, start - TAU], slot, context);
    let sectors: Vec<Sector> = parts.into_iter().filter_map(sector).collect();
    Ok(Some(Sunburst {
        domain: context.domain(&given.sectors.domain, Rect::new(0.0, 0.0, 1.0, 1.0)),
        rings: sectors.last().map_or(1, |outermost| outermost.ring + 1),
        sectors,
        orientation: given.sectors.insidetextorientation.unwrap_or(SectorTextOrientation::Auto),
        patterns: Patterns::new(&given.sectors.marker.pattern, context).on_backdrop(context.paper_color),
        nodes,
    }))
}

impl Sunburst {
    pub(crate) fn color(&self, sector: &Sector, scales: &ColorScales) -> Color {
        self.nodes.color(sector.node, scales)
    }
}
