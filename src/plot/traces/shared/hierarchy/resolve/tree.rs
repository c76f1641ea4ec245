//! Rows that name their parents, as a tree with a value at each node. Nothing here recurses, so depth is no danger.

use std::collections::HashMap;

use indexmap::IndexSet;

use crate::base::sort::Sort;
use crate::figure::NodeCount;

/// One sector as it was given.
#[derive(Debug, Clone, Default)]
pub(crate) struct Row {
    /// Its place in the trace's arrays; `None` for a root that we made up.
    pub index: Option<usize>,
    pub id: String,
    /// Empty for a root.
    pub parent: String,
    pub label: String,
    pub value: Option<f64>,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub row: Row,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    /// With all that is below it.
    pub total: f64,
    /// How many levels lie below it.
    pub height: usize,
}

/// How a node's total is found.
#[derive(Debug, Clone, Copy)]
pub(super) enum Totals {
    /// Its value is on top of its children's.
    Remainder,
    /// Its value includes its children's.
    Given,
    Count(NodeCount),
}

#[derive(Debug)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    pub root: usize,
    /// Whether the root only holds several roots together, and is not drawn.
    pub is_forest: bool,
}

impl Tree {
    /// The error says why the rows make no tree.
    pub(super) fn new(mut rows: Vec<Row>, totals: Totals) -> Result<Self, String> {
        let root_count = rows.iter().filter(|row| row.parent.is_empty()).count();
        match root_count {
            0 => rows.push(implied_root(&rows)?),
            1 => {}
            _ => rows.push(Row::default()),
        }
        let root = rows.iter().rposition(|row| row.parent.is_empty()).unwrap_or_default();
        let parents = parents(&rows, root)?;
        let node = |(row, &parent)| Node { row, parent, children: Vec::new(), total: 0.0, height: 0 };
        let mut tree =
            Self { nodes: rows.into_iter().zip(&parents).map(node).collect(), root, is_forest: root_count > 1 };
        for (child, parent) in parents.into_iter().enumerate() {
            parent.into_iter().for_each(|parent| tree.nodes[parent].children.push(child));
        }
        let order = tree.below(root);
        tree.check_all_are_reached(&order)?;
        order.into_iter().rev().try_for_each(|index| tree.add_up(index, totals))?;
        Ok(tree)
    }

    /// `top` and all that is below it, level by level.
    pub(super) fn below(&self, top: usize) -> Vec<usize> {
        let (mut order, mut visited) = (vec![top], 0);
        while let Some(&index) = order.get(visited) {
            order.extend(&self.nodes[index].children);
            visited += 1;
        }
        order
    }

    /// Puts each node's children in order of falling total.
    pub(super) fn sort(&mut self) {
        let totals: Vec<f64> = self.nodes.iter().map(|node| node.total).collect();
        self.nodes.iter_mut().for_each(|node| node.children.sort_with(|&a, &b| totals[b].total_cmp(&totals[a])));
    }

    /// A node's total as a share of that of `whole`.
    pub(super) fn share(&self, node: usize, whole: usize) -> f64 {
        Some(self.nodes[node].total / self.nodes[whole].total).filter(|share| share.is_finite()).unwrap_or(0.0)
    }

    /// From its parent up to the root.
    pub(crate) fn ancestors(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.nodes[index].parent, |&above| self.nodes[above].parent)
    }

    /// A node that the root doesn't lead to hangs from a cycle, which a long enough climb from it ends in.
    fn check_all_are_reached(&self, reached: &[usize]) -> Result<(), String> {
        let mut is_reached = vec![false; self.nodes.len()];
        reached.iter().for_each(|&index| is_reached[index] = true);
        let stray = is_reached.iter().position(|is_reached| !is_reached);
        match stray.and_then(|stray| self.ancestors(stray).nth(self.nodes.len())) {
            Some(looped) => Err(format!("`{}` is its own ancestor", self.nodes[looped].row.id)),
            None => Ok(()),
        }
    }

    fn add_up(&mut self, index: usize, totals: Totals) -> Result<(), String> {
        /// Plotly forgives a parent this share of its children's sum, for rounding.
        const SLACK: f64 = 1e-6;
        let node = &self.nodes[index];
        let children = node.children.iter().fold(0.0, |sum, &child| sum + self.nodes[child].total);
        let height = node.children.iter().map(|&child| self.nodes[child].height + 1).max().unwrap_or(0);
        self.nodes[index].total = match (totals, node.row.value) {
            (Totals::Count(count), _) => {
                children + f64::from(if node.children.is_empty() { count.leaves } else { count.branches })
            }
            (_, None) => children,
            (Totals::Remainder, Some(value)) => value + children,
            (Totals::Given, Some(value)) if value >= children * (1.0 - SLACK) => value,
            (Totals::Given, Some(value)) => {
                // Without the noise that adding leaves in the last digits.
                let children = format!("{children:.11e}").parse().unwrap_or(children);
                return Err(format!(
                    "the total of `{}` is {value}, but its children add up to {children}",
                    node.row.id
                ));
            }
        };
        self.nodes[index].height = height;
        Ok(())
    }
}

