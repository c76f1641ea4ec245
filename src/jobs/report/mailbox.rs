//! Mail addresses as people type them, and as RFC 5322 writes them.

use std::str::FromStr;

use crate::base::error::{Error, Result};

/// The longest address that SMTP carries.
const LONGEST_ADDRESS: usize = 254;

/// An address, with or without a name. It parses from `ada@example.com` or `Ada Lovelace <ada@example.com>`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mailbox {
    pub(super) name: Option<String>,
    /// In ASCII, and quoted where it must be.
    pub(super) address: String,
}

/// A character of a list of addresses. Only a bare one can be punctuation.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Char {
    Bare(char),
    Quoted(char),
    /// Within round brackets, or one of them.
    Comment(char),
}

impl FromStr for Mailbox {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let [only] = Self::list(text)?.try_into().map_err(|_| refusal(text))?;
        Ok(only)
    }
}

impl Mailbox {
    /// One or more, between commas or, as Outlook has it, semicolons. A group stands for its members.
    pub(crate) fn list(text: &str) -> Result<Vec<Self>> {
        if text.trim().contains(|c: char| c.is_control() && c != '\t') {
            return Err(refusal(text));
        }
        let chars = scan(text.trim());
        let last_semicolon = chars.iter().rposition(|c| *c == Char::Bare(';')).unwrap_or(0);
        let (mut list, mut start, mut has_address, mut in_brackets) = (Vec::new(), 0, false, false);
        for (at, c) in chars.iter().chain([&Char::Bare(';')]).enumerate() {
            match c {
                // `Reports @ Acme, Inc. <reports@example.com>` has one address.
                Char::Bare('@') => has_address |= at > 0 && chars[at - 1] != Char::Bare(' '),
                Char::Bare('<' | '[') => in_brackets = true,
                Char::Bare('>' | ']') => in_brackets = false,
                _ if in_brackets && at < chars.len() => {}
                Char::Bare(':') if !has_address && at < last_semicolon => start = at + 1,
                Char::Bare(',' | ';') if trimmed(&chars[start..at]).is_empty() => start = at + 1,
                // The comma of `Lovelace, Ada <ada@example.com>` is the name's.
                Char::Bare(',') if !has_address => {}
                Char::Bare(',' | ';') => {
                    let one = &chars[start..at];
                    list.push(Self::read(one).ok_or_else(|| refusal(plain(one).trim()))?);
                    (start, has_address) = (at + 1, false);
                }
                _ => {}
            }
        }
        if list.is_empty() { Err(refusal(text)) } else { Ok(list) }
    }

    fn read(chars: &[Char]) -> Option<Self> {
        let (name, address) = match chars.iter().position(|c| *c == Char::Bare('<')) {
            Some(open) => (&chars[..open], trimmed(&chars[open + 1..]).strip_suffix(&[Char::Bare('>')])?),
            None => (&[][..], chars),
        };
        let address = addr_spec(trimmed(address))?;
        // In `ada@example.com Bo <bo@example.com>` a comma is missing, and Ada would get no mail.
        let is_other_address = |word| addr_spec(word).is_some_and(|it| it.contains('.') && it != address);
        if name.split(|c| *c == Char::Bare(' ')).any(is_other_address) {
            return None;
        }
        let name = plain(name).trim().replace('\t', " ");
        Some(Self { name: Some(name).filter(|name| !name.is_empty()), address })
    }
}

fn refusal(text: &str) -> Error {
    Error::invalid(format!("`{}` is not one mail address", text.escape_debug()))
        .with_help("write ada@example.com or \"Ada Lovelace <ada@example.com>\", in ASCII before the @")
}

/// A quote or a bracket that is never closed stands for itself.
fn scan(text: &str) -> Vec<Char> {
    let (mut chars, mut rest, mut is_sound) = (Vec::new(), text.chars(), true);
    while let Some(c) = rest.next() {
        if is_sound && matches!(c, '"' | '(') {
            let mut ahead = rest.clone();
            if let Some(inner) = if c == '"' { quoted_string(&mut ahead) } else { comment(&mut ahead) } {
                chars.extend(inner);
                rest = ahead;
                continue;
            }
            is_sound = false;
        }
        chars.push(Char::Bare(c));
    }
    chars
}

fn quoted_string(rest: &mut std::str::Chars<'_>) -> Option<Vec<Char>> {
    let mut inner = Vec::new();
    loop {
        inner.push(Char::Quoted(match rest.next()? {
            '"' => return Some(inner),
            '\\' => rest.next()?,
            c => c,
        }));
    }
}

fn comment(rest: &mut std::str::Chars<'_>) -> Option<Vec<Char>> {
    let (mut inner, mut depth) = (vec![Char::Comment('(')], 1);
    while depth > 0 {
        let c = rest.next()?;
        depth += i32::from(c == '(') - i32::from(c == ')');
        inner.push(Char::Comment(if c == '\\' { rest.next()? } else { c }));
    }
    Some(inner)
}

