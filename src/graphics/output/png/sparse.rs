//! Compresses filtered rows that are mostly zeros.
//!
//! It is told only the pixels that are not zero, so neither it nor its checksum ever reads the others. That is what a
//! general compressor spends its time on in a chart.

use super::deflate::{Checksum, Code, Counts, LONGEST_MATCH, SHORTEST_MATCH, Stream};

/// A block ends after the row in which it passes this many pixels and rows.
const BLOCK_ENTRIES: usize = 1 << 15;

/// Pixels have `CHANNELS` bytes, the first lowest.
pub(super) struct Deflater<const CHANNELS: usize> {
    stream: Stream,
    checksum: Checksum,
    filter: u8,
    width: usize,
    /// The block's pixels, each after the count of zeros before it.
    pixels: Vec<(u32, u32)>,
    /// For each of the block's rows, its count of pixels and that of the zeros after them.
    rows: Vec<(u32, u32)>,
}

impl<const CHANNELS: usize> Deflater<CHANNELS> {
    /// Every row starts with the byte `filter`.
    pub(super) fn new(filter: u8, width: usize) -> Self {
        let (pixels, rows) = (Vec::with_capacity(BLOCK_ENTRIES / 4), Vec::new());
        Self { stream: Stream::new(), checksum: Checksum::new(), filter, width, pixels, rows }
    }

    /// A row that has these pixels in these rising columns, and zeros in all others.
    pub(super) fn row(&mut self, columns: &[u32], pixels: &[u32]) {
        if self.pixels.len() + self.rows.len() >= BLOCK_ENTRIES {
            self.write_block(false);
        }
        let mut next = 0;
        self.pixels.extend(columns.iter().zip(pixels).map(|(&column, &pixel)| {
            let skipped = column - std::mem::replace(&mut next, column + 1);
            (skipped * CHANNELS as u32, pixel)
        }));
        self.rows.push((columns.len() as u32, (self.width as u32 - next) * CHANNELS as u32));
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        self.write_block(true);
        self.stream.finish(self.checksum)
    }

    fn each_row(&self) -> impl Iterator<Item = (&[(u32, u32)], u32)> {
        let mut rest = self.pixels.as_slice();
        self.rows.iter().map(move |&(count, zeros)| (rest.split_off(..count as usize).unwrap_or_default(), zeros))
    }

    /// Counts the block's symbols, and adds its bytes to the checksum.
    fn count(&mut self) -> Counts {
        // A grey has one byte thrice, and each channel's own table lets those be counted at once.
        let (mut bytes, mut runs) = ([[0; 256]; CHANNELS], [0; LONGEST_MATCH + 1]);
        let (mut checksum, mut longest_matches) = (self.checksum, 0);
        let mut count_zeros = |zeros: u32, checksum: &mut Checksum| {
            let (run, matches) = split(zeros);
            runs[run] += 1;
            longest_matches += matches;
            checksum.add(0, zeros as usize);
        };
        for (pixels, last_zeros) in self.each_row() {
            checksum.add(self.filter, 1);
            for &(zeros, pixel) in pixels {
                count_zeros(zeros, &mut checksum);
                for (counts, byte) in bytes.iter_mut().zip(pixel.to_le_bytes()) {
                    counts[usize::from(byte)] += 1;
                    checksum.add(byte, 1);
                }
            }
            count_zeros(last_zeros, &mut checksum);
            checksum.reduce();
        }
        self.checksum = checksum;

        let mut counts = Counts::new();
        counts.literal(self.filter, self.rows.len() as u32);
        counts.copy(LONGEST_MATCH, 1, longest_matches);
        for byte in 0..=u8::MAX {
            counts.literal(byte, bytes.iter().map(|counts| counts[usize::from(byte)]).sum());
        }
        for (run, times) in runs.into_iter().enumerate() {
            if run <= SHORTEST_MATCH {
                counts.literal(0, run as u32 * times);
            } else if times > 0 {
                counts.literal(0, times);
                counts.copy(run - 1, 1, times);
            }
        }
        counts
    }

