//! The running machines, by name: the command line's, each exhibit from its first visit on, and those of opened files.

use std::collections::BTreeMap;

use link::{Clock, Options};

use crate::{Cause, Curation, Description, Error, Gallery, Mode, Opened, Place};

/// The name of the command line's machine.
pub const MAIN: &str = "main";
const MOST_FILES: usize = 8;

/// A front end's hold on a running machine. The machine ends when this is dropped.
pub trait Handle {
    /// What it is.
    fn description(&self) -> &Description;

    /// Whether anyone is connected to it.
    fn is_in_use(&self) -> bool;

    /// False once it has failed.
    fn is_alive(&self) -> bool {
        true
    }
}

/// The running machines.
pub struct Machines<H> {
    mode: Mode,
    curation: Curation,
    named: BTreeMap<String, H>,
    /// If the main machine is an exhibit, the gallery leads to it and not to a second one.
    main_exhibit: Option<&'static str>,
    /// The names of files' machines, oldest first.
    files: Vec<String>,
    ever_opened: u64,
}

impl<H: Handle> Machines<H> {
    /// None yet.
    pub fn new(mode: Mode) -> Self {
        let (curation, named, main_exhibit, files, ever_opened) = Default::default();
        Self { mode, curation, named, main_exhibit, files, ever_opened }
    }

    /// Which exhibits there are.
    pub fn curation(&mut self) -> &mut Curation {
        &mut self.curation
    }

    /// Whether a page at `place` gets a machine of its own, which its front end runs in [`Mode::Private`] until it leaves.
    pub fn is_private(&self, place: &Place) -> bool {
        let (name, is_asked) = (place.machine(), place.private.is_some() || place.demonstration.is_some());
        (is_asked && self.is_exhibit(name)) || self.curation.is_recording(name)
    }

    /// A new machine of the exhibit that `place` names. One that the curator left out is there only to be demonstrated.
    pub fn open(&self, place: &Place) -> Result<Opened, Error> {
        match self.curation.find(place.machine()) {
            None if place.demonstration.is_some() => Opened::exhibit(place.machine(), &Options::default(), Clock::Real),
            _ => self.curation.open(place.machine()),
        }
    }

    fn is_exhibit(&self, name: &str) -> bool {
        exhibits::find(name).is_some() || self.curation.find(name).is_some()
    }

    /// Who they are for.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// What the first page lists.
    pub fn gallery(&self) -> Gallery {
        Gallery::new(self.mode, self.get(MAIN).map(H::description), &self.curation)
    }

    fn key(&self, name: &str) -> String {
        match exhibits::find(name) {
            Some(exhibit) if self.main_exhibit == Some(exhibit.name) && self.get(MAIN).is_some() => MAIN.into(),
            _ if self.is_exhibit(name) => name.to_ascii_lowercase(),
            _ => name.into(),
        }
    }

    /// The machine of this name, if it is running.
    pub fn get(&self, name: &str) -> Option<&H> {
        self.named.get(&self.key(name)).filter(|handle| handle.is_alive())
    }

    /// The same, to change it.
    pub fn get_mut(&mut self, name: &str) -> Option<&mut H> {
        self.named.get_mut(&self.key(name)).filter(|handle| handle.is_alive())
    }

    /// The name of the machine that is doing the work that `opened` would, if one is.
    pub fn doing(&self, opened: &Opened) -> Option<&str> {
        let wanted = opened.work_name()?;
        let does = |handle: &H| handle.description().work.as_ref().is_some_and(|work| work.is_shared_with(wanted));
        self.named.iter().find(|(_, handle)| handle.is_alive() && does(handle)).map(|(name, _)| &**name)
    }

    /// Every machine.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut H> {
        self.named.values_mut()
    }

    /// A name that no file's machine has had.
    pub fn next_file_name(&self) -> String {
        format!("file-{}", self.ever_opened + 1)
    }

    /// Has `start` run `opened` under `name`, which is [`MAIN`], an exhibit's or else a file's. A file's machine may take
    /// the place of the oldest that nobody is at.
    pub fn start<E: From<Error>>(
        &mut self,
        name: &str,
        mut opened: Opened,
        start: impl FnOnce(Opened, Mode) -> Result<H, E>,
    ) -> Result<&mut H, E> {
        let (key, exhibit) = (self.key(name), opened.exhibit);
        let is_file = name != MAIN && !self.is_exhibit(name);
        if let Some(listed) = exhibit.filter(|_| name == MAIN).and_then(|exhibit| self.curation.find(exhibit)) {
            listed.describe(&mut opened);
        }
        if is_file {
            self.files.retain(|file| file != name);
            self.make_room()?;
        }
        let handle = start(opened, self.mode)?;
        if is_file {
            self.files.push(key.clone());
            self.ever_opened += 1;
        } else if name == MAIN {
            self.main_exhibit = exhibit;
        }
        self.named.remove(&key);
        Ok(self.named.entry(key).or_insert(handle))
    }

    fn make_room(&mut self) -> Result<(), Error> {
        if self.files.len() == MOST_FILES {
            let refusal = format!("{MOST_FILES} files are running, which is the limit. Close the page of one of them.");
            let unused = self.files.iter().position(|name| !self.named[name].is_in_use());
            let name = self.files.remove(unused.ok_or_else(|| Error::new(Cause::Unavailable, refusal))?);
            self.named.remove(&name);
        }
        Ok(())
    }
}
