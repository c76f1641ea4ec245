//! Gettext catalogs: the built-in ones, and a user's `.po` or `.mo`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::OnceLock;

use icu_locale_core::LanguageIdentifier;

use crate::base::error::{Error, Result};

/// Translations by their English text.
pub(super) type Catalog = BTreeMap<String, String>;

macro_rules! catalogs {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../../assets/locales/", $name, ".po")))),*] };
}

pub(super) const BUILT_IN: [(&str, &str); 10] = catalogs!("ar" "de" "es" "fr" "it" "ja" "nl" "pt" "zh" "zh-Hant");

/// Our own words in a language, parsed when first wanted.
pub(super) fn built_in(id: &LanguageIdentifier) -> Option<&'static Catalog> {
    static PARSED: [OnceLock<Catalog>; BUILT_IN.len()] = [const { OnceLock::new() }; BUILT_IN.len()];
    let traditional = match id.script {
        Some(script) => script.as_str() == "Hant",
        None => id.region.is_some_and(|region| matches!(region.as_str(), "TW" | "HK" | "MO")),
    };
    let name = if id.language.as_str() == "zh" && traditional { "zh-Hant" } else { id.language.as_str() };
    let ((_, text), parsed) = BUILT_IN.iter().zip(&PARSED).find(|((known, _), _)| *known == name)?;
    Some(parsed.get_or_init(|| parse_po(text).unwrap_or_default()))
}

pub(super) fn parse(bytes: &[u8]) -> Result<Catalog> {
    match bytes {
        [0xde, 0x12, 0x04, 0x95, ..] => parse_mo(bytes, u32::from_le_bytes),
        [0x95, 0x04, 0x12, 0xde, ..] => parse_mo(bytes, u32::from_be_bytes),
        _ => parse_po(&decode(bytes, declared_encoding(bytes))?),
    }
}

/// The `charset` of the catalog's header.
fn declared_encoding(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    const KEY: &[u8] = b"charset=";
    let start = bytes.windows(KEY.len()).position(|window| window == KEY)? + KEY.len();
    let label = bytes[start..].split(|byte| !byte.is_ascii_alphanumeric() && !b"-_".contains(byte)).next()?;
    encoding_rs::Encoding::for_label(label).filter(|encoding| *encoding != encoding_rs::UTF_8)
}

fn decode<'a>(bytes: &'a [u8], declared: Option<&'static encoding_rs::Encoding>) -> Result<Cow<'a, str>> {
    declared.map_or_else(|| crate::base::document::decode(bytes), |encoding| Ok(encoding.decode(bytes).0))
}

/// The `{names}` in a message.
pub(super) fn placeholders(message: &str) -> impl Iterator<Item = &str> {
    message.split('{').skip(1).filter_map(|piece| Some(piece.split_once('}')?.0))
}

/// Leaves out the header and what is not translated yet.
fn insert(catalog: &mut Catalog, english: &str, translation: &str) -> Result<()> {
    if english.is_empty() || translation.is_empty() {
        return Ok(());
    }
    let known: Vec<&str> = placeholders(english).collect();
    // An application's catalog holds many messages that aren't ours, whose braces may mean something else.
    let is_ours = || BUILT_IN[0].1.contains(&format!("msgid \"{english}\""));
    if let Some(stray) = placeholders(translation).find(|name| !known.contains(name))
        && is_ours()
    {
        return Err(Error::invalid(format!(
            "the translation of `{english}` has the unknown placeholder `{{{stray}}}`"
        ))
        .with_help("keep the names in braces as they are in the msgid"));
    }
    catalog.insert(english.to_owned(), translation.to_owned());
    Ok(())
}

