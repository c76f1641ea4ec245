//! Draws Sankey diagrams.

use kurbo::Shape as _;

use super::placement::{GAP_SHARE, Settings};
use super::resolve::Sankey;
use super::ribbon;
use crate::base::geometry::{Affine, Rect, Size};
use crate::base::sort::Sort;
use crate::base::warning::{Warning, WarningKind};
use crate::graphics::scene::{Label, Rectangle, Shape, Stroke};
use crate::graphics::text::{Align, LINE_SPACING, Typesetter};
use crate::plot::Plot;
use crate::plot::frame::Frame;
use crate::plot::label_index::Depth;
use crate::plot::margin::Claims;
use crate::plot::page::Page;
use crate::plot::style::CAP_HEIGHT;
use crate::plot::subplots::domain::DomainMarks;
use crate::plot::trace::Trace;

/// Between a node's outline and its label.
const LABEL_PAD: f64 = 3.0;

/// A node is drawn at least this high, and a link this wide.
const LEAST_NODE: f64 = 0.5;
const LEAST_LINK: f64 = 1.0;

/// Fit asks for at least this much room between two layers, in font sizes.
const LEAST_LAYER_GAP: f64 = 5.0;

/// In a fitted diagram, the labels of the last layer wrap to this share of its width.
const LAST_LABELS_SHARE: f64 = 0.2;

impl DomainMarks for Sankey {
    fn claim(_: &[&Trace<Self>], _: &Plot, _: &Frame, _: &Typesetter<'_>, _: &mut Claims) {}

    fn draw(traces: &[&Trace<Self>], page: &Page<'_>) {
        for trace in traces {
            let sankey = &trace.marks;
            let whole = page.frame.area(sankey.domain);
            let area = if page.plot.keeps_oddities { whole } else { beside_last_labels(sankey, whole, page.text) };
            let mut settings = Settings { size: sankey.turned(area.size()), ..sankey.settings.clone() };
            if !page.plot.keeps_oddities {
                // The labels of the thinnest nodes must clear each other.
                let line = if sankey.is_vertical { 0.0 } else { sankey.font.size };
                settings.pad = settings.pad.max(line);
                page.report_lack(sankey.domain, sankey.turned(lack(sankey, settings.size, line)));
            }
            if page.depth == Depth::Whole {
                draw(trace, settings, area, page);
            }
        }
    }
}

impl Sankey {
    /// From the canvas's directions to those of the flow, or back.
    fn turned(&self, size: Size) -> Size {
        if self.is_vertical { Size::new(size.height, size.width) } else { size }
    }

