//! The zlib format (RFC 1950 and 1951): blocks with Huffman codes, and their bits. Its callers find the matches.

pub(super) const SHORTEST_MATCH: usize = 3;
pub(super) const LONGEST_MATCH: usize = 258;
pub(super) const FURTHEST_MATCH: usize = 32_768;

const END_OF_BLOCK: usize = 256;
const SYMBOLS: usize = 286;
const DISTANCE_SYMBOLS: usize = 30;
const LONGEST_CODE: u8 = 15;

/// Some bits, the first lowest.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Code {
    bits: u64,
    length: u32,
}

impl Code {
    fn new(bits: usize, length: u32) -> Self {
        Self { bits: bits as u64, length }
    }

    #[inline(always)]
    pub(super) fn then(self, next: Self) -> Self {
        Self { bits: self.bits | next.bits << self.length, length: self.length + next.length }
    }
}

/// How often each symbol occurs in a block.
pub(super) struct Counts {
    symbols: [u32; SYMBOLS],
    distances: [u32; DISTANCE_SYMBOLS],
}

impl Counts {
    pub(super) fn new() -> Self {
        Self { symbols: [0; SYMBOLS], distances: [0; DISTANCE_SYMBOLS] }
    }

    #[inline(always)]
    pub(super) fn literal(&mut self, byte: u8, times: u32) {
        self.symbols[usize::from(byte)] += times;
    }

    #[inline(always)]
    pub(super) fn copy(&mut self, length: usize, distance: usize, times: u32) {
        self.symbols[length_symbol(length).0] += times;
        self.distances[distance_symbol(distance).0] += times;
    }
}

/// The codes of a block.
pub(super) struct Codes {
    symbols: [Code; SYMBOLS],
    distances: [Code; DISTANCE_SYMBOLS],
}

impl Codes {
    #[inline(always)]
    pub(super) fn literal(&self, byte: u8) -> Code {
        self.symbols[usize::from(byte)]
    }

    /// At most 48 bits.
    #[inline(always)]
    pub(super) fn copy(&self, length: usize, distance: usize) -> Code {
        let ((length, longer), (distance, further)) = (length_symbol(length), distance_symbol(distance));
        self.symbols[length].then(longer).then(self.distances[distance]).then(further)
    }

    pub(super) fn end_of_block(&self) -> Code {
        self.symbols[END_OF_BLOCK]
    }
}

/// A length's symbol, and its extra bits.
#[inline(always)]
fn length_symbol(length: usize) -> (usize, Code) {
    let excess = length - SHORTEST_MATCH;
    let bits = (excess | 4).ilog2() - 2;
    match length {
        LONGEST_MATCH => (SYMBOLS - 1, Code::default()),
        _ => (END_OF_BLOCK + 1 + 4 * bits as usize + (excess >> bits), Code::new(excess & ((1 << bits) - 1), bits)),
    }
}

#[inline(always)]
fn distance_symbol(distance: usize) -> (usize, Code) {
    let excess = distance - 1;
    let bits = (excess | 2).ilog2() - 1;
    (2 * bits as usize + (excess >> bits), Code::new(excess & ((1 << bits) - 1), bits))
}

/// Adler-32, which takes a run of equal bytes in one step.
#[derive(Clone, Copy)]
pub(super) struct Checksum {
    sum: u64,
    sum_of_sums: u64,
}

impl Checksum {
    pub(super) fn new() -> Self {
        Self { sum: 1, sum_of_sums: 0 }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, byte: u8, times: usize) {
        let (byte, times) = (u64::from(byte), times as u64);
        self.sum_of_sums += self.sum * times + byte * (times * (times + 1) / 2);
        self.sum += byte * times;
    }

    /// The sums have room for some 300 million bytes between two calls.
    pub(super) fn reduce(&mut self) {
        const MODULUS: u64 = 65_521;
        (self.sum, self.sum_of_sums) = (self.sum % MODULUS, self.sum_of_sums % MODULUS);
    }
}

/// A zlib stream while it is written.
#[derive(Default)]
pub(super) struct Stream {
    /// Longer than what is written, by the room that the block needs.
    bytes: Vec<u8>,
    end: usize,
    pending: Code,
}

impl Stream {
    pub(super) fn new() -> Self {
        Self { bytes: vec![0x78, 0x01], end: 2, pending: Code::default() }
    }

    /// At most 56 bits. Storing a whole word every time spares a branch that no processor could predict.
    #[inline(always)]
    pub(super) fn put(&mut self, code: Code) {
        let Code { bits, length } = self.pending.then(code);
        self.bytes[self.end..self.end + size_of::<u64>()].copy_from_slice(&bits.to_le_bytes());
        self.end += (length / 8) as usize;
        self.pending = Code { bits: bits >> (length & !7), length: length % 8 };
    }

    /// Two codes, in one store where they fit.
    #[inline(always)]
    pub(super) fn put_both(&mut self, first: Code, second: Code) {
        if first.length + second.length <= 56 {
            self.put(first.then(second));
        } else {
            self.put(first);
            self.put(second);
        }
    }

