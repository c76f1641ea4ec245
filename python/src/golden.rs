//! Golden tests of a chart, a report or a PNG file.

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use stillplot::golden::{Check, Golden, Subject, Tolerance};

use crate::report::Report;
use crate::view::{DrawOptions, View};
use crate::{Remark, detached, from_json, remarks};

#[derive(FromPyObject)]
pub(crate) enum Tested {
    Chart(Py<View>),
    Report(Py<Report>),
    Png(PyBackedBytes),
}

/// A baseline's file, what is wrong unless nothing is, and whether it was rewritten.
type Outcome = (OsString, Option<String>, bool);

/// With the page that shows the failures, the files that were read, and the warnings.
type Compared = (Vec<Outcome>, String, Vec<OsString>, Vec<Remark>);

/// Compares with the baselines of a name in a folder. `mode` is `check`, `accept` or `look`.
#[pyfunction]
pub(crate) fn compare(
    py: Python<'_>,
    tested: Tested,
    baseline: (PathBuf, String),
    tolerance: (u8, usize),
    mode: &str,
    options: &str,
) -> PyResult<Compared> {
    let ((folder, name), (channel, pixels)) = (baseline, tolerance);
    detached(py, || {
        let renderer = from_json::<DrawOptions>(options)?.renderer()?;
        let report;
        let (subject, inputs) = match &tested {
            Tested::Chart(view) => (Subject::Chart(&view.get().0), view.get().0.input_files().clone()),
            Tested::Png(bytes) => (Subject::Png(bytes), Default::default()),
            Tested::Report(results) => {
                report = results.get().0.build()?;
                (Subject::Report(&report), report.input_files())
            }
        };
        let inputs = inputs.and(renderer.input_files()).paths().map(OsString::from).collect();
        let golden = Golden::new(folder).renderer(renderer).look_only(mode == "look");
        let golden = golden.tolerance(Tolerance::default().channel(channel).pixels(pixels));
        let checks =
            if mode == "check" { golden.check_all(&name, subject) } else { golden.accept_all(&name, subject) }?;
        let fails = |check: &&Check| !check.passed() && !check.is_accepted();
        let outcome =
            |check: &Check| (check.baseline().into(), fails(&check).then(|| check.to_string()), check.is_accepted());
        let warnings = checks.iter().flat_map(|check| remarks(check.warnings())).collect();
        Ok((checks.iter().map(outcome).collect(), Check::failure_page(checks.iter().filter(fails)), inputs, warnings))
    })
}
