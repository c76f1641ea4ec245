//! The names of a batch's files: safe on every file system, and never the same twice.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::sync::{Condvar, Mutex, PoisonError};

use crate::base::error::{Error, Result, quoted};
use crate::graphics::output::fingerprint;

/// File systems allow 255 bytes, which a value shares with its spec's name.
const MOST_VALUE_BYTES: usize = 100;

/// A name that was given, if it names a visible file within the folder.
pub(super) fn checked(name: String) -> Result<String> {
    if name.is_empty() || name.starts_with('.') || name.contains(|c: char| c.is_control() || "/\\:".contains(c)) {
        return Err(Error::invalid(format!("{} is not a plain file name", quoted(&name)))
            .with_key("name")
            .with_help("use no slash or colon, and no dot at the start"));
    }
    Ok(name)
}

/// A part of a file name for each of some distinct values. Those that would look alike end in a hash of the value,
/// which, unlike a count, stays the same when other values come and go.
pub fn of_values(values: &[Option<String>]) -> Vec<String> {
    let plain: Vec<String> = values.iter().map(|value| value.as_deref().map_or("missing".into(), plain)).collect();
    let mut uses: HashMap<String, usize> = HashMap::new();
    plain.iter().for_each(|name| *uses.entry(folded(name)).or_default() += 1);
    let distinct = |(name, value): (String, &Option<String>)| {
        if !name.is_empty() && uses[&folded(&name)] == 1 {
            return name;
        }
        let hash = fingerprint(value.as_ref().map_or(String::new(), |value| format!("={value}")).as_bytes());
        if name.is_empty() { format!("{hash:016x}") } else { format!("{name}-{hash:016x}") }
    };
    plain.into_iter().zip(values).map(distinct).collect()
}

/// Keeps the letters and digits of every script, and puts one hyphen for whatever a file system or a shell minds.
fn plain(value: &str) -> String {
    let is_kept = |c: char| match c {
        '-' | '_' | '.' => true,
        _ if c.is_ascii() => c.is_ascii_alphanumeric(),
        // Invisible marks, some of which reverse the text around them.
        '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}' => false,
        _ => !c.is_control() && !c.is_whitespace(),
    };
    let words: Vec<&str> = value.split(|c| !is_kept(c)).map(|word| word.trim_matches('.')).collect();
    let mut name = words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    name.truncate(name.floor_char_boundary(MOST_VALUE_BYTES));
    name
}

/// Letter case doesn't tell two names apart, since some file systems ignore it.
fn folded(name: &str) -> String {
    name.to_lowercase()
}

/// The names that are taken. Charts claim them in the order of the input, so that no thread's speed picks the winner.
#[derive(Default)]
pub(super) struct Claims {
    taken: Mutex<Taken>,
    turn_passed: Condvar,
    hasher: RandomState,
}

#[derive(Default)]
struct Taken {
    turn: usize,
    /// Hashes, so that a million names take a few megabytes.
    names: HashSet<u64>,
}

impl Claims {
    /// Waits until every turn before this one is taken.
    pub(super) fn wait_for(&self, turn: usize) {
        let taken = self.taken.lock().unwrap_or_else(PoisonError::into_inner);
        drop(self.turn_passed.wait_while(taken, |taken| taken.turn < turn));
    }

    /// Waits for every earlier turn, each of which must be taken, with a name or without. True unless the name is taken.
    pub(super) fn claim(&self, turn: usize, name: Option<&str>) -> bool {
        let hash = name.map(|name| self.hasher.hash_one(folded(name)));
        let taken = self.taken.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = self.turn_passed.wait_while(taken, |taken| taken.turn != turn);
        let mut taken = waited.unwrap_or_else(PoisonError::into_inner);
        taken.turn += 1;
        self.turn_passed.notify_all();
        hash.is_none_or(|hash| taken.names.insert(hash))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(values: &[&str]) -> Vec<String> {
        of_values(&values.iter().map(|value| Some((*value).to_owned())).collect::<Vec<_>>())
    }

    #[test]
    fn a_value_keeps_its_letters_and_loses_its_paths() {
        let values =
            ["Côte d'Ivoire", "../../etc/passwd", "C:\\x", "東京", "हिन्दी", "-1.5", "a\u{202e}gnp.exe", "A & B."];
        let expected = ["Côte-d-Ivoire", "etc-passwd", "C-x", "東京", "हिन्दी", "-1.5", "a-gnp.exe", "A-B"];
        assert_eq!(names(&values), expected);
        assert_eq!(names(&[&"東".repeat(200)])[0].len(), 99);
    }

    #[test]
    fn values_that_look_alike_get_names_that_differ_and_last() {
        let long = "x".repeat(300);
        let all = names(&["a/b", "A B", "a-b", "", "..", "?", &format!("{long}1"), &format!("{long}2")]);
        assert_eq!(all.iter().map(|name| folded(name)).collect::<HashSet<_>>().len(), 8);
        assert_eq!(names(&["a-b", "a/b"]), [all[2].clone(), all[0].clone()]);
        let missing = of_values(&[None, Some("missing".to_owned())]);
        assert_ne!(missing[0], missing[1]);
    }

    #[test]
    fn a_given_name_stays_within_the_folder() {
        assert_eq!(checked("Acme, Inc. 2024".into()).unwrap(), "Acme, Inc. 2024");
        for name in ["", "..", "../a", "/a", "a\\b", "c:a", ".hidden", "a\nb"] {
            assert!(checked(name.into()).is_err(), "{name}");
        }
    }
}
