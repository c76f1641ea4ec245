//! Gathers flat fields into a tree by their names. It knows nothing of strategies.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::EMPTY_TEXT;
use crate::base::error::{Error, Result, quoted};
use crate::base::limits::FORM_DEPTH;

/// All that a form says under one name.
#[derive(Debug)]
pub(super) enum Node<'a> {
    /// The values of a field, of which there is at least one.
    Words(Vec<&'a str>),
    Table(IndexMap<&'a str, Node<'a>>),
    /// Indices give only the order, since a row that is removed from a form leaves a gap.
    List(BTreeMap<usize, Node<'a>>),
}

#[derive(Clone, Copy)]
enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

pub(super) fn nest<'a>(fields: impl Iterator<Item = (&'a str, &'a str)>) -> Result<Node<'a>> {
    let mut root = Node::Table(IndexMap::new());
    for (name, word) in fields.filter(|(_, word)| !word.is_empty()) {
        let steps = steps(name).ok_or_else(|| {
            Error::invalid(format!("{} is not the name of a form field", quoted(name)))
                .with_help("a name is the path of a key, such as `color_rules[0].selector.type`")
        })?;
        root.insert(&steps, if word == EMPTY_TEXT { "" } else { word }).ok_or_else(|| {
            Error::invalid("another field gives this key as a value, a list or a table already").with_key(name)
        })?;
    }
    Ok(root)
}

fn steps(name: &str) -> Option<Vec<Step<'_>>> {
    let mut steps = Vec::new();
    for part in name.split('.') {
        let (key, index) = part.split_once('[').map_or((part, None), |(key, index)| (key, Some(index)));
        steps.push(Step::Key(key));
        if let Some(index) = index {
            steps.push(Step::Index(index.strip_suffix(']')?.parse().ok()?));
        }
        if key.is_empty() || steps.len() > FORM_DEPTH {
            return None;
        }
    }
    Some(steps)
}

impl<'a> Node<'a> {
    fn empty_for(steps: &[Step<'_>]) -> Self {
        match steps.first() {
            None => Self::Words(Vec::new()),
            Some(Step::Key(_)) => Self::Table(IndexMap::new()),
            Some(Step::Index(_)) => Self::List(BTreeMap::new()),
        }
    }

    fn insert(&mut self, steps: &[Step<'a>], word: &'a str) -> Option<()> {
        match (self, steps) {
            (Self::Words(words), []) => {
                words.push(word);
                Some(())
            }
            (Self::Table(table), [Step::Key(key), rest @ ..]) => {
                table.entry(*key).or_insert_with(|| Self::empty_for(rest)).insert(rest, word)
            }
            (Self::List(list), [Step::Index(index), rest @ ..]) => {
                list.entry(*index).or_insert_with(|| Self::empty_for(rest)).insert(rest, word)
            }
            _ => None,
        }
    }
}
