//! A brand's look: named colours and fonts, given or computed from one another, palettes and logotypes.
//! It knows nothing of figures.

mod css;
mod file;
mod font;
mod functions;
mod hsl;
mod listing;
mod logo;
mod palettes;
mod registry;
mod standard;
mod style;
#[cfg(test)]
mod tests;
mod values;
mod vision;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use serde_json::Value;

use self::file::Reader;
pub use self::font::{Font, FontRole};
pub use self::hsl::Hsl;
pub use self::listing::{ColorEntry, ColorOrder, FontEntry, FontOrder};
pub use self::logo::{Corner, Logo};
use self::logo::{Logotype, Placement};
use self::registry::{Definition, Registry};
pub use self::registry::{Lookup, Origin};
pub use self::style::Style;
use crate::base::color::Color;
use crate::base::document::{Document, FileAccess};
use crate::base::error::{Error, Result, suggest};
use crate::base::input_files::InputFiles;

/// Colours, fonts, palettes and logotypes by name. Whatever it leaves out follows from its background and its
/// primary colour. It is cheap to clone, and the default is [`Theme::light`].
///
/// ```
/// use stillplot::{Color, theme::Theme};
///
/// let mut theme = Theme::light();
/// theme.set_computed_color("hover", |colors| Ok(colors.get("primary")?.darker(0.1).desaturate(0.2)))?;
/// theme.set_color("primary", Color::rgb(255, 0, 0))?;
/// assert_eq!(theme.color("hover")?.to_string(), "#b81414");
/// # Ok::<(), stillplot::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Theme {
    parts: Arc<Parts>,
    style: Arc<OnceLock<Result<Style>>>,
}

#[derive(Debug, Clone)]
struct Parts {
    colors: Registry<Hsl>,
    fonts: Registry<Font>,
    palettes: IndexMap<String, Vec<String>>,
    logotypes: IndexMap<String, Logotype>,
    logo: Option<Placement>,
    logo_hidden: bool,
    patterns: bool,
    /// Its file, those that it extends, and its logotypes.
    input_files: InputFiles,
}

/// The help for a theme that names a file where it may not.
const WITHOUT_FILES: &str = "use a built-in theme or write the theme in place, and give a logo as a data: URI";

impl Default for Theme {
    fn default() -> Self {
        Self::light()
    }
}

/// Making a theme.
impl Theme {
    /// A theme that defines nothing.
    pub fn new() -> Self {
        let parts = Parts {
            colors: Registry::new(&standard::COLORS),
            fonts: Registry::new(&font::FONTS),
            palettes: IndexMap::new(),
            logotypes: IndexMap::new(),
            logo: None,
            logo_hidden: false,
            patterns: false,
            input_files: InputFiles::default(),
        };
        Self { parts: Arc::new(parts), style: Arc::default() }
    }

    /// Blue on white.
    pub fn light() -> Self {
        Self::named("light").expect("the built-in themes are valid")
    }

    /// Blue on dark slate.
    pub fn dark() -> Self {
        Self::named("dark").expect("the built-in themes are valid")
    }

    /// Greys and patterns on white.
    pub fn print() -> Self {
        Self::named("print").expect("the built-in themes are valid")
    }

    /// A built-in theme: `light`, `dark` or `print`.
    pub fn named(name: &str) -> Result<Self> {
        file::built_in(name)
    }

    /// A built-in theme by its name, or else a theme file by its path.
    pub fn load(name_or_path: &str) -> Result<Self> {
        Reader::new(FileAccess::working_folder()).named(name_or_path)
    }

