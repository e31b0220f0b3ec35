//! The basic machine's side of the invoice program. Its commands and texts are in `invoice.s`.

use std::sync::Arc;

use asm::Assembly;
use beam::Time;
use machine::{Device, Error, HostProgram, Machine, SetWork, Ta22Channel, Work};
use ta22::sequence::steps;
use ta22::{Area, Channel, Command, ErrorCode, Key, LINES, POSITIONS, REGISTER_BYTES, Space};

use super::file::InvoiceFile;
use super::form::{self, Field, Form, Kind};
use crate::work_file::WorkFile;

const SOURCE_NAME: &str = "invoice.s";
const SOURCE: &str = include_str!("invoice.s");
const POLL: Time = Time::from_ms(10);
const FORM_BYTES: usize = (LINES - 1) * POSITIONS;

pub(super) fn install(machine: &mut Machine) -> Result<(), Error> {
    machine.load_source(SOURCE_NAME, SOURCE)?;
    let program = asm::assemble(SOURCE_NAME, SOURCE, Some(Device::Ta22)).map_err(Error::invalid)?;
    machine.start_program(Invoice { program: Arc::new(program), state: State::Starting, taken_up: None })
}

#[derive(Clone)]
struct Invoice {
    program: Arc<Assembly>,
    state: State,
    /// Work that is not on the form yet.
    taken_up: Option<Arc<InvoiceFile>>,
}

#[derive(Clone, Copy)]
enum State {
    Starting,
    /// A PUT waits in this field.
    Asking(Field),
    /// The total lies over the form, and the program reads the keyboard itself.
    Confirming,
}

impl HostProgram for Invoice {
    type Channel = Ta22Channel;

    fn service(&mut self, channel: &mut dyn Channel) -> Time {
        if let Some(file) = self.taken_up.take() {
            self.state = Clerk { program: &self.program, channel }.open(Some(&file)).unwrap_or(State::Starting);
        } else if !channel.status().busy {
            // A command fails if the display has been reset or closed. The form is still in memory, so open it again.
            self.state = Clerk { program: &self.program, channel }.go_on(self.state).unwrap_or(State::Starting);
        }
        channel.now() + POLL
    }

    fn work_at(&self, _console: u8, machine: &Machine) -> Option<Work> {
        let read = |channel: &mut dyn Channel| Clerk { program: &self.program, channel }.work(self.state).ok();
        let file = self.taken_up.as_deref().cloned().or_else(|| machine.inspect::<Ta22Channel, _>(read)?);
        file.map(WorkFile::into_work)
    }

    fn take_up(&mut self, _console: u8, work: &SetWork) -> Result<(), Error> {
        self.taken_up = Some(Arc::new(InvoiceFile::read(&work.text)?));
        Ok(())
    }
}

/// The program at work on its channel.
struct Clerk<'a> {
    program: &'a Assembly,
    channel: &'a mut dyn Channel,
}

impl Clerk<'_> {
    fn go_on(&mut self, state: State) -> Result<State, ErrorCode> {
        let mut form = Form(self.read("FORM", FORM_BYTES)?);
        match state {
            State::Starting => self.open(None),
            State::Asking(field) => self.take(&mut form, field),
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
    fn work(&self, state: State) -> Result<InvoiceFile, ErrorCode> {
        let (mut form, reached) = (Form(self.read("FORM", FORM_BYTES)?), self.channel.status().auxiliary1);
        let at = match state {
            State::Starting => Some(form::NAME),
            State::Asking(field) => Some(field),
            State::Confirming => None,
        };
        if let (State::Asking(field), 1..) = (state, reached) {
            form.accept(field, &self.read("ENTRY", field.size())?, reached.into());
        }
        Ok(InvoiceFile::of(&form, at))
    }

    /// After a PUT: start key 1 goes on and start key 2 back.
    fn take(&mut self, form: &mut Form, field: Field) -> Result<State, ErrorCode> {
        let status = self.channel.status();
        self.set_window(None)?;
        self.run("UNCOVER")?;
        // Marker 3 may mean that the screen was cleared.
        if status.marker3 {
            self.run("REDRAW")?;
        }
        if !form.accept(field, &self.read("ENTRY", field.size())?, status.auxiliary1.into()) {
            self.set_register("EXAMPLE", self.symbol(if field.kind == Kind::Money { "MONEY" } else { "WHOLE" }))?;
            self.run("COMPLAIN")?;
            return self.ask(form, field);
        }
        self.show(form, field.first.line..=field.last.line)?;
        let order = |field: &Field| (*field == form::NOTE, field.first.line, field.first.position);
        let mut fields = form.fields().into_iter();
        if !status.marker1 {
            return self.ask(form, fields.rfind(|other| order(other) < order(&field)).unwrap_or(field));
        }
        self.ask_or_confirm(form, fields.find(|other| order(other) > order(&field)))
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

    /// Narrows the window to the field, so that typing wraps and the cursor keys work inside it.
    fn ask(&mut self, form: &Form, field: Field) -> Result<State, ErrorCode> {
        self.write("ENTRY", &form.entry(field))?;
        self.set_window(Some(field))?;
        self.set_register("PROMPT", self.symbol(field.prompt))?;
        self.set_register("SIZE", field.size() as u16)?;
        self.run("ASK").map(|()| State::Asking(field))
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
