//! Where a client sits, and what a page is told first.

use std::ops::Range;

use link::{Device, Role};
use phosphor::Tube;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Cause, Error, MAIN, Mode};

/// What does not change while a machine runs.
#[derive(Clone, Debug)]
pub struct Description {
    /// Its system.
    pub device: Device,
    pub(crate) title: String,
    pub(crate) hint: String,
    pub(crate) consoles: Range<u8>,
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
}

impl Seat {
    /// That of a host or a script, which sees no tube.
    pub fn program() -> Self {
        Self { role: Role::Program, hello: None, preview: false }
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
    pub console: u8,
    consoles: Vec<u8>,
    tube: &'static Tube,
    kiosk: bool,
}

impl Description {
    /// A page's seat, if the machine has that console.
    pub fn seat(&self, place: &Place) -> Result<Seat, Error> {
        let console = place.console.unwrap_or(self.consoles.start);
        if !self.consoles.contains(&console) {
            return Err(Error::new(Cause::NotFound, format_args!("This machine has no console {console}.")));
        }
        let hello = Hello {
            machine: place.machine().to_owned(),
            device: self.device,
            title: self.title.clone(),
            hint: self.hint.clone(),
            console,
            consoles: self.consoles.clone().collect(),
            tube: self.tube,
            kiosk: self.mode.is_kiosk(),
        };
        let preview = place.preview.is_some();
        let role = if preview { Role::Visitor(console) } else { self.mode.role_at(console) };
        Ok(Seat { role, hello: Some(hello), preview })
    }
}
