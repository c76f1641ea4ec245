//! The kinds of file that a report is written as.

use std::str::FromStr;

use crate::base::error::{Error, Result, quoted, suggest};

/// A kind of file for a report. It parses from its extension.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReportFormat {
    /// Pages.
    Pdf,
    /// One web page.
    Html,
    /// A whole mail message.
    Eml,
}

impl ReportFormat {
    /// Without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Pdf => "pdf",
            Self::Html => "html",
            Self::Eml => "eml",
        }
    }

    /// Its `Content-Type`.
    pub fn mime_type(self) -> &'static str {
        match self {
            Self::Pdf => "application/pdf",
            Self::Html => "text/html; charset=utf-8",
            Self::Eml => "message/rfc822",
        }
    }
}

impl FromStr for ReportFormat {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_lowercase().as_str() {
            "pdf" => Ok(Self::Pdf),
            "html" | "htm" => Ok(Self::Html),
            "eml" => Ok(Self::Eml),
            _ => Err(Error::invalid(format!("{} is not a format of reports", quoted(text))).with_help(suggest(
                text,
                "Formats",
                ["pdf", "html", "eml"],
            ))),
        }
    }
}