    /// Writes a block's header, and makes room for the symbols that are counted.
    pub(super) fn start_block(&mut self, mut counts: Counts, is_last: bool) -> Codes {
        const DYNAMIC_CODES: usize = 2;
        const MOST_HEADER_BYTES: usize = 400;
        /// Those of a length and of a distance together.
        const MOST_EXTRA_BITS: usize = 18;
        counts.symbols[END_OF_BLOCK] = 1;
        let (lengths, distance_lengths) =
            (code_lengths(counts.symbols, LONGEST_CODE), code_lengths(counts.distances, LONGEST_CODE));
        let symbols = counts.symbols.iter().zip(lengths).map(|(&count, length)| count as usize * usize::from(length));
        let copies = counts.distances.iter().zip(distance_lengths);
        let copies = copies.map(|(&count, length)| count as usize * (usize::from(length) + MOST_EXTRA_BITS));
        self.bytes.resize(self.end + MOST_HEADER_BYTES + symbols.chain(copies).sum::<usize>() / 8, 0);

        self.put(Code::new(usize::from(is_last) | DYNAMIC_CODES << 1, 3));
        self.put(Code::new(SYMBOLS - (END_OF_BLOCK + 1), 5).then(Code::new(DISTANCE_SYMBOLS - 1, 5)));
        self.put_lengths(&[&lengths[..], &distance_lengths].concat());
        Codes { symbols: codes(lengths), distances: codes(distance_lengths) }
    }

    /// The lengths of the codes have a code of their own, with symbols for runs of zeros.
    fn put_lengths(&mut self, lengths: &[u8]) {
        const ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
        let (mut spelled, mut counts, mut rest) = (Vec::with_capacity(lengths.len()), [0; ORDER.len()], lengths);
        while let Some(&length) = rest.first() {
            let (symbol, extra, taken) = match rest.iter().take(138).take_while(|length| **length == 0).count() {
                zeros @ 11.. => (18, Code::new(zeros - 11, 7), zeros),
                zeros @ 3.. => (17, Code::new(zeros - 3, 3), zeros),
                _ => (usize::from(length), Code::default(), 1),
            };
            spelled.push((symbol, extra));
            counts[symbol] += 1;
            rest = &rest[taken..];
        }
        let own_lengths = code_lengths(counts, 7);
        self.put(Code::new(ORDER.len() - 4, 4));
        for symbol in ORDER {
            self.put(Code::new(own_lengths[symbol].into(), 3));
        }
        let codes = codes(own_lengths);
        for (symbol, extra) in spelled {
            self.put(codes[symbol].then(extra));
        }
    }

    pub(super) fn finish(mut self, mut checksum: Checksum) -> Vec<u8> {
        checksum.reduce();
        self.bytes.truncate(self.end + usize::from(self.pending.length > 0));
        self.bytes.extend(((checksum.sum_of_sums << 16 | checksum.sum) as u32).to_be_bytes());
        self.bytes
    }
}

/// Huffman's code lengths, with the counts flattened until none is longer than `longest`.
fn code_lengths<const N: usize>(mut counts: [u32; N], longest: u8) -> [u8; N] {
    // Some decoders insist on a complete code, which takes two symbols.
    if counts.iter().filter(|count| **count > 0).count() < 2 {
        (counts[0], counts[1]) = (counts[0] + 1, counts[1] + 1);
    }
    let mut leaves = Vec::with_capacity(N);
    leaves.extend((0..N).filter(|&at| counts[at] > 0).map(|at| u64::from(counts[at]) << 32 | at as u64));
    leaves.sort_unstable();
    let mut weights: Vec<u32> = leaves.iter().map(|leaf| (leaf >> 32) as u32).collect();
    loop {
        let depths = depths(&weights);
        if depths.iter().all(|&depth| depth <= longest) {
            let mut lengths = [0; N];
            leaves.iter().zip(depths).for_each(|(&leaf, depth)| lengths[leaf as u32 as usize] = depth);
            return lengths;
        }
        weights.iter_mut().for_each(|weight| *weight = *weight / 2 + 1);
    }
}

/// The depth of each node of the Huffman tree over rising weights, leaves first.
fn depths(leaf_weights: &[u32]) -> Vec<u8> {
    let leaves = leaf_weights.len();
    let mut parents = vec![0; 2 * leaves - 1];
    let mut weights = Vec::with_capacity(parents.len());
    weights.extend_from_slice(leaf_weights);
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

/// The canonical codes of these lengths.
fn codes<const N: usize>(lengths: [u8; N]) -> [Code; N] {
    let mut next = [0u32; LONGEST_CODE as usize + 2];
    lengths.iter().filter(|&&length| length > 0).for_each(|&length| next[usize::from(length) + 1] += 1);
    (1..next.len()).for_each(|length| next[length] = (next[length] + next[length - 1]) << 1);
    lengths.map(|length| {
        next[usize::from(length)] += 1;
        let bits = (next[usize::from(length)] - 1).reverse_bits().checked_shr(32 - u32::from(length)).unwrap_or(0);
        Code { bits: bits.into(), length: length.into() }
    })
}
