//! A report as one web page, with its charts as inline SVG.

use super::block::{Block, Cell, ChartBlock, Content, USUAL_EDGE, columns};
use super::fragments::Fragments;
use super::page_style::PageStyle;
use super::{Report, given, pictures};
use crate::base::error::Result;
use crate::base::geometry::Size;
use crate::base::warning::{WarningKind, Warnings};
use crate::graphics::output::html::{escape, page_head};
use crate::graphics::output::{Format, OutputOptions};
use crate::graphics::scene::Scene;
use crate::render::{Rendered, Renderer};

const WIDTH: f64 = 760.0;
const GAP: f64 = 24.0;
const PHONE: Size = Size::new(360.0, 280.0);
/// The clear space round a chart's ink.
const EDGE: f64 = 4.0;

struct Page<'a> {
    renderer: &'a Renderer,
    warnings: &'a Warnings,
    fragments: Fragments<'a>,
    /// That of the charts' titles.
    level: u8,
}

pub(super) fn write(report: &Report, renderer: &Renderer) -> Result<Rendered> {
    let (warnings, locale, style) = (report.begin()?, report.locale(), report.style());
    let fragments = Fragments { style: &style, right_to_left: locale.is_right_to_left() };
    let readout = report.charts().find_map(|chart| chart.view.readout.as_deref()).map(|readout| &readout.style);
    let sheet = sheet(&style, &fragments.font_family()) + &fragments.dark_mode(readout);
    let mut html = page_head(&report.title, locale.tag(), fragments.right_to_left, &sheet);
    let mut page = Page { renderer, warnings: &warnings, fragments, level: 2 };

    html +=
        &format!("<div class=\"page ground\">\n<header class=\"ink\">\n<div>\n<h1>{}</h1>\n", escape(&report.title));
    html += &(page.fragments.muted(given(&report.subtitle), 16, 6) + "</div>\n");
    if let Some(logo) = report.logo.as_ref().and_then(|logo| pictures::logo(logo, renderer, &warnings)) {
        html += &format!("<div class=\"logo card\">{}</div>\n", page.decoration(&logo)?);
    }
    html += "</header>\n<main>\n";
    for block in &report.blocks {
        html += &match block {
            Block::Heading(text) => {
                page.level = 3;
                format!("<h2 class=\"ink\">{}</h2>\n", escape(text))
            }
            Block::PageBreak => "<div class=\"break\"></div>\n".to_owned(),
            Block::Row(cells) => page.row(cells)?,
        };
    }
    html += "</main>\n";
    if let Some(footer) = given(&report.footer) {
        html += &format!("<footer class=\"rule\">{}</footer>\n", page.fragments.muted(Some(footer), 13, 0));
    }
    html += "</div>\n</body>\n</html>\n";
    Ok(Rendered { bytes: html.into_bytes(), warnings: renderer.admit(warnings.into_vec())? })
}

