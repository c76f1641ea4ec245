//! A block of text, read from Markdown: paragraphs and lists, with emphasis and links.

use pulldown_cmark::{Event, Parser, Tag, TagEnd, TextMergeStream};

use crate::base::error::{Error, Result, quoted};

/// Deeper lists would leave no room for their text.
const MOST_DEPTH: usize = 6;

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct RichText(pub Vec<Node>);

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Node {
    Paragraph(Vec<Span>),
    /// A numbered one has its first number.
    List(Option<u64>, Vec<RichText>),
}

/// Plain text in one style. A line feed in it breaks the line.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Span {
    pub text: String,
    pub is_bold: bool,
    pub is_italic: bool,
    pub link: Option<String>,
}

impl RichText {
    /// HTML within it is shown as it is typed, and a heading is a bold paragraph.
    pub(super) fn from_markdown(markdown: &str) -> Result<Self> {
        Self::read(&mut TextMergeStream::new(Parser::new(markdown)), 0)
    }

    /// Reads to the end of a list's item, or of the events.
    fn read<'a>(events: &mut impl Iterator<Item = Event<'a>>, depth: usize) -> Result<Self> {
        if depth > MOST_DEPTH {
            return Err(Error::limit(format!("the text has lists more than {MOST_DEPTH} deep")));
        }
        let (mut nodes, mut spans) = (Vec::new(), Vec::new());
        let (mut bold, mut italic, mut link) = (0, 0, None);
        while let Some(event) = events.next() {
            let mut add = |text: &str| {
                spans.push(Span {
                    text: text.to_owned(),
                    is_bold: bold > 0,
                    is_italic: italic > 0,
                    link: link.clone(),
                });
            };
            match event {
                Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => add(&text),
                Event::SoftBreak => add(" "),
                Event::HardBreak => add("\n"),
                Event::Start(Tag::Strong | Tag::Heading { .. }) => bold += 1,
                Event::End(TagEnd::Strong) => bold -= 1,
                Event::Start(Tag::Emphasis) => italic += 1,
                Event::End(TagEnd::Emphasis) => italic -= 1,
                Event::Start(Tag::Link { link_type, dest_url, .. }) => {
                    let scheme = if link_type == pulldown_cmark::LinkType::Email { "mailto:" } else { "" };
                    link = Some(format!("{scheme}{dest_url}"));
                }
                Event::End(TagEnd::Link) => link = None,
                Event::Start(Tag::Image { dest_url, .. }) => {
                    return Err(Error::invalid(format!("the image {} can't stand in a text", quoted(&dest_url)))
                        .with_help("give it a block of its own, with `image`"));
                }
                Event::Start(Tag::List(first)) => {
                    end_paragraph(&mut spans, &mut nodes);
                    let mut items = Vec::new();
                    while let Some(Event::Start(Tag::Item)) = events.next() {
                        items.push(Self::read(events, depth + 1)?);
                    }
                    nodes.push(Node::List(first, items));
                }
                Event::End(TagEnd::Item) => break,
                Event::End(TagEnd::Heading(_)) => {
                    bold -= 1;
                    end_paragraph(&mut spans, &mut nodes);
                }
                Event::End(TagEnd::Paragraph | TagEnd::CodeBlock | TagEnd::HtmlBlock) => {
                    end_paragraph(&mut spans, &mut nodes);
                }
                _ => {}
            }
        }
        end_paragraph(&mut spans, &mut nodes);
        Ok(Self(nodes))
    }

    /// Has `change` see every span, in the order of reading.
    pub(super) fn try_for_each(&mut self, change: &mut impl FnMut(&mut Span) -> Result<()>) -> Result<()> {
        for node in &mut self.0 {
            match node {
                Node::Paragraph(spans) => spans.iter_mut().try_for_each(&mut *change)?,
                Node::List(_, items) => items.iter_mut().try_for_each(|item| item.try_for_each(change))?,
            }
        }
        Ok(())
    }
}

fn end_paragraph(spans: &mut Vec<Span>, nodes: &mut Vec<Node>) {
    if let Some(last) = spans.last_mut() {
        last.text.truncate(last.text.trim_end().len());
        nodes.push(Node::Paragraph(std::mem::take(spans)));
    }
}

/// What stands before the item at `index` of a list.
pub(super) fn list_label(first: Option<u64>, index: usize) -> String {
    first.map_or_else(|| "•".to_owned(), |first| format!("{}.", first.saturating_add(index as u64)))
}

/// An address that a reader can safely open, in ASCII.
pub(super) fn checked_link(address: &str) -> Result<String> {
    match url::Url::parse(address) {
        Ok(url) if ["http", "https", "mailto", "tel"].contains(&url.scheme()) => Ok(url.into()),
        _ => Err(Error::invalid(format!("{} is not an address that a report can link to", quoted(address)))
            .with_help("start it with https://, http://, mailto: or tel:")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain(text: &str) -> Span {
        Span { text: text.to_owned(), ..Span::default() }
    }

    #[test]
    fn reads_emphasis_links_and_nested_lists() {
        let text = RichText::from_markdown("Pay **now** at <a@b.org>\n\n3. one\n   - <i>x_y\n4. two").unwrap();
        let link = Span { link: Some("mailto:a@b.org".to_owned()), ..plain("a@b.org") };
        let paragraph = |spans: &[Span]| Node::Paragraph(spans.to_vec());
        let inner = Node::List(None, vec![RichText(vec![paragraph(&[plain("<i>"), plain("x_y")])])]);
        let items = vec![RichText(vec![paragraph(&[plain("one")]), inner]), RichText(vec![paragraph(&[plain("two")])])];
        let first = paragraph(&[plain("Pay "), Span { is_bold: true, ..plain("now") }, plain(" at "), link]);
        assert_eq!(text.0, [first, Node::List(Some(3), items)]);
    }

    #[test]
    fn links_run_no_script_and_open_no_file() {
        assert_eq!(checked_link("https://example.com/a b").unwrap(), "https://example.com/a%20b");
        for address in ["javascript:alert(1)", " JavaScript:x", "file:///etc/passwd", "data:text/html,x", "pay.html"] {
            assert!(checked_link(address).is_err(), "{address}");
        }
    }
}
