//! `stillplot theme`

use std::path::Path;

use clap::{Subcommand, ValueEnum};

use super::options::DrawOptions;
use super::outputs::OutputOptions;
use super::{Outcome, console};
use crate::strategy::swatch_sheet;
use crate::theme::{ColorOrder, Theme};

#[derive(Subcommand)]
pub(super) enum ThemeCommand {
    /// List a theme's colours, the computed ones too
    Colors {
        /// light, dark, print, or a theme file
        theme: String,
        /// Write {"name": "#rrggbbaa"}
        #[arg(long)]
        json: bool,
        /// What to sort by
        #[arg(long, value_enum, default_value = "name")]
        sort: Sort,
    },
    /// Write a theme's colours and fonts as a style sheet
    Css {
        /// light, dark, print, or a theme file
        theme: String,
    },
    /// Draw a theme's palettes, colours and fonts
    Swatches {
        /// light, dark, print, or a theme file
        theme: String,
        #[command(flatten)]
        output: OutputOptions,
        #[command(flatten)]
        draw: DrawOptions,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Sort {
    Name,
    Hue,
    Saturation,
    Lightness,
}

impl ThemeCommand {
    pub(super) fn run(self) -> Outcome {
        Ok(match self {
            Self::Colors { theme, json, sort } => {
                let colors = Theme::load(&theme)?.colors(sort.into())?;
                let colors = colors.into_iter().map(|entry| (entry.name, entry.color.to_hex()));
                if json {
                    console::print_json(&colors.collect::<serde_json::Value>())
                } else {
                    console::print(console::columns(colors.map(<[String; 2]>::from)))
                }
            }
            Self::Css { theme } => console::print(Theme::load(&theme)?.to_css()?),
            Self::Swatches { theme, output, draw } => {
                let outputs = output.check(Path::new(&theme))?;
                let theme = Theme::load(&theme)?;
                let mut sheet = swatch_sheet(&theme)?;
                sheet.input_files.add(theme.input_files());
                return outputs.write(&draw.renderer()?.draw(&sheet)?);
            }
        }?)
    }
}

impl From<Sort> for ColorOrder {
    fn from(sort: Sort) -> Self {
        match sort {
            Sort::Name => Self::Name,
            Sort::Hue => Self::Hue,
            Sort::Saturation => Self::Saturation,
            Sort::Lightness => Self::Lightness,
        }
    }
}
