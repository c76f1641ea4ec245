//! A report as the parts of a mail: HTML in the tables and inline styles that mail clients keep, plain text, and images.

use super::block::{Block, Cell, ChartBlock, Content, columns};
use super::fragments::{Fragments, LAYOUT_TABLE};
use super::page_style::PageStyle;
use super::{Report, ReportFormat, given, pictures, plain_text};
use crate::base::error::Result;
use crate::base::geometry::Size;
use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::graphics::output::html::escape;
use crate::graphics::output::{Format, OutputOptions, PngCompression, fingerprint};
use crate::graphics::scene::Scene;
use crate::render::preset::{EMAIL_DENSITY, EMAIL_WIDTH};
use crate::render::{Preset, Renderer};

/// From the mail's edge to its text. A chart of the full width has as much clear space of its own.
const MARGIN: f64 = 25.0;
const GAP: f64 = 20.0;
/// The clear space round a chart in a row.
const EDGE: f64 = 4.0;
/// Charts in a row have one height, and are drawn no narrower than this.
const ROW_HEIGHT: f64 = 230.0;
const LEAST_CANVAS: f64 = 170.0;
/// A chart of the whole width is drawn smaller and enlarged, so that its text still reads when a phone shrinks it.
const WHOLE_CANVAS: Size = Size::new(460.0, 290.0);
/// Gmail cuts a message off after so many bytes of HTML.
const GMAIL_BYTES: usize = 102_000;

/// The parts of a mail, for any mailer. [`to_eml`](Self::to_eml) makes a whole message of them.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Email {
    /// The one that the report gives, or else its title.
    pub subject: String,
    /// The HTML body. It refers to each image as `cid:` and its content id.
    pub html: String,
    /// The plain-text body, with each chart's alt text in its place.
    pub text: String,
    /// The charts, sparklines and images in their order, and then the logo, to be attached inline.
    pub images: Vec<InlineImage>,
    /// The report's PDF, if it asks for that.
    pub attachments: Vec<Attachment>,
    /// Each names its chart in its key.
    pub warnings: Vec<Warning>,
}

/// A picture that a mail's HTML shows.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct InlineImage {
    /// Its `Content-ID`, without the angle brackets. It derives from the picture, so two mails of a thread don't mix
    /// theirs up.
    pub content_id: String,
    /// Such as `chart-1.png`.
    pub file_name: String,
    /// Such as `image/png`.
    pub mime_type: &'static str,
    /// The file's content.
    pub bytes: Vec<u8>,
}

/// A file that goes with a mail.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Attachment {
    /// It is made of the report's title.
    pub file_name: String,
    /// Such as `application/pdf`.
    pub mime_type: &'static str,
    /// The file's content.
    pub bytes: Vec<u8>,
}

pub(super) fn write(report: &Report, renderer: &Renderer) -> Result<Email> {
    let (warnings, locale, style) = (report.begin()?, report.locale(), report.style());
    let mail = report.mail.clone()?;
    let mut attachments = Vec::new();
    if mail.attaches_pdf {
        let pdf = report.to_pdf(renderer)?;
        warnings.extend(pdf.warnings);
        let (file_name, mime_type) = (file_name(&report.title), ReportFormat::Pdf.mime_type());
        attachments.push(Attachment { file_name, mime_type, bytes: pdf.bytes });
    }
    let renderer = renderer.clone().preset(Preset::Email);
    let fragments = Fragments { style: &style, right_to_left: locale.is_right_to_left() };
    let images = Images { renderer: &renderer, all: Vec::new() };
    let mut body = Body { renderer: &renderer, warnings: &warnings, fragments: &fragments, images, level: 2 };
    let rows = body.rows(report)?;
    let (html, images) = (document(report, &rows, &fragments, locale.tag()), body.images.all);
    if html.len() > GMAIL_BYTES {
        let message = format!(
            "the mail has {} KB of HTML, and Gmail cuts it off after 102 KB; show fewer rows, and attach the PDF",
            html.len().div_ceil(1000)
        );
        warnings.push(Warning::new(WarningKind::Fit, message));
    }
    let (subject, text) = (mail.subject.unwrap_or_else(|| report.title.clone()), plain_text::write(report));
    Ok(Email { subject, html, text, images, attachments, warnings: renderer.admit(warnings.into_vec())? })
}

/// `Statement-for-Acme.pdf`, with nothing in it that a file system minds.
fn file_name(title: &str) -> String {
    const LONGEST: usize = 80;
    let words: Vec<&str> = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let name = if words.is_empty() { "report".to_owned() } else { words.join("-") };
    format!("{}.pdf", &name[..name.floor_char_boundary(LONGEST)])
}

struct Images<'a> {
    renderer: &'a Renderer,
    all: Vec<InlineImage>,
}

