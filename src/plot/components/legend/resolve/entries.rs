//! Which entries a legend has, in which groups and in what order.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::{Candidate, Listing, Swatch};
use crate::base::sort::Sort;
use crate::figure::TraceOrder;
use crate::graphics::text::TextStyle;
use crate::plot::style;

/// Plotly's rank for an entry that gives none.
const DEFAULT_RANK: f64 = 1000.0;

/// A row of a legend: a swatch and its name, or the title of a group.
#[derive(Debug, Clone)]
pub(crate) struct Entry {
    pub text: String,
    pub style: TextStyle,
    /// `None` for the title of a group.
    pub swatch: Option<Swatch>,
    /// The swatch's.
    pub opacity: f64,
    /// Whether what it stands for is not drawn.
    pub faded: bool,
    /// Its own `legendwidth`.
    pub width: Option<f64>,
}

struct Ranked<'a> {
    entry: Entry,
    source: &'a Candidate<'a>,
}

impl Ranked<'_> {
    fn rank(&self) -> f64 {
        self.source.entry.legendrank.unwrap_or(DEFAULT_RANK)
    }
}

/// The entries by group. No group is empty; a legend that isn't grouped has one.
pub(super) fn grouped(
    sources: &[&Candidate<'_>],
    order: TraceOrder,
    font: &TextStyle,
    title_font: &TextStyle,
    constant_sizes: bool,
) -> Vec<Vec<Entry>> {
    let listed = listed(sources, font, constant_sizes);
    let has_groups = order.grouped && listed.iter().any(|item| !item.source.group().is_empty());
    let mut groups: IndexMap<(&str, usize), Vec<Ranked<'_>>> = IndexMap::new();
    for (index, item) in listed.into_iter().enumerate() {
        let key = match item.source.group() {
            _ if !has_groups => ("", 0),
            "" => ("", index),
            name => (name, 0),
        };
        groups.entry(key).or_default().push(item);
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    for group in &mut groups {
        group.sort_with(|a, b| a.rank().total_cmp(&b.rank()));
    }
    let least_rank = |group: &[Ranked<'_>]| group.first().map_or(DEFAULT_RANK, Ranked::rank);
    groups.sort_with(|a, b| least_rank(a).total_cmp(&least_rank(b)));
    let rows = |mut group: Vec<Ranked<'_>>| {
        let title = title(&group, sources, title_font);
        if order.reversed {
            group.reverse();
        }
        title.into_iter().chain(group.into_iter().map(|item| item.entry)).collect()
    };
    groups.into_iter().map(rows).collect()
}

fn listed<'a>(sources: &[&'a Candidate<'a>], font: &TextStyle, constant_sizes: bool) -> Vec<Ranked<'a>> {
    let mut listed = Vec::new();
    let mut labels = HashSet::new();
    for &source in sources.iter().filter(|source| source.is_shown()) {
        let mut add = |text: &str, swatch: Swatch, faded: bool| {
            let (text, style, swatch) = (text.to_owned(), font.clone(), Some(swatch.limited(constant_sizes)));
            let entry = Entry { text, style, swatch, opacity: source.opacity, faded, width: source.entry.legendwidth };
            listed.push(Ranked { entry, source });
        };
        match &source.listing {
            Listing::None => {}
            Listing::Series { swatch, .. } | Listing::OnRequest(swatch) => {
                let name = source.entry.name.as_ref().unwrap_or(&source.default_name);
                add(name, swatch.clone().with_finer_pattern(), source.is_legend_only());
            }
            Listing::Slices(slices) => {
                for slice in slices.iter().filter(|slice| labels.insert((source.group(), &slice.label))) {
                    add(&slice.label, slice.swatch.clone(), slice.hidden);
                }
            }
        }
    }
    listed
}

/// The first title that a member of the group gives.
fn title(group: &[Ranked<'_>], sources: &[&Candidate<'_>], font: &TextStyle) -> Option<Entry> {
    let mut headings = group.iter().map(|item| &item.source.entry.legendgrouptitle);
    let heading = headings.find(|heading| heading.text.as_ref().is_some_and(|text| !text.is_empty()))?;
    let name = group.first()?.source.group();
    let faded = sources.iter().all(|source| source.group() != name || source.is_legend_only());
    let style = style::text(&heading.font, font);
    Some(Entry { text: heading.text.clone()?, style, swatch: None, opacity: 1.0, faded, width: None })
}
