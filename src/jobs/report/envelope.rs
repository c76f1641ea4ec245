//! A mail's parts as one MIME message.

use std::str::FromStr;
use std::time::{SystemTime, UNIX_EPOCH};

use mail_builder::headers::address::Address;
use mail_builder::headers::content_type::ContentType;
use mail_builder::headers::date::Date;
use mail_builder::headers::raw::Raw;
use mail_builder::headers::text::Text;
use mail_builder::headers::{Header, HeaderType};
use mail_builder::mime::{BodyPart, MimePart};

use super::{Email, InlineImage, one_line};
use crate::base::error::{Error, Result};
use crate::graphics::output::fingerprint;

/// The longest address that SMTP carries.
const LONGEST_ADDRESS: usize = 254;

/// An address, with or without a name. It parses from `ada@example.com` or `Ada Lovelace <ada@example.com>`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mailbox {
    name: Option<String>,
    address: String,
}

impl FromStr for Mailbox {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let named = text.trim().strip_suffix('>').and_then(|text| text.rsplit_once('<'));
        let (name, address) = named.unwrap_or(("", text.trim()));
        let is_plain = |part: &str| {
            !part.is_empty() && part.chars().all(|c| c.is_ascii_graphic() && !"@<>()[],;:\\\"".contains(c))
        };
        let is_valid = address.split_once('@').is_some_and(|(local, domain)| is_plain(local) && is_plain(domain));
        if !is_valid || address.len() > LONGEST_ADDRESS || name.contains(['<', '>']) || name.contains(char::is_control)
        {
            return Err(Error::invalid(format!("`{}` is not one mail address", text.escape_debug()))
                .with_help("write ada@example.com or \"Ada Lovelace <ada@example.com>\", with the address in ASCII"));
        }
        let name = Some(name.trim().trim_matches('"').to_owned()).filter(|name| !name.is_empty());
        Ok(Self { name, address: address.to_owned() })
    }
}

/// Who a message is from and for, and when it is sent. What is not given is left for the mailer to add.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Envelope {
    from: Option<Mailbox>,
    to: Vec<Mailbox>,
    date: Option<SystemTime>,
}

impl Envelope {
    /// With no addresses.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the sender.
    #[must_use]
    pub fn from(self, sender: Mailbox) -> Self {
        Self { from: Some(sender), ..self }
    }

    /// Adds a recipient.
    #[must_use]
    pub fn to(mut self, recipient: Mailbox) -> Self {
        self.to.push(recipient);
        self
    }

    /// Gives the message a `Date`, and a `Message-ID` that derives from it and from the content. Servers may refuse a
    /// message without them, and an SMTP library adds neither to finished bytes.
    #[must_use]
    pub fn date(self, sent: SystemTime) -> Self {
        Self { date: Some(sent), ..self }
    }
}

impl Email {
    /// A whole message, as `sendmail -t` and SMTP take it: the plain text, and as its alternative the HTML with its
    /// images. The same mail and envelope always give the same bytes.
    pub fn to_eml(&self, envelope: &Envelope) -> Vec<u8> {
        let mut out = Vec::new();
        let mut header = |name: &str, value: HeaderType<'_>| {
            out.extend_from_slice(format!("{name}: ").as_bytes());
            value.write_header(&mut out, name.len() + 2);
        };
        for (name, mailboxes) in [("From", envelope.from.as_slice()), ("To", &envelope.to)] {
            let addresses = mailboxes.iter().map(|it| Address::new_address(it.name.as_deref(), it.address.as_str()));
            if !mailboxes.is_empty() {
                header(name, Address::new_list(addresses.collect()).into());
            }
        }
        if let Some(sent) = envelope.date.map(|date| date.duration_since(UNIX_EPOCH).unwrap_or_default()) {
            let addresses: Vec<&str> = envelope.to.iter().map(|to| to.address.as_str()).collect();
            let stamp = fingerprint(format!("{}{}{}", addresses.join(","), self.subject, self.html).as_bytes());
            let sender = envelope.from.as_ref().and_then(|from| from.address.split_once('@'));
            let domain = sender.map_or("stillplot", |(_, domain)| domain);
            header("Date", Date::new(sent.as_secs().cast_signed()).into());
            header("Message-ID", Raw::new(format!("<{:x}.{stamp:016x}@{domain}>", sent.as_nanos())).into());
        }
        header("Subject", Text::new(one_line(&self.subject)).into());
        header("MIME-Version", Raw::new("1.0").into());
        self.body().write_part(&mut out);
        out
    }

    fn body(&self) -> MimePart<'_> {
        let words = format!("{}{}", self.text, self.html);
        let mut stamp = fingerprint(words.as_bytes());
        // No caption may hold a boundary.
        while words.contains(&format!("{stamp:016x}")) {
            stamp = stamp.wrapping_add(1);
        }
        let multipart = |kind: &str| {
            ContentType::new(format!("multipart/{kind}")).attribute("boundary", format!("=_{kind}_{stamp:016x}"))
        };
        let html = MimePart::new("text/html", self.html.as_str());
        let shown: Vec<_> = std::iter::once(html).chain(self.images.iter().map(attachment)).collect();
        let related = MimePart::new(multipart("related").attribute("type", "text/html"), shown);
        MimePart::new(multipart("alternative"), vec![MimePart::new("text/plain", self.text.as_str()), related])
    }
}

fn attachment(image: &InlineImage) -> MimePart<'_> {
    let disposition = ContentType::new("inline").attribute("filename", image.file_name.as_str());
    MimePart::new(image.mime_type, BodyPart::Binary(image.bytes.as_slice().into()))
        .cid(image.content_id.as_str())
        .header("Content-Disposition", disposition)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mailbox_is_one_address_and_nothing_more() {
        let ada: Mailbox = "\"Lovelace, Ada\" <ada@example.com>".parse().unwrap();
        assert_eq!((ada.name.as_deref(), &*ada.address), (Some("Lovelace, Ada"), "ada@example.com"));
        for wrong in ["ada", "@x", "a@x, b@x", "A <a@x>, B <b@x>", "a@x\r\nBcc: b@x", "A\nBcc: b@x <a@x>", "é@x"] {
            assert!(wrong.parse::<Mailbox>().is_err(), "{wrong}");
        }
    }
}
