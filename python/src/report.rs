//! One report, and writing it with the options of one call.

use std::ffi::OsString;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use stillplot::report::{ReportFormat, ReportResults};

use crate::view::DrawOptions;
use crate::{Remark, detached, from_json, remarks};

/// It is built for each call, so that many take no more memory than their numbers.
#[pyclass(frozen)]
pub(crate) struct Report(pub ReportResults);

/// The title, a file's content for each format, the files that they were made from, and the warnings.
type Written<'py> = (String, Vec<Bound<'py, PyBytes>>, Vec<OsString>, Vec<Remark>);

#[pymethods]
impl Report {
    fn write<'py>(&self, py: Python<'py>, formats: Vec<String>, options: &str) -> PyResult<Written<'py>> {
        let (title, contents, inputs, warnings) = detached(py, || {
            let (report, renderer) = (self.0.build()?, from_json::<DrawOptions>(options)?.renderer()?);
            let (mut contents, mut warnings) = (Vec::new(), Vec::new());
            for format in &formats {
                let file = report.render(format.parse::<ReportFormat>()?, &renderer)?;
                contents.push(file.bytes);
                let news: Vec<_> = file.warnings.into_iter().filter(|warning| !warnings.contains(warning)).collect();
                warnings.extend(news);
            }
            let inputs = report.input_files().and(renderer.input_files()).paths().map(OsString::from).collect();
            Ok((report.title().to_owned(), contents, inputs, remarks(&warnings)))
        })?;
        Ok((title, contents.iter().map(|content| PyBytes::new(py, content)).collect(), inputs, warnings))
    }
}
