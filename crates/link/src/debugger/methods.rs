//! The debugger's link methods, with their parameters and results.

use std::collections::BTreeSet;

use machine::{Microseconds, Note, Register};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::search::Unit;

machine::methods! {
    "pause": Pause => ClockState, Debugger, NoVisitors;
    "resume": Resume => ClockState, Debugger, NoVisitors;
    "speed": Speed => ClockState, Debugger, NoVisitors;
    "step": Step => Stepped, Debugger, NoVisitors;
    "seek": Seek => ClockState, Debugger, NoVisitors;
    "breakpoints": SetBreakpoints => Breakpoints, Debugger, NoVisitors;
    "registers": ReadRegisters => Registers, Debugger, NoVisitors;
    "picture": ReadPicture => Picture, Debugger, NoVisitors;
    "listing": ReadListing => ListingText, Debugger, NoVisitors;
    "explain": Explain => Explanation, Debugger, NoVisitors;
    "profile": ReadProfile => Profile, Debugger, NoVisitors;
    "log": ReadLog => Log, Debugger, NoVisitors;
}

/// Where a machine's clock stands, and how it goes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ClockState {
    /// The emulated time.
    pub now_us: Microseconds,
    /// The earliest that `seek` reaches.
    pub earliest_us: Microseconds,
    /// The latest that has been reached or recorded.
    pub latest_us: Microseconds,
    /// Whether the debugger has stopped the real clock.
    pub paused: bool,
    /// Emulated seconds in a real one.
    pub speed: f64,
    /// The breakpoint that paused it.
    pub(crate) stopped: Option<Stop>,
}

/// Why a `run` ended early.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(tag = "reason", rename_all = "snake_case")]
pub(crate) enum Stop {
    Address { console: u8, address: u32 },
    PenHit { console: u8, address: u32 },
    Jump,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct Pause {}

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct Resume {}

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct Speed {
    pub factor: f64,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct Step {
    #[serde(default)]
    pub(super) by: Unit,
    /// Negative to go back.
    pub count: Option<i32>,
}

#[derive(Serialize, JsonSchema)]
pub(crate) struct Stepped {
    #[serde(flatten)]
    pub clock: ClockState,
    pub address: Option<u32>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct Seek {
    pub t_us: f64,
}

/// Sets those that are given.
#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct SetBreakpoints {
    pub addresses: Option<BTreeSet<u32>>,
    pub pen_hit: Option<bool>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Breakpoints {
    pub console: u8,
    pub addresses: BTreeSet<u32>,
    pub pen_hit: bool,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct ReadRegisters {}

#[derive(Serialize, JsonSchema)]
pub(crate) struct Registers {
    pub registers: Vec<Register>,
    /// The one that is being worked on.
    pub address: Option<u32>,
    /// If the host's processor is emulated, that of its next instruction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instruction: Option<u32>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct ReadPicture {}

#[derive(Serialize, JsonSchema)]
pub(crate) struct Picture {
    pub strokes: Vec<PictureStroke>,
}

/// Its ends as x0, y0, x1 and y1, its address, and whether it is lit.
#[derive(Serialize, JsonSchema)]
pub(crate) struct PictureStroke(pub f64, pub f64, pub f64, pub f64, pub u32, pub bool);

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct ReadListing {
    #[serde(default)]
    pub live: bool,
    /// The version that the client has, so that the lines need not be sent again.
    pub unless: Option<String>,
}

#[derive(Serialize, JsonSchema)]
pub(crate) struct ListingText {
    pub name: String,
    pub live: bool,
    pub version: String,
    pub lines: Option<Vec<ListingLine>>,
}

#[derive(Default, Serialize, JsonSchema)]
pub(crate) struct ListingLine {
    pub number: u32,
    pub text: String,
    /// The first that it fills.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub address: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length: Option<u32>,
    /// The address and length of each further place that it fills.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub repeats: Vec<(u32, u32)>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct Explain {
    pub address: u32,
}

#[derive(Serialize, JsonSchema)]
pub(crate) struct Explanation {
    pub address: u32,
    pub source: Option<ListingLine>,
    /// In the live listing.
    pub order: Option<ListingLine>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct ReadProfile {}

/// Of the last whole refresh.
#[derive(Serialize, JsonSchema)]
pub(crate) struct Profile {
    pub period_us: Option<Microseconds>,
    pub busy_us: Microseconds,
    pub budget_us: Microseconds,
    pub parts: Vec<PartCost>,
    pub lines: Vec<LineCost>,
}

/// From one label to the next. A null line is memory outside the listing.
#[derive(Serialize, JsonSchema)]
pub(crate) struct PartCost {
    pub line: Option<u32>,
    pub label: Option<String>,
    pub us: Microseconds,
}

#[derive(Serialize, JsonSchema)]
pub(crate) struct LineCost {
    pub line: Option<u32>,
    pub text: Option<String>,
    pub us: Microseconds,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub(crate) struct ReadLog {
    #[serde(default)]
    pub since: u64,
}

#[derive(Serialize, JsonSchema)]
pub(crate) struct Log {
    pub entries: Vec<Note>,
    /// The coming serial. It falls after a step back.
    pub next: u64,
}
