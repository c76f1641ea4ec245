//! Warnings: whatever was dropped, cut, missing or not supported. They are values; nothing here prints.

use std::cell::RefCell;
use std::fmt;

use indexmap::IndexSet;

/// What a [`Warning`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Something that would change the picture is not drawn.
    Unsupported,
    /// A value is not valid, and its default is used.
    Invalid,
    /// Data is missing, was left out, or may mislead.
    Data,
    /// A font family or a character is missing.
    Font,
    /// Text was shortened or left out for want of room.
    Fit,
}

/// Something that the picture does not show as it was asked for.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Warning {
    kind: WarningKind,
    message: String,
    key: Option<String>,
}

impl Warning {
    /// A warning of the given kind. The message starts in lower case and has no full stop.
    pub fn new(kind: WarningKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), key: None }
    }

    /// Names the key or attribute that it is about, such as `data[0].marker.gradient`.
    #[must_use]
    pub fn with_key(mut self, key: impl Into<String>) -> Self {
        self.key = Some(key.into());
        self
    }

    /// The same warning, said of one chart among several.
    pub(crate) fn about(&self, chart: &str) -> Self {
        self.clone().with_key(self.key().map_or_else(|| chart.to_owned(), |key| format!("{chart}: {key}")))
    }

    /// With its message put into other words.
    #[cfg(feature = "cli")]
    pub(crate) fn reworded(self, reword: impl Fn(&str) -> String) -> Self {
        Self { message: reword(&self.message), ..self }
    }

    /// As batches and the service write it.
    #[cfg(any(feature = "cli", feature = "serve"))]
    pub(crate) fn to_json(&self) -> serde_json::Value {
        let kind = format!("{:?}", self.kind).to_lowercase();
        serde_json::json!({"kind": kind, "message": self.message, "key": self.key})
    }

    /// What the warning is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// What happened, without the key.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The path of the key or attribute that it is about.
    pub fn key(&self) -> Option<&str> {
        self.key.as_deref()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.key {
            Some(key) => write!(out, "{key}: {}", self.message),
            None => out.write_str(&self.message),
        }
    }
}

/// Collects one job's warnings in order, each once. Shared by reference, so that measuring needs no `&mut`.
#[derive(Debug, Default)]
pub(crate) struct Warnings(RefCell<IndexSet<Warning>>);

impl Warnings {
    pub(crate) fn push(&self, warning: Warning) {
        self.0.borrow_mut().insert(warning);
    }

    pub(crate) fn extend(&self, warnings: impl IntoIterator<Item = Warning>) {
        warnings.into_iter().for_each(|warning| self.push(warning));
    }

    /// Adds a warning that says all that `outdated` said, and drops that one.
    pub(crate) fn replace(&self, outdated: &Warning, warning: Warning) {
        self.0.borrow_mut().shift_remove(outdated);
        self.push(warning);
    }

    /// What `work` returns, and the warnings that it adds.
    pub(crate) fn noting<T>(&self, work: impl FnOnce() -> T) -> (T, Vec<Warning>) {
        let before = self.0.borrow().len();
        (work(), self.0.borrow().iter().skip(before).cloned().collect())
    }

    pub(crate) fn has(&self, kind: WarningKind) -> bool {
        self.0.borrow().iter().any(|warning| warning.kind == kind)
    }

    /// The first step of each warning's key, such as `data[2]`.
    pub(crate) fn subjects(&self) -> IndexSet<String> {
        self.0.borrow().iter().filter_map(|warning| Some(warning.key()?.split('.').next()?.to_owned())).collect()
    }

    pub(crate) fn into_vec(self) -> Vec<Warning> {
        self.0.into_inner().into_iter().collect()
    }
}
