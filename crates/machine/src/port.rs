use std::any::Any;

use asm::Image;
use beam::{KeyAction, Pen, Sink, Time};
use dyn_clone::DynClone;
use schemars::JsonSchema;
use serde::Serialize;
use sigma::Tape;

use crate::host::Attached;
use crate::journal::Journal;
use crate::{Data, Done, Error, HostPanel, Interface, Revision};

/// One kind of device, as a machine holds it. Its link methods are in its [`System`](crate::System).
pub(crate) trait Port: Any + DynClone + Send + Sync {
    fn now(&self) -> Time;

    /// Runs the device to exactly `end`, and puts its events in the journal.
    fn run_until(&mut self, end: Time, sink: &mut dyn Sink);

    fn journal(&mut self) -> &mut Journal;

    /// The port itself, as a host program's channel, so that the program's commands are logged like the link's.
    fn interface(&mut self) -> Interface<'_>;

    /// Passes on what one of its link methods has brought about.
    fn settle(&mut self) {}

    /// After [`Reply::Later`]: the reply by now. The transfer ends, or times out, in `run_until` and not by being asked.
    fn transfer(&self) -> Reply {
        Reply::Now(Data::new(Done {}))
    }

    fn set_pen(&mut self, console: u8, pen: Pen);

    /// Works the key with this name or character.
    fn key(&mut self, console: u8, key: &str, action: KeyAction) -> Result<(), Error>;

    /// System reset. The clock goes on.
    fn reset(&mut self);

    /// A reset before a program is started afresh. It may also undo what a user did to the switches.
    fn restart(&mut self) {
        self.reset();
    }

    /// After a reset, does what a host would to show `image` on every console, in place of anything loaded before. If
    /// that takes a host program, returns it.
    fn load(&mut self, image: &Image) -> Result<Option<Box<dyn Attached>>, Error>;

    /// After a reset, has the host's processor load a program from tape.
    fn boot(&mut self, _tape: &Tape) -> Result<(), Error> {
        Err(Error::invalid("a tape is for the xds7580's Sigma"))
    }

    /// If the host's processor is emulated, what the page shows of it.
    fn processor_panel(&self) -> Option<HostPanel> {
        None
    }

    /// If it is, the address of its next instruction.
    fn next_instruction(&self) -> Option<u32> {
        None
    }

    /// A struct with one console's lamps, latches and the like. It is asked for often, and sent when it changes.
    fn panel(&self, console: u8) -> Data;

    /// If a console's list is not running, a sentence on where it stopped and why.
    fn why_stopped(&self, _console: u8) -> Option<String> {
        None
    }

    /// One console's registers and status, by their names in the manual.
    fn registers(&self, console: u8) -> Vec<Register>;

    /// The memory that the display lists are in, for the live listing. Empty ends may be left out.
    fn memory(&self) -> Image;

    /// How many addresses it has beyond the assembler's.
    fn further_addresses(&self) -> u32 {
        0
    }

    /// One pass of a console's list as a film unit would record it, if the system had one.
    fn film(&self, _console: u8) -> Option<Vec<[[f32; 2]; 2]>> {
        None
    }

    /// Called before an old recording is played.
    fn behave_as(&mut self, _revision: Revision) {}

    /// How long a refresh may take before the display slows down.
    fn budget(&self) -> Time;
}

dyn_clone::clone_trait_object!(Port);

/// A machine's answer to an input.
#[derive(Clone, Debug)]
pub enum Reply<T = Data> {
    /// The result.
    Now(T),
    /// The result is known, but the transfer lasts until then.
    At(Time, T),
    /// Ask [`Machine::transfer`](crate::Machine::transfer) at this time: the transfer's end, or a short while on if that
    /// is unknown.
    Later(Time),
}

impl<T: Serialize + Send + Sync + 'static> Reply<T> {
    pub(crate) fn into_data(self) -> Reply {
        match self {
            Self::Now(result) => Reply::Now(Data::new(result)),
            Self::At(time, result) => Reply::At(time, Data::new(result)),
            Self::Later(time) => Reply::Later(time),
        }
    }
}

/// A register or a status, for the debugger.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Register {
    /// As in the manual.
    name: &'static str,
    /// Written as the manual would: hexadecimal, octal or a word.
    value: String,
}

impl Register {
    pub(crate) fn new(name: &'static str, value: impl ToString) -> Self {
        Self { name, value: value.to_string() }
    }
}
