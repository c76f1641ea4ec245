//! Compresses the rows of a picture with a palette, which are long runs and repeated letters.
//!
//! A general compressor indexes every byte, and searches through every place in every run. This one indexes only the
//! places where a run ends: any match that is more than a run holds one.

use super::deflate::{Checksum, Counts, FURTHEST_MATCH, LONGEST_MATCH, SHORTEST_MATCH, Stream};

const HASH_BITS: u32 = 13;
/// Earlier places that are tried for one match.
const MOST_TRIES: usize = 24;
/// A match that is no longer gives way to a better one that starts a byte later.
const LONGEST_DEFERRED: usize = 16;
const BLOCK_TOKENS: usize = 1 << 15;

/// With a distance of 0 it is a literal, and `length` is its byte.
#[derive(Clone, Copy, Default)]
struct Token {
    length: u16,
    distance: u16,
}

impl Token {
    /// About the bits that a match saves.
    fn gain(self) -> i32 {
        4 * i32::from(self.length) - (self.distance | 1).ilog2() as i32
    }
}

/// The zlib stream of `data`, whose rows are `stride` bytes long.
pub(super) fn compress(data: &[u8], stride: usize) -> Vec<u8> {
    let ends = run_ends(data);
    let (mut checksum, mut start) = (Checksum::new(), 0);
    for &end in &ends {
        checksum.add(data[start], end as usize - start);
        start = end as usize;
    }
    let mut finder = Finder { data, stride, earlier: earlier_ends(data, &ends), ends, run: 0 };
    let (mut stream, mut tokens, mut at) = (Stream::new(), Vec::new(), 0);
    let mut deferred = None;
    while at < data.len() {
        let found = deferred.take().or_else(|| finder.best(at));
        if let Some(found) = found.filter(|found| usize::from(found.length) <= LONGEST_DEFERRED) {
            deferred = finder.best(at + 1).filter(|later| later.gain() > found.gain() + 2);
        }
        let found = found.filter(|_| deferred.is_none());
        tokens.push(found.unwrap_or(Token { length: data[at].into(), distance: 0 }));
        at += found.map_or(1, |found| found.length.into());
        if tokens.len() == BLOCK_TOKENS || at == data.len() {
            write_block(&tokens, at == data.len(), &mut stream);
            tokens.clear();
        }
    }
    stream.finish(checksum)
}

/// The place after each run of equal bytes.
fn run_ends(data: &[u8]) -> Vec<u32> {
    const SKIP: usize = 32;
    let (mut ends, mut at) = (Vec::new(), 1);
    while at < data.len() {
        match data[at - 1..].first_chunk::<{ SKIP + 1 }>() {
            Some(window) if window[..SKIP] == window[1..] => {}
            Some(window) => {
                let (mut found, mut count) = ([0; SKIP], 0);
                for offset in 0..SKIP {
                    found[count % SKIP] = (at + offset) as u32;
                    count += usize::from(window[offset] != window[offset + 1]);
                }
                ends.extend_from_slice(&found[..count]);
            }
            None => ends.extend((at..data.len()).filter(|&at| data[at - 1] != data[at]).map(|at| at as u32)),
        }
        at += SKIP;
    }
    ends.push(data.len() as u32);
    ends
}

/// For each run, the last one before it that may end in the same four bytes: one of its own, and three more.
fn earlier_ends(data: &[u8], ends: &[u32]) -> Vec<u32> {
    /// 2^32 over the golden ratio.
    const MIXER: u32 = 0x9e37_79b1;
    let mut latest = vec![u32::MAX; 1 << HASH_BITS];
    let link = |(run, &end): (usize, &u32)| match data[end as usize - 1..].first_chunk() {
        Some(&bytes) => {
            let hash = u32::from_le_bytes(bytes).wrapping_mul(MIXER) >> (u32::BITS - HASH_BITS);
            std::mem::replace(&mut latest[hash as usize], run as u32)
        }
        None => u32::MAX,
    };
    ends.iter().enumerate().map(link).collect()
}

