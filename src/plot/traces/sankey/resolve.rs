//! A Sankey diagram's network, and the style of its nodes and links.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::network::Network;
use super::placement::{Placement, Settings};
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::geometry::{Point, Rect, Size};
use crate::base::limits;
use crate::base::warning::WarningKind;
use crate::figure::{
    self, Arrangement, Flow, FlowDirection, Font, NodeAlign, Orientation, PerPoint, SankeyLine, SankeyLinks, SankeySort,
};
use crate::graphics::scene::{Gradient, GradientShape, Stroke};
use crate::graphics::text::TextStyle;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale;
use crate::plot::style;

/// Plotly's defaults for `node.pad` and `node.thickness`.
const PAD: f64 = 20.0;
const THICKNESS: f64 = 20.0;

/// Of the colours that nodes take from the colourway.
const NODE_OPACITY: f64 = 0.8;

/// Links are pale on paper with less than a third of white's luminance, which has this contrast with black.
const DARK_PAPER_CONTRAST: f64 = (0.333 + 0.05) / 0.05;

#[derive(Debug)]
pub(crate) struct Sankey {
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    pub is_vertical: bool,
    pub is_reversed: bool,
    pub arrow: f64,
    pub font: TextStyle,
    pub(super) graph: Rc<Graph>,
    /// Without a size.
    pub(super) settings: Settings,
    /// These three go by the network's nodes and links.
    pub labels: Vec<Option<String>>,
    pub nodes: Vec<(Color, Stroke)>,
    pub links: Vec<(Color, Stroke)>,
}

/// What fit's trials share.
#[derive(Debug)]
pub(super) struct Graph {
    pub network: Network,
    latest: RefCell<Option<(Settings, Rc<Placement>)>>,
}

impl Graph {
    /// It is calculated anew only when the settings change.
    pub(super) fn placement(&self, settings: Settings) -> Rc<Placement> {
        let mut latest = self.latest.borrow_mut();
        latest.take_if(|(known, _)| *known != settings);
        let (_, placement) = latest.get_or_insert_with(|| {
            let placement = Rc::new(Placement::new(&self.network, &settings));
            (settings, placement)
        });
        Rc::clone(placement)
    }
}

