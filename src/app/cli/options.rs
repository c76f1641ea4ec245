//! The options of every command that draws.

use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;

use super::choices::parsed;
use crate::base::error::{Error, Result};
use crate::{CanvasSize, Fonts, PdfStandard, PlotlyVersion, PngCompression, Preset, Renderer, SvgText};

#[derive(Args)]
#[command(next_help_heading = "Drawing")]
pub(super) struct DrawOptions {
    /// The canvas: 700x500 in pixels, or 120x80mm, 6x4in, 432x288pt
    #[arg(long, value_name = "WxH", value_parser = CanvasSize::from_str)]
    size: Option<CanvasSize>,
    /// Image pixels for each canvas pixel, in PNG, JPEG and WebP [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = positive)]
    scale: Option<f64>,
    /// The resolution to record in PNG and JPEG; without --scale it sets that too (96 is scale 1)
    #[arg(long, value_parser = positive)]
    dpi: Option<f64>,
    /// email: opaque, 600 px wide at 2x, text that reads on a phone, the smallest file
    #[arg(long, value_name = "NAME", value_parser = parsed::<Preset>(&["email"]), conflicts_with = "transparent")]
    preset: Option<Preset>,
    /// Leave out the background
    #[arg(long)]
    transparent: bool,
    /// A font file, or a folder of them; may be repeated
    #[arg(long, value_name = "FILE|DIR")]
    font: Vec<PathBuf>,
    /// Use only the bundled and the given fonts
    #[arg(long)]
    no_system_fonts: bool,
    /// Text in SVG as outlines, which look the same everywhere, or live
    #[arg(long, value_name = "CHOICE", value_parser = parsed::<SvgText>(&["outline", "live"]))]
    svg_text: Option<SvgText>,
    /// Write PNG fast, or as small as can be
    #[arg(long, value_name = "CHOICE", value_parser = parsed::<PngCompression>(&["fast", "smallest"]))]
    png_compression: Option<PngCompression>,
    /// Draw Plotly figures as this plotly.js does [default: 4, or 3 for a figure from plotly.py 6 or older]
    #[arg(long, value_name = "VERSION", value_parser = parsed::<PlotlyVersion>(&["3", "4"]))]
    plotly: Option<PlotlyVersion>,
    /// Hold PDF files to PDF/A-2b, PDF/UA-1 or both; one that can't meet them fails
    #[arg(long, value_name = "STANDARD", value_delimiter = ',', value_parser = parsed::<PdfStandard>(&["a-2b", "ua-1"]))]
    pdf_standard: Vec<PdfStandard>,

    /// Fail on any warning
    #[arg(long)]
    strict: bool,
}

impl DrawOptions {
    pub(super) fn renderer(&self) -> Result<Renderer> {
        self.renderer_with(if self.no_system_fonts { Fonts::bundled() } else { Fonts::with_system() })
    }

    /// With the given fonts added to `fonts`.
    pub(super) fn renderer_with(&self, fonts: Fonts) -> Result<Renderer> {
        let mut renderer = Renderer::with_fonts(self.font.iter().try_fold(fonts, Fonts::add_path)?)
            .transparent(self.transparent)
            .strict(self.strict);
        renderer = self.size.into_iter().fold(renderer, Renderer::size);
        renderer = self.preset.into_iter().fold(renderer, Renderer::preset);
        renderer = self.scale.into_iter().fold(renderer, Renderer::scale);
        renderer = self.dpi.into_iter().fold(renderer, Renderer::dpi);
        renderer = self.plotly.into_iter().fold(renderer, Renderer::plotly);
        renderer = self.pdf_standard.iter().copied().fold(renderer, Renderer::pdf_standard);
        renderer = self.svg_text.into_iter().fold(renderer, Renderer::svg_text);
        Ok(self.png_compression.into_iter().fold(renderer, Renderer::png_compression))
    }
}

pub(super) fn positive(text: &str) -> Result<f64> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0);
    number.ok_or_else(|| Error::invalid("it must be a number above 0"))
}
