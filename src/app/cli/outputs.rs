//! Where a command that draws one chart puts it.

use std::path::{Path, PathBuf};

use clap::Args;

use super::{Failure, STANDARD_STREAM, choices, console};
use crate::base::error::{Error, Result};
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
        let source = input.canonicalize().ok();
        if source.is_some() && files.iter().any(|(path, _)| path.canonicalize().ok() == source) {
            let error = Error::invalid(format!("the output would overwrite the input {}", input.display()));
            return Err(Failure::Usage(error.with_help("give another name with -o")));
        }
        Ok(Outputs { files, named_by_us })
    }
}

impl Outputs {
    /// Writes every file or none, and prints the warnings.
    pub(super) fn write(&self, drawing: &Drawing<'_>) -> Result<()> {
        let make = |(path, product): &(PathBuf, Product)| Ok((path.clone(), product.make(drawing)?));
        let made = self.files.iter().map(make).collect::<Result<Vec<_>>>()?;
        console::warnings(drawing.warnings());
        let (streams, files): (Vec<_>, Vec<_>) = made.iter().partition(|(path, _)| path == STANDARD_STREAM);
        write_all_or_none(files.iter().map(|(path, bytes)| (path.as_path(), bytes.as_slice())))?;
        streams.iter().try_for_each(|(_, bytes)| console::write(bytes))?;
        if self.named_by_us {
            files.iter().for_each(|(path, _)| console::note(format_args!("wrote {}", path.display())));
        }
        Ok(())
    }
}