pub(super) fn resolve(given: &figure::Sankey, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Sankey>> {
    let graph = context.once(slot, |context| {
        let flows = grouped(given, slot, context);
        let counts = [
            (Network::node_ids(&flows).len(), "nodes", limits::SANKEY_NODES),
            (flows.len(), "links", limits::SANKEY_LINKS),
        ];
        if let Some(excess) = counts.into_iter().find(|(count, _, limit)| count > limit) {
            return Err(excess);
        }
        let network = Network::new(&flows, given.node.align.unwrap_or(NodeAlign::Justify));
        Ok(Rc::new(Graph { network, latest: RefCell::default() }))
    });
    let graph = graph.map_err(|(count, things, limit)| {
        Error::limit(format!("the diagram has {count} {things}, and the limit is {limit}"))
            .with_key(slot.key("link"))
            .with_help("sum the links between the same nodes, and join small nodes into one")
    })?;
    let network = &graph.network;
    if network.links.is_empty() {
        if given.link.value.as_ref().is_some_and(|values| !values.is_empty()) {
            let message = "no link has two nodes and a value above zero, so nothing is drawn; \
                `source` and `target` are places in `node.label`, from 0";
            context.warn(WarningKind::Data, slot.key("link"), message);
        }
        return Ok(None);
    }
    let label = |id| Some(given.node.label.as_ref()?.get(id).as_text()?.into_owned()).filter(|text| !text.is_empty());
    let node_style = |id: usize| {
        let usual = context.colorway[id % context.colorway.len()].with_alpha(NODE_OPACITY);
        (pick(&given.node.color, id).unwrap_or(usual), outline(&given.node.line, id, 0.5))
    };
    let link_styles = network.links.iter().zip(link_colors(&given.link, network, slot, context));
    let font = Font { shadow: given.textfont.shadow.clone().or(Some("auto".to_owned())), ..given.textfont.clone() };
    Ok(Some(Sankey {
        domain: context.domain(&given.domain, Rect::new(0.0, 0.0, 1.0, 1.0)),
        is_vertical: given.orientation == Some(Orientation::Vertical),
        is_reversed: given.direction == Some(FlowDirection::Reversed),
        arrow: given.link.arrowlen.unwrap_or(0.0),
        font: style::text(&font, &context.font).without_tex(),
        settings: Settings {
            size: Size::ZERO,
            thickness: given.node.thickness.unwrap_or(THICKNESS),
            pad: given.node.pad.unwrap_or(PAD),
            sorts_nodes: given.node.sort != Some(SankeySort::Input),
            sorts_links: given.link.sort != Some(SankeySort::Input),
            centers: centers(given, network, slot, context),
            snaps: given.arrangement.is_none_or(|arrangement| arrangement == Arrangement::Snap),
        },
        labels: network.nodes.iter().map(|node| label(node.id)).collect(),
        nodes: network.nodes.iter().map(|node| node_style(node.id)).collect(),
        links: link_styles.map(|(link, color)| (color, outline(&given.link.line, link.row, 0.0))).collect(),
        graph,
    }))
}

fn pick<T: Copy>(attribute: &Option<PerPoint<T>>, index: usize) -> Option<T> {
    attribute.as_ref()?.get(index).copied()
}

fn outline(line: &SankeyLine, index: usize, width: f64) -> Stroke {
    Stroke::new(pick(&line.color, index).unwrap_or(style::DEFAULT_INK), pick(&line.width, index).unwrap_or(width))
}

/// The flows, with each group of nodes as one new node after the last. Flows within a group are gone.
fn grouped(given: &figure::Sankey, slot: Slot, context: &DataContext<'_>) -> Vec<Flow> {
    let mut flows = given.link.flows();
    let first_group = flows.iter().map(|flow| flow.source.max(flow.target) + 1).max().unwrap_or(0);
    let mut groups = HashMap::new();
    for (group, members) in given.node.groups.iter().flatten().enumerate() {
        for &member in members {
            if *groups.entry(member as usize).or_insert(first_group + group) != first_group + group {
                let message = format!("node {member} is in two groups, and stays in the first");
                context.warn(WarningKind::Invalid, slot.key("node.groups"), message);
            }
        }
    }
    flows.retain_mut(|flow| {
        let [source, target] = [flow.source, flow.target].map(|node| groups.get(&node).copied());
        (flow.source, flow.target) = (source.unwrap_or(flow.source), target.unwrap_or(flow.target));
        source.is_none() || source != target
    });
    flows
}

fn centers(given: &figure::Sankey, network: &Network, slot: Slot, context: &DataContext<'_>) -> Vec<(usize, Point)> {
    let mut centers = Vec::new();
    let mut ignored = None;
    for (index, node) in network.nodes.iter().enumerate() {
        match [&given.node.x, &given.node.y].map(|data| data.as_ref()?.get(node.id).as_number()) {
            [Some(x), Some(y)] if x != 0.0 && y != 0.0 => centers.push((index, Point::new(x, y))),
            [None, None] => {}
            _ => ignored = ignored.or(Some(node.id)),
        }
    }
    if let Some(id) = ignored {
        let message = format!(
            "node {id} is not put at its place: Plotly needs both `x` and `y`, and neither may be 0; use 0.001"
        );
        context.warn(WarningKind::Invalid, slot.key("node.x"), message);
    }
    centers
}

fn link_colors(given: &SankeyLinks, network: &Network, slot: Slot, context: &DataContext<'_>) -> Vec<Color> {
    let is_dark = context.paper_color.with_alpha(1.0).contrast_ratio(Color::BLACK) < DARK_PAPER_CONTRAST;
    let usual = if is_dark { Color::WHITE.with_alpha(0.6) } else { Color::BLACK.with_alpha(0.2) };
    let mut colors: Vec<Color> =
        network.links.iter().map(|link| pick(&given.color, link.row).unwrap_or(usual)).collect();
    if given.colorscales.is_empty() {
        return colors;
    }
    let mut scales = HashMap::new();
    for (index, scale) in given.colorscales.iter().enumerate() {
        let stops = color_scale::stops(scale.colorscale.as_ref());
        if stops.is_none() && scale.colorscale.is_some() {
            let key = slot.key(&format!("link.colorscales[{index}].colorscale"));
            context.warn(WarningKind::Invalid, key, "plotly.js has no such colour scale; the default is used");
        }
        let stops = stops.unwrap_or_else(|| vec![(0.0, Color::WHITE), (1.0, Color::BLACK)]);
        let gradient = Gradient { shape: GradientShape::Linear { from: Point::ZERO, to: Point::ZERO }, stops };
        scales.insert(
            scale.label.as_deref().unwrap_or(""),
            (gradient, scale.cmin.unwrap_or(0.0), scale.cmax.unwrap_or(1.0)),
        );
    }
    let label = |row| given.label.as_ref().and_then(|labels| Some(labels.get(row).as_text()?.into_owned()));
    let (mut totals, mut parts) = (HashMap::new(), HashMap::new());
    for link in &network.links {
        *totals.entry(link.ends).or_insert(0.0) += link.value;
        *parts.entry((link.ends, label(link.row))).or_insert(0.0) += link.value;
    }
    for (link, color) in network.links.iter().zip(&mut colors) {
        let label = label(link.row);
        if let Some((gradient, least, most)) = label.as_deref().and_then(|label| scales.get(label)) {
            let share: f64 = parts[&(link.ends, label)] / totals[&link.ends];
            *color = gradient.color_at((share - least) / (most - least));
        }
    }
    colors
}
