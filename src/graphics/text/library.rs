//! The fonts that a renderer may use: bundled, given, and the system's.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use fontdb::{Database, FaceInfo, ID, Language, Source, Stretch, Style, Weight};
use skrifa::FontRef;
use skrifa::raw::TableProvider;

use super::cache::Shards;
use super::catalog::Catalog;
use super::choice::{Fallback, FontChoice};
use super::typesetter::SetText;
use crate::base::error::{Error, Result};
use crate::base::sort::Sort;

pub(super) const DEFAULT_FAMILY: &str = "Open Sans";
pub(super) const LAST_RESORT_FAMILY: &str = "DejaVu Sans";

/// The family, PostScript name, weight, slant and bytes of each bundled font, so that none is parsed before it is used.
static BUNDLED: [(&str, &str, u16, Style, &[u8]); 6] = [
    (DEFAULT_FAMILY, "OpenSans", 400, Style::Normal, include_bytes!("../../../fonts/OpenSans-Regular.ttf")),
    (DEFAULT_FAMILY, "OpenSans-Italic", 400, Style::Italic, include_bytes!("../../../fonts/OpenSans-Italic.ttf")),
    (DEFAULT_FAMILY, "OpenSans-Semibold", 600, Style::Normal, include_bytes!("../../../fonts/OpenSans-Semibold.ttf")),
    (DEFAULT_FAMILY, "OpenSans-Bold", 700, Style::Normal, include_bytes!("../../../fonts/OpenSans-Bold.ttf")),
    (
        DEFAULT_FAMILY,
        "OpenSans-BoldItalic",
        700,
        Style::Italic,
        include_bytes!("../../../fonts/OpenSans-BoldItalic.ttf"),
    ),
    (LAST_RESORT_FAMILY, "DejaVuSans", 400, Style::Normal, include_bytes!("../../../fonts/DejaVuSans.ttf")),
];

const EXTENSIONS: [&str; 4] = ["ttf", "otf", "ttc", "otc"];
/// Several times the size of the largest font collections in use.
const LARGEST_FILE: u64 = 1 << 29;

/// The fonts that a renderer may use, and its caches. `Sync`.
#[derive(Debug)]
pub(crate) struct FontLibrary {
    /// The bundled and the given fonts.
    pub(super) local: Catalog,
    /// `None` when they are switched off.
    system: Option<OnceLock<Catalog>>,
    pub(super) choices: Shards<FontChoice>,
    pub(super) fallbacks: Shards<Fallback>,
    pub(super) texts: Shards<SetText>,
}

impl Default for FontLibrary {
    /// The bundled fonts alone.
    fn default() -> Self {
        Self::new(false)
    }
}

impl FontLibrary {
    /// The bundled fonts. The system's, if allowed, are not looked at until a family or a character is missing.
    pub(crate) fn new(system_fonts: bool) -> Self {
        let mut database = Database::new();
        for (family, post_script_name, weight, style, bytes) in BUNDLED {
            database.push_face_info(FaceInfo {
                id: ID::dummy(),
                source: Source::Binary(Arc::new(bytes)),
                index: 0,
                families: vec![(family.to_owned(), Language::English_UnitedStates)],
                post_script_name: post_script_name.to_owned(),
                style,
                weight: Weight(weight),
                stretch: Stretch::Normal,
                monospaced: false,
            });
        }
        // resvg draws an unknown family with the serif one.
        database.set_serif_family(DEFAULT_FAMILY);
        database.set_sans_serif_family(DEFAULT_FAMILY);
        Self::with_local(database, system_fonts.then(OnceLock::new))
    }

    fn with_local(database: Database, system: Option<OnceLock<Catalog>>) -> Self {
        let order: Vec<ID> = database.faces().map(|font| font.id).collect();
        Self {
            local: Catalog::new(Arc::new(database), &order),
            system,
            choices: Shards::new(),
            fallbacks: Shards::new(),
            texts: Shards::new(),
        }
    }

    /// Adds a font file, or every font file in a folder and the folders below it. On an error nothing is added.
    pub(crate) fn add_path(&mut self, path: &Path) -> Result<()> {
        let unreadable = |cause| Error::io("read", path, &cause);
        let metadata = std::fs::metadata(path).map_err(unreadable)?;
        if metadata.is_dir() {
            return self.extend(|database| match load_folder(database, path)? {
                0 => Err(Error::invalid("this folder holds no fonts")
                    .with_help("font files end in .ttf, .otf, .ttc or .otc")
                    .in_file(path)),
                _ => Ok(()),
            });
        }
        if !metadata.is_file() || metadata.len() > LARGEST_FILE {
            return Err(not_a_font().in_file(path));
        }
        self.add_bytes(std::fs::read(path).map_err(unreadable)?).map_err(|error| error.in_file(path))
    }

    /// Adds a TrueType or OpenType font, or a collection of them.
    pub(crate) fn add_bytes(&mut self, bytes: Vec<u8>) -> Result<()> {
        if bytes.starts_with(b"wOF") {
            return Err(Error::unsupported("WOFF fonts can't be read").with_help("give the font's .ttf or .otf file"));
        }
        self.extend(|database| load(database, Source::Binary(Arc::new(bytes))))
    }

