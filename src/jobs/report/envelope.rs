//! A mail's parts as one MIME message.

use std::time::{SystemTime, UNIX_EPOCH};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use mail_builder::headers::address::Address;
use mail_builder::headers::content_type::ContentType;
use mail_builder::headers::date::Date;
use mail_builder::headers::raw::Raw;
use mail_builder::headers::text::Text;
use mail_builder::headers::{Header, HeaderType};
use mail_builder::mime::{BodyPart, MimePart};

use super::{Email, InlineImage, Mailbox, one_line};
use crate::graphics::output::fingerprint;

/// What starts an encoded word of RFC 2047. Readers decode one wherever it stands, even between quotes.
const WORD_START: &str = "=?";
/// The bytes in one of our encoded words, and in a line of base64. Both then stay within 76 columns.
const WORD_BYTES: usize = 39;
const LINE_BYTES: usize = 57;
/// Goes on with a header in the next line.
const FOLD: &str = "\r\n ";

/// Who a message is from and for, and when it is sent. What is not given is left for the mailer to add.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Envelope {
    from: Option<Mailbox>,
    to: Vec<Mailbox>,
    cc: Vec<Mailbox>,
    reply_to: Vec<Mailbox>,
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

    /// Adds a recipient of a copy.
    #[must_use]
    pub fn cc(mut self, recipient: Mailbox) -> Self {
        self.cc.push(recipient);
        self
    }

    /// Adds an address that answers go to, in place of the sender's.
    #[must_use]
    pub fn reply_to(mut self, address: Mailbox) -> Self {
        self.reply_to.push(address);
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
        write_mailboxes("From", envelope.from.as_slice(), &mut out);
        write_mailboxes("To", &envelope.to, &mut out);
        write_mailboxes("Cc", &envelope.cc, &mut out);
        write_mailboxes("Reply-To", &envelope.reply_to, &mut out);
        let mut header = |name: &str, value: HeaderType<'_>| {
            out.extend_from_slice(format!("{name}: ").as_bytes());
            value.write_header(&mut out, name.len() + 2);
        };
        if let Some(sent) = envelope.date.map(|date| date.duration_since(UNIX_EPOCH).unwrap_or_default()) {
            let addresses: Vec<&str> = envelope.to.iter().map(|to| to.address.as_str()).collect();
            let stamp = fingerprint(format!("{}{}{}", addresses.join(","), self.subject, self.html).as_bytes());
            let sender = envelope.from.as_ref().and_then(|from| from.address.rsplit_once('@'));
            let domain = sender.map_or("stillplot", |(_, domain)| domain);
            header("Date", Date::new(sent.as_secs().cast_signed()).into());
            header("Message-ID", Raw::new(format!("<{:x}.{stamp:016x}@{domain}>", sent.as_nanos())).into());
        }
        let subject = one_line(&self.subject);
        if subject.contains(WORD_START) {
            header("Subject", Raw::new(encoded_words(&subject).join(" ")).into());
        } else {
            header("Subject", Text::new(subject).into());
        }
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
        let html = text_part("text/html", &self.html);
        let shown: Vec<_> = std::iter::once(html).chain(self.images.iter().map(inline)).collect();
        let related = MimePart::new(multipart("related").attribute("type", "text/html"), shown);
        let message = MimePart::new(multipart("alternative"), vec![text_part("text/plain", &self.text), related]);
        if self.attachments.is_empty() {
            return message;
        }
        let files = self.attachments.iter().map(|file| {
            MimePart::new(file.mime_type, BodyPart::Binary(file.bytes.as_slice().into()))
                .attachment(file.file_name.as_str())
        });
        MimePart::new(multipart("mixed"), std::iter::once(message).chain(files).collect::<Vec<_>>())
    }
}

