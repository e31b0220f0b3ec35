//! From what a user names or drops to a session that runs it.

use exhibits::{Editor, Exhibit};
use link::{Clock, Device, Machine, Options, Recording, Session};
use machine::{Message, SetWork};
use phosphor::Tube;

use crate::{Cause, Description, Error, List, Mode, WorkName, ends_in, tape};

/// A machine with something in it, ready to run.
pub struct Opened {
    /// It has not run yet, unless it plays a recording.
    pub session: Session,
    /// Its heading.
    pub title: String,
    /// What to try.
    pub hint: String,
    /// The same for someone with only a touch screen, if it differs.
    pub(crate) touch_hint: Option<String>,
    /// A sentence more, about what a kiosk lacks.
    pub workbench_hint: Option<&'static str>,
    /// What was left out or changed on the way in.
    pub warnings: Vec<String>,
    /// The exhibit that it is, unless it only replays one.
    pub(crate) exhibit: Option<&'static str>,
    work: Option<WorkName>,
    is_tape: bool,
}

impl Opened {
    fn new(session: Session, title: &str, hint: &str) -> Self {
        let (title, hint) = (title.to_owned(), hint.to_owned());
        let (touch_hint, workbench_hint, warnings, exhibit, work) = Default::default();
        Self { session, title, hint, touch_hint, workbench_hint, warnings, exhibit, work, is_tape: false }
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
        let (session, work) = (Session::new(machine, clock), Some(WorkName::of_exhibit(exhibit.name)));
        let (touch_hint, workbench_hint) = (exhibit.touch_hint.map(str::to_owned), exhibit.debugger_hint);
        let opened = Self::new(session, exhibit.title, exhibit.hint);
        Self { exhibit: Some(exhibit.name), work, touch_hint, workbench_hint, ..opened }
    }

    /// An exhibit, on work that it saved.
    fn saved_work(
        exhibit: &Exhibit,
        file: (&str, &[u8]),
        text: String,
        options: &Options,
        clock: Clock,
    ) -> Result<Self, Error> {
        let mut opened = Self::of_exhibit(exhibit, exhibit.machine(options).map_err(Error::usage)?, clock);
        opened.session.send(Message::new(SetWork::afresh(text))).map_err(|cause| Error::in_file(file.0, cause))?;
        let machine = opened.session.machine();
        let work = machine.work(machine.consoles().start);
        Ok(Self { work: work.map(|work| WorkName::of_document(exhibit.name, &work.text(), Some(file))), ..opened })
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
        let work = Some(WorkName::of_document(editor.exhibit.name, &document.text, file));
        let (hint, touch_hint) = (editor.hint.into(), Some(editor.touch_hint.into()));
        Ok(Self { hint, touch_hint, warnings: document.warnings, work, ..opened })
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
        if ends_in(name, "tap") {
            return Self::tape(name, bytes, device, options, clock);
        }
        let head = text::decode_undeclared(&bytes[..bytes.len().min(64)]).unwrap_or_default();
        if ends_in(name, "lprec") || Recording::recognises(&head) {
            return Self::replay(name, bytes, device, options, clock);
        }
        if head.trim_start().starts_with('{')
            && let Ok(text) = text::decode_undeclared(bytes)
            && let Some(exhibit) = exhibits::maker_of(&text)
        {
            Self::check_device(name, exhibit.device, device)?;
            return Self::saved_work(exhibit, (name, bytes), text, options, clock);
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

    fn tape(name: &str, bytes: &[u8], device: Option<Device>, options: &Options, clock: Clock) -> Result<Self, Error> {
        Self::check_device(name, Device::Xds7580, device)?;
        let (load, needs) = tape::read(name, bytes)?;
        let mut session = Self::blank(Device::Xds7580, &options.or(&needs), clock)?.session;
        session.send(load).map_err(|cause| Error::in_file(name, cause))?;
        let hint = "A Sigma 5 has loaded this tape. Work it from its typewriter and its control panel.";
        Ok(Self { is_tape: true, ..Self::new(session, name, hint) })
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
        let work = recording.exhibit().and_then(exhibits::find).map(|it| WorkName::of_recording(it.name, &text));
        let mut opened = Self::new(Session::replay(machine, recording, clock), name, hint);
        if let Some(failure) = opened.session.take_failures().first() {
            return Err(Error::in_file(name, failure));
        }
        Ok(Self { warnings: Vec::from_iter(cut_off), work, ..opened })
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
        self.exhibit.is_none() && !self.is_tape && !self.session.is_replaying()
    }

    /// What its users' work is kept under, if its program keeps any.
    pub fn work_name(&self) -> Option<&WorkName> {
        let machine = self.session.machine();
        self.work.as_ref().filter(|_| machine.consoles().any(|console| machine.work(console).is_some()))
    }

    /// Says that its file was saved from the work that is kept under `document`, and so goes on with that.
    pub fn continue_work(&mut self, document: String) {
        if let Some(work) = &mut self.work {
            work.document = document;
        }
    }

    /// What it will be when it runs.
    pub fn description(&self, mode: Mode) -> Description {
        let machine = self.session.machine();
        Description {
            device: machine.device(),
            title: self.title.clone(),
            hint: mode.hint(&self.hint, self.workbench_hint),
            touch_hint: self.touch_hint.as_ref().map(|hint| mode.hint(hint, self.workbench_hint)),
            demonstrated: self.exhibit.and_then(exhibits::find).filter(|it| it.demonstration().is_some()),
            consoles: machine.consoles(),
            with_work: machine.consoles().filter(|&console| machine.work(console).is_some()).collect(),
            work: self.work_name().filter(|_| mode.keeps_work()).cloned(),
            tube: Tube::of(machine.device().name()).expect("every device has a tube"),
            mode,
        }
    }
}
