//! The limit on traces, applied before they take memory.

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::base::error::{Error, Result};
use crate::base::limits;

pub(crate) fn check(count: usize) -> Result<()> {
    if count <= limits::TRACES {
        return Ok(());
    }
    let message = format!("the figure has {count} traces, and the limit is {}", limits::TRACES);
    Err(Error::limit(message).with_help("join traces that look alike, with a null between their points"))
}

/// Counts the traces of a figure's JSON without keeping any. Any other text passes, such as a spec with its rows.
pub(crate) fn check_json(text: &str) -> Result<()> {
    #[derive(Deserialize)]
    struct Outline {
        data: Vec<IgnoredAny>,
        strategy: Option<IgnoredAny>,
    }
    // Each trace opens a brace, and counting those is much quicker than parsing.
    let braces = |chunk: &[u8]| usize::from(chunk.iter().map(|byte| u8::from(*byte == b'{')).sum::<u8>());
    if text.as_bytes().chunks(128).map(braces).sum::<usize>() <= limits::TRACES {
        return Ok(());
    }
    match serde_json::from_str(text.trim_start_matches('\u{feff}')) {
        Ok(Outline { data, strategy: None }) => check(data.len()),
        _ => Ok(()),
    }
}
