//! The `mail` table of a report file.

use serde_json::Value;

use super::outline::{switch_of, text_of};
use super::placeholders::{Piece, Values, pieces};
use crate::base::error::{Error, Result, quoted};
use crate::jobs::report::{Envelope, Mail, Mailbox, one_line};
use crate::strategy::check_keys;

type Add = fn(Envelope, Mailbox) -> Envelope;

/// The keys that hold addresses, and how each goes on the envelope.
const HEADERS: [(&str, Add); 4] =
    [("from", Envelope::from), ("to", Envelope::to), ("cc", Envelope::cc), ("reply_to", Envelope::reply_to)];

#[derive(Debug, Default)]
pub(super) struct MailKeys {
    /// For each of the headers.
    addresses: [Vec<String>; 4],
    subject: Option<String>,
    attaches_pdf: bool,
}

impl MailKeys {
    pub(super) fn read(value: Option<&Value>) -> Result<Self> {
        let Some(value) = value else { return Ok(Self::default()) };
        let keys = value.as_object().ok_or_else(|| {
            Error::invalid("`mail` takes a table")
                .with_help("write `mail = { from = \"a@example.com\", to = \"{email}\" }`")
        })?;
        check_keys(keys, &["from", "to", "cc", "reply_to", "subject", "attach_pdf"], "`mail`")?;
        let given = |key: &str| keys.get(key).filter(|value| !value.is_null());
        let mut mail = Self {
            subject: given("subject").map(text_of).transpose().map_err(|error| error.below("subject"))?,
            attaches_pdf: given("attach_pdf")
                .map_or(Ok(false), switch_of)
                .map_err(|error| error.below("attach_pdf"))?,
            ..Self::default()
        };
        for ((key, _), list) in HEADERS.into_iter().zip(&mut mail.addresses) {
            let values = given(key).map_or(&[][..], |it| it.as_array().map_or(std::slice::from_ref(it), Vec::as_slice));
            *list = values.iter().map(text_of).collect::<Result<_>>().map_err(|error| error.below(key))?;
            for constant in list.iter().filter(|text| !text.contains('{')) {
                Mailbox::list(constant).map_err(|error| error.below(key))?;
            }
        }
        Ok(mail)
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = (String, String)> {
        let addresses =
            HEADERS.iter().zip(&self.addresses).flat_map(|((key, _), list)| list.iter().map(move |it| (*key, it)));
        let all = addresses.chain(self.subject.iter().map(|subject| ("subject", subject)));
        all.map(|(key, text)| (format!("mail.{key}"), text.clone()))
    }

    pub(super) fn fill(&self, values: &Values) -> Result<Mail> {
        let mut envelope = Envelope::new();
        for ((key, add), list) in HEADERS.into_iter().zip(&self.addresses) {
            let found = list.iter().map(|text| mailboxes(text, values)).collect::<Result<Vec<_>>>();
            let checked = found.map(|found| found.concat()).and_then(|found| match (key, found.len(), list.first()) {
                ("from" | "to", 0, Some(text)) => {
                    Err(Error::data(format!("the table has no address for {}", quoted(text))))
                }
                ("from", 2.., _) => Err(Error::invalid("a mail has one sender")),
                _ => Ok(found),
            });
            envelope = checked.map_err(|error| error.below(&format!("mail.{key}")))?.into_iter().fold(envelope, add);
        }
        let subject = self.subject.as_ref().map(|subject| one_line(&values.fill(subject)));
        Ok(Mail { envelope, subject, attaches_pdf: self.attaches_pdf })
    }
}

/// The list is taken apart before values are put in, so that a name can add no recipient.
fn mailboxes(text: &str, values: &Values) -> Result<Vec<Mailbox>> {
    if !text.contains('{') {
        return Mailbox::list(text);
    }
    let (mut found, mut item) = (Vec::new(), String::new());
    for part in text.split_inclusive([',', ';']) {
        item += part;
        let whole = item.trim().trim_end_matches([',', ';']).trim();
        let is_address = |text: &str| text.contains('@') || matches!(pieces(text)[..], [Piece::Name(_)]);
        let (name, address) = match whole.strip_suffix('>').and_then(|rest| rest.rsplit_once('<')) {
            Some((name, address)) => (name.trim().trim_matches('"'), address.trim()),
            // `{last}, {first} <{email}>` has one address.
            None if is_address(whole) && (!text.contains('<') || values.fill(whole).contains('@')) => ("", whole),
            None => continue,
        };
        let filled = values.fill(address);
        let name = Some(one_line(&values.fill(name))).filter(|name| !name.is_empty());
        match pieces(address)[..] {
            [Piece::Name(_)] if filled.trim().is_empty() => {}
            // A cell may hold several addresses, and their names.
            [Piece::Name(_)] => {
                found.extend(
                    Mailbox::list(&filled)?.into_iter().map(|it| Mailbox { name: it.name.or(name.clone()), ..it }),
                );
            }
            _ if filled.contains(|c: char| c.is_whitespace() || "<>,;:()\"".contains(c)) => {
                return Err(Error::data(format!("{} is not a mail address", quoted(&filled))));
            }
            _ => found.push(Mailbox { name, ..filled.parse()? }),
        }
        item.clear();
    }
    if item.trim().is_empty() {
        Ok(found)
    } else {
        Err(Error::invalid(format!("{} has no address", quoted(item.trim()))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(text: &str, name: &str, email: &str) -> Result<Vec<(Option<String>, String)>> {
        let values =
            Values([("name", name), ("email", email)].map(|(key, value)| (key.to_owned(), value.to_owned())).into());
        Ok(mailboxes(text, &values)?.into_iter().map(|it| (it.name, it.address)).collect())
    }

    #[test]
    fn a_name_adds_no_recipient_and_no_header() {
        let name = "Eve <eve@example.org>, \"x\"\r\nBcc: eve@example.org";
        let expected = (Some("Eve <eve@example.org>, \"x\" Bcc: eve@example.org".to_owned()), "a@b.org".to_owned());
        assert_eq!(found("{name} <{email}>", name, "a@b.org").unwrap(), [expected]);
        assert!(found("{email}", "", "a@b.org\r\nBcc: eve@example.org").is_err());
        assert!(found("billing+{name}@b.org", "x@evil.org, y", "").is_err());
    }

    #[test]
    fn a_cell_may_hold_several_addresses_or_none() {
        let addresses = |text, email| found(text, "Doe", email).unwrap().into_iter().map(|it| it.1).collect::<Vec<_>>();
        assert_eq!(addresses("{email}, c@b.org", "a@b.org; b@b.org"), ["a@b.org", "b@b.org", "c@b.org"]);
        assert_eq!(addresses("{email}", ""), [] as [&str; 0]);
        assert_eq!(
            found("{name}, J <{email}>", "Doe", "a@b.org").unwrap(),
            [(Some("Doe, J".into()), "a@b.org".into())]
        );
    }
}
