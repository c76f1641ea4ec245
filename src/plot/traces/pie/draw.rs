//! Draws pies: their size and place, their slices and labels, and the room that outside labels claim.

mod outside;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use kurbo::Shape as _;
use outside::{Neighbor, OutsideLabel};

use crate::base::geometry::{BezPath, Point, Rect, Size};
use crate::figure::LabelPosition;
use crate::graphics::scene::{Label, Shape};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::frame::Frame;
use crate::plot::label_index::Part;
use crate::plot::margin::{Claim, Claims};
use crate::plot::page::Page;
use crate::plot::subplots::domain::DomainMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::pie::resolve::Pie;
use crate::plot::traces::shared::sector;
use crate::plot::traces::shared::sector::draw::{SectorLabel, Spot, Wedge};
use crate::plot::traces::shared::slices::resolve::Slice;
use crate::plot::traces::shared::slices::title;

/// Plotly keeps this many pixels between outside labels and the canvas's edge.
const MARGIN_PAD: f64 = 5.0;

struct PlacedPie<'a> {
    pub trace: &'a Trace<Pie>,
    pub slices: Vec<PlacedSlice<'a>>,
    pie: &'a Pie,
    disc: Disc,
    title: Option<Label>,
}

struct PlacedSlice<'a> {
    pub slice: &'a Slice,
    pub label: Option<SectorLabel>,
    /// The label's box, if it is outside the pie.
    pub outside: Option<Rect>,
    wedge: Wedge,
    leader: Option<BezPath>,
}

/// A pie before any slice is pulled.
#[derive(Clone, Copy)]
struct Disc {
    center: Point,
    radius: f64,
}

fn place<'a>(traces: &[&'a Trace<Pie>], plot: &Plot, frame: &Frame, text: &Typesetter<'_>) -> Vec<PlacedPie<'a>> {
    let sized = |(trace, pie): (&'a Trace<Pie>, &'a Pie)| {
        let area = title::area_left(pie.title.as_ref(), frame.area(pie.domain), text);
        (trace, pie, Disc { center: area.center(), radius: area.size().min_side() / 2.0 / (1.0 + pie.most_pull) })
    };
    let sized: Vec<_> = traces.iter().map(|trace| sized((trace, &trace.marks))).collect();

    // The pie of a group that has the least room for each unit of its total sets the scale for all.
    let mut room_per_unit: BTreeMap<&str, f64> = BTreeMap::new();
    for (_, pie, disc) in &sized {
        if let Some(group) = &pie.scale_group {
            let least = room_per_unit.entry(group).or_insert(f64::INFINITY);
            *least = least.min(disc.radius * disc.radius / pie.total);
        }
    }
    let placed = |(trace, pie, mut disc): (&'a Trace<Pie>, &'a Pie, Disc)| {
        if let Some(room) = pie.scale_group.as_deref().and_then(|group| room_per_unit.get(group)) {
            disc.radius = disc.radius.min((room * pie.total).sqrt());
        }
        let reach = 2.0 * disc.radius * (1.0 + pie.most_pull);
        let (marks, hole) = (Rect::from_center_size(disc.center, (reach, reach)), 2.0 * pie.hole * disc.radius);
        let body = title::Body { bounds: marks, radius: disc.radius, hole };
        let title = pie.title.as_ref().map(|title| title::place(title, body, frame.area(pie.domain), text));
        PlacedPie { trace, slices: slices(pie, disc, plot, text), pie, disc, title }
    };
    sized.into_iter().map(placed).collect()
}

fn slices<'a>(pie: &'a Pie, disc: Disc, plot: &Plot, text: &Typesetter<'_>) -> Vec<PlacedSlice<'a>> {
    let (mut placed, mut neighbors) = (Vec::new(), Vec::new());
    for (slice, &pull) in pie.slices.iter().zip(&pie.pulls) {
        let Some([start, end]) = slice.span else { continue };
        let mut wedge = Wedge { center: disc.center, inner: pie.hole * disc.radius, outer: disc.radius, start, end };
        wedge.center += wedge.spoke(wedge.middle()) * pull;
        let (label, is_outside) = label(slice, &wedge, pie, plot, text).unzip();
        let outside = label.as_ref().filter(|_| is_outside == Some(true));
        neighbors.push(Neighbor { wedge, pull, label: outside.map(|it| OutsideLabel::beside(&wedge, it.size())) });
        placed.push(PlacedSlice { slice, label, outside: None, wedge, leader: None });
    }
    outside::spread(&mut neighbors);
    for (placed, neighbor) in placed.iter_mut().zip(neighbors) {
        if let (Some(label), Some(outside)) = (&mut placed.label, neighbor.label) {
            label.spot.at = outside.rect().center();
            (placed.outside, placed.leader) = (Some(outside.rect()), outside.leader(&placed.wedge));
        }
    }
    placed
}

