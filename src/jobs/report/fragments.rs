//! Text, key figures and tables as HTML, for a web page and a mail alike. Styles are inline, since mail clients may drop a
//! style sheet; the classes serve only dark mode.

use std::fmt::Write;

use super::block::ChartBlock;
use super::page_style::{DARK_BACKGROUND, LIGHT_INK, PageStyle};
use super::rich_text::{Node, RichText, Span};
use super::{given, pictures};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::Size;
use crate::figure::readout::{Cell, CellBar, ColumnKind, KpiCard, ReadoutStyle, TextTable};
use crate::graphics::output::html::{FONT_FAMILIES, escape};
use crate::graphics::scene::Scene;

/// The start of a table that only lays things out.
pub(super) const LAYOUT_TABLE: &str = r#"table role="presentation" cellpadding="0" cellspacing="0" border="0""#;

const CARD_SPARKLINE: Size = Size::new(104.0, 26.0);
const CELL_SPARKLINE: Size = Size::new(56.0, 16.0);
const BAR_WIDTH: f64 = 64.0;
/// From a number to its sparkline or its bar.
const MARK_GAP: f64 = 8.0;

/// Gives the element that shows a small scene, which the text beside it already tells of.
pub(super) type Embed<'a> = &'a mut dyn FnMut(&Scene) -> Result<String>;

pub(super) struct Fragments<'a> {
    pub style: &'a PageStyle,
    pub right_to_left: bool,
}

