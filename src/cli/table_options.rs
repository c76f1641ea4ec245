//! Which table is read, and how.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::Value;

#[derive(Args)]
#[command(next_help_heading = "Reading the table")]
pub(super) struct TableOptions {
    /// The table to use in place of a spec's own; - is stdin
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    #[command(flatten)]
    read: ReadFlags,
}

/// The keys of a spec's `read`.
#[derive(Args)]
#[command(next_help_heading = "Reading the table")]
pub(super) struct ReadFlags {}

impl TableOptions {
    pub(super) fn data(&self) -> Option<&Path> {
        self.data.as_deref()
    }

    pub(super) fn read(&self) -> &ReadFlags {
        &self.read
    }

    pub(super) fn keys(&self) -> Vec<(String, Value)> {
        let data = self.data.as_ref().map(|path| ("data".to_owned(), path.to_string_lossy().into()));
        data.into_iter().chain(self.read.keys()).collect()
    }
}

impl ReadFlags {
    pub(super) fn keys(&self) -> Vec<(String, Value)> {
        Vec::new()
    }
}
