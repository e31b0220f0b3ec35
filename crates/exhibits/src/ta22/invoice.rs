//! The basic machine's side of the invoice program. Its commands and texts are in `invoice.s`.

use std::sync::Arc;

use asm::Assembly;
use beam::Time;
use machine::{Device, Error, HostProgram, Machine, Revision, SetWork, Ta22Channel, Work};
use ta22::sequence::steps;
use ta22::{Area, Channel, Command, ErrorCode, Key, LINES, POSITIONS, REGISTER_BYTES, Space};

use super::file::InvoiceFile;
use super::form::{self, Field, Form, Kind, UNTYPED};
use crate::work_file::WorkFile;

const SOURCE_NAME: &str = "invoice.s";
const SOURCE: &str = include_str!("invoice.s");
const POLL: Time = Time::from_ms(10);
const FORM_BYTES: usize = (LINES - 1) * POSITIONS;

pub(super) fn install(machine: &mut Machine) -> Result<(), Error> {
    machine.load_source(SOURCE_NAME, SOURCE)?;
    let program = asm::assemble(SOURCE_NAME, SOURCE, Some(Device::Ta22)).map_err(Error::invalid)?;
    let (program, revision) = (Arc::new(program), Revision::LATEST);
    machine.start_program(Invoice { program, revision, state: State::Starting, taken_up: None })
}

#[derive(Clone)]
struct Invoice {
    program: Arc<Assembly>,
    revision: Revision,
    state: State,
    /// Work that is not on the form yet.
    taken_up: Option<Arc<InvoiceFile>>,
}

#[derive(Clone)]
enum State {
    Starting,
    /// A PUT waits.
    Asking(Question),
    /// The total lies over the form, and the program reads the keyboard itself.
    Confirming,
}

#[derive(Clone)]
struct Question {
    field: Field,
    /// The entry's image memory, as it was when its window was last brought.
    typed: Vec<u8>,
    /// If the last answer removed an item: the form before that, and the item's quantity.
    undo: Option<(Form, Field)>,
}

impl Invoice {
    fn clerk<'a>(&'a self, channel: &'a mut dyn Channel) -> Clerk<'a> {
        Clerk { program: &self.program, forgiving: self.revision >= Revision::FORGIVING, channel }
    }
}

impl HostProgram for Invoice {
    type Channel = Ta22Channel;

    fn service(&mut self, channel: &mut dyn Channel) -> Time {
        let (file, state) = (self.taken_up.take(), std::mem::replace(&mut self.state, State::Starting));
        let next = match file {
            Some(file) => self.clerk(channel).open(Some(&file)),
            None if channel.status().busy => self.clerk(channel).watch(state),
            None => self.clerk(channel).go_on(state),
        };
        // A command fails if the display has been reset or closed. The form is still in memory, so open it again.
        self.state = next.unwrap_or(State::Starting);
        channel.now() + POLL
    }

    fn work_at(&self, _console: u8, machine: &Machine) -> Option<Work> {
        let read = |channel: &mut dyn Channel| self.clerk(channel).work(&self.state).ok();
        let file = self.taken_up.as_deref().cloned().or_else(|| machine.inspect::<Ta22Channel, _>(read)?);
        file.map(WorkFile::into_work)
    }

    fn take_up(&mut self, _console: u8, work: &SetWork) -> Result<(), Error> {
        self.taken_up = Some(Arc::new(InvoiceFile::read(&work.text)?));
        Ok(())
    }

    fn behave_as(&mut self, revision: Revision) {
        self.revision = revision;
    }
}

/// The program at work on its channel.
struct Clerk<'a> {
    program: &'a Assembly,
    /// Whether it is of [`Revision::FORGIVING`] or later.
    forgiving: bool,
    channel: &'a mut dyn Channel,
}