fn parse_mo(bytes: &[u8], read_word: fn([u8; 4]) -> u32) -> Result<Catalog> {
    const COUNT_AT: usize = 8;
    const ORIGINALS_AT: usize = 12;
    const TRANSLATIONS_AT: usize = 16;
    const CONTEXT_END: u8 = 4;
    let damaged =
        || Error::invalid("the .mo catalog is cut short or damaged").with_help("compile it again with msgfmt");
    let word = |at: usize| Some(read_word(*bytes.get(at..)?.first_chunk()?) as usize);
    let string = |table_at: usize, index: usize| {
        let entry = word(table_at)?.checked_add(index.checked_mul(8)?)?;
        bytes.get(word(entry.checked_add(4)?)?..)?.get(..word(entry)?)
    };
    let encoding = declared_encoding(bytes);
    let mut catalog = Catalog::new();
    // Strings don't overlap in a sound file, so together they are no longer than it is.
    let mut unread = bytes.len();
    for index in 0..word(COUNT_AT).ok_or_else(damaged)? {
        let (english, translation) =
            string(ORIGINALS_AT, index).zip(string(TRANSLATIONS_AT, index)).ok_or_else(damaged)?;
        unread = unread.checked_sub(english.len() + translation.len()).ok_or_else(damaged)?;
        if !english.contains(&CONTEXT_END) {
            let singular = |forms: &[u8]| {
                decode(forms.split(|byte| *byte == 0).next().unwrap_or_default(), encoding).map(Cow::into_owned)
            };
            insert(&mut catalog, &singular(english)?, &singular(translation)?)?;
        }
    }
    Ok(catalog)
}

/// A keyword of a `.po` file with its text, joined from all its lines.
struct Statement<'a> {
    keyword: &'a str,
    text: String,
    line: usize,
    fuzzy: bool,
}

/// Like gettext, it skips fuzzy entries. Entries with a context are never ours.
fn parse_po(text: &str) -> Result<Catalog> {
    let mut catalog = Catalog::new();
    let (mut english, mut in_context) = (None, false);
    for Statement { keyword, text, line, fuzzy } in statements(text)? {
        match keyword {
            "msgctxt" => in_context = true,
            "msgid" => english = Some(if std::mem::take(&mut in_context) || fuzzy { String::new() } else { text }),
            "msgstr" | "msgstr[0]" => {
                let english = english.take().ok_or_else(|| Error::invalid("this msgstr has no msgid").at_line(line))?;
                insert(&mut catalog, &english, &text).map_err(|error| error.at_line(line))?;
            }
            _ => {}
        }
    }
    Ok(catalog)
}

fn statements(text: &str) -> Result<Vec<Statement<'_>>> {
    let mut statements: Vec<Statement> = Vec::new();
    let mut fuzzy = false;
    for (content, line) in text.lines().map(str::trim).zip(1..).filter(|(content, _)| !content.is_empty()) {
        if let Some(comment) = content.strip_prefix('#') {
            // The flags of an obsolete entry end with it.
            fuzzy = (fuzzy && !comment.starts_with('~')) || (comment.starts_with(',') && comment.contains("fuzzy"));
            continue;
        }
        let malformed = || {
            let help = "a line is a comment, or msgid or msgstr and a text in double quotes";
            Error::invalid("this is not a line of a gettext catalog").at_line(line).with_help(help)
        };
        let (keyword, quoted) = content.split_once('"').ok_or_else(malformed)?;
        let text = unquote(quoted).ok_or_else(malformed)?;
        match keyword.trim_end() {
            "" => statements.last_mut().ok_or_else(malformed)?.text.push_str(&text),
            keyword
                if matches!(keyword, "msgctxt" | "msgid" | "msgid_plural" | "msgstr")
                    || keyword.starts_with("msgstr[") =>
            {
                statements.push(Statement { keyword, text, line, fuzzy: std::mem::take(&mut fuzzy) });
            }
            _ => return Err(malformed()),
        }
    }
    Ok(statements)
}

/// The text up to a closing quote that ends the line.
fn unquote(quoted: &str) -> Option<String> {
    let mut text = String::new();
    let mut characters = quoted.chars();
    loop {
        text.push(match characters.next()? {
            '"' => return characters.as_str().is_empty().then_some(text),
            '\\' => match characters.next()? {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                literal => literal,
            },
            plain => plain,
        });
    }
}
