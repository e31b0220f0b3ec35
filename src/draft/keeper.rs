//! Each console's drawing, kept in the user's data folder as it changes, so that it outlives the server.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use drafting::Document;
use link::Session;
use serde_json::{Value, json};

use super::EXHIBIT;
use crate::load::{Keeper, Program};
use crate::{files, tell};

/// Each machine that runs at the same time on the same drawing has a folder of its own, up to this many.
const MOST_FOLDERS: u32 = 100;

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

    /// The first folder with work in it that is not in use.
    fn of_earlier_work(name: &str) -> Option<Self> {
        folders(&home().ok()?, name).find_map(|folder| Self::take(folder).ok())
    }

    /// A new folder, since work that was not taken up must not be written over.
    fn new(name: &str) -> Result<Self> {
        let home = home()?;
        fs::create_dir_all(&home).with_context(|| home.display().to_string())?;
        for folder in folders(&home, name) {
            match fs::create_dir(&folder) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                made => return made.with_context(|| folder.display().to_string()).and_then(|()| Self::take(folder)),
            }
        }
        bail!("{}: this drawing has {MOST_FOLDERS} folders already", home.display())
    }

    fn file(&self, console: u8) -> PathBuf {
        self.folder.join(format!("console-{console}.json"))
    }
}

fn home() -> Result<PathBuf> {
    Ok(dirs::data_local_dir().context("there is no home folder")?.join("lightpen").join("drafting"))
}

fn folders(home: &Path, name: &str) -> impl Iterator<Item = PathBuf> {
    (1..=MOST_FOLDERS).map(move |number| home.join(format!("{name}-{number}")))
}

/// When a console's drawing last changed; null if it is as it began.
fn last_change(session: &mut Session, console: u8) -> Value {
    // After a `load` the drafting program is gone.
    session.call("draft_state", json!({"console": console})).map_or(Value::Null, |mut state| state["changed_us"].take())
}

fn restore(session: &mut Session, console: u8, file: &Path) -> Result<()> {
    let name = file.display().to_string();
    let text = text::decode(&files::read_up_to(file, Document::MAX_BYTES as u64)?).with_context(|| name.clone())?;
    // A recording holds this call, and must not hold the user's folders.
    session.call("draft_open", json!({"console": console, "name": "kept work", "text": text})).context(name)?;
    Ok(())
}

/// If this is the drafting program, gives it the work that was kept, and returns what keeps it from now on.
pub(crate) fn resume(program: &mut Program) -> Option<Keeper> {
    program.exhibit.filter(|&exhibit| exhibit == EXHIBIT)?;
    let name = program.work.take().unwrap_or_else(|| "gallery".into());
    let (session, mut claim) = (&mut program.session, Claim::of_earlier_work(&name));
    let mut kept = Vec::new();
    for console in session.machine().consoles() {
        if let Some(file) = claim.as_ref().map(|claim| claim.file(console)).filter(|file| file.exists()) {
            match restore(session, console, &file) {
                Ok(()) => tell(format_args!("Console {console} goes on with the work in {}", file.display())),
                Err(error) => {
                    let aside = file.with_extension("unread");
                    tell(format_args!("warning: {error:#}; it is set aside as {}", aside.display()));
                    claim = claim.filter(|_| fs::rename(&file, aside).is_ok());
                }
            }
        }
        kept.push((console, last_change(session, console)));
    }
    Some(Box::new(move |session| {
        for (console, kept) in &mut kept {
            let change = last_change(session, *console);
            // The debugger may be showing the past.
            if change.is_null() || change == *kept || session.is_replaying() {
                continue;
            }
            let saved = session.call("draft_save", json!({"console": console}))?;
            let mut write = || {
                let held = claim.take().filter(|claim| claim.folder.is_dir()).map_or_else(|| Claim::new(&name), Ok)?;
                files::write(&claim.insert(held).file(*console), saved["text"].as_str().unwrap_or_default().as_bytes())
            };
            write().context("The drawing is not being kept, so save it yourself")?;
            *kept = change;
        }
        Ok(())
    }))
}