impl Images<'_> {
    /// The attributes that show a PNG file in this size.
    fn add(&mut self, kind: &str, bytes: Vec<u8>, size: Size, alt: &str) -> String {
        let known = self.all.iter().position(|image| kind != "chart" && image.bytes == bytes);
        let index = known.unwrap_or_else(|| {
            let name = format!("{kind}-{}", self.all.iter().filter(|it| it.file_name.starts_with(kind)).count() + 1);
            let content_id = format!("{name}.{:016x}@stillplot", fingerprint(&bytes));
            let (file_name, mime_type) = (format!("{name}.png"), Format::Png.mime_type());
            self.all.push(InlineImage { content_id, file_name, mime_type, bytes });
            self.all.len() - 1
        });
        let (id, Size { width, height }) = (&self.all[index].content_id, size);
        format!("src=\"cid:{id}\" width=\"{width:.0}\" height=\"{height:.0}\" alt=\"{}\"", escape(alt))
    }

    fn add_scene(&mut self, kind: &str, scene: &Scene, alt: &str) -> Result<String> {
        let (scale, dpi) = (EMAIL_DENSITY, self.renderer.output_options(scene.size).dpi);
        let options = OutputOptions { scale, dpi, png: PngCompression::Smallest, ..OutputOptions::default() };
        let bytes = self.renderer.encode(scene, Format::Png, &options)?;
        Ok(self.add(kind, bytes, scene.size, alt))
    }
}

struct Body<'a> {
    renderer: &'a Renderer,
    warnings: &'a Warnings,
    fragments: &'a Fragments<'a>,
    images: Images<'a>,
    /// That of the charts' titles.
    level: u8,
}

impl Body<'_> {
    fn rows(&mut self, report: &Report) -> Result<String> {
        let (mut rows, mut above) = (String::new(), 24);
        for block in &report.blocks {
            match block {
                Block::PageBreak => {}
                Block::Heading(text) => {
                    rows += &self.padded(32, &self.fragments.heading(2, 20, text));
                    (self.level, above) = (3, 14);
                }
                Block::Row(cells) => {
                    rows += &self.row(cells, above)?;
                    above = 24;
                }
            }
        }
        let PageStyle { rule, accent, .. } = self.fragments.style;
        let line = |class: &str, border: String| {
            format!("<div{class} style=\"border-top:{border};font-size:0;line-height:0\">&nbsp;</div>")
        };
        if let Some(footer) = given(&report.footer) {
            let rule = line(" class=\"rule\"", format!("1px solid {rule}"));
            rows += &self.padded(32, &(rule + &self.fragments.muted(Some(footer), 13, 12)));
        }
        let mut header = String::new();
        if let Some(logo) = report.logo.as_ref().and_then(|logo| pictures::logo(logo, self.renderer, self.warnings)) {
            let image = self.images.add_scene("logo", &logo, "")?;
            let style = "display:block;border:0;box-sizing:content-box";
            header += &self.padded(28, &format!("<img class=\"card\" {image} style=\"{style}\">"));
        }
        let titles =
            self.fragments.heading(1, 26, &report.title) + &self.fragments.muted(given(&report.subtitle), 16, 6);
        header += &self.padded(if header.is_empty() { 32 } else { 20 }, &titles);
        header += &self.padded(16, &line("", format!("2px solid {accent}")));
        Ok(header + &rows + &self.padded(32, ""))
    }

    /// The words line up with the ink of the charts, whose clear edge shrinks with them on a phone.
    fn padded(&self, above: u32, content: &str) -> String {
        let padding = format!("padding:{above}px {MARGIN}px 0;padding:{above}px 4.17% 0");
        format!("<tr><td style=\"{padding};font-family:{}\">{content}</td></tr>\n", self.fragments.font_family())
    }

    fn row(&mut self, cells: &[Cell], above: u32) -> Result<String> {
        // The margins are a percentage, which may round up.
        let width = EMAIL_WIDTH - 2.0 * MARGIN - 1.0;
        match cells {
            [Cell { content: Content::Chart(chart), .. }] if chart.is_large && chart.word_size().is_none() => {
                return self.wide_chart(chart, above);
            }
            [only] => {
                let content = self.cell(&only.content, width, true)?;
                return Ok(self.padded(above, &content));
            }
            _ => {}
        }
        // Inline blocks wrap on a phone even where the style sheet is dropped. Outlook needs a table, and alone sees it.
        let mut html = format!("<div style=\"font-size:0\"><!--[if mso]><{LAYOUT_TABLE}><tr><![endif]-->");
        let is_small = |cell: &Cell| matches!(&cell.content, Content::Chart(chart) if chart.view.kpi().is_some());
        let gap = if cells.iter().all(is_small) { GAP / 2.0 } else { GAP };
        for (index, (cell, (_, width))) in cells.iter().zip(columns(cells, width, gap)).enumerate() {
            let gap = if index + 1 < cells.len() { gap } else { 0.0 };
            let (class, outer) = (if is_small(cell) { "small" } else { "cell" }, width + gap);
            let (side, content) = (self.fragments.end(), self.cell(&cell.content, width, false)?);
            html += &format!(
                "<!--[if mso]><td width=\"{outer}\" valign=\"top\"><![endif]-->\
                 <div class=\"{class}\" style=\"display:inline-block;vertical-align:top;width:100%;max-width:{outer}px\">\
                 <div style=\"padding-top:{above}px;padding-{side}:{gap}px;font-size:14px\">{content}</div></div>\
                 <!--[if mso]></td><![endif]-->"
            );
        }
        Ok(self.padded(0, &(html + "<!--[if mso]></tr></table><![endif]--></div>")))
    }

    fn wide_chart(&mut self, chart: &ChartBlock, above: u32) -> Result<String> {
        let drawing = chart.drawn(self.renderer.draw(&chart.view), self.warnings)?;
        let size = drawing.scene.size * (EMAIL_WIDTH / drawing.scene.size.width);
        let image = self.images.add("chart", drawing.encode(Format::Png)?, size, drawing.alt_text());
        let picture = self.picture(&image, &format!("width:100%;max-width:{EMAIL_WIDTH}px"));
        let words = Some(self.fragments.chart_words(chart)).filter(|words| !words.is_empty());
        Ok(self.padded(above, &self.fragments.chart_titles(chart, self.level))
            + &format!("<tr><td class=\"wide\">{picture}</td></tr>\n")
            + &words.map(|words| self.padded(0, &words)).unwrap_or_default())
    }

    fn picture(&self, image: &str, width: &str) -> String {
        let style =
            format!("display:block;{width};height:auto;border:0;font-size:14px;color:{}", self.fragments.style.muted);
        format!("<img {image} class=\"card\" style=\"{style}\">")
    }

    fn cell(&mut self, content: &Content, width: f64, is_alone: bool) -> Result<String> {
        match content {
            Content::Text(text) => Ok(self.fragments.text(text)),
            Content::Image(image) => {
                let scene = pictures::image(image, Size::new(width, 4.0 * width), self.renderer, self.warnings)?;
                let shown = self.images.add_scene("image", &scene, image.alt.as_deref().unwrap_or_default())?;
                Ok(self.picture(&shown, "max-width:100%"))
            }
            Content::Chart(chart) => {
                let (fragments, content) = (self.fragments, self.chart(chart, width, is_alone)?);
                chart.pass_on_warnings(self.warnings);
                Ok(fragments.chart_titles(chart, self.level) + &content + &fragments.chart_words(chart))
            }
        }
    }

    fn chart(&mut self, chart: &ChartBlock, width: f64, is_alone: bool) -> Result<String> {
        let images = &mut self.images;
        let embed = &mut |scene: &Scene| {
            Ok(format!("<img {} style=\"border:0;vertical-align:middle\">", images.add_scene("line", scene, "")?))
        };
        if let Some((card, style)) = chart.view.kpi() {
            return self.fragments.key_figure(card, style, width, embed);
        }
        if let Some((table, style)) = chart.view.table() {
            return self.fragments.table(table, style, embed);
        }
        if let Some(remark) = chart.remark() {
            return Ok(self.fragments.muted(Some(remark), 14, 6));
        }
        let (view, _) = chart.with_edge(EDGE);
        let size = if is_alone { WHOLE_CANVAS } else { Size::new(width.max(LEAST_CANVAS), ROW_HEIGHT) };
        let mut drawing = chart.drawn(self.renderer.draw_near(&view, size), self.warnings)?;
        let most = if chart.word_size().is_some() { 1.0 } else { f64::MAX };
        let shown = (width / drawing.scene.size.width).min(most);
        drawing.options.scale = EMAIL_DENSITY * shown.max(1.0);
        let size = drawing.scene.size * shown;
        let image = self.images.add("chart", drawing.encode(Format::Png)?, size, drawing.alt_text());
        let fills = if chart.word_size().is_some() { "max-width:100%" } else { "width:100%" };
        Ok(self.picture(&image, &format!("{fills};margin-top:8px")))
    }
}

