//! Reads a theme file: armonia's format, plus `extends`, `logo` and `patterns`.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use serde_json::Value;

use super::font::{self, Font};
use super::functions::{COLOR_FUNCTIONS, FONT_FUNCTIONS, read_call};
use super::logo::{Corner, Logotype, Placement};
use super::registry::Definition;
use super::style::DEFAULT_LOGOTYPE;
use super::values::{self, Table};
use super::{FileAccess, Hsl, Theme};
use crate::base::document::{self, Document, Syntax};
use crate::base::error::{Error, Result, suggest};
use crate::base::input_files::InputFiles;

const MOST_BYTES: u64 = 32 << 20;
const MOST_ANCESTORS: usize = 32;

const BUILT_IN: [(&str, &str); 3] = [
    ("light", include_str!("../../assets/themes/light.toml")),
    ("dark", include_str!("../../assets/themes/dark.toml")),
    ("print", include_str!("../../assets/themes/print.toml")),
];

const KEYS: [&str; 9] =
    ["extends", "colors", "computed_colors", "palettes", "fonts", "computed_fonts", "logotypes", "logo", "patterns"];

const CORNERS: [(&str, Corner); 4] = [
    ("top_left", Corner::TopLeft),
    ("top_right", Corner::TopRight),
    ("bottom_left", Corner::BottomLeft),
    ("bottom_right", Corner::BottomRight),
];

pub(super) fn built_in(name: &str) -> Result<Theme> {
    static PARSED: [OnceLock<Result<Theme>>; BUILT_IN.len()] = [const { OnceLock::new() }; BUILT_IN.len()];
    let Some(((_, text), parsed)) = BUILT_IN.iter().zip(&PARSED).find(|((known, _), _)| *known == name) else {
        let help = suggest(name, "Give a theme file, or one of", BUILT_IN.map(|(name, _)| name));
        return Err(Error::invalid(format!("`{name}` is not a built-in theme")).with_help(help));
    };
    let parse = || {
        let document = Document::parse(text, Some(Syntax::Toml), None)?;
        Ok(Reader::new(FileAccess::Denied).definitions(&document.value)?.into_parent())
    };
    parsed.get_or_init(parse).clone()
}

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    access: FileAccess<'a>,
    /// The files that extend the one being read, the outermost first.
    heirs: &'a [PathBuf],
}

impl<'a> Reader<'a> {
    pub(super) fn new(access: FileAccess<'a>) -> Self {
        Self { access, heirs: &[] }
    }

    /// A built-in name or a path. A bare word that names no file is taken for a misspelt name.
    pub(super) fn named(self, name: &str) -> Result<Theme> {
        let is_word = !name.contains(['.', '/', '\\']);
        built_in(name).or_else(|unknown| match self.access.resolve(name, super::WITHOUT_FILES) {
            Ok(path) if !is_word || path.is_file() => self.file(&path),
            Err(denied) if !is_word => Err(denied),
            _ => Err(unknown),
        })
    }

    pub(super) fn file(self, path: &Path) -> Result<Theme> {
        let bytes = document::read_bytes(path, MOST_BYTES)?;
        let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let heirs = [self.heirs, &[path.to_owned()]].concat();
        if self.heirs.iter().any(|heir| identity(heir) == identity(path)) {
            let chain: Vec<_> = heirs.iter().map(|path| path.display().to_string()).collect();
            return Err(Error::invalid(format!("the theme extends itself: {}", chain.join(" → "))));
        }
        if self.heirs.len() > MOST_ANCESTORS {
            return Err(Error::limit(format!("more than {MOST_ANCESTORS} themes extend one another")));
        }
        let reader = Reader { access: FileAccess::RelativeTo(path.parent().unwrap_or(Path::new(""))), heirs: &heirs };
        let mut theme = reader.document(&Document::from_bytes(&bytes, Some(path))?)?;
        // Not through `edit`, which would forget the style that was just computed.
        Arc::make_mut(&mut theme.parts).input_files.add(&InputFiles::of(path));
        Ok(theme)
    }

    pub(super) fn document(self, document: &Document) -> Result<Theme> {
        self.table(&document.value).map_err(|error| document.source.locate(error))
    }

    pub(super) fn table(self, value: &Value) -> Result<Theme> {
        let theme = self.definitions(value)?;
        theme.check()?;
        Ok(theme)
    }

