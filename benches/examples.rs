//! Every spec in `examples/`, from its results to a 700 x 500 PNG, warm: `cargo bench --bench examples`.

use std::path::{Path, PathBuf};

use divan::Bencher;
use stillplot::spec::Spec;
use stillplot::{Fonts, Format, Renderer};

fn main() {
    divan::main();
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")
}

fn names() -> Vec<String> {
    let files = folder().read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    files.filter_map(|file| file.strip_suffix(".toml").map(String::from)).collect()
}

#[divan::bench(sample_count = 100, sample_size = 1, args = names())]
fn example(bencher: Bencher, name: &str) {
    let mut spec = Spec::from_file(folder().join(format!("{name}.toml"))).unwrap();
    spec.set("width", 700);
    spec.set("height", 500);
    let (table, renderer) = (spec.table().unwrap(), Renderer::with_fonts(Fonts::bundled()));
    let chart = || spec.chart(table.fields()).unwrap();
    let results = table.run(chart().query_plan()).unwrap();
    let draw = || renderer.render(&spec.build_from_results(&chart(), &results).unwrap(), Format::Png).unwrap().bytes;
    draw();
    bencher.bench_local(draw);
}
