//! Rich text as lines of styled spans, holding the characters that are to be shown.

use std::ops::Range;
use std::sync::Arc;

use super::formula::{PLACEHOLDER, Refusal};
use super::markup::{Tag, Token, tokens};
use super::tex::Tex;
use super::{Caps, Case, TextStyle, css};
use crate::base::error::quoted;
use crate::base::limits::TEXT_BYTES;
use crate::base::warning::{Warning, WarningKind};

/// Plotly's sub- and superscripts, and a browser's small capitals, are this share of the size.
const SMALL: f64 = 0.7;
/// How far Plotly moves a subscript's and a superscript's baseline down, in their own ems.
const SUBSCRIPT_SHIFT: f64 = 0.3;
const SUPERSCRIPT_SHIFT: f64 = -0.6;
const BOLD: u16 = 700;
/// Browsers set no larger text.
const LARGEST_SIZE: f64 = 10_000.0;

#[derive(Debug, Default)]
pub(super) struct RichLine {
    pub text: String,
    /// They cover the text, in order.
    pub spans: Vec<Span>,
    /// One for each character or entity of the markup.
    pub sources: Vec<MarkupSpan>,
    /// The characters whose case a style has changed, each with the part of the text that shows it.
    recased: Vec<(Range<usize>, char)>,
    /// TeX that is over a limit, and is shown as typed.
    pub runaway: Option<String>,
}

#[derive(Debug, Clone)]
pub(super) struct Span {
    pub range: Range<usize>,
    pub style: Arc<TextStyle>,
    /// The size of its glyphs.
    pub size: f64,
    pub shift: f64,
    /// The formula that its one character stands for, and that as it was typed.
    pub tex: Option<Arc<(Tex, String)>>,
}

#[derive(Debug)]
pub(super) struct MarkupSpan {
    /// Where it starts in the line's text.
    pub shown: usize,
    pub markup: Range<usize>,
}

/// How text looks inside a tag.
#[derive(Clone)]
struct Scope {
    style: Arc<TextStyle>,
    shift: f64,
}

/// At least one line. Tags stay open from one line to the next.
pub(super) fn parse(markup: &str, style: &TextStyle, warn: &mut impl FnMut(Warning)) -> Vec<RichLine> {
    let markup = within_limit(markup, warn);
    let (mut lines, mut line) = (Vec::new(), RichLine::default());
    let (mut outer, mut scope) = (Vec::new(), Scope::new(style.clone().with_halo_cast(), 0.0));
    let mut in_word = false;
    for (token, source) in tokens(markup, style.tex != super::TexUse::AsTyped) {
        match token {
            Token::Char(c) => {
                let word_goes_on = markup[source.end..].starts_with(char::is_alphabetic);
                line.sources.push(MarkupSpan { shown: line.text.len(), markup: source });
                let Some(c) = printable(c) else { continue };
                let start = line.text.len();
                match scope.style.case {
                    Case::Lower if c == 'Σ' && in_word && !word_goes_on => line.push('ς', &scope),
                    Case::Lower => c.to_lowercase().for_each(|c| line.push(c, &scope)),
                    Case::WordCaps if in_word => line.push(c, &scope),
                    Case::Upper | Case::WordCaps => c.to_uppercase().for_each(|c| line.push(c, &scope)),
                    Case::AsWritten => line.push(c, &scope),
                }
                if !line.text[start..].chars().eq([c]) {
                    line.recased.push((start..line.text.len(), c));
                }
                in_word = c.is_alphanumeric() || (in_word && matches!(c, '_' | '\'' | '’' | '\u{300}'..='\u{36f}'));
            }
            Token::Tex(tex) => {
                line.push_tex(tex, markup, source, &scope, warn);
                in_word = false;
            }
            Token::Break => {
                lines.push(std::mem::take(&mut line));
                in_word = false;
            }
            Token::Open(tag, declarations) => {
                let inner = scope.enter(tag, declarations, warn);
                outer.push(std::mem::replace(&mut scope, inner));
            }
            Token::Close => scope = outer.pop().unwrap_or(scope),
        }
    }
    lines.push(line);
    lines
}

