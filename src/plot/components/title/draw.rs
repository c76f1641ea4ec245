//! Places the figure's title and subtitle, and claims room for them.

use crate::base::geometry::{Affine, Insets, Point};
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, LINE_SPACING, TextStyle, Typesetter};
use crate::plot::Plot;
use crate::plot::components::title::resolve::Title;
use crate::plot::frame::Frame;
use crate::plot::margin::{Claim, Claims};
use crate::plot::page::Page;
use crate::plot::style::CAP_HEIGHT;

/// A title that has widened the margin keeps this many font sizes further from its anchor.
const CLEARANCE: f64 = 0.3;

/// From the bottom of the title to the subtitle's baseline, in the subtitle's font sizes.
const SUBTITLE_DROP: f64 = 1.6;

pub(crate) struct PlacedTitle {
    pub title: Label,
    pub subtitle: Option<Label>,
    anchor: Point,
    /// The height of both, and the margin that they need, if that is more than the given one.
    shortfall: Option<(f64, f64)>,
}

pub(crate) fn place(plot: &Plot, frame: &Frame, text: &Typesetter<'_>) -> Option<PlacedTitle> {
    let title = plot.title.as_ref()?;
    let anchor = anchor(title, frame);
    let drop = CAP_HEIGHT * title.y.share;
    let usual = set(title, anchor, drop, 0.0, plot, text);
    if !title.widens_margins {
        return Some(usual);
    }
    let height = usual.subtitle.iter().fold(usual.title.bounds(), |all, next| all.union(next.bounds())).height();
    let (from_edge, inwards, margin) = match is_above(title) {
        true => (1.0 - title.y.at, title.y.share, plot.margin.least.y0),
        false => (title.y.at, 1.0 - title.y.share, plot.margin.least.y1),
    };
    let depth = if title.y.on_canvas { from_edge * frame.size.height + inwards * height } else { height };
    let needed = depth + title.pad.y_value();
    if needed <= margin {
        return Some(usual);
    }
    let extra_lines = usual.title.block.line_count().saturating_sub(1) as f64;
    let lift = (LINE_SPACING * extra_lines + CAP_HEIGHT / 2.0) * if title.y.at == 0.0 { -1.0 } else { 1.0 };
    let cleared = set(title, anchor, drop + CLEARANCE * (2.0 * title.y.share - 1.0), lift, plot, text);
    Some(PlacedTitle { shortfall: Some((height, needed)), ..cleared })
}

fn is_above(title: &Title) -> bool {
    title.y.at > 0.5
}

/// Padding counts only on the side that is anchored.
fn anchor(title: &Title, frame: &Frame) -> Point {
    let (paper, size, pad) = (frame.paper, frame.size, title.pad);
    let padding = |share: f64, low: f64, high: f64| {
        if share < 0.5 {
            low
        } else if share > 0.5 {
            -high
        } else {
            0.0
        }
    };
    let x = title.x.pixel([paper.x0, paper.x1], [0.0, size.width]) + padding(title.x.share, pad.x0, pad.x1);
    let y = title.y.pixel([paper.y1, paper.y0], [size.height, 0.0]) - padding(title.y.share, pad.y1, pad.y0);
    Point::new(x, if title.in_top_margin { paper.y0 / 2.0 } else { y } - frame.keys.title_lift())
}

/// A text of one line lies `drop` font sizes below its anchor. One of several lines ignores that in Plotly, and the
/// title's lines are each raised by `lift` instead.
fn set(title: &Title, anchor: Point, drop: f64, lift: f64, plot: &Plot, text: &Typesetter<'_>) -> PlacedTitle {
    let align = match title.x.share {
        ..0.5 => Align::Start,
        0.5 => Align::Middle,
        _ => Align::End,
    };
    let label = |markup: &str, style: &TextStyle, y: f64, lift: f64| {
        let block = text.set(markup, style);
        let shift = if block.line_count() > 1 { -lift } else { drop };
        Label { block, align, transform: Affine::translate((anchor.x, y + shift * style.size)) }
    };
    let main = label(&title.text, &title.style, anchor.y, lift);
    let bottom = if title.text.is_empty() { 0.0 } else { main.bounds().y1 };
    let subtitle = title.subtitle.as_ref();
    let subtitle = subtitle.map(|(markup, style)| match plot.keeps_oddities {
        true => label(markup, style, bottom + SUBTITLE_DROP * style.size, 0.0),
        // Plotly's gap depends on the anchor, and can be wider than the one between the subtitle and the plot.
        false => {
            let baseline = bottom + LINE_SPACING * style.size;
            Label { block: text.set(markup, style), align, transform: Affine::translate((anchor.x, baseline)) }
        }
    });
    PlacedTitle { title: main, subtitle, anchor, shortfall: None }
}

pub(crate) fn claim(plot: &Plot, frame: &Frame, text: &Typesetter<'_>, claims: &mut Claims) {
    let Some(title) = plot.title.as_ref().filter(|title| title.widens_margins) else { return };
    let Some(PlacedTitle { anchor, shortfall: Some((height, needed)), .. }) = place(plot, frame, text) else { return };
    let room = if is_above(title) { Insets::new(0.0, needed, 0.0, 0.0) } else { Insets::new(0.0, 0.0, 0.0, needed) };
    let mut reach = Insets::new(f64::NAN, 0.0, f64::NAN, 0.0);
    if title.y.on_canvas {
        claims.reserve(room);
    } else {
        let top = if title.y.share == 1.0 { anchor.y } else { anchor.y - height };
        let (gap, faces_plot) = match is_above(title) {
            true => (top, title.y.share == 1.0),
            false => (frame.paper.height() - top, title.y.share == 0.0),
        };
        if !faces_plot && gap < height {
            (reach.y0, reach.y1) = (room.y0, room.y1);
        }
    }
    claims.anchored.push(Claim::at(Point::new(title.x.at, title.y.at), reach));
}

pub(crate) fn draw(page: &Page<'_>) {
    if let Some(PlacedTitle { title, subtitle, .. }) = place(page.plot, page.frame, page.text) {
        [title].into_iter().chain(subtitle).for_each(|label| page.canvas.draw(label));
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use crate::testing::{self, assert_text_at};

    fn figure(title: Value, margin: Value) -> Value {
        json!({"data": [{"type": "pie", "values": [1]}], "layout": {"title": title, "margin": margin}})
    }

    #[test]
    fn a_title_is_centred_in_the_top_margin_above_its_subtitle() {
        let title = json!({"text": "Harvest", "subtitle": {"text": "by weight"}});
        assert_text_at(&figure(title, json!({})), &[("Harvest", 319.4, 32.0), ("by weight", 323.2, 61.2)]);
    }

    #[test]
    fn padding_counts_on_the_anchored_sides() {
        let title =
            json!({"text": "Harvest", "xref": "paper", "yref": "paper", "x": 0, "y": 1, "pad": {"l": 7, "t": 9}});
        assert_text_at(&figure(title, json!({})), &[("Harvest", 87.0, 102.9)]);
    }

    #[test]
    fn a_title_widens_a_narrow_margin_when_asked() {
        let above = figure(json!({"text": "Harvest", "automargin": true, "font": {"size": 40}}), json!({"t": 10}));
        assert_text_at(&above, &[("Harvest", 278.1, -3.0)]);
        assert_eq!(testing::frame(above).paper.y0, 65.0);

        let below = json!({"text": "Harvest", "automargin": true, "yref": "paper", "y": 0, "font": {"size": 30}});
        assert_text_at(&figure(below, json!({"b": 10})), &[("Harvest", 296.1, 447.0)]);
    }
}
