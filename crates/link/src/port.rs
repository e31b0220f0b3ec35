use std::ops::Range;

use asm::Image;
use beam::{KeyAction, Pen, Sink, Time};
use dyn_clone::DynClone;
use serde::Serialize;
use serde_json::Value;

use crate::journal::Journal;
use crate::{Call, Error, Host, Interface};

/// One kind of device, as the link sees it. A call that fails must change nothing.
pub(crate) trait Port: DynClone + Send + Sync {
    fn now(&self) -> Time;

    /// The consoles' numbers.
    fn consoles(&self) -> Range<u8>;

    /// Runs the device to exactly `end`, and puts its events in the journal.
    fn run_until(&mut self, end: Time, sink: &mut dyn Sink);

    fn journal(&mut self) -> &mut Journal;

    /// The port itself, as a host program's channel, so that the program's commands are logged like the link's.
    fn interface(&mut self) -> Interface<'_>;

    /// Answers one of the device's methods that changes nothing, and so is not recorded.
    fn query(&self, call: &Call) -> Result<Value, Error> {
        Err(call.unknown())
    }

    /// Carries out one of the device's other methods, without moving the clock. No other client's is carried out until
    /// the reply is due.
    fn call(&mut self, call: &Call) -> Result<Reply, Error>;

    /// After [`Reply::Later`]: the reply by now. The transfer ends, or times out, in `run_until` and not by being asked.
    fn transfer(&self) -> Reply {
        Reply::Now(Value::Null)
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
    fn load(&mut self, image: &Image) -> Result<Option<Box<dyn Host>>, Error>;

    /// A JSON object with one console's lamps, latches and the like. It is asked for often, and sent when it changes.
    fn panel(&self, console: u8) -> Value;

    /// One console's registers and status, by their names in the manual.
    fn registers(&self, console: u8) -> Vec<Register>;

    /// The memory that the display lists are in, for the live listing. Empty ends may be left out.
    fn memory(&self) -> Image;

    /// How long a refresh may take before the display slows down.
    fn budget(&self) -> Time;
}

dyn_clone::clone_trait_object!(Port);

/// A port's answer to a call.
#[derive(Clone, Debug)]
pub(crate) enum Reply {
    Now(Value),
    /// The result is known, but the transfer lasts until then.
    At(Time, Value),
    /// Ask [`Port::transfer`] at this time, which is after now: the transfer's end, or a short while on if that is unknown.
    Later(Time),
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Register {
    pub name: &'static str,
    /// Written as the manual would: hexadecimal, octal or a word.
    pub value: String,
}

impl Register {
    pub(crate) fn new(name: &'static str, value: impl ToString) -> Self {
        Self { name, value: value.to_string() }
    }
}
