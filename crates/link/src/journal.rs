use beam::Time;
use serde_json::{Value, json};

use crate::call::microseconds;

/// What a port has to tell: events for the clients, and decoded lines for the debugger's log.
#[derive(Clone, Debug, Default)]
pub(crate) struct Journal {
    events: Vec<Value>,
    notes: Vec<Note>,
    noted: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Note {
    /// How many came before it since power-on.
    pub serial: u64,
    pub time: Time,
    pub console: Option<u8>,
    pub text: String,
}

impl Journal {
    /// Tells the clients of an event. `fields` is a JSON object.
    pub(crate) fn event(&mut self, time: Time, name: &str, fields: Value) {
        let mut event = json!({"event": name, "t_us": microseconds(time)});
        if let (Some(event), Value::Object(fields)) = (event.as_object_mut(), fields) {
            event.extend(fields);
        }
        self.events.push(event);
    }

    /// Logs a host command or an interrupt, in the manual's words. Polls that find nothing are not worth a line.
    pub(crate) fn note(&mut self, time: Time, console: Option<u8>, text: impl Into<String>) {
        self.notes.push(Note { serial: self.noted, time, console, text: text.into() });
        self.noted += 1;
    }

    pub(crate) fn take(&mut self) -> (Vec<Value>, Vec<Note>) {
        (std::mem::take(&mut self.events), std::mem::take(&mut self.notes))
    }
}
