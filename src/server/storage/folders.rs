//! Which folder has a machine's work. Machines that run at once on one document each have their own.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result, bail};
use app::WorkName;

const MOST_FOLDERS: u32 = 100;

/// A folder that no other machine writes in.
pub(super) struct Claim {
    pub folder: PathBuf,
    _lock: File,
}

/// A folder with earlier work in it.
pub(super) enum Found {
    Free(Claim),
    InUse,
    ReadOnly,
}

impl Claim {
    pub(super) fn take(folder: &Path) -> Found {
        let is_protected = |path: &Path| path.metadata().is_ok_and(|it| it.permissions().readonly());
        if is_protected(folder) || kept_files(folder).any(|file| is_protected(&file)) {
            return Found::ReadOnly;
        }
        match File::create(folder.join("lock")) {
            Err(_) => Found::ReadOnly,
            Ok(lock) if matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) => Found::InUse,
            // Where the file system has no locks, keeping the work matters more.
            Ok(lock) => Found::Free(Self { folder: folder.to_owned(), _lock: lock }),
        }
    }

    /// A new folder, since work that was not taken up must not be written over.
    pub(super) fn new(name: &WorkName) -> Result<Self> {
        let home = home(name)?;
        fs::create_dir_all(&home).with_context(|| home.display().to_string())?;
        for folder in (1..=MOST_FOLDERS).map(|number| home.join(format!("{}-{number}", name.document))) {
            match fs::create_dir(&folder) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                made => match made.map(|()| Self::take(&folder)).with_context(|| folder.display().to_string())? {
                    Found::Free(claim) => return Ok(claim),
                    Found::InUse => {}
                    Found::ReadOnly => bail!("{}: nothing can be written there", folder.display()),
                },
            }
        }
        bail!("{}: this document has {MOST_FOLDERS} folders already", home.display())
    }
}

fn home(name: &WorkName) -> Result<PathBuf> {
    Ok(dirs::data_local_dir().context("there is no home folder")?.join("lightpen").join(name.program))
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

pub(super) fn kept_files(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    entries(folder).filter(|path| app::ends_in(path, "json"))
}

/// When work was last kept in it, if any ever was.
pub(super) fn written_at(folder: &Path) -> Option<SystemTime> {
    kept_files(folder).filter_map(|file| file.metadata().ok()?.modified().ok()).max()
}

fn document_of(folder: &Path) -> Option<&str> {
    Some(folder.file_name()?.to_str()?.rsplit_once('-')?.0)
}

/// Whether the file that was opened was saved from the work in this folder.
fn was_saved_from(folder: &Path, name: &WorkName) -> bool {
    let is_listed = |mark| fs::read_to_string(folder.join(WorkName::SAVES)).is_ok_and(|saves| saves.contains(mark));
    name.file.as_deref().is_some_and(is_listed)
}

fn all(name: &WorkName) -> impl Iterator<Item = PathBuf> + use<> {
    home(name).into_iter().flat_map(|home| entries(&home))
}

/// The document whose work was saved over the file that has been opened, if any was.
pub(super) fn origin(name: &WorkName) -> Option<String> {
    let folder = all(name).filter(|folder| was_saved_from(folder, name)).max_by_key(|folder| written_at(folder))?;
    document_of(&folder).map(str::to_owned)
}

/// The document's folders, with the one to go on from first: that which its file was saved from, or else the newest.
pub(super) fn best_first(name: &WorkName) -> Vec<PathBuf> {
    let mut folders: Vec<_> = all(name).filter(|it| it.is_dir() && document_of(it) == Some(&name.document)).collect();
    folders.sort_by_cached_key(|folder| std::cmp::Reverse((was_saved_from(folder, name), written_at(folder))));
    folders
}
