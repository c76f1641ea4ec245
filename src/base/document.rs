//! Reads JSON, TOML or YAML into one kind of value, and remembers the text so that an error can name its line.
//! It knows nothing of what the value means.

mod access;
mod aliases;
mod convert;
pub(crate) mod json;
mod lines;
mod lookalikes;

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use serde_json::Value;

pub use self::access::FileAccess;
pub(crate) use self::convert::value_of;
use crate::base::decode::Decoded;
use crate::base::error::{Error, Result};

/// The largest document that is read: room for a figure of tens of millions of numbers.
pub(crate) const MOST_BYTES: u64 = 1 << 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    Json,
    Toml,
    Yaml,
}

/// A parsed file or text. Tables keep the order of their keys.
#[derive(Debug, Clone)]
pub(crate) struct Document {
    pub value: Value,
    pub source: Source,
}

/// Where a value came from.
#[derive(Debug, Clone)]
pub(crate) struct Source {
    text: String,
    syntax: Syntax,
    file: Option<PathBuf>,
}

impl Syntax {
    /// The syntax that a file's extension names.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "json" => Some(Self::Json),
            "toml" => Some(Self::Toml),
            "yaml" | "yml" => Some(Self::Yaml),
            _ => None,
        }
    }

    /// Tells the syntaxes apart by the first line that is not a comment.
    fn of_text(text: &str) -> Self {
        let text = text.trim_start();
        if text.starts_with('{') || text.starts_with("//") {
            return Self::Json;
        }
        let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
        let first = first.unwrap_or_default();
        match first.strip_prefix('[') {
            Some(rest) if rest.trim_start_matches(['[', ' ']).starts_with(char::is_alphabetic) => Self::Toml,
            Some(_) => Self::Json,
            None if first.chars().find(|c| matches!(c, '=' | ':')) == Some('=') => Self::Toml,
            None => Self::Yaml,
        }
    }
}

impl Document {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        Self::from_bytes(&read_bytes(path, MOST_BYTES)?, Some(path))
    }

    /// `file` names the bytes in errors, and its extension gives their syntax.
    pub(crate) fn from_bytes(bytes: &[u8], file: Option<&Path>) -> Result<Self> {
        Self::parse(&decode(bytes).map_err(|error| named(error, file))?, None, file)
    }

    /// With no `syntax`, the file's extension decides, and then the look of the text.
    pub(crate) fn parse(text: &str, syntax: Option<Syntax>, file: Option<&Path>) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let text = unfenced(text);
        if text.trim().is_empty() {
            return Err(named(Error::invalid("the input is empty"), file));
        }
        let syntax = syntax.or_else(|| file.and_then(Syntax::of_path)).unwrap_or_else(|| Syntax::of_text(text));
        let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() };
        let value = match syntax {
            Syntax::Json => convert::json(&text),
            Syntax::Toml => convert::toml(&text),
            Syntax::Yaml => convert::yaml(&text),
        };
        let value = value.map_err(|error| named(error, file))?;
        Ok(Self { value, source: Source { text, syntax, file: file.map(Path::to_owned) } })
    }
}

impl Source {
    pub(crate) fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The line of a key path such as `color_rules[1].assigner`, or else of its nearest parent that is written.
    pub(crate) fn line_of(&self, key: &str) -> Option<usize> {
        lines::line_of(&self.text, self.syntax, key)
    }

    /// Adds this file and the line of the error's key, unless the error lies in another file.
    pub(crate) fn locate(&self, error: Error) -> Error {
        if error.file().is_some_and(|file| Some(file) != self.file.as_deref()) {
            return error;
        }
        let line = error.line().or_else(|| self.line_of(error.key()?));
        let error = named(line.into_iter().fold(error, Error::at_line), self.file.as_deref());
        lookalikes::in_value_error(error, &self.text, self.syntax)
    }
}

/// Without the Markdown code fence that it was copied with. Every line keeps its number.
fn unfenced(text: &str) -> &str {
    let inside = || {
        let rest = text.strip_prefix("```")?.trim_end().strip_suffix("```")?;
        Some(&rest[rest.find(['\r', '\n'])?..])
    };
    inside().unwrap_or(text)
}

fn named(error: Error, file: Option<&Path>) -> Error {
    file.into_iter().fold(error, Error::in_file)
}

/// A file's bytes, if there are no more than `most`.
pub(crate) fn read_bytes(path: &Path, most: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| {
        bytes.reserve_exact(file.metadata()?.len().min(most) as usize + 1);
        file.take(most + 1).read_to_end(&mut bytes)
    });
    if read.map_err(|cause| Error::io("read", path, &cause))? as u64 > most {
        return Err(Error::limit(format!("{} is larger than {} MiB", path.display(), most >> 20)));
    }
    Ok(bytes)
}

