//! A report's words as lines on a page, in one scale of type.

use std::sync::Arc;

use super::strip::{Strip, tagged};
use crate::base::geometry::{Affine, Rect};
use crate::graphics::output::pdf::{Role, Step};
use crate::graphics::scene::Label;
use crate::graphics::text::{self, Align, Line, Run, TextBlock, TextStyle, Typesetter};
use crate::jobs::report::page_style::PageStyle;
use crate::jobs::report::rich_text::{Node, RichText, Span, list_label};

const SEMIBOLD: u16 = 600;
const PARAGRAPH_SPACE: f64 = 8.0;
const ITEM_SPACE: f64 = 3.0;
const INDENT: f64 = 20.0;

/// The kinds of text on a page.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Title,
    Subtitle,
    Heading,
    ChartTitle,
    Body,
    Caption,
    /// A chart's subtitle or description.
    Note,
    /// The foot of a page.
    Small,
}

/// A stretch of the page's width.
#[derive(Debug, Clone, Copy)]
pub(super) struct Column {
    pub left: f64,
    pub width: f64,
}

impl Column {
    /// `start` counts from the side where reading does.
    pub(super) fn part(self, start: f64, width: f64, right_to_left: bool) -> Self {
        Self { left: self.left + if right_to_left { self.width - start - width } else { start }, width }
    }
}

pub(super) struct Setter<'a> {
    pub text: &'a Typesetter<'a>,
    pub style: &'a PageStyle,
    pub right_to_left: bool,
}

/// A link that is being set: its address, and how many of its letters are still to come.
type Link<'a> = (&'a str, usize);