    fn write_block(&mut self, is_last: bool) {
        let counts = self.count();
        let codes = self.stream.start_block(counts, is_last);
        let repeated = |code: Code, times: usize| (0..times).fold(Code::default(), |all, _| all.then(code));
        // The only distance takes one bit, so three matches take 48 at most.
        let longest_matches = [0, 1, 2, 3].map(|times| repeated(codes.copy(LONGEST_MATCH, 1), times));
        let zero = codes.literal(0);
        let runs: [Code; LONGEST_MATCH + 1] = std::array::from_fn(|run| match run {
            0..=SHORTEST_MATCH => repeated(zero, run),
            _ => zero.then(codes.copy(run - 1, 1)),
        });
        // As a local, the stream stays in registers.
        let mut stream = std::mem::take(&mut self.stream);
        // The last code is left to be stored with the next.
        let start_zeros = |zeros: u32, stream: &mut Stream| {
            let (run, matches) = split(zeros);
            let mut code = runs[run];
            for _ in 0..matches / 3 {
                stream.put(std::mem::replace(&mut code, longest_matches[3]));
            }
            if matches % 3 > 0 {
                stream.put(std::mem::replace(&mut code, longest_matches[matches as usize % 3]));
            }
            code
        };
        for (pixels, last_zeros) in self.each_row() {
            stream.put(codes.literal(self.filter));
            for &(zeros, pixel) in pixels {
                let [red, green, blue, alpha] = pixel.to_le_bytes();
                let zeros = start_zeros(zeros, &mut stream);
                stream.put_both(zeros, codes.literal(red).then(codes.literal(green)).then(codes.literal(blue)));
                if CHANNELS == 4 {
                    stream.put(codes.literal(alpha));
                }
            }
            let zeros = start_zeros(last_zeros, &mut stream);
            stream.put(zeros);
        }
        stream.put(codes.end_of_block());
        self.stream = stream;
        self.pixels.clear();
        self.rows.clear();
    }
}

/// Some zeros as a short run, and a count of longest matches that follow it.
#[inline(always)]
fn split(zeros: u32) -> (usize, u32) {
    const LONGEST: u32 = LONGEST_MATCH as u32;
    if zeros <= LONGEST { (zeros as usize, 0) } else { (((zeros - 1) % LONGEST + 1) as usize, (zeros - 1) / LONGEST) }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    fn assert_round_trip<const CHANNELS: usize>(rows: &[Vec<u32>]) {
        let (mut deflater, mut expected) = (Deflater::<CHANNELS>::new(4, rows[0].len()), Vec::new());
        for row in rows {
            let (columns, pixels): (Vec<u32>, Vec<u32>) = (0..).zip(row.clone()).filter(|it| it.1 != 0).unzip();
            deflater.row(&columns, &pixels);
            expected.push(4);
            expected.extend(row.iter().flat_map(|pixel| pixel.to_le_bytes().into_iter().take(CHANNELS)));
        }
        let mut inflated = Vec::new();
        flate2::read::ZlibDecoder::new(&deflater.finish()[..]).read_to_end(&mut inflated).unwrap();
        assert!(inflated == expected);
    }

    #[test]
    fn runs_of_every_length_inflate() {
        let rows: Vec<Vec<u32>> =
            (0..=300).map(|y| (0..300).map(|x| u32::from(x == y) * 0x0100_0203).collect()).collect();
        assert_round_trip::<3>(&rows);
        assert_round_trip::<4>(&rows);
        for width in (1..700).step_by(43) {
            assert_round_trip::<3>(&[vec![0; width]]);
        }
    }

    #[test]
    fn skewed_counts_and_many_blocks_inflate() {
        // Doubling counts make the deepest tree there is.
        let skewed: Vec<u32> = (0..18).flat_map(|i| std::iter::repeat_n((i + 1) * 0x0101_0101, 1 << i)).collect();
        assert_round_trip::<4>(&skewed.chunks_exact(skewed.len() / 3).map(<[u32]>::to_vec).collect::<Vec<_>>());
    }
}
