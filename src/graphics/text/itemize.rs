//! Splits a line into stretches of one style, script and direction.

use std::ops::Range;

use unicode_bidi::{Direction, Level, ParagraphBidiInfo};
use unicode_script::{Script, UnicodeScript};

use super::preferred::Han;
use super::rich::{RichLine, Span};

/// What all the lines of a text share.
#[derive(Debug, Clone, Copy)]
pub(super) struct Writing {
    pub right_to_left: bool,
    pub han: Han,
}

pub(super) struct Item<'a> {
    pub span: &'a Span,
    pub range: Range<usize>,
    pub script: Script,
    /// Its depth in the bidirectional algorithm.
    pub level: Level,
}

impl Writing {
    /// The first letter sets the direction. Kana and Hangul overrule `han`.
    pub(super) fn of(lines: &[RichLine], han: Han) -> Self {
        let texts = lines.iter().map(|line| line.text.as_str());
        if texts.clone().all(str::is_ascii) {
            return Self { right_to_left: false, han };
        }
        let direction = texts.clone().map(unicode_bidi::get_base_direction).find(|found| *found != Direction::Mixed);
        let han = texts.flat_map(str::chars).find_map(|c| Han::of_script(c.script())).unwrap_or(han);
        Self { right_to_left: direction == Some(Direction::Rtl), han }
    }
}

/// In reading order.
pub(super) fn items<'a>(line: &'a RichLine, writing: Writing) -> Vec<Item<'a>> {
    let text = line.text.as_str();
    if text.is_ascii() && !writing.right_to_left {
        let whole =
            |span: &'a Span| Item { span, range: span.range.clone(), script: Script::Latin, level: Level::ltr() };
        return line.spans.iter().map(whole).collect();
    }
    let base = if writing.right_to_left { Level::rtl() } else { Level::ltr() };
    let levels = ParagraphBidiInfo::new(text, Some(base)).reordered_levels(0..text.len());
    // Digits, punctuation and marks go with the letters before them, or else with the first.
    let mut script = text.chars().find_map(own_script).unwrap_or(Script::Latin);
    let mut items: Vec<Item<'_>> = Vec::new();
    for span in &line.spans {
        for (offset, c) in text[span.range.clone()].char_indices() {
            let start = span.range.start + offset;
            let (end, level) = (start + c.len_utf8(), levels[start]);
            script = own_script(c).unwrap_or(script);
            match items.last_mut() {
                Some(last) if offset > 0 && last.script == script && last.level == level => last.range.end = end,
                _ => items.push(Item { span, range: start..end, script, level }),
            }
        }
    }
    items
}

fn own_script(c: char) -> Option<Script> {
    Some(c.script()).filter(|script| !matches!(script, Script::Common | Script::Inherited | Script::Unknown))
}
