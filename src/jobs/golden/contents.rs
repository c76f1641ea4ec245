//! What a baseline records of its numbers and its text, in a compressed text chunk of its PNG file.

use std::borrow::Cow;
use std::io::Cursor;

use indexmap::IndexMap;
use png::text_metadata::{EncodableTextChunk, ITXtChunk};
use serde::{Deserialize, Serialize};

use crate::base::error::Result;
use crate::graphics::output::fingerprint;
use crate::jobs::report::PagePicture;
use crate::render::{Drawing, TextRole};

/// A change to the format gets a new keyword, so that no release misreads another's.
const KEYWORD: &str = "stillplot-contents-1";
/// A PNG's signature and its header chunk.
const HEAD_BYTES: usize = 33;
/// Of a larger table, and of more labels, only a hash is kept.
const MOST_CSV_BYTES: usize = 1 << 20;
const MOST_LABELS: usize = 10_000;
const MOST_BYTES: usize = 64 << 20;

/// Each map is by what its failure calls the entry.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Contents {
    /// Each chart's plotted numbers, as CSV.
    pub numbers: IndexMap<String, String>,
    /// Titles, notes and running text.
    pub words: IndexMap<String, Vec<String>>,
    /// Legends and the labels of marks, which change with the numbers.
    pub labels: IndexMap<String, Vec<String>>,
    pub ticks: IndexMap<String, Vec<String>>,
}

/// Starts what stands for a table that is too large to keep.
pub(super) const HASH: &str = "#hash ";

impl Contents {
    pub(super) fn of_chart(drawing: &Drawing<'_>) -> Result<Self> {
        let mut contents = Self::default();
        contents.numbers.insert(String::new(), kept(drawing.to_csv()));
        for (role, text) in drawing.texts()? {
            let (map, name) = match role {
                TextRole::Words(name) => (&mut contents.words, name),
                TextRole::Data(name) => (&mut contents.labels, name.to_owned()),
                TextRole::Ticks(name) => (&mut contents.ticks, name),
            };
            map.entry(name).or_default().push(text);
        }
        for texts in contents.labels.values_mut().filter(|texts| texts.len() > MOST_LABELS) {
            *texts = vec![format!("{} of them, {HASH}{:016x}", texts.len(), fingerprint(texts.concat().as_bytes()))];
        }
        Ok(contents)
    }

    pub(super) fn of_page(page: &PagePicture) -> Self {
        let mut contents = Self::default();
        contents.words.insert("text".to_owned(), page.texts.clone());
        for (title, csv, labels) in &page.charts {
            let mut names = (1..).map(|count| if count == 1 { title.clone() } else { format!("{title} ({count})") });
            let name = names.find(|name| !contents.numbers.contains_key(name)).unwrap_or_default();
            contents.numbers.insert(name.clone(), kept(csv.clone()));
            contents.ticks.insert(name, labels.iter().take(MOST_LABELS).cloned().collect());
        }
        contents
    }

    /// `None` for a baseline of 0.1, and for one that an optimiser has stripped.
    pub(super) fn read(file: &[u8]) -> Option<Self> {
        let mut reader = png::Decoder::new(Cursor::new(file)).read_info().ok()?;
        // An optimiser may have moved it behind the pixels.
        if reader.info().utf8_text.iter().all(|chunk| chunk.keyword != KEYWORD) {
            reader.finish().ok()?;
        }
        let mut chunk = reader.info().utf8_text.iter().find(|chunk| chunk.keyword == KEYWORD)?.clone();
        chunk.decompress_text_with_limit(MOST_BYTES).ok()?;
        serde_json::from_str(&chunk.get_text().ok()?).ok()
    }

    /// One of our own PNG files, with this after its header.
    pub(super) fn added_to(&self, file: &[u8]) -> Vec<u8> {
        let mut chunk = ITXtChunk::new(KEYWORD, serde_json::json!(self).to_string());
        let mut out = file[..HEAD_BYTES].to_vec();
        match chunk.compress_text().and_then(|()| chunk.encode(&mut out)) {
            Ok(()) => [&out, &file[HEAD_BYTES..]].concat(),
            Err(_) => file.to_vec(),
        }
    }
}

fn kept(csv: String) -> String {
    if csv.len() > MOST_CSV_BYTES { format!("{HASH}{:016x}", fingerprint(csv.as_bytes())) } else { csv }
}

/// The file as it was before [`Contents::added_to`], so that an unchanged chart is known by its bytes.
pub(super) fn without_contents(file: &[u8]) -> Cow<'_, [u8]> {
    let stripped = || {
        let (length, chunk) = file.get(HEAD_BYTES..)?.split_first_chunk()?;
        chunk.strip_prefix(b"iTXt")?.strip_prefix(KEYWORD.as_bytes())?;
        // Its type and its checksum are not counted in its length.
        let rest = chunk.get(usize::try_from(u32::from_be_bytes(*length)).ok()?.checked_add(8)?..)?;
        Some([&file[..HEAD_BYTES], rest].concat())
    };
    stripped().map_or(Cow::Borrowed(file), Cow::Owned)
}
