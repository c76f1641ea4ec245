//! The tables of a batch. One that many specs use is read once.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use crate::base::cache::SharedCache;
use crate::base::error::{Error, Result};
use crate::base::limits::{BATCH_LOADED_BYTES, BATCH_TABLE_BYTES};
use crate::data::table::{ReadOptions, Table};
use crate::jobs::spec::Spec;

/// What even the smallest table counts for.
const LEAST_BYTES: u64 = 64 << 10;

pub(super) struct Tables {
    files: SharedCache<(PathBuf, ReadOptions), Result<Arc<Shared>>>,
    /// It can't be read a second time, so it is never forgotten.
    stdin: OnceLock<Result<Table>>,
}

struct Shared {
    opened: Table,
    is_used: AtomicBool,
    loaded: OnceLock<Table>,
}

impl Tables {
    pub(super) fn new(jobs_on_stdin: bool) -> Self {
        let taken = Error::invalid("standard input holds the jobs, so it can't be a table too");
        let stdin = if jobs_on_stdin { Err(taken.with_help("name a file")).into() } else { OnceLock::new() };
        Self { files: SharedCache::new(BATCH_TABLE_BYTES as usize), stdin }
    }

    pub(super) fn of(&self, spec: &Spec) -> Result<Table> {
        spec.table_through(|path, options| match path {
            Some(path) => self.file(path, options),
            None => self.stdin.get_or_init(|| Table::from_stdin(options)).clone(),
        })
    }

    fn file(&self, path: &Path, options: &ReadOptions) -> Result<Table> {
        // A pattern or a pipe has no length.
        let bytes = || path.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
        let key = (path.canonicalize().unwrap_or_else(|_| path.to_owned()), options.clone());
        let weigh = || bytes().unwrap_or(BATCH_TABLE_BYTES / 16).clamp(LEAST_BYTES, BATCH_TABLE_BYTES / 4) as usize;
        let share = |opened| Arc::new(Shared { opened, is_used: false.into(), loaded: OnceLock::new() });
        let shared = self.files.get(key, weigh, || Table::open(path, options).map(share))?;
        // One query is quicker on a large file where it lies. A second is taken for the first of many.
        if !shared.is_used.swap(true, Ordering::Relaxed) {
            return Ok(shared.opened.clone());
        }
        let fits = || bytes().is_some_and(|bytes| bytes <= BATCH_LOADED_BYTES);
        let load = || fits().then(|| shared.opened.load().ok()).flatten().unwrap_or_else(|| shared.opened.clone());
        Ok(shared.loaded.get_or_init(load).clone())
    }
}
