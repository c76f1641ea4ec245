//! Axes that depend on each other: those that match have one range, and those that are anchored keep a ratio of scales.

use super::GivenAxis;
use crate::base::sort::Sort;
use crate::base::warning::WarningKind;
use crate::figure::AxisId;
use crate::plot::context::Context;

/// Ties an axis's scale to another's. Both are named by their places among the axes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Link {
    pub axis: usize,
    pub target: usize,
    pub tie: Tie,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Tie {
    SameRange,
    /// A unit is this many times as long as one of the target's.
    Ratio(f64),
}

/// For each axis the first of those that it matches, and the groups of links in which some ratio is to be kept.
pub(super) fn resolve(sources: &[GivenAxis<'_>], context: &Context<'_>) -> (Vec<usize>, Vec<Vec<Link>>) {
    let mut leaders: Vec<usize> = (0..sources.len()).collect();
    let mut groups = leaders.clone();
    let mut links = Vec::new();
    for (axis, source) in sources.iter().enumerate() {
        let ratio = source.styled.scaleratio.filter(|ratio| *ratio > 0.0).unwrap_or(1.0);
        let (attribute, wanted, tie) = match (source.styled.matches, source.styled.scaleanchor) {
            (Some(wanted), _) => ("matches", wanted, Tie::SameRange),
            (None, Some(wanted)) => ("scaleanchor", wanted, Tie::Ratio(ratio)),
            (None, None) => continue,
        };
        let Some(target) = find(sources, wanted, tie) else { continue };
        if sources[target].kind != source.kind {
            context.warn(WarningKind::Invalid, source.key(attribute), format!("{wanted} is an axis of another type"));
        } else if groups[axis] != groups[target] {
            join(&mut groups, axis, target);
            if tie == Tie::SameRange {
                join(&mut leaders, axis, target);
            }
            links.push(Link { axis, target, tie });
        }
    }
    let links_of = |group| links.iter().filter(|link| groups[link.axis] == group).copied().collect::<Vec<_>>();
    let has_ratio = |links: &Vec<Link>| links.iter().any(|link| link.tie != Tie::SameRange);
    let ties = (0..sources.len()).map(links_of).filter(has_ratio).collect();
    (leaders, ties)
}

/// Axes that match one which is not drawn, such as an empty facet's, still match each other.
fn find(sources: &[GivenAxis<'_>], wanted: AxisId, tie: Tie) -> Option<usize> {
    let stand_in = || sources.iter().position(|other| tie == Tie::SameRange && other.styled.matches == Some(wanted));
    sources.iter().position(|other| other.id == wanted).or_else(stand_in)
}

/// Gives two groups the lower of their labels.
fn join(labels: &mut [usize], one: usize, other: usize) {
    let (kept, dropped) = (labels[one].min(labels[other]), labels[one].max(labels[other]));
    labels.iter_mut().filter(|label| **label == dropped).for_each(|label| *label = kept);
}

/// The axes that match `leader`, first the one that the others name.
pub(super) fn group<'s, 'a>(sources: &'s [GivenAxis<'a>], leaders: &[usize], leader: usize) -> Vec<&'s GivenAxis<'a>> {
    let mut group: Vec<_> = sources.iter().zip(leaders).filter(|(_, it)| **it == leader).map(|(it, _)| it).collect();
    group.sort_with_key(|member| member.styled.matches.is_some());
    group
}
