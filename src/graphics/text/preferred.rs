//! The families to try first for a generic name, a script or an emoji, on Linux, macOS and Windows.

use std::borrow::Cow;

use unicode_script::Script;

use super::library::DEFAULT_FAMILY;

const SERIF: [&str; 6] = ["Noto Serif", "Georgia", "Times New Roman", "Liberation Serif", "DejaVu Serif", "Times"];
const MONOSPACE: [&str; 6] =
    ["Noto Sans Mono", "DejaVu Sans Mono", "Liberation Mono", "Menlo", "Consolas", "Courier New"];
const EMOJI: [&str; 4] = ["Noto Color Emoji", "Apple Color Emoji", "Segoe UI Emoji", "Twemoji Mozilla"];
/// The interface fonts of Windows and macOS for the scripts of South and South-East Asia and Africa.
const BROAD: [&str; 7] =
    ["Nirmala UI", "Leelawadee UI", "Ebrima", "Kohinoor Devanagari", "Thonburi", "Segoe UI", "Arial Unicode MS"];

/// Whose forms of the Chinese characters are wanted: they differ from one country to the next.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Han {
    #[default]
    Simplified,
    Traditional,
    Japanese,
    Korean,
}

impl Han {
    /// For a tag such as `ja` or `zh-Hant-TW`.
    pub(super) fn of_language(tag: &str) -> Self {
        let tag = tag.to_ascii_lowercase();
        match tag.split(['-', '_']).collect::<Vec<_>>()[..] {
            ["ja", ..] => Self::Japanese,
            ["ko", ..] => Self::Korean,
            ["zh", "hant" | "tw" | "hk" | "mo", ..] | ["yue", ..] => Self::Traditional,
            _ => Self::Simplified,
        }
    }

    /// The language that a script gives away.
    pub(super) fn of_script(script: Script) -> Option<Self> {
        match script {
            Script::Hiragana | Script::Katakana => Some(Self::Japanese),
            Script::Hangul => Some(Self::Korean),
            _ => None,
        }
    }

    fn families(self) -> [&'static str; 5] {
        match self {
            Self::Simplified => {
                ["Noto Sans CJK SC", "Noto Sans SC", "Source Han Sans SC", "PingFang SC", "Microsoft YaHei"]
            }
            Self::Traditional => {
                ["Noto Sans CJK TC", "Noto Sans TC", "Source Han Sans TC", "PingFang TC", "Microsoft JhengHei"]
            }
            Self::Japanese => ["Noto Sans CJK JP", "Noto Sans JP", "Source Han Sans", "Hiragino Sans", "Yu Gothic"],
            Self::Korean => {
                ["Noto Sans CJK KR", "Noto Sans KR", "Source Han Sans K", "Apple SD Gothic Neo", "Malgun Gothic"]
            }
        }
    }
}

/// The families that one of CSS's generic names stands for.
pub(super) fn for_generic(name: &str) -> Option<&'static [&'static str]> {
    match name.to_ascii_lowercase().as_str() {
        "sans-serif" | "system-ui" | "ui-sans-serif" | "-apple-system" | "blinkmacsystemfont" => {
            Some(&[DEFAULT_FAMILY])
        }
        "serif" | "ui-serif" => Some(&SERIF),
        "monospace" | "ui-monospace" => Some(&MONOSPACE),
        _ => None,
    }
}

pub(super) fn for_script(script: Script, han: Han, emoji: bool) -> Vec<Cow<'static, str>> {
    match script {
        _ if emoji => EMOJI.map(Cow::from).into(),
        Script::Han | Script::Hiragana | Script::Katakana | Script::Hangul | Script::Bopomofo => {
            Han::of_script(script).unwrap_or(han).families().map(Cow::from).into()
        }
        _ => [format!("Noto Sans {}", script.full_name()).into()].into_iter().chain(BROAD.map(Cow::from)).collect(),
    }
}

/// Whether a cluster is meant to be a colour picture rather than a plain symbol, by Unicode's emoji presentation.
pub(super) fn is_emoji(cluster: &str) -> bool {
    const AS_TEXT: char = '\u{fe0e}';
    const AS_EMOJI: char = '\u{fe0f}';
    const OLDER_EMOJI: &str =
        "⌚⌛⏩⏪⏫⏬⏰⏳◽◾☔☕♿⚓⚡⚪⚫⚽⚾⛄⛅⛎⛔⛪⛲⛳⛵⛺⛽✅✊✋✨❌❎❓❔❕❗➕➖➗➰➿⬛⬜⭐⭕";
    let pictorial = |c: char| match c {
        AS_EMOJI | '♈'..='♓' | '\u{1f1e6}'..='\u{1f1ff}' | '\u{1f300}'..='\u{1faff}' => true,
        '⌚'..='⭕' => OLDER_EMOJI.contains(c),
        _ => false,
    };
    cluster.contains(pictorial) && !cluster.contains(AS_TEXT)
}