    /// From a diagram of `size` that flows from left to right, to `area`.
    fn transform(&self, size: Size, area: Rect) -> Affine {
        let mirror =
            if self.is_reversed { Affine::new([-1.0, 0.0, 0.0, 1.0, size.width, 0.0]) } else { Affine::IDENTITY };
        let turn = if self.is_vertical { Affine::new([0.0, 1.0, 1.0, 0.0, 0.0, 0.0]) } else { Affine::IDENTITY };
        (turn * mirror).then_translate(area.origin().to_vec2())
    }
}

/// What is left of `domain` when the labels of the last layer stand after their nodes, as all others do.
fn beside_last_labels(sankey: &Sankey, domain: Rect, text: &Typesetter<'_>) -> Rect {
    let (network, mut room) = (&sankey.graph.network, 0.0_f64);
    let last = network.columns.last().filter(|_| !sankey.is_vertical).into_iter().flatten();
    for markup in last.filter_map(|&node| sankey.labels[node].as_deref()) {
        let wrapped = text.set(markup, &sankey.font).width().min(LAST_LABELS_SHARE * domain.width());
        room = room.max(wrapped.max(text.longest_word(markup, &sankey.font)) + 2.0 * LABEL_PAD);
    }
    let room = room.ceil().min(domain.width() / 2.0);
    if sankey.is_reversed { Rect { x0: domain.x0 + room, ..domain } } else { Rect { x1: domain.x1 - room, ..domain } }
}

/// What `size` lacks for labels between the layers, and for gaps of `line` between the nodes.
fn lack(sankey: &Sankey, size: Size, line: f64) -> Size {
    let (network, thickness) = (&sankey.graph.network, sankey.settings.thickness);
    let gap = sankey.font.size * if sankey.is_vertical { 1.0 } else { LEAST_LAYER_GAP };
    let width = network.last_layer as f64 * (gap + thickness) + thickness;
    Size::new(width, (network.longest_column() - 1) as f64 * line / GAP_SHARE) - size
}

fn draw(trace: &Trace<Sankey>, settings: Settings, area: Rect, page: &Page<'_>) {
    let (sankey, is_fitted) = (&trace.marks, !page.plot.keeps_oddities);
    let network = &sankey.graph.network;
    let mut transform = sankey.transform(settings.size, area);
    let at = sankey.graph.placement(settings);
    let outlines = ribbon::outlines(&at, network, sankey.arrow);
    let rects: Vec<Rect> = (0..network.nodes.len()).map(|node| at.rect(network, node)).collect();
    let boxes = outlines.iter().map(|outline| outline.bounding_box()).chain(rects.iter().copied());
    let reach = transform.transform_rect_bbox(boxes.reduce(|all, next| all.union(next)).unwrap_or_default());
    if is_fitted {
        // Loops and given places may lie beyond the domain.
        let reach = reach.union(area);
        let shrink = Affine::scale_non_uniform(area.width() / reach.width(), area.height() / reach.height());
        transform =
            (shrink * transform.then_translate(-reach.origin().to_vec2())).then_translate(area.origin().to_vec2());
    } else if !page.plot.size.to_rect().inflate(1.0, 1.0).contains_rect(reach) {
        let message = "the diagram is cut off at the edge of the picture; widen the margin, or use --fit";
        page.warnings.push(Warning::new(WarningKind::Fit, message).with_key(format!("data[{}]", trace.slot.index)));
    }

    for (link, (outline, (color, stroke))) in outlines.into_iter().zip(&sankey.links).enumerate() {
        let is_faint = at.width(network, link) <= LEAST_LINK && stroke.width == 0.0;
        let stroke = if is_faint { Stroke::new(*color, LEAST_LINK) } else { stroke.clone() };
        page.canvas.draw(Shape::new(transform * outline).fill(*color).stroke(stroke));
    }
    let placed =
        |rect: &Rect| transform.transform_rect_bbox(rect.with_size((rect.width(), rect.height().max(LEAST_NODE))));
    let rects: Vec<Rect> = rects.iter().map(placed).collect();
    let draw_label = |node: usize| {
        if let Some(label) = label(sankey, node, &rects, page) {
            page.draw_mark_label(trace.slot.index, network.nodes[node].id, label);
        }
    };
    for (node, (color, stroke)) in sankey.nodes.iter().enumerate() {
        page.canvas.draw(Rectangle::new(rects[node]).fill(*color).stroke(stroke.clone()));
        if !is_fitted {
            draw_label(node);
        }
    }
    if is_fitted {
        // No node hides a label, and of two labels that overlap, fit keeps the first.
        let mut order: Vec<usize> = (0..rects.len()).collect();
        order.sort_with(|&a, &b| network.nodes[b].value.total_cmp(&network.nodes[a].value));
        for node in order {
            draw_label(node);
        }
    }
}

/// It stands after its node, but Plotly puts it before one of the last layer. In a vertical diagram it lies on the node.
fn label(sankey: &Sankey, node: usize, rects: &[Rect], page: &Page<'_>) -> Option<Label> {
    let (markup, font, rect) = (sankey.labels[node].as_deref()?, &sankey.font, rects[node]);
    let network = &sankey.graph.network;
    let pad = LABEL_PAD + sankey.nodes[node].1.width / 2.0;
    let is_last = network.last_layer > 0 && network.nodes[node].layer == network.last_layer;
    let is_on_left = !sankey.is_vertical && (is_last && page.plot.keeps_oddities) != sankey.is_reversed;
    let (x, align) = match is_on_left {
        true => (rect.x0 - pad, Align::End),
        false if sankey.is_vertical => (rect.x0 + pad, Align::Start),
        false => (rect.x1 + pad, Align::Start),
    };
    let mut block = page.text.set(markup, font);
    if !page.plot.keeps_oddities {
        // It is wrapped to end before the next node.
        let domain = page.frame.area(sankey.domain);
        let mut room = if is_on_left { x - domain.x0 } else { domain.x1 - x };
        for other in rects {
            let gap = if is_on_left { x - other.x1 } else { other.x0 - x } - pad;
            if gap > 0.0 && (other.center().y - rect.center().y).abs() < other.height() / 2.0 + font.size {
                room = room.min(gap);
            }
        }
        if block.width() > room {
            let room = room.max(page.text.longest_word(markup, font) + 1.0);
            block = page.text.set(&page.text.wrap_balanced(markup, font, room), font);
        }
    }
    let lines_above = block.line_count().saturating_sub(1) as f64 / 2.0;
    let y = rect.center().y + font.size * (CAP_HEIGHT / 2.0 - lines_above * LINE_SPACING);
    Some(Label { block, align, transform: Affine::translate((x, y)) })
}
