//! A Sankey diagram as a graph: its nodes in layers, and the links that lead back. It knows no pixels.

use std::collections::{BTreeMap, BTreeSet};

use crate::figure::{Flow, NodeAlign};

#[derive(Debug)]
pub(super) struct Network {
    /// Only those that have a link, by rising `id`.
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    /// The nodes of each layer that has any.
    pub columns: Vec<Vec<usize>>,
    pub last_layer: usize,
}

#[derive(Debug, Default)]
pub(super) struct Node {
    /// Its place in the arrays of `node`.
    pub id: usize,
    /// What flows in or what flows out, whichever is more.
    pub value: f64,
    /// By [`End`]: the links that start here, and those that end here.
    pub links: [Vec<usize>; 2],
    /// The count of links on the longest path to it.
    pub depth: usize,
    pub layer: usize,
    /// Where its loops run.
    pub side: Option<Side>,
}

#[derive(Debug)]
pub(super) struct Link {
    /// Its place in the arrays of `link`.
    pub row: usize,
    /// Its nodes, by [`End`].
    pub ends: [usize; 2],
    pub value: f64,
    /// Where it runs, if it is a loop: a link that closes a cycle, and so leads back round the diagram.
    pub side: Option<Side>,
}

/// [`SOURCE`] or [`TARGET`]. The other end is `1 - end`.
pub(super) type End = usize;
pub(super) const SOURCE: End = 0;
pub(super) const TARGET: End = 1;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Top,
    Bottom,
}

impl Side {
    /// From top to bottom, with all that has no side between the two.
    pub(super) fn rank(side: Option<Self>) -> u8 {
        match side {
            Some(Self::Top) => 0,
            None => 1,
            Some(Self::Bottom) => 2,
        }
    }
}

impl Network {
    pub(super) fn node_ids(flows: &[Flow]) -> BTreeSet<usize> {
        flows.iter().flat_map(|flow| [flow.source, flow.target]).collect()
    }

    pub(super) fn new(flows: &[Flow], align: NodeAlign) -> Self {
        let places: BTreeMap<usize, usize> = Self::node_ids(flows).into_iter().zip(0..).collect();
        let mut nodes: Vec<Node> = places.keys().map(|&id| Node { id, ..Node::default() }).collect();
        // Only proportions matter, and sums of extreme values would overflow.
        let largest = flows.iter().map(|flow| flow.value).fold(0.0, f64::max);
        let unit = if (1e-100..1e100).contains(&largest) { 1.0 } else { largest };
        let mut links = Vec::new();
        for (index, flow) in flows.iter().enumerate() {
            let ends = [places[&flow.source], places[&flow.target]];
            nodes[ends[SOURCE]].links[SOURCE].push(index);
            nodes[ends[TARGET]].links[TARGET].push(index);
            links.push(Link { row: flow.row, ends, value: flow.value / unit, side: None });
        }
        for node in &mut nodes {
            let [leaving, entering] =
                node.links.each_ref().map(|all| all.iter().map(|&it| links[it].value).sum::<f64>());
            node.value = leaving.max(entering);
        }
        let mut network = Self { nodes, links, columns: Vec::new(), last_layer: 0 };
        network.choose_sides(&network.loops());
        network.choose_layers(align);
        network
    }

    pub(super) fn has_loops(&self) -> bool {
        self.links.iter().any(|link| link.side.is_some())
    }

    /// How many layers lie between a link's ends.
    pub(super) fn span(&self, link: usize) -> usize {
        let [source, target] = self.links[link].ends.map(|node| self.nodes[node].layer);
        source.abs_diff(target)
    }

    pub(super) fn longest_column(&self) -> usize {
        self.columns.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// Each cycle is cut at the link that enters its lowest node. Such a link comes from a node that its target reaches
    /// through higher nodes alone.
    fn loops(&self) -> Vec<usize> {
        let (mut loops, mut reached_from) = (Vec::new(), vec![usize::MAX; self.nodes.len()]);
        for (lowest, node) in self.nodes.iter().enumerate() {
            let source = |link: usize| self.links[link].ends[SOURCE];
            if node.links[TARGET].iter().all(|&link| source(link) < lowest) {
                continue;
            }
            reached_from[lowest] = lowest;
            let mut open = vec![lowest];
            while let Some(next) = open.pop() {
                for &link in &self.nodes[next].links[SOURCE] {
                    let target = self.links[link].ends[TARGET];
                    if target > lowest && reached_from[target] != lowest {
                        reached_from[target] = lowest;
                        open.push(target);
                    }
                }
            }
            loops.extend(node.links[TARGET].iter().filter(|&&link| reached_from[source(link)] == lowest));
        }
        loops.sort_unstable();
        loops
    }

    /// Loops that meet at a node keep to one side. Any other takes the side that has fewer.
    fn choose_sides(&mut self, loops: &[usize]) {
        let mut surplus_below = 0;
        for &link in loops {
            let [source, target] = self.links[link].ends;
            let emptier = if surplus_below > 0 { Side::Top } else { Side::Bottom };
            let side = self.nodes[source].side.or(self.nodes[target].side).unwrap_or(emptier);
            surplus_below += if side == Side::Bottom { 1 } else { -1 };
            (self.links[link].side, self.nodes[source].side, self.nodes[target].side) =
                (Some(side), Some(side), Some(side));
        }
        for &link in loops {
            let [source, target] = self.links[link].ends.map(|node| self.nodes[node].side);
            if source == target {
                self.links[link].side = source;
            }
        }
    }

    /// For each node, the longest path without loops that has its `end` there.
    fn longest_paths(&self, end: End) -> Vec<usize> {
        let onward = |node: usize, end: End| {
            self.nodes[node].links[end].iter().map(|&link| &self.links[link]).filter(|link| link.side.is_none())
        };
        let mut waiting: Vec<usize> = (0..self.nodes.len()).map(|node| onward(node, end).count()).collect();
        let mut ready: Vec<usize> = (0..self.nodes.len()).filter(|&node| waiting[node] == 0).collect();
        let mut lengths = vec![0; self.nodes.len()];
        while let Some(node) = ready.pop() {
            for next in onward(node, 1 - end).map(|link| link.ends[end]) {
                lengths[next] = lengths[next].max(lengths[node] + 1);
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    ready.push(next);
                }
            }
        }
        lengths
    }

    fn choose_layers(&mut self, align: NodeAlign) {
        let (depths, heights) = (self.longest_paths(TARGET), self.longest_paths(SOURCE));
        self.last_layer = depths.iter().copied().max().unwrap_or(0);
        self.columns = vec![Vec::new(); self.last_layer + 1];
        for (index, node) in self.nodes.iter_mut().enumerate() {
            node.depth = depths[index];
            node.layer = match align {
                NodeAlign::Right => self.last_layer - heights[index],
                NodeAlign::Justify if node.links[SOURCE].is_empty() => self.last_layer,
                NodeAlign::Center if node.links[TARGET].is_empty() => {
                    let next = node.links[SOURCE].iter().map(|&link| depths[self.links[link].ends[TARGET]]).min();
                    next.unwrap_or(0).saturating_sub(1)
                }
                _ => node.depth,
            };
            self.columns[node.layer].push(index);
        }
        self.columns.retain(|column| !column.is_empty());
    }
}
