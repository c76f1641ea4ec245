//! Gettext catalogs: the built-in ones, and a user's `.po` or `.mo`.
//!
//! No crate reads what `msgfmt` does. polib 0.3 and rspolib 0.1 refuse octal escapes, ferrocat-po 3 garbles them, and
//! none of the three reads CP932. gettext 0.4 reads only `.mo`, and refuses CP932 too.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use encoding_rs::{Encoding, UTF_8};
use icu_locale_core::LanguageIdentifier;

use super::{mo, po};
use crate::base::decode::{decode, encoding_named};
use crate::base::error::{Error, Result, quoted};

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
    Some(parsed.get_or_init(|| parse_po(text, UTF_8).unwrap_or_default()))
}

pub(super) fn parse(bytes: &[u8]) -> Result<Catalog> {
    if let Some(messages) = mo::messages(bytes) {
        return parse_mo(&messages?);
    }
    match declared_encoding(&po_header(bytes).unwrap_or_default(), str::from_utf8(bytes).is_ok())? {
        Some(encoding) => match decode(bytes, Some(encoding)) {
            Ok(decoded) => parse_po(&decoded.text, encoding),
            Err(error) => Err(error.line().into_iter().fold(not_text(encoding), Error::at_line)),
        },
        None => parse_po(&crate::base::document::decode(bytes)?, UTF_8),
    }
}

/// The translation of the empty message, read before its charset is known. A file with a byte order mark has none.
fn po_header(bytes: &[u8]) -> Option<String> {
    // In CP932, Big5 and GBK a character's second byte can be a backslash, which then escapes nothing.
    [false, true].into_iter().find_map(|has_pairs| {
        let mut ascii = String::new();
        for (at, &byte) in bytes.iter().enumerate() {
            let is_second = has_pairs && byte == b'\\' && at > 0 && !bytes[at - 1].is_ascii();
            ascii.push(if byte.is_ascii() && !is_second { byte.into() } else { '?' });
        }
        header_of(&ascii).filter(|header| header.contains("charset="))
    })
}

fn header_of(ascii: &str) -> Option<String> {
    let mut reader = po::Reader::new(ascii);
    loop {
        let entry = reader.entry().ok()??;
        if entry.id.is_empty() && !entry.has_context {
            return entry.translation.decode(encoding_rs::WINDOWS_1252);
        }
    }
}

/// The `charset` in a catalog's header, unless it is UTF-8 or a part of that.
fn declared_encoding(header: &str, is_utf8: bool) -> Result<Option<&'static Encoding>> {
    let Some((_, rest)) = header.split_once("charset=") else { return Ok(None) };
    let name = rest.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c)).next().unwrap_or_default();
    // `CHARSET` is what a template has.
    if ["", "charset", "ascii", "us-ascii", "ansi_x3.4-1968"].contains(&name.to_ascii_lowercase().as_str()) {
        return Ok(None);
    }
    match encoding_named(&name.replace("ISO_", "ISO-")) {
        // A header that can be read as ASCII is not in UTF-16, whatever it says.
        Some(encoding) => Ok(Some(encoding).filter(|it| it.output_encoding() != UTF_8)),
        None if is_utf8 => Ok(None),
        None => {
            Err(Error::invalid(format!("the catalog's charset, {}, can't be read", quoted(name))).with_help(CONVERT))
        }
    }
}

const CONVERT: &str = "name its true charset in its header, or convert it with `msgconv -t UTF-8`";

fn not_text(encoding: &'static Encoding) -> Error {
    Error::invalid(format!("this message is not in the catalog's charset, {}", encoding.name())).with_help(CONVERT)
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

fn parse_mo(messages: &[mo::Pair<'_>]) -> Result<Catalog> {
    let header = messages.iter().find(|(id, _)| id.is_empty()).map_or(&[][..], |(_, header)| header);
    let is_utf8 = messages.iter().all(|(_, translation)| str::from_utf8(translation).is_ok());
    let encoding = declared_encoding(&String::from_utf8_lossy(header), is_utf8)?.unwrap_or(UTF_8);
    let mut catalog = Catalog::new();
    for (id, translation) in messages.iter().filter(|(id, _)| !id.is_empty()) {
        let text = |bytes| decode(bytes, Some(encoding)).ok().map(|decoded| decoded.text);
        let (english, translation) = text(id)
            .zip(text(translation))
            .ok_or_else(|| not_text(encoding).with_key(format!("msgid {}", quoted(&String::from_utf8_lossy(id)))))?;
        insert(&mut catalog, &english, &translation)?;
    }
    Ok(catalog)
}

/// Like gettext, it skips fuzzy entries. Entries with a context are never ours. `encoding` is that of the escapes.
fn parse_po(text: &str, encoding: &'static Encoding) -> Result<Catalog> {
    let (mut catalog, mut reader) = (Catalog::new(), po::Reader::new(text));
    while let Some(entry) = reader.entry()? {
        if entry.is_fuzzy || entry.has_context || entry.id.is_empty() {
            continue;
        }
        let texts = entry.id.decode(encoding).zip(entry.translation.decode(encoding));
        let (english, translation) = texts.ok_or_else(|| not_text(encoding).at_line(entry.line))?;
        insert(&mut catalog, &english, &translation).map_err(|error| error.at_line(entry.line))?;
    }
    Ok(catalog)
}
