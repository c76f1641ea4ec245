//! A flag's choices, for help and completions. The library's own parser still judges the word.

use std::ffi::OsStr;
use std::str::FromStr;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Command};

use crate::base::error::{Error, Result};

#[derive(Clone)]
pub(super) struct Choices<T> {
    words: &'static [&'static str],
    parse: fn(&str) -> Result<T>,
}

pub(super) fn parsed<T: FromStr<Err = Error>>(words: &'static [&'static str]) -> Choices<T> {
    Choices { words, parse: str::parse }
}

/// For a spec's key, which the spec checks.
pub(super) fn as_typed(words: &'static [&'static str]) -> Choices<String> {
    Choices { words, parse: |word| Ok(word.to_owned()) }
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for Choices<T> {
    type Value = T;

    fn parse_ref(&self, command: &Command, flag: Option<&Arg>, word: &OsStr) -> Result<T, clap::Error> {
        self.parse.parse_ref(command, flag, word)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.words.iter().map(PossibleValue::new)))
    }
}
