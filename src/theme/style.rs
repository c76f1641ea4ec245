//! All that a chart takes from a theme, looked up once.

use super::font::{Font, FontRole, ROLE_NAMES};
use super::hsl::Hsl;
use super::logo::{Logo, Placement};
use super::standard::{self, ACCENT, BACKGROUND, PRIMARY, SECONDARY};
use super::vision::{self, TEXT_CONTRAST};
use super::{Theme, palettes};
use crate::base::color::Color;
use crate::base::error::Result;

/// The logotype that is shown when a theme chooses none.
pub(super) const DEFAULT_LOGOTYPE: &str = "logo";

/// The colours, palettes, fonts and logo that charts are drawn with. No palette is empty.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// The canvas.
    pub background: Color,
    /// Plain bars, boxes and lines.
    pub primary: Color,
    /// The second brand colour.
    pub secondary: Color,
    /// Titles and legends. Unless the theme sets it, it reaches a contrast of 4.5:1 on the background.
    pub text: Color,
    /// Tick labels and subtitles, with the same guarantee.
    pub muted_text: Color,
    /// Grid lines.
    pub grid: Color,
    /// The line along an axis.
    pub axis_line: Color,
    /// The line at zero.
    pub zero_line: Color,
    /// The line that marks a mean.
    pub mean_line: Color,
    /// Regions that have no data.
    pub no_data: Color,
    /// Series and slices, in order.
    pub categorical: Vec<Color>,
    /// Evenly spaced stops from low to high; at least two.
    pub sequential: Vec<Color>,
    /// Evenly spaced stops from low, through neutral, to high; at least two.
    pub diverging: Vec<Color>,
    /// The logo.
    pub logo: Option<Logo>,
    /// Whether series also differ by hatching and dashes, for printing without colour.
    pub patterns: bool,
    fonts: Vec<Font>,
}

impl Style {
    pub(super) fn of(theme: &Theme) -> Result<Self> {
        let (colors, fonts) = (theme.parts.colors.lookup(), theme.parts.fonts.lookup());
        let color = |name| colors.get(name).map(Hsl::to_color);
        let named = |name: &str| theme.parts.palettes.contains_key(name).then(|| theme.palette(name)).transpose();
        let (primary, secondary, backdrop) = (color(PRIMARY)?, color(SECONDARY)?, standard::backdrop(&colors)?);
        let brand = [secondary, color(ACCENT)?];
        let scale = |name, derive: fn(Color, Color) -> Vec<Color>| -> Result<_> {
            Ok(match named(name)? {
                Some(stops) if stops.len() > 1 => stops,
                end => derive(end.and_then(|end| end.first().copied()).unwrap_or(primary), backdrop),
            })
        };
        Ok(Self {
            background: color(BACKGROUND)?,
            primary,
            secondary,
            text: color("text")?,
            muted_text: color("text_muted")?,
            grid: color("grid")?,
            axis_line: color("axis_line")?,
            zero_line: color("zero_line")?,
            mean_line: color("secondary_color_softer")?,
            no_data: color("no_data")?,
            categorical: named("categorical")?
                .unwrap_or_else(|| palettes::categorical(primary, &brand, backdrop, palettes::CATEGORICAL_LENGTH)),
            sequential: scale("sequential", palettes::sequential)?,
            diverging: scale("diverging", palettes::diverging)?,
            logo: logo(theme)?,
            patterns: theme.parts.patterns,
            fonts: ROLE_NAMES.iter().map(|name| fonts.get(name)).collect::<Result<_>>()?,
        })
    }

    /// The font of one kind of text.
    pub fn font(&self, role: FontRole) -> &Font {
        &self.fonts[role as usize]
    }

    /// A colour for text on a mark, with a contrast of at least 4.5:1.
    pub fn text_on(&self, fill: Color) -> Color {
        let fill = fill.over(self.background);
        let legible = [Color::WHITE, self.text, self.background]
            .into_iter()
            .find(|color| color.is_opaque() && color.contrast_ratio(fill) >= TEXT_CONTRAST);
        legible.unwrap_or_else(|| vision::with_contrast(self.text, fill, TEXT_CONTRAST))
    }

    /// `color`, made as much darker or lighter as text on `fill` needs.
    pub(crate) fn legible_on(color: Color, fill: Color) -> Color {
        vision::with_contrast(color, fill, TEXT_CONTRAST)
    }

    /// Colours for `count` series: the categorical palette, then lighter and darker rounds of it.
    pub fn series_colors(&self, count: usize) -> Vec<Color> {
        const FIRST_SHIFT: f64 = 0.4;
        let backdrop = self.background.over(Color::WHITE);
        let rounds = (0_u32..).flat_map(|round| {
            let towards = if round % 2 == 1 { backdrop } else { self.text };
            let shift = if round == 0 { 0.0 } else { FIRST_SHIFT / f64::from(round.div_ceil(2)).sqrt() };
            self.categorical.iter().map(move |color| color.mix(towards, shift))
        });
        rounds.take(if self.categorical.is_empty() { 0 } else { count }).collect()
    }
}

fn logo(theme: &Theme) -> Result<Option<Logo>> {
    let default = Placement { logotype: DEFAULT_LOGOTYPE.to_owned(), ..Placement::default() };
    let placement = match &theme.parts.logo {
        _ if theme.parts.logo_hidden => return Ok(None),
        Some(placement) => placement,
        None if theme.parts.logotypes.contains_key(DEFAULT_LOGOTYPE) => &default,
        None => return Ok(None),
    };
    let logo = theme.find_logotype(&placement.logotype).and_then(|logotype| logotype.place(placement));
    let key = if theme.parts.logo.is_some() { "logo" } else { "logotypes.logo" };
    logo.map(Some).map_err(|error| error.with_key(key))
}
