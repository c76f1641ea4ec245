//! The categories of an axis, in their order.

use indexmap::IndexSet;

/// Parts the two levels of a category in its key. Text is drawn without control characters, so no label needs it.
const LEVEL_SEPARATOR: char = '\u{1f}';

#[derive(Debug, Default)]
pub(super) struct Categories(IndexSet<String>);

impl Categories {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.0.get_index_of(name)
    }

    /// A category of two levels, named as `group,name`. Either may have commas of its own.
    pub(super) fn find_joined(&self, joined: &str) -> Option<usize> {
        const MOST_COMMAS: usize = 16;
        let mut commas = joined.match_indices(',').take(MOST_COMMAS);
        commas.find_map(|(at, _)| self.find(&nested(&joined[..at], &joined[at + 1..])))
    }

    /// Its index; a new one comes last.
    pub(super) fn add(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| self.0.insert_full(name.to_owned()).0)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    /// A category's group, which is empty unless the axis has two levels, and its own name.
    pub(super) fn levels(&self, index: usize) -> Option<(&str, &str)> {
        let name = self.0.get_index(index)?;
        Some(name.split_once(LEVEL_SEPARATOR).unwrap_or(("", name)))
    }
}

/// The name under which a category of two levels is kept.
pub(super) fn nested(group: &str, name: &str) -> String {
    format!("{group}{LEVEL_SEPARATOR}{name}")
}

impl<T: Into<String>> FromIterator<T> for Categories {
    fn from_iter<I: IntoIterator<Item = T>>(names: I) -> Self {
        Self(names.into_iter().map(Into::into).collect())
    }
}
