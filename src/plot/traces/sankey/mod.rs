//! Sankey diagrams.

mod cyclic;
mod draw;
mod network;
mod placement;
mod relaxation;
mod resolve;
mod ribbon;
#[cfg(test)]
mod tests;

use resolve::Sankey;

use super::contract::prelude::*;
use crate::base::error::quoted;
use crate::figure::{Datum, SankeyLinks};

impl TraceType for figure::Sankey {
    type Marks = Sankey;
    const DRAW_ORDER: u8 = 60;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Sankey>> {
        subplots.domain.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Sankey>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<Sankey>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(_: &Sankey, _: &DataContext<'_>) -> Listing {
        Listing::None
    }

    fn audit(&self, _: &Sankey, audit: &Audit<'_>) -> bool {
        let SankeyLinks { source, target, value, .. } = &self.link;
        let ends = [("link.source", source.as_ref()), ("link.target", target.as_ref())];
        audit.lengths(&[ends[0], ends[1], ("link.value", value.as_ref())]);
        audit.numbers(("link.value", value.as_ref()));
        let values = value.as_ref().map(|values| values.to_numbers()).unwrap_or_default();
        if let lost @ 1.. = values.iter().filter(|value| **value < 0.0).count() {
            let all = values.len();
            audit.warn("link.value", format!("links below zero are left out ({lost} of {all}); swap their ends"));
        }
        for (name, nodes) in ends {
            audit_ends(name, nodes, self.node.label.as_ref().map_or(0, figure::Data::len), audit);
        }
        true
    }

    fn theme(style: &Style) -> Option<Self> {
        let mut sankey = Self::default();
        sankey.node.line.width = Some(0.0.into());
        sankey.node.thickness = Some(14.0);
        sankey.link.color = Some(style.text.with_alpha(0.18).into());
        sankey.textfont = figure::Font::themed(style, crate::theme::FontRole::Annotation, style.text);
        sankey.textfont.shadow = Some("none".to_owned());
        Some(sankey)
    }
}

/// Warns of the links whose ends are no nodes.
fn audit_ends(name: &str, nodes: Option<&figure::Data>, labelled: usize, audit: &Audit<'_>) {
    let Some(data) = nodes else { return };
    let end = |row| SankeyLinks::end(nodes, row);
    let mut unread = (0..data.len()).filter(|&row| end(row).is_none());
    if let Some(row) = unread.next() {
        let given = data.get(row);
        let given =
            if *given == Datum::Null { "null".to_owned() } else { quoted(&given.as_text().unwrap_or_default()) };
        let (count, all) = (1 + unread.count(), data.len());
        let message = format!(
            "{given} is no node, so such links are left out ({count} of {all}); give a node's place in `node.label`, from 0"
        );
        audit.warn(name, message);
    }
    if let Some(node) = (0..data.len()).filter_map(end).find(|node| labelled > 0 && *node >= labelled) {
        let last = labelled - 1;
        audit.warn(name, format!("`node.label` has no node {node}, only 0 to {last}, so it is drawn without a name"));
    }
}
