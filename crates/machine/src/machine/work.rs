//! A machine's part in keeping its users' work.

use super::Machine;
use crate::{Channel, ChooseProgram, Error, Load, Message, SavedFile, SetWork, Work};

impl Machine {
    /// What the user has made at a console, if anything can be made there.
    pub fn work(&self, console: u8) -> Option<Work> {
        self.host.as_ref().filter(|_| self.consoles().contains(&console))?.work_at(console, self)
    }

    /// Lends the channel of a copy of the device, for a host program whose work is partly in the device's memory.
    pub fn inspect<C: Channel, T>(&self, look: impl FnOnce(C::Access<'_>) -> T) -> Option<T> {
        C::of(self.port.clone().interface()).map(look)
    }

    /// The memory that all changes to its users' work have taken.
    pub fn bytes_taken(&self) -> u64 {
        self.host.as_ref().map_or(0, |host| host.bytes_taken())
    }

    /// The inputs that give `earlier`, which this machine once was, the program and the work that it has now.
    pub fn work_since(&self, earlier: &Self) -> Result<Vec<Message>, Error> {
        let reloaded = self.boot.image.as_ref().filter(|_| self.boot.image != earlier.boot.image);
        let load = reloaded.map(|image| match self.source() {
            Some(source) => Load::source(&source.name, &source.text),
            None => Load::image("image", image),
        });
        let mounted = self.boot.tape.as_ref().filter(|_| self.boot.tape != earlier.boot.tape);
        let load = load.or(mounted.map(|tape| Load::tape("tape", tape.file())));
        let shown = self.source().and_then(|source| source.assembly.shown).filter(|_| load.is_some());
        let choice = shown.map(|index| Message::new(ChooseProgram::named(&(index + 1).to_string())));
        let mut setting = self.host.as_ref().map(|host| host.setting(self)).transpose()?.unwrap_or_default();
        setting.retain(|input| self.console_of(input).is_ok());
        // A setting may change the work, and then even work that is as it began must be put back.
        let is_needed = |console, work: &Work| {
            setting.iter().any(|input| input.is_at(console)) || earlier.work(console).as_ref() != Some(work)
        };
        let take_up = |console| {
            let work = self.work(console).filter(|work| is_needed(console, work))?;
            Some(Message::new(SetWork::afresh(work.text())).at(console))
        };
        let work: Vec<_> = self.consoles().filter_map(take_up).collect();
        Ok(load.map(Message::new).into_iter().chain(choice).chain(setting).chain(work).collect())
    }

    pub(super) fn save_work(&self, console: u8) -> Result<SavedFile, Error> {
        let (name, text) = (self.exhibit().unwrap_or("work"), self.work(console).ok_or_else(Error::no_work)?.text());
        Ok(SavedFile { name: format!("{name}.json"), text, warnings: Vec::new() })
    }

    pub(super) fn set_work(&mut self, console: u8, work: &SetWork) -> Result<(), Error> {
        self.host.as_mut().ok_or_else(Error::no_work)?.take_up(console, work)?;
        self.host_wake = self.port.now();
        Ok(())
    }
}
