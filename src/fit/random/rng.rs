//! Seeded choices, and the awkward words and numbers to choose from.

/// SplitMix64, so that a seed means the same case on every machine and with every version of every crate.
pub(super) struct Rng(pub u64);

const WORDS: [&str; 12] = [
    "North",
    "insurance",
    "of",
    "Überweisungsträgerverarbeitung",
    "2024",
    "R&D",
    "<b>",
    "$5",
    "WWW",
    "March",
    "Αθήνα",
    "שלום",
];

/// How the numbers of one column run.
#[derive(Debug, Clone, Copy)]
pub(super) struct Spread {
    base: f64,
    span: f64,
    /// One number in so many is an oddity.
    odd: Option<usize>,
}

impl Rng {
    pub(super) fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ (bits >> 31)) % count as u64) as usize
    }

    pub(super) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub(super) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// From 0 to 1.
    pub(super) fn share(&mut self) -> f64 {
        self.below(1001) as f64 / 1000.0
    }

    pub(super) fn words(&mut self, most: usize) -> String {
        (0..=self.below(most)).map(|_| self.pick(&WORDS)).collect::<Vec<_>>().join(" ")
    }

    /// A title, a name or a note.
    pub(super) fn text(&mut self) -> String {
        match self.below(12) {
            0 => String::new(),
            1 => "x".repeat(70),
            2 => self.words(25),
            _ => self.words(3),
        }
    }

    pub(super) fn spread(&mut self) -> Spread {
        let (base, span) = self.pick(&[
            (0.0, 100.0),
            (0.0, 100.0),
            (1.0, 5e4),
            (-50.0, 100.0),
            (-900.0, 800.0),
            (0.0, 0.0),
            (7.0, 0.0),
            (1e9, 0.01),
            (0.0, 1e18),
            (0.0, 1e-12),
            (0.0, 1e300),
            (0.0, 1e-300),
        ]);
        Spread { base, span, odd: self.pick(&[None, None, Some(30), Some(3)]) }
    }

    pub(super) fn number(&mut self, spread: Spread) -> Option<f64> {
        const ODDITIES: [f64; 8] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, 5e-324, -0.0, 0.0, 1e7];
        match spread.odd.is_some_and(|odd| self.one_in(odd)) {
            true => self.one_in(2).then(|| self.pick(&ODDITIES)),
            false => Some(spread.base + spread.span * self.share()),
        }
    }
}