impl Fragments<'_> {
    /// The theme's font where the reader has it, and then the usual ones.
    pub(super) fn font_family(&self) -> String {
        let own = self.style.family.iter().flat_map(|family| family.split(','));
        let names = own.map(|name| name.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), ""));
        let names = names.map(|name| name.trim().to_owned()).filter(|name| !FONT_FAMILIES.contains(name.as_str()));
        names.take(1).map(|name| format!("'{name}', ")).collect::<String>() + FONT_FAMILIES
    }

    /// The rules for a reader whose screen is dark. Charts and logos are made for the light ground, and keep it as cards.
    pub(super) fn dark_mode(&self, readout: Option<&ReadoutStyle>) -> String {
        if self.style.is_dark() {
            return String::new();
        }
        let dark = PageStyle::new(DARK_BACKGROUND, Some(LIGHT_INK), Some(self.style.accent));
        let PageStyle { background, ink, muted, rule, .. } = dark;
        let (light, link) = (self.style.background, dark.legible(self.style.accent.mix(ink, 0.5)));
        let [good, bad] =
            readout.map_or([ink; 2], |it| [it.good, it.bad].map(|color| dark.legible(color.mix(ink, 0.35))));
        format!(
            "@media screen and (prefers-color-scheme: dark) {{
.ground {{ background: {background} !important; }}
.ink {{ color: {ink} !important; }}
.muted {{ color: {muted} !important; }}
.link {{ color: {link} !important; }}
.good {{ color: {good} !important; }}
.bad {{ color: {bad} !important; }}
.rule, .rule td {{ border-color: {rule} !important; }}
.strong-rule th, .strong-rule td {{ border-color: {muted} !important; }}
.track {{ background: {rule} !important; }}
.card {{ background: {light}; border-radius: 8px; padding: 8px; box-sizing: border-box; }}
.wide {{ padding: 0 4.17% !important; }}
}}
"
        )
    }

    fn line(&self, text: Option<&str>, size: u32, above: u32, is_strong: bool) -> String {
        let (class, color, weight) = match is_strong {
            true => ("ink", self.style.ink, "font-weight:600;"),
            false => ("muted", self.style.muted, ""),
        };
        let style = format!("margin:{above}px 0 0;font-size:{size}px;line-height:1.4;{weight}color:{color}");
        text.map_or_else(String::new, |text| {
            format!("<p class=\"{class}\" style=\"{style}\">{}</p>", escape(text).replace('\n', "<br>"))
        })
    }

    /// `level` is that of its title among the headings.
    pub(super) fn chart_titles(&self, chart: &ChartBlock, level: u8) -> String {
        let style = format!("margin:0;font-size:16px;line-height:1.35;font-weight:600;color:{}", self.style.ink);
        let title = given(&chart.title)
            .map(|text| format!("<h{level} class=\"ink\" style=\"{style}\">{}</h{level}>", escape(text)));
        title.unwrap_or_default() + &self.line(given(&chart.subtitle), 13, 2, false)
    }

    pub(super) fn chart_words(&self, chart: &ChartBlock) -> String {
        self.line(given(&chart.view.caption), 14, 6, true) + &self.line(given(&chart.view.description), 14, 4, false)
    }

    pub(super) fn muted(&self, text: Option<&str>, size: u32, above: u32) -> String {
        self.line(text, size, above, false)
    }

    pub(super) fn heading(&self, level: u8, size: u32, text: &str) -> String {
        let style = format!("margin:0;font-size:{size}px;line-height:1.25;font-weight:600;color:{}", self.style.ink);
        format!("<h{level} class=\"ink\" style=\"{style}\">{}</h{level}>", escape(text))
    }

    pub(super) fn text(&self, text: &RichText) -> String {
        let style = format!("font-size:15px;line-height:1.5;color:{}", self.style.ink);
        format!("<div class=\"ink\" style=\"{style}\">{}</div>", self.nodes(text, 10))
    }

    fn nodes(&self, text: &RichText, gap: u32) -> String {
        let mut html = String::new();
        for (index, node) in text.0.iter().enumerate() {
            let margin = format!("margin:{}px 0 0", if index == 0 { 0 } else { gap });
            match node {
                Node::Paragraph(spans) => {
                    let words: String =
                        spans.chunk_by(|a, b| a.link == b.link).map(|spans| self.spans(spans)).collect();
                    write!(html, "<p style=\"{margin}\">{words}</p>").ok();
                }
                Node::List(first, items) => {
                    let (tag, start) =
                        first.map_or(("ul", String::new()), |first| ("ol", format!(" start=\"{first}\"")));
                    let items: String = items
                        .iter()
                        .map(|item| format!("<li style=\"margin:2px 0\">{}</li>", self.nodes(item, 2)))
                        .collect();
                    let side = self.start();
                    write!(html, "<{tag}{start} style=\"{margin};padding:0;padding-{side}:22px\">{items}</{tag}>").ok();
                }
            }
        }
        html
    }

    /// Those of one link, or of none.
    fn spans(&self, spans: &[Span]) -> String {
        let span = |span: &Span| {
            let tags = [("em", span.is_italic), ("strong", span.is_bold)].into_iter().filter(|(_, is_on)| *is_on);
            tags.fold(escape(&span.text).replace('\n', "<br>"), |inner, (tag, _)| format!("<{tag}>{inner}</{tag}>"))
        };
        let words: String = spans.iter().map(span).collect();
        match &spans[0].link {
            Some(address) => {
                format!(
                    "<a class=\"link\" href=\"{}\" style=\"color:{}\">{words}</a>",
                    escape(address),
                    self.style.link()
                )
            }
            None => words,
        }
    }

    pub(super) fn start(&self) -> &'static str {
        if self.right_to_left { "right" } else { "left" }
    }

    pub(super) fn end(&self) -> &'static str {
        if self.right_to_left { "left" } else { "right" }
    }

    /// A number keeps its sign before it in any language.
    fn number(&self, text: &str) -> String {
        if self.right_to_left { format!("<span dir=\"ltr\">{}</span>", escape(text)) } else { escape(text) }
    }

    pub(super) fn key_figure(
        &self,
        card: &KpiCard,
        style: &ReadoutStyle,
        width: f64,
        embed: Embed<'_>,
    ) -> Result<String> {
        /// About the width of a figure, in font sizes.
        const ADVANCE: f64 = 0.6;
        let size = (width / (ADVANCE * card.value.chars().count() as f64)).clamp(14.0, 28.0).floor();
        let mut html = self.line(Some(&*card.label).filter(|label| !label.is_empty()), 13, 0, true);
        html += &self.line(card.period.as_deref(), 12, 0, false);
        let big =
            format!("margin:2px 0 0;font-size:{size}px;line-height:36px;font-weight:600;color:{}", self.style.ink);
        write!(html, "<p class=\"ink\" style=\"{big};white-space:nowrap\">{}</p>", self.number(&card.value)).ok();
        if let Some(change) = &card.change {
            let (class, color) = match change.is_good {
                Some(true) => ("good", style.good),
                Some(false) => ("bad", style.bad),
                None => ("muted", self.style.muted),
            };
            let words = format!("{} {}", change.direction.symbol(), self.number(&change.text));
            let look = format!("margin:0;font-size:13px;line-height:1.4;font-weight:600;color:{color}");
            write!(html, "<p class=\"{class}\" style=\"{look}\">{}</p>", words.trim()).ok();
            html += &self.line(Some(&change.versus), 12, 0, false);
        }
        html += &self.line(card.remark.as_deref(), 12, 0, false);
        if let Some(target) = &card.target {
            if let Some(share) = target.share {
                let (done, fill) = ((100.0 * share.clamp(0.0, 1.0)).round(), "height:4px;font-size:0;line-height:0");
                let part = |class: &str, width: f64, color: Color| match width > 0.0 {
                    true => format!("<td{class} width=\"{width}%\" bgcolor=\"{color}\" style=\"{fill}\">&nbsp;</td>"),
                    false => String::new(),
                };
                let parts = part("", done, self.style.in_either_mode(style.accent))
                    + &part(" class=\"track\"", 100.0 - done, self.style.rule);
                write!(html, "<{LAYOUT_TABLE} width=\"100%\" style=\"margin-top:8px\"><tr>{parts}</tr></table>").ok();
            }
            html += &self.line(Some(&target.text), 12, 3, false);
        }
        if card.sparkline.iter().flatten().count() > 1 {
            let line = pictures::sparkline(
                &card.sparkline,
                card.is_unfinished,
                CARD_SPARKLINE,
                self.style.in_either_mode(style.accent),
            );
            write!(html, "<p style=\"margin:6px 0 0;line-height:0\">{}</p>", embed(&line)?).ok();
        }
        Ok(html)
    }

    pub(super) fn table(&self, table: &TextTable, style: &ReadoutStyle, embed: Embed<'_>) -> Result<String> {
        let PageStyle { ink, muted, rule, .. } = self.style;
        if table.rows.is_empty() {
            return Ok(self.line(table.remark.as_deref(), 14, 6, false));
        }
        let side = |column: usize| if table.columns[column].kind == ColumnKind::Name { self.start() } else { "right" };
        let has = |column: usize, test: fn(&Cell) -> bool| table.rows.iter().any(|row| test(&row[column]));
        let marks: Vec<_> =
            (0..table.columns.len()).map(|it| [has(it, has_sparkline), has(it, |cell| cell.bar.is_some())]).collect();
        // The outer columns line up with the text round the table.
        let padding = |column: usize| match (column == 0, column + 1 == table.columns.len()) {
            (true, _) => format!(";padding-{}:0", self.start()),
            (_, true) if table.rows.iter().all(|row| row[column].shading.is_none()) => {
                format!(";padding-{}:0", self.end())
            }
            _ => String::new(),
        };
        let mut html = format!(
            "<div style=\"overflow-x:auto\"><table class=\"ink figures\" width=\"100%\" cellpadding=\"6\" cellspacing=\"0\" border=\"0\" \
             style=\"margin-top:6px;border-collapse:collapse;font-size:14px;line-height:1.35;word-break:normal;color:{ink}\">\
             <thead><tr class=\"strong-rule\">"
        );
        for (index, column) in table.columns.iter().enumerate() {
            let look = format!(
                "border-bottom:1px solid {muted};font-size:12px;font-weight:600;color:{muted}{}",
                padding(index)
            );
            let place = format!("align=\"{}\" valign=\"bottom\"", side(index));
            write!(
                html,
                "<th class=\"muted\" scope=\"col\" {place} style=\"{look}\">{}</th>",
                escape(&column.header) + &filler(marks[index], None)
            )
            .ok();
        }
        html += "</tr></thead><tbody>\n";
        let rows = table.rows.iter().map(|row| (row, false)).chain(table.totals.iter().map(|row| (row, true)));
        for (place, (row, is_totals)) in rows.enumerate() {
            html +=
                if is_totals { "<tr class=\"strong-rule\" style=\"font-weight:600\">" } else { "<tr class=\"rule\">" };
            let border = match (is_totals, place) {
                (true, _) => format!("border-top:1px solid {muted}"),
                (_, 0) => "border:0".to_owned(),
                _ => format!("border-top:1px solid {rule}"),
            };
            for (index, cell) in row.iter().enumerate() {
                let is_name = table.columns[index].kind == ColumnKind::Name;
                let (class, colors) = match cell.shading {
                    Some(shading) => (format!(" bgcolor=\"{}\"", shading.fill), format!(";color:{}", shading.text)),
                    None if cell.is_muted => (" class=\"muted\"".to_owned(), format!(";color:{muted}")),
                    None => Default::default(),
                };
                let place = if is_name { String::new() } else { " align=\"right\" nowrap".to_owned() };
                let content = self.cell(cell, is_name, table.is_unfinished, style.accent, embed)?
                    + &filler(marks[index], Some(cell));
                write!(html, "<td{class}{place} style=\"{border}{}{colors}\">{content}</td>", padding(index)).ok();
            }
            html += "</tr>\n";
        }
        Ok(html + "</tbody></table></div>" + &self.line(table.remark.as_deref(), 12, 4, false))
    }

    fn cell(&self, cell: &Cell, is_name: bool, is_unfinished: bool, color: Color, embed: Embed<'_>) -> Result<String> {
        let mut html = match (cell.is_repeat, is_name) {
            (true, _) => String::new(),
            (_, true) => escape(&cell.text),
            _ => self.number(&cell.text),
        };
        if has_sparkline(cell) {
            let line =
                pictures::sparkline(&cell.sparkline, is_unfinished, CELL_SPARKLINE, self.style.in_either_mode(color));
            html += &(spacer("", MARK_GAP) + &embed(&line)?);
        }
        if let Some(CellBar { zero, end, color }) = cell.bar {
            // A border, since clients drop the background of an empty element. Outlook shows the number alone.
            let [from, to] = [zero.min(end), zero.max(end)].map(|share| (share * BAR_WIDTH).round());
            let length = (to - from).max(1.0);
            let margin = format!("0 {}px 0 {}px", BAR_WIDTH - from - length, from + MARK_GAP);
            let color = self.style.in_either_mode(color);
            let look = format!("display:inline-block;width:{length}px;margin:{margin};border-top:9px solid {color}");
            write!(html, "<span class=\"bar\" style=\"{look}\"></span>").ok();
        }
        Ok(html)
    }
}

fn has_sparkline(cell: &Cell) -> bool {
    cell.sparkline.iter().any(Option::is_some)
}

fn spacer(class: &str, width: f64) -> String {
    format!("<span{class} style=\"display:inline-block;width:{width}px\"></span>")
}

/// Keeps a column's numbers in line where a cell lacks the sparkline or the bar that others have.
fn filler([has_lines, has_bars]: [bool; 2], cell: Option<&Cell>) -> String {
    let line = (has_lines && !cell.is_some_and(has_sparkline)).then(|| spacer("", MARK_GAP + CELL_SPARKLINE.width));
    let bar =
        (has_bars && cell.is_none_or(|it| it.bar.is_none())).then(|| spacer(" class=\"bar\"", MARK_GAP + BAR_WIDTH));
    line.into_iter().chain(bar).collect()
}
