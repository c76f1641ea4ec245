//! A reader's language: month and weekday names, date patterns, number separators, and our own few words.
//! The host's locale never matters.

mod catalog;
mod cldr;
mod conventions;
pub(crate) mod format;
mod mo;
mod plotly;
mod po;
#[cfg(test)]
pub(crate) mod tests;

use std::fmt;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use self::catalog::Catalog;
use self::conventions::{Conventions, ENGLISH, Names};
use crate::base::error::{Error, Result};
use crate::base::input_files::{InputFiles, ReadFrom};

/// Declares English messages, and for tests the list `ALL` of them.
macro_rules! messages {
    ($($(#[$note:meta])* $name:ident = $english:literal;)*) => {
        $($(#[$note])* pub(crate) const $name: &str = $english;)*

        #[cfg(test)]
        pub(crate) const ALL: &[&str] = &[$($name),*];
    };
}
pub(crate) use messages;

/// The language and region that a chart is written for. The default is English. It is cheap to clone.
///
/// ```
/// use stillplot::locale::Locale;
///
/// let locale = Locale::new("fr-CA")?;
/// assert_eq!(locale.translate("Others"), "Autres");
/// # Ok::<(), stillplot::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Locale {
    conventions: Option<Arc<Conventions>>,
    built_in: Option<&'static Catalog>,
    custom: Option<Arc<Catalog>>,
    read_from: ReadFrom,
}

/// How much of a month's or weekday's name is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum NameWidth {
    /// "January", "Monday".
    Long,
    /// "Jan", "Mon".
    Short,
}

/// Which parts of a date are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum DatePattern {
    /// `%b %-d` in English.
    DayMonth,
    /// `%b %Y` in English.
    MonthYear,
    /// `%b %-d, %Y` in English.
    DayMonthYear,
    /// A date in figures, which `%x` stands for: `%m/%d/%Y` in English.
    Date,
    /// A time of day, which `%X` stands for: `%H:%M:%S` in English.
    Time,
}

/// The tags of the languages whose wording is built in.
#[cfg(feature = "serve")]
pub(crate) fn languages() -> impl Iterator<Item = &'static str> {
    std::iter::once("en").chain(catalog::BUILT_IN.map(|(tag, _)| tag))
}

impl Locale {
    /// The locale of a BCP 47 tag such as `fr-CA`, or of a POSIX name such as `fr_CA.UTF-8`.
    pub fn new(tag: &str) -> Result<Self> {
        let id = cldr::identify(tag)?;
        if id.to_string() == ENGLISH.tag {
            return Ok(Self::default());
        }
        let conventions = Some(Arc::new(cldr::load(&id)?));
        Ok(Self { conventions, built_in: catalog::built_in(&id), ..Self::default() })
    }

    /// Adds a gettext catalog, `.po` or `.mo`, whose messages win over the built-in ones and earlier catalogs'.
    /// It may also translate month and weekday names, by their English names.
    pub fn with_catalog(mut self, path: impl AsRef<Path>) -> Result<Self> {
        const MOST_BYTES: u64 = 64 << 20;
        let path = path.as_ref();
        let bytes = crate::base::document::read_bytes(path, MOST_BYTES)?;
        self.read_from.0.add(&InputFiles::of(path));
        self.with_catalog_bytes(&bytes).map_err(|error| error.in_file(path))
    }

    /// As [`with_catalog`](Self::with_catalog), from the contents of such a file.
    pub fn with_catalog_bytes(mut self, bytes: &[u8]) -> Result<Self> {
        Arc::make_mut(self.custom.get_or_insert_default()).extend(catalog::parse(bytes)?);
        Ok(self)
    }

    pub(crate) fn input_files(&self) -> &InputFiles {
        &self.read_from.0
    }

    fn conventions(&self) -> &Conventions {
        self.conventions.as_deref().unwrap_or(&ENGLISH)
    }

    /// The BCP 47 tag, such as `fr-CA`.
    pub fn tag(&self) -> &str {
        &self.conventions().tag
    }

    /// Whether the language is written from right to left.
    pub fn is_right_to_left(&self) -> bool {
        self.conventions().right_to_left
    }

    /// What stands between the whole part of a number and its fraction.
    pub(crate) fn decimal_separator(&self) -> &str {
        &self.conventions().decimal_separator
    }

    /// What stands between thousands.
    pub(crate) fn group_separator(&self) -> &str {
        &self.conventions().group_separator
    }

    /// The name of a month, from 1 to 12, standing alone or with a year. Any other number has an empty name.
    pub(crate) fn month(&self, month: u32, width: NameWidth) -> &str {
        self.name(|conventions| &conventions.months, month, width)
    }

    /// The name of a month beside a day's number, where some languages inflect it.
    pub(crate) fn month_in_date(&self, month: u32, width: NameWidth) -> &str {
        self.name(|conventions| &conventions.months_in_date, month, width)
    }

    /// The name of a weekday, from 1 (Monday) to 7, standing alone. Any other number has an empty name.
    pub(crate) fn weekday(&self, weekday: u32, width: NameWidth) -> &str {
        self.name(|conventions| &conventions.weekdays, weekday, width)
    }

    /// The name of a weekday within a date.
    pub(crate) fn weekday_in_date(&self, weekday: u32, width: NameWidth) -> &str {
        self.name(|conventions| &conventions.weekdays_in_date, weekday, width)
    }

    fn name<const N: usize>(&self, names: fn(&Conventions) -> &Names<N>, number: u32, width: NameWidth) -> &str {
        let custom = self.custom_message(names(&ENGLISH).get(number, width));
        custom.unwrap_or_else(|| names(self.conventions()).get(number, width))
    }

    /// "AM", or "PM" from noon on.
    pub(crate) fn day_period(&self, from_noon: bool) -> &str {
        &self.conventions().day_periods[usize::from(from_noon)]
    }

    /// A d3 or strftime pattern, in this locale's order and punctuation.
    pub(crate) fn date_pattern(&self, pattern: DatePattern) -> &str {
        let conventions = self.conventions();
        match pattern {
            DatePattern::DayMonth => &conventions.day_month,
            DatePattern::MonthYear => &conventions.month_year,
            DatePattern::DayMonthYear => &conventions.day_month_year,
            DatePattern::Date => &conventions.date,
            DatePattern::Time => &conventions.time,
        }
    }

    fn custom_message(&self, english: &str) -> Option<&str> {
        self.custom.as_ref()?.get(english).map(String::as_str)
    }

    /// An English message in this language, or unchanged if no catalog has it.
    pub fn translate<'a>(&'a self, english: &'a str) -> &'a str {
        self.custom_message(english).or_else(|| self.built_in?.get(english).map(String::as_str)).unwrap_or(english)
    }

    /// Translates a message and fills its `{placeholders}`. Braces within the values stay as they are.
    pub fn format(&self, english: &str, values: &[(&str, &str)]) -> String {
        let mut pieces = self.translate(english).split('{');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let filled = piece.split_once('}').and_then(|(name, rest)| {
                values.iter().find(|(known, _)| *known == name).map(|(_, value)| [*value, rest])
            });
            text.extend(filled.unwrap_or(["{", piece]));
        }
        text
    }
}

impl FromStr for Locale {
    type Err = Error;

    fn from_str(tag: &str) -> Result<Self> {
        Self::new(tag)
    }
}

impl fmt::Display for Locale {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.tag())
    }
}