fn document(report: &Report, rows: &str, fragments: &Fragments<'_>, language: &str) -> String {
    let (title, background) = (escape(&report.title), fragments.style.background);
    let language = format!("lang=\"{language}\" dir=\"{}\"", if fragments.right_to_left { "rtl" } else { "ltr" });
    let readout = report.charts().find_map(|chart| chart.view.readout.as_deref()).map(|readout| &readout.style);
    // Gmail drops a whole sheet for one rule that it doesn't know, so dark mode has its own.
    let dark_mode = fragments.dark_mode(readout);
    // Clients strip the attributes of `html` and `body`, so the outer table repeats them.
    format!(
        r#"<!DOCTYPE html>
<html {language}>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{title}</title>
<style>
@media screen and (max-width: 599px) {{
.cell {{ max-width: 100% !important; }}
.cell > div {{ padding-left: 0 !important; padding-right: 0 !important; }}
.small {{ max-width: 50% !important; }}
.bar {{ display: none !important; }}
.figures {{ font-size: 13px !important; }}
}}
</style>
<style>
{dark_mode}</style>
</head>
<body class="ground" style="margin:0;padding:0;background:{background}">
<{LAYOUT_TABLE} class="ground" width="100%" bgcolor="{background}" {language}><tr><td align="center">
<{LAYOUT_TABLE} width="{EMAIL_WIDTH}" style="width:100%;max-width:{EMAIL_WIDTH}px;table-layout:fixed;word-break:break-word">
{rows}</table>
</td></tr></table>
</body>
</html>
"#
    )
}