/// A slice's label, and whether it goes outside: `auto` sends it there when it would have to shrink.
fn label(slice: &Slice, wedge: &Wedge, pie: &Pie, plot: &Plot, text: &Typesetter<'_>) -> Option<(SectorLabel, bool)> {
    let label = slice.label.as_ref()?;
    if label.position != LabelPosition::Outside {
        let fit = |size| wedge.fit(size, pie.orientation);
        let inside = SectorLabel::new(&label.text, label.inside.on(slice.color), plot.uniform_text, text, fit);
        if label.position == LabelPosition::Inside || inside.spot.scale >= 1.0 {
            return Some((inside, false));
        }
    }
    let unplaced = |_: Size| Spot { at: wedge.center, degrees: 0.0, scale: 1.0 };
    Some((SectorLabel::new(&label.text, label.outside.on(slice.color), plot.uniform_text, text, unplaced), true))
}

impl PlacedPie<'_> {
    fn claim(&self, frame: &Frame) -> Option<Claim> {
        let labels = self.slices.iter().filter_map(|slice| slice.outside).reduce(|all, next| all.union(next))?;
        let wedges = self.slices.iter().map(|slice| slice.wedge.outline().bounding_box());
        let all = wedges.chain(self.title.as_ref().map(Label::bounds)).fold(labels, |all, next| all.union(next));
        let Disc { center, radius } = self.disc;
        let disc = Rect::from_center_size(center, (2.0 * radius, 2.0 * radius));
        let domain = self.pie.domain;
        let slack_x = domain.width() / 2.0 - radius / frame.paper.width();
        let slack_y = domain.height() / 2.0 - radius / frame.paper.height();
        Some(Claim {
            low: Point::new(domain.x0 - slack_x, domain.y0 - slack_y),
            high: Point::new(domain.x1 + slack_x, domain.y1 + slack_y),
            reach: all.union(disc) - disc,
            pad: Some(MARGIN_PAD),
        })
    }
}

impl DomainMarks for Pie {
    fn claim(traces: &[&Trace<Self>], plot: &Plot, frame: &Frame, text: &Typesetter<'_>, claims: &mut Claims) {
        if traces.iter().any(|trace| trace.marks.widens_margins) {
            let placed = place(traces, plot, frame, text);
            claims
                .anchored
                .extend(placed.iter().filter(|placed| placed.pie.widens_margins).filter_map(|it| it.claim(frame)));
        }
    }

    fn draw(traces: &[&Trace<Self>], page: &Page<'_>) {
        let (pies, uniform) = (place(traces, page.plot, page.frame, page.text), page.plot.uniform_text);
        let labels = pies.iter().flat_map(|pie| &pie.slices).filter_map(|slice| slice.label.as_ref());
        let shared_size = uniform.shared_size(labels.map(SectorLabel::fitted_size));
        for placed in pies {
            page.canvas.faded(placed.trace.opacity, || {
                for PlacedSlice { slice, label, wedge, leader, .. } in placed.slices {
                    page.canvas.draw(sector::draw::shape(&wedge, &slice.fill, slice.outline.clone()));
                    if let Some(label) = label.and_then(|label| label.item(uniform, shared_size)) {
                        page.draw_mark_label(placed.trace.slot.index, slice.rows[0], label);
                    }
                    if let Some(leader) = leader {
                        page.canvas.draw(Shape::new(leader).stroke(placed.pie.leader.clone()));
                    }
                }
                if let Some(title) = placed.title {
                    page.labelling(Part::PieTitle(placed.trace.slot.index), || page.canvas.draw(title));
                }
            });
        }
    }
}
