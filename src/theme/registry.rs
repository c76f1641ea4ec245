//! Named values, given or computed from one another, and the lookup that follows a chain of them.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::base::error::{Error, Result, suggest};

/// Bounds the stack that a chain of computed values takes.
const LONGEST_CHAIN: usize = 100;

pub(super) type Formula<T> = Arc<dyn Fn(&Lookup<'_, T>) -> Result<T> + Send + Sync>;

/// Where a colour or a font of a theme comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// It is given as a value.
    Manual,
    /// It is computed from others, and follows them.
    Computed,
}

#[derive(Clone)]
pub(super) enum Definition<T: 'static> {
    Manual(T),
    Computed(Formula<T>),
}

/// What sets colours and fonts apart.
pub(super) struct Kind<T: 'static> {
    pub noun: &'static str,
    pub heading: &'static str,
    /// The table of a theme file that holds the computed ones.
    pub computed_key: &'static str,
    /// Names that every theme has.
    pub standard_names: &'static [&'static str],
    /// The value of a name that the theme doesn't define.
    pub fallback: fn(&Lookup<'_, T>, &str) -> Result<Option<T>>,
}

#[derive(Clone)]
struct Entry<T: 'static> {
    definition: Definition<T>,
    /// It came from a theme that this one extends, so anything may replace it.
    inherited: bool,
}

#[derive(Clone)]
pub(super) struct Registry<T: 'static> {
    kind: &'static Kind<T>,
    entries: IndexMap<String, Entry<T>>,
}

/// What a computed colour or font sees of its theme.
pub struct Lookup<'a, T: 'static> {
    registry: &'a Registry<T>,
    chain: RefCell<Vec<String>>,
    /// Without it, values that each mix the one before with itself would take exponential time.
    known: RefCell<BTreeMap<String, T>>,
}

impl<T> Definition<T> {
    fn origin(&self) -> Origin {
        match self {
            Self::Manual(_) => Origin::Manual,
            Self::Computed(_) => Origin::Computed,
        }
    }
}

impl<T> Registry<T> {
    pub(super) fn new(kind: &'static Kind<T>) -> Self {
        Self { kind, entries: IndexMap::new() }
    }

    pub(super) fn set(&mut self, name: &str, definition: Definition<T>) -> Result<()> {
        let noun = self.kind.noun;
        if name.trim().is_empty() {
            return Err(Error::invalid(format!("a {noun} needs a name")));
        }
        if self.entries.get(name).is_some_and(|old| !old.inherited && old.definition.origin() != definition.origin()) {
            return Err(Error::invalid(format!("`{name}` is both a given {noun} and a computed one"))
                .with_help("remove or rename one of the two"));
        }
        self.entries.insert(name.to_owned(), Entry { definition, inherited: false });
        Ok(())
    }

    pub(super) fn remove(&mut self, name: &str) -> bool {
        self.entries.shift_remove(name).is_some()
    }

    pub(super) fn remove_if_inherited(&mut self, name: &str) {
        if self.entries.get(name).is_some_and(|entry| entry.inherited) {
            self.remove(name);
        }
    }

    pub(super) fn mark_inherited(&mut self) {
        self.entries.values_mut().for_each(|entry| entry.inherited = true);
    }

    pub(super) fn defines(&self, name: &str) -> bool {
        self.entries.contains_key(name)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = (&str, Origin)> {
        self.entries.iter().map(|(name, entry)| (name.as_str(), entry.definition.origin()))
    }

    pub(super) fn lookup(&self) -> Lookup<'_, T> {
        Lookup { registry: self, chain: RefCell::default(), known: RefCell::default() }
    }
}

impl<T: Clone> Lookup<'_, T> {
    /// The value of a name. A cycle or an unknown name is an error that names the chain that led to it.
    pub fn get(&self, name: &str) -> Result<T> {
        let Kind { noun, fallback, .. } = self.registry.kind;
        let formula = match self.registry.entries.get(name).map(|entry| &entry.definition) {
            Some(Definition::Manual(value)) => return Ok(value.clone()),
            Some(Definition::Computed(formula)) => Some(formula),
            None => None,
        };
        if let Some(value) = self.known.borrow().get(name) {
            return Ok(value.clone());
        }
        if self.chain.borrow().iter().any(|link| link == name) {
            let message = format!("the {noun} `{name}` is computed from itself: {}", self.chain_to(name));
            return Err(self.blame(Error::invalid(message).with_help("give one of them a value of its own")));
        }
        if self.chain.borrow().len() >= LONGEST_CHAIN {
            let message = format!("more than {LONGEST_CHAIN} {noun}s are computed from one another in a row");
            return Err(self.blame(Error::limit(message)));
        }
        self.chain.borrow_mut().push(name.to_owned());
        let value = formula.map_or_else(|| fallback(self, name), |formula| formula(self).map(Some));
        let value = value.map_err(|error| self.blame(error));
        self.chain.borrow_mut().pop();
        let value = value?.ok_or_else(|| self.unknown(name))?;
        self.known.borrow_mut().insert(name.to_owned(), value.clone());
        Ok(value)
    }

    pub(super) fn defines(&self, name: &str) -> bool {
        self.registry.defines(name)
    }

    fn chain_to(&self, name: &str) -> String {
        self.chain.borrow().iter().map(String::as_str).chain([name]).collect::<Vec<_>>().join(" → ")
    }

    /// Names the definition nearest to the fault.
    fn blame(&self, error: Error) -> Error {
        match self.chain.borrow().iter().rfind(|name| self.defines(name)) {
            Some(name) if error.key().is_none() => {
                error.with_key(format!("{}.{name}", self.registry.kind.computed_key))
            }
            _ => error,
        }
    }

    fn unknown(&self, name: &str) -> Error {
        let Kind { noun, heading, standard_names, .. } = self.registry.kind;
        let chain = if self.chain.borrow().is_empty() { String::new() } else { format!(": {}", self.chain_to(name)) };
        let standard = standard_names.iter().copied().filter(|name| !self.defines(name));
        let names = self.registry.names().map(|(name, _)| name).chain(standard);
        Error::invalid(format!("`{name}` is not a {noun} of the theme{chain}")).with_help(suggest(name, heading, names))
    }
}

impl<T> fmt::Debug for Registry<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_map().entries(self.names()).finish()
    }
}

impl<T> fmt::Debug for Lookup<'_, T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.registry.fmt(out)
    }
}