/// As much of `markup` as is ever drawn.
pub(super) fn within_limit<'a>(markup: &'a str, warn: &mut impl FnMut(Warning)) -> &'a str {
    if markup.len() > TEXT_BYTES {
        warn(Warning::new(WarningKind::Fit, format!("a text is cut short at the limit of {TEXT_BYTES} bytes")));
    }
    &markup[..markup.floor_char_boundary(TEXT_BYTES)]
}

pub(super) fn usable_size(size: f64) -> f64 {
    if size > 0.0 { size.min(LARGEST_SIZE) } else { 0.0 }
}

/// What stands for `c` in a picture. No control character gets through, so any output can carry the text.
fn printable(c: char) -> Option<char> {
    match c {
        '\r' => None,
        '\t'..='\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some(' '),
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => Some(char::REPLACEMENT_CHARACTER),
        _ => Some(c),
    }
}

impl Scope {
    fn new(mut style: TextStyle, shift: f64) -> Self {
        style.size = usable_size(style.size);
        Self { style: Arc::new(style), shift }
    }

    /// The tag wins over its `style` attribute.
    fn enter(&self, tag: Tag, declarations: &str, warn: &mut impl FnMut(Warning)) -> Self {
        let mut style = css::apply(declarations, &self.style, warn);
        let mut shift = self.shift;
        match tag {
            Tag::Bold => style.weight = BOLD,
            Tag::Italic => style.italic = true,
            Tag::Emphasis => (style.weight, style.italic) = (BOLD, true),
            Tag::Strike => style.rules.through = true,
            Tag::Underline => style.rules.under = true,
            Tag::Subscript | Tag::Superscript => {
                style.size = self.style.size * SMALL;
                shift += style.size * if tag == Tag::Subscript { SUBSCRIPT_SHIFT } else { SUPERSCRIPT_SHIFT };
            }
            Tag::Span => {}
        }
        Self::new(style, shift)
    }
}

impl RichLine {
    #[cfg(feature = "tex")]
    pub(super) fn of(c: char, style: TextStyle) -> Self {
        let mut line = Self::default();
        line.push(printable(c).unwrap_or(' '), &Scope::new(style, 0.0));
        line
    }

    /// `source` is where `markup` has `tex` with its dollar signs.
    fn push_tex(
        &mut self,
        tex: &str,
        markup: &str,
        source: Range<usize>,
        scope: &Scope,
        warn: &mut impl FnMut(Warning),
    ) {
        let (typed, start) = (&markup[source.clone()], self.text.len());
        match Tex::parse(tex) {
            Ok(parsed) => {
                if tex.match_indices('%').any(|(at, _)| !tex[..at].ends_with('\\')) {
                    let message = format!("`%` starts a comment in the formula {}: write `\\%`", quoted(typed));
                    warn(Warning::new(WarningKind::Invalid, message));
                }
                self.sources.push(MarkupSpan { shown: start, markup: source });
                self.text.push(PLACEHOLDER);
                let (style, tex) = (Arc::clone(&scope.style), (parsed, typed.chars().filter_map(printable).collect()));
                let (range, size) = (start..self.text.len(), style.size);
                return self.spans.push(Span { range, style, size, shift: scope.shift, tex: Some(Arc::new(tex)) });
            }
            Err(Refusal::Unknown(cause)) => {
                let message = format!("the formula {} is shown as typed: {cause}", quoted(typed));
                warn(Warning::new(WarningKind::Unsupported, message));
            }
            Err(Refusal::Runaway) => self.runaway = Some(typed.to_owned()),
        }
        for (at, c) in typed.char_indices() {
            let at = source.start + at;
            self.sources.push(MarkupSpan { shown: self.text.len(), markup: at..at + c.len_utf8() });
            if let Some(c) = printable(c) {
                self.push(c, scope);
            }
        }
    }