impl Clerk<'_> {
    fn go_on(&mut self, state: State) -> Result<State, ErrorCode> {
        let mut form = Form(self.read("FORM", FORM_BYTES)?);
        match state {
            State::Starting => self.open(None),
            State::Asking(question) => self.take(&mut form, question),
            State::Confirming => {
                let keys = std::iter::from_fn(|| self.channel.read_key());
                let Some(answer) = { keys }.find(|key| matches!(key, Key::Start1 | Key::Start2 | Key::Correct)) else {
                    return Ok(state);
                };
                self.run("UNCOVER")?;
                if answer != Key::Start1 {
                    return self.ask(&form, form::NOTE);
                }
                form.turn_over();
                self.show(&mut form, [])?;
                self.ask(&form, form::NAME)
            }
        }
    }

    /// While a PUT waits, keeps its window showing just what a start key would store.
    fn watch(&mut self, mut state: State) -> Result<State, ErrorCode> {
        if let (State::Asking(question), true) = (&mut state, self.forgiving) {
            let typed = self.read("ENTRY", question.typed.len())?;
            if typed != question.typed {
                let form = Form(self.read("FORM", FORM_BYTES)?);
                // Assumed: the card takes a BBS between two keys of a PUT, as it takes any command then.
                self.write("ENTRY", &form.overtyped(question.field, &typed))?;
                self.run("WINDOW")?;
                self.write("ENTRY", &typed)?;
                question.typed = typed;
            }
        }
        Ok(state)
    }

    /// Puts the entry in its field. A number that is no number changes nothing.
    fn accept(&self, form: &mut Form, field: Field) -> Result<bool, ErrorCode> {
        Ok(match self.forgiving {
            true => form.accept_typed(field, &self.read("ENTRY", field.window().size())?),
            false => form.accept(field, &self.read("ENTRY", field.size())?, self.channel.status().auxiliary1.into()),
        })
    }

    /// Puts the form on the screen, with `file` written on it if there is one.
    fn open(&mut self, file: Option<&InvoiceFile>) -> Result<State, ErrorCode> {
        let mut form = Form(self.read("FORM", FORM_BYTES)?);
        let first = file.map_or(Some(form::NAME), |file| file.fill_in(&mut form));
        self.set_window(None)?;
        self.run("START")?;
        self.show(&mut form, [])?;
        self.ask_or_confirm(&form, first)
    }

    fn ask_or_confirm(&mut self, form: &Form, field: Option<Field>) -> Result<State, ErrorCode> {
        match field {
            Some(field) => self.ask(form, field),
            None => self.run("CONFIRM").map(|()| State::Confirming),
        }
    }

    /// The form, with what is being typed as a start key would take it.
    fn work(&self, state: &State) -> Result<InvoiceFile, ErrorCode> {
        let (mut form, reached) = (Form(self.read("FORM", FORM_BYTES)?), self.channel.status().auxiliary1);
        let at = match state {
            State::Starting => Some(form::NAME),
            State::Asking(question) => Some(question.field),
            State::Confirming => None,
        };
        if let (State::Asking(question), 1..) = (state, reached) {
            self.accept(&mut form, question.field)?;
        }
        Ok(InvoiceFile::of(&form, at))
    }

    /// After a PUT: start key 1 goes on and start key 2 back.
    fn take(&mut self, form: &mut Form, Question { field, undo, .. }: Question) -> Result<State, ErrorCode> {
        let status = self.channel.status();
        self.set_window(None)?;
        self.run("UNCOVER")?;
        // Marker 3 may mean that the screen was cleared.
        if status.marker3 {
            self.run("REDRAW")?;
        }
        if let Some((mut before, quantity)) = undo.filter(|_| !status.marker1 && status.auxiliary1 == 0) {
            self.show(&mut before, field.first.line..=field.last.line)?;
            return self.ask(&before, quantity);
        }
        let before = form.clone();
        if !self.accept(form, field)? {
            let example = match field.kind {
                Kind::Money => "MONEY",
                _ if field == form::VAT => "RATE",
                _ => "WHOLE",
            };
            self.set_register("EXAMPLE", self.symbol(example))?;
            self.run("COMPLAIN")?;
            return self.ask(form, field);
        }
        let entered = form.clone();
        if self.forgiving {
            form.remove_if_emptied(field);
        }
        let undo = (form.filled_in() < entered.filled_in()).then_some((before, field));
        // The next item may have moved up to here.
        let has_moved_up = form.number(field) != entered.number(field);
        self.show(form, field.first.line..=field.last.line)?;
        let order = |field: &Field| (*field == form::NOTE, field.first.line, field.first.position);
        let mut fields = form.fields().into_iter();
        let next = match status.marker1 {
            true if has_moved_up => Some(field),
            true => fields.find(|other| order(other) > order(&field)),
            false => fields.rfind(|other| order(other) < order(&field)).or(Some(field)),
        };
        match next {
            Some(next) if undo.is_some() => self.ask_offering(form, next, undo),
            _ => self.ask_or_confirm(form, next),
        }
    }

    /// Adds the form up and stores it, and brings the lines that have changed and those that were `typed` on.
    fn show(&mut self, form: &mut Form, typed: impl IntoIterator<Item = u8>) -> Result<(), ErrorCode> {
        let (before, typed) = (self.read("FORM", FORM_BYTES)?, Vec::from_iter(typed));
        form.add_up();
        self.write("FORM", &form.0)?;
        for (line, (old, new)) in (1..).zip(before.chunks(POSITIONS).zip(form.0.chunks(POSITIONS))) {
            if old != new || typed.contains(&line) {
                self.set_register("ROW", line.into())?;
                self.run("LINE")?;
            }
        }
        Ok(())
    }

    fn ask(&mut self, form: &Form, field: Field) -> Result<State, ErrorCode> {
        self.ask_offering(form, field, None)
    }

    /// Narrows the window to the field, so that typing wraps and the cursor keys work inside it.
    fn ask_offering(&mut self, form: &Form, field: Field, undo: Option<(Form, Field)>) -> Result<State, ErrorCode> {
        let window = if self.forgiving { field.window() } else { field };
        let typed = vec![UNTYPED; window.size()];
        self.write("ENTRY", &form.overtyped(field, &typed))?;
        self.set_window(Some(window))?;
        self.run("WINDOW")?;
        // The card keeps its own copy, so the image memory is free to show which places get typed in.
        if self.forgiving {
            self.write("ENTRY", &typed)?;
        }
        self.set_register("PROMPT", self.symbol(if undo.is_some() { "REMOVED" } else { field.prompt }))?;
        self.set_register("SIZE", window.size() as u16)?;
        self.run("ASK").map(|()| State::Asking(Question { field, typed, undo }))
    }

    fn set_window(&mut self, field: Option<Field>) -> Result<(), ErrorCode> {
        let area = match field {
            Some(Field { first, last, .. }) => Area { first, last, ..Area::whole_screen(self.symbol("ENTRY")) },
            None => Area::whole_screen(self.symbol("FORM")),
        };
        let address = usize::from(self.symbol("CA")) * REGISTER_BYTES;
        Ok(self.channel.write_memory(Space::Data, address, &area.encode()[..Area::CURSOR])?)
    }

    /// Gives the commands from a label to the next WID, or to a PUT, which `service` then waits for.
    fn run(&mut self, routine: &str) -> Result<(), ErrorCode> {
        let start = usize::from(self.symbol(routine));
        for (offset, step) in steps(&self.program.image.bytes[start..]) {
            let command = step.encode();
            self.channel.execute(&command, Some((start + offset) as u32))?;
            if matches!(Command::decode(&command), Some(Command::Wid | Command::Put { .. })) {
                break;
            }
        }
        Ok(())
    }

    fn set_register(&mut self, register: &str, value: u16) -> Result<(), ErrorCode> {
        let address = usize::from(self.symbol(register)) * REGISTER_BYTES;
        Ok(self.channel.write_memory(Space::Data, address, &u64::from(value).to_be_bytes())?)
    }

    fn read(&self, label: &str, count: usize) -> Result<Vec<u8>, ErrorCode> {
        Ok(self.channel.read_memory(Space::Data, self.symbol(label).into(), count)?.to_vec())
    }

    fn write(&mut self, label: &str, data: &[u8]) -> Result<(), ErrorCode> {
        Ok(self.channel.write_memory(Space::Data, self.symbol(label).into(), data)?)
    }

    fn symbol(&self, name: &str) -> u16 {
        self.program.symbols[name] as u16
    }
}