/// The one parent that has no row of its own.
fn implied_root(rows: &[Row]) -> Result<Row, String> {
    let ids: IndexSet<&str> = rows.iter().map(|row| row.id.as_str()).collect();
    let missing: IndexSet<&str> = rows.iter().map(|row| row.parent.as_str()).filter(|id| !ids.contains(id)).collect();
    match (missing.get_index(0), missing.get_index(1)) {
        (Some(&id), None) => Ok(Row { id: id.to_owned(), label: id.to_owned(), ..Row::default() }),
        (Some(first), Some(second)) => Err(format!("the parents `{first}` and `{second}` are not among the sectors")),
        (None, _) => Err("every sector has a parent, so they form a cycle with no root".to_owned()),
    }
}

/// Each row's parent. Rows may share an id as long as none has it for a parent.
fn parents(rows: &[Row], root: usize) -> Result<Vec<Option<usize>>, String> {
    let mut by_id = HashMap::with_capacity(rows.len());
    for (index, row) in rows.iter().enumerate() {
        by_id.entry(row.id.as_str()).and_modify(|shared| *shared = None).or_insert(Some(index));
    }
    let parent = |(index, row): (usize, &Row)| match by_id.get(row.parent.as_str()) {
        _ if row.parent.is_empty() => Ok((index != root).then_some(root)),
        Some(Some(parent)) => Ok(Some(*parent)),
        Some(None) => Err(format!("several sectors are named `{}`; give them `ids` to tell them apart", row.parent)),
        None => Err(format!("`{}`, the parent of `{}`, is not among the sectors", row.parent, row.id)),
    };
    rows.iter().enumerate().map(parent).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tree(rows: &[(&str, &str, f64)], totals: Totals) -> Result<Tree, String> {
        let row = |&(id, parent, value): &(&str, &str, f64)| Row {
            id: id.into(),
            parent: parent.into(),
            value: Some(value),
            ..Row::default()
        };
        Tree::new(rows.iter().map(row).collect(), totals)
    }

    fn root_total(rows: &[(&str, &str, f64)], totals: Totals) -> f64 {
        tree(rows, totals).map(|tree| tree.nodes[tree.root].total).unwrap()
    }

    #[test]
    fn totals_are_added_given_or_counted() {
        let rows = [("a", "", 10.0), ("b", "a", 4.0), ("c", "b", 3.0), ("d", "a", 1.0)];
        assert_eq!(root_total(&rows, Totals::Remainder), 18.0);
        assert_eq!(root_total(&rows, Totals::Given), 10.0);
        assert_eq!(root_total(&rows, Totals::Count(NodeCount { leaves: true, branches: false })), 2.0);
        assert_eq!(root_total(&rows, Totals::Count(NodeCount { leaves: true, branches: true })), 4.0);
    }

    #[test]
    fn a_root_is_made_up_for_several_roots_or_one_missing_parent() {
        assert!(tree(&[("a", "", 1.0), ("b", "", 2.0)], Totals::Given).unwrap().is_forest);
        let implied = tree(&[("a", "all", 1.0), ("b", "all", 2.0)], Totals::Given).unwrap();
        let root = &implied.nodes[implied.root];
        assert_eq!((root.row.label.as_str(), root.total, implied.is_forest), ("all", 3.0, false));
    }

    #[test]
    fn rows_that_make_no_tree_say_why() {
        let why = |rows| tree(rows, Totals::Given).unwrap_err();
        assert_eq!(why(&[("r", "", 1.0), ("x", "a", 1.0), ("a", "a", 1.0)]), "`a` is its own ancestor");
        assert_eq!(why(&[("r", "", 1.0), ("a", "z", 1.0)]), "`z`, the parent of `a`, is not among the sectors");
        assert_eq!(why(&[("r", "", 1.0), ("a", "r", 2.0)]), "the total of `r` is 1, but its children add up to 2");
        assert!(why(&[("a", "b", 1.0), ("b", "a", 1.0)]).contains("cycle"));
        assert!(why(&[("a", "", 1.0), ("a", "", 1.0), ("b", "a", 1.0)]).contains("`ids`"));
    }

    #[test]
    fn a_very_deep_chain_overflows_nothing() {
        let ids: Vec<String> = (0..50_000).map(|depth| depth.to_string()).collect();
        let rows: Vec<_> = ids.windows(2).map(|pair| (pair[1].as_str(), pair[0].as_str(), 1.0)).collect();
        assert_eq!(root_total(&rows, Totals::Remainder), 49_999.0);
    }
}
