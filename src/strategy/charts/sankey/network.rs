//! The nodes and the flows that the rows make.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::super::prelude::*;
use super::super::shares;
use super::Sankey;
use crate::base::error::quoted;
use crate::base::limits::{SANKEY_LINKS, SANKEY_NODES};
use crate::base::sort::Sort;
use crate::strategy::categories::check_count;

pub(super) struct Network {
    /// Stage by stage, from the top. A node's value is what enters it or what leaves it, whichever is more.
    pub nodes: Vec<Entry>,
    pub links: Vec<Link>,
    /// Whether each field has a column of its own.
    pub has_stages: bool,
}

pub(super) struct Link {
    /// The stage of the field that names its source.
    pub stage: usize,
    pub ends: [usize; 2],
    pub value: f64,
}

/// A stage, and a category of that stage.
type Node = (usize, usize);

impl Sankey {
    /// `None` when nothing flows.
    pub(super) fn network(&self, plot: &Plot<'_>) -> Result<Option<Network>> {
        let rows = plot.rows()?;
        let fields: Vec<Field> = self.stages().cloned().collect();
        let stages = fields.iter().map(|field| Categories::of_field(rows, field, plot.locale));
        let stages = stages.collect::<Result<Vec<_>>>()?;
        let values = self.aggregation.values(rows)?;
        let is_chained = self.source_variable.is_some() && is_chained(&stages[0], &stages[1], &values, plot);
        // A node that passes flows on is never folded, or "Others" would lead to themselves.
        let passing: BTreeSet<String> = match is_chained {
            true => shared(&stages[0], &stages[1]).keys().map(|at| stages[1].entries[*at].label.clone()).collect(),
            false => BTreeSet::new(),
        };
        let fold = |stage: Categories| self.folded(stage, &passing, plot);
        let stages = stages.into_iter().map(fold).collect::<Result<Vec<_>>>()?;
        let sources = if is_chained { shared(&stages[0], &stages[1]) } else { BTreeMap::new() };
        let node = |stage: usize, row: usize| match stages[stage].of_row[row] {
            place if stage == 1 && sources.contains_key(&place) => (0, sources[&place]),
            place => (stage, place),
        };
        let entry = |(stage, place): Node| &stages[stage].entries[place];

        let mut members: BTreeMap<(usize, [Node; 2]), Vec<usize>> = BTreeMap::new();
        for row in (0..rows.len()).filter(|row| (0..stages.len()).all(|at| self.others.shows(entry(node(at, *row))))) {
            for stage in 0..stages.len() - 1 {
                members.entry((stage, [node(stage, row), node(stage + 1, row)])).or_default().push(row);
            }
        }
        check_count(members.len(), SANKEY_LINKS, "flows", &fields)?;
        let sums = members.values().map(|members| self.aggregation.combined(rows, members, plot));
        let sizes = shares::sizes(sums.collect::<Result<_>>()?, plot);
        let part = |((_, [source, target]), size): (&(usize, [Node; 2]), &Option<f64>)| {
            Entry::new(format!("{} → {}", entry(*source).label, entry(*target).label), *size)
        };
        if !shares::check_parts(&members.keys().zip(&sizes).map(part).collect::<Vec<_>>(), "Sankey diagram", plot)? {
            return Ok(None);
        }
        let flow = |((stage, ends), size): ((usize, [Node; 2]), Option<f64>)| {
            Some((stage, ends, size.filter(|it| *it > 0.0)?))
        };
        let flows: Vec<(usize, [Node; 2], f64)> = members.into_keys().zip(sizes).filter_map(flow).collect();

        let order = self.ordered(&flows, |node| entry(node).is_others);
        check_count(order.len(), SANKEY_NODES, "nodes", &fields)?;
        let index: HashMap<Node, usize> = order.iter().map(|(node, _)| *node).zip(0..).collect();
        let link =
            |(stage, ends, value): (usize, [Node; 2], f64)| Link { stage, ends: ends.map(|end| index[&end]), value };
        let mut links: Vec<Link> = flows.into_iter().map(link).collect();
        links.sort_with_key(|link| link.ends);
        let nodes =
            order.into_iter().map(|(node, value)| Entry { value: Some(value), ..entry(node).clone() }).collect();
        Ok(Some(Network { nodes, links, has_stages: !is_chained }))
    }

