//! A trace's rows as a tree, the part of it that is drawn, and each node's colour. It knows no shapes.

mod colors;
mod label;
mod tree;

use std::rc::Rc;

pub(crate) use colors::color;
use tree::{Row, Totals, Tree};

use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::warning::WarningKind;
use crate::figure::{BranchValues, Data, Hierarchy, NodeCount, Shade};
use crate::plot::context::{Context, Slot};
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::ScaleId;
use crate::plot::traces::audit::Audit;
use crate::plot::traces::shared::sector;

/// Leaves are paler than branches, unless colours stand for values.
const LEAF_OPACITY: f64 = 0.7;

#[derive(Debug)]
pub(crate) struct Nodes {
    pub tree: Rc<Tree>,
    /// The node that `level` names, from which the picture starts.
    pub entry: usize,
    /// By node. Those without one get theirs in [`color`].
    shades: Vec<Option<Shade>>,
    scale: Option<ScaleId>,
    root_color: Color,
    has_plain_root: bool,
}

/// A node that is drawn.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Part {
    pub node: usize,
    /// From 0 at the entry.
    pub level: usize,
    /// Its start and end, within its parent's.
    pub span: [f64; 2],
}

impl Nodes {
    /// `None`, with a warning, if the rows make no tree.
    pub(crate) fn new(given: Hierarchy<'_>, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Self>> {
        let Some(tree) = context.once(slot, |context| tree(given, slot, context))? else { return Ok(None) };
        let (shades, scale) = colors::shades(given, &tree, slot, context);
        let (entry, root_color) = (entry(given, &tree, slot, context), given.root.color.unwrap_or(Color::TRANSPARENT));
        Ok(Some(Self { tree, entry, shades, scale, root_color, has_plain_root: false }))
    }

    /// Whether the entry only holds several roots together, and so doesn't count as a level.
    pub(crate) fn starts_above_roots(&self) -> bool {
        self.tree.is_forest && self.entry == self.tree.root
    }

    /// The entry and what is drawn below it, level by level. Children share their parent's span by their totals.
    pub(crate) fn partition(
        &self,
        given: Hierarchy<'_>,
        span: [f64; 2],
        slot: Slot,
        context: &Context<'_>,
    ) -> Vec<Part> {
        let wanted = given.maxdepth.and_then(|depth| usize::try_from(depth).ok()).unwrap_or(usize::MAX);
        let levels = wanted.min(limits::TREE_LEVELS) + usize::from(self.starts_above_roots());
        let mut parts = Vec::from_iter((levels > 0).then_some(Part { node: self.entry, level: 0, span }));
        let (mut visited, mut is_cut) = (0, false);
        while let Some(&Part { node, level, span: [mut start, end] }) = parts.get(visited) {
            visited += 1;
            let (children, length) = (&self.tree.nodes[node].children, end - start);
            if level + 1 == levels {
                is_cut |= !children.is_empty();
                continue;
            }
            for &child in children {
                let end = start + length * self.tree.share(child, node);
                parts.push(Part { node: child, level: level + 1, span: [start, end] });
                start = end;
            }
        }
        if is_cut && wanted > limits::TREE_LEVELS {
            let message = format!("only the first {} levels are drawn", limits::TREE_LEVELS);
            context.warn(WarningKind::Fit, slot.key("maxdepth"), message);
        }
        parts
    }

    /// A node's place in the trace's arrays; `None` for a root that has no row.
    pub(crate) fn row(&self, node: usize) -> Option<usize> {
        self.tree.nodes[node].row.index
    }

    pub(crate) fn is_leaf(&self, node: usize) -> bool {
        self.tree.nodes[node].children.is_empty()
    }

    pub(crate) fn has_scale(&self) -> bool {
        self.scale.is_some()
    }

    /// Whether it is a root with no fill for its label to contrast with, which takes `outsidetextfont`.
    pub(crate) fn is_bare(&self, node: usize) -> bool {
        node == self.tree.root && !self.has_scale()
    }

    /// Whether it is a root that has `root.color`, for want of any other. That is known after [`color`].
    pub(crate) fn is_plain_root(&self, node: usize) -> bool {
        node == self.tree.root && self.has_plain_root
    }

    /// `of_leaves` is `leaf.opacity`.
    pub(crate) fn opacity(&self, node: usize, of_leaves: Option<f64>) -> f64 {
        let usual = if self.has_scale() { 1.0 } else { LEAF_OPACITY };
        if self.is_leaf(node) { of_leaves.unwrap_or(usual) } else { 1.0 }
    }
}

/// Warns of the rows past the end of the shortest array.
pub(crate) fn audit(given: Hierarchy<'_>, audit: &Audit<'_>) {
    audit.lengths(&[
        ("labels", given.sectors.labels.as_ref()),
        ("parents", given.parents),
        ("ids", given.ids),
        ("values", given.sectors.values.as_ref()),
    ]);
}

fn tree(given: Hierarchy<'_>, slot: Slot, context: &DataContext<'_>) -> Result<Option<Rc<Tree>>> {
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
        context.warn(WarningKind::Data, slot.key("parents"), format!("the {} is left out: {why}{hint}", given.name));
    };
    let mut tree = made.inspect_err(warn).ok();
    if given.sectors.sort.unwrap_or(true) {
        tree.iter_mut().for_each(Tree::sort);
    }
    Ok(tree.map(Rc::new))
}

/// Those that have an id and, if there are values, one that is not below zero.
fn rows(given: Hierarchy<'_>, slot: Slot, context: &DataContext<'_>) -> Vec<Row> {
    let (Some(labels), Some(parents)) = (&given.sectors.labels, given.parents) else { return Vec::new() };
    let values = given.sectors.values.as_ref().filter(|values| !values.is_empty());
    let ids = given.ids.unwrap_or(labels);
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

fn entry(given: Hierarchy<'_>, tree: &Tree, slot: Slot, context: &Context<'_>) -> usize {
    let Some(level) = given.level.and_then(|level| level.as_text()).filter(|level| !level.is_empty()) else {
        return tree.root;
    };
    tree.nodes.iter().position(|node| node.row.id == level).unwrap_or_else(|| {
        let message = format!("no sector is named `{level}`; the whole {} is drawn", given.name);
        context.warn(WarningKind::Invalid, slot.key("level"), message);
        tree.root
    })
}
