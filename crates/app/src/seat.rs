//! Where a client sits, and what a page is told first.

use std::ops::Range;

use exhibits::{Demonstration, Exhibit};
use link::{Device, Role};
use phosphor::Tube;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Cause, Error, MAIN, Mode, WorkName};

const MOST_VIEWER_BYTES: usize = 64;

/// What does not change while a machine runs.
#[derive(Clone, Debug)]
pub struct Description {
    /// Its system.
    pub device: Device,
    pub(crate) title: String,
    pub(crate) hint: String,
    pub(crate) touch_hint: Option<String>,
    /// The exhibit whose program it runs, if that has a demonstration.
    pub(crate) demonstrated: Option<&'static Exhibit>,
    pub(crate) consoles: Range<u8>,
    /// Those of them that hold a user's work.
    pub(crate) with_work: Vec<u8>,
    pub(crate) work: Option<WorkName>,
    pub(crate) tube: &'static Tube,
    pub(crate) mode: Mode,
}

/// What a page asks for, as in its URL.
#[derive(Clone, Debug, Default, Deserialize)]
#[non_exhaustive]
pub struct Place {
    /// [`MAIN`] unless said.
    pub machine: Option<String>,
    /// The first unless said.
    pub console: Option<u8>,
    /// Present for a picture in the gallery, which gets fewer frames and cannot work the machine.
    pub preview: Option<String>,
    /// Any name that the page keeps across a reload or a lost connection, by which it is known as the same person.
    pub viewer: Option<String>,
    /// Present for a new machine of the exhibit, which nobody else is at and which keeps nothing.
    pub private: Option<String>,
    /// Present for the same, and to be told the exhibit's demonstration.
    pub demonstration: Option<String>,
}

impl Place {
    /// The machine's name.
    pub fn machine(&self) -> &str {
        self.machine.as_deref().unwrap_or(MAIN)
    }
}

/// A client's place at a machine.
#[derive(Debug)]
pub struct Seat {
    pub(crate) role: Role,
    /// `None` for a program.
    pub(crate) hello: Option<Hello>,
    pub(crate) preview: bool,
    pub(crate) person: Option<String>,
}

impl Seat {
    /// That of a host or a script, which sees no tube.
    pub fn program() -> Self {
        Self { role: Role::Program, hello: None, preview: false, person: None }
    }
}

/// What a page is told first on each connection.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Hello {
    machine: String,
    #[schemars(with = "String")]
    device: Device,
    title: String,
    hint: String,
    /// For someone with only a touch screen, if it differs.
    touch_hint: Option<String>,
    /// The exhibit whose demonstration shows this machine's program in use.
    demonstrated: Option<&'static str>,
    /// If it was asked for, and there is one.
    demonstration: Option<Demonstration>,
    pub console: u8,
    consoles: Vec<u8>,
    tube: &'static Tube,
    kiosk: bool,
    /// Whether this console holds a user's work.
    work: bool,
}

impl Description {
    /// A page's seat, if the machine has that console.
    pub fn seat(&self, place: &Place) -> Result<Seat, Error> {
        let console = place.console.unwrap_or(self.consoles.start);
        if !self.consoles.contains(&console) {
            return Err(Error::new(Cause::NotFound, format_args!("This machine has no console {console}.")));
        }
        if place.viewer.as_ref().is_some_and(|viewer| viewer.len() > MOST_VIEWER_BYTES) {
            return Err(Error::usage(format_args!("A viewer's name is at most {MOST_VIEWER_BYTES} bytes long.")));
        }
        let hello = Hello {
            machine: place.machine().to_owned(),
            device: self.device,
            title: self.title.clone(),
            hint: self.hint.clone(),
            touch_hint: self.touch_hint.clone(),
            demonstrated: self.demonstrated.map(|exhibit| exhibit.name),
            demonstration: place.demonstration.as_ref().and_then(|_| self.demonstrated?.demonstration()),
            console,
            consoles: self.consoles.clone().collect(),
            tube: self.tube,
            kiosk: self.mode.is_for_visitors(),
            work: self.with_work.contains(&console),
        };
        let preview = place.preview.is_some();
        let role = if preview { Role::Visitor(console) } else { self.mode.role_at(console) };
        // Two people may share a window, each at a console.
        let person = place.viewer.as_ref().map(|viewer| format!("{console}/{viewer}"));
        Ok(Seat { role, hello: Some(hello), preview, person })
    }
}
