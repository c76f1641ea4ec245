//! Draws sunbursts.

use crate::base::color::Color;
use crate::graphics::scene::Stroke;
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::frame::Frame;
use crate::plot::label_index::Depth;
use crate::plot::margin::Claims;
use crate::plot::marks::pattern::resolve::Fill;
use crate::plot::page::Page;
use crate::plot::subplots::domain::DomainMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::shared::sector;
use crate::plot::traces::shared::sector::draw::{SectorLabel, Wedge};
use crate::plot::traces::sunburst::resolve::{Sector, Sunburst};

/// Up to this share of a sector's width, an outline hides too little of the fill to need fading together with it,
/// which is slow.
const THIN_OUTLINE: f64 = 0.125;

struct PlacedSector<'a> {
    pub sector: &'a Sector,
    pub label: Option<SectorLabel>,
    wedge: Wedge,
    color: Color,
}

fn place<'a>(sunburst: &'a Sunburst, plot: &Plot, frame: &Frame, text: &Typesetter<'_>) -> Vec<PlacedSector<'a>> {
    let area = frame.area(sunburst.domain);
    let ring_width = area.size().min_side() / 2.0 / sunburst.rings as f64;
    let fit = if plot.keeps_oddities { Wedge::fit_in_ring } else { Wedge::fit };
    let sector = |sector: &'a Sector| {
        let ([start, end], inner) = (sector.angles, sector.ring as f64 * ring_width);
        let wedge = Wedge { center: area.center(), inner, outer: inner + ring_width, start, end };
        let color = sunburst.color(sector, &plot.scales);
        let label = sector.label.as_ref().map(|(markup, font)| {
            SectorLabel::new(markup, font.on(color), plot.uniform_text, text, |size| {
                fit(&wedge, size, sunburst.orientation)
            })
        });
        PlacedSector { sector, label, wedge, color }
    };
    sunburst.sectors.iter().map(sector).collect()
}

impl DomainMarks for Sunburst {
    fn claim(_: &[&Trace<Self>], _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(traces: &[&Trace<Self>], page: &Page<'_>) {
        if page.depth != Depth::Whole {
            return;
        }
        let placed: Vec<_> = traces.iter().map(|trace| place(&trace.marks, page.plot, page.frame, page.text)).collect();
        let uniform = page.plot.uniform_text;
        let labels = placed.iter().flatten().filter_map(|placed| placed.label.as_ref());
        let shared_size = uniform.shared_size(labels.map(SectorLabel::fitted_size));
        for (trace, sectors) in traces.iter().zip(&placed) {
            page.canvas.faded(trace.opacity, || {
                for placed in sectors {
                    draw_sector(placed, &trace.marks, page);
                    if let Some(label) = placed.label.as_ref().and_then(|label| label.item(uniform, shared_size)) {
                        match placed.sector.row {
                            Some(row) => page.draw_mark_label(trace.slot.index, row, label),
                            None => page.canvas.draw(label),
                        }
                    }
                }
            });
        }
    }
}

fn draw_sector(placed: &PlacedSector<'_>, sunburst: &Sunburst, page: &Page<'_>) {
    let Sector { row, opacity, ref outline, .. } = *placed.sector;
    let Wedge { inner, outer, start, end, .. } = placed.wedge;
    let narrowest = (outer - inner).min((end - start).abs() * inner.midpoint(outer));
    match sunburst.patterns.fill(row.unwrap_or(usize::MAX), placed.color) {
        Fill::Solid(color) if outline.width <= THIN_OUTLINE * narrowest => {
            let outline = Stroke { color: outline.color.faded(opacity), ..outline.clone() };
            page.canvas.draw(sector::draw::shape(&placed.wedge, &color.faded(opacity).into(), outline));
        }
        fill => {
            page.canvas.faded(opacity, || page.canvas.draw(sector::draw::shape(&placed.wedge, &fill, outline.clone())))
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::testing;

    #[test]
    fn only_a_fitted_sunburst_has_a_level_label_on_more_than_half_its_ring() {
        let sunburst = json!({"type": "sunburst", "labels": ["Asia", ""], "ids": ["a", "b"], "parents": ["", ""],
            "values": [2, 1]});
        let is_level = |fit: bool| {
            let (renderer, mut view) = (testing::renderer(), testing::view(json!({"data": [sunburst]})));
            view.fit = fit;
            testing::labels(&renderer.draw(&view).unwrap().scene)[0].transform.as_coeffs()[1] == 0.0
        };
        assert_eq!([is_level(false), is_level(true)], [false, true]);
    }
}