    fn definitions(self, value: &Value) -> Result<Theme> {
        let file = values::table_of(value, "a theme", &KEYS)?;
        let parent = values::optional(file, "extends", values::text)?.map(|name| self.named(name)).transpose();
        let parent = parent.map_err(|error| if error.file().is_some() { error } else { error.below("extends") })?;
        let mut theme = parent.map_or_else(Theme::new, Theme::into_parent);
        each(file, "colors", |name, color| theme.set_color(name, read_color(color)?))?;
        each(file, "computed_colors", |name, call| {
            theme.define_color(name, Definition::Computed(read_call(call, &COLOR_FUNCTIONS)?))
        })?;
        each(file, "palettes", |name, colors| theme.set_palette(name, read_names(colors)?))?;
        each(file, "fonts", |name, font| theme.set_font(name, read_font(name, font)?))?;
        each(file, "computed_fonts", |name, call| {
            let formula = read_call(call, &FONT_FUNCTIONS)?;
            theme.set_computed_font(name, move |fonts| formula(fonts))
        })?;
        each(file, "logotypes", |name, uri| self.logotype(&mut theme, name, values::text(uri)?))?;
        values::optional(file, "logo", |logo| self.logo(&mut theme, logo))?;
        if let Some(patterns) = values::optional(file, "patterns", values::flag)? {
            theme.set_patterns(patterns);
        }
        Ok(theme)
    }

    fn logotype(self, theme: &mut Theme, name: &str, uri: &str) -> Result<()> {
        theme.add_logotype(name, Logotype::new(uri, self.access)?);
        Ok(())
    }

    /// `false`, a source, or a table. What it leaves out stays as in the theme that it extends.
    fn logo(self, theme: &mut Theme, value: &Value) -> Result<()> {
        let default = || Placement { logotype: DEFAULT_LOGOTYPE.to_owned(), ..Placement::default() };
        let mut placement = theme.parts.logo.clone().unwrap_or_else(default);
        let source = match value {
            Value::Bool(shown) => {
                theme.edit().logo_hidden = !shown;
                return Ok(());
            }
            Value::String(source) => Some(source.as_str()),
            _ => {
                let logo = values::table_of(value, "a logo", &["source", "corner", "width", "height"])?;
                placement.corner = values::optional(logo, "corner", read_corner)?.unwrap_or(placement.corner);
                let [width, height] = ["width", "height"].map(|key| values::optional(logo, key, read_length));
                if let size @ ((Some(_), _) | (_, Some(_))) = (width?, height?) {
                    (placement.width, placement.height) = size;
                }
                values::optional(logo, "source", values::text)?
            }
        };
        match source {
            Some(uri) if !theme.parts.logotypes.contains_key(uri) && uri.contains(['.', ':']) => {
                self.logotype(theme, DEFAULT_LOGOTYPE, uri)?;
                placement.logotype = DEFAULT_LOGOTYPE.to_owned();
            }
            Some(name) => placement.logotype = name.to_owned(),
            None => {}
        }
        theme.show_logo(placement);
        Ok(())
    }
}

/// Reads every entry of one of the file's tables.
fn each(file: &Table, section: &str, mut read: impl FnMut(&str, &Value) -> Result<()>) -> Result<()> {
    let entries = values::optional(file, section, values::table)?.into_iter().flatten();
    for (name, value) in entries {
        read(name, value).map_err(|error| error.below(name).below(section))?;
    }
    Ok(())
}

fn read_color(value: &Value) -> Result<Hsl> {
    value.as_str().ok_or_else(|| values::mismatch("a colour", value))?.parse()
}

fn read_names(value: &Value) -> Result<Vec<&str>> {
    let names = value.as_array().ok_or_else(|| values::mismatch("a list of colours", value))?.iter().enumerate();
    names.map(|(index, name)| values::text(name).map_err(|error| error.below(&format!("[{index}]")))).collect()
}

fn read_font(name: &str, value: &Value) -> Result<Font> {
    let (size, weight) = font::default_metrics(name);
    if let Value::String(family) = value {
        return Ok(Font { family: family.clone(), size, weight, italic: false });
    }
    let font = values::table_of(value, "a font", &["family", "size", "weight", "italic"])?;
    Ok(Font {
        family: values::required(font, "family", values::text)?.to_owned(),
        size: values::optional(font, "size", values::number)?.unwrap_or(size),
        weight: values::optional(font, "weight", read_weight)?.unwrap_or(weight),
        italic: values::optional(font, "italic", values::flag)?.unwrap_or(false),
    })
}

fn read_weight(value: &Value) -> Result<u16> {
    match (value.as_str(), value.as_f64()) {
        (Some("normal"), _) => Ok(font::REGULAR),
        (Some("bold"), _) => Ok(700),
        (_, Some(weight)) if (1.0..=font::HEAVIEST.into()).contains(&weight) => Ok(weight.round() as u16),
        _ => Err(values::mismatch("a weight from 1 to 1000, \"normal\" or \"bold\"", value)),
    }
}

fn read_corner(value: &Value) -> Result<Corner> {
    let name = values::text(value)?;
    let corner = CORNERS.iter().find(|(known, _)| *known == name.replace(['-', ' '], "_"));
    corner.map(|(_, corner)| *corner).ok_or_else(|| {
        let help = suggest(name, "Corners", CORNERS.map(|(name, _)| name));
        Error::invalid(format!("`{name}` is not a corner")).with_help(help)
    })
}

fn read_length(value: &Value) -> Result<f64> {
    super::logo::checked_length(values::number(value)?)
}
