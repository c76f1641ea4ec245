//! Places a diagram that has cycles. Nodes with loops keep to the top or the bottom, where their loops leave the diagram,
//! and the others settle among their neighbours.

use std::cmp::Ordering;

use kurbo::Line;

use super::network::{End, Network, SOURCE, Side, TARGET};
use super::placement::{self, Placement, Settings};
use super::relaxation::COOLING;
use super::ribbon::{LOOP_CLEARANCE, LOOP_RADIUS};
use crate::base::geometry::Point;
use crate::base::sort::Sort;
use crate::base::{cancel, limits};

const ROUNDS: usize = 50;

/// The share of its height that the fullest column takes at first. The rest is room to get out of each other's way.
const FIRST_FILL: f64 = 0.3;

/// Between a node and a long link that passes it.
const LINK_CLEARANCE: f64 = 10.0;

/// A node that steps aside may step into another link, so links are cleared this often.
const CLEARINGS: usize = 4;

struct Settling<'a> {
    at: &'a mut Placement,
    network: &'a Network,
    pad: f64,
    /// The edges between which nodes lie.
    top: f64,
    bottom: f64,
}

pub(super) fn place(at: &mut Placement, network: &Network, settings: &Settings) {
    let size = settings.size;
    let widest = placement::widest_pad(network, size.height);
    let pad = if settings.pad * placement::GAP_SHARE < widest { settings.pad } else { widest };
    let scale = FIRST_FILL * placement::filling_scale(network, size.height, pad);
    let room = |takes: &dyn Fn(Side, [usize; 2]) -> bool| {
        let layers = |ends: [usize; 2]| ends.map(|node| network.nodes[node].layer);
        let loops = network.links.iter().filter(|link| link.side.is_some_and(|side| takes(side, layers(link.ends))));
        let width: f64 = loops.map(|link| link.value * scale).sum();
        if width > 0.0 { width + LOOP_CLEARANCE + LOOP_RADIUS } else { 0.0 }
    };
    let (above, below) = (room(&|side, _| side == Side::Top), room(&|side, _| side == Side::Bottom));
    let (left, right) = (room(&|_, ends| ends[TARGET] == 0), room(&|_, ends| ends[SOURCE] == network.last_layer));
    let right_edge = if right > 0.0 { size.width * size.width / (size.width + left + right) } else { size.width };
    // Loops that are nearly as wide as the diagram would leave the layers no room, or reverse them.
    let is_cramped = right_edge - left < at.thickness;
    at.spread_layers(network, if is_cramped { 0.0 } else { left }, if is_cramped { size.width } else { right_edge });
    let shrink = size.height / (size.height + above + below);
    at.scale = scale * shrink;

    let has_both_sides = above > 0.0 && below > 0.0;
    let mut settling = Settling { at, network, pad, top: above, bottom: size.height * shrink };
    let mut columns = network.columns.clone();
    for column in &mut columns {
        settling.start(column, has_both_sides);
        settling.part(column, settings.sorts_nodes);
    }
    for round in 1..=ROUNDS {
        cancel::check();
        for column in &columns {
            settling.attract(column, libm::pow(COOLING, round as f64));
        }
        for column in &mut columns {
            settling.part(column, settings.sorts_nodes);
        }
    }
    sort_ports(settling.at, network);
    for _ in 0..(limits::SANKEY_STEPS / (network.links.len() * network.nodes.len())).clamp(1, CLEARINGS) {
        uncross(settling.at, network);
        settling.clear_long_links();
        uncross(settling.at, network);
    }
    if !has_both_sides {
        settling.stretch();
    }
}

/// Loops meet a node on their own side, the shortest outermost, so that they nest. The other links lie between them.
pub(super) fn sort_ports(at: &mut Placement, network: &Network) {
    for node in 0..network.nodes.len() {
        for end in [SOURCE, TARGET] {
            let key = |link: usize| {
                let (side, span) = (network.links[link].side, network.span(link) as i64);
                let nesting = side.map_or(0, |side| if side == Side::Top { span } else { -span });
                ((Side::rank(side), nesting), at.tops[network.links[link].ends[1 - end]])
            };
            at.ports[node][end].sort_with(|&a, &b| {
                let (a, b) = (key(a), key(b));
                a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))
            });
        }
    }
}

