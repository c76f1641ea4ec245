//! Each node's colour: given, from a colour scale, or handed down from the colourway.

use super::Nodes;
use super::tree::{Node, Tree};
use crate::base::color::Color;
use crate::figure::{Colorbar, Hierarchy, PerPoint, Shade};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::{ColorScales, ScaleId, ScaleUse};
use crate::plot::style;
use crate::plot::traces::shared::sector::resolve::{Palette, given_color};

/// Each node's given colour or value. A colour scale without `marker.colors` shows the values or the counts.
pub(super) fn shades(
    given: Hierarchy<'_>,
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
    let shade = |node: &Node| match &marker.colors {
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

/// Colours what has no colour, in all traces of one type. The root's children take the palette's colours, by id
/// throughout the figure, and hand them down.
pub(crate) fn color<'a>(traces: impl Iterator<Item = &'a mut Nodes>, mut palette: Palette) {
    let traces: Vec<&mut Nodes> = traces.filter(|nodes| !nodes.has_scale()).collect();
    for (node, shade) in traces.iter().flat_map(|nodes| nodes.tree.nodes.iter().zip(&nodes.shades)) {
        if let Some(Shade::Color(color)) = shade {
            palette.remember(&node.row.id, *color);
        }
    }
    for Nodes { tree, shades, root_color, has_plain_root, .. } in traces {
        for index in tree.below(tree.root) {
            let node = &tree.nodes[index];
            let own = shades[index].or(palette.known(&node.row.id).map(Shade::Color));
            *has_plain_root |= own.is_none() && node.parent.is_none();
            shades[index] = own.or_else(|| match node.parent {
                None => Some(Shade::Color(*root_color)),
                Some(parent) if parent == tree.root => Some(Shade::Color(palette.take(&node.row.id))),
                Some(parent) => shades[parent],
            });
        }
    }
}

impl Nodes {
    pub(crate) fn color(&self, node: usize, scales: &ColorScales) -> Color {
        match (self.shades[node], self.scale) {
            (Some(Shade::Color(color)), _) => color,
            (Some(Shade::Value(value)), Some(scale)) => scales[scale].color(value),
            _ => style::DEFAULT_INK,
        }
    }
}
