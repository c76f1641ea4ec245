//! What a report file says, checked, before any table is read.

use serde_json::Value;

use super::blocks::{self, Blocks};
use super::mail::MailKeys;
use crate::base::error::{Error, Result, quoted, suggest};
use crate::jobs::report::Paper;
use crate::jobs::spec::Spec;
use crate::strategy::check_keys;

/// The keys that pass to every chart.
pub(super) const SHARED: [&str; 8] = ["data", "read", "fields", "filter", "as_of", "theme", "locale", "catalog"];
const OWN: [&str; 8] = ["title", "subtitle", "footer", "paper", "orientation", "mail", "blocks", "$schema"];
pub(super) const ORIENTATIONS: [&str; 2] = ["portrait", "landscape"];

/// Its texts still have their placeholders.
#[derive(Debug)]
pub(super) struct Outline {
    pub title: String,
    pub subtitle: Option<String>,
    pub footer: Option<String>,
    pub paper: Paper,
    pub is_landscape: bool,
    pub mail: MailKeys,
    pub blocks: Blocks,
}

impl Outline {
    pub(super) fn read(spec: &Spec) -> Result<Self> {
        spec.check_set_values()?;
        if spec.get("blocks").is_none() {
            let error =
                Error::invalid("a report needs `blocks`").with_help("add each as `[[blocks]]`, with a chart's keys");
            return Err(spec.locate(error));
        }
        check_keys(spec.keys(), &[OWN, SHARED].concat(), "a report").map_err(|error| spec.locate(error))?;
        let text = |key| spec.at(key, |value| value.map(text_of).transpose());
        let orientation = |word: &str| match ORIENTATIONS.iter().position(|known| word.eq_ignore_ascii_case(known)) {
            Some(place) => Ok(place == 1),
            None => Err(Error::invalid(format!("{} is not an orientation", quoted(word))).with_help(suggest(
                word,
                "Orientations",
                ORIENTATIONS,
            ))),
        };
        let (paper, turn) = (text("paper")?, text("orientation")?);
        // As the command names a report after its output.
        let named = || spec.source_file().map_or("Report".to_owned(), crate::jobs::report::title_from);
        Ok(Self {
            title: text("title")?.unwrap_or_else(named),
            subtitle: text("subtitle")?,
            footer: text("footer")?,
            paper: spec.at("paper", |_| paper.map_or(Ok(Paper::default()), |word| word.parse()))?,
            is_landscape: spec.at("orientation", |_| turn.map_or(Ok(false), |word| orientation(&word)))?,
            mail: spec.at("mail", MailKeys::read)?,
            blocks: spec.at("blocks", |value| blocks::read(value.unwrap_or(&Value::Null), spec))?,
        })
    }

    /// Every text that may have placeholders, after its key.
    pub(super) fn texts(&self) -> Vec<(String, String)> {
        let own =
            [("title", Some(&self.title)), ("subtitle", self.subtitle.as_ref()), ("footer", self.footer.as_ref())];
        let own = own.into_iter().filter_map(|(key, text)| Some((key.to_owned(), text?.clone())));
        own.chain(self.mail.texts()).chain(self.blocks.texts()).collect()
    }
}

/// A year is text too.
pub(super) fn text_of(value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Number(number) => Ok(number.to_string()),
        // YAML reads `title: {customer}` as a table.
        _ => Err(Error::invalid("this key takes text").with_help("write it between quotes")),
    }
}

pub(super) fn switch_of(value: &Value) -> Result<bool> {
    value.as_bool().ok_or_else(|| Error::invalid("this key takes true or false").with_help("write it without quotes"))
}
