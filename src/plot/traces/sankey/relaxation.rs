//! Places a diagram without cycles. Round by round, each node moves towards where its links would run straight, and
//! nodes that then overlap are parted.

use super::network::{End, Network, SOURCE, TARGET};
use super::placement::{self, Placement, Settings};
use crate::base::{cancel, limits};

const ROUNDS: usize = 50;

/// Each round pulls this much as hard as the one before.
pub(super) const COOLING: f64 = 0.99;

struct Relaxation<'a> {
    at: &'a mut Placement,
    network: &'a Network,
    settings: &'a Settings,
    pad: f64,
}

pub(super) fn place(at: &mut Placement, network: &Network, settings: &Settings) {
    let pad = settings.pad.min(placement::widest_pad(network, settings.size.height));
    at.scale = placement::filling_scale(network, settings.size.height, pad);
    at.spread_layers(network, 0.0, settings.size.width);
    let (mut relaxation, mut columns) = (Relaxation { at, network, settings, pad }, network.columns.clone());
    for column in &columns {
        relaxation.spread(column);
    }
    // A round compares every two links that meet at a node.
    let pairs: usize = network.nodes.iter().flat_map(|node| &node.links).map(|links| links.len().pow(2)).sum();
    let rounds = ROUNDS.min(limits::SANKEY_STEPS / pairs.max(1));
    for round in 0..rounds {
        cancel::check();
        let pull = libm::pow(COOLING, round as f64);
        // Overlaps are suffered at first, so that nodes can pass each other.
        let push = (1.0 - pull).max((round + 1) as f64 / rounds as f64);
        for column in columns.iter_mut().rev().skip(1) {
            relaxation.relax(column, SOURCE, pull, push);
        }
        for column in columns.iter_mut().skip(1) {
            relaxation.relax(column, TARGET, pull, push);
        }
    }
}

impl Relaxation<'_> {
    fn height(&self, node: usize) -> f64 {
        self.at.height(self.network, node)
    }

    /// Shares a column's spare room evenly among its gaps and its two ends.
    fn spread(&mut self, column: &[usize]) {
        let mut stacked = 0.0;
        for &node in column {
            self.at.tops[node] = stacked;
            stacked = stacked + self.height(node) + self.pad;
        }
        let spare = (self.settings.size.height - stacked + self.pad) / (column.len() + 1) as f64;
        for (place, &node) in column.iter().enumerate() {
            self.at.tops[node] += spare * (place + 1) as f64;
            // Only the nodes before it have a place yet.
            if self.settings.sorts_links {
                self.at.sort_ports(self.network, node, TARGET);
            }
        }
    }

    /// Moves a column's nodes by the links that have their `end` there.
    fn relax(&mut self, column: &mut [usize], end: End, pull: f64, push: f64) {
        for &node in &*column {
            let Some(wanted) = self.wanted_top(node, end) else { continue };
            self.at.tops[node] += (wanted - self.at.tops[node]) * pull;
            if self.settings.sorts_links {
                for own in [TARGET, SOURCE] {
                    for &link in &self.network.nodes[node].links[own] {
                        self.at.sort_ports(self.network, self.network.links[link].ends[1 - own], 1 - own);
                    }
                }
            }
        }
        if self.settings.sorts_nodes {
            column.sort_by(|&a, &b| self.at.tops[a].total_cmp(&self.at.tops[b]));
        }
        // The middle node stands its ground, unless the diagram's edges push back.
        let half = column.len() / 2;
        let middle = self.at.rect(self.network, column[half]);
        self.keep_above(&column[..half], middle.y0 - self.pad, push);
        self.keep_below(&column[half + 1..], middle.y1 + self.pad, push);
        self.keep_above(column, self.settings.size.height, push);
        self.keep_below(column, 0.0, push);
    }

    /// The mean of the tops that its links ask for. Wide and long links weigh more, and those of the far node fan out by
    /// one gap each.
    fn wanted_top(&self, node: usize, end: End) -> Option<f64> {
        let (network, at) = (self.network, &*self.at);
        // The width and the count of the links at one end of a node that lie above its first link to `other`.
        let above = |node: usize, end: End, other: usize| {
            let links = at.ports[node][end].iter().take_while(|&&link| network.links[link].ends[1 - end] != other);
            links.fold((0.0, 0.0), |(width, count), &link| (width + at.width(network, link), count + 1.0))
        };
        let (mut sum, mut weights) = (0.0, 0.0);
        for &link in &at.ports[node][end] {
            let far = network.links[link].ends[1 - end];
            let ((own_above, _), (far_above, place)) = (above(node, end, far), above(far, 1 - end, node));
            let fan = self.pad * (place - (at.ports[far][1 - end].len() - 1) as f64 / 2.0);
            let weight = network.links[link].value * network.span(link) as f64;
            sum += weight * (at.tops[far] + far_above + fan - own_above);
            weights += weight;
        }
        (weights > 0.0).then(|| sum / weights)
    }

    fn keep_above(&mut self, nodes: &[usize], mut edge: f64, push: f64) {
        for &node in nodes.iter().rev() {
            self.at.tops[node] -= (self.at.tops[node] + self.height(node) - edge).max(0.0) * push;
            edge = self.at.tops[node] - self.pad;
        }
    }

    fn keep_below(&mut self, nodes: &[usize], mut edge: f64, push: f64) {
        for &node in nodes {
            self.at.tops[node] += (edge - self.at.tops[node]).max(0.0) * push;
            edge = self.at.tops[node] + self.height(node) + self.pad;
        }
    }
}