/// A document's text. Its formats are all Unicode, so a guess at a code page only helps to word the error.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let refusal = |message: String, line: Option<usize>| {
        line.into_iter().fold(Error::invalid(message), Error::at_line).with_help("save it as UTF-8")
    };
    match crate::base::decode::decode(bytes, None) {
        Ok(Decoded { text, guess: None }) => Ok(text),
        Ok(Decoded { guess: Some(encoding), .. }) => {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let message = format!("the text is neither UTF-8 nor UTF-16; it may be {encoding}");
            Err(refusal(message, Some(line_at(valid, valid.len()))))
        }
        Err(error) => Err(refusal(error.message().to_owned(), error.line())),
    }
}

/// The line, from 1, that holds a byte.
fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|byte| *byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    const TOML: &str =
        "z = 1\n[aggregation]\nfunction = 'sum'\nfield = 'x'\n[[rules]]\na = 1\n[[rules]]\nb = 2\nc = [3]\n";
    const YAML: &str = "z: 1\naggregation:\n  function: sum\n  field: x\nrules:\n- a: 1\n\n- b: 2\n  c: [3]\n";
    const JSON: &str = "{\"z\": 1,\n\"aggregation\": {\n\"function\": \"sum\",\n\"field\": \"x\"},\n\"rules\": [\n\
                        {\"a\": 1},\n\n{\"b\": 2,\n\"c\": [3]}]}";

    fn parse(text: &str) -> Result<Document> {
        Document::parse(text, None, None)
    }

    #[test]
    fn the_syntaxes_agree_on_values_order_and_lines() {
        for text in [TOML, YAML, JSON] {
            let Document { value, source } = parse(text).unwrap();
            let expected = r#"{"z":1,"aggregation":{"function":"sum","field":"x"},"rules":[{"a":1},{"b":2,"c":[3]}]}"#;
            assert_eq!(value.to_string(), expected);
            let lines = ["z", "aggregation.field", "aggregation.absent", "rules[1].c", "rules[1].c[0]", "absent"];
            assert_eq!(
                lines.map(|key| source.line_of(key)),
                [Some(1), Some(4), Some(2), Some(9), Some(9), None],
                "{text}"
            );
        }
    }

    #[test]
    fn an_error_gets_its_file_and_line() {
        let document = Document::parse(TOML, None, Some(Path::new("chart.toml"))).unwrap();
        let error = document.source.locate(Error::invalid("wrong").with_key("aggregation.field"));
        assert_eq!(error.to_string(), "wrong\n  chart.toml:4  aggregation.field");
        let elsewhere = Error::invalid("wrong").with_key("z").in_file("theme.toml");
        assert_eq!(document.source.locate(elsewhere).line(), None);
        assert_eq!(parse("x = 1\n[f.'a.b']\nc = 1").unwrap().source.line_of("f.a.b.c"), Some(3));
    }

    #[test]
    fn syntax_errors_name_their_line() {
        for text in ["{\"a\": 1,\n\"b\" 2}", "a = 1\nb = ", "a: 1\nb: c: d"] {
            assert_eq!(parse(text).unwrap_err().line(), Some(2), "{text}");
        }
    }

    #[test]
    fn reads_marks_and_utf16_and_refuses_other_encodings() {
        let text = "a = 'é'\r\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [format!("\u{feff}{text}").into_bytes(), little, big] {
            assert_eq!(Document::from_bytes(&bytes, None).unwrap().value, json!({"a": "é"}));
        }
        assert_eq!(Document::from_bytes(b"a = 1\nb = '\xe9'", None).unwrap_err().line(), Some(2));
    }

    #[test]
    fn reads_dates_merge_keys_and_the_nan_that_python_writes() {
        assert_eq!(parse("d = 2020-01-31").unwrap().value, json!({"d": "2020-01-31"}));
        assert_eq!(parse("a: &a {1: x}\nb: {<<: *a}").unwrap().value["b"], json!({"1": "x"}));
        assert_eq!(parse(r#"{"\"NaN": [NaN, -Infinity]}"#).unwrap().value, json!({"\"NaN": [null, null]}));
    }

    #[test]
    fn aliases_may_not_multiply_the_text_without_bound() {
        let repeated =
            |times| format!("z: [~, true, -1, 1.5]\na: &a {}\nb: [{}]", "x".repeat(10_000), "*a, ".repeat(times));
        assert_eq!(parse(&repeated(50)).unwrap().value["b"].as_array().unwrap().len(), 50);
        assert_eq!(parse(&repeated(5000)).unwrap_err().kind(), crate::ErrorKind::Limit);
    }

    #[test]
    fn a_code_fence_is_no_part_of_a_document() {
        for text in [TOML, YAML, JSON] {
            let fenced = parse(&format!("```text\n{text}\n```\n")).unwrap();
            assert_eq!((fenced.value, fenced.source.line_of("z")), (parse(text).unwrap().value, Some(2)));
        }
    }

    #[test]
    fn nesting_is_bounded() {
        let deep = "[".repeat(100_000);
        for text in [format!("{{\"a\": {deep}"), format!("a = {deep}"), format!("a: {deep}"), "- ".repeat(5000)] {
            assert!(parse(&text).is_err());
        }
    }
}
