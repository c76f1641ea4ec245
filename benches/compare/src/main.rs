//! `peers charts-rs|kuva IN OUT` draws each Plotly figure in the folder IN as a PNG in OUT, on one thread.

mod figure;
mod with_charts_rs;
mod with_kuva;

use std::error::Error;
use std::fs;
use std::path::Path;

const WIDTH: f32 = 700.0;
const HEIGHT: f32 = 500.0;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [peer, inputs, outputs] = arguments.as_slice() else { return Err("usage: peers charts-rs|kuva IN OUT".into()) };
    let draw = match peer.as_str() {
        "charts-rs" => with_charts_rs::draw,
        "kuva" => with_kuva::draw,
        _ => return Err(format!("there is no peer named {peer}").into()),
    };
    for entry in fs::read_dir(inputs)? {
        let entry = entry?;
        let figure = serde_json::from_slice(&fs::read(entry.path())?)?;
        fs::write(Path::new(outputs).join(entry.file_name()).with_extension("png"), draw(figure)?)?;
    }
    Ok(())
}
