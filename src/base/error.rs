//! The one error type. An error says where, what, and what to do.

use std::fmt;
use std::path::{Path, PathBuf};

/// A `Result` whose error is stillplot's.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What an [`Error`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// A spec, option, theme or figure is wrong.
    Invalid,
    /// A table or a query's results can't be read, or can't make this chart.
    Data,
    /// The input asks for something that stillplot does not draw.
    Unsupported,
    /// The input is past one of the documented limits.
    Limit,
    /// A warning was raised in strict mode.
    Strict,
}

/// Why a chart could not be made.
#[derive(Debug, Clone, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone, PartialEq)]
struct Details {
    kind: ErrorKind,
    message: String,
    file: Option<PathBuf>,
    line: Option<usize>,
    key: Option<String>,
    help: Option<String>,
}

impl Error {
    /// An error of the given kind. The message starts in lower case and has no full stop.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), file: None, line: None, key: None, help: None }))
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn data(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Data, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// `action` is a verb: "read", "write".
    pub(crate) fn io(action: &str, path: &Path, cause: &std::io::Error) -> Self {
        let cause = cause.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default().to_lowercase();
        Self::new(ErrorKind::Io, format!("can't {action} {}: {cause}", path.display()))
    }

    #[must_use]
    pub(crate) fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Names the key at fault, such as `aggregation.field`.
    #[must_use]
    pub fn with_key(mut self, key: impl Into<String>) -> Self {
        self.0.key = Some(key.into());
        self
    }

    /// Says what to do about it.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Puts the key at fault below `parent`: `field` becomes `aggregation.field`.
    #[must_use]
    pub(crate) fn below(mut self, parent: &str) -> Self {
        self.0.key = Some(match self.0.key.take() {
            Some(key) if key.starts_with('[') => format!("{parent}{key}"),
            Some(key) => format!("{parent}.{key}"),
            None => parent.to_owned(),
        });
        self
    }

    /// Names the file at fault, unless one nearer to the cause is named already.
    #[must_use]
    pub(crate) fn in_file(mut self, file: impl Into<PathBuf>) -> Self {
        self.0.file.get_or_insert_with(|| file.into());
        self
    }

    #[must_use]
    pub(crate) fn at_line(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    /// With its message and its help put into other words.
    #[must_use]
    pub(crate) fn reworded(mut self, reword: impl Fn(&str) -> String) -> Self {
        (self.0.message, self.0.help) = (reword(self.message()), self.help().map(&reword));
        self
    }

    /// As batches and the service write it.
    #[cfg(any(feature = "cli", feature = "serve"))]
    pub(crate) fn to_json(&self) -> serde_json::Value {
        let kind = format!("{:?}", self.kind()).to_lowercase();
        serde_json::json!({
            "kind": kind, "message": self.message(), "line": self.line(), "key": self.key(), "help": self.help(),
        })
    }

    /// What the error is about.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong, without the place or the help.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file at fault.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line at fault, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The path of the key at fault.
    pub fn key(&self) -> Option<&str> {
        self.0.key.as_deref()
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.message())?;
        let position = match (self.file(), self.line()) {
            (Some(file), Some(line)) => Some(format!("{}:{line}", file.display())),
            (Some(file), None) => Some(file.display().to_string()),
            (None, Some(line)) => Some(format!("line {line}")),
            (None, None) => None,
        };
        let place: Vec<&str> = position.as_deref().into_iter().chain(self.key()).collect();
        if !place.is_empty() {
            write!(out, "\n  {}", place.join("  "))?;
        }
        self.help().map_or(Ok(()), |help| write!(out, "\n  help: {help}"))
    }
}

impl std::error::Error for Error {}

/// Text for a message: in backticks, on one line, and short.
pub(crate) fn quoted(text: &str) -> String {
    const MOST_SHOWN: usize = 60;
    let shown: String = text.chars().take(MOST_SHOWN).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(MOST_SHOWN).is_some() { "…" } else { "" })
}

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const ALIKE: f64 = 0.8;
    let word = word.to_lowercase();
    let scored = candidates.into_iter().map(|name| (strsim::jaro_winkler(&word, &name.to_lowercase()), name));
    let best = scored.reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.filter(|(score, _)| *score >= ALIKE).map(|(_, name)| name)
}

/// Help for an unknown `word`: "did you mean `revenue`? Numeric fields: revenue, units".
pub(crate) fn suggest<'a>(word: &str, heading: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    const MOST_LISTED: usize = 30;
    let candidates: Vec<&str> = candidates.into_iter().collect();
    let guess = nearest(word, candidates.iter().copied()).map(|name| format!("did you mean `{name}`? "));
    let list = match candidates.len() {
        0 => "none".to_owned(),
        1..=MOST_LISTED => candidates.join(", "),
        count => format!("{} and {} more", candidates[..MOST_LISTED].join(", "), count - MOST_LISTED),
    };
    format!("{}{heading}: {list}", guess.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn says_what_where_and_what_to_do() {
        let error = Error::invalid("`revenu` is not a field of sales.csv")
            .with_key("field")
            .below("aggregation")
            .in_file("chart.toml")
            .at_line(4)
            .with_help(suggest("revenu", "Numeric fields", ["revenue", "units"]));
        assert_eq!(
            error.to_string(),
            "`revenu` is not a field of sales.csv\n  chart.toml:4  aggregation.field\n  \
             help: did you mean `revenue`? Numeric fields: revenue, units"
        );
    }

    #[test]
    fn guesses_nothing_for_an_unlike_word() {
        assert_eq!(suggest("zzz", "Fields", ["revenue"]), "Fields: revenue");
    }
}