/// Reorders the links at each node that are no loops, so that a short one doesn't cross a longer one on its way.
pub(super) fn uncross(at: &mut Placement, network: &Network) {
    for end in [SOURCE, TARGET] {
        let offsets = at.offsets(network);
        let chord = |link: usize| {
            let [source, target] = network.links[link].ends;
            let from = Point::new(at.lefts[source] + at.thickness, at.tops[source] + offsets[link][SOURCE]);
            Line::new(from, (at.lefts[target], at.tops[target] + offsets[link][TARGET]))
        };
        let chords: Vec<Line> = (0..network.links.len()).map(chord).collect();
        let lies_above = |a: usize, b: usize| match network.span(a).cmp(&network.span(b)) {
            Ordering::Equal => far_level(chords[a], end) < far_level(chords[b], end),
            Ordering::Less => rise_over(chords[a], chords[b], end) > 0.0,
            Ordering::Greater => rise_over(chords[b], chords[a], end) < 0.0,
        };
        for ports in at.ports.iter_mut().map(|ports| &mut ports[end]) {
            let is_loop = |link: &usize| network.links[*link].side.is_some();
            let first = ports.iter().position(|link| !is_loop(link)).unwrap_or(ports.len());
            // Three links can each lie above the next, which a library's sort may panic at.
            for next in first..ports.iter().rposition(|link| !is_loop(link)).map_or(first, |last| last + 1) {
                let place = first + ports[first..next].partition_point(|&link| !lies_above(ports[next], link));
                ports[place..=next].rotate_right(1);
            }
        }
    }
}

fn far_level(chord: Line, end: End) -> f64 {
    if end == SOURCE { chord.p1.y } else { chord.p0.y }
}

/// How far a `short` link lies above a `long` one that shares its node at `end`. If both slope the same way, they are
/// compared where the short one starts, or where it would be if it ran on for the long one's length.
fn rise_over(short: Line, long: Line, end: End) -> f64 {
    let (short_way, long_way) = (short.p1 - short.p0, long.p1 - long.p0);
    if (short_way.y < 0.0) != (long_way.y < 0.0) {
        far_level(long, end) - far_level(short, end)
    } else if end == SOURCE {
        long.p1.y - (short.p1.y + short_way.y * (long_way.x / short_way.x).abs())
    } else {
        long.p1.y - long_way.y * (short_way.x / long_way.x).abs() - short.p0.y
    }
}

