//! A zlib writer (RFC 1950 and 1951) for data that is mostly zeros.
//!
//! It is told the length of each run of zeros, so neither it nor its checksum ever reads them. That is what a general
//! compressor spends its time on in a chart.

const END_OF_BLOCK: usize = 256;
const SYMBOLS: usize = 286;
const SHORTEST_MATCH: usize = 3;
const LONGEST_MATCH: usize = 258;
const LONGEST_CODE: u8 = 15;
const ADLER_MODULUS: u64 = 65_521;
/// A block ends after the row in which it passes this many tokens.
const BLOCK_TOKENS: usize = 1 << 16;

/// A literal byte, or from 256 a repeat of the last byte, `SHORTEST_MATCH` times or more.
type Token = u16;
const TOKENS: usize = 512;

pub(super) struct Deflater {
    out: Bits,
    tokens: Vec<Token>,
    /// Zeros that are not yet tokens.
    zeros: usize,
    /// The two sums of Adler-32, reduced after each row.
    sum: u64,
    sum_of_sums: u64,
}

impl Deflater {
    pub(super) fn new() -> Self {
        let out = Bits { bytes: vec![0x78, 0x01], pending: 0, count: 0 };
        Self { out, tokens: Vec::with_capacity(BLOCK_TOKENS / 2), zeros: 0, sum: 1, sum_of_sums: 0 }
    }

    #[inline(always)]
    pub(super) fn zeros(&mut self, count: usize) {
        self.zeros += count;
    }

    #[inline(always)]
    pub(super) fn literals<const COUNT: usize>(&mut self, bytes: [u8; COUNT]) {
        if self.zeros > 0 {
            self.flush_zeros();
        }
        self.tokens.extend_from_slice(&bytes.map(Token::from));
        for byte in bytes {
            self.sum += u64::from(byte);
            self.sum_of_sums += self.sum;
        }
    }

    fn flush_zeros(&mut self) {
        let mut left = std::mem::take(&mut self.zeros);
        self.sum_of_sums += self.sum * left as u64;
        if left > SHORTEST_MATCH {
            self.tokens.push(0);
            left -= 1;
            while left >= SHORTEST_MATCH {
                let length = left.min(LONGEST_MATCH);
                self.tokens.push((256 + length - SHORTEST_MATCH) as Token);
                left -= length;
            }
        }
        (0..left).for_each(|_| self.tokens.push(0));
    }

    pub(super) fn end_block_if_full(&mut self) {
        self.sum %= ADLER_MODULUS;
        self.sum_of_sums %= ADLER_MODULUS;
        if self.tokens.len() >= BLOCK_TOKENS {
            self.write_block(false);
        }
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        self.flush_zeros();
        self.write_block(true);
        let mut bytes = self.out.finish();
        bytes.extend(
            [self.sum_of_sums, self.sum].into_iter().flat_map(|sum| ((sum % ADLER_MODULUS) as u16).to_be_bytes()),
        );
        bytes
    }

    fn write_block(&mut self, is_last: bool) {
        let mut seen = [0u32; TOKENS];
        self.tokens.iter().for_each(|&token| seen[usize::from(token) % TOKENS] += 1);
        let mut counts = [0; SYMBOLS];
        counts[END_OF_BLOCK] = 1;
        seen.iter().enumerate().for_each(|(token, count)| counts[symbol(token).0] += count);
        let lengths = code_lengths(counts);
        let codes = codes(&lengths);
        self.write_header(is_last, &lengths);

        let spellings: [(u32, u32); TOKENS] = std::array::from_fn(|token| {
            let (symbol, extra, extra_bits) = symbol(token);
            let length = u32::from(lengths[symbol]);
            // The only distance is 1, and its code is a single zero bit.
            (codes[symbol] | extra << length, length + extra_bits + u32::from(token >= 256))
        });
        self.out.put_all(self.tokens.iter().map(|&token| spellings[usize::from(token) % TOKENS]));
        self.tokens.clear();
        self.out.put(codes[END_OF_BLOCK], lengths[END_OF_BLOCK].into());
    }

    /// The code lengths go in four bits each. Coding them better would save some fifty bytes.
    fn write_header(&mut self, is_last: bool, lengths: &[u8; SYMBOLS]) {
        const DYNAMIC_CODES: u32 = 2;
        // Two, so that the distance code is complete, which some decoders insist on.
        const DISTANCE_LENGTHS: [u8; 2] = [1, 1];
        self.out.put(u32::from(is_last) | DYNAMIC_CODES << 1, 3);
        self.out.put(SYMBOLS as u32 - 257, 5);
        self.out.put(DISTANCE_LENGTHS.len() as u32 - 1, 5);
        self.out.put(19 - 4, 4);
        // The three repeat codes come first, and are not used.
        (0..19).for_each(|i| self.out.put(if i < 3 { 0 } else { 4 }, 3));
        for length in lengths.iter().chain(&DISTANCE_LENGTHS) {
            self.out.put((length.reverse_bits() >> 4).into(), 4);
        }
    }
}

