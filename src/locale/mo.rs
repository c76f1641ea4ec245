//! The layout of a gettext `.mo` file.

use crate::base::error::{Error, Result};

const MAGIC: u32 = 0x9504_12de;
const REVISION_AT: usize = 4;
const COUNT_AT: usize = 8;
const ORIGINALS_AT: usize = 12;
const TRANSLATIONS_AT: usize = 16;
/// Stands between a message's context and its text.
const CONTEXT_END: u8 = 4;

/// A message and its translation, in the catalog's charset.
pub(super) type Pair<'a> = (&'a [u8], &'a [u8]);

/// The messages that have no context, each in its first form. `None` if this is no `.mo` file.
pub(super) fn messages(bytes: &[u8]) -> Option<Result<Vec<Pair<'_>>>> {
    let orders: [fn([u8; 4]) -> u32; 2] = [u32::from_le_bytes, u32::from_be_bytes];
    let magic = *bytes.first_chunk()?;
    let read_word = orders.into_iter().find(|read_word| read_word(magic) == MAGIC)?;
    Some(read(bytes, read_word).ok_or_else(|| {
        Error::invalid("the .mo catalog is cut short or damaged").with_help("compile it again with msgfmt")
    }))
}

fn read(bytes: &[u8], read_word: fn([u8; 4]) -> u32) -> Option<Vec<Pair<'_>>> {
    let word = |at: usize| Some(read_word(*bytes.get(at..)?.first_chunk()?) as usize);
    let string = |table_at: usize, index: usize| {
        let entry = word(table_at)?.checked_add(index.checked_mul(8)?)?;
        bytes.get(word(entry.checked_add(4)?)?..)?.get(..word(entry)?)
    };
    // The major revisions are 0 and 1, and any other may be laid out otherwise.
    if word(REVISION_AT)? >> 16 > 1 {
        return None;
    }
    let mut messages = Vec::new();
    // Strings don't overlap in a sound file, so together they are no longer than it is.
    let mut unread = bytes.len();
    for index in 0..word(COUNT_AT)? {
        let (id, translation) = (string(ORIGINALS_AT, index)?, string(TRANSLATIONS_AT, index)?);
        unread = unread.checked_sub(id.len() + translation.len())?;
        if !id.contains(&CONTEXT_END) {
            messages.push((first_form(id), first_form(translation)));
        }
    }
    Some(messages)
}

fn first_form(forms: &[u8]) -> &[u8] {
    forms.split(|byte| *byte == 0).next().unwrap_or_default()
}