    /// The files that were found in folders.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.local.database.faces().filter_map(|font| path_of(&font.source))
    }

    /// The bundled and the given fonts, for resvg.
    pub(crate) fn database(&self) -> Arc<Database> {
        Arc::clone(&self.local.database)
    }

    fn extend(&mut self, add: impl FnOnce(&mut Database) -> Result<()>) -> Result<()> {
        let mut database = Database::clone(&self.local.database);
        add(&mut database)?;
        *self = Self::with_local(database, self.system.take());
        Ok(())
    }

    /// Scans the system's fonts on the first call.
    pub(super) fn system(&self) -> Option<&Catalog> {
        Some(self.system.as_ref()?.get_or_init(|| {
            let mut database = Database::new();
            database.load_system_fonts();
            let mut fonts: Vec<&FaceInfo> = database.faces().collect();
            // Folders are listed in no fixed order.
            fonts.sort_with_key(|font| (&font.post_script_name, path_of(&font.source), font.index));
            let order: Vec<ID> = fonts.iter().map(|font| font.id).collect();
            Catalog::new(Arc::new(database), &order)
        }))
    }

    /// What to do about a missing font.
    pub(super) fn advice(&self) -> &'static str {
        match self.system {
            Some(_) => "install one, or give one with --font FILE",
            None => "give one with --font FILE (system fonts are switched off)",
        }
    }

    #[cfg(test)]
    pub(super) fn has_scanned_system(&self) -> bool {
        self.system.as_ref().is_some_and(|system| system.get().is_some())
    }
}

fn path_of(source: &Source) -> Option<&Path> {
    match source {
        Source::File(path) | Source::SharedFile(path, _) => Some(path),
        Source::Binary(_) => None,
    }
}

/// Returns the number of files. Links to folders are not followed, since they may form a loop.
fn load_folder(database: &mut Database, folder: &Path) -> Result<usize> {
    let entries = std::fs::read_dir(folder).and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
    let mut entries = entries.map_err(|cause| Error::io("read", folder, &cause))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_with_key(std::fs::DirEntry::file_name);
    let mut count = 0;
    for entry in entries {
        let path = entry.path();
        let is_font =
            path.extension().is_some_and(|end| EXTENSIONS.iter().any(|known| end.eq_ignore_ascii_case(known)));
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            count += load_folder(database, &path)?;
        } else if is_font && path.is_file() {
            std::fs::File::open(&path).map_err(|cause| Error::io("read", &path, &cause))?;
            load(database, Source::File(path.clone())).map_err(|error| error.in_file(path))?;
            count += 1;
        }
    }
    Ok(count)
}

fn load(database: &mut Database, source: Source) -> Result<()> {
    let fonts = database.load_font_source(source);
    let usable = !fonts.is_empty() && fonts.iter().all(|id| database.with_face_data(*id, is_whole) == Some(true));
    if usable { Ok(()) } else { Err(not_a_font()) }
}

fn is_whole(bytes: &[u8], index: u32) -> bool {
    FontRef::from_index(bytes, index).is_ok_and(|font| {
        let tables = font.table_directory.table_records();
        let uncut =
            tables.iter().all(|table| u64::from(table.offset()) + u64::from(table.length()) <= bytes.len() as u64);
        uncut && font.cmap().is_ok() && font.head().is_ok_and(|head| head.units_per_em() > 0)
    })
}

fn not_a_font() -> Error {
    Error::invalid("this is not a font, or it is damaged")
        .with_help("give a TrueType or OpenType file (.ttf, .otf, .ttc or .otc), or a folder of them")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::error::ErrorKind;

    #[test]
    fn the_bundled_table_says_what_the_files_say() {
        for (family, post_script_name, weight, style, bytes) in BUNDLED {
            let mut database = Database::new();
            database.load_font_data(bytes.to_vec());
            let font = database.faces().next().unwrap();
            let found = (font.families[0].0.as_str(), font.post_script_name.as_str(), font.weight.0, font.style);
            assert_eq!(found, (family, post_script_name, weight, style));
        }
    }

    #[test]
    fn refuses_what_is_no_font_and_adds_nothing() {
        let mut fonts = FontLibrary::default();
        let regular = BUNDLED[0].4;
        let mut kind = |bytes: &[u8]| fonts.add_bytes(bytes.to_vec()).unwrap_err().kind();
        assert_eq!(kind(b""), ErrorKind::Invalid);
        assert_eq!(kind(&regular[..regular.len() - 100]), ErrorKind::Invalid);
        assert_eq!(kind(b"wOF2...."), ErrorKind::Unsupported);

        let folder = tempfile::tempdir().unwrap();
        assert_eq!(fonts.add_path(&folder.path().join("no.ttf")).unwrap_err().kind(), ErrorKind::Io);
        assert_eq!(fonts.add_path(folder.path()).unwrap_err().message(), "this folder holds no fonts");
        std::fs::write(folder.path().join("a.ttf"), regular).unwrap();
        std::fs::write(folder.path().join("b.TTF"), "text").unwrap();
        assert_eq!(fonts.add_path(folder.path()).unwrap_err().file(), Some(&*folder.path().join("b.TTF")));
        assert_eq!(fonts.database().len(), BUNDLED.len());
    }
}
