//! Kept work in the user's data folder.

mod folders;
mod writer;

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use app::{Opened, Storage, WorkName};
use machine::Work;

use self::folders::{Claim, Found};
use self::writer::{Batch, Destination, Writer};
use crate::{files, tell};

/// No program reads a longer document than this.
const MOST_BYTES: u64 = 128 << 20;
/// Each write wears the disk.
const REST: Duration = Duration::from_millis(200);

/// One machine's work.
pub(super) struct Folder {
    /// Where the work that it began with is.
    found: Option<PathBuf>,
    /// Until the first write.
    destination: Option<Destination>,
    writer: Option<Writer>,
}

/// If the file of `opened` was saved from kept work, has it go on with that work.
pub(super) fn find_origin(opened: &mut Opened) {
    if let Some(document) = opened.work_name().filter(|name| name.file.is_some()).and_then(folders::origin) {
        opened.continue_work(document);
    }
}

impl Folder {
    /// The folder with the newest work that is not in use. If there is none, one is made at the first write.
    pub(super) fn claim(name: &WorkName) -> Self {
        let mut destination = Destination { name: name.clone(), claim: None, inherited: None, written: Batch::new() };
        let mut found = None;
        for folder in folders::best_first(name) {
            match found.is_none().then(|| Claim::take(&folder)) {
                Some(Found::Free(claim)) => {
                    files::sweep(&folder);
                    (destination.claim, found) = (Some(claim), Some(folder));
                }
                Some(Found::ReadOnly) => (destination.inherited, found) = (Some(folder.clone()), Some(folder)),
                _ if folders::written_at(&folder).is_none() => {}
                Some(Found::InUse) => tell(format_args!("Another lightpen has the work in {}", folder.display())),
                None => tell(format_args!("Older work, from a second lightpen, is in {}", folder.display())),
            }
        }
        Self { found, destination: Some(destination), writer: None }
    }

    fn path(&self, file: &str) -> PathBuf {
        let folder = self.writer.as_ref().and_then(|writer| writer.progress().folder.clone());
        folder.as_ref().or(self.found.as_ref()).map_or(file.into(), |folder| folder.join(file))
    }
}

impl Storage for Folder {
    fn read(&mut self, file: &str) -> Result<Option<Vec<u8>>, String> {
        let path =
            self.found.as_ref().map(|folder| folder.join(file)).filter(|path| !matches!(path.try_exists(), Ok(false)));
        path.map(|path| files::read_up_to(&path, MOST_BYTES).map_err(|error| error.root_cause().to_string()))
            .transpose()
    }

    fn write(&mut self, file: &str, previous: Option<&str>, work: Work) -> Result<Duration, String> {
        if let Some(destination) = self.destination.take() {
            self.writer = Some(Writer::start(destination));
        }
        self.writer.iter().for_each(|writer| writer.write(file, previous, work.clone()));
        Ok(REST)
    }

    fn set_aside(&mut self, file: &str) -> String {
        let path = self.path(file);
        let ending = |number| if number == 1 { "unread".to_owned() } else { format!("{number}.unread") };
        let free = (1..).map(|number| path.with_extension(ending(number))).find(|aside| !aside.exists());
        let destination = self.destination.as_mut().filter(|destination| destination.claim.is_some());
        if let Some((aside, destination)) = free.zip(destination) {
            if fs::rename(&path, &aside).is_ok() {
                return aside.display().to_string();
            }
            // It stays where it is, and new work goes to another folder.
            destination.inherited = destination.claim.take().map(|claim| claim.folder);
        }
        path.display().to_string()
    }

    fn locate(&self, file: &str) -> String {
        self.path(file).display().to_string()
    }

    fn remarks(&self) -> Vec<String> {
        let inherited = self.destination.iter().filter_map(|destination| destination.inherited.as_ref());
        inherited
            .map(|it| format!("The work in {} is read-only, so changes go to a new folder.", it.display()))
            .collect()
    }

    fn check(&mut self) -> Result<(), String> {
        self.writer.as_ref().and_then(|writer| writer.progress().failure.clone()).map_or(Ok(()), Err)
    }

    fn flush(&mut self) {
        self.writer.iter().for_each(Writer::flush);
    }
}
