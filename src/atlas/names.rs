//! Reduces a place's name to a key that its other spellings share.

const FILLERS: [&str; 3] = ["and", "of", "the"];

const ABBREVIATIONS: [(&str, &str); 6] = [
    ("dem", "democratic"),
    ("fed", "federal"),
    ("is", "islands"),
    ("rep", "republic"),
    ("st", "saint"),
    ("sts", "states"),
];

/// Words that tell the form of a state, and not which one it is.
const FORMAL_WORDS: &str = "arab bolivarian commonwealth democratic duchy federal federated federative grand hashemite \
    independent islamic kingdom peoples plurinational principality republic socialist state states sultanate union united";

const ACCENTED: [(&str, char); 15] = [
    ("àáâãäåāăą", 'a'),
    ("çćč", 'c'),
    ("ďđ", 'd'),
    ("èéêëēėęě", 'e'),
    ("ğģ", 'g'),
    ("ìíîïīįı", 'i'),
    ("ļľł", 'l'),
    ("ñńņň", 'n'),
    ("òóôõöøōő", 'o'),
    ("ř", 'r'),
    ("śşšș", 's'),
    ("ţťț", 't'),
    ("ùúûüūůűų", 'u'),
    ("ýÿ", 'y'),
    ("źżž", 'z'),
];

/// Accents that follow their letter, as macOS writes them.
const COMBINING: std::ops::RangeInclusive<char> = '\u{300}'..='\u{36f}';

/// The words that matter, in lower case without accents, sorted: "Congo, Dem. Rep." is "congo democratic republic".
pub(crate) fn key(name: &str) -> String {
    let plain = |letter: char| ACCENTED.iter().find(|(set, _)| set.contains(letter)).map_or(letter, |pair| pair.1);
    let letters = name.chars().filter(|letter| !".'’".contains(*letter)).flat_map(char::to_lowercase);
    let text: String = letters.filter(|letter| !COMBINING.contains(letter)).map(plain).collect();
    let mut words: Vec<&str> = text
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty() && !FILLERS.contains(word))
        .map(|word| ABBREVIATIONS.iter().find(|(short, _)| *short == word).map_or(word, |pair| pair.1))
        .collect();
    words.sort_unstable();
    words.join(" ")
}

/// A [`key`] without the form of state: "arab egypt republic" is "egypt".
pub(super) fn informal(key: &str) -> String {
    let is_formal = |word: &str| FORMAL_WORDS.split(' ').any(|formal| formal == word);
    key.split(' ').filter(|word| !is_formal(word)).collect::<Vec<_>>().join(" ")
}