struct Finder<'a> {
    data: &'a [u8],
    stride: usize,
    ends: Vec<u32>,
    earlier: Vec<u32>,
    /// The run that holds the place last asked for.
    run: usize,
}

impl Finder<'_> {
    /// The best match at a place, which must not lie before the last one.
    fn best(&mut self, at: usize) -> Option<Token> {
        let ahead = &self.data[at..self.data.len().min(at + LONGEST_MATCH)];
        while *self.ends.get(self.run)? as usize <= at {
            self.run += 1;
        }
        let end = self.ends[self.run] as usize;
        let mut best = Token::default();
        if at > 0 && self.data[at - 1] == ahead[0] {
            best = Token { length: (end - at).min(ahead.len()) as u16, distance: 1 };
        } else if end - at > LONGEST_MATCH {
            return None;
        }
        let mut consider = |distance: usize| {
            let known = usize::from(best.length);
            if known < ahead.len() && distance <= at && self.data[at - distance + known] == ahead[known] {
                let length = common_length(ahead, &self.data[at - distance..]);
                let found = Token { length: length as u16, distance: distance as u16 };
                if found.gain() > best.gain() {
                    best = found;
                }
            }
        };
        if self.stride <= FURTHEST_MATCH {
            consider(self.stride);
        }
        let mut run = self.run;
        for _ in 0..if end - at < LONGEST_MATCH { MOST_TRIES } else { 0 } {
            run = self.earlier[run] as usize;
            match self.ends.get(run).map(|&other| end - other as usize) {
                Some(distance @ ..=FURTHEST_MATCH) => consider(distance),
                _ => break,
            }
        }
        Some(best).filter(|best| usize::from(best.length) >= SHORTEST_MATCH && best.gain() > 6)
    }
}

/// How many bytes of `ahead` the longer `earlier` starts with.
#[inline(always)]
fn common_length(ahead: &[u8], earlier: &[u8]) -> usize {
    let mut length = 0;
    for (one, other) in ahead.as_chunks().0.iter().zip(earlier.as_chunks().0) {
        match u64::from_le_bytes(*one) ^ u64::from_le_bytes(*other) {
            0 => length += size_of::<u64>(),
            difference => return length + difference.trailing_zeros() as usize / 8,
        }
    }
    length + ahead[length..].iter().zip(&earlier[length..]).take_while(|(one, other)| one == other).count()
}

fn write_block(tokens: &[Token], is_last: bool, stream: &mut Stream) {
    let mut counts = Counts::new();
    for &Token { length, distance } in tokens {
        match distance {
            0 => counts.literal(length as u8, 1),
            _ => counts.copy(length.into(), distance.into(), 1),
        }
    }
    let codes = stream.start_block(counts, is_last);
    for &Token { length, distance } in tokens {
        stream.put(match distance {
            0 => codes.literal(length as u8),
            _ => codes.copy(length.into(), distance.into()),
        });
    }
    stream.put(codes.end_of_block());
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use proptest::prelude::*;

    use super::*;

    fn round_trip(data: &[u8], stride: usize) -> usize {
        let (stream, mut inflated) = (compress(data, stride), Vec::new());
        flate2::read::ZlibDecoder::new(&stream[..]).read_to_end(&mut inflated).unwrap();
        assert!(inflated == data);
        stream.len()
    }

    proptest! {
        #[test]
        fn any_runs_inflate(
            runs in prop::collection::vec((0..4u8, prop_oneof![8 => 1..4usize, 1 => 1..600usize]), 1..200),
            stride in 2..50usize,
        ) {
            round_trip(&runs.iter().flat_map(|&(byte, count)| std::iter::repeat_n(byte, count)).collect::<Vec<_>>(), stride);
        }
    }

    #[test]
    fn noise_is_matched_as_far_back_as_the_format_allows() {
        let mut state = 1u32;
        let mut next = || {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (state >> 24) as u8
        };
        let noise: Vec<u8> = (0..=FURTHEST_MATCH).map(|_| next()).collect();
        assert!(round_trip(&noise[1..].repeat(3), 100_000) < 36_000);
        assert!(round_trip(&noise.repeat(3), noise.len()) > 96_000);
    }
}
