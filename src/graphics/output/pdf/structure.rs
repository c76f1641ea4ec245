//! What a PDF's content is to a screen reader, and the bookmarks of its headings.

use std::num::NonZeroU16;

use krilla::destination::XyzDestination;
use krilla::geom::Point;
use krilla::outline::{Outline, OutlineNode};
use krilla::tagging::{Identifier, ListNumbering, TableHeaderScope, Tag, TagGroup, TagKind, TagTree};

use super::POINTS_IN_A_PIXEL;

/// An element of a document.
#[derive(Debug, Clone)]
pub(crate) enum Role {
    /// Level 1 is the document's title. `top` is where its bookmark leads, in the page's pixels.
    Heading {
        level: u16,
        text: String,
        top: f64,
    },
    Paragraph,
    /// With its alt text.
    Figure(Option<String>),
    Link,
    List {
        is_numbered: bool,
    },
    ListItem,
    ListLabel,
    ListBody,
    Table,
    Row,
    ColumnHeader,
    RowHeader,
    Cell,
}

struct Bookmark {
    level: u16,
    text: String,
    page: usize,
    top: f64,
}

pub(super) struct Structure {
    tree: TagTree,
    /// The elements that have not ended, from the outermost.
    open: Vec<TagGroup>,
    bookmarks: Vec<Bookmark>,
}

impl Structure {
    pub(super) fn new(language: Option<String>) -> Self {
        Self { tree: TagTree::new().with_lang(language), open: Vec::new(), bookmarks: Vec::new() }
    }

    pub(super) fn open(&mut self, role: &Role, page: usize) {
        let tag: TagKind = match role {
            Role::Heading { level, text, top } => {
                self.bookmarks.push(Bookmark { level: *level, text: text.clone(), page, top: *top });
                Tag::Hn(NonZeroU16::new(*level).unwrap_or(NonZeroU16::MIN), Some(text.clone())).into()
            }
            Role::Paragraph => Tag::P.into(),
            Role::Figure(alt) => Tag::Figure(alt.clone()).into(),
            Role::Link => Tag::Link.into(),
            Role::List { is_numbered: true } => Tag::L(ListNumbering::Decimal).into(),
            Role::List { is_numbered: false } => Tag::L(ListNumbering::Disc).into(),
            Role::ListItem => Tag::LI.into(),
            Role::ListLabel => Tag::Lbl.into(),
            Role::ListBody => Tag::LBody.into(),
            Role::Table => Tag::Table.into(),
            Role::Row => Tag::TR.into(),
            Role::ColumnHeader => Tag::TH(TableHeaderScope::Column).into(),
            Role::RowHeader => Tag::TH(TableHeaderScope::Row).into(),
            Role::Cell => Tag::TD.into(),
        };
        self.open.push(TagGroup::new(tag));
    }

    pub(super) fn add(&mut self, content: Identifier) {
        match self.open.last_mut() {
            Some(element) => element.push(content),
            None => self.tree.push(TagGroup::with_children(Tag::P, vec![content.into()])),
        }
    }

    pub(super) fn close(&mut self) {
        match (self.open.pop(), self.open.last_mut()) {
            (Some(element), Some(parent)) => parent.push(element),
            (Some(element), None) => self.tree.push(element),
            (None, _) => {}
        }
    }

    /// `only_bookmark` is for a document with no heading.
    pub(super) fn finish(mut self, only_bookmark: Option<String>) -> (TagTree, Option<Outline>) {
        if self.bookmarks.is_empty() {
            self.bookmarks.extend(only_bookmark.map(|text| Bookmark { level: 1, text, page: 0, top: 0.0 }));
        }
        let mut outline = Outline::new();
        for node in nodes(&self.bookmarks) {
            outline.push_child(node);
        }
        (self.tree, (!self.bookmarks.is_empty()).then_some(outline))
    }
}

/// Each bookmark holds those of deeper levels that follow it.
fn nodes(mut bookmarks: &[Bookmark]) -> Vec<OutlineNode> {
    let mut found = Vec::new();
    while let [first, rest @ ..] = bookmarks {
        let within = rest.iter().take_while(|next| next.level > first.level).count();
        let place = XyzDestination::new(first.page, Point::from_xy(0.0, (first.top * POINTS_IN_A_PIXEL) as f32));
        let mut node = OutlineNode::new(first.text.clone(), place).with_open(true);
        for child in nodes(&rest[..within]) {
            node.push_child(child);
        }
        found.push(node);
        bookmarks = &rest[within..];
    }
    found
}
