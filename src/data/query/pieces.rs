//! A short label as its numbers, words and signs.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Piece<'a> {
    Digits(&'a str),
    Word(&'a str),
    /// Any other character, a space too.
    Sign(char),
}

pub(super) fn pieces(mut text: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let (whole, first) = (text, text.chars().next()?);
        let run = |is_alike: fn(char) -> bool| whole.split_at(whole.find(|c| !is_alike(c)).unwrap_or(whole.len()));
        let (piece, rest) = if first.is_ascii_digit() {
            let (digits, rest) = run(|c| c.is_ascii_digit());
            (Piece::Digits(digits), rest)
        } else if first.is_alphabetic() {
            let (word, rest) = run(char::is_alphabetic);
            (Piece::Word(word), rest)
        } else {
            (Piece::Sign(first), &whole[first.len_utf8()..])
        };
        text = rest;
        Some(piece)
    })
}
