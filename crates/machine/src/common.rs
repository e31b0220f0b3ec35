//! The methods of every machine.

use asm::Image;
use beam::KeyAction;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Data, Done, HostPanel};

crate::methods! {
    "pen": Pen => Done, Input, Anyone;
    "key": Key => Done, Input, Anyone;
    "reset": Reset => Done, Input, NoVisitors;
    "restart": Restart => Done, Input, NoVisitors;
    "load": Load => Done, Input, NoVisitors;
    "choose_program": ChooseProgram => Done, Input, Anyone;
    "panel": ReadPanel => Panel, Query, Anyone;
}

/// Puts the pen somewhere; with no `x`, takes it away.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Pen {
    /// In device coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    /// In device coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    /// Whether its switch is closed.
    #[serde(default)]
    pub switch: bool,
    /// How long a hand takes to get there. Without it, the pen arrives at once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub glide_us: Option<u64>,
}

impl Pen {
    /// Takes it away as a hand would, once it has been everywhere that it was sent.
    pub fn put_down() -> Self {
        Self { glide_us: Some(0), ..Self::default() }
    }
}

/// Works a key.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Key {
    /// A character, or a key's name.
    pub key: String,
    /// A tap unless said.
    #[serde(default, with = "Action", skip_serializing_if = "is_tap")]
    pub action: KeyAction,
}

impl Key {
    /// Presses it and lets it go.
    pub fn tap(key: &str) -> Self {
        Self { key: key.to_owned(), action: KeyAction::Tap }
    }

    /// Lets it go.
    pub fn up(key: &str) -> Self {
        Self { key: key.to_owned(), action: KeyAction::Up }
    }
}

fn is_tap(action: &KeyAction) -> bool {
    *action == KeyAction::Tap
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(remote = "KeyAction", rename_all = "lowercase")]
enum Action {
    Tap,
    Down,
    Up,
}

/// System reset.
#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct Reset {}

/// Resets the device, and starts what was loaded, or the exhibit, from its beginning.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Restart {}

/// Resets the device and starts assembler source, a raw image or a tape, in place of any host program.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Load {
    /// What errors and the debugger call it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) source: Option<String>,
    /// In hex.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) image: Option<String>,
    /// A Sigma's `.tap` file, in hex.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) tape: Option<String>,
}

impl Load {
    /// Of source, which errors and the debugger call `name`.
    pub fn source(name: &str, source: &str) -> Self {
        Self { name: Some(name.to_owned()), source: Some(source.to_owned()), image: None, tape: None }
    }

    /// Of an image's raw bytes.
    pub fn image(name: &str, image: &Image) -> Self {
        Self { name: Some(name.to_owned()), source: None, image: Some(hex::encode(&image.bytes)), tape: None }
    }

    /// Of a tape in SIMH's format.
    pub fn tape(name: &str, file: &[u8]) -> Self {
        Self { name: Some(name.to_owned()), source: None, image: None, tape: Some(hex::encode(file)) }
    }
}

/// Resets the device and starts another of the order programs of the deck that was loaded.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct ChooseProgram {
    pub(crate) program: ProgramName,
}

/// Its number, from 1, or its label.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum ProgramName {
    Number(usize),
    Label(String),
}

impl ChooseProgram {
    /// The one with this number, from 1, or this label.
    pub fn named(name: &str) -> Self {
        Self { program: name.parse().map_or_else(|_| ProgramName::Label(name.to_owned()), ProgramName::Number) }
    }
}

/// The order programs of a deck.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Programs {
    pub names: Vec<String>,
    /// From 1.
    pub chosen: usize,
}

/// A console's lamps and latches.
#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct ReadPanel {}

/// What every system's panel has, beside its own fields.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Panel {
    #[serde(flatten)]
    #[schemars(skip)]
    pub system: Data,
    #[schemars(with = "Option<HostPanel>")]
    pub host: Option<Data>,
    /// While the console's list is not running: where it stopped, and why.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub programs: Option<Programs>,
}
