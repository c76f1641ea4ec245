//! Writes files whole or not at all: each is written beside its place, then renamed into it.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::base::error::{Error, Result};
use crate::base::input_files::{FileId, InputFiles};
use crate::base::sort::Sort;

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// Writes a file whole or not at all: no reader sees half of it, and on failure what was at `path` is untouched.
/// It doesn't know what the bytes were made from; [`InputFiles::write_whole`] does.
pub fn write_whole(path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
    InputFiles::default().write_whole(path, bytes)
}

impl InputFiles {
    /// Writes a file whole or not at all, as [`Renderer::save`](crate::Renderer::save) does, unless it is one of these.
    pub fn write_whole(&self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        write_all_or_none(&[(path.as_ref(), bytes)], self)
    }
}

/// Writes several files, and replaces none until all are written. None may be among `inputs`.
pub(crate) fn write_all_or_none(files: &[(&Path, &[u8])], inputs: &InputFiles) -> Result<()> {
    inputs.check(files.iter().map(|(path, _)| path))?;
    let mut staged = Vec::new();
    for &(path, bytes) in files {
        staged.push((path, stage(path, bytes).map_err(|cause| explain(path, &cause))?));
    }
    // Streams go first: they can still fail, and a rename hardly can.
    staged.sort_with_key(|(_, file)| matches!(file, Staged::Beside { .. }));
    staged.into_iter().try_for_each(|(path, file)| file.commit().map_err(|cause| explain(path, &cause)))
}

enum Staged<'a> {
    /// A device or a pipe, which renaming would destroy.
    Stream { path: PathBuf, bytes: &'a [u8] },
    /// Dropping it removes the temporary file.
    Beside { temporary: TempPath, target: PathBuf },
}

impl Staged<'_> {
    fn commit(self) -> io::Result<()> {
        match self {
            Self::Stream { path, bytes } => {
                let mut stream = open_stream(&path)?;
                stream.write_all(bytes).and_then(|()| stream.flush())
            }
            Self::Beside { temporary, target } => temporary.persist(target).map_err(|failure| failure.error),
        }
    }
}

/// Opening /dev/stdout anew would not move the place at which the shell writes next, and a socket can't be opened.
fn open_stream(path: &Path) -> io::Result<Box<dyn Write>> {
    let is_ours = |folder: &Path| {
        let own = Path::new("/proc").join(std::process::id().to_string());
        folder.canonicalize().is_ok_and(|folder| folder.starts_with(own) || folder.starts_with("/dev"))
    };
    if is_descriptor(path) && path.parent().is_some_and(is_ours) {
        // A copy, as after `3>&1`, leads to the same place.
        let is = |number: &str| {
            let standard = path.with_file_name(number);
            path == standard || FileId::of(path).is_some_and(|id| Some(id) == FileId::of(&standard))
        };
        if is("1") && !path.ends_with("2") {
            return Ok(Box::new(io::stdout().lock()));
        } else if is("2") {
            return Ok(Box::new(io::stderr().lock()));
        }
    }
    // Appending respects a shell's `>>`.
    Ok(Box::new(OpenOptions::new().append(true).open(path)?))
}