    /// Reads a JSON, TOML or YAML file. The paths in it are relative to it.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Reader::new(FileAccess::working_folder()).file(path.as_ref())
    }

    /// Reads JSON, TOML or YAML text.
    pub fn from_text(text: &str, access: FileAccess) -> Result<Self> {
        Reader::new(access).document(&Document::parse(text, None, None)?)
    }

    /// Reads a spec's `theme`: a built-in name, a path or a table. The key of an error that names no file is
    /// relative to `value`.
    pub(crate) fn from_value(value: &Value, access: FileAccess) -> Result<Self> {
        match value {
            Value::String(name) => Reader::new(access).named(name),
            Value::Object(_) => Reader::new(access).table(value),
            other => Err(values::mismatch("a theme's name, a path or a table", other)),
        }
    }

    pub(crate) fn input_files(&self) -> &InputFiles {
        &self.parts.input_files
    }

    /// The start of a theme that extends this one.
    fn into_parent(mut self) -> Self {
        let parts = self.edit();
        parts.colors.mark_inherited();
        parts.fonts.mark_inherited();
        self
    }

    /// Finds any cycle, unknown name or unreadable logo. A theme that was read from a file or text is checked already.
    pub fn check(&self) -> Result<()> {
        self.colors(ColorOrder::Name)?;
        self.fonts(FontOrder::Name)?;
        self.palette_names().try_for_each(|name| self.palette(name).map(drop))?;
        self.style().map(drop)
    }
}

/// Looking things up.
impl Theme {
    /// What charts are drawn with. It is worked out once, and shared by the theme's clones.
    pub fn style(&self) -> Result<&Style> {
        self.style.get_or_init(|| Style::of(self)).as_ref().map_err(Error::clone)
    }

    /// A colour by its name in the theme, or any CSS colour: a web name, hex, `rgb()`, `hsl()`.
    pub fn color(&self, name: &str) -> Result<Color> {
        self.hsl(name).map(Hsl::to_color)
    }

    /// As [`color`](Self::color), at full precision.
    pub fn hsl(&self, name: &str) -> Result<Hsl> {
        self.parts.colors.lookup().get(name)
    }

    /// A font by its name.
    pub fn font(&self, name: &str) -> Result<Font> {
        self.parts.fonts.lookup().get(name)
    }

    /// A palette's colours. Every theme has `categorical`, `sequential` and `diverging`.
    pub fn palette(&self, name: &str) -> Result<Vec<Color>> {
        const STANDARD: [&str; 3] = ["categorical", "sequential", "diverging"];
        match (self.parts.palettes.get(name), name) {
            (Some(names), _) => {
                let colors = self.parts.colors.lookup();
                let color = |(index, color): (usize, &String)| {
                    colors.get(color).map(Hsl::to_color).map_err(|error| match error.key() {
                        Some(_) => error,
                        None => error.with_key(format!("palettes.{name}[{index}]")),
                    })
                };
                names.iter().enumerate().map(color).collect()
            }
            (None, "categorical") => Ok(self.style()?.categorical.clone()),
            (None, "sequential") => Ok(self.style()?.sequential.clone()),
            (None, "diverging") => Ok(self.style()?.diverging.clone()),
            (None, _) => {
                let names = self.palette_names().filter(|name| !STANDARD.contains(name)).chain(STANDARD);
                Err(unknown("palette", name, "Palettes", names))
            }
        }
    }

    /// A logotype's address, as it was given.
    pub fn logotype(&self, name: &str) -> Result<&str> {
        self.find_logotype(name).map(|logotype| logotype.uri.as_str())
    }

    fn find_logotype(&self, name: &str) -> Result<&Logotype> {
        let names = self.logotypes().map(|(name, _)| name);
        self.parts.logotypes.get(name).ok_or_else(|| unknown("logotype", name, "Logotypes", names))
    }
}

fn unknown<'a>(noun: &str, name: &str, heading: &str, names: impl Iterator<Item = &'a str>) -> Error {
    Error::invalid(format!("`{name}` is not a {noun} of the theme")).with_help(suggest(name, heading, names))
}

/// Changing a theme. Names may be used before they are defined: they are looked up when a value is wanted.
impl Theme {
    fn edit(&mut self) -> &mut Parts {
        self.style = Arc::default();
        Arc::make_mut(&mut self.parts)
    }

    /// Sets a colour; those computed from it follow. Its name must not be a web colour's or a computed colour's.
    pub fn set_color(&mut self, name: &str, color: impl Into<Hsl>) -> Result<()> {
        self.define_color(name, Definition::Manual(color.into()))
    }

