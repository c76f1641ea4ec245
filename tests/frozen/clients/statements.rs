//! A job that makes each region its statement, and draws a figure as an older Plotly did.
//!
//! Written against release 0.2. Never edit this file: every later release must run it as it is.

use stillplot::batch::{Batch, Job};
use stillplot::plotters::prelude::*;
use stillplot::report::{ReportFormat, ReportSpec};
use stillplot::{FigureView, Fonts, Format, PdfStandard, PlotlyVersion, Renderer};

const STATEMENT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/reports/statement.toml");

#[test]
fn a_statement_for_each_region() -> stillplot::Result<()> {
    let renderer = Renderer::with_fonts(Fonts::bundled()).pdf_standard(PdfStandard::A2b);
    let spec = ReportSpec::from_file(STATEMENT)?;
    let table = spec.table()?;
    let all = spec.plan(table.fields(), Some("region"))?.run(&table)?;
    let reports = all.iter().map(|results| results.build()).collect::<stillplot::Result<Vec<_>>>()?;
    let north = reports.iter().find(|report| report.title() == "Statement for North").unwrap();
    assert!(north.render(ReportFormat::Pdf, &renderer)?.bytes.starts_with(b"%PDF"));
    let email = north.to_email(&renderer)?;
    assert_eq!(email.attachments[0].mime_type, "application/pdf");
    assert!(String::from_utf8_lossy(&email.to_eml(&north.envelope()?)).contains("Subject: Sales in North"));

    let folder = tempfile::tempdir().unwrap();
    let batch = Batch::new(folder.path()).each("region").report_formats([ReportFormat::Html]);
    let summary = batch.run([Job::report("sales", spec)], |_| {})?;
    assert_eq!((summary.drawn, summary.failed), (all.len(), 0));
    assert!(folder.path().join("sales-North.html").exists());
    Ok(())
}

#[test]
fn a_figure_with_a_series_of_its_own() -> stillplot::Result<()> {
    let mut view = FigureView::from_plotly_json(r#"{"data": [{"type": "waterfall", "x": ["a", "b"], "y": [3, -1]}]}"#)?;
    view.draw_over("xy", |plot| plot.draw_series(LineSeries::new([("a", 1.0), ("b", 2.0)], &GREEN)));
    let svg = Renderer::new().plotly(PlotlyVersion::V3).render(&view, Format::Svg)?.bytes;
    assert!(String::from_utf8_lossy(&svg).contains("#00ff00"));
    Ok(())
}
