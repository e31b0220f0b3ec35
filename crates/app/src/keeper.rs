//! Keeps each console's work as it changes, so that it outlives the machine.

use std::time::Duration;

use beam::Time;
use link::Session;

/// After a failure, storage is tried again no sooner than this.
const RETRY: Duration = Duration::from_secs(2);

/// What a machine's work is kept under.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WorkName {
    /// The exhibit's name.
    pub program: &'static str,
    /// Stands for the document that the work began with. It has only letters and digits.
    pub document: String,
}

/// A place for one machine's work, where no other machine writes. An error is its cause, in words for the user.
pub trait Storage {
    /// What was kept as `file`, if anything was.
    fn read(&mut self, file: &str) -> Result<Option<Vec<u8>>, String>;

    /// Replaces `file` whole, or else leaves it alone.
    fn write(&mut self, file: &str, text: &str) -> Result<(), String>;

    /// Sees to it that `file`, which cannot be read, is not written over. Returns what it is called now.
    fn set_aside(&mut self, file: &str) -> String;

    /// What to call `file` when telling the user.
    fn locate(&self, file: &str) -> String;

    /// How long to leave it alone after writing this many bytes.
    fn rest(&self, bytes: usize) -> Duration;

    /// For storage that writes in the background: fails from when a write has failed until one has succeeded.
    fn check(&mut self) -> Result<(), String> {
        Ok(())
    }
}

/// For a front end that keeps nothing.
#[derive(Debug)]
pub enum NoStorage {}

impl Storage for NoStorage {
    fn read(&mut self, _file: &str) -> Result<Option<Vec<u8>>, String> {
        match *self {}
    }

    fn write(&mut self, _file: &str, _text: &str) -> Result<(), String> {
        match *self {}
    }

    fn set_aside(&mut self, _file: &str) -> String {
        match *self {}
    }

    fn locate(&self, _file: &str) -> String {
        match *self {}
    }

    fn rest(&self, _bytes: usize) -> Duration {
        match *self {}
    }
}

pub(crate) struct Keeper<S> {
    storage: S,
    /// For each console, the change that it began with and the last that was written.
    consoles: Vec<Kept>,
    next_write: Duration,
    failed_write: Option<String>,
}

struct Kept {
    console: u8,
    restored: Option<Time>,
    written: Option<Time>,
}

/// What became of one console's kept work.
pub(crate) enum Resumed {
    From(String),
    SetAside(String),
}

fn file_of(console: u8) -> String {
    format!("console-{console}.json")
}

impl<S: Storage> Keeper<S> {
    /// Gives each console the work that was kept for it.
    pub(crate) fn resume(mut storage: S, session: &mut Session) -> (Self, Vec<Resumed>) {
        let (mut consoles, mut outcomes) = (Vec::new(), Vec::new());
        for console in session.machine().consoles() {
            let file = file_of(console);
            let place = storage.locate(&file);
            match storage.read(&file).and_then(|bytes| bytes.map(|bytes| restore(session, console, &bytes)).transpose())
            {
                Ok(None) => {}
                Ok(Some(())) => {
                    outcomes.push(Resumed::From(format!("Console {console} goes on with the work in {place}")))
                }
                Err(cause) => {
                    let aside = storage.set_aside(&file);
                    outcomes.push(Resumed::SetAside(format!("{place}: {cause}; it is set aside as {aside}")));
                }
            }
            let restored = session.machine().keeping().and_then(|keeping| keeping.changed_at(console));
            consoles.push(Kept { console, restored, written: restored });
        }
        (Self { storage, consoles, next_write: Duration::ZERO, failed_write: None }, outcomes)
    }

    /// Writes what has changed, unless the storage is resting and it is not `urgent`. Returns why work is not being kept.
    pub(crate) fn keep(&mut self, session: &Session, wall: Duration, urgent: bool) -> Option<String> {
        let failed_since = self.storage.check().err();
        if urgent || wall >= self.next_write {
            if failed_since.is_some() {
                self.consoles.iter_mut().for_each(|kept| kept.written = kept.restored);
            }
            let written = self.write_changes(session);
            self.next_write = match written {
                Ok(0) if failed_since.is_none() => wall,
                Ok(bytes) if failed_since.is_none() => wall + self.storage.rest(bytes),
                _ => wall + RETRY,
            };
            self.failed_write = written.err();
        }
        let cause = self.failed_write.as_ref().or(failed_since.as_ref())?;
        Some(format!("Your work is not being kept, so save it yourself: {cause}"))
    }

    /// Returns how many bytes that was.
    fn write_changes(&mut self, session: &Session) -> Result<usize, String> {
        // After a `load` the program is gone, and the debugger may be showing the past.
        let Some(keeping) = session.machine().keeping().filter(|_| !session.is_replaying()) else { return Ok(0) };
        let mut bytes = 0;
        for kept in &mut self.consoles {
            let change = keeping.changed_at(kept.console);
            if change.is_some() && change != kept.written {
                let text = keeping.save(kept.console);
                self.storage.write(&file_of(kept.console), &text)?;
                (kept.written, bytes) = (change, bytes + text.len());
            }
        }
        Ok(bytes)
    }
}

fn restore(session: &mut Session, console: u8, bytes: &[u8]) -> Result<(), String> {
    let text = text::decode_undeclared(bytes).map_err(|cause| cause.to_string())?;
    let Some(keeping) = session.machine().keeping() else { return Ok(()) };
    session.send(keeping.restore(console, text)).map(drop).map_err(|cause| cause.to_string())
}
