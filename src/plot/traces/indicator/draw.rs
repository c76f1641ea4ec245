//! Places an indicator's gauge, numbers and title in its domain.

mod gauge;
mod numbers;

use numbers::Numbers;

use super::resolve::{Indicator, Title};
use crate::base::geometry::{Affine, Point, Rect, Size};
use crate::figure::{self, GaugeShape};
use crate::graphics::scene::{Label, Shape};
use crate::graphics::text::{Align, Typesetter};
use crate::plot::Plot;
use crate::plot::axis::layout::Scale;
use crate::plot::frame::Frame;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::subplots::domain::DomainMarks;
use crate::plot::trace::Trace;

/// In shares of a bullet's domain: the part on the right that has the numbers, and the gap on either side of the gauge.
const BULLET_NUMBERS: f64 = 0.25;
const BULLET_GAP: f64 = 0.025;

/// The numbers keep within this share of the radius of a gauge's hole.
const HOLE_SHARE: f64 = 0.9;

/// The pixels between a title and what stands below it.
const TITLE_GAP: f64 = 5.0;

/// An indicator on the canvas.
#[derive(Default)]
pub(crate) struct Arrangement {
    shapes: Vec<Shape>,
    /// Each with its number among [`figure::Indicator`]'s texts.
    pub labels: Vec<(usize, Label)>,
    /// The largest share of their size at which the numbers have room.
    pub fitting_scale: f64,
}

impl DomainMarks for Indicator {
    fn claim(_: &[&Trace<Self>], _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(traces: &[&Trace<Self>], page: &Page<'_>) {
        for Trace { slot, marks, .. } in traces {
            let (area, paper) = (page.frame.area(marks.domain), page.frame.paper.size());
            let Arrangement { shapes, labels, .. } = marks.arrange(marks.title.as_ref(), area, paper, page.text);
            for shape in shapes {
                page.canvas.draw(shape);
            }
            for (text, label) in labels {
                page.draw_mark_label(slot.index, text, label);
            }
        }
    }
}

impl Indicator {
    pub(crate) fn shape(&self) -> Option<GaugeShape> {
        self.gauge.as_ref().map(|gauge| gauge.shape)
    }

    /// Plotly chooses ticks and digits as for an axis across the whole `paper`.
    pub(crate) fn arrange(&self, title: Option<&Title>, area: Rect, paper: Size, text: &Typesetter<'_>) -> Arrangement {
        let mut all = Arrangement::default();
        let numbers = Numbers::new(self, paper.width, text);
        let size = numbers.as_ref().map_or(Size::ZERO, |numbers| numbers.bounds.size());
        let within = |room: Rect| {
            let anchor = Point::new(room.x0 + self.align.share() * room.width(), room.center().y);
            (anchor, 0.5, (room.width() / size.width).min(room.height() / size.height))
        };
        // The top of what a title stands on.
        let mut top = area.center().y;
        // Where the numbers stand, the share of their height that lies above that, and how large they may be.
        let (anchor, rise, fitting_scale) = match &self.gauge {
            None => within(area),
            Some(gauge) if gauge.shape == GaugeShape::Bullet => {
                let from_right = |share: f64| area.x1 - share * area.width();
                let track = Rect { x1: from_right(if numbers.is_some() { BULLET_NUMBERS } else { 0.0 }), ..area };
                gauge::bullet(gauge, self.range, track, text, &mut all);
                within(Rect { x0: from_right(BULLET_NUMBERS - BULLET_GAP), ..area })
            }
            Some(gauge) => {
                let radius = (area.width() / 2.0).min(area.height());
                let center = Point::new(area.center().x, area.center().y + radius / 2.0);
                let scale = Scale::new(&gauge.axis, self.range, 0.0, paper.width);
                top = gauge::angular(gauge, &scale, center, radius, text, &mut all);
                (center, 1.0, HOLE_SHARE * gauge::HOLE * radius / libm::hypot(size.width / 2.0, size.height))
            }
        };
        all.fitting_scale = fitting_scale;
        if let Some(Numbers { labels, bounds }) = numbers {
            let scale = if self.shrinks { fitting_scale.min(1.0) } else { 1.0 };
            let own = (bounds.x0 + self.align.share() * bounds.width(), bounds.y0 + rise * bounds.height());
            let place =
                Affine::translate(anchor.to_vec2()) * Affine::scale(scale) * Affine::translate((-own.0, -own.1));
            if self.gauge.is_none() {
                top = (place * bounds.origin()).y;
            }
            for (kind, label) in labels {
                all.labels.push((kind, Label { transform: place * label.transform, ..label }));
            }
        }
        all.labels.extend(title.map(|title| (figure::Indicator::TITLE, self.place_title(title, area, top, text))));
        all
    }

    /// A bullet's title stands to the left of its domain, and any other on `top`.
    fn place_title(&self, title: &Title, area: Rect, top: f64, text: &Typesetter<'_>) -> Label {
        let block = text.set(&title.text, &title.font);
        let bounds = block.bounds(Align::Start);
        let (align, at) = match self.shape() {
            Some(GaugeShape::Bullet) => {
                (Align::End, (area.x0 - BULLET_GAP * area.width(), area.center().y - bounds.center().y))
            }
            _ => (title.align, (area.x0 + title.align.share() * area.width(), top - TITLE_GAP - bounds.y1)),
        };
        Label { block, align, transform: Affine::translate(at) }
    }
}