impl Setter<'_> {
    /// With the distance between its lines.
    fn style_of(&self, kind: Type) -> (TextStyle, f64) {
        let PageStyle { ink, muted, family, title_family, .. } = self.style;
        let (size, leading, weight, color, family) = match kind {
            Type::Title => (24.0, 31.0, SEMIBOLD, ink, title_family),
            Type::Subtitle => (13.0, 19.0, 400, muted, family),
            Type::Heading => (18.0, 24.0, SEMIBOLD, ink, title_family),
            Type::ChartTitle => (14.0, 19.0, SEMIBOLD, ink, title_family),
            Type::Body => (12.0, 18.0, 400, ink, family),
            Type::Caption => (12.0, 17.0, SEMIBOLD, ink, family),
            Type::Note => (12.0, 17.0, 400, muted, family),
            Type::Small => (10.0, 14.0, 400, muted, family),
        };
        let plain = TextStyle { weight, ..TextStyle::new(size, *color).without_tex() };
        (TextStyle { family: family.as_deref().map_or(plain.family.clone(), Into::into), ..plain }, leading)
    }

    pub(super) fn heading(&self, plain: &str, kind: Type, level: u16, column: Column) -> Vec<Strip> {
        let mut lines = self.wrapped(&text::escape(plain), kind, column, Vec::new());
        lines.iter_mut().for_each(|line| line.keeps_with_next = true);
        tagged(lines, Role::Heading { level, text: plain.to_owned(), top: 0.0 })
    }

    pub(super) fn plain(&self, plain: Option<&str>, kind: Type, space_above: f64, column: Column) -> Vec<Strip> {
        let lines = plain.into_iter().flat_map(str::lines);
        let mut lines: Vec<_> =
            lines.flat_map(|line| self.wrapped(&text::escape(line), kind, column, Vec::new())).collect();
        if let Some(first) = lines.first_mut() {
            first.space_above = space_above;
        }
        tagged(lines, Role::Paragraph)
    }

    /// Cut short where it is too long.
    pub(super) fn single_line(&self, plain: &str, kind: Type, column: Column, at_end: bool) -> Strip {
        let markup = self.text.truncate(&text::escape(plain), &self.style_of(kind).0, column.width);
        Strip::joined(tagged(self.lines(&markup, kind, column, at_end, Vec::new()), Role::Paragraph))
    }

    pub(super) fn rich(&self, text: &RichText, column: Column) -> Vec<Strip> {
        self.nodes(text, column, PARAGRAPH_SPACE)
    }

    fn nodes(&self, text: &RichText, column: Column, space: f64) -> Vec<Strip> {
        let mut all = Vec::new();
        for node in &text.0 {
            let mut strips = match node {
                Node::Paragraph(spans) => self.paragraph(spans, column),
                Node::List(first, items) => self.list(*first, items, column),
            };
            if let Some(first) = strips.first_mut() {
                first.space_above = space;
            }
            all.extend(strips);
        }
        all
    }

    fn list(&self, first: Option<u64>, items: &[RichText], column: Column) -> Vec<Strip> {
        let widest = self.text.set(&list_label(first, items.len()), &self.style_of(Type::Body).0).width();
        let indent = INDENT.max(widest + 8.0).min(column.width / 2.0);
        let mut all = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let label = self.lines(&list_label(first, index), Type::Body, column, false, Vec::new());
            let label = Strip::joined(tagged(label, Role::ListLabel));
            let mut body = self.nodes(item, column.part(indent, column.width - indent, self.right_to_left), ITEM_SPACE);
            if body.is_empty() {
                body.push(Strip { height: label.height, space_above: ITEM_SPACE, ..Strip::default() });
            }
            let mut body = tagged(body, Role::ListBody);
            body[0].steps.splice(..0, label.steps);
            all.extend(tagged(body, Role::ListItem));
        }
        tagged(all, Role::List { is_numbered: first.is_some() })
    }

    fn paragraph(&self, spans: &[Span], column: Column) -> Vec<Strip> {
        let (mut markup, mut links) = (String::new(), Vec::new());
        for spans in spans.chunk_by(|a, b| a.link == b.link) {
            let mut words = String::new();
            for span in spans {
                let own = span.text.split('\n').map(text::escape).collect::<Vec<_>>().join("<br>");
                let tags = [("b", span.is_bold), ("i", span.is_italic)].into_iter().filter(|(_, is_on)| *is_on);
                words += &tags.fold(own, |inner, (tag, _)| format!("<{tag}>{inner}</{tag}>"));
            }
            if let Some(address) = &spans[0].link {
                words = format!("<span style=\"color:{}\"><u>{words}</u></span>", self.style.link());
                links.push((address.as_str(), spans.iter().map(|span| letters(&span.text)).sum()));
            }
            markup += &words;
        }
        links.retain(|(_, letters)| *letters > 0);
        links.reverse();
        tagged(self.wrapped(&markup, Type::Body, column, links), Role::Paragraph)
    }

    fn wrapped(&self, markup: &str, kind: Type, column: Column, links: Vec<Link<'_>>) -> Vec<Strip> {
        let wrapped = self.text.wrap(markup, &self.style_of(kind).0, column.width);
        // A screen reader runs lines together, unless each ends in a space that isn't dropped.
        let mut lines = self.lines(&wrapped.replace("<br>", "\u{a0}<br>"), kind, column, false, links);
        // Neither the first line nor the last stands alone on a page.
        for index in [0, lines.len().saturating_sub(2)] {
            if index + 1 < lines.len() {
                lines[index].keeps_with_next = true;
            }
        }
        lines
    }

    /// `links` are those of the underlined text, from the last.
    fn lines(&self, markup: &str, kind: Type, column: Column, at_end: bool, mut links: Vec<Link<'_>>) -> Vec<Strip> {
        /// From the middle of a line down to its baseline, in font sizes.
        const DROP: f64 = 0.36;
        let (style, leading) = self.style_of(kind);
        let block = self.text.set(markup, &style);
        let at_right = (self.right_to_left || block.right_to_left) != at_end;
        let (align, x) = if at_right { (Align::End, column.left + column.width) } else { (Align::Start, column.left) };
        let strip = |line: &Line| {
            let place = Affine::translate((x, leading / 2.0 + DROP * style.size - line.baseline));
            let text = |runs: &[Run]| {
                let mut part = line.clone();
                part.runs = runs.to_vec();
                let block = Arc::new(TextBlock { lines: vec![part], right_to_left: block.right_to_left });
                Step::Text(vec![Label { block, align, transform: Affine::IDENTITY }.into()], place)
            };
            let mut steps = Vec::new();
            for runs in line.runs.chunk_by(|a, b| !a.style.rules.under && !b.style.rules.under) {
                let Some((address, left)) = links.last_mut().filter(|_| runs[0].style.rules.under) else {
                    steps.push(text(runs));
                    continue;
                };
                let area =
                    Rect::from_origin_size((x + line.origin(align).x + runs[0].x, 0.0), (runs[0].width, leading));
                let link = Step::Link { area, address: (*address).to_owned() };
                steps.extend([Step::Open(Role::Link), text(runs), link, Step::Close]);
                *left = left.saturating_sub(letters(&runs[0].text));
                links.pop_if(|(_, left)| *left == 0);
            }
            Strip { steps, height: leading, ..Strip::default() }
        };
        block.lines.iter().map(strip).collect()
    }
}

fn letters(text: &str) -> usize {
    text.chars().filter(|c| !c.is_whitespace() && !c.is_control()).count()
}