impl Settling<'_> {
    fn height(&self, node: usize) -> f64 {
        self.at.height(self.network, node)
    }

    /// The side that a node is held to, by a loop to another node.
    fn held_to(&self, node: usize) -> Option<Side> {
        let node = &self.network.nodes[node];
        let mut links = node.links.iter().flatten().map(|&link| &self.network.links[link]);
        node.side.filter(|_| links.any(|link| link.side.is_some() && link.ends[SOURCE] != link.ends[TARGET]))
    }

    /// Whether a column is a single node at the start or the end of the flow, which stays in the middle.
    fn is_lone_end(&self, column: &[usize]) -> bool {
        matches!(column, [node] if [0, self.network.last_layer].contains(&self.network.nodes[*node].depth))
    }

    fn start(&mut self, column: &[usize], has_both_sides: bool) {
        let (room, count) = (self.bottom - self.top, column.len() as f64);
        for (place, &node) in column.iter().enumerate() {
            // Nodes that start in one spot are a pixel apart, which gives them an order.
            let place = place as f64;
            self.at.tops[node] = match self.held_to(node) {
                _ if self.is_lone_end(column) => self.bottom / 2.0 - self.height(node),
                Some(Side::Top) => self.top + place,
                Some(Side::Bottom) => self.bottom - self.height(node) - place,
                None if self.network.nodes[node].side.is_some() => self.bottom / 2.0 + place,
                None if has_both_sides => (room - count) / 2.0 + place,
                None => room * place / count,
            };
        }
    }

    /// Draws each free node to midway between its sources and its targets.
    fn attract(&mut self, column: &[usize], pull: f64) {
        for &node in column {
            if self.held_to(node).is_some() {
                continue;
            }
            if self.is_lone_end(column) {
                self.at.tops[node] = (self.bottom - self.height(node)) / 2.0;
                continue;
            }
            let middle = |node: usize| self.at.tops[node] + self.height(node) / 2.0;
            let (mut sum, mut count) = (0.0, 0.0);
            for (end, links) in self.network.nodes[node].links.iter().enumerate().filter(|(_, it)| !it.is_empty()) {
                let middles = links.iter().map(|&link| middle(self.network.links[link].ends[1 - end]));
                sum += middles.sum::<f64>() / links.len() as f64;
                count += 1.0;
            }
            self.at.tops[node] += (sum / count - middle(node)) * pull;
        }
    }

    fn part(&mut self, column: &mut [usize], sorts: bool) {
        if sorts {
            let (rank, tops) = (|node: usize| Side::rank(self.network.nodes[node].side), &self.at.tops);
            column.sort_with(|&a, &b| rank(a).cmp(&rank(b)).then(tops[a].total_cmp(&tops[b])));
        }
        let mut edge = self.top;
        for &node in &*column {
            self.at.tops[node] = self.at.tops[node].max(edge);
            edge = self.at.tops[node] + self.height(node) + self.pad;
        }
        edge = self.bottom;
        for &node in column.iter().rev() {
            self.at.tops[node] = self.at.tops[node].min(edge - self.height(node));
            edge = self.at.tops[node] - self.pad;
        }
    }

    /// A node that a long link runs through steps aside if there is room, and shoves those that it meets.
    fn clear_long_links(&mut self) {
        let (network, offsets) = (self.network, self.at.offsets(self.network));
        for (index, link) in network.links.iter().enumerate().filter(|(_, link)| link.side.is_none()) {
            cancel::check();
            let [first, last] = link.ends.map(|node| network.nodes[node].layer);
            for column in &network.columns {
                let layer = network.nodes[column[0]].layer;
                if layer <= first || layer >= last {
                    continue;
                }
                let [from, to] = [SOURCE, TARGET].map(|end| self.at.tops[link.ends[end]] + offsets[index][end]);
                let along = (layer - first) as f64 / (last - first) as f64;
                let middle = from + (to - from) * along * along * (3.0 - 2.0 * along);
                let half = self.at.width(network, index) / 2.0;
                for &node in column {
                    self.step_aside(node, column, middle - half, middle + half);
                }
            }
        }
    }

    fn step_aside(&mut self, node: usize, column: &[usize], link_top: f64, link_bottom: f64) {
        let rect = self.at.rect(self.network, node);
        if link_bottom <= rect.y0 || link_top >= rect.y1 {
            return;
        }
        let by = match self.network.nodes[node].side {
            _ if link_top <= rect.y0 => link_bottom + LINK_CLEARANCE - rect.y0,
            // It would draw its loops up into the diagram.
            Some(Side::Bottom) => rect.y1 + LINK_CLEARANCE - link_top,
            _ => link_top - LINK_CLEARANCE - rect.y1,
        };
        self.shift(node, by);
        let moved = self.at.rect(self.network, node);
        for &other in column {
            let met = self.at.rect(self.network, other);
            let is_in_the_way = met.y0 < moved.y1 && met.y1 > if link_top <= rect.y0 { moved.y1 } else { moved.y0 };
            if other != node && is_in_the_way {
                self.shift(other, by);
            }
        }
    }

    fn shift(&mut self, node: usize, by: f64) {
        let top = self.at.tops[node] + by;
        if top >= self.top && top + self.height(node) <= self.bottom {
            self.at.tops[node] = top;
        }
    }

    /// Scales the diagram to the height that its loops leave.
    fn stretch(&mut self) {
        let (highest, lowest) = self.at.extent(self.network);
        let factor = (self.bottom - self.top) / (lowest - highest);
        if factor.is_finite() && factor > 0.0 {
            self.at.scale *= factor;
            for top in &mut self.at.tops {
                *top = (*top - highest) * factor;
            }
        }
    }
}
