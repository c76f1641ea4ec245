//! A report as the parts of a mail: HTML in the tables and inline styles that mail clients keep, plain text, and images.

use super::page_style::PageStyle;
use super::{Report, given};
use crate::base::error::Result;
use crate::base::warning::{Warning, Warnings};
use crate::graphics::output::html::{FONT_FAMILIES, escape};
use crate::graphics::output::{Format, fingerprint};
use crate::render::preset::EMAIL_WIDTH;
use crate::render::{Drawing, Preset, Renderer};

/// The parts of a mail, for any mailer. [`to_eml`](Self::to_eml) makes a whole message of them.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Email {
    /// The report's title.
    pub subject: String,
    /// The HTML body. It refers to each image as `cid:` and its content id.
    pub html: String,
    /// The plain-text body, with each chart's alt text in its place.
    pub text: String,
    /// One for each chart, to be attached inline.
    pub images: Vec<InlineImage>,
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

pub(super) fn write(report: &Report, renderer: &Renderer) -> Result<Email> {
    let (renderer, warnings) = (renderer.clone().preset(Preset::Email), Warnings::default());
    let drawings = report.draw(&warnings, |view| renderer.draw(view))?;
    let image = |(drawing, number): (&Drawing<'_>, usize)| {
        let bytes = drawing.encode(Format::Png)?;
        let content_id = format!("chart-{number}.{:016x}@stillplot", fingerprint(&bytes));
        Ok(InlineImage {
            content_id,
            file_name: format!("chart-{number}.png"),
            mime_type: Format::Png.mime_type(),
            bytes,
        })
    };
    let images = drawings.iter().zip(1..).map(image).collect::<Result<Vec<_>>>()?;
    let (html, text) = (html(report, &drawings, &images), text(report, &drawings));
    Ok(Email { subject: report.title.clone(), html, text, images, warnings: warnings.into_vec() })
}

fn text(report: &Report, drawings: &[Drawing<'_>]) -> String {
    let mut paragraphs: Vec<&str> = [Some(&*report.title), given(&report.subtitle)].into_iter().flatten().collect();
    for (view, drawing) in report.views().zip(drawings) {
        paragraphs.push("---");
        paragraphs
            .extend([Some(drawing.alt_text()), given(&view.caption), given(&view.description)].into_iter().flatten());
    }
    paragraphs.join("\n\n").replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "") + "\n"
}

fn html(report: &Report, drawings: &[Drawing<'_>], images: &[InlineImage]) -> String {
    let PageStyle { background, ink, muted, rule, accent } = PageStyle::of(report);
    // The words line up with the ink of the charts, whose clear edge shrinks with them on a phone.
    let row = |above: u32, style: &str, content: &str| {
        let padding = format!("padding:{above}px 25px 0;padding:{above}px 4.17% 0");
        format!("<tr><td style=\"{padding};font-family:{FONT_FAMILIES};{style}\">{content}</td></tr>\n")
    };
    let words =
        |text: Option<&str>, style: String| text.map(|text| row(6, &style, &escape(text).replace('\n', "<br>")));
    let line = |color, height: u32, width: &str| {
        format!(
            "<div style=\"width:{width};border-top:{height}px solid {color};font-size:0;line-height:0\">&nbsp;</div>"
        )
    };
    let title = escape(&report.title);
    let heading =
        format!("<h1 style=\"margin:0;font-size:26px;line-height:1.25;font-weight:600;color:{ink}\">{title}</h1>");
    let mut rows = row(32, "", &line(accent, 4, "44px")) + &row(16, "", &heading);
    rows.extend(words(given(&report.subtitle), format!("font-size:16px;line-height:1.5;color:{muted}")));
    for ((view, drawing), image) in report.views().zip(drawings).zip(images) {
        let ((width, height), alt) = (drawing.size(), escape(drawing.alt_text()));
        let picture = format!(
            "<img src=\"cid:{}\" width=\"{EMAIL_WIDTH}\" height=\"{:.0}\" alt=\"{alt}\" \
             style=\"display:block;width:100%;max-width:{EMAIL_WIDTH}px;height:auto;border:0;font-size:14px;color:{muted}\">",
            image.content_id,
            height * EMAIL_WIDTH / width,
        );
        rows += &format!("{}<tr><td>{picture}</td></tr>\n", row(24, "", &line(rule, 1, "100%")));
        rows.extend(words(given(&view.caption), format!("font-size:15px;line-height:1.5;font-weight:600;color:{ink}")));
        rows.extend(words(given(&view.description), format!("font-size:14px;line-height:1.5;color:{muted}")));
    }
    rows += &row(32, "", "");
    let locale = report.locale();
    let language =
        format!("lang=\"{}\" dir=\"{}\"", locale.tag(), if locale.is_right_to_left() { "rtl" } else { "ltr" });
    let table = r#"table role="presentation" cellpadding="0" cellspacing="0" border="0""#;
    // Clients strip the attributes of `html` and `body`, so the outer table repeats them.
    format!(
        r#"<!DOCTYPE html>
<html {language}>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
</head>
<body style="margin:0;padding:0;background:{background}">
<{table} width="100%" bgcolor="{background}" {language}><tr><td align="center">
<{table} width="{EMAIL_WIDTH}" style="width:100%;max-width:{EMAIL_WIDTH}px;word-break:break-word">
{rows}</table>
</td></tr></table>
</body>
</html>
"#
    )
}
