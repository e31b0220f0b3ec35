//! From what a user names or drops to a session that runs it.

use std::hash::Hasher;

use exhibits::{Editor, Exhibit};
use link::{Clock, Device, Machine, Options, Recording, Session};
use siphasher::sip::SipHasher;

use crate::{Cause, Error, List, WorkName, ends_in};

/// A machine with something in it, ready to run.
pub struct Opened {
    /// It has not run yet, unless it plays a recording.
    pub session: Session,
    /// Its heading.
    pub title: String,
    /// What to try.
    pub hint: String,
    /// What was left out or changed on the way in.
    pub warnings: Vec<String>,
    /// The exhibit that it is, unless it only replays one.
    pub(crate) exhibit: Option<&'static str>,
    /// Tells the document that it began with from any other.
    document: Option<u64>,
}

impl Opened {
    fn new(session: Session, title: &str, hint: &str) -> Self {
        let (title, hint) = (title.to_owned(), hint.to_owned());
        Self { session, title, hint, warnings: Vec::new(), exhibit: None, document: None }
    }

    /// A machine that waits for a host.
    pub fn blank(device: Device, options: &Options, clock: Clock) -> Result<Self, Error> {
        let machine = Machine::new(device, options).map_err(Error::usage)?;
        Ok(Self::new(Session::new(machine, clock), "Your host", "This machine shows what a host sends over the link."))
    }

    /// The exhibit with this name, in any letter case.
    pub fn exhibit(name: &str, options: &Options, clock: Clock) -> Result<Self, Error> {
        let exhibit = exhibits::find(name).ok_or_else(|| Error::new(Cause::NotFound, "There is no such machine."))?;
        Ok(Self::of_exhibit(exhibit, exhibit.machine(options).map_err(Error::usage)?, clock))
    }

    fn of_exhibit(exhibit: &Exhibit, machine: Machine, clock: Clock) -> Self {
        Self { exhibit: Some(exhibit.name), ..Self::new(Session::new(machine, clock), exhibit.title, exhibit.hint) }
    }

    /// An editor, on a file's name and contents or else on a blank sheet.
    pub fn document(
        editor: &Editor,
        file: Option<(&str, &[u8])>,
        options: &Options,
        clock: Clock,
    ) -> Result<Self, Error> {
        let mut machine = editor.exhibit.machine(options).map_err(Error::usage)?;
        let document = editor.open(&mut machine, file).map_err(Error::input)?;
        let mut opened = Self::of_exhibit(editor.exhibit, machine, clock);
        opened.session.send(document.input).map_err(Error::input)?;
        // Work is kept under the document that it began with, so a file that has changed since opens as it is now.
        let mut hasher = SipHasher::new();
        hasher.write(document.text.as_bytes());
        Ok(Self { hint: editor.hint.into(), warnings: document.warnings, document: Some(hasher.finish()), ..opened })
    }

    /// A file's contents, of any kind that can be run. Its `name` says which kind, and is never opened.
    pub fn file(
        name: &str,
        bytes: &[u8],
        device: Option<Device>,
        options: &Options,
        clock: Clock,
    ) -> Result<Self, Error> {
        if bytes.is_empty() {
            return Err(Error::in_file(name, "the file is empty"));
        }
        let head = text::decode_undeclared(&bytes[..bytes.len().min(64)]).unwrap_or_default();
        if ends_in(name, "lprec") || Recording::recognises(&head) {
            return Self::replay(name, bytes, device, options, clock);
        }
        if let Some(editor) = exhibits::editors().find(|editor| ends_in(name, editor.ending)) {
            Self::check_device(name, editor.exhibit.device, device)?;
            return Self::document(editor, Some((name, bytes)), options, clock);
        }
        let list = List::read(name, bytes, device)?;
        let options = options.or(&Options::with_consoles(list.consoles()));
        let mut session = Self::blank(list.image.device, &options, clock)?.session;
        // As an input, so that a recording holds it.
        session.send(list.load(name)).map_err(|cause| Error::in_file(name, cause))?;
        Ok(Self { warnings: list.warnings, ..Self::new(session, name, "") })
    }

    fn replay(
        name: &str,
        bytes: &[u8],
        device: Option<Device>,
        options: &Options,
        clock: Clock,
    ) -> Result<Self, Error> {
        let text = text::decode_undeclared(bytes).map_err(|cause| Error::in_file(name, cause))?;
        let recording = Recording::parse(&text).map_err(|cause| Error::in_file(name, cause))?;
        let own = recording.device();
        Self::check_device(name, own, device)?;
        if options.or(recording.options()) != *recording.options() {
            return Err(Error::usage(format_args!("{name}: a recording brings its own machine options")));
        }
        let machine = match recording.exhibit() {
            None => Machine::new(own, recording.options()),
            Some(exhibit) => match exhibits::find(exhibit).filter(|exhibit| exhibit.device == own) {
                Some(exhibit) => exhibit.machine(recording.options()),
                None => Err(link::Error::invalid(format_args!("the {own} has no exhibit {exhibit:?}"))),
            },
        };
        let machine = machine.map_err(|cause| Error::in_file(name, format_args!("line 1: {cause}")))?;
        let cut_off = recording.is_cut_off().then(|| format!("{name} was cut off, and plays up to the cut"));
        let hint = "A recording. Press the pen or a key to take over from it.";
        let opened = Self::new(Session::replay(machine, recording, clock), name, hint);
        Ok(Self { warnings: Vec::from_iter(cut_off), ..opened })
    }

    /// Refuses `name`, which is for the device `own`, if another was asked for.
    pub fn check_device(name: &str, own: Device, asked: Option<Device>) -> Result<(), Error> {
        match asked {
            Some(asked) if asked != own => Err(Error::input(format_args!("{name} is for the {own}, not the {asked}"))),
            _ => Ok(()),
        }
    }

    /// Whether it only shows a display list, which a newer version of its file can replace.
    pub fn is_list(&self) -> bool {
        self.exhibit.is_none() && !self.session.is_replaying()
    }

    /// What its users' work is kept under, if its program keeps any.
    pub fn work_name(&self) -> Option<WorkName> {
        let program = self.exhibit.filter(|_| self.session.machine().keeping().is_some())?;
        Some(WorkName { program, document: self.document.map_or("gallery".into(), |hash| format!("{hash:016x}")) })
    }
}
