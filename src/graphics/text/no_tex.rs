//! Stands for `tex.rs` in a build without the `tex` feature.

use super::formula::{Formula, Refusal};
use super::line::Problems;
use super::{FontLibrary, TextStyle};

/// There is none.
#[derive(Debug)]
pub(super) enum Tex {}

impl Tex {
    pub(super) fn parse(_: &str) -> Result<Self, Refusal> {
        Err(Refusal::Unknown("this build lacks the feature `tex`".to_owned()))
    }

    pub(super) fn set(&self, _: &FontLibrary, _: &TextStyle, _: &mut Problems) -> Formula {
        match *self {}
    }
}