impl Page<'_> {
    fn row(&self, cells: &[Cell]) -> Result<String> {
        let mut html = "<div class=\"row\">\n".to_owned();
        for (cell, (_, width)) in cells.iter().zip(columns(cells, WIDTH, GAP)) {
            let (class, content) = match &cell.content {
                Content::Chart(chart) if chart.view.kpi().is_some() => ("small", self.chart(chart, width)?),
                Content::Chart(chart) => ("cell", self.chart(chart, width)?),
                Content::Text(text) => ("cell", self.fragments.text(text)),
                Content::Image(image) => {
                    let scene = pictures::image(image, Size::new(width, f64::MAX), self.renderer, self.warnings)?;
                    ("cell", self.svg(&scene, image.alt.clone())?)
                }
            };
            html += &format!("<div class=\"{class}\" style=\"flex-grow:{width}\">\n{content}</div>\n");
        }
        Ok(html + "</div>\n")
    }

    fn chart(&self, chart: &ChartBlock, width: f64) -> Result<String> {
        let embed = &mut |scene: &Scene| self.decoration(scene);
        let content = if let Some((card, style)) = chart.view.kpi() {
            self.fragments.key_figure(card, style, width, embed)?
        } else if let Some((table, style)) = chart.view.table() {
            self.fragments.table(table, style, embed)?
        } else if let Some(remark) = chart.remark() {
            self.fragments.muted(Some(remark), 14, 6)
        } else {
            let (class, edge, size) = match chart.is_large {
                true => ("large", USUAL_EDGE, Size::new(width + 2.0 * USUAL_EDGE, 440.0)),
                false => ("chart", EDGE, Size::new(width, (0.2 * width + 190.0).round())),
            };
            let (view, _) = chart.with_edge(edge);
            let svg = chart.drawn(self.renderer.draw_near(&view, size), self.warnings)?.encode(Format::Svg)?;
            let part =
                |class: &str, svg: &[u8]| format!("<div class=\"{class} card\">{}</div>", String::from_utf8_lossy(svg));
            // Shrunk to a phone, its text would be too small. It is laid out again for that, unless it then loses some.
            let layout = &view.figure.layout;
            let wants_another = !chart.is_large && width > 1.3 * PHONE.width && layout.width.is_none();
            let narrow = wants_another.then(|| self.renderer.draw_near(&view, PHONE).ok()).flatten();
            match narrow.filter(|it| it.warnings().iter().all(|warning| warning.kind() != WarningKind::Fit)) {
                Some(narrow) => part("chart desktop", &svg) + &part("chart phone", &narrow.encode(Format::Svg)?),
                None => part(class, &svg),
            }
        };
        chart.pass_on_warnings(self.warnings);
        let words = Some(self.fragments.chart_words(chart)).filter(|words| !words.is_empty());
        let caption = words.map(|words| format!("<figcaption>{words}</figcaption>\n")).unwrap_or_default();
        Ok(format!("<figure>\n{}{content}\n{caption}</figure>\n", self.fragments.chart_titles(chart, self.level)))
    }

    fn decoration(&self, scene: &Scene) -> Result<String> {
        Ok(format!("<span class=\"word\" aria-hidden=\"true\">{}</span>", self.svg(scene, None)?))
    }

    fn svg(&self, scene: &Scene, alt: Option<String>) -> Result<String> {
        let svg = self.renderer.encode(scene, Format::Svg, &OutputOptions { alt, ..OutputOptions::default() })?;
        Ok(String::from_utf8_lossy(&svg).into_owned())
    }
}

fn sheet(PageStyle { background, ink, rule, accent, .. }: &PageStyle, family: &str) -> String {
    format!(
        "html {{ color: {ink}; print-color-adjust: exact; }}
body {{ margin: 0; font-family: {family}; }}
.page {{ box-sizing: border-box; min-height: 100vh; padding: 48px max(20px, 50% - {half}px); background: {background}; }}
header {{ display: flex; justify-content: space-between; align-items: start; gap: 24px; padding-bottom: 16px; border-bottom: 2px solid {accent}; }}
h1 {{ margin: 0; font-size: 30px; font-weight: 600; line-height: 1.25; }}
main > h2 {{ margin: 36px 0 -12px; font-size: 21px; font-weight: 600; line-height: 1.25; break-after: avoid; }}
h1, h2, h3, p {{ overflow-wrap: anywhere; }}
.logo {{ flex: none; line-height: 0; }}
.row {{ display: flex; flex-wrap: wrap; gap: {GAP}px; margin-top: 28px; }}
.cell, .small {{ flex-basis: 0; min-width: 0; }}
.break {{ break-after: page; }}
figure {{ margin: 0; break-inside: avoid; }}
.chart {{ width: fit-content; max-width: 100%; margin-top: 8px; }}
.large {{ margin: 0 -{USUAL_EDGE}px; }}
svg {{ display: block; max-width: 100%; height: auto; }}
.word svg {{ display: inline-block; max-width: none; vertical-align: middle; }}
.figures {{ font-variant-numeric: tabular-nums; }}
footer {{ margin-top: 36px; padding-top: 12px; border-top: 1px solid {rule}; }}
.phone {{ display: none; }}
@media screen and (max-width: 480px) {{
.desktop {{ display: none; }}
.phone {{ display: block; }}
}}
@media screen and (max-width: 640px) {{
.page {{ padding-top: 24px; }}
header {{ flex-direction: column-reverse; gap: 16px; }}
h1 {{ font-size: 24px; }}
.cell {{ flex-basis: 100%; }}
.small {{ flex: 0 0 calc(50% - 12px) !important; }}
.bar {{ display: none !important; }}
}}
",
        half = WIDTH / 2.0,
    )
}