    fn folded(&self, stage: Categories, passing: &BTreeSet<String>, plot: &Plot<'_>) -> Result<Categories> {
        let mut keeps = vec![true; stage.len()];
        if self.others.folds() {
            let (members, rows) = (stage.members(), plot.rows()?);
            let ranked: Vec<usize> =
                (0..stage.len()).filter(|at| !passing.contains(&stage.entries[*at].label)).collect();
            let totals = ranked.iter().map(|at| self.aggregation.combined(rows, &members[*at], plot));
            for (at, is_kept) in ranked.iter().zip(self.others.keeps(&totals.collect::<Result<Vec<_>>>()?)) {
                keeps[*at] = is_kept;
            }
        }
        Ok(self.others.fold(stage, &keeps, plot))
    }

    /// The nodes that have flows, each with its value. Where each node of a stage has one source, as each country has
    /// its continent, they follow their sources, and no flows cross.
    fn ordered(&self, flows: &[(usize, [Node; 2], f64)], is_others: impl Fn(Node) -> bool) -> Vec<(Node, f64)> {
        let mut totals: BTreeMap<Node, [f64; 2]> = BTreeMap::new();
        let mut sources: HashMap<Node, Vec<Node>> = HashMap::new();
        for (_, [source, target], value) in flows {
            totals.entry(*source).or_default()[0] += value;
            totals.entry(*target).or_default()[1] += value;
            sources.entry(*target).or_default().push(*source);
        }
        let mut nodes: Vec<(Node, f64)> = totals.into_iter().map(|(node, [a, b])| (node, denoised(a.max(b)))).collect();
        let mut places: HashMap<Node, usize> = HashMap::new();
        for stage in nodes.chunk_by_mut(|a, b| a.0.0 == b.0.0) {
            stage.sort_with(|a, b| self.sort_by_value.compare(Some(a.1), Some(b.1)));
            let parent = |node: Node| match sources.get(&node)?[..] {
                [only] => places.get(&only).copied(),
                _ => None,
            };
            let is_nested = stage.iter().all(|(node, _)| is_others(*node) || parent(*node).is_some());
            stage.sort_with_key(|(node, _)| (is_others(*node), parent(*node).filter(|_| is_nested)));
            places.extend(stage.iter().map(|(node, _)| *node).zip(0..));
        }
        nodes
    }
}

/// For each target that is also a source, its place among those.
fn shared(sources: &Categories, targets: &Categories) -> BTreeMap<usize, usize> {
    let is_named = |entry: &Entry| !entry.is_others && !entry.is_missing();
    let named = sources.entries.iter().zip(0..).filter(|(entry, _)| is_named(entry));
    let places: HashMap<&str, usize> = named.map(|(entry, place)| (entry.label(), place)).collect();
    let targets = targets.entries.iter().enumerate().filter(|(_, entry)| is_named(entry));
    targets.filter_map(|(place, entry)| Some((place, *places.get(entry.label())?))).collect()
}

/// Whether flows lead on from one to the next, and never back. Where they do lead back, no order from left to right is
/// true, and each name gets a node on each side.
fn is_chained(sources: &Categories, targets: &Categories, values: &[Option<f64>], plot: &Plot<'_>) -> bool {
    let shared = shared(sources, targets);
    let (mut next, mut earlier) = (vec![Vec::new(); sources.len()], vec![Vec::new(); sources.len()]);
    for (row, _) in values.iter().enumerate().filter(|(_, value)| **value != Some(0.0)) {
        if let Some(&target) = shared.get(&targets.of_row[row]) {
            next[sources.of_row[row]].push(target);
            earlier[target].push(sources.of_row[row]);
        }
    }
    let mut waiting: Vec<usize> = earlier.iter().map(Vec::len).collect();
    let mut ready: Vec<usize> = (0..waiting.len()).filter(|node| waiting[*node] == 0).collect();
    while let Some(node) = ready.pop() {
        for &target in &next[node] {
            waiting[target] -= 1;
            ready.extend((waiting[target] == 0).then_some(target));
        }
    }
    let Some(mut node) = waiting.iter().position(|count| *count > 0) else { return !shared.is_empty() };
    // Each node that is left has a source that is left, so going back through them comes round to one again.
    let mut seen = BTreeSet::new();
    while seen.insert(node) {
        node = earlier[node].iter().copied().find(|source| waiting[*source] > 0).unwrap_or(node);
    }
    plot.warn(format!(
        "flows from {} lead back to it, so sources are drawn on the left and targets on the right; list the two fields \
         in `path_variables` to ask for that",
        quoted(sources.entries[node].label())
    ));
    false
}
