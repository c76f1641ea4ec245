//! `stillplot._native`: the library's steps, on plain values and without the GIL. The package's interface is in Python.

mod arrays;
#[cfg(feature = "data")]
mod arrow;
mod golden;
mod plan;
mod report;
mod view;

use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use pyo3::prelude::*;
use serde::de::DeserializeOwned;
use stillplot::sql::Dialect;
use stillplot::{Error, ErrorKind, InputFiles, Result, Warning};

/// A warning's kind and text.
type Remark = (String, String);

/// Does `work` while other Python threads run. Its error, or its panic, becomes a `stillplot.Error`.
fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    let error = match py.detach(|| catch_unwind(AssertUnwindSafe(work))) {
        Ok(Ok(done)) => return Ok(done),
        Ok(Err(error)) => error,
        Err(_) => Error::new(ErrorKind::Unsupported, "stillplot failed on this input")
            .with_help("this is a bug in stillplot; please report it with the input"),
    };
    let details = (error.to_string(), kind_name(error.kind()), error.file(), error.line(), error.key(), error.help());
    Err(PyErr::from_value(py.import("stillplot._errors")?.call_method1("from_native", details)?))
}

fn kind_name(kind: impl std::fmt::Debug) -> String {
    format!("{kind:?}").to_lowercase()
}

fn remarks(warnings: &[Warning]) -> Vec<Remark> {
    warnings.iter().map(|warning| (kind_name(warning.kind()), warning.to_string())).collect()
}

fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Invalid, message)
}

fn from_json<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|cause| {
        // The caller gave Python values, and never saw this text.
        invalid(cause.to_string().split(" at line ").next().unwrap_or_default())
    })
}

/// Writes a file whole or not at all, unless it is one of `inputs`.
#[pyfunction]
fn write_whole(py: Python<'_>, path: PathBuf, content: &[u8], inputs: Vec<PathBuf>) -> PyResult<()> {
    detached(py, || InputFiles::from_iter(inputs).write_whole(&path, content))
}

/// Raises if any of `outputs` is one of `inputs`.
#[pyfunction]
fn check_outputs(py: Python<'_>, outputs: Vec<PathBuf>, inputs: Vec<PathBuf>) -> PyResult<()> {
    detached(py, || InputFiles::from_iter(inputs).check(outputs))
}

/// A table's name as the SQL of a plan has it.
#[pyfunction]
fn quoted_table(py: Python<'_>, dialect: &str, table: &str) -> PyResult<String> {
    detached(py, || dialect.parse::<Dialect>()?.quote_table(table))
}

/// Runs the `stillplot` command, and gives its exit status. `arguments` start with its name.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| stillplot::cli::main_with(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("READS_TABLES", cfg!(feature = "data"))?;
    module.add_function(wrap_pyfunction!(run_command, module)?)?;
    module.add_function(wrap_pyfunction!(write_whole, module)?)?;
    module.add_function(wrap_pyfunction!(check_outputs, module)?)?;
    module.add_function(wrap_pyfunction!(quoted_table, module)?)?;
    module.add_function(wrap_pyfunction!(view::check_options, module)?)?;
    module.add_function(wrap_pyfunction!(golden::compare, module)?)?;
    module.add_class::<plan::Spec>()?;
    #[cfg(feature = "data")]
    module.add_class::<plan::Table>()?;
    module.add_class::<plan::Plan>()?;
    module.add_class::<plan::Results>()?;
    module.add_class::<report::Report>()?;
    module.add_class::<view::View>()
}