    /// Sets a colour that is computed from others whenever it is looked up.
    pub fn set_computed_color(
        &mut self,
        name: &str,
        compute: impl Fn(&Lookup<'_, Hsl>) -> Result<Hsl> + Send + Sync + 'static,
    ) -> Result<()> {
        self.define_color(name, Definition::Computed(Arc::new(compute)))
    }

    fn define_color(&mut self, name: &str, definition: Definition<Hsl>) -> Result<()> {
        if standard::css_color(name).is_some() {
            return Err(Error::invalid(format!("`{name}` is a web colour, and can't be redefined"))
                .with_help(format!("choose another name, such as `brand_{}`", name.trim_start_matches('#'))));
        }
        let colors = &mut self.edit().colors;
        colors.set(name, definition)?;
        // A brand colour has two names, and either replaces what was inherited under the other.
        for (short, long) in standard::BRAND {
            if name == short || name == long {
                colors.remove_if_inherited(if name == short { long } else { short });
            }
        }
        Ok(())
    }

    /// Sets a font; those computed from it follow. Its name must not be a computed font's.
    pub fn set_font(&mut self, name: &str, font: Font) -> Result<()> {
        self.edit().fonts.set(name, Definition::Manual(font.checked()?))
    }

    /// Sets a font that is computed from others whenever it is looked up.
    pub fn set_computed_font(
        &mut self,
        name: &str,
        compute: impl Fn(&Lookup<'_, Font>) -> Result<Font> + Send + Sync + 'static,
    ) -> Result<()> {
        self.edit().fonts.set(name, Definition::Computed(Arc::new(move |fonts| compute(fonts)?.checked())))
    }

    /// Sets a palette: at least one colour, each by its name or as CSS.
    pub fn set_palette(&mut self, name: &str, colors: impl IntoIterator<Item = impl Into<String>>) -> Result<()> {
        let colors: Vec<String> = colors.into_iter().map(Into::into).collect();
        if colors.is_empty() {
            return Err(Error::invalid(format!("the palette `{name}` has no colours")));
        }
        self.edit().palettes.insert(name.to_owned(), colors);
        Ok(())
    }

    /// Sets a logotype to a URI or the path of an image. Charts show the one named `logo`.
    pub fn set_logotype(&mut self, name: &str, uri: &str) -> Result<()> {
        self.add_logotype(name, Logotype::new(uri, FileAccess::working_folder())?);
        Ok(())
    }

    fn add_logotype(&mut self, name: &str, logotype: Logotype) {
        let parts = self.edit();
        parts.input_files.add(&logotype.path.iter().collect());
        parts.logotypes.insert(name.to_owned(), logotype);
    }

    /// Shows a logotype in a corner of every chart, this many pixels high.
    pub fn set_logo(&mut self, logotype: &str, corner: Corner, height: f64) -> Result<()> {
        let height = Some(logo::checked_length(height)?);
        self.show_logo(Placement { logotype: logotype.to_owned(), corner, width: None, height });
        Ok(())
    }

    fn show_logo(&mut self, placement: Placement) {
        let parts = self.edit();
        (parts.logo, parts.logo_hidden) = (Some(placement), false);
    }

    /// Sets whether series also differ by hatching and dashes.
    pub fn set_patterns(&mut self, patterns: bool) {
        self.edit().patterns = patterns;
    }

    /// Removes a colour, given or computed, and says whether it was there.
    pub fn remove_color(&mut self, name: &str) -> bool {
        self.edit().colors.remove(name)
    }

    /// Removes a font, given or computed, and says whether it was there.
    pub fn remove_font(&mut self, name: &str) -> bool {
        self.edit().fonts.remove(name)
    }

    /// Removes a palette, and says whether it was there.
    pub fn remove_palette(&mut self, name: &str) -> bool {
        self.edit().palettes.shift_remove(name).is_some()
    }

    /// Removes a logotype, from charts too, and says whether it was there.
    pub fn remove_logotype(&mut self, name: &str) -> bool {
        let parts = self.edit();
        parts.logo.take_if(|placement| placement.logotype == name);
        parts.logotypes.shift_remove(name).is_some()
    }
}
