//! A report as the plain part of a mail.

use unicode_width::UnicodeWidthStr;

use super::block::{Block, ChartBlock, Content};
use super::rich_text::{Node, RichText, Span, list_label};
use super::{Report, given};
use crate::figure::readout::{Cell, ColumnKind, KpiCard, TextTable};

pub(super) fn write(report: &Report) -> String {
    let mut paragraphs = vec![report.title.clone()];
    paragraphs.extend(given(&report.subtitle).map(str::to_owned));
    for block in &report.blocks {
        match block {
            Block::Heading(text) => paragraphs.push(format!("{text}\n{}", "=".repeat(text.width().min(72)))),
            Block::PageBreak => {}
            Block::Row(cells) => {
                for cell in cells {
                    match &cell.content {
                        Content::Chart(block) => paragraphs.extend(chart(block)),
                        Content::Text(text) => paragraphs.push(rich(text, "\n\n")),
                        Content::Image(image) => paragraphs.extend(given(&image.alt).map(|alt| format!("[{alt}]"))),
                    }
                }
            }
        }
    }
    paragraphs.extend(given(&report.footer).map(|footer| format!("---\n{footer}")));
    paragraphs.join("\n\n").replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "") + "\n"
}

fn chart(block: &ChartBlock) -> Vec<String> {
    let view = &block.view;
    let mut paragraphs = Vec::from_iter(block.is_large.then(|| "---".to_owned()));
    paragraphs.push(match (view.kpi(), view.table()) {
        (Some((card, _)), _) => key_figure(card),
        (_, Some((rows, _))) => {
            let titles = [&block.title, &block.subtitle].into_iter().flatten().cloned();
            titles.chain(table(rows)).collect::<Vec<_>>().join("\n")
        }
        _ => view.alt_text(),
    });
    paragraphs.extend([&view.caption, &view.description].into_iter().filter_map(given).map(str::to_owned));
    paragraphs
}

fn key_figure(card: &KpiCard) -> String {
    let period = card.period.iter().map(String::as_str);
    let name = std::iter::once(&*card.label).chain(period).filter(|it| !it.is_empty()).collect::<Vec<_>>().join(", ");
    let mut lines = vec![if name.is_empty() { card.value.clone() } else { format!("{name}: {}", card.value) }];
    lines.extend(card.change.iter().map(|change| format!("{}, {}", change.text, change.versus)));
    lines.extend(card.remark.clone());
    lines.extend(card.target.iter().map(|target| target.text.clone()));
    lines.join("\n  ")
}

/// In columns, for a font of fixed width. A column that is only a sparkline has nothing to say.
fn table(table: &TextTable) -> Vec<String> {
    let body = || table.rows.iter().chain(&table.totals);
    let has_text = |column: &usize| body().any(|row| !row[*column].text.is_empty());
    let width = |column: usize| {
        body().map(|row| row[column].text.width()).fold(table.columns[column].header.width(), usize::max)
    };
    let columns: Vec<(usize, usize)> = (0..table.columns.len()).filter(has_text).map(|it| (it, width(it))).collect();
    let line = |text: &dyn Fn(usize, usize) -> String| {
        let padded = columns.iter().map(|&(column, width)| {
            let text = text(column, width);
            let pad = " ".repeat(width.saturating_sub(text.width()));
            if table.columns[column].kind == ColumnKind::Name { text + &pad } else { pad + &text }
        });
        padded.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    let row = |cells: &Vec<Cell>| line(&|column, _| cells[column].text.clone());
    let rule = line(&|_, width| "-".repeat(width));
    let mut lines = Vec::new();
    if !columns.is_empty() {
        lines.extend([line(&|column, _| table.columns[column].header.clone()), rule.clone()]);
        lines.extend(table.rows.iter().map(row));
        lines.extend(table.totals.iter().flat_map(|totals| [rule.clone(), row(totals)]));
    }
    lines.extend(table.remark.clone());
    lines
}

fn rich(text: &RichText, between: &str) -> String {
    let node = |node: &Node| match node {
        Node::Paragraph(spans) => spans.chunk_by(|a, b| a.link == b.link).map(linked).collect(),
        Node::List(first, items) => {
            let item = |(index, item)| {
                let label = list_label(*first, index);
                let indent = format!("\n{} ", " ".repeat(label.width()));
                format!("{label} {}", rich(item, "\n").replace('\n', &indent))
            };
            items.iter().enumerate().map(item).collect::<Vec<_>>().join("\n")
        }
    };
    text.0.iter().map(node).collect::<Vec<String>>().join(between)
}

/// The words of one link, or of none, and its address unless they say it.
fn linked(spans: &[Span]) -> String {
    let words: String = spans.iter().map(|span| span.text.as_str()).collect();
    match &spans[0].link {
        Some(address) if !address.trim_end_matches('/').ends_with(words.trim_end_matches('/')) => {
            format!("{words} <{address}>")
        }
        _ => words,
    }
}
