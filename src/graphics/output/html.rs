//! What our web pages and mails share: escaping, and a head that lets a page load nothing.

/// Marks a page as ours.
pub(crate) const GENERATOR: &str = r#"<meta name="generator" content="stillplot">"#;

/// Open Sans where the reader has it, as the charts do.
pub(crate) const FONT_FAMILIES: &str = "'Open Sans', 'Segoe UI', Roboto, Helvetica, Arial, sans-serif";

/// Text for an element or a quoted attribute.
pub(crate) fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\'' => out.push_str("&#39;"),
            '\n' | '\t' => out.push(character),
            _ if character.is_control() => {}
            _ => out.push(character),
        }
    }
    out
}

/// A page from its doctype to its `<body>`.
pub(crate) fn page_head(title: &str, language: &str, right_to_left: bool, style: &str) -> String {
    let (title, language, direction) = (escape(title), escape(language), if right_to_left { "rtl" } else { "ltr" });
    format!(
        r#"<!DOCTYPE html>
<html lang="{language}" dir="{direction}">
<head>
<meta charset="utf-8">
{GENERATOR}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ font: 15px/1.5 {FONT_FAMILIES}; }}
{style}</style>
</head>
<body>
"#
    )
}
