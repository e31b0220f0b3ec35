//! Keeps each console's newest work as it changes, so that it outlives the machine.

mod name;
mod storage;

use std::time::Duration;

use link::Session;
use machine::{Message, SavedFile, SetWork, Work};

use self::name::Saves;
pub use self::name::WorkName;
pub use self::storage::{NoStorage, Storage};

/// The work is looked at no more often than this.
const LEAST_REST: Duration = Duration::from_millis(100);
/// After a failure, storage is tried again no sooner than this.
const RETRY: Duration = Duration::from_secs(2);

pub(crate) struct Keeper<S> {
    storage: S,
    name: WorkName,
    consoles: Vec<Kept>,
    saves: Saves,
    /// Whether the storage has the list of saves as it is; `None` until there is a save.
    saves_written: Option<bool>,
    next_look: Duration,
    failure: Option<String>,
    /// Lines for whoever started the machine.
    pub news: Vec<String>,
}

/// What the storage has for one console.
struct Kept {
    console: u8,
    newest: Slot,
    aside: Slot,
}

/// One file, and the one that holds the version before it.
struct Slot {
    file: String,
    previous: String,
    /// The work that need not be written.
    known: Option<Work>,
    /// Whether this run has written it, so that it is written again after a failure.
    touched: bool,
}

impl Slot {
    fn new(stem: String) -> Self {
        Self { file: format!("{stem}.json"), previous: format!("{stem}.previous.json"), known: None, touched: false }
    }

    /// Returns the storage's rest, if it had anything to write.
    fn update(&mut self, storage: &mut impl Storage, work: Option<Work>) -> Result<Option<Duration>, String> {
        let Some(work) = work else { return Ok(None) };
        let is_new = self.known.as_ref() != Some(&work);
        self.touched |= is_new;
        let rest = is_new.then(|| storage.write(&self.file, Some(&self.previous), work.clone())).transpose()?;
        // Equal work is taken too, since it shares its memory with the machine's.
        self.known = Some(work);
        Ok(rest)
    }
}

impl<S: Storage> Keeper<S> {
    /// Gives each console the work that was kept for it. Also returns what its users must be told.
    pub(crate) fn resume(mut storage: S, name: WorkName, session: &mut Session) -> (Self, Vec<String>) {
        let (saves, mut warnings) = (Saves::read(storage.read(WorkName::SAVES).ok().flatten()), storage.remarks());
        let (consoles, news, next_look) = (Vec::new(), Vec::new(), Duration::ZERO);
        let mut keeper = Self { storage, name, consoles, saves, saves_written: None, next_look, failure: None, news };
        for console in session.machine().consoles() {
            if session.machine().work(console).is_some() {
                let newest = keeper.resume_console(session, console, &mut warnings);
                keeper.consoles.push(Kept { console, newest, aside: Slot::new(format!("console-{console}.aside")) });
            }
        }
        (keeper, warnings)
    }

    fn resume_console(&mut self, session: &mut Session, console: u8, warnings: &mut Vec<String>) -> Slot {
        let mut slot = Slot::new(format!("console-{console}"));
        let mut fell_back = false;
        for file in [&slot.file, &slot.previous] {
            let place = self.storage.locate(file);
            let bytes = self.storage.read(file);
            match bytes.and_then(|bytes| bytes.map(|bytes| self.take_up(session, console, &bytes)).transpose()) {
                Ok(None) => continue,
                Ok(Some(())) if *file == slot.previous => {
                    warnings.push(format!("Console {console} goes on with the version before the last, from {place}"));
                    fell_back = true;
                }
                Ok(Some(())) if self.name.is_replay => {}
                Ok(Some(())) => self.news.push(format!("Console {console} goes on with the work in {place}")),
                Err(cause) => {
                    warnings.push(format!("{place}: {cause}; it is set aside as {}", self.storage.set_aside(file)));
                    continue;
                }
            }
            break;
        }
        slot.known = session.newest_work(console).filter(|_| !fell_back);
        slot
    }

    fn take_up(&self, session: &mut Session, console: u8, bytes: &[u8]) -> Result<(), String> {
        let text = text::decode_undeclared(bytes).map_err(|cause| cause.to_string())?;
        let input = Message::new(SetWork::afresh(text)).at(console);
        if !self.name.is_replay {
            return session.send(input).map(drop).map_err(|cause| cause.to_string());
        }
        let mut copy = session.machine().clone();
        copy.apply(&input).map_err(|cause| cause.to_string())?;
        copy.work(console).into_iter().for_each(|work| session.offer_work(console, work));
        Ok(())
    }

    /// Writes what has changed, unless the storage is resting and it is not `urgent`.
    pub(crate) fn keep(&mut self, session: &mut Session, wall: Duration, urgent: bool) {
        for save in session.take_saves() {
            if let Some((name, saved)) = self.name.file_name.as_ref().zip(save.get::<SavedFile>()) {
                self.saves.add(name, &saved.text);
                self.saves_written = Some(false);
            }
        }
        if urgent || wall >= self.next_look {
            let has_failed = self.storage.check().is_err();
            if has_failed {
                self.doubt_what_was_written();
            }
            let written = self.write_changes(session);
            self.next_look = wall + written.as_ref().ok().filter(|_| !has_failed).unwrap_or(&RETRY).to_owned();
            self.failure = written.err();
        }
    }

    /// Writes what has changed, and waits until that is done.
    pub(crate) fn finish(&mut self, session: &mut Session, wall: Duration) {
        self.storage.flush();
        self.keep(session, wall, true);
        self.storage.flush();
    }

    /// Why work is not being kept, if it is not.
    pub(crate) fn failure(&mut self) -> Option<String> {
        let cause = self.failure.clone().or_else(|| self.storage.check().err())?;
        Some(format!("Your work is not being kept, so save it yourself: {cause}"))
    }

    fn doubt_what_was_written(&mut self) {
        let slots = self.consoles.iter_mut().flat_map(|kept| [&mut kept.newest, &mut kept.aside]);
        slots.filter(|slot| slot.touched).for_each(|slot| slot.known = None);
        self.saves_written = self.saves_written.map(|_| false);
    }

    /// Returns how long to rest.
    fn write_changes(&mut self, session: &Session) -> Result<Duration, String> {
        let mut rest = LEAST_REST;
        for Kept { console, newest, aside } in &mut self.consoles {
            if self.name.is_replay && !session.has_had_input() {
                // What a recording makes is in the recording.
                newest.known = session.newest_work(*console);
                continue;
            }
            let is_retry = aside.touched && aside.known.is_none();
            if aside.update(&mut self.storage, session.work_aside(*console))?.is_some() && !is_retry {
                let place = self.storage.locate(&aside.file);
                self.news.push(format!("Work that was discarded at console {console} is put aside in {place}"));
            }
            rest = rest.max(newest.update(&mut self.storage, session.newest_work(*console))?.unwrap_or_default());
        }
        // After the work, or a crash could leave a saved file leading to something older.
        if self.saves_written == Some(false) {
            self.storage.write(WorkName::SAVES, None, self.saves.text().into())?;
            self.saves_written = Some(true);
        }
        Ok(rest)
    }
}