fn write_mailboxes(header: &str, mailboxes: &[Mailbox], out: &mut Vec<u8>) {
    if mailboxes.is_empty() {
        return;
    }
    out.extend_from_slice(format!("{header}: ").as_bytes());
    if mailboxes.iter().any(|it| it.name.as_ref().is_some_and(|name| name.contains(WORD_START))) {
        let written = |Mailbox { name, address }: &Mailbox| match name {
            Some(name) => format!("{}{FOLD}<{address}>", encoded_words(name).join(FOLD)),
            None => format!("<{address}>"),
        };
        let list = mailboxes.iter().map(written).collect::<Vec<_>>().join(&format!(",{FOLD}"));
        out.extend_from_slice(format!("{list}\r\n").as_bytes());
    } else {
        let addresses = mailboxes.iter().map(|it| Address::new_address(it.name.as_deref(), it.address.as_str()));
        Address::new_list(addresses.collect()).write_header(out, header.len() + 2);
    }
}

/// mail-builder leaves short ASCII as it is, even where a reader would take it for encoded.
fn encoded_words(mut text: &str) -> Vec<String> {
    let mut words = Vec::new();
    while !text.is_empty() {
        let (word, rest) = text.split_at(text.floor_char_boundary(WORD_BYTES));
        words.push(format!("=?utf-8?B?{}?=", STANDARD.encode(word)));
        text = rest;
    }
    words
}

/// `sendmail` stops at a line of only a dot, and mailboxes rewrite a line that starts with `From `. Quoted-printable can
/// leave either at any break, so such a text goes in base64.
fn text_part(media_type: &'static str, text: &str) -> MimePart<'static> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\n', "\r\n");
    let (part, mut encoded) = (MimePart::new(media_type, text.clone()), Vec::new());
    part.clone().write_part(&mut encoded);
    let is_at_risk = |line: &[u8]| line.starts_with(b".") || line.starts_with(b"From ") || line.contains(&0);
    if !encoded.split(|byte| *byte == b'\n').any(is_at_risk) {
        return part;
    }
    let lines: String = text.as_bytes().chunks(LINE_BYTES).map(|line| STANDARD.encode(line) + "\r\n").collect();
    MimePart::new(media_type, lines).transfer_encoding("base64")
}

fn inline(image: &InlineImage) -> MimePart<'_> {
    let disposition = ContentType::new("inline").attribute("filename", image.file_name.as_str());
    MimePart::new(image.mime_type, BodyPart::Binary(image.bytes.as_slice().into()))
        .cid(image.content_id.as_str())
        .header("Content-Disposition", disposition)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message(subject: &str, text: &str, envelope: &Envelope) -> String {
        let (subject, text) = (subject.to_owned(), text.to_owned());
        let email = Email {
            subject,
            html: text.clone(),
            text,
            images: Vec::new(),
            attachments: Vec::new(),
            warnings: Vec::new(),
        };
        String::from_utf8(email.to_eml(envelope)).unwrap()
    }

    #[test]
    fn no_line_starts_with_a_dot_wherever_the_text_breaks() {
        for length in 0..240 {
            for end in [".\n", "\n.\n", "\r.\r", "..", "From here"] {
                let message = message("", &("a".repeat(length) + end), &Envelope::new());
                for line in message.split("\r\n") {
                    assert!(!line.starts_with('.') && !line.starts_with("From "), "{length}: {line}");
                    assert!(line.len() <= 78 && !line.contains(['\r', '\n']), "{length}: {line}");
                }
            }
        }
        assert!(message("", "a\n.\n", &Envelope::new()).contains("base64\r\n\r\nYQ0KLg0K\r\n"));
    }

    #[test]
    fn text_that_looks_encoded_is_encoded() {
        let envelope = Envelope::new().to("=?utf-8?q?x?= <a@x>".parse().unwrap()).to("b@x".parse().unwrap());
        let word = "=?utf-8?B?PT91dGYtOD9xP3g/PQ==?=";
        let head = format!("To: {word}\r\n <a@x>,\r\n <b@x>\r\nSubject: {word}\r\n");
        assert!(message("=?utf-8?q?x?=", "", &envelope).starts_with(&head));
    }
}
