//! Traces of very many points, from a figure in memory to the bytes of a file.

use divan::Bencher;
use stillplot::figure::Trace;
use stillplot::{FigureView, Fonts, Format, Renderer};

const POINTS: usize = 1_000_000;
const LINES: &str = r#"{"data": [{"mode": "lines"}], "layout": {"template": "plotly"}}"#;
const MARKERS: &str = r#"{"data": [{"mode": "markers", "marker": {"opacity": 0.3}}]}"#;
const FORMATS: [Format; 2] = [Format::Png, Format::Svg];

fn main() {
    divan::main();
}

/// Roughly normal numbers, the same for the same seed.
fn noise(mut state: u64) -> impl Iterator<Item = f64> {
    let mut uniform = move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 11) as f64 / (1u64 << 53) as f64 - 0.5
    };
    std::iter::repeat_with(move || (0..6).map(|_| uniform()).sum())
}

fn walk(seed: u64) -> impl Iterator<Item = f64> {
    noise(seed).scan(0.0, |sum, step| {
        *sum += step;
        Some(*sum)
    })
}

fn times() -> impl Iterator<Item = f64> {
    (0u32..).map(f64::from)
}

fn render(bencher: Bencher, json: &str, x: impl Iterator<Item = f64>, y: impl Iterator<Item = f64>, format: Format) {
    let mut view = FigureView::from_plotly_json(json).unwrap();
    let Trace::Scatter(trace) = &mut view.figure.data[0] else { panic!("the trace is no scatter") };
    trace.at.x = Some(x.take(POINTS).collect::<Vec<_>>().into());
    trace.at.y = Some(y.take(POINTS).collect::<Vec<_>>().into());
    let renderer = Renderer::with_fonts(Fonts::bundled());
    let bytes = renderer.render(&view, format).unwrap().bytes.len();
    eprint!("[{} KB] ", bytes / 1000);
    bencher.bench_local(|| renderer.render(&view, format).unwrap());
}

#[divan::bench(args = FORMATS, sample_count = 10)]
fn line_of_a_walk(bencher: Bencher, format: Format) {
    render(bencher, LINES, times(), walk(1), format);
}

#[divan::bench(args = FORMATS, sample_count = 10)]
fn line_of_noise(bencher: Bencher, format: Format) {
    render(bencher, LINES, times(), noise(1), format);
}

#[divan::bench(args = FORMATS, sample_count = 2)]
fn line_in_a_tangle(bencher: Bencher, format: Format) {
    render(bencher, LINES, walk(1), walk(2), format);
}

#[divan::bench(args = [Format::Png], sample_count = 2)]
fn markers(bencher: Bencher, format: Format) {
    render(bencher, MARKERS, noise(1), noise(2), format);
}
