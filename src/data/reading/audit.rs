//! Checks that a large file is a plain rectangle of cells, far faster than it can be parsed.
//!
//! polars pads short rows, cuts long ones and counts empty ones, all without a word. It may scan only a file that
//! has none of them.

use std::io::{self, BufRead, BufReader, Read};

use memchr::{memchr, memchr_iter, memmem, memrchr};

use super::delimited::Records;
use super::header::Row;
use super::{Shape, SuspectedTotals};

/// Small enough to stay in the processor's cache for all passes over it.
const BLOCK_BYTES: u64 = 1 << 17;

/// Whether every row below the header has all of its cells and some value, and the last can't be a row of totals.
pub(crate) fn is_regular(file: &mut dyn Read, shape: &Shape) -> io::Result<bool> {
    let mut file = BufReader::new(file);
    for _ in 0..shape.lines_above {
        let mut line = Vec::new();
        file.read_until(b'\n', &mut line)?;
        if line.trim_ascii_end().contains(&b'\r') {
            return Ok(false);
        }
    }
    let mut audit = Audit { delimiter: shape.delimiter, per_row: shape.names.len() - 1, is_quoted: false, in_row: 0 };
    let (mut block, mut last_line) = (Vec::new(), Vec::new());
    loop {
        block.clear();
        file.by_ref().take(BLOCK_BYTES).read_to_end(&mut block)?;
        file.read_until(b'\n', &mut block)?;
        let Some(&last) = block.last() else {
            break;
        };
        if last != b'\n' {
            block.extend(if block.contains(&b'\r') { &b"\r\n"[..] } else { b"\n" });
        }
        if !audit.accepts(&block) {
            return Ok(false);
        }
        last_line.clear();
        last_line.extend(&block[memrchr(b'\n', &block[..block.len() - 1]).map_or(0, |end| end + 1)..]);
    }
    let (last_line, mut row) = (String::from_utf8_lossy(&last_line), Vec::new());
    Records::new(&last_line, shape.delimiter).next_into(&mut row);
    let last = Row { cells: row, ..Row::default() };
    let may_sum_up = shape.suspected_totals != SuspectedTotals::Many && (last.claim().is_some() || last.is_statistic());
    Ok(!(audit.is_quoted || may_sum_up || last.is_total() || last.mentions_total() || last.is_unlabelled()))
}

struct Audit {
    delimiter: u8,
    /// The delimiters that a row must have.
    per_row: usize,
    is_quoted: bool,
    /// The delimiters so far in a row that goes on in the next block.
    in_row: usize,
}

impl Audit {
    /// `block` is whole lines.
    fn accepts(&mut self, block: &[u8]) -> bool {
        if self.is_quoted || memchr(b'"', block).is_some() {
            return self.accepts_quoted(block);
        }
        // Only a long row and a short one in the same block could hide each other.
        let count = |byte| memchr_iter(byte, block).count();
        let (rows, returns) = (count(b'\n'), count(b'\r'));
        let is_empty_row = |start: usize| {
            let mut line = block[start..].iter().take_while(|byte| **byte != b'\n');
            line.all(|byte| *byte == self.delimiter || byte.is_ascii_whitespace())
        };
        count(self.delimiter) == rows * self.per_row
            && (returns == 0 || returns == rows)
            && !is_empty_row(0)
            && !memmem::find_iter(block, &[b'\n', self.delimiter]).any(|end| is_empty_row(end + 1))
    }

    fn accepts_quoted(&mut self, block: &[u8]) -> bool {
        let (mut previous, mut has_value) = (b'\n', self.is_quoted);
        for &byte in block {
            if self.is_quoted {
                self.is_quoted = byte != b'"';
                has_value |= self.is_quoted;
            } else if previous == b'\r' && byte != b'\n' {
                return false;
            } else if byte == self.delimiter {
                self.in_row += 1;
            } else if byte == b'\n' {
                if std::mem::take(&mut self.in_row) != self.per_row || !std::mem::take(&mut has_value) {
                    return false;
                }
            } else if byte == b'"' {
                self.is_quoted = true;
                if previous != self.delimiter && !matches!(previous, b'\n' | b'"') {
                    return false;
                }
            } else if byte != b'\r' {
                has_value = true;
                if previous == b'"' {
                    return false;
                }
            }
            previous = byte;
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(rows: &str) -> bool {
        let shape = Shape {
            delimiter: b',',
            names: vec!["a".into(), "b".into()],
            lines_above: 1,
            suspected_totals: SuspectedTotals::Few,
        };
        is_regular(&mut format!("a,b\n{rows}").as_bytes(), &shape).unwrap()
    }

    #[test]
    fn passes_rectangles() {
        for rows in [",2\nx,1\n", "x,1\r\ny,2", "\"x,\n\"\"y\"\"\",1\nz,\"2\"\r\n", &"\"x\ny\",1\n".repeat(50_000)] {
            assert!(passes(rows), "{rows}");
        }
    }

    #[test]
    fn fails_what_polars_would_misread() {
        let cases = [
            "x,1,2\n",
            "x\n",
            "x,1\n\ny,2\n",
            "x,1\n,\n",
            "5\" disk,1\n",
            "\"x,1\n",
            "\"x\",1\n\"\",\"\"\n",
            "x,1\nTotal,1\n",
            "x,1\nTotal 2024,1\n",
            "x,1\n,1\n",
            "x,1\nAll regions,1\n",
            "x,1\nTotal,1\nAverage,1\n",
        ];
        for rows in cases {
            assert!(!passes(rows), "{rows}");
        }
    }
}
