//! The sizes of page.

use std::str::FromStr;

use crate::base::error::{Error, Result, suggest};

/// The size of a report's pages in portrait.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Paper {
    /// 210 × 297 mm.
    #[default]
    A4,
    /// 8.5 × 11 in.
    Letter,
}

impl FromStr for Paper {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_lowercase().as_str() {
            "a4" => Ok(Self::A4),
            "letter" => Ok(Self::Letter),
            _ => Err(Error::invalid(format!("`{text}` is not a size of paper")).with_help(suggest(
                text,
                "Sizes",
                ["a4", "letter"],
            ))),
        }
    }
}