    fn push(&mut self, c: char, scope: &Scope) {
        let start = self.text.len();
        let small = match scope.style.caps {
            Caps::Normal => false,
            Caps::Small => c.is_lowercase(),
            Caps::AllSmall => true,
            Caps::Unicase => !c.is_lowercase(),
        };
        let size = if small {
            self.text.extend(c.to_uppercase());
            (scope.style.size * SMALL).round()
        } else {
            self.text.push(c);
            scope.style.size
        };
        let end = self.text.len();
        match self.spans.last_mut() {
            Some(last) if Arc::ptr_eq(&last.style, &scope.style) && last.size == size && last.tex.is_none() => {
                last.range.end = end;
            }
            _ => {
                let style = Arc::clone(&scope.style);
                self.spans.push(Span { range: start..end, style, size, shift: scope.shift, tex: None });
            }
        }
    }

    /// A part of the text in the case that it was written in, if that is another.
    pub(super) fn as_written(&self, range: Range<usize>) -> Option<String> {
        let first = self.recased.partition_point(|(shown, _)| shown.start < range.start);
        let (mut written, mut at) = (String::new(), range.start);
        for (shown, c) in self.recased[first..].iter().take_while(|(shown, _)| shown.end <= range.end) {
            written.push_str(&self.text[at..shown.start]);
            written.push(*c);
            at = shown.end;
        }
        (at > range.start).then(|| written + &self.text[at..range.end])
    }

    /// A part of the line followed by `suffix`, for measuring.
    pub(super) fn excerpt(&self, range: Range<usize>, suffix: &str) -> Self {
        let first = self.spans.partition_point(|span| span.range.end <= range.start);
        let within = |at: usize| at.clamp(range.start, range.end) - range.start;
        let touched = self.spans[first..].iter().take_while(|span| span.range.start < range.end);
        let clip = |span: &Span| Span { range: within(span.range.start)..within(span.range.end), ..span.clone() };
        let mut spans: Vec<Span> = touched.map(clip).collect();
        if let Some(last) = spans.last().filter(|last| last.tex.is_some() && !suffix.is_empty()) {
            spans.push(Span { range: range.len()..range.len(), tex: None, ..last.clone() });
        }
        if let Some(last) = spans.last_mut() {
            last.range.end += suffix.len();
        }
        Self { text: [&self.text[range], suffix].concat(), spans, ..Self::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::color::Color;

    fn lines(markup: &str, case: Case) -> Vec<RichLine> {
        parse(markup, &TextStyle { case, ..TextStyle::new(10.0, Color::BLACK) }, &mut drop)
    }

    #[test]
    fn tags_stay_open_across_lines() {
        let lines = lines("<b>a<br>b</b>c", Case::AsWritten);
        let weights: Vec<u16> = lines.iter().flat_map(|line| &line.spans).map(|span| span.style.weight).collect();
        assert_eq!(weights, [700, 700, 400]);
    }

    #[test]
    fn changes_case_as_a_browser_does() {
        let shown = |markup, case| lines(markup, case).remove(0).text;
        assert_eq!(shown("it's a-b c.d e_f 1g (h) <b>i</b>j", Case::WordCaps), "It's A-B C.D E_f 1g (H) Ij");
        assert_eq!(shown("Straße &amp;", Case::Upper), "STRASSE &");
        assert_eq!(shown("ΣΕΙΣΜΟΣ", Case::Lower), "σεισμος");
    }

    #[test]
    fn no_control_character_gets_through() {
        assert_eq!(lines("a\tb&#0;c\u{1b}&#13;&#10;", Case::AsWritten)[0].text, "a b\u{fffd}c\u{fffd} ");
    }
}
