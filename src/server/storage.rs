//! Kept work in the user's data folder.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use app::{Storage, WorkName};

use crate::files;

/// Each machine that runs at the same time on the same document has a folder of its own, up to this many.
const MOST_FOLDERS: u32 = 100;
/// No program reads a longer document than this.
const MOST_BYTES: u64 = 128 << 20;
/// Each write waits for the disk.
const REST: Duration = Duration::from_secs(1);

/// One machine's work.
pub(super) struct Folder {
    name: WorkName,
    claim: Option<Claim>,
}

/// A folder that no other machine writes in.
struct Claim {
    folder: PathBuf,
    _lock: File,
}

impl Claim {
    fn take(folder: PathBuf) -> Result<Self> {
        let lock = File::create(folder.join("lock"))?;
        // Where the file system has no locks, keeping the work matters more.
        if let Err(fs::TryLockError::WouldBlock) = lock.try_lock() {
            bail!("the folder is in use");
        }
        Ok(Self { folder, _lock: lock })
    }

    /// A new folder, since work that was not taken up must not be written over.
    fn new(name: &WorkName) -> Result<Self> {
        let home = home(name)?;
        fs::create_dir_all(&home).with_context(|| home.display().to_string())?;
        for folder in folders(name)? {
            match fs::create_dir(&folder) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                made => return made.with_context(|| folder.display().to_string()).and_then(|()| Self::take(folder)),
            }
        }
        bail!("{}: this document has {MOST_FOLDERS} folders already", home.display())
    }
}

fn home(name: &WorkName) -> Result<PathBuf> {
    Ok(dirs::data_local_dir().context("there is no home folder")?.join("lightpen").join(name.program))
}

fn folders(name: &WorkName) -> Result<impl Iterator<Item = PathBuf>> {
    let home = home(name)?;
    Ok((1..=MOST_FOLDERS).map(move |number| home.join(format!("{}-{number}", name.document))))
}

impl Folder {
    /// The first folder with earlier work in it that is not in use. If there is none, one is made at the first write.
    pub(super) fn claim(name: &WorkName) -> Self {
        let claim = folders(name).into_iter().flatten().find_map(|folder| Claim::take(folder).ok());
        Self { name: name.clone(), claim }
    }

    fn path(&self, file: &str) -> PathBuf {
        self.claim.as_ref().map_or(file.into(), |claim| claim.folder.join(file))
    }
}

impl Storage for Folder {
    fn read(&mut self, file: &str) -> Result<Option<Vec<u8>>, String> {
        let path = Some(self.path(file)).filter(|path| self.claim.is_some() && path.exists());
        path.map(|path| files::read_up_to(&path, MOST_BYTES).map_err(|error| error.root_cause().to_string()))
            .transpose()
    }

    fn write(&mut self, file: &str, text: &str) -> Result<(), String> {
        let mut write = || {
            let held =
                self.claim.take().filter(|claim| claim.folder.is_dir()).map_or_else(|| Claim::new(&self.name), Ok)?;
            files::write(&self.claim.insert(held).folder.join(file), text.as_bytes())
        };
        write().map_err(|error| format!("{error:#}"))
    }

    fn set_aside(&mut self, file: &str) -> String {
        let (path, aside) = (self.path(file), self.path(file).with_extension("unread"));
        if fs::rename(&path, &aside).is_ok() {
            return aside.display().to_string();
        }
        // It stays where it is, and new work goes to another folder.
        self.claim = None;
        path.display().to_string()
    }

    fn locate(&self, file: &str) -> String {
        self.path(file).display().to_string()
    }

    fn rest(&self, _bytes: usize) -> Duration {
        REST
    }
}
