//! Writes kept work on a thread of its own, so that the tube never waits for the disk or for a large document.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Instant;

use anyhow::Result;
use app::WorkName;
use machine::Work;

use super::folders::{self, Claim};
use crate::files;

/// Where work goes.
pub(super) struct Destination {
    pub name: WorkName,
    /// Without one, a folder is made at the first write.
    pub claim: Option<Claim>,
    /// A folder that cannot be written, whose work a new one begins with.
    pub inherited: Option<PathBuf>,
    /// The latest of each file, for a new folder if this one is removed.
    pub written: Batch,
}

/// By file: the name for what it holds now, and the work.
pub(super) type Batch = BTreeMap<String, (Option<String>, Work)>;

#[derive(Default)]
pub(super) struct Progress {
    waiting: Batch,
    is_writing: bool,
    is_awaited: bool,
    is_closed: bool,
    pub folder: Option<PathBuf>,
    pub failure: Option<String>,
}

#[derive(Default)]
struct Shared {
    progress: Mutex<Progress>,
    changed: Condvar,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_while(&self, condition: fn(&mut Progress) -> bool) -> MutexGuard<'_, Progress> {
        self.changed.wait_while(self.lock(), condition).unwrap_or_else(PoisonError::into_inner)
    }

    fn change(&self, change: impl FnOnce(&mut Progress)) {
        change(&mut self.lock());
        self.changed.notify_all();
    }
}

/// Dropping it waits for what it has been given.
pub(super) struct Writer(Arc<Shared>);

impl Writer {
    pub(super) fn start(destination: Destination) -> Self {
        let shared = Arc::<Shared>::default();
        let theirs = Arc::clone(&shared);
        thread::spawn(move || run(destination, &theirs));
        Self(shared)
    }

    /// Newer work takes the place of any that is still waiting for the same file.
    pub(super) fn write(&self, file: &str, previous: Option<&str>, work: Work) {
        self.0.change(|progress| _ = progress.waiting.insert(file.to_owned(), (previous.map(str::to_owned), work)));
    }

    pub(super) fn progress(&self) -> MutexGuard<'_, Progress> {
        self.0.lock()
    }

    pub(super) fn flush(&self) {
        self.0.change(|progress| progress.is_awaited = true);
        self.0.wait_while(|progress| progress.is_writing || !progress.waiting.is_empty()).is_awaited = false;
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        self.flush();
        self.0.change(|progress| progress.is_closed = true);
    }
}

fn run(mut destination: Destination, shared: &Shared) {
    loop {
        let mut progress = shared.wait_while(|progress| progress.waiting.is_empty() && !progress.is_closed);
        if progress.is_closed {
            return;
        }
        let (batch, began) = (std::mem::take(&mut progress.waiting), Instant::now());
        progress.is_writing = true;
        drop(progress);
        let failure = destination.write(batch).err().map(|error| format!("{error:#}"));
        let folder = destination.claim.as_ref().map(|claim| claim.folder.clone());
        shared.change(|progress| (progress.is_writing, progress.folder, progress.failure) = (false, folder, failure));
        // A large document gets at most half of a core and of the disk.
        let rest = began.elapsed();
        drop(shared.changed.wait_timeout_while(shared.lock(), rest, |it| !it.is_awaited && !it.is_closed));
    }
}

impl Destination {
    fn write(&mut self, batch: Batch) -> Result<()> {
        let held = self.claim.take().filter(|claim| claim.folder.is_dir());
        self.written.extend(batch.clone());
        let batch = if held.is_some() { batch } else { self.written.clone() };
        let folder = &self.claim.insert(held.map_or_else(|| Claim::new(&self.name), Ok)?).folder;
        for file in self.inherited.take().iter().flat_map(|inherited| folders::kept_files(inherited)) {
            if let (Some(name), Ok(bytes)) = (file.file_name(), fs::read(&file)) {
                files::write(&folder.join(name), &bytes)?;
            }
        }
        batch.into_iter().try_for_each(|(file, (previous, work))| {
            let (path, text) = (folder.join(file), work.text());
            previous.into_iter().for_each(|previous| keep_as(&path, &folder.join(previous)));
            files::write(&path, text.as_bytes())
        })
    }
}

/// The file stays where it is meanwhile. Its new version matters more than this, so a failure is none.
fn keep_as(file: &Path, previous: &Path) {
    if file.is_file() {
        let _ = fs::remove_file(previous);
        let _ = fs::hard_link(file, previous).or_else(|_| fs::copy(file, previous).map(drop));
    }
}
