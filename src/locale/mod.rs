//! Languages.

/// A language.
#[derive(Debug, Clone, Default)]
pub struct Locale;
