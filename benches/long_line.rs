//! The comparison's long line, from numbers in memory to PNG: `long_line VALUES FOLDER`.
//!
//! VALUES holds little-endian `f64`s. It prints the seconds of one warm run, and leaves line.png and line.svg in FOLDER.

use std::error::Error;
use std::path::Path;
use std::time::Instant;

use stillplot::figure::Trace;
use stillplot::{FigureView, Format, Renderer};

const FIGURE: &str = r#"{"data": [{"mode": "lines"}], "layout": {"template": "plotly", "title": {"text": "Signal"}}}"#;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [values, folder] = arguments.as_slice() else { return Err("benches/compare/compare.py runs this".into()) };
    let y: Vec<f64> = std::fs::read(values)?.as_chunks().0.iter().map(|bytes| f64::from_le_bytes(*bytes)).collect();
    let mut view = FigureView::from_plotly_json(FIGURE)?;
    let Trace::Scatter(trace) = &mut view.figure.data[0] else { return Err("the trace is no scatter".into()) };
    trace.at.x = Some((0u32..).map(f64::from).take(y.len()).collect::<Vec<_>>().into());
    trace.at.y = Some(y.into());

    // Saving comes first, since it warms the renderer.
    let renderer = Renderer::new();
    for name in ["line.png", "line.svg"] {
        renderer.save(&view, Path::new(folder).join(name))?;
    }
    let start = Instant::now();
    renderer.render(&view, Format::Png)?;
    println!("{}", start.elapsed().as_secs_f64());
    Ok(())
}
