//! Sunbursts: a tree laid out in rings, with each sector's angles, colour and label.

mod label;
mod tree;

use std::f64::consts::{FRAC_PI_2, TAU};
use std::rc::Rc;

use tree::{Row, Totals, Tree};

use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::Rect;
use crate::base::limits;
use crate::base::warning::WarningKind;
use crate::figure::{self, BranchValues, Colorbar, Data, NodeCount, PerPoint, SectorTextOrientation, Shade};
use crate::graphics::scene::Stroke;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::{ColorScales, ScaleId, ScaleUse};
use crate::plot::marks::pattern::resolve::Patterns;
use crate::plot::trace::Trace;
use crate::plot::traces::shared::sector;
use crate::plot::traces::shared::sector::resolve::{Palette, Reader, SectorFont, given_color};

/// Leaves are paler than branches, unless colours stand for values.
const LEAF_OPACITY: f64 = 0.7;

#[derive(Debug)]
pub(crate) struct Sunburst {
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    /// From the middle outwards.
    pub sectors: Vec<Sector>,
    pub rings: usize,
    pub orientation: SectorTextOrientation,
    pub patterns: Patterns,
    tree: Rc<Tree>,
    /// By node. Those without one get theirs in [`color`].
    shades: Vec<Option<Shade>>,
    scale: Option<ScaleId>,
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
    let Some(tree) = context.once(slot, |context| tree(given, slot, context))? else { return Ok(None) };
    let (shades, scale) = shades(given, &tree, slot, context);
    let reader = Reader { common: &given.common, sectors: &given.sectors, slot, context };
    let entry = entry(given, &tree, &reader);
    let labeller = label::Labeller { tree: &tree, entry, reader: &reader };
    let leaf_opacity = given.leaf.opacity.unwrap_or(if scale.is_some() { 1.0 } else { LEAF_OPACITY });
    let sector = |(node, ring, angles): (usize, usize, [f64; 2])| {
        let row = tree.nodes[node].row.index;
        // The root has no fill of its own to contrast with.
        let is_bare = node == tree.root && scale.is_none();
        let font = || if is_bare { reader.outside_font(row.as_slice()) } else { reader.inside_font(row.as_slice()) };
        Sector {
            node,
            row,
            ring,
            angles,
            opacity: if tree.nodes[node].children.is_empty() { leaf_opacity } else { 1.0 },
            outline: reader.outline(row.as_slice(), context.paper_color, 1.0),
            label: Some(labeller.text(node)).filter(|text| !text.is_empty()).map(|text| (text, font())),
        }
    };
    let sectors: Vec<Sector> = partition(given, &tree, entry, &reader).into_iter().map(sector).collect();
    Ok(Some(Sunburst {
        domain: context.domain(&given.sectors.domain, Rect::new(0.0, 0.0, 1.0, 1.0)),
        rings: sectors.last().map_or(1, |outermost| outermost.ring + 1),
        sectors,
        orientation: given.sectors.insidetextorientation.unwrap_or(SectorTextOrientation::Auto),
        patterns: Patterns::new(&given.sectors.marker.pattern, context).on_backdrop(context.paper_color),
        tree,
        shades,
        scale,
    }))
}

fn tree(given: &figure::Sunburst, slot: Slot, context: &DataContext<'_>) -> Result<Option<Rc<Tree>>> {
    let rows = rows(given, slot, context);
    sector::resolve::check_count(rows.len(), slot)?;
    let totals = match (rows.iter().any(|row| row.value.is_some()), given.branchvalues) {
        (false, _) => Totals::Count(given.count.unwrap_or(NodeCount { leaves: true, branches: false })),
        (true, Some(BranchValues::Total)) => Totals::Given,
        (true, _) => Totals::Remainder,
    };
    let made =
        if rows.is_empty() { Err("it needs `labels` and `parents`".to_owned()) } else { Tree::new(rows, totals) };
    let warn = |why: &String| {
        let hint = if why.starts_with("the total") { "; --fit draws it if that is only rounding" } else { "" };
        context.warn(WarningKind::Data, slot.key("parents"), format!("the sunburst is left out: {why}{hint}"));
    };
    let mut tree = made.inspect_err(warn).ok();
    if given.sectors.sort.unwrap_or(true) {
        tree.iter_mut().for_each(Tree::sort);
    }
    Ok(tree.map(Rc::new))
}

/// Those that have an id and, if there are values, one that is not below zero.
fn rows(given: &figure::Sunburst, slot: Slot, context: &DataContext<'_>) -> Vec<Row> {
    let (Some(labels), Some(parents)) = (&given.sectors.labels, &given.parents) else { return Vec::new() };
    let values = given.sectors.values.as_ref().filter(|values| !values.is_empty());
    let ids = given.ids.as_ref().unwrap_or(labels);
    let count = [labels, parents, ids].into_iter().chain(values).map(Data::len).min().unwrap_or(0);
    let row = |index: usize| {
        let text = |data: &Data| data.get(index).as_text().unwrap_or_default().into_owned();
        let value = match values {
            Some(values) => Some(values.get(index).as_number().filter(|value| *value >= 0.0)?),
            None => None,
        };
        let id = Some(text(ids)).filter(|id| !id.is_empty())?;
        Some(Row { index: Some(index), id, parent: text(parents), label: text(labels), value })
    };
    let rows: Vec<Row> = (0..count).filter_map(row).collect();
    if rows.len() < count {
        let message = format!(
            "{} of {count} sectors have no name, no value or one below zero, and are left out",
            count - rows.len()
        );
        context.warn(WarningKind::Data, slot.key(if values.is_some() { "values" } else { "labels" }), message);
    }
    rows
}

