//! The file formats, and the choices that each offers.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::base::error::{Error, suggest};

/// An image file format.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Plain SVG 1.1.
    Svg,
    /// PNG.
    Png,
    /// A one-page vector PDF. It needs the `pdf` feature.
    Pdf,
    /// JPEG. What is transparent shows white.
    Jpeg,
    /// Lossless WebP.
    Webp,
}

impl Format {
    pub(crate) const ALL: [Self; 5] = [Self::Png, Self::Svg, Self::Pdf, Self::Jpeg, Self::Webp];

    /// The format of a file extension, given without its dot and in any case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        let long_jpeg = extension.eq_ignore_ascii_case("jpeg").then_some(Self::Jpeg);
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension())).or(long_jpeg)
    }

    /// The format that a file's name calls for.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        Self::from_extension(path.as_ref().extension()?.to_str()?)
    }

    /// The usual file extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Pdf => "pdf",
            Self::Jpeg => "jpg",
            Self::Webp => "webp",
        }
    }

    /// The media type, such as `image/png`.
    pub fn mime_type(self) -> &'static str {
        match self {
            Self::Svg => "image/svg+xml",
            Self::Png => "image/png",
            Self::Pdf => "application/pdf",
            Self::Jpeg => "image/jpeg",
            Self::Webp => "image/webp",
        }
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_extension(text)
            .ok_or_else(|| unknown(text, "an image format", "Formats", &Self::ALL.map(Self::extension)))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.extension())
    }
}

/// How an SVG holds its text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SvgText {
    /// As shapes, which look the same everywhere.
    #[default]
    Outline,
    /// As text that can be selected and edited. The viewer must have the fonts.
    Live,
}

impl FromStr for SvgText {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "outline" => Ok(Self::Outline),
            "live" => Ok(Self::Live),
            _ => Err(unknown(text, "a kind of SVG text", "Kinds", &["outline", "live"])),
        }
    }
}

/// What a PNG is compressed for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PngCompression {
    /// For speed. Every pixel is exact.
    #[default]
    Fast,
    /// For size: a palette where that can't be seen, and the best deflate.
    Smallest,
}

impl FromStr for PngCompression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "fast" => Ok(Self::Fast),
            "smallest" => Ok(Self::Smallest),
            _ => Err(unknown(text, "a kind of PNG compression", "Kinds", &["fast", "smallest"])),
        }
    }
}

/// A standard that PDF files are held to. It parses from `a-2b` and `ua-1`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PdfStandard {
    /// PDF/A-2b, for archives.
    A2b,
    /// PDF/UA-1, for readers with disabilities.
    Ua1,
}

impl FromStr for PdfStandard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.to_lowercase().as_str() {
            "a-2b" => Ok(Self::A2b),
            "ua-1" => Ok(Self::Ua1),
            _ => Err(unknown(text, "a PDF standard", "Standards", &["a-2b", "ua-1"])),
        }
    }
}

fn unknown(text: &str, what: &str, heading: &str, known: &[&str]) -> Error {
    Error::invalid(format!("`{text}` is not {what}")).with_help(suggest(text, heading, known.iter().copied()))
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct OutputOptions {
    /// Device pixels to a CSS pixel. It also multiplies the stated size of an SVG, but not a PDF's page.
    pub scale: f64,
    /// The density to record in a PNG or JPEG. It changes no pixel.
    pub dpi: Option<f64>,
    pub svg_text: SvgText,
    pub png: PngCompression,
    /// Whether the smallest PNG does without its last few percent, which take several times as long as the rest.
    pub is_hurried: bool,
    pub title: Option<String>,
    pub alt: Option<String>,
    /// A BCP 47 tag.
    pub language: Option<String>,
    pub pdf_standards: Vec<PdfStandard>,
    /// The day that a PDF/A records as its own.
    pub date: Option<chrono::NaiveDate>,
}

impl Default for OutputOptions {
    fn default() -> Self {
        Self {
            scale: 1.0,
            dpi: None,
            svg_text: SvgText::default(),
            png: PngCompression::default(),
            is_hurried: false,
            title: None,
            alt: None,
            language: None,
            pdf_standards: Vec::new(),
            date: None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_go_by_their_extensions() {
        assert_eq!(Format::from_path("out/Chart.JPEG"), Some(Format::Jpeg));
        assert_eq!(Format::from_path("png"), None);
        assert!(Format::ALL.iter().all(|format| format.extension().parse() == Ok(*format)));
        assert_eq!(
            "webm".parse::<Format>().unwrap_err().help().unwrap().split('?').next(),
            Some("did you mean `webp`")
        );
    }
}