/// Without the spaces and comments at its ends.
fn trimmed(chars: &[Char]) -> &[Char] {
    let counts = |c: &Char| matches!(c, Char::Quoted(_)) || matches!(c, Char::Bare(c) if !c.is_whitespace());
    let end = chars.iter().rposition(counts).map_or(0, |last| last + 1);
    &chars[chars.iter().position(counts).unwrap_or(0)..end]
}

fn plain(chars: &[Char]) -> String {
    chars.iter().map(|&(Char::Bare(c) | Char::Quoted(c) | Char::Comment(c))| c).collect()
}

fn addr_spec(chars: &[Char]) -> Option<String> {
    let at = chars.iter().position(|c| *c == Char::Bare('@'))?;
    let (local, domain) = (&chars[..at], &chars[at + 1..]);
    let is_allowed = |c: &Char| match *c {
        Char::Bare(c) => c == '.' || is_atext(c),
        Char::Quoted(c) => c == ' ' || c.is_ascii_graphic(),
        Char::Comment(_) => false,
    };
    if local.is_empty() || !local.iter().all(is_allowed) {
        return None;
    }
    let mut local = plain(local);
    if !is_dot_atom(&local) {
        local = format!("\"{}\"", local.replace('\\', "\\\\").replace('"', "\\\""));
    }
    let mut domain = plain(domain);
    if !domain.is_ascii() {
        domain = url::Host::parse(&domain).ok()?.to_string();
    }
    // A name in the DNS may end in a dot, but a mail's may not.
    let domain = domain.strip_suffix('.').unwrap_or(&domain);
    let literal = domain.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let is_literal = literal.is_some_and(|it| it.trim_start_matches("IPv6:").parse::<std::net::IpAddr>().is_ok());
    let address = format!("{local}@{domain}");
    ((is_literal || is_dot_atom(domain)) && address.len() <= LONGEST_ADDRESS).then_some(address)
}

fn is_atext(c: char) -> bool {
    c.is_ascii_graphic() && !"()<>[]:;@\\,.\"".contains(c)
}

fn is_dot_atom(text: &str) -> bool {
    text.split('.').all(|atom| !atom.is_empty() && atom.chars().all(is_atext))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_gives_each_name_and_address() {
        for (text, expected) in [
            ("a@x, Bo <b@x>", "|a@x Bo|b@x"),
            (r#""Lovelace, Ada" <a@x>,Zoë <z@x>,"#, "Lovelace, Ada|a@x Zoë|z@x"),
            ("Lovelace, Ada <a@x>; Babbage, Charles <c@x>;", "Lovelace, Ada|a@x Babbage, Charles|c@x"),
            (r#""Ada \"A, <b@x>\" \\" <a@x>"#, r#"Ada "A, <b@x>" \|a@x"#),
            ("a@x (Ada, b@x), Bo (Sales, EU) <b@x> (away)", "|a@x Bo (Sales, EU)|b@x"),
            ("Team: a@x, b@x;, c@x", "|a@x |b@x |c@x"),
            ("Sales: EU <a@x>, b@x <b@x>", "Sales: EU|a@x b@x|b@x"),
            ("O'Hara 5\" <o'hara+x@x>", "O'Hara 5\"|o'hara+x@x"),
            (r#""a, b"@x, "c"@x, d..e@x."#, r#"|"a, b"@x |c@x |"d..e"@x"#),
            ("a@bücher.example, b@[IPv6:::1];", "|a@xn--bcher-kva.example |b@[IPv6:::1]"),
        ] {
            let show = |it: Mailbox| format!("{}|{}", it.name.unwrap_or_default(), it.address);
            let found: Vec<String> = Mailbox::list(text).unwrap().into_iter().map(show).collect();
            assert_eq!(found.join(" "), expected);
        }
    }

    #[test]
    fn no_part_of_a_list_is_dropped() {
        for wrong in ["", ",", "a@x, bob", "bob, a@x", "a@x b@x", "A <a@x> B <b@x>", "A <a@x", "a@x..y", "bob; a@x"] {
            assert!(Mailbox::list(wrong).is_err(), "{wrong}");
        }
    }

    #[test]
    fn a_mailbox_is_one_address_and_nothing_more() {
        let ada: Mailbox = "\"Lovelace, Ada\" <ada@example.com>".parse().unwrap();
        assert_eq!((ada.name.as_deref(), &*ada.address), (Some("Lovelace, Ada"), "ada@example.com"));
        let lists = ["a@x, b@x", "a@x, B <b@x>", "A <a@x>, B <b@x>", "a@x.org B <b@x>"];
        for wrong in ["ada", "@x", "a@x\r\nBcc: b@x", "A\nBcc: b@x <a@x>", "é@x"].into_iter().chain(lists) {
            assert!(wrong.parse::<Mailbox>().is_err(), "{wrong}");
        }
    }
}
