//! The files that the command and the service make of a drawing.

use std::str::FromStr;

use super::Drawing;
use crate::base::error::{Error, Result};
use crate::graphics::output::Format;

/// What can be made of a drawing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Product {
    Image(Format),
    PlotlyJson,
    Csv,
}

impl Product {
    #[cfg(feature = "cli")]
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Image(format) => format.extension(),
            Self::PlotlyJson => "plotly.json",
            Self::Csv => "csv",
        }
    }

    pub(crate) fn make(self, drawing: &Drawing<'_>) -> Result<Vec<u8>> {
        match self {
            Self::Image(format) => drawing.encode(format),
            Self::PlotlyJson => Ok(drawing.figure().to_plotly_json().into_bytes()),
            Self::Csv => Ok(drawing.to_csv().into_bytes()),
        }
    }
}

impl FromStr for Product {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.to_lowercase().as_str() {
            "json" | "plotly.json" => Ok(Self::PlotlyJson),
            "csv" => Ok(Self::Csv),
            name => Format::from_extension(name).map(Self::Image).ok_or_else(|| {
                Error::invalid(format!("`{name}` is not a format"))
                    .with_help("the formats are png, svg, pdf, jpg, webp, plotly.json and csv")
            }),
        }
    }
}
