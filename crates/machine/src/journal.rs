use beam::Time;
use schemars::JsonSchema;
use serde::Serialize;

use crate::{Data, Microseconds};

/// What a port has to tell: events for the clients, and decoded lines for the debugger's log.
#[derive(Clone, Debug, Default)]
pub(crate) struct Journal {
    events: Vec<Event>,
    notes: Vec<Note>,
    noted: u64,
}

/// Something that a host or a page is told of. Its system adds `event`, which names it, and fields of its own.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Event {
    #[serde(flatten)]
    #[schemars(skip)]
    what: Data,
    t_us: Microseconds,
    /// Where it happened, unless it is the whole machine's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub console: Option<u8>,
}

/// A line of the debugger's log.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Note {
    /// How many came before it since power-on.
    pub serial: u64,
    t_us: Microseconds,
    console: Option<u8>,
    text: String,
}

impl Journal {
    /// Tells the clients of an event. `what` is an enum that is tagged with `event`.
    pub(crate) fn event(&mut self, time: Time, console: Option<u8>, what: impl Serialize + Send + Sync + 'static) {
        self.events.push(Event { what: Data::new(what), t_us: Microseconds(time), console });
    }

    /// Logs a host command or an interrupt, in the manual's words. Polls that find nothing are not worth a line.
    pub(crate) fn note(&mut self, time: Time, console: Option<u8>, text: impl Into<String>) {
        self.notes.push(Note { serial: self.noted, t_us: Microseconds(time), console, text: text.into() });
        self.noted += 1;
    }

    pub(crate) fn take(&mut self) -> (Vec<Event>, Vec<Note>) {
        (std::mem::take(&mut self.events), std::mem::take(&mut self.notes))
    }
}
