//! Draws funnel areas: their size and place, their bands and the labels in them.

use std::collections::BTreeMap;

use super::resolve::FunnelArea;
use crate::base::geometry::{Point, Rect, Size, polygon};
use crate::graphics::scene::Shape;
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::frame::Frame;
use crate::plot::label_index::Part;
use crate::plot::margin::Claims;
use crate::plot::marks::pattern;
use crate::plot::page::Page;
use crate::plot::subplots::domain::DomainMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::shared::sector::draw::{SectorLabel, Spot};
use crate::plot::traces::shared::slices::resolve::Slice;
use crate::plot::traces::shared::slices::title;

/// The pixels between a label and its band's edge.
const PAD: f64 = 3.0;

struct Band<'a> {
    slice: &'a Slice,
    corners: [Point; 4],
    label: Option<SectorLabel>,
}

/// The box round each funnel: the largest of its proportions that fits its domain, unless its group makes it smaller.
fn boxes(traces: &[&Trace<FunnelArea>], page: &Page<'_>) -> Vec<Rect> {
    let (mut largest, mut area_per_unit) = (Vec::new(), BTreeMap::new());
    for Trace { marks: funnel, .. } in traces {
        let room = title::area_left(funnel.title.as_ref(), page.frame.area(funnel.domain), page.text);
        let width = room.width().min(room.height() / funnel.aspect_ratio);
        if let Some(group) = &funnel.scale_group {
            let least = area_per_unit.entry(group).or_insert(f64::INFINITY);
            *least = f64::min(*least, funnel.area(width) / funnel.total);
        }
        largest.push((funnel, room.center(), width));
    }
    let scaled = |(funnel, center, width): (&FunnelArea, Point, f64)| {
        let area = funnel.scale_group.as_ref().map(|group| area_per_unit[group] * funnel.total);
        let width = area.map_or(width, |area| width.min((area / funnel.area(1.0)).sqrt()));
        Rect::from_center_size(center, (width, width * funnel.aspect_ratio))
    };
    largest.into_iter().map(scaled).collect()
}

impl FunnelArea {
    /// When its top has this width.
    fn area(&self, width: f64) -> f64 {
        width * width * self.aspect_ratio * (1.0 + self.base_ratio) / 2.0
    }

    /// The left and the right end of the cut that has `share` of the area above it.
    fn cut(&self, share: f64, bounds: Rect) -> [Point; 2] {
        // The area above a cut falls with the square of its width.
        let width = (1.0 - share * (1.0 - self.base_ratio * self.base_ratio)).max(0.0).sqrt();
        let y = bounds.y0 + bounds.height() * share * (1.0 + self.base_ratio) / (1.0 + width);
        [-0.5, 0.5].map(|side| Point::new(bounds.center().x + side * width * bounds.width(), y))
    }

    fn bands(&self, bounds: Rect, page: &Page<'_>) -> Vec<Band<'_>> {
        let mut bands = Vec::new();
        for slice in &self.slices {
            let Some(span) = slice.span else { continue };
            let [[top_left, top_right], [left, right]] = span.map(|share| self.cut(share, bounds));
            // Plotly gives a label the width of its band's bottom, which is none at a tip. Fit takes that halfway down.
            let up = if page.plot.keeps_oddities { 0.0 } else { 0.5 };
            let room = Rect::new(left.lerp(top_left, up).x, top_left.y, right.lerp(top_right, up).x, left.y);
            let label = slice.label.as_ref().map(|label| {
                let style = label.inside.on(slice.color);
                SectorLabel::new(&label.text, style, page.plot.uniform_text, page.text, |size| fit(size, room))
            });
            bands.push(Band { slice, corners: [top_left, top_right, right, left], label });
        }
        bands
    }
}

fn fit(text: Size, room: Rect) -> Spot {
    let pad = if room.size().min_side() > 2.0 * PAD { 2.0 * PAD } else { 0.0 };
    let scale = ((room.width() - pad) / text.width).min((room.height() - pad) / text.height);
    Spot { at: room.center(), degrees: 0.0, scale: scale.min(1.0) }
}

impl DomainMarks for FunnelArea {
    fn claim(_: &[&Trace<Self>], _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(traces: &[&Trace<Self>], page: &Page<'_>) {
        let (boxes, uniform) = (boxes(traces, page), page.plot.uniform_text);
        let bands: Vec<_> = traces.iter().zip(&boxes).map(|(trace, bounds)| trace.marks.bands(*bounds, page)).collect();
        let labels = bands.iter().flatten().filter_map(|band| band.label.as_ref());
        let shared_size = uniform.shared_size(labels.map(SectorLabel::fitted_size));
        for ((Trace { slot, opacity, marks: funnel, .. }, bounds), bands) in traces.iter().zip(boxes).zip(bands) {
            page.canvas.faded(*opacity, || {
                for Band { slice, corners, label } in bands {
                    let fill = pattern::draw::paint(&slice.fill, Point::ZERO);
                    page.canvas.draw(Shape::new(polygon(corners)).fill(fill).stroke(slice.outline.clone()));
                    if let Some(label) = label.and_then(|label| label.item(uniform, shared_size)) {
                        page.draw_mark_label(slot.index, slice.rows[0], label);
                    }
                }
                if let Some(given) = &funnel.title {
                    let body = title::Body { bounds, radius: bounds.width() / 2.0, hole: 0.0 };
                    let label = title::place(given, body, page.frame.area(funnel.domain), page.text);
                    page.labelling(Part::PieTitle(slot.index), || page.canvas.draw(label));
                }
            });
        }
    }
}
