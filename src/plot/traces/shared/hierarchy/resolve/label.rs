//! What the labels of a tree's nodes say.

use super::Nodes;
use super::tree::Tree;
use crate::base::limits;
use crate::figure::{Datum, TextInfo};
use crate::plot::marks::text_template::Variable;
use crate::plot::traces::shared::sector;
use crate::plot::traces::shared::sector::resolve::{Reader, given_color, value_text, whole_percent_text};

impl Nodes {
    /// A node's item of `labels`.
    pub(crate) fn name(&self, node: usize) -> &str {
        &self.tree.nodes[node].row.label
    }

    /// What `texttemplate` or `textinfo` says of a node.
    pub(crate) fn label(&self, node: usize, reader: &Reader<'_>) -> String {
        Labeller { tree: &self.tree, entry: self.entry, reader }.text(node)
    }
}

struct Labeller<'a> {
    tree: &'a Tree,
    entry: usize,
    reader: &'a Reader<'a>,
}

impl Labeller<'_> {
    fn text(&self, node: usize) -> String {
        let rows = self.tree.nodes[node].row.index;
        self.reader.templated(rows.as_slice(), |name| self.variable(node, name)).unwrap_or_else(|| self.by_info(node))
    }

    fn by_info(&self, node: usize) -> String {
        let (row, formats) = (&self.tree.nodes[node].row, &self.reader.context.formats);
        let usual = TextInfo { label: true, text: self.reader.has_text_for_each(), ..TextInfo::default() };
        let info = self.reader.sectors.textinfo.unwrap_or(usual);
        let is_branch = node != self.tree.root;
        let wholes = [
            (info.percent_parent, self.parent(node), " of parent"),
            (info.percent_entry, self.entry, " of entry"),
            (info.percent_root, self.tree.root, " of root"),
        ];
        let needs_names = wholes.iter().filter(|(is_on, ..)| *is_on).count() > 1;
        let percents = wholes.map(|(is_on, whole, name)| {
            let percent = || whole_percent_text(self.tree.share(node, whole), formats);
            (is_on && is_branch).then(|| percent() + if needs_names { name } else { "" })
        });
        let before = [
            (info.label && !row.label.is_empty()).then(|| row.label.clone()),
            row.value.filter(|_| info.value).map(|value| value_text(value, formats)),
            (info.current_path && is_branch).then(|| self.path(node)),
        ];
        let text = info.text.then(|| self.reader.text(row.index.as_slice())).flatten();
        sector::resolve::lines(before.into_iter().chain(percents).chain([text]))
    }

    fn variable(&self, node: usize, name: &str) -> Option<Variable> {
        let (row, formats) = (&self.tree.nodes[node].row, &self.reader.context.formats);
        let label = |node: usize| Variable::new(self.tree.nodes[node].row.label.as_str());
        let percent = |whole| {
            let share = self.tree.share(node, whole);
            Variable::labelled(share, whole_percent_text(share, formats))
        };
        Some(match name {
            "label" => label(node),
            "parent" => label(self.parent(node)),
            "entry" => label(self.entry),
            "root" => label(self.tree.root),
            "id" => Variable::new(row.id.as_str()),
            "value" => row.value.map(|value| Variable::labelled(value, value_text(value, formats))).unwrap_or_default(),
            "currentPath" => Variable::new(self.path(node)),
            "percentParent" => percent(self.parent(node)),
            "percentEntry" => percent(self.entry),
            "percentRoot" => percent(self.tree.root),
            "color" => {
                let color = given_color(&self.reader.sectors.marker.colors, row.index.as_slice());
                Variable::new(color.map_or(Datum::Null, |color| color.to_string().into()))
            }
            _ => return None,
        })
    }

    fn parent(&self, node: usize) -> usize {
        self.tree.nodes[node].parent.unwrap_or(node)
    }

    /// `Eve/Seth/` for a child of Seth.
    fn path(&self, node: usize) -> String {
        let ancestors: Vec<usize> = self.tree.ancestors(node).take(limits::TREE_LEVELS).collect();
        ancestors.iter().rev().flat_map(|&above| [self.tree.nodes[above].row.label.as_str(), "/"]).collect()
    }
}