/// The node that `level` puts in the middle.
fn entry(given: &figure::Sunburst, tree: &Tree, reader: &Reader<'_>) -> usize {
    let Some(level) = given.level.as_ref().and_then(|level| level.as_text()).filter(|level| !level.is_empty()) else {
        return tree.root;
    };
    tree.nodes.iter().position(|node| node.row.id == level).unwrap_or_else(|| {
        let message = format!("no sector is named `{level}`; the whole sunburst is drawn");
        reader.context.warn(WarningKind::Invalid, reader.slot.key("level"), message);
        tree.root
    })
}

/// The node, ring and angles of each sector that is drawn. Children share their parent's angle, anticlockwise.
fn partition(
    given: &figure::Sunburst,
    tree: &Tree,
    entry: usize,
    reader: &Reader<'_>,
) -> Vec<(usize, usize, [f64; 2])> {
    let unseen = usize::from(tree.is_forest && entry == tree.root);
    let wanted = given.maxdepth.and_then(|depth| usize::try_from(depth).ok()).unwrap_or(usize::MAX);
    let start = FRAC_PI_2 - (given.sectors.rotation.unwrap_or(0.0) % 360.0).to_radians();
    let (mut placed, mut visited) = (vec![(entry, 0, [start, start - TAU])], 0);
    while let Some(&(node, level, [mut angle, end])) = placed.get(visited) {
        let (node, sweep) = (&tree.nodes[node], end - angle);
        for &child in &node.children {
            let share = Some(tree.nodes[child].total / node.total).filter(|share| share.is_finite()).unwrap_or(0.0);
            placed.push((child, level + 1, [angle, angle + sweep * share]));
            angle += sweep * share;
        }
        visited += 1;
    }
    let in_ring = |(node, level, angles): (usize, usize, _)| Some((node, level.checked_sub(unseen)?, angles));
    let mut sectors: Vec<_> = placed.into_iter().filter_map(in_ring).filter(|(_, ring, _)| *ring < wanted).collect();
    if sectors.last().is_some_and(|(_, ring, _)| *ring >= limits::SUNBURST_RINGS) {
        let message = format!("only the first {} rings are drawn", limits::SUNBURST_RINGS);
        reader.context.warn(WarningKind::Fit, reader.slot.key("maxdepth"), message);
        sectors.retain(|(_, ring, _)| *ring < limits::SUNBURST_RINGS);
    }
    sectors
}

/// Each node's given colour or value. A colour scale without `marker.colors` shows the values or the counts.
fn shades(
    given: &figure::Sunburst,
    tree: &Tree,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> (Vec<Option<Shade>>, Option<ScaleId>) {
    let marker = &given.sectors.marker;
    let (map, range) = (&marker.map, &marker.range);
    let is_value = |shade: &Option<Shade>| matches!(shade, Some(Shade::Value(_)));
    let has_scale = matches!(&marker.colors, Some(PerPoint::Each(each)) if each.iter().any(is_value))
        || map.colorscale.is_some()
        || map.coloraxis.is_some()
        || map.showscale == Some(true)
        || map.colorbar != Colorbar::default()
        || (range.cmin.is_some() && range.cmax.is_some());
    let shade = |node: &tree::Node| match &marker.colors {
        Some(colors) if has_scale => colors.get(node.row.index?).copied(),
        None if has_scale => node.row.index.map(|_| Shade::Value(node.row.value.unwrap_or(node.total))),
        _ => given_color(&marker.colors, node.row.index.as_slice()).map(Shade::Color),
    };
    let shades: Vec<Option<Shade>> = tree.nodes.iter().map(shade).collect();
    let values =
        shades.iter().filter_map(|shade| if let Some(Shade::Value(value)) = shade { Some(*value) } else { None });
    let scale = has_scale
        .then(|| context.scales.register(map, range, ScaleUse::Marker, values, slot.key("marker"), context.base));
    (shades, scale)
}

/// Colours what has no colour. The root's children take the colourway, by id throughout the figure, and hand it down.
pub(super) fn color(traces: &mut [Trace<Sunburst>], context: &DataContext<'_>) {
    let mut sunbursts = Vec::new();
    for Trace { slot, marks: own, .. } in traces.iter_mut().filter(|trace| trace.marks.scale.is_none()) {
        if let figure::Trace::Sunburst(given) = &*context.traces[slot.index] {
            sunbursts.push((own, given.root.color.unwrap_or(Color::TRANSPARENT)));
        }
    }
    let layout = context.layout;
    let mut palette = Palette::new(layout.sunburstcolorway.as_deref(), layout.extendsunburstcolors, context);
    for (node, shade) in sunbursts.iter().flat_map(|(sunburst, _)| sunburst.tree.nodes.iter().zip(&sunburst.shades)) {
        if let Some(Shade::Color(color)) = shade {
            palette.remember(&node.row.id, *color);
        }
    }
    for (sunburst, root_color) in sunbursts {
        let Sunburst { tree, shades, .. } = sunburst;
        for index in tree.below(tree.root) {
            let node = &tree.nodes[index];
            shades[index] =
                shades[index].or(palette.known(&node.row.id).map(Shade::Color)).or_else(|| match node.parent {
                    None => Some(Shade::Color(root_color)),
                    Some(parent) if parent == tree.root => Some(Shade::Color(palette.take(&node.row.id))),
                    Some(parent) => shades[parent],
                });
        }
    }
}

impl Sunburst {
    pub(crate) fn color(&self, sector: &Sector, scales: &ColorScales) -> Color {
        match (self.shades[sector.node], self.scale) {
            (Some(Shade::Color(color)), _) => color,
            (Some(Shade::Value(value)), Some(scale)) => scales[scale].color(value),
            _ => crate::plot::style::DEFAULT_INK,
        }
    }
}
