//! Where a command that draws one chart puts it.

use std::path::{Path, PathBuf};

use clap::Args;

use super::{Failure, Outcome, STANDARD_STREAM, choices, console};
use crate::base::error::{Error, Result};
use crate::base::input_files::InputFiles;
use crate::graphics::output::write_all_or_none;
use crate::jobs::input::stem;
use crate::render::Product;
use crate::{Drawing, Format};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputOptions {
    /// A file to write: .png, .svg, .pdf, .jpg, .webp, .plotly.json, or .csv for the plotted numbers; - is stdout.
    /// May be repeated [default: a PNG named after the input]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// The format of stdout, and of a file whose name says none [default: png]
    #[arg(long, value_parser = choices::parsed::<Product>(&["png", "svg", "pdf", "jpg", "webp", "plotly.json", "csv"]))]
    format: Option<Product>,
}

/// The files that one call writes.
pub(super) struct Outputs {
    files: Vec<(PathBuf, Product)>,
    /// Whether we chose the name, and so must say it.
    named_by_us: bool,
}

impl OutputOptions {
    /// Checked before any work is done. `input` names the default output, and is never overwritten.
    pub(super) fn check(&self, input: &Path) -> Result<Outputs, Failure> {
        let default = self.format.unwrap_or(Product::Image(Format::Png));
        let file = |path: &PathBuf| {
            let product = match path.extension() {
                None => Ok(default),
                Some(extension) => extension.to_string_lossy().parse().or_else(|error| self.format.ok_or(error)),
            };
            product.map(|product| (path.clone(), product)).map_err(|error: Error| Failure::Usage(error.in_file(path)))
        };
        let mut files = self.output.iter().map(file).collect::<Result<Vec<_>, _>>()?;
        let named_by_us = files.is_empty();
        if named_by_us {
            files.push((format!("{}.{}", stem(input), default.extension()).into(), default));
        }
        check(
            files.iter().map(|(path, _)| path.as_path()),
            &[input].into_iter().filter(|input| *input != STANDARD_STREAM).collect(),
        )?;
        Ok(Outputs { files, named_by_us })
    }
}

impl Outputs {
    /// Writes every file or none, and prints the warnings.
    pub(super) fn write(&self, drawing: &Drawing<'_>) -> Outcome {
        let make = |(path, product): &(PathBuf, Product)| Ok((path.clone(), product.make(drawing)?));
        let made = self.files.iter().map(make).collect::<Result<Vec<_>>>()?;
        console::warnings(drawing.warnings());
        write(&made, &drawing.input_files())?;
        if self.named_by_us {
            made.iter().for_each(|(path, _)| console::note(format_args!("wrote {}", path.display())));
        }
        Ok(())
    }
}

/// An output that is an input makes a wrong call. `-` is whatever file the shell has put behind stdout.
pub(super) fn check<'a>(outputs: impl Iterator<Item = &'a Path>, inputs: &InputFiles) -> Outcome {
    let outputs = outputs.map(|path| if path == STANDARD_STREAM { Path::new("/dev/stdout") } else { path });
    inputs.check(outputs).map_err(|error| Failure::Usage(error.with_help("give another name with -o")))
}

/// Writes every file or none, and then what goes to stdout.
pub(super) fn write(made: &[(PathBuf, Vec<u8>)], inputs: &InputFiles) -> Outcome {
    let made = made.iter().map(|(path, bytes)| (path.as_path(), bytes.as_slice()));
    check(made.clone().map(|(path, _)| path), inputs)?;
    let (streams, files): (Vec<_>, Vec<_>) = made.partition(|(path, _)| *path == STANDARD_STREAM);
    write_all_or_none(&files, inputs)?;
    Ok(streams.iter().try_for_each(|(_, bytes)| console::write(bytes))?)
}
