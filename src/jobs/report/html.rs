//! A report as one web page, with its charts as inline SVG.

use super::page_style::PageStyle;
use super::{Report, given};
use crate::base::error::Result;
use crate::base::geometry::Size;
use crate::base::warning::Warnings;
use crate::graphics::output::Format;
use crate::graphics::output::html::{escape, page_head};
use crate::render::{Rendered, Renderer};

/// The size of a chart that gives none.
const COLUMN: Size = Size::new(760.0, 440.0);

pub(super) fn write(report: &Report, renderer: &Renderer) -> Result<Rendered> {
    let warnings = Warnings::default();
    let drawings = report.draw(&warnings, |view| renderer.draw_near(view, COLUMN))?;
    let locale = report.locale();
    let mut page = page_head(&report.title, locale.tag(), locale.is_right_to_left(), &style(&PageStyle::of(report)));
    page += &format!("<header>\n<h1>{}</h1>\n", escape(&report.title));
    page.extend(given(&report.subtitle).map(|text| format!("<p>{}</p>\n", escape(text))));
    page += "</header>\n<main>\n";
    for (view, drawing) in report.views().zip(&drawings) {
        page += "<figure>\n";
        page += &String::from_utf8_lossy(&drawing.encode(Format::Svg)?);
        let texts = [("caption", given(&view.caption)), ("description", given(&view.description))];
        let paragraph =
            |(class, text): (&str, Option<&str>)| Some(format!("<p class=\"{class}\">{}</p>", escape(text?)));
        let words: String = texts.into_iter().filter_map(paragraph).collect();
        if !words.is_empty() {
            page += &format!("<figcaption>{words}</figcaption>\n");
        }
        page += "</figure>\n";
    }
    page += "</main>\n</body>\n</html>\n";
    Ok(Rendered { bytes: page.into_bytes(), warnings: warnings.into_vec() })
}

fn style(PageStyle { background, ink, muted, rule, accent }: &PageStyle) -> String {
    let width = COLUMN.width;
    format!(
        "html {{ background: {background}; color: {ink}; print-color-adjust: exact; }}
body {{ max-width: {width}px; margin: 0 auto; padding: 56px 0; }}
header, figcaption {{ padding: 0 20px; }}
header::before {{ content: \"\"; display: block; width: 44px; margin-bottom: 18px; border-top: 4px solid {accent}; }}
header p {{ color: {muted}; font-size: 16px; }}
h1 {{ margin: 0; font-size: 30px; font-weight: 600; line-height: 1.25; }}
h1, p {{ overflow-wrap: anywhere; }}
p {{ margin: 6px 0 0; white-space: pre-line; }}
figure {{ margin: 28px 0 0; break-inside: avoid; }}
figure::before {{ content: \"\"; display: block; margin: 0 20px 8px; border-top: 1px solid {rule}; }}
svg {{ display: block; max-width: 100%; height: auto; margin: 0 auto; }}
.caption {{ font-weight: 600; }}
.description {{ color: {muted}; font-size: 14px; }}
"
    )
}
