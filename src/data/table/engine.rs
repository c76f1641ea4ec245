//! Calls polars, and turns its errors and panics into our errors.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::thread::{self, ScopedJoinHandle};

use polars::prelude::{DataFrame, Engine, Expr, LazyFrame, PlRefPath, PolarsError, PolarsResult};

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::STACK_BYTES;

/// A damaged file can make polars panic.
pub(super) fn attempt<T: Send>(work: impl FnOnce() -> PolarsResult<T> + Send) -> Result<T> {
    // polars blocks on a tokio runtime of its own, which panics on a thread that drives the caller's.
    let outcome = if tokio::runtime::Handle::try_current().is_ok() {
        let apart = thread::Builder::new().stack_size(STACK_BYTES);
        thread::scope(|scope| apart.spawn_scoped(scope, work).map(ScopedJoinHandle::join))
            .map_err(|cause| Error::new(ErrorKind::Io, format!("can't start a thread: {cause}")))?
    } else {
        catch_unwind(AssertUnwindSafe(work))
    };
    outcome.map_err(|_| Error::data("the table is damaged"))?.map_err(failure)
}

pub(super) fn failure(cause: PolarsError) -> Error {
    let cause = cause.to_string();
    Error::data(format!("can't read the table: {}", cause.lines().next().unwrap_or_default()))
}

/// A streamed query takes a part of its table at a time, but is slower to start.
pub(super) fn collect(query: LazyFrame, is_streamed: bool) -> Result<DataFrame> {
    crate::base::cancel::check();
    let engine = if is_streamed { Engine::Streaming } else { Engine::InMemory };
    attempt(|| Ok(query.collect_with_engine(engine)?.unwrap_single()))
}

/// polars's `col` would take `*` and `^a$` for patterns.
pub(super) fn column(name: &str) -> Expr {
    Expr::Column(name.into())
}

/// An absolute path, which polars can't take for the address of a server.
pub(super) fn local_path(path: &Path) -> Option<PlRefPath> {
    PlRefPath::try_from_pathbuf(std::path::absolute(path).ok()?).ok()
}
