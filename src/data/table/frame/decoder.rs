//! What the readers of Parquet and Arrow have in common.

use std::fs::File;
use std::io::{BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::PathBuf;

use polars::prelude::{ArrayRef, ArrowField, PolarsResult, polars_bail};

use super::arrow;

/// Whether polars's own scan reads a column right.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scanning {
    Right,
    /// Parquet's INT96, which it reads as nanoseconds. They end in 2262.
    NearDatesOnly,
    Wrong,
}

/// Reads columns as Arrow arrays.
pub(super) trait Decoder: Send + Sync {
    /// Each column, and whether polars's scan reads it right.
    fn fields(&self) -> Vec<(ArrowField, Scanning)>;

    /// The arrays of one of those, of the type that [`arrow::storage`] gives. They may end once they have `rows` rows.
    fn arrays(&self, index: usize, rows: usize) -> PolarsResult<Vec<ArrayRef>>;

    /// The values of an ordered dictionary.
    fn categories(&self, index: usize) -> PolarsResult<Vec<ArrayRef>> {
        Ok(self.arrays(index, 1)?.iter().filter_map(|array| arrow::dictionary_values(array.as_ref())).collect())
    }
}

/// As many arrays as have `rows` rows.
pub(super) fn first_rows(
    arrays: impl Iterator<Item = PolarsResult<ArrayRef>>,
    rows: usize,
) -> PolarsResult<Vec<ArrayRef>> {
    let (mut first, mut count) = (Vec::new(), 0);
    for array in arrays {
        let array = array?;
        count += array.len();
        first.push(array);
        if count >= rows {
            break;
        }
    }
    Ok(first)
}

/// A file's bytes. No file stays open, since a pattern may match thousands.
pub(super) enum Content {
    File(PathBuf),
    Bytes(Vec<u8>),
}

pub(super) trait Reader: Read + Seek {}

impl<T: Read + Seek> Reader for T {}

impl Content {
    pub(super) fn reader(&self) -> PolarsResult<Box<dyn Reader + '_>> {
        Ok(match self {
            Self::File(path) => Box::new(BufReader::new(File::open(path)?)),
            Self::Bytes(bytes) => Box::new(Cursor::new(bytes)),
        })
    }

    /// These bytes, or an error if the file ends before them.
    pub(super) fn read(&self, start: u64, length: u64) -> PolarsResult<Vec<u8>> {
        let (mut reader, mut bytes) = (self.reader()?, Vec::new());
        reader.seek(SeekFrom::Start(start))?;
        if (reader.take(length).read_to_end(&mut bytes)? as u64) < length {
            polars_bail!(ComputeError: "the file is cut short");
        }
        Ok(bytes)
    }

    /// The footer, which is followed by its length and by `mark`, and the length of the file.
    pub(super) fn footer(&self, mark: &[u8]) -> PolarsResult<(Vec<u8>, u64)> {
        let (size, tail_length) = (self.reader()?.seek(SeekFrom::End(0))?, mark.len() as u64 + 4);
        let end = size.saturating_sub(tail_length);
        let tail = self.read(end, tail_length)?;
        let length = tail.strip_suffix(mark).and_then(|length| length.try_into().ok()).map(u32::from_le_bytes);
        match length.map(u64::from).filter(|length| *length <= end) {
            Some(length) => Ok((self.read(end - length, length)?, size)),
            None => polars_bail!(ComputeError: "the file is cut short, or encrypted"),
        }
    }
}
