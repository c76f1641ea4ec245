//! The files of a table: matching a pattern, undoing gzip, and telling the format from the first bytes.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use crate::base::document::read_bytes;
use crate::base::error::{Error, Result};
use crate::base::limits::{TABLE_BYTES, TABLE_FILES};

/// Enough to see past a byte-order mark and blank lines.
const TELLING_BYTES: usize = 512;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Delimited,
    Json,
    Parquet,
    Arrow,
    ArrowStream,
    Workbook,
}

pub(super) struct Input {
    pub path: PathBuf,
    pub kind: Kind,
    pub length: u64,
    /// The content, unless it can be read again from `path`.
    held: Option<Vec<u8>>,
}

impl Input {
    /// The file of this name, or else those that match it as a pattern, in the order of their names.
    pub(super) fn matching(path: &Path) -> Result<Vec<Self>> {
        let (mut inputs, mut room) = (Vec::new(), TABLE_BYTES);
        for found in paths(path)? {
            let input = Self::from_file(&found, room)?;
            room -= input.held.as_ref().map_or(0, |_| input.length);
            inputs.push(input);
        }
        Ok(inputs)
    }

    pub(super) fn from_bytes(bytes: Vec<u8>, name: &Path) -> Result<Self> {
        Self::hold(bytes, name, TABLE_BYTES)
    }

    /// At most `room` bytes may be held in memory.
    fn from_file(path: &Path, room: u64) -> Result<Self> {
        let metadata = path.metadata().map_err(|cause| Error::io("read", path, &cause))?;
        if metadata.is_dir() {
            let example = path.join("*.csv");
            return Err(Error::invalid(format!("{} is a folder, not a table", path.display()))
                .with_help(format!("to read the files in it, give a pattern such as {}", example.display())));
        }
        // A pipe can be read only once.
        if metadata.is_file() {
            let start = read_start(path, TELLING_BYTES)?;
            if !is_gzip(&start) {
                return Ok(Self { path: path.into(), kind: kind(&start, path)?, length: metadata.len(), held: None });
            }
        }
        Self::hold(read_bytes(path, room)?, path, room)
    }

    fn hold(mut bytes: Vec<u8>, path: &Path, room: u64) -> Result<Self> {
        if is_gzip(&bytes) {
            let packed = std::mem::take(&mut bytes);
            let unpacked = MultiGzDecoder::new(packed.as_slice()).take(room + 1).read_to_end(&mut bytes);
            if unpacked.map_err(|cause| Error::io("unpack", path, &cause))? as u64 > room {
                return Err(unpacks_too_far().in_file(path));
            }
        }
        let kind = kind(&bytes[..bytes.len().min(TELLING_BYTES)], path)?;
        Ok(Self { path: path.into(), kind, length: bytes.len() as u64, held: Some(bytes) })
    }

    pub(super) fn name(&self) -> Cow<'_, str> {
        self.path.file_name().unwrap_or(self.path.as_os_str()).to_string_lossy()
    }

    /// Its path, if its content is there as it is.
    pub(super) fn on_disk(&self) -> Option<&Path> {
        self.held.is_none().then_some(&self.path)
    }

    pub(super) fn bytes(&self) -> Result<Cow<'_, [u8]>> {
        self.held
            .as_deref()
            .map_or_else(|| read_bytes(&self.path, 4 * TABLE_BYTES).map(Cow::Owned), |held| Ok(held.into()))
    }

    pub(super) fn start(&self, length: usize) -> Result<Vec<u8>> {
        match &self.held {
            Some(held) => Ok(held[..held.len().min(length)].to_vec()),
            None => read_start(&self.path, length),
        }
    }
}

/// The path itself, or else those that match it as a pattern.
pub(super) fn paths(path: &Path) -> Result<Vec<PathBuf>> {
    let is_pattern = |part: &Path| part.to_string_lossy().contains(['*', '?', '[']);
    if !is_pattern(path) || path.exists() {
        return Ok(vec![path.to_owned()]);
    }
    // The folder that a spec lies in may well have brackets in its name.
    let folder = path.ancestors().find(|folder| folder.is_dir()).unwrap_or(Path::new(""));
    let escaped = PathBuf::from(glob::Pattern::escape(&folder.to_string_lossy()));
    let pattern = escaped.join(path.strip_prefix(folder).unwrap_or(path));
    let visible = glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let matches = glob::glob_with(&pattern.to_string_lossy(), visible)
        .map_err(|cause| Error::invalid(format!("{} is not a pattern of files: {}", path.display(), cause.msg)))?;
    let mut paths = Vec::new();
    for found in matches {
        let found = found.map_err(|cause| Error::io("read", cause.path(), cause.error()))?;
        if paths.len() == TABLE_FILES {
            return Err(Error::limit(format!("more than {TABLE_FILES} files match {}", path.display())));
        }
        if !found.is_dir() {
            paths.push(found);
        }
    }
    if paths.is_empty() {
        return Err(Error::new(crate::base::error::ErrorKind::Io, format!("no file matches {}", path.display())));
    }
    Ok(paths)
}

pub(super) fn unpacks_too_far() -> Error {
    Error::limit(format!("the table unpacks to more than {} MiB", TABLE_BYTES >> 20))
        .with_help("save it as plain CSV or as Parquet, which are read a part at a time")
}

fn read_start(path: &Path, length: usize) -> Result<Vec<u8>> {
    let mut start = Vec::with_capacity(length);
    let read = File::open(path).and_then(|file| file.take(length as u64).read_to_end(&mut start));
    read.map(|_| start).map_err(|cause| Error::io("read", path, &cause))
}

fn is_gzip(start: &[u8]) -> bool {
    start.starts_with(b"\x1f\x8b")
}

fn kind(start: &[u8], path: &Path) -> Result<Kind> {
    let refused =
        |what: &str, help: &str| Err(Error::unsupported(format!("the table is {what}")).in_file(path).with_help(help));
    match start {
        [b'P', b'A', b'R', b'1', next, ..] if next.is_ascii_control() => return Ok(Kind::Parquet),
        [b'A', b'R', b'R', b'O', b'W', b'1', 0, ..] => return Ok(Kind::Arrow),
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => return Ok(Kind::Workbook),
        [0xff, 0xff, 0xff, 0xff, ..] => return Ok(Kind::ArrowStream),
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0xfd, b'7', b'z', b'X', b'Z', ..] | [b'B', b'Z', b'h', _, b'1', b'A', ..] => {
            return refused("compressed, but not with gzip", "unpack it first");
        }
        _ => {}
    }
    // What is left are the first signs of the text, in UTF-8 and UTF-16 alike.
    let signs: Vec<u8> = start.iter().copied().filter(u8::is_ascii_graphic).take(5).collect();
    let name = path.to_string_lossy().to_lowercase();
    let is_named_json = ["json", "jsonl"].iter().any(|end| name.trim_end_matches(".gz").ends_with(end));
    match signs.as_slice() {
        [b'[', b'{' | b'[' | b']', ..] | [b'{', b'"' | b'}', ..] => Ok(Kind::Json),
        [b'[' | b'{' | b'/' | b'`', ..] if is_named_json => Ok(Kind::Json),
        signs if [b"<!doc", b"<html", b"<?xml"].iter().any(|tag| signs.eq_ignore_ascii_case(*tag)) => {
            refused("a web page or XML", "if it was downloaded, check that the download worked; else save it as CSV")
        }
        _ => Ok(Kind::Delimited),
    }
}