fn stage<'a>(path: &Path, bytes: &'a [u8]) -> io::Result<Staged<'a>> {
    let (target, existing) = follow_links(path)?;
    match &existing {
        Some(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Some(found) if !found.is_file() || is_descriptor(&target) => return Ok(Staged::Stream { path: target, bytes }),
        // Renaming would get past a file's own protection.
        Some(found) if found.permissions().readonly() => drop(OpenOptions::new().write(true).open(&target)?),
        _ => {}
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created here rather than by tempfile, whose files only their owner can read.
    let mut file =
        tempfile::Builder::new().prefix(".stillplot-").suffix(".tmp").make_in(folder, |name| File::create_new(name))?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(found) = existing {
        // Some file systems have no permissions to keep.
        file.as_file().set_permissions(found.permissions()).ok();
    }
    Ok(Staged::Beside { temporary: file.into_temp_path(), target })
}

/// Where `path` leads and what is there, so that a link stays a link, even one to a file not yet made.
fn follow_links(path: &Path) -> io::Result<(PathBuf, Option<fs::Metadata>)> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::symlink_metadata(&target) {
            Ok(found) if found.is_symlink() && !is_descriptor(&target) => {
                target = target.with_file_name("").join(fs::read_link(&target)?);
            }
            Ok(found) => return Ok((target, Some(found))),
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok((target, None)),
            Err(cause) => return Err(cause),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Whether a link stands for a file that is already open, as the one behind /dev/stdout does.
fn is_descriptor(link: &Path) -> bool {
    let is_number = link.file_name().is_some_and(|name| name.as_encoded_bytes().iter().all(u8::is_ascii_digit));
    let folder = link.parent().filter(|_| is_number).and_then(|folder| folder.canonicalize().ok());
    folder.is_some_and(|folder| (folder.starts_with("/proc") || folder.starts_with("/dev")) && folder.ends_with("fd"))
}

fn explain(path: &Path, cause: &io::Error) -> Error {
    let error = Error::io("write", path, cause);
    match (cause.kind(), path.parent()) {
        (ErrorKind::NotFound, Some(folder)) if !folder.as_os_str().is_empty() && !folder.exists() => {
            error.with_help(format!("the folder {} does not exist; create it first", folder.display()))
        }
        (ErrorKind::StorageFull | ErrorKind::QuotaExceeded, _) => {
            error.with_help("free some space, or write elsewhere")
        }
        (ErrorKind::FileTooLarge, _) => {
            error.with_help("raise the limit on file size (`ulimit -f`), or draw it smaller")
        }
        (ErrorKind::IsADirectory, _) => error.with_help("name a file in that folder"),
        _ => error,
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::io::Read;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use super::*;

    fn mode(path: &Path) -> u32 {
        fs::metadata(path).unwrap().permissions().mode() & 0o777
    }

    #[test]
    fn a_new_file_has_the_usual_permissions_and_an_old_one_keeps_its_own() {
        let folder = tempfile::tempdir().unwrap();
        let (ours, usual) = (folder.path().join("a.png"), folder.path().join("b.png"));
        write_whole(&ours, b"one").unwrap();
        fs::write(&usual, b"one").unwrap();
        assert_eq!(mode(&ours), mode(&usual));
        fs::set_permissions(&ours, fs::Permissions::from_mode(0o640)).unwrap();
        write_whole(&ours, b"two").unwrap();
        assert_eq!((fs::read(&ours).unwrap(), mode(&ours)), (b"two".to_vec(), 0o640));
    }

    #[test]
    fn one_failure_writes_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let old = folder.path().join("old.png");
        fs::write(&old, b"old").unwrap();
        for (bad, help) in [("missing/a.png", "does not exist"), ("/dev/full", "free some space"), (".", "name a file")]
        {
            let files = [(&*old, &b"new"[..]), (&folder.path().join(bad), b"new")];
            let error = write_all_or_none(&files, &InputFiles::default()).unwrap_err();
            assert!(error.help().unwrap().contains(help), "{error}");
            assert_eq!(fs::read(&old).unwrap(), b"old");
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        }
    }

    #[test]
    fn links_stay_links() {
        let folder = tempfile::tempdir().unwrap();
        let (link, circular) = (folder.path().join("link.png"), folder.path().join("loop.png"));
        symlink("real.png", &link).unwrap();
        for bytes in [b"made", b"anew"] {
            write_whole(&link, bytes).unwrap();
            assert!(link.is_symlink());
            assert_eq!(fs::read(folder.path().join("real.png")).unwrap(), bytes);
        }
        symlink("loop.png", &circular).unwrap();
        assert!(write_whole(&circular, b"x").unwrap_err().message().contains("symbolic links"));
    }

    #[test]
    fn open_descriptors_are_written_through() {
        let mut redirected = tempfile::NamedTempFile::new().unwrap();
        write_whole(Path::new(&format!("/dev/fd/{}", redirected.as_raw_fd())), b"chart").unwrap();
        let mut seen = String::new();
        redirected.read_to_string(&mut seen).unwrap();
        assert_eq!(seen, "chart");
    }

    #[test]
    fn a_fifo_is_written_through() {
        let folder = tempfile::tempdir().unwrap();
        let fifo = folder.path().join("pipe.png");
        assert!(std::process::Command::new("mkfifo").arg(&fifo).status().unwrap().success());
        std::thread::scope(|scope| {
            scope.spawn(|| write_whole(&fifo, b"chart").unwrap());
            assert_eq!(fs::read(&fifo).unwrap(), b"chart");
        });
        assert!(fs::metadata(&fifo).unwrap().file_type().is_fifo());
    }
}
