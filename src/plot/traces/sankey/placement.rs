//! Where the nodes lie and where links meet them, in a diagram that flows from left to right and starts at the origin.

use super::network::{End, Network, SOURCE, Side, TARGET};
use super::{cyclic, relaxation};
use crate::base::geometry::{Point, Rect, Size};

/// The gaps of a column take no more than this share of its height.
pub(super) const GAP_SHARE: f64 = 2.0 / 3.0;

/// All that a placement depends on, beside the network.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Settings {
    pub size: Size,
    pub thickness: f64,
    pub pad: f64,
    pub sorts_nodes: bool,
    pub sorts_links: bool,
    /// The nodes whose centres are given, in fractions of the size.
    pub centers: Vec<(usize, Point)>,
    /// Whether nodes are then moved off each other.
    pub snaps: bool,
}

#[derive(Debug)]
pub(super) struct Placement {
    pub lefts: Vec<f64>,
    pub tops: Vec<f64>,
    pub thickness: f64,
    /// Pixels for each unit of value.
    pub scale: f64,
    /// For each node and [`End`], its links from top to bottom.
    pub ports: Vec<[Vec<usize>; 2]>,
}

impl Placement {
    pub(super) fn new(network: &Network, settings: &Settings) -> Self {
        let mut placement = Self {
            lefts: Vec::new(),
            tops: vec![0.0; network.nodes.len()],
            thickness: settings.thickness,
            scale: 0.0,
            ports: network.nodes.iter().map(|node| node.links.clone()).collect(),
        };
        if network.has_loops() {
            cyclic::place(&mut placement, network, settings);
        } else {
            relaxation::place(&mut placement, network, settings);
        }
        if !settings.centers.is_empty() {
            placement.move_to_centers(network, settings);
        }
        placement
    }

    /// Spaces the layers evenly between two edges.
    pub(super) fn spread_layers(&mut self, network: &Network, left: f64, right: f64) {
        let step = (right - left - self.thickness) / network.last_layer.max(1) as f64;
        self.lefts = network.nodes.iter().map(|node| left + node.layer as f64 * step).collect();
    }

    pub(super) fn height(&self, network: &Network, node: usize) -> f64 {
        network.nodes[node].value * self.scale
    }

    pub(super) fn width(&self, network: &Network, link: usize) -> f64 {
        network.links[link].value * self.scale
    }

    pub(super) fn rect(&self, network: &Network, node: usize) -> Rect {
        Rect::from_origin_size((self.lefts[node], self.tops[node]), (self.thickness, self.height(network, node)))
    }

    /// The top of the highest node and the bottom of the lowest.
    pub(super) fn extent(&self, network: &Network) -> (f64, f64) {
        let rects = (0..self.tops.len()).map(|node| self.rect(network, node));
        rects.fold((f64::MAX, f64::MIN), |(top, bottom), rect| (top.min(rect.y0), bottom.max(rect.y1)))
    }

    /// For each link and [`End`], how far its middle lies below the top of its node. Links fill a node from its top,
    /// but the loops that run below the diagram fill it from its bottom.
    pub(super) fn offsets(&self, network: &Network) -> Vec<[f64; 2]> {
        let mut offsets = vec![[0.0; 2]; network.links.len()];
        for (node, ends) in self.ports.iter().enumerate() {
            for (end, ports) in ends.iter().enumerate() {
                let taken: f64 = ports.iter().map(|&link| self.width(network, link)).sum();
                let (mut above, spare) = (0.0, self.height(network, node) - taken);
                for &link in ports {
                    let drop = if network.links[link].side == Some(Side::Bottom) { spare } else { 0.0 };
                    offsets[link][end] = above + drop + self.width(network, link) / 2.0;
                    above += self.width(network, link);
                }
            }
        }
        offsets
    }

    /// Orders the links at one end of a node as the nodes at their other ends lie.
    pub(super) fn sort_ports(&mut self, network: &Network, node: usize, end: End) {
        let far_top = |link: usize| self.tops[network.links[link].ends[1 - end]];
        self.ports[node][end].sort_by(|&a, &b| far_top(a).total_cmp(&far_top(b)).then(a.cmp(&b)));
    }

    fn move_to_centers(&mut self, network: &Network, settings: &Settings) {
        for &(node, center) in &settings.centers {
            self.lefts[node] = center.x * settings.size.width - self.thickness / 2.0;
            self.tops[node] = center.y * settings.size.height - self.height(network, node) / 2.0;
        }
        if settings.snaps {
            let mut order: Vec<usize> = (0..self.tops.len()).collect();
            order.sort_by(|&a, &b| self.lefts[a].total_cmp(&self.lefts[b]));
            // Nodes that would touch side by side count as one column.
            for column in order.chunk_by_mut(|&a, &b| self.lefts[b] <= self.lefts[a] + self.thickness) {
                column.sort_by(|&a, &b| self.tops[a].total_cmp(&self.tops[b]));
                let mut free = 0.0;
                for &node in &*column {
                    self.tops[node] = self.tops[node].max(free);
                    free = self.tops[node] + network.nodes[node].value * self.scale + settings.pad;
                }
            }
        }
        if network.has_loops() {
            cyclic::sort_ports(self, network);
            cyclic::uncross(self, network);
        } else if settings.sorts_links {
            for node in 0..self.tops.len() {
                self.sort_ports(network, node, SOURCE);
                self.sort_ports(network, node, TARGET);
            }
        }
    }
}

/// The widest gap between nodes that leaves them their share of the height.
pub(super) fn widest_pad(network: &Network, height: f64) -> f64 {
    GAP_SHARE * height / network.longest_column().saturating_sub(1) as f64
}

/// The scale at which the fullest column is just as high as `height`.
pub(super) fn filling_scale(network: &Network, height: f64, pad: f64) -> f64 {
    let of_column = |column: &Vec<usize>| {
        (height - (column.len() - 1) as f64 * pad) / column.iter().map(|&node| network.nodes[node].value).sum::<f64>()
    };
    network.columns.iter().map(of_column).fold(f64::MAX, f64::min)
}