/// A token's symbol, and the value and the number of its extra bits.
fn symbol(token: usize) -> (usize, u32, u32) {
    match token.checked_sub(256) {
        None => (token, 0, 0),
        Some(excess @ 0..8) => (257 + excess, 0, 0),
        Some(255) => (285, 0, 0),
        Some(excess) => {
            let bits = excess.ilog2() - 2;
            (257 + 4 * bits as usize + (excess >> bits), excess as u32 & ((1 << bits) - 1), bits)
        }
    }
}

/// Huffman's code lengths, with the counts flattened until none is too long. Two symbols or more must occur.
fn code_lengths(counts: [u32; SYMBOLS]) -> [u8; SYMBOLS] {
    let mut leaves: Vec<(u32, usize)> = counts.into_iter().zip(0..).filter(|(count, _)| *count > 0).collect();
    leaves.sort_unstable();
    loop {
        let depths = depths(leaves.iter().map(|(count, _)| *count).collect());
        if depths.iter().all(|&depth| depth <= LONGEST_CODE) {
            let mut lengths = [0; SYMBOLS];
            leaves.iter().zip(depths).for_each(|((_, symbol), depth)| lengths[*symbol] = depth);
            return lengths;
        }
        leaves.iter_mut().for_each(|(count, _)| *count = *count / 2 + 1);
    }
}

/// The depth of each node of the Huffman tree over rising `weights`, leaves first.
fn depths(mut weights: Vec<u32>) -> Vec<u8> {
    let leaves = weights.len();
    let mut parents = vec![0; 2 * leaves - 1];
    // Joined nodes arise in rising order too, so the lightest is at the head of one of two queues.
    let (mut leaf, mut joined) = (0, leaves);
    for parent in leaves..parents.len() {
        let mut weight = 0;
        for _ in 0..2 {
            let takes_leaf = leaf < leaves && (joined == parent || weights[leaf] <= weights[joined]);
            let head = if takes_leaf { &mut leaf } else { &mut joined };
            weight += weights[*head];
            parents[*head] = parent;
            *head += 1;
        }
        weights.push(weight);
    }
    let mut depths = vec![0; parents.len()];
    (0..parents.len() - 1).rev().for_each(|node| depths[node] = depths[parents[node]] + 1);
    depths
}

/// The canonical codes, with their first bit lowest.
fn codes(lengths: &[u8; SYMBOLS]) -> [u32; SYMBOLS] {
    let mut next = [0u32; LONGEST_CODE as usize + 2];
    lengths.iter().filter(|&&length| length > 0).for_each(|&length| next[usize::from(length) + 1] += 1);
    (1..next.len()).for_each(|length| next[length] = (next[length] + next[length - 1]) << 1);
    lengths.map(|length| {
        next[usize::from(length)] += 1;
        (next[usize::from(length)] - 1).reverse_bits().checked_shr(32 - u32::from(length)).unwrap_or(0)
    })
}

struct Bits {
    bytes: Vec<u8>,
    pending: u64,
    count: u32,
}

impl Bits {
    fn put(&mut self, bits: u32, count: u32) {
        self.put_all([(bits, count)].into_iter());
    }

    /// Each is its bits and their number, 24 at most. Storing a whole word every time spares a branch that no
    /// processor could predict.
    fn put_all(&mut self, codes: impl ExactSizeIterator<Item = (u32, u32)>) {
        let (mut end, mut pending, mut count) = (self.bytes.len(), self.pending, self.count);
        self.bytes.resize(end + 3 * codes.len() + size_of::<u64>(), 0);
        let bytes = self.bytes.as_mut_slice();
        for (bits, length) in codes {
            pending |= u64::from(bits) << count;
            count += length;
            bytes[end..end + size_of::<u64>()].copy_from_slice(&pending.to_le_bytes());
            end += (count / 8) as usize;
            (pending, count) = (pending >> (count & !7), count % 8);
        }
        self.bytes.truncate(end);
        (self.pending, self.count) = (pending, count);
    }

    fn finish(mut self) -> Vec<u8> {
        self.bytes.extend(self.pending.to_le_bytes().into_iter().take(self.count.div_ceil(8) as usize));
        self.bytes
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    fn assert_round_trip(data: &[u8]) {
        let mut deflater = Deflater::new();
        for row in data.chunks(1000) {
            row.iter().for_each(|&byte| if byte == 0 { deflater.zeros(1) } else { deflater.literals([byte]) });
            deflater.end_block_if_full();
        }
        let mut inflated = Vec::new();
        flate2::read::ZlibDecoder::new(&deflater.finish()[..]).read_to_end(&mut inflated).unwrap();
        assert!(inflated == data);
    }

    #[test]
    fn runs_of_every_length_inflate() {
        let runs: Vec<u8> =
            (0..600).flat_map(|length| std::iter::repeat_n(0, length).chain([length as u8 | 1])).collect();
        assert_round_trip(&runs);
        assert_round_trip(&[0]);
    }

    #[test]
    fn skewed_counts_and_many_blocks_inflate() {
        // Doubling counts make the deepest tree there is.
        let skewed: Vec<u8> = (0..18).flat_map(|i| std::iter::repeat_n(i + 1, 1 << i)).collect();
        assert_round_trip(&skewed);
    }
}
